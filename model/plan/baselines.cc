// SPDX-License-Identifier: GPL-2.0-only
//
// The baselines' own timetables are candidates too, so that the default is never far behind one.

#include "plan/baselines.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/losses.h"
#include "plan/continuous-bound.h"
#include "plan/lossy/arrivals.h"
#include "plan/lossy/planner.h"
#include "plan/planner.h"
#include "plan/planning.h"
#include "plan/round-plan.h"
#include "plan/tuning.h"
#include "plan/waiting/node-tdma.h"

#include <map>

namespace ns3::delaysched
{

namespace
{

/// A plain round, as the search would give it.
Plan
AsCandidate(const Problem& problem, Plan baseline)
{
    // A round has no place for spare turns, or for fractions of packets.
    if (baseline.kind == PlanKind::NODE_TDMA || CarriesFractions(baseline))
    {
        baseline.solution.routes = RoutesOf(baseline);
        baseline.burst = 1;
        return baseline;
    }
    Plan plan = PlanOfRound(problem.deployment, problem.options, RoundOfPlan(baseline), {});
    plan.kind = baseline.kind;
    plan.conservative = baseline.conservative;
    return plan;
}

/// Each pause between two starts grows to whole slots, which frames always bear.
Timetable
Stretched(Timetable timetable, Duration slot)
{
    std::map<Duration, Duration> stretched{{{}, {}}, {timetable.period, {}}};
    for (const auto& [start, link] : timetable.entries)
    {
        stretched[start];
    }
    for (auto last = stretched.begin(), next = std::next(last); next != stretched.end();
         last = next++)
    {
        next->second =
            last->second + slot * CeilDivide((next->first - last->first).count(), slot.count());
    }
    for (auto& [start, link] : timetable.entries)
    {
        start = stretched[start];
    }
    timetable.period = stretched[timetable.period];
    return timetable;
}

} // namespace

Plan
PlanBaseline(const Baseline& baseline,
             const Deployment& deployment,
             const SolveOptions& options,
             Budget& budget)
{
    const auto place = [&](const Deployment& site, const SolveOptions& asked, Budget& share) {
        if (baseline.kind == PlanKind::FRAMED)
        {
            return PlanInFrames(site, asked, baseline.burst, share);
        }
        return baseline.kind == PlanKind::GREEDY ? PlanEarliestFirst(site, asked, share)
                                                 : PlanInNodeTurns(site, asked, share);
    };
    return PlanForDelivery(deployment, ForThroughput(options), budget, place, baseline.burst);
}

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
    Proposal proposal;
    const Budget time = budget.Share(tuning::BASELINES_SHARE_OF_TIME);
    const auto propose = [&](const std::function<Plan()>& plan) {
        if (budget.Interrupted() && !proposal.plans.empty())
        {
            return;
        }
        try
        {
            proposal.plans.push_back(AsCandidate(problem, plan()));
        }
        catch (const LimitError&)
        {
            // A baseline may pass a limit, such as that on the period, which another plan keeps.
            return;
        }
    };
    const auto onAShare = [&](const Baseline& baseline, const SolveOptions& options) {
        Budget share =
            budget.Share(tuning::BASELINES_SHARE).Slice(tuning::MOST_STEPS_FOR_BASELINES);
        Plan plan = PlanBaseline(baseline, deployment, options, share);
        budget.Absorb(share);
        return plan;
    };
    const auto inFull = [&](PlanKind kind, const SolveOptions& options) {
        if (problem.isTrial)
        {
            return onAShare({kind}, options);
        }
        // A little work must not leave these weaker than the baselines that they stand for.
        Budget own = time.WithWork(kind == PlanKind::GREEDY ? tuning::MOST_STEPS_FOR_BASELINES
                                                            : tuning::MOST_STEPS_FOR_NODE_TDMA);
        return PlanBaseline({kind}, deployment, options, own);
    };
    const auto inFrames = [&](uint32_t burst) {
        return onAShare({PlanKind::FRAMED, burst}, problem.options);
    };
    propose([&] { return inFull(PlanKind::GREEDY, problem.options); });
    std::optional<Plan> tdma;
    propose([&] { return tdma.emplace(inFrames(1)); });
    const bool forDelay = problem.asked.objective == Objective::DELAY;
    if (problem.singleRound && !forDelay)
    {
        return proposal;
    }
    propose([&] {
        // Turns back depend on the burst.
        return tdma && !deployment.reliable ? WithBurst(*tdma, USUAL_BURST) : inFrames(USUAL_BURST);
    });
    propose([&] {
        // Predictions are dear, and shared turns compete for throughput unless delay is sought.
        SolveOptions saturated = problem.options;
        saturated.load.reset();
        if (problem.options.load && !forDelay)
        {
            if (Plan plan = inFull(PlanKind::NODE_TDMA, saturated);
                !plan.timetable.sharedWith.empty())
            {
                return plan;
            }
        }
        return inFull(PlanKind::NODE_TDMA, problem.options);
    });
    return proposal;
}

Plan
OnAFineGrid(const Problem& problem, const Plan& baseline)
{
    const Deployment& deployment = problem.deployment;
    const Timetable& timetable = baseline.timetable;
    const Duration slot = problem.grids.FinestSlot(timetable.packet, timetable.period);
    if (!timetable.sharedWith.empty() || timetable.packet / slot < tuning::LEAST_PARTS_OF_A_GRID)
    {
        return baseline;
    }
    Plan plan = baseline;
    plan.timetable = Stretched(timetable, slot);
    const Duration period = plan.timetable.period;
    if (period.count() > problem.ranking.LongestPeriod(slot.count()) ||
        period / slot * static_cast<int64_t>(deployment.links.size()) > MAX_SCHEDULE_CELLS)
    {
        return baseline;
    }
    if (CountsArrivals(deployment))
    {
        SetGrid(plan, slot);
        CountArrivals(plan, DemandWeights(deployment, problem.options));
        plan.predictedDelay.reset();
    }
    else
    {
        plan = PlanOfRound(deployment, problem.options, RoundOfPlan(plan), slot);
    }
    if (!plan.onGrid || plan.score < baseline.score * (1 - tuning::WORTH_OF_A_PROOF) ||
        !FindOverlaps(deployment, plan.timetable, plan.timing.margin, 1).empty())
    {
        return baseline;
    }
    plan.conservative = baseline.conservative;
    plan.solution.upperBound = BoundOnGrid(problem.bound, deployment, plan.timing);
    return plan;
}

} // namespace ns3::delaysched
