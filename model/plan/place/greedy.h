// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_GREEDY_H
#define DELAY_SCHED_PLACE_GREEDY_H

#include "core/budget.h"
#include "plan/size/workload.h"

namespace ns3::delaysched
{

/// Delay-aware list scheduling: one round, each transmission at its earliest start.
Draft PlaceEarliestFirst(const Workload& workload, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_GREEDY_H
