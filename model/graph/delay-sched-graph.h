// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_GRAPH_H
#define DELAY_SCHED_GRAPH_H

#include "ns3/delay-sched-network.h"

#include <bitset>

namespace ns3::delaysched
{

/**
 * \addtogroup delay-sched
 * @{
 */

// The objects and algorithms of Yang, Ma and Liu, "Wireless Network Scheduling with Discrete
// Propagation Delays: Theorems and Algorithms". All throw LimitError when their Limits end.

/// A binary matrix of links by slots. Cell (link, slot) is bit `slot * links + link`.
using Block = std::bitset<256>;

/**
 * \param network the links and their collisions
 * \return the least T for which every path is collision-free: 2 D*, or D* if binary
 */
uint32_t LeastBlocklength(const Network& network);

/**
 * \param network the links and their collisions
 * \param slots T, the length of the window
 * \return the edges of N^T, the window of the periodic hypergraph
 */
std::vector<Block> WindowEdges(const Network& network, uint32_t slots);

/**
 * \param network the links and their collisions
 * \param slots T, the length of the window
 * \param limits when to give up
 * \return M*_T, the maximal independent sets of the window; by pivoted Bron-Kerbosch if binary
 */
std::vector<Block> MaximalIndependentSets(const Network& network,
                                          uint32_t slots,
                                          const Limits& limits = {});

/// The shape of the blocks of a graph.
struct BlockShape
{
    uint32_t links = 0;       ///< rows
    uint32_t blocklength = 1; ///< T
    uint32_t step = 1;        ///< Q
    bool valid = true;        ///< T is long enough; if not, the graph yields no schedule
};

/// Edges, as pairs of indices of vertices.
using EdgeList = std::vector<std::pair<uint32_t, uint32_t>>;

/// The scheduling graph (M_T, E_T,Q), or the reduced graph (V, F).
struct SchedulingGraph
{
    BlockShape shape;            ///< of the vertices
    std::vector<Block> vertices; ///< collision-free blocks
    EdgeList edges;              ///< sorted

    /// \return this graph as a Boost.Graph type, such as boost::adjacency_list<>
    template <typename BoostGraph>
    BoostGraph As() const
    {
        return BoostGraph(edges.begin(), edges.end(), vertices.size());
    }
};

/// (M*_L, M*_R, E*): the two halves of each maximal independent set of 2T slots.
struct MaximalEdges
{
    BlockShape shape;         ///< of the halves
    std::vector<Block> left;  ///< M*_L
    std::vector<Block> right; ///< M*_R
    EdgeList edges;           ///< E*, from left to right
};

/**
 * The paper's SchedGraph.
 * \param network the links and their collisions
 * \param blocklength T, the slots in a block
 * \param step Q, the slots from one block to the next; from 1 to T
 * \param limits when to give up
 * \return the scheduling graph (M_T, E_T,Q)
 */
SchedulingGraph BuildSchedulingGraph(const Network& network,
                                     uint32_t blocklength,
                                     uint32_t step,
                                     const Limits& limits = {});

/**
 * \param network the links and their collisions
 * \param blocklength T, the slots in a block
 * \param limits when to give up
 * \return (M*_L, M*_R, E*)
 */
MaximalEdges BuildMaximalEdges(const Network& network,
                               uint32_t blocklength,
                               const Limits& limits = {});

/**
 * \param maximal the result of BuildMaximalEdges
 * \param limits when to give up
 * \return the reduced graph (V, F)
 */
SchedulingGraph BuildReducedGraph(const MaximalEdges& maximal, const Limits& limits = {});

/// Vertices, each joined to the next and the last to the first.
using ClosedPath = std::vector<uint32_t>;

/**
 * Streams the cycles of a graph.
 * \param graph a scheduling graph or a reduced graph
 * \param maxLength the most edges in a cycle; nothing for all cycles
 * \param visit gets each cycle once
 * \param limits when to give up
 * \return the number of cycles
 */
uint64_t ForEachCycle(const SchedulingGraph& graph,
                      std::optional<uint32_t> maxLength,
                      const std::function<void(const ClosedPath&)>& visit,
                      const Limits& limits = {});

/**
 * \param graph a scheduling graph or a reduced graph
 * \param path a closed path of it
 * \return the schedule that repeats the path
 * \throws InputError if the graph lacks the path, or the blocklength is too short
 */
Schedule CycleToSchedule(const SchedulingGraph& graph, const ClosedPath& path);

/**
 * \param graph a scheduling graph or a reduced graph
 * \param schedule one row per link
 * \return the closed path S[T, Q, k]
 * \throws InputError if the graph lacks it
 */
ClosedPath ScheduleToCycle(const SchedulingGraph& graph, const Schedule& schedule);

/**
 * \param graph a scheduling graph or a reduced graph
 * \param linkNames one for each link
 * \return the graph in Graphviz's DOT, with each link's name and row in the labels
 */
std::string ToDot(const SchedulingGraph& graph, const std::vector<std::string>& linkNames);

/**
 * The paper's RateRegion (Rk-3).
 * \param maximal the result of BuildMaximalEdges
 * \param maxCycle k, the most edges in a cycle
 * \param limits when to give up
 * \return a schedule for each vector of R*_1 to R*_k
 */
std::vector<Schedule> IncrementalRateRegion(const MaximalEdges& maximal,
                                            uint32_t maxCycle,
                                            const Limits& limits = {});

/**
 * The paper's OptimalRate.
 * \param maximal the result of BuildMaximalEdges
 * \param weights one per link, from 0 to 10^9
 * \param maxCycle k, the most edges in a cycle
 * \param limits when to give up
 * \return U*_1 to U*_k
 */
std::vector<Rational> OptimalRate(const MaximalEdges& maximal,
                                  const std::vector<int64_t>& weights,
                                  uint32_t maxCycle,
                                  const Limits& limits = {});

/**
 * The paper's OptimalCycle.
 * \param maximal the result of BuildMaximalEdges
 * \param weights one per link, from 0 to 10^9
 * \param maxCycle k, the most edges in a cycle
 * \param limits when to give up
 * \return a schedule that achieves the greatest of U*_1 to U*_k
 */
Schedule OptimalCycle(const MaximalEdges& maximal,
                      const std::vector<int64_t>& weights,
                      uint32_t maxCycle,
                      const Limits& limits = {});

/**
 * \param maximal the result of BuildMaximalEdges
 * \return a k for which R_k is the whole region: a best cycle repeats no half of M*_L or M*_R
 */
uint32_t ExactCycleLength(const MaximalEdges& maximal);

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_GRAPH_H
