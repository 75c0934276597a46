// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LEAST_DELAY_H
#define DELAY_SCHED_LEAST_DELAY_H

#include "core/budget.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/**
 * The plan with the least predicted delay that is found for a completed deployment, lossy or not.
 * \throws InputError without a load, or if no plan that is found carries it
 */
Plan PlanForDelay(const Deployment& deployment, const SolveOptions& options, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LEAST_DELAY_H
