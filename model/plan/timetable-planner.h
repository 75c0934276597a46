// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TIMETABLE_PLANNER_H
#define DELAY_SCHED_TIMETABLE_PLANNER_H

#include "core/budget.h"
#include "plan/grids.h"
#include "plan/ranking.h"
#include "plan/timetable/workload.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/**
 * The timetable search's plan, without bounds; its period may exceed the cap if none fits. It tries
 * the `coarse` grids and, unless the deployment fixes the slot, a fine one for each length.
 */
Plan PlanByTimetable(const Workload& workload,
                     const Grids& grids,
                     const std::vector<Timing>& coarse,
                     const SolveOptions& options,
                     const Ranking& ranking,
                     Budget& budget);

/// Whether packets at a light load wait longer under the plan than under both `other` and TDMA.
bool IsSlow(const Plan& plan, const Plan& other, const Workload& workload);

/// A plan of the grid solver with the same rates, but its hops in a better order, and more silence.
Plan Polished(Plan plan, const Workload& workload, const SolveOptions& options, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TIMETABLE_PLANNER_H
