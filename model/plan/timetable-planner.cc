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
#include "plan/timetable/waits.h"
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
    if (known.empty())
    {
        return {coarse.begin(),
                coarse.begin() + std::min(coarse.size(), tuning::MOST_UNRANKED_GRIDS)};
    }
    const Timing& best = known[0].timing;
    if (problem.deployment.slot && best.packet != coarse[0].packet)
    {
        return {best, coarse[0]};
    }
    return problem.deployment.slot || (problem.grids.Suits(best) && !known[0].solution.optimal)
               ? std::vector{best}
               : std::vector<Timing>();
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
    const auto& [deployment, options, workload, grids, bound, ranking, maySearch, coarse] = problem;
    const Duration margin = MarginOf(deployment);
    const ConflictModel conflicts(deployment, workload.Links());
    TimetableSearch search(conflicts, workload, ranking, options.seed);
    std::vector<TimetableSearch::Format> formats;
    if (!deployment.slot)
    {
        formats = FineFormats(workload, grids, options, search);
    }
    for (const Timing& grid : GridsToSearch(problem, known))
    {
        formats.push_back({grid.packet.count(), grid.slot.count()});
    }
    if (HasOneLength(workload))
    {
        const int64_t slots = search.LikelyPeriod(formats[0].packet) / formats[0].slot;
        const auto rows = static_cast<int64_t>(deployment.links.size());
        budget.Reserve(tuning::RESERVE_PER_CELL * rows *
                       std::min(slots, MAX_SCHEDULE_CELLS / rows));
    }
    Budget share = budget.Share(deployment.flows.empty() ? tuning::SEARCH_SHARE
                                                         : tuning::SEARCH_SHARE_WITH_FLOWS);
    const Budget early = share.Share(tuning::FIRST_ROUNDS_SHARE);
    for (size_t index = 0; index < formats.size(); ++index)
    {
        Budget sofar = early;
        if (sofar.Absorb(share); index == 0 || !sofar.Exhausted())
        {
            search.Add(formats[index], share);
        }
    }
    search.Run(share);
    budget.Absorb(share);

    const std::vector<TimetableSearch::Found> found = search.Results();
    OnGrid best{found[0].scored.round, found[0].format.slot};
    const Picos cap = ranking.LongestPeriod(best.slot);
    share = budget.Share(tuning::WAITS_SHARE).Slice(tuning::MOST_STEPS_FOR_WAITS);
    best = Hastened(conflicts, std::move(best), found[0].searchSlot, cap, options.seed, share);
    budget.Absorb(share);
    if (!deployment.flows.empty() && ranking.GetPreference() == Preference::SHORT_WAIT)
    {
        share = budget.Share(tuning::WAITS_SHARE).Slice(tuning::MOST_STEPS_FOR_WAITS);
        best = NoSlowerThanFrames(conflicts,
                                  std::move(best),
                                  found[0].searchSlot,
                                  cap,
                                  options.seed,
                                  share);
        budget.Absorb(share);
    }
    if (!deployment.slot && best.slot > TICK.count() && found[0].searchSlot > best.slot &&
        !budget.Exhausted())
    {
        share = budget.Share(tuning::GRID_SHARE);
        best = Coarsened(conflicts,
                         std::move(best),
                         margin.count(),
                         deployment.links.size(),
                         cap,
                         share);
        budget.Absorb(share);
    }
    if (!deployment.slot && HasOneLength(workload))
    {
        best = WithinCellLimit(conflicts,
                               std::move(best),
                               margin.count(),
                               deployment.links.size(),
                               budget);
    }
    best = Loosened(conflicts, std::move(best), budget);

    const bool tooFine = ShortestLength(best.round) / best.slot > MAX_PACKET_SLOTS;
    Plan plan =
        PlanOfRound(deployment, options, best.round, tooFine ? Duration{} : Duration(best.slot));
    plan.conservative = conflicts.IsConservative();
    Proposal proposal;
    for (size_t index = 1; plan.onGrid && index < found.size(); ++index)
    {
        const TimetableSearch::Format& format = found[index].format;
        proposal.tried.push_back(
            {{Duration(format.slot), Duration(format.packet), margin}, found[index].scored.score});
    }
    if (plan.onGrid)
    {
        plan.solution.upperBound = BoundOnGrid(bound, deployment, plan.timing);
    }
    proposal.plans.push_back(std::move(plan));
    return proposal;
}

bool
IsSlow(const Plan& plan, const Plan& other, const Workload& workload)
{
    const Deployment& deployment = workload.GetDeployment();
    const ConflictModel conflicts(deployment, UsableLinks(deployment));
    const Round round = RoundOfPlan(other);
    return LightDelay(conflicts, RoundOfPlan(plan)) >
           std::max(LightDelay(conflicts, round), EstimateFrames(conflicts, round).lightDelay);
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
    return plan;
}

} // namespace ns3::delaysched
