// SPDX-License-Identifier: GPL-2.0-only

#include "plan/place/resume.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "plan/place/drafts.h"
#include "plan/place/search/cyclic-order.h"
#include "plan/place/search/race.h"

#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// Each turn stands for itself, whichever packet it carries.
Draft
AsPlainTurns(Draft draft)
{
    draft.proportions = true;
    return draft;
}

/// A burst is a link's turns with no room for another between them. The round is in order of time.
std::vector<std::vector<Transmission>>
BurstsIn(const Round& round)
{
    std::map<uint32_t, std::vector<Transmission>> byLink;
    for (const Transmission& each : round.transmissions)
    {
        byLink[each.link].push_back(each);
    }
    const auto follows = [&](const Transmission& next, const Transmission& last) {
        return next.length == last.length &&
               Modulo(next.start - last.start - 1, round.period) < 2 * last.length - 1;
    };
    std::vector<std::vector<Transmission>> bursts;
    for (const auto& [link, turns] : byLink)
    {
        const size_t first = bursts.size();
        for (const Transmission& each : turns)
        {
            if (bursts.size() == first || !follows(each, bursts.back().back()))
            {
                bursts.emplace_back();
            }
            bursts.back().push_back(each);
        }
        // The period's end may cut one in two.
        if (bursts.size() > first + 1 && follows(turns.front(), turns.back()))
        {
            bursts[first].insert(bursts[first].begin(), bursts.back().begin(), bursts.back().end());
            bursts.pop_back();
        }
    }
    return bursts;
}

/// The length of which all the round's bursts are multiples, and the first turn of each such part.
std::pair<int64_t, Round>
FirstTurnsOfBursts(const Round& round)
{
    const std::vector<std::vector<Transmission>> bursts = BurstsIn(round);
    size_t length = 0;
    for (const std::vector<Transmission>& burst : bursts)
    {
        length = std::gcd(length, burst.size());
    }
    Round firsts{{}, round.period};
    for (const std::vector<Transmission>& burst : bursts)
    {
        for (size_t turn = 0; turn < burst.size(); turn += length)
        {
            firsts.transmissions.push_back(burst[turn]);
        }
    }
    return {length, std::move(firsts)};
}

} // namespace

std::optional<Timetable>
InTheSameOrder(const Deployment& deployment,
               const Timetable& timetable,
               Duration padding,
               Duration longest,
               Budget& budget)
{
    const Resumed resumed(deployment, AsPlainTurns({timetable}));
    const ConflictModel conflicts(deployment, resumed.Links(), resumed.groups);
    const CyclicOrder order(conflicts, WithPadding(resumed.round, padding.count()), budget);
    const std::optional<Round> tight =
        order.Tightest(deployment.slot.value_or(TICK).count(), longest.count(), budget);
    return tight ? std::optional(ToTimetable(*tight, resumed.groups)) : std::nullopt;
}

Timetable
InANewOrder(const Ranking& ranking, const Draft& draft, Duration padding, Budget& budget)
{
    const Problem& problem = ranking.GetProblem();
    const Deployment& deployment = problem.deployment;
    const Draft turns = AsPlainTurns(draft);
    const Workload workload(problem, SizingOf(problem, turns));
    Race race(ranking);
    Race::Entrant& entrant = race.Enter(workload);
    entrant.routes = RoutesOf(draft);
    const Picos slot = deployment.slot.value_or(TICK).count();
    const auto [burst, firsts] = FirstTurnsOfBursts(Resumed(deployment, turns).round);
    race.Resume(entrant,
                {draft.timetable.packet.count(), slot, padding.count()},
                firsts,
                burst,
                budget);
    race.Run(budget);
    return ToTimetable(race.Results().at(0).round, workload.Groups());
}

} // namespace ns3::delaysched
