// SPDX-License-Identifier: GPL-2.0-only
//
// A packet is hard to place where its receiver hears much. So each reception costs a power of all
// that its receiver hears, and a link's price is what one more packet on it adds to the total: at
// its own receiver, and at all others that hear its sender. Ever fewer flows at a time then move to
// their cheapest routes. Where all nodes hear each other, that is the route of fewest hops.

#include "plan/timetable/route-choice.h"

#include "core/random.h"
#include "deployment/propagation.h"
#include "plan/planning.h"
#include "plan/tuning.h"
#include "solver/shortest-paths.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// Prices are whole numbers, with this many for a hop at the most crowded receiver.
constexpr double PRICE_OF_A_CROWDED_HOP = 1e5;
/// Caps each factor of a price, so that the whole numbers along a route cannot overflow.
constexpr double MOST_PRICE_FACTOR = 1e6;

class RouteBalancer
{
  public:
    RouteBalancer(const Deployment& deployment, const std::vector<double>& weights)
        : m_deployment(deployment),
          m_weights(weights),
          m_usable(UsableLinks(deployment)),
          m_routes(deployment.flows.size())
    {
        const double packet =
            ToSeconds(deployment.packet.value_or(deployment.slot.value_or(Duration(1))));
        for (uint32_t link : m_usable)
        {
            const auto [sender, receiver] = m_links.emplace_back(deployment.links[link]);
            m_occupancy.push_back(
                std::min(MOST_PRICE_FACTOR,
                         1 + ToSeconds(PathBetween(deployment, sender, receiver).spread) / packet));
        }
    }

    RouteChoice Run(bool allSend, Random& random)
    {
        std::vector<double> prices = m_occupancy;
        const bool balances = allSend &&
                              m_deployment.nodes.size() <= tuning::MOST_NODES_TO_BALANCE &&
                              m_routes.size() * m_links.size() <= tuning::MOST_WORK_TO_BALANCE;
        for (int round = 1; round <= (balances ? tuning::ROUTING_ROUNDS : 1); ++round)
        {
            std::vector<uint32_t> moved;
            for (uint32_t flow = 0; flow < m_routes.size(); ++flow)
            {
                if (m_weights[flow] > 0 && random.Below(round) == 0)
                {
                    moved.push_back(flow);
                }
            }
            if (!moved.empty())
            {
                Move(moved, round == 1 ? prices : Prices());
            }
        }
        for (auto& route : m_routes)
        {
            for (uint32_t& link : route)
            {
                link = m_usable[link];
            }
        }
        return {std::move(m_routes), {m_tried.begin(), m_tried.end()}};
    }

  private:
    void Move(const std::vector<uint32_t>& moved, const std::vector<double>& prices)
    {
        std::vector<Flow> flows;
        for (uint32_t flow : moved)
        {
            flows.push_back(m_deployment.flows[flow]);
        }
        std::vector<int64_t> whole;
        for (double price : prices)
        {
            whole.push_back(std::llround(price * PRICE_OF_A_CROWDED_HOP));
        }
        auto routes = ShortestPaths(m_links, whole, flows);
        for (size_t index = 0; index < moved.size(); ++index)
        {
            for (uint32_t link : routes[index])
            {
                m_tried.insert(m_usable[link]);
            }
            m_routes[moved[index]] = std::move(routes[index]);
        }
    }

    /// Pairs of a sender and a node that hears it, itself included.
    const std::vector<Link>& Audible()
    {
        const auto count = static_cast<uint32_t>(m_audible.empty() ? m_deployment.nodes.size() : 0);
        for (uint32_t sender = 0; sender < count; ++sender)
        {
            for (uint32_t node = 0; node < count; ++node)
            {
                if (Decodable(m_deployment, PathBetween(m_deployment, sender, node)))
                {
                    m_audible.push_back({sender, node});
                }
            }
        }
        return m_audible;
    }

    std::vector<double> Prices()
    {
        const size_t nodes = m_deployment.nodes.size();
        std::vector<double> sent(nodes);
        std::vector<double> received(nodes);
        for (size_t flow = 0; flow < m_routes.size(); ++flow)
        {
            for (uint32_t link : m_routes[flow])
            {
                sent[m_links[link].sender] += m_weights[flow];
                received[m_links[link].receiver] += m_weights[flow] * m_occupancy[link];
            }
        }
        std::vector<double> heard(nodes);
        for (const auto [sender, node] : Audible())
        {
            heard[node] += sent[sender];
        }
        const double loudest = *std::max_element(heard.begin(), heard.end());
        std::vector<double> harm(nodes);
        for (const auto [sender, node] : Audible())
        {
            harm[sender] += tuning::CROWDING_POWER * received[node] / loudest *
                            std::pow(heard[node] / loudest, tuning::CROWDING_POWER - 1);
        }
        std::vector<double> prices;
        for (size_t link = 0; link < m_links.size(); ++link)
        {
            const auto [sender, receiver] = m_links[link];
            prices.push_back(m_occupancy[link] *
                                 (tuning::LEAST_PRICE +
                                  std::pow(heard[receiver] / loudest, tuning::CROWDING_POWER)) +
                             std::min(MOST_PRICE_FACTOR, harm[sender]));
        }
        return prices;
    }

    const Deployment& m_deployment;
    const std::vector<double>& m_weights;
    std::vector<uint32_t> m_usable;
    std::vector<Link> m_links;       ///< the usable ones
    std::vector<double> m_occupancy; ///< of each one's receiver, in packets
    std::vector<Link> m_audible;
    std::vector<std::vector<uint32_t>> m_routes;
    std::set<uint32_t> m_tried;
};

} // namespace

RouteChoice
ChooseRoutes(const Deployment& deployment,
             const std::vector<double>& weights,
             const SolveOptions& options)
{
    Random random(options.seed);
    return RouteBalancer(deployment, weights).Run(options.objective != Objective::SUM, random);
}

} // namespace ns3::delaysched
