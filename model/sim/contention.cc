// SPDX-License-Identifier: GPL-2.0-only

#include "sim/contention.h"

#include "deployment/links.h"
#include "deployment/losses.h"
#include "deployment/modem.h"
#include "deployment/propagation.h"
#include "deployment/tracks.h"
#include "deployment/uncertainty.h"
#include "mac/phase-follower.h"
#include "mac/ticks.h"
#include "sim/contention-routes.h"
#include "sim/mission-run.h"
#include "sim/network.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uan-phy.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <unordered_map>
#include <utility>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedContention");

namespace
{

// Both count crossings: the time for a packet to leave its sender and reach every node.
/// After so many, a MAC that has not sent its packet is offered the next. It may have dropped the
/// first, which no trace tells; fewer would let a slow MAC hold more than its buffer.
constexpr int64_t CROSSINGS_TO_SEND = 20;
/// After so many without any new packet on the air, a run that should drain is given up.
constexpr int64_t CROSSINGS_TO_GIVE_UP = 1000;
/// A run is called steady if 95% of its delays are shorter than this part of it.
constexpr double STEADY_DELAY_FRACTION = 0.05;

/// An acknowledgement may wait this many packet times for its MAC, beside the backoff of CW.
constexpr int64_t PACKETS_TO_ANSWER = 2;
/// A timeout ends with a random wait of up to so many packet times, doubled by each timeout in a
/// row until it is that many for each link. If all links wait, they then offer a load of 1/2, at
/// which ALOHA carries most.
constexpr int64_t BACKOFF_PACKETS = 4;

/// UanMacCw asserts that an idle PHY has no arrival at all, not even an inaudible one.
class DiscreetTransducer : public ModemTransducer
{
  public:
    const ArrivalList& GetArrivalList() const override
    {
        return hiding ? m_none : ModemTransducer::GetArrivalList();
    }

    bool hiding = false;

  private:
    ArrivalList m_none;
};

/// ns-3's MACs hold at most one packet, so each node gets a queue, as it has under SlotMac.
class Contention : public SimulatedNetwork
{
  public:
    Contention(const Contender& contender, const RunTerms& terms, const NodeContainer& nodes)
        : SimulatedNetwork(nodes, contender.deployment, LongestPacket(contender.deployment)),
          m_deployment(contender.deployment),
          m_terms(terms),
          m_slot(contender.slot),
          m_crossing(ToTime(CrossingOf(m_deployment))),
          m_step(Max(m_slot, ToTime(LongestPacket(m_deployment)))),
          m_answerWait(m_step * PACKETS_TO_ANSWER + contender.access +
                       ToTime(m_deployment.turnaround) * 2),
          m_senders(nodes.GetN())
    {
        std::vector<Ptr<UanMac>> macs(nodes.GetN());
        std::generate(macs.begin(), macs.end(), [&] { return contender.macs.Create<UanMac>(); });
        InstallDevices(std::move(macs), {}, [] { return CreateObject<DiscreetTransducer>(); });
        const auto addresses =
            std::make_shared<AddressTable>(AddressTable{0, std::vector<uint8_t>(nodes.GetN())});
        std::iota(addresses->addresses.begin(), addresses->addresses.end(), 0);
        const Duration halt =
            IsMission(m_deployment) ? TICK * terms.span.duration.GetNanoSeconds() : Duration{};
        const auto timeline = std::make_shared<Timeline>(ContentionTimeline(m_deployment, halt));
        std::vector<NodeSchedule> schedules = ContentionSchedules(m_deployment, *timeline);
        for (uint32_t node = 0; node < nodes.GetN(); ++node)
        {
            Sender& sender = m_senders[node];
            Follow(node, std::move(schedules[node]));
            sender.layer.settings = {addresses,
                                     m_deployment.reliable,
                                     m_deployment.retries.value_or(UINT32_MAX),
                                     true,
                                     PatienceIn(m_deployment),
                                     [this, node](Station neighbour, uint32_t timeouts) {
                                         return Expect({node, neighbour}, timeouts);
                                     },
                                     [this](const Packet& packet, uint16_t /*protocol*/) {
                                         return m_sources.DestinationOf(packet);
                                     }};
            sender.device = DynamicCast<UanNetDevice>(m_devices.Get(node));
            sender.device->GetPhy()->TraceConnectWithoutContext(
                "Tx",
                MakeBoundCallback(&OnTx, this, node));
            sender.device->TraceConnectWithoutContext("Rx", MakeBoundCallback(&OnRx, this, node));
        }
        m_sources.Follow(m_deployment, timeline, Time());
        for (size_t phase = 0; phase + 1 < timeline->phases.size(); ++phase)
        {
            Simulator::Schedule(timeline->phases[phase].End(), &Contention::WakeAll, this);
        }
        m_backoff->SetStream(AssignStreams(0));
        m_paths->DrawSea(terms.actual.value_or(UncertaintyOf(m_deployment)), halt);
        if (terms.actual || !IsExact(m_deployment))
        {
            m_crossing =
                Max(m_crossing, ToTime(LongestPacket(m_deployment) + m_paths->LongestPath()));
        }
        m_sources.Start(terms.traffic, Time(), terms.span.duration);
    }

