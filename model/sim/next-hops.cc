// SPDX-License-Identifier: GPL-2.0-only

#include "sim/next-hops.h"

#include "deployment/losses.h"
#include "deployment/tracks.h"
#include "mac/ticks.h"
#include "solver/shortest-paths.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::delaysched
{

namespace
{

/// Prices are whole numbers, so this is how finely deliveries are told apart.
constexpr double PRICE_OF_SENDING = 1e6;

void
AddPlannedHops(const Deployment& deployment, const Regime& regime, std::vector<NodeRoutes>& nodes)
{
    for (size_t index = 0; !deployment.flows.empty() && index < regime.routes.size(); ++index)
    {
        const Route& route = regime.routes[index];
        if (route.packets <= 0)
        {
            continue;
        }
        const uint32_t destination = deployment.flows[route.flow].to;
        for (const uint32_t link : route.links)
        {
            const auto [sender, receiver] = deployment.links[link];
            nodes[sender].nextHops[destination][receiver] += regime.traffic[index].launched;
        }
    }
}

void
AddDetours(const Deployment& deployment,
           const Regime& regime,
           uint32_t destination,
           std::vector<NodeRoutes>& nodes)
{
    const std::vector<uint32_t> next = NextHopsTo(destination, deployment, regime);
    for (uint32_t node = 0; node < nodes.size(); ++node)
    {
        if (next[node] != node && nodes[node].nextHops.count(destination) == 0)
        {
            nodes[node].nextHops[destination][next[node]] = 1;
        }
    }
}

std::set<uint32_t>
DestinationsOf(Detours detours, const Deployment& deployment)
{
    std::set<uint32_t> destinations;
    for (const Flow& flow : deployment.flows)
    {
        destinations.insert(flow.to);
    }
    for (uint32_t node = 0; detours == Detours::TO_ALL_NODES && node < deployment.nodes.size();
         ++node)
    {
        destinations.insert(node);
    }
    return destinations;
}

/// Also a mission of one phase may take over packets that are off its routes.
bool
Reroutes(const Deployment& deployment, const Timeline& timeline)
{
    return timeline.phases.size() > 1 || (IsMission(deployment) && !deployment.flows.empty());
}

/// Those that the node has a next hop for in some phase. A flow's packet waits even without one,
/// since the next plan may bring it.
std::set<Station>
DestinationsIn(const NodeSchedule& schedule, const Deployment& deployment)
{
    std::set<Station> destinations = DestinationsOf(Detours::TO_ENDS_OF_FLOWS, deployment);
    const NodeRoutes* seen = nullptr;
    for (const NodeSchedule::Phase& phase : schedule.phases)
    {
        if (std::exchange(seen, phase.routes.get()) != phase.routes.get())
        {
            for (const auto& [destination, hops] : phase.routes->nextHops)
            {
                destinations.insert(destination);
            }
        }
    }
    return destinations;
}

/// Each node's routes in one regime after another.
class RoutesOfNodes
{
  public:
    RoutesOfNodes(const Deployment& deployment, const Timeline& timeline, Detours detours)
        : m_deployment(deployment),
          m_ownFlows(deployment.nodes.size()),
          m_routes(deployment.nodes.size())
    {
        const std::vector<bool> routed = DemandsRoutedIn(timeline);
        for (size_t flow = 0; flow < deployment.flows.size(); ++flow)
        {
            if (routed[flow])
            {
                m_ownFlows[deployment.flows[flow].from].ownDestinations.insert(
                    deployment.flows[flow].to);
            }
        }
        if (Reroutes(deployment, timeline))
        {
            m_detoursTo = DestinationsOf(detours, deployment);
        }
    }

    /// A node whose routes stay keeps the same object, and so goes on splitting where it was.
    void Enter(const Regime& regime)
    {
        if (m_regime == &regime)
        {
            return;
        }
        m_regime = &regime;
        std::vector<NodeRoutes> nodes = m_ownFlows;
        AddPlannedHops(m_deployment, regime, nodes);
        for (const uint32_t destination : m_detoursTo)
        {
            AddDetours(m_deployment, regime, destination, nodes);
        }
        for (size_t node = 0; node < nodes.size(); ++node)
        {
            if (const bool stays = m_routes[node] && *m_routes[node] == nodes[node]; !stays)
            {
                m_routes[node] = std::make_shared<const NodeRoutes>(std::move(nodes[node]));
            }
        }
    }

    const std::shared_ptr<const NodeRoutes>& Of(size_t node) const
    {
        return m_routes[node];
    }

  private:
    const Deployment& m_deployment;
    std::vector<NodeRoutes> m_ownFlows;
    std::set<uint32_t> m_detoursTo;
    const Regime* m_regime = nullptr;
    std::vector<std::shared_ptr<const NodeRoutes>> m_routes;
};

} // namespace

std::vector<uint32_t>
NextHopsTo(uint32_t destination, const Deployment& deployment, const Regime& regime)
{
    std::vector<bool> planned(deployment.links.size());
    for (const Route& route : regime.routes)
    {
        for (uint32_t link : route.links)
        {
            planned[link] =
                planned[link] || deployment.links[route.links.back()].receiver == destination;
        }
    }
    // One tree from the destination, over reversed links, prefers those planned for its packets,
    // and then the fewest expected transmissions.
    std::vector<Link> reversed;
    std::vector<int64_t> prices;
    for (const uint32_t link : regime.links)
    {
        for (const uint32_t receiver : ReceiversOf(deployment, link))
        {
            reversed.push_back({receiver, deployment.links[link].sender});
            const bool asPlanned = planned[link] && receiver == deployment.links[link].receiver;
            const double delivery =
                DeliveryOf(deployment, {deployment.links[link].sender, receiver});
            prices.push_back(asPlanned ? 0
                                       : std::llround(PRICE_OF_SENDING /
                                                      std::max(delivery, 1 / PRICE_OF_SENDING)));
        }
    }
    std::vector<Flow> everyone;
    for (uint32_t node = 0; node < deployment.nodes.size(); ++node)
    {
        everyone.push_back({destination, node});
    }
    std::vector<uint32_t> next;
    for (const auto& path : ShortestPaths(reversed, prices, everyone))
    {
        next.push_back(path.empty() ? next.size() : reversed[path.back()].sender);
    }
    return next;
}

bool
HaveSameHops(const Regime& one, const Regime& other)
{
    const auto goTheSameWay = [](const Route& a, const Route& b) { return a.links == b.links; };
    return one.links == other.links && std::equal(one.routes.begin(),
                                                  one.routes.end(),
                                                  other.routes.begin(),
                                                  other.routes.end(),
                                                  goTheSameWay);
}

std::vector<NodeSchedule>
RoutedSchedules(const Deployment& deployment,
                const Timeline& timeline,
                const Time& start,
                Detours detours)
{
    std::vector<NodeSchedule> schedules(deployment.nodes.size());
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        schedules[deployment.links[link].sender].links[link] = ReceiversOf(deployment, link);
    }
    for (NodeSchedule& schedule : schedules)
    {
        schedule.phases.reserve(timeline.phases.size());
    }
    RoutesOfNodes routes(deployment, timeline, detours);
    for (const Timeline::Phase& phase : timeline.phases)
    {
        const Regime& regime = timeline.regimes[phase.regime];
        routes.Enter(regime);
        for (size_t node = 0; node < schedules.size(); ++node)
        {
            NodeSchedule::Phase& own = schedules[node].phases.emplace_back();
            own.start = start + ToTime(phase.start);
            own.period = ToTime(phase.period);
            own.rounds = &phase == &timeline.phases.back() ? NodeSchedule::ENDLESS : phase.rounds;
            own.routes = routes.Of(node);
        }
        for (size_t index = 0; !deployment.flows.empty() && index < regime.routes.size(); ++index)
        {
            if (const Route& route = regime.routes[index]; route.packets > 0)
            {
                const auto [source, neighbour] = deployment.links[route.links[0]];
                schedules[source].phases.back().openings.push_back(
                    {deployment.flows[route.flow].to, neighbour, phase.ClosingOf(index, start)});
            }
        }
    }
    if (Reroutes(deployment, timeline))
    {
        for (NodeSchedule& schedule : schedules)
        {
            schedule.destinations = DestinationsIn(schedule, deployment);
        }
    }
    return schedules;
}

} // namespace ns3::delaysched
