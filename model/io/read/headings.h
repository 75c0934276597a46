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
    QUALIFIED,  ///< "deploy_lat", "utm_x"
    PREFIXED,   ///< "obs_depth"
    WATER,      ///< "water_depth"
    DOUBTFUL    ///< "pressure", "max_depth"
};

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
    Wording prefix{};         ///< its unknown words
    Wording owner{};          ///< all its words that may say whose value it is
};

/// What the next heading of a header says by its own words.
SheetColumn ReadHeading(const std::string& heading,
                        SheetKind sheet,
                        const std::vector<SheetColumn>& earlier);

/// The column with the role that the user gives it. `words` may state its unit.
SheetColumn GivenColumn(const SheetColumn& column, const ColumnRole& role, const Phrase& words);

/// The number, from 1, in a user's "4" or "4 (ft)"; 0 for any other heading.
size_t ColumnNumberIn(const std::string& wanted);

/// `given` is the user's heading or number for a role; an empty one leaves the role out.
std::vector<SheetColumn> RecogniseHeadings(const std::vector<std::string>& headings,
                                           SheetKind sheet,
                                           const std::map<std::string, std::string>& given);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_HEADINGS_H
