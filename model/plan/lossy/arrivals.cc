// SPDX-License-Identifier: GPL-2.0-only

#include "plan/lossy/arrivals.h"

#include "deployment/links.h"
#include "deployment/losses.h"
#include "plan/continuous-bound.h"
#include "plan/lossy/fair-routes.h"
#include "plan/planning.h"
#include "plan/waiting/usage.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <queue>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// A relay's queue would grow without end if chance had all of its turns to fill. More headroom
/// keeps the queue shorter, and costs as much throughput.
constexpr double RELAY_HEADROOM = 0.01;
/// Whole proportions may cost a flow this part of its rate. Less takes larger numbers.
constexpr double PROPORTIONS_TOLERANCE = 0.002;
/// The most packets that stand for the lightest flow, and for any route.
constexpr int64_t MOST_PARTS_OF_A_FLOW = 500;
constexpr double MOST_PARTS_OF_A_ROUTE = 100000;
/// Past this many sets of one sender's turns, only each link's own and all of them are limits.
constexpr size_t MOST_SETS_OF_TURNS = 64;
/// Each number of parts tried exceeds the last by this part.
constexpr int64_t PARTS_STEP_DIVISOR = 8;

/// The turns of a timetable that can take a packet, and what each link makes of its own.
class TurnSupply
{
  public:
    explicit TurnSupply(const Plan& plan)
        : m_deployment(plan.deployment),
          m_yields(YieldsUnder(plan.deployment, plan.timetable)),
          m_turns(m_yields.size()),
          m_seconds(m_yields.size())
    {
        const Duration ack = AckTime(m_deployment).value_or(Duration{});
        std::map<std::vector<uint32_t>, double> groups;
        for (size_t entry = 0; entry < plan.timetable.entries.size(); ++entry)
        {
            const Duration length = LengthOf(plan.timetable, entry);
            if (length <= ack)
            {
                continue;
            }
            std::vector<uint32_t> links = LinksOf(plan.timetable, entry);
            for (uint32_t link : links)
            {
                ++m_turns[link];
                const Duration own = links.size() > 1 ? PacketOf(m_deployment, link) : Duration{};
                m_seconds[link] += ToSeconds(own.count() > 0 ? std::min(own, length) : length);
            }
            std::sort(links.begin(), links.end());
            ++groups[links];
        }
        m_limits = {decltype(m_limits.ofLink)(m_yields.size()), m_turns};
        for (uint32_t link = 0; link < m_yields.size(); ++link)
        {
            m_limits.ofLink[link].emplace_back(link, 1);
            m_yields[link].usable = m_yields[link].usable && m_turns[link] > 0;
        }
        std::map<uint32_t, TurnGroups> bySender;
        for (const auto& [links, turns] : groups)
        {
            bySender[m_deployment.links[links[0]].sender].emplace_back(links, turns);
        }
        for (const auto& [sender, ofSender] : bySender)
        {
            if (std::any_of(ofSender.begin(), ofSender.end(), [](const auto& group) {
                    return group.first.size() > 1;
                }))
            {
                LimitSharedTurns(ofSender);
            }
        }
    }

    const std::vector<HopYield>& Yields() const
    {
        return m_yields;
    }

    double TurnsOf(uint32_t link) const
    {
        return m_turns[link];
    }

    /// The mean time on air of the link's packets.
    double SecondsOf(uint32_t link) const
    {
        return m_turns[link] > 0 ? m_seconds[link] / m_turns[link] : 0;
    }

    /// The limits, with headroom on the links that relay packets of these routes.
    LinkLimits LimitsFor(const std::vector<RatedRoute>& routes) const
    {
        LinkLimits limits = m_limits;
        for (const RatedRoute& route : routes)
        {
            bool random = false;
            for (size_t hop = 0; hop < route.links.size(); ++hop)
            {
                const uint32_t link = route.links[hop];
                random = random || OddsOf(m_deployment, link).delivery < 1;
                for (const auto& [limit, part] : m_limits.ofLink[link])
                {
                    if (random && hop > 0)
                    {
                        limits.most[limit] = m_limits.most[limit] * (1 - RELAY_HEADROOM);
                    }
                }
            }
        }
        return limits;
    }

