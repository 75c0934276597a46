// SPDX-License-Identifier: GPL-2.0-only

#include "mac/link-layer.h"

#include "mac/frame-tag.h"

namespace ns3::delaysched
{

Ptr<Packet>
FrameOf(const Outgoing& outgoing, const AddressTable& addresses, uint8_t sender)
{
    SlotHeader header;
    header.sender = sender;
    header.receiver = IndexOf(addresses.AddressOf(outgoing.receivers));
    header.protocol = outgoing.protocol;
    const Ptr<Packet> frame = outgoing.packet->Copy();
    frame->AddHeader(header);
    FrameTag tag;
    tag.network = addresses.network;
    for (const Station receiver : outgoing.receivers)
    {
        tag.AddAddressee(IndexOf(addresses.AddressOf(receiver)));
    }
    if (outgoing.receivers.size() == 1)
    {
        tag.AddAddresseesOf(*frame);
    }
    frame->ReplacePacketTag(tag);
    return frame;
}

} // namespace ns3::delaysched
