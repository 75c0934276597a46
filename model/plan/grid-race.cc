// SPDX-License-Identifier: GPL-2.0-only
//
// Each grid is solved briefly. Those whose bound could still beat the leader get a second go, and
// the leader gets the rest of the budget.

#include "plan/grid-race.h"

#include "plan/continuous-bound.h"
#include "plan/planning.h"
#include "plan/timetable-planner.h"
#include "plan/tuning.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// An irrational value may stay this far short of its bound without a proof.
constexpr double ROUNDING_OF_A_VALUE = 1e-5;

bool
MeetsItsBound(const Plan& plan)
{
    return plan.solution.value.ToDouble() >=
           plan.solution.upperBound.ToDouble() * (1 - ROUNDING_OF_A_VALUE);
}

/// For a sum on a given slot, the grid solver's own search is the better one.
bool
NeedsNoRival(const Problem& problem)
{
    return !problem.maySearch ||
           (problem.deployment.slot && problem.options.objective == Objective::SUM);
}

class GridRace
{
  public:
    explicit GridRace(const Problem& problem)
        : m_deployment(problem.deployment),
          m_options(problem.options),
          m_ranking(problem.ranking),
          m_bound(problem.bound),
          m_weights(DemandWeights(m_deployment, m_options))
    {
    }

    std::vector<Plan> Run(const std::vector<Timing>& grids, Budget& budget)
    {
        if (grids.size() == 1)
        {
            m_plans.push_back(Solve(grids[0], budget));
        }
        else
        {
            LookAtAll(grids, budget);
            GiveSecondGo(budget);
            Improve(m_plans[0], budget);
        }
        BoundTrueModel(m_plans[0], m_plans[0].timing, m_options, budget);
        for (auto other = m_plans.begin() + 1; other != m_plans.end(); ++other)
        {
            if (other->conservative)
            {
                // Its bound holds only for the stricter model.
                other->solution.upperBound = BoundOnGrid(m_bound, m_deployment, other->timing);
                other->solution.optimal = false;
            }
        }
        return std::move(m_plans);
    }

  private:
    Plan Solve(const Timing& grid, Budget& budget) const
    {
        SolveOptions options = m_options;
        if (options.maxPeriodTime)
        {
            options.maxPeriod =
                std::max<int64_t>(1,
                                  m_ranking.LongestPeriod(grid.slot.count()) / grid.slot.count());
        }
        Plan plan = SolveDeployment(m_deployment, grid, options, budget, m_ranking.GetPreference());
        CompletePlan(plan);
        plan.timing = grid;
        plan.score = ScoreOf(plan, m_weights);
        m_ranking.Predict(plan);
        return plan;
    }

    void LookAtAll(const std::vector<Timing>& grids, Budget& budget)
    {
        const auto links = static_cast<int64_t>(m_deployment.links.size());
        const int64_t leastWork = tuning::LEAST_WORK_PER_PAIR * links * links;
        Budget all = budget.Share(tuning::FIRST_LOOK);
        bool starved = false;
        for (size_t index = 0; index < grids.size() && (index == 0 || !all.Exhausted()); ++index)
        {
            Budget share = starved ? all.Slice(leastWork)
                                   : all.Share(1 / static_cast<double>(grids.size() - index));
            try
            {
                m_plans.push_back(Solve(grids[index], share));
            }
            catch (const LimitError&)
            {
                // Another grid may pass a limit that the first one keeps.
                if (index == 0)
                {
                    throw;
                }
            }
            all.Absorb(share);
            starved = starved || (share.Exhausted() && share.Used() < leastWork);
            if (m_ranking.IsEnough(m_ranking.QualityOf(m_plans.back())))
            {
                break;
            }
        }
        budget.Absorb(all);
        Rank();
    }

