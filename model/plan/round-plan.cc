// SPDX-License-Identifier: GPL-2.0-only

#include "plan/round-plan.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/separation.h"
#include "plan/planning.h"
#include "solver/demands.h"
#include "solver/solve.h"

namespace ns3::delaysched
{

namespace
{

/// The objective in packets per slot.
Rational
ValueOnGrid(const Solution& solution, const std::vector<Rational>& weights)
{
    const std::vector<int64_t> packets = PacketsPerFlow(solution.routes, weights.size());
    std::vector<Rational> positive;
    std::vector<Route> routes;
    for (size_t demand = 0; demand < weights.size(); ++demand)
    {
        if (weights[demand] > 0)
        {
            routes.push_back({static_cast<uint32_t>(positive.size()), {}, packets[demand]});
            positive.push_back(weights[demand]);
        }
    }
    const auto [whole, unit] = ToWholeNumbers(positive);
    const Rational value =
        Demands(solution.objective, whole).Value(routes, solution.schedule.Period());
    return value * UnitOfValue(solution.objective, unit);
}

} // namespace

void
SetGrid(Plan& plan, Duration slot)
{
    const Deployment& deployment = plan.deployment;
    plan.onGrid = slot.count() > 0 && !deployment.shortestPacket &&
                  plan.timetable.lengths.empty() &&
                  LongestPacket(deployment) <= plan.timetable.packet;
    plan.timing = {plan.onGrid ? slot : Duration{}, plan.timetable.packet, MarginOf(deployment)};
    if (plan.onGrid)
    {
        plan.solution.schedule = Schedule(deployment.links.size(), plan.timetable.period / slot);
        for (const auto& [start, link] : plan.timetable.entries)
        {
            plan.solution.schedule.Set(link, start / slot);
        }
    }
}

Plan
PlanOfRound(const Deployment& deployment,
            const SolveOptions& options,
            const Round& round,
            Duration slot)
{
    const std::vector<Rational> weights = DemandWeights(deployment, options);
    Plan plan;
    plan.deployment = deployment;
    plan.timetable = ToTimetable(round);
    SetGrid(plan, slot);
    if (deployment.shortestPacket && !deployment.flows.empty())
    {
        plan.deployment.packet = Duration(ShortestLength(round) - round.padding);
    }
    Solution& solution = plan.solution;
    solution.objective = options.objective;
    solution.routes = RoutesIn(round);
    if (plan.onGrid)
    {
        solution.value = ValueOnGrid(solution, weights);
        solution.flowRates = FlowRates(solution, deployment.flows.size());
    }
    MeasurePlan(plan);
    plan.score = ScoreOf(plan, weights);
    return plan;
}

Round
RoundOfPlan(const Plan& plan)
{
    std::vector<std::vector<size_t>> turns(plan.deployment.links.size());
    for (size_t entry = plan.timetable.entries.size(); entry-- > 0;)
    {
        turns[plan.timetable.entries[entry].link].push_back(entry);
    }
    Round round{{}, plan.timetable.period.count()};
    for (const Route& route : RoutesOf(plan))
    {
        for (int64_t packet = 0; packet < route.packets; ++packet)
        {
            bool relayed = false;
            for (uint32_t link : route.links)
            {
                const size_t entry = turns[link].back();
                turns[link].pop_back();
                round.transmissions.push_back({link,
                                               route.flow,
                                               LengthOf(plan.timetable, entry).count(),
                                               plan.timetable.entries[entry].start.count(),
                                               relayed});
                relayed = true;
            }
        }
    }
    return round;
}

} // namespace ns3::delaysched
