// SPDX-License-Identifier: GPL-2.0-only

#include "plan/mission-part.h"

#include "core/stated-limits.h"
#include "deployment/contacts.h"
#include "plan/route/cheapest.h"

#include <algorithm>
#include <numeric>

namespace ns3::delaysched
{

MissionPart::MissionPart(const Problem& whole, std::vector<uint32_t> links)
    : m_links(std::move(links)),
      m_site(WithLinks(whole.deployment, m_links)),
      m_options(whole.options)
{
    const std::vector<Flow>& flows = whole.deployment.flows;
    if (flows.empty())
    {
        TakeLinksAsDemands(whole);
    }
    else if (!m_links.empty())
    {
        FindFlowsWithARoute(whole);
    }
    m_site.flows.clear();
    m_options.objective = whole.objective;
    m_options.weights.clear();
    for (const uint32_t demand : m_demands)
    {
        m_options.weights.push_back(whole.weights[demand]);
        if (!flows.empty())
        {
            m_site.flows.push_back(flows[demand]);
        }
    }
    if (const auto& offered = whole.offered)
    {
        const std::vector<double> shares = SharesByWeight(whole.deployment, whole.options);
        double own = 0;
        for (const uint32_t demand : m_demands)
        {
            own += shares.at(demand);
        }
        m_options.load = offered->load * (own / std::accumulate(shares.begin(), shares.end(), 0.0));
    }
}

void
MissionPart::TakeLinksAsDemands(const Problem& whole)
{
    m_demands = m_links;
    for (const uint32_t link : m_links)
    {
        if (whole.weights[link] > 0)
        {
            m_served.push_back(link);
            m_routes.push_back({link});
        }
    }
}

void
MissionPart::FindFlowsWithARoute(const Problem& whole)
{
    const std::vector<double> prices(m_links.size(), 1);
    for (const RatedRoute& route :
         CheapestRoutes(m_site, YieldsOf(m_site), prices, ToDoubles(whole.weights)))
    {
        m_served.push_back(route.demand);
        std::vector<uint32_t>& links = m_routes.emplace_back();
        for (const uint32_t link : route.links)
        {
            links.push_back(m_links[link]);
        }
    }
    m_demands = m_served;
}

Timetable
MissionPart::InWhole(Timetable timetable) const
{
    for (Timetable::Entry& entry : timetable.entries)
    {
        entry.link = m_links[entry.link];
    }
    for (std::vector<uint32_t>& sharing : timetable.sharedWith)
    {
        for (uint32_t& link : sharing)
        {
            link = m_links[link];
        }
    }
    return timetable;
}

std::vector<Route>
MissionPart::InWhole(std::vector<Route> routes) const
{
    for (Route& route : routes)
    {
        route.flow = m_demands[route.flow];
        for (uint32_t& link : route.links)
        {
            link = m_links[link];
        }
    }
    return routes;
}

std::vector<bool>
DemandsEverServed(const Deployment& mission, const std::vector<Rational>& weights)
{
    const Deployment site = Snapshot(mission, {});
    SolveOptions options;
    options.weights = weights;
    const Problem whole(site, options);
    const Contacts contacts(mission);
    std::vector<bool> served(weights.size());
    auto missing = std::count_if(weights.begin(), weights.end(), [](const Rational& weight) {
        return weight > 0;
    });
    for (Duration time{}; missing > 0 && time < MissionLength(mission);
         time = contacts.NextChangeAfter(time))
    {
        const MissionPart part(whole, contacts.LinksDuring({time, time + TICK}));
        for (const uint32_t demand : part.Served())
        {
            missing -= served[demand] ? 0 : 1;
            served[demand] = true;
        }
    }
    return served;
}

} // namespace ns3::delaysched
