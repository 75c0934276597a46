// SPDX-License-Identifier: GPL-2.0-only

#include "mac/turn-clock.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

TurnClock::TurnClock(const NodeSchedule& schedule,
                     const Time& offset,
                     const double& driftPpm,
                     const Time& jitter)
    : m_schedule(schedule),
      m_offset(offset),
      m_driftPpm(driftPpm),
      m_jitter(jitter)
{
    Start();
}

/// By doubling steps, since a node may have been idle for very many turns.
template <typename Test>
void
TurnClock::SkipWhile(const Test& hasPassed)
{
    int64_t step = 1;
    while (HasNext() && hasPassed(Planned()))
    {
        const int64_t last = m_passed + step - 1;
        if (last < TurnsInPhase() && hasPassed(PlannedAfter(last)))
        {
            m_passed += step;
            step *= 2;
            LeaveSpentPhases();
        }
        else
        {
            step = 1;
        }
    }
}

void
TurnClock::Start()
{
    m_phase = 0;
    m_passed = TurnsLeftOut();
    LeaveSpentPhases();
    // A schedule that goes on may still have the turn which jitter, or this instant, has used.
    const bool hasSent = !m_lastFrame.needed.IsZero();
    SkipWhile([&](const Time& planned) { return hasSent && planned <= m_lastFrame.planned; });
}

void
TurnClock::SkipToNow()
{
    SkipWhile([&](const Time& planned) { return ByClock(planned) < Simulator::Now(); });
}

TurnClock::Place
TurnClock::Advance()
{
    const Place place{m_phase, m_passed % m_schedule.phases[m_phase].turns.size()};
    ++m_passed;
    LeaveSpentPhases();
    return place;
}

int64_t
TurnClock::TurnsInPhase() const
{
    const NodeSchedule::Phase& phase = m_schedule.phases[m_phase];
    const auto round = static_cast<int64_t>(phase.turns.size());
    return round > 0 && phase.rounds == NodeSchedule::ENDLESS ? INT64_MAX : round * phase.rounds;
}

/// At the start of the phase.
int64_t
TurnClock::TurnsLeftOut() const
{
    int64_t turns = 0;
    while (HasNext() && turns < TurnsInPhase() &&
           PlannedAfter(turns) < m_schedule.phases[m_phase].notBefore)
    {
        ++turns;
    }
    return turns;
}

void
TurnClock::LeaveSpentPhases()
{
    while (HasNext() && m_passed == TurnsInPhase())
    {
        ++m_phase;
        m_passed = TurnsLeftOut();
    }
}

bool
TurnClock::HasNext() const
{
    return m_phase < m_schedule.phases.size();
}

Time
TurnClock::Now() const
{
    const Time drifted = Simulator::Now() - m_offset;
    const double drift = m_driftPpm * 1e-6;
    return drifted - Time(static_cast<int64_t>(drifted.GetDouble() * drift / (1 + drift)));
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
    return ByClock(Planned()) - m_jitter;
}

Time
TurnClock::Draw() const
{
    const double jitter = m_jitter.IsZero() ? 0 : random->GetValue(-1, 1) * m_jitter.GetDouble();
    return ByClock(Planned()) + Time(std::llround(jitter));
}

Time
TurnClock::PlannedAfter(int64_t turns) const
{
    NS_ASSERT_MSG(HasNext(), "a node without turns has no next one");
    const NodeSchedule::Phase& phase = m_schedule.phases[m_phase];
    const auto round = static_cast<int64_t>(phase.turns.size());
    return phase.start + phase.period * (turns / round) + phase.turns[turns % round].first.offset;
}

Time
TurnClock::ByClock(const Time& planned) const
{
    return planned + m_offset + Time(static_cast<int64_t>(planned.GetDouble() * m_driftPpm * 1e-6));
}

} // namespace ns3::delaysched
