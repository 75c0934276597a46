// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_STAR_H
#define DELAY_SCHED_STAR_H

#include "plan/problem.h"

namespace ns3::delaysched
{

/// Whether all packets go straight to one node, in an exact sea, and are to be shared equally.
bool IsStar(const Problem& problem);

/// A plan on a fine grid of its own choosing that meets its bound there, if it finds such a grid.
Proposal PlanStar(const Problem& problem, const std::vector<Plan>& known, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_STAR_H
