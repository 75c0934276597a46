// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_BUDGET_H
#define DELAY_SCHED_BUDGET_H

#include "ns3/delay-sched-types.h"

#include <algorithm>
#include <memory>

namespace ns3::delaysched
{

/// Counts work, which repeats from run to run, and watches the clock, which does not.
class Budget
{
  public:
    /// The limits must outlive the budget and all its slices.
    explicit Budget(const Limits& limits);
    /// A budget that only the clock and the stop flag end.
    static Budget TimeOnly(const Limits& limits);

    /// At most this much of the remaining work. Its spending is counted here only by Absorb.
    Budget Slice(int64_t work) const;
    /// This fraction of the remaining work and time.
    Budget Share(double fraction) const;

    /// What is left of this fraction of all its work and time, counted from when it was made.
    Budget UpTo(double fraction) const;

    /// The rest of it, or this much work if that is more, with the same deadline.
    Budget WithAtLeast(int64_t work) const;

    /// Brings the deadline forward, for work that has to follow it.
    void Reserve(std::chrono::nanoseconds time);

    void Absorb(const Budget& part)
    {
        Spend(part.m_used);
    }

    /// Cheap enough for inner loops. Returns whether to go on.
    bool Spend(int64_t work)
    {
        m_used += work;
        if (m_used >= m_nextLook)
        {
            m_nextLook = m_used + 100000;
            m_interrupted = Interrupted();
        }
        return m_used < m_work && !m_interrupted;
    }

    /// For work that has no partial result. \throws LimitError naming the task
    void SpendOrThrow(int64_t work, const char* task);

    int64_t Used() const
    {
        return m_used;
    }

    int64_t Left() const
    {
        return std::max<int64_t>(0, m_work - m_used);
    }

    /// Time is up, or the user asked to stop.
    bool Interrupted() const;

    /**
     * For a step that is worthless unless it ends, and so may outlast its slice: whether it must
     * stop all the same, as time is up or the whole budget is well spent. `pending` is its work
     * that is not yet counted.
     */
    bool Overdrawn(int64_t pending = 0) const
    {
        return m_used + pending >= m_overdraft || Interrupted();
    }

    bool Exhausted() const
    {
        return m_used >= m_work || Interrupted();
    }

    const Limits& GetLimits() const
    {
        return *m_limits;
    }

    /// The limits, less the time and work that have gone, for a function that takes no Budget.
    Limits Remaining() const;

    /// Passes the line to the progress callback, unless one was passed just before.
    void Report(const std::function<std::string()>& line) const;

  private:
    using Clock = std::chrono::steady_clock;

    const Limits* m_limits;
    int64_t m_work;
    int64_t m_overdraft;
    int64_t m_used = 0;
    int64_t m_nextLook = 0;
    bool m_interrupted = false;
    Clock::time_point m_begun = Clock::now();
    std::optional<Clock::time_point> m_deadline;
    std::shared_ptr<Clock::time_point> m_lastReport;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_BUDGET_H
