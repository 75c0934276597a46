// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_GROUPS_H
#define DELAY_SCHED_GROUPS_H

#include "core/budget.h"
#include "plan/waiting/shared-turns.h"

namespace ns3::delaysched
{

/// Links that share some turns of each period.
struct TurnGroup
{
    std::vector<uint32_t> links;
    int64_t turns;
};

/**
 * Splits each sender's links into groups whose receivers hear the other senders at similar times,
 * and so need little more room together than one of them alone. The busiest sender gets about
 * `turns` turns, and the others enough to keep up with it.
 */
std::vector<TurnGroup> SplitIntoGroups(const Deployment& deployment,
                                       const std::vector<Route>& routes,
                                       int64_t turns);

/// The turns of the groups, placed as multicasts are. \throws Error
Timetable PlaceGroups(const Deployment& deployment,
                      const std::vector<TurnGroup>& groups,
                      SolveOptions options,
                      Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_GROUPS_H
