// SPDX-License-Identifier: GPL-2.0-only

#include "plan/problem/timetables.h"

#include "core/integers.h"
#include "core/stated-limits.h"

#include <algorithm>
#include <numeric>

namespace ns3::delaysched
{

Timetable
TimetableOf(std::vector<SharedTurn> turns, Duration period)
{
    for (SharedTurn& turn : turns)
    {
        turn.start = Duration(Modulo(turn.start.count(), period.count()));
        std::sort(turn.links.begin(), turn.links.end());
    }
    std::stable_sort(turns.begin(), turns.end(), [](const SharedTurn& a, const SharedTurn& b) {
        return a.start < b.start;
    });
    Timetable timetable{period, {}, {}};
    std::vector<Duration> lengths;
    bool shared = false;
    for (const auto& [links, length, start] : turns)
    {
        timetable.entries.push_back({start, links[0]});
        timetable.sharedWith.emplace_back(links.begin() + 1, links.end());
        lengths.push_back(length);
        shared = shared || links.size() > 1;
    }
    SetLengths(timetable, std::move(lengths));
    if (!shared)
    {
        timetable.sharedWith.clear();
    }
    return timetable;
}

Timetable
TimetableOf(const Deployment& deployment, const Schedule& schedule, const Timing& grid)
{
    const std::vector<int64_t> counts = schedule.Counts();
    const int64_t packets = std::accumulate(counts.begin(), counts.end(), int64_t{0});
    RequireAtMost(packets, MAX_TRANSMISSIONS, "transmissions per period");
    RequireAtMost(
        static_cast<int64_t>(ToSeconds(grid.slot) * static_cast<double>(schedule.Period())),
        MAX_PERIOD_SECONDS,
        "seconds in one period");
    Timetable timetable{grid.slot * schedule.Period(), grid.packet, {}};
    for (uint32_t link = 0; link < schedule.LinkCount(); ++link)
    {
        if (counts[link] == 0)
        {
            continue;
        }
        for (const int64_t slot : schedule.ActiveSlots(link))
        {
            timetable.entries.push_back({grid.slot * slot, link});
        }
    }
    SortAndSetLengths(timetable, [&](uint32_t link) {
        return OwnPacketOf(deployment, link).value_or(grid.packet);
    });
    return timetable;
}

void
SortAndSetLengths(Timetable& timetable, const std::function<Duration(uint32_t link)>& lengthOf)
{
    std::stable_sort(timetable.entries.begin(),
                     timetable.entries.end(),
                     [](const auto& a, const auto& b) { return a.start < b.start; });
    std::vector<Duration> lengths;
    for (const Timetable::Entry& entry : timetable.entries)
    {
        lengths.push_back(lengthOf(entry.link));
    }
    SetLengths(timetable, std::move(lengths));
}

void
SetLengths(Timetable& timetable, std::vector<Duration> lengths)
{
    timetable.lengths.clear();
    if (lengths.empty())
    {
        return;
    }
    const auto [shortest, longest] = std::minmax_element(lengths.begin(), lengths.end());
    timetable.packet = *longest;
    if (*shortest < *longest)
    {
        timetable.lengths = std::move(lengths);
    }
}

std::vector<int64_t>
TurnsPerLink(const Timetable& timetable, size_t links)
{
    std::vector<int64_t> turns(links);
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        for (const uint32_t link : LinksOf(timetable, entry))
        {
            ++turns[link];
        }
    }
    return turns;
}

} // namespace ns3::delaysched
