// SPDX-License-Identifier: GPL-2.0-only

#include "annealing.h"

#include "../../network/integers.h"
#include "../random.h"
#include "wrapped-schedule.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

constexpr uint32_t LUCK_SIZE = 1 << 16;
constexpr int64_t ONE = 256;

/// Exponentially distributed numbers in fixed point, so that any machine draws the same.
const std::vector<int16_t>&
Luck()
{
    static const std::vector<int16_t> luck = [] {
        std::vector<int16_t> values(LUCK_SIZE);
        for (uint32_t index = 0; index < LUCK_SIZE; ++index)
        {
            values[index] = static_cast<int16_t>(-std::log((index + 0.5) / LUCK_SIZE) * ONE);
        }
        Random(1).Shuffle(values);
        return values;
    }();
    return luck;
}

std::vector<int64_t>
PeriodsToTry(const SumProblem& problem)
{
    const int64_t shortest = std::min(problem.maxPeriod, ShortestUsablePeriod(problem.graph));
    const int64_t longest =
        std::min({problem.maxPeriod,
                  std::max<int64_t>(32, int64_t{4} * problem.graph.Span()),
                  std::max<int64_t>(shortest, 2000000 / problem.graph.LinkCount())});
    if (problem.graph.Span() == 0)
    {
        return {1, 1};
    }
    std::vector<int64_t> periods;
    for (int64_t period = shortest; period <= longest; period += 1 + period / 48)
    {
        periods.push_back(period);
    }
    return periods;
}

class AnnealingStrategy : public Strategy
{
  public:
    AnnealingStrategy(const SumProblem& problem, unsigned lane, unsigned lanes)
        : m_graph(problem.graph),
          m_random(problem.seed * lanes + lane)
    {
        const std::vector<int64_t> periods = PeriodsToTry(problem);
        for (size_t index = lane; index < periods.size(); index += lanes)
        {
            m_records.push_back({periods[index]});
        }
        // The sum over any cell's neighbours must fit 31 bits.
        const int64_t ceiling = std::max<int64_t>(1, (1 << 30) / (m_graph.Size() + 64));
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
        for (bool more = !m_finding.finished; more;
             more = slice.Spend(m_schedule->TakeWork() + m_schedule->CellCount()))
        {
            if (m_sweep == m_sweeps)
            {
                StartRun();
            }
            Sweep();
        }
        return std::move(m_finding);
    }

  private:
    struct Record
    {
        int64_t period;
        int64_t sweeps = 0;
        int64_t total = 0;

        double Rate() const
        {
            return static_cast<double>(total) / static_cast<double>(period);
        }
    };

    void StartRun()
    {
        // A period's share of the work falls with the square of its distance from the best.
        const auto priority = [&](const Record& record) {
            const double behind = m_bestRate > 0 ? (1 - record.Rate() / m_bestRate) / 0.04 : 0;
            return static_cast<double>(record.sweeps * record.period) * (1 + behind * behind);
        };
        m_record = &*std::min_element(
            m_records.begin(),
            m_records.end(),
            [&](const Record& a, const Record& b) { return priority(a) < priority(b); });
        m_sweeps = std::clamp<int64_t>(m_record->sweeps / 2, 30, 30000);
        m_record->sweeps += m_sweeps;
        m_sweep = 0;
        m_schedule.emplace(m_graph, m_record->period);
        m_total = 0;
        m_active = 0;
    }

    void Sweep()
    {
        // From hot to cold, in parts of the mean weight in use.
        const int64_t heat = HOT - (HOT - COLD) * m_sweep++ / m_sweeps;
        const int64_t temperature = m_active == 0 ? 0 : heat * m_total / m_active;
        const int16_t* luck = Luck().data();
        uint32_t draw = m_random.Next();
        const uint32_t stride = m_random.Next() | 1;
        const uint32_t links = m_graph.LinkCount();
        const auto period = static_cast<uint32_t>(m_record->period);
        const uint32_t firstSlot = m_random.Below(period);
        for (uint32_t slot = firstSlot; slot < firstSlot + period; ++slot)
        {
            const uint32_t slotStart = slot % period * links;
            for (uint32_t link = 0; link < links; ++link, draw += stride)
            {
                // The bias accepts only some of the moves that change nothing.
                const int64_t allowance =
                    m_weights[link] + ((luck[draw % LUCK_SIZE] - BIAS) * temperature >> 16);
                if (m_schedule->Blocking(slotStart + link) <= allowance)
                {
                    TryCell(slotStart + link, m_weights[link], allowance);
                }
            }
        }
        KeepIfBest();
    }

    void TryCell(uint32_t cell, int32_t weight, int64_t allowance)
    {
        if (weight == 0 || m_schedule->IsActive(cell))
        {
            return;
        }
        const int64_t cost = m_schedule->ListVictims(cell, m_victims);
        if (cost > allowance || cost == WrappedSchedule::IMPOSSIBLE)
        {
            return;
        }
        if (cost > weight)
        {
            KeepIfBest();
        }
        for (uint32_t victim : m_victims)
        {
            m_schedule->Remove(victim);
        }
        m_schedule->Add(cell, weight);
        m_total += weight - cost;
        m_active += 1 - static_cast<int64_t>(m_victims.size());
    }

    void KeepIfBest()
    {
        if (m_total <= m_record->total)
        {
            return;
        }
        m_record->total = m_total;
        if (m_record->Rate() > m_bestRate)
        {
            m_bestRate = m_record->Rate();
            m_finding.schedule = m_schedule->ToSchedule();
        }
    }

    static constexpr int64_t HOT = 48;
    static constexpr int64_t COLD = 28;
    static constexpr int64_t BIAS = 0;

    const ConflictGraph& m_graph;
    Random m_random;
    std::vector<int32_t> m_weights;
    std::vector<Record> m_records;
    double m_bestRate = 0;
    Finding m_finding;

    Record* m_record = nullptr;
    std::optional<WrappedSchedule> m_schedule;
    int64_t m_sweep = 0;
    int64_t m_sweeps = 0;
    int64_t m_total = 0;
    int64_t m_active = 0;
    std::vector<uint32_t> m_victims;
};

} // namespace

std::unique_ptr<Strategy>
MakeAnnealingStrategy(const SumProblem& problem, unsigned lane, unsigned lanes)
{
    return std::make_unique<AnnealingStrategy>(problem, lane, lanes);
}

} // namespace ns3::delaysched
