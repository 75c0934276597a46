// SPDX-License-Identifier: GPL-2.0-only

#include "mac/relay-tag.h"

namespace ns3::delaysched
{

namespace
{

class RelayTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId type = TypeId("ns3::delaysched::RelayTag")
                                       .SetParent<Tag>()
                                       .SetGroupName("DelaySched")
                                       .AddConstructor<RelayTag>();
        return type;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof network;
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU32(network);
    }

    void Deserialize(TagBuffer buffer) override
    {
        network = buffer.ReadU32();
    }

    void Print(std::ostream& out) const override
    {
        out << "acknowledged in network " << network;
    }

    uint32_t network = 0;
};

} // namespace

void
AddRelayTag(Packet& packet, uint32_t network)
{
    RelayTag tag;
    tag.network = network;
    packet.ReplacePacketTag(tag);
}

bool
RemoveRelayTag(Packet& packet, uint32_t network)
{
    RelayTag tag;
    return packet.RemovePacketTag(tag) && tag.network == network;
}

} // namespace ns3::delaysched
