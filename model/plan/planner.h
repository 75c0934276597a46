// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLANNER_H
#define DELAY_SCHED_PLANNER_H

#include "core/budget.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/// The delay-aware plan of a completed deployment, for any objective and any losses. \throws Error
Plan PlanSite(const Deployment& deployment, const SolveOptions& options, Budget& budget);

// Placers. Each takes a completed deployment, counts every packet that is sent as arriving, and
// gives each turn to one link.

/// The burst of the framed baseline, unless the user gives another.
constexpr uint32_t USUAL_BURST = 9;

/// By our own methods, for those that try many rounds. It spends nothing on a tight bound.
Plan PlanForThroughput(const Deployment& deployment, const SolveOptions& options, Budget& budget);

Plan PlanInFrames(const Deployment& deployment,
                  const SolveOptions& options,
                  uint32_t burst,
                  Budget& budget);

Plan PlanEarliestFirst(const Deployment& deployment, const SolveOptions& options, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLANNER_H
