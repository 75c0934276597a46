// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/delay-sched-network.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

void
RequireSameLinks(const Network& network, const Schedule& schedule)
{
    if (network.LinkCount() != schedule.LinkCount())
    {
        throw InputError("the schedule has " + std::to_string(schedule.LinkCount()) +
                         " rows, but the network has " + std::to_string(network.LinkCount()) +
                         " links");
    }
}

/// The paper's definition of a collision. Stops as soon as `found` returns false.
template <typename Found>
bool
VisitCauses(const Network& network,
            const Schedule& schedule,
            uint32_t link,
            int64_t slot,
            const Found& found)
{
    for (const CellRange& pair : network.Pairs(link))
    {
        for (int32_t offset = pair.first; offset <= pair.last; ++offset)
        {
            if (schedule.IsActive(pair.link, slot + offset) && !found({{pair.link, offset}}))
            {
                return false;
            }
        }
    }
    const auto active = [&](const Cell& cell) {
        return schedule.IsActive(cell.link, slot + cell.offset);
    };
    const auto& groups = network.Groups(link);
    return std::all_of(groups.begin(), groups.end(), [&](const std::vector<Cell>& group) {
        return !std::all_of(group.begin(), group.end(), active) || found(group);
    });
}

} // namespace

std::vector<Collision>
FindCollisions(const Network& network, const Schedule& schedule, size_t most)
{
    RequireSameLinks(network, schedule);
    std::vector<Collision> collisions;
    for (uint32_t link = 0; link < network.LinkCount(); ++link)
    {
        for (int64_t slot = 0; slot < schedule.Period() && collisions.size() < most; ++slot)
        {
            if (schedule.IsActive(link, slot))
            {
                VisitCauses(network, schedule, link, slot, [&](const std::vector<Cell>& with) {
                    collisions.push_back({link, slot, with});
                    return collisions.size() < most;
                });
            }
        }
    }
    return collisions;
}

std::vector<Rational>
AchievedRates(const Network& network, const Schedule& schedule)
{
    RequireSameLinks(network, schedule);
    const auto stop = [](const std::vector<Cell>&) { return false; };
    std::vector<Rational> rates;
    for (uint32_t link = 0; link < network.LinkCount(); ++link)
    {
        int64_t survivors = 0;
        for (int64_t slot = 0; slot < schedule.Period(); ++slot)
        {
            if (schedule.IsActive(link, slot) && VisitCauses(network, schedule, link, slot, stop))
            {
                ++survivors;
            }
        }
        rates.emplace_back(survivors, schedule.Period());
    }
    return rates;
}

} // namespace ns3::delaysched
