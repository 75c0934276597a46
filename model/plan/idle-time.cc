// SPDX-License-Identifier: GPL-2.0-only
//
// Max-min fixes only the least served link. A link that disturbs few others could send more.

#include "plan/idle-time.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "plan/round-plan.h"
#include "plan/timetable/finish.h"
#include "plan/tuning.h"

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

void
FillIdleTime(const Problem& problem, Plan& plan)
{
    const Deployment& deployment = problem.deployment;
    const Workload& workload = problem.workload;
    if (!problem.maySearch || workload.GetObjective() != Objective::MAX_MIN ||
        !deployment.flows.empty() || deployment.shortestPacket || problem.singleRound ||
        plan.score == 0 || !plan.arrivals.empty() || !plan.timetable.sharedWith.empty() ||
        plan.timetable.entries.size() > tuning::MOST_FILLED / 2)
    {
        return;
    }
    const ConflictModel conflicts(deployment, workload.Links());
    const Picos slot = deployment.slot.value_or(std::max(TICK, plan.timing.slot)).count();
    Round round = RoundOfPlan(plan);
    std::map<uint32_t, Transmission> turnOf;
    std::map<uint32_t, double> turns;
    for (const Transmission& each : round.transmissions)
    {
        turnOf.emplace(each.link, each);
        ++turns[each.link];
    }
    using Claim = std::pair<double, uint32_t>;
    std::priority_queue<Claim, std::vector<Claim>, std::greater<>> queue;
    for (const uint32_t link : workload.Demands())
    {
        queue.emplace(turns[link] / workload.WeightOf(link), link);
    }
    double gained = 0;
    while (!queue.empty() && round.transmissions.size() < tuning::MOST_FILLED)
    {
        const Transmission& added = turnOf.at(queue.top().second);
        queue.pop();
        const Picos padding =
            plan.onGrid || deployment.slot ? 0 : added.length / tuning::FILLING_PADDING_PARTS;
        if (TryToAddTurn(conflicts, round, added, slot, padding))
        {
            gained += static_cast<double>(added.length) / static_cast<double>(round.period);
            queue.emplace(++turns[added.link] / workload.WeightOf(added.link), added.link);
        }
    }
    if (gained < tuning::LEAST_GAIN_OF_FILLING * plan.utilisation)
    {
        return;
    }
    Budget budget = Budget::TimeOnly(problem.options.limits);
    Plan filled = PlanOfRound(deployment,
                              problem.options,
                              Loosened(conflicts, {std::move(round), slot}, budget).round,
                              plan.timing.slot);
    // The plan may have used weak overlaps that the rule for pairs forbids, and bear no more.
    if (FindOverlaps(deployment, filled.timetable, plan.timing.margin, 1).empty())
    {
        filled.solution.upperBound = plan.solution.upperBound;
        filled.solution.optimal = plan.solution.optimal;
        filled.conservative = plan.conservative;
        plan = std::move(filled);
    }
}

} // namespace ns3::delaysched
