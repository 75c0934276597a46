// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ROUTE_ROUTINGS_H
#define DELAY_SCHED_ROUTE_ROUTINGS_H

#include "core/budget.h"
#include "plan/route/balance.h"

namespace ns3::delaysched
{

/**
 * The routings worth placing. The first has one route for each demand that is to be served.
 * \throws InputError if a flow has no route, or a reliable link no way back
 */
std::vector<Routing> Routings(const Problem& problem, Budget& budget);

/// The flows' routes if no link lost anything, but for dead ones. Fewer hops may outweigh losses.
Routing RoutingAsIfClean(const Problem& problem);

/// Whether nearly as much arrives on each route as on the other routing's for the same demand.
bool LosesLittleMore(const Problem& problem, const Routing& routing, const Routing& other);

/// Whether nearly as much arrives on its worst route as on its best.
bool LosesAlike(const Problem& problem, const Routing& routing);

/// What one transmission on the route adds to a sum.
double WorthOfATransmission(const Problem& problem, const RatedRoute& route);

/**
 * For an objective that chooses its own shares: routings that give each route of a pilot round as
 * many transmissions as it had there. `first` is that of Routings.
 */
std::vector<Routing> RoutingsAfter(const Problem& problem,
                                   const Routing& first,
                                   const std::vector<Route>& pilot);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ROUTE_ROUTINGS_H
