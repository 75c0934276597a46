// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_NODE_TDMA_H
#define DELAY_SCHED_PLACE_NODE_TDMA_H

#include "core/budget.h"
#include "plan/size/workload.h"

namespace ns3::delaysched
{

/**
 * TDMA per node, where the deployment has a packet. Its bursts are those with the least delay at
 * the problem's load or, if none carry it, those with the best Merit. The draft has no routes yet.
 */
Draft PlaceInNodeTurns(const Workload& workload, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_NODE_TDMA_H
