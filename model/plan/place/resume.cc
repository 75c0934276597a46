// SPDX-License-Identifier: GPL-2.0-only

#include "plan/place/resume.h"

#include "core/stated-limits.h"
#include "plan/place/drafts.h"
#include "plan/place/search/cyclic-order.h"
#include "plan/place/search/race.h"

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
    race.Resume(
        entrant,
        {draft.timetable.packet.count(), deployment.slot.value_or(TICK).count(), padding.count()},
        Resumed(deployment, turns).round,
        budget);
    race.Run(budget);
    return ToTimetable(race.Results().at(0).round, workload.Groups());
}

} // namespace ns3::delaysched
