// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RADIO_H
#define DELAY_SCHED_RADIO_H

#include "medium/live-paths.h"
#include "medium/parts.h"

#include "ns3/delay-sched-mac.h"
#include "ns3/net-device-container.h"

#include <memory>

namespace ns3::delaysched
{

/// Gives each node a RadioDevice with its MAC, on one SpectrumChannel.
NetDeviceContainer InstallRadio(const NodeContainer& nodes,
                                const std::vector<Ptr<SlotMac>>& macs,
                                const std::shared_ptr<LivePaths>& paths,
                                const Modem& modem,
                                const Parts& parts = {});

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RADIO_H
