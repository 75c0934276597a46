// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_FINE_GRID_H
#define DELAY_SCHED_PLACE_FINE_GRID_H

#include "plan/problem/draft.h"
#include "plan/problem/grids.h"
#include "plan/problem/problem.h"

namespace ns3::delaysched
{

/// A baseline's draft on a fine grid; nothing if it does not bear being stretched to one.
std::optional<Draft> StretchToAGrid(const Problem& problem, const Grids& grids, Draft draft);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_FINE_GRID_H
