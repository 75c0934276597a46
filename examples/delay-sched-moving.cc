// SPDX-License-Identifier: GPL-2.0-only

// A node drifts. A margin absorbs that for a while, and the script then installs a new schedule.

#include "ns3/core-module.h"
#include "ns3/delay-sched-module.h"
#include "ns3/mobility-module.h"

#include <iostream>

using namespace ns3;

namespace
{

void
Replan(delaysched::DelaySchedHelper* helper)
{
    const Time start = helper->Reschedule();
    std::cout << "new schedule from " << start.As(Time::S) << '\n';
}

} // namespace

int
main()
{
    NodeContainer nodes;
    nodes.Create(3);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(900));
    mobility.SetMobilityModel("ns3::ConstantVelocityMobilityModel");
    mobility.Install(nodes);
    nodes.Get(2)->GetObject<ConstantVelocityMobilityModel>()->SetVelocity({0.2, 0, 0});

    delaysched::SolveOptions options;
    options.limits.work = 100;
    delaysched::DelaySchedHelper helper;
    helper.SetSolveOptions(options);
    helper.SetPacket(MilliSeconds(500));
    helper.SetMargin(MilliSeconds(50));
    helper.Install(nodes);
    helper.SetMovementCallback([&](const std::string& warning) {
        std::cout << warning << '\n';
        Simulator::ScheduleNow(&Replan, &helper);
    });
    helper.StartTraffic(Seconds(600));
    Simulator::Run();

    helper.PrintStatistics(std::cout);
    uint64_t lost = 0;
    for (const delaysched::LinkStatistics& link : helper.GetStatistics())
    {
        lost += link.Lost();
    }
    std::cout << "lost in all: " << lost << '\n';
    Simulator::Destroy();
}
