// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_VERDICT_H
#define DELAY_SCHED_VERDICT_H

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/// When a link sends: in a slot, at a time, or both. It may lie outside the first period.
struct Sending
{
    std::string link;
    std::optional<int64_t> slot;
    std::optional<Duration> start;
    std::optional<MissionTurn> turn{}; ///< in a mission, from whose start the time then counts
};

/// A transmission that is lost, and one set of others that causes it.
struct NamedCollision
{
    Sending lost;
    std::optional<std::string> receiver;
    std::optional<Overlap::Cause> cause; ///< with a receiver but none of this, it is out of reach
    std::vector<Sending> with;
};

/// The first `most`, by link and then by time; in a mission, by time alone.
std::vector<NamedCollision> CollisionsOf(const Network& network,
                                         const Schedule& schedule,
                                         size_t most);
std::vector<NamedCollision> CollisionsOf(const Plan& plan, size_t most);

/// Each link's transmissions per period that all its receivers get. Shared turns count for each.
std::vector<int64_t> DeliveredBy(const Plan& plan);

/// The same over a whole mission, given all its losses.
std::vector<int64_t> DeliveredIn(const Plan& mission, const std::vector<NamedCollision>& losses);

std::string InWords(const NamedCollision& collision);

/// With only the rounds that start before this time, if one is given. Its deployment stays that of
/// the whole mission, whose links a shorter one may lack.
Plan RoundsBefore(const std::optional<Duration>& end, Plan plan);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_VERDICT_H