    void GiveSecondGo(Budget& budget)
    {
        const double toBeat = m_plans[0].score;
        const auto couldWin = [&](const Plan& plan) {
            return !plan.solution.optimal &&
                   plan.solution.upperBound.ToDouble() *
                           ToSeconds(std::max(LongestPacket(plan.deployment), plan.timing.packet)) >
                       toBeat * ToSeconds(plan.timing.slot);
        };
        Budget all = budget.Share(tuning::SECOND_GO);
        auto finalists =
            std::min(tuning::FINALISTS, std::count_if(m_plans.begin(), m_plans.end(), couldWin));
        for (Plan& plan : m_plans)
        {
            if (finalists > 0 && couldWin(plan))
            {
                Budget share = all.Share(1 / static_cast<double>(finalists--));
                Improve(plan, share);
                all.Absorb(share);
            }
        }
        budget.Absorb(all);
        Rank();
    }

    void Improve(Plan& plan, Budget& budget) const
    {
        if (plan.solution.optimal || budget.Exhausted())
        {
            return;
        }
        Plan again = Solve(plan.timing, budget);
        const Rational bound = std::min(plan.solution.upperBound, again.solution.upperBound);
        if (again.solution.optimal || m_ranking.Prefers(again, plan))
        {
            plan = std::move(again);
        }
        plan.solution.upperBound = bound;
        plan.solution.optimal = plan.solution.optimal || plan.solution.value == bound;
    }

    void Rank()
    {
        for (auto next = m_plans.begin(); next != m_plans.end(); ++next)
        {
            std::vector<PlanQuality> qualities;
            std::transform(next,
                           m_plans.end(),
                           std::back_inserter(qualities),
                           [&](const Plan& plan) { return m_ranking.QualityOf(plan); });
            const auto best = next + m_ranking.Choose(qualities);
            std::rotate(next, best, best + 1);
        }
    }

    const Deployment& m_deployment;
    const SolveOptions& m_options;
    const Ranking& m_ranking;
    double m_bound;
    std::vector<Rational> m_weights;
    std::vector<Plan> m_plans;
};

} // namespace

bool
SuitsGridSolver(const Problem& problem)
{
    return NeedsNoRival(problem) || (problem.grids.LinkPairs() <= tuning::MOST_PAIRS_ON_A_GRID &&
                                     !problem.coarse.empty() && !problem.singleRound);
}

Proposal
SolveOnGrids(const Problem& problem, const std::vector<Plan>& /*known*/, Budget& budget)
{
    const Deployment& deployment = problem.deployment;
    if (deployment.shortestPacket)
    {
        throw InputError("free lengths need the timetable search: a positive weight, and the "
                         "method auto or search");
    }
    // On a large site, there is time to list the collisions of one grid at most.
    const bool large =
        problem.maySearch && problem.grids.LinkPairs() > tuning::MOST_PAIRS_ON_A_GRID;
    Budget share = budget.Share(NeedsNoRival(problem) ? 1 - tuning::POLISHING_SHARE
                                : deployment.slot     ? tuning::GRID_SOLVER_SHARE
                                                      : tuning::GRID_SOLVER_SHARE_OF_FREE_SLOT);
    Proposal proposal;
    try
    {
        proposal.plans =
            GridRace(problem).Run(large ? std::vector{problem.coarse[0]} : problem.coarse, share);
    }
    catch (const LimitError&)
    {
        if (!large)
        {
            throw;
        }
        return {};
    }
    budget.Absorb(share);
    Plan& best = proposal.plans[0];
    proposal.conclusive =
        NeedsNoRival(problem) ||
        (!problem.ranking.Load() && ((MeetsItsBound(best) && deployment.slot) ||
                                     problem.ranking.IsEnough(problem.ranking.QualityOf(best))));
    share = budget.Share(proposal.conclusive ? 1 : tuning::POLISHING_SHARE);
    best = Polished(std::move(best), problem.workload, problem.options, share);
    budget.Absorb(share);
    return proposal;
}

} // namespace ns3::delaysched
