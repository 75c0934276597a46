// SPDX-License-Identifier: GPL-2.0-only
//
// Where a period holds fractions of packets, the routes give only proportions. All demands grow in
// those, each until some turns that it needs are full. That takes nothing but the timetable and the
// routes, so a saved plan carries the same.

#include "plan/evaluate/supply.h"

#include "deployment/losses.h"
#include "plan/problem/demands.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <queue>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// A relay's queue would grow without end if chance had all of its turns to fill. So it keeps this
/// part spare for each part that is lost before it, up to the most. More headroom keeps the queue
/// shorter, and costs as much throughput.
constexpr double HEADROOM_PER_LOSS = 0.1;
constexpr double MOST_HEADROOM = 0.01;
/// A pool that is fuller than its turns by less is only rounded so.
constexpr double OVERFULL = 1 + 1e-6;
/// Rounds of finding overfull pools. Two or three are usual.
constexpr int MOST_ROUNDS_OF_LIMITS = 30;

} // namespace

TurnSupply::TurnSupply(const Deployment& deployment, const Draft& draft)
    : m_deployment(deployment),
      m_entries(draft.timetable.entries.size()),
      m_shared(!draft.timetable.sharedWith.empty()),
      m_yields(draft.awaitsAcks ? YieldsOf(deployment) : YieldsUnder(deployment, draft.timetable)),
      m_turns(m_yields.size())
{
    const Duration ack = AckTime(deployment).value_or(Duration{});
    for (uint32_t entry = 0; entry < m_entries; ++entry)
    {
        if (LengthOf(draft.timetable, entry) > ack)
        {
            for (const uint32_t link : LinksOf(draft.timetable, entry))
            {
                m_turns[link].push_back(entry);
            }
        }
    }
    m_limits.ofLink.resize(m_yields.size());
    std::map<uint32_t, std::vector<uint32_t>> bySender;
    for (uint32_t link = 0; link < m_yields.size(); ++link)
    {
        m_limits.ofLink[link].emplace_back(link, 1);
        m_limits.most.push_back(TurnsOf(link) * m_yields[link].turnsInUse);
        m_yields[link].usable = m_yields[link].usable && TurnsOf(link) > 0;
        if (m_shared && TurnsOf(link) > 0)
        {
            bySender[deployment.links[link].sender].push_back(link);
        }
    }
    for (const auto& [sender, links] : bySender)
    {
        AddLimit(links);
    }
}

/// Hall's condition: together these links send no more than the turns that any of them may take.
void
TurnSupply::AddLimit(const std::vector<uint32_t>& links)
{
    std::vector<bool> open(m_entries);
    for (const uint32_t link : links)
    {
        m_limits.ofLink[link].emplace_back(m_limits.most.size(), 1);
        for (const uint32_t entry : m_turns[link])
        {
            open[entry] = true;
        }
    }
    m_limits.most.push_back(static_cast<double>(std::count(open.begin(), open.end(), true)));
}

/// The sets of links are too many to list, so only those that would overfill get a limit.
/// \return whether there were any
bool
TurnSupply::LimitOverfullPools(const std::vector<double>& sends)
{
    const TurnPools pooled(m_deployment, m_turns, m_entries, sends);
    std::map<uint32_t, std::vector<uint32_t>> overfull;
    for (uint32_t link = 0; link < sends.size(); ++link)
    {
        if (sends[link] > 0 && pooled.pools[pooled.poolOf[link]].Fullness() > OVERFULL)
        {
            overfull[pooled.poolOf[link]].push_back(link);
        }
    }
    // A pool has lost turns to the fuller ones of its sender, so its limit includes those.
    std::map<uint32_t, std::vector<uint32_t>> bySender;
    for (const auto& [pool, links] : overfull)
    {
        std::vector<uint32_t>& fuller = bySender[m_deployment.links[links[0]].sender];
        fuller.insert(fuller.end(), links.begin(), links.end());
        AddLimit(fuller);
    }
    return !overfull.empty();
}

