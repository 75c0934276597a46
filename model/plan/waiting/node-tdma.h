// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_NODE_TDMA_H
#define DELAY_SCHED_NODE_TDMA_H

#include "core/budget.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/**
 * The plan of TDMA per node, for a completed deployment that has a packet. Its bursts are
 * those with the least delay at the options' load or, if none carry it, those with the best Merit.
 */
Plan PlanInNodeTurns(const Deployment& deployment, const SolveOptions& options, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_NODE_TDMA_H
