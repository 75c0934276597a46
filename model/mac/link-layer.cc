// SPDX-License-Identifier: GPL-2.0-only

#include "mac/link-layer.h"

#include "deployment/modem.h"
#include "mac/relay-tag.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// A bare acknowledgement takes a turn from the data once those on data have not kept up with so
/// many frames from a neighbour. Fewer cost more turns, and more delay the resends.
constexpr size_t FRAMES_UNTIL_URGENT = 128;
/// Past this span of numbers with holes, the frames are fewer in proportion. That keeps the window
/// from filling where most acknowledgements are lost.
constexpr size_t USUAL_SPAN = 64;
/// It also takes one after so many shared turns have gone to others, or a neighbour that sends
/// little would never learn of its losses.
constexpr uint32_t TURNS_UNTIL_URGENT = 64;
/// After so many it goes before blind resends. The neighbour takes it for lost one turn later.
constexpr uint32_t TURNS_UNTIL_BEFORE_RESENDS = 2;
/// A bare acknowledgement's bitmap reaches this far past the last arrival, to show a lost tail.
constexpr size_t BITS_PAST_THE_SPAN = 8;
/// Where a turn cannot give each neighbour this much of a bitmap, some wait for the next.
constexpr uint32_t FAIR_BITMAP_BYTES = 2;

bool
IsUnicast(const Outgoing& outgoing)
{
    return !outgoing.multicast && outgoing.receivers.size() == 1;
}

} // namespace

const LinkLayer::Peer*
LinkLayer::Find(Station neighbour) const
{
    const auto found = m_peers.find(neighbour);
    return found == m_peers.end() ? nullptr : &found->second;
}

void
LinkLayer::Classify(Outgoing& outgoing) const
{
    if (settings.reliable && settings.destinationOf && IsUnicast(outgoing))
    {
        outgoing.destination = settings.destinationOf(*outgoing.packet, outgoing.protocol);
        outgoing.relayed =
            RemoveRelayTag(*outgoing.packet, settings.addresses->network) && outgoing.destination;
    }
}

bool
LinkLayer::Admits(const Outgoing& outgoing) const
{
    const Peer* peer = IsUnicast(outgoing) ? Find(outgoing.receivers[0]) : nullptr;
    if (peer == nullptr)
    {
        return true;
    }
    const bool backsOff = settings.contends && !peer->out.Packets().empty() &&
                          (peer->timeouts > 0 || peer->out.FirstOverdue(UINT32_MAX));
    return !peer->out.IsFull() && !backsOff && !IsHeld(outgoing);
}

void
LinkLayer::Adopt(Outgoing& outgoing)
{
    ++m_news;
    if (!settings.reliable || !IsUnicast(outgoing))
    {
        return;
    }
    if (const Station neighbour = outgoing.receivers[0]; settings.expect(neighbour, 0))
    {
        SendWindow& window = m_peers[neighbour].out;
        outgoing.number = window.Add(outgoing.packet, outgoing.protocol);
        window.CountSend(*outgoing.number);
    }
    AddAck(outgoing);
}

void
LinkLayer::AddAck(Outgoing& outgoing)
{
    ReliableHeader whole;
    InnerReliableHeader inner;
    ReliableHeader& header = settings.contends ? inner : whole;
    header.protocol = outgoing.protocol;
    if (!HasCode(outgoing.protocol))
    {
        Peer& peer = m_peers[outgoing.receivers[0]];
        peer.usualOut = peer.usualOut.value_or(outgoing.protocol);
        if (peer.usualOut == outgoing.protocol)
        {
            outgoing.naming =
                peer.out.HasDelivered(outgoing.protocol) ? Naming::OMITTED : Naming::AS_THE_USUAL;
        }
    }
    header.naming = outgoing.naming;
    outgoing.acks = {AckFor(outgoing.receivers[0], header.BitmapBits())};
}

Ack
LinkLayer::AckFor(Station neighbour, size_t bits)
{
    Peer& peer = m_peers[neighbour];
    Ack ack = ChooseAck(peer, bits);
    ack.neighbour = IndexOf(settings.addresses->AddressOf(neighbour));
    peer.urgent = false;
    peer.turnsPassed = 0;
    return ack;
}

