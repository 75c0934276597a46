// SPDX-License-Identifier: GPL-2.0-only
//
// The public calls that plan a deployment.

#include "deployment/separation.h"
#include "plan/grids.h"
#include "plan/planner.h"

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
    return PlanForThroughput(complete, options, budget).timing;
}

Plan
PlanDelayAware(const Deployment& deployment, const SolveOptions& options)
{
    Budget budget(options.limits);
    return PlanForThroughput(Completed(deployment), options, budget);
}

Plan
PlanFramed(const Deployment& deployment, const SolveOptions& options, uint32_t burst)
{
    Budget budget(options.limits);
    return PlanInFrames(CompletedForBaseline(deployment, "framed"), options, burst, budget);
}

Plan
PlanGreedy(const Deployment& deployment, const SolveOptions& options)
{
    return PlanEarliestFirst(CompletedForBaseline(deployment, "greedy"), options);
}

} // namespace ns3::delaysched
