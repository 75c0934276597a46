// SPDX-License-Identifier: GPL-2.0-only

#include "plan/route/routings.h"

#include "deployment/propagation.h"
#include "plan/route/cheapest.h"
#include "plan/route/fair-routes.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// What a transmission that a node only overhears costs it, against one that it sends or receives.
/// The search hides such signals behind each other, and how well depends on the site.
constexpr std::array<double, 2> COSTS_OF_OVERHEARING{0.6, 0.25};
/// With more nodes, listing what each of them hears takes longer than the routes are worth.
constexpr size_t MOST_NODES_TO_RELIEVE = 250;
/// The linear programs stop at this part of the budget, since the routes still have to be placed.
constexpr double SHARE_OF_PROGRAMS = 0.15;
/// A link with this part of the usual delivery may stand in for one of the shortest routes.
constexpr double AS_GOOD = 0.9;
/// Turns that are sized for losses this close to each other could gain a per cent at most.
constexpr double ALIKE = 0.99;

/// One limit for each node: the time that it sends, receives and overhears.
LinkLimits
TimeAtNodes(const Deployment& deployment,
            const std::vector<HopYield>& yields,
            double costOfOverhearing)
{
    const auto nodes = static_cast<uint32_t>(deployment.nodes.size());
    std::vector<std::vector<uint32_t>> hearers(nodes);
    for (uint32_t sender = 0; sender < nodes; ++sender)
    {
        for (uint32_t node = 0; node < nodes; ++node)
        {
            if (node == sender || Decodable(deployment, PathBetween(deployment, sender, node)))
            {
                hearers[sender].push_back(node);
            }
        }
    }
    LinkLimits limits{decltype(limits.ofLink)(yields.size()), std::vector(nodes, 1.0)};
    for (uint32_t link = 0; link < yields.size(); ++link)
    {
        const auto [sender, receiver] = deployment.links[link];
        const double time = deployment.packet ? ToSeconds(PacketOf(deployment, link)) /
                                                    ToSeconds(*deployment.packet)
                                              : 1;
        for (uint32_t node : hearers[sender])
        {
            limits.ofLink[link].emplace_back(
                node,
                node == sender || node == receiver ? time : time * costOfOverhearing);
        }
    }
    return limits;
}

/// The hops, of which only those stay usable that the routes use or that pass the test.
std::vector<HopYield>
HopsBeside(const Problem& problem,
           const std::vector<RatedRoute>& routes,
           const std::function<bool(uint32_t link)>& passes)
{
    const std::vector<double> loads = TransmissionsPerLink(problem.hops, routes);
    std::vector<HopYield> hops = problem.hops;
    for (uint32_t link = 0; link < hops.size(); ++link)
    {
        hops[link].usable = hops[link].usable && (loads[link] > 0 || passes(link));
    }
    return hops;
}

/// The mean over the routes' transmissions.
double
UsualDelivery(const Problem& problem, const std::vector<RatedRoute>& routes)
{
    const std::vector<double> loads = TransmissionsPerLink(problem.hops, routes);
    double delivered = 0;
    for (uint32_t link = 0; link < loads.size(); ++link)
    {
        delivered += loads[link] * OddsOf(problem.deployment, link).delivery;
    }
    return delivered / std::accumulate(loads.begin(), loads.end(), 0.0);
}

/// Balanced, and with the links that a placer may try instead.
Routing
RoutingOver(const Problem& problem, const std::vector<HopYield>& hops)
{
    Routing routing = BalancedRouting(problem, hops);
    // Under SINR, each link in play may need a listener of its own, which slows every move.
    if (problem.deployment.interference.model == Interference::Model::SINR)
    {
        return routing;
    }
    routing.links.clear();
    for (const uint32_t link : UsableLinks(problem.deployment))
    {
        if (hops[link].usable)
        {
            routing.links.push_back(link);
        }
    }
    return routing;
}

/// The route's transmissions for each packet that sets out.
double
CostOfRoute(const Problem& problem, const std::vector<uint32_t>& links)
{
    const std::vector<double> transmissions = TransmissionsAlong(problem.hops, links);
    return std::accumulate(transmissions.begin(), transmissions.end(), 0.0);
}

} // namespace

