// SPDX-License-Identifier: GPL-2.0-only
//
// LinkLayer's calls that put headers on packets, and take them off.

#include "deployment/modem.h"
#include "mac/frame-tag.h"
#include "mac/link-layer.h"

#include "ns3/uan-header-common.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// UanHeaderCommon is shorter than SlotHeader by this much.
uint32_t
InnerPadding()
{
    return HEADER_BYTES - UanHeaderCommon().GetSerializedSize();
}

Ptr<Packet>
WithReliableHeader(const Outgoing& outgoing, ReliableHeader& header)
{
    header.bare = !outgoing.packet;
    header.protocol = outgoing.protocol;
    header.naming = outgoing.naming;
    header.acks = outgoing.acks;
    if (outgoing.number)
    {
        header.number = *outgoing.number % PACKET_NUMBERS;
    }
    const Ptr<Packet> frame = outgoing.packet ? outgoing.packet->Copy() : Create<Packet>();
    frame->AddHeader(header);
    return frame;
}

} // namespace

Ptr<Packet>
LinkLayer::FrameOf(const Outgoing& outgoing, uint8_t ownAddress) const
{
    const AddressTable& addresses = *settings.addresses;
    const uint8_t addressee = IndexOf(addresses.AddressOf(outgoing.receivers));
    Ptr<Packet> frame;
    if (settings.reliable)
    {
        ReliableHeader header;
        header.sender = ownAddress;
        header.receiver = addressee;
        frame = WithReliableHeader(outgoing, header);
    }
    else
    {
        SlotHeader header;
        header.sender = ownAddress;
        header.receiver = addressee;
        header.protocol = outgoing.protocol;
        frame = outgoing.packet->Copy();
        frame->AddHeader(header);
    }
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

Incoming
LinkLayer::Receive(Packet& frame, uint8_t ownAddress)
{
    if (settings.reliable)
    {
        ReliableHeader header;
        frame.RemoveHeader(header);
        return Act(header, ownAddress);
    }
    SlotHeader header;
    frame.RemoveHeader(header);
    return {Incoming::Kind::PACKET,
            settings.addresses->StationOf(Mac8Address(header.sender)),
            header.protocol};
}

Ptr<Packet>
LinkLayer::InnerFrameOf(const Outgoing& outgoing) const
{
    if (settings.reliable)
    {
        InnerReliableHeader header;
        return WithReliableHeader(outgoing, header);
    }
    const Ptr<Packet> frame = outgoing.packet->Copy();
    frame->AddAtEnd(Create<Packet>(InnerPadding()));
    return frame;
}

Incoming
LinkLayer::ReceiveInner(Packet& frame, uint8_t sender, uint8_t ownAddress)
{
    if (settings.reliable)
    {
        InnerReliableHeader header;
        header.sender = sender;
        header.receiver = ownAddress;
        frame.RemoveHeader(header);
        return Act(header, ownAddress);
    }
    frame.RemoveAtEnd(std::min(InnerPadding(), frame.GetSize()));
    return {Incoming::Kind::PACKET, settings.addresses->StationOf(Mac8Address(sender)), 0};
}

} // namespace ns3::delaysched
