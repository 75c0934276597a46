// SPDX-License-Identifier: GPL-2.0-only

// Cells that all collide with each other form a clique, and at most one of them is active; so the
// rates of their links add up to at most 1. Separation looks, from each link, for the clique that
// the linear program's rates load most, by a branch and bound that is cut short.

#include "solver/bounds/cliques.h"

#include <algorithm>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// A cut must be violated by this much, and a rate be this large, to be more than a rounding error.
constexpr double VIOLATION = 1e-6;
constexpr double LEAST_CUT_RATE = 1e-9;
/// Checking a hint takes the square of its size, so larger ones are left to the linear program.
constexpr size_t MOST_CELLS_IN_HINT = 2000;
/// Long packets make cliques of thousands of cells. More tests complete them, for a tighter cut.
constexpr int64_t MOST_TESTS_PER_CLIQUE = 3000000;
/// A round's cuts have so many coefficients, and so many more per link. Many dense rows at once
/// slow the linear program more than they help it.
constexpr size_t COEFFICIENTS_PER_ROUND = 3000;
constexpr size_t COEFFICIENTS_PER_LINK = 4;
constexpr int64_t WORK_PER_TEST = 8;
/// Starting a list of candidates takes as long as so many tests.
constexpr int64_t TESTS_PER_LIST = 4;

/// The law that at most so many of the cells are active at once.
Cut
CutOf(const std::vector<Cell>& cells, int64_t most)
{
    Cut cut{{}, most};
    for (const Cell& cell : cells)
    {
        ++cut.coefficients[cell.link];
    }
    return cut;
}

double
SumOfRates(const std::vector<Cell>& cells, const std::vector<double>& rates)
{
    return std::accumulate(cells.begin(), cells.end(), 0.0, [&](double sum, const Cell& cell) {
        return sum + rates[cell.link];
    });
}

} // namespace

std::vector<Cut>
CutsFromHints(const ConflictGraph& graph)
{
    std::vector<Cut> cuts;
    for (const std::vector<Cell>& hint : graph.CliqueHints())
    {
        bool clique = hint.size() <= MOST_CELLS_IN_HINT;
        for (auto cell = hint.begin(); clique && cell != hint.end(); ++cell)
        {
            clique = std::all_of(hint.begin(), cell, [&](const Cell& other) {
                return graph.Adjacent(*cell, other);
            });
        }
        if (clique)
        {
            cuts.push_back(CutOf(hint, 1));
        }
    }
    return cuts;
}

CliqueFinder::CliqueFinder(const ConflictGraph& graph)
    : m_graph(graph)
{
}

std::vector<Cell>
CliqueFinder::NeighboursOf(const Cell& cell) const
{
    std::vector<Cell> cells;
    for (const CellRange& range : m_graph.Neighbours(cell.link))
    {
        for (int32_t offset = range.first; offset <= range.last; ++offset)
        {
            cells.push_back({range.link, cell.offset + offset});
        }
    }
    return cells;
}

std::vector<Cell>
CliqueFinder::AdjacentAmong(const Cell& cell, const std::vector<Cell>& cells, size_t first)
{
    std::vector<Cell> adjacent;
    for (size_t index = first; index < cells.size(); ++index)
    {
        if (m_graph.Adjacent(cell, cells[index]))
        {
            adjacent.push_back(cells[index]);
        }
    }
    m_tests += static_cast<int64_t>(cells.size() - first) + TESTS_PER_LIST;
    return adjacent;
}

/// A maximal clique with as many of the wanted cells as fit.
Cut
CliqueFinder::Maximal(const std::vector<Cell>& wanted)
{
    Cut cut;
    std::vector<Cell> candidates = NeighboursOf(wanted[0]);
    ++cut.coefficients[wanted[0].link];
    // Any part of a clique is still one.
    const int64_t mostTests = m_tests + MOST_TESTS_PER_CLIQUE;
    const auto take = [&](Cell cell) {
        ++cut.coefficients[cell.link];
        candidates = AdjacentAmong(cell, candidates, 0);
    };
    for (const Cell& cell : wanted)
    {
        if (m_tests < mostTests &&
            std::any_of(candidates.begin(), candidates.end(), [&](const Cell& each) {
                return each.link == cell.link && each.offset == cell.offset;
            }))
        {
            take(cell);
        }
    }
    while (!candidates.empty() && m_tests < mostTests)
    {
        take(candidates[m_random.Below(candidates.size())]);
    }
    return cut;
}

