// SPDX-License-Identifier: GPL-2.0-only
//
// TurnPolicy's calls that share out the room in a node's queues.

#include "mac/turn-policy.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// A relay releases a destination once its packets have fallen to this part of what they were. At
/// less, it may run dry before new ones come; at more, it gives notice ever more often.
constexpr double RELEASE_FRACTION = 0.75;

/// Whether it has no turns for now, or its neighbour takes nothing.
bool
StandsStill(const TurnPolicy::Queue& queue, const LinkLayer& layer)
{
    return queue.IsPaused() || (queue.receivers.size() == 1 && layer.IsStalled(queue.receivers[0]));
}

/// Whether the packet cannot go in the turns of this phase, however many those are.
bool
IsStuck(const Outgoing& outgoing, const TurnPolicy::Queue& queue, const LinkLayer& layer)
{
    return StandsStill(queue, layer) || layer.IsHeld(outgoing);
}

size_t
CountStuck(const TurnPolicy::Queue& queue, const LinkLayer& layer)
{
    if (StandsStill(queue, layer))
    {
        return queue.packets.size();
    }
    return std::count_if(queue.packets.begin(), queue.packets.end(), [&](const Outgoing& each) {
        return layer.IsHeld(each);
    });
}

/// Whether those of its packets that are stuck are so for an outage, here or further on.
bool
SuffersAnOutage(const TurnPolicy::Queue& queue, const LinkLayer& layer)
{
    return StandsStill(queue, layer) ||
           (queue.receivers.size() == 1 && layer.HoldsForLong(queue.receivers[0]));
}

} // namespace

TurnPolicy::Admission
TurnPolicy::MakeRoom(uint32_t link,
                     const Outgoing& outgoing,
                     const Room& room,
                     const LinkLayer& layer)
{
    const Queue& queue = Of(link);
    const bool queueIsFull = queue.packets.size() >= room.perLink;
    if (!queueIsFull && m_size < room.perNode)
    {
        return {true};
    }
    if (outgoing.relayed)
    {
        // No more can be under way before the senders hear of a hold, unless routes form a loop.
        const size_t underWay = WINDOW * layer.settings.addresses->addresses.size();
        return {queue.packets.size() < std::min(room.perLink, room.perNode) + underWay};
    }
    const bool anyMayBeStuck = layer.settings.reliable || CountPaused() > 0;
    if (!anyMayBeStuck || IsStuck(outgoing, queue, layer))
    {
        return {false};
    }
    // Packets that cannot go must not take all room from those that can.
    size_t stuck = 0;
    for (const auto& [other, otherQueue] : m_queues)
    {
        if (other == link || !queueIsFull)
        {
            if (std::optional<Waiting> pushedOut = PushOutFrom(other, layer))
            {
                return {true, std::move(pushedOut)};
            }
        }
        stuck += CountStuck(otherQueue, layer);
    }
    return {queue.packets.size() - CountStuck(queue, layer) < room.perLink &&
            m_size - stuck < room.perNode};
}

/// Takes out the newest of the node's own packets that is stuck.
std::optional<TurnPolicy::Waiting>
TurnPolicy::PushOutFrom(uint32_t link, const LinkLayer& layer)
{
    Queue& queue = m_queues.at(link);
    const auto newest =
        std::find_if(queue.packets.rbegin(), queue.packets.rend(), [&](const Waiting& each) {
            return !each.relayed && IsStuck(each, queue, layer);
        });
    if (newest == queue.packets.rend())
    {
        return std::nullopt;
    }
    return Remove(link, std::prev(newest.base()));
}

bool
TurnPolicy::IsFull(const Room& room, const LinkLayer& layer) const
{
    if (m_size < std::min(room.perLink, room.perNode))
    {
        return false;
    }
    size_t total = 0;
    for (const auto& [link, queue] : m_queues)
    {
        const size_t size =
            queue.packets.size() - (SuffersAnOutage(queue, layer) ? CountStuck(queue, layer) : 0);
        if (size >= room.perLink)
        {
            return true;
        }
        total += size;
    }
    return total >= room.perNode;
}

/// Whether room has run out, and the destination's packets have had their share of it. Each
/// destination has a share, and so have the node's own packets together.
bool
TurnPolicy::IsCrowdedBy(Station destination, const Room& room) const
{
    const auto count = m_relayed.find(destination);
    const size_t limit = std::min(room.perLink, room.perNode);
    if (count == m_relayed.end() || m_size < limit)
    {
        return false;
    }
    size_t relayed = 0;
    for (const auto& [each, packets] : m_relayed)
    {
        relayed += packets;
    }
    const size_t shares = m_relayed.size() + (relayed < m_size ? 1 : 0);
    if (count->second * shares < limit)
    {
        return false;
    }
    return m_size >= room.perNode ||
           std::any_of(m_queues.begin(), m_queues.end(), [&](const auto& entry) {
               const std::deque<Waiting>& packets = entry.second.packets;
               return packets.size() >= room.perLink &&
                      std::any_of(packets.begin(), packets.end(), [&](const Waiting& each) {
                          return each.destination == destination;
                      });
           });
}

void
TurnPolicy::HoldIfCrowded(Station neighbour,
                          Station destination,
                          const Room& room,
                          LinkLayer& layer)
{
    if (m_releaseLevels.count(destination) == 0 && IsCrowdedBy(destination, room))
    {
        m_releaseLevels[destination] =
            static_cast<size_t>(RELEASE_FRACTION * static_cast<double>(m_relayed[destination]));
    }
    if (m_releaseLevels.count(destination) > 0)
    {
        layer.Hold(neighbour, destination);
        ReviewHolds(layer);
    }
}

void
TurnPolicy::ReviewHolds(LinkLayer& layer)
{
    for (auto next = m_releaseLevels.begin(); next != m_releaseLevels.end();)
    {
        const auto [destination, level] = *next++;
        if (const auto count = m_relayed.find(destination);
            count == m_relayed.end() || count->second <= level)
        {
            m_releaseLevels.erase(destination);
            layer.Release(destination);
        }
    }
    if (!m_releaseLevels.empty())
    {
        layer.SetHoldsLasting(std::any_of(m_queues.begin(), m_queues.end(), [&](const auto& entry) {
            return SuffersAnOutage(entry.second, layer) && CountStuck(entry.second, layer) > 0;
        }));
    }
}

} // namespace ns3::delaysched
