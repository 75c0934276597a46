// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CONTENTION_ROUTES_H
#define DELAY_SCHED_CONTENTION_ROUTES_H

#include "mac/node-schedule.h"
#include "sim/timeline.h"

namespace ns3::delaysched
{

/**
 * For each flow, or link, a route with the fewest expected transmissions. On tracks, a phase begins
 * whenever a link comes or goes. The timetables have no period, and give only the packets' length.
 * \param end of a mission, when its nodes halt
 */
Timeline ContentionTimeline(const Deployment& deployment, Duration end);

/// Every moment is a turn that all of a node's links share, as far as they hold.
std::vector<NodeSchedule> ContentionSchedules(const Deployment& deployment,
                                              const Timeline& timeline);

/// The longest that any signal is under way, at any time.
Duration LongestTravel(const Deployment& deployment);

/// The time for a packet to leave its sender and reach every node.
Duration CrossingOf(const Deployment& deployment);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CONTENTION_ROUTES_H