    RunResult Run(Measurement& measurement, bool drain)
    {
        Simulator::Schedule(m_terms.span.duration + m_crossing,
                            &Contention::StopIfDone,
                            this,
                            drain);
        return measurement.Run({m_deployment, *this, Time(), WindowsOf(m_terms.span, Time())});
    }

  private:
    /// A packet that a node's MAC has accepted.
    struct Handed
    {
        Outgoing outgoing;
        bool sent = false;
    };

    struct Sender
    {
        Ptr<UanNetDevice> device;
        Duration echoes{}; ///< the longest spread at any of its receivers
        TurnPolicy policy;
        Router router;
        PhaseFollower follower{policy, router};
        LinkLayer layer;
        std::optional<TurnPolicy::Waiting> refused;  ///< by the MAC; it still fills the buffer
        std::unordered_map<uint64_t, Handed> handed; ///< by the packet's uid
        bool busy = false;                           ///< a call of Feed is due
        uint64_t call = 0;                           ///< numbers it; earlier ones are void

        std::optional<Time> NextTimeout() const
        {
            return layer.NextTimeout([&](Station neighbour) {
                return policy.CarriesNow(neighbour, 0) || !policy.Carries(neighbour, 0);
            });
        }
    };

    void Follow(uint32_t node, NodeSchedule schedule)
    {
        Sender& sender = m_senders[node];
        for (const auto& [link, receivers] : schedule.links)
        {
            for (const Station receiver : receivers)
            {
                sender.echoes = std::max(sender.echoes, SpreadOn(m_deployment, {node, receiver}));
            }
        }
        sender.follower.own = node;
        sender.follower.endsOf = [this](const Packet& packet, uint16_t /*protocol*/) {
            return m_sources.EndsOfFlow(packet);
        };
        sender.follower.onRerouted = [this, node](Station from, Station to) {
            OnRerouted({node, from}, to);
        };
        sender.follower.Start(std::move(schedule), sender.layer);
    }

    AnswerTimes Expect(const Link& pair, uint32_t timeouts) const
    {
        const Path there = m_paths->Planned(pair.sender, pair.receiver);
        const Path back = m_paths->Planned(pair.receiver, pair.sender);
        const Time earliest = Simulator::Now() + m_step +
                              ToTime(there.delay + there.spread + back.delay + back.spread);
        const double spread = std::min(std::ldexp(1, static_cast<int>(timeouts)),
                                       static_cast<double>(m_deployment.links.size()));
        const Time backoff(
            std::llround(m_backoff->GetValue() * spread * BACKOFF_PACKETS * m_step.GetDouble()));
        return {earliest, earliest + m_answerWait + backoff};
    }

