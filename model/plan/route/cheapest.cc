// SPDX-License-Identifier: GPL-2.0-only

#include "plan/route/cheapest.h"

#include "deployment/links.h"
#include "deployment/losses.h"
#include "deployment/propagation.h"
#include "plan/problem/demands.h"
#include "solver/shortest-paths.h"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <set>

namespace ns3::delaysched
{

namespace
{

constexpr uint32_t NO_LAST_LINK = UINT32_MAX;

/// The cheapest routes from each node that is asked for or, backwards, to it.
class RouteTrees
{
  public:
    RouteTrees(const Deployment& deployment,
               const std::vector<HopYield>& yields,
               const std::vector<double>& prices,
               bool backwards)
        : m_links(deployment.links),
          m_yields(yields),
          m_prices(prices),
          m_backwards(backwards),
          m_graph(deployment.nodes.size())
    {
        for (const uint32_t link : UsableLinks(deployment))
        {
            if (yields[link].usable)
            {
                boost::add_edge(NearEnd(link), FarEnd(link), Edge{link}, m_graph);
            }
        }
    }

    /// Empty if there is none.
    std::vector<uint32_t> RouteOf(const Flow& flow)
    {
        const uint32_t root = m_backwards ? flow.to : flow.from;
        std::vector<uint32_t>& last = m_lastLinks[root];
        if (last.empty())
        {
            last = LastLinksFrom(root);
        }
        std::vector<uint32_t> links;
        for (uint32_t node = m_backwards ? flow.from : flow.to; last[node] != NO_LAST_LINK;
             node = NearEnd(last[node]))
        {
            links.push_back(last[node]);
        }
        if (!m_backwards)
        {
            std::reverse(links.begin(), links.end());
        }
        return links;
    }

  private:
    struct Edge
    {
        uint32_t link;
    };

    uint32_t NearEnd(uint32_t link) const
    {
        return m_backwards ? m_links[link].receiver : m_links[link].sender;
    }

    uint32_t FarEnd(uint32_t link) const
    {
        return m_backwards ? m_links[link].sender : m_links[link].receiver;
    }

    std::vector<uint32_t> LastLinksFrom(uint32_t root) const
    {
        // A hop that loses packets also multiplies what was spent before it.
        const auto onward = [&](double cost, uint32_t link) {
            return (cost + m_prices[link] * m_yields[link].transmissions) / m_yields[link].survival;
        };
        std::vector<double> costs(boost::num_vertices(m_graph));
        std::vector<size_t> before(costs.size());
        boost::dijkstra_shortest_paths_no_color_map(
            m_graph,
            root,
            boost::weight_map(boost::get(&Edge::link, m_graph))
                .distance_map(costs.data())
                .distance_combine(onward)
                .predecessor_map(before.data()));
        std::vector<uint32_t> last(costs.size(), NO_LAST_LINK);
        for (size_t node = 0; node < last.size(); ++node)
        {
            if (before[node] != node)
            {
                last[node] = m_graph[boost::edge(before[node], node, m_graph).first].link;
            }
        }
        return last;
    }

