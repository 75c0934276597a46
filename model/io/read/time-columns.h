// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TIME_COLUMNS_H
#define DELAY_SCHED_TIME_COLUMNS_H

#include "io/read/sheet.h"

namespace ns3::delaysched
{

/// The columns of a position table that may say when a node was there. Reads no cell.
SheetColumns PossibleTimeColumns(const Sheet& sheet);

/// The time of every row, and the columns that it comes from.
struct RowTimes
{
    std::vector<std::optional<Duration>>
        values;           ///< from the mission's start; none for an empty cell
    SheetColumns columns; ///< the time, and then any date beside it
    std::string origin{}; ///< the earliest date, as written, if they are dates
};

/// For a table that has possible time columns. \throws Error
RowTimes TimesIn(Sheet& sheet);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TIME_COLUMNS_H
