// SPDX-License-Identifier: GPL-2.0-only

#include "medium/on-tracks.h"

#include "deployment/propagation.h"
#include "deployment/tracks.h"
#include "mac/ticks.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

Duration
Voyage::TimeAt(double seconds) const
{
    // Every track has ended by then, and a run may last longer than a Duration can.
    const double elapsed = std::min(seconds - start, static_cast<double>(MAX_MISSION_SECONDS));
    return std::min(halt, Duration(std::llround(elapsed * std::pico::den)));
}

Path
PathOnTracks(const Deployment& deployment, const Link& pair, Duration time)
{
    if (!IsMission(deployment) || pair.sender == pair.receiver)
    {
        return PathBetween(deployment, pair.sender, pair.receiver);
    }
    return PathOver(deployment,
                    Distance(PositionAt(deployment, pair.sender, time),
                             PositionAt(deployment, pair.receiver, time)));
}

Position
VelocityAt(const Deployment& deployment, uint32_t node, Duration time)
{
    if (!IsMission(deployment))
    {
        return {};
    }
    const std::vector<TrackPoint>& track = deployment.tracks[node];
    const auto to = FirstPointAfter(track, time);
    if (to == track.begin() || to == track.end())
    {
        return {};
    }
    const auto from = to - 1;
    return Plus({}, 1 / ToSeconds(to->time - from->time), Plus(to->position, -1, from->position));
}

bool
AllStandStillFrom(const Deployment& deployment, Duration time)
{
    for (uint32_t node = 0; node < deployment.tracks.size(); ++node)
    {
        const std::vector<TrackPoint>& track = deployment.tracks[node];
        const Position then = PositionAt(deployment, node, time);
        const auto isElsewhere = [&](const TrackPoint& point) {
            return Distance(point.position, then) > 0;
        };
        if (std::any_of(FirstPointAfter(track, time), track.end(), isElsewhere))
        {
            return false;
        }
    }
    return true;
}

void
SendAlong(WaypointMobilityModel& model, const Deployment& mission, uint32_t node, const Time& start)
{
    model.EndMobility();
    Time latest = Simulator::Now();
    const auto goTo = [&](const Position& place) {
        model.AddWaypoint({latest, {place.x, place.y, place.z}});
    };
    goTo(PositionAt(mission, node, Voyage{start.GetSeconds()}.TimeAt(latest.GetSeconds())));
    for (const auto& [time, position] : mission.tracks[node])
    {
        if (start + ToTime(time) > latest)
        {
            latest = start + ToTime(time);
            goTo(position);
        }
    }
}

Deployment
RestOfMission(Deployment mission, const Time& elapsed)
{
    const Duration now = TICK * Min(elapsed, Seconds(MAX_MISSION_SECONDS)).GetNanoSeconds();
    for (uint32_t node = 0; node < mission.tracks.size(); ++node)
    {
        std::vector<TrackPoint>& track = mission.tracks[node];
        std::vector<TrackPoint> rest;
        for (auto point = FirstPointAfter(track, now); point != track.end(); ++point)
        {
            rest.push_back({point->time - now, point->position});
        }
        if (!rest.empty())
        {
            rest.insert(rest.begin(), {Duration{}, PositionAt(mission, node, now)});
        }
        track = std::move(rest);
    }
    mission.duration =
        mission.duration > now ? std::optional(*mission.duration - now) : std::nullopt;
    const auto hasEnded = [](const std::vector<TrackPoint>& track) { return track.empty(); };
    if (!mission.duration && std::all_of(mission.tracks.begin(), mission.tracks.end(), hasEnded))
    {
        mission.tracks.clear();
    }
    return mission;
}

} // namespace ns3::delaysched
