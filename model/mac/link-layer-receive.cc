// SPDX-License-Identifier: GPL-2.0-only
//
// LinkLayer's calls that act on what a frame brings, and hand its packet up.

#include "mac/link-layer.h"
#include "mac/relay-tag.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::delaysched
{

/// A neighbour may answer and yet never get a packet, if that is always resent in a turn that
/// collides.
void
LinkLayer::Hear(Peer& peer, const Ack& ack)
{
    bool settles = false;
    switch (ack.kind)
    {
    case Ack::Kind::SKIP:
        peer.in.SkipTo(ack.number);
        return;
    case Ack::Kind::NOTICE:
        peer.holds.Hear(ack);
        peer.heldSince = Simulator::Now();
        break;
    case Ack::Kind::CONFIRMATION:
        settles = peer.notices.Hear(ack);
        break;
    default:
        settles = peer.out.Hear(ack);
    }
    const bool followsResend = std::exchange(peer.resent, false);
    if (settles)
    {
        ++m_news;
        peer.vainAnswers = 0;
    }
    else if (followsResend && peer.vainAnswers++ == 0)
    {
        peer.vainSince = Simulator::Now();
    }
}

Incoming
LinkLayer::Act(const ReliableHeader& header, uint8_t ownAddress)
{
    Incoming incoming{header.bare ? Incoming::Kind::BARE_ACK : Incoming::Kind::PACKET,
                      settings.addresses->StationOf(Mac8Address(header.sender)),
                      header.protocol};
    Peer& peer = m_peers[incoming.sender];
    if (header.naming == Naming::AS_THE_USUAL)
    {
        peer.usualIn = header.protocol;
    }
    else if (header.naming == Naming::OMITTED)
    {
        incoming.protocol = peer.usualIn;
    }
    for (const Ack& ack : header.acks)
    {
        if (ack.neighbour != ownAddress || ack.kind == Ack::Kind::NONE)
        {
            continue;
        }
        if (IsBlocked(peer) && HasBeenSilentForLong(peer))
        {
            peer.recoveryPoint = peer.out.Next();
        }
        peer.lastHeard = Simulator::Now();
        peer.timeouts = peer.unanswered = 0;
        peer.probeUntil = Time();
        Hear(peer, ack);
    }
    if (header.number)
    {
        incoming.number = peer.in.Accept(*header.number);
        incoming.kind = incoming.number ? Incoming::Kind::PACKET : Incoming::Kind::DUPLICATE;
    }
    m_news += incoming.kind == Incoming::Kind::PACKET ? 1 : 0;
    return incoming;
}

std::vector<Delivery>
LinkLayer::Deliver(const Incoming& incoming, const Ptr<Packet>& packet, Station own)
{
    if (!settings.reliable)
    {
        return {{packet, incoming.protocol}};
    }
    std::vector<Delivery> deliveries;
    Peer& peer = m_peers[incoming.sender];
    if (incoming.number)
    {
        Delivery& delivery = peer.early[*incoming.number] = {packet, incoming.protocol};
        const std::optional<Station> destination =
            settings.destinationOf ? settings.destinationOf(*packet, incoming.protocol)
                                   : std::nullopt;
        if (destination && *destination != own)
        {
            delivery.onwardTo = destination;
            AddRelayTag(*packet, settings.addresses->network);
        }
    }
    else if (incoming.kind == Incoming::Kind::PACKET)
    {
        deliveries.push_back({packet, incoming.protocol});
    }
    TakeDue(peer, deliveries);
    return deliveries;
}

void
LinkLayer::TakeDue(Peer& peer, std::vector<Delivery>& deliveries) const
{
    const bool keepsOrder = settings.inOrder && !peer.cutOff;
    while (!peer.early.empty() &&
           (!keepsOrder || peer.early.begin()->first < peer.in.FirstMissing()))
    {
        deliveries.push_back(peer.early.extract(peer.early.begin()).mapped());
    }
}

std::map<Station, std::vector<Delivery>>
LinkLayer::CutOff(const std::function<bool(Station)>& hasTurnTo)
{
    std::map<Station, std::vector<Delivery>> deliveries;
    for (auto& [neighbour, peer] : m_peers)
    {
        peer.cutOff = !hasTurnTo(neighbour) || !settings.expect(neighbour, 0);
        if (peer.cutOff && !peer.early.empty())
        {
            TakeDue(peer, deliveries[neighbour]);
        }
    }
    return deliveries;
}

} // namespace ns3::delaysched
