// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/modem.h"
#include "mac/ticks.h"
#include "medium/acoustic.h"

#include "ns3/delay-sched-experiment.h"
#include "ns3/simulator.h"
#include "ns3/uan-mac-aloha.h"

#include <benchmark/benchmark.h>

namespace ns3::delaysched
{

namespace
{

constexpr int64_t SLOTS = 4000;

void
WithTheMac(benchmark::State& state)
{
    const Plan plan = PlanDelayAware(LineDeployment(state.range(0), 2));
    SimulationOptions options;
    options.slots = SLOTS;
    for ([[maybe_unused]] auto iteration : state)
    {
        state.SetLabel(std::to_string(Simulate(plan, options).total.sent) + " packets");
    }
}

void
SendEachPeriod(Ptr<UanPhy> phy, Time period, uint32_t bytes, int64_t* sent)
{
    phy->SendPacket(Create<Packet>(bytes), 0);
    ++*sent;
    if (Simulator::Now() + period < Seconds(SLOTS))
    {
        Simulator::Schedule(period, &SendEachPeriod, phy, period, bytes, sent);
    }
}

/// The same packets at the same times on the same channel, with no MAC, statistics or energy.
void
BarePhys(benchmark::State& state)
{
    const Plan plan = PlanDelayAware(LineDeployment(state.range(0), 2));
    const Modem modem = ModemFor(plan.deployment, plan.timing.packet);
    for ([[maybe_unused]] auto iteration : state)
    {
        NodeContainer nodes;
        nodes.Create(plan.deployment.nodes.size());
        std::vector<Ptr<UanMac>> placeholders;
        while (placeholders.size() < nodes.GetN())
        {
            placeholders.emplace_back(CreateObject<UanMacAloha>());
        }
        const NetDeviceContainer devices =
            InstallAcoustic(nodes,
                            placeholders,
                            std::make_shared<LivePaths>(nodes, plan.deployment),
                            modem);
        const auto phyOf = [&](uint32_t node) {
            return DynamicCast<UanNetDevice>(devices.Get(node))->GetPhy();
        };
        for (uint32_t node = 0; node < nodes.GetN(); ++node)
        {
            phyOf(node)->SetReceiveOkCallback({});
            phyOf(node)->SetReceiveErrorCallback({});
        }
        int64_t sent = 0;
        for (const auto& [start, link] : plan.timetable.entries)
        {
            Simulator::Schedule(ToTime(start),
                                &SendEachPeriod,
                                phyOf(plan.deployment.links[link].sender),
                                ToTime(plan.timetable.period),
                                modem.payloadBytes + HEADER_BYTES,
                                &sent);
        }
        Simulator::Run();
        Simulator::Destroy();
        state.SetLabel(std::to_string(sent) + " packets");
    }
}

} // namespace

BENCHMARK(WithTheMac)->Arg(4)->Arg(20)->Unit(benchmark::kMillisecond);
BENCHMARK(BarePhys)->Arg(4)->Arg(20)->Unit(benchmark::kMillisecond);

} // namespace ns3::delaysched
