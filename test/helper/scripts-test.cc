// SPDX-License-Identifier: GPL-2.0-only

// What ordinary scripts do around the helper: none may crash, miscount or lose packets in silence.

#include "script-fixture.h"

#include "ns3/acoustic-modem-energy-model-helper.h"
#include "ns3/basic-energy-source-helper.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/config.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/queue-size.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simulator.h"
#include "ns3/sixlowpan-helper.h"
#include "ns3/string.h"
#include "ns3/uan-net-device.h"
#include "ns3/uan-phy-gen.h"
#include "ns3/uan-prop-model-thorp.h"

namespace ns3::delaysched
{

namespace
{

void
NoteTracedSize(std::set<uint32_t>* sizes, Ptr<const Packet> frame)
{
    sizes->insert(frame->GetSize());
}

class Script : public ThreeInALine
{
  protected:
    /// A host at 10.2.0.2, on a cable to node 0.
    Ptr<Node> AddHost() const
    {
        auto host = CreateObject<Node>();
        InternetStackHelper().Install(host);
        Ipv4AddressHelper("10.2.0.0", "255.255.255.0")
            .Assign(SimpleNetDeviceHelper().Install({nodes.Get(0), host}));
        return host;
    }

    static Ptr<Ipv4StaticRouting> RoutingOf(const Ptr<Node>& node)
    {
        return Ipv4StaticRoutingHelper().GetStaticRouting(node->GetObject<Ipv4>());
    }

    Ptr<FlowMonitor> Monitor(double perHopSeconds)
    {
        monitoring.SetMonitorAttribute("MaxPerHopDelay", TimeValue(Seconds(perHopSeconds)));
        return monitoring.Install(nodes);
    }

    Ptr<UdpServer> StartLossyFragments()
    {
        helper.SetDelivery(0.8);
        helper.Install(nodes);
        return StartUdp(nodes.Get(2),
                        nodes.Get(0),
                        helper.InstallInternet().GetAddress(0),
                        50,
                        15,
                        500);
    }

    /// Sends three datagrams of this size over 6LoWPAN, and returns their server.
    Ptr<UdpServer> StartSixLowPan(uint32_t bytes)
    {
        const NetDeviceContainer adapters = SixLowPanHelper().Install(helper.Install(nodes));
        InternetStackHelper().Install(nodes);
        const Ipv6InterfaceContainer addresses = Ipv6AddressHelper().Assign(adapters);
        UdpClientHelper client(addresses.GetAddress(0, 1), 9);
        client.SetAttribute("MaxPackets", UintegerValue(3));
        client.SetAttribute("Interval", TimeValue(Seconds(1000)));
        client.SetAttribute("PacketSize", UintegerValue(bytes));
        client.Install(nodes.Get(1)).Start(Seconds(1000));
        return DynamicCast<UdpServer>(UdpServerHelper(9).Install(nodes.Get(0)).Get(0));
    }

