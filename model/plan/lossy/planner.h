// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LOSSY_PLANNER_H
#define DELAY_SCHED_LOSSY_PLANNER_H

#include "core/budget.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/// A planner that counts every packet that is sent as arriving.
using LosslessPlanner = std::function<Plan(const Deployment&, const SolveOptions&, Budget&)>;

/**
 * Plans a completed deployment for what arrives. On clean links without acknowledgements, that is
 * the planner's own plan. Otherwise the planner places several rounds, each given to it as weights
 * on the links of a clean deployment without flows, and the best is kept.
 * `burst` says how many packets the planner sends for each turn that it is asked for.
 * \throws InputError also if a flow has no route, or a reliable link no way back
 */
Plan PlanForDelivery(const Deployment& deployment,
                     const SolveOptions& options,
                     Budget& budget,
                     const LosslessPlanner& planner,
                     uint32_t burst = 1);

/// Such a plan with its turns laid out anew by `layOut`, which sees it as a lossless planner would.
Plan LaidOutAnew(Plan plan, const std::function<Plan(Plan)>& layOut);

/// For each flow, the route of the fewest expected transmissions. \throws InputError if it has none
std::vector<std::vector<uint32_t>> FewestTransmissions(const Deployment& deployment);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LOSSY_PLANNER_H
