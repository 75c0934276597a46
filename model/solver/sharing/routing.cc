// SPDX-License-Identifier: GPL-2.0-only

// Solves the routing in fractions of a packet, rounds each route down, and hands out what is left
// over one packet at a time.

#include "solver/sharing/routing.h"

#include "solver/bounds/rate-program.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// A rate this close below a whole number of packets is that number, but for rounding errors.
constexpr double PACKET_TOLERANCE = 1e-6;
/// Stands for no packets in a division, so that a flow without any is the neediest by far.
constexpr double NO_PACKETS = 1e-9;
constexpr int64_t WORK_PER_ROUTE = 30;

/// The best routes in fractions of a packet, and each flow's fewest hops over links in use.
std::vector<FractionalRoute>
FractionalRoutes(const Demands& demands, const std::vector<int64_t>& counts, Budget& budget)
{
    const auto most =
        static_cast<double>(std::max<int64_t>(1, *std::max_element(counts.begin(), counts.end())));
    RateProgram program(demands);
    Weights unused;
    for (uint32_t link = 0; link < counts.size(); ++link)
    {
        program.AddLimit({{link, 1}}, static_cast<double>(counts[link]) / most);
        unused.push_back(counts[link] == 0 ? 1 : 0);
    }
    while (program.Solve(budget) && !budget.Overdrawn() && program.Refine())
    {
    }
    std::vector<FractionalRoute> routes = program.Routes();
    for (FractionalRoute& route : routes)
    {
        route.rate *= most;
    }
    const std::vector<PricedPath> paths = demands.CheapestPaths(unused);
    for (uint32_t flow = 0; flow < paths.size(); ++flow)
    {
        routes.push_back({flow, paths[flow].links, 0});
    }
    return routes;
}

} // namespace

std::vector<Route>
RouteOver(const Demands& demands, std::vector<int64_t> counts, Budget& budget)
{
    if (!demands.IsRouted())
    {
        return SingleHopRoutes(counts);
    }
    std::vector<Route> routes;
    std::vector<int64_t> packets(demands.FlowCount());
    const auto room = [&](const Route& route) {
        int64_t least = INT64_MAX;
        for (uint32_t link : route.links)
        {
            least = std::min(least, counts[link]);
        }
        return least;
    };
    const auto load = [&](Route& route, int64_t more) {
        route.packets += more;
        packets[route.flow] += more;
        for (uint32_t link : route.links)
        {
            counts[link] -= more;
        }
    };
    for (FractionalRoute& fractional : FractionalRoutes(demands, counts, budget))
    {
        Route& route = routes.emplace_back(Route{fractional.flow, std::move(fractional.links), 0});
        load(route,
             std::min(room(route), static_cast<int64_t>(fractional.rate + PACKET_TOLERANCE)));
    }
    // What rounding left over goes to whoever gains most from one more packet.
    const auto need = [&](const Route& route) {
        const auto weight = static_cast<double>(demands.GetWeights()[route.flow]);
        return room(route) == 0
                   ? 0
                   : weight / (demands.GetObjective() == Objective::SUM
                                   ? 1
                                   : static_cast<double>(packets[route.flow]) + NO_PACKETS);
    };
    const auto neediest = [&] {
        return std::max_element(routes.begin(), routes.end(), [&](const Route& a, const Route& b) {
            return need(a) < need(b);
        });
    };
    for (auto route = neediest(); need(*route) > 0 && !budget.Overdrawn(); route = neediest())
    {
        budget.Spend(WORK_PER_ROUTE * static_cast<int64_t>(routes.size()));
        load(*route, 1);
    }
    // If the budget ended first, a flow without packets still gets one.
    for (Route& route : routes)
    {
        load(route, packets[route.flow] == 0 ? std::min<int64_t>(1, room(route)) : 0);
    }
    routes.erase(std::remove_if(routes.begin(),
                                routes.end(),
                                [](const Route& route) { return route.packets == 0; }),
                 routes.end());
    return routes;
}

} // namespace ns3::delaysched
