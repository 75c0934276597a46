// SPDX-License-Identifier: GPL-2.0-only

// Rates become schedules by rounding them to whole packets at several scales. Each such load is
// packed into ever shorter periods, by bisection at first. The loads share the work like the arms
// of a bandit, small ones first, and a load's effort doubles as its attempts fail. A load is only
// tried at periods at which it would beat the incumbent and not the bound.

#include "solver/sharing/grid-period-search.h"

#include "core/integers.h"
#include "core/parallel.h"
#include "solver/search/packing.h"
#include "solver/search/wrapped-schedule.h"

#include "ns3/delay-sched-simplify.h"

#include <cmath>
#include <numeric>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// The largest load. Larger ones round the rates better, and are seldom packed tightly.
constexpr int64_t MOST_PACKETS = 30000;
/// The finest scale gives the slowest flow so many packets, and each is finer by one part in eight.
constexpr int MOST_PACKETS_PER_FLOW = 200;
constexpr int SCALE_STEP_DIVISOR = 8;
/// A flow slower than this part of the fastest sets no scale.
constexpr double NEGLIGIBLE_RATE = 1e-6;
/// Failures before a load's moves double. More tries more periods, each less thoroughly.
constexpr int64_t ATTEMPTS_PER_EFFORT = 4;
/// Moves are in proportion to the packets and so many more, which small loads need.
constexpr int64_t EXTRA_PACKETS_FOR_MOVES = 10;
/// Doublings before a load is given up, and fewer once the answer is good enough.
constexpr int64_t MOST_DOUBLINGS = 14;
constexpr int64_t MOST_DOUBLINGS_TO_SHORTEN = 7;
/// A good enough answer can only get shorter, which deserves no more work than this.
constexpr int64_t WORK_TO_SHORTEN = 400000000;
/// For so many failures, a load also tries its shortest period, where regular delays may fit.
constexpr int64_t FAILURES_AT_SHORTEST = 12;
/// Random tries lie at most so many slots below the longest useful period.
constexpr int64_t MOST_RANDOM_SHORTENING = 8;
/// A load starts as if it had used this work per packet, so that small ones go first.
constexpr int64_t HANDICAP_PER_PACKET = 1000;
/// Attempts of a load that has used less work than this are not worth a thread.
constexpr int64_t LEAST_WORK_FOR_THREADS = 2000000;
/// The first period tried is this part of the cells that the packets block. Less fails more often.
constexpr int64_t CROWDING_DIVISOR = 4;
/// Packing does not space a link's turns, so its longest wait is at best the period over this.
constexpr int64_t MOST_EVEN_TURNS = 2;
/// Margins that keep the rounding of a quotient from moving a period by a whole slot.
constexpr double PERIOD_TOLERANCE = 1e-9;
constexpr double LEAST_PERIOD_GAIN = 1e-6;

/// Gives each flow its rate times the scale, rounded, and spreads that over its routes.
std::vector<Route>
Rounded(const std::vector<FractionalRoute>& routes,
        const std::vector<double>& flowRates,
        double scale,
        int64_t least)
{
    std::vector<double> sum(flowRates.size());
    std::vector<int64_t> given(flowRates.size());
    std::vector<Route> rounded;
    for (const auto& [flow, links, rate] : routes)
    {
        const int64_t total = std::max<int64_t>(least, std::llround(flowRates[flow] * scale));
        sum[flow] += rate;
        const int64_t packets =
            std::llround(sum[flow] / flowRates[flow] * static_cast<double>(total)) - given[flow];
        given[flow] += packets;
        if (packets > 0)
        {
            rounded.push_back({flow, links, packets});
        }
    }
    return rounded;
}

/// Scales at which the slowest or the fastest flow gets a whole number of packets.
std::set<double>
Scales(const std::vector<double>& flowRates)
{
    const double fastest = *std::max_element(flowRates.begin(), flowRates.end());
    double slowest = fastest;
    for (double rate : flowRates)
    {
        slowest = rate > fastest * NEGLIGIBLE_RATE ? std::min(slowest, rate) : slowest;
    }
    std::set<double> scales;
    for (int packets = 1; packets <= MOST_PACKETS_PER_FLOW;
         packets += 1 + packets / SCALE_STEP_DIVISOR)
    {
        scales.insert({packets / fastest, packets / slowest});
    }
    return scales;
}

} // namespace

GridPeriodSearch::GridPeriodSearch(const Network& network,
                                   std::shared_ptr<const ConflictGraph> graph,
                                   const Demands& demands,
                                   Incumbent& incumbent,
                                   uint64_t seed)
    : m_network(network),
      m_graph(std::move(graph)),
      m_demands(demands),
      m_incumbent(incumbent),
      m_random(seed)
{
}

