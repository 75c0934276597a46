// SPDX-License-Identifier: GPL-2.0-only
//
// Routes count whole packets, so real rates have to be put in whole proportions.

#include "plan/evaluate/proportions.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "plan/evaluate/supply.h"
#include "plan/problem/timetables.h"
#include "plan/route/cheapest.h"
#include "solver/demands.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::delaysched
{

namespace
{

/// Whole proportions may cost a flow this part of its rate. Less takes larger numbers.
constexpr double PROPORTIONS_TOLERANCE = 0.002;
/// The most packets that stand for the lightest flow, and for any route.
constexpr int64_t MOST_PARTS_OF_A_FLOW = 500;
constexpr double MOST_PARTS_OF_A_ROUTE = 100000;
/// Each number of parts tried exceeds the last by this part.
constexpr int64_t PARTS_STEP_DIVISOR = 8;
/// Whole packets may cost a flow this part of its rate. Less takes more repeats.
constexpr double LOST_TO_WHOLE_PACKETS = 0.01;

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
InWholeProportions(TurnSupply& supply, const std::vector<RatedRoute>& routes)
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

bool
NeedsWholePackets(const Deployment& deployment, const Draft& draft)
{
    return draft.proportions && !CarriesFractions(deployment, draft.timetable);
}

/// How many times the routes' packets fit into the turns of one period.
Rational
TimesThatRoutesFit(const Deployment& deployment, const Draft& draft)
{
    const std::vector<int64_t> turns = TurnsPerLink(draft.timetable, deployment.links.size());
    const std::vector<int64_t> needed = PacketsPerLink(draft.routes, turns.size());
    std::optional<Rational> level;
    for (size_t link = 0; link < turns.size(); ++link)
    {
        if (needed[link] > 0)
        {
            const Rational own(turns[link], needed[link]);
            level = std::min(own, level.value_or(own));
        }
    }
    return level.value_or(0);
}

int64_t
WholePacketsOf(const Route& route, const Rational& level, int64_t repeats)
{
    return Narrow(Wide{route.packets} * repeats * level.Numerator() / level.Denominator());
}

} // namespace

std::vector<Route>
RoutesOverTurns(const Deployment& deployment,
                const Draft& draft,
                std::vector<RatedRoute> wanted,
                bool reroute,
                Budget& budget)
{
    TurnSupply supply(deployment, draft);
    if (reroute)
    {
        const LinkLimits limits = supply.LimitsFor(wanted);
        wanted = FairestRoutes(deployment, supply.Yields(), limits, std::move(wanted), budget);
    }
    const auto lacksATurn = [&](const RatedRoute& route) {
        return std::any_of(route.links.begin(), route.links.end(), [&](uint32_t link) {
            return supply.TurnsOf(link) == 0;
        });
    };
    wanted.erase(std::remove_if(wanted.begin(), wanted.end(), lacksATurn), wanted.end());
    return InWholeProportions(supply, wanted);
}

std::vector<Route>
FairRoutesOverTurns(const Problem& problem, const Draft& draft, Budget& budget)
{
    const Deployment& deployment = problem.deployment;
    const TurnSupply supply(deployment, draft);
    const std::vector<HopYield>& yields = supply.Yields();
    const std::vector<double> weights = ToDoubles(problem.weights);
    if (!deployment.flows.empty())
    {
        const std::vector prices(yields.size(), 1.0);
        return RoutesOverTurns(deployment,
                               draft,
                               CheapestRoutes(deployment, yields, prices, weights),
                               true,
                               budget);
    }
    std::vector<RatedRoute> routes;
    for (uint32_t link = 0; link < yields.size(); ++link)
    {
        // A link with turns of its own uses them whatever its weight.
        const double share =
            draft.timetable.sharedWith.empty()
                ? supply.TurnsOf(link) / yields[link].transmissions
                : weights[link] / (yields[link].usable ? yields[link].survival : 1);
        if (share > 0 && !OnlyAcks(deployment, link))
        {
            routes.push_back({link, {link}, share});
        }
    }
    return RoutesOverTurns(deployment, draft, std::move(routes), false, budget);
}

int64_t
RepeatsForWholePackets(const Deployment& deployment, const Draft& draft)
{
    if (!NeedsWholePackets(deployment, draft) || deployment.flows.empty())
    {
        return 1;
    }
    const Rational level = TimesThatRoutesFit(deployment, draft);
    int64_t repeats = 1;
    const auto fits = [&](const Route& route) {
        return static_cast<double>(WholePacketsOf(route, level, repeats)) >=
               (1 - LOST_TO_WHOLE_PACKETS) * level.ToDouble() *
                   static_cast<double>(route.packets * repeats);
    };
    while (!std::all_of(draft.routes.begin(), draft.routes.end(), fits))
    {
        ++repeats;
        RequireAtMost(draft.timetable.entries.size() * repeats,
                      MAX_TRANSMISSIONS,
                      "transmissions per period");
        RequireAtMost(draft.timetable.period * repeats / std::chrono::seconds(1),
                      MAX_PERIOD_SECONDS,
                      "seconds in one period");
    }
    return repeats;
}

void
FitWholePackets(const Deployment& deployment, Draft& draft)
{
    if (!NeedsWholePackets(deployment, draft))
    {
        return;
    }
    Timetable& timetable = draft.timetable;
    const Timetable once = timetable;
    const int64_t repeats = RepeatsForWholePackets(deployment, draft);
    const Rational level = TimesThatRoutesFit(deployment, draft);
    for (int64_t copy = 1; copy < repeats; ++copy)
    {
        for (const auto& [start, link] : once.entries)
        {
            timetable.entries.push_back({timetable.period + start, link});
        }
        timetable.lengths.insert(timetable.lengths.end(), once.lengths.begin(), once.lengths.end());
        timetable.period += once.period;
    }
    for (Route& route : draft.routes)
    {
        route.packets = WholePacketsOf(route, level, repeats);
    }
    if (deployment.flows.empty())
    {
        draft.routes = SingleHopRoutes(TurnsPerLink(timetable, deployment.links.size()));
    }
    draft.proportions = false;
}

} // namespace ns3::delaysched
