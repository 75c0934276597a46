// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_OVERLAPS_H
#define DELAY_SCHED_OVERLAPS_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/// \throws InputError unless the timetable's lists fit each other, and its links the deployment's
void CheckShape(const Deployment& deployment, const Timetable& timetable);

// These two take the deployment as completed. On tracks they look at the first period alone, which
// has to end after all its signals have faded.

/// As TimingTolerance.
std::optional<Duration> ToleranceInOnePeriod(const Deployment& deployment,
                                             const Timetable& timetable);

/// As FindOverlaps.
std::vector<Overlap> OverlapsInOnePeriod(const Deployment& deployment,
                                         const Timetable& timetable,
                                         Duration margin,
                                         size_t most);

/// A turn's packet at one of its receivers.
struct LostPacket
{
    size_t entry;
    uint32_t receiver;
};

/// The losses of FindOverlaps between fixed nodes, in any order. Without their causes, a pile of
/// turns stays cheap.
std::vector<LostPacket> LostPackets(const Deployment& deployment,
                                    const Timetable& timetable,
                                    Duration margin);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_OVERLAPS_H
