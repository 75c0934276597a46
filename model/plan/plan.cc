// SPDX-License-Identifier: GPL-2.0-only
//
// The public calls that plan a deployment.

#include "deployment/separation.h"
#include "plan/grids.h"
#include "plan/lossy/planner.h"
#include "plan/planner.h"
#include "plan/planning.h"
#include "plan/waiting/least-delay.h"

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

/// What knows nothing of delays serves the weights as they are.
SolveOptions
ForThroughput(SolveOptions options)
{
    options.objective =
        options.objective == Objective::DELAY ? Objective::MAX_MIN : options.objective;
    return options;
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
    return PlanForThroughput(complete, ForThroughput(options), budget).timing;
}

Plan
PlanDelayAware(const Deployment& deployment, const SolveOptions& options)
{
    Budget budget(options.limits);
    const Deployment complete = Completed(deployment);
    return MadeWith(options,
                    options.objective == Objective::DELAY
                        ? PlanForDelay(complete, options, budget)
                        : PlanForDelivery(complete, options, budget, PlanForThroughput));
}

Plan
PlanFramed(const Deployment& deployment, const SolveOptions& options, uint32_t burst)
{
    Budget budget(options.limits);
    Plan plan = PlanForDelivery(
        CompletedForBaseline(deployment, "framed"),
        ForThroughput(options),
        budget,
        [&](const Deployment& site, const SolveOptions& asked, Budget& share) {
            return PlanInFrames(site, asked, burst, share);
        },
        burst);
    return MadeWith(options, std::move(plan));
}

Plan
PlanGreedy(const Deployment& deployment, const SolveOptions& options)
{
    Budget budget(options.limits);
    Plan plan =
        PlanForDelivery(CompletedForBaseline(deployment, "greedy"),
                        ForThroughput(options),
                        budget,
                        [](const Deployment& site, const SolveOptions& asked, Budget& /*share*/) {
                            return PlanEarliestFirst(site, asked);
                        });
    return MadeWith(options, std::move(plan));
}

} // namespace ns3::delaysched
