// SPDX-License-Identifier: GPL-2.0-only

#include "core/random.h"
#include "deployment/propagation.h"
#include "deployment/tracks.h"

#include "ns3/delay-sched-io.h"

#include <benchmark/benchmark.h>

namespace ns3::delaysched
{

namespace
{

using std::chrono::minutes;

constexpr uint32_t SIDE_IN_METRES = 1500;
constexpr double METRES_PER_SECOND = 1.5;
constexpr int MOMENTS_TO_STAND_STILL = 6;
constexpr int64_t WORK_TO_STAND_STILL = 300;

/// Vehicles that go from one random place of a square to the next.
Deployment
Fleet(int64_t vehicles, Duration duration)
{
    Deployment fleet;
    for (int64_t vehicle = 0; vehicle < vehicles; ++vehicle)
    {
        Random random(vehicle + 1);
        const double depth = 10.0 + random.Below(40);
        const auto anywhere = [&] {
            return Position{1.0 * random.Below(SIDE_IN_METRES),
                            1.0 * random.Below(SIDE_IN_METRES),
                            -depth};
        };
        fleet.nodes.push_back("auv" + std::to_string(vehicle + 1));
        std::vector<TrackPoint>& track = fleet.tracks.emplace_back();
        track.push_back({{}, anywhere()});
        while (track.back().time < duration)
        {
            const TrackPoint last = track.back();
            const Position next = anywhere();
            const double seconds = 1 + Distance(last.position, next) / METRES_PER_SECOND;
            track.push_back({last.time + FromSeconds(seconds), next});
        }
    }
    return fleet;
}

double
FairUtilisation(const Plan& plan)
{
    return plan.score * static_cast<double>(plan.deployment.links.size());
}

/// In the command's default time, and against the nodes fixed at a few moments of the mission.
void
PlanAndCompare(benchmark::State& state, Deployment mission, minutes duration, Duration packet)
{
    mission.duration = duration;
    mission.packet = packet;
    mission.uncertainty = Uncertainty{5, 10, std::chrono::milliseconds(1)};
    mission = Completed(mission);
    SolveOptions options;
    options.limits.work.reset();
    options.limits.seconds = 5 + 4 * std::max(0.0, ToSeconds(duration) / 3600 - 1);
    for ([[maybe_unused]] auto iteration : state)
    {
        const Plan plan = PlanDelayAware(mission, options);
        state.counters["fair_utilisation"] = FairUtilisation(plan);
        state.counters["phases"] = static_cast<double>(plan.phases.size());
    }
    options.limits.seconds.reset();
    options.limits.work = WORK_TO_STAND_STILL;
    for (int moment = 0; moment < MOMENTS_TO_STAND_STILL; ++moment)
    {
        const Duration time = Duration(duration) / (2 * MOMENTS_TO_STAND_STILL) * (2 * moment + 1);
        state.counters["standing_still"] +=
            FairUtilisation(PlanDelayAware(Snapshot(mission, time), options)) /
            MOMENTS_TO_STAND_STILL;
    }
    state.counters["greedy"] = FairUtilisation(PlanGreedy(mission, options));
}

void
PlanMissionOfCases(benchmark::State& state, const std::string& name)
{
    PlanAndCompare(state,
                   LoadScenario(SOURCE_DIR "/test/cases/tracks/" + name + ".csv")
                       .deployment.value_or(Deployment()),
                   minutes(20),
                   std::chrono::milliseconds(200));
}

BENCHMARK_CAPTURE(PlanMissionOfCases, survey, "survey")
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(PlanMissionOfCases, formation, "formation")
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(PlanMissionOfCases, mule, "mule")
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);

/// The arguments are the vehicles, the hours, and the packet in ms.
void
PlanMissionOfAFleet(benchmark::State& state)
{
    const minutes duration(60 * state.range(1));
    PlanAndCompare(state,
                   Fleet(state.range(0), duration),
                   duration,
                   std::chrono::milliseconds(state.range(2)));
}

BENCHMARK(PlanMissionOfAFleet)
    ->Args({6, 1, 200})
    ->Args({6, 10, 200})
    ->Args({6, 1, 50})
    ->Args({12, 1, 200})
    ->Args({20, 1, 200})
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);

} // namespace

} // namespace ns3::delaysched
