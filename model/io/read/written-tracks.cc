// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/written-tracks.h"

#include "deployment/tracks.h"
#include "io/read/value-range.h"

namespace ns3::delaysched
{

namespace
{

std::string
MissionSeconds(Duration time)
{
    return Figures(ToSeconds(time), 12) + " s";
}

/// In m/s, from the point before.
double
SpeedTo(const std::vector<TrackPoint>& track, size_t point)
{
    const TrackPoint& from = track[point - 1];
    const TrackPoint& to = track[point];
    return Distance(from.position, to.position) / ToSeconds(to.time - from.time);
}

} // namespace

void
AddTrackPoint(Deployment& site,
              uint32_t node,
              const TrackPoint& point,
              const std::string& place,
              Reading& reading)
{
    RequireAtMost(site.nodes.size(), MAX_MISSION_NODES, "nodes in a mission with tracks");
    site.tracks.resize(site.nodes.size());
    reading.pointPlaces.resize(site.nodes.size());
    std::vector<TrackPoint>& track = site.tracks[node];
    Strings& places = reading.pointPlaces[node];
    const auto later = std::partition_point(track.begin(), track.end(), [&](const TrackPoint& it) {
        return it.time < point.time;
    });
    if (later == track.end())
    {
        track.push_back(point);
        places.push_back(place);
        return;
    }
    const std::string& name = site.nodes[node];
    REFUSE_IF(later->time != point.time,
              place + ": the time of '" + name + "' runs backwards, to " +
                  MissionSeconds(point.time) + " from " + MissionSeconds(track.back().time) +
                  " in " + places.back() + "; list each node's points in the order of time");
    REFUSE_IF(Distance(later->position, point.position) != 0,
              place + ": '" + name + "' is in two places at one time, " +
                  MissionSeconds(point.time) + ": here and in " + places[later - track.begin()]);
}

void
CheckTrackSpeeds(const std::string& source, const Deployment& site, const Reading& reading)
{
    const std::string& file = reading.nodeFile.empty() ? source : reading.nodeFile;
    const double topSpeed = SpeedOf(site) / SIGNAL_OVER_TOP_SPEED;
    for (size_t node = 0; node < site.tracks.size(); ++node)
    {
        const std::vector<TrackPoint>& track = site.tracks[node];
        for (size_t point = 1; point < track.size(); ++point)
        {
            const Strings& places = reading.pointPlaces[node];
            REFUSE_IF(SpeedTo(track, point) > topSpeed,
                      file + ": " + places[point] + ": '" + site.nodes[node] +
                          "' would need a speed of " + Figures(SpeedTo(track, point), 4) +
                          " m/s to get here from " + places[point - 1] +
                          ", but no node is faster than " + Figures(topSpeed, 4) +
                          " m/s; check that point, and the units of times and positions");
        }
    }
}

std::vector<Position>
AllPlacesOf(const Deployment& site)
{
    std::vector<Position> places = site.positions;
    for (const std::vector<TrackPoint>& track : site.tracks)
    {
        for (const TrackPoint& point : track)
        {
            places.push_back(point.position);
        }
    }
    return places;
}

std::string
MotionInWords(const Deployment& site)
{
    size_t moving = 0;
    ValueRange seconds;
    double fastest = 0;
    for (uint32_t node = 0; node < site.tracks.size(); ++node)
    {
        moving += Moves(site, node) ? 1 : 0;
        const std::vector<TrackPoint>& track = site.tracks[node];
        for (size_t point = 1; point < track.size(); ++point)
        {
            seconds.Take(ToSeconds(track[point - 1].time));
            seconds.Take(ToSeconds(track[point].time));
            fastest = std::max(fastest, SpeedTo(track, point));
        }
    }
    if (moving == 0)
    {
        return "their tracks stand still";
    }
    return CountOf(moving, "moves", "move") + ", from " + Figures(seconds.least, 12) + " to " +
           Figures(seconds.most, 12) + " s, at up to " + Figures(fastest, 3) + " m/s";
}

} // namespace ns3::delaysched