    /// For each demand, how many times its routes fit, if all grow together until they are stopped.
    std::vector<double> Levels(const std::vector<RatedRoute>& routes) const
    {
        LinkLimits limits = LimitsFor(routes);
        std::vector<std::map<int, double>> needs(CountFlows(m_deployment));
        std::vector<std::set<uint32_t>> growing(limits.most.size());
        for (const auto& [demand, links, launched] : routes)
        {
            const std::vector<double> transmissions = TransmissionsAlong(m_yields, links);
            for (size_t hop = 0; hop < links.size() && transmissions[hop] > 0; ++hop)
            {
                for (const auto& [limit, part] : limits.ofLink[links[hop]])
                {
                    needs[demand][limit] += launched * transmissions[hop] * part;
                    growing[limit].insert(demand);
                }
            }
        }
        // The level at which a limit is reached only rises as other limits stop demands.
        const auto levelOf = [&](int limit) {
            double slope = 0;
            for (uint32_t demand : growing[limit])
            {
                slope += needs[demand][limit];
            }
            return slope > 0 ? std::max(0.0, limits.most[limit]) / slope : HUGE_VAL;
        };
        using Stop = std::pair<double, int>;
        std::priority_queue<Stop, std::vector<Stop>, std::greater<>> stops;
        for (int limit = 0; limit < static_cast<int>(growing.size()); ++limit)
        {
            stops.emplace(levelOf(limit), limit);
        }
        std::vector<double> levels(needs.size());
        while (!stops.empty() && stops.top().first < HUGE_VAL)
        {
            const auto [level, limit] = stops.top();
            stops.pop();
            if (const double now = levelOf(limit); now > level)
            {
                stops.emplace(now, limit);
                continue;
            }
            for (uint32_t demand : std::set(growing[limit]))
            {
                levels[demand] = level;
                for (const auto& [other, need] : needs[demand])
                {
                    limits.most[other] -= level * need;
                    growing[other].erase(demand);
                }
            }
        }
        return levels;
    }

    /// The packets of each demand that then arrive.
    std::vector<double> Arrivals(const std::vector<RatedRoute>& routes) const
    {
        const std::vector<double> levels = Levels(routes);
        std::vector<double> arrivals(levels.size());
        for (const auto& [demand, links, launched] : routes)
        {
            arrivals[demand] += levels[demand] * launched * SurvivalAlong(m_yields, links);
        }
        return arrivals;
    }

  private:
    /// Each list of links that may take a turn, with the number of such turns.
    using TurnGroups = std::vector<std::pair<std::vector<uint32_t>, double>>;

    /// Hall's condition: links that have only these turns can together send no more than those.
    void LimitSharedTurns(const TurnGroups& groups)
    {
        std::map<uint32_t, std::set<size_t>> groupsOf;
        std::set<size_t> all;
        for (size_t group = 0; group < groups.size(); ++group)
        {
            all.insert(group);
            for (uint32_t link : groups[group].first)
            {
                groupsOf[link].insert(group);
            }
        }
        std::set<std::set<size_t>> sets;
        for (const auto& [link, own] : groupsOf)
        {
            std::set<std::set<size_t>> grown{own};
            for (auto set = sets.begin(); sets.size() < MOST_SETS_OF_TURNS && set != sets.end();
                 ++set)
            {
                std::set<size_t> joined = *set;
                joined.insert(own.begin(), own.end());
                grown.insert(std::move(joined));
            }
            sets.merge(grown);
        }
        sets.insert(all);
        for (const std::set<size_t>& set : sets)
        {
            double turns = 0;
            for (size_t group : set)
            {
                turns += groups[group].second;
            }
            for (const auto& [link, own] : groupsOf)
            {
                if (std::includes(set.begin(), set.end(), own.begin(), own.end()))
                {
                    m_limits.ofLink[link].emplace_back(m_limits.most.size(), 1);
                }
            }
            m_limits.most.push_back(turns);
        }
    }

    const Deployment& m_deployment;
    std::vector<HopYield> m_yields;
    std::vector<double> m_turns;
    std::vector<double> m_seconds;
    LinkLimits m_limits;
};

