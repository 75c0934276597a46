// SPDX-License-Identifier: GPL-2.0-only

#include "sim/destinations.h"

#include "mac/holds.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/node.h"

#include <array>
#include <utility>

namespace ns3::delaysched
{

namespace
{

// In bytes, from the start of the header.
constexpr uint32_t IPV4_SOURCE_AT = 12;
constexpr uint32_t IPV4_DESTINATION_AT = 16;
constexpr uint32_t IPV4_HEADER_END = 20;
constexpr uint32_t IPV6_SOURCE_AT = 8;
constexpr uint32_t IPV6_DESTINATION_AT = 24;
constexpr uint32_t IPV6_HEADER_END = 40;

} // namespace

DestinationReader::DestinationReader(NodeContainer nodes,
                                     std::shared_ptr<const AddressTable> addresses)
    : m_nodes(std::move(nodes)),
      m_addresses(std::move(addresses))
{
}

template <typename Stack, typename IpAddress>
Station
DestinationReader::OwnerOf(const IpAddress& address)
{
    const auto [entry, isNew] = m_owners.try_emplace(address, BEYOND_THE_NETWORK);
    if (!isNew)
    {
        return entry->second;
    }
    for (uint32_t node = 0; node < m_nodes.GetN(); ++node)
    {
        const auto stack = m_nodes.Get(node)->template GetObject<Stack>();
        if (stack && stack->GetInterfaceForAddress(address) >= 0)
        {
            entry->second = node;
        }
    }
    return entry->second;
}

/// From the bare bytes, since a script may send anything under these protocols' numbers.
std::optional<Link>
DestinationReader::Read(const Packet& packet, uint16_t protocol)
{
    if (const std::optional<RouteHeader> route = RouteHeaderOf(packet, protocol))
    {
        const auto stationOf = [&](uint8_t address) {
            return std::min(m_addresses->StationOf(Mac8Address(address)), BEYOND_THE_NETWORK);
        };
        return Link{stationOf(route->source), stationOf(route->destination)};
    }
    std::array<uint8_t, IPV6_HEADER_END> bytes{};
    const uint32_t size = packet.CopyData(bytes.data(), bytes.size());
    if (protocol == Ipv4L3Protocol::PROT_NUMBER && size >= IPV4_HEADER_END)
    {
        return Link{OwnerOf<Ipv4>(Ipv4Address::Deserialize(&bytes[IPV4_SOURCE_AT])),
                    OwnerOf<Ipv4>(Ipv4Address::Deserialize(&bytes[IPV4_DESTINATION_AT]))};
    }
    if (protocol == Ipv6L3Protocol::PROT_NUMBER && size >= IPV6_HEADER_END)
    {
        return Link{OwnerOf<Ipv6>(Ipv6Address::Deserialize(&bytes[IPV6_SOURCE_AT])),
                    OwnerOf<Ipv6>(Ipv6Address::Deserialize(&bytes[IPV6_DESTINATION_AT]))};
    }
    return std::nullopt;
}

} // namespace ns3::delaysched
