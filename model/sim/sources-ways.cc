// SPDX-License-Identifier: GPL-2.0-only
//
// Sources' calls that follow the routes from plan to plan, and from phase to phase.

#include "deployment/losses.h"
#include "mac/ticks.h"
#include "sim/sources.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace ns3::delaysched
{

namespace
{

/// Its multiples spread evenly, so that paced sources do not all create their packets at once.
constexpr double GOLDEN_RATIO = 1.618033988749895;

} // namespace

/// For each of the present links.
std::vector<uint32_t>
Sources::NewIndicesOfLinks(const Deployment& deployment) const
{
    if (m_deployment.links.empty())
    {
        return {};
    }
    std::map<std::pair<uint32_t, std::vector<uint32_t>>, uint32_t> indices;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        indices[{deployment.links[link].sender, ReceiversOf(deployment, link)}] = link;
    }
    std::vector<uint32_t> renumbered;
    for (uint32_t link = 0; link < m_deployment.links.size(); ++link)
    {
        const auto same =
            indices.find({m_deployment.links[link].sender, ReceiversOf(m_deployment, link)});
        renumbered.push_back(same == indices.end() ? VANISHED_LINK : same->second);
    }
    return renumbered;
}

void
Sources::RenumberLinks(const Deployment& deployment)
{
    const std::vector<uint32_t> renumbered = NewIndicesOfLinks(deployment);
    for (Way& way : m_ways)
    {
        for (uint32_t& link : way.links)
        {
            link = link == VANISHED_LINK ? link : renumbered[link];
        }
    }
    // A link's ways go on taking turns where they left off.
    const std::vector<Rota> rotas =
        std::exchange(m_rotaOfLink, std::vector<Rota>(deployment.links.size()));
    for (size_t link = 0; link < rotas.size(); ++link)
    {
        if (renumbered[link] != VANISHED_LINK)
        {
            m_rotaOfLink[renumbered[link]].next = rotas[link].next;
        }
    }
}

/// A link's packets wait in its queue. Those of a flow wait until their source has a next hop.
void
Sources::AddStandbyWays()
{
    m_standbyWays.assign(m_tallies.size(), NO_WAY);
    const std::vector<bool> routed = DemandsRoutedIn(*m_timeline);
    for (uint32_t flow = 0; m_timeline->phases.size() > 1 && flow < routed.size(); ++flow)
    {
        if (!routed[flow])
        {
            continue;
        }
        m_standbyWays[flow] = m_ways.size();
        if (m_deployment.flows.empty())
        {
            const auto receivers = static_cast<uint32_t>(ReceiversOf(m_deployment, flow).size());
            m_ways.push_back({flow, {flow}, receivers, m_deployment.links[flow], 0});
        }
        else
        {
            const Flow& ends = m_deployment.flows[flow];
            m_ways.push_back({flow, {}, 1, {ends.from, ends.to}, 0});
        }
    }
}

const Regime&
Sources::RegimeNow() const
{
    return m_timeline->regimes[m_timeline->phases[m_phase].regime];
}

void
Sources::FollowPhasesTo(const Time& time)
{
    const std::vector<Timeline::Phase>& phases = m_timeline->phases;
    while (m_phase + 1 < phases.size() && time >= m_start + phases[m_phase].End())
    {
        const Timeline::Phase& ended = phases[m_phase];
        const Timeline::Phase& next = phases[++m_phase];
        const Time paced = Max(Time(), m_start + ended.End() - m_pacedFrom);
        m_pacedRounds += paced.GetSeconds() / ToSeconds(ended.period);
        m_pacedFrom = Max(m_pacedFrom, m_start + ToTime(next.start));
        if (next.regime != ended.regime)
        {
            EnterRegime(m_pacedFrom, true);
        }
        CloseWays();
    }
}

/// \param continues whether it follows another regime of the same plan
void
Sources::EnterRegime(const Time& start, bool continues)
{
    const Regime& regime = RegimeNow();
    const std::vector<uint32_t> oldWays = std::exchange(m_wayOfRoute, {});
    m_waysOfFlow.assign(m_tallies.size(), {});
    m_presentRoutes.clear();
    for (const Route& route : regime.routes)
    {
        m_wayOfRoute.push_back(m_ways.size());
        if (route.packets > 0)
        {
            m_waysOfFlow.at(route.flow).push_back(m_ways.size());
            m_presentRoutes.insert(route.links);
        }
        const uint32_t last = route.links.back();
        m_ways.push_back(
            {route.flow,
             route.links,
             static_cast<uint32_t>(ReceiversOf(m_deployment, last).size()),
             {m_deployment.links[route.links[0]].sender, m_deployment.links[last].receiver},
             static_cast<double>(route.packets)});
    }
    for (Rota& rota : m_rotaOfLink)
    {
        rota.ways.clear();
    }
    m_paced = CarriesFractions(m_deployment, regime.timetable);
    m_shared = !regime.timetable.sharedWith.empty();
    m_pacedFrom = Max(m_pacedFrom, start);
    m_pacedRounds = 0;
    if (m_paced)
    {
        SetPaces();
    }
    else
    {
        DealTurns();
    }
    for (const uint32_t way : m_wayOfRoute)
    {
        m_ways[way].lastCreated = start + m_ways[way].lastTurn;
    }
    InheritProgress(oldWays, continues);
}