std::vector<Routing>
Routings(const Problem& problem, Budget& budget)
{
    const Deployment& deployment = problem.deployment;
    const std::vector<RatedRoute> shortest =
        ShortestRoutes(deployment, problem.hops, ToDoubles(problem.weights));
    if (deployment.flows.empty() || shortest.empty())
    {
        return {{shortest}};
    }
    // A hop with a poor way back is a last resort, and relieves nobody.
    const auto isAnswered = [&](uint32_t link) {
        return HandicapOf(deployment, problem.hops[link]) == 1;
    };
    // A placer that chooses its own shares would take no heed of what a detour loses.
    const bool mayDetour = !problem.countsArrivals || IsSplitByWeights(problem.objective);
    const double usual = UsualDelivery(problem, shortest);
    const std::vector<HopYield> good = HopsBeside(problem, shortest, [&](uint32_t link) {
        return mayDetour && isAnswered(link) &&
               OddsOf(deployment, link).delivery >= AS_GOOD * usual;
    });
    std::vector<Routing> routings{RoutingOver(problem, good)};
    if (!problem.countsArrivals || !IsSplitByWeights(problem.objective))
    {
        return routings;
    }
    routings.push_back({shortest});
    if (AreFewRoutes(shortest) && deployment.nodes.size() <= MOST_NODES_TO_RELIEVE)
    {
        const std::vector<HopYield> answered = HopsBeside(problem, shortest, isAnswered);
        Budget share = budget.Share(SHARE_OF_PROGRAMS);
        for (const double cost : COSTS_OF_OVERHEARING)
        {
            const LinkLimits limits = TimeAtNodes(deployment, answered, cost);
            routings.push_back({FairestRoutes(deployment, answered, limits, shortest, share)});
        }
        budget.Absorb(share);
    }
    return routings;
}

Routing
RoutingAsIfClean(const Problem& problem)
{
    std::vector<HopYield> clean(problem.hops.size());
    for (size_t link = 0; link < clean.size(); ++link)
    {
        clean[link].usable = problem.hops[link].usable;
    }
    Routing routing = RoutingOver(problem, clean);
    for (RatedRoute& route : routing.routes)
    {
        route.launched /= std::max(LEAST_CHANCE, SurvivalAlong(problem.hops, route.links));
    }
    return routing;
}

bool
LosesLittleMore(const Problem& problem, const Routing& routing, const Routing& other)
{
    const auto isAsGood = [&](const RatedRoute& route, const RatedRoute& rival) {
        return SurvivalAlong(problem.hops, route.links) >=
               AS_GOOD * SurvivalAlong(problem.hops, rival.links);
    };
    return std::equal(routing.routes.begin(),
                      routing.routes.end(),
                      other.routes.begin(),
                      other.routes.end(),
                      isAsGood);
}

bool
LosesAlike(const Problem& problem, const Routing& routing)
{
    double worst = 1;
    double best = 0;
    for (const RatedRoute& route : routing.routes)
    {
        const double survival = SurvivalAlong(problem.hops, route.links);
        worst = std::min(worst, survival);
        best = std::max(best, survival);
    }
    return worst >= ALIKE * best;
}

double
WorthOfATransmission(const Problem& problem, const RatedRoute& route)
{
    return problem.weights[route.demand].ToDouble() * SurvivalAlong(problem.hops, route.links) /
           CostOfRoute(problem, route.links);
}

std::vector<Routing>
RoutingsAfter(const Problem& problem, const Routing& first, const std::vector<Route>& pilot)
{
    std::vector<Routing> routings(1);
    for (const auto& [demand, links, packets] : pilot)
    {
        const auto transmissions = static_cast<double>(packets * links.size());
        routings[0].routes.push_back({demand, links, transmissions / CostOfRoute(problem, links)});
    }
    if (pilot.empty())
    {
        routings[0] = first;
    }
    if (problem.objective == Objective::SUM)
    {
        // One route alone needs the fewest turns back.
        const auto earnsLess = [&](const RatedRoute& a, const RatedRoute& b) {
            return WorthOfATransmission(problem, a) < WorthOfATransmission(problem, b);
        };
        routings.push_back(
            {{*std::max_element(first.routes.begin(), first.routes.end(), earnsLess)}});
    }
    return routings;
}

} // namespace ns3::delaysched
