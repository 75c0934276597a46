// SPDX-License-Identifier: GPL-2.0-only
//
// Each grid is solved briefly. Those whose bound could still beat the leader get a second go, and
// the leader gets the rest of the budget.

#include "plan/place/grid-race.h"

#include "plan/bounds/continuous-bound.h"
#include "plan/place/drafts.h"
#include "plan/place/search/refine.h"
#include "plan/place/solver-input.h"
#include "plan/problem/timetables.h"
#include "plan/problem/tuning.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

class GridRace
{
  public:
    GridRace(const Ranking& ranking, const Workload& workload)
        : m_ranking(ranking),
          m_workload(workload),
          m_problem(workload.GetProblem()),
          m_input(workload)
    {
    }

    std::vector<Candidate> Run(std::vector<Timing> grids, Budget& budget)
    {
        if (grids.empty())
        {
            grids = GridsForOneOfTheFreeLengths();
        }
        if (grids.size() == 1)
        {
            m_tries.push_back(Solve(grids[0], budget));
        }
        else
        {
            LookAtAll(grids, budget);
            GiveSecondGo(budget);
            Improve(m_tries[0], budget);
        }
        std::vector<Candidate> candidates;
        for (Try& each : m_tries)
        {
            if (each.candidate.draft.claim)
            {
                StateClaim(each, candidates.empty(), budget);
            }
            candidates.push_back(std::move(each.candidate));
        }
        return candidates;
    }

  private:
    struct Try
    {
        Timing grid;
        Solved solved;
        Candidate candidate;

        /// The score of a value on this grid, but for a factor that all grids share.
        double ScoreOf(const Rational& value, const Deployment& site) const
        {
            return value.ToDouble() * ToSeconds(std::max(LongestPacket(site), grid.packet)) /
                   ToSeconds(grid.slot);
        }
    };

    std::vector<Timing> GridsForOneOfTheFreeLengths() const
    {
        if (m_workload.HasFreeLengths())
        {
            throw InputError("free lengths need the timetable search: a positive weight, and the "
                             "method auto or search");
        }
        return GridChoice(m_input.site, m_input.options, m_workload.Links().size()).coarse;
    }

    Try Solve(const Timing& grid, Budget& budget)
    {
        if (m_input.options.maxPeriodTime)
        {
            m_input.options.maxPeriod =
                std::max<int64_t>(1,
                                  m_problem.LongestPeriod(grid.slot.count()) / grid.slot.count());
        }
        const Solved solved = SolveOnGrid(m_input, grid, budget, m_problem.preference);
        m_input.options.maxPeriod = m_problem.options.maxPeriod;
        Draft draft = DraftOf(m_workload,
                              solved,
                              TimetableOf(m_input.site, solved.solution.schedule, grid),
                              grid);
        if (m_problem.deployment.shortestPacket)
        {
            draft.schedule.reset();
        }
        return {grid, solved, RouteAndAppraise(m_ranking, m_workload, std::move(draft), budget)};
    }

    /// A conservative solution's own bound holds only for the stricter model.
    void StateClaim(Try& each, bool isBest, Budget& budget) const
    {
        Solution& solution = each.solved.solution;
        if (isBest)
        {
            BoundTrueModel(each.solved, m_input, each.grid, budget);
        }
        else if (each.solved.conservative)
        {
            solution.upperBound = BoundOnGrid(m_ranking.Bound(), m_problem.deployment, each.grid);
            solution.optimal = false;
        }
        each.candidate.draft.claim = {solution.value, solution.upperBound, solution.optimal};
        each.candidate.quality.isProven = solution.optimal;
    }

