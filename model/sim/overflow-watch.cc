// SPDX-License-Identifier: GPL-2.0-only

#include "sim/overflow-watch.h"

#include "mac/router.h"
#include "mac/ticks.h"
#include "mac/turn-policy.h"
#include "mac/warning.h"
#include "sim/internet.h"

#include "ns3/arp-l3-protocol.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/queue-disc.h"
#include "ns3/simulator.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/udp-l4-protocol.h"

#include <algorithm>
#include <array>
#include <map>

namespace ns3::delaysched
{

namespace
{

/// Overflows in fewer periods than this may come from one burst.
constexpr uint32_t PERIODS_OF_OVERFLOW = 5;
/// It brings no warning, since TCP finds its rate by overflowing a queue.
constexpr const char* TCP_CONTENT = "TCP";

/// What is in the packet, as a user would name it, and what to do about too many.
struct Content
{
    std::string name;
    std::string advice = "send less, or plan more turns for them (AddLink, AddFlow)";

    bool operator<(const Content& other) const
    {
        return name < other.name;
    }
};

Content
ContentOfUdp(uint16_t port)
{
    constexpr uint16_t AODV_PORT = 654;
    constexpr uint16_t OLSR_PORT = 698;
    constexpr uint16_t DSDV_PORT = 269;
    static const std::map<uint16_t, Content> routing{
        {AODV_PORT,
         {"AODV's own packets",
          "its timers are made for radio, so raise HelloInterval or set EnableHello to false, and "
          "raise NodeTraversalTime and the timeouts that follow from it"}},
        {OLSR_PORT,
         {"OLSR's own packets",
          "its timers are made for radio, so raise HelloInterval and TcInterval"}},
        {DSDV_PORT,
         {"DSDV's own packets", "its timers are made for radio, so raise PeriodicUpdateInterval"}}};
    const auto found = routing.find(port);
    return found != routing.end() ? found->second : Content{"UDP for port " + std::to_string(port)};
}

/// From the bare bytes, since a script may send anything under this protocol's number.
Content
ContentOfIpv4(const Packet& packet)
{
    // Places in a header without options, and in that of UDP behind it.
    constexpr size_t FRAGMENT_OFFSET_AT = 6;
    constexpr size_t PROTOCOL_AT = 9;
    constexpr size_t PORT_AT = 22;
    constexpr uint16_t OFFSET_BITS = 0x1fff;
    std::array<uint8_t, PORT_AT + 2> bytes{};
    packet.CopyData(bytes.data(), bytes.size());
    const auto wordAt = [&](size_t place) -> uint16_t {
        return bytes[place] << 8 | bytes[place + 1];
    };
    if ((wordAt(FRAGMENT_OFFSET_AT) & OFFSET_BITS) != 0)
    {
        return {"fragments of IPv4"};
    }
    if (bytes[PROTOCOL_AT] == UdpL4Protocol::PROT_NUMBER)
    {
        return ContentOfUdp(wordAt(PORT_AT));
    }
    return {bytes[PROTOCOL_AT] == TcpL4Protocol::PROT_NUMBER ? TCP_CONTENT : "IPv4"};
}

Content
ContentOf(const Packet& packet, uint16_t protocol)
{
    if (protocol == Ipv4L3Protocol::PROT_NUMBER)
    {
        return ContentOfIpv4(packet);
    }
    if (protocol == Ipv6L3Protocol::PROT_NUMBER || protocol == ArpL3Protocol::PROT_NUMBER)
    {
        return {protocol == ArpL3Protocol::PROT_NUMBER ? "ARP" : "IPv6"};
    }
    const std::optional<RouteHeader> route = RouteHeaderOf(packet, protocol);
    return {"of protocol " + std::to_string(route ? route->protocol : protocol)};
}

} // namespace

OverflowWatch::OverflowWatch(const Installation& installation)
    : m_installation(installation),
      m_overflows(installation.Macs().size())
{
    for (uint32_t node = 0; node < installation.Macs().size(); ++node)
    {
        installation.Macs()[node]->TraceConnectWithoutContext(
            "Drop",
            MakeBoundCallback(&OnMacDrop, this, node));
    }
}

void
OverflowWatch::ListenToQueueDiscs()
{
    for (uint32_t node = 0; node < m_overflows.size(); ++node)
    {
        const Ptr<QueueDisc> disc = QueueDiscOn(m_installation.Devices().Get(node));
        if (disc && m_queueDiscs.insert(PeekPointer(disc)).second)
        {
            disc->TraceConnectWithoutContext("Drop",
                                             MakeBoundCallback(&OnQueueDiscDrop, this, node));
        }
    }
}

void
OverflowWatch::OnMacDrop(OverflowWatch* self,
                         uint32_t node,
                         Ptr<const Packet> packet,
                         Mac8Address /*neighbour*/,
                         DropReason reason)
{
    // Whoever asks StartTraffic for too high a load knows it.
    if (reason == DropReason::QUEUE_FULL &&
        !self->m_installation.GetSources().DestinationOf(*packet))
    {
        self->NoteOverflow(node);
    }
}

void
OverflowWatch::OnQueueDiscDrop(OverflowWatch* self,
                               uint32_t node,
                               Ptr<const QueueDiscItem> /*item*/)
{
    self->NoteOverflow(node);
}

void
OverflowWatch::NoteOverflow(uint32_t node)
{
    Overflows& overflows = m_overflows[node];
    if (m_warned || Simulator::Now() < overflows.nextPeriod)
    {
        return;
    }
    const Plan& plan = m_installation.GetPlan();
    overflows.nextPeriod = Simulator::Now() + ToTime(plan.timetable.period);
    const TurnPolicy& policy = m_installation.Macs()[node]->GetTurnPolicy();
    if (++overflows.periods < PERIODS_OF_OVERFLOW || policy.Size() == 0)
    {
        return;
    }
    std::map<Content, size_t> counts;
    for (const auto& [link, queue] : policy.Queues())
    {
        for (const TurnPolicy::Waiting& waiting : queue.packets)
        {
            ++counts[ContentOf(*waiting.packet, waiting.protocol)];
        }
    }
    const auto& [content, count] =
        *std::max_element(counts.begin(), counts.end(), [](const auto& a, const auto& b) {
            return a.second < b.second;
        });
    if (content.name == TCP_CONTENT)
    {
        return;
    }
    m_warned = true;
    Warn("queue_full: a queue of " + plan.deployment.nodes[node] + " keeps overflowing. Of the " +
         std::to_string(policy.Size()) + " packets that wait there, " + std::to_string(count) +
         " are " + content.name + ": " + content.advice);
}

} // namespace ns3::delaysched
