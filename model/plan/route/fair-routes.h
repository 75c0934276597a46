// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LOSSY_FAIR_ROUTES_H
#define DELAY_SCHED_LOSSY_FAIR_ROUTES_H

#include "core/budget.h"
#include "plan/problem/hops.h"

namespace ns3::delaysched
{

/// Limits on the links' transmissions.
struct LinkLimits
{
    /// For each link: the limits that a transmission counts towards, and for how much.
    std::vector<std::vector<std::pair<int, double>>> ofLink;
    std::vector<double> most; ///< of each limit

    /// What these transmissions of each link add up to in each limit.
    std::vector<double> Fills(const std::vector<double>& transmissions) const;
};

/// Whether FairestRoutes would try to improve so many routes.
bool AreFewRoutes(const std::vector<RatedRoute>& routes);

/**
 * The routes, split where that helps, on which most arrives within the limits, in the proportions
 * in which it does on the given routes. Those come back if they are too many, or the budget ends.
 */
std::vector<RatedRoute> FairestRoutes(const Deployment& deployment,
                                      const std::vector<HopYield>& yields,
                                      const LinkLimits& limits,
                                      std::vector<RatedRoute> routes,
                                      Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LOSSY_FAIR_ROUTES_H
