// SPDX-License-Identifier: GPL-2.0-only

// The phases of a fair or routed objective: a first packing, the clique bound, a brief search for
// short periods, column generation and the joining of its mix, and then packing to the end. Each
// phase hands its rates to the packing as a further aim.

#include "solver/sharing/time-sharing.h"

#include "core/integers.h"
#include "solver/bounds/relaxation.h"
#include "solver/search/wrapped-schedule.h"
#include "solver/sharing/grid-period-search.h"
#include "solver/sharing/joining.h"

#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// Each phase's part of the budget that is left when it starts. What it does not use goes on.
constexpr double CLIQUE_SHARE = 0.25;
constexpr double EARLY_PACKING_SHARE = 0.1;
constexpr double COLUMN_SHARE = 0.6;
/// For short waits the mix is seldom the answer, and serves only for its bound and its rates.
constexpr double COLUMN_SHARE_FOR_SHORT_WAITS = 0.3;
/// The early packing only has to catch the easy cases before column generation is set up.
constexpr int64_t MOST_EARLY_PACKING_WORK = 10000000;
/// Column generation needs a few rounds per link, each with a search of the whole network. It runs
/// on few links, and on more if the graph is small. Routes slow its linear program further.
constexpr uint32_t FEW_LINKS_FOR_COLUMNS = 100;
constexpr int64_t SMALL_GRAPH_FOR_COLUMNS = 40000;
constexpr uint32_t MOST_ROUTED_LINKS_FOR_COLUMNS = 300;
/// Time kept back for what cannot be interrupted, per neighbour in the graph: a packing's set-up,
/// and the filling and checking at the end. Flows use few of the links, and are not filled.
constexpr std::chrono::nanoseconds RESERVE_PER_NEIGHBOUR{35};
constexpr std::chrono::nanoseconds ROUTED_RESERVE_PER_NEIGHBOUR{2};
/// A proof of proportional fairness is tried this close to the bound, with at most this work.
constexpr double NEARLY_FAIR = 0.999;
constexpr int64_t MOST_FAIRNESS_WORK = 200000000;
/// Counts with a larger common multiple would need prices too long for the sum solver.
constexpr int64_t MOST_COMMON_MULTIPLE = 1000000;

template <typename Phase>
void
WithShare(Budget& budget, double fraction, int64_t mostWork, const Phase& phase)
{
    Budget share = budget.Share(fraction).Slice(mostWork);
    phase(share);
    budget.Absorb(share);
}

std::vector<FractionalRoute>
FewestHopsByWeight(const Demands& demands)
{
    std::vector<FractionalRoute> routes;
    for (PricedPath& path : demands.CheapestPaths(Weights(demands.LinkCount())))
    {
        const auto flow = static_cast<uint32_t>(routes.size());
        routes.push_back(
            {flow, std::move(path.links), static_cast<double>(demands.GetWeights()[flow])});
    }
    return routes;
}

/// Rates r are proportionally fair exactly when they maximise the sum of weight / r times rate.
bool
IsProportionallyFair(const Demands& demands,
                     const Schedule& schedule,
                     SumSolver& oracle,
                     Budget& budget)
{
    const std::vector<int64_t> counts = schedule.Counts();
    int64_t multiple = 1;
    for (int64_t count : counts)
    {
        multiple = multiple > MOST_COMMON_MULTIPLE ? 0 : std::lcm(multiple, count);
    }
    Weights prices;
    for (size_t link = 0; link < counts.size(); ++link)
    {
        if (multiple == 0 || Wide{demands.GetWeights()[link]} * multiple > INT32_MAX)
        {
            return false;
        }
        prices.push_back(demands.GetWeights()[link] * multiple / counts[link]);
    }
    return oracle.Maximise(prices, budget).bound == WeightedSum(schedule, prices);
}

