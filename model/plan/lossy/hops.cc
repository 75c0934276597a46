// SPDX-License-Identifier: GPL-2.0-only
//
// A link without resends, one with a retry limit and one without a limit differ only in two
// figures: how often a packet is sent, and how likely it is to arrive. The cost of a route follows
// from those, and without a limit it is the expected transmission count of De Couto and others.

#include "plan/lossy/hops.h"

#include "deployment/links.h"
#include "deployment/losses.h"
#include "deployment/propagation.h"
#include "plan/planning.h"
#include "plan/waiting/usage.h"
#include "solver/shortest-paths.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <queue>

namespace ns3::delaysched
{

namespace
{

constexpr uint32_t NO_LAST_LINK = UINT32_MAX;
/// A way back that delivers less makes its hop dearer in proportion. Its losses are reported so
/// late that packets wait for minutes, and many are resent in vain.
constexpr double POOR_WAY_BACK = 0.2;
/// A smaller chance counts as none. It keeps every product and quotient finite.
constexpr double LEAST_CHANCE = 1e-12;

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
    const std::vector<uint32_t> links = UsableLinks(deployment);
    std::vector<Link> pairs;
    std::vector<int64_t> obstacles;
    for (uint32_t link : links)
    {
        pairs.push_back(deployment.links[link]);
        obstacles.push_back(yields[link].usable ? 0 : 1);
    }
    const std::string cause =
        "flows: no route leads along " + LinkName(deployment, {flow.from, flow.to});
    const auto paths = ShortestPaths(pairs, obstacles, {flow});
    for (uint32_t hop : paths.front())
    {
        if (obstacles[hop] > 0)
        {
            return cause + " but through " + NameOfLink(deployment, links[hop]) + ", which " +
                   WhyUnusable(deployment, links[hop]);
        }
    }
    return cause + " on which more than one packet in " + Figures(1 / LEAST_CHANCE) + " arrives";
}

/**
 * For each node, the last link of the cheapest route from the source. This is Dijkstra's method,
 * but a hop that loses packets also multiplies what was spent before it.
 */
std::vector<uint32_t>
CheapestLastLinks(const Deployment& deployment,
                  const std::vector<std::vector<uint32_t>>& outgoing,
                  const std::vector<HopYield>& yields,
                  const std::vector<double>& prices,
                  uint32_t source)
{
    std::vector<uint32_t> last(outgoing.size(), NO_LAST_LINK);
    std::vector<double> costs(outgoing.size(), HUGE_VAL);
    using Reached = std::pair<double, uint32_t>;
    std::priority_queue<Reached, std::vector<Reached>, std::greater<>> queue;
    for (queue.emplace(costs[source] = 0, source); !queue.empty();)
    {
        const auto [cost, node] = queue.top();
        queue.pop();
        for (size_t index = 0; cost == costs[node] && index < outgoing[node].size(); ++index)
        {
            const uint32_t link = outgoing[node][index];
            const uint32_t next = deployment.links[link].receiver;
            if (const double onward =
                    (cost + prices[link] * yields[link].transmissions) / yields[link].survival;
                onward < costs[next])
            {
                last[next] = link;
                queue.emplace(costs[next] = onward, next);
            }
        }
    }
    return last;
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

std::vector<HopYield>
YieldsOf(const Deployment& deployment)
{
    std::map<std::pair<uint32_t, uint32_t>, uint32_t> waysBack;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        if (const Link pair = deployment.links[link];
            IsAcknowledged(deployment, link) && DeliveryOf(deployment, pair) >= LEAST_CHANCE)
        {
            waysBack[{pair.receiver, pair.sender}] = link;
        }
    }
    std::vector<HopYield> yields(deployment.links.size());
    for (uint32_t link = 0; link < yields.size(); ++link)
    {
        HopYield& yield = yields[link];
        const auto [sender, receiver] = deployment.links[link];
        const HopOdds odds = OddsOf(deployment, link);
        yield.usable = odds.delivery >= LEAST_CHANCE;
        yield.survival = yield.usable ? odds.arrives : 0;
        yield.transmissions = std::min(odds.sends, 1 / LEAST_CHANCE);
        if (!IsAcknowledged(deployment, link))
        {
            continue;
        }
        if (const auto back = waysBack.find({sender, receiver}); back != waysBack.end())
        {
            yield.back = back->second;
        }
        yield.usable = yield.usable && yield.back;
    }
    return yields;
}

std::vector<HopYield>
YieldsUnder(const Deployment& deployment, const Timetable& timetable)
{
    std::vector<HopYield> yields = YieldsOf(deployment);
    std::vector<double> turns(yields.size());
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        for (uint32_t link : LinksOf(timetable, entry))
        {
            ++turns[link];
        }
    }
    for (uint32_t link = 0; link < yields.size(); ++link)
    {
        HopYield& yield = yields[link];
        if (!IsAcknowledged(deployment, link) || turns[link] == 0)
        {
            continue;
        }
        if (!yield.back || turns[*yield.back] == 0)
        {
            yield = {1 / LEAST_CHANCE, 0, std::nullopt, false};
        }
        else if (yield.usable && deployment.retries && deployment.lossSpell)
        {
            const double period = ToSeconds(timetable.period);
            const double pause = std::max({RoundTripSeconds(deployment, link),
                                           period / turns[link],
                                           period / turns[*yield.back]});
            const double delivery = OddsOf(deployment, link).delivery;
            // In Gilbert's model: the chance that a resend is lost, as the try before it was.
            const double again =
                1 - delivery * -std::expm1(-pause / delivery / ToSeconds(*deployment.lossSpell));
            yield.survival = 1 - (1 - delivery) * std::pow(again, *deployment.retries);
            yield.transmissions = yield.survival / delivery;
        }
    }
    return yields;
}

