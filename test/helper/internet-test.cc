// SPDX-License-Identifier: GPL-2.0-only

#include "line-fixture.h"
#include "script-support.h"

#include "ns3/acoustic-modem-energy-model-helper.h"
#include "ns3/aodv-helper.h"
#include "ns3/basic-energy-source-helper.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-routing-table-entry.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/olsr-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket-factory.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/queue-disc.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/uinteger.h"

namespace ns3::delaysched
{

TEST_P(OnALine, UdpReachesThePredictedRateAndFlowMonitorAgrees)
{
    Install();
    const Ipv4InterfaceContainer addresses = helper.InstallInternet();
    // Twice what the line carries.
    const auto server = StartUdp(nodes.Get(0), nodes.Get(4), addresses.GetAddress(4), 500, 1);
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
    EXPECT_EQ(flow.lostPackets, links[0].Lost(DropReason::QUEUE_FULL));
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

TEST_P(OnALine, FragmentsMayTakeAsLongAsThePlanNeeds)
{
    line.packet = ParseDuration("999.001ms");
    devices = helper.Install(nodes, PlanFramed(line, {}, 1));
    const Ipv4InterfaceContainer addresses = helper.InstallInternet();
    const auto server = StartUdp(nodes.Get(0), nodes.Get(4), addresses.GetAddress(4), 3, 1, 1024);
    RunUntil(1000);
    EXPECT_EQ(server->GetReceived(), 3U);
}

TEST_P(OnALine, AQueueDiscTakesTheBacklog)
{
    helper.SetMacAttribute("QueueLimit", UintegerValue(2));
    Install();
    const Ipv4InterfaceContainer addresses = helper.InstallInternet();
    TrafficControlHelper control;
    control.SetRootQueueDisc("ns3::FifoQueueDisc", "MaxSize", StringValue("10p"));
    const Ptr<QueueDisc> disc = control.Install(devices.Get(0)).Get(0);
    const auto server = StartUdp(nodes.Get(0), nodes.Get(4), addresses.GetAddress(4), 30, 0.001);
    RunUntil(0.5);
    EXPECT_TRUE(devices.Get(0)->GetObject<NetDeviceQueueInterface>()->GetTxQueue(0)->IsStopped());
    EXPECT_EQ(disc->GetNPackets(), 10U);
    RunUntil(100);
    EXPECT_GE(server->GetReceived(), 12U);
    EXPECT_EQ(server->GetReceived() + disc->GetStats().nTotalDroppedPackets, 30U);
    EXPECT_EQ(TotalLost(), 0U);
}

TEST_P(OnALine, TheUsersRoutesAndTimersSurviveANewSchedule)
{
    line.links.push_back({0, 2});
    Install();
    const Ipv4InterfaceContainer addresses = helper.InstallInternet();
    const auto routing = Ipv4StaticRoutingHelper().GetStaticRouting(addresses.Get(0).first);
    routing->AddHostRouteTo("192.168.0.1", addresses.GetAddress(1), 1);
    routing->AddHostRouteTo(addresses.GetAddress(2), addresses.GetAddress(1), 1);
    const std::string timer = "FragmentExpirationTimeout";
    addresses.Get(0).first->SetAttribute(timer, TimeValue(Seconds(7)));
    // The schedule has a direct link, which the user's route passes by.
    const auto server = StartUdp(nodes.Get(0), nodes.Get(2), addresses.GetAddress(2), 2, 100);
    RunUntil(50);
    helper.Reschedule(helper.GetPlan());
    const uint32_t routes = routing->GetNRoutes();
    helper.Reschedule(helper.GetPlan());
    RunUntil(200);
    EXPECT_EQ(server->GetReceived(), 2U);
    EXPECT_EQ(helper.GetStatistics()[4].offered, 0U);
    EXPECT_EQ(routing->GetNRoutes(), routes);
    EXPECT_EQ(routing->GetRoute(routes - 6).GetDest(), "192.168.0.1");
    TimeValue timeout;
    addresses.Get(0).first->GetAttribute(timer, timeout);
    EXPECT_EQ(timeout.Get(), Seconds(7));
}

TEST_P(OnALine, ArpFollowsAnAddressThatChanges)
{
    Install();
    EXPECT_THROW(helper.InstallInternet("10.1.1.0", "255.255.255.252"), InputError);
    EXPECT_FALSE(nodes.Get(0)->GetObject<Ipv4>());
    const Ipv4InterfaceContainer addresses = helper.InstallInternet();
    EXPECT_THROW(helper.InstallInternet("10.1.2.0"), InputError);
    NodeContainer others;
    others.Create(5);
    DelaySchedHelper second;
    second.Install(others, helper.GetPlan());
    EXPECT_TRUE(
        Mentions(MessageOf<InputError>([&] { second.InstallInternet(); }), "already in use"));
    devices.Get(1)->SetAddress(Mac8Address(77));
    const auto server = StartUdp(nodes.Get(0), nodes.Get(2), addresses.GetAddress(2), 2, 5);
    RunUntil(50);
    EXPECT_EQ(server->GetReceived(), 2U);
}

TEST_P(OnALine, WarnsOnceOfAMissingWayBackAndOfAnMtuTooSmallForIpv6)
{
    InternetStackHelper().Install(nodes);
    Install();
    const Ipv4InterfaceContainer addresses = helper.InstallInternet();
    testing::internal::CaptureStderr();
    Ipv6AddressHelper().Assign(devices);
    StartUdp(nodes.Get(1), nodes.Get(0), addresses.GetAddress(0), 5, 1);
    RunUntil(20);
    const std::string warnings = testing::internal::GetCapturedStderr();
    EXPECT_EQ(Occurrences(warnings, "no turn for 2->1"), 1U) << warnings;
    EXPECT_TRUE(Mentions(warnings, "add a link or a flow from 2 to 1"));
    EXPECT_EQ(Occurrences(warnings, "IPv6 needs an MTU of 1280"), 1U);
}

TEST_P(OnALine, RoutingProtocolsFindTheirOwnWay)
{
    for (const bool aodv : {false, true})
    {
        Deployment chain = LineDeployment(2, 1);
        chain.medium = GetParam();
        chain.links.clear();
        chain.speed = 1.5e6;
        chain.slot.reset();
        chain.modem = Modem{1000000, 246};
        NodeContainer own;
        own.Create(3);
        InternetStackHelper stack;
        stack.SetRoutingHelper(OlsrHelper());
        if (aodv)
        {
            stack.SetRoutingHelper(AodvHelper());
        }
        stack.Install(own);
        DelaySchedHelper routed;
        const Ptr<NetDevice> device = routed.Install(own, PlanFramed(chain, {}, 1)).Get(0);
        const Ipv4InterfaceContainer addresses =
            routed.InstallInternet(aodv ? "10.1.1.0" : "10.1.2.0");
        EXPECT_EQ(Mac48Address::IsMatchingType(device->GetAddress()), aodv) << "or AODV asserts";
        routed.Reschedule();
        const auto server = StartUdp(own.Get(0), own.Get(2), addresses.GetAddress(2), 15, 1);
        RunUntil(Simulator::Now().GetSeconds() + 16);
        EXPECT_GE(server->GetReceived(), 5U) << aodv;
    }
}

TEST(Energy, RunsOutWithoutACrashWhenTheStackCameFirst)
{
    NodeContainer nodes;
    nodes.Create(2);
    InternetStackHelper().Install(nodes);
    DelaySchedHelper helper;
    const NetDeviceContainer devices = helper.Install(nodes, PlanDelayAware(LineDeployment(1, 1)));
    BasicEnergySourceHelper battery;
    battery.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(300));
    AcousticModemEnergyModelHelper().Install(devices.Get(0), battery.Install(nodes.Get(0)).Get(0));
    EXPECT_EQ(Config::LookupMatches("/NodeList/0/DeviceList/*/$ns3::UanNetDevice/Phy").GetN(), 1U);
    helper.StartTraffic(Seconds(20));
    Simulator::Stop(Seconds(30));
    Simulator::Run();
    const LinkStatistics link = helper.GetStatistics()[0];
    EXPECT_EQ(link.received, 6U) << "at 50 W, until a tenth is left";
    EXPECT_EQ(link.Lost(DropReason::PHY_OFF), link.offered - 6);
    Simulator::Destroy();
}

} // namespace ns3::delaysched
