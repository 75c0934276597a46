// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SOURCES_H
#define DELAY_SCHED_SOURCES_H

#include "plan/forecast.h"

#include "ns3/delay-sched-traffic.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/random-variable-stream.h"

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

    Sources(Framing framing, Send send);

    /// Packets under way keep their old routes, as far as those links still exist.
    void SetRoutes(const Deployment& deployment,
                   const std::vector<Route>& routes,
                   const Timetable& timetable);
    /// The same for a scheduled MAC, whose turns saturated sources can fill.
    void SetPlan(const Plan& plan);
    /// The nodes' ids, in whose context their packets are created.
    void SetContexts(std::vector<uint32_t> nodeIds);
    /// Under a load, packets are created this many at a time. \throws Error
    void SetBatch(uint32_t batch);
    void Start(const Traffic& traffic, const Time& from, const Time& until);
    /// Leaves out of the delays what is created, and of the rates what leaves, before these times.
    void SkipWarmUp(const Time& delaysFrom, const Time& ratesFrom);
    /// Leaves out of the score what leaves before this time.
    void ScoreFrom(const Time& from);
    int64_t AssignStreams(int64_t stream);

    /// For saturated sources: these links are about to have a turn of this length.
    void OnOpportunity(const std::vector<uint32_t>& links, Duration length);
    /// A packet that has not yet been received is sent, or sent again, at this time by its sender's
    /// clock.
    void OnSent(const Packet& packet, const Time& at);
    /// Where a packet of these sources ends its route.
    std::optional<uint32_t> DestinationOf(const Packet& packet) const;
    /// For each of the link's receivers that got the packet, `ago` before now.
    void OnReceived(const Ptr<const Packet>& packet, const Time& ago = Time());

    const std::vector<Tally>& Tallies() const
    {
        return m_tallies;
    }

    /// In seconds, of each timed reception.
    const std::vector<float>& Delays() const
    {
        return m_delays;
    }

  private:
    struct Way
    {
        uint32_t flow;
        std::vector<uint32_t> links;
        uint32_t receivers;
        uint32_t destination; ///< the first of those
        double share;         ///< in proportion to the other ways'
        double launched = 0;  ///< packets so far
        double rate = 0;      ///< of a paced source, per period
        double pace = 0;      ///< packets that a saturated source earns with each turn
        double credit = 0;    ///< what it has earned and not yet launched
        Time lastTurn{};      ///< at the source, in the period before the first
        Time lastCreated{};
    };

    /// The ways that begin with a link: each once if paced, or else one for each of its turns.
    struct Rota
    {
        std::vector<uint32_t> ways;
        size_t next = 0;

        uint32_t Take()
        {
            return ways[next++ % ways.size()];
        }
    };

    std::vector<uint32_t> NewIndicesOfLinks(const Deployment& deployment) const;
    void InheritProgress(size_t firstOldWay, size_t firstWay);
    void ScheduleArrivals(const std::vector<double>& fractions, const Time& from);
    void ShareOutAmongNewDemands(const std::vector<std::string>& former);
    void DealTurns(const Timetable& timetable, size_t firstWay);
    void SetPaces(const Plan& plan, size_t firstWay);
    uint32_t MostOverdue(const std::vector<uint32_t>& ways) const;
    void KeepPace(uint32_t index, Duration turn);
    void LaunchWaiting(uint32_t way, Duration turn);
    void Launch(uint32_t way, Duration length, const Time& created);
    void ScheduleArrival(uint64_t split, uint32_t flow, double interval, bool first);
    void Arrive(uint64_t split, uint32_t flow, double interval);

    Framing m_framing;
    Send m_send;
    Traffic m_traffic;
    uint64_t m_split = 0; ///< counts how often the load was shared out; earlier arrivals are void
    uint32_t m_batch = 1;
    Time m_until;
    Time m_delaysFrom = Time::Min();
    Time m_ratesFrom;
    Time m_scoreFrom;

    Deployment m_deployment;
    std::vector<uint32_t> m_contexts;
    std::vector<Service> m_services;
    std::vector<Way> m_ways;
    size_t m_firstWay = 0; ///< of the present routes
    std::vector<std::vector<uint32_t>> m_waysOfFlow;
    std::vector<Rota> m_rotaOfLink;
    Duration m_period{};
    Time m_pacedFrom;
    bool m_shared = false; ///< a turn may be longer than the packets of some of its links
    bool m_paced = false;  ///< a period carries fractions of packets, so no turn belongs to one way
    std::vector<Ptr<UniformRandomVariable>> m_random;

    std::vector<Tally> m_tallies;
    std::vector<float> m_delays;
    /// When packets last left their source, for those that did so while no score was measured.
    std::unordered_map<uint64_t, Time> m_leftUnscored;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SOURCES_H
