// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SOURCES_H
#define DELAY_SCHED_SOURCES_H

#include "sim/run-length.h"
#include "sim/timeline.h"

#include "ns3/delay-sched-traffic.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/random-variable-stream.h"

#include <memory>
#include <set>
#include <unordered_map>

namespace ns3::delaysched
{

/// How a modem's bytes and times on air relate.
struct Framing
{
    /// The most bytes of payload that a turn of this length holds.
    std::function<uint32_t(Duration)> payloadWithin;
    /// Of a frame with this payload, with the header and the modem's overhead.
    std::function<Duration(uint32_t)> airTime;
};

/// \throws Error unless the traffic is saturated, or its load is one that can be simulated
void RequireValidLoad(const Traffic& traffic);

/// Creates packets, forwards them along their routes, and measures what arrives.
class Sources
{
  public:
    /// Hands a packet to the sender of the link with this index; once, also for a multicast.
    using Send = std::function<void(uint32_t link, const Ptr<Packet>&)>;
    /// Hands one that has no route to the pair's sender, for the pair's receiver.
    using SendTowards = std::function<void(const Link&, const Ptr<Packet>&)>;

    /// Packets at their destination, with their time on air on one hop.
    struct Arrived
    {
        double packets = 0;
        double bits = 0;
        double seconds = 0;
    };

    /// Of one flow. A multicast packet is due, and arrives, once for each receiver.
    struct Tally
    {
        uint64_t created = 0;
        uint64_t due = 0;
        uint64_t received = 0;
        // These count a multicast packet once, by the share of its receivers that got it.
        double receivedBits = 0;
        double countedBits = 0;    ///< of packets that left their source while rates were measured
        double countedSeconds = 0; ///< the same packets' time on air, over all hops
        Arrived scored{};          ///< of those, the ones that left while the score was measured
        uint64_t timed = 0;        ///< received, and created after the warm-up
        double delay = 0;          ///< seconds, summed over the timed
    };

    Sources(Framing framing, Send send, SendTowards sendTowards);

    /**
     * From now on, packets take the timeline's routes. Those under way keep their old ones, as far
     * as those links still exist.
     */
    void Follow(const Deployment& deployment,
                std::shared_ptr<const Timeline> timeline,
                const Time& start);
    /// The nodes' ids, in whose context their packets are created.
    void SetContexts(std::vector<uint32_t> nodeIds);
    /// Under a load, packets are created this many at a time. \throws Error
    void SetBatch(uint32_t batch);
    void Start(const Traffic& traffic, const Time& from, const Time& until);
    /// Leaves out of the delays what is created before this time.
    void TimeFrom(const Time& from);
    /// Leaves out of the rates and the score what leaves its source outside their windows.
    void Count(const Windows& windows);
    /// Also counts the bits that arrive by the step of this window in which they left.
    void CountInSteps(const Window& window, size_t steps);
    int64_t AssignStreams(int64_t stream);

    /// For saturated sources: these links are about to have a turn of this length, at this time by
    /// their sender's clock.
    void OnOpportunity(const std::vector<uint32_t>& links, Duration length, const Time& at);
    /// A packet that has not yet been received is sent, or sent again, at this time by its sender's
    /// clock.
    void OnSent(const Packet& packet, const Time& at);
    /// Where a packet of these sources ends its route.
    std::optional<uint32_t> DestinationOf(const Packet& packet) const;
    /// The source and the destination of a flow's packet. That of a link takes no other way.
    std::optional<Link> EndsOfFlow(const Packet& packet) const;
    /// For each of the link's receivers that got the packet, `ago` before now.
    void OnReceived(uint32_t receiver, const Ptr<const Packet>& packet, const Time& ago = Time());

    const std::vector<Tally>& Tallies() const
    {
        return m_tallies;
    }

    /// In seconds, of each timed reception.
    const std::vector<float>& Delays() const
    {
        return m_delays;
    }

    const std::vector<double>& BitsInSteps() const
    {
        return m_bitsInSteps;
    }

