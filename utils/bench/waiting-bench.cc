// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/delay-sched-experiment.h"
#include "ns3/delay-sched-io.h"

#include <array>
#include <benchmark/benchmark.h>

namespace ns3::delaysched
{

namespace
{

constexpr std::array<const char*, 3> WAITING_SITES{"/examples/scenarios/mission2012.csv",
                                                   "/test/cases/sites/field-12.csv",
                                                   "/test/cases/sites/field-20.csv"};

/// The least mean delay beside that of node TDMA: the arguments are the site, and the load in %.
void
DelayUnderLoad(benchmark::State& state)
{
    const std::string file = WAITING_SITES.at(state.range(0));
    Deployment site = LoadScenario(SOURCE_DIR + file).deployment.value_or(Deployment());
    site.packet = std::chrono::milliseconds(200);
    ComparisonOptions options;
    options.macs = {MacKind::DELAY_AWARE, MacKind::NODE_TDMA};
    options.solve.objective = Objective::DELAY;
    options.simulation.traffic = {Traffic::Kind::POISSON,
                                  static_cast<double>(state.range(1)) / 100};
    state.SetLabel(file.substr(file.rfind('/') + 1));
    for ([[maybe_unused]] auto iteration : state)
    {
        const std::vector<RunResult> rows = Compare(site, options);
        state.counters["predicted_s"] = rows[0].predictedDelay.value_or(0);
        state.counters["simulated_s"] = rows[0].meanDelay;
        // An overloaded row's delay depends on the run's length, and is shown as zero.
        state.counters["node_tdma_s"] = rows[1].predictedDelay ? rows[1].meanDelay : 0;
    }
}

BENCHMARK(DelayUnderLoad)
    ->ArgsProduct({{0, 1, 2}, {3, 10, 30, 60, 120}})
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);

} // namespace

} // namespace ns3::delaysched
