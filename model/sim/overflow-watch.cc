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
/// After so many periods without any, a queue has recovered.
constexpr int64_t PERIODS_TO_RECOVER = 20;

/// What is in the packet, as a user would name it, and what to do about too many.
struct Content
{
    std::string name;
    std::string advice = "send less, or plan more turns for them (AddLink, AddFlow)";
    bool findsItsRate = false; ///< by overflowing a queue, which is then no fault

    bool operator<(const Content& other) const
    {
        return name < other.name;
    }
};

Content
ContentOfTcp()
{
    return {"TCP", "", true};
}

Content
ContentOfUdp(uint16_t port)
{
    constexpr uint16_t AODV_PORT = 654;
    constexpr uint16_t OLSR_PORT = 698;
    constexpr uint16_t DSDV_PORT = 269;
    static const std::map<uint16_t, Content> routing{
        {AODV_PORT,
         {"AODV's own packets",
          "its timers are made for radio, so raise HelloInterval, ActiveRouteTimeout and "
          "NodeTraversalTime"}},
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
    if (bytes[PROTOCOL_AT] == TcpL4Protocol::PROT_NUMBER)
    {
        return ContentOfTcp();
    }
    if ((wordAt(FRAGMENT_OFFSET_AT) & OFFSET_BITS) != 0)
    {
        return {"fragments of IPv4"};
    }
    return bytes[PROTOCOL_AT] == UdpL4Protocol::PROT_NUMBER ? ContentOfUdp(wordAt(PORT_AT))
                                                            : Content{"IPv4"};
}

Content
ContentOfIpv6(const Packet& packet)
{
    constexpr size_t NEXT_HEADER_AT = 6;
    std::array<uint8_t, NEXT_HEADER_AT + 1> bytes{};
    packet.CopyData(bytes.data(), bytes.size());
    return bytes[NEXT_HEADER_AT] == TcpL4Protocol::PROT_NUMBER ? ContentOfTcp() : Content{"IPv6"};
}

Content
ContentOf(const Packet& packet, uint16_t protocol)
{
    if (protocol == Ipv4L3Protocol::PROT_NUMBER)
    {
        return ContentOfIpv4(packet);
    }
    if (protocol == Ipv6L3Protocol::PROT_NUMBER)
    {
        return ContentOfIpv6(packet);
    }
    if (protocol == ArpL3Protocol::PROT_NUMBER)
    {
        return {"ARP"};
    }
    const std::optional<RouteHeader> route = RouteHeaderOf(packet, protocol);
    return {"protocol " + std::to_string(route ? route->protocol : protocol)};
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
    // Whoever asks StartTraffic for too high a load knows it, and an outage has its own warning.
    if (reason == DropReason::QUEUE_FULL && self->m_installation.Macs()[node]->IsFull() &&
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
    const Time period = ToTime(plan.timetable.period);
    if (Simulator::Now() > overflows.nextPeriod + period * PERIODS_TO_RECOVER)
    {
        overflows.periods = 0;
    }
    overflows.nextPeriod = Simulator::Now() + period;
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
    if (content.findsItsRate)
    {
        return;
    }
    m_warned = true;
    Warn("queue_full: a queue of " + plan.deployment.nodes[node] +
         " keeps overflowing, most of all with " + content.name + " (" + std::to_string(count) +
         " of " + std::to_string(policy.Size()) + " waiting): " + content.advice);
}

} // namespace ns3::delaysched
