// SPDX-License-Identifier: GPL-2.0-only

// A schedule of period P is an independent set of the conflict graph wrapped around P slots. Which
// period suits the delays is not known, so this restarts short walks on many periods, and shares
// the work among them like the arms of a bandit: the next walk goes to the period whose work so
// far, weighted by its lack of promise, is least.

#include "solver/search/local-search.h"

#include "core/integers.h"
#include "solver/search/walk.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// Periods go up to so many spans of the graph, or so many slots if that is more. Longer ones can
/// be better, but are rarely solved.
constexpr int64_t LONGEST_PERIOD_IN_SPANS = 4;
constexpr int64_t LEAST_LONGEST_PERIOD = 32;
/// No wrapped graph gets more cells than this, for memory's sake.
constexpr int64_t MOST_WRAPPED_CELLS = 2000000;
/// Every period up to this is tried, and longer ones in steps of this part of them.
constexpr int64_t PERIOD_STEP_DIVISOR = 48;
/// A period this far behind the best gets half the work. Less is greedier.
constexpr double HALVING_SHORTFALL = 0.06;
/// Periods with about so many transmissions get most work: fewer are soon solved, more never.
constexpr double BEST_TRANSMISSION_COUNT = 35;
/// A period starts as if it had used this work per cell, so that short ones go first.
constexpr double HANDICAP_PER_CELL = 100;
/// A walk is so many times as long as all before it on its period, within these steps. Long walks
/// anneal better, and short ones restart more often.
constexpr int64_t WALK_GROWTH = 4;
constexpr int64_t LEAST_WALK_STEPS = 100;
constexpr int64_t MOST_WALK_STEPS = 12000;
/// Each worker's part of a round's work; see Strategy::Share.
constexpr int64_t SEARCH_SHARE = 3;
/// The sum over any cell's neighbours must fit 31 bits. Weights leave room for at least so many.
constexpr int64_t MOST_WEIGHT_AROUND_A_CELL = 1 << 30;
constexpr int64_t LEAST_CROWD = 64;

std::vector<int64_t>
PeriodsToTry(const SumProblem& problem)
{
    if (problem.graph.Span() == 0)
    {
        return {1, 1};
    }
    const int64_t shortest = std::min(problem.maxPeriod, ShortestUsablePeriod(problem.graph));
    const int64_t longest = std::min(
        {problem.maxPeriod,
         std::max<int64_t>(LEAST_LONGEST_PERIOD, LONGEST_PERIOD_IN_SPANS * problem.graph.Span()),
         std::max<int64_t>(shortest, MOST_WRAPPED_CELLS / problem.graph.LinkCount())});
    std::vector<int64_t> periods;
    for (int64_t period = shortest; period <= longest; period += 1 + period / PERIOD_STEP_DIVISOR)
    {
        periods.push_back(period);
    }
    return periods;
}

class SearchStrategy : public Strategy
{
  public:
    SearchStrategy(const SumProblem& problem, unsigned worker, unsigned workers)
        : m_graph(problem.graph),
          m_random(problem.seed * workers + worker)
    {
        const std::vector<int64_t> periods = PeriodsToTry(problem);
        for (size_t index = worker; index < periods.size(); index += workers)
        {
            m_records.push_back({periods[index]});
        }
        int64_t crowd = LEAST_CROWD;
        for (uint32_t link = 0; link < m_graph.LinkCount(); ++link)
        {
            crowd = std::max(crowd,
                             m_graph.Degree(link) +
                                 static_cast<int64_t>(m_graph.Partners(link).size()));
        }
        const int64_t ceiling = std::max<int64_t>(1, MOST_WEIGHT_AROUND_A_CELL / crowd);
        const int64_t heaviest =
            std::max(ceiling, *std::max_element(problem.weights.begin(), problem.weights.end()));
        for (int64_t weight : problem.weights)
        {
            m_weights.push_back(
                static_cast<int32_t>((Wide{weight} * ceiling + heaviest - 1) / heaviest));
        }
    }

    Finding Advance(Budget& slice) override
    {
        m_finding = {};
        m_finding.finished = m_records.empty();
        for (bool more = !m_finding.finished; more;)
        {
            if (!m_walk || m_walk->IsOver())
            {
                StartWalk();
            }
            const int64_t work = m_walk->Step();
            m_walking->work += work;
            more = slice.Spend(work);
        }
        return std::move(m_finding);
    }

    int64_t Share() const override
    {
        return SEARCH_SHARE;
    }

  private:
    struct Record
    {
        int64_t period;
        int64_t steps = 0;
        int64_t work = 0;
        int64_t total = 0;

        double Rate() const
        {
            return static_cast<double>(total) / static_cast<double>(period);
        }
    };

    void StartWalk()
    {
        const auto cost = [&](const Record& record) {
            const auto period = static_cast<double>(record.period);
            const double behind = record.work > 0 && m_bestRate > 0
                                      ? (1 - record.Rate() / m_bestRate) / HALVING_SHORTFALL
                                      : 0;
            const double size =
                std::max(1.0, m_transmissionsPerSlot * period) / BEST_TRANSMISSION_COUNT;
            const double work =
                static_cast<double>(record.work) + HANDICAP_PER_CELL * period * m_graph.LinkCount();
            return work * (1 + behind * behind) *
                   (m_bestRate > 0 ? size * size + 1 / (size * size) : 1);
        };
        Record& record =
            *std::min_element(m_records.begin(),
                              m_records.end(),
                              [&](const Record& a, const Record& b) { return cost(a) < cost(b); });
        // A walk must be worth its set-up.
        const int64_t least =
            LEAST_WALK_STEPS + m_graph.Size() / m_graph.LinkCount() / record.period;
        const int64_t steps =
            std::min<int64_t>(std::max(WALK_GROWTH * record.steps, least), MOST_WALK_STEPS);
        record.steps += steps;
        m_walking = &record;
        m_walk.emplace(
            m_graph,
            m_weights,
            record.period,
            steps,
            m_random,
            [this, &record](int64_t total, const WrappedSchedule& schedule) {
                record.total = std::max(record.total, total);
                if (record.Rate() > m_bestRate)
                {
                    m_bestRate = record.Rate();
                    m_finding.schedule = schedule.ToSchedule();
                    m_transmissionsPerSlot =
                        WeightedSum(*m_finding.schedule, Weights(m_weights.size(), 1)).ToDouble();
                }
            });
    }

    const ConflictGraph& m_graph;
    Random m_random;
    std::vector<int32_t> m_weights;
    std::vector<Record> m_records;
    double m_bestRate = 0;
    Finding m_finding;
    double m_transmissionsPerSlot = 0;
    Record* m_walking = nullptr;
    std::optional<Walk> m_walk;
};

} // namespace

std::unique_ptr<Strategy>
MakeSearchStrategy(const SumProblem& problem, unsigned worker, unsigned workers)
{
    return std::make_unique<SearchStrategy>(problem, worker, workers);
}

} // namespace ns3::delaysched
