// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CHANGEOVER_H
#define DELAY_SCHED_CHANGEOVER_H

#include "plan/seam.h"
#include "sim/turns-owed.h"

#include <memory>

namespace ns3::delaysched
{

/// Lets one plan follow another after only the silence that the signals under way need.
class Changeover
{
  public:
    /// How a plan begins.
    struct Beginning
    {
        Time start;     ///< of its first period, or of its mission
        Time firstTurn; ///< turns before this are left out
    };

    /// Ends a plan now. \param beginning what Begin gave for it
    void End(const Plan& plan, const Beginning& beginning);

    /**
     * Follows End. A mission starts now, since its tracks cannot wait. Any other plan has its
     * timetable turned, to begin with a turn that is fair and can start soon.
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

    std::vector<Join> JoinsTo(const Deployment& site,
                              const Timetable& timetable,
                              Duration tolerance) const;
    static Duration StartWith(size_t entry, Duration earliest, const std::vector<Join>& joins);
    std::optional<size_t> EntryThatResumes(const Plan& plan) const;
    Time FirstSafeTurn(const Plan& mission) const;

    TurnsOwed m_owed;
    std::vector<std::shared_ptr<const Wake>> m_wakes;
    std::optional<Interrupted> m_interrupted;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CHANGEOVER_H
