// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_NODE_SCHEDULE_H
#define DELAY_SCHED_NODE_SCHEDULE_H

#include "mac/router.h"
#include "mac/selective-repeat.h"

#include "ns3/delay-sched-mac.h"

namespace ns3::delaysched
{

/// All that one node knows of a plan. Its times are by the node's own clock.
struct NodeSchedule
{
    /// The rounds of the last phase, which repeats until another schedule takes its place.
    static constexpr int64_t ENDLESS = INT64_MAX;

    /// A turn, with all the links that it serves, its own among them.
    using OwnTurn = std::pair<SlotMac::Turn, std::vector<uint32_t>>;

    /// A neighbour's turn that may bring this node something.
    struct HeardTurn
    {
        Duration offset; ///< at which the neighbour starts it, within the period
        Duration length;
        bool shared; ///< another receiver's packet may take it
    };

    struct Neighbour
    {
        Duration there{}; ///< how long a signal takes to it
        Duration back{};
        std::vector<HeardTurn> turns{}; ///< in order
    };

    /// A first hop on which the node's own packets for a destination may set out.
    struct Opening
    {
        Station destination;
        Station neighbour;
        Time until; ///< a packet that left later would be stranded further on
    };

    struct Phase
    {
        Time start;
        Time period;
        int64_t rounds = ENDLESS;
        std::vector<OwnTurn> turns{}; ///< in order
        std::map<Station, Neighbour> heard{};
        /// Phases with the same routes share them. Without any, the routes stay as they are.
        std::shared_ptr<const NodeRoutes> routes{};
        std::vector<Opening> openings{};
        /// Its turns that would start before this are left out.
        Time notBefore = Time::Min();

        Time End() const;
    };

    /// The receivers of each of its links, by the link's number, which holds in all phases.
    std::map<uint32_t, std::vector<Station>> links{};
    std::vector<Phase> phases{}; ///< in order; at least one
    /// Packets for these take whichever next hop there is, and wait while there is none.
    std::set<Station> destinations{};
    /// After so many of a neighbour's shared turns, its answer is overdue. Nothing if the phases do
    /// not tell the neighbours' turns.
    std::optional<int> sharedTurnsToAnswer{};

    /// The first phase that has not ended by then.
    size_t PhaseAt(const Time& time) const;
    /// For a frame that starts then. Nothing if the neighbour has no turn that could answer it.
    std::optional<AnswerTimes> AnswerFrom(Station neighbour, const Time& sent) const;
};

/// For each link that has turns in the phase, the payload of its longest.
std::map<uint32_t, uint32_t> PayloadsIn(const NodeSchedule::Phase& phase);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_NODE_SCHEDULE_H
