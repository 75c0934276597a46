// SPDX-License-Identifier: GPL-2.0-only

#include "medium/monitored-fragments.h"

#include "medium/parts.h"

#include "ns3/tag.h"

#include <array>
#include <memory>
#include <set>
#include <vector>

namespace ns3::delaysched
{

namespace
{

/// The youngest lost datagrams that are remembered. It must exceed those under way at one time.
constexpr size_t REMEMBERED_DATAGRAMS = 1 << 16;

/// By name, since FlowMonitor's module need not be linked.
bool
IsProbe(const TypeId& type)
{
    const std::string name = type.GetName();
    return name == "ns3::Ipv4FlowProbeTag" || name == "ns3::Ipv6FlowProbeTag";
}

/// A copy of a byte tag or packet tag; null if its type cannot be made.
template <typename Item>
std::unique_ptr<Tag>
TagOf(const Item& item)
{
    if (!item.GetTypeId().HasConstructor())
    {
        return nullptr;
    }
    std::unique_ptr<Tag> tag(static_cast<Tag*>(item.GetTypeId().GetConstructor()()));
    item.GetTag(*tag);
    return tag;
}

template <typename Iterator>
std::unique_ptr<Tag>
ProbeAmong(Iterator tags)
{
    while (tags.HasNext())
    {
        if (const auto item = tags.Next(); IsProbe(item.GetTypeId()))
        {
            return TagOf(item);
        }
    }
    return nullptr;
}

/// What an IP packet's headers say of its place in a datagram.
struct FragmentPlace
{
    bool moreFollow;
    bool firstOfIpv6;
};

FragmentPlace
PlaceOf(const Packet& packet)
{
    constexpr size_t IPV6_HEADER_BYTES = 40;
    constexpr uint8_t IPV6_FRAGMENT = 44;
    std::array<uint8_t, IPV6_HEADER_BYTES + 4> bytes{};
    packet.CopyData(bytes.data(), bytes.size());
    if (bytes[0] >> 4 == 4)
    {
        return {(bytes[6] & 0x20) != 0, false};
    }
    const int offsetAndFlag = bytes[IPV6_HEADER_BYTES + 2] << 8 | bytes[IPV6_HEADER_BYTES + 3];
    const bool more = bytes[6] == IPV6_FRAGMENT && (offsetAndFlag & 1) != 0;
    return {more, more && offsetAndFlag >> 3 == 0};
}

} // namespace

void
HideFromReassembly(Packet& packet, uint16_t protocol)
{
    constexpr uint16_t IPV4 = 0x0800;
    constexpr uint16_t IPV6 = 0x86dd;
    const std::unique_ptr<Tag> probe = ProbeAmong(packet.GetByteTagIterator());
    if (!probe || (protocol != IPV4 && protocol != IPV6) || !PlaceOf(packet).moreFollow)
    {
        return;
    }
    // Byte tags can only be removed all at once.
    Packet hidden = packet;
    hidden.RemoveAllByteTags();
    for (ByteTagIterator tags = packet.GetByteTagIterator(); tags.HasNext();)
    {
        const ByteTagIterator::Item item = tags.Next();
        const std::unique_ptr<Tag> tag = TagOf(item);
        if (!tag)
        {
            return;
        }
        if (!IsProbe(item.GetTypeId()))
        {
            hidden.AddByteTag(*tag, item.GetStart(), item.GetEnd());
        }
    }
    hidden.ReplacePacketTag(*probe);
    packet = hidden;
}

Ptr<const Packet>
ReportOfLoss(const Ptr<const Packet>& packet)
{
    std::unique_ptr<Tag> probe = ProbeAmong(packet->GetByteTagIterator());
    const bool hidden = !probe;
    if (hidden)
    {
        probe = ProbeAmong(packet->GetPacketTagIterator());
    }
    if (!probe)
    {
        return packet;
    }
    if (hidden && PlaceOf(*packet).firstOfIpv6)
    {
        WarnOnceInProcess(
            "ns-3's FlowMonitor crashes when reassembly gives up an IPv6 datagram that "
            "lacks its first fragment: keep datagrams within the MTU, or set "
            "ns3::Ipv6ExtensionFragment::FragmentExpirationTimeout beyond the run");
    }
    // Fragments may be lost in different networks. No later simulation repeats a uid, but TCP's
    // segments share one.
    static std::set<std::pair<uint64_t, std::vector<uint8_t>>> reported;
    std::vector<uint8_t> identity(probe->GetSerializedSize());
    probe->Serialize(TagBuffer(identity.data(), identity.data() + identity.size()));
    if (!reported.emplace(packet->GetUid(), std::move(identity)).second)
    {
        return nullptr;
    }
    if (reported.size() > REMEMBERED_DATAGRAMS)
    {
        reported.erase(reported.begin());
    }
    const Ptr<Packet> report = packet->Copy();
    if (hidden)
    {
        report->AddByteTag(*probe);
    }
    return report;
}

} // namespace ns3::delaysched