    FlowMonitorHelper monitoring;
};

} // namespace

TEST_F(Script, FlowMonitorCountsAFragmentedDatagramOnceWhicheverTimerEndsFirst)
{
    const auto server = StartLossyFragments();
    const Ptr<FlowMonitor> monitor = Monitor(500);
    // Before either timer of the last datagrams ends, and after both.
    for (const double seconds : {800, 5000})
    {
        RunFor(seconds);
        const FlowMonitor::FlowStats flow = monitor->GetFlowStats().begin()->second;
        EXPECT_GT(flow.rxPackets, 0U);
        EXPECT_EQ(flow.rxPackets, server->GetReceived());
        EXPECT_EQ(flow.lostPackets, 50 - server->GetReceived());
    }
}

TEST_F(Script, FlowMonitorCountsAnIpv6DatagramOnce)
{
    Config::SetDefault("ns3::Ipv6ExtensionFragment::FragmentExpirationTimeout",
                       TimeValue(Hours(1)));
    helper.SetModem(48000, 1280);
    helper.SetDelivery(nodes.Get(1), nodes.Get(0), 0.7);
    const NetDeviceContainer devices = helper.Install(nodes);
    InternetStackHelper().Install(nodes);
    const Ipv6Address address = Ipv6AddressHelper().Assign(devices).GetAddress(0, 1);
    const auto server = StartUdp(nodes.Get(1), nodes.Get(0), address, 50, 15, 3000);
    const Ptr<FlowMonitor> monitor = Monitor(100);
    RunFor(2000);
    EXPECT_EQ(Occurrences(Warnings(), "FlowMonitor crashes"), 1U) << "on any device";
    EXPECT_GT(server->GetReceived(), 0U);
    EXPECT_EQ(monitor->GetFlowStats().begin()->second.lostPackets, 50 - server->GetReceived());
}

TEST_F(Script, FlowMonitorCountsEveryLostTcpSegment)
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(40));
    helper.SetDelivery(0.8);
    helper.Install(nodes);
    const InetSocketAddress address(helper.InstallInternet().GetAddress(0), 9);
    PacketSinkHelper("ns3::TcpSocketFactory", address).Install(nodes.Get(0));
    BulkSendHelper source("ns3::TcpSocketFactory", address);
    source.SetAttribute("MaxBytes", UintegerValue(2000));
    source.Install(nodes.Get(2));
    const Ptr<FlowMonitor> monitor = Monitor(1e6);
    RunFor(10000);
    uint64_t lost = 0;
    for (const auto& [id, flow] : monitor->GetFlowStats())
    {
        EXPECT_EQ(flow.lostPackets, flow.txPackets - flow.rxPackets);
        lost += flow.lostPackets;
    }
    EXPECT_GT(lost, 20U);
    EXPECT_EQ(lost, Total(helper).Lost());
}

TEST_F(Script, ReschedulingFindsImpliedLinksAnewAndKeepsListedOnes)
{
    DelaySchedHelper given;
    DelaySchedHelper listed = Configured();
    listed.AddLink(nodes.Get(0), nodes.Get(1));
    listed.Install(nodes);
    helper.Install(nodes);
    given.Install(nodes, helper.GetPlan());
    given.SetSolveOptions(Maximising(Objective::MAX_MIN, {}, 5));
    for (const auto& [x, links] : {std::pair(900, 6U), std::pair(5000, 2U), std::pair(1500, 4U)})
    {
        MoveTo(2, x);
        for (DelaySchedHelper* each : {&helper, &given, &listed})
        {
            each->Reschedule();
            EXPECT_EQ(each->GetPlan().deployment.links.size(), each == &listed ? 1U : links);
        }
    }
}

TEST_F(Script, ALateSettingIsHonouredOrRefused)
{
    helper.AddLink(nodes.Get(0), nodes.Get(1));
    const NetDeviceContainer devices = helper.Install(nodes);
    helper.SetModem(100, 10);
    EXPECT_TRUE(Mentions(Warnings(), "SetModem is refused"));
    helper.SetMacAttribute("BufferLimit", UintegerValue(7));
    UintegerValue limit;
    DynamicCast<UanNetDevice>(devices.Get(2))->GetMac()->GetAttribute("BufferLimit", limit);
    EXPECT_EQ(limit.Get(), 7U);
    helper.AddLink(nodes.Get(2), nodes.Get(1));
    RunFor(1);
    EXPECT_TRUE(Mentions(Warnings(), "AddLink came after Install"));
    helper.SetMargin(MilliSeconds(5));
    helper.Reschedule();
    RunFor(1);
    EXPECT_EQ(Warnings(), "");
    EXPECT_EQ(helper.GetPlan().deployment.links.size(), 2U);
    EXPECT_EQ(helper.GetPlan().timing.margin, ParseDuration("5ms"));
    Configured().Install(nodes, helper.GetPlan());
    EXPECT_TRUE(Mentions(Warnings(), "SetModem is refused, since Install was given a plan"));
}

