// SPDX-License-Identifier: GPL-2.0-only
//
// Each grid is solved briefly. Those whose bound could still beat the leader get a second go, and
// the leader gets the rest of the budget.

#include "plan/grid-race.h"

#include "plan/planning.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// The parts of the budget for the first look at all grids, and of the rest for the second go.
constexpr double FIRST_LOOK = 0.3;
constexpr double SECOND_GO = 0.3;
constexpr ptrdiff_t FINALISTS = 3;
/// With less, the grids that are quickest to set up would win, so fewer are tried instead.
constexpr int64_t LEAST_WORK_PER_PAIR = 250;

class GridRace
{
  public:
    GridRace(const Deployment& deployment, const SolveOptions& options, const Ranking& ranking)
        : m_deployment(deployment),
          m_options(options),
          m_ranking(ranking),
          m_weights(DemandWeights(deployment, options))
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
        return plan;
    }

    void LookAtAll(const std::vector<Timing>& grids, Budget& budget)
    {
        const auto links = static_cast<int64_t>(m_deployment.links.size());
        const int64_t leastWork = LEAST_WORK_PER_PAIR * links * links;
        Budget all = budget.Share(FIRST_LOOK);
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
            if (m_ranking.IsEnough(QualityOf(m_plans.back())))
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
        Budget all = budget.Share(SECOND_GO);
        auto finalists =
            std::min(FINALISTS, std::count_if(m_plans.begin(), m_plans.end(), couldWin));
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
        if (again.solution.optimal || m_ranking.Choose({QualityOf(plan), QualityOf(again)}) == 1)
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
            std::transform(next, m_plans.end(), std::back_inserter(qualities), QualityOf);
            const auto best = next + m_ranking.Choose(qualities);
            std::rotate(next, best, best + 1);
        }
    }

    const Deployment& m_deployment;
    const SolveOptions& m_options;
    const Ranking& m_ranking;
    std::vector<Rational> m_weights;
    std::vector<Plan> m_plans;
};

} // namespace

PlanQuality
QualityOf(const Plan& plan)
{
    return {plan.score, plan.timetable.period, LongestWait(plan.timetable)};
}

std::vector<Plan>
SolveOnGrids(const Deployment& deployment,
             const std::vector<Timing>& grids,
             const SolveOptions& options,
             const Ranking& ranking,
             Budget& budget)
{
    return GridRace(deployment, options, ranking).Run(grids, budget);
}

} // namespace ns3::delaysched
