// SPDX-License-Identifier: GPL-2.0-only

#include "plan/place/open-turns.h"

#include "core/integers.h"
#include "deployment/links.h"
#include "plan/problem/clearances.h"
#include "plan/problem/round.h"
#include "plan/problem/timetables.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// Steps of the budget for one sender at one receiver.
constexpr int64_t STEPS_PER_CLEARANCE = 100;

/// Whether one of another node's turns, which are in order and never overlap, comes too close.
bool
ComesTooClose(const std::vector<SharedTurn>& others,
              const Clearance& clearance,
              const SharedTurn& turn,
              Duration period)
{
    // The last to start before the forbidden time is over is also the last to end.
    const Duration over = turn.start + turn.length + clearance.after;
    const Duration offset(Modulo(over.count(), period.count()));
    const auto next = std::partition_point(others.begin(), others.end(), [&](const auto& other) {
        return other.start < offset;
    });
    const SharedTurn& last = next == others.begin() ? others.back() : *(next - 1);
    const Duration start =
        over - offset + last.start - (next == others.begin() ? period : Duration{});
    return start + last.length + clearance.before > turn.start;
}

} // namespace

Duration
PaddingOfSharedTurns(const Deployment& deployment, const Timetable& timetable)
{
    return deployment.slot ? Duration{} : PaddingFor(timetable.packet);
}

std::vector<Duration>
LengthsInUse(const Deployment& deployment, const Timetable& timetable)
{
    std::vector<Duration> lengths(deployment.links.size());
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        for (const uint32_t link : LinksOf(timetable, entry))
        {
            Duration length = LengthOf(timetable, entry);
            for (const Duration less : {PacketOf(deployment, link), lengths[link]})
            {
                if (less.count() > 0)
                {
                    length = std::min(length, less);
                }
            }
            lengths[link] = length;
        }
    }
    return lengths;
}

Timetable
WithOpenTurns(const Deployment& deployment,
              const Timetable& timetable,
              Duration padding,
              Budget& budget)
{
    const std::vector<Duration> lengths = LengthsInUse(deployment, timetable);
    std::vector<std::vector<SharedTurn>> turnsOf(deployment.nodes.size());
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        const auto [start, link] = timetable.entries[entry];
        turnsOf[deployment.links[link].sender].push_back(
            {LinksOf(timetable, entry), LengthOf(timetable, entry), start});
    }
    const auto offer = [&](uint32_t link, const std::vector<Clearance>& clearances) {
        const uint32_t sender = deployment.links[link].sender;
        std::vector<SharedTurn>& own = turnsOf[sender];
        if (IsMulticast(deployment, link))
        {
            return;
        }
        budget.Spend(STEPS_PER_CLEARANCE * static_cast<int64_t>(clearances.size()));
        for (size_t index = 0; index < own.size(); ++index)
        {
            SharedTurn& turn = own[index];
            const auto disturbs = [&](const Clearance& clearance) {
                if (clearance.node != sender)
                {
                    const std::vector<SharedTurn>& others = turnsOf[clearance.node];
                    return !others.empty() &&
                           ComesTooClose(others, clearance, turn, timetable.period);
                }
                const auto pauseAfter = [&](size_t first) {
                    const Duration wrap = first + 1 == own.size() ? timetable.period : Duration{};
                    return own[(first + 1) % own.size()].start + wrap - own[first].start -
                           own[first].length;
                };
                return pauseAfter(index) < clearance.after ||
                       pauseAfter((index + own.size() - 1) % own.size()) < clearance.before;
            };
            if (turn.length >= lengths[link] && !IsMulticast(deployment, turn.links[0]) &&
                std::count(turn.links.begin(), turn.links.end(), link) == 0 &&
                std::none_of(clearances.begin(), clearances.end(), disturbs))
            {
                turn.links.push_back(link);
            }
        }
    };
    std::vector<uint32_t> inUse;
    for (uint32_t link = 0; link < lengths.size(); ++link)
    {
        if (lengths[link].count() > 0)
        {
            inUse.push_back(link);
        }
    }
    ForEachClearance(deployment, inUse, padding, offer);
    std::vector<SharedTurn> turns;
    for (const std::vector<SharedTurn>& own : turnsOf)
    {
        turns.insert(turns.end(), own.begin(), own.end());
    }
    return TimetableOf(std::move(turns), timetable.period);
}

} // namespace ns3::delaysched
