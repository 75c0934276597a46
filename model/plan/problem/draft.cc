// SPDX-License-Identifier: GPL-2.0-only

#include "plan/problem/draft.h"

#include "deployment/links.h"
#include "deployment/losses.h"

#include <algorithm>

namespace ns3::delaysched
{

std::vector<Route>
RoutesOf(const Draft& draft)
{
    std::vector<Route> routes = draft.routes;
    for (Route& route : routes)
    {
        route.packets *= draft.burst;
    }
    return routes;
}

bool
CarriesFractions(const Deployment& deployment, const Timetable& timetable)
{
    return CountsArrivals(deployment) || !timetable.sharedWith.empty();
}

bool
KeepsItsGrid(const Deployment& deployment, const Draft& draft)
{
    const Timetable& timetable = draft.timetable;
    if (draft.grid.slot.count() == 0 || !timetable.lengths.empty() ||
        !timetable.sharedWith.empty() || timetable.packet != draft.grid.packet)
    {
        return false;
    }
    return draft.schedule ||
           (!deployment.shortestPacket && LongestPacket(deployment) <= timetable.packet);
}

Duration
FlowPacketOf(const Deployment& deployment, const Timetable& timetable)
{
    Duration packet = std::min(deployment.packet.value_or(timetable.packet), timetable.packet);
    if (deployment.shortestPacket)
    {
        for (const Duration length : timetable.lengths)
        {
            if (length >= *deployment.shortestPacket)
            {
                packet = std::min(packet, length);
            }
        }
    }
    return packet;
}

} // namespace ns3::delaysched
