// SPDX-License-Identifier: GPL-2.0-only

#include "plan/waiting/widening.h"

#include "core/integers.h"
#include "deployment/links.h"
#include "plan/waiting/clearances.h"
#include "plan/waiting/shared-turns.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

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

Timetable
Widened(const Deployment& deployment, const std::vector<Route>& routes, const Timetable& timetable)
{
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
        for (size_t index = 0; index < own.size() && !IsMulticast(deployment, link); ++index)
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
            if (turn.length >= PacketOf(deployment, link) &&
                !IsMulticast(deployment, turn.links[0]) &&
                std::count(turn.links.begin(), turn.links.end(), link) == 0 &&
                std::none_of(clearances.begin(), clearances.end(), disturbs))
            {
                turn.links.push_back(link);
            }
        }
    };
    ForEachClearance(deployment, LinksOnRoutes(routes), offer);
    std::vector<SharedTurn> turns;
    for (const std::vector<SharedTurn>& own : turnsOf)
    {
        turns.insert(turns.end(), own.begin(), own.end());
    }
    return TimetableOf(std::move(turns), timetable.period);
}

} // namespace ns3::delaysched
