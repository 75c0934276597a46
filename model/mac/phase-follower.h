// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PHASE_FOLLOWER_H
#define DELAY_SCHED_PHASE_FOLLOWER_H

#include "mac/node-schedule.h"
#include "mac/turn-policy.h"

namespace ns3::delaysched
{

/**
 * Keeps a node's queues and next hops in step with the phases of its schedule. A packet whose link
 * has lost its turns takes the new next hop to its destination, and waits while there is none. It
 * has no events: the MAC tells it the time whenever it acts.
 */
class PhaseFollower
{
  public:
    PhaseFollower(TurnPolicy& policy, Router& router);

    /// Starts anew, with empty queues. \return the packets that were waiting
    std::vector<TurnPolicy::Waiting> Start(NodeSchedule schedule, LinkLayer& layer);
    /// The node's clock has come this far. \return whether a link has gained or lost its turns
    bool MoveTo(const Time& time);

    /**
     * The queue in which a packet for this link is to wait: the link's own, that of another next
     * hop, or TurnPolicy::UNROUTED. The packet gets its new receiver.
     */
    std::optional<uint32_t> Place(std::optional<uint32_t> link, Outgoing& outgoing);

    const NodeSchedule& Schedule() const
    {
        return m_schedule;
    }

    const NodeSchedule::Phase& Phase() const
    {
        return m_schedule.phases[m_phase];
    }

    bool HasSeveralPhases() const
    {
        return m_schedule.phases.size() > 1;
    }

    bool IsInLastPhase() const
    {
        return m_phase + 1 == m_schedule.phases.size();
    }

    /// The node itself.
    Station own = 0;
    /// Reads the nodes at which a packet's route begins and ends. Without them it keeps its link.
    std::function<std::optional<Link>(const Packet&, uint16_t protocol)> endsOf;
    /// Learns that a packet which was queued for the one neighbour is now queued for the other.
    std::function<void(Station from, Station to)> onRerouted = [](Station, Station) {};

  private:
    /// A destination, and the neighbour through which packets go there.
    using Hop = std::pair<Station, Station>;

    std::vector<Hop> OpenHops() const;
    bool MaySetOut(const Link& ends, Station neighbour) const;
    void RerouteWaitingPackets();

    TurnPolicy& m_policy;
    Router& m_router;
    NodeSchedule m_schedule{{}, {{}}};
    size_t m_phase = 0;
    Time m_time;
    std::vector<Hop> m_openHops;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PHASE_FOLLOWER_H
