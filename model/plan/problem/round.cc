// SPDX-License-Identifier: GPL-2.0-only

#include "plan/problem/round.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "plan/problem/timetables.h"
#include "plan/problem/tuning.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::delaysched
{

Picos
RoundedPeriod(double picos)
{
    return std::llround(std::min(picos, static_cast<double>(2 * MAX_PERIOD_PICOS)));
}

Duration
Scaled(Duration time, double factor)
{
    return Duration(RoundedPeriod(static_cast<double>(time.count()) * factor));
}

Picos
PartOf(Picos span, int64_t parts)
{
    return TICK.count() * CeilDivide(span, TICK.count() * parts);
}

Duration
PaddingFor(Duration packet)
{
    return packet / tuning::PADDING_PARTS / TICK * TICK;
}

std::vector<Route>
RoutesIn(const Round& round)
{
    std::map<std::pair<uint32_t, std::vector<uint32_t>>, int64_t> packets;
    std::vector<uint32_t> links;
    const std::vector<Transmission>& all = round.transmissions;
    for (size_t index = 0; index < all.size(); ++index)
    {
        links.push_back(all[index].link);
        if (index + 1 == all.size() || !all[index + 1].relayed)
        {
            ++packets[{all[index].flow, links}];
            links.clear();
        }
    }
    std::vector<Route> routes;
    for (const auto& [way, count] : packets)
    {
        routes.push_back({way.first, way.second, count});
    }
    return routes;
}

Timetable
ToTimetable(const Round& round, const LinkGroups& groups)
{
    std::vector<Transmission> byLink = round.transmissions;
    std::sort(byLink.begin(), byLink.end(), [](const Transmission& a, const Transmission& b) {
        return a.link < b.link;
    });
    std::vector<SharedTurn> turns;
    for (const Transmission& each : byLink)
    {
        turns.push_back({groups.LinksOf(each.link),
                         Duration(each.length - round.padding),
                         Duration(each.start)});
    }
    return TimetableOf(std::move(turns), Duration(round.period));
}

Picos
ShortestLength(const Round& round)
{
    Picos shortest = INT64_MAX;
    for (const Transmission& each : round.transmissions)
    {
        shortest = std::min(shortest, each.length);
    }
    return shortest;
}

Picos
MedianLength(const Round& round)
{
    std::vector<Picos> lengths;
    for (const Transmission& each : round.transmissions)
    {
        lengths.push_back(each.length);
    }
    const auto middle = lengths.begin() + static_cast<ptrdiff_t>(lengths.size() / 2);
    std::nth_element(lengths.begin(), middle, lengths.end());
    return *middle;
}

Round
WithPadding(Round round, Picos padding)
{
    round.padding = padding;
    for (Transmission& each : round.transmissions)
    {
        each.length += padding;
    }
    return round;
}

Round
InBursts(Round round, int64_t burst, Picos pause, Picos slot)
{
    for (Transmission& each : round.transmissions)
    {
        each.length += (burst - 1) * CeilDivide(each.length + pause, slot) * slot;
        each.start = UNPLACED;
    }
    return round;
}

Round
OutOfBursts(const Round& bursts, int64_t burst, const Round& single)
{
    Round round{{}, bursts.period, bursts.padding};
    for (int64_t packet = 0; packet < burst; ++packet)
    {
        for (size_t index = 0; index < bursts.transmissions.size(); ++index)
        {
            Transmission each = bursts.transmissions[index];
            const Picos length = single.transmissions[index].length;
            each.start =
                (each.start + (each.length - length) / (burst - 1) * packet) % round.period;
            each.length = length;
            round.transmissions.push_back(each);
        }
    }
    return round;
}

Round
Repeated(const Round& round, int64_t times)
{
    Round repeated{{}, round.period * times, round.padding};
    for (int64_t copy = 0; copy < times; ++copy)
    {
        for (Transmission each : round.transmissions)
        {
            each.start += copy * round.period;
            repeated.transmissions.push_back(each);
        }
    }
    return repeated;
}

} // namespace ns3::delaysched
