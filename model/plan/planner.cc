// SPDX-License-Identifier: GPL-2.0-only
//
// Several methods propose plans, the ranking chooses one, and that one is finished. The grid solver
// works slot by slot, so it needs a coarse grid; where the user fixes one, or the geometry suits
// one, it is hard to beat and can prove its result. The timetable search pays nothing for fine
// slots, and wins everywhere else.

#include "plan/planner.h"

#include "core/invariant.h"
#include "plan/baselines.h"
#include "plan/grid-race.h"
#include "plan/idle-time.h"
#include "plan/planning.h"
#include "plan/star.h"
#include "plan/timetable-planner.h"
#include "plan/tuning.h"
#include "solver/solve.h"

#include <array>

namespace ns3::delaysched
{

namespace
{

struct PlanningMethod
{
    bool (*applies)(const Problem&);
    /// It may learn from the plans that are known, whoever made them.
    Proposal (*run)(const Problem&, const std::vector<Plan>& known, Budget&);
};

constexpr std::array<PlanningMethod, 4> METHODS{{{IsStar, PlanStar},
                                                 {SuitsBaselines, PlanBaselines},
                                                 {SuitsGridSolver, SolveOnGrids},
                                                 {SuitsTimetableSearch, PlanByTimetable}}};

bool
IsSameGrid(const Timing& a, const Timing& b)
{
    return a.slot == b.slot && a.packet == b.packet;
}

/// Each grid once: the plan's own, and then the others from best to worst.
std::vector<GridScore>
ListOfGrids(const Plan& plan, std::vector<GridScore> tried)
{
    std::stable_sort(tried.begin(), tried.end(), [](const GridScore& a, const GridScore& b) {
        return a.score > b.score;
    });
    std::vector<GridScore> grids{{plan.timing, plan.score}};
    for (const GridScore& other : tried)
    {
        if (other.timing.slot.count() > 0 &&
            std::none_of(grids.begin(), grids.end(), [&](const GridScore& listed) {
                return IsSameGrid(listed.timing, other.timing);
            }))
        {
            grids.push_back(other);
        }
    }
    return grids;
}

/// Chooses the best of the plans, gives it its bounds and its claim, and checks it.
Plan
Finished(const Problem& problem, const std::vector<Plan>& plans, std::vector<GridScore> tried)
{
    std::vector<PlanQuality> qualities;
    for (const Plan& each : plans)
    {
        qualities.push_back(problem.ranking.QualityOf(each));
    }
    const Plan& chosen = plans[problem.ranking.Choose(qualities)];
    problem.ranking.RequireAllowed(chosen);
    Plan plan = chosen.kind == PlanKind::DELAY_AWARE ? chosen : OnAFineGrid(problem, chosen);
    FillIdleTime(problem, plan);
    problem.ranking.Predict(plan);
    // Both steps may move turns, or drop spare ones.
    if (problem.ranking.QualityOf(plan).delay >
        problem.ranking.QualityOf(chosen).delay * (1 + tuning::WORTH_OF_A_PROOF))
    {
        plan = chosen;
    }
    plan.kind = PlanKind::DELAY_AWARE;
    Solution& solution = plan.solution;
    plan.scoreBound = problem.bound;
    if (plan.onGrid)
    {
        for (const Plan& other : plans)
        {
            tried.push_back({other.timing, other.score});
            if (IsSameGrid(other.timing, plan.timing))
            {
                solution.upperBound = std::min(solution.upperBound, other.solution.upperBound);
            }
        }
        solution.optimal = solution.optimal || solution.value == solution.upperBound;
        if (!problem.deployment.slot || !problem.deployment.packet)
        {
            plan.grids = ListOfGrids(plan, std::move(tried));
        }
    }
    else
    {
        plan.timing = {{}, plan.timetable.packet, plan.timing.margin};
    }
    RequireLossless(plan);
    Assert(plan.score <= problem.bound && solution.value <= solution.upperBound,
           "a schedule stays within its bounds");
    return plan;
}

} // namespace

Plan
PlanForThroughput(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    CheckSolveOptions(options, !deployment.flows.empty());
    Problem problem(deployment, options, budget);
    std::vector<Plan> plans;
    std::vector<GridScore> tried;
    for (const PlanningMethod& method : METHODS)
    {
        if (!method.applies(problem))
        {
            continue;
        }
        Proposal proposal = method.run(problem, plans, budget);
        tried.insert(tried.begin(), proposal.tried.begin(), proposal.tried.end());
        for (Plan& plan : proposal.plans)
        {
            problem.ranking.Enter(plan);
            plans.push_back(std::move(plan));
        }
        if (proposal.conclusive)
        {
            break;
        }
    }
    return Finished(problem, plans, std::move(tried));
}

} // namespace ns3::delaysched