double
HandicapOf(const Deployment& deployment, const HopYield& yield)
{
    return yield.back ? std::max(1.0, POOR_WAY_BACK / OddsOf(deployment, *yield.back).delivery) : 1;
}

double
RoundTripSeconds(const Deployment& deployment, uint32_t link)
{
    const auto [sender, receiver] = deployment.links[link];
    return ToSeconds(PathBetween(deployment, sender, receiver).delay +
                     PathBetween(deployment, receiver, sender).delay + 2 * deployment.turnaround);
}

std::vector<double>
TransmissionsAlong(const std::vector<HopYield>& yields, const std::vector<uint32_t>& links)
{
    std::vector<double> transmissions;
    double left = 1;
    for (uint32_t link : links)
    {
        transmissions.push_back(left * yields[link].transmissions);
        left *= yields[link].survival;
    }
    return transmissions;
}

double
SurvivalAlong(const std::vector<HopYield>& yields, const std::vector<uint32_t>& links)
{
    double left = 1;
    for (uint32_t link : links)
    {
        left *= yields[link].survival;
    }
    return left;
}

std::vector<double>
TransmissionsPerLink(const std::vector<HopYield>& yields, const std::vector<RatedRoute>& routes)
{
    std::vector<double> loads(yields.size());
    for (const auto& [demand, links, launched] : routes)
    {
        const std::vector<double> transmissions = TransmissionsAlong(yields, links);
        for (size_t hop = 0; hop < links.size(); ++hop)
        {
            loads[links[hop]] += launched * transmissions[hop];
        }
    }
    return loads;
}

std::vector<RatedRoute>
CheapestRoutes(const Deployment& deployment,
               const std::vector<HopYield>& yields,
               const std::vector<double>& prices,
               const std::vector<double>& weights)
{
    std::vector<std::vector<uint32_t>> outgoing(deployment.nodes.size());
    for (uint32_t link : UsableLinks(deployment))
    {
        if (yields[link].usable)
        {
            outgoing[deployment.links[link].sender].push_back(link);
        }
    }
    std::map<uint32_t, std::vector<uint32_t>> trees;
    std::vector<RatedRoute> routes;
    for (uint32_t flow = 0; flow < weights.size(); ++flow)
    {
        if (weights[flow] <= 0)
        {
            continue;
        }
        const uint32_t source = deployment.flows[flow].from;
        std::vector<uint32_t>& last = trees[source];
        if (last.empty())
        {
            last = CheapestLastLinks(deployment, outgoing, yields, prices, source);
        }
        std::vector<uint32_t> links;
        for (uint32_t node = deployment.flows[flow].to; last[node] != NO_LAST_LINK;
             node = deployment.links[last[node]].sender)
        {
            links.push_back(last[node]);
        }
        std::reverse(links.begin(), links.end());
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
    size_t next = 0;
    for (uint32_t flow = 0; flow < weights.size(); ++flow)
    {
        if (weights[flow] > 0 && (next == routes.size() || routes[next].demand != flow))
        {
            throw InputError(WhyNoUsableRoute(deployment, yields, deployment.flows[flow]));
        }
        next += weights[flow] > 0 ? 1 : 0;
    }
    return routes;
}

} // namespace ns3::delaysched
