// SPDX-License-Identifier: GPL-2.0-only

#include "plan/planner.h"

#include "core/invariant.h"
#include "core/stated-limits.h"
#include "deployment/tracks.h"
#include "plan/bounds/continuous-bound.h"
#include "plan/bounds/score-bound.h"
#include "plan/evaluate/delay-model.h"
#include "plan/evaluate/proportions.h"
#include "plan/finish.h"
#include "plan/place/drafts.h"
#include "plan/place/fine-grid.h"
#include "plan/place/framed.h"
#include "plan/place/grid-race.h"
#include "plan/place/idle-time.h"
#include "plan/place/searched.h"
#include "plan/place/star.h"
#include "plan/problem/tuning.h"
#include "solver/solve.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// An irrational value may stay this far short of its bound without a proof.
constexpr double ROUNDING_OF_A_VALUE = 1e-5;

void
CheckOptions(const Deployment& deployment, const SolveOptions& options)
{
    CheckSolveOptions(ForThroughput(options), !deployment.flows.empty());
    const bool forDelay = options.objective == Objective::DELAY;
    if (forDelay && !options.load)
    {
        throw InputError("objective: the least delay depends on the traffic; give a load too");
    }
    if (forDelay && options.maxPeriod && !deployment.slot)
    {
        throw InputError("the cap on the period counts slots, but a plan for delay has no grid; "
                         "give it as a time, such as 30s");
    }
    if (IsMission(deployment) && options.maxPeriod && !deployment.slot)
    {
        throw InputError("the cap on the period counts slots, but a plan for tracks has no grid; "
                         "give it as a time, such as 30s");
    }
    if (options.maxPeriodTime.value_or(TICK).count() <= 0)
    {
        throw InputError("the cap on the period must be longer than zero");
    }
    RequireShortWeights(ServedPartOf(deployment, options).weights);
}

bool
IsSameGrid(const Timing& a, const Timing& b)
{
    return a.slot == b.slot && a.packet == b.packet;
}

/// Several placers propose drafts, the ranking chooses one, and that one is finished.
class Planner
{
  public:
    Planner(const Problem& problem, Budget& budget)
        : m_problem(problem),
          m_deployment(problem.deployment),
          m_budget(budget),
          m_moves(IsMission(m_deployment)),
          m_ranking(problem,
                    m_moves ? HUGE_VAL : BoundOnScore(m_deployment, problem.options, budget)),
          m_stages(m_ranking, budget),
          m_grids(m_deployment, problem.options, m_stages.Packets().Links().size()),
          m_maySearch(MaySearch(problem.options) && !m_stages.Packets().Items().empty()),
          m_forDelay(problem.objective == Objective::DELAY)
    {
    }

    void StartAlsoFrom(Draft draft)
    {
        m_starts.push_back(std::move(draft));
    }

    Plan Run()
    {
        bool settled = TryStar();
        if (!settled)
        {
            TryBaselines();
            m_failure.Try([&] { settled = TryGridSolver(); });
        }
        if (m_forDelay || (m_maySearch && !settled))
        {
            m_failure.Try([&] { Search(); });
        }
        return m_forDelay ? FinishForDelay(Choose()) : FinishForThroughput(Choose());
    }

  private:
    void Add(Proposal proposal)
    {
        std::move(proposal.candidates.begin(),
                  proposal.candidates.end(),
                  std::back_inserter(m_candidates));
        m_tried.insert(m_tried.end(), proposal.tried.begin(), proposal.tried.end());
    }

    /// \return whether no other placer can carry more
    bool TryStar()
    {
        std::optional<Draft> star =
            m_maySearch ? PlaceStar(m_stages.Packets(), m_grids.grids) : std::nullopt;
        if (star)
        {
            Add({{Appraise(m_ranking, std::move(*star), m_budget)}});
        }
        return star.has_value();
    }

