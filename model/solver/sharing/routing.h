// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ROUTING_H
#define DELAY_SCHED_ROUTING_H

#include "solver/demands.h"

namespace ns3::delaysched
{

/// Routes in whole packets that make good use of these transmissions per period. A budget that
/// ends early gives worse routes, not none.
std::vector<Route> RouteOver(const Demands& demands, std::vector<int64_t> counts, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ROUTING_H
