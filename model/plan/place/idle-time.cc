// SPDX-License-Identifier: GPL-2.0-only
//
// Max-min fixes only the least served link. A link that disturbs few others could send more.

#include "plan/place/idle-time.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/rounds-check.h"
#include "deployment/separation.h"
#include "plan/place/drafts.h"
#include "plan/place/search/refine.h"
#include "plan/problem/tuning.h"

#include <queue>

namespace ns3::delaysched
{

namespace
{

/// The first start on the grid at which the transmission keeps `padding` clear of the whole round.
std::optional<Picos>
FirstIdleStart(const ConflictModel& conflicts,
               const Round& round,
               const Transmission& added,
               Picos slot,
               Picos padding)
{
    std::vector<std::pair<Picos, Picos>> blocked;
    for (const Transmission& other : round.transmissions)
    {
        conflicts.ForEachConflict(added, other, [&](Picos low, Picos high) {
            const Picos from = Modulo(other.start + low - padding, round.period);
            const Picos until = from + high - low + 2 * padding;
            blocked.emplace_back(from, until);
            if (until > round.period)
            {
                blocked.emplace_back(from - round.period, until - round.period);
            }
        });
    }
    if (blocked.empty())
    {
        return 0;
    }
    std::sort(blocked.begin(), blocked.end());
    // To start where a blocked span ends leaves the rest of a gap in one piece.
    Picos free = blocked[0].second;
    blocked.emplace_back(blocked[0].first + round.period, 0);
    for (const auto& [from, until] : blocked)
    {
        if (const Picos start = CeilDivide(free, slot) * slot;
            start <= from && start <= blocked.back().first)
        {
            return start % round.period;
        }
        free = std::max(free, until);
    }
    return std::nullopt;
}

/// Adds a turn. If the link's own turns split the idle time, it places all of them afresh.
bool
TryToAddTurn(const ConflictModel& conflicts,
             Round& round,
             Transmission turn,
             Picos slot,
             Picos padding)
{
    const auto add = [&](Round& to) {
        const std::optional<Picos> start = FirstIdleStart(conflicts, to, turn, slot, padding);
        if (start)
        {
            turn.start = *start;
            to.transmissions.push_back(turn);
        }
        return start.has_value();
    };
    if (add(round))
    {
        return true;
    }
    Round packed{{}, round.period};
    std::copy_if(round.transmissions.begin(),
                 round.transmissions.end(),
                 std::back_inserter(packed.transmissions),
                 [&](const Transmission& each) { return each.link != turn.link; });
    while (packed.transmissions.size() <= round.transmissions.size())
    {
        if (!add(packed))
        {
            return false;
        }
    }
    round = std::move(packed);
    return true;
}

} // namespace

std::optional<Draft>
FillIdleTime(const Problem& problem, const Draft& draft)
{
    const Deployment& deployment = problem.deployment;
    if (problem.objective != Objective::MAX_MIN || !deployment.flows.empty() ||
        deployment.shortestPacket || CarriesFractions(deployment, draft.timetable) ||
        draft.timetable.entries.size() > tuning::MOST_FILLED / 2)
    {
        return std::nullopt;
    }
    const Resumed resumed(deployment, draft);
    const ConflictModel conflicts(deployment, resumed.Links());
    const bool onGrid = KeepsItsGrid(deployment, draft) || deployment.slot;
    const Picos slot = deployment.slot.value_or(onGrid ? draft.grid.slot : TICK).count();
    Round round = resumed.round;
    const std::vector<double> weights = ToDoubles(problem.weights);
    std::map<uint32_t, Transmission> turnOf;
    std::map<uint32_t, double> turns;
    for (const Transmission& each : round.transmissions)
    {
        turnOf.emplace(each.link, each);
        ++turns[each.link];
    }
    using Claim = std::pair<double, uint32_t>;
    std::priority_queue<Claim, std::vector<Claim>, std::greater<>> queue;
    for (const auto& [link, count] : turns)
    {
        queue.emplace(count / weights[link], link);
    }
    double gained = 0;
    while (!queue.empty() && round.transmissions.size() < tuning::MOST_FILLED)
    {
        const Transmission& added = turnOf.at(queue.top().second);
        queue.pop();
        const Picos padding = onGrid ? 0 : added.length / tuning::FILLING_PADDING_PARTS;
        if (TryToAddTurn(conflicts, round, added, slot, padding))
        {
            gained += static_cast<double>(added.length) / static_cast<double>(round.period);
            queue.emplace(++turns[added.link] / weights[added.link], added.link);
        }
    }
    if (gained < tuning::LEAST_GAIN_OF_FILLING * CarriedBy(problem, draft).utilisation)
    {
        return std::nullopt;
    }
    Budget budget = Budget::TimeOnly(problem.options.limits);
    round = SpreadSilence(conflicts, {std::move(round), slot}, budget).round;
    Draft filled = WithTimesOf(draft, round);
    filled.routes = RoutesIn(round);
    filled.proportions = false;
    // The draft may have used weak overlaps that the rule for pairs forbids, and bear no more.
    if (Collides(deployment, filled.timetable, MarginOf(deployment)))
    {
        return std::nullopt;
    }
    if (filled.claim && KeepsItsGrid(deployment, filled))
    {
        filled.claim->value = ValueOnGrid(problem, filled);
    }
    return filled;
}

} // namespace ns3::delaysched
