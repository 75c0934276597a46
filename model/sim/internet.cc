// SPDX-License-Identifier: GPL-2.0-only

#include "sim/internet.h"

#include "sim/next-hops.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-generator.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-routing-table-entry.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"

#include <sstream>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedInternet");

namespace
{

/// Marks our host routes. ns-3 takes the first host route that matches, whatever its metric.
constexpr uint32_t OWN_ROUTE_METRIC = 65000;

/// A routing protocol without routes, which learns when an interface comes up.
class InterfaceListener : public Ipv4StaticRouting
{
  public:
    void NotifyInterfaceUp(uint32_t interface) override
    {
        onUp(interface);
    }

    void NotifyAddAddress(uint32_t /*interface*/, Ipv4InterfaceAddress /*address*/) override
    {
    }

    std::function<void(uint32_t)> onUp = [](uint32_t) {};
};

/// ns-3 would abort, or go on with wrong addresses.
void
RequireFreeAddresses(const Ipv4Address& network, const Ipv4Mask& mask, uint32_t count)
{
    std::ostringstream place;
    place << "the network " << network << " with the mask " << mask;
    if ((network.Get() & ~mask.Get()) != 0 || ~mask.Get() <= count)
    {
        throw InputError(place.str() + " needs zero host bits, and room for " +
                         std::to_string(count) + " nodes");
    }
    // Older releases answer the wrong way round, so compare with an address that is surely free.
    const bool free = Ipv4AddressGenerator::IsAddressAllocated(Ipv4Address::GetBroadcast());
    for (uint32_t host = 1; host <= count; ++host)
    {
        if (Ipv4AddressGenerator::IsAddressAllocated(Ipv4Address(network.Get() + host)) != free)
        {
            throw InputError(place.str() + " is already in use; give InstallInternet another");
        }
    }
}

std::set<Ipv4Address>
UsersHostRoutes(const Ipv4StaticRouting& routing)
{
    std::set<Ipv4Address> destinations;
    for (uint32_t route = 0; route < routing.GetNRoutes(); ++route)
    {
        if (const auto entry = routing.GetRoute(route);
            entry.IsHost() && routing.GetMetric(route) != OWN_ROUTE_METRIC)
        {
            destinations.insert(entry.GetDest());
        }
    }
    return destinations;
}

} // namespace

std::shared_ptr<Internet>
Internet::Add(Installation& installation, const Ipv4Address& network, const Ipv4Mask& mask)
{
    auto internet = std::make_shared<Internet>(installation, network, mask);
    installation.OnAddressChange([internet](uint32_t /*node*/) { internet->FillArpCaches(); });
    for (uint32_t node = 0; node < installation.Nodes().GetN(); ++node)
    {
        if (internet->RoutingOf(node))
        {
            internet->YieldToNewRoutes(node);
            internet->RestoreRoutesOnSetUp(node);
        }
    }
    return internet;
}

Internet::Internet(const Installation& installation,
                   const Ipv4Address& network,
                   const Ipv4Mask& mask)
    : m_installation(installation)
{
    const NodeContainer& nodes = installation.Nodes();
    if (const uint16_t mtu = LeastMtu(installation.Devices()); mtu < LEAST_IPV4_MTU)
    {
        throw InputError("IPv4 needs a payload of at least 68 bytes, but the modem's is " +
                         std::to_string(mtu) +
                         ": give it more (SetModem), or use a packet socket, which reaches a "
                         "flow's destination without IP");
    }
    RequireFreeAddresses(network, mask, nodes.GetN());
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    Ipv4AddressHelper addresses(network, mask);
    for (uint32_t node = 0; node < nodes.GetN(); ++node)
    {
        if (!nodes.Get(node)->GetObject<Ipv4>())
        {
            stack.Install(nodes.Get(node));
        }
        // Not by Assign, which adds a CoDel that takes any wait beyond 5 ms for congestion.
        const auto ip = nodes.Get(node)->GetObject<Ipv4>();
        const Ptr<NetDevice> device = installation.Devices().Get(node);
        const int32_t known = ip->GetInterfaceForDevice(device);
        const uint32_t interface = known < 0 ? ip->AddInterface(device) : known;
        m_addresses.push_back(addresses.NewAddress());
        ip->AddAddress(interface, Ipv4InterfaceAddress(m_addresses.back(), mask));
        ip->SetMetric(interface, 1);
        ip->SetUp(interface);
        m_interfaces.Add(ip, interface);
    }
    FollowPlan();
}

/**
 * A node that the schedule does not reach directly is entered with the address of the next hop, as
 * by proxy ARP. A route through it, such as to a gateway, then follows the scheduled links.
 */
void
Internet::FillArpCaches() const
{
    const NetDeviceContainer& devices = m_installation.Devices();
    for (uint32_t node = 0; node < devices.GetN(); ++node)
    {
        const Ptr<ArpCache> cache = ArpCacheOf(devices.Get(node));
        for (uint32_t other = 0; other < devices.GetN(); ++other)
        {
            ArpCache::Entry* entry = cache->Lookup(m_addresses[other]);
            entry = entry != nullptr ? entry : cache->Add(m_addresses[other]);
            const uint32_t hop = m_nextHops[other][node];
            const bool direct = hop == node || m_neighbours.count({node, other}) > 0;
            entry->SetMacAddress(devices.Get(direct ? other : hop)->GetAddress());
            entry->MarkPermanent();
        }
    }
}

