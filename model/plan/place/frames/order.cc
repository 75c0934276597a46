// SPDX-License-Identifier: GPL-2.0-only

// Frames carry the same in any order, but the order decides how long packets wait.

#include "plan/place/frames/order.h"

#include <algorithm>
#include <map>

namespace ns3::delaysched
{

namespace
{

/// The links looked at, over all choices of a next frame. Past it, each choice sees fewer frames.
constexpr size_t MOST_LOOKS = 20000000;

/// Follows the packets of one period from frame to frame.
class Relay
{
  public:
    Relay(const std::vector<Route>& routes, uint32_t links)
        : m_queues(links)
    {
        for (const Route& route : routes)
        {
            for (size_t hop = 0; hop < route.links.size(); ++hop)
            {
                m_queues[route.links[hop]].leftOver = {&route, hop};
            }
            std::vector<Stage>& fresh = m_queues[route.links.at(0)].fresh;
            fresh.insert(fresh.end(), route.packets, {&route, 0});
        }
    }

    /// Packets on their way count for a frame, and links with nothing to send against it.
    int Merit(const std::vector<uint32_t>& frame) const
    {
        int merit = 0;
        for (uint32_t link : frame)
        {
            const Queue& queue = m_queues[link];
            merit += queue.relayed.empty() ? (queue.fresh.empty() ? -1 : 0) : 2;
        }
        return merit;
    }

    void Send(const std::vector<uint32_t>& frame)
    {
        for (uint32_t link : frame)
        {
            Queue& queue = m_queues[link];
            std::vector<Stage>& from = queue.relayed.empty() ? queue.fresh : queue.relayed;
            const auto [route, hop] = from.empty() ? queue.leftOver : from.back();
            if (!from.empty())
            {
                from.pop_back();
            }
            if (route != nullptr && hop + 1 < route->links.size())
            {
                m_queues[route->links[hop + 1]].relayed.emplace_back(route, hop + 1);
            }
        }
    }

  private:
    /// A packet's route, and its next hop.
    using Stage = std::pair<const Route*, size_t>;

    struct Queue
    {
        std::vector<Stage> fresh;
        std::vector<Stage> relayed;
        Stage leftOver{}; ///< what the link sends if it has neither: a packet of the last period
    };

    std::vector<Queue> m_queues;
};

} // namespace

Frames
FramesOf(const Schedule& schedule)
{
    Frames frames(schedule.Period());
    for (uint32_t link = 0; link < schedule.LinkCount(); ++link)
    {
        for (int64_t frame : schedule.ActiveSlots(link))
        {
            frames[frame].push_back(link);
        }
    }
    return frames;
}

Schedule
ScheduleOf(const Frames& frames, uint32_t links)
{
    Schedule schedule(links, static_cast<int64_t>(frames.size()));
    for (size_t frame = 0; frame < frames.size(); ++frame)
    {
        for (uint32_t link : frames[frame])
        {
            schedule.Set(link, static_cast<int64_t>(frame));
        }
    }
    return schedule;
}

Frames
EvenlySpread(Frames frames)
{
    std::map<std::vector<uint32_t>, int> repeats;
    for (std::vector<uint32_t>& frame : frames)
    {
        std::sort(frame.begin(), frame.end());
        ++repeats[frame];
    }
    // Frames that repeat equally often take turns within each of their intervals.
    std::map<int, int> peers;
    for (const auto& [frame, count] : repeats)
    {
        ++peers[count];
    }
    std::map<int, int> placed;
    std::multimap<double, const std::vector<uint32_t>*> byTime;
    for (const auto& [frame, count] : repeats)
    {
        const double phase = (placed[count]++ + 0.5) / peers[count];
        for (int copy = 0; copy < count; ++copy)
        {
            byTime.emplace((copy + phase) / count, &frame);
        }
    }
    frames.clear();
    for (const auto& [time, frame] : byTime)
    {
        frames.push_back(*frame);
    }
    return frames;
}

Frames
AlongRoutes(Frames frames, const std::vector<Route>& routes, uint32_t links)
{
    size_t transmissions = 1;
    for (const std::vector<uint32_t>& frame : frames)
    {
        transmissions += frame.size();
    }
    const auto window = static_cast<ptrdiff_t>(1 + MOST_LOOKS / transmissions);
    Relay relay(routes, links);
    for (auto next = frames.begin(); next != frames.end(); ++next)
    {
        const auto best = std::max_element(
            next,
            next + std::min(window, frames.end() - next),
            [&](const auto& a, const auto& b) { return relay.Merit(a) < relay.Merit(b); });
        std::rotate(next, best, best + 1);
        relay.Send(*next);
    }
    return frames;
}

} // namespace ns3::delaysched