TEST_F(Script, AnErrorNamesTheCallToChange)
{
    const auto refusal = [&](const std::function<void(DelaySchedHelper&)>& set) {
        return MessageOf<InputError>([&] {
            DelaySchedHelper fresh = Configured();
            set(fresh);
            fresh.Install(nodes);
        });
    };
    EXPECT_EQ(refusal([](auto& each) { each = {}; }),
              "the network needs a time on air: call SetModem, SetPacket or SetSlot");
    EXPECT_TRUE(
        Mentions(MessageOf<InputError>([&] { helper.Install(nodes.Get(0)); }), "in one call"));
    const std::map<std::string, std::function<void(DelaySchedHelper&)>> mistakes{
        {"SetMargin", [](auto& each) { each.SetMargin(Seconds(-1)); }},
        {"SetPacket", [](auto& each) { each.SetPacket(MilliSeconds(1)); }},
        {"SetModem", [](auto& each) { each.SetModem(0, 100); }},
        {"SetMedium", [](auto& each) { each.SetMedium(Medium::ACOUSTIC, -1); }},
        {"SetUncertainty",
         [](auto& each) {
             each.SetUncertainty({0, 1500});
         }},
        {"SetRadius", [&](auto& each) { each.SetRadius(CreateObject<Node>(), 1); }},
        {"SetDelivery", [](auto& each) { each.SetDelivery(90); }},
        {"SetLossSpell", [](auto& each) { each.SetLossSpell(Time()); }},
        {"SetReliable", [](auto& each) { each.SetRetries(3); }},
        {"SetLoad", [](auto& each) { each.SetObjective(Objective::DELAY); }},
        {"SetFramed", [](auto& each) { each.SetFramed(0); }},
        {"AddLink", [&](auto& each) { each.AddLink(nodes.Get(0), nodes.Get(2)); }},
        {"AddFlows", [&](auto& each) { each.AddFlows(nodes.Get(0), nodes.Get(0)); }}};
    for (const auto& [call, mistake] : mistakes)
    {
        const std::string message = refusal(mistake);
        EXPECT_TRUE(Mentions(message, call));
        EXPECT_FALSE(Mentions(message, "--"));
    }
    EXPECT_EQ(nodes.Get(0)->GetNDevices(), 0U);
}

TEST_F(Script, APacketSocketsOversizedPacketsBringAWarning)
{
    const NetDeviceContainer devices = helper.Install(nodes);
    PacketSocketHelper().Install(nodes);
    PacketSocketAddress address;
    address.SetSingleDevice(0);
    address.SetPhysicalAddress(devices.Get(1)->GetAddress());
    OnOffHelper source("ns3::PacketSocketFactory", address);
    source.Install(nodes.Get(0));
    source.Install(nodes.Get(2));
    RunFor(1.1);
    EXPECT_EQ(Occurrences(Warnings(), "packets of 512 bytes, but the MTU is 100"), 1U);
}

TEST_F(Script, FragmentsReachACabledHostThroughAGatewayTwoHopsAway)
{
    helper.SetModem(80, 100);
    helper.Install(nodes);
    const Ipv4InterfaceContainer addresses = helper.InstallInternet();
    const Ptr<Node> host = AddHost();
    for (const uint32_t node : {1, 2})
    {
        RoutingOf(nodes.Get(node))->SetDefaultRoute(addresses.GetAddress(0), 1);
    }
    const auto server = StartUdp(nodes.Get(2), host, Ipv4Address("10.2.0.2"), 10, 300, 300);
    RunFor(4000);
    EXPECT_EQ(server->GetReceived(), 10U);
    EXPECT_EQ(Warnings(), "");
}

TEST_F(Script, GlobalRoutesFollowTheScheduledLinksBothWays)
{
    helper.Install(nodes);
    const Ipv4InterfaceContainer addresses = helper.InstallInternet();
    const Ptr<Node> host = AddHost();
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    const auto ashore = StartUdp(nodes.Get(2), host, Ipv4Address("10.2.0.2"), 10, 5, 50);
    const auto afloat = StartUdp(host, nodes.Get(2), addresses.GetAddress(2), 10, 5, 50);
    RunFor(100);
    EXPECT_EQ(ashore->GetReceived(), 10U);
    EXPECT_EQ(afloat->GetReceived(), 10U);
}