std::shared_ptr<const GridPeriodSearch::Scope>
GridPeriodSearch::ScopeOf(const std::vector<FractionalRoute>& routes) const
{
    std::set<uint32_t> used;
    for (const FractionalRoute& route : routes)
    {
        used.insert(route.links.begin(), route.links.end());
    }
    Scope scope{{used.begin(), used.end()}, m_graph, 1};
    if (used.size() < m_network.LinkCount())
    {
        scope.graph = std::make_shared<ConflictGraph>(Subnetwork(m_network, scope.links));
    }
    scope.shortestPeriod = ShortestUsablePeriod(*scope.graph);
    return std::make_shared<Scope>(std::move(scope));
}

void
GridPeriodSearch::Aim(const std::vector<FractionalRoute>& routes)
{
    if (routes.empty())
    {
        return;
    }
    std::vector<double> flowRates(m_demands.FlowCount());
    for (const FractionalRoute& route : routes)
    {
        flowRates[route.flow] += route.rate;
    }
    const auto scope = ScopeOf(routes);
    int64_t handicap = 0;
    for (double scale : Scales(flowRates))
    {
        Load load;
        load.scope = scope;
        load.routes =
            Rounded(routes, flowRates, scale, m_demands.GetObjective() == Objective::SUM ? 0 : 1);
        const std::vector<int64_t> counts = PacketsPerLink(load.routes, m_demands.LinkCount());
        for (uint32_t link : scope->links)
        {
            load.counts.push_back(counts[link]);
        }
        load.packets = std::accumulate(counts.begin(), counts.end(), int64_t{0});
        load.worth = m_demands.Value(load.routes, 1);
        if (load.packets > MOST_PACKETS && handicap > 0)
        {
            break;
        }
        const auto same = [&](const Load& other) {
            return other.counts == load.counts && other.scope->links == scope->links &&
                   other.worth == load.worth;
        };
        load.handicap = ++handicap;
        if (load.worth > 0 && std::none_of(m_loads.begin(), m_loads.end(), same))
        {
            m_loads.push_back(std::move(load));
        }
    }
}

/// The longest period at which the load could have the most merit, or be an optimum that is kept.
double
GridPeriodSearch::LongestPayingPeriod(const Load& load) const
{
    int64_t turns = MOST_EVEN_TURNS;
    for (int64_t count : load.counts)
    {
        turns = count > 0 ? std::min(turns, count) : turns;
    }
    // Merit is a power of the period, as both the value and the price of the wait are.
    const double worth = load.worth.ToDouble();
    double longest =
        std::pow(Merit(worth, 1 / static_cast<double>(turns)) / m_incumbent.BestMerit(),
                 1 / (1 + std::log2(1 + GAIN_PER_DOUBLING))) -
        LEAST_PERIOD_GAIN;
    const double optimal = worth / m_incumbent.Bound().ToDouble();
    if (m_incumbent.Choice().value < m_incumbent.Bound() &&
        std::round(optimal) <= static_cast<double>(m_incumbent.LongestKeptOptimum()))
    {
        longest = std::max(longest, optimal + PERIOD_TOLERANCE);
    }
    return std::min(longest, static_cast<double>(load.packedInto - 1));
}

std::pair<int64_t, int64_t>
GridPeriodSearch::UsefulPeriods(const Load& load) const
{
    const double worth = load.worth.ToDouble();
    const auto cap = static_cast<double>(m_incumbent.MaxPeriod());
    const double shortest = std::ceil(worth / m_incumbent.Bound().ToDouble() - PERIOD_TOLERANCE);
    double longest = cap;
    if (m_incumbent.PrefersShortWaits() && m_incumbent.BestMerit() > 0)
    {
        longest = LongestPayingPeriod(load);
    }
    else if (m_incumbent.IsGoodEnough())
    {
        longest = std::min(worth / m_incumbent.Target() + PERIOD_TOLERANCE,
                           static_cast<double>(m_incumbent.Choice().schedule.Period() - 1));
    }
    else if (m_incumbent.BestValue() > 0)
    {
        longest = worth / m_incumbent.BestValue().ToDouble() - LEAST_PERIOD_GAIN;
    }
    return {std::max(load.scope->shortestPeriod, static_cast<int64_t>(std::min(shortest, cap + 1))),
            static_cast<int64_t>(std::min(longest, cap))};
}

/// Bisects first. Then it tries around, as a shorter period may suit the delays better.
int64_t
GridPeriodSearch::NextPeriod(Load& load)
{
    const auto [shortest, longest] = UsefulPeriods(load);
    load.jump = load.jump < 0 ? (longest - shortest) / 2 : load.jump;
    const int64_t attempt = load.failures % ATTEMPTS_PER_EFFORT;
    int64_t below = load.jump;
    if (load.jump == 0 && attempt == 1)
    {
        below = load.failures < FAILURES_AT_SHORTEST ? longest : 1;
    }
    else if (load.jump == 0 && attempt == ATTEMPTS_PER_EFFORT - 1)
    {
        below = m_random.Below(std::min<int64_t>(longest - shortest, MOST_RANDOM_SHORTENING) + 1);
    }
    return std::max(shortest, longest - below);
}

