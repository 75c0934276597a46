// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SPACED_CELLS_H
#define DELAY_SCHED_SPACED_CELLS_H

#include "io/read/sheet-layout.h"

namespace ns3::delaysched
{

// Where spaces separate cells, they may also stand inside one.

/// With one space for each single one between cells, and `delimiter` for each wider gap.
std::string WithGapsMarked(const std::string& text, char delimiter);

/// Rejoins what single spaces cut apart in 43° 30.36' N, and drops a comment at the end.
void MendCells(Strings& fields, const SheetColumns& columns);

/// Rejoin then joins all that belong together.
constexpr size_t AS_FEW_AS_CAN_BE = 0;

/// From the right, joins each field to the one before it if it belongs there, until they are few.
template <typename Belongs>
void
Rejoin(Strings& fields, size_t few, const Belongs& belongs)
{
    for (size_t end = std::min(fields.size(), MOST_HEADINGS); end > 1 && fields.size() > few; --end)
    {
        const size_t index = end - 1;
        if (belongs(fields[index], index))
        {
            fields[index - 1] += " " + fields[index];
            fields.erase(fields.begin() + index);
        }
    }
}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SPACED_CELLS_H
