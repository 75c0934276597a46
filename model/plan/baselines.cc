// SPDX-License-Identifier: GPL-2.0-only
//
// The baselines' own timetables are candidates too, so that the default is never far behind one.

#include "plan/baselines.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "plan/continuous-bound.h"
#include "plan/planner.h"
#include "plan/round-plan.h"
#include "plan/tuning.h"

#include <map>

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
        budget.Absorb(share);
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
        return proposal;
    }
    return proposal;
}

Plan
OnAFineGrid(const Problem& problem, const Plan& baseline)
{
    const Timetable& timetable = baseline.timetable;
    const Duration slot = problem.grids.FinestSlot(timetable.packet, timetable.period);
    if (!timetable.sharedWith.empty() || timetable.packet / slot < tuning::LEAST_PARTS_OF_A_GRID)
    {
        return baseline;
    }
    // Each pause between two starts grows to whole slots, which frames always bear.
    Round round = RoundOfPlan(baseline);
    std::map<Picos, Picos> stretched{{0, 0}, {round.period, 0}};
    for (const Transmission& each : round.transmissions)
    {
        stretched[each.start];
    }
    for (auto last = stretched.begin(), next = std::next(last); next != stretched.end();
         last = next++)
    {
        next->second =
            last->second + CeilDivide(next->first - last->first, slot.count()) * slot.count();
    }
    for (Transmission& each : round.transmissions)
    {
        each.start = stretched[each.start];
    }
    round.period = stretched[round.period];
    if (round.period > problem.ranking.LongestPeriod(slot.count()) ||
        round.period / slot.count() * static_cast<int64_t>(problem.deployment.links.size()) >
            MAX_SCHEDULE_CELLS)
    {
        return baseline;
    }
    Plan plan = PlanOfRound(problem.deployment, problem.options, round, slot);
    if (!plan.onGrid || plan.score < baseline.score * (1 - tuning::WORTH_OF_A_PROOF) ||
        !FindOverlaps(problem.deployment, plan.timetable, plan.timing.margin, 1).empty())
    {
        return baseline;
    }
    plan.conservative = baseline.conservative;
    plan.solution.upperBound = BoundOnGrid(problem.bound, problem.deployment, plan.timing);
    return plan;
}

} // namespace ns3::delaysched
