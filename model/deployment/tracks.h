// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TRACKS_H
#define DELAY_SCHED_TRACKS_H

#include "ns3/delay-sched-deployment.h"

#include <functional>

namespace ns3::delaysched
{

/// A part of a mission, with both its ends.
struct TimeSpan
{
    Duration from;
    Duration until;
};

/// The track's end if there is none.
std::vector<TrackPoint>::const_iterator FirstPointAfter(const std::vector<TrackPoint>& track,
                                                        Duration time);

/// Halfway between its start and the end of its last round.
Duration MiddleOf(const MissionPhase& phase);

/// Whether it has tracks. Its plans then have phases, even if all nodes stand still.
bool IsMission(const Deployment& deployment);

/// Whether the node's track has more than one place.
bool Moves(const Deployment& deployment, uint32_t node);

/// Its duration, or else the end of its last track.
Duration MissionLength(const Deployment& deployment);

/// Checks the tracks, and sets the positions and the duration from them. \throws Error
void CompleteTracks(Deployment& deployment);

/// The deployment without tracks, with its nodes fixed where they are at this time.
Deployment Snapshot(const Deployment& deployment, Duration time);

/**
 * `site`, with this part of the mission's tracks as its own whole mission. It has no tracks if
 * nobody moves then. `site` is apart from the mission so that long tracks need not be copied.
 */
Deployment During(Deployment site, const Deployment& mission, const TimeSpan& span);

/// One node as seen from another, while both go straight.
struct RelativeLeg
{
    TimeSpan span;
    Position from;
    Position to;
};

/// Visits the legs that make up the span, in order, for as long as `visit` says so.
void ForEachRelativeLeg(const Deployment& deployment,
                        const Link& pair,
                        const TimeSpan& span,
                        const std::function<bool(const RelativeLeg&)>& visit);

/// How two nodes move against each other over a whole mission. It is all zero in a formation, but
/// for the distances.
struct RelativeMotion
{
    double nearest = 0;  ///< metres
    double farthest = 0; ///< metres
    double speed = 0;    ///< the greatest, in m/s
    double way = 0;      ///< metres from where the one first sees the other to where it last does
    double detour = 0;   ///< the most metres by which it is off an even pace along that way
};

RelativeMotion RelativeMotionOf(const Deployment& deployment, uint32_t one, uint32_t other);

/// p + factor * q
Position Plus(const Position& p, double factor, const Position& q);
double InnerProduct(const Position& p, const Position& q);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TRACKS_H