    /// The limits of the queues, less the packet that the MAC has refused.
    TurnPolicy::Room RoomLeftBy(const Sender& sender, uint32_t link) const
    {
        return {m_terms.buffers.perNeighbour -
                    (sender.refused && sender.refused->link == link ? 1 : 0),
                m_terms.buffers.perNode - (sender.refused ? 1 : 0)};
    }

    void Offer(uint32_t link, const Ptr<Packet>& packet) override
    {
        const uint32_t node = m_deployment.links[link].sender;
        const std::vector<Station>& receivers = m_senders[node].policy.Of(link).receivers;
        Queue(node, link, {packet, 0, receivers, IsMulticast(m_deployment, link)});
    }

    void OfferTowards(const Link& pair, const Ptr<Packet>& packet) override
    {
        Queue(pair.sender, std::nullopt, {packet, 0, {pair.receiver}});
    }

    void Queue(uint32_t node, std::optional<uint32_t> wanted, Outgoing outgoing)
    {
        Sender& sender = m_senders[node];
        sender.follower.MoveTo(Simulator::Now());
        const std::optional<uint32_t> link = sender.follower.Place(wanted, outgoing);
        sender.layer.Classify(outgoing);
        TurnPolicy::Admission admission{false};
        const bool hasLink = link && sender.policy.Of(*link).maxPayload;
        if (hasLink)
        {
            const TurnPolicy::Room room = RoomLeftBy(sender, *link);
            admission = sender.policy.MakeRoom(*link, outgoing, room, sender.layer);
        }
        for (const Station receiver : outgoing.receivers)
        {
            OnOffered({node, receiver});
            sender.layer.Revive(receiver);
            if (!admission.accepted)
            {
                OnDropped({node, receiver}, hasLink ? DropReason::QUEUE_FULL : DropReason::NO_LINK);
            }
        }
        if (admission.pushedOut)
        {
            for (const Station receiver : admission.pushedOut->receivers)
            {
                OnDropped({node, receiver}, DropReason::QUEUE_FULL);
            }
            --m_unsent;
        }
        if (admission.accepted)
        {
            sender.policy.Push(*link, std::move(outgoing));
            ++m_unsent;
        }
        Wake(node);
    }

    void WakeAll()
    {
        for (uint32_t node = 0; node < m_senders.size(); ++node)
        {
            Wake(node);
        }
    }

    void Wake(uint32_t node)
    {
        // Not at once: a relay is called from inside the PHY's reception.
        if (!m_senders[node].busy)
        {
            FeedAfter(node, ToTime(PHY_MARGIN));
        }
    }

    void FeedAfter(uint32_t node, Time wait)
    {
        if (!m_slot.IsZero())
        {
            const int64_t slot = m_slot.GetTimeStep();
            wait += Time((slot - (Simulator::Now() + wait).GetTimeStep() % slot) % slot);
        }
        Sender& sender = m_senders[node];
        sender.busy = true;
        Simulator::ScheduleWithContext(sender.device->GetNode()->GetId(),
                                       wait,
                                       &Contention::Feed,
                                       this,
                                       node,
                                       ++sender.call);
    }

