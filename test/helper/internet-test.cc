// SPDX-License-Identifier: GPL-2.0-only

#include "line-fixture.h"

#include "ns3/flow-monitor-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket-factory.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/uinteger.h"

namespace ns3::delaysched
{

TEST_P(OnALine, UdpReachesThePredictedRateAndFlowMonitorAgrees)
{
    Install();
    const Ipv4InterfaceContainer addresses = helper.InstallInternet();
    const auto server = DynamicCast<UdpServer>(UdpServerHelper(9).Install(nodes.Get(4)).Get(0));
    // Twice what the line carries.
    UdpClientHelper client(addresses.GetAddress(4), 9);
    client.SetAttribute("MaxPackets", UintegerValue(500));
    client.SetAttribute("Interval", TimeValue(Seconds(1)));
    client.SetAttribute("PacketSize", UintegerValue(93));
    client.Install(nodes.Get(0));
    FlowMonitorHelper monitoring;
    monitoring.SetMonitorAttribute("MaxPerHopDelay", TimeValue(Seconds(1000)));
    const Ptr<FlowMonitor> monitor = monitoring.Install(nodes);
    RunUntil(100.5);
    const uint64_t warm = server->GetReceived();
    RunUntil(500.5);
    EXPECT_EQ(server->GetReceived() - warm, 200U);
    RunUntil(900);
    const FlowMonitor::FlowStats flow = monitor->GetFlowStats().begin()->second;
    const std::vector<LinkStatistics> links = helper.GetStatistics();
    EXPECT_EQ(flow.txPackets, links[0].offered);
    EXPECT_EQ(flow.rxPackets, links[3].received);
    EXPECT_EQ(flow.rxBytes, links[3].receivedBytes);
    EXPECT_EQ(flow.txPackets - flow.rxPackets, links[0].Lost(DropReason::QUEUE_FULL));
}

TEST_P(OnALine, IpFragmentsALongDatagram)
{
    Install();
    const InetSocketAddress address(helper.InstallInternet().GetAddress(2), 9);
    const auto sink = DynamicCast<PacketSink>(
        PacketSinkHelper("ns3::UdpSocketFactory", address).Install(nodes.Get(2)).Get(0));
    RunUntil(1);
    Socket::CreateSocket(nodes.Get(0), TypeId::LookupByName("ns3::UdpSocketFactory"))
        ->SendTo(Create<Packet>(300), 0, address);
    RunUntil(60);
    EXPECT_EQ(sink->GetTotalRx(), 300U);
}

TEST_P(OnALine, PacketSocketsCarryAnyProtocolAndBroadcastsReachEveryNeighbour)
{
    line.links = {{1, 0}, {1, 2}, {1, 3}};
    Install();
    PacketSocketHelper().Install(nodes);
    PacketSocketAddress address;
    address.SetSingleDevice(0);
    address.SetProtocol(0xbeef);
    address.SetPhysicalAddress(devices.Get(1)->GetBroadcast());
    std::vector<Ptr<Socket>> sockets;
    for (uint32_t node = 0; node < 5; ++node)
    {
        sockets
            .emplace_back(Socket::CreateSocket(nodes.Get(node), PacketSocketFactory::GetTypeId()))
            ->Bind(address);
    }
    sockets[1]->SendTo(Create<Packet>(50), 0, address);
    address.SetPhysicalAddress(devices.Get(3)->GetAddress());
    sockets[1]->SendTo(Create<Packet>(7), 0, address);
    Simulator::Run();
    std::vector<uint32_t> bytes;
    for (const Ptr<Socket>& socket : sockets)
    {
        bytes.push_back(socket->GetRxAvailable());
    }
    EXPECT_EQ(bytes, (std::vector<uint32_t>{50, 0, 50, 57, 0}));
}

} // namespace ns3::delaysched
