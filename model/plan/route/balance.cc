// SPDX-License-Identifier: GPL-2.0-only
//
// A packet is hard to place where its receiver hears much. So each reception costs a power of all
// that its receiver hears, and a link's price is what one more packet on it adds to the total: at
// its own receiver, and at all others that hear its sender. Ever fewer flows at a time then move to
// their cheapest routes. Where all nodes hear each other, that is the route of fewest hops.

#include "plan/route/balance.h"

#include "core/random.h"
#include "deployment/propagation.h"
#include "plan/problem/tuning.h"
#include "plan/route/cheapest.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// Caps each factor of a price, so that none drowns the others in rounding errors.
constexpr double MOST_PRICE_FACTOR = 1e6;

class RouteBalancer
{
  public:
    RouteBalancer(const Problem& problem, const std::vector<HopYield>& hops)
        : m_deployment(problem.deployment),
          m_hops(hops),
          m_weights(ToDoubles(problem.weights))
    {
        const double packet =
            ToSeconds(m_deployment.packet.value_or(m_deployment.slot.value_or(Duration(1))));
        for (const auto [sender, receiver] : m_deployment.links)
        {
            m_occupancy.push_back(std::min(
                MOST_PRICE_FACTOR,
                1 + ToSeconds(PathBetween(m_deployment, sender, receiver).spread) / packet));
        }
    }

    Routing Run(bool allSend, Random& random)
    {
        Move(m_occupancy, 1, random);
        if (allSend && !m_routes.empty() &&
            m_deployment.nodes.size() <= tuning::MOST_NODES_TO_BALANCE &&
            m_weights.size() * m_hops.size() <= tuning::MOST_WORK_TO_BALANCE)
        {
            ListWhoHearsWhom();
            for (uint32_t round = 2; round <= tuning::ROUTING_ROUNDS; ++round)
            {
                Move(Prices(), round, random);
            }
        }
        return {Routes(), {m_tried.begin(), m_tried.end()}};
    }

  private:
    std::vector<RatedRoute> Routes() const
    {
        std::vector<RatedRoute> routes;
        for (const auto& [flow, route] : m_routes)
        {
            routes.push_back(route);
        }
        return routes;
    }

    /// About one flow in `odds` takes its cheapest route.
    void Move(const std::vector<double>& prices, uint32_t odds, Random& random)
    {
        std::vector<double> moved = m_weights;
        for (double& weight : moved)
        {
            if (weight > 0 && random.Below(odds) != 0)
            {
                weight = 0;
            }
        }
        for (const RatedRoute& route : CheapestRoutes(m_deployment, m_hops, prices, moved))
        {
            m_tried.insert(route.links.begin(), route.links.end());
            m_routes[route.demand] = route;
        }
    }

    void ListWhoHearsWhom()
    {
        for (uint32_t sender = 0; sender < m_deployment.nodes.size(); ++sender)
        {
            for (uint32_t node = 0; node < m_deployment.nodes.size(); ++node)
            {
                if (Decodable(m_deployment, PathBetween(m_deployment, sender, node)))
                {
                    m_audible.push_back({sender, node});
                }
            }
        }
    }

    std::vector<double> Prices() const
    {
        const std::vector<Link>& links = m_deployment.links;
        const size_t nodes = m_deployment.nodes.size();
        const std::vector<double> loads = TransmissionsPerLink(m_hops, Routes());
        std::vector<double> sent(nodes);
        std::vector<double> received(nodes);
        for (size_t link = 0; link < links.size(); ++link)
        {
            sent[links[link].sender] += loads[link];
            received[links[link].receiver] += loads[link] * m_occupancy[link];
        }
        std::vector<double> heard(nodes);
        for (const auto [sender, node] : m_audible)
        {
            heard[node] += sent[sender];
        }
        const double loudest = *std::max_element(heard.begin(), heard.end());
        std::vector<double> harm(nodes);
        for (const auto [sender, node] : m_audible)
        {
            harm[sender] += tuning::CROWDING_POWER * received[node] / loudest *
                            std::pow(heard[node] / loudest, tuning::CROWDING_POWER - 1);
        }
        std::vector<double> prices;
        for (size_t link = 0; link < links.size(); ++link)
        {
            const auto [sender, receiver] = links[link];
            prices.push_back(m_occupancy[link] *
                                 (tuning::LEAST_PRICE +
                                  std::pow(heard[receiver] / loudest, tuning::CROWDING_POWER)) +
                             std::min(MOST_PRICE_FACTOR, harm[sender]));
        }
        return prices;
    }

    const Deployment& m_deployment;
    const std::vector<HopYield>& m_hops;
    std::vector<double> m_weights;
    std::vector<double> m_occupancy; ///< of each link's receiver, in packets
    std::vector<Link> m_audible; ///< pairs of a sender and a node that hears it, itself included
    std::map<uint32_t, RatedRoute> m_routes; ///< by flow
    std::set<uint32_t> m_tried;
};

} // namespace

Routing
BalancedRouting(const Problem& problem, const std::vector<HopYield>& hops)
{
    Random random(problem.options.seed);
    return RouteBalancer(problem, hops).Run(problem.objective != Objective::SUM, random);
}

} // namespace ns3::delaysched
