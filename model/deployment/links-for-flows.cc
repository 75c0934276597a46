// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/links-for-flows.h"

#include "deployment/losses.h"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <map>
#include <set>
#include <tuple>

namespace ns3::delaysched
{

namespace
{

/// Listed in doc/limits.md.
constexpr size_t MAX_DESTINATIONS = 50;
/// More next hops than this offer a node no better way round a crowd.
constexpr size_t MOST_NEXT_HOPS = 16;

/// The pairs that deliver anything, with the transmissions that a packet takes on each.
class Neighbours
{
  public:
    Neighbours(const Deployment& deployment, const std::vector<Link>& pairs)
        : m_outgoing(deployment.nodes.size()),
          m_reversed(deployment.nodes.size())
    {
        for (uint32_t index = 0; index < pairs.size(); ++index)
        {
            const auto [sender, receiver] = pairs[index];
            const double delivery = DeliveryOf(deployment, pairs[index]);
            if (delivery > 0 &&
                (!deployment.reliable || DeliveryOf(deployment, {receiver, sender}) > 0))
            {
                m_outgoing[sender].push_back({1 / delivery,
                                              PathBetween(deployment, sender, receiver).delay,
                                              index,
                                              receiver});
                boost::add_edge(receiver, sender, 1 / delivery, m_reversed);
            }
        }
    }

    /// For each node, the fewest expected transmissions; huge if there is no way.
    std::vector<double> CostsTo(uint32_t destination) const
    {
        std::vector<double> costs(m_outgoing.size());
        boost::dijkstra_shortest_paths_no_color_map(m_reversed,
                                                    destination,
                                                    boost::distance_map(costs.data()));
        return costs;
    }

    /// Adds so many next hops of each source, and of each node that those lead to.
    void AddWays(const std::vector<double>& costs,
                 std::vector<uint32_t> sources,
                 size_t nextHops,
                 std::set<uint32_t>& kept) const
    {
        std::vector<bool> done(costs.size());
        while (!sources.empty())
        {
            const uint32_t node = sources.back();
            sources.pop_back();
            if (done[node])
            {
                continue;
            }
            done[node] = true;
            std::vector<Hop> onward;
            for (Hop hop : m_outgoing[node])
            {
                if (costs[hop.receiver] < costs[node])
                {
                    hop.cost += costs[hop.receiver];
                    onward.push_back(hop);
                }
            }
            std::sort(onward.begin(), onward.end(), [](const Hop& a, const Hop& b) {
                return std::tie(a.cost, a.delay, a.pair) < std::tie(b.cost, b.delay, b.pair);
            });
            onward.resize(std::min(onward.size(), nextHops));
            for (const Hop& hop : onward)
            {
                kept.insert(hop.pair);
                sources.push_back(hop.receiver);
            }
        }
    }

  private:
    struct Hop
    {
        double cost;
        Duration delay;
        uint32_t pair;
        uint32_t receiver;
    };

    std::vector<std::vector<Hop>> m_outgoing;
    boost::adjacency_list<boost::vecS,
                          boost::vecS,
                          boost::directedS,
                          boost::no_property,
                          boost::property<boost::edge_weight_t, double>>
        m_reversed;
};

} // namespace

std::vector<Link>
LinksForFlows(const Deployment& deployment, const std::vector<Link>& pairs, size_t most)
{
    std::map<uint32_t, std::vector<uint32_t>> sourcesOf;
    for (const Flow& flow : deployment.flows)
    {
        sourcesOf[flow.to].push_back(flow.from);
    }
    if (sourcesOf.empty() || pairs.size() > MAX_PAIRS_FOR_FLOWS ||
        sourcesOf.size() > MAX_DESTINATIONS)
    {
        return {};
    }
    const Neighbours neighbours(deployment, pairs);
    std::map<uint32_t, std::vector<double>> costsTo;
    for (const auto& [destination, sources] : sourcesOf)
    {
        costsTo[destination] = neighbours.CostsTo(destination);
    }
    std::vector<Link> links;
    for (size_t nextHops = 1; nextHops <= MOST_NEXT_HOPS; ++nextHops)
    {
        std::set<uint32_t> kept;
        for (const auto& [destination, sources] : sourcesOf)
        {
            neighbours.AddWays(costsTo.at(destination), sources, nextHops, kept);
            if (kept.size() > most)
            {
                return links;
            }
        }
        links.clear();
        for (const uint32_t index : kept)
        {
            links.push_back(pairs[index]);
        }
    }
    if (links.empty())
    {
        // No flow has a way, and with any links the planner will say why.
        links.assign(pairs.begin(),
                     pairs.begin() + static_cast<ptrdiff_t>(std::min(most, pairs.size())));
    }
    return links;
}

} // namespace ns3::delaysched
