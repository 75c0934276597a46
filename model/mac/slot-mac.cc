// SPDX-License-Identifier: GPL-2.0-only

#include "mac/frame-tag.h"
#include "mac/phase-follower.h"
#include "mac/phy-state.h"
#include "mac/prober.h"
#include "mac/ticks.h"
#include "mac/turn-clock.h"
#include "mac/warning.h"

#include "ns3/delay-sched-mac.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/uan-net-device.h"

#include <algorithm>
#include <utility>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedSlotMac");
NS_OBJECT_ENSURE_REGISTERED(SlotMac);

/// Without a plan, the way back is unknown. An acknowledgement is then overdue after this many
/// periods: one to wait for a turn back, and as much for the round trip.
constexpr int64_t PERIODS_TO_ANSWER = 2;
/// Resends in each probe of a dead neighbour. More find a lossy link sooner, and cost more energy.
constexpr uint32_t TRIES_OF_A_PROBE = 4;

SlotMac::SlotMac()
    : m_addresses(std::make_shared<AddressTable>()),
      m_linkLayer(std::make_unique<LinkLayer>()),
      m_policy(std::make_unique<TurnPolicy>()),
      m_router(std::make_unique<Router>()),
      m_follower(std::make_unique<PhaseFollower>(*m_policy, *m_router)),
      m_clock(std::make_unique<TurnClock>(m_follower->Schedule(),
                                          m_clockOffset,
                                          m_clockDriftPpm,
                                          m_clockJitter))
{
    m_linkLayer->settings.addresses = m_addresses;
    m_linkLayer->settings.expect = [this](Station neighbour, uint32_t /*timeouts*/) {
        return ExpectAnswer(neighbour);
    };
    m_follower->onRerouted = [this](Station from, Station to) {
        if (m_observer != nullptr && from != to)
        {
            m_observer->OnRerouted({m_index, from}, to);
        }
    };
}

SlotMac::~SlotMac() = default;

void
SlotMac::Join(std::shared_ptr<AddressTable> addresses, uint32_t index, uint32_t context)
{
    m_linkLayer->settings.addresses = m_addresses = std::move(addresses);
    m_follower->own = m_index = index;
    m_context = context;
}

void
SlotMac::SetObserver(LinkObserver& observer)
{
    m_observer = &observer;
}

LinkLayer&
SlotMac::GetLinkLayer()
{
    return *m_linkLayer;
}

const TurnPolicy&
SlotMac::GetTurnPolicy() const
{
    return *m_policy;
}

void
SlotMac::SetEndsReader(std::function<std::optional<Link>(const Packet&, uint16_t)> endsOf)
{
    m_follower->endsOf = std::move(endsOf);
}

void
SlotMac::SetAddress(Mac8Address address)
{
    const bool joined = !m_addresses->addresses.empty();
    if (joined && address == Mac8Address::GetBroadcast())
    {
        throw InputError("a device cannot have the broadcast address, 255");
    }
    UanMac::SetAddress(address);
    if (joined)
    {
        m_addresses->addresses.at(m_index) = IndexOf(address);
        if (m_addresses->onChange)
        {
            m_addresses->onChange(m_index);
        }
    }
}

/// For a frame that starts now, in the simulator's time.
std::optional<AnswerTimes>
SlotMac::ExpectAnswer(uint32_t neighbour) const
{
    const NodeSchedule& schedule = m_follower->Schedule();
    if (!schedule.sharedTurnsToAnswer)
    {
        const Time due = Simulator::Now() + m_follower->Phase().period * PERIODS_TO_ANSWER;
        return AnswerTimes{due, due};
    }
    const Time& lag = m_linkLayer->clockLag;
    const std::optional<AnswerTimes> own = schedule.AnswerFrom(neighbour, Simulator::Now() - lag);
    return own ? std::optional(AnswerTimes{own->earliest + lag, own->latest + lag}) : std::nullopt;
}

void
SlotMac::NotifyBacklog(int64_t bytes) const
{
    if (m_backlogChanged)
    {
        m_backlogChanged(bytes);
    }
}

void
SlotMac::SetSource(Callback<void, Mac8Address> source, Time until)
{
    SetTurnSource(
        [this, source](const Turn& turn) {
            source(m_addresses->AddressOf(m_policy->Of(turn.link).receivers));
        },
        until);
}

