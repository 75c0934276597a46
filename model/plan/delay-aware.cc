// SPDX-License-Identifier: GPL-2.0-only
//
// Two methods race. The grid solver works slot by slot, so it needs a coarse grid; where the user
// fixes one, or the geometry suits one, it is hard to beat and can prove its result. The timetable
// search pays nothing for fine slots, and wins everywhere else.

#include "core/integers.h"
#include "core/stated-limits.h"
#include "plan/continuous-bound.h"
#include "plan/grid-race.h"
#include "plan/planner.h"
#include "plan/planning.h"
#include "plan/star.h"
#include "plan/timetable-planner.h"
#include "solver/solve.h"

namespace ns3::delaysched
{

namespace
{

/// The grid solver lists every pair of colliding links, which beyond this leaves it no time.
constexpr int64_t MOST_PAIRS_ON_A_GRID = 160000;
/// With so few links, the grid solver is quick, and tries grids that the delays do not suit too.
constexpr size_t FEW_LINKS = 6;
/// The grid solver's part of the budget on the user's slot or for throughput, and otherwise.
constexpr double GRID_SOLVER_SHARE = 0.6;
constexpr double GRID_SOLVER_SHARE_OF_FREE_SLOT = 0.25;
/// What is kept for polishing the grid solver's plan when it has no competitor.
constexpr double POLISHING_SHARE = 0.03;
/// The part of the budget, and the most steps, for each bound in continuous time.
constexpr double BOUND_SHARE = 0.05;
constexpr int64_t MOST_STEPS_FOR_A_BOUND = 150000000;
/// With more links, cliques improve too little on the quick bound to be worth the search's time.
constexpr size_t MOST_LINKS_FOR_CLIQUES = 60;
/// A plan that is proven best on its grid is kept unless the search beats it by this much.
constexpr double WORTH_OF_A_PROOF = 0.001;
constexpr double ROUNDING_OF_A_VALUE = 1e-5;
/// Without the grid solver to rank them, the search tries this many packets for a given slot.
constexpr size_t MOST_UNRANKED_GRIDS = 3;

double
BoundInContinuousTime(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    Budget share = budget.Share(BOUND_SHARE).Slice(MOST_STEPS_FOR_A_BOUND);
    double bound = BoundByBusyTime(deployment, options, share).score;
    budget.Absorb(share);
    if (!deployment.slot && deployment.links.size() <= MOST_LINKS_FOR_CLIQUES)
    {
        share = budget.Share(BOUND_SHARE).Slice(MOST_STEPS_FOR_A_BOUND);
        bound = std::min(bound, BoundByCliques(deployment, options, share).value_or(bound));
        budget.Absorb(share);
    }
    return bound;
}

/// An irrational value may stay just short of its bound without a proof.
bool
MeetsItsBound(const Plan& plan)
{
    return plan.solution.value.ToDouble() >=
           plan.solution.upperBound.ToDouble() * (1 - ROUNDING_OF_A_VALUE);
}

class DelayAwarePlanner
{
  public:
    DelayAwarePlanner(const Deployment& deployment, const SolveOptions& options, Budget& budget)
        : m_deployment(deployment),
          m_options(options),
          m_budget(budget),
          m_workload(deployment, options),
          m_grids(deployment),
          m_bound(BoundInContinuousTime(deployment, options, budget)),
          m_ranking(options, m_bound)
    {
    }

