// SPDX-License-Identifier: GPL-2.0-only

#include "solver/solve.h"

#include "core/integers.h"
#include "core/invariant.h"
#include "core/stated-limits.h"
#include "graph/budgeted.h"
#include "solver/sharing/incumbent.h"
#include "solver/sharing/time-sharing.h"
#include "solver/sum-solver.h"

#include "ns3/delay-sched-simplify.h"

namespace ns3::delaysched
{

namespace
{

Solution
SolveSum(const Network& network,
         const Weights& weights,
         const SolveOptions& options,
         Budget& budget)
{
    const auto solutionOf = [&](const Schedule& schedule, const Rational& bound) {
        const Rational value = WeightedSum(schedule, weights);
        const std::vector<Route> routes = SingleHopRoutes(schedule.Counts());
        return Solution{Objective::SUM, schedule, value, bound, value == bound, routes, {}};
    };
    std::optional<Schedule> papers;
    if (options.method == Method::OPTIMAL_RATE)
    {
        const MaximalEdges edges = BuildMaximalEdges(network, LeastBlocklength(network), budget);
        const uint32_t exact = ExactCycleLength(edges);
        const uint32_t maxCycle = options.maxCycle.value_or(exact);
        papers = OptimalCycle(edges, weights, maxCycle, budget).Shortened();
        if (maxCycle >= exact)
        {
            return solutionOf(*papers, WeightedSum(*papers, weights));
        }
    }
    const SumResult result =
        SumSolver(network, options)
            .Maximise(weights, budget, [&](const Rational& value, const Rational& bound) {
                budget.Report([&] { return ProgressLine(value, bound); });
            });
    return solutionOf(papers.value_or(result.schedule), result.bound);
}

Solution
SolveLinks(const Network& network,
           const std::vector<uint32_t>& served,
           const Weights& weights,
           const SolveOptions& options,
           Preference preference,
           Budget& budget)
{
    if (served.size() == network.LinkCount())
    {
        return options.objective == Objective::SUM
                   ? SolveSum(network, weights, options, budget)
                   : SolveBySharing(network,
                                    Demands(options.objective, weights),
                                    options,
                                    preference,
                                    budget);
    }
    const Network part = Subnetwork(network, served);
    Solution solution = SolveLinks(part, served, weights, options, preference, budget);
    solution.schedule = Widened(solution.schedule, served, network.LinkCount());
    solution.routes = SingleHopRoutes(solution.schedule.Counts());
    return solution;
}

Solution
SolveFlows(const Network& network,
           const Demands& demands,
           const std::vector<uint32_t>& served,
           const SolveOptions& options,
           Preference preference,
           Budget& budget)
{
    const std::vector<PricedPath> paths = demands.CheapestPaths(Weights(network.LinkCount()));
    for (size_t flow = 0; flow < paths.size(); ++flow)
    {
        if (paths[flow].links.empty())
        {
            throw InputError("flows[" + std::to_string(served[flow]) +
                             "]: no chain of links leads to its destination");
        }
    }
    Solution solution = SolveBySharing(network, demands, options, preference, budget);
    for (Route& route : solution.routes)
    {
        route.flow = served[route.flow];
    }
    return solution;
}

} // namespace

void
CheckSolveOptions(const SolveOptions& options, bool routed)
{
    if (!(options.gap >= 0 && options.gap < 1))
    {
        throw InputError("gap: must be at least 0 and below 1");
    }
    if (options.objective == Objective::DELAY)
    {
        throw InputError(
            "objective: delay needs nodes and times, and a load; the link form has none");
    }
    if (options.maxPeriod.value_or(1) < 1)
    {
        throw InputError("the cap on the period must be at least 1");
    }
    if (options.method == Method::OPTIMAL_RATE &&
        (options.objective != Objective::SUM || routed || options.maxPeriod))
    {
        throw InputError(
            "the paper's OptimalRate needs the sum objective, no flows and no cap on the period");
    }
}

std::vector<Rational>
WeightsOf(size_t links, const std::vector<Flow>& flows, const SolveOptions& options)
{
    std::vector<Rational> weights(flows.empty() ? links : 0, 1);
    for (const Flow& flow : flows)
    {
        weights.push_back(flow.weight);
    }
    if (!options.weights.empty() && options.weights.size() != weights.size())
    {
        throw InputError("weights: " + std::to_string(options.weights.size()) + " given for " +
                         std::to_string(weights.size()) + (flows.empty() ? " links" : " flows"));
    }
    return options.weights.empty() ? weights : options.weights;
}

void
RequireShortWeights(const std::vector<Rational>& weights)
{
    constexpr const char* TOO_LONG =
        "weights: as whole numbers they need more than nine digits; round them";
    WholeNumbers whole;
    try
    {
        whole = ToWholeNumbers(weights);
    }
    catch (const LimitError&)
    {
        throw LimitError(TOO_LONG);
    }
    for (int64_t weight : whole.multiples)
    {
        if (weight > MAX_WEIGHT)
        {
            throw LimitError(TOO_LONG);
        }
    }
}

std::vector<uint32_t>
Served(size_t links, const std::vector<Flow>& flows, const SolveOptions& options)
{
    const std::vector<Rational> weights = WeightsOf(links, flows, options);
    std::vector<uint32_t> served;
    for (uint32_t index = 0; index < weights.size(); ++index)
    {
        if (weights[index] < 0 && options.objective != Objective::SUM)
        {
            throw InputError("weights: number " + std::to_string(index + 1) +
                             " is negative, which only the sum objective allows");
        }
        if (weights[index] > 0)
        {
            served.push_back(index);
        }
    }
    if (served.empty() && options.objective != Objective::SUM)
    {
        throw InputError("weights: at least one must be positive");
    }
    return served;
}

std::vector<Rational>
FlowRates(const Solution& solution, size_t flows)
{
    std::vector<Rational> rates;
    if (flows > 0)
    {
        for (int64_t packets : PacketsPerFlow(solution.routes, flows))
        {
            rates.emplace_back(packets, solution.schedule.Period());
        }
    }
    return rates;
}

Solution
SolveWithin(const Network& network,
            const std::vector<Link>& links,
            const std::vector<Flow>& flows,
            const SolveOptions& options,
            Budget& budget,
            Preference preference)
{
    CheckSolveOptions(options, !flows.empty());
    if (!flows.empty() && links.size() != network.LinkCount())
    {
        throw InputError("flows need the two ends of every link");
    }
    const std::vector<uint32_t> served = Served(network.LinkCount(), flows, options);
    const std::vector<Rational> all = WeightsOf(network.LinkCount(), flows, options);
    std::vector<Rational> positive;
    std::vector<Flow> servedFlows;
    for (uint32_t index : served)
    {
        positive.push_back(all[index]);
        if (!flows.empty())
        {
            servedFlows.push_back(flows[index]);
        }
    }
    RequireShortWeights(positive);
    const auto [weights, unit] = ToWholeNumbers(positive);

    Solution solution{options.objective, Schedule(network.LinkCount(), 1), 0, 0, true, {}, {}};
    if (!served.empty())
    {
        solution = flows.empty()
                       ? SolveLinks(network, served, weights, options, preference, budget)
                       : SolveFlows(network,
                                    Demands(options.objective, weights, links, servedFlows),
                                    served,
                                    options,
                                    preference,
                                    budget);
    }
    if (options.objective != Objective::PROPORTIONAL)
    {
        const Rational factor = options.objective == Objective::SUM ? unit : 1 / unit;
        solution.value = solution.value * factor;
        solution.upperBound = solution.upperBound * factor;
    }
    solution.flowRates = FlowRates(solution, flows.size());
    Assert(FindCollisions(network, solution.schedule, 1).empty(), "a solution has no collision");
    Assert(solution.value <= solution.upperBound, "a solution lies within its bound");
    return solution;
}

Solution
Solve(const Network& network,
      const std::vector<Link>& links,
      const std::vector<Flow>& flows,
      const SolveOptions& options)
{
    Budget budget(options.limits);
    return SolveWithin(network, links, flows, options, budget);
}

Solution
Solve(const Network& network, const SolveOptions& options)
{
    return Solve(network, {}, {}, options);
}

} // namespace ns3::delaysched
