// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_BUSY_TIMES_H
#define DELAY_SCHED_BUSY_TIMES_H

#include "plan/problem/conflict-model.h"

namespace ns3::delaysched
{

/**
 * For list scheduling: when each sender may not start, and each listener is taken. A link needs
 * both to be free, which two short lists answer far sooner than all that has been placed.
 */
class BusyTimes
{
  public:
    /// `shortest` is the least length of any transmission to come.
    BusyTimes(const ConflictModel& conflicts, Picos shortest);

    /// Transmissions come in order of start.
    void Add(const Transmission& placed);

    /// The link collides at every start from `start` to just before this one, and perhaps there
    /// too.
    Picos NoEarlierThan(uint32_t link, Picos start) const;

  private:
    /// Open spans that do not overlap, in order.
    using Spans = std::vector<std::pair<Picos, Picos>>;

    const ConflictModel& m_conflicts;
    Picos m_shortest;
    std::vector<Spans> m_starts;   ///< by sender
    std::vector<Spans> m_arrivals; ///< by listener
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_BUSY_TIMES_H
