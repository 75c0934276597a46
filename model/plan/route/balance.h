// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ROUTE_BALANCE_H
#define DELAY_SCHED_ROUTE_BALANCE_H

#include "plan/problem/problem.h"

namespace ns3::delaysched
{

/// Routes for all demands, in the proportions in which their packets are to arrive.
struct Routing
{
    std::vector<RatedRoute> routes;
    std::vector<uint32_t> links{}; ///< that a placer may use in place of the routes' own
};

/**
 * A route for each flow of positive weight over the usable ones of these hops, away from crowded
 * receivers. Its links are those that the routes use, or nearly did.
 */
Routing BalancedRouting(const Problem& problem, const std::vector<HopYield>& hops);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ROUTE_BALANCE_H
