// SPDX-License-Identifier: GPL-2.0-only

#include "core/budget.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

constexpr int64_t ENDLESS = INT64_MAX / 4;
constexpr int64_t MILLION = 1000000;
/// Steps under way may overrun the budget by this part of it. Less throws away more of their work.
constexpr int64_t OVERDRAFT_DIVISOR = 4;
/// Even a budget of nothing allows this much, which is enough to answer for a small network.
constexpr int64_t LEAST_OVERDRAFT = 10 * MILLION;

} // namespace

Budget::Budget(const Limits& limits)
    : m_limits(&limits),
      m_work(std::clamp<int64_t>(limits.work.value_or(ENDLESS), 0, ENDLESS / MILLION) * MILLION),
      m_overdraft(m_work + std::max(LEAST_OVERDRAFT, m_work / OVERDRAFT_DIVISOR)),
      m_lastReport(std::make_shared<Clock::time_point>(Clock::now()))
{
    if (limits.seconds)
    {
        const std::chrono::duration<double> allowed(std::clamp(*limits.seconds, 0.0, 1e9));
        m_deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(allowed);
    }
}

Budget
Budget::TimeOnly(const Limits& limits)
{
    Budget budget(limits);
    budget.m_work = ENDLESS;
    budget.m_overdraft = ENDLESS;
    return budget;
}

Budget
Budget::Slice(int64_t work) const
{
    Budget slice = *this;
    slice.m_work = std::min(work, m_work - m_used);
    slice.m_overdraft = m_overdraft - m_used;
    slice.m_used = 0;
    slice.m_nextLook = 0;
    slice.m_begun = Clock::now();
    return slice;
}

Budget
Budget::Share(double fraction) const
{
    Budget share = Slice(static_cast<int64_t>(static_cast<double>(m_work - m_used) * fraction));
    if (const auto now = Clock::now(); m_deadline && *m_deadline > now)
    {
        share.m_deadline =
            now + std::chrono::duration_cast<Clock::duration>((*m_deadline - now) * fraction);
    }
    return share;
}

Budget
Budget::UpTo(double fraction) const
{
    const auto work = static_cast<int64_t>(static_cast<double>(m_work) * fraction);
    Budget part = Slice(std::max<int64_t>(0, work - m_used));
    if (m_deadline)
    {
        part.m_deadline = m_begun + std::chrono::duration_cast<Clock::duration>(
                                        (*m_deadline - m_begun) * fraction);
    }
    return part;
}

Budget
Budget::WithAtLeast(int64_t work) const
{
    Budget own = Slice(0);
    own.m_work = std::max(work, Left());
    own.m_overdraft = std::max(own.m_overdraft, work + work / OVERDRAFT_DIVISOR);
    return own;
}

void
Budget::Reserve(std::chrono::nanoseconds time)
{
    if (m_deadline)
    {
        *m_deadline -= time;
    }
}

void
Budget::SpendOrThrow(int64_t work, const char* task)
{
    const int64_t look = m_nextLook;
    if (!Spend(work))
    {
        const bool asked = m_limits->stop != nullptr && *m_limits->stop;
        const std::string limit = m_interrupted ? "time" : "work";
        throw LimitError((asked ? "interrupted" : "the " + limit + " limit was reached") +
                         " while " + task);
    }
    if (look != m_nextLook)
    {
        Report([&] { return task + (": " + std::to_string(m_used / MILLION)) + " million steps"; });
    }
}

bool
Budget::Interrupted() const
{
    return (m_limits->stop != nullptr && *m_limits->stop) ||
           (m_deadline && Clock::now() >= *m_deadline);
}

Limits
Budget::Remaining() const
{
    Limits limits = *m_limits;
    if (limits.work)
    {
        limits.work = std::clamp<int64_t>((m_work - m_used) / MILLION, 0, *limits.work);
    }
    if (m_deadline)
    {
        limits.seconds =
            std::max(0.0, std::chrono::duration<double>(*m_deadline - Clock::now()).count());
    }
    return limits;
}

void
Budget::Report(const std::function<std::string()>& line) const
{
    if (m_limits->progress && Clock::now() - *m_lastReport > std::chrono::milliseconds(250))
    {
        *m_lastReport = Clock::now();
        m_limits->progress(line());
    }
}

} // namespace ns3::delaysched