void
SlotMac::SetTurnSource(std::function<void(const Turn&)> source, Time until)
{
    m_source = std::move(source);
    m_sourceUntil = until;
    Wake();
}

const std::vector<uint32_t>&
SlotMac::GetLinksOfTurn() const
{
    return m_follower->Schedule().phases[m_turnPhase].turns.at(m_turnIndex).second;
}

size_t
SlotMac::GetBacklog(uint32_t link) const
{
    const TurnPolicy::Queue& queue = m_policy->Of(link);
    if (!m_linkLayer->Admits({nullptr, 0, queue.receivers}))
    {
        return SIZE_MAX;
    }
    const auto& turns = m_follower->Schedule().phases[m_turnPhase].turns;
    if (queue.receivers.size() != 1 || turns.empty())
    {
        return queue.packets.size();
    }
    const uint32_t payload = turns[m_turnIndex].first.maxPayload;
    return queue.packets.size() + m_linkLayer->CountLost(queue.receivers[0], payload);
}

void
SlotMac::SetBacklogCallback(std::function<void(int64_t)> changed)
{
    m_backlogChanged = std::move(changed);
}

void
SlotMac::SetReceiveGate(std::function<void(const Packet&, std::function<void()>)> gate)
{
    m_gate = std::move(gate);
}

size_t
SlotMac::GetQueueLength(Mac8Address neighbour) const
{
    return m_policy->SizeFor(m_addresses->StationOf(neighbour));
}

bool
SlotMac::IsFull() const
{
    return m_policy->IsFull({m_queueLimit, m_bufferLimit}, *m_linkLayer);
}

uint64_t
SlotMac::GetDrops(DropReason reason) const
{
    return m_drops.at(static_cast<size_t>(reason));
}

void
SlotMac::NotifyDrop(Ptr<const Packet> packet, Mac8Address neighbour, DropReason reason)
{
    NS_LOG_INFO("packet " << packet->GetUid() << " for " << neighbour
                          << " lost: " << ToString(reason));
    ++m_drops.at(static_cast<size_t>(reason));
    if (m_observer != nullptr)
    {
        m_observer->OnDropped({m_index, m_addresses->StationOf(neighbour)}, reason);
    }
    m_dropTrace(packet, neighbour, reason);
}

void
SlotMac::Refuse(const Outgoing& outgoing, DropReason reason)
{
    for (const Station receiver : outgoing.receivers)
    {
        NotifyDrop(outgoing.packet, m_addresses->AddressOf(receiver), reason);
    }
}

void
SlotMac::GiveUp(const Outgoing& outgoing, DropReason reason)
{
    if (!outgoing.number)
    {
        Refuse(outgoing, reason);
        NotifyBacklog(-int64_t{outgoing.packet->GetSize()});
    }
    else if (m_observer != nullptr)
    {
        m_observer->OnGivenUp(m_index, outgoing, reason);
    }
    else
    {
        Refuse(outgoing, reason);
    }
}

/// A turn to the destination itself still takes what an IP stack has routed there, or what has no
/// room for a RouteHeader.
uint32_t
SlotMac::FirstHopTo(uint32_t destination, uint32_t bytes, uint16_t protocol)
{
    const bool fitsDirectly = m_policy->Carries(destination, bytes);
    if (!m_router->HasFlowTo(destination) || (fitsDirectly && IsOfAnIpStack(protocol)))
    {
        return destination;
    }
    const Station next = m_router->NextHopTo(destination);
    return fitsDirectly && !m_policy->Carries(next, bytes + RouteHeader::BYTES) ? destination
                                                                                : next;
}

/// Where routes change, a packet that could go directly now may have to go round by its turn.
bool
SlotMac::MayNeedRelays(uint32_t destination, uint32_t bytes, uint16_t protocol) const
{
    return m_follower->HasSeveralPhases() && m_router->HasFlowTo(destination) &&
           !IsOfAnIpStack(protocol) &&
           (m_policy->Of(TurnPolicy::UNROUTED).Fits(bytes + RouteHeader::BYTES) ||
            !m_policy->Carries(destination, bytes));
}