TEST_F(Script, ATimeoutThatTheScriptSetsTooShortIsNamed)
{
    helper.SetModem(80, 100);
    helper.Install(nodes);
    helper.InstallInternet();
    AddHost()->GetObject<Ipv4>()->SetAttribute("FragmentExpirationTimeout", TimeValue(Seconds(40)));
    RunFor(1);
    EXPECT_TRUE(Mentions(Warnings(), "Ipv4L3Protocol::FragmentExpirationTimeout is 40 s"));
}

TEST_F(Script, SixLowPanResolvesAndReassemblesAtEightyBitsPerSecond)
{
    helper.SetModem(80, 48);
    const auto server = StartSixLowPan(300);
    RunFor(6000);
    EXPECT_EQ(server->GetReceived(), 3U);
}

TEST_F(Script, AnMtuThatIpv6CannotUseIsNamedBeforeNs3Aborts)
{
    helper.SetModem(80, 40);
    StartSixLowPan(20);
    RunFor(1e-6);
    EXPECT_TRUE(Mentions(Warnings(), "6LoWPAN needs an MTU of 48"));
    Ipv6AddressHelper("2001:2::", Ipv6Prefix(64)).Assign(Configured().Install(nodes));
    EXPECT_TRUE(Mentions(Warnings(), "IPv6 needs an MTU of 1280"));
}

TEST_F(Script, RoutesComeBackWithTheirInterface)
{
    helper.Install(nodes);
    const Ipv4InterfaceContainer addresses = helper.InstallInternet();
    const auto [ip, interface] = addresses.Get(2);
    const uint32_t routes = RoutingOf(nodes.Get(2))->GetNRoutes();
    RunFor(1);
    ip->SetDown(interface);
    helper.Reschedule();
    EXPECT_EQ(RoutingOf(nodes.Get(2))->GetNRoutes(), 1U) << "the loopback's";
    ip->SetUp(interface);
    EXPECT_EQ(RoutingOf(nodes.Get(2))->GetNRoutes(), routes);
    const auto server = StartUdp(nodes.Get(2), nodes.Get(0), addresses.GetAddress(0), 5, 5, 50);
    RunFor(60);
    EXPECT_EQ(server->GetReceived(), 5U);
}

TEST_F(Script, AddressesMayBeAssignedDuringTheRun)
{
    const NetDeviceContainer devices = helper.Install(nodes);
    InternetStackHelper().Install(nodes.Get(0));
    RunFor(10);
    InternetStackHelper().Install({nodes.Get(1), nodes.Get(2)});
    const Ipv4InterfaceContainer addresses =
        Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    const auto server = StartUdp(nodes.Get(0), nodes.Get(1), addresses.GetAddress(1), 5, 10, 50);
    Socket::CreateSocket(nodes.Get(2), TypeId::LookupByName("ns3::UdpSocketFactory"))
        ->SendTo(Create<Packet>(20), 0, InetSocketAddress(addresses.GetAddress(1), 9));
    RunFor(100);
    EXPECT_EQ(server->GetReceived(), 6U);
}

TEST_F(Script, ArpWaitsAsLongAsThePlanNeedsOrWarns)
{
    helper.SetModem(80, 100);
    const NetDeviceContainer devices = helper.Install(nodes);
    InternetStackHelper().Install(nodes);
    const Ipv4InterfaceContainer addresses =
        Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    const auto server = StartUdp(nodes.Get(1), nodes.Get(0), addresses.GetAddress(0), 5, 500, 50);
    RunFor(3000);
    EXPECT_EQ(server->GetReceived(), 5U);
    EXPECT_EQ(Warnings(), "");
    StartUdp(nodes.Get(1), nodes.Get(2), addresses.GetAddress(2), 10, 1, 50);
    RunFor(100);
    EXPECT_EQ(Occurrences(Warnings(), "ARP has dropped"), 1U);
}

TEST_F(Script, TheQueuesMaxSizeIsSetAsOnOtherDevices)
{
    const Ptr<NetDevice> device = helper.Install(nodes).Get(0);
    SimpleNetDeviceHelper().Install(nodes);
    for (const char* size : {"3p", "350B"})
    {
        Config::Set("/NodeList/*/DeviceList/*/TxQueue/MaxSize", StringValue(size));
        int accepted = 0;
        for (int packet = 0; packet < 10; ++packet)
        {
            accepted += device->Send(Create<Packet>(100), Mac8Address(1), 0) ? 1 : 0;
        }
        EXPECT_EQ(accepted, 3);
        RunFor(100);
    }
}