std::vector<Cut>
CliqueFinder::Cover(Budget& budget)
{
    std::vector<Cut> cuts;
    std::vector<bool> covered(m_graph.LinkCount());
    const auto add = [&](const std::vector<Cell>& wanted) {
        m_tests = 0;
        cuts.push_back(budget.Overdrawn() ? Cut{{{wanted[0].link, 1}}} : Maximal(wanted));
        budget.Spend(WORK_PER_TEST * m_tests);
        for (const auto& term : cuts.back().coefficients)
        {
            covered[term.first] = true;
        }
    };
    for (const auto& hint : m_graph.CliqueHints())
    {
        if (!hint.empty())
        {
            add(hint);
        }
    }
    for (uint32_t link = 0; link < covered.size(); ++link)
    {
        if (!covered[link])
        {
            add({{link, 0}});
        }
    }
    return cuts;
}

/// Branch and bound for the heaviest clique; with heavy candidates first, it starts greedily.
void
CliqueFinder::Branch(const std::vector<Cell>& candidates,
                     double weight,
                     const std::vector<double>& rates)
{
    if (weight > m_heaviestWeight)
    {
        m_heaviestWeight = weight;
        m_heaviest = m_clique;
    }
    double rest = SumOfRates(candidates, rates);
    for (size_t index = 0; index < candidates.size() && weight + rest > m_heaviestWeight &&
                           (index == 0 || m_tests < m_mostTests);
         ++index)
    {
        const Cell& cell = candidates[index];
        m_clique.push_back(cell);
        Branch(AdjacentAmong(cell, candidates, index + 1), weight + rates[cell.link], rates);
        m_clique.pop_back();
        rest -= rates[cell.link];
    }
}

std::vector<Cut>
CliqueFinder::Violated(const std::vector<double>& rates, int64_t effort, Budget& budget)
{
    std::vector<Cut> cuts;
    std::vector<uint32_t> roots(rates.size());
    std::iota(roots.begin(), roots.end(), 0);
    m_random.Shuffle(roots);
    size_t coefficients = 0;
    for (uint32_t root : roots)
    {
        if (rates[root] < LEAST_CUT_RATE ||
            coefficients > COEFFICIENTS_PER_ROUND + COEFFICIENTS_PER_LINK * rates.size() ||
            budget.Overdrawn())
        {
            continue;
        }
        std::vector<Cell> candidates = NeighboursOf({root, 0});
        m_tests = static_cast<int64_t>(candidates.size());
        m_mostTests = m_tests + effort;
        candidates.erase(
            std::remove_if(candidates.begin(),
                           candidates.end(),
                           [&](const Cell& cell) { return rates[cell.link] < LEAST_CUT_RATE; }),
            candidates.end());
        m_random.Shuffle(candidates);
        std::stable_sort(candidates.begin(), candidates.end(), [&](const Cell& a, const Cell& b) {
            return rates[a.link] > rates[b.link];
        });
        m_clique = {{root, 0}};
        m_heaviest.clear();
        m_heaviestWeight = 1 + VIOLATION;
        Branch(candidates, rates[root], rates);
        if (!m_heaviest.empty())
        {
            cuts.push_back(Maximal(m_heaviest));
            coefficients += cuts.back().coefficients.size();
        }
        budget.Spend(WORK_PER_TEST * m_tests);
    }
    for (const auto& cells : m_graph.Hyperedges())
    {
        const auto most = static_cast<int64_t>(cells.size() - 1);
        if (SumOfRates(cells, rates) > static_cast<double>(most) + VIOLATION)
        {
            cuts.push_back(CutOf(cells, most));
        }
    }
    return cuts;
}

} // namespace ns3::delaysched
