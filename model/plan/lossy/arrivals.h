// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LOSSY_ARRIVALS_H
#define DELAY_SCHED_LOSSY_ARRIVALS_H

#include "core/budget.h"
#include "plan/lossy/hops.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

// What a timetable carries where a period holds fractions of packets, and Route::packets gives only
// proportions. All flows grow in those, each until some turns that it needs are full. That takes
// nothing but the timetable and the routes, so a saved plan carries the same.

/// Whether that is so: links are lossy or reliable, or share turns.
bool CarriesFractions(const Plan& plan);

/// What one route carries when its source is saturated.
struct RouteTraffic
{
    double launched;                   ///< packets that its source creates per period
    double survival;                   ///< the part of them that arrives
    std::vector<double> transmissions; ///< on each hop, per packet launched, resends included
};

/// One for each of RoutesOf(plan), also on clean links.
std::vector<RouteTraffic> TrafficOf(const Plan& plan);

/**
 * If the plan carries fractions, sets its arrivals, and its score, utilisation and flows' rates
 * by what arrives. The weights are those of the demands.
 */
void CountArrivals(Plan& plan, const std::vector<Rational>& weights);

/**
 * Routes over the turns of the plan's timetable, in the proportions in which packets arrive on the
 * wanted ones. With `reroute`, flows leave those or split where that carries more.
 */
std::vector<Route> RoutesOverTurns(const Plan& plan,
                                   std::vector<RatedRoute> wanted,
                                   bool reroute,
                                   Budget& budget);

/// Routes that share the plan's turns by the weights, among the flows that these can serve.
std::vector<Route> FairRoutesOverTurns(const Plan& plan,
                                       const std::vector<Rational>& weights,
                                       Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LOSSY_ARRIVALS_H
