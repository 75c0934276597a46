// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_FRAMED_H
#define DELAY_SCHED_PLACE_FRAMED_H

#include "core/budget.h"
#include "plan/size/workload.h"

namespace ns3::delaysched
{

/// The burst of the framed baseline, unless the user gives another.
constexpr uint32_t USUAL_BURST = 9;

/// \throws Error unless a link can send so many packets in a frame
void RequireBurst(uint32_t burst);

/// The best frames with guard intervals, where the deployment has a packet.
Draft PlaceInFrames(const Workload& workload, uint32_t burst, Budget& budget);

/// A draft that has its schedule, with each slot or frame holding this burst.
Draft WithBurst(const Deployment& deployment, Draft framed, uint32_t burst);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_FRAMED_H
