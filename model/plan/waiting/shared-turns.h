// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SHARED_TURNS_H
#define DELAY_SCHED_SHARED_TURNS_H

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/// A turn that takes the oldest packet for any of these links of one sender.
struct SharedTurn
{
    std::vector<uint32_t> links;
    Duration length{};
    Duration start{};
};

/// Links of one sender that are to share their turns. A multicast shares with none.
struct LinkGroup
{
    std::vector<uint32_t> links;
    double packets = 0; ///< that they carry, in the unit of the routes' proportions
    Duration length{};  ///< of their longest packet
};

/// A first route for each demand of positive weight, with packets in proportion. \throws Error
std::vector<Route> RoutesByWeight(const Deployment& deployment, const SolveOptions& options);

/// The links that the routes use, in order.
std::vector<uint32_t> LinksOnRoutes(const std::vector<Route>& routes);

/// One group for all unicast links of a sender, and one for each multicast, in order of sender.
std::vector<LinkGroup> GroupsBySender(const Deployment& deployment,
                                      const std::vector<Route>& routes);

/// The starts may lie in any period.
Timetable TimetableOf(std::vector<SharedTurn> turns, Duration period);

/**
 * The measured and checked plan. The routes give only proportions. Where no turn is shared and a
 * flow gets less than a packet per period, the timetable is repeated until whole packets fit.
 */
Plan PlanOfSharedTurns(const Deployment& deployment,
                       const SolveOptions& options,
                       Timetable timetable,
                       std::vector<Route> routes);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SHARED_TURNS_H
