// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_DESTINATIONS_H
#define DELAY_SCHED_DESTINATIONS_H

#include "mac/router.h"

#include "ns3/delay-sched-deployment.h"
#include "ns3/node-container.h"

#include <map>
#include <memory>

namespace ns3::delaysched
{

/// Reads the nodes at the ends of a packet's route from its header: ours, or that of IPv4 or IPv6.
class DestinationReader
{
  public:
    DestinationReader(NodeContainer nodes, std::shared_ptr<const AddressTable> addresses);

    std::optional<Link> Read(const Packet& packet, uint16_t protocol);

  private:
    template <typename Stack, typename IpAddress>
    Station OwnerOf(const IpAddress& address);

    NodeContainer m_nodes;
    std::shared_ptr<const AddressTable> m_addresses;
    std::map<Address, Station> m_owners; ///< of the IP addresses that were looked up
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_DESTINATIONS_H