LinkLimits
TurnSupply::LimitsFor(const std::vector<RatedRoute>& routes) const
{
    LinkLimits limits = m_limits;
    for (const RatedRoute& route : routes)
    {
        double delivery = OddsOf(m_deployment, route.links[0]).delivery;
        for (size_t hop = 1; hop < route.links.size(); ++hop)
        {
            const uint32_t link = route.links[hop];
            delivery *= OddsOf(m_deployment, link).delivery;
            const double headroom = std::min(MOST_HEADROOM, HEADROOM_PER_LOSS * (1 - delivery));
            for (const auto& [limit, part] : m_limits.ofLink[link])
            {
                limits.most[limit] =
                    std::min(limits.most[limit], m_limits.most[limit] * (1 - headroom));
            }
        }
    }
    return limits;
}

std::vector<double>
TurnSupply::LevelsWithinKnownLimits(const std::vector<RatedRoute>& routes) const
{
    LinkLimits limits = LimitsFor(routes);
    std::vector<std::map<int, double>> needs(CountFlows(m_deployment));
    std::vector<std::set<uint32_t>> growing(limits.most.size());
    for (const auto& [demand, links, launched] : routes)
    {
        const std::vector<double> transmissions = TransmissionsAlong(m_yields, links);
        for (size_t hop = 0; hop < links.size() && transmissions[hop] > 0; ++hop)
        {
            for (const auto& [limit, part] : limits.ofLink[links[hop]])
            {
                needs[demand][limit] += launched * transmissions[hop] * part;
                growing[limit].insert(demand);
            }
        }
    }
    // The level at which a limit is reached only rises as other limits stop demands.
    const auto levelOf = [&](int limit) {
        double slope = 0;
        for (uint32_t demand : growing[limit])
        {
            slope += needs[demand][limit];
        }
        return slope > 0 ? std::max(0.0, limits.most[limit]) / slope : HUGE_VAL;
    };
    using Stop = std::pair<double, int>;
    std::priority_queue<Stop, std::vector<Stop>, std::greater<>> stops;
    for (int limit = 0; limit < static_cast<int>(growing.size()); ++limit)
    {
        stops.emplace(levelOf(limit), limit);
    }
    std::vector<double> levels(needs.size());
    while (!stops.empty() && stops.top().first < HUGE_VAL)
    {
        const auto [level, limit] = stops.top();
        stops.pop();
        if (const double now = levelOf(limit); now > level)
        {
            stops.emplace(now, limit);
            continue;
        }
        for (uint32_t demand : std::set(growing[limit]))
        {
            levels[demand] = level;
            for (const auto& [other, need] : needs[demand])
            {
                limits.most[other] -= level * need;
                growing[other].erase(demand);
            }
        }
    }
    return levels;
}

std::vector<double>
TurnSupply::Levels(const std::vector<RatedRoute>& routes)
{
    std::vector<double> levels = LevelsWithinKnownLimits(routes);
    for (int round = 0; m_shared && round < MOST_ROUNDS_OF_LIMITS; ++round)
    {
        std::vector<RatedRoute> grown = routes;
        for (RatedRoute& route : grown)
        {
            route.launched *= levels[route.demand];
        }
        if (!LimitOverfullPools(TransmissionsPerLink(m_yields, grown)))
        {
            break;
        }
        levels = LevelsWithinKnownLimits(routes);
    }
    return levels;
}

std::vector<double>
TurnSupply::Arrivals(const std::vector<RatedRoute>& routes)
{
    const std::vector<double> levels = Levels(routes);
    std::vector<double> arrivals(levels.size());
    for (const auto& [demand, links, launched] : routes)
    {
        arrivals[demand] += levels[demand] * launched * SurvivalAlong(m_yields, links);
    }
    return arrivals;
}

std::vector<RatedRoute>
Rated(const std::vector<Route>& routes)
{
    std::vector<RatedRoute> rated;
    for (const auto& [flow, links, packets] : routes)
    {
        rated.push_back({flow, links, static_cast<double>(packets)});
    }
    return rated;
}

} // namespace ns3::delaysched