    /// Their timetables are candidates too, so that the default is never far behind one.
    void TryBaselines()
    {
        // They keep to no slot.
        if (!m_maySearch || m_deployment.slot || m_problem.options.maxPeriod)
        {
            return;
        }
        if (m_deployment.links.size() > tuning::MOST_LINKS_FOR_BASELINES)
        {
            // In so long a round, moving nodes need guards that only its few bursts can bear.
            if (m_moves)
            {
                TryBaseline({PlanKind::NODE_TDMA});
            }
            return;
        }
        TryBaseline({PlanKind::GREEDY});
        const std::optional<Draft> tdma = TryBaseline({PlanKind::FRAMED, 1});
        if (m_stages.Packets().WantsASingleRound() && !m_forDelay)
        {
            return;
        }
        // Only turns back depend on the burst.
        if (tdma && !m_deployment.reliable)
        {
            FirstFailure().Try([&] { AddBaseline(WithBurst(m_deployment, *tdma, USUAL_BURST)); });
        }
        else
        {
            TryBaseline({PlanKind::FRAMED, USUAL_BURST});
        }
        TryBaseline({PlanKind::NODE_TDMA});
    }

    /// A baseline may pass a limit, such as that on the period, which another plan keeps.
    std::optional<Draft> TryBaseline(const Baseline& baseline)
    {
        std::optional<Draft> draft;
        if (m_budget.Interrupted() && !m_candidates.empty())
        {
            return draft;
        }
        const Budget due =
            m_budget.Share(tuning::BASELINES_SHARE).Slice(tuning::MOST_STEPS_FOR_BASELINES);
        Budget share = due.WithAtLeast(tuning::LEAST_STEPS_FOR_BASELINES);
        FirstFailure().Try(
            [&] { AddBaseline(draft.emplace(m_stages.RunBaseline(baseline, share).draft)); });
        m_budget.Spend(std::min(share.Used(), due.Left()));
        return draft;
    }

    /// As a plain round, without its frames and their claim.
    void AddBaseline(Draft draft)
    {
        draft.routes = RoutesOf(draft);
        draft.burst = 1;
        draft.grid = {};
        draft.schedule.reset();
        draft.claim.reset();
        Add({{Appraise(m_ranking, std::move(draft), m_budget)}});
        Candidate& added = m_candidates.back();
        added.quality.lastResort = !added.draft.timetable.sharedWith.empty() && !m_forDelay;
        m_ranking.HoldTo(added.quality);
    }

    /// It works slot by slot, so it needs a coarse grid. Where the user fixes one, or the geometry
    /// suits one, it is hard to beat and can prove its result. \return whether the search is
    /// needless
    bool TryGridSolver()
    {
        // For a sum on a given slot, its own search is the better one.
        const bool alone =
            !m_maySearch || (m_deployment.slot && m_problem.objective == Objective::SUM &&
                             !m_problem.countsArrivals);
        const bool large = m_grids.grids.LinkPairs() > tuning::MOST_PAIRS_ON_A_GRID;
        std::vector<Timing> grids = m_grids.coarse;
        if (!alone && (large || grids.empty() || m_stages.Packets().WantsASingleRound()))
        {
            return false;
        }
        if (large && m_maySearch)
        {
            // There is time to list the collisions of one grid at most.
            grids.resize(1);
        }
        const Placer place = [&](const Workload& workload, Budget& share) {
            return PlaceOnGrids(m_ranking, workload, grids, share);
        };
        const Stages::Method method = [&](const std::vector<Workload>& workloads, Budget& share) {
            return PlaceOneByOne(m_ranking, workloads, place, share);
        };
        Budget share = m_budget.Share(ShareOfGridSolver(alone));
        Proposal proposal = m_stages.Run(method, share);
        m_budget.Absorb(share);
        Candidate& best = proposal.candidates.at(0);
        const bool settled = alone || (!m_problem.delayDecides && IsUnbeatable(best));
        share = m_budget.Share(settled && !m_forDelay ? 1 : tuning::POLISHING_SHARE);
        best = Polish(m_ranking, std::move(best), share);
        m_budget.Absorb(share);
        Add(std::move(proposal));
        return settled;
    }

    double ShareOfGridSolver(bool alone) const
    {
        double share =
            m_deployment.slot ? tuning::GRID_SOLVER_SHARE : tuning::GRID_SOLVER_SHARE_OF_FREE_SLOT;
        if (alone)
        {
            share = 1 - tuning::POLISHING_SHARE;
        }
        return m_forDelay ? share * tuning::GRID_SOLVER_PART_FOR_DELAY : share;
    }