/// Word of holds takes at most every other place from the acknowledgements that are owed.
Ack
LinkLayer::ChooseAck(Peer& peer, size_t bits)
{
    if (peer.out.skipIsDue)
    {
        return peer.out.Skip();
    }
    const bool ackComesFirst = peer.ackDisplaced && peer.in.Unacknowledged() > 0;
    const bool tellsOfHolds =
        !ackComesFirst && HasWordOfHolds(peer) && bits >= DESTINATIONS_PER_NOTICE;
    peer.ackDisplaced = tellsOfHolds;
    if (!tellsOfHolds)
    {
        // Where no packets come back, the place is free to rid the receiver's bitmap of old holes.
        return peer.in.HasHeardNothing() && peer.out.MaySkip() ? peer.out.Skip()
                                                               : peer.in.Acknowledge(bits);
    }
    if (peer.holds.OwesConfirmation())
    {
        return peer.holds.Confirm();
    }
    if (peer.notices.Repeats())
    {
        CountTimeout(peer);
        peer.resent = true;
    }
    return peer.notices.Next();
}

std::optional<Outgoing>
LinkLayer::Resend(const Neighbours& neighbours, const Finder& find)
{
    std::optional<Outgoing> oldest;
    Time due = Time::Max();
    for (const Station neighbour : neighbours)
    {
        const Peer* peer = Find(neighbour);
        // Resends to the dead need news, or nodes could keep each other awake with them for ever.
        if (peer == nullptr || (TakesForDead(*peer) && peer->newsAtResend == m_news))
        {
            continue;
        }
        if (const auto number = find(*peer))
        {
            if (const auto& each = peer->out.Packets().at(*number);
                !oldest || each.answer.earliest < due)
            {
                oldest = {each.packet, each.protocol, {neighbour}, false, number, true};
                due = each.answer.earliest;
            }
        }
    }
    if (oldest)
    {
        Peer& peer = m_peers[oldest->receivers[0]];
        peer.out.CountSend(oldest->number.value_or(0));
        peer.resent = true;
        peer.newsAtResend = m_news;
        AddAck(*oldest);
    }
    return oldest;
}

std::optional<Outgoing>
LinkLayer::ResendLost(const Neighbours& neighbours, uint32_t maxPayload)
{
    return Resend(neighbours, [&](const Peer& peer) { return peer.out.FirstLost(maxPayload); });
}

std::optional<Outgoing>
LinkLayer::ResendOverdue(const Neighbours& neighbours, uint32_t maxPayload)
{
    std::optional<Outgoing> outgoing = Resend(neighbours, [&](const Peer& peer) {
        return settings.contends && Simulator::Now() < peer.probeUntil
                   ? std::nullopt
                   : peer.out.FirstOverdue(maxPayload);
    });
    if (outgoing)
    {
        CountTimeout(m_peers[outgoing->receivers[0]]);
    }
    return outgoing;
}

std::optional<Outgoing>
LinkLayer::ResendAhead(const Neighbours& neighbours, uint32_t maxPayload)
{
    // It would use up retries, and under contention no moment is idle.
    if (settings.retries != UINT32_MAX || settings.contends)
    {
        return std::nullopt;
    }
    return Resend(neighbours, [&](const Peer& peer) { return peer.out.FirstToDouble(maxPayload); });
}

/// Only a sender that hears of a hole says whether it has given that packet up.
bool
LinkLayer::MustPrompt(const Peer& peer)
{
    return !peer.early.empty() && Simulator::Now() >= peer.promptAt;
}

bool
LinkLayer::HasWordOfHolds(const Peer& peer)
{
    return peer.holds.OwesConfirmation() || peer.notices.IsDue();
}

/// Under contention no moment is idle.
bool
LinkLayer::RepeatsAck(const Peer& peer) const
{
    return !settings.contends && peer.in.WantsRepeat();
}

bool
LinkLayer::OwesAck(const Peer& peer) const
{
    return peer.in.Unacknowledged() > 0 || peer.out.skipIsDue || MustAsk(peer) ||
           MustPrompt(peer) || HasWordOfHolds(peer);
}