    Plan Run()
    {
        const bool searches =
            (m_options.method == Method::AUTO || m_options.method == Method::SEARCH) &&
            !m_workload.Demands().empty();
        if (!searches && m_deployment.shortestPacket)
        {
            throw InputError("free lengths need the timetable search: a positive weight, and the "
                             "method auto or search");
        }
        if (std::optional<Plan> star = searches ? PlanStar(m_workload, m_options) : std::nullopt)
        {
            return Finished(std::move(*star));
        }
        const std::vector<Timing> coarse = CoarseGrids(searches);
        const bool small = m_grids.LinkPairs() <= MOST_PAIRS_ON_A_GRID;
        // For a sum, the grid solver's own search is the better one on a given slot.
        if (searches && !small && m_deployment.slot && m_options.objective == Objective::SUM &&
            SolvesLargeSum(coarse[0]))
        {
            return BestOnGrids();
        }
        const bool alone =
            !searches || (small && m_deployment.slot && m_options.objective == Objective::SUM);
        // The grid solver would send broadcasts in bursts.
        const bool singleRound =
            m_workload.IsAllMulticast() && m_ranking.GetPreference() == Preference::SHORT_WAIT;
        if (alone || (small && !coarse.empty() && !singleRound))
        {
            const bool favoured =
                m_deployment.slot || m_ranking.GetPreference() == Preference::THROUGHPUT;
            SolveGrids(coarse,
                       alone      ? 1 - POLISHING_SHARE
                       : favoured ? GRID_SOLVER_SHARE
                                  : GRID_SOLVER_SHARE_OF_FREE_SLOT);
            const Plan& best = m_onGrids[0];
            if (alone || (MeetsItsBound(best) && m_deployment.slot) ||
                m_ranking.IsEnough(QualityOf(best)))
            {
                return BestOnGrids();
            }
            Budget share = m_budget.Share(POLISHING_SHARE);
            m_onGrids[0] = Polished(best, m_workload, m_options, share);
            m_budget.Absorb(share);
        }
        return Race(PlanByTimetable(m_workload,
                                    m_grids,
                                    GridsToSearch(coarse),
                                    m_options,
                                    m_ranking,
                                    m_budget));
    }

  private:
    std::vector<Timing> CoarseGrids(bool searches) const
    {
        if (m_deployment.shortestPacket)
        {
            return {};
        }
        std::vector<Timing> grids = m_grids.Coarse();
        if (!searches)
        {
            // Otherwise the timetable search does better than these.
            const std::vector<Timing> finer = m_grids.Finer();
            grids.insert(grids.end(), finer.begin(), finer.end());
        }
        if (searches && !m_deployment.slot && !m_options.maxPeriod &&
            m_workload.Links().size() > FEW_LINKS &&
            (m_ranking.GetPreference() == Preference::SHORT_WAIT ||
             m_grids.LinkPairs() > MOST_PAIRS_ON_A_GRID))
        {
            grids.erase(std::remove_if(grids.begin(),
                                       grids.end(),
                                       [&](const Timing& grid) { return !m_grids.Suits(grid); }),
                        grids.end());
        }
        RequireAtMost(grids.empty() ? 0 : grids[0].packet / grids[0].slot,
                      MAX_PACKET_SLOTS,
                      "slots per packet");
        return grids;
    }

    void SolveGrids(const std::vector<Timing>& grids, double fraction)
    {
        Budget share = m_budget.Share(fraction);
        m_onGrids = SolveOnGrids(m_deployment, grids, m_options, m_ranking, share);
        m_budget.Absorb(share);
    }

    /// There is time to list the collisions of one grid at most.
    bool SolvesLargeSum(const Timing& grid)
    {
        try
        {
            SolveGrids({grid}, 1 - POLISHING_SHARE);
            return true;
        }
        catch (const LimitError&)
        {
            return false;
        }
    }

    /// Where the grid solver has ranked the grids, the search needs only the best.
    std::vector<Timing> GridsToSearch(const std::vector<Timing>& coarse) const
    {
        if (m_onGrids.empty())
        {
            return {coarse.begin(), coarse.begin() + std::min(coarse.size(), MOST_UNRANKED_GRIDS)};
        }
        const Timing& best = m_onGrids[0].timing;
        if (m_deployment.slot && best.packet != coarse[0].packet)
        {
            return {best, coarse[0]};
        }
        return m_deployment.slot || (m_grids.Suits(best) && !m_onGrids[0].solution.optimal)
                   ? std::vector{best}
                   : std::vector<Timing>();
    }

    Plan BestOnGrids()
    {
        return Finished(Polished(m_onGrids[0], m_workload, m_options, m_budget));
    }

