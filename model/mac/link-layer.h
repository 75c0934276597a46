// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LINK_LAYER_H
#define DELAY_SCHED_LINK_LAYER_H

#include "mac/address-table.h"

#include "ns3/delay-sched-deployment.h"
#include "ns3/delay-sched-drops.h"
#include "ns3/packet.h"

namespace ns3::delaysched
{

/// A packet on its way to the air.
struct Outgoing
{
    Ptr<Packet> packet;
    uint16_t protocol;
    std::vector<Station> receivers; ///< in order
};

/// Keeps the accounts of a network's packets. It answers nothing, so no protocol learns from it.
class LinkObserver
{
  public:
    virtual ~LinkObserver() = default;

    virtual void OnOffered(const Link& /*pair*/)
    {
    }

    virtual void OnDropped(const Link& /*pair*/, DropReason /*reason*/)
    {
    }

    virtual void OnSent(Station /*sender*/, const Outgoing& /*outgoing*/)
    {
    }

    virtual void OnReceived(const Link& /*pair*/, const Ptr<const Packet>& /*packet*/)
    {
    }
};

/// The packet with its header and its FrameTag.
Ptr<Packet> FrameOf(const Outgoing& outgoing, const AddressTable& addresses, uint8_t sender);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LINK_LAYER_H
