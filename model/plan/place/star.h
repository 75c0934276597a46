// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_STAR_H
#define DELAY_SCHED_PLACE_STAR_H

#include "plan/problem/grids.h"
#include "plan/size/workload.h"

namespace ns3::delaysched
{

/**
 * If all packets go straight to one node, in an exact sea, and are to be shared equally: a draft on
 * a fine grid of its own choosing that is optimal there, if it finds such a grid.
 */
std::optional<Draft> PlaceStar(const Workload& workload, const Grids& grids);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_STAR_H
