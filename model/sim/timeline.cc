// SPDX-License-Identifier: GPL-2.0-only

#include "sim/timeline.h"

#include "deployment/links.h"
#include "deployment/losses.h"
#include "deployment/tracks.h"
#include "mac/ticks.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

namespace ns3::delaysched
{

namespace
{

std::vector<uint32_t>
LinksThatTakePackets(const Deployment& deployment, const Timetable& timetable)
{
    std::set<uint32_t> links;
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        for (const uint32_t link : LinksOf(timetable, entry))
        {
            if (!OnlyAcks(deployment, link) && !IsAckTurn(deployment, LengthOf(timetable, entry)))
            {
                links.insert(link);
            }
        }
    }
    return {links.begin(), links.end()};
}

Regime
RegimeOf(const Plan& plan)
{
    const std::vector<Route> routes = RoutesOf(plan);
    return {plan.timetable,
            LinksThatTakePackets(plan.deployment, plan.timetable),
            routes,
            TrafficOf(plan),
            ServicesOf(plan.deployment, routes, plan.timetable),
            plan.arrivals};
}

Regime
SilenceIn(const Deployment& deployment, const Timetable& empty)
{
    return {empty, {}, {}, {}, ServicesOf(deployment, {}, empty)};
}

/// Equal for phases of one regime.
struct RegimeKey
{
    /// The links that each serves, and whether it only acknowledges.
    std::vector<std::pair<std::vector<uint32_t>, bool>> turns;
    std::vector<std::tuple<uint32_t, std::vector<uint32_t>, int64_t>> routes;
    std::vector<Duration> packets; ///< of each demand

    RegimeKey(const Deployment& mission, const MissionPhase& phase)
    {
        const Timetable& timetable = phase.timetable;
        for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
        {
            turns.emplace_back(LinksOf(timetable, entry),
                               IsAckTurn(mission, LengthOf(timetable, entry)));
        }
        std::sort(turns.begin(), turns.end());
        for (const Route& route : phase.routes)
        {
            routes.emplace_back(route.flow, route.links, route.packets);
        }
        for (const Service& service : ServicesOf(mission, phase.routes, timetable))
        {
            packets.push_back(service.packet);
        }
    }

    bool operator==(const RegimeKey& other) const
    {
        return turns == other.turns && routes == other.routes && packets == other.packets;
    }
};

Timeline
TimelineOfPhases(const Plan& mission)
{
    const PhasePlans plans(mission);
    std::vector<std::vector<Duration>> closings = ClosingTimes(mission);
    const auto staysOpen = [](Duration closing) { return closing == Duration::max(); };
    Timeline timeline;
    std::optional<RegimeKey> latest;
    for (size_t index = 0; index < mission.phases.size(); ++index)
    {
        const MissionPhase& phase = mission.phases[index];
        RegimeKey key(mission.deployment, phase);
        if (const bool continues = latest == key; !continues)
        {
            timeline.regimes.push_back(phase.timetable.entries.empty()
                                           ? SilenceIn(mission.deployment, phase.timetable)
                                           : RegimeOf(plans.Of(index)));
            latest = std::move(key);
        }
        timeline.phases.push_back(
            {phase.start, phase.timetable.period, phase.rounds, timeline.regimes.size() - 1});
        if (!std::all_of(closings[index].begin(), closings[index].end(), staysOpen))
        {
            timeline.phases.back().closings = std::move(closings[index]);
        }
    }
    return timeline;
}

} // namespace

Time
Timeline::Phase::End() const
{
    return ToTime(start) + ToTime(period) * rounds;
}

Time
Timeline::Phase::ClosingOf(size_t route, const Time& origin) const
{
    const bool staysOpen = closings.empty() || closings[route] == Duration::max();
    return staysOpen ? Time::Max() : origin + ToTime(closings[route]);
}

Timeline
TimelineOf(const Plan& plan)
{
    if (!plan.phases.empty())
    {
        return TimelineOfPhases(plan);
    }
    // On tracks, a single timetable runs for the whole mission.
    const Duration period = plan.timetable.period;
    const int64_t rounds = (MissionLength(plan.deployment) + period - Duration(1)) / period;
    return {{{{}, period, std::max<int64_t>(1, rounds), 0}}, {RegimeOf(plan)}};
}

void
EndInSilence(Timeline& timeline, const Deployment& deployment)
{
    const Timeline::Phase last = timeline.phases.back();
    const Timetable empty{last.period, timeline.regimes.back().timetable.packet, {}};
    timeline.phases.push_back(
        {last.start + last.period * last.rounds, last.period, 1, timeline.regimes.size()});
    timeline.regimes.push_back(SilenceIn(deployment, empty));
}

const Timetable&
TimetableOf(const Plan& plan, size_t phase)
{
    return plan.phases.empty() ? plan.timetable : plan.phases[phase].timetable;
}

Duration
LongestPeriod(const Timeline& timeline)
{
    Duration longest{};
    for (const Timeline::Phase& phase : timeline.phases)
    {
        if (!timeline.regimes[phase.regime].timetable.entries.empty())
        {
            longest = std::max(longest, phase.period);
        }
    }
    return longest;
}

std::vector<Service>
ServicesOver(const Timeline& timeline)
{
    std::vector<Service> services = timeline.regimes[0].services;
    if (timeline.regimes.size() == 1)
    {
        return services;
    }
    std::vector<double> secondsOnAir(services.size());
    std::vector<Duration> shortest(services.size(), Duration::max());
    for (const Timeline::Phase& phase : timeline.phases)
    {
        const Regime& regime = timeline.regimes[phase.regime];
        for (size_t route = 0; route < regime.routes.size(); ++route)
        {
            const uint32_t demand = regime.routes[route].flow;
            const Duration packet = regime.services[demand].packet;
            const double packets =
                regime.traffic[route].launched * static_cast<double>(phase.rounds);
            secondsOnAir[demand] += packets * ToSeconds(packet);
            shortest[demand] = packets > 0 ? std::min(shortest[demand], packet) : shortest[demand];
        }
    }
    for (size_t demand = 0; demand < services.size(); ++demand)
    {
        Service& service = services[demand];
        if (secondsOnAir[demand] > 0)
        {
            service.packet = shortest[demand];
            service.packets = std::llround(secondsOnAir[demand] / ToSeconds(service.packet));
        }
    }
    return services;
}

std::vector<bool>
DemandsRoutedIn(const Regime& regime)
{
    std::vector<bool> routed(regime.services.size());
    for (const Route& route : regime.routes)
    {
        routed[route.flow] = routed[route.flow] || route.packets > 0;
    }
    return routed;
}

std::vector<bool>
DemandsRoutedIn(const Timeline& timeline)
{
    std::vector<bool> ever(timeline.regimes[0].services.size());
    for (const Regime& regime : timeline.regimes)
    {
        const std::vector<bool> routed = DemandsRoutedIn(regime);
        std::transform(ever.begin(), ever.end(), routed.begin(), ever.begin(), std::logical_or<>());
    }
    return ever;
}

} // namespace ns3::delaysched
