// SPDX-License-Identifier: GPL-2.0-only

#include "solver/exact/strategies.h"

#include "core/integers.h"
#include "solver/exact/policy-iteration.h"

#include <algorithm>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// The exact engine gets as much work as all other strategies, until so many states make success
/// unlikely.
constexpr int64_t EXACT_SHARE = 8;
constexpr size_t MOST_PROMISING_STATES = 2000000;
/// A network is thin with at most so many neighbours per link, in a band of at most this part of
/// its links. On a thicker one, fixed periods only take work from the search.
constexpr int64_t MOST_THIN_DEGREE = 64;
constexpr int64_t THIN_BAND_DIVISOR = 4;
constexpr int64_t WORK_PER_WRAPPED_EDGE = 100;

class ExactStrategy : public Strategy
{
  public:
    ExactStrategy(const SumProblem& problem, Automaton& automaton)
        : m_problem(problem),
          m_automaton(automaton)
    {
    }

    Finding Advance(Budget& slice) override
    {
        const Automaton::Status status = m_automaton.Grow(slice);
        Finding finding;
        finding.finished = status != Automaton::Status::GROWING;
        if (status == Automaton::Status::COMPLETE)
        {
            finding.schedule = BestCycle(m_automaton, m_problem.weights, slice);
        }
        if (finding.schedule)
        {
            finding.bound = WeightedSum(*finding.schedule, m_problem.weights);
        }
        return finding;
    }

    int64_t Share() const override
    {
        return m_automaton.StateCount() < MOST_PROMISING_STATES ? EXACT_SHARE : 1;
    }

  private:
    SumProblem m_problem;
    Automaton& m_automaton;
};

/// One period is a network of its own, with a link per cell and no delays.
class FixedPeriodStrategy : public Strategy
{
  public:
    FixedPeriodStrategy(const SumProblem& problem, size_t mostBytes)
        : m_problem(problem),
          m_mostBytes(mostBytes)
    {
    }

    Finding Advance(Budget& slice) override
    {
        const ConflictGraph& graph = m_problem.graph;
        Finding finding;
        if (m_rank.empty())
        {
            finding.finished =
                graph.Span() == 0 || graph.Size() > MOST_THIN_DEGREE * graph.LinkCount();
            if (!finding.finished)
            {
                m_rank = BandLayout(graph).rank;
            }
            finding.finished = finding.finished ||
                               THIN_BAND_DIVISOR * Bandwidth(graph, m_rank) > graph.LinkCount();
            return finding;
        }
        if (!m_automaton)
        {
            ++m_period;
            Wrap();
            slice.Spend(WORK_PER_WRAPPED_EDGE * m_period * graph.Size());
        }
        const Automaton::Status status = m_automaton->Grow(slice);
        if (status == Automaton::Status::COMPLETE)
        {
            if (const auto flat = BestCycle(*m_automaton, m_cellWeights, slice))
            {
                finding.schedule = Unwrap(*flat);
            }
            m_automaton.reset();
        }
        finding.finished = status == Automaton::Status::TOO_LARGE ||
                           (!m_automaton && m_period == m_problem.maxPeriod);
        return finding;
    }

  private:
    uint32_t IndexOf(uint32_t link, int64_t slot) const
    {
        return m_rank[link] * m_period + Modulo(slot, m_period);
    }

    void Wrap()
    {
        const ConflictGraph& graph = m_problem.graph;
        Network flat(graph.LinkCount() * m_period);
        m_cellWeights.assign(flat.LinkCount(), 0);
        for (uint32_t link = 0; link < graph.LinkCount(); ++link)
        {
            for (int64_t slot = 0; slot < m_period; ++slot)
            {
                const uint32_t self = IndexOf(link, slot);
                m_cellWeights[self] = m_problem.weights[link];
                const auto forbid = [&](std::vector<Cell> cells) {
                    for (Cell& cell : cells)
                    {
                        cell = {IndexOf(cell.link, slot + cell.offset), 0};
                    }
                    // A cell that collides with its own repetition is worthless, and never kept.
                    if (std::all_of(cells.begin(), cells.end(), [&](const Cell& cell) {
                            return cell.link == self;
                        }))
                    {
                        m_cellWeights[self] = 0;
                    }
                    else
                    {
                        flat.AddCollision(self, std::move(cells));
                    }
                };
                for (const CellRange& range : graph.Neighbours(link))
                {
                    for (int32_t offset = range.first; offset <= range.last; ++offset)
                    {
                        forbid({{range.link, offset}});
                    }
                }
                for (const auto& partners : graph.Partners(link))
                {
                    forbid(partners);
                }
            }
        }
        Layout layout{std::vector<uint32_t>(flat.LinkCount()),
                      std::vector<int64_t>(flat.LinkCount())};
        std::iota(layout.rank.begin(), layout.rank.end(), 0);
        m_automaton.emplace(ConflictGraph(flat), std::move(layout), m_mostBytes);
    }

    Schedule Unwrap(const Schedule& flat) const
    {
        Schedule schedule(m_rank.size(), m_period);
        for (uint32_t link = 0; link < m_rank.size(); ++link)
        {
            for (int64_t slot = 0; slot < m_period; ++slot)
            {
                schedule.Set(link,
                             slot,
                             m_cellWeights[IndexOf(link, slot)] > 0 &&
                                 flat.IsActive(IndexOf(link, slot), 0));
            }
        }
        return schedule;
    }

    SumProblem m_problem;
    size_t m_mostBytes;
    std::vector<uint32_t> m_rank;
    int64_t m_period = 0;
    Weights m_cellWeights;
    std::optional<Automaton> m_automaton;
};

} // namespace

std::unique_ptr<Strategy>
MakeExactStrategy(const SumProblem& problem, Automaton& automaton)
{
    return std::make_unique<ExactStrategy>(problem, automaton);
}

std::unique_ptr<Strategy>
MakeFixedPeriodStrategy(const SumProblem& problem, size_t mostBytes)
{
    return std::make_unique<FixedPeriodStrategy>(problem, mostBytes);
}

} // namespace ns3::delaysched
