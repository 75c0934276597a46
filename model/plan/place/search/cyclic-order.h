// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CYCLIC_ORDER_H
#define DELAY_SCHED_CYCLIC_ORDER_H

#include "core/budget.h"
#include "plan/problem/conflict-model.h"

namespace ns3::delaysched
{

/// The order in which a round's signals reach each receiver, and the best times that keep it.
class CyclicOrder
{
  public:
    /// start[after] + laps * period >= start[before] + length[before] + lag
    struct Precedence
    {
        uint32_t before;
        uint32_t after;
        int64_t laps;
        Picos lag;
    };

    /// The round may collide a little: signals are ordered by their middles.
    CyclicOrder(const ConflictModel& conflicts, Round round, Budget& budget);

    const Round& GetRound() const
    {
        return m_round;
    }

    const std::vector<Precedence>& Precedences() const
    {
        return m_precedences;
    }

    /// With the least period in whole slots; nothing if there is none up to `longest`.
    std::optional<Round> Tightest(Picos slot, Picos longest, Budget& budget) const;
    /// With this period, and as much silence between the signals as it leaves room for.
    std::optional<Round> Widest(Picos slot, Picos period, Budget& budget) const;

  private:
    std::optional<Round> Solve(Picos slot,
                               Picos shortest,
                               Picos longest,
                               Picos padding,
                               Budget& budget) const;

    Round m_round;
    Picos m_busiest;
    std::vector<Precedence> m_precedences; ///< sorted by `before`
    std::vector<size_t> m_firstOf;         ///< each transmission's first precedence
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CYCLIC_ORDER_H
