// SPDX-License-Identifier: GPL-2.0-only
//
// LinkLayer's calls about neighbours that take no packets: silent ones, and relays that hold it
// back.

#include "mac/link-layer.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// After so many timeouts in a row, or answers that settle nothing, a neighbour alone keeps no
/// simulation going. A link on which one exchange in a hundred succeeds gets that far once in 500
/// million times.
constexpr uint32_t TIMEOUTS_UNTIL_DEAD = 2000;
/// Up to this limit on the retries, even a full window for a dead neighbour is soon used up.
constexpr uint32_t FEW_RETRIES = 100;
/// A relay that holds this node is asked whether it is still there, after this part of the patience
/// in silence. Sooner costs energy in every hold.
constexpr int64_t PATIENCE_PER_QUESTION = 16;
/// A silence of this part of the patience is an outage. Until then it may hold up a queue disc.
constexpr int64_t PATIENCE_PER_OUTAGE = 4;
/// A hold that has outlasted the patience so many times is lasting, whatever the relay says.
constexpr int64_t PATIENCES_OF_A_HOLD = 10;

} // namespace

void
LinkLayer::CountTimeout(Peer& peer)
{
    ++peer.timeouts;
    if (peer.unanswered++ == 0)
    {
        peer.silentSince = Simulator::Now();
    }
}

/// A skip brings an answer. A window that is full of packets that were given up opens in no other
/// way, and a relay that holds this node may have fallen silent.
bool
LinkLayer::MustAsk(const Peer& peer) const
{
    const bool doubtsHold = AwaitsRelease(peer) && Simulator::Now() - peer.lastHeard >=
                                                       settings.patience / PATIENCE_PER_QUESTION;
    return (peer.out.IsFull() || doubtsHold) && peer.out.Packets().empty() &&
           Simulator::Now() >= peer.probeUntil;
}

bool
LinkLayer::TakesForDead(const Peer& peer) const
{
    const bool endsByItself =
        settings.retries <= FEW_RETRIES && !m_modemIsOff && !peer.out.Packets().empty();
    const auto isHopeless = [&](uint32_t failures, const Time& since) {
        return failures >= TIMEOUTS_UNTIL_DEAD && Simulator::Now() - since >= settings.patience;
    };
    return !endsByItself && (isHopeless(peer.unanswered, peer.silentSince) ||
                             isHopeless(peer.vainAnswers, peer.vainSince));
}

std::optional<Station>
LinkLayer::AnyTakenForDead() const
{
    const auto found = std::find_if(m_peers.begin(), m_peers.end(), [&](const auto& each) {
        return TakesForDead(each.second);
    });
    return found == m_peers.end() ? std::nullopt : std::optional(found->first);
}

bool
LinkLayer::IsStalled(Station neighbour) const
{
    const Peer* peer = Find(neighbour);
    return peer != nullptr && ((IsBlocked(*peer) && HasBeenSilentForLong(*peer)) ||
                               peer->out.Oldest() < peer->recoveryPoint);
}

bool
LinkLayer::IsBlocked(const Peer& peer) const
{
    return peer.out.IsFull() && peer.timeouts > 0 && !m_modemIsOff;
}

bool
LinkLayer::IsChoked(Station neighbour) const
{
    const Peer* peer = Find(neighbour);
    return !settings.contends && peer != nullptr && IsBlocked(*peer) &&
           peer->out.Packets().empty() && peer->timeouts > settings.retries;
}

/// Two relays that hold each other for one destination have routes that form a loop, as an old and
/// a new one may. They would wait for ever.
bool
LinkLayer::IsHeld(const Outgoing& outgoing) const
{
    const Peer* peer = outgoing.destination ? Find(outgoing.receivers[0]) : nullptr;
    return peer != nullptr && peer->holds.InForce().destinations[*outgoing.destination] &&
           !peer->notices.IsHolding(*outgoing.destination);
}

bool
LinkLayer::HoldsForLong(Station neighbour) const
{
    const Peer* peer = Find(neighbour);
    return peer != nullptr && HoldsForLong(*peer);
}

bool
LinkLayer::HoldsForLong(const Peer& peer) const
{
    const Holds& holds = peer.holds.InForce();
    if (holds.destinations.none() || holds.lasting)
    {
        return holds.destinations.any();
    }
    return !m_modemIsOff &&
           (HasBeenSilentForLong(peer) ||
            Simulator::Now() - peer.heldSince >= settings.patience * PATIENCES_OF_A_HOLD);
}

/// Under contention there is no queue disc, and so no need to know why a hold lasts.
bool
LinkLayer::AwaitsRelease(const Peer& peer) const
{
    return !settings.contends && peer.holds.InForce().destinations.any() && !HoldsForLong(peer);
}

bool
LinkLayer::HasBeenSilentForLong(const Peer& peer) const
{
    return Simulator::Now() - peer.lastHeard >= settings.patience / PATIENCE_PER_OUTAGE;
}

void
LinkLayer::Hold(Station neighbour, Station destination)
{
    m_peers[neighbour].notices.Hold(destination);
}

void
LinkLayer::Release(Station destination)
{
    for (auto& [neighbour, peer] : m_peers)
    {
        peer.notices.Release(destination);
    }
}

void
LinkLayer::SetHoldsLasting(bool lasting)
{
    for (auto& [neighbour, peer] : m_peers)
    {
        peer.notices.SetLasting(lasting);
    }
}

void
LinkLayer::Probe(uint32_t tries)
{
    const uint32_t most = TIMEOUTS_UNTIL_DEAD - std::min(tries, TIMEOUTS_UNTIL_DEAD);
    for (auto& [neighbour, peer] : m_peers)
    {
        peer.unanswered = std::min(peer.unanswered, most);
        peer.vainAnswers = std::min(peer.vainAnswers, most);
    }
}

void
LinkLayer::Revive(Station neighbour)
{
    if (const auto found = m_peers.find(neighbour); found != m_peers.end())
    {
        found->second.unanswered = found->second.vainAnswers = 0;
    }
}

} // namespace ns3::delaysched
