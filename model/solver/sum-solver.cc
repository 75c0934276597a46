// SPDX-License-Identifier: GPL-2.0-only

// A portfolio: no one method is best on every network, so all take jobs. Each round gives each
// strategy a quota of counted work, and the quota grows from round to round. A component is done
// when its best schedule meets its least bound.

#include "solver/sum-solver.h"

#include "core/integers.h"
#include "core/parallel.h"
#include "core/stated-limits.h"
#include "solver/bounds/relaxation.h"
#include "solver/bounds/theta.h"
#include "solver/exact/strategies.h"
#include "solver/search/local-search.h"
#include "solver/search/wrapped-schedule.h"

#include "ns3/delay-sched-simplify.h"

#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// The exact engine's work before any other strategy is set up. It finishes most small networks.
constexpr int64_t HEAD_START = 8000000;
/// Work per share in the first and the longest rounds. Longer rounds keep the threads busier, and
/// notice later that the bound is met.
constexpr int64_t FIRST_QUOTA = 200000;
constexpr int64_t LAST_QUOTA = 25000000;
/// Theta is slow and rarely exact, so it starts only after this much work per share.
constexpr int64_t THETA_DEBT = 40 * LAST_QUOTA;
/// Searches that run side by side. It is fixed, so that threads never change a result.
constexpr unsigned SEARCH_WORKERS = 2;
/// A component with no more links, and links times span, needs no share of the memory.
constexpr uint32_t MOST_LINKS_OF_SMALL_PART = 16;
constexpr uint32_t MOST_CELLS_OF_SMALL_PART = 8;
/// The fixed-period strategy gets one part in so many of the memory, and the exact engine the rest.
constexpr size_t MEMORY_PARTS = 4;
/// With more neighbours in all, laying out the exact engine's cells would only take time.
constexpr int64_t LARGEST_GRAPH_FOR_EXACT = 2000000;
/// Time kept back per neighbour, as setting up a search cannot be interrupted.
constexpr std::chrono::nanoseconds SET_UP_PER_NEIGHBOUR{5};
/// Beyond this, a network is dense and connected, and simplifying it only takes time.
constexpr size_t MOST_PAIRS_TO_SIMPLIFY = 300000;

struct PortfolioEntry
{
    std::unique_ptr<Strategy> strategy;
    int64_t credit = 0; ///< a long step leaves a debt, which later rounds pay off
};

bool
WorthSimplifying(const Network& network)
{
    size_t pairs = 0;
    for (uint32_t link = 0; link < network.LinkCount(); ++link)
    {
        pairs += network.Pairs(link).size();
    }
    return pairs <= MOST_PAIRS_TO_SIMPLIFY;
}

} // namespace

struct SumSolver::Part
{
    Component component;
    std::shared_ptr<const ConflictGraph> graph;
    int64_t maxPeriod = 0;
    int64_t guard = 0; ///< idle original slots that make any seam safe
    std::optional<Automaton> automaton;

    Weights weights;
    SumResult best;
    std::vector<PortfolioEntry> portfolio;

    bool IsOpen() const
    {
        return best.value < best.bound;
    }

    void Take(Finding finding)
    {
        best.bound = std::min(best.bound, finding.bound.value_or(best.bound));
        if (!finding.schedule || finding.schedule->Period() > maxPeriod)
        {
            return;
        }
        Schedule schedule = finding.schedule->Shortened();
        const Rational value = WeightedSum(schedule, weights);
        if (value > best.value ||
            (value == best.value && schedule.Period() < best.schedule.Period()))
        {
            best.value = value;
            best.schedule = std::move(schedule);
        }
    }
};

int64_t
LongestPeriod(const SolveOptions& options, uint32_t links)
{
    return std::min(
        {options.maxPeriod.value_or(INT64_MAX), MAX_SOLVED_PERIOD, MAX_SCHEDULE_CELLS / 2 / links});
}