    Plan Race(Plan searched)
    {
        PlanQuality quality = QualityOf(searched);
        quality.allowed = quality.period.count() <=
                          m_ranking.LongestPeriod(std::max(TICK, searched.timing.slot).count());
        if (!m_onGrids.empty())
        {
            PlanQuality onGrid = QualityOf(m_onGrids[0]);
            onGrid.score *= m_onGrids[0].solution.optimal ? 1 + WORTH_OF_A_PROOF : 1;
            const bool mustBePrompt = m_ranking.GetPreference() == Preference::SHORT_WAIT &&
                                      m_options.objective != Objective::SUM && quality.allowed;
            if (m_ranking.Choose({onGrid, quality}) == 0 &&
                (onGrid.score > 0 || m_options.maxPeriod) &&
                !(mustBePrompt && IsSlow(m_onGrids[0], searched, m_workload)))
            {
                if (quality.allowed && searched.onGrid)
                {
                    m_onGrids[0].grids.push_back({searched.timing, searched.score});
                }
                return Finished(m_onGrids[0]);
            }
        }
        if (!quality.allowed)
        {
            throw InputError(
                "the cap on the period is too short: the shortest period found that serves "
                "everyone is " +
                (m_options.maxPeriod && searched.onGrid
                     ? std::to_string(searched.solution.schedule.Period()) + " slots, "
                     : "") +
                FormatDuration(std::chrono::ceil<std::chrono::microseconds>(quality.period)));
        }
        if (searched.onGrid)
        {
            Solution& solution = searched.solution;
            solution.upperBound = BoundOnGrid(m_bound, m_deployment, searched.timing);
            for (const Plan& other : m_onGrids)
            {
                if (IsSameGrid(other.timing, searched.timing) &&
                    (!other.conservative || &other == m_onGrids.data()))
                {
                    solution.upperBound = std::min(solution.upperBound, other.solution.upperBound);
                }
            }
            solution.optimal = solution.value == solution.upperBound;
        }
        return Finished(std::move(searched));
    }

    static bool IsSameGrid(const Timing& a, const Timing& b)
    {
        return a.slot == b.slot && a.packet == b.packet;
    }

    /// Adds the bound and the list of grids, and checks the plan.
    Plan Finished(Plan plan) const
    {
        plan.scoreBound = m_bound;
        std::vector<GridScore> others = std::exchange(plan.grids, {});
        if (!plan.onGrid)
        {
            plan.timing = {{}, plan.timetable.packet, plan.timing.margin};
        }
        else if (!m_deployment.slot || !m_deployment.packet)
        {
            for (const Plan& other : m_onGrids)
            {
                others.push_back({other.timing, other.score});
            }
            std::stable_sort(
                others.begin(),
                others.end(),
                [](const GridScore& a, const GridScore& b) { return a.score > b.score; });
            plan.grids.push_back({plan.timing, plan.score});
            for (const GridScore& other : others)
            {
                if (std::none_of(plan.grids.begin(),
                                 plan.grids.end(),
                                 [&](const GridScore& listed) {
                                     return IsSameGrid(listed.timing, other.timing);
                                 }))
                {
                    plan.grids.push_back(other);
                }
            }
        }
        RequireLossless(plan);
        if (plan.score > m_bound || plan.solution.value > plan.solution.upperBound)
        {
            throw std::logic_error("a schedule exceeds its bound; please report this as a bug");
        }
        return plan;
    }

    const Deployment& m_deployment;
    const SolveOptions& m_options;
    Budget& m_budget;
    Workload m_workload;
    Grids m_grids;
    double m_bound;
    Ranking m_ranking;
    std::vector<Plan> m_onGrids; ///< the grid solver's, best first
};

} // namespace

Plan
PlanForThroughput(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    CheckSolveOptions(options, !deployment.flows.empty());
    if (options.maxPeriodTime.value_or(TICK).count() <= 0)
    {
        throw InputError("the cap on the period must be longer than zero");
    }
    return DelayAwarePlanner(deployment, options, budget).Run();
}

} // namespace ns3::delaysched
