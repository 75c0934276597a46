// SPDX-License-Identifier: GPL-2.0-only

#include "sim/contention-routes.h"

#include "core/stated-limits.h"
#include "deployment/contacts.h"
#include "deployment/links.h"
#include "deployment/losses.h"
#include "deployment/propagation.h"
#include "sim/next-hops.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// A route closes so many crossings before a later hop goes, for each hop before that one. Fewer
/// strand more packets at relays, and more leave the route unused for longer.
constexpr int64_t CROSSINGS_PER_HOP = 4;

void
RequireLinksBack(const Deployment& deployment, const std::vector<Route>& routes)
{
    std::set<std::pair<uint32_t, uint32_t>> waysBack;
    for (uint32_t link = 0; deployment.reliable && link < deployment.links.size(); ++link)
    {
        for (const uint32_t receiver : ReceiversOf(deployment, link))
        {
            waysBack.emplace(receiver, deployment.links[link].sender);
        }
    }
    for (const Route& route : routes)
    {
        for (const uint32_t link : route.links)
        {
            const auto [sender, receiver] = deployment.links[link];
            if (IsAcknowledged(deployment, link) && waysBack.count({sender, receiver}) == 0)
            {
                throw InputError("reliable: " + NameOfLink(deployment, link) +
                                 " has no way back for its acknowledgements");
            }
        }
    }
}

/// A flow that the links do not serve has none. `site` has the mission's links, and no tracks.
std::vector<Route>
RoutesOfFlowsOver(const std::vector<uint32_t>& links, const Deployment& site)
{
    Deployment holding = WithLinks(site, links);
    std::vector<Route> routes;
    for (uint32_t flow = 0; flow < site.flows.size(); ++flow)
    {
        holding.flows = {site.flows[flow]};
        try
        {
            std::vector<uint32_t> path = FewestTransmissions(holding)[0];
            for (uint32_t& link : path)
            {
                link = links[link];
            }
            routes.push_back({flow, std::move(path), 1});
        }
        catch (const InputError&)
        {
            continue;
        }
    }
    return routes;
}

std::vector<Route>
RoutesOfAllFlows(const Deployment& deployment)
{
    std::vector<Route> routes;
    for (std::vector<uint32_t>& path : FewestTransmissions(deployment))
    {
        routes.push_back({static_cast<uint32_t>(routes.size()), std::move(path), 1});
    }
    return routes;
}

Regime
ContentionRegime(const Deployment& deployment,
                 std::vector<uint32_t> links,
                 std::vector<Route> routes)
{
    for (const uint32_t link : links)
    {
        if (deployment.flows.empty() && !OnlyAcks(deployment, link))
        {
            routes.push_back({link, {link}, 1});
        }
    }
    RequireLinksBack(deployment, routes);
    const Timetable lengths{{}, LongestPacket(deployment), {}};
    return {lengths,
            std::move(links),
            routes,
            std::vector(routes.size(), RouteTraffic{1, 1, {}, 0}),
            ServicesOf(deployment, routes, lengths)};
}

void
AddClosings(const Deployment& mission, Timeline& timeline)
{
    const Duration eachHop = CrossingOf(mission) * CROSSINGS_PER_HOP;
    std::vector<Duration> goes(mission.links.size(), Duration::max());
    for (auto phase = timeline.phases.rbegin(); phase != timeline.phases.rend(); ++phase)
    {
        const Regime& regime = timeline.regimes[phase->regime];
        for (const Route& route : regime.routes)
        {
            Duration& closing = phase->closings.emplace_back(Duration::max());
            for (size_t hop = 1; hop < route.links.size(); ++hop)
            {
                if (const Duration end = goes[route.links[hop]]; end != Duration::max())
                {
                    closing = std::min(closing, end - eachHop * static_cast<int64_t>(hop));
                }
            }
        }
        for (uint32_t link = 0; link < goes.size(); ++link)
        {
            if (!std::binary_search(regime.links.begin(), regime.links.end(), link))
            {
                goes[link] = phase->start;
            }
        }
    }
}

/// Within the range, if there is one.
Duration
LongestTravelOnTracks(const Deployment& mission, const Link& pair)
{
    const RelativeMotion motion = RelativeMotionOf(mission, pair.sender, pair.receiver);
    if (!PathOver(mission, motion.nearest).exists)
    {
        return {};
    }
    const bool staysInRange = PathOver(mission, motion.farthest).exists;
    const double metres = staysInRange ? motion.farthest : mission.interference.range;
    return FromSeconds(metres / SpeedOf(mission)) + mission.spread;
}

} // namespace

Timeline
ContentionTimeline(const Deployment& deployment, Duration end)
{
    if (!IsMission(deployment))
    {
        std::vector<uint32_t> all(deployment.links.size());
        std::iota(all.begin(), all.end(), 0);
        return {{{{}, {}, 1, 0}},
                {ContentionRegime(deployment, std::move(all), RoutesOfAllFlows(deployment))}};
    }
    const Contacts contacts(deployment);
    const Deployment site = Snapshot(deployment, {});
    Timeline timeline;
    for (Duration from{}; from < end;)
    {
        const Duration until = std::min(end, contacts.NextChangeAfter(from));
        const std::vector<uint32_t> links = contacts.LinksDuring({from, until});
        timeline.phases.push_back({from, until - from, 1, timeline.regimes.size()});
        timeline.regimes.push_back(ContentionRegime(site, links, RoutesOfFlowsOver(links, site)));
        from = until;
    }
    AddClosings(deployment, timeline);
    return timeline;
}

std::vector<NodeSchedule>
ContentionSchedules(const Deployment& deployment, const Timeline& timeline)
{
    std::vector<NodeSchedule> schedules =
        RoutedSchedules(deployment, timeline, Time(), Detours::TO_ENDS_OF_FLOWS);
    for (size_t phase = 0; phase < timeline.phases.size(); ++phase)
    {
        for (const uint32_t link : timeline.regimes[timeline.phases[phase].regime].links)
        {
            auto& turns = schedules[deployment.links[link].sender].phases[phase].turns;
            if (turns.empty())
            {
                turns.emplace_back(SlotMac::Turn{Time(), link, UINT32_MAX},
                                   std::vector<uint32_t>());
            }
            turns[0].second.push_back(link);
        }
    }
    return schedules;
}

Duration
LongestTravel(const Deployment& deployment)
{
    Duration longest{};
    for (uint32_t sender = 0; sender < deployment.nodes.size(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < deployment.nodes.size(); ++receiver)
        {
            if (IsMission(deployment) && sender != receiver)
            {
                longest = std::max(longest, LongestTravelOnTracks(deployment, {sender, receiver}));
            }
            else if (const Path path = PathBetween(deployment, sender, receiver); path.exists)
            {
                longest = std::max(longest, path.delay + path.spread);
            }
        }
    }
    return longest;
}

Duration
CrossingOf(const Deployment& deployment)
{
    return LongestPacket(deployment) + LongestTravel(deployment) + deployment.turnaround +
           PHY_MARGIN;
}

} // namespace ns3::delaysched