SumSolver::SumSolver(const Network& network,
                     const SolveOptions& options,
                     std::shared_ptr<const ConflictGraph> graph)
    : m_links(network.LinkCount()),
      m_method(options.method),
      m_seed(options.seed),
      m_maxPeriod(LongestPeriod(options, m_links))
{
    // A cap on the period couples the components, and division would skip some periods.
    if (options.maxPeriod || !WorthSimplifying(network))
    {
        Part& whole = *m_parts.emplace_back(std::make_unique<Part>());
        whole.component.links.resize(m_links);
        std::iota(whole.component.links.begin(), whole.component.links.end(), 0);
        whole.component.assignment.resize(m_links);
        whole.graph = graph ? std::move(graph) : std::make_shared<ConflictGraph>(network);
    }
    else
    {
        const int64_t guard = network.Character();
        for (Component& component : Simplify(network))
        {
            Part& part = *m_parts.emplace_back(std::make_unique<Part>());
            part.graph = std::make_shared<ConflictGraph>(component.network);
            part.component = std::move(component);
            part.guard = guard;
        }
    }
    size_t large = 0;
    for (const auto& part : m_parts)
    {
        part->maxPeriod = std::max<int64_t>(1, m_maxPeriod / part->component.divisor);
        large += part->graph->LinkCount() * part->graph->Span() > MOST_CELLS_OF_SMALL_PART ||
                         part->graph->LinkCount() > MOST_LINKS_OF_SMALL_PART
                     ? 1
                     : 0;
    }
    m_bytesPerPart = (options.limits.megabytes << 20) / std::max<size_t>(1, large);
}

SumSolver::~SumSolver() = default;

void
SumSolver::Begin(Part& part, const Weights& weights, Budget& budget) const
{
    const ConflictGraph& graph = *part.graph;
    part.weights.clear();
    for (uint32_t link : part.component.links)
    {
        part.weights.push_back(weights[link]);
    }
    part.best = {Schedule(graph.LinkCount(), 1),
                 0,
                 std::accumulate(part.weights.begin(), part.weights.end(), int64_t{0})};
    part.portfolio.clear();
    // No cell of a window has more neighbours than the window has bits.
    const bool hopeless =
        graph.Size() > int64_t{2 * Automaton::MAX_WINDOW_BITS} * graph.LinkCount() ||
        graph.Size() > LARGEST_GRAPH_FOR_EXACT;
    if (m_method != Method::SEARCH && !hopeless && part.IsOpen())
    {
        if (!part.automaton)
        {
            part.automaton.emplace(graph,
                                   ChooseLayout(graph),
                                   m_bytesPerPart / MEMORY_PARTS * (MEMORY_PARTS - 1));
        }
        auto exact =
            MakeExactStrategy({graph, part.weights, part.maxPeriod, m_seed}, *part.automaton);
        Budget slice = m_method == Method::EXACT ? budget.Share(1) : budget.Slice(HEAD_START);
        Finding finding = exact->Advance(slice);
        budget.Absorb(slice);
        if (!finding.finished)
        {
            part.portfolio.push_back({std::move(exact)});
        }
        const bool proven = finding.bound.has_value();
        part.Take(std::move(finding));
        if (proven)
        {
            return;
        }
    }
    if (m_method == Method::EXACT && part.IsOpen())
    {
        throw LimitError(budget.Exhausted()
                             ? "the exact engine did not finish within the time or work limit"
                             : "the network is too large for the exact engine, whose limits are " +
                                   std::to_string(budget.GetLimits().megabytes) +
                                   " MB and a window of " +
                                   std::to_string(Automaton::MAX_WINDOW_BITS) +
                                   " cells; the method 'auto' always answers");
    }
}

void
SumSolver::FillPortfolio(Part& part, const Budget& budget) const
{
    const ConflictGraph& graph = *part.graph;
    // A greedy schedule, so that there is an answer however soon the time is up.
    part.Take(
        {Filled(graph,
                Schedule(graph.LinkCount(), std::min(part.maxPeriod, ShortestUsablePeriod(graph))),
                part.weights),
         QuickBound(graph, Demands(Objective::SUM, part.weights))});
    if (budget.Exhausted())
    {
        return;
    }
    const SumProblem problem{graph, part.weights, part.maxPeriod, m_seed};
    part.portfolio.push_back({MakeCliqueStrategy(problem)});
    if (m_method != Method::SEARCH)
    {
        part.portfolio.push_back({MakeFixedPeriodStrategy(problem, m_bytesPerPart / MEMORY_PARTS)});
    }
    if (SuitsThetaBound(graph))
    {
        part.portfolio.push_back({MakeThetaStrategy(problem), -THETA_DEBT});
    }
    for (unsigned worker = 0; worker < SEARCH_WORKERS; ++worker)
    {
        part.portfolio.push_back({MakeSearchStrategy(problem, worker, SEARCH_WORKERS)});
    }
}

