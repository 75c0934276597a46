// SPDX-License-Identifier: GPL-2.0-only

#include "core/invariant.h"
#include "core/stated-limits.h"
#include "graph/blocks.h"
#include "graph/budgeted.h"
#include "solver/region/hull.h"
#include "solver/solve.h"

#include "ns3/delay-sched-simplify.h"

#include <algorithm>
#include <unordered_set>

namespace ns3::delaysched
{

namespace
{

/// What setting up one question to the solver counts for.
constexpr int64_t WORK_PER_QUESTION = 20000;
/// Until a method has shown that it can answer, it leaves the rest to a rough survey.
constexpr double SHARE_BEFORE_SURVEY = 0.9;
/// The survey's work, a few seconds. More narrows its gap a little, and delays the refusal.
constexpr int64_t SURVEY_WORK = 1500000000;
/// The survey's work on one direction: better answers against more of them.
constexpr int64_t SURVEY_WORK_PER_QUESTION = 3000000;
/// A survey asks in so many random directions per link, greedily if its time is up.
constexpr uint32_t SURVEY_SAMPLES_PER_LINK = 2;
/// Rate vectors remembered, to skip the test of dominance. It trades memory for time.
constexpr size_t MOST_REMEMBERED_CYCLES = 1000000;
constexpr int64_t MAX_CELLS_IN_FRAMES = 20 * MAX_SCHEDULE_CELLS;
/// Steps of the budget for comparing a cycle's rates with those of one that is kept.
constexpr size_t WORK_PER_KEPT_CYCLE = 10;

/// Keeps one cycle per rate vector, and none whose rates another dominates.
std::vector<Schedule>
UndominatedCycles(const SchedulingGraph& graph, const RegionOptions& options, Budget& budget)
{
    RequireValid(graph.shape);
    const uint32_t links = graph.shape.links;
    // A string of the links' counts, then the length.
    std::vector<std::u32string> countsOf(graph.vertices.size(), std::u32string(links + 1, 0));
    for (size_t vertex = 0; vertex < countsOf.size(); ++vertex)
    {
        ForEachCell(graph.vertices[vertex] & FirstCells(size_t{links} * graph.shape.step),
                    [&](uint32_t cell) { ++countsOf[vertex][cell % links]; });
        countsOf[vertex][links] = 1;
    }
    const auto dominates = [&](const std::u32string& a, const std::u32string& b) {
        return std::equal(a.begin(), a.end(), b.begin(), [&](uint64_t x, uint64_t y) {
            return x * b[links] >= y * a[links];
        });
    };
    std::vector<std::pair<std::u32string, ClosedPath>> kept;
    std::unordered_set<std::u32string> seen;
    std::u32string counts;
    ForEachCycle(
        graph,
        options.maxCycle,
        [&](const ClosedPath& cycle) {
            counts.assign(links + 1, 0);
            for (uint32_t vertex : cycle)
            {
                std::transform(counts.begin(),
                               counts.end(),
                               countsOf[vertex].begin(),
                               counts.begin(),
                               std::plus<>());
            }
            if (seen.size() > MOST_REMEMBERED_CYCLES)
            {
                seen.clear();
            }
            if (!seen.insert(counts).second ||
                std::any_of(kept.begin(), kept.end(), [&](const auto& other) {
                    return dominates(other.first, counts);
                }))
            {
                return;
            }
            budget.Spend(static_cast<int64_t>(WORK_PER_KEPT_CYCLE * kept.size()));
            kept.erase(
                std::remove_if(kept.begin(),
                               kept.end(),
                               [&](const auto& other) { return dominates(counts, other.first); }),
                kept.end());
            kept.emplace_back(counts, cycle);
        },
        budget);
    std::vector<Schedule> schedules;
    for (const auto& entry : kept)
    {
        schedules.push_back(CycleToSchedule(graph, entry.second));
    }
    return schedules;
}

std::vector<Schedule>
PapersCandidates(const Network& network, const RegionOptions& options, Budget& budget)
{
    const uint32_t blocklength = options.blocklength.value_or(LeastBlocklength(network));
    const uint32_t step = options.step.value_or(blocklength);
    RequireValid(
        {network.LinkCount(), blocklength, step, blocklength >= LeastBlocklength(network)});
    if (options.method == RegionMethod::CYCLES)
    {
        return UndominatedCycles(BuildSchedulingGraph(network, blocklength, step, budget),
                                 options,
                                 budget);
    }
    if (step != blocklength)
    {
        throw InputError("only the method 'cycles' takes a step other than the blocklength");
    }
    const MaximalEdges maximal = BuildMaximalEdges(network, blocklength, budget);
    if (options.method == RegionMethod::REDUCED)
    {
        return UndominatedCycles(BuildReducedGraph(maximal, budget), options, budget);
    }
    return IncrementalRateRegion(maximal,
                                 options.maxCycle.value_or(ExactCycleLength(maximal)),
                                 budget);
}

/// \throws LimitError if the budget has ended
void
RequireBudget(const Budget& budget)
{
    // A fresh slice looks at the clock at once.
    budget.Slice(1).SpendOrThrow(0, "computing the region");
}

std::shared_ptr<SumSolver>
SolverFor(const Network& network, Method method, const Limits& limits)
{
    SolveOptions options;
    options.method = method;
    options.limits = limits;
    return std::make_shared<SumSolver>(network, options);
}

Maximiser
ExactMaximiser(const Network& network, const Limits& limits)
{
    return [solver = SolverFor(network, Method::EXACT, limits)](const Weights& weights,
                                                                Budget& budget) {
        budget.SpendOrThrow(WORK_PER_QUESTION, "computing the region");
        SumResult result;
        try
        {
            result = solver->Maximise(weights, budget);
        }
        catch (const LimitError&)
        {
            // If the budget has ended, that is the cause to name.
            RequireBudget(budget);
            throw;
        }
        if (result.value != result.bound)
        {
            throw LimitError("a vertex of the region needs too long a period");
        }
        return result;
    };
}

/// Adds what a brief search finds. It answers for any network, however little time is left.
void
SurveyRoughly(const Network& network, Method method, RegionRecord& record, const Budget& budget)
{
    Budget survey = budget.Slice(SURVEY_WORK);
    const auto solver = SolverFor(network, method, budget.GetLimits());
    const Maximiser brief = [&](const Weights& weights, Budget& allowed) {
        Budget slice = allowed.Slice(SURVEY_WORK_PER_QUESTION);
        SumResult result = solver->Maximise(weights, slice);
        allowed.Spend(slice.Used() + WORK_PER_QUESTION);
        return result;
    };
    const Maximiser limited = [&](const Weights& weights, Budget& allowed) {
        RequireBudget(allowed);
        return brief(weights, allowed);
    };
    record.AskAboutAxes(brief, survey);
    for (uint32_t sample = 0; sample < SURVEY_SAMPLES_PER_LINK * network.LinkCount(); ++sample)
    {
        record.Sample(brief, survey);
    }
    try
    {
        HullOf(record, limited, survey);
    }
    catch (const LimitError&)
    {
        // The record has what it found.
        return;
    }
}

/// A part of the region is all of it when the solver cannot get past any of its facets.
bool
ProveComplete(const Network& network, const Region& region, Budget& budget)
{
    try
    {
        const Maximiser best = ExactMaximiser(network, budget.GetLimits());
        return std::all_of(region.facets.begin(), region.facets.end(), [&](const Facet& facet) {
            return best(facet.coefficients, budget).value <= facet.most;
        });
    }
    catch (const LimitError&)
    {
        return false;
    }
}

/// A Region or a PartialRegion, once its schedules have passed the checker.
template <typename AnyRegion>
AnyRegion
Checked(const Network& network, AnyRegion region)
{
    for (const Schedule& schedule : region.vertices)
    {
        Assert(FindCollisions(network, schedule, 1).empty(), "a region's vertex has no collision");
    }
    return region;
}

Budget
BudgetFor(const RegionOptions& options)
{
    return options.countWork ? Budget(options.limits) : Budget::TimeOnly(options.limits);
}

/// The hull of frames whose first slots are the blocks, each slot `stretch` times over.
Region
RegionOfFrames(const Network& network,
               const std::vector<Block>& blocks,
               uint32_t frame,
               uint32_t stretch,
               Budget& budget)
{
    const uint32_t links = network.LinkCount();
    RequireAtMost(blocks.size() * links * frame, MAX_CELLS_IN_FRAMES, "cells in all frames");
    std::vector<Schedule> schedules;
    for (const Block& block : blocks)
    {
        Schedule& schedule = schedules.emplace_back(links, frame);
        ForEachCell(block, [&](uint32_t cell) {
            for (uint32_t slot = 0; slot < stretch; ++slot)
            {
                schedule.Set(cell % links, cell / links + slot);
            }
        });
    }
    return Checked(network, HullOf(schedules, budget));
}

uint32_t
SlotsBeforeGuard(const Network& network, uint32_t frame)
{
    RequireAtMost(network.LinkCount(), MAX_REGION_LINKS, "links for a region");
    if (int64_t{frame} <= network.Character())
    {
        throw InputError("a frame must be longer than its guard of D* = " +
                         std::to_string(network.Character()) + " slots");
    }
    return frame - network.Character();
}

} // namespace

UnfinishedRegion::UnfinishedRegion(const std::string& message, PartialRegion known)
    : LimitError(message),
      m_known(std::make_shared<PartialRegion>(std::move(known)))
{
}

const PartialRegion&
UnfinishedRegion::Known() const
{
    return *m_known;
}

std::vector<Schedule>
RegionCandidates(const Network& network, const RegionOptions& options)
{
    Budget budget = BudgetFor(options);
    return PapersCandidates(network, options, budget);
}

Region
ComputeRegion(const Network& network, const RegionOptions& options)
{
    if (network.LinkCount() == 0)
    {
        throw InputError("a region needs at least one link");
    }
    RequireAtMost(network.LinkCount(), MAX_REGION_LINKS, "links for a region");
    const bool automatic = options.method == RegionMethod::AUTO;
    if (automatic && (options.maxCycle || options.blocklength || options.step))
    {
        throw InputError("a cycle length, blocklength or step needs one of the paper's methods: "
                         "cycles, reduced or incremental");
    }
    Budget budget = BudgetFor(options);
    Budget trial = budget.Share(SHARE_BEFORE_SURVEY);
    RegionRecord record(network.LinkCount());
    bool answering = false;
    try
    {
        Region region;
        if (automatic)
        {
            const Maximiser exact = ExactMaximiser(network, options.limits);
            record.AskAboutAxes(exact, trial);
            budget.Absorb(trial);
            answering = true;
            region = HullOf(record, exact, budget);
        }
        else
        {
            region = HullOf(PapersCandidates(network, options, trial), trial);
            budget.Absorb(trial);
        }
        region.complete = !options.maxCycle || ProveComplete(network, region, budget);
        return Checked(network, std::move(region));
    }
    catch (const LimitError& error)
    {
        if (!answering)
        {
            budget.Absorb(trial);
            SurveyRoughly(network, automatic ? Method::SEARCH : Method::AUTO, record, budget);
        }
        throw UnfinishedRegion(error.what(), Checked(network, record.Known()));
    }
}

Region
GuardedRegion(const Network& network, uint32_t frame, const Limits& limits)
{
    Budget budget = Budget::TimeOnly(limits);
    return RegionOfFrames(network,
                          MaximalIndependentSets(network, SlotsBeforeGuard(network, frame), budget),
                          frame,
                          1,
                          budget);
}

Region
FramedRegion(const Network& network, uint32_t frame, const Limits& limits)
{
    const uint32_t stretch = SlotsBeforeGuard(network, frame);
    for (uint32_t link = 0; link < network.LinkCount(); ++link)
    {
        Schedule alone(network.LinkCount(), 1);
        alone.Set(link, 0);
        if (!FindCollisions(network, alone, 1).empty())
        {
            throw InputError("'" + network.Names()[link] +
                             "' cannot send in every slot, as a framed region assumes");
        }
    }
    Budget budget = Budget::TimeOnly(limits);
    return RegionOfFrames(network,
                          MaximalIndependentSets(WithoutDelays(network), 1, budget),
                          frame,
                          stretch,
                          budget);
}

Achievability
CheckRates(const Network& network,
           const Region& region,
           const std::vector<Rational>& rates,
           SolveOptions options)
{
    if (rates.size() != network.LinkCount() ||
        std::any_of(rates.begin(), rates.end(), [](const Rational& rate) { return rate < 0; }))
    {
        throw InputError("rates: give one for each of the " + std::to_string(network.LinkCount()) +
                         " links, none negative");
    }
    for (const Facet& facet : region.facets)
    {
        Rational sum;
        for (size_t link = 0; link < rates.size(); ++link)
        {
            sum = sum + rates[link] * facet.coefficients.at(link);
        }
        if (sum > facet.most)
        {
            return {facet, std::nullopt, 0};
        }
    }
    for (const Schedule& vertex : region.vertices)
    {
        if (const auto offered = vertex.Rates();
            std::equal(rates.begin(), rates.end(), offered.begin(), std::less_equal<>()))
        {
            return {std::nullopt, vertex, 1};
        }
    }
    options.objective = Objective::MAX_MIN;
    options.weights = rates;
    Budget budget(options.limits);
    Solution solution = SolveWithin(network, {}, {}, options, budget);
    // Just inside the boundary, the gap has to be smaller than the distance to it.
    if (solution.value < 1 && !budget.Exhausted())
    {
        options.gap =
            std::min(options.gap, std::max(0.0, 1 - 1 / solution.upperBound.ToDouble()) / 2);
        Solution closer = SolveWithin(network, {}, {}, options, budget);
        if (closer.value > solution.value)
        {
            solution = std::move(closer);
        }
    }
    return {std::nullopt, solution.schedule, std::min<Rational>(1, solution.value)};
}

} // namespace ns3::delaysched
