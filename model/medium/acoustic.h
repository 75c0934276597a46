// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ACOUSTIC_H
#define DELAY_SCHED_ACOUSTIC_H

#include "medium/parts.h"
#include "medium/transducer.h"

#include "ns3/net-device-container.h"
#include "ns3/uan-mac.h"
#include "ns3/uan-net-device.h"

#include <memory>

namespace ns3::delaysched
{

/**
 * Gives each node a UanNetDevice with its MAC, of any kind, on ns-3's channel and PHY. A frame of
 * N bytes lasts as long as the modem takes for them.
 */
NetDeviceContainer InstallAcoustic(const NodeContainer& nodes,
                                   const std::vector<Ptr<UanMac>>& macs,
                                   const std::shared_ptr<LivePaths>& paths,
                                   const Modem& modem,
                                   const std::function<Ptr<ModemTransducer>()>& makeTransducer = {},
                                   const Parts& parts = {});

/// The channel's propagation model. \throws InputError if it has none
Ptr<UanPropModel> PropagationOf(const UanChannel& channel);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ACOUSTIC_H
