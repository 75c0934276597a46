// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ON_TRACKS_H
#define DELAY_SCHED_ON_TRACKS_H

#include "ns3/delay-sched-deployment.h"
#include "ns3/mobility-model.h"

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

/// A model that takes the node along the rest of its track, from now on.
Ptr<MobilityModel> MobilityAlong(const Deployment& mission, uint32_t node, const Time& start);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ON_TRACKS_H