bool
SlotMac::Enqueue(Ptr<Packet> packet, uint16_t protocol, const Address& destination)
{
    FollowPhasesTo(m_clock->Now());
    const Mac8Address neighbour = Mac8Address::ConvertFrom(destination);
    const Station addressee = m_addresses->StationOf(neighbour);
    const Station receiver = FirstHopTo(addressee, packet->GetSize(), protocol);
    // A script's protocol with the number of ours is told from it by being wrapped in ours.
    if (receiver != addressee || protocol == ROUTED_PROTOCOL ||
        MayNeedRelays(addressee, packet->GetSize(), protocol))
    {
        RouteHeader route;
        route.source = OwnAddress();
        route.destination = IndexOf(neighbour);
        route.protocol = std::exchange(protocol, ROUTED_PROTOCOL);
        packet = packet->Copy();
        packet->AddHeader(route);
    }
    if (neighbour != Mac8Address::GetBroadcast() || !m_hasTurns)
    {
        return OfferTo(receiver, packet, protocol);
    }
    // A schedule keeps only a link's own receivers clear, so one frame need not serve them all.
    bool accepted = false;
    for (auto& [link, receivers] : m_policy->Covering(packet->GetSize()))
    {
        accepted = Offer(link, {packet, protocol, std::move(receivers), true}) || accepted;
    }
    return accepted;
}

bool
SlotMac::OfferTo(uint32_t receiver, const Ptr<Packet>& packet, uint16_t protocol)
{
    return Offer(m_policy->Reaching({receiver}, packet->GetSize()), {packet, protocol, {receiver}});
}

bool
SlotMac::EnqueueOn(uint32_t link, const Ptr<Packet>& packet, uint16_t protocol)
{
    return Offer(link, {packet, protocol, m_policy->Of(link).receivers});
}

bool
SlotMac::MulticastOn(uint32_t link, const Ptr<Packet>& packet, uint16_t protocol)
{
    return Offer(link, {packet, protocol, m_policy->Of(link).receivers, true});
}

bool
SlotMac::EnqueueTowards(uint32_t destination, const Ptr<Packet>& packet, uint16_t protocol)
{
    FollowPhasesTo(m_clock->Now());
    return OfferTo(m_router->NextHopTo(destination), packet, protocol);
}

/// Why the link can never carry the packet.
std::optional<DropReason>
SlotMac::Misfit(std::optional<uint32_t> link, const Outgoing& outgoing)
{
    const std::optional<uint32_t> most = link ? m_policy->Of(*link).maxPayload : std::nullopt;
    if (!most)
    {
        return DropReason::NO_LINK;
    }
    if (outgoing.packet->GetSize() <= *most)
    {
        return std::nullopt;
    }
    // A script with the wrong packet size would otherwise just see nothing arrive.
    if (GetDrops(DropReason::TOO_LONG) == 0)
    {
        const uint32_t header = outgoing.protocol == ROUTED_PROTOCOL ? RouteHeader::BYTES : 0;
        Warn("refused a packet of " + std::to_string(outgoing.packet->GetSize() - header) +
             " bytes; at most " + std::to_string(*most - std::min(*most, header)) +
             " fit the schedule's packet" +
             (header > 0 ? ", beside the header of a route over several hops" : ""));
    }
    return DropReason::TOO_LONG;
}

bool
SlotMac::Offer(std::optional<uint32_t> link, Outgoing outgoing)
{
    FollowPhasesTo(m_clock->Now());
    link = m_follower->Place(link, outgoing);
    const Ptr<const Packet> packet = outgoing.packet;
    for (const Station receiver : outgoing.receivers)
    {
        if (m_observer != nullptr)
        {
            m_observer->OnOffered({m_index, receiver});
        }
        m_linkLayer->Revive(receiver);
        m_enqueueTrace(packet, m_addresses->AddressOf(receiver));
    }
    const std::optional<DropReason> misfit = Misfit(link, outgoing);
    if (IsReliable())
    {
        Prober::Get().NoteTraffic();
    }
    m_linkLayer->Classify(outgoing);
    const TurnPolicy::Admission admission =
        link && !misfit
            ? m_policy->MakeRoom(*link, outgoing, {m_queueLimit, m_bufferLimit}, *m_linkLayer)
            : TurnPolicy::Admission{false};
    if (!link || !admission.accepted)
    {
        Refuse(outgoing, misfit.value_or(DropReason::QUEUE_FULL));
        if (IsReliable())
        {
            // A queue that is full of packets for a dead neighbour empties if that is back.
            Wake();
        }
        return false;
    }
    m_policy->Push(*link, std::move(outgoing));
    Wake();
    NotifyBacklog(packet->GetSize());
    if (admission.pushedOut)
    {
        GiveUp(*admission.pushedOut, DropReason::QUEUE_FULL);
    }
    return true;
}