    const std::vector<Link>& m_links;
    const std::vector<HopYield>& m_yields;
    const std::vector<double>& m_prices;
    bool m_backwards;
    boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Edge>
        m_graph;
    std::map<uint32_t, std::vector<uint32_t>> m_lastLinks; ///< by root, for each node
};

/// Many sensors and one sink need only one search. But losses make the order of the hops matter.
bool
IsQuickerBackwards(const std::vector<Flow>& flows, const std::vector<HopYield>& yields)
{
    std::set<uint32_t> sources;
    std::set<uint32_t> destinations;
    for (const Flow& flow : flows)
    {
        sources.insert(flow.from);
        destinations.insert(flow.to);
    }
    return destinations.size() < sources.size() &&
           std::all_of(yields.begin(), yields.end(), [](const HopYield& yield) {
               return !yield.usable || yield.survival == 1;
           });
}

/// For a message: the first link that is an obstacle, on the way of the flow where those weigh
/// least.
std::optional<uint32_t>
FirstObstacle(const Deployment& deployment,
              const std::vector<uint32_t>& links,
              const Flow& flow,
              const std::function<int64_t(uint32_t link)>& weightOf)
{
    std::vector<Link> hops;
    std::vector<uint32_t> linkOfHop;
    std::vector<int64_t> obstacles;
    for (const uint32_t link : links)
    {
        for (const uint32_t receiver : ReceiversOf(deployment, link))
        {
            hops.push_back({deployment.links[link].sender, receiver});
            linkOfHop.push_back(link);
            obstacles.push_back(weightOf(link));
        }
    }
    const auto paths = ShortestPaths(hops, obstacles, {flow});
    for (const uint32_t hop : paths.front())
    {
        if (obstacles[hop] > 0)
        {
            return linkOfHop[hop];
        }
    }
    return std::nullopt;
}

std::string
WhyNoRoute(const Deployment& deployment, const Flow& flow)
{
    const std::string cause =
        "flows: no chain of links leads along " + LinkName(deployment, {flow.from, flow.to});
    std::vector<uint32_t> links(deployment.links.size());
    std::iota(links.begin(), links.end(), 0);
    if (const auto obstacle = FirstObstacle(deployment, links, flow, [&](uint32_t link) {
            return CarriesFlows(deployment, link) ? 0 : 1;
        }))
    {
        return cause + " but through " + NameOfLink(deployment, *obstacle) + ", which " +
               WhyNoFlows(deployment, *obstacle);
    }
    return cause + ": " + WhyCutOff(deployment, flow.from);
}

/// Why a link cannot be used, to follow its name.
std::string
WhyUnusable(const Deployment& deployment, uint32_t link)
{
    const Link pair = deployment.links[link];
    const Link back{pair.receiver, pair.sender};
    if (DeliveryOf(deployment, pair) < LEAST_CHANCE)
    {
        return "delivers nothing";
    }
    return "has no way back for its acknowledgements: " +
           (Decodable(deployment, FaintestPath(deployment, back.sender, back.receiver))
                ? LinkName(deployment, back) + " delivers nothing"
                : WhyUnheard(deployment, back));
}

std::string
WhyNoUsableRoute(const Deployment& deployment, const std::vector<HopYield>& yields, Flow flow)
{
    const std::string cause =
        "flows: no route leads along " + LinkName(deployment, {flow.from, flow.to});
    if (const auto obstacle =
            FirstObstacle(deployment, UsableLinks(deployment), flow, [&](uint32_t link) {
                // A link that only lacks its way back is the likelier one to have been meant.
                if (yields[link].survival == 0)
                {
                    return static_cast<int64_t>(deployment.nodes.size());
                }
                return int64_t{yields[link].usable ? 0 : 1};
            }))
    {
        return cause + " but through " + NameOfLink(deployment, *obstacle) + ", which " +
               WhyUnusable(deployment, *obstacle);
    }
    return cause + " on which more than one packet in " + Figures(1 / LEAST_CHANCE) + " arrives";
}

std::vector<RatedRoute>
RoutesOfLinks(const Deployment& deployment,
              const std::vector<HopYield>& yields,
              const std::vector<double>& weights)
{
    std::vector<RatedRoute> live;
    std::vector<RatedRoute> dead;
    for (uint32_t link = 0; link < weights.size(); ++link)
    {
        if (weights[link] > 0 && yields[link].survival > 0)
        {
            live.push_back({link, {link}, weights[link] / yields[link].survival});
        }
        else if (weights[link] > 0)
        {
            dead.push_back({link, {link}, weights[link] / yields[link].transmissions});
        }
    }
    const std::vector<RatedRoute>& routes = live.empty() ? dead : live;
    for (const RatedRoute& route : routes)
    {
        if (IsAcknowledged(deployment, route.demand) && !yields[route.demand].back)
        {
            throw InputError("reliable: " + NameOfLink(deployment, route.demand) + " " +
                             WhyUnusable(deployment, route.demand));
        }
    }
    return routes;
}

} // namespace

std::vector<RatedRoute>
CheapestRoutes(const Deployment& deployment,
               const std::vector<HopYield>& yields,
               const std::vector<double>& prices,
               const std::vector<double>& weights)
{
    RouteTrees trees(deployment, yields, prices, IsQuickerBackwards(deployment.flows, yields));
    std::vector<RatedRoute> routes;
    for (uint32_t flow = 0; flow < weights.size(); ++flow)
    {
        if (weights[flow] <= 0)
        {
            continue;
        }
        std::vector<uint32_t> links = trees.RouteOf(deployment.flows[flow]);
        if (const double survival = SurvivalAlong(yields, links);
            !links.empty() && survival >= LEAST_CHANCE)
        {
            routes.push_back({flow, std::move(links), weights[flow] / survival});
        }
    }
    return routes;
}

std::vector<RatedRoute>
ShortestRoutes(const Deployment& deployment,
               const std::vector<HopYield>& yields,
               const std::vector<double>& weights)
{
    if (deployment.flows.empty())
    {
        return RoutesOfLinks(deployment, yields, weights);
    }
    RequireRoutes(deployment);
    std::vector<double> lengths;
    for (uint32_t link = 0; link < yields.size(); ++link)
    {
        lengths.push_back((deployment.packet ? ToSeconds(PacketOf(deployment, link)) : 1) *
                          HandicapOf(deployment, yields[link]));
    }
    std::vector<RatedRoute> routes = CheapestRoutes(deployment, yields, lengths, weights);
    auto next = routes.begin();
    for (uint32_t flow = 0; flow < weights.size(); ++flow)
    {
        if (weights[flow] <= 0)
        {
            continue;
        }
        if (next == routes.end() || next->demand != flow)
        {
            throw InputError(WhyNoUsableRoute(deployment, yields, deployment.flows[flow]));
        }
        ++next;
    }
    return routes;
}

void
RequireRoutes(const Deployment& deployment)
{
    if (deployment.flows.empty())
    {
        return;
    }
    const std::vector<HopYield> clean(deployment.links.size());
    const std::vector<double> prices(clean.size(), 1);
    RouteTrees trees(deployment, clean, prices, IsQuickerBackwards(deployment.flows, clean));
    for (const Flow& flow : deployment.flows)
    {
        if (trees.RouteOf(flow).empty())
        {
            throw InputError(WhyNoRoute(deployment, flow));
        }
    }
}

} // namespace ns3::delaysched
