// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PHASE_LAYOUT_H
#define DELAY_SCHED_PHASE_LAYOUT_H

#include "core/budget.h"
#include "deployment/contacts.h"
#include "plan/mission-part.h"
#include "plan/problem/draft.h"

#include <memory>

namespace ns3::delaysched
{

/// Turns and routes that a mission keeps for a while, with the indices of one of its parts.
struct Course
{
    std::shared_ptr<const MissionPart> part;
    Draft draft;
};

/// Phases of one course, to follow those that are settled.
struct Leg
{
    Course course; ///< with the timetable of the last of them
    std::vector<MissionPhase> phases{};
};

/// Lays a mission's phases end to end, each with the guards of its own span and a seam before it.
class PhaseLayout
{
  public:
    /// For a completed mission, and the same at one moment. Both must outlive it.
    PhaseLayout(const Deployment& mission, const Deployment& snapshot);

    /// Where the settled phases end.
    Duration End() const;

    /// The next time at which a link comes or goes, after those.
    Duration NextChange() const;
    /// The links that a round within the span can use.
    std::vector<uint32_t> LinksDuring(const TimeSpan& span) const;
    /// Until when all of these go on holding, after the settled phases.
    Duration EndOfLinks(const std::vector<uint32_t>& links) const;
    /// The same for those that have turns.
    Duration EndOfLinksOf(const Course& course) const;
    /// As in Problem, for the part's links at the settled end.
    double LostRoundsPerSecond(const MissionPart& part) const;
    /// The part's site, for rounds within the span.
    Deployment SiteDuring(const MissionPart& part, const TimeSpan& span) const;
    /// The most that a seam may cost at the settled end, with packets of this length.
    Duration LongestSeam(Duration packet) const;
    /// From then, until some delay has changed by `drift`; at least `least`, at most until
    /// `latest`.
    Duration UntilDrift(Duration from, Duration drift, Duration least, Duration latest) const;

    /// One phase with the course's own times, which were made for the span; none if no round fits.
    Leg AsPlaced(Course course, const TimeSpan& span) const;
    /**
     * Short phases that keep the course's order, each tightened for its own span, until the time
     * has come, one of its links goes or the order becomes impossible.
     */
    Leg InTheSameOrder(Course course, Duration until, Duration padding, Budget& budget) const;

    void Settle(std::vector<MissionPhase> phases);
    /// Nobody sends until then.
    void SettleSilence(Duration until);

    std::vector<MissionPhase> TakePhases()
    {
        return std::move(m_phases);
    }

  private:
    /// Where a timetable joins on: when, and with which of its entries.
    struct Join
    {
        Duration start;
        size_t entry;
    };

    /// What holds for all phases of a leg in one order.
    struct Goal
    {
        Duration until;
        Duration linksEnd;
        Duration longestPeriod;
        Duration padding;
    };

    Duration EndOf(const Leg& leg) const;
    TimeSpan WithClockErrors(const TimeSpan& span) const;
    std::vector<MissionPhase> PhasesSince(const Leg& leg, Duration since) const;
    Join FindJoin(const Leg& leg, const Timetable& timetable, Duration earliest) const;
    bool Append(Leg& leg, const Timetable& timetable, const Join& join, Duration until) const;
    bool AppendTightened(Leg& leg, const Goal& goal, Budget& budget) const;

    const Deployment& m_mission;
    const Deployment& m_snapshot;
    Contacts m_contacts;
    Duration m_slot;
    Duration m_clock;
    std::vector<MissionPhase> m_phases;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PHASE_LAYOUT_H
