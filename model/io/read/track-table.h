// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TRACK_TABLE_H
#define DELAY_SCHED_TRACK_TABLE_H

#include "io/read/time-columns.h"

namespace ns3::delaysched
{

/**
 * The column whose names have tracks, if the table holds any. `best` would name fixed nodes, and
 * `places` are the rows'. A table that can be read as fixed nodes is, with a warning, unless tracks
 * were asked for.
 */
std::optional<SheetColumn> NamesOfTracks(const Sheet& sheet,
                                         const std::optional<SheetColumn>& best,
                                         const std::vector<Position>& places);

/**
 * Empties the times of the nodes that stay in one place, or if all do, of those with one row. Such
 * a time is often the day on which the node was laid, which must not start the mission.
 */
void ForgetTimesOfFixedNodes(Sheet& sheet,
                             const SheetColumn& names,
                             const std::vector<Position>& places);

/// Sets the tracks of the nodes, which the site has already. A node with one point gets none.
void AddTracks(const Sheet& sheet,
               const std::vector<uint32_t>& nodeOfRow,
               const RowTimes& times,
               const std::vector<Position>& places,
               Deployment& site);

/// Whether the column has a name in every row, and none twice.
bool TellsRowsApart(const Sheet& sheet, const SheetColumn& column);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TRACK_TABLE_H