std::optional<Outgoing>
LinkLayer::BareAck(const Neighbours& neighbours, uint32_t maxPayload)
{
    Neighbours owed;
    std::copy_if(neighbours.begin(), neighbours.end(), std::back_inserter(owed), [&](Station each) {
        const Peer* peer = Find(each);
        return peer != nullptr && (OwesAck(*peer) || RepeatsAck(*peer));
    });
    // A turn without room for any payload may be too short even for a header.
    if (owed.empty() || maxPayload == 0)
    {
        return std::nullopt;
    }
    std::stable_sort(owed.begin(), owed.end(), [&](Station a, Station b) {
        return Find(a)->in.Unacknowledged() > Find(b)->in.Unacknowledged();
    });
    size_t room = size_t{maxPayload} + RELIABLE_HEADER_BYTES - BARE_FRAME_BYTES;
    owed.resize(std::min(
        {owed.size(), room / (BARE_ENTRY_BYTES + FAIR_BITMAP_BYTES), ReliableHeader::MOST_ACKS}));
    Outgoing outgoing{nullptr, 0, owed};
    std::sort(outgoing.receivers.begin(), outgoing.receivers.end());
    // The least in need comes first, and leaves to the others what it does not use.
    for (; !owed.empty(); owed.pop_back())
    {
        Peer& peer = m_peers[owed.back()];
        if (peer.in.Unacknowledged() == 0 && !peer.out.skipIsDue &&
            (MustAsk(peer) || MustPrompt(peer)))
        {
            peer.out.skipIsDue = MustAsk(peer);
            CountTimeout(peer);
        }
        room -= AddEntry(outgoing, owed.back(), room / owed.size());
    }
    // Where there is room, word of holds displaces no acknowledgement.
    for (const Station neighbour : outgoing.receivers)
    {
        const Peer& peer = m_peers[neighbour];
        if ((HasWordOfHolds(peer) || (peer.ackDisplaced && peer.in.Unacknowledged() > 0)) &&
            room > BARE_ENTRY_BYTES && outgoing.acks.size() < ReliableHeader::MOST_ACKS)
        {
            room -= AddEntry(outgoing, neighbour, room);
        }
    }
    return outgoing;
}

/// \return the bytes that it takes of the room
size_t
LinkLayer::AddEntry(Outgoing& bare, Station neighbour, size_t room)
{
    const size_t bytes = std::min({room - BARE_ENTRY_BYTES,
                                   (m_peers[neighbour].in.Span() + BITS_PAST_THE_SPAN + 7) / 8,
                                   size_t{UINT8_MAX}});
    bare.acks.push_back(AckFor(neighbour, 8 * bytes));
    return BARE_ENTRY_BYTES + bare.acks.back().bitmap.size() / 8;
}

bool
LinkLayer::IsAckUrgent(const Neighbours& neighbours) const
{
    return std::any_of(neighbours.begin(), neighbours.end(), [&](Station each) {
        const Peer* peer = Find(each);
        return peer != nullptr && (settings.contends ? OwesAck(*peer) : peer->urgent);
    });
}

bool
LinkLayer::OwesAckWithoutResend(const Neighbours& neighbours, uint32_t maxPayload) const
{
    return std::any_of(neighbours.begin(), neighbours.end(), [&](Station each) {
        const Peer* peer = Find(each);
        return peer != nullptr && peer->turnsPassed >= TURNS_UNTIL_BEFORE_RESENDS &&
               !peer->out.FirstOverdue(maxPayload);
    });
}

void
LinkLayer::EndTurn(const Neighbours& neighbours)
{
    for (const Station neighbour : neighbours)
    {
        if (const auto found = m_peers.find(neighbour); found != m_peers.end())
        {
            Peer& peer = found->second;
            const size_t frames = peer.in.Unacknowledged();
            peer.turnsPassed += frames > 0 ? 1 : 0;
            peer.urgent =
                frames * std::max(peer.in.Span(), USUAL_SPAN) >= FRAMES_UNTIL_URGENT * USUAL_SPAN ||
                peer.turnsPassed >= TURNS_UNTIL_URGENT || HasWordOfHolds(peer);
        }
    }
}

void
LinkLayer::Await(const Outgoing& outgoing)
{
    if (outgoing.acks.empty())
    {
        return;
    }
    for (const Station neighbour : outgoing.receivers)
    {
        Peer& peer = m_peers[neighbour];
        // A change of timetable may have taken the way back.
        const AnswerTimes answer = settings.expect(neighbour, peer.timeouts)
                                       .value_or(AnswerTimes{Simulator::Now(), Simulator::Now()});
        if (outgoing.number)
        {
            peer.out.Await(*outgoing.number, answer);
        }
        if (peer.timeouts > 0 && (outgoing.number || peer.out.Packets().empty()))
        {
            peer.probeUntil = answer.latest;
        }
        peer.promptAt = answer.latest;
        const uint8_t address = IndexOf(settings.addresses->AddressOf(neighbour));
        if (std::any_of(outgoing.acks.begin(), outgoing.acks.end(), [&](const Ack& ack) {
                return ack.neighbour == address && ack.kind == Ack::Kind::NOTICE;
            }))
        {
            peer.notices.Await(answer.latest);
        }
    }
}

