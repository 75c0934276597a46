// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_HEADINGS_H
#define DELAY_SCHED_HEADINGS_H

#include "io/read/heading-words.h"

namespace ns3::delaysched
{

/// How good a column's claim to its role is, the best first.
enum class Claim
{
    GIVEN,      ///< the user said so
    INSTRUMENT, ///< "sensor_depth"
    PLAIN,      ///< "depth"
    QUALIFIED,  ///< "deploy_lat", "utm_x"; "rtt" for a delay
    PREFIXED,   ///< "obs_depth"; "range" for a delay
    WATER,      ///< "water_depth"
    DOUBTFUL    ///< "pressure", "max_depth"
};

/// "--columns 'depth=Sensor depth'", as one would type it. No heading leaves the role out.
inline std::string
ColumnsOption(const std::string& role, const std::string& heading = "")
{
    return "--columns " + ShellWord(role + "=" + heading);
}

/// What a heading says of its column.
struct SheetColumn
{
    size_t index = 0;
    std::string heading{};
    std::string role{}; ///< empty if it has none
    Quantity quantity = Quantity::TEXT;
    Claim claim = Claim::PLAIN;
    size_t order = 0;         ///< of its word among the role's
    double factor = 1;        ///< to the base unit, and negative for degrees south or west
    bool hasUnit = false;     ///< a known one
    bool unknownUnit = false; ///< its brackets hold something else
    bool sexagesimal = false; ///< it announces degrees with minutes
    Strings prefix{};         ///< its unknown words
    Strings owner{};          ///< all its words that may say whose value it is

    /// Its cell, which is empty where the row is too short.
    const std::string& In(const CsvRow& row) const
    {
        static const std::string none;
        return index < row.fields.size() ? row.fields[index] : none;
    }

    bool IsMeasure() const
    {
        return quantity != Quantity::TEXT && claim != Claim::DOUBTFUL;
    }

    /// The heading that would state this unit.
    std::string Stating(const std::string& unit) const
    {
        return Trimmed(heading.substr(0, heading.find_first_of("(["))) + " (" + unit + ")";
    }
};

using SheetColumns = std::vector<SheetColumn>;
using ColumnOfRole = std::map<std::string, SheetColumn>;

/// What is looked for in a header.
struct SheetQuery
{
    SheetKind kind;
    /// The user's heading or number for a role; an empty one leaves the role out.
    std::map<std::string, std::string> given{};

    /// The number, from 1, in a user's "4" or "4 (ft)"; 0 if the role has none.
    size_t NumberOf(const std::string& role) const;
    /// Gives each column its role: the user's, or else the one that its heading names.
    SheetColumns Recognise(const Strings& headings) const;
    /// The numeric columns of a set of required roles; none if no set is complete.
    SheetColumns RequiredIn(const SheetColumns& columns) const;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_HEADINGS_H
