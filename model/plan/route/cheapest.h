// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ROUTE_CHEAPEST_H
#define DELAY_SCHED_ROUTE_CHEAPEST_H

#include "plan/problem/hops.h"

namespace ns3::delaysched
{

/**
 * For each flow of positive weight that usable links serve, the route on which an arrival costs
 * least, at these prices for a transmission. As many packets arrive on it as the weight says.
 */
std::vector<RatedRoute> CheapestRoutes(const Deployment& deployment,
                                       const std::vector<HopYield>& yields,
                                       const std::vector<double>& prices,
                                       const std::vector<double>& weights);

/**
 * Such routes by the least time on air, times HandicapOf, or without flows the links themselves.
 * Links that deliver nothing are left out, unless all are such.
 * \throws InputError if a flow has no route, or a reliable link no way back
 */
std::vector<RatedRoute> ShortestRoutes(const Deployment& deployment,
                                       const std::vector<HopYield>& yields,
                                       const std::vector<double>& weights);

/// \throws InputError, which says why, if no chain of links serves a flow
void RequireRoutes(const Deployment& deployment);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ROUTE_CHEAPEST_H
