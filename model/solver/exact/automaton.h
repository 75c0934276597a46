// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_AUTOMATON_H
#define DELAY_SCHED_AUTOMATON_H

#include "../../network/budget.h"
#include "layout.h"

namespace ns3::delaysched
{

/**
 * All collision-free schedules, as the walks of a layered graph.
 *
 * Layer k decides one cell of the link of rank k, and the last layer leads back to the first. A
 * state is a window of bits: which coming cells the past forbids and, for hyperedges, which past
 * cells of a partly matched pattern were active.
 */
class Automaton
{
  public:
    static constexpr uint32_t FORBIDDEN = UINT32_MAX;
    static constexpr size_t MAX_WINDOW_BITS = 1024;

    /// The states of the next layer that follow from leaving a cell idle and from using it.
    struct Successors
    {
        uint32_t idle;
        uint32_t active; ///< or FORBIDDEN
    };

    enum class Status
    {
        GROWING,
        COMPLETE,
        TOO_LARGE
    };

    Automaton(const ConflictGraph& graph, Layout layout, size_t mostBytes);
    /// Goes on exploring until the budget is spent.
    Status Grow(Budget& budget);

    const Layout& GetLayout() const
    {
        return m_layout;
    }

    size_t StateCount() const
    {
        return m_states;
    }

    const std::vector<Successors>& Layer(size_t rank) const
    {
        return m_layers[rank].successors;
    }

  private:
    /// When all of the past cells `needs` and the current one are active, a coming one is
    /// forbidden.
    struct Rule
    {
        std::vector<int64_t> needs;
        int64_t forbids;
    };

    struct StateLayer
    {
        std::vector<uint64_t> sets;  ///< bits that using the cell sets
        std::vector<uint64_t> keeps; ///< bits that still matter afterwards
        std::vector<Rule> rules;
        std::vector<uint64_t> keys;
        std::vector<uint32_t> table; ///< open addressing, into keys
        std::vector<Successors> successors;
    };

    bool Compile(const ConflictGraph& graph);
    std::vector<int64_t> CompileRules(const ConflictGraph& graph);
    template <size_t Words>
    void Explore(Budget& budget);
    template <size_t Words>
    void Expand(StateLayer& from, StateLayer& to, size_t count);
    template <size_t Words>
    void Reserve(StateLayer& layer, size_t more);

    Layout m_layout;
    size_t m_mostBytes;
    std::vector<StateLayer> m_layers;
    size_t m_words = 1;
    size_t m_cursor = 0; ///< the bit of the current cell; the past lies below it
    size_t m_rank = 0;
    size_t m_states = 1;
    size_t m_expanded = 0;
    size_t m_bytes = 0;
    Status m_status = Status::GROWING;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_AUTOMATON_H
