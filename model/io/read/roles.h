// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ROLES_H
#define DELAY_SCHED_ROLES_H

#include "io/read/input-file.h"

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
    ELAPSED, ///< a mission's time, for which "min" is a unit and no minimum
    DECIBELS,
    FRACTION,
    SPEED,
    COUNT
};

/// What a column may hold, and what people call it: in lower case, without spaces or punctuation.
struct ColumnRole
{
    SheetKind sheet;
    std::string key;
    Quantity quantity;
    Strings headings; ///< the better first
    Strings hints;    ///< headings that may mean this, and may not
    Strings lesser{}; ///< headings that mean this where none of the first kind stands
};

/// Where a heading fits several roles, the earlier one counts.
const std::vector<ColumnRole>& ColumnRoles();

const ColumnRole& RoleNamed(const std::string& key);

/// The roles that a user may give to the columns of a scenario's tables.
Strings ScenarioRoles();

/// The sets of roles of which a header needs one.
std::vector<Strings> RequiredRoles(SheetKind sheet);

/// Factors to metres, degrees, seconds, decibels, fractions or m/s.
const std::map<std::string, double>& UnitsOf(Quantity quantity);

/// The shortest name of the unit with this factor; empty if there is none.
std::string UnitName(Quantity quantity, double factor);

/// "ns, us, ms, s"
std::string KnownUnits(Quantity quantity);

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

/// The letter of the angle's part or hemisphere that the word names, or 0. 's' may be either.
char AngleLetterOf(const std::string& word);

/// With one plain sign for each typographic form of a degree sign, a quote, a dash or a space.
std::string WithPlainMarks(std::string text);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ROLES_H