TEST_F(Script, MobilityMayBeInstalledAfterAPlan)
{
    for (const Medium medium : {Medium::ACOUSTIC, Medium::RADIO})
    {
        Deployment pair = LineDeployment(1, 1);
        pair.medium = medium;
        pair.speed = 1500;
        NodeContainer bare;
        bare.Create(2);
        helper = {};
        helper.Install(bare, PlanDelayAware(pair));
        MobilityHelper mobility;
        mobility.SetMobilityModel("ns3::ConstantVelocityMobilityModel");
        mobility.Install(bare.Get(0));
        bare.Get(0)->GetObject<ConstantVelocityMobilityModel>()->SetVelocity({-100, 0, 0});
        const LinkStatistics total = Saturate(60);
        EXPECT_GT(total.received, 0U);
        EXPECT_GT(total.Lost(DropReason::OUT_OF_RANGE), 30U);
    }
}

TEST_F(Script, MobilityThatComesTooLateBringsAWarning)
{
    NodeContainer bare;
    bare.Create(2);
    DelaySchedHelper given;
    given.Install(bare, PlanDelayAware(LineDeployment(1, 1)));
    given.StartTraffic(Seconds(1));
    MobilityHelper().Install(bare);
    EXPECT_EQ(Occurrences(Warnings(), "keeps its ConstantPositionMobilityModel"), 1U);
}

TEST_F(Script, ReliableLinksDeliverEveryDatagramAndFlowMonitorCountsNoLoss)
{
    helper.SetReliable();
    helper.AddFlow(nodes.Get(2), nodes.Get(0));
    const auto server = StartLossyFragments();
    const Ptr<FlowMonitor> monitor = Monitor(1e6);
    RunFor(300);
    helper.Reschedule();
    RunFor(2000);
    EXPECT_EQ(server->GetReceived(), 50U);
    EXPECT_EQ(monitor->GetFlowStats().begin()->second.lostPackets, 0U);
    EXPECT_EQ(RoutingOf(nodes.Get(0))->GetNRoutes(), 2U) << "none over turns for acknowledgements";
    EXPECT_EQ(Warnings(), "");
}

TEST_F(Script, FlowMonitorCountsWhatPassesTheRetryLimit)
{
    helper.SetReliable();
    helper.SetRetries(1);
    helper.SetDelivery(0.6);
    helper.Install(nodes);
    const Ipv4Address address = helper.InstallInternet().GetAddress(0);
    const auto server = StartUdp(nodes.Get(2), nodes.Get(0), address, 200, 5, 50);
    const Ptr<FlowMonitor> monitor = Monitor(1e6);
    RunFor(1500);
    EXPECT_NEAR(server->GetReceived(), 200 * 0.84 * 0.84, 25);
    EXPECT_EQ(monitor->GetFlowStats().begin()->second.lostPackets, 200 - server->GetReceived());
}

TEST_F(Script, NodeTdmaCarriesIpAndStaysAcrossANewSchedule)
{
    helper.SetNodeTdma();
    helper.Install(nodes);
    const Ipv4Address address = helper.InstallInternet().GetAddress(2);
    helper.Reschedule();
    const auto server = StartUdp(nodes.Get(0), nodes.Get(2), address, 5, 5, 50);
    RunFor(200);
    EXPECT_EQ(helper.GetPlan().kind, PlanKind::NODE_TDMA);
    EXPECT_EQ(server->GetReceived(), 5U);
}