    bool IsUnbeatable(const Candidate& candidate) const
    {
        const std::optional<GridClaim>& claim = candidate.draft.claim;
        return m_ranking.IsEnough(candidate.quality) ||
               (m_deployment.slot && claim &&
                claim->value.ToDouble() >=
                    claim->upperBound.ToDouble() * (1 - ROUNDING_OF_A_VALUE));
    }

    /// It pays nothing for fine slots, and wins wherever the grid solver does not.
    void Search()
    {
        const Stages::Method method = [&](std::vector<Workload> workloads, Budget& share) {
            if (m_forDelay)
            {
                workloads = m_stages.WithSharedTurns(std::move(workloads));
            }
            return PlaceBySearch(m_ranking,
                                 m_grids,
                                 std::move(workloads),
                                 m_candidates,
                                 m_starts,
                                 share);
        };
        Add(m_stages.Run(method, m_budget));
    }

    /// \throws Error if there is none that the options allow
    Candidate Choose() const
    {
        const auto isAllowed = [](const Candidate& each) { return each.quality.allowed; };
        if (std::none_of(m_candidates.begin(), m_candidates.end(), isAllowed))
        {
            m_failure.Rethrow();
        }
        const Candidate& best = m_candidates.at(m_ranking.Choose(m_candidates));
        RequireAllowed(best);
        return best;
    }

    void RequireAllowed(const Candidate& shortest) const
    {
        if (shortest.quality.allowed)
        {
            return;
        }
        const Duration period = shortest.quality.wait;
        const Duration slot = shortest.draft.grid.slot;
        const std::string slots = m_problem.options.maxPeriod && slot.count() > 0
                                      ? std::to_string(period / slot) + " slots, "
                                      : "";
        throw InputError("the cap on the period is too short: the shortest period found that "
                         "serves everyone is " +
                         slots +
                         FormatDuration(std::chrono::ceil<std::chrono::microseconds>(period)));
    }

    /// Takes the changed draft, unless that scores less or waits longer.
    void TakeIfAsGood(Candidate& best, std::optional<Draft> changed)
    {
        if (!changed)
        {
            return;
        }
        const Quality before = Evaluate(m_problem, best.draft, m_budget);
        const Quality after = Evaluate(m_problem, *changed, m_budget);
        if (after.score >= before.score * (1 - tuning::WORTH_OF_A_PROOF) &&
            after.delay <= before.delay * (1 + tuning::WORTH_OF_A_PROOF))
        {
            best = {std::move(*changed), after};
        }
    }

    Plan FinishForThroughput(Candidate best)
    {
        FitWholePackets(m_deployment, best.draft);
        if (m_moves)
        {
            return Finish(m_problem, std::move(best.draft), PlanKind::DELAY_AWARE);
        }
        if (best.draft.isBaseline)
        {
            TakeIfAsGood(best, StretchToAGrid(m_problem, m_grids.grids, best.draft));
        }
        if (m_maySearch && best.quality.score > 0 && !m_stages.Packets().WantsASingleRound())
        {
            TakeIfAsGood(best, FillIdleTime(m_problem, best.draft));
        }
        Plan plan =
            Finish(m_problem, std::move(best.draft), PlanKind::DELAY_AWARE, m_ranking.Bound());
        if (plan.onGrid && !m_problem.countsArrivals)
        {
            AddWhatOtherGridsShow(plan);
        }
        return plan;
    }

    /// Another candidate on the same grid may have a better bound. The others are listed once each.
    void AddWhatOtherGridsShow(Plan& plan) const
    {
        Solution& solution = plan.solution;
        std::vector<std::pair<Timing, double>> tried = m_tried;
        for (const auto& [draft, quality] : m_candidates)
        {
            tried.emplace_back(draft.grid, quality.score);
            if (draft.claim && IsSameGrid(draft.grid, plan.timing))
            {
                solution.upperBound = std::min(solution.upperBound, draft.claim->upperBound);
            }
        }
        Assert(solution.value <= solution.upperBound, "a schedule stays within its bounds");
        solution.optimal = solution.optimal || solution.value == solution.upperBound;
        if (m_deployment.slot && m_deployment.packet)
        {
            return;
        }
        std::stable_sort(tried.begin(), tried.end(), [](const auto& a, const auto& b) {
            return a.second > b.second;
        });
        plan.grids = {{plan.timing, plan.score}};
        for (const auto& [grid, score] : tried)
        {
            const auto isThis = [&grid = grid](const GridScore& listed) {
                return IsSameGrid(listed.timing, grid);
            };
            if (grid.slot.count() > 0 && std::none_of(plan.grids.begin(), plan.grids.end(), isThis))
            {
                plan.grids.push_back({grid, score});
            }
        }
    }

