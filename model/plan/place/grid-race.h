// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_GRID_RACE_H
#define DELAY_SCHED_PLACE_GRID_RACE_H

#include "plan/place/proposal.h"

namespace ns3::delaysched
{

/// Solves the workload on each coarse grid, slot by slot. \throws Error
Proposal PlaceOnGrids(const Ranking& ranking,
                      const Workload& workload,
                      std::vector<Timing> grids,
                      Budget& budget);

/// A draft of the grid solver with the same rates, but its hops in a better order, and more
/// silence.
Candidate Polish(const Ranking& ranking, Candidate solved, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_GRID_RACE_H
