// SPDX-License-Identifier: GPL-2.0-only

// Three vehicles survey a patch each, and talk to each other and a gateway. The helper gets the
// waypoints of their mobility models, and plans the whole mission in phases that follow them.

#include "ns3/core-module.h"
#include "ns3/delay-sched-module.h"
#include "ns3/mobility-module.h"

#include <iostream>

using namespace ns3;

namespace
{

/// Lanes of 300 m, 45 m apart, at 1.5 m/s.
std::vector<Waypoint>
SurveyFrom(Vector place)
{
    Time time;
    std::vector<Waypoint> waypoints{{time, place}};
    for (const double lane : {300, -300, 300})
    {
        place.x += lane;
        time += Seconds(200);
        waypoints.emplace_back(time, place);
        place.y += 45;
        time += Seconds(30);
        waypoints.emplace_back(time, place);
    }
    return waypoints;
}

void
RunMission(bool nodeTdma)
{
    delaysched::SolveOptions options;
    options.limits.work = 30;
    delaysched::DelaySchedHelper helper;
    helper.SetSolveOptions(options);
    helper.SetPacket(MilliSeconds(200));
    helper.SetUncertainty({5}); // metres off the track
    if (nodeTdma)
    {
        helper.SetNodeTdma();
    }

    NodeContainer gateway;
    gateway.Create(1);
    MobilityHelper().Install(gateway);
    NodeContainer nodes(gateway);
    for (const Vector& start : {Vector(400, 0, -30), Vector(-900, 300, -30), Vector(0, -800, -30)})
    {
        const auto vehicle = CreateObject<Node>();
        const auto mobility = CreateObject<WaypointMobilityModel>();
        const std::vector<Waypoint> waypoints = SurveyFrom(start);
        for (const Waypoint& waypoint : waypoints)
        {
            mobility->AddWaypoint(waypoint);
        }
        vehicle->AggregateObject(mobility);
        helper.SetTrack(vehicle, waypoints);
        nodes.Add(vehicle);
    }
    helper.SetMissionDuration(Minutes(10));
    helper.Install(nodes);
    helper.StartTraffic(Minutes(10));
    Simulator::Run();

    uint64_t received = 0;
    uint64_t lost = 0;
    for (const delaysched::LinkStatistics& link : helper.GetStatistics())
    {
        received += link.received;
        lost += link.Lost();
    }
    std::cout << (nodeTdma ? "node TDMA: " : "delay-aware: ") << helper.GetPlan().phases.size()
              << " phases, received " << received << ", lost " << lost << '\n';
    Simulator::Destroy();
}

} // namespace

int
main()
{
    RunMission(false);
    RunMission(true);
}