    Plan FinishForDelay(Candidate best) const
    {
        if (std::isfinite(best.quality.delay))
        {
            return Finish(m_problem, std::move(best.draft), PlanKind::DELAY_AWARE);
        }
        const OfferedLoad& offered = m_problem.offered.value();
        double capacity = 0;
        for (const auto& [draft, quality] : m_candidates)
        {
            if (quality.allowed)
            {
                capacity = std::max(
                    capacity,
                    CapacityOf(m_deployment, draft.timetable, RoutesOf(draft), offered.shares));
            }
        }
        throw InputError("load: no plan was found that carries " + Figures(offered.load) +
                         "; the best carries less than " + Figures(capacity, 3) +
                         ". Lower the load, or plan for throughput with the objective max-min");
    }

    const Problem& m_problem;
    const Deployment& m_deployment;
    Budget& m_budget;
    bool m_moves; ///< the delays change, so no bound holds, and no grid would last
    Ranking m_ranking;
    Stages m_stages;
    GridChoice m_grids;
    bool m_maySearch;
    bool m_forDelay;
    std::vector<Draft> m_starts;
    std::vector<Candidate> m_candidates;
    std::vector<std::pair<Timing, double>> m_tried;
    FirstFailure m_failure;
};

} // namespace

Plan
PlanSite(const Deployment& deployment,
         const SolveOptions& options,
         Budget& budget,
         const Circumstances& circumstances)
{
    CheckOptions(deployment, options);
    const Problem problem(deployment, options, circumstances.lostRoundsPerSecond);
    Planner planner(problem, budget);
    if (circumstances.earlier != nullptr)
    {
        planner.StartAlsoFrom(*circumstances.earlier);
    }
    return planner.Run();
}

Plan
PlanBaseline(const Baseline& baseline,
             const Deployment& deployment,
             const SolveOptions& options,
             Budget& budget,
             const Circumstances& circumstances)
{
    const Problem problem(deployment, ForThroughput(options), circumstances.lostRoundsPerSecond);
    if (baseline.kind == PlanKind::FRAMED)
    {
        RequireBurst(baseline.burst);
        CheckSolveOptions(problem.options, !deployment.flows.empty());
    }
    const ServedPart served = ServedPartOf(deployment, problem.options);
    if (baseline.kind == PlanKind::GREEDY || problem.countsArrivals)
    {
        RequireShortWeights(served.weights);
    }
    const Ranking ranking(problem);
    return Finish(problem,
                  Stages(ranking, budget).RunBaseline(baseline, budget).draft,
                  baseline.kind);
}

Plan
PlanWithBurst(const Plan& framed, uint32_t burst)
{
    RequireBurst(burst);
    if (!framed.onGrid && framed.kind != PlanKind::FRAMED)
    {
        throw InputError("burst: a timetable in continuous time has no frames to lengthen");
    }
    Deployment deployment = framed.deployment;
    deployment.packet = deployment.packet.value_or(framed.timing.packet);
    const Solution& solution = framed.solution;
    SolveOptions options;
    options.objective = solution.objective;
    options.weights = framed.weights;
    Draft draft = DraftOf(framed);
    draft.schedule = solution.schedule;
    draft.claim = {solution.value, solution.upperBound, solution.optimal};
    draft.conservative = framed.conservative;
    Plan plan = Finish(Problem(deployment, options),
                       WithBurst(deployment, std::move(draft), burst),
                       framed.kind);
    plan.grids = framed.grids;
    plan.scoreBound = framed.scoreBound;
    plan.interrupted = framed.interrupted;
    return plan;
}

} // namespace ns3::delaysched
