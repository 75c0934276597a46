// SPDX-License-Identifier: GPL-2.0-only

// A moored buoy wanders among three surveyed nodes. A plan for exact positions loses packets, and
// one that knows the mooring's radius loses none.

#include "ns3/delay-sched-module.h"
#include "ns3/double.h"
#include "ns3/mobility-helper.h"
#include "ns3/rectangle.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <iostream>

using namespace ns3;

namespace
{

void
Run(const std::string& name, bool knowsMooring)
{
    NodeContainer nodes;
    nodes.Create(4);
    const Ptr<Node> buoy = nodes.Get(0);
    const auto places = CreateObject<ListPositionAllocator>();
    places->Add(Vector(0, 0, -5));
    places->Add(Vector(900, 0, -40));
    places->Add(Vector(-300, 700, -35));
    places->Add(Vector(-200, -1100, -50));
    MobilityHelper mobility;
    mobility.SetPositionAllocator(places);
    mobility.SetMobilityModel("ns3::RandomWalk2dMobilityModel",
                              "Bounds",
                              RectangleValue({-35, 35, -35, 35}),
                              "Distance",
                              DoubleValue(30),
                              "Speed",
                              StringValue("ns3::ConstantRandomVariable[Constant=0.3]"));
    mobility.Install(buoy);
    mobility.SetMobilityModel("ns3::ConstantPositionMobilityModel");
    mobility.Install({nodes.Get(1), nodes.Get(2), nodes.Get(3)});
    mobility.AssignStreams(buoy, 0);

    delaysched::SolveOptions options;
    options.limits.work = 50;
    delaysched::DelaySchedHelper helper;
    helper.SetSolveOptions(options);
    helper.SetModem(2400, 100);
    if (knowsMooring)
    {
        delaysched::Uncertainty sea;
        sea.motion = 0.3;
        helper.SetUncertainty(sea);
        helper.SetRadius(buoy, 50); // reaches the corners of the bounds
    }
    helper.Install(nodes);
    helper.SetMovementCallback([](const std::string& warning) { std::cout << warning << '\n'; });
    helper.StartTraffic(Minutes(20));
    Simulator::Stop(Minutes(21));
    Simulator::Run();

    uint64_t received = 0;
    uint64_t lost = 0;
    for (const delaysched::LinkStatistics& link : helper.GetStatistics())
    {
        received += link.received;
        lost += link.Lost();
    }
    std::cout << name << ": received " << received << ", lost " << lost << '\n';
    Simulator::Destroy();
}

} // namespace

int
main()
{
    Run("planned for exact positions", false);
    Run("planned for the mooring", true);
}
