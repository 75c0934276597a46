// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RELAY_TAG_H
#define DELAY_SCHED_RELAY_TAG_H

#include "ns3/packet.h"

namespace ns3::delaysched
{

// A relay's own note on a packet that it has acknowledged, by which it knows the packet again when
// the layers above send it on. It never goes on the air.

void AddRelayTag(Packet& packet, uint32_t network);

/// \return whether there was one, of this network
bool RemoveRelayTag(Packet& packet, uint32_t network);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RELAY_TAG_H
