// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CHANGEOVER_H
#define DELAY_SCHED_CHANGEOVER_H

#include "deployment/tracks.h"
#include "plan/seam.h"
#include "sim/turns-owed.h"

#include <memory>

namespace ns3::delaysched
{

/// Lets one plan follow another after only the silence that the signals under way need.
class Changeover
{
  public:
    /// How a phase of a mission begins, where that is not as planned.
    struct Entrance
    {
        Duration turnedBy{}; ///< its rounds begin this far into its timetable
        Time firstTurn{};    ///< its turns before this are left out
    };

    /// How a plan begins.
    struct Beginning
    {
        Time start;                             ///< of its first period, or of its mission
        Time firstTurn;                         ///< nothing is sent before
        std::map<size_t, Entrance> entrances{}; ///< by phase

        /// The plan, with its phases turned. It is safe only without the turns that are left out.
        Plan Turned(Plan plan) const;
        Time FirstTurnOf(size_t phase) const;
    };

    /// Ends a plan now. \param beginning what Begin gave for it
    void End(const Plan& planned, const Beginning& beginning);

    /**
     * Follows End. A mission starts now, since its tracks cannot wait, and its phases keep their
     * times. Any other plan has its timetable turned, to begin with a turn that is fair and can
     * start soon.
     */
    Beginning Begin(Plan& plan) const;

  private:
    /// What one plan may still have on the air.
    struct Wake
    {
        Deployment site; ///< without tracks
        Duration tolerance;
        Time ended;
        Time faded;
        std::vector<StartedTurn> turns; ///< from its end
    };

    /// The seam after one wake.
    struct Join
    {
        Seam seam;
        Duration since; ///< the wake's end
    };

    /// The timetable that has ended, turned to the turn that was next.
    struct Interrupted
    {
        std::vector<std::string> links;
        Timetable timetable;
        Time start;
    };

    using Wakes = std::vector<std::shared_ptr<const Wake>>;

    static std::shared_ptr<const Wake> WakeOf(const Plan& plan,
                                              const Beginning& beginning,
                                              const Time& ended);
    static std::vector<Join> JoinsTo(const Wakes& wakes,
                                     const Deployment& site,
                                     const Timetable& timetable,
                                     const Plan& plan);
    static Duration StartWith(size_t entry, Duration earliest, const std::vector<Join>& joins);
    static Duration FirstSafeTurn(const Timetable& timetable,
                                  const TimeSpan& span,
                                  const std::vector<Join>& joins);
    void Settle(const Plan& plan, const Beginning& beginning);
    std::optional<size_t> EntryThatResumes(const Plan& plan, const std::vector<Join>& joins) const;
    std::pair<size_t, Duration> FairStart(const Deployment& deployment,
                                          const Timetable& timetable,
                                          Duration earliest,
                                          const std::vector<Join>& joins) const;
    Beginning BeginMission(const Plan& mission) const;

    TurnsOwed m_owed;
    Wakes m_wakes;
    std::optional<Interrupted> m_interrupted;
    Duration m_lasted{}; ///< how long the last plan ran, of those that ran at all
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CHANGEOVER_H
