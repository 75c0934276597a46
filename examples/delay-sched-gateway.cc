// SPDX-License-Identifier: GPL-2.0-only

// Four sensors on a line report to a server ashore: over up to four acoustic hops to a gateway,
// and from there by cable.

#include "ns3/applications-module.h"
#include "ns3/delay-sched-module.h"
#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/point-to-point-module.h"
#include "ns3/simulator.h"

#include <iostream>

using namespace ns3;

int
main()
{
    const auto gateway = CreateObject<Node>();
    NodeContainer sensors;
    sensors.Create(4);
    const NodeContainer afloat(gateway, sensors);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(750));
    mobility.Install(afloat);

    delaysched::SolveOptions options;
    options.limits.work = 50;
    delaysched::DelaySchedHelper helper;
    helper.SetSolveOptions(options);
    helper.SetModem(2400, 100);
    helper.SetInterference({delaysched::Interference::Model::RANGE, 1000});
    helper.AddFlows(sensors, gateway);
    helper.Install(afloat);
    helper.InstallInternet();

    const auto server = CreateObject<Node>();
    InternetStackHelper().Install(server);
    const Ipv4InterfaceContainer cable = Ipv4AddressHelper("10.2.0.0", "255.255.255.0")
                                             .Assign(PointToPointHelper().Install(gateway, server));
    // These routes name the gateway as the next hop. The scheduled links lead there.
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();

    const auto reports = DynamicCast<UdpServer>(UdpServerHelper(9).Install(server).Get(0));
    UdpClientHelper client(cable.GetAddress(1), 9);
    client.SetAttribute("MaxPackets", UintegerValue(25));
    client.SetAttribute("Interval", TimeValue(Seconds(30)));
    client.SetAttribute("PacketSize", UintegerValue(64));
    client.Install(sensors);
    Simulator::Stop(Minutes(15));
    Simulator::Run();

    helper.PrintStatistics(std::cout);
    std::cout << "the server received " << reports->GetReceived() << " of 100 reports\n";
    Simulator::Destroy();
}
