// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_BUFFERS_H
#define DELAY_SCHED_BUFFERS_H

#include "sim/timeline.h"

namespace ns3::delaysched
{

/// How many packets may wait. Every MAC of a comparison gets the same.
struct Buffers
{
    uint32_t perNode = 0;
    uint32_t perNeighbour = UINT32_MAX;
};

/// What the busiest node needs, in any phase, so that its buffer cuts off no burst or batch.
uint32_t BufferNeededFor(const Deployment& deployment, const Timeline& timeline, uint32_t batch);

/**
 * The buffer that the user asked for, here or through SlotMac's defaults, or else the one needed.
 * \throws InputError
 */
Buffers BuffersFor(std::optional<uint32_t> asked, uint32_t needed, size_t nodes);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_BUFFERS_H
