// SPDX-License-Identifier: GPL-2.0-only

// Five nodes in a line under water, each sending to the next under the best schedule.

#include "ns3/core-module.h"
#include "ns3/delay-sched-module.h"
#include "ns3/mobility-module.h"

#include <iostream>

using namespace ns3;

int
main()
{
    NodeContainer nodes;
    nodes.Create(5);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(1500));
    mobility.Install(nodes);

    delaysched::DelaySchedHelper helper;
    helper.SetSlot(Seconds(1));
    helper.SetInterference({delaysched::Interference::Model::RANGE, 3750});
    for (uint32_t i = 0; i < 4; ++i)
    {
        helper.AddLink(nodes.Get(i), nodes.Get(i + 1));
    }
    helper.Install(nodes);
    helper.StartTraffic(Seconds(1000));
    Simulator::Run();
    helper.PrintStatistics(std::cout);
    Simulator::Destroy();
}
