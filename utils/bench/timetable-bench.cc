// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/delay-sched-io.h"

#include <benchmark/benchmark.h>

namespace ns3::delaysched
{

namespace
{

Deployment
FieldOf(int64_t nodes)
{
    Deployment site = LoadScenario(nodes == 5 ? SOURCE_DIR "/examples/scenarios/mission2012.csv"
                                              : SOURCE_DIR "/test/cases/sites/field-" +
                                                    std::to_string(nodes) + ".csv")
                          .deployment.value_or(Deployment());
    site.packet = std::chrono::milliseconds(200);
    return site;
}

void
SearchFor(benchmark::State& state, const Deployment& site, double seconds)
{
    SolveOptions options;
    options.limits.work.reset();
    options.limits.seconds = seconds;
    for ([[maybe_unused]] auto iteration : state)
    {
        const Plan plan = PlanDelayAware(site, options);
        state.counters["fair_utilisation"] =
            plan.score * static_cast<double>(plan.deployment.links.size());
        state.counters["period_s"] = ToSeconds(plan.timetable.period);
    }
}

/// Utilisation against time: the arguments are the site's nodes, and the time limit in ms.
void
SearchField(benchmark::State& state)
{
    SearchFor(state, FieldOf(state.range(0)), static_cast<double>(state.range(1)) / 1000);
}

BENCHMARK(SearchField)
    ->ArgsProduct({{8, 12, 20, 30, 50}, {200, 1000, 5000}})
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);

/// The arguments are the site's nodes, where 5 is MISSION 2012, and the sea's index.
void
SearchUncertainSea(benchmark::State& state)
{
    struct Sea
    {
        const char* name;
        Uncertainty uncertainty;
        std::optional<double> firstRadius;
        std::array<double, 3> toReach; ///< of test/cases/sites/README.md, for 5, 8 and 12 nodes
    };

    using std::chrono::milliseconds;
    const std::array<Sea, 4> seas{{{"surveyed", {5, 10, milliseconds(1)}, {}, {1.43, 1.59, 1.66}},
                                   {"moored", {25, 15, milliseconds(2)}, {}, {1.25, 1.45, 1.31}},
                                   {"one buoy", {2, 10, milliseconds(1)}, 70, {1.28, 1.51, 1.49}},
                                   {"loose", {70, 15, milliseconds(2)}, {}, {1.02, 1.28, 1.14}}}};
    const Sea& sea = seas.at(state.range(1));
    Deployment site = FieldOf(state.range(0));
    site.uncertainty = sea.uncertainty;
    site.radii.resize(site.nodes.size());
    site.radii[0] = sea.firstRadius;
    state.SetLabel(sea.name);
    state.counters["to_reach"] = sea.toReach.at(state.range(0) / 4 - 1);
    SearchFor(state, site, 5);
}

BENCHMARK(SearchUncertainSea)
    ->ArgsProduct({{5, 8, 12}, {0, 1, 2, 3}})
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);

} // namespace

} // namespace ns3::delaysched