bool
SlotMac::MaySendBefore(const Time& when) const
{
    if (!m_awake && m_hasTurns)
    {
        m_clock->SkipToNow();
    }
    return m_hasTurns && m_clock->HasNext() && m_clock->Earliest() < when;
}

void
SlotMac::Wake()
{
    if (!m_awake && m_hasTurns)
    {
        m_clock->SkipToNow();
        ScheduleNext();
    }
}

/// What no turn of this phase can take may go in a later one.
bool
SlotMac::HasReasonToWake() const
{
    return m_clock->Planned() < m_sourceUntil || m_policy->HasWork(*m_linkLayer) ||
           (!m_follower->IsInLastPhase() && m_policy->HasBacklog(*m_linkLayer));
}

void
SlotMac::ScheduleNext()
{
    if (!m_clock->HasNext())
    {
        // No event will take the node to its last phase, in which it awaits no more resends.
        m_awake = false;
        FollowPhasesTo(m_follower->Schedule().phases.back().start);
        return;
    }
    // With nothing to send there is no event, so that Simulator::Run can end by itself.
    m_awake = HasReasonToWake();
    if (!m_awake)
    {
        WatchDeadNeighbours();
        return;
    }
    ScheduleTurn(m_clock->Draw());
}

void
SlotMac::ScheduleTurn(const Time& when)
{
    if (!m_context && m_phy && m_phy->GetDevice() && m_phy->GetDevice()->GetNode())
    {
        m_context = m_phy->GetDevice()->GetNode()->GetId();
    }
    Simulator::ScheduleWithContext(m_context.value_or(Simulator::GetContext()),
                                   Max(Time(), when - Simulator::Now()),
                                   &SlotMac::UseTurn,
                                   Ptr<SlotMac>(this),
                                   m_timetable);
}

void
SlotMac::WatchDeadNeighbours()
{
    const std::optional<Station> dead = m_linkLayer->AnyTakenForDead();
    if (!dead)
    {
        return;
    }
    WarnOfSilence(*dead);
    const auto probe = [mac = Ptr<SlotMac>(this)](bool lastChance) {
        mac->m_linkLayer->Probe(lastChance ? UINT32_MAX : TRIES_OF_A_PROBE);
        mac->Wake();
    };
    Time eachTry = m_follower->Phase().period * PERIODS_TO_ANSWER;
    if (const std::optional<AnswerTimes> answer = m_linkLayer->settings.expect(*dead, 0))
    {
        eachTry += answer->latest - Simulator::Now();
    }
    Prober::Get().Add(this, probe, eachTry * (TRIES_OF_A_PROBE + 1));
}

void
SlotMac::WarnOfSilence(uint32_t neighbour)
{
    if (std::exchange(m_warnedOfDead, true))
    {
        return;
    }
    const std::string device = "the device with the address " + std::to_string(OwnAddress());
    if (m_linkLayer->IsModemOff())
    {
        Warn(device + " has packets to send, but its modem is off. It keeps them, and tries again "
                      "now and then");
        return;
    }
    Warn(device + " gets no acknowledgement from " +
         std::to_string(IndexOf(m_addresses->AddressOf(neighbour))) +
         ". It tries again now and then" +
         (GetRetries() == UINT32_MAX
              ? ", and keeps its packets; a limit on the retries would drop them"
              : ""));
}

