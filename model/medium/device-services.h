// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_DEVICE_SERVICES_H
#define DELAY_SCHED_DEVICE_SERVICES_H

#include "ns3/delay-sched-mac.h"
#include "ns3/net-device.h"
#include "ns3/node.h"

namespace ns3::delaysched
{

// What the layers above expect of a device, in both media.

/// The only calls by which a device learns what a script is doing with it.
struct StackHooks
{
    std::function<void()> onNewInterface = [] {}; ///< from AddLinkChangeCallback
    std::function<void()> onUse = [] {}; ///< from GetMtu: an interface goes up, or is about to send
    std::function<void()> onStart = [] {}; ///< from DoInitialize, before any application starts
    std::function<void()> onPositionWanted = [] {}; ///< by another helper
};

/**
 * Gives the device a NetDeviceQueueInterface, which stops while the MAC is full, the attribute
 * "TxQueue/MaxSize", and the trace source "TxQueue/Drop", where FlowMonitor listens for losses.
 */
void AddFlowControl(const Ptr<NetDevice>& device, const Ptr<SlotMac>& mac);

/// The 8-bit address; but AODV aborts on any but 48 bits, so under it five zero bytes follow.
Address AddressForStack(const Ptr<Node>& node, const Address& address);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_DEVICE_SERVICES_H
