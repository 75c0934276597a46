// SPDX-License-Identifier: GPL-2.0-only

#include "plan/place/fine-grid.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/rounds-check.h"
#include "plan/problem/tuning.h"

#include <map>

namespace ns3::delaysched
{

namespace
{

/// Each pause between two starts grows to whole slots, which frames always bear.
Timetable
Stretched(Timetable timetable, Duration slot)
{
    std::map<Duration, Duration> stretched{{{}, {}}, {timetable.period, {}}};
    for (const auto& [start, link] : timetable.entries)
    {
        stretched[start];
    }
    for (auto last = stretched.begin(), next = std::next(last); next != stretched.end();
         last = next++)
    {
        next->second =
            last->second + slot * CeilDivide((next->first - last->first).count(), slot.count());
    }
    for (auto& [start, link] : timetable.entries)
    {
        start = stretched[start];
    }
    timetable.period = stretched[timetable.period];
    return timetable;
}

} // namespace

std::optional<Draft>
StretchToAGrid(const Problem& problem, const Grids& grids, Draft draft)
{
    const Deployment& deployment = problem.deployment;
    Timetable& timetable = draft.timetable;
    const Duration slot = grids.FinestSlot(timetable.packet, timetable.period);
    draft.grid = {slot, timetable.packet, MarginOf(deployment)};
    if (!KeepsItsGrid(deployment, draft) || timetable.packet / slot < tuning::LEAST_PARTS_OF_A_GRID)
    {
        return std::nullopt;
    }
    timetable = Stretched(std::move(timetable), slot);
    if (timetable.period.count() > problem.LongestPeriod(slot.count()) ||
        timetable.period / slot * static_cast<int64_t>(deployment.links.size()) >
            MAX_SCHEDULE_CELLS ||
        Collides(deployment, timetable, draft.grid.margin))
    {
        return std::nullopt;
    }
    return draft;
}

} // namespace ns3::delaysched