    void LookAtAll(const std::vector<Timing>& grids, Budget& budget)
    {
        const auto links = static_cast<int64_t>(m_problem.deployment.links.size());
        const int64_t leastWork = tuning::LEAST_WORK_PER_PAIR * links * links;
        Budget all = budget.Share(tuning::FIRST_LOOK);
        bool starved = false;
        for (size_t index = 0; index < grids.size() && (index == 0 || !all.Exhausted()); ++index)
        {
            Budget share = starved ? all.Slice(leastWork)
                                   : all.Share(1 / static_cast<double>(grids.size() - index));
            try
            {
                m_tries.push_back(Solve(grids[index], share));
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
            if (m_ranking.IsEnough(m_tries.back().candidate.quality))
            {
                break;
            }
        }
        budget.Absorb(all);
        Rank();
    }

    void GiveSecondGo(Budget& budget)
    {
        const double toBeat = m_tries[0].ScoreOf(m_tries[0].solved.solution.value, m_input.site);
        const auto couldWin = [&](const Try& each) {
            const Solution& solution = each.solved.solution;
            return !solution.optimal && each.ScoreOf(solution.upperBound, m_input.site) > toBeat;
        };
        Budget all = budget.Share(tuning::SECOND_GO);
        auto finalists =
            std::min(tuning::FINALISTS, std::count_if(m_tries.begin(), m_tries.end(), couldWin));
        for (Try& each : m_tries)
        {
            if (finalists > 0 && couldWin(each))
            {
                Budget share = all.Share(1 / static_cast<double>(finalists--));
                Improve(each, share);
                all.Absorb(share);
            }
        }
        budget.Absorb(all);
        Rank();
    }

    void Improve(Try& first, Budget& budget)
    {
        if (first.solved.solution.optimal || budget.Exhausted())
        {
            return;
        }
        Try again = Solve(first.grid, budget);
        const Rational bound =
            std::min(first.solved.solution.upperBound, again.solved.solution.upperBound);
        if (again.solved.solution.optimal ||
            m_ranking.Prefers(again.candidate.quality, first.candidate.quality))
        {
            first = std::move(again);
        }
        Solution& kept = first.solved.solution;
        kept.upperBound = bound;
        kept.optimal = kept.optimal || kept.value == bound;
        first.candidate.quality.isProven = kept.optimal && first.candidate.draft.claim;
    }

    void Rank()
    {
        std::vector<Quality> qualities;
        for (const Try& each : m_tries)
        {
            qualities.push_back(each.candidate.quality);
        }
        std::vector<Try> ranked;
        for (const size_t index : m_ranking.Order(qualities))
        {
            ranked.push_back(std::move(m_tries[index]));
        }
        m_tries = std::move(ranked);
    }

    const Ranking& m_ranking;
    const Workload& m_workload;
    const Problem& m_problem;
    SolverInput m_input;
    std::vector<Try> m_tries;
};

} // namespace

Proposal
PlaceOnGrids(const Ranking& ranking,
             const Workload& workload,
             std::vector<Timing> grids,
             Budget& budget)
{
    return {GridRace(ranking, workload).Run(std::move(grids), budget)};
}

Candidate
Polish(const Ranking& ranking, Candidate solved, Budget& budget)
{
    const Problem& problem = ranking.GetProblem();
    const Deployment& deployment = problem.deployment;
    const Draft& draft = solved.draft;
    if (draft.routes.empty() || draft.timetable.entries.size() > tuning::MOST_POLISHED ||
        !KeepsItsGrid(deployment, draft) ||
        (deployment.flows.empty() && draft.grid.slot >= draft.grid.packet))
    {
        return solved;
    }
    const Resumed resumed(deployment, draft);
    const ConflictModel conflicts(deployment, resumed.Links());
    // The solver may have used overlaps that the rule for pairs forbids.
    if (conflicts.IsConservative())
    {
        return solved;
    }
    OnGrid best{resumed.round, draft.grid.slot.count()};
    if (!deployment.flows.empty())
    {
        LightTraffic traffic(conflicts, problem.hops, draft.routes, best.round);
        Budget share = budget.Share(tuning::WAITS_SHARE).Slice(tuning::MOST_STEPS_FOR_WAITS);
        best = ShortenWaits(conflicts,
                            traffic,
                            best,
                            best.slot,
                            best.round.period,
                            problem.options.seed,
                            share);
        budget.Absorb(share);
    }
    return Appraise(ranking,
                    WithTimesOf(draft, SpreadSilence(conflicts, best, budget).round),
                    budget);
}

} // namespace ns3::delaysched
