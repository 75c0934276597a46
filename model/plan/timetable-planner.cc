// SPDX-License-Identifier: GPL-2.0-only
//
// From a workload to a plan by the timetable search: choose the formats to race, search, and then
// finish the best round's waits, grid and tolerance.

#include "plan/timetable-planner.h"

#include "core/stated-limits.h"
#include "deployment/separation.h"
#include "plan/continuous-bound.h"
#include "plan/planning.h"
#include "plan/round-plan.h"
#include "plan/timetable/finish.h"
#include "plan/timetable/search.h"
#include "plan/tuning.h"

#include <array>

namespace ns3::delaysched
{

namespace
{

bool
HasOneLength(const Workload& workload)
{
    const Deployment& deployment = workload.GetDeployment();
    const std::vector<uint32_t> links = workload.Links();
    const Duration longest = LongestPacket(deployment);
    return !deployment.shortestPacket &&
           std::all_of(links.begin(), links.end(), [&](uint32_t link) {
               return PacketOf(deployment, link) == longest;
           });
}

std::vector<TimetableSearch::Format>
FineFormats(const Workload& workload,
            const Grids& grids,
            const SolveOptions& options,
            const TimetableSearch& search)
{
    const Deployment& deployment = workload.GetDeployment();
    const bool hasGrid = HasOneLength(workload);
    std::vector<TimetableSearch::Format> formats;
    for (Duration packet : workload.Lengths(
             std::clamp<size_t>(tuning::MOST_DEMANDS_OF_ALL_LENGTHS / workload.Demands().size(),
                                tuning::FEWEST_SINGLE_LENGTHS,
                                tuning::SINGLE_LENGTHS)))
    {
        packet = hasGrid ? LongestPacket(deployment) : packet;
        const Duration padding = packet / tuning::PADDING_PARTS / TICK * TICK;
        if (!hasGrid)
        {
            if (options.maxPeriod)
            {
                throw InputError("the cap on the period counts slots, but packets of different "
                                 "lengths have no grid; give it as a time, such as 30s");
            }
            formats.push_back({packet.count(), TICK.count(), padding.count()});
            continue;
        }
        const Duration period(search.LikelyPeriod(packet.count()));
        const Duration finest = grids.FinestSlot(packet + padding, period);
        if (!options.maxPeriod && finest > TICK && packet / finest < tuning::LEAST_PARTS_OF_A_GRID)
        {
            formats.push_back({packet.count(), TICK.count(), padding.count()});
            continue;
        }
        if (!options.maxPeriod || period / finest < *options.maxPeriod / 2)
        {
            formats.push_back({packet.count(), finest.count(), padding.count()});
            continue;
        }
        const double parts =
            static_cast<double>(*options.maxPeriod) * ToSeconds(packet) / ToSeconds(period);
        for (const double factor : tuning::FILLS_OF_A_CAP)
        {
            const Duration slot =
                std::max(finest,
                         grids.Part(packet, std::max<int64_t>(1, std::llround(parts * factor))));
            if (formats.empty() || formats.back().slot != slot.count())
            {
                formats.push_back({packet.count(), slot.count()});
            }
        }
    }
    return formats;
}

/// Where the grids have been ranked, the search needs only the best.
std::vector<Timing>
GridsToSearch(const Problem& problem, const std::vector<Plan>& known)
{
    const std::vector<Timing>& coarse = problem.coarse;
    const auto ranked = std::find_if(known.begin(), known.end(), [](const Plan& plan) {
        return plan.timing.slot.count() > 0;
    });
    if (ranked == known.end())
    {
        return {coarse.begin(),
                coarse.begin() + std::min(coarse.size(), tuning::MOST_UNRANKED_GRIDS)};
    }
    const Timing& best = ranked->timing;
    if (problem.deployment.slot && best.packet != coarse[0].packet)
    {
        return {best, coarse[0]};
    }
    return problem.deployment.slot || (problem.grids.Suits(best) && !ranked->solution.optimal)
               ? std::vector{best}
               : std::vector<Timing>();
}

/// Gives each format its first rounds, as far as a part of the budget lasts.
void
StartTracks(TimetableSearch& search,
            const std::vector<TimetableSearch::Format>& formats,
            const std::vector<Plan>& known,
            Budget& budget)
{
    // Frames may have found routes that the search would not, such as two relays that take turns.
    const auto frames = std::find_if(known.begin(), known.end(), [](const Plan& plan) {
        return plan.kind == PlanKind::FRAMED && plan.score > 0;
    });
    const Budget early = budget.Share(tuning::FIRST_ROUNDS_SHARE);
    search.Add(formats[0],
               frames == known.end() ? std::nullopt : std::optional(RoundOfPlan(*frames)),
               budget);
    for (size_t index = 1; index < formats.size(); ++index)
    {
        Budget sofar = early;
        if (sofar.Absorb(budget); !sofar.Exhausted())
        {
            search.Add(formats[index], {}, budget);
        }
    }
}

/// Chooses the round's grid, and spends its room on silence.
OnGrid
OnItsGrid(const Problem& problem,
          const ConflictModel& conflicts,
          OnGrid best,
          Picos searchSlot,
          Budget& budget)
{
    const Deployment& deployment = problem.deployment;
    const Picos margin = MarginOf(deployment).count();
    const size_t rows = deployment.links.size();
    const bool choosesGrid = !deployment.slot && best.slot > TICK.count();
    if (choosesGrid && searchSlot > best.slot && !budget.Exhausted())
    {
        Budget share = budget.Share(tuning::GRID_SHARE);
        const Picos cap = problem.ranking.LongestPeriod(best.slot);
        best = Coarsened(conflicts, std::move(best), margin, rows, cap, share);
        budget.Absorb(share);
    }
    if (choosesGrid && HasOneLength(problem.workload))
    {
        best = WithinCellLimit(conflicts, std::move(best), margin, rows, budget);
    }
    return Loosened(conflicts, std::move(best), budget);
}

Plan
PlanOf(const Problem& problem, const ConflictModel& conflicts, const OnGrid& best)
{
    const Deployment& deployment = problem.deployment;
    const size_t rows = deployment.links.size();
    const bool tooFine = ShortestLength(best.round) / best.slot > MAX_PACKET_SLOTS ||
                         (!deployment.slot && best.round.period / best.slot >
                                                  MAX_SCHEDULE_CELLS / static_cast<int64_t>(rows));
    Plan plan =
        PlanOfRound(deployment, problem.options, best.round, Duration(tooFine ? 0 : best.slot));
    plan.conservative = conflicts.IsConservative();
    if (plan.onGrid)
    {
        plan.solution.upperBound = BoundOnGrid(problem.bound, deployment, plan.timing);
    }
    return plan;
}

} // namespace

bool
SuitsTimetableSearch(const Problem& problem)
{
    return problem.maySearch;
}

Proposal
PlanByTimetable(const Problem& problem, const std::vector<Plan>& known, Budget& budget)
{
    const Deployment& deployment = problem.deployment;
    const Workload& workload = problem.workload;
    const uint64_t seed = problem.options.seed;
    const ConflictModel conflicts(deployment, workload.Links());
    TimetableSearch search(conflicts, problem);
    std::vector<TimetableSearch::Format> formats;
    if (!deployment.slot)
    {
        formats = FineFormats(workload, problem.grids, problem.options, search);
    }
    for (const Timing& grid : GridsToSearch(problem, known))
    {
        formats.push_back({grid.packet.count(), grid.slot.count()});
    }
    if (formats[0].slot > TICK.count())
    {
        const int64_t slots = search.LikelyPeriod(formats[0].packet) / formats[0].slot;
        const auto rows = static_cast<int64_t>(deployment.links.size());
        budget.Reserve(tuning::RESERVE_PER_CELL * rows *
                       std::min(slots, MAX_SCHEDULE_CELLS / rows));
    }
    const bool orderMatters = problem.ranking.Load() && !deployment.flows.empty();
    Budget share = budget.Share(orderMatters               ? tuning::SEARCH_SHARE_UNDER_LOAD
                                : deployment.flows.empty() ? tuning::SEARCH_SHARE
                                                           : tuning::SEARCH_SHARE_WITH_FLOWS);
    StartTracks(search, formats, known, share);
    search.Run(share);
    budget.Absorb(share);

    const std::vector<TimetableSearch::Found> found = search.Results();
    const Picos slot = found[0].format.slot;
    const Picos searchSlot = found[0].searchSlot;
    const Picos cap = problem.ranking.LongestPeriod(slot);
    share = budget.Share(tuning::WAITS_SHARE).Slice(tuning::MOST_STEPS_FOR_WAITS);
    const OnGrid best =
        Hastened(conflicts, {found[0].scored.round, slot}, searchSlot, cap, seed, share);
    budget.Absorb(share);
    Proposal proposal;
    proposal.plans.push_back(
        PlanOf(problem, conflicts, OnItsGrid(problem, conflicts, best, searchSlot, budget)));
    for (size_t index = 1; index < found.size(); ++index)
    {
        const TimetableSearch::Format& format = found[index].format;
        if (format.slot > TICK.count())
        {
            proposal.tried.push_back(
                {{Duration(format.slot), Duration(format.packet), MarginOf(deployment)},
                 found[index].scored.score});
        }
    }
    return proposal;
}

Plan
Polished(Plan plan, const Workload& workload, const SolveOptions& options, Budget& budget)
{
    const Deployment& deployment = workload.GetDeployment();
    const size_t size = plan.timetable.entries.size();
    if (size == 0 || size > tuning::MOST_POLISHED || !plan.onGrid ||
        (deployment.flows.empty() && plan.timing.slot >= plan.timing.packet))
    {
        return plan;
    }
    OnGrid given{RoundOfPlan(plan), plan.timing.slot.count()};
    std::set<uint32_t> links;
    for (const Transmission& each : given.round.transmissions)
    {
        links.insert(each.link);
    }
    const ConflictModel conflicts(deployment, {links.begin(), links.end()});
    // The solver may have used overlaps that the rule for pairs forbids.
    if (conflicts.IsConservative())
    {
        return plan;
    }
    if (!deployment.flows.empty())
    {
        Budget share = budget.Share(tuning::WAITS_SHARE).Slice(tuning::MOST_STEPS_FOR_WAITS);
        given = Hastened(conflicts, given, given.slot, given.round.period, options.seed, share);
        budget.Absorb(share);
    }
    Plan polished = PlanOfRound(deployment,
                                options,
                                Loosened(conflicts, given, budget).round,
                                plan.timing.slot);
    plan.solution.schedule = std::move(polished.solution.schedule);
    plan.timetable = std::move(polished.timetable);
    plan.tolerance = polished.tolerance;
    plan.predictedDelay.reset();
    return plan;
}

} // namespace ns3::delaysched
