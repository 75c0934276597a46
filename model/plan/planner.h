// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLANNER_H
#define DELAY_SCHED_PLANNER_H

#include "core/budget.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

// The planners behind the public calls. Each takes a completed deployment, counts every packet that
// is sent as arriving, and gives each turn to one link.

/// The burst of the framed baseline, unless the user gives another.
constexpr uint32_t USUAL_BURST = 9;

Plan PlanForThroughput(const Deployment& deployment, const SolveOptions& options, Budget& budget);

Plan PlanInFrames(const Deployment& deployment,
                  const SolveOptions& options,
                  uint32_t burst,
                  Budget& budget);

Plan PlanEarliestFirst(const Deployment& deployment, const SolveOptions& options);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLANNER_H