bool
SuitsColumnGeneration(const ConflictGraph& graph,
                      const Demands& demands,
                      const SolveOptions& options)
{
    return options.method == Method::EXACT || graph.LinkCount() <= FEW_LINKS_FOR_COLUMNS ||
           (graph.Size() <= SMALL_GRAPH_FOR_COLUMNS &&
            (!demands.IsRouted() || graph.LinkCount() <= MOST_ROUTED_LINKS_FOR_COLUMNS));
}

} // namespace

Solution
SolveBySharing(const Network& network,
               const Demands& demands,
               const SolveOptions& options,
               Preference preference,
               Budget& budget)
{
    const auto graph = std::make_shared<const ConflictGraph>(network);
    Incumbent incumbent(demands,
                        options.gap,
                        LongestPeriod(options, network.LinkCount()),
                        preference);
    incumbent.Tighten(QuickBound(*graph, demands));
    budget.Reserve((demands.IsRouted() ? ROUTED_RESERVE_PER_NEIGHBOUR : RESERVE_PER_NEIGHBOUR) *
                   graph->Size());
    GridPeriodSearch search(network, graph, demands, incumbent, options.seed);
    search.Aim(FewestHopsByWeight(demands));
    search.FindFirst(budget);
    const auto isOpen = [&] {
        return incumbent.BestValue() < incumbent.Bound() && !budget.Exhausted();
    };

    WithShare(budget, CLIQUE_SHARE, INT64_MAX, [&](Budget& share) {
        Relaxation relaxation(*graph, demands);
        while (isOpen() && relaxation.Step(share) && !share.Exhausted())
        {
            incumbent.Tighten(relaxation.Bound());
        }
        incumbent.Tighten(relaxation.Bound());
        // Under max-min the weights already give the links' proportions.
        if (demands.IsRouted() || demands.GetObjective() != Objective::MAX_MIN)
        {
            search.Aim(relaxation.Routes());
        }
    });
    WithShare(budget, EARLY_PACKING_SHARE, MOST_EARLY_PACKING_WORK, [&](Budget& share) {
        search.Improve(share);
    });

    std::optional<SumSolver> oracle;
    if (isOpen() && SuitsColumnGeneration(*graph, demands, options))
    {
        SolveOptions anyPeriod = options;
        anyPeriod.maxPeriod.reset();
        oracle.emplace(network, anyPeriod, graph);
        Mix mix;
        WithShare(
            budget,
            incumbent.PrefersShortWaits() ? COLUMN_SHARE_FOR_SHORT_WAITS : COLUMN_SHARE,
            INT64_MAX,
            [&](Budget& share) { mix = GenerateColumns(demands, *oracle, incumbent, share); });
        OfferJoined(mix, demands, *graph, network.Character(), incumbent, budget);
        search.Aim(mix.routes);
    }
    search.Improve(budget);

    FoundSchedule choice = incumbent.Choice();
    if (!demands.IsRouted())
    {
        // Capacity that the objective leaves over is still worth using.
        choice.schedule = Filled(*graph, choice.schedule).Shortened();
        choice.routes = SingleHopRoutes(choice.schedule.Counts());
        choice.value = demands.Value(choice.routes, choice.schedule.Period());
    }
    bool optimal = choice.value == incumbent.Bound();
    if (demands.GetObjective() == Objective::PROPORTIONAL && !demands.IsRouted() && oracle &&
        choice.value.ToDouble() > incumbent.Bound().ToDouble() * NEARLY_FAIR)
    {
        WithShare(budget, 1, MOST_FAIRNESS_WORK, [&](Budget& share) {
            optimal = IsProportionallyFair(demands, choice.schedule, *oracle, share);
        });
    }
    if (optimal)
    {
        // An irrational optimum lies between the value, which is rounded down, and the bound.
        incumbent.Tighten(demands.ValueRoundedUp(choice.routes, choice.schedule.Period()));
    }
    return {demands.GetObjective(),
            std::move(choice.schedule),
            choice.value,
            incumbent.Bound(),
            optimal,
            std::move(choice.routes),
            {}};
}

} // namespace ns3::delaysched
