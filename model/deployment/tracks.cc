// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/tracks.h"

#include "core/stated-limits.h"
#include "deployment/propagation.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

using TrackPoints = std::vector<TrackPoint>;

const TrackPoints&
TrackOf(const Deployment& deployment, uint32_t node)
{
    static const TrackPoints none;
    return deployment.tracks.empty() ? none : deployment.tracks.at(node);
}

Position
PartOfTheWay(const Position& from, const Position& to, double part)
{
    return Plus(from, part, Plus(to, -1, from));
}

double
PartOfSpan(const TimeSpan& span, Duration time)
{
    return span.until > span.from ? ToSeconds(time - span.from) / ToSeconds(span.until - span.from)
                                  : 0;
}

/// Follows one node forward in time.
class TrackCursor
{
  public:
    TrackCursor(const Deployment& deployment, uint32_t node, Duration time)
        : m_fixed(TrackOf(deployment, node).empty() ? &deployment.positions.at(node) : nullptr),
          m_track(TrackOf(deployment, node)),
          m_next(FirstPointAfter(m_track, time))
    {
    }

    /// When the node may next change its course.
    Duration NextTurn() const
    {
        return m_next == m_track.end() ? Duration::max() : m_next->time;
    }

    /// \return where it is then
    Position MoveTo(Duration time)
    {
        if (m_fixed != nullptr)
        {
            return *m_fixed;
        }
        while (NextTurn() <= time)
        {
            ++m_next;
        }
        if (m_next == m_track.begin() || m_next == m_track.end())
        {
            return m_next == m_track.begin() ? m_next->position : m_track.back().position;
        }
        const TrackPoint& last = *(m_next - 1);
        const double part = PartOfSpan({last.time, m_next->time}, time);
        return PartOfTheWay(last.position, m_next->position, part);
    }

  private:
    const Position* m_fixed;
    const TrackPoints& m_track;
    TrackPoints::const_iterator m_next;
};

double
NearestOn(const RelativeLeg& leg)
{
    const Position way = Plus(leg.to, -1, leg.from);
    const double square = InnerProduct(way, way);
    const double part = square > 0 ? -InnerProduct(leg.from, way) / square : 0;
    return Distance(PartOfTheWay(leg.from, leg.to, std::clamp(part, 0.0, 1.0)), {});
}

void
CheckTrack(const Deployment& deployment, const TrackPoints& track)
{
    const double topSpeed = SpeedOf(deployment) / SIGNAL_OVER_TOP_SPEED;
    for (size_t index = 0; index < track.size(); ++index)
    {
        const auto& [time, position] = track[index];
        const auto point = [&] { return "point " + std::to_string(index + 1); };
        if (!std::isfinite(Distance(position, {})))
        {
            throw InputError(point() + " has a coordinate that is not a finite number");
        }
        if (std::abs(ToSeconds(time)) > MAX_MISSION_SECONDS)
        {
            throw LimitError(point() + " lies more than " + std::to_string(MAX_MISSION_SECONDS) +
                             " s from the mission's start");
        }
        if (index == 0)
        {
            continue;
        }
        const TrackPoint& last = track[index - 1];
        if (time <= last.time)
        {
            throw InputError(point() + ", at " + Figures(ToSeconds(time), 12) +
                             " s, is not later than the one before, at " +
                             Figures(ToSeconds(last.time), 12) + " s");
        }
        const double speed = Distance(position, last.position) / ToSeconds(time - last.time);
        if (speed > topSpeed)
        {
            throw InputError("to reach " + point() + ", at " + Figures(ToSeconds(time), 12) +
                             " s, takes " + Figures(speed, 4) +
                             " m/s, but no node is faster than " + Figures(topSpeed) +
                             " m/s; check the units of times and positions");
        }
    }
}

void
CheckTracks(const Deployment& deployment)
{
    if (deployment.tracks.size() != deployment.nodes.size())
    {
        throw InputError("tracks: give one for each node, empty if it is fixed, or none at all");
    }
    if (!deployment.paths.empty())
    {
        throw InputError("tracks: a table of delays or a channel holds for nodes that stand still; "
                         "give either that or tracks");
    }
    RequireAtMost(deployment.nodes.size(), MAX_MISSION_NODES, "nodes in a mission with tracks");
    size_t points = 0;
    for (size_t node = 0; node < deployment.nodes.size(); ++node)
    {
        const TrackPoints& track = deployment.tracks[node];
        RequireAtMost(points += track.size(), MAX_TRACK_POINTS, "points in all tracks");
        At("the track of '" + deployment.nodes[node] + "'", [&] { CheckTrack(deployment, track); });
        if (track.empty() && deployment.positions.size() != deployment.nodes.size())
        {
            throw InputError("nodes: '" + deployment.nodes[node] + "' needs a position or a track");
        }
    }
}

} // namespace

Position
Plus(const Position& p, double factor, const Position& q)
{
    return {p.x + factor * q.x, p.y + factor * q.y, p.z + factor * q.z};
}

double
InnerProduct(const Position& p, const Position& q)
{
    return p.x * q.x + p.y * q.y + p.z * q.z;
}

