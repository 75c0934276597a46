// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CONFLICT_GRAPH_H
#define DELAY_SCHED_CONFLICT_GRAPH_H

#include "ns3/delay-sched-network.h"

namespace ns3::delaysched
{

/// Integer weights or prices, one per link.
using Weights = std::vector<int64_t>;

/// The paper's periodic hypergraph: a network without the direction of its collisions.
class ConflictGraph
{
  public:
    explicit ConflictGraph(const Network& network);

    uint32_t LinkCount() const
    {
        return m_neighbours.size();
    }

    /// The cells that collide with the link at offset 0, sorted and disjoint.
    const std::vector<CellRange>& Neighbours(uint32_t link) const
    {
        return m_neighbours[link];
    }

    /// For each hyperedge through the link at offset 0, its other cells.
    const std::vector<std::vector<Cell>>& Partners(uint32_t link) const
    {
        return m_partners[link];
    }

    /// Each hyperedge once.
    const std::vector<std::vector<Cell>>& Hyperedges() const
    {
        return m_hyperedges;
    }

    const std::vector<std::vector<Cell>>& CliqueHints() const
    {
        return m_hints;
    }

    bool Adjacent(const Cell& a, const Cell& b) const;

    /// The most slots between two cells of an edge.
    int32_t Span() const
    {
        return m_span;
    }

    /// The number of neighbouring cells.
    int64_t Degree(uint32_t link) const
    {
        return m_degrees[link];
    }

    /// The sum of the degrees.
    int64_t Size() const
    {
        return m_size;
    }

  private:
    void AddHyperedge(std::vector<Cell> cells);

    std::vector<std::vector<CellRange>> m_neighbours;
    /// For links with many neighbours: where each other link's ranges begin.
    std::vector<std::vector<uint32_t>> m_firstRange;
    std::vector<std::vector<std::vector<Cell>>> m_partners;
    std::vector<std::vector<Cell>> m_hyperedges;
    std::vector<std::vector<Cell>> m_hints;
    std::vector<int64_t> m_degrees;
    int32_t m_span = 0;
    int64_t m_size = 0;
};

/// The schedule of a subnetwork, as one of the whole network of `count` links.
Schedule Widened(const Schedule& schedule, const std::vector<uint32_t>& links, uint32_t count);

/// The weighted sum of the schedule's rates.
Rational WeightedSum(const Schedule& schedule, const Weights& weights);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CONFLICT_GRAPH_H
