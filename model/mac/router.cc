// SPDX-License-Identifier: GPL-2.0-only

#include "mac/router.h"

namespace ns3::delaysched
{

NS_OBJECT_ENSURE_REGISTERED(RouteHeader);

TypeId
RouteHeader::GetTypeId()
{
    static const TypeId type = TypeId("ns3::delaysched::RouteHeader")
                                   .SetParent<Header>()
                                   .SetGroupName("DelaySched")
                                   .AddConstructor<RouteHeader>();
    return type;
}

TypeId
RouteHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
RouteHeader::GetSerializedSize() const
{
    return BYTES;
}

void
RouteHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(source);
    start.WriteU8(destination);
    start.WriteHtonU16(protocol);
}

uint32_t
RouteHeader::Deserialize(Buffer::Iterator start)
{
    source = start.ReadU8();
    destination = start.ReadU8();
    protocol = start.ReadNtohU16();
    return BYTES;
}

void
RouteHeader::Print(std::ostream& out) const
{
    out << "from " << +source << " to " << +destination << " protocol " << protocol;
}

std::optional<RouteHeader>
RouteHeaderOf(const Packet& packet, uint16_t protocol)
{
    if (protocol != ROUTED_PROTOCOL || packet.GetSize() < RouteHeader::BYTES)
    {
        return std::nullopt;
    }
    RouteHeader header;
    packet.PeekHeader(header);
    return header;
}

void
Router::Follow(const NodeRoutes& routes)
{
    m_ownDestinations = routes.ownDestinations;
    for (const auto& [destination, shares] : routes.nextHops)
    {
        std::vector<Branch>& branches = m_branches[destination] = {};
        for (const auto& [neighbour, share] : shares)
        {
            branches.push_back({neighbour, share});
        }
    }
}

void
Router::Forget()
{
    m_ownDestinations.clear();
    m_branches.clear();
}

Station
Router::NextHopTo(Station destination)
{
    return NextHopAmong(destination, [](Station) { return true; }).value_or(destination);
}

std::optional<Station>
Router::NextHopAmong(Station destination, const std::function<bool(Station)>& isUsable)
{
    const auto found = m_branches.find(destination);
    if (found == m_branches.end())
    {
        return std::nullopt;
    }
    const auto isMoreOverdue = [](const Branch& a, const Branch& b) {
        return (a.packets + 0.5) * b.share < (b.packets + 0.5) * a.share;
    };
    Branch* chosen = nullptr;
    for (Branch& branch : found->second)
    {
        if (isUsable(branch.neighbour) && (chosen == nullptr || isMoreOverdue(branch, *chosen)))
        {
            chosen = &branch;
        }
    }
    if (chosen == nullptr)
    {
        return std::nullopt;
    }
    ++chosen->packets;
    return chosen->neighbour;
}

} // namespace ns3::delaysched