std::vector<TrackPoint>::const_iterator
FirstPointAfter(const std::vector<TrackPoint>& track, Duration time)
{
    return std::partition_point(track.begin(), track.end(), [&](const TrackPoint& point) {
        return point.time <= time;
    });
}

Duration
MiddleOf(const MissionPhase& phase)
{
    return phase.start + (EndOf(phase) - phase.start) / 2;
}

bool
IsMission(const Deployment& deployment)
{
    return !deployment.tracks.empty();
}

bool
Moves(const Deployment& deployment, uint32_t node)
{
    const TrackPoints& track = TrackOf(deployment, node);
    return std::any_of(track.begin(), track.end(), [&](const TrackPoint& point) {
        return Distance(point.position, track[0].position) > 0;
    });
}

Duration
MissionLength(const Deployment& deployment)
{
    Duration end{};
    for (const TrackPoints& track : deployment.tracks)
    {
        end = track.empty() ? end : std::max(end, track.back().time);
    }
    return deployment.duration.value_or(end);
}

Position
PositionAt(const Deployment& deployment, uint32_t node, Duration time)
{
    return TrackCursor(deployment, node, time).MoveTo(time);
}

void
CompleteTracks(Deployment& deployment)
{
    if (!IsMission(deployment))
    {
        return;
    }
    CheckTracks(deployment);
    deployment.positions.resize(deployment.nodes.size());
    for (uint32_t node = 0; node < deployment.nodes.size(); ++node)
    {
        deployment.positions[node] = PositionAt(deployment, node, {});
    }
    if (!deployment.duration && MissionLength(deployment).count() == 0)
    {
        // No track goes beyond the start.
        deployment.tracks.clear();
        return;
    }
    const Duration length = MissionLength(deployment);
    if (length.count() <= 0)
    {
        throw InputError("duration: must be longer than zero");
    }
    RequireAtMost(length / std::chrono::seconds(1), MAX_MISSION_SECONDS, "seconds in a mission");
    deployment.duration = length;
}

Deployment
Snapshot(const Deployment& deployment, Duration time)
{
    return During(deployment, deployment, {time, time});
}

Deployment
During(Deployment site, const Deployment& mission, const TimeSpan& span)
{
    site.tracks.assign(mission.nodes.size(), {});
    site.duration = span.until - span.from;
    bool anyMoves = false;
    for (uint32_t node = 0; node < mission.positions.size(); ++node)
    {
        site.positions.at(node) = PositionAt(mission, node, span.from);
        const TrackPoints& whole = TrackOf(mission, node);
        TrackPoints& part = site.tracks[node] = {{Duration{}, site.positions[node]}};
        for (auto point = FirstPointAfter(whole, span.from);
             point != whole.end() && point->time < span.until;
             ++point)
        {
            part.push_back({point->time - span.from, point->position});
        }
        part.push_back({span.until - span.from, PositionAt(mission, node, span.until)});
        if (!Moves(site, node))
        {
            part.clear();
        }
        anyMoves = anyMoves || !part.empty();
    }
    if (!anyMoves)
    {
        site.tracks.clear();
        site.duration.reset();
    }
    return site;
}

void
ForEachRelativeLeg(const Deployment& deployment,
                   const Link& pair,
                   const TimeSpan& span,
                   const std::function<bool(const RelativeLeg&)>& visit)
{
    TrackCursor sender(deployment, pair.sender, span.from);
    TrackCursor receiver(deployment, pair.receiver, span.from);
    const auto seenAt = [&](Duration time) {
        return Plus(sender.MoveTo(time), -1, receiver.MoveTo(time));
    };
    RelativeLeg leg{{span.from, span.from}, {}, seenAt(span.from)};
    do
    {
        const Duration until = std::min({span.until, sender.NextTurn(), receiver.NextTurn()});
        leg = {{leg.span.until, until}, leg.to, seenAt(until)};
    } while (visit(leg) && leg.span.until < span.until);
}

RelativeMotion
RelativeMotionOf(const Deployment& deployment, uint32_t one, uint32_t other)
{
    const TimeSpan mission{{}, MissionLength(deployment)};
    const Position first =
        Plus(PositionAt(deployment, one, {}), -1, PositionAt(deployment, other, {}));
    const Position last = Plus(PositionAt(deployment, one, mission.until),
                               -1,
                               PositionAt(deployment, other, mission.until));
    RelativeMotion motion{Distance(first, {}), Distance(first, {}), 0, Distance(first, last)};
    ForEachRelativeLeg(deployment, {one, other}, mission, [&](const RelativeLeg& leg) {
        const Position even = PartOfTheWay(first, last, PartOfSpan(mission, leg.span.until));
        motion.nearest = std::min(motion.nearest, NearestOn(leg));
        motion.farthest = std::max(motion.farthest, Distance(leg.to, {}));
        motion.detour = std::max(motion.detour, Distance(leg.to, even));
        if (const double seconds = ToSeconds(leg.span.until - leg.span.from); seconds > 0)
        {
            motion.speed = std::max(motion.speed, Distance(leg.from, leg.to) / seconds);
        }
        return true;
    });
    return motion;
}

} // namespace ns3::delaysched
