// SPDX-License-Identifier: GPL-2.0-only
//
// From a workload to a plan by the timetable search: choose the formats to race, search, and then
// finish the best round's waits, grid and tolerance.

#include "plan/timetable-planner.h"

#include "core/stated-limits.h"
#include "deployment/separation.h"
#include "plan/planning.h"
#include "plan/round-plan.h"
#include "plan/timetable/finish.h"
#include "plan/timetable/search.h"
#include "plan/timetable/waits.h"

#include <array>

namespace ns3::delaysched
{

namespace
{

/// The parts of the budget for the search, with and without flows; the rest is for finishing.
constexpr double SEARCH_SHARE = 0.96;
constexpr double SEARCH_SHARE_WITH_FLOWS = 0.85;
/// The part of the search's budget after which no further format gets a first round.
constexpr double FIRST_ROUNDS_SHARE = 0.3;
/// The parts of what is left for shortening waits, and then for choosing the grid.
constexpr double WAITS_SHARE = 0.75;
constexpr double GRID_SHARE = 0.7;
/// Finishing a small round takes fewer steps than this, however large the budget.
constexpr int64_t MOST_STEPS_FOR_WAITS = 600000000;
/// One part in this many of each packet's length is kept silent, so that no timetable is left
/// without tolerance. It costs as much throughput.
constexpr int64_t PADDING_PARTS = 20000;
/// Free lengths begin with this many single ones, or fewer if their demands together exceed the
/// most.
constexpr size_t SINGLE_LENGTHS = 7;
constexpr size_t FEWEST_SINGLE_LENGTHS = 3;
constexpr size_t MOST_DEMANDS_OF_ALL_LENGTHS = 5000;
/// The grid solver's plans are polished up to this many transmissions.
constexpr size_t MOST_POLISHED = 2000;
/// Under a cap in slots the period is only a guess, so grids are tried with these multiples of the
/// slots per packet that would just fill the cap.
constexpr std::array<double, 4> FILLS_OF_A_CAP{0.5, 0.75, 1, 1.25};
/// Time kept back from a time limit, to make, check and write each cell of the schedule.
constexpr std::chrono::nanoseconds RESERVE_PER_CELL{5};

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
             std::clamp<size_t>(MOST_DEMANDS_OF_ALL_LENGTHS / workload.Demands().size(),
                                FEWEST_SINGLE_LENGTHS,
                                SINGLE_LENGTHS)))
    {
        packet = hasGrid ? LongestPacket(deployment) : packet;
        const Duration padding = packet / PADDING_PARTS / TICK * TICK;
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
        for (const double factor : FILLS_OF_A_CAP)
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

} // namespace

Plan
PlanByTimetable(const Workload& workload,
                const Grids& grids,
                const std::vector<Timing>& coarse,
                const SolveOptions& options,
                const Ranking& ranking,
                Budget& budget)
{
    const Deployment& deployment = workload.GetDeployment();
    const Duration margin = MarginOf(deployment);
    const ConflictModel conflicts(deployment, workload.Links());
    TimetableSearch search(conflicts, workload, ranking, options.seed);
    std::vector<TimetableSearch::Format> formats;
    if (!deployment.slot)
    {
        formats = FineFormats(workload, grids, options, search);
    }
    for (const Timing& grid : coarse)
    {
        formats.push_back({grid.packet.count(), grid.slot.count()});
    }
    if (HasOneLength(workload))
    {
        const int64_t slots = search.LikelyPeriod(formats[0].packet) / formats[0].slot;
        const auto rows = static_cast<int64_t>(deployment.links.size());
        budget.Reserve(RESERVE_PER_CELL * rows * std::min(slots, MAX_SCHEDULE_CELLS / rows));
    }
    Budget share = budget.Share(deployment.flows.empty() ? SEARCH_SHARE : SEARCH_SHARE_WITH_FLOWS);
    const Budget early = share.Share(FIRST_ROUNDS_SHARE);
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
    share = budget.Share(WAITS_SHARE).Slice(MOST_STEPS_FOR_WAITS);
    best = Hastened(conflicts, std::move(best), found[0].searchSlot, cap, options.seed, share);
    budget.Absorb(share);
    if (!deployment.flows.empty() && ranking.GetPreference() == Preference::SHORT_WAIT)
    {
        share = budget.Share(WAITS_SHARE).Slice(MOST_STEPS_FOR_WAITS);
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
        share = budget.Share(GRID_SHARE);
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
    for (size_t index = 1; plan.onGrid && index < found.size(); ++index)
    {
        const TimetableSearch::Format& format = found[index].format;
        plan.grids.push_back(
            {{Duration(format.slot), Duration(format.packet), margin}, found[index].scored.score});
    }
    return plan;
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
    if (size == 0 || size > MOST_POLISHED || !plan.onGrid ||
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
        Budget share = budget.Share(WAITS_SHARE).Slice(MOST_STEPS_FOR_WAITS);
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
