// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_BUFFERS_H
#define DELAY_SCHED_BUFFERS_H

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/// How many packets may wait. Every MAC of a comparison gets the same.
struct Buffers
{
    uint32_t perNode = 0;
    uint32_t perNeighbour = UINT32_MAX;
};

/// What the busiest node needs so that no burst or batch along these routes is cut off by its
/// buffer.
uint32_t BufferNeededFor(const Deployment& deployment,
                         const std::vector<Route>& routes,
                         uint32_t batch);

/// The same for a plan, whose routes may give only proportions.
uint32_t BufferNeededFor(const Plan& plan, uint32_t batch);

/**
 * The buffer that the user asked for, here or through SlotMac's defaults, or else the one needed.
 * \throws InputError
 */
Buffers BuffersFor(std::optional<uint32_t> asked, uint32_t needed, size_t nodes);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_BUFFERS_H
