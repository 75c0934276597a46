// SPDX-License-Identifier: GPL-2.0-only

#include "mac/turn-policy.h"

#include <iterator>
#include <set>
#include <tuple>
#include <utility>

namespace ns3::delaysched
{

namespace
{

bool
OwesAFrame(const TurnPolicy::Queue& queue, std::optional<uint32_t> payload, const LinkLayer& layer)
{
    return payload > 0U &&
           std::any_of(queue.receivers.begin(), queue.receivers.end(), [&](Station each) {
               return layer.IsBusyWith(each, *payload);
           });
}

} // namespace

void
TurnPolicy::AddUnrouted(std::map<uint32_t, Queue>& queues)
{
    std::optional<uint32_t> longest;
    for (const auto& [link, queue] : queues)
    {
        longest = std::max(longest, queue.maxPayload);
    }
    queues[UNROUTED].maxPayload = longest.value_or(UINT32_MAX);
}

std::vector<TurnPolicy::Waiting>
TurnPolicy::Replace(std::map<uint32_t, Queue> queues, LinkLayer& layer)
{
    std::vector<Waiting> waiting;
    for (auto& [link, queue] : m_queues)
    {
        std::move(queue.packets.begin(), queue.packets.end(), std::back_inserter(waiting));
    }
    m_queues = std::move(queues);
    m_size = 0;
    m_relayed.clear();
    ReviewHolds(layer);
    return waiting;
}

bool
TurnPolicy::SetPayloadsNow(const std::map<uint32_t, uint32_t>& payloads)
{
    bool changed = false;
    for (auto& [link, queue] : m_queues)
    {
        const auto found = payloads.find(link);
        const auto payload = found == payloads.end() ? std::nullopt : std::optional(found->second);
        changed = changed || payload.has_value() != queue.payloadNow.has_value();
        queue.payloadNow = payload;
    }
    return changed;
}

void
TurnPolicy::Requeue(const std::function<uint32_t(Waiting&)>& place)
{
    std::vector<Waiting> all;
    for (auto& [link, queue] : m_queues)
    {
        std::move(queue.packets.begin(), queue.packets.end(), std::back_inserter(all));
        queue.packets.clear();
    }
    std::sort(all.begin(), all.end(), [](const Waiting& a, const Waiting& b) {
        return a.order < b.order;
    });
    for (Waiting& waiting : all)
    {
        waiting.link = place(waiting);
        m_queues.at(waiting.link).packets.push_back(std::move(waiting));
    }
}

std::optional<uint32_t>
TurnPolicy::Reaching(const std::vector<Station>& receivers, uint32_t bytes) const
{
    const auto rank = [&](const Queue& queue) {
        return std::tuple(!queue.Fits(bytes), !queue.FitsNow(bytes), queue.receivers.size());
    };
    std::optional<uint32_t> best;
    for (const auto& [link, queue] : m_queues)
    {
        if (queue.maxPayload &&
            std::includes(queue.receivers.begin(),
                          queue.receivers.end(),
                          receivers.begin(),
                          receivers.end()) &&
            (!best || rank(queue) < rank(Of(*best))))
        {
            best = link;
        }
    }
    return best;
}

bool
TurnPolicy::Carries(Station neighbour, uint32_t bytes) const
{
    const std::optional<uint32_t> link = Reaching({neighbour}, bytes);
    return link && Of(*link).Fits(bytes);
}

bool
TurnPolicy::CarriesNow(Station neighbour, uint32_t bytes) const
{
    const std::optional<uint32_t> link = Reaching({neighbour}, bytes);
    return link && Of(*link).FitsNow(bytes);
}

std::vector<std::pair<uint32_t, std::vector<Station>>>
TurnPolicy::Covering(uint32_t bytes) const
{
    const bool anyHasTurns = std::any_of(m_queues.begin(), m_queues.end(), [](const auto& entry) {
        return entry.second.payloadNow;
    });
    std::vector<uint32_t> served;
    for (const auto& [link, queue] : m_queues)
    {
        if (anyHasTurns ? queue.payloadNow : queue.maxPayload)
        {
            served.push_back(link);
        }
    }
    std::stable_sort(served.begin(), served.end(), [&](uint32_t a, uint32_t b) {
        return std::pair(Of(a).Fits(bytes), Of(a).receivers.size()) >
               std::pair(Of(b).Fits(bytes), Of(b).receivers.size());
    });
    std::set<Station> covered;
    std::vector<std::pair<uint32_t, std::vector<Station>>> cover;
    for (const uint32_t link : served)
    {
        std::vector<Station> rest;
        std::copy_if(Of(link).receivers.begin(),
                     Of(link).receivers.end(),
                     std::back_inserter(rest),
                     [&](Station station) { return covered.count(station) == 0; });
        covered.insert(rest.begin(), rest.end());
        if (!rest.empty())
        {
            cover.emplace_back(link, std::move(rest));
        }
    }
    return cover;
}

void
TurnPolicy::Push(uint32_t link, Outgoing outgoing)
{
    NS_ASSERT(std::is_sorted(outgoing.receivers.begin(), outgoing.receivers.end()));
    NS_ASSERT_MSG(Of(link).Fits(outgoing.packet->GetSize()), "some turn takes each packet");
    if (outgoing.relayed && outgoing.destination)
    {
        ++m_relayed[*outgoing.destination];
    }
    m_queues.at(link).packets.push_back({std::move(outgoing), link, m_pushed++});
    ++m_size;
}

TurnPolicy::Waiting
TurnPolicy::Remove(uint32_t link, const std::deque<Waiting>::iterator& place)
{
    Waiting waiting = std::move(*place);
    m_queues.at(link).packets.erase(place);
    --m_size;
    if (waiting.relayed && waiting.destination && --m_relayed[*waiting.destination] == 0)
    {
        m_relayed.erase(*waiting.destination);
    }
    return waiting;
}

std::optional<TurnPolicy::Waiting>
TurnPolicy::Take(const std::vector<uint32_t>& links,
                 uint32_t maxPayload,
                 LinkLayer& layer,
                 std::vector<Outgoing>& expired)
{
    if (!layer.settings.reliable)
    {
        return TakeOldest(links, maxPayload, layer);
    }
    std::vector<Station> neighbours;
    for (const uint32_t link : links)
    {
        neighbours.insert(neighbours.end(), Of(link).receivers.begin(), Of(link).receivers.end());
    }
    std::sort(neighbours.begin(), neighbours.end());
    neighbours.erase(std::unique(neighbours.begin(), neighbours.end()), neighbours.end());
    expired = layer.Expire(neighbours);
    for (const uint32_t link : links)
    {
        Queue& queue = m_queues.at(link);
        if (!queue.packets.empty() && queue.receivers.size() == 1 && !queue.packets[0].multicast &&
            layer.IsChoked(queue.receivers[0]))
        {
            expired.push_back(Remove(link, queue.packets.begin()));
        }
    }

    std::optional<Waiting> taken;
    const auto take = [&](std::optional<Outgoing> outgoing) {
        taken = outgoing ? std::optional(Waiting{std::move(*outgoing), links[0], 0}) : std::nullopt;
    };
    if (layer.IsAckUrgent(neighbours))
    {
        take(layer.BareAck(neighbours, maxPayload));
    }
    if (!taken)
    {
        take(layer.ResendLost(neighbours, maxPayload));
    }
    if (!taken)
    {
        taken = TakeOldest(links, maxPayload, layer);
    }
    if (!taken && layer.OwesAckWithoutResend(neighbours, maxPayload))
    {
        take(layer.BareAck(neighbours, maxPayload));
    }
    if (!taken)
    {
        take(layer.ResendOverdue(neighbours, maxPayload));
    }
    if (!taken)
    {
        take(layer.BareAck(neighbours, maxPayload));
    }
    if (!taken)
    {
        take(layer.ResendAhead(neighbours, maxPayload));
    }
    if (taken)
    {
        layer.Await(*taken);
    }
    ReviewHolds(layer);
    layer.EndTurn(neighbours);
    return taken;
}

bool
TurnPolicy::HasWork(const LinkLayer& layer) const
{
    if (!layer.settings.reliable && m_size == 0)
    {
        return false;
    }
    return std::any_of(m_queues.begin(), m_queues.end(), [&](const auto& entry) {
        const Queue& queue = entry.second;
        const auto canGo = [&](const Waiting& each) {
            return queue.FitsNow(each.packet->GetSize()) && layer.Admits(each);
        };
        return OwesAFrame(queue, queue.payloadNow, layer) ||
               (queue.payloadNow && std::any_of(queue.packets.begin(), queue.packets.end(), canGo));
    });
}

bool
TurnPolicy::HasBacklog(const LinkLayer& layer) const
{
    return m_size > 0 || std::any_of(m_queues.begin(), m_queues.end(), [&](const auto& entry) {
               return OwesAFrame(entry.second, entry.second.maxPayload, layer);
           });
}

size_t
TurnPolicy::CountPaused() const
{
    size_t count = 0;
    for (const auto& [link, queue] : m_queues)
    {
        count += queue.IsPaused() ? queue.packets.size() : 0;
    }
    return count;
}

std::optional<TurnPolicy::Waiting>
TurnPolicy::TakeOldest(const std::vector<uint32_t>& links, uint32_t maxPayload, LinkLayer& layer)
{
    std::optional<std::deque<Waiting>::iterator> oldest;
    for (const uint32_t link : links)
    {
        std::deque<Waiting>& packets = m_queues.at(link).packets;
        const auto fitting = std::find_if(packets.begin(), packets.end(), [&](const Waiting& each) {
            return each.packet->GetSize() <= maxPayload && layer.Admits(each);
        });
        if (fitting != packets.end() && (!oldest || fitting->order < (*oldest)->order))
        {
            oldest = fitting;
        }
    }
    if (!oldest)
    {
        return std::nullopt;
    }
    Waiting waiting = Remove((*oldest)->link, *oldest);
    layer.Adopt(waiting);
    return waiting;
}

size_t
TurnPolicy::SizeFor(Station receiver) const
{
    const auto among = [&](const auto& each) {
        return std::binary_search(each.receivers.begin(), each.receivers.end(), receiver);
    };
    size_t size = 0;
    for (const auto& [link, queue] : m_queues)
    {
        if (among(queue) || link == UNROUTED)
        {
            size += std::count_if(queue.packets.begin(), queue.packets.end(), among);
        }
    }
    return size;
}

} // namespace ns3::delaysched