std::vector<RatedRoute>
Rated(const std::vector<Route>& routes)
{
    std::vector<RatedRoute> rated;
    for (const auto& [flow, links, packets] : routes)
    {
        rated.push_back({flow, links, static_cast<double>(packets)});
    }
    return rated;
}

/// Whole proportions, with `parts` packets for the lightest demand.
std::vector<Route>
InParts(const std::vector<RatedRoute>& routes, int64_t parts)
{
    std::map<uint32_t, std::pair<double, double>> totalAndMost;
    for (const RatedRoute& route : routes)
    {
        auto& [total, most] = totalAndMost[route.demand];
        total += route.launched;
        most = std::max(most, route.launched);
    }
    double lightest = HUGE_VAL;
    double heaviest = 0;
    for (const auto& [demand, rates] : totalAndMost)
    {
        lightest = std::min(lightest, rates.first);
        heaviest = std::max(heaviest, rates.second);
    }
    const double scale =
        std::min(static_cast<double>(parts) / lightest, MOST_PARTS_OF_A_ROUTE / heaviest);
    std::vector<Route> whole;
    for (const auto& [demand, links, launched] : routes)
    {
        const int64_t least = launched == totalAndMost[demand].second ? 1 : 0;
        if (const auto packets = std::max<int64_t>(least, std::llround(launched * scale));
            packets > 0)
        {
            whole.push_back({demand, links, packets});
        }
    }
    return whole;
}

/// The smallest whole proportions that cost no demand much, from about its packets per period.
std::vector<Route>
InWholeProportions(const TurnSupply& supply, const std::vector<RatedRoute>& routes)
{
    if (routes.empty())
    {
        return {};
    }
    const std::vector<double> levels = supply.Levels(routes);
    std::vector<double> launched(levels.size());
    double level = HUGE_VAL;
    for (const RatedRoute& route : routes)
    {
        level = std::min(level, levels[route.demand]);
        launched[route.demand] += route.launched;
    }
    std::vector<double> due(levels.size());
    double lightest = HUGE_VAL;
    for (const RatedRoute& route : routes)
    {
        due[route.demand] += level * route.launched * SurvivalAlong(supply.Yields(), route.links);
        lightest = std::min(lightest, level * launched[route.demand]);
    }
    for (int64_t parts = std::max<int64_t>(1, std::llround(lightest));;
         parts += 1 + parts / PARTS_STEP_DIVISOR)
    {
        std::vector<Route> whole = InParts(routes, parts);
        const std::vector<double> arrivals = supply.Arrivals(Rated(whole));
        if (parts >= MOST_PARTS_OF_A_FLOW ||
            std::equal(arrivals.begin(), arrivals.end(), due.begin(), [](double has, double wants) {
                return has >= wants * (1 - PROPORTIONS_TOLERANCE);
            }))
        {
            return whole;
        }
    }
}

std::vector<Route>
RoutesOver(const Deployment& deployment,
           const TurnSupply& supply,
           std::vector<RatedRoute> routes,
           bool reroute,
           Budget& budget)
{
    if (reroute)
    {
        const LinkLimits limits = supply.LimitsFor(routes);
        routes = FairestRoutes(deployment, supply.Yields(), limits, std::move(routes), budget);
    }
    routes.erase(std::remove_if(routes.begin(),
                                routes.end(),
                                [&](const RatedRoute& route) {
                                    return !std::all_of(
                                        route.links.begin(),
                                        route.links.end(),
                                        [&](uint32_t link) { return supply.TurnsOf(link) > 0; });
                                }),
                 routes.end());
    return InWholeProportions(supply, routes);
}

/// The seconds that the score counts for a packet of each demand.
std::vector<double>
CreditsFor(const Plan& plan, const TurnSupply& supply)
{
    const Deployment& deployment = plan.deployment;
    const Duration longest = plan.timetable.packet;
    const PacketCredit credit(deployment, plan.solution.objective, longest);
    std::vector<double> credits;
    for (uint32_t demand = 0; demand < CountFlows(deployment); ++demand)
    {
        const Duration length = deployment.flows.empty()
                                    ? FromSeconds(supply.SecondsOf(demand))
                                    : std::min(deployment.packet.value_or(longest), longest);
        credits.push_back(std::max(0.0, ToSeconds(credit.Of(length))));
    }
    return credits;
}

} // namespace

