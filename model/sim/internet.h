// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_INTERNET_H
#define DELAY_SCHED_INTERNET_H

#include "sim/installation.h"

#include "ns3/arp-cache.h"
#include "ns3/ipv4-interface-container.h"
#include "ns3/ipv4-static-routing.h"
#include "ns3/queue-disc.h"

#include <set>

namespace ns3::delaysched
{

/// IPv4 on an installation. It changes only what it has added itself.
class Internet : public std::enable_shared_from_this<Internet>
{
  public:
    /**
     * Installs the stack where it is missing, assigns addresses, and fills the ARP caches: a
     * request would time out. If that throws, nothing has changed. The result lives as long as the
     * network.
     */
    static std::shared_ptr<Internet> Add(Installation& installation,
                                         const Ipv4Address& network,
                                         const Ipv4Mask& mask);
    Internet(const Installation& installation, const Ipv4Address& network, const Ipv4Mask& mask);

    const Ipv4InterfaceContainer& Interfaces() const
    {
        return m_interfaces;
    }

    /// Brings our host routes and ARP entries into line with the plan in force, and keeps them so
    /// from phase to phase.
    void FollowPlan();

  private:
    void FollowPhase(size_t phase);
    Ptr<Ipv4StaticRouting> RoutingOf(uint32_t node) const;
    void RemoveOwnRoutes(uint32_t node, bool onlyWhereUserHasOne);
    void ReplaceRoutes(uint32_t node);
    void YieldToNewRoutes(uint32_t node);
    void RestoreRoutesOnSetUp(uint32_t node);
    void FillArpCaches() const;

    const Installation& m_installation;
    EventId m_nextChange;
    Ipv4InterfaceContainer m_interfaces;
    std::vector<Ipv4Address> m_addresses;
    std::vector<std::vector<uint32_t>> m_nextHops;        ///< [destination][node]
    std::set<std::pair<uint32_t, uint32_t>> m_neighbours; ///< senders and receivers with a turn
};

uint16_t LeastMtu(const NetDeviceContainer& devices);

/// Null unless the script has given the device one.
Ptr<QueueDisc> QueueDiscOn(const Ptr<NetDevice>& device);

/// Null unless IPv4 has an interface on the device.
Ptr<ArpCache> ArpCacheOf(const Ptr<NetDevice>& device);

/// Whether ARP has to fill the cache, as InstallInternet has not.
bool AsksForAddresses(ArpCache& cache);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_INTERNET_H