  private:
    static constexpr uint32_t NO_WAY = UINT32_MAX;
    static constexpr uint32_t VANISHED_LINK = UINT32_MAX;

    struct Way
    {
        uint32_t flow;
        std::vector<uint32_t> links; ///< none if the nodes are to find the way
        uint32_t receivers;
        Link ends;           ///< the source, and the first of those receivers
        double share;        ///< in proportion to the other ways'
        double launched = 0; ///< packets so far
        double rate = 0;     ///< of a paced source, per period
        double pace = 0;     ///< packets that a saturated source earns with each turn
        double credit = 0;   ///< what it has earned and not yet launched
        Time lastTurn{};     ///< at the source, in the period before the first
        Time lastCreated{};
        Time closes = Time::Max();
    };

    /// The ways that begin with a link: each once if paced, or else one for each of its turns.
    struct Rota
    {
        std::vector<uint32_t> ways;
        size_t next = 0;

        uint32_t Take()
        {
            return ways.empty() ? NO_WAY : ways[next++ % ways.size()];
        }
    };

    // In sources-ways.cc.
    std::vector<uint32_t> NewIndicesOfLinks(const Deployment& deployment) const;
    void RenumberLinks(const Deployment& deployment);
    void AddStandbyWays();
    void FollowPhasesTo(const Time& time);
    const Regime& RegimeNow() const;
    void EnterRegime(const Time& start, bool continues);
    void CloseWays();
    void InheritProgress(const std::vector<uint32_t>& oldWays, bool continues);
    void DealTurns();
    void SetPaces();
    bool IsOnAPresentRoute(const Way& way) const;
    uint32_t MostOverdue(const std::vector<uint32_t>& ways) const;
    uint32_t WayFor(uint32_t flow) const;

    void ScheduleArrivals(const std::vector<double>& fractions, const Time& from);
    void ShareOutAmongNewDemands(const std::vector<std::string>& former);
    void KeepPace(uint32_t index, Duration turn);
    bool PassOn(uint32_t receiver, const Packet& packet);
    void LaunchWaiting(uint32_t way, Duration turn);
    void Launch(uint32_t way, Duration length, const Time& created);
    void ScheduleArrival(uint64_t split, uint32_t flow, double interval, bool first);
    void Arrive(uint64_t split, uint32_t flow, double interval);

    Framing m_framing;
    Send m_send;
    SendTowards m_sendTowards;
    Traffic m_traffic;
    uint64_t m_split = 0; ///< counts how often the load was shared out; earlier arrivals are void
    uint32_t m_batch = 1;
    Time m_from;
    Time m_until;
    Time m_delaysFrom = Time::Min();
    Windows m_counted{{Time(), Time::Max()}, {Time(), Time::Max()}};
    Window m_stepped;

    Deployment m_deployment;
    std::vector<uint32_t> m_contexts;
    std::shared_ptr<const Timeline> m_timeline;
    Time m_start; ///< of the timeline
    size_t m_phase = 0;
    std::vector<Service> m_services;                 ///< over all phases
    std::vector<Way> m_ways;                         ///< all that there have been
    std::vector<uint32_t> m_wayOfRoute;              ///< for each of the present routes
    std::set<std::vector<uint32_t>> m_presentRoutes; ///< their links, where there are phases
    std::vector<std::vector<uint32_t>> m_waysOfFlow;
    /// For each flow: on which its packets wait while it has no open route.
    std::vector<uint32_t> m_standbyWays;
    std::vector<Rota> m_rotaOfLink;
    Time m_pacedFrom;         ///< in the present phase
    double m_pacedRounds = 0; ///< in the regime's earlier phases
    bool m_shared = false;    ///< a turn may be longer than the packets of some of its links
    bool m_paced = false; ///< a period carries fractions of packets, so no turn belongs to one way
    std::vector<Ptr<UniformRandomVariable>> m_random;

    std::vector<Tally> m_tallies;
    std::vector<float> m_delays;
    std::vector<double> m_bitsInSteps;
    /// When packets last left their source. Without steps, only if no score was measured then.
    std::unordered_map<uint64_t, Time> m_left;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SOURCES_H
