// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_MONITORED_FRAGMENTS_H
#define DELAY_SCHED_MONITORED_FRAGMENTS_H

#include "ns3/packet.h"

namespace ns3::delaysched
{

// FlowMonitor follows a datagram by a byte tag, and counts it as lost at each report that bears
// the tag: for every fragment that a device loses, and again when reassembly times out.

/**
 * Call it on what IP hands to a device. A timeout reports the leading fragments, so all but the
 * last carry FlowMonitor's tag as a packet tag from here on, where it does not look.
 */
void HideFromReassembly(Packet& packet, uint16_t protocol);

/// The lost packet as a device is to report it; null if its datagram has been reported already.
Ptr<const Packet> ReportOfLoss(const Ptr<const Packet>& packet);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_MONITORED_FRAGMENTS_H
