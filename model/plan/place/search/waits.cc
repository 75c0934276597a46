// SPDX-License-Identifier: GPL-2.0-only
//
// Many rounds share the shortest period, and differ in how long packets wait. To find a better one,
// a transmission is forced to where it is wanted: just after its packet arrives, just before its
// packet must leave again, or midway in its link's longest pause. The Packer makes room, and the
// result stays if the delay is no longer.

#include "plan/place/search/waits.h"

#include "plan/place/search/packer.h"
#include "plan/problem/tuning.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// Steps of the budget for following one packet over one hop, and for listing one turn.
constexpr int64_t STEPS_PER_HOP = 12;
constexpr int64_t STEPS_PER_TURN = 12;

/// The beginning of a span midway in the longest pause between these starts.
Picos
InTheLongestPause(const std::set<Picos>& starts, Picos period, Picos span)
{
    std::pair<Picos, Picos> longestPause{0, 0};
    Picos previous = *starts.rbegin() - period;
    for (const Picos start : starts)
    {
        longestPause = std::max(longestPause, {start - previous, previous});
        previous = start;
    }
    return longestPause.second + (longestPause.first - span) / 2;
}

uint32_t
AnyOf(const std::vector<uint32_t>& items, Random& random)
{
    return items[random.Below(items.size())];
}

} // namespace

LightTraffic::LightTraffic(const ConflictModel& conflicts,
                           const std::vector<HopYield>& hops,
                           const std::vector<Route>& routes,
                           const Round& round)
    : m_conflicts(conflicts),
      m_hops(hops),
      m_routes(routes),
      m_links(hops.size())
{
    for (uint32_t index = 0; index < round.transmissions.size(); ++index)
    {
        const Transmission& each = round.transmissions[index];
        for (const uint32_t link : conflicts.Groups().LinksOf(each.link))
        {
            if (m_links[link].turns.empty())
            {
                m_inUse.push_back(link);
            }
            m_links[link].turns.push_back(index);
            m_links[link].travel = conflicts.WantedOf(link)[0].delay + each.length;
        }
    }
    for (const Route& route : routes)
    {
        for (size_t hop = 0; hop < route.links.size(); ++hop)
        {
            const uint32_t link = route.links[hop];
            if (hop > 0)
            {
                Connect(route.links[hop - 1], link);
            }
            if (const std::optional<uint32_t> back = hops[link].back;
                back && hops[link].transmissions > 1 && !m_links[*back].turns.empty())
            {
                Connect(link, *back);
                Connect(*back, link);
            }
        }
    }
}

void
LightTraffic::Connect(uint32_t first, uint32_t second)
{
    m_links[first].precedes.push_back(second);
    m_links[second].follows.push_back(first);
}

bool
LightTraffic::DependsOnOrder() const
{
    return std::any_of(m_inUse.begin(), m_inUse.end(), [&](uint32_t link) {
        return m_links[link].turns.size() > 1 || !m_links[link].follows.empty();
    });
}

Picos
LightTraffic::NextStart(uint32_t link, Picos ready, Picos period) const
{
    const std::vector<Picos>& starts = m_links[link].starts;
    const Picos offset = ready % period;
    const auto next = std::lower_bound(starts.begin(), starts.end(), offset);
    return ready - offset + (next == starts.end() ? starts[0] + period : *next);
}

Picos
LightTraffic::ArrivalOver(uint32_t link, Picos ready, Picos period) const
{
    return NextStart(link, ready, period) + m_links[link].travel;
}

/// Each resend is taken to cost as much as the first, and to leave the later waits as they are.
double
LightTraffic::DelayFrom(const Route& route, Picos start, Picos period) const
{
    double resending = 0;
    Picos now = start;
    for (const uint32_t link : route.links)
    {
        now = ArrivalOver(link, now, period);
        if (const std::optional<uint32_t> back = m_hops[link].back;
            back && !m_links[*back].turns.empty())
        {
            const Picos again = ArrivalOver(link, ArrivalOver(*back, now, period), period);
            resending += (m_hops[link].transmissions - 1) * static_cast<double>(again - now);
        }
    }
    return static_cast<double>(now - start) + resending;
}

