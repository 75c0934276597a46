// SPDX-License-Identifier: GPL-2.0-only
//
// The baselines' own timetables are candidates too, so that the default is never far behind one.

#include "plan/baselines.h"

#include "plan/planner.h"
#include "plan/round-plan.h"
#include "plan/tuning.h"

namespace ns3::delaysched
{

bool
SuitsBaselines(const Problem& problem)
{
    return problem.maySearch && !problem.deployment.slot && !problem.options.maxPeriod &&
           problem.deployment.links.size() <= tuning::MOST_LINKS_FOR_BASELINES;
}

Proposal
PlanBaselines(const Problem& problem, const std::vector<Plan>& /*known*/, Budget& budget)
{
    const Deployment& deployment = problem.deployment;
    const SolveOptions& options = problem.options;
    Proposal proposal;
    const auto propose = [&](const Plan& baseline) {
        Plan& plan = proposal.plans.emplace_back(
            PlanOfRound(deployment, options, RoundOfPlan(baseline), {}));
        plan.kind = baseline.kind;
        plan.conservative = baseline.conservative;
    };
    Budget share = budget.Share(tuning::BASELINES_SHARE).Slice(tuning::MOST_STEPS_FOR_BASELINES);
    try
    {
        propose(PlanEarliestFirst(deployment, options));
        const Plan tdma = PlanInFrames(deployment, options, 1, share);
        propose(tdma);
        if (!problem.singleRound)
        {
            propose(WithBurst(tdma, USUAL_BURST));
            proposal.plans.push_back(PlanNodeTdma(deployment, options));
        }
    }
    catch (const LimitError&)
    {
        // A baseline may pass a limit, such as that on the period, which a better plan keeps.
    }
    budget.Absorb(share);
    return proposal;
}

} // namespace ns3::delaysched
