// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ROUNDS_CHECK_H
#define DELAY_SCHED_ROUNDS_CHECK_H

#include "deployment/tracks.h"

namespace ns3::delaysched
{

// The checker's calls for a deployment that is completed already.

/// Whether FindOverlaps finds any.
bool Collides(const Deployment& deployment, const Timetable& timetable, Duration margin);

/// As TimingTolerance.
std::optional<Duration> ToleranceOf(const Deployment& deployment, const Timetable& timetable);

/// The same over all phases and seams of a mission.
std::optional<Duration> ToleranceOf(const Deployment& mission,
                                    const std::vector<MissionPhase>& phases);

/// As FindMissionLosses, of the transmissions that start within the span.
std::vector<MissionLoss> LossesWithin(const Deployment& mission,
                                      const std::vector<MissionPhase>& phases,
                                      const TimeSpan& span,
                                      Duration margin,
                                      size_t most);

/// Of all that start.
std::vector<MissionLoss> LossesOf(const Deployment& mission,
                                  const std::vector<MissionPhase>& phases,
                                  Duration margin,
                                  size_t most);

/// \throws Error, which names the phase, unless they are in order and within the limits
void CheckPhases(const Deployment& mission, const std::vector<MissionPhase>& phases);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ROUNDS_CHECK_H
