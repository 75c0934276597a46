// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ROUND_PLAN_H
#define DELAY_SCHED_ROUND_PLAN_H

#include "plan/timetable/round.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/// Puts the plan on the grid of `slot`, unless that is zero or the lengths are free or differ.
void SetGrid(Plan& plan, Duration slot);

/// The plan that runs a round, measured and without bounds, and on that grid if it can be.
Plan PlanOfRound(const Deployment& deployment,
                 const SolveOptions& options,
                 const Round& round,
                 Duration slot);

/// The other way. Turns that no route needs are left out.
Round RoundOfPlan(const Plan& plan);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ROUND_PLAN_H