void
LinkLayer::NoteSent(const Outgoing& outgoing, bool onAir)
{
    m_modemIsOff = !onAir;
    if (onAir || !settings.reliable)
    {
        return;
    }
    for (const Station neighbour : outgoing.receivers)
    {
        // The silence is not the neighbour's.
        Peer& peer = m_peers[neighbour];
        peer.lastHeard = peer.heldSince = Simulator::Now();
    }
    if (outgoing.number)
    {
        Peer& peer = m_peers[outgoing.receivers[0]];
        peer.out.TakeBack(*outgoing.number);
        CountTimeout(peer);
    }
}

std::vector<Outgoing>
LinkLayer::Expire(const Neighbours& neighbours)
{
    std::vector<Outgoing> expired;
    for (size_t index = 0; settings.retries != UINT32_MAX && index < neighbours.size(); ++index)
    {
        Peer& peer = m_peers[neighbours[index]];
        for (auto next = peer.out.Packets().begin(); next != peer.out.Packets().end();)
        {
            const auto& [number, each] = *next++;
            if (each.sends > settings.retries && peer.out.IsLostOrOverdue(number))
            {
                expired.push_back({each.packet, each.protocol, {neighbours[index]}, false, number});
                peer.out.Settle(uint64_t{number});
                peer.unanswered = peer.vainAnswers = 0;
            }
        }
    }
    return expired;
}

std::vector<Outgoing>
LinkLayer::GiveUp(const std::function<bool(Station, uint32_t)>& test)
{
    std::vector<Outgoing> given;
    for (auto& [neighbour, peer] : m_peers)
    {
        for (auto next = peer.out.Packets().begin(); next != peer.out.Packets().end();)
        {
            if (const auto& [number, each] = *next++; test(neighbour, each.packet->GetSize()))
            {
                given.push_back({each.packet, each.protocol, {neighbour}, false, number});
                peer.out.Settle(uint64_t{number});
            }
        }
    }
    return given;
}

bool
LinkLayer::IsBusyWith(Station neighbour, uint32_t maxPayload) const
{
    const Peer* peer = Find(neighbour);
    if (peer == nullptr)
    {
        return false;
    }
    if (peer->in.Unacknowledged() > 0 || RepeatsAck(*peer) || peer->holds.OwesConfirmation())
    {
        return true;
    }
    const auto& unsettled = peer->out.Packets();
    const bool mayResend = std::any_of(unsettled.begin(), unsettled.end(), [&](const auto& each) {
        return each.second.packet->GetSize() <= maxPayload;
    });
    const bool mustReopen = peer->out.IsFull() && unsettled.empty();
    return !TakesForDead(*peer) &&
           (peer->out.skipIsDue || mustReopen || mayResend || !peer->early.empty() ||
            peer->notices.NextDue() || AwaitsRelease(*peer));
}

void
LinkLayer::NoteTraffic()
{
    ++m_news;
}

size_t
LinkLayer::CountLost(Station neighbour, uint32_t maxPayload) const
{
    const Peer* peer = Find(neighbour);
    if (peer == nullptr)
    {
        return 0;
    }
    return std::count_if(peer->out.Lost().begin(), peer->out.Lost().end(), [&](uint64_t number) {
        const SendWindow::Unsettled& lost = peer->out.Packets().at(number);
        return lost.sends <= settings.retries && lost.packet->GetSize() <= maxPayload;
    });
}

std::optional<Time>
LinkLayer::NextTimeout(const std::function<bool(Station)>& isInReach) const
{
    Time next = Time::Max();
    for (const auto& [neighbour, peer] : m_peers)
    {
        if (!IsBusyWith(neighbour) || !isInReach(neighbour))
        {
            continue;
        }
        next = Min(next, peer.notices.NextDue().value_or(Time::Max()));
        if (OwesAck(peer) || peer.out.IsFull() || !peer.out.Packets().empty())
        {
            next = Min(next, Max(peer.out.FirstTimeout().value_or(Time()), peer.probeUntil));
        }
    }
    return next == Time::Max() ? std::nullopt : std::optional(next);
}

} // namespace ns3::delaysched
