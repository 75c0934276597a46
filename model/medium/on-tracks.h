// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ON_TRACKS_H
#define DELAY_SCHED_ON_TRACKS_H

#include "ns3/delay-sched-deployment.h"
#include "ns3/waypoint-mobility-model.h"

namespace ns3::delaysched
{

/// Where a mission lies in the simulator's time.
struct Voyage
{
    double start = 0;                ///< seconds
    Duration halt = Duration::max(); ///< from then on in the mission, all nodes stand still

    /// The time of the tracks at this second of the simulation.
    Duration TimeAt(double seconds) const;
};

/// The stated path of a signal that leaves at this time. Without tracks, it is always the same.
Path PathOnTracks(const Deployment& deployment, const Link& pair, Duration time);

/// In m/s, on the leg that begins at or before this time.
Position VelocityAt(const Deployment& deployment, uint32_t node, Duration time);

/// Whether no node moves from then on.
bool AllStandStillFrom(const Deployment& deployment, Duration time);

/// From now on, the model takes the node along the rest of its track, which began at `start`.
void SendAlong(WaypointMobilityModel& model,
               const Deployment& mission,
               uint32_t node,
               const Time& start);

/**
 * What is left of a mission after so long, with that time as its start. Tracks that have ended are
 * left out, and so is a duration that has passed. Without either, it is no mission.
 */
Deployment RestOfMission(Deployment mission, const Time& elapsed);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ON_TRACKS_H
