// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_FRAMES_ORDER_H
#define DELAY_SCHED_FRAMES_ORDER_H

#include "ns3/delay-sched-solver.h"

namespace ns3::delaysched
{

/// For each frame, the links that send in it.
using Frames = std::vector<std::vector<uint32_t>>;

Frames FramesOf(const Schedule& schedule);
Schedule ScheduleOf(const Frames& frames, uint32_t links);

/// The same frames, with the repetitions of each at even intervals.
Frames EvenlySpread(Frames frames);

/// The same frames, in an order in which a packet's next hop tends to follow its last.
Frames AlongRoutes(Frames frames, const std::vector<Route>& routes, uint32_t links);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_FRAMES_ORDER_H
