// SPDX-License-Identifier: GPL-2.0-only
//
// Chooses the formats to race, runs the race, and then refines the best round's waits, grid and
// tolerance.

#include "plan/place/searched.h"

#include "core/stated-limits.h"
#include "deployment/losses.h"
#include "deployment/separation.h"
#include "plan/place/annealed.h"
#include "plan/place/drafts.h"
#include "plan/place/search/race.h"
#include "plan/place/search/refine.h"
#include "plan/problem/tuning.h"

namespace ns3::delaysched
{

namespace
{

/// The length of all turns, if they can have a grid: none is free or shared, or shorter than a
/// packet.
std::optional<Duration>
OnlyLength(const Workload& workload, Duration packet)
{
    // Relayed or resent packets keep to one length, which gives a cap in slots its grid.
    const Problem& problem = workload.GetProblem();
    const bool isCapped = problem.options.maxPeriod && problem.countsArrivals &&
                          (workload.HasFlows() || problem.deployment.reliable);
    if ((workload.HasFreeLengths() && !isCapped) || !workload.Groups().members.empty())
    {
        return std::nullopt;
    }
    Duration longest{};
    for (uint32_t link = 0; link < workload.GetDeployment().links.size(); ++link)
    {
        longest = std::max(longest, workload.LengthOf(link, packet));
    }
    const std::vector<uint32_t> links = workload.Links();
    const auto isLongest = [&](uint32_t link) {
        return workload.LengthOf(link, packet) == longest;
    };
    return std::all_of(links.begin(), links.end(), isLongest) ? std::optional(longest)
                                                              : std::nullopt;
}

std::vector<Race::Format>
FineFormats(const Race::Entrant& entrant, const Grids& grids)
{
    const Workload& workload = entrant.workload;
    const SolveOptions& options = workload.GetProblem().options;
    std::vector<Race::Format> formats;
    for (Duration packet : workload.Lengths(
             std::clamp<size_t>(tuning::MOST_DEMANDS_OF_ALL_LENGTHS / workload.Items().size(),
                                tuning::FEWEST_SINGLE_LENGTHS,
                                tuning::SINGLE_LENGTHS)))
    {
        const std::optional<Duration> only = OnlyLength(workload, packet);
        packet = only.value_or(packet);
        const Duration padding = PaddingFor(packet);
        if (!only || IsMission(workload.GetDeployment()))
        {
            if (options.maxPeriod)
            {
                throw InputError("the cap on the period counts slots, but packets of different "
                                 "lengths have no grid; give it as a time, such as 30s");
            }
            formats.push_back({packet.count(), TICK.count(), padding.count()});
            continue;
        }
        const Duration period(entrant.LikelyPeriod(packet.count()));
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
GridsToSearch(const Deployment& deployment,
              const GridChoice& grids,
              const std::vector<Candidate>& known)
{
    const std::vector<Timing>& coarse = grids.coarse;
    const auto ranked = std::find_if(known.begin(), known.end(), [](const Candidate& each) {
        return each.draft.grid.slot.count() > 0;
    });
    if (ranked == known.end())
    {
        return {coarse.begin(),
                coarse.begin() + std::min(coarse.size(), tuning::MOST_UNRANKED_GRIDS)};
    }
    const Timing& best = ranked->draft.grid;
    if (deployment.slot && best.packet != coarse[0].packet)
    {
        return {best, coarse[0]};
    }
    if (deployment.slot || (grids.grids.Suits(best) && !ranked->quality.isProven))
    {
        return {best};
    }
    return {};
}

/// Under a load, packets that carry less may still wait less, so the shortest and a middling one
/// race too.
void
AddShortPackets(std::vector<Timing> coarse, std::vector<Timing>& grids)
{
    std::sort(coarse.begin(), coarse.end(), [](const Timing& a, const Timing& b) {
        return a.packet < b.packet;
    });
    for (const Timing& grid : {coarse.front(), coarse[coarse.size() / 2]})
    {
        if (std::none_of(grids.begin(), grids.end(), [&](const Timing& known) {
                return known.packet == grid.packet;
            }))
        {
            grids.push_back(grid);
        }
    }
}

std::vector<Race::Format>
FormatsOf(const Race::Entrant& entrant, const Grids& grids, const std::vector<Timing>& coarse)
{
    std::vector<Race::Format> formats;
    if (!entrant.workload.GetDeployment().slot)
    {
        formats = FineFormats(entrant, grids);
    }
    for (const Timing& grid : coarse)
    {
        formats.push_back({grid.packet.count(), grid.slot.count()});
    }
    return formats;
}

/// Keeps back the time that it takes to make, check and write the schedule.
void
ReserveTimeForCells(const Race::Entrant& entrant, const Race::Format& format, Budget& budget)
{
    if (format.slot > TICK.count())
    {
        const int64_t slots = entrant.LikelyPeriod(format.packet) / format.slot;
        const auto rows = static_cast<int64_t>(entrant.workload.GetDeployment().links.size());
        budget.Reserve(tuning::RESERVE_PER_CELL * rows *
                       std::min(slots, MAX_SCHEDULE_CELLS / rows));
    }
}

/// Whether each of its turns is one hop of one packet.
bool
HasWholePackets(const Deployment& deployment, const Draft& draft)
{
    if (deployment.reliable || !draft.timetable.sharedWith.empty())
    {
        return false;
    }
    return deployment.flows.empty() || !(draft.proportions || IsLossy(deployment));
}

/// A workload, and the rounds of it that are given.
using Starter = std::pair<Workload, std::vector<Round>>;

/// A draft of whole packets is a round of the first workload. Any other brings its own, ahead of
/// all.
std::vector<Starter>
StartersFor(const Problem& problem,
            std::vector<Workload> workloads,
            const std::vector<Draft>& given)
{
    std::vector<Starter> starters;
    std::vector<Round> ofPackets;
    for (const Draft& draft : given)
    {
        Round round = Resumed(problem.deployment, draft).round;
        if (!HasWholePackets(problem.deployment, draft))
        {
            starters.push_back({Workload(problem, SizingOf(problem, draft)), {std::move(round)}});
        }
        else
        {
            ofPackets.push_back(std::move(round));
        }
    }
    for (Workload& workload : workloads)
    {
        starters.emplace_back(std::move(workload), std::exchange(ofPackets, {}));
    }
    return starters;
}

/// Gives each workload its first rounds, and then its other formats, as far as a part of the budget
/// lasts.
void
StartRace(Race& race,
          const std::vector<Starter>& starters,
          const Grids& grids,
          const std::vector<Timing>& coarse,
          Budget& budget)
{
    const Budget early = budget.Share(tuning::FIRST_ROUNDS_SHARE);
    const int64_t begun = budget.Used();
    bool anyAllowed = false;
    const auto isLate = [&] {
        Budget sofar = early;
        return anyAllowed && !sofar.Spend(budget.Used() - begun);
    };
    FirstFailure failure;
    std::vector<std::pair<Race::Entrant*, Race::Format>> further;
    for (const Starter& starter : starters)
    {
        if (isLate())
        {
            break;
        }
        failure.Try([&] {
            Race::Entrant& entrant = race.Enter(starter.first);
            const std::vector<Race::Format> formats = FormatsOf(entrant, grids, coarse);
            if (&starter == &starters.front())
            {
                ReserveTimeForCells(entrant, formats[0], budget);
            }
            race.Start(entrant, formats[0], starter.second, budget);
            anyAllowed = race.Results()[0].quality.allowed;
            for (size_t index = 1; index < formats.size(); ++index)
            {
                further.emplace_back(&entrant, formats[index]);
            }
        });
    }
    for (size_t index = 0; index < further.size() && !isLate(); ++index)
    {
        failure.Try([&] { race.Start(*further[index].first, further[index].second, {}, budget); });
    }
    if (race.Results().empty())
    {
        failure.Rethrow();
    }
}

/// Whether a packet waits for the turn of another link than its first: a relay's, or one back.
bool
OrderMatters(const Problem& problem)
{
    return problem.delayDecides &&
           (!problem.deployment.flows.empty() || problem.deployment.reliable);
}

double
ShareOfTheRace(const Problem& problem)
{
    if (OrderMatters(problem) || problem.objective == Objective::DELAY)
    {
        return tuning::SEARCH_SHARE_UNDER_LOAD;
    }
    return problem.deployment.flows.empty() ? tuning::SEARCH_SHARE
                                            : tuning::SEARCH_SHARE_WITH_FLOWS;
}

/// Chooses the round's grid, and spends its room on silence.
OnGrid
SettleOnAGrid(const Race::Found& found, OnGrid best, Budget& budget)
{
    const ConflictModel& conflicts = found.entrant->conflicts;
    const Problem& problem = found.entrant->workload.GetProblem();
    const Deployment& deployment = problem.deployment;
    const Picos margin = MarginOf(deployment).count();
    const size_t rows = deployment.links.size();
    const bool choosesGrid =
        !deployment.slot && best.slot > TICK.count() && problem.objective != Objective::DELAY;
    if (choosesGrid && found.searchSlot > best.slot && !budget.Exhausted())
    {
        Budget share = budget.Share(tuning::GRID_SHARE);
        const Picos cap = problem.LongestPeriod(best.slot);
        best = CoarsenGrid(conflicts, std::move(best), margin, rows, cap, share);
        budget.Absorb(share);
    }
    if (choosesGrid && OnlyLength(found.entrant->workload, Duration(found.format.packet)))
    {
        best = WithinCellLimit(conflicts, std::move(best), margin, rows, budget);
    }
    return SpreadSilence(conflicts, std::move(best), budget);
}

/// The round with shorter waits, for this part of the budget, and then on its grid.
Candidate
Refine(const Ranking& ranking, const Race::Found& found, double partForWaits, Budget& budget)
{
    const Problem& problem = ranking.GetProblem();
    const Deployment& deployment = problem.deployment;
    const Race::Entrant& entrant = *found.entrant;
    const Picos slot = found.format.slot;
    const std::vector<Route> routes = entrant.DraftWith(found.round, slot).routes;
    LightTraffic traffic(entrant.conflicts, problem.hops, routes, found.round);
    Budget share = budget.Share(partForWaits).Slice(tuning::MOST_STEPS_FOR_WAITS);
    OnGrid best = ShortenWaits(entrant.conflicts,
                               traffic,
                               {found.round, slot},
                               found.searchSlot,
                               problem.LongestPeriod(slot),
                               problem.options.seed,
                               share);
    budget.Absorb(share);
    best = SettleOnAGrid(found, std::move(best), budget);
    const auto rows = static_cast<int64_t>(deployment.links.size());
    const bool tooFine =
        ShortestLength(best.round) / best.slot > MAX_PACKET_SLOTS ||
        (!deployment.slot && best.round.period / best.slot > MAX_SCHEDULE_CELLS / rows);
    Draft draft = entrant.DraftWith(best.round, tooFine ? 0 : best.slot);
    if (entrant.workload.IsSized())
    {
        return Appraise(ranking, std::move(draft), budget);
    }
    return RouteAndAppraise(ranking, entrant.workload, std::move(draft), budget);
}

} // namespace

Proposal
PlaceBySearch(const Ranking& ranking,
              const GridChoice& grids,
              std::vector<Workload> workloads,
              const std::vector<Candidate>& known,
              const std::vector<Draft>& given,
              Budget& budget)
{
    const Problem& problem = ranking.GetProblem();
    const Deployment& deployment = problem.deployment;
    const std::vector<Starter> starters = StartersFor(problem, std::move(workloads), given);
    Race race(ranking);
    std::vector<Timing> coarse = GridsToSearch(deployment, grids, known);
    if (problem.delayDecides && !deployment.packet)
    {
        AddShortPackets(grids.coarse, coarse);
    }
    StartRace(race, starters, grids.grids, coarse, budget);
    const auto run = [&](double part) {
        Budget share = budget.Share(part);
        race.Run(share);
        budget.Absorb(share);
        return race.Results();
    };
    std::vector<Race::Found> found = run(ShareOfTheRace(problem));
    // Annealing may add turns, so it is the capacity of the fullest round that counts.
    const bool anneals = std::any_of(found.begin(), found.end(), [&](const Race::Found& each) {
        return SuitsAnnealing(problem, each.entrant->DraftWith(each.round, each.format.slot));
    });
    if (problem.objective == Objective::DELAY && !anneals && !OrderMatters(problem))
    {
        found = run(tuning::SEARCH_SHARE_WITH_FLOWS);
    }
    const double partForWaits = anneals && !OrderMatters(problem)
                                    ? tuning::WAITS_SHARE_BEFORE_ANNEALING
                                    : tuning::WAITS_SHARE;
    Candidate best = Refine(ranking, found[0], partForWaits, budget);
    // The order of the hops was chance so far, so a runner-up may end better.
    const size_t finalists =
        OrderMatters(problem) ? std::min(found.size(), tuning::MOST_REFINED) : 1;
    for (size_t index = 1; index < finalists && !budget.Exhausted(); ++index)
    {
        Candidate other = Refine(ranking, found[index], partForWaits, budget);
        if (ranking.Prefers(other.quality, best.quality))
        {
            best = std::move(other);
        }
    }
    Proposal proposal{{anneals ? Anneal(ranking, std::move(best), budget) : std::move(best)}};
    for (size_t index = 1; index < found.size(); ++index)
    {
        const Race::Format& format = found[index].format;
        if (format.slot > TICK.count())
        {
            proposal.tried.push_back(
                {{Duration(format.slot), Duration(format.packet), MarginOf(deployment)},
                 found[index].quality.score});
        }
    }
    return proposal;
}

} // namespace ns3::delaysched
