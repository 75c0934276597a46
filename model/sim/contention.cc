// SPDX-License-Identifier: GPL-2.0-only

#include "sim/contention.h"

#include "deployment/modem.h"
#include "deployment/uncertainty.h"
#include "mac/ticks.h"
#include "mac/turn-policy.h"
#include "plan/planning.h"
#include "sim/network.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uan-header-common.h"
#include "ns3/uan-phy.h"

#include <algorithm>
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
          m_crossing(ToTime(LongestPacket(m_deployment) + LongestTravel(m_deployment) +
                            m_deployment.turnaround + PHY_MARGIN)),
          m_senders(nodes.GetN())
    {
        std::vector<Ptr<UanMac>> macs(nodes.GetN());
        std::generate(macs.begin(), macs.end(), [&] { return contender.macs.Create<UanMac>(); });
        InstallDevices(std::move(macs), {}, [] { return CreateObject<DiscreetTransducer>(); });
        for (uint32_t node = 0; node < nodes.GetN(); ++node)
        {
            Sender& sender = m_senders[node];
            std::map<uint32_t, TurnPolicy::Queue> queues;
            for (const auto& [link, receivers] : LinksFrom(node))
            {
                queues[link] = {receivers, UINT32_MAX};
                sender.links.push_back(link);
            }
            sender.policy.Replace(std::move(queues));
            sender.device = DynamicCast<UanNetDevice>(m_devices.Get(node));
            sender.device->GetPhy()->TraceConnectWithoutContext(
                "Tx",
                MakeBoundCallback(&OnTx, this, node));
            sender.device->TraceConnectWithoutContext("Rx", MakeBoundCallback(&OnRx, this, node));
        }
        m_sources.SetRoutes(m_deployment,
                            ContentionRoutes(m_deployment),
                            ContentionLengths(m_deployment));
        AssignStreams(0);
        m_paths->DrawSea(terms.actual.value_or(UncertaintyOf(m_deployment)));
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
        return measurement.Run(
            {m_deployment, m_devices, m_modem, m_sources, [this] { return Statistics(); }});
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
        std::vector<uint32_t> links;
        TurnPolicy policy;
        std::optional<TurnPolicy::Waiting> refused;  ///< by the MAC; it still fills the buffer
        std::unordered_map<uint64_t, Handed> handed; ///< by the packet's uid
        bool busy = false;                           ///< a call of Feed is due
        uint64_t call = 0;                           ///< numbers it; earlier ones are void
    };

    /// ns-3's header is a byte shorter than ours, and the frames must last equally long.
    static uint32_t Padding()
    {
        return HEADER_BYTES - UanHeaderCommon().GetSerializedSize();
    }

    void Offer(uint32_t link, const Ptr<Packet>& packet) override
    {
        const uint32_t node = m_deployment.links[link].sender;
        Sender& sender = m_senders[node];
        const TurnPolicy::Queue& queue = sender.policy.Of(link);
        const bool full =
            sender.policy.Size() + (sender.refused ? 1 : 0) >= m_terms.buffers.perNode ||
            queue.packets.size() + (sender.refused && sender.refused->link == link ? 1 : 0) >=
                m_terms.buffers.perNeighbour;
        for (const Station receiver : queue.receivers)
        {
            OnOffered({node, receiver});
            if (full)
            {
                OnDropped({node, receiver}, DropReason::QUEUE_FULL);
            }
        }
        if (full)
        {
            return;
        }
        sender.policy.Push(link, {packet, 0, queue.receivers});
        ++m_unsent;
        // Not at once: a relay is called from inside the PHY's reception.
        if (!sender.busy)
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
        if (!sender.refused && sender.policy.Size() == 0)
        {
            return;
        }
        if (const Time ready = m_paths->GetTransceivers().ReadyToSend(node);
            ready > Simulator::Now())
        {
            FeedAfter(node, ready - Simulator::Now() + ToTime(PHY_MARGIN));
            return;
        }
        const TurnPolicy::Waiting next = sender.refused
                                             ? *std::exchange(sender.refused, {})
                                             : *sender.policy.Take(sender.links, UINT32_MAX);
        const Ptr<Packet> frame = next.packet->Copy();
        frame->AddAtEnd(Create<Packet>(Padding()));
        const uint64_t uid = frame->GetUid();
        // The MAC may send at once, and OnTx then replaces this call.
        FeedAfter(node, m_crossing * CROSSINGS_TO_SEND);
        sender.handed[uid] = {next};
        const auto transducer = DynamicCast<DiscreetTransducer>(sender.device->GetTransducer());
        transducer->hiding = sender.device->GetPhy()->IsStateIdle();
        const bool accepted = sender.device->Send(frame,
                                                  IsMulticast(m_deployment, next.link)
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
        if (std::exchange(packet.sent, true))
        {
            // Each retransmission is a packet of its own in the link's counts.
            for (const Station receiver : packet.outgoing.receivers)
            {
                OnOffered({node, receiver});
                m_ledger.Sent({node, receiver}, frame);
            }
        }
        else
        {
            --m_unsent;
            m_lastProgress = Simulator::Now();
            OnSent(node, packet.outgoing);
        }
        FeedAfter(node, ToTime(FrameAirTime(m_deployment, m_modem, frame->GetSize()) + PHY_MARGIN));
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
        if (pair.sender >= m_senders.size() || packet.GetSize() < Padding())
        {
            return;
        }
        const Ptr<Packet> payload = packet.Copy();
        payload->RemoveAtEnd(Padding());
        if (m_ledger.Received(pair, *payload) &&
            m_arrived.emplace(packet.GetUid(), pair.receiver).second)
        {
            m_sources.OnReceived(payload, Simulator::Now() - arrived);
        }
    }

    /// A MAC's own timers could keep the simulator going for ever.
    void StopIfDone(bool drain)
    {
        const Time quiet = Simulator::Now() - m_lastProgress;
        if (!drain || quiet > m_crossing * (m_unsent == 0 ? 2 : CROSSINGS_TO_GIVE_UP))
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
            return std::count(each.receivers.begin(), each.receivers.end(), pair.receiver);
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
    std::vector<Sender> m_senders;
    size_t m_unsent = 0;
    Time m_lastProgress;
    std::set<std::pair<uint64_t, uint32_t>> m_arrived; ///< packets, and where
};

} // namespace

