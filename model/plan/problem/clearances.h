// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CLEARANCES_H
#define DELAY_SCHED_CLEARANCES_H

#include "ns3/delay-sched-deployment.h"

#include <functional>

namespace ns3::delaysched
{

/// How a node's transmissions must keep clear of a link's packet. The times may be negative.
struct Clearance
{
    uint32_t node;
    Duration before; ///< from the end of the node's transmission to the start of the packet
    Duration after;  ///< from the end of the packet to the start of the node's transmission
};

/**
 * Calls `visit` for each receiver of each of these links, with their senders that can disturb it,
 * its own included. It holds whichever of its links a sender serves, and has `padding` to spare.
 */
void ForEachClearance(
    const Deployment& deployment,
    const std::vector<uint32_t>& links,
    Duration padding,
    const std::function<void(uint32_t link, const std::vector<Clearance>&)>& visit);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CLEARANCES_H
