// SPDX-License-Identifier: GPL-2.0-only
//
// The public calls that plan a deployment.

#include "deployment/losses.h"
#include "deployment/separation.h"
#include "plan/finish.h"
#include "plan/mission.h"
#include "plan/planner.h"
#include "plan/problem/demands.h"
#include "plan/problem/grids.h"

namespace ns3::delaysched
{

namespace
{

/// ChooseTiming's caller goes on to solve on the grid, and keeps the rest of the time for that.
constexpr double TIMING_SHARE = 0.5;

Deployment
CompletedForBaseline(const Deployment& deployment, const std::string& baseline)
{
    Deployment complete = Completed(deployment);
    if (!complete.packet)
    {
        throw InputError("a " + baseline + " plan needs the packet's time on air");
    }
    return complete;
}

/// Ours, or a baseline's, of a completed deployment.
Plan
PlanOf(const std::optional<Baseline>& baseline,
       const Deployment& deployment,
       const SolveOptions& options,
       Budget& budget)
{
    if (IsMission(deployment))
    {
        return PlanMission(baseline, deployment, options, budget);
    }
    return baseline ? PlanBaseline(*baseline, deployment, options, budget)
                    : PlanSite(deployment, options, budget);
}

/// A baseline that a limit cut short would flatter the others, so only Ctrl-C hurries it.
Plan
PlanUnhurried(PlanKind kind, const Deployment& deployment, const SolveOptions& options)
{
    Limits limits;
    limits.stop = options.limits.stop;
    Budget budget = Budget::TimeOnly(limits);
    return PlanOf(Baseline{kind}, deployment, options, budget);
}

} // namespace

Timing
ChooseTiming(const Deployment& deployment, const SolveOptions& options)
{
    const Deployment complete = Completed(deployment);
    if (complete.slot && complete.packet)
    {
        return {*complete.slot, *complete.packet, MarginOf(complete)};
    }
    if (const auto grids = complete.slot ? Grids(complete).Coarse() : std::vector<Timing>();
        grids.size() == 1)
    {
        return grids[0];
    }
    Budget budget = Budget(options.limits).Share(TIMING_SHARE);
    return PlanOf(std::nullopt, WithoutLosses(complete), ForThroughput(options), budget).timing;
}

Plan
PlanDelayAware(const Deployment& deployment, const SolveOptions& options)
{
    Budget budget(options.limits);
    return PlanOf(std::nullopt, Completed(deployment), options, budget);
}

Plan
PlanFramed(const Deployment& deployment, const SolveOptions& options, uint32_t burst)
{
    Budget budget(options.limits);
    const Deployment complete = CompletedForBaseline(deployment, "framed");
    return PlanOf(Baseline{PlanKind::FRAMED, burst}, complete, options, budget);
}

Plan
PlanGreedy(const Deployment& deployment, const SolveOptions& options)
{
    return PlanUnhurried(PlanKind::GREEDY, CompletedForBaseline(deployment, "greedy"), options);
}

Plan
PlanNodeTdma(const Deployment& deployment, const SolveOptions& options)
{
    return PlanUnhurried(PlanKind::NODE_TDMA,
                         CompletedForBaseline(deployment, "node-tdma"),
                         options);
}

Plan
WithBurst(Plan framed, uint32_t burst) // NOLINT(performance-unnecessary-value-param): as released
{
    if (framed.phases.empty() || framed.kind != PlanKind::FRAMED)
    {
        return PlanWithBurst(framed, burst);
    }
    // Other rounds need other phases.
    SolveOptions options;
    options.objective = framed.solution.objective;
    options.weights = framed.weights;
    return PlanFramed(framed.deployment, options, burst);
}

std::vector<Route>
RoutesOf(const Plan& plan)
{
    std::vector<Route> routes = plan.solution.routes;
    for (Route& route : routes)
    {
        route.packets *= plan.burst;
    }
    return routes;
}

} // namespace ns3::delaysched