    void Feed(uint32_t node, uint64_t call)
    {
        Sender& sender = m_senders[node];
        if (call != sender.call)
        {
            return;
        }
        sender.busy = false;
        sender.follower.MoveTo(Simulator::Now());
        if (!sender.refused && !sender.policy.HasWork(sender.layer))
        {
            return;
        }
        if (const Time ready = m_paths->GetTransceivers().ReadyToSend(node);
            ready > Simulator::Now())
        {
            FeedAfter(node, ready - Simulator::Now() + ToTime(PHY_MARGIN));
            return;
        }
        const std::optional<TurnPolicy::Waiting> taken =
            sender.refused ? std::exchange(sender.refused, {}) : Take(node);
        if (!taken)
        {
            if (const std::optional<Time> timeout = sender.NextTimeout())
            {
                FeedAfter(node, Max(*timeout - Simulator::Now(), ToTime(PHY_MARGIN)));
                // Anything new comes before that.
                sender.busy = false;
            }
            return;
        }
        const TurnPolicy::Waiting& next = *taken;
        const Ptr<Packet> frame = sender.layer.InnerFrameOf(next);
        const uint64_t uid = frame->GetUid();
        // The MAC may send at once, and OnTx then replaces this call.
        FeedAfter(node, m_crossing * CROSSINGS_TO_SEND);
        sender.handed[uid] = {next};
        const auto transducer = DynamicCast<DiscreetTransducer>(sender.device->GetTransducer());
        transducer->hiding = sender.device->GetPhy()->IsStateIdle();
        const bool accepted = sender.device->Send(frame,
                                                  next.multicast || next.receivers.size() > 1
                                                      ? Mac8Address::GetBroadcast()
                                                      : Mac8Address(next.receivers[0]),
                                                  0);
        transducer->hiding = false;
        if (!accepted && !sender.handed[uid].sent)
        {
            NS_LOG_LOGIC("the MAC refused packet " << uid);
            sender.handed.erase(uid);
            sender.refused = next;
            FeedAfter(node, ToTime(PacketOf(m_deployment, next.link)));
        }
    }

    std::optional<TurnPolicy::Waiting> Take(uint32_t node)
    {
        Sender& sender = m_senders[node];
        std::vector<Outgoing> expired;
        const std::vector<uint32_t>& links = sender.follower.Phase().turns.at(0).second;
        auto next = sender.policy.Take(links, MAX_PAYLOAD_BYTES, sender.layer, expired);
        for (const Outgoing& each : expired)
        {
            OnGivenUp(node, each, DropReason::RETRY_LIMIT);
        }
        if (next && !next->IsNew())
        {
            ++m_unsent;
        }
        else if (next && next->number)
        {
            OnNumbered(node, *next);
        }
        return next;
    }

    static void OnTx(Contention* self,
                     uint32_t node,
                     Ptr<const Packet> frame,
                     double /*powerDb*/,
                     UanTxMode /*mode*/)
    {
        auto& handed = self->m_senders[node].handed;
        // Any other frame is the MAC's own, such as an acknowledgement.
        if (const auto packet = handed.find(frame->GetUid()); packet != handed.end())
        {
            self->Sent(node, packet->second, frame);
        }
    }

    void Sent(uint32_t node, Handed& packet, const Ptr<const Packet>& frame)
    {
        const Outgoing& outgoing = packet.outgoing;
        if (!std::exchange(packet.sent, true))
        {
            --m_unsent;
            m_lastProgress = Simulator::Now();
            OnSent(node, outgoing);
        }
        else if (outgoing.packet)
        {
            // The MAC's own retransmission of an unnumbered packet is a packet of its own in the
            // link's counts.
            for (const Station receiver : outgoing.receivers)
            {
                if (!outgoing.number)
                {
                    OnOffered({node, receiver});
                }
                m_ledger.Sent({node, receiver}, frame, outgoing.number);
            }
        }
        m_senders[node].layer.Await(outgoing);
        // A node's next frame waits until the echoes of this one have faded.
        FeedAfter(node,
                  ToTime(FrameAirTime(m_deployment, m_modem, frame->GetSize()) +
                         m_senders[node].echoes + PHY_MARGIN));
    }

    static void OnRx(Contention* self, uint32_t node, Ptr<const Packet> packet, Mac8Address sender)
    {
        // Whether the packet broke the turnaround is known only once that has passed.
        self->m_paths->GetTransceivers().Admit(
            node,
            *packet,
            true,
            [self, pair = Link{IndexOf(sender), node}, packet, arrived = Simulator::Now()] {
                self->Received(pair, *packet, arrived);
            });
    }