void
Sources::CloseWays()
{
    for (size_t route = 0; route < m_wayOfRoute.size(); ++route)
    {
        m_ways[m_wayOfRoute[route]].closes = m_timeline->phases[m_phase].ClosingOf(route, m_start);
    }
}

/// If each plan began anew, frequent changes would starve the ways that come last.
void
Sources::InheritProgress(const std::vector<uint32_t>& oldWays, bool continues)
{
    std::map<std::vector<uint32_t>, const Way*> byLinks;
    std::map<uint32_t, double> leastRounds; // of each source's ways
    for (const uint32_t index : oldWays)
    {
        if (const Way& old = m_ways[index]; old.links[0] != VANISHED_LINK && old.share > 0)
        {
            byLinks[old.links] = &old;
            double& least = leastRounds.try_emplace(old.ends.sender, INFINITY).first->second;
            least = std::min(least, old.launched / old.share);
        }
    }
    for (const uint32_t index : m_wayOfRoute)
    {
        Way& way = m_ways[index];
        if (const auto found = byLinks.find(way.links); found != byLinks.end())
        {
            const Way& old = *found->second;
            way.credit = old.credit;
            way.launched = std::min(1.0, old.launched - leastRounds[old.ends.sender] * old.share);
            way.lastCreated = continues ? old.lastCreated : way.lastCreated;
        }
    }
}

void
Sources::DealTurns()
{
    const Timetable& timetable = RegimeNow().timetable;
    for (const uint32_t way : m_wayOfRoute)
    {
        std::vector<uint32_t>& ways = m_rotaOfLink[m_ways[way].links[0]].ways;
        ways.insert(ways.end(), std::llround(m_ways[way].share), way);
    }
    std::vector<size_t> turns(m_rotaOfLink.size());
    for (const auto& [start, link] : timetable.entries)
    {
        // A link's other turns are left to the packets that it relays.
        std::vector<uint32_t>& ways = m_rotaOfLink[link].ways;
        ways.resize(std::max(ways.size(), turns[link] + 1), NO_WAY);
        if (const uint32_t way = ways[turns[link]++]; way != NO_WAY)
        {
            m_ways[way].lastTurn = ToTime(start) - ToTime(timetable.period);
        }
    }
}

void
Sources::SetPaces()
{
    const Timetable& timetable = RegimeNow().timetable;
    std::vector<std::vector<Duration>> starts(m_rotaOfLink.size());
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        for (const uint32_t link : LinksOf(timetable, entry))
        {
            if (!IsAckTurn(m_deployment, LengthOf(timetable, entry)))
            {
                starts[link].push_back(timetable.entries[entry].start);
            }
        }
    }
    const std::vector<RouteTraffic>& traffic = RegimeNow().traffic;
    for (size_t index = 0; index < traffic.size(); ++index)
    {
        Way& way = m_ways[m_wayOfRoute[index]];
        if (const std::vector<Duration>& own = starts[way.links[0]];
            !own.empty() && traffic[index].launched > 0)
        {
            way.rate = traffic[index].launched;
            way.pace = way.rate / static_cast<double>(own.size());
            way.credit = std::fmod(0.5 + GOLDEN_RATIO * static_cast<double>(index), 1);
            way.lastTurn = ToTime(own.back()) - ToTime(timetable.period);
            m_rotaOfLink[way.links[0]].ways.push_back(m_wayOfRoute[index]);
        }
    }
}

/// Without phases, the nodes have no next hops off the routes, so a packet keeps even an old one.
bool
Sources::IsOnAPresentRoute(const Way& way) const
{
    return m_timeline->phases.size() == 1 || m_presentRoutes.count(way.links) > 0;
}

/// Spreads each way's packets evenly, so that none is flooded.
uint32_t
Sources::MostOverdue(const std::vector<uint32_t>& ways) const
{
    return *std::min_element(ways.begin(), ways.end(), [&](uint32_t a, uint32_t b) {
        return (m_ways[a].launched + 0.5) * m_ways[b].share <
               (m_ways[b].launched + 0.5) * m_ways[a].share;
    });
}

/// For a packet that is created now, under a load.
uint32_t
Sources::WayFor(uint32_t flow) const
{
    std::vector<uint32_t> open;
    for (const uint32_t way : m_waysOfFlow[flow])
    {
        if (Simulator::Now() < m_ways[way].closes)
        {
            open.push_back(way);
        }
    }
    return open.empty() ? m_standbyWays[flow] : MostOverdue(open);
}

} // namespace ns3::delaysched