bool
CarriesFractions(const Plan& plan)
{
    return CountsArrivals(plan.deployment) || !plan.timetable.sharedWith.empty();
}

std::vector<RouteTraffic>
TrafficOf(const Plan& plan)
{
    const std::vector<RatedRoute> routes = Rated(RoutesOf(plan));
    std::vector<RouteTraffic> traffic;
    if (!CarriesFractions(plan))
    {
        for (const RatedRoute& route : routes)
        {
            traffic.push_back({route.launched, 1, std::vector(route.links.size(), 1.0)});
        }
        return traffic;
    }
    const TurnSupply supply(plan);
    const std::vector<double> levels = supply.Levels(routes);
    for (const auto& [demand, links, launched] : routes)
    {
        traffic.push_back({levels[demand] * launched,
                           SurvivalAlong(supply.Yields(), links),
                           TransmissionsAlong(supply.Yields(), links)});
    }
    return traffic;
}

void
CountArrivals(Plan& plan, const std::vector<Rational>& weights)
{
    const Deployment& deployment = plan.deployment;
    if (!CarriesFractions(plan))
    {
        return;
    }
    const TurnSupply supply(plan);
    const std::vector<RatedRoute> routes = Rated(RoutesOf(plan));
    const std::vector<double> levels = supply.Levels(routes);
    const double period = ToSeconds(plan.timetable.period);
    const double flowPacket = ToSeconds(
        std::min(deployment.packet.value_or(plan.timetable.packet), plan.timetable.packet));
    plan.arrivals.assign(levels.size(), 0);
    plan.utilisation = 0;
    for (const auto& [demand, links, launched] : routes)
    {
        double left = levels[demand] * launched;
        for (uint32_t link : links)
        {
            left *= supply.Yields()[link].survival;
            plan.utilisation +=
                left * (deployment.flows.empty() ? supply.SecondsOf(link) : flowPacket) / period;
        }
        plan.arrivals[demand] += left;
    }
    std::vector<double> rates = CreditsFor(plan, supply);
    plan.solution.flowRates.clear();
    for (size_t demand = 0; demand < rates.size(); ++demand)
    {
        rates[demand] *= plan.arrivals[demand] / period;
        if (!deployment.flows.empty() && plan.onGrid)
        {
            plan.solution.flowRates.push_back(DecimalNear(
                plan.arrivals[demand] / static_cast<double>(plan.solution.schedule.Period())));
        }
    }
    plan.score = ObjectiveOf(plan.solution.objective, rates, WeightsThatCount(deployment, weights));
}

std::vector<Route>
RoutesOverTurns(const Plan& plan, std::vector<RatedRoute> wanted, bool reroute, Budget& budget)
{
    return RoutesOver(plan.deployment, TurnSupply(plan), std::move(wanted), reroute, budget);
}

std::vector<Route>
FairRoutesOverTurns(const Plan& plan, const std::vector<Rational>& weights, Budget& budget)
{
    const TurnSupply supply(plan);
    const Deployment& deployment = plan.deployment;
    const std::vector<HopYield>& yields = supply.Yields();
    std::vector<RatedRoute> routes;
    if (!deployment.flows.empty())
    {
        routes =
            CheapestRoutes(deployment, yields, std::vector(yields.size(), 1.0), ToDoubles(weights));
    }
    for (uint32_t link = 0; deployment.flows.empty() && link < yields.size(); ++link)
    {
        // A link with turns of its own uses them whatever its weight.
        const double share =
            plan.timetable.sharedWith.empty()
                ? supply.TurnsOf(link) / yields[link].transmissions
                : weights[link].ToDouble() / (yields[link].usable ? yields[link].survival : 1);
        if (share > 0 && !OnlyAcks(deployment, link))
        {
            routes.push_back({link, {link}, share});
        }
    }
    return RoutesOver(deployment, supply, std::move(routes), true, budget);
}

} // namespace ns3::delaysched
