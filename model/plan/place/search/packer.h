// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PACKER_H
#define DELAY_SCHED_PACKER_H

#include "core/budget.h"
#include "plan/place/search/overlap-costs.h"
#include "plan/size/workload.h"

namespace ns3::delaysched
{

/// A round on a grid, whose transmissions may collide, and the moves that drive collisions out.
class Packer
{
  public:
    /// How the search weighs overlaps.
    struct Weighting
    {
        double touch; ///< what the slightest overlap costs, as a part of a full one
        float step;   ///< what a clash's weight gains in each sweep that it survives
        float fading; ///< how fast the other weights fade, per part of the round that collides
    };

    /// Prefers displacing one transmission to grazing several. The best for all but small rounds.
    static constexpr Weighting DISPLACING{0.55, 0.25F, 0.45F};
    /// Prefers shallow overlaps, which tightening can often cure, and moves on quickly.
    static constexpr Weighting NUDGING{0.1, 0.9F, 0.6F};
    /**
     * `shortest` is the least length of any transmission to come. With `substitutes`, a move may
     * also change a sum's link or a flow's relay.
     */
    Packer(const ConflictModel& conflicts,
           Picos slot,
           Picos shortest,
           uint64_t seed,
           const Weighting& weighting = DISPLACING,
           const Workload* substitutes = nullptr);

    /// Takes the round to a period of this many slots: starts are scaled, or chosen if UNPLACED.
    void Load(Round round, int32_t period);
    /// Counts down `moves` as it moves colliding transmissions. Returns whether none collides.
    bool Repair(int64_t& moves, Budget& budget);
    /// Adds the hops of a packet if there is room for all of them.
    bool TryToAdd(const std::vector<Transmission>& hops);
    /// Moves a transmission to somewhere in this span of time, where the next Repair leaves it.
    void Force(uint32_t index, Picos from, Picos span);
    /// Goes back to an earlier Current() of this Load that had no collision and the same links.
    void Restore(const Round& round);

    const Round& Current() const
    {
        return m_round;
    }

  private:
    /// Two transmissions collide when start[a] - start[b] is one of `width` slots from `first` on.
    struct Clash
    {
        uint32_t a;
        uint32_t b;
        int32_t first;
        int32_t width;
        float weight;
    };

    void Resize();
    void Lift(uint32_t index);
    void Drop(uint32_t index, int32_t start);
    void GatherNearby(uint32_t index, int32_t start);
    int32_t Refined(int32_t start) const;
    int32_t Depth(const Clash& clash, int32_t difference) const;
    int32_t Depth(const Clash& clash) const;
    bool Collides(uint32_t index) const;
    OverlapCosts::Offer Cheapest(OverlapCosts::Kind kind);
    OverlapCosts::Offer CheapestFor(uint32_t index);
    void Settle(uint32_t index, int32_t roughStart);
    bool FitsPeriod(uint32_t link, uint32_t index) const;
    OverlapCosts::Kind KindOn(uint32_t link, uint32_t index);
    void Relink(uint32_t index, uint32_t link);
    void Move(uint32_t index);
    void Reroute(uint32_t second);
    void Forget(uint32_t known);
    void ForgetClashesOf(uint32_t index);
    void Reweigh();

    const ConflictModel& m_conflicts;
    const Workload* m_workload;
    Weighting m_weighting;
    Picos m_slot;
    OverlapCosts m_costs;
    Random m_random;
    Round m_round;
    int32_t m_period = 1;
    Picos m_reach = 0;             ///< for which the buckets are made
    std::vector<int32_t> m_starts; ///< in slots
    std::vector<OverlapCosts::Kind> m_kinds;
    std::vector<std::vector<uint32_t>> m_buckets; ///< the transmissions, by time
    std::vector<Clash> m_clashes;                 ///< those that overlap, or did so lately
    std::vector<std::vector<uint32_t>> m_clashesOf;
    std::vector<Clash> m_nearby;
    std::vector<uint32_t> m_agenda;
    std::vector<char> m_listed;
    uint32_t m_pinned = UINT32_MAX;
    int64_t m_raised = 0; ///< clashes that overlapped in the last sweep
    int64_t m_work = 0;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PACKER_H