double
LightTraffic::Delay(const Round& round, Budget& budget)
{
    for (const uint32_t index : m_inUse)
    {
        LinkInUse& link = m_links[index];
        link.starts.clear();
        for (const uint32_t turn : link.turns)
        {
            link.starts.push_back(round.transmissions[turn].start);
        }
        std::sort(link.starts.begin(), link.starts.end());
        budget.Spend(STEPS_PER_TURN * static_cast<int64_t>(link.turns.size()));
    }
    double total = 0;
    double receptions = 0;
    for (const Route& route : m_routes)
    {
        const uint32_t first = route.links[0];
        // A multicast's delay counts at each of its receivers, as in the simulation's measure.
        const auto weight = static_cast<double>(route.packets * m_conflicts.WantedOf(first).size());
        const std::vector<Picos>& starts = m_links[first].starts;
        Picos previous = starts.back() - round.period;
        for (const Picos start : starts)
        {
            const auto pause = static_cast<double>(start - previous);
            const double delay = pause / 2 + DelayFrom(route, start, round.period);
            total += weight * delay * pause / static_cast<double>(round.period);
            previous = start;
        }
        receptions += weight;
        budget.Spend(STEPS_PER_HOP * static_cast<int64_t>(starts.size() * route.links.size()));
    }
    return total / receptions;
}

/// The beginning of the span in which the transmission is wanted.
Picos
LightTraffic::WantedFrom(const Round& round, uint32_t index, Picos span, Random& random) const
{
    const std::vector<Transmission>& all = round.transmissions;
    const LinkInUse& own = m_links[AnyOf(m_conflicts.Groups().LinksOf(all[index].link), random)];
    const uint32_t wish = random.Below(3);
    if (wish == 0 && !own.follows.empty())
    {
        const LinkInUse& before = m_links[AnyOf(own.follows, random)];
        return all[AnyOf(before.turns, random)].start + before.travel;
    }
    if (wish == 1 && !own.precedes.empty())
    {
        const LinkInUse& after = m_links[AnyOf(own.precedes, random)];
        return all[AnyOf(after.turns, random)].start - own.travel - span;
    }
    std::set<Picos> others;
    for (const uint32_t turn : own.turns)
    {
        if (turn != index)
        {
            others.insert(all[turn].start);
        }
    }
    if (others.empty())
    {
        return round.period / tuning::PLACES_IN_A_PERIOD * random.Below(tuning::PLACES_IN_A_PERIOD);
    }
    return InTheLongestPause(others, round.period, span);
}

Round
LightTraffic::ShortenWaits(Round round, Picos slot, uint64_t seed, Budget& budget)
{
    Random random(seed);
    Packer packer(m_conflicts, slot, ShortestLength(round), random.Next());
    packer.Load(round, static_cast<int32_t>(round.period / slot));
    const auto size = static_cast<int64_t>(round.transmissions.size());
    double least = Delay(round, budget);
    for (int64_t stalled = 0; stalled < tuning::STALLED_TRIES * size && budget.Spend(size);
         ++stalled)
    {
        const uint32_t index = random.Below(size);
        const Picos span =
            round.transmissions[index].length * (1 + random.Below(tuning::FORCED_LEEWAY));
        packer.Force(index, WantedFrom(round, index, span, random), span);
        if (int64_t moves = tuning::MOVES_TO_MAKE_ROOM; packer.Repair(moves, budget))
        {
            const double delay = Delay(packer.Current(), budget);
            if (delay <= least)
            {
                stalled = delay < least * (1 - tuning::LEAST_DELAY_SAVED) ? 0 : stalled;
                least = delay;
                round = packer.Current();
            }
        }
        packer.Restore(round);
    }
    return round;
}

} // namespace ns3::delaysched