    void Received(const Link& pair, const Packet& packet, const Time& arrived)
    {
        // A MAC may pass up a frame of its own.
        if (pair.sender >= m_senders.size() ||
            m_senders[pair.sender].handed.count(packet.GetUid()) == 0)
        {
            return;
        }
        const Ptr<Packet> payload = packet.Copy();
        Sender& relay = m_senders[pair.receiver];
        const Incoming incoming = relay.layer.ReceiveInner(*payload, pair.sender, pair.receiver);
        if (Book(pair.receiver, incoming, *payload) &&
            m_arrived.emplace(packet.GetUid(), pair.receiver).second)
        {
            for (const Delivery& delivery : relay.layer.Deliver(incoming, payload, pair.receiver))
            {
                m_sources.OnReceived(pair.receiver, delivery.packet, Simulator::Now() - arrived);
                if (delivery.onwardTo)
                {
                    relay.policy.HoldIfCrowded(
                        pair.sender,
                        *delivery.onwardTo,
                        {m_terms.buffers.perNeighbour, m_terms.buffers.perNode},
                        relay.layer);
                }
            }
        }
        if (m_deployment.reliable)
        {
            Wake(pair.receiver);
        }
    }

    /// A MAC's own timers could keep the simulator going for ever.
    void StopIfDone(bool drain)
    {
        const Time quiet = Simulator::Now() - m_lastProgress;
        size_t withoutLink = 0;
        for (const Sender& sender : m_senders)
        {
            withoutLink += sender.policy.CountPaused();
        }
        const bool done = m_unsent == withoutLink &&
                          std::none_of(m_senders.begin(), m_senders.end(), [](const Sender& each) {
                              return each.NextTimeout();
                          });
        if (!drain || quiet > m_crossing * (done ? 2 : CROSSINGS_TO_GIVE_UP))
        {
            Simulator::Stop();
            return;
        }
        Simulator::Schedule(m_crossing, &Contention::StopIfDone, this, drain);
    }

    void ReportLoss(const Link& pair,
                    const Ptr<const Packet>& /*packet*/,
                    DropReason reason) override
    {
        OnDropped(pair, reason);
    }

    size_t QueueLength(const Link& pair) const override
    {
        const Sender& sender = m_senders[pair.sender];
        const auto copiesIn = [&](const Outgoing& each) {
            // The ledger has those with a number.
            return !each.IsNew() || each.number
                       ? 0
                       : std::count(each.receivers.begin(), each.receivers.end(), pair.receiver);
        };
        size_t unsent = sender.refused ? copiesIn(*sender.refused) : 0;
        for (const auto& [uid, packet] : sender.handed)
        {
            unsent += packet.sent ? 0 : copiesIn(packet.outgoing);
        }
        return unsent + sender.policy.SizeFor(pair.receiver);
    }

    const Deployment& m_deployment;
    const RunTerms& m_terms;
    Time m_slot;
    Time m_crossing;
    Time m_step;       ///< a packet's time on air, or its slot
    Time m_answerWait; ///< from a packet's arrival to the end of its acknowledgement's sending
    Ptr<UniformRandomVariable> m_backoff = CreateObject<UniformRandomVariable>();
    std::vector<Sender> m_senders;
    size_t m_unsent = 0;
    Time m_lastProgress;
    std::set<std::pair<uint64_t, uint32_t>> m_arrived; ///< packets, and where
};

/// Packets that wait for a link to return never settle.
bool
RoutesThroughout(const Deployment& deployment, const Time& end)
{
    return !IsMission(deployment) ||
           ServesEvenly(ContentionTimeline(deployment, TICK * end.GetNanoSeconds()));
}

} // namespace

RunResult
RunContender(const Contender& contender, const RunTerms& terms, bool drain)
{
    Measurement measurement(contender.deployment.nodes.size(), terms);
    RunResult result = Contention(contender, terms, measurement.Nodes()).Run(measurement, drain);
    result.steady = result.total.Lost(DropReason::QUEUE_FULL) == 0 &&
                    result.delay95 < STEADY_DELAY_FRACTION * result.seconds &&
                    RoutesThroughout(contender.deployment, terms.span.duration);
    return result;
}

} // namespace ns3::delaysched
