// SPDX-License-Identifier: GPL-2.0-only

#include "mac/turn-clock.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

TurnClock::TurnClock(const Time& offset, const double& driftPpm, const Time& jitter)
    : m_offset(offset),
      m_driftPpm(driftPpm),
      m_jitter(jitter)
{
}

void
TurnClock::Start(std::vector<Time> offsets, const Time& period, const Time& start)
{
    NS_ASSERT(std::is_sorted(offsets.begin(), offsets.end()));
    m_offsets = std::move(offsets);
    m_period = period;
    m_start = start;
    m_passed = 0;
}

void
TurnClock::SkipToNow()
{
    for (int64_t step = 1; ByClock(m_passed) < Simulator::Now();)
    {
        const bool passed = ByClock(m_passed + step - 1) < Simulator::Now();
        m_passed += passed ? step : 0;
        step = passed ? step * 2 : 1;
    }
}

size_t
TurnClock::Advance()
{
    return m_passed++ % m_offsets.size();
}

void
TurnClock::Occupy(const Time& planned, const Time& needed)
{
    m_lastFrame = {planned, Simulator::Now(), needed};
}

Time
TurnClock::Free() const
{
    return m_lastFrame.start + Min(m_lastFrame.needed, Planned() - m_lastFrame.planned);
}

Time
TurnClock::Planned() const
{
    return PlannedAfter(m_passed);
}

Time
TurnClock::Earliest() const
{
    return ByClock(m_passed) - m_jitter;
}

Time
TurnClock::Draw() const
{
    const double jitter = m_jitter.IsZero() ? 0 : random->GetValue(-1, 1) * m_jitter.GetDouble();
    return ByClock(m_passed) + Time(std::llround(jitter));
}

Time
TurnClock::PlannedAfter(int64_t turns) const
{
    NS_ASSERT_MSG(!m_offsets.empty(), "a node without turns has no next one");
    const auto round = static_cast<int64_t>(m_offsets.size());
    return m_start + m_period * (turns / round) + m_offsets[turns % round];
}

Time
TurnClock::ByClock(int64_t turns) const
{
    const Time planned = PlannedAfter(turns);
    return planned + m_offset + Time(static_cast<int64_t>(planned.GetDouble() * m_driftPpm * 1e-6));
}

} // namespace ns3::delaysched
