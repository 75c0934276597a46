// SPDX-License-Identifier: GPL-2.0-only

#include "plan/finish.h"

#include "core/invariant.h"
#include "deployment/rounds-check.h"
#include "deployment/separation.h"
#include "plan/bounds/continuous-bound.h"
#include "plan/evaluate/delay-model.h"
#include "plan/evaluate/evaluate.h"
#include "plan/evaluate/proportions.h"
#include "plan/problem/objective.h"
#include "solver/solve.h"

namespace ns3::delaysched
{

namespace
{

Schedule
ScheduleOnGrid(const Deployment& deployment, const Timetable& timetable, Duration slot)
{
    Schedule schedule(deployment.links.size(), timetable.period / slot);
    for (const auto& [start, link] : timetable.entries)
    {
        schedule.Set(link, start / slot);
    }
    return schedule;
}

/// The value of a draft on its grid, by what arrives, and what the bound on the score says of it.
GridClaim
ClaimFromBound(const Problem& problem, const Draft& draft, double score, double bound)
{
    const Deployment& deployment = problem.deployment;
    GridClaim claim{0, BoundOnGrid(bound, deployment, draft.grid)};
    if (problem.countsArrivals)
    {
        const Duration packet = deployment.packet.value_or(draft.grid.packet);
        const Duration credit = PacketCredit(deployment, Objective::MAX_MIN, packet).Of(packet);
        claim.value = DecimalNear(score * ToSeconds(draft.grid.slot) / ToSeconds(credit));
    }
    else
    {
        claim.value = ValueOnGrid(problem, draft);
        claim.optimal = claim.value == claim.upperBound;
    }
    return claim;
}

/// In packets per slot.
std::vector<Rational>
RatesOfFlows(const Plan& plan)
{
    if (plan.arrivals.empty())
    {
        return FlowRates(plan.solution, plan.deployment.flows.size());
    }
    std::vector<Rational> rates;
    for (size_t flow = 0; flow < plan.deployment.flows.size(); ++flow)
    {
        rates.push_back(DecimalNear(plan.arrivals[flow] /
                                    static_cast<double>(plan.solution.schedule.Period())));
    }
    return rates;
}

} // namespace

Plan
Finish(const Problem& problem, Draft draft, PlanKind kind, std::optional<double> bound)
{
    const Deployment& deployment = problem.deployment;
    const bool forDelay = problem.objective == Objective::DELAY && kind == PlanKind::DELAY_AWARE;
    FitWholePackets(deployment, draft);
    if (deployment.flows.empty() && !draft.timetable.sharedWith.empty() &&
        IsSplitByWeights(problem.objective))
    {
        // A file then has no routes, so these must be the ones that opening it finds.
        Budget budget(problem.options.limits);
        draft.routes = FairRoutesOverTurns(problem, draft, budget);
    }
    const Timetable& timetable = draft.timetable;
    Carried carried = CarriedBy(problem, draft);

    Plan plan;
    plan.kind = kind;
    plan.deployment = deployment;
    if ((deployment.shortestPacket && !deployment.flows.empty()) ||
        (forDelay && !deployment.packet))
    {
        plan.deployment.packet = FlowPacketOf(deployment, timetable);
    }
    plan.timetable = timetable;
    plan.burst = draft.burst;
    plan.conservative = draft.conservative;
    plan.weights = problem.options.weights;
    plan.score = carried.score;
    plan.scoreBound = bound;
    plan.utilisation = carried.utilisation;
    if (CarriesFractions(deployment, timetable))
    {
        plan.arrivals = std::move(carried.arrivals);
    }
    plan.tolerance = ToleranceOf(deployment, timetable);

    // A plan for delay has no grid, and makes no claim.
    plan.onGrid = !forDelay && KeepsItsGrid(deployment, draft);
    plan.timing = {plan.onGrid ? draft.grid.slot : Duration{},
                   timetable.packet,
                   MarginOf(deployment)};
    Solution& solution = plan.solution;
    solution.objective = problem.objective;
    solution.routes = draft.routes;
    if (draft.schedule && !forDelay)
    {
        solution.schedule = *draft.schedule;
    }
    else if (plan.onGrid)
    {
        solution.schedule = ScheduleOnGrid(deployment, timetable, draft.grid.slot);
    }
    if (plan.onGrid && bound && !draft.claim)
    {
        draft.claim = ClaimFromBound(problem, draft, plan.score, *bound);
    }
    if (draft.claim && !forDelay)
    {
        solution.value = draft.claim->value;
        solution.upperBound = draft.claim->upperBound;
        solution.optimal = draft.claim->optimal;
    }
    if (plan.onGrid || (draft.schedule && !forDelay && plan.arrivals.empty()))
    {
        solution.flowRates = RatesOfFlows(plan);
    }
    if (kind == PlanKind::GIVEN)
    {
        return plan;
    }

    if (problem.offered && plan.score > 0)
    {
        plan.predictedDelay =
            DelayToShow(plan.deployment, timetable, RoutesOf(draft), *problem.offered);
    }
    const std::atomic<bool>* stop = problem.options.limits.stop;
    plan.interrupted = stop != nullptr && *stop;
    if (Collides(deployment, timetable, plan.timing.margin))
    {
        throw std::logic_error(
            "a schedule failed the check in continuous time; please report this as a bug");
    }
    Assert(!bound || (plan.score <= *bound && solution.value <= solution.upperBound),
           "a schedule stays within its bounds");
    return plan;
}

Draft
DraftOf(const Plan& plan)
{
    return {plan.timetable, plan.solution.routes, plan.timing, plan.burst};
}

} // namespace ns3::delaysched
