// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/delay-sched-experiment.h"
#include "ns3/delay-sched-io.h"

#include <algorithm>
#include <benchmark/benchmark.h>

namespace ns3::delaysched
{

namespace
{

/// What one clean and busy link carries at 5,000 b/s, in packets of 200 ms.
constexpr double CLEAN_LINK_BPS = 4840;
constexpr double THREE_HOURS = 3 * 3600;
constexpr int64_t WORK = 1000;

/// Plans and runs a site with reliable links. The argument is the row's MacKind.
void
FairGoodput(benchmark::State& state, const std::string& scenario)
{
    Deployment site = LoadScenario(SOURCE_DIR "/" + scenario).deployment.value_or(Deployment());
    site.reliable = true;
    ComparisonOptions options;
    options.macs = {static_cast<MacKind>(state.range(0))};
    options.simulation.seconds = THREE_HOURS;
    options.solve.limits.seconds.reset();
    options.solve.limits.work = WORK;
    options.lightLoad = false;
    state.SetLabel(ToString(options.macs[0]));
    for ([[maybe_unused]] auto iteration : state)
    {
        const RunResult run = Compare(site, options).at(0);
        double least = run.throughputBps;
        for (const FlowStatistics& flow : run.flows)
        {
            least = std::min(least, flow.throughputBps);
        }
        state.counters["fair_goodput"] =
            least * static_cast<double>(run.flows.size()) / CLEAN_LINK_BPS;
        state.counters["of_predicted"] = run.throughputBps / run.predictedThroughputBps.value_or(1);
        state.counters["period_s"] = run.plan ? ToSeconds(run.plan->timetable.period) : 0;
    }
}

void
ForScheduledRows(benchmark::internal::Benchmark* benchmark)
{
    for (const MacKind mac : {MacKind::DELAY_AWARE,
                              MacKind::GREEDY,
                              MacKind::FRAMED,
                              MacKind::TDMA,
                              MacKind::NODE_TDMA})
    {
        benchmark->Arg(static_cast<int64_t>(mac));
    }
    benchmark->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(FairGoodput, all_pairs, "examples/scenarios/mission2012-lossy.json")
    ->Apply(ForScheduledRows);
BENCHMARK_CAPTURE(FairGoodput, to_21, "examples/scenarios/mission2012-to-21.json")
    ->Apply(ForScheduledRows);
BENCHMARK_CAPTURE(FairGoodput, lossy_a, "test/cases/sites/lossy-a.json")->Apply(ForScheduledRows);
BENCHMARK_CAPTURE(FairGoodput, lossy_b, "test/cases/sites/lossy-b.json")->Apply(ForScheduledRows);

} // namespace

} // namespace ns3::delaysched
