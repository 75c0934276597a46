// SPDX-License-Identifier: GPL-2.0-only

#include "plan/waiting/shared-turns.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/separation.h"
#include "plan/lossy/arrivals.h"
#include "plan/planning.h"
#include "plan/timetable/route-choice.h"
#include "solver/demands.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// Weights that need larger whole numbers are rounded.
constexpr double MOST_PARTS_OF_A_WEIGHT = 100000;
/// Whole packets may cost a flow this part of its rate. Less takes more repeats.
constexpr double LOST_TO_WHOLE_PACKETS = 0.01;

/// Gives the routes whole packets per period, in a timetable without shared turns.
void
FitWholePackets(const Deployment& deployment, Timetable& timetable, std::vector<Route>& routes)
{
    std::vector<int64_t> turns(deployment.links.size());
    for (const Timetable::Entry& entry : timetable.entries)
    {
        ++turns[entry.link];
    }
    if (deployment.flows.empty())
    {
        routes = SingleHopRoutes(turns);
        return;
    }
    const std::vector<int64_t> needed = PacketsPerLink(routes, turns.size());
    std::optional<Rational> level;
    for (const uint32_t link : LinksOnRoutes(routes))
    {
        const Rational own(turns[link], needed[link]);
        level = std::min(own, level.value_or(own));
    }
    const size_t size = timetable.entries.size();
    const Duration period = timetable.period;
    int64_t repeats = 1;
    const auto whole = [&](const Route& route) {
        return Narrow(Wide{route.packets} * repeats * level->Numerator() / level->Denominator());
    };
    const auto fits = [&](const Route& route) {
        return static_cast<double>(whole(route)) >=
               (1 - LOST_TO_WHOLE_PACKETS) * level->ToDouble() *
                   static_cast<double>(route.packets * repeats);
    };
    for (; !std::all_of(routes.begin(), routes.end(), fits); ++repeats)
    {
        RequireAtMost(timetable.entries.size() + size,
                      MAX_TRANSMISSIONS,
                      "transmissions per period");
        RequireAtMost((timetable.period + period) / std::chrono::seconds(1),
                      MAX_PERIOD_SECONDS,
                      "seconds in one period");
        for (size_t entry = 0; entry < size; ++entry)
        {
            const auto [start, link] = timetable.entries[entry];
            timetable.entries.push_back({timetable.period + start, link});
            if (!timetable.lengths.empty())
            {
                timetable.lengths.push_back(timetable.lengths[entry]);
            }
        }
        timetable.period += period;
    }
    for (Route& route : routes)
    {
        route.packets = whole(route);
    }
}

} // namespace

std::vector<Route>
RoutesByWeight(const Deployment& deployment, const SolveOptions& options)
{
    RequireRoutes(deployment);
    const ServedPart part = ServedPartOf(deployment, options);
    if (part.demands.empty())
    {
        throw InputError("weights: at least one must be positive");
    }
    const std::vector<int64_t> weights =
        At("weights", [&] { return ToWholeNumbers(part.weights).multiples; });
    const double scale =
        std::min(1.0,
                 MOST_PARTS_OF_A_WEIGHT /
                     static_cast<double>(*std::max_element(weights.begin(), weights.end())));
    const RouteChoice choice =
        deployment.flows.empty()
            ? RouteChoice()
            : ChooseRoutes(deployment, ToDoubles(DemandWeights(deployment, options)), options);
    std::vector<Route> routes;
    for (size_t index = 0; index < weights.size(); ++index)
    {
        const uint32_t demand = part.demands[index];
        routes.push_back(
            {demand,
             deployment.flows.empty() ? std::vector{demand} : choice.routes[demand],
             std::max<int64_t>(1, std::llround(scale * static_cast<double>(weights[index])))});
    }
    return routes;
}

std::vector<uint32_t>
LinksOnRoutes(const std::vector<Route>& routes)
{
    std::set<uint32_t> links;
    for (const Route& route : routes)
    {
        links.insert(route.links.begin(), route.links.end());
    }
    return {links.begin(), links.end()};
}

std::vector<LinkGroup>
GroupsBySender(const Deployment& deployment, const std::vector<Route>& routes)
{
    const std::vector<int64_t> packets = PacketsPerLink(routes, deployment.links.size());
    std::map<std::pair<uint32_t, std::optional<uint32_t>>, LinkGroup> bySender;
    for (const uint32_t link : LinksOnRoutes(routes))
    {
        LinkGroup& group =
            bySender[{deployment.links[link].sender,
                      IsMulticast(deployment, link) ? std::optional(link) : std::nullopt}];
        group.links.push_back(link);
        group.packets += static_cast<double>(packets[link]);
        group.length = std::max(group.length, PacketOf(deployment, link));
    }
    std::vector<LinkGroup> groups;
    for (auto& [key, group] : bySender)
    {
        groups.push_back(std::move(group));
    }
    return groups;
}

Timetable
TimetableOf(std::vector<SharedTurn> turns, Duration period)
{
    for (SharedTurn& turn : turns)
    {
        turn.start = Duration(Modulo(turn.start.count(), period.count()));
        std::sort(turn.links.begin(), turn.links.end());
    }
    std::stable_sort(turns.begin(), turns.end(), [](const SharedTurn& a, const SharedTurn& b) {
        return a.start < b.start;
    });
    Timetable timetable{period, {}, {}};
    std::vector<Duration> lengths;
    bool shared = false;
    for (const auto& [links, length, start] : turns)
    {
        timetable.entries.push_back({start, links[0]});
        timetable.sharedWith.emplace_back(links.begin() + 1, links.end());
        lengths.push_back(length);
        shared = shared || links.size() > 1;
    }
    SetLengths(timetable, std::move(lengths));
    if (!shared)
    {
        timetable.sharedWith.clear();
    }
    return timetable;
}

Plan
PlanOfSharedTurns(const Deployment& deployment,
                  const SolveOptions& options,
                  Timetable timetable,
                  std::vector<Route> routes)
{
    if (timetable.sharedWith.empty())
    {
        FitWholePackets(deployment, timetable, routes);
    }
    Plan plan;
    plan.deployment = deployment;
    plan.onGrid = false;
    plan.timing = {{}, timetable.packet, MarginOf(deployment)};
    plan.timetable = std::move(timetable);
    plan.solution.objective = options.objective;
    plan.solution.routes = std::move(routes);
    const std::vector<Rational> weights = DemandWeights(deployment, options);
    MeasurePlan(plan);
    plan.score = ScoreOf(plan, weights);
    CountArrivals(plan, weights);
    RequireLossless(plan);
    return plan;
}

} // namespace ns3::delaysched
