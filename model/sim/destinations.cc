// SPDX-License-Identifier: GPL-2.0-only

#include "sim/destinations.h"

#include "mac/holds.h"
#include "plan/forecast.h"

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
constexpr uint32_t IPV4_DESTINATION_AT = 16;
constexpr uint32_t IPV4_HEADER_END = 20;
constexpr uint32_t IPV6_DESTINATION_AT = 24;
constexpr uint32_t IPV6_HEADER_END = 40;

} // namespace

std::vector<NodeRoutes>
RoutesOfNodes(const Plan& plan)
{
    const Deployment& deployment = plan.deployment;
    std::vector<NodeRoutes> nodes(deployment.nodes.size());
    if (deployment.flows.empty())
    {
        return nodes;
    }
    const std::vector<Route> routes = RoutesOf(plan);
    const std::vector<RouteTraffic> traffic = TrafficOf(plan);
    for (size_t index = 0; index < routes.size(); ++index)
    {
        if (routes[index].packets <= 0)
        {
            continue;
        }
        const Flow& flow = deployment.flows[routes[index].flow];
        nodes[flow.from].ownDestinations.insert(flow.to);
        for (const uint32_t link : routes[index].links)
        {
            const auto [sender, receiver] = deployment.links[link];
            nodes[sender].nextHops[flow.to][receiver] += traffic[index].launched;
        }
    }
    return nodes;
}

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
std::optional<Station>
DestinationReader::Read(const Packet& packet, uint16_t protocol)
{
    if (const std::optional<RouteHeader> route = RouteHeaderOf(packet, protocol))
    {
        return std::min(m_addresses->StationOf(Mac8Address(route->destination)),
                        BEYOND_THE_NETWORK);
    }
    std::array<uint8_t, IPV6_HEADER_END> bytes{};
    const uint32_t size = packet.CopyData(bytes.data(), bytes.size());
    if (protocol == Ipv4L3Protocol::PROT_NUMBER && size >= IPV4_HEADER_END)
    {
        return OwnerOf<Ipv4>(Ipv4Address::Deserialize(&bytes[IPV4_DESTINATION_AT]));
    }
    if (protocol == Ipv6L3Protocol::PROT_NUMBER && size >= IPV6_HEADER_END)
    {
        return OwnerOf<Ipv6>(Ipv6Address::Deserialize(&bytes[IPV6_DESTINATION_AT]));
    }
    return std::nullopt;
}

} // namespace ns3::delaysched
