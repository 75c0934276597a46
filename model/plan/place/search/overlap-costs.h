// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_OVERLAP_COSTS_H
#define DELAY_SCHED_OVERLAP_COSTS_H

#include "plan/problem/conflict-model.h"

#include <map>
#include <utility>

namespace ns3::delaysched
{

/// For every sender and listener and every slot of the period, what a start there would overlap.
class OverlapCosts
{
  public:
    /// The most that a surcharge may weigh.
    static constexpr float MOST_WEIGHT = 120;

    /// A link with a length.
    using Kind = uint32_t;

    /// The cost of a conflict that a shift by `depth` slots would end.
    int Cost(int64_t depth) const
    {
        return m_costOfDepth[std::min<size_t>(depth, m_costOfDepth.size() - 1)];
    }

    /// `shortest` is the least length of any transmission to come. The slightest overlap costs
    /// `touch` times as much as a full one.
    OverlapCosts(const ConflictModel& conflicts, Picos slot, Picos shortest, double touch);

    Kind KindOf(const Transmission& transmission);
    /// Empties the tables.
    void Reset(int32_t period);
    void Add(Kind kind, int32_t start);
    void Remove(Kind kind, int32_t start);
    /// For the next calls of Cheapest: these slots cost more, as if `weight` signals were there.
    void Surcharge(int32_t first, int32_t width, float weight);
    void ClearSurcharges();

    struct Offer
    {
        int32_t start;
        int cost;
    };

    /// About the best of the `span` starts from `from` on. Arrivals are off by up to half a slot.
    Offer Cheapest(Kind kind, int32_t from, int32_t span);

    /// Steps of the budget since the last call.
    int64_t TakeWork()
    {
        return STEPS_PER_VECTOR * std::exchange(m_work, 0);
    }

    /// A range of slots in one row that a transmission makes costly, from its own start.
    struct Stamp
    {
        uint32_t row;
        int32_t first;
        int32_t width;
        uint32_t shape; ///< where its costs begin in m_shapes
    };

  private:
    /// Work is counted in passes over a few vectors.
    static constexpr int64_t STEPS_PER_VECTOR = 2;

    /// A place in one row that adds to a transmission's cost, from its own start.
    struct Probe
    {
        uint32_t row;
        int32_t offset;
    };

    struct Footprint
    {
        std::vector<Stamp> stamps;
        std::vector<Probe> probes;
        int64_t work = 0;
    };

    void AddStamp(Footprint& footprint, uint32_t row, Picos low, Picos high);
    void AddProbes(Footprint& footprint, uint32_t row, Picos from, Picos excess, Picos step) const;
    uint32_t ShapeOf(int32_t width);
    void SumListenersCosts(const Footprint& footprint, int16_t* row);
    int16_t* Row(size_t row);

    const ConflictModel& m_conflicts;
    Picos m_slot;
    Picos m_shortest;
    std::map<std::pair<uint32_t, Picos>, Kind> m_kinds;
    std::vector<Footprint> m_footprints;
    std::map<int32_t, uint32_t> m_shapeOfWidth;
    std::vector<int16_t> m_shapes;
    int32_t m_period = 1;
    size_t m_stride = 0;
    std::vector<int16_t> m_costs; ///< rows: the listeners', the senders', and the surcharges
    std::vector<std::pair<int32_t, int32_t>> m_surcharged;
    /// In an uncertain sea, by row: the starts of the shortest packets that cover what a node
    /// sends.
    std::vector<std::vector<int32_t>> m_sending;
    std::vector<std::pair<const int16_t*, int32_t>> m_cursors;
    std::vector<int16_t> m_costOfDepth;
    int64_t m_work = 0;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_OVERLAP_COSTS_H
