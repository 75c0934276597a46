// SPDX-License-Identifier: GPL-2.0-only
//
// Several methods propose plans, the ranking chooses one, and that one is finished. The grid solver
// works slot by slot, so it needs a coarse grid; where the user fixes one, or the geometry suits
// one, it is hard to beat and can prove its result. The timetable search pays nothing for fine
// slots, and wins everywhere else.

#include "plan/planner.h"

#include "core/invariant.h"
#include "plan/grid-race.h"
#include "plan/planning.h"
#include "plan/star.h"
#include "plan/timetable-planner.h"
#include "solver/solve.h"

#include <array>

namespace ns3::delaysched
{

namespace
{

struct PlanningMethod
{
    bool (*applies)(const Problem&);
    /// It may learn from the plans that are known, best first, but not who made them.
    Proposal (*run)(const Problem&, const std::vector<Plan>& known, Budget&);
};

constexpr std::array<PlanningMethod, 3> METHODS{
    {{IsStar, PlanStar}, {SuitsGridSolver, SolveOnGrids}, {SuitsTimetableSearch, PlanByTimetable}}};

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

/// Gives the best of the plans its bounds and its claim, and checks it.
Plan
Finished(const Problem& problem, std::vector<Plan> plans, std::vector<GridScore> tried)
{
    Plan& plan = plans[0];
    problem.ranking.RequireAllowed(plan);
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
    return std::move(plan);
}

} // namespace

Plan
PlanForThroughput(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    CheckSolveOptions(options, !deployment.flows.empty());
    const Problem problem(deployment, options, budget);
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
            const bool leads =
                plans.empty() ||
                (&plan == proposal.plans.data() &&
                 (problem.ranking.Prefers(plan, plans[0]) ||
                  (problem.ranking.GetPreference() == Preference::SHORT_WAIT &&
                   options.objective != Objective::SUM && problem.ranking.QualityOf(plan).allowed &&
                   IsSlow(plans[0], plan, problem.workload))));
            plans.insert(leads ? plans.begin() : plans.end(), std::move(plan));
        }
        if (proposal.conclusive)
        {
            break;
        }
    }
    return Finished(problem, std::move(plans), std::move(tried));
}

} // namespace ns3::delaysched
