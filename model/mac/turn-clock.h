// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TURN_CLOCK_H
#define DELAY_SCHED_TURN_CLOCK_H

#include "ns3/nstime.h"
#include "ns3/random-variable-stream.h"

namespace ns3::delaysched
{

/// When the next turn begins, by one node's clock.
class TurnClock
{
  public:
    /// The errors are the MAC's attributes, which may change at any time.
    TurnClock(const Time& offset, const double& driftPpm, const Time& jitter);

    /// Starts anew with these turns of a round, in order.
    void Start(std::vector<Time> offsets, const Time& period, const Time& start);
    /// Skips the turns that passed while there was nothing to send.
    void SkipToNow();
    /// Moves on by one turn. \return the place of that turn in its round
    size_t Advance();
    /// A frame starts now, in the turn that was planned for then, and needs so much time.
    void Occupy(const Time& planned, const Time& needed);

    /// When the next turn is to begin, by the timetable.
    Time Planned() const;
    /// When it can begin at the earliest.
    Time Earliest() const;
    /// When it does begin. Each call draws the jitter anew.
    Time Draw() const;
    /// When the node's last frame lets it begin. Only frames that the timetable overlaps may do so.
    Time Free() const;

    const Time& Period() const
    {
        return m_period;
    }

    const Ptr<UniformRandomVariable> random = CreateObject<UniformRandomVariable>();

  private:
    struct Frame
    {
        Time planned;
        Time start;
        Time needed;
    };

    Time PlannedAfter(int64_t turns) const;
    Time ByClock(int64_t turns) const;

    const Time& m_offset;
    const double& m_driftPpm;
    const Time& m_jitter;
    std::vector<Time> m_offsets;
    Time m_period;
    Time m_start;
    int64_t m_passed = 0; ///< turns since the start
    Frame m_lastFrame;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TURN_CLOCK_H