bool
SumSolver::RunRound(int64_t quota, Budget& budget)
{
    struct Job
    {
        Part* part;
        PortfolioEntry* entry;
        Budget slice;
        Finding finding;
    };

    std::vector<Job> jobs;
    bool anyLeft = false;
    int64_t granted = 0;
    for (const auto& part : m_parts)
    {
        // Jobs start together, so many components could each take all that is left.
        if (!jobs.empty() && budget.Overdrawn(granted))
        {
            break;
        }
        for (PortfolioEntry& entry : part->portfolio)
        {
            if (entry.strategy && part->IsOpen())
            {
                anyLeft = true;
                entry.credit = std::min<int64_t>(0, entry.credit) + quota * entry.strategy->Share();
                if (entry.credit > 0)
                {
                    jobs.push_back({part.get(), &entry, budget.Slice(entry.credit), {}});
                    granted += entry.credit;
                }
            }
        }
    }
    RunInParallel(jobs.size(), budget.GetLimits().threads, [&](size_t index) {
        if (!budget.Interrupted())
        {
            jobs[index].finding = jobs[index].entry->strategy->Advance(jobs[index].slice);
        }
    });
    for (Job& job : jobs)
    {
        budget.Absorb(job.slice);
        job.entry->credit -= job.slice.Used();
        if (job.finding.finished)
        {
            job.entry->strategy.reset();
        }
        job.part->Take(std::move(job.finding));
    }
    return anyLeft;
}

Schedule
SumSolver::Combine() const
{
    std::vector<Schedule> schedules;
    int64_t period = 1;
    for (const auto& part : m_parts)
    {
        schedules.push_back(RestoreSchedule(part->component, part->best.schedule).Shortened());
        period = std::min(m_maxPeriod, std::lcm(period, schedules.back().Period()));
    }
    Schedule whole(m_links, period);
    for (size_t index = 0; index < m_parts.size(); ++index)
    {
        const Part& part = *m_parts[index];
        // Where the common multiple is too long, a guard interval closes the broken repetition.
        const int64_t end = period - (period % schedules[index].Period() == 0 ? 0 : part.guard);
        for (uint32_t link = 0; link < part.component.links.size(); ++link)
        {
            for (int64_t first : schedules[index].ActiveSlots(link))
            {
                for (int64_t slot = first; slot < end; slot += schedules[index].Period())
                {
                    whole.Set(part.component.links[link], slot);
                }
            }
        }
    }
    return whole;
}

SumResult
SumSolver::Maximise(const Weights& weights,
                    Budget& budget,
                    const std::function<void(const Rational&, const Rational&)>& onRound)
{
    const auto total = [&](Rational SumResult::*field) {
        Rational sum;
        for (const auto& part : m_parts)
        {
            const Rational& term = part->best.*field;
            // Rounding up only where needed keeps many odd denominators from overflowing.
            sum = FractionAtLeast(Wide{sum.Numerator()} * term.Denominator() +
                                      Wide{term.Numerator()} * sum.Denominator(),
                                  Wide{sum.Denominator()} * term.Denominator());
        }
        return sum;
    };
    for (const auto& part : m_parts)
    {
        budget.Reserve(SET_UP_PER_NEIGHBOUR * part->graph->Size());
        Begin(*part, weights, budget);
        if (part->IsOpen())
        {
            FillPortfolio(*part, budget);
        }
    }
    for (int64_t quota = FIRST_QUOTA; !budget.Exhausted() && RunRound(quota, budget);
         quota = std::min(LAST_QUOTA, quota + quota / 2))
    {
        if (onRound)
        {
            onRound(total(&SumResult::value), total(&SumResult::bound));
        }
    }
    for (const auto& part : m_parts)
    {
        part->portfolio.clear();
    }
    Schedule schedule = Combine();
    const Rational value = WeightedSum(schedule, weights);
    return {std::move(schedule), value, total(&SumResult::bound)};
}

} // namespace ns3::delaysched