void
SlotMac::UseTurn(uint64_t timetable)
{
    if (timetable != m_timetable)
    {
        return;
    }
    NS_ASSERT_MSG(m_awake, "a timetable has one event at a time, and only while the MAC is awake");
    // A fast clock would otherwise overlap the frames of a burst, which no modem can do.
    if (Simulator::Now() < m_clock->Free())
    {
        ScheduleTurn(m_clock->Free());
        return;
    }
    const bool sourceIsOn = m_clock->Planned() < m_sourceUntil;
    m_linkLayer->clockLag = Simulator::Now() - m_clock->Planned();
    FollowPhasesTo(m_clock->Planned());
    const TurnClock::Place place = m_clock->Advance();
    m_turnPhase = place.phase;
    m_turnIndex = place.turn;
    const NodeSchedule::OwnTurn& own = m_follower->Schedule().phases[place.phase].turns[place.turn];
    if (sourceIsOn)
    {
        m_linkLayer->NoteTraffic();
        m_source(Turn(own.first));
    }
    // The callbacks of a trace may replace the timetable.
    if (timetable != m_timetable)
    {
        return;
    }
    const auto& [turn, links] = own;
    std::vector<Outgoing> expired;
    const auto outgoing = m_policy->Take(links, turn.maxPayload, *m_linkLayer, expired);
    ScheduleNext();
    if (outgoing)
    {
        Transmit(*outgoing);
        if (outgoing->IsNew())
        {
            NotifyBacklog(-int64_t{outgoing->packet->GetSize()});
        }
    }
    if (IsReliable() && m_policy->Size() > 0 && !(outgoing && outgoing->IsNew()))
    {
        // Packets may by now count as held up by an outage, and no longer hold up the others.
        NotifyBacklog(0);
    }
    for (const Outgoing& each : expired)
    {
        GiveUp(each, DropReason::RETRY_LIMIT);
    }
}

void
SlotMac::Transmit(const Outgoing& outgoing)
{
    if (m_observer != nullptr && outgoing.number && outgoing.IsNew())
    {
        m_observer->OnNumbered(m_index, outgoing);
    }
    const Ptr<Packet> frame = m_linkLayer->FrameOf(outgoing, OwnAddress());
    m_clock->Occupy(Simulator::Now() - m_linkLayer->clockLag, TimeFor(*frame));
    const bool onAir = !m_transmit.IsNull() && m_transmit(frame);
    m_linkLayer->NoteSent(outgoing, onAir);
    if (!onAir)
    {
        if (outgoing.packet && !outgoing.number)
        {
            Refuse(outgoing, DropReason::PHY_OFF);
        }
        return;
    }
    if (m_observer != nullptr)
    {
        m_observer->OnSent(m_index, outgoing);
    }
    if (!outgoing.packet)
    {
        m_snifferTrace(frame);
        return;
    }
    const Mac8Address addressee = m_addresses->AddressOf(outgoing.receivers);
    NS_LOG_LOGIC("sent packet " << outgoing.packet->GetUid() << " to " << addressee);
    for (const Station receiver : outgoing.receivers)
    {
        m_txToTrace(outgoing.packet, m_addresses->AddressOf(receiver));
    }
    m_snifferTrace(frame);
    m_txTrace(outgoing.packet, addressee);
    if (outgoing.resent)
    {
        m_resendTrace(outgoing.packet, addressee);
    }
}

void
SlotMac::SetFrameTime(std::function<Time(uint32_t)> frameTime)
{
    m_frameTime = std::move(frameTime);
}

/// Without the helper, only a UAN PHY tells how long a frame lasts.
Time
SlotMac::TimeFor(const Packet& frame)
{
    if (m_frameTime)
    {
        return m_frameTime(frame.GetSize());
    }
    if (!m_phy)
    {
        return {};
    }
    const double bitRate = m_phy->GetMode(GetTxModeIndex()).GetDataRateBps();
    return Seconds(8.0 * frame.GetSize() / bitRate) + ToTime(PHY_MARGIN);
}

uint8_t
SlotMac::OwnAddress()
{
    return IndexOf(Mac8Address::ConvertFrom(GetAddress()));
}

void
SlotMac::Receive(Ptr<Packet> frame)
{
    FrameTag tag;
    // A script's own PHY may hand over bare bytes.
    if (!frame->PeekPacketTag(tag) && !m_phy &&
        frame->GetSize() >= SlotHeader().GetSerializedSize())
    {
        tag.AddAddresseesOf(*frame);
    }
    if (tag.network != m_addresses->network || !tag.IsFor(OwnAddress()))
    {
        return;
    }
    if (m_gate)
    {
        m_gate(*frame, [this, frame] { ForwardUp(frame); });
    }
    else
    {
        ForwardUp(frame);
    }
}