TEST_F(Script, ABatteryStopsItsOwnModem)
{
    for (const size_t powered : {0, 1})
    {
        nodes = NodesAt({0, 750});
        std::array<DelaySchedHelper, 2> helpers{Configured(), Configured()};
        const std::array<NetDeviceContainer, 2> devices{helpers[0].Install(nodes),
                                                        helpers[1].Install(nodes)};
        BasicEnergySourceHelper battery;
        battery.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(300));
        AcousticModemEnergyModelHelper().Install(devices[powered].Get(0),
                                                 battery.Install(nodes.Get(0)).Get(0));
        helpers[0].StartTraffic(Seconds(60));
        helpers[1].StartTraffic(Seconds(60));
        RunFor(70);
        EXPECT_GT(Total(helpers[powered]).Lost(DropReason::PHY_OFF), 50U);
        EXPECT_EQ(Total(helpers[1 - powered]).Lost(), 0U);
    }
}

TEST_F(Script, DefaultsThatAreSetToWhatTheyWereChangeNothing)
{
    Config::SetDefault("ns3::Ipv4L3Protocol::FragmentExpirationTimeout", StringValue("+30s"));
    Config::SetDefault("ns3::UanChannel::PropagationModel", StringValue("ns3::UanPropModelIdeal"));
    Config::SetDefault("ns3::UanChannel::NoiseModel", StringValue("ns3::UanNoiseModelDefault"));
    Config::SetDefault("ns3::UanPhyGen::PerModel", StringValue("ns3::UanPhyPerGenDefault"));
    Config::SetDefault("ns3::UanPhyGen::CcaThreshold", StringValue("10"));
    const Ptr<NetDevice> device = helper.Install(nodes).Get(0);
    TimeValue timeout;
    helper.InstallInternet().Get(0).first->GetAttribute("FragmentExpirationTimeout", timeout);
    EXPECT_GT(timeout.Get(), Seconds(1000));
    EXPECT_EQ(DynamicCast<UanNetDevice>(device)->GetPhy()->GetCcaThresholdDb(), 66);
    EXPECT_EQ(Warnings(), "");
}

TEST_F(Script, ThePlanKnowsTheReceiversGainAndEitherPowerOfADualPhy)
{
    // At 125 dB, 750 m are heard and 1500 m are not.
    rule = {Interference::Model::SINR};
    rule.txPowerDb = 135;
    Config::SetDefault("ns3::UanTransducerHd::RxGainDb", DoubleValue(-10));
    helper = Configured();
    helper.Install(nodes);
    helper.Reschedule();
    EXPECT_EQ(helper.GetPlan().deployment.links.size(), 4U);
    EXPECT_EQ(Saturate(30).Lost(), 0U);

    Config::Reset();
    rule.txPowerDb.reset();
    helper = Configured();
    helper.SetPhy("ns3::UanPhyDual",
                  "SupportedModesPhy1",
                  OnlyMode(UanTxMode::PSK, 300, 4),
                  "SupportedModesPhy2",
                  OnlyMode(UanTxMode::PSK, 2400, 4),
                  "TxPowerPhy2",
                  DoubleValue(125));
    helper.Install(NodesAt({0, 750, 1500}));
    EXPECT_EQ(helper.GetPlan().deployment.links.size(), 4U);
    EXPECT_EQ(Saturate(30).Lost(), 0U);
    EXPECT_EQ(Warnings(), "");
}

TEST_F(Script, ChannelAndPhySettingsThatThePlanDoesNotKnowBringWarnings)
{
    Config::SetDefault("ns3::UanNoiseModelDefault::Wind", DoubleValue(9));
    Config::SetDefault("ns3::UanPropModelThorp::SpreadCoef", DoubleValue(1.6));
    helper.SetInterference({Interference::Model::SINR});
    helper.Install(nodes);
    Config::Set("/NodeList/*/DeviceList/*/Phy/TxPower", DoubleValue(100));
    RunFor(1);
    const std::string warnings = Warnings();
    EXPECT_TRUE(Mentions(warnings, "Wind is overridden"));
    EXPECT_TRUE(Mentions(warnings, "SpreadCoef is overridden"));
    EXPECT_EQ(Occurrences(warnings, "has a power of 100 dB"), 1U);

    helper = Configured();
    helper.Install(nodes, WaterOf(CreateObject<UanPropModelThorp>()));
    Saturate(10);
    EXPECT_EQ(Occurrences(Warnings(), "which the plan takes to be out of range"), 1U);
}

