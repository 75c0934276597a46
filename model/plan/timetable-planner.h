// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TIMETABLE_PLANNER_H
#define DELAY_SCHED_TIMETABLE_PLANNER_H

#include "plan/problem.h"

namespace ns3::delaysched
{

bool SuitsTimetableSearch(const Problem& problem);

/**
 * The timetable search's plan; its period may exceed the cap if none fits. It tries some coarse
 * grids and, unless the deployment fixes the slot, a fine one for each length.
 */
Proposal PlanByTimetable(const Problem& problem, const std::vector<Plan>& known, Budget& budget);

/// A plan of the grid solver with the same rates, but its hops in a better order, and more silence.
Plan Polished(Plan plan, const Workload& workload, const SolveOptions& options, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TIMETABLE_PLANNER_H
