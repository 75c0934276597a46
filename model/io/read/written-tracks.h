// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_WRITTEN_TRACKS_H
#define DELAY_SCHED_WRITTEN_TRACKS_H

#include "io/read/input-file.h"

namespace ns3::delaysched
{

// What tracks have in common, whichever form of file they stand in. All throw Error.

/// Adds the point to the node's track, unless it is there already. `place` is that in the file.
void AddTrackPoint(Deployment& site,
                   uint32_t node,
                   const TrackPoint& point,
                   const std::string& place,
                   Reading& reading);

/// Refuses what no node can do. It needs the signals' speed, so all keys must have been set.
void CheckTrackSpeeds(const std::string& source, const Deployment& site, const Reading& reading);

/// Every position, and every point of a track.
std::vector<Position> AllPlacesOf(const Deployment& site);

/// For the note on what was read: "4 move, from 0 to 1200 s, at up to 1.5 m/s".
std::string MotionInWords(const Deployment& site);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_WRITTEN_TRACKS_H