TEST_F(Script, ThePhysTracesSeeTheRealFrame)
{
    helper.SetModem(46.9, 32);
    helper.SetOverhead(MilliSeconds(200));
    const NetDeviceContainer devices = helper.Install(nodes);
    std::map<std::string, std::set<uint32_t>> sizes;
    for (const char* trace : {"PhyTxBegin", "PhyTxEnd", "PhyRxBegin", "PhyRxEnd", "PhyRxDrop"})
    {
        Config::ConnectWithoutContext(std::string("/NodeList/*/DeviceList/*/Phy/") + trace,
                                      MakeBoundCallback(&NoteTracedSize, &sizes[trace]));
    }
    EXPECT_EQ(Saturate(200).Lost(), 0U);
    DynamicCast<UanNetDevice>(devices.Get(1))->SetSleepMode(true);
    devices.Get(0)->Send(Create<Packet>(32), Mac8Address(1), 0);
    RunFor(100);
    for (const auto& [trace, seen] : sizes)
    {
        EXPECT_EQ(seen, std::set<uint32_t>{36}) << trace;
    }
}

TEST_F(Script, TheHelperStatesLossesFlowsAndLoads)
{
    helper.SetDelivery(nodes.Get(1), nodes.Get(0), 1);
    helper.SetDelivery(0.5);
    helper.SetLossSpell(Seconds(3));
    helper.AddFlows(nodes, nodes.Get(0));
    helper.SetLoad(0.05, 4);
    helper.Install(nodes);
    const Deployment& deployment = helper.GetPlan().deployment;
    EXPECT_EQ(deployment.flows.size(), 2U);
    EXPECT_EQ(deployment.deliveries[1][0], 1);
    EXPECT_EQ(deployment.deliveries[2][1], 0.5);
    helper.StartTraffic(Seconds(3000), {Traffic::Kind::POISSON, 0.05, {}});
    Simulator::Run();
    for (const LinkStatistics& link : helper.GetStatistics())
    {
        EXPECT_EQ(link.Lost() > 0, link.link == "2->1");
        EXPECT_TRUE(link.link != "2->1" || link.offered % 4 == 0);
    }
}

TEST_F(Script, APlanForDelayCarriesItsLoadAfterANewSchedule)
{
    helper.SetObjective(Objective::DELAY);
    helper.SetLoad(0.1);
    helper.Install(nodes);
    helper.Reschedule();
    EXPECT_EQ(helper.GetPlan().solution.objective, Objective::DELAY);
    EXPECT_TRUE(helper.GetPlan().predictedDelay);
    helper.StartTraffic(Seconds(1000), {Traffic::Kind::POISSON, 0.1, {}});
    Simulator::Run();
    EXPECT_NEAR(Total(helper).received, 0.1 * 1000 * 2400 / (8 * 104), 60);
    EXPECT_EQ(Total(helper).Lost(), 0U);
}

TEST_F(Script, ANodeMayMoveWithinItsRadiusAndMotionWithoutAWarning)
{
    Uncertainty sea;
    sea.motion = 0.5;
    helper.SetUncertainty(sea);
    const auto drift = CreateObject<ConstantVelocityMobilityModel>();
    drift->SetPosition({750, 0, 0});
    const auto buoy = CreateObject<Node>();
    buoy->AggregateObject(drift);
    helper.SetRadius(buoy, 50);
    helper.Install({nodes.Get(0), buoy, nodes.Get(2)});
    drift->SetVelocity({0.5, 0, 0});
    helper.StartTraffic(Seconds(300));
    RunFor(99.9);
    EXPECT_EQ(Warnings(), "");
    EXPECT_EQ(Total(helper).Lost(), 0U);
    RunFor(10);
    EXPECT_EQ(Occurrences(Warnings(), "beyond its radius of 50 m"), 1U);
    helper.Reschedule();
    drift->SetVelocity({0, 0.6, 0});
    RunFor(10);
    EXPECT_EQ(Occurrences(Warnings(), "goes at 0.6 m/s"), 1U);
}

} // namespace ns3::delaysched
