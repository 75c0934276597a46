// SPDX-License-Identifier: GPL-2.0-only

#include "commands.h"
#include "console.h"
#include "deployment/tracks.h"
#include "graph/budgeted.h"
#include "io/write/region-results.h"
#include "io/write/result-tables.h"
#include "settings.h"

#include "ns3/delay-sched-reproduce.h"

namespace ns3::delaysched
{

namespace
{

constexpr double DEFAULT_SECONDS = 60;
/// The most of the time that choosing a deployment's grid takes.
constexpr double GRID_SHARE = 0.5;
/// The region's part of the time, where rates or baselines have to follow.
constexpr double REGION_SHARE = 0.9;

/// The solver never ends by itself on a large network, so it keeps its default work as well.
SolveOptions
SolvingWithin(const Budget& budget)
{
    SolveOptions options;
    const std::optional<int64_t> defaultWork = options.limits.work;
    options.limits = budget.Remaining();
    options.limits.work = options.limits.work ? options.limits.work : defaultWork;
    return options;
}

Network
NetworkOf(const Arguments& arguments, const Budget& budget)
{
    const Scenario scenario = ScenarioOf(arguments);
    if (scenario.network)
    {
        return *scenario.network;
    }
    const Deployment& deployment = DeploymentOf(scenario, arguments);
    if (IsMission(deployment))
    {
        throw InputError(arguments.Text("scenario") + ": holds tracks, but " + arguments.Command() +
                         " needs delays that do not change; give the positions at one time");
    }
    return ToNetwork(deployment, ChooseTiming(deployment, SolvingWithin(budget.Share(GRID_SHARE))));
}

/// The regions to set beside the full one. A report gets the framed one unasked, if it exists.
std::vector<std::pair<std::string, Region>>
Baselines(const Network& network, const Arguments& arguments, const Budget& budget)
{
    std::vector<std::pair<std::string, Region>> regions;
    const auto frame = arguments.Count("--frame", 1, 100000);
    const auto add = [&](const char* name, const auto& compute) {
        try
        {
            regions.emplace_back(
                name,
                compute(network,
                        frame.value_or(ComparisonOptions().burst + network.Character()),
                        budget.Remaining()));
        }
        catch (const Error& error)
        {
            if (frame && *frame <= network.Character())
            {
                throw;
            }
            Warn(std::string("left out the ") + name + " region: " + error.what());
        }
    };
    if (frame || arguments.Has("--report"))
    {
        add("framed", FramedRegion);
    }
    if (frame)
    {
        add("guarded", GuardedRegion);
    }
    return regions;
}

std::pair<uint32_t, uint32_t>
PairOf(const Arguments& arguments, uint32_t links)
{
    const std::vector<Arguments> pair = arguments.Each("--pair");
    if (pair.empty())
    {
        return {0, std::min(1U, links - 1)};
    }
    if (pair.size() != 2)
    {
        throw InputError("--pair: needs two links, such as 1,2");
    }
    return {pair[0].Count("--pair", 1, links).value() - 1,
            pair[1].Count("--pair", 1, links).value() - 1};
}

/// `inside` says whether all that satisfies the facets is achievable, and `outside` whether all
/// else is not.
struct Judged
{
    Region region;
    bool inside;
    bool outside;
};

Judged
ForJudging(const Region& region)
{
    return {region, true, region.complete};
}

Judged
ForJudging(const PartialRegion& region)
{
    return {{region.vertices, region.outer}, false, true};
}

std::string
Judge(const Network& network,
      const Judged& judged,
      const Arguments& arguments,
      const Budget& budget,
      Document& document)
{
    const Achievability verdict =
        CheckRates(network, judged.region, arguments.Fractions("--rates"), SolvingWithin(budget));
    if (verdict.violated)
    {
        document["achievable"] = judged.outside ? Document(false) : Document();
        document["violated"] = Describe(*verdict.violated);
        return (judged.outside ? "The rates are not achievable: they violate "
                               : "The rates lie outside this part of the region: they violate ") +
               Inequality(*verdict.violated, network.Names()) + "\n";
    }
    const bool achievable = judged.inside || verdict.reached == 1;
    document.update({{"achievable", achievable ? Document(true) : Document()},
                     {"reached", verdict.reached.ToString()},
                     {"schedule", verdict.schedule.value().Rows()}});
    std::string text = achievable ? "The rates are achievable" : "The rates may be achievable";
    if (verdict.reached < 1)
    {
        text += std::string(achievable ? " in the limit of long periods" : "") +
                "; this schedule gives " + Fixed(100 * verdict.reached.ToDouble(), 2) + "% of them";
    }
    return text + ":\n" + ToText(ScheduleTable(verdict.schedule.value(), network.Names()));
}

/// Prints a Region or a PartialRegion, with all that the arguments ask to go with it.
template <typename AnyRegion>
void
ShowRegion(const Network& network,
           const AnyRegion& region,
           std::pair<uint32_t, uint32_t> pair,
           const Arguments& arguments,
           const Budget& budget)
{
    Document document = Describe(region, network.Names());
    std::string text = ToText(region, network.Names());
    const auto baselines = Baselines(network, arguments, budget);
    for (const auto& [name, baseline] : baselines)
    {
        if (arguments.Has("--frame"))
        {
            document[name] = Describe(baseline, network.Names());
            const std::vector<Table> tables = RegionTables(baseline, network.Names());
            text += "\nThe " + name + " region\n" +
                    ToText(std::vector(tables.begin() + 1, tables.end()));
        }
    }
    if (arguments.Has("--rates"))
    {
        text += "\n" + Judge(network, ForJudging(region), arguments, budget, document);
    }
    SaveIfAsked(arguments, "--report", [&] {
        return ToHtml(region, baselines, network.Names(), pair, ProvenanceOf(arguments));
    });
    Print(arguments.Has("--json") ? Dump(document) : text);
}

} // namespace

int
GraphCommand(const Arguments& arguments)
{
    const Limits limits = LimitsOf(arguments, DEFAULT_SECONDS);
    Budget budget(limits);
    const Network network = NetworkOf(arguments, budget);
    const uint32_t blocklength =
        arguments.Count("--blocklength").value_or(LeastBlocklength(network));
    const SchedulingGraph graph =
        BuildSchedulingGraph(network,
                             blocklength,
                             arguments.Count("--step").value_or(blocklength),
                             budget);
    const MaximalEdges maximal = BuildMaximalEdges(network, blocklength, budget);
    const SchedulingGraph reduced = BuildReducedGraph(maximal, budget);
    if (!graph.shape.valid)
    {
        Warn("below the blocklength " + std::to_string(LeastBlocklength(network)) +
             ", a path of the graph may collide");
    }
    Document document{{"character", network.Character()},
                      {"blocklength", blocklength},
                      {"step", graph.shape.step},
                      {"valid", graph.shape.valid},
                      {"vertices", graph.vertices.size()},
                      {"edges", graph.edges.size()},
                      {"maximal_edges", maximal.edges.size()},
                      {"reduced_vertices", reduced.vertices.size()},
                      {"reduced_edges", reduced.edges.size()}};
    if (arguments.Has("--cycles"))
    {
        document["cycles"] = ForEachCycle(
            graph,
            std::nullopt,
            [](const ClosedPath&) {},
            budget);
    }
    SaveIfAsked(arguments, "--dot", [&] { return ToDot(graph, network.Names()); });
    SaveIfAsked(arguments, "--reduced-dot", [&] { return ToDot(reduced, network.Names()); });
    Table table{"", {}, "lr", {}};
    for (const auto& item : document.items())
    {
        table.rows.push_back({item.key(), item.value().dump()});
    }
    Print(arguments.Has("--json") ? Dump(document) : ToText(table));
    return 0;
}

int
RegionCommand(const Arguments& arguments)
{
    Limits limits = LimitsOf(arguments, DEFAULT_SECONDS);
    CatchInterrupts();
    limits.stop = InterruptFlag();
    const Budget budget(limits);
    const Network network = NetworkOf(arguments, budget);
    const auto pair = PairOf(arguments, network.LinkCount());
    const bool more =
        arguments.Has("--rates") || arguments.Has("--frame") || arguments.Has("--report");
    const RegionOptions options{
        static_cast<RegionMethod>(
            arguments.Choice("--method", {"auto", "cycles", "reduced", "incremental"})),
        arguments.Count("--max-cycle"),
        arguments.Count("--blocklength"),
        arguments.Count("--step"),
        (more ? budget.Share(REGION_SHARE) : budget).Remaining(),
        arguments.Has("--work")};
    try
    {
        ShowRegion(network, ComputeRegion(network, options), pair, arguments, budget);
    }
    catch (const UnfinishedRegion& unfinished)
    {
        ShowRegion(network, unfinished.Known(), pair, arguments, budget);
        throw;
    }
    return 0;
}

int
ReproduceCommand(const Arguments& arguments)
{
    const std::vector<Reproduction> results =
        Reproduce(arguments.Text("name"), LimitsOf(arguments, std::nullopt));
    SaveIfAsked(arguments, "--report", [&] { return ToHtml(results, ProvenanceOf(arguments)); });
    Print(arguments.Has("--json") ? ToJson(results) : ToText(results));
    return std::all_of(results.begin(),
                       results.end(),
                       [](const Reproduction& result) { return result.matches.value_or(true); })
               ? 0
               : 1;
}

} // namespace ns3::delaysched
