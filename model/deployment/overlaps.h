// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_OVERLAPS_H
#define DELAY_SCHED_OVERLAPS_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/// A turn's packet at one of its receivers.
struct LostPacket
{
    size_t entry;
    uint32_t receiver;
};

/// The losses of FindOverlaps, in any order. Without their causes, a pile of turns stays cheap.
std::vector<LostPacket> LostPackets(const Deployment& deployment,
                                    const Timetable& timetable,
                                    Duration margin);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_OVERLAPS_H
