// SPDX-License-Identifier: GPL-2.0-only
//
// Several methods propose plans, the ranking chooses one, and that one is finished. The grid solver
// works slot by slot, so it needs a coarse grid; where the user fixes one, or the geometry suits
// one, it is hard to beat and can prove its result. The timetable search pays nothing for fine
// slots, and wins everywhere else.

#include "plan/planner.h"

#include "core/invariant.h"
#include "deployment/losses.h"
#include "deployment/propagation.h"
#include "plan/baselines.h"
#include "plan/bounds/score-bound.h"
#include "plan/continuous-bound.h"
#include "plan/grid-race.h"
#include "plan/idle-time.h"
#include "plan/lossy/planner.h"
#include "plan/planning.h"
#include "plan/star.h"
#include "plan/timetable-planner.h"
#include "plan/tuning.h"
#include "plan/waiting/least-delay.h"
#include "solver/solve.h"

#include <exception>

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

using PlanningMethods = std::vector<PlanningMethod>;

bool
AlwaysApplies(const Problem& /*problem*/)
{
    return true;
}

Proposal
PlanRoundsForArrivals(const Problem& problem, const std::vector<Plan>& known, Budget& budget)
{
    try
    {
        return {{PlanForDelivery(problem.deployment, problem.options, budget, PlanForThroughput)}};
    }
    catch (const Error&)
    {
        // A baseline may keep a cap on the period that no round of ours did.
        if (known.empty())
        {
            throw;
        }
        return {};
    }
}

PlanningMethods
MethodsForThroughput(const Problem& problem)
{
    if (CountsArrivals(problem.deployment))
    {
        return {{SuitsBaselines, PlanBaselines}, {AlwaysApplies, PlanRoundsForArrivals}};
    }
    return {{IsStar, PlanStar},
            {SuitsBaselines, PlanBaselines},
            {SuitsGridSolver, SolveOnGrids},
            {SuitsTimetableSearch, PlanByTimetable}};
}

/// All that the methods have proposed.
struct Candidates
{
    std::vector<Plan> plans;
    std::vector<GridScore> tried;
    /// The first error of a method. Another may keep the limit, or the cap, that it passed.
    std::exception_ptr failure;

    void Collect(const PlanningMethods& methods, Problem& problem, Budget& budget)
    {
        for (const PlanningMethod& method : methods)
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
                return;
            }
        }
    }

    void TryToCollect(const PlanningMethods& methods, Problem& problem, Budget& budget)
    {
        try
        {
            Collect(methods, problem, budget);
        }
        catch (const Error&)
        {
            failure = failure ? failure : std::current_exception();
        }
    }

    /// \throws Error if there is none that the options allow
    const Plan& Best(const Ranking& ranking) const
    {
        std::vector<PlanQuality> qualities;
        for (const Plan& each : plans)
        {
            qualities.push_back(ranking.QualityOf(each));
        }
        const auto isAllowed = [](const PlanQuality& each) { return each.allowed; };
        if (failure && std::none_of(qualities.begin(), qualities.end(), isAllowed))
        {
            std::rethrow_exception(failure);
        }
        const Plan& best = plans.at(ranking.Choose(qualities));
        ranking.RequireAllowed(best);
        return best;
    }
};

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

/// On lossy links, the grid's value counts what arrives.
void
StateValueOfArrivals(Plan& plan, double bound)
{
    const Deployment& deployment = plan.deployment;
    const Duration packet = deployment.packet.value_or(plan.timing.packet);
    const Duration credit = PacketCredit(deployment, Objective::MAX_MIN, packet).Of(packet);
    plan.solution.value = DecimalNear(plan.score * ToSeconds(plan.timing.slot) / ToSeconds(credit));
    plan.solution.upperBound = BoundOnGrid(bound, deployment, plan.timing);
}

/// Chooses the best of the plans, gives it its bounds and its claim, and checks it.
Plan
FinishedForThroughput(const Problem& problem, Candidates found)
{
    const std::vector<Plan>& plans = found.plans;
    std::vector<GridScore>& tried = found.tried;
    const Plan& chosen = found.Best(problem.ranking);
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
    if (plan.onGrid && CountsArrivals(problem.deployment))
    {
        StateValueOfArrivals(plan, problem.bound);
    }
    else if (plan.onGrid)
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

/// A plan for delay has no grid, and makes no claim.
Plan
FinishedForDelay(const Problem& problem, const Candidates& found)
{
    Plan plan = found.Best(problem.ranking);
    if (!plan.predictedDelay)
    {
        const std::vector<double> shares = LoadOf(problem.deployment, problem.asked).shares;
        double capacity = 0;
        for (const Plan& each : found.plans)
        {
            capacity =
                std::max(capacity,
                         CapacityOf(each.deployment, each.timetable, RoutesOf(each), shares));
        }
        throw InputError("load: no plan was found that carries " +
                         Figures(problem.asked.load.value()) + "; the best carries less than " +
                         Figures(capacity, 3) +
                         ". Lower the load, or plan for throughput with the objective max-min");
    }
    plan.kind = PlanKind::DELAY_AWARE;
    plan.onGrid = false;
    plan.deployment.packet = plan.deployment.packet.value_or(plan.timetable.packet);
    plan.timing = {{}, plan.timetable.packet, plan.timing.margin};
    plan.solution =
        {Objective::DELAY, Schedule(), 0, 0, false, std::move(plan.solution.routes), {}};
    RequireLossless(plan);
    return plan;
}

void
CheckOptions(const Deployment& deployment, const SolveOptions& options)
{
    if (options.objective != Objective::DELAY)
    {
        CheckSolveOptions(options, !deployment.flows.empty());
    }
    else if (!options.load)
    {
        throw InputError("objective: the least delay depends on the traffic; give a load too");
    }
    else if (options.maxPeriod && !deployment.slot)
    {
        throw InputError("the cap on the period counts slots, but a plan for delay has no grid; "
                         "give it as a time, such as 30s");
    }
    ServedPartOf(deployment, options);
}

} // namespace

Plan
PlanSite(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    CheckOptions(deployment, options);
    Problem problem(deployment, options, BoundOnScore(deployment, ForThroughput(options), budget));
    const PlanningMethods methods = MethodsForThroughput(problem);
    Candidates found;
    if (options.objective != Objective::DELAY)
    {
        found.Collect(methods, problem, budget);
        return FinishedForThroughput(problem, std::move(found));
    }
    Budget share = budget.Share(tuning::THROUGHPUT_SHARE_FOR_DELAY);
    found.TryToCollect(methods, problem, share);
    budget.Absorb(share);
    found.TryToCollect({{AlwaysApplies, PlanSharedTurns}}, problem, budget);
    return FinishedForDelay(problem, found);
}

Plan
PlanForThroughput(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    CheckOptions(deployment, options);
    Budget share = budget.Share(tuning::BOUND_SHARE);
    Problem problem(deployment, options, BoundByBusyTime(deployment, options, share));
    budget.Absorb(share);
    problem.isTrial = true;
    Candidates found;
    found.Collect(MethodsForThroughput(problem), problem, budget);
    return FinishedForThroughput(problem, std::move(found));
}

} // namespace ns3::delaysched