void
SlotMac::ForwardUp(const Ptr<Packet>& frame)
{
    FrameTag tag;
    frame->RemovePacketTag(tag);
    m_snifferTrace(frame);
    const Incoming incoming = m_linkLayer->Receive(*frame, OwnAddress());
    const Mac8Address sender = m_addresses->AddressOf(incoming.sender);
    if (IsReliable())
    {
        Wake();
    }
    if (m_observer != nullptr)
    {
        m_observer->OnReceived(m_index, incoming, frame);
    }
    if (incoming.kind == Incoming::Kind::DUPLICATE)
    {
        m_duplicateTrace(frame, sender);
    }
    HandUpAll(m_linkLayer->Deliver(incoming, frame, m_index), incoming.sender);
    if (m_linkLayer->HoldsForLong(incoming.sender))
    {
        // What it holds back no longer holds up the others.
        NotifyBacklog(0);
    }
}

void
SlotMac::HandUpAll(const std::vector<Delivery>& deliveries, uint32_t sender)
{
    for (const Delivery& delivery : deliveries)
    {
        HandUp(delivery, m_addresses->AddressOf(sender));
        if (delivery.onwardTo)
        {
            m_policy->HoldIfCrowded(sender,
                                    *delivery.onwardTo,
                                    {m_queueLimit, m_bufferLimit},
                                    *m_linkLayer);
        }
    }
}

/// Gives a packet to the layers above, or sends it on along its route.
void
SlotMac::HandUp(const Delivery& delivery, Mac8Address sender)
{
    const Ptr<Packet>& packet = delivery.packet;
    NS_LOG_LOGIC("received packet " << packet->GetUid() << " from " << +IndexOf(sender));
    if (m_observer != nullptr)
    {
        m_observer->OnDelivered(m_index, packet);
    }
    m_rxTrace(packet, sender);
    uint16_t protocol = delivery.protocol;
    if (std::optional<RouteHeader> route = RouteHeaderOf(*packet, protocol))
    {
        const Mac8Address destination(route->destination);
        if (route->destination != OwnAddress() && destination != Mac8Address::GetBroadcast())
        {
            EnqueueTowards(m_addresses->StationOf(destination), packet, protocol);
            return;
        }
        packet->RemoveHeader(*route);
        protocol = route->protocol;
        sender = Mac8Address(route->source);
    }
    if (!m_forwardUp.IsNull())
    {
        m_forwardUp(packet, protocol, sender);
    }
}

void
SlotMac::SetTransmitter(Callback<bool, Ptr<Packet>> transmit)
{
    m_transmit = transmit;
}

void
SlotMac::SetForwardUpCb(Callback<void, Ptr<Packet>, uint16_t, const Mac8Address&> callback)
{
    m_forwardUp = callback;
}

void
SlotMac::AttachPhy(Ptr<UanPhy> phy)
{
    m_phy = phy;
    phy->SetReceiveOkCallback(MakeCallback(&SlotMac::ReceiveAcoustic, this));
    SetTransmitter(MakeCallback(&SlotMac::TransmitAcoustic, this));
}

bool
SlotMac::TransmitAcoustic(Ptr<Packet> frame)
{
    // Asked first: a battery that dies with this packet still leaves it on the air.
    if (IsSwitchedOff(*m_phy))
    {
        return false;
    }
    // The PHY would silently discard a second packet and spare the first. Both signals go on the
    // air instead, so that a schedule which overlaps them suffers the collision.
    if (m_phy->IsStateTx())
    {
        m_phy->GetTransducer()->Transmit(m_phy,
                                         frame->Copy(),
                                         m_phy->GetTxPowerDb(),
                                         m_phy->GetMode(GetTxModeIndex()));
    }
    else
    {
        m_phy->SendPacket(frame->Copy(), GetTxModeIndex());
    }
    return true;
}

void
SlotMac::ReceiveAcoustic(Ptr<Packet> frame, double /*sinr*/, UanTxMode /*mode*/)
{
    Receive(frame);
}

void
SlotMac::Clear()
{
    ++m_timetable;
    m_hasTurns = false;
    m_follower->endsOf = nullptr;
    m_source = nullptr;
    m_backlogChanged = nullptr;
    m_gate = nullptr;
    m_frameTime = nullptr;
    m_transmit.Nullify();
    m_forwardUp.Nullify();
    // The PHY's Clear comes back here.
    if (const Ptr<UanPhy> phy = std::exchange(m_phy, nullptr))
    {
        phy->Clear();
    }
}

void
SlotMac::DoDispose()
{
    Clear();
    UanMac::DoDispose();
}

int64_t
SlotMac::AssignStreams(int64_t stream)
{
    m_clock->random->SetStream(stream);
    return 1;
}

} // namespace ns3::delaysched
