// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/delay-sched-graph.h"
#include "ns3/delay-sched-io.h"
#include "ns3/delay-sched-simplify.h"

#include <benchmark/benchmark.h>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>
#include <numeric>
#include <random>

namespace ns3::delaysched
{

namespace
{

std::vector<int64_t>
RandomNumbers(size_t count, int64_t most)
{
    std::mt19937 random(1);
    std::vector<int64_t> numbers(count);
    for (int64_t& number : numbers)
    {
        number = 1 + static_cast<int64_t>(random() % most);
    }
    return numbers;
}

void
TimeSolver(benchmark::State& state, const Network& network, const std::vector<int64_t>& weights)
{
    SolveOptions options;
    options.objective = Objective::SUM;
    options.weights.assign(weights.begin(), weights.end());
    options.limits.work = 100000;
    for ([[maybe_unused]] auto iteration : state)
    {
        const Solution solution = Solve(network, options);
        state.SetLabel(solution.value.ToString() + (solution.optimal ? " optimal" : " NOT PROVEN"));
    }
}

void
SolveLine(benchmark::State& state)
{
    TimeSolver(state,
               LineNetwork(state.range(0), state.range(1)),
               RandomNumbers(state.range(0), 9));
}

void
SolveDisguisedLine(benchmark::State& state)
{
    std::vector<uint32_t> order(state.range(0));
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), std::mt19937(2));
    TimeSolver(state,
               ApplyVertexAssignment(Subnetwork(LineNetwork(order.size(), 2), order),
                                     RandomNumbers(order.size(), 40)),
               RandomNumbers(order.size(), 9));
}

void
SolveScattered6Wide(benchmark::State& state)
{
    const Deployment deployment =
        LoadScenario(SOURCE_DIR "/test/cases/scattered-6-wide.json").deployment.value();
    TimeSolver(state, ToNetwork(deployment, ChooseTiming(deployment)), {});
}

/// With the k that the paper gives as sufficient, or with the smaller one that also is.
void
PapersOptimalRate(benchmark::State& state, bool papersLength)
{
    for ([[maybe_unused]] auto iteration : state)
    {
        const MaximalEdges maximal = BuildMaximalEdges(LineNetwork(14, 2), 1);
        const uint32_t length =
            papersLength ? maximal.left.size() * maximal.right.size() : ExactCycleLength(maximal);
        const std::vector<Rational> values = OptimalRate(maximal, RandomNumbers(14, 9), length);
        state.SetLabel(std::max_element(values.begin(), values.end())->ToString() +
                       " at k = " + std::to_string(length));
    }
}

/// From the network, as the solver is timed; or on a graph that was built beforehand.
void
BoostCycleRatio(benchmark::State& state, bool withBuilding)
{
    using Graph =
        boost::adjacency_list<boost::vecS,
                              boost::vecS,
                              boost::directedS,
                              boost::no_property,
                              boost::property<boost::edge_weight_t,
                                              double,
                                              boost::property<boost::edge_weight2_t, double>>>;
    const std::vector<int64_t> weights = RandomNumbers(14, 9);
    const auto build = [&] {
        const SchedulingGraph scheduling = BuildSchedulingGraph(LineNetwork(14, 2), 1, 1);
        Graph graph(scheduling.vertices.size());
        for (const auto& [from, to] : scheduling.edges)
        {
            int64_t gain = 0;
            for (size_t link = 0; link < weights.size(); ++link)
            {
                gain += scheduling.vertices[from][link] ? weights[link] : 0;
            }
            boost::add_edge(from, to, {static_cast<double>(gain), 1.0}, graph);
        }
        return graph;
    };
    const auto solve = [&](const Graph& graph) {
        state.SetLabel(
            std::to_string(boost::maximum_cycle_ratio(graph,
                                                      boost::get(boost::vertex_index, graph),
                                                      boost::get(boost::edge_weight, graph),
                                                      boost::get(boost::edge_weight2, graph))));
    };
    const Graph built = build();
    for ([[maybe_unused]] auto iteration : state)
    {
        withBuilding ? solve(build()) : solve(built);
    }
}

void
WholeRegion(benchmark::State& state)
{
    for ([[maybe_unused]] auto iteration : state)
    {
        const Region region = ComputeRegion(LineNetwork(state.range(0), 2));
        state.SetLabel(std::to_string(region.vertices.size()) + " vertices, " +
                       std::to_string(region.facets.size()) + " facets");
    }
}

void
Rk3(benchmark::State& state)
{
    for ([[maybe_unused]] auto iteration : state)
    {
        state.SetLabel(
            std::to_string(
                IncrementalRateRegion(BuildMaximalEdges(LineNetwork(11, 2), 1), 4).size()) +
            " vectors");
    }
}

void
InMilliseconds(benchmark::internal::Benchmark* benchmark)
{
    benchmark->UseRealTime()->Unit(benchmark::kMillisecond);
}

} // namespace

BENCHMARK(SolveLine)->Args({14, 2})->Args({20, 2})->Args({16, 3})->Args({12, 4})->Apply(
    InMilliseconds);
BENCHMARK_CAPTURE(PapersOptimalRate, papers_k, true)->Apply(InMilliseconds);
BENCHMARK_CAPTURE(PapersOptimalRate, least_k, false)->Apply(InMilliseconds);
BENCHMARK_CAPTURE(BoostCycleRatio, from_network, true)->Apply(InMilliseconds);
BENCHMARK_CAPTURE(BoostCycleRatio, graph_given, false)->Apply(InMilliseconds);
BENCHMARK(SolveScattered6Wide)->Apply(InMilliseconds);
BENCHMARK(SolveLine)->Args({100, 2})->Args({300, 2})->Args({1000, 2})->Apply(InMilliseconds);
BENCHMARK(SolveDisguisedLine)->Arg(1000)->Apply(InMilliseconds);
BENCHMARK(WholeRegion)->Arg(11)->Arg(16)->Apply(InMilliseconds);
BENCHMARK(Rk3)->Apply(InMilliseconds);

} // namespace ns3::delaysched
