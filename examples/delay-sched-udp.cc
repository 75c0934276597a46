// SPDX-License-Identifier: GPL-2.0-only

// ns-3's own UDP client and server across a 4-hop line, at the rate that the schedule promises.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/delay-sched-module.h"
#include "ns3/flow-monitor-module.h"

#include <iostream>

using namespace ns3;

int
main()
{
    delaysched::Deployment line = delaysched::LineDeployment(4, 2);
    line.flows = {{0, 4}};
    const delaysched::Plan plan = delaysched::PlanDelayAware(line);
    const double interval =
        delaysched::ToSeconds(plan.timing.slot) / plan.solution.flowRates[0].ToDouble();

    NodeContainer nodes;
    nodes.Create(5);
    delaysched::DelaySchedHelper helper;
    helper.Install(nodes, plan);
    const Ipv4InterfaceContainer addresses = helper.InstallInternet();

    const ApplicationContainer server = UdpServerHelper(9).Install(nodes.Get(4));
    UdpClientHelper client(addresses.GetAddress(4), 9);
    client.SetAttribute("MaxPackets", UintegerValue(500));
    client.SetAttribute("Interval", TimeValue(Seconds(interval)));
    // The IPv4 and UDP headers take 28 bytes.
    client.SetAttribute("PacketSize", UintegerValue(helper.GetModem().payloadBytes - 28));
    client.Install(nodes.Get(0));

    FlowMonitorHelper monitoring;
    // By default, FlowMonitor gives a packet up after 10 s on one hop.
    monitoring.SetMonitorAttribute("MaxPerHopDelay", TimeValue(Seconds(1000)));
    const Ptr<FlowMonitor> monitor = monitoring.InstallAll();
    Simulator::Stop(Seconds(500 * interval + 30));
    Simulator::Run();

    helper.PrintStatistics(std::cout);
    std::cout << "server received " << DynamicCast<UdpServer>(server.Get(0))->GetReceived()
              << " packets, sent one every " << interval << " s\n";
    for (const auto& [id, flow] : monitor->GetFlowStats())
    {
        std::cout << "FlowMonitor: " << flow.rxPackets << " of " << flow.txPackets
                  << " packets, mean delay " << flow.delaySum.GetSeconds() / flow.rxPackets
                  << " s\n";
    }
    Simulator::Destroy();
}