/// Null if the node runs only a routing protocol, such as AODV, which then finds the routes.
Ptr<Ipv4StaticRouting>
Internet::RoutingOf(uint32_t node) const
{
    return Ipv4StaticRoutingHelper().GetStaticRouting(m_interfaces.Get(node).first);
}

void
Internet::FollowPlan()
{
    const std::vector<Timeline::Phase>& phases = m_installation.GetTimeline().phases;
    size_t phase = 0;
    while (phase + 1 < phases.size() &&
           m_installation.GetStart() + phases[phase].End() <= Simulator::Now())
    {
        ++phase;
    }
    m_nextChange.Cancel();
    FollowPhase(phase);
}

void
Internet::FollowPhase(size_t phase)
{
    const Deployment& deployment = m_installation.GetPlan().deployment;
    const auto& [phases, regimes] = m_installation.GetTimeline();
    const Regime& regime = regimes[phases[phase].regime];
    m_neighbours.clear();
    for (const uint32_t link : regime.links)
    {
        for (const uint32_t receiver : ReceiversOf(deployment, link))
        {
            m_neighbours.emplace(deployment.links[link].sender, receiver);
        }
    }
    m_nextHops.clear();
    for (uint32_t destination = 0; destination < m_interfaces.GetN(); ++destination)
    {
        m_nextHops.push_back(NextHopsTo(destination, deployment, regime));
    }
    FillArpCaches();
    for (uint32_t node = 0; node < m_interfaces.GetN(); ++node)
    {
        ReplaceRoutes(node);
    }
    size_t next = phase + 1;
    while (next < phases.size() && HaveSameHops(regime, regimes[phases[next].regime]))
    {
        ++next;
    }
    if (next < phases.size())
    {
        const Time change = m_installation.GetStart() + phases[next - 1].End();
        m_nextChange = Simulator::Schedule(Max(Time(), change - Simulator::Now()),
                                           &Internet::FollowPhase,
                                           this,
                                           next);
    }
}

/// Static routing forgets the routes of an interface that goes down.
void
Internet::RestoreRoutesOnSetUp(uint32_t node)
{
    const auto list =
        DynamicCast<Ipv4ListRouting>(m_interfaces.Get(node).first->GetRoutingProtocol());
    if (!list)
    {
        return;
    }
    const auto listener = CreateObject<InterfaceListener>();
    list->AddRoutingProtocol(listener, INT16_MIN);
    listener->onUp = [weak = weak_from_this(), node](uint32_t interface) {
        if (const auto self = weak.lock(); self && interface == self->m_interfaces.Get(node).second)
        {
            self->ReplaceRoutes(node);
            self->YieldToNewRoutes(node);
        }
    };
}

void
Internet::RemoveOwnRoutes(uint32_t node, bool onlyWhereUserHasOne)
{
    const Ptr<Ipv4StaticRouting> routing = RoutingOf(node);
    const std::set<Ipv4Address> users = UsersHostRoutes(*routing);
    for (uint32_t route = routing->GetNRoutes(); route-- > 0;)
    {
        if (const auto entry = routing->GetRoute(route);
            entry.IsHost() && entry.GetInterface() == m_interfaces.Get(node).second &&
            routing->GetMetric(route) == OWN_ROUTE_METRIC &&
            (!onlyWhereUserHasOne || users.count(entry.GetDest()) > 0))
        {
            routing->RemoveRoute(route);
        }
    }
}

/// Ours come after the user's own, which therefore win.
void
Internet::ReplaceRoutes(uint32_t node)
{
    const Ptr<Ipv4StaticRouting> routing = RoutingOf(node);
    if (!routing)
    {
        return;
    }
    RemoveOwnRoutes(node, false);
    const auto [ip, interface] = m_interfaces.Get(node);
    for (uint32_t destination = 0; ip->IsUp(interface) && destination < m_addresses.size();
         ++destination)
    {
        if (const uint32_t next = m_nextHops[destination][node]; next != node)
        {
            NS_LOG_LOGIC(node << " reaches " << destination << " through " << next);
            routing->AddHostRouteTo(m_addresses[destination],
                                    m_addresses[next],
                                    interface,
                                    OWN_ROUTE_METRIC);
        }
    }
}

/// At the instant that an interface comes up, a script may still add routes that ours would hide.
void
Internet::YieldToNewRoutes(uint32_t node)
{
    Simulator::ScheduleNow(&Internet::RemoveOwnRoutes, this, node, true);
}

uint16_t
LeastMtu(const NetDeviceContainer& devices)
{
    uint16_t least = UINT16_MAX;
    for (uint32_t node = 0; node < devices.GetN(); ++node)
    {
        least = std::min(least, devices.Get(node)->GetMtu());
    }
    return least;
}

Ptr<QueueDisc>
QueueDiscOn(const Ptr<NetDevice>& device)
{
    const auto control = device->GetNode()->GetObject<TrafficControlLayer>();
    return control ? control->GetRootQueueDiscOnDevice(device) : nullptr;
}

Ptr<ArpCache>
ArpCacheOf(const Ptr<NetDevice>& device)
{
    const auto ip = device->GetNode()->GetObject<Ipv4L3Protocol>();
    const int32_t interface = ip ? ip->GetInterfaceForDevice(device) : -1;
    return interface < 0 ? nullptr : ip->GetInterface(interface)->GetArpCache();
}

bool
AsksForAddresses(ArpCache& cache)
{
    // Only Internet enters a node's own address.
    const Ptr<Ipv4Interface> interface = cache.GetInterface();
    return interface->GetNAddresses() == 0 ||
           cache.Lookup(interface->GetAddress(0).GetLocal()) == nullptr;
}

} // namespace ns3::delaysched