std::optional<Schedule>
GridPeriodSearch::Attempt(const Load& load, int64_t period, uint64_t seed, Budget& budget) const
{
    Random random(seed);
    const int64_t moves = (load.packets + EXTRA_PACKETS_FOR_MOVES)
                          << (1 + load.failures / ATTEMPTS_PER_EFFORT);
    std::optional<Schedule> packed =
        Pack(*load.scope->graph, load.counts, period, moves, random, budget);
    if (packed && !m_demands.IsRouted() && m_demands.GetObjective() == Objective::PROPORTIONAL &&
        !budget.Interrupted())
    {
        packed = Filled(*load.scope->graph, *packed);
    }
    return packed;
}

void
GridPeriodSearch::Offer(const Load& load, Schedule schedule)
{
    schedule = Widened(schedule, load.scope->links, m_demands.LinkCount());
    std::vector<Route> routes =
        m_demands.IsRouted() ? load.routes : SingleHopRoutes(schedule.Counts());
    m_incumbent.Offer(std::move(schedule), std::move(routes));
}

void
GridPeriodSearch::FindFirst(Budget& budget)
{
    const Limits none;
    const Load& load = m_loads.at(0);
    const ConflictGraph& graph = *load.scope->graph;
    const int64_t crowding =
        graph.Size() * load.packets / graph.LinkCount() / graph.LinkCount() / CROWDING_DIVISOR;
    for (int64_t period = std::max(load.scope->shortestPeriod, crowding + 1);;
         period += budget.Overdrawn() ? period : 1 + period / 2)
    {
        period = std::min(period, m_incumbent.MaxPeriod());
        Budget unlimited = Budget::TimeOnly(none);
        auto schedule = Attempt(load, period, m_random.Next(), unlimited);
        budget.Absorb(unlimited);
        if (schedule)
        {
            Offer(load, std::move(*schedule));
            return;
        }
        if (period == m_incumbent.MaxPeriod())
        {
            return;
        }
    }
}

/// The loads whose turn it is: small ones get more of the work.
std::vector<GridPeriodSearch::Load*>
GridPeriodSearch::NextLoads()
{
    const int64_t patience =
        ATTEMPTS_PER_EFFORT *
        (m_incumbent.IsGoodEnough() ? MOST_DOUBLINGS_TO_SHORTEN : MOST_DOUBLINGS);
    std::vector<Load*> loads;
    for (Load& load : m_loads)
    {
        if (const auto [shortest, longest] = UsefulPeriods(load);
            shortest <= longest && load.failures < patience)
        {
            loads.push_back(&load);
        }
    }
    const auto cost = [](const Load* load) {
        return Wide{load->spent + HANDICAP_PER_PACKET * load->packets} * load->handicap;
    };
    std::stable_sort(loads.begin(), loads.end(), [&](const Load* a, const Load* b) {
        return cost(a) < cost(b);
    });
    if (!loads.empty())
    {
        loads = {loads[0],
                 loads.size() > 1 && cost(loads[1]) < 2 * cost(loads[0]) ? loads[1] : loads[0]};
    }
    return loads;
}

void
GridPeriodSearch::Improve(Budget& budget)
{
    struct Trial
    {
        Load* load;
        int64_t period;
        uint64_t seed;
        Budget slice;
        std::optional<Schedule> schedule;
    };

    int64_t workForShortening = WORK_TO_SHORTEN;
    while (!budget.Exhausted() && workForShortening > 0)
    {
        std::vector<Trial> trials;
        for (Load* load : NextLoads())
        {
            trials.push_back({load, NextPeriod(*load), m_random.Next(), budget.Share(1), {}});
        }
        if (trials.empty())
        {
            return;
        }
        const bool small = trials[0].load->spent < LEAST_WORK_FOR_THREADS;
        RunInParallel(trials.size(), small ? 1 : budget.GetLimits().threads, [&](size_t index) {
            Trial& trial = trials[index];
            trial.schedule = Attempt(*trial.load, trial.period, trial.seed, trial.slice);
        });
        for (Trial& trial : trials)
        {
            Load& load = *trial.load;
            budget.Absorb(trial.slice);
            load.spent += trial.slice.Used();
            workForShortening -= m_incumbent.IsGoodEnough() ? trial.slice.Used() : 0;
            load.failures += !trial.schedule && load.jump == 0 ? 1 : 0;
            load.jump = trial.schedule ? load.jump + 1 : load.jump / 2;
            if (trial.schedule)
            {
                load.packedInto = std::min(load.packedInto, trial.period);
                Offer(load, std::move(*trial.schedule));
            }
        }
        budget.Report([&] { return ProgressLine(m_incumbent.BestValue(), m_incumbent.Bound()); });
    }
}

} // namespace ns3::delaysched