std::vector<Route>
ContentionRoutes(const Deployment& deployment)
{
    std::vector<Route> routes;
    for (uint32_t link = 0; deployment.flows.empty() && link < deployment.links.size(); ++link)
    {
        routes.push_back({link, {link}, 1});
    }
    for (auto& path : FewestHops(deployment))
    {
        routes.push_back({static_cast<uint32_t>(routes.size()), std::move(path), 1});
    }
    return routes;
}

Timetable
ContentionLengths(const Deployment& deployment)
{
    return {{}, LongestPacket(deployment), {}};
}

Duration
LongestTravel(const Deployment& deployment)
{
    Duration longest{};
    for (uint32_t sender = 0; sender < deployment.nodes.size(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < deployment.nodes.size(); ++receiver)
        {
            if (const Path path = PathBetween(deployment, sender, receiver); path.exists)
            {
                longest = std::max(longest, path.delay);
            }
        }
    }
    return longest;
}

RunResult
RunContender(const Contender& contender, const RunTerms& terms, bool drain)
{
    Measurement measurement(contender.deployment.nodes.size(), terms);
    RunResult result = Contention(contender, terms, measurement.Nodes()).Run(measurement, drain);
    result.steady = result.total.Lost(DropReason::QUEUE_FULL) == 0 &&
                    result.delay95 < STEADY_DELAY_FRACTION * result.seconds;
    return result;
}

} // namespace ns3::delaysched
