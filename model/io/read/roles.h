// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ROLES_H
#define DELAY_SCHED_ROLES_H

#include <map>
#include <string>
#include <vector>

namespace ns3::delaysched
{

enum class SheetKind
{
    POSITIONS,
    CHANNEL,
    TIMETABLE
};

enum class Quantity
{
    TEXT,
    LENGTH,
    ANGLE,
    TIME,
    DECIBELS,
    FRACTION,
    SPEED,
    COUNT
};

/// Words in lower case, each without spaces or punctuation.
using Wording = std::vector<std::string>;

/// What a column may hold, and what people call it.
struct ColumnRole
{
    SheetKind sheet;
    std::string key;
    Quantity quantity;
    Wording headings; ///< the better first
    Wording hints{};  ///< headings that may mean this, and may not
    bool inPhrases{}; ///< it is also recognised among other words, as in "deploy_lat"
};

/// Where a heading fits several roles, the earlier one counts.
const std::vector<ColumnRole>& ColumnRoles();

const ColumnRole& RoleNamed(const std::string& key);

/// The roles that a user may give to the columns of a scenario's tables.
std::vector<std::string> ScenarioRoles();

/// The sets of roles of which a header needs one.
std::vector<std::vector<std::string>> RequiredRoles(SheetKind sheet);

/// Factors to metres, degrees, seconds, decibels, fractions or m/s.
const std::map<std::string, double>& UnitsOf(Quantity quantity);

/// The shortest name of the unit with this factor; empty if there is none.
std::string UnitName(Quantity quantity, double factor);

/// What a word says of the coordinate in whose heading it stands.
enum class Qualifier
{
    UNKNOWN,
    FILLER,     ///< nothing
    INSTRUMENT, ///< it is the instrument's
    WATER,      ///< it is the sea floor's
    EXTREME,    ///< it is one end of a range
    HEMISPHERE, ///< the column holds its hemisphere
    OTHER       ///< the column holds something else, such as its error
};

Qualifier QualifierOf(const std::string& word);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ROLES_H
