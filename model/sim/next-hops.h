// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_NEXT_HOPS_H
#define DELAY_SCHED_NEXT_HOPS_H

#include "mac/node-schedule.h"
#include "sim/timeline.h"

namespace ns3::delaysched
{

/// For each node, the next hop towards the destination, or the node itself if it has none.
std::vector<uint32_t> NextHopsTo(uint32_t destination,
                                 const Deployment& deployment,
                                 const Regime& regime);

/// Whether the next hops, and the neighbours, are the same in both.
bool HaveSameHops(const Regime& one, const Regime& other);

/// The destinations to which nodes off the planned routes get next hops too.
enum class Detours
{
    TO_ENDS_OF_FLOWS,
    TO_ALL_NODES ///< for IP, which reaches any node that the links lead to
};

/**
 * Each node's schedule, with its links, phases and routes, but no turns yet. Only a timeline of
 * several phases has detours.
 */
std::vector<NodeSchedule> RoutedSchedules(const Deployment& deployment,
                                          const Timeline& timeline,
                                          const Time& start,
                                          Detours detours);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_NEXT_HOPS_H
