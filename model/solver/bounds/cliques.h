// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CLIQUES_H
#define DELAY_SCHED_CLIQUES_H

#include "core/budget.h"
#include "core/random.h"
#include "solver/conflict-graph.h"

#include <map>
#include <tuple>

namespace ns3::delaysched
{

/// A law of all schedules: the sum of coefficient times rate is at most `most`.
struct Cut
{
    std::map<uint32_t, int64_t> coefficients;
    int64_t most = 1;

    bool operator<(const Cut& other) const
    {
        return std::tie(coefficients, most) < std::tie(other.coefficients, other.most);
    }
};

/// The network's hints that are cliques. They need no linear program, so there is time for them.
std::vector<Cut> CutsFromHints(const ConflictGraph& graph);

/// Finds cliques of the periodic graph. A cell joins only after a test against all the others.
class CliqueFinder
{
  public:
    explicit CliqueFinder(const ConflictGraph& graph);

    /// Cuts that cover every link: the network's hints, then more cliques where needed.
    std::vector<Cut> Cover(Budget& budget);
    /// Cliques and hyperedges that these rates violate. `effort` bounds each link's search.
    std::vector<Cut> Violated(const std::vector<double>& rates, int64_t effort, Budget& budget);

  private:
    std::vector<Cell> NeighboursOf(const Cell& cell) const;
    std::vector<Cell> AdjacentAmong(const Cell& cell, const std::vector<Cell>& cells, size_t first);
    Cut Maximal(const std::vector<Cell>& wanted);
    void Branch(const std::vector<Cell>& candidates,
                double weight,
                const std::vector<double>& rates);

    const ConflictGraph& m_graph;
    Random m_random{1};
    int64_t m_tests = 0;
    int64_t m_mostTests = 0;
    std::vector<Cell> m_clique;
    std::vector<Cell> m_heaviest;
    double m_heaviestWeight = 0;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CLIQUES_H
