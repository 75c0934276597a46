// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SCRIPT_FIXTURE_H
#define DELAY_SCHED_SCRIPT_FIXTURE_H

#include "script-support.h"

#include "ns3/config.h"
#include "ns3/simulator.h"

namespace ns3::delaysched
{

/// Three nodes on a line, of which only neighbours hear each other.
class ThreeInALine : public testing::Test
{
  protected:
    ThreeInALine()
    {
        rule.model = Interference::Model::RANGE;
        rule.range = 1000;
        helper = Configured();
        testing::internal::CaptureStderr();
    }

    void TearDown() override
    {
        testing::internal::GetCapturedStderr();
        Simulator::Destroy();
        Config::Reset();
    }

    DelaySchedHelper Configured() const
    {
        DelaySchedHelper fresh;
        fresh.SetSolveOptions(Maximising(Objective::MAX_MIN, {}, 5));
        fresh.SetModem(2400, 100);
        fresh.SetInterference(rule);
        return fresh;
    }

    static void RunFor(double seconds)
    {
        Simulator::Stop(Seconds(seconds));
        Simulator::Run();
    }

    /// Those since the last call.
    static std::string Warnings()
    {
        std::string text = testing::internal::GetCapturedStderr();
        testing::internal::CaptureStderr();
        return text;
    }

    LinkStatistics Saturate(double seconds)
    {
        helper.StartTraffic(Seconds(seconds));
        RunFor(seconds + 30);
        return Total(helper);
    }

    void MoveTo(uint32_t node, double x) const
    {
        nodes.Get(node)->GetObject<MobilityModel>()->SetPosition({x, 0, 0});
    }

    NodeContainer nodes = NodesAt({0, 750, 1500});
    Interference rule;
    DelaySchedHelper helper;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SCRIPT_FIXTURE_H
