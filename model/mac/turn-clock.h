// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TURN_CLOCK_H
#define DELAY_SCHED_TURN_CLOCK_H

#include "mac/node-schedule.h"

#include "ns3/nstime.h"
#include "ns3/random-variable-stream.h"

namespace ns3::delaysched
{

/// When the next turn begins, by one node's clock.
class TurnClock
{
  public:
    /// Where a turn stands in the schedule.
    struct Place
    {
        size_t phase;
        size_t turn; ///< within its round
    };

    /// The errors are the MAC's attributes, which may change at any time.
    TurnClock(const NodeSchedule& schedule,
              const Time& offset,
              const double& driftPpm,
              const Time& jitter);

    /// Starts anew, since the schedule is another.
    void Start();
    /// Skips the turns that passed while there was nothing to send.
    void SkipToNow();
    /// Moves on by one turn. \return that turn
    Place Advance();
    /// A frame starts now, in the turn that was planned for then, and needs so much time.
    void Occupy(const Time& planned, const Time& needed);

    /// What the node's clock shows.
    Time Now() const;
    /// Whether any turn is to come. The calls below need one.
    bool HasNext() const;
    /// When the next turn is to begin, by the timetable.
    Time Planned() const;
    /// When it can begin at the earliest.
    Time Earliest() const;
    /// When it does begin. Each call draws the jitter anew.
    Time Draw() const;
    /// When the node's last frame lets it begin. Only frames that the timetable overlaps may do so.
    Time Free() const;

    const Ptr<UniformRandomVariable> random = CreateObject<UniformRandomVariable>();

  private:
    struct Frame
    {
        Time planned;
        Time start;
        Time needed;
    };

    int64_t TurnsInPhase() const;
    int64_t TurnsLeftOut() const;
    void LeaveSpentPhases();
    template <typename Test>
    void SkipWhile(const Test& hasPassed);
    Time PlannedAfter(int64_t turns) const;
    Time ByClock(const Time& planned) const;

    const NodeSchedule& m_schedule;
    const Time& m_offset;
    const double& m_driftPpm;
    const Time& m_jitter;
    size_t m_phase = 0;   ///< of the next turn
    int64_t m_passed = 0; ///< turns since that phase's start
    Frame m_lastFrame;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TURN_CLOCK_H
