// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SEAM_H
#define DELAY_SCHED_SEAM_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/// A transmission that has started.
struct StartedTurn
{
    uint32_t sender;
    std::vector<uint32_t> receivers; ///< at which nothing may disturb it
    Duration start;
    Duration length;
};

/// Adds the phase's transmissions that start from `since` on, and before `until`.
void AddStartedTurns(const Deployment& deployment,
                     const MissionPhase& phase,
                     Duration since,
                     Duration until,
                     std::vector<StartedTurn>& turns);

/// Packets of up to this length cannot meet if they start farther apart than this.
Duration ReachOfASeam(const Deployment& deployment, Duration packet);

/// The same turns, in a period that begins with this entry.
Timetable TurnedTo(Timetable timetable, size_t entry);

/// When a timetable can start, so that none of its signals meets one that is under way.
class Seam
{
  public:
    struct Terms
    {
        Duration padding{}; ///< more silence between an old signal and a new one
        /// Signals that break no packet alone may overlap. Only the checker can then tell whether
        /// several do together.
        bool sparesWeakSignals = false;
    };

    /**
     * \param before the deployment in which the turns started. If it is another than `after`, each
     * is taken to have travelled in either.
     * \param after that of the timetable, with the same nodes
     */
    Seam(const Deployment& before,
         const std::vector<StartedTurn>& started,
         const Deployment& after,
         const Timetable& timetable,
         const Terms& terms);

    /// The first multiple of the slot, from `earliest` on, at which TurnedTo this entry can start.
    Duration StartWith(size_t entry, Duration earliest, Duration slot) const;

  private:
    /// A start that lies strictly between these collides.
    using Range = std::pair<Duration, Duration>;

    Duration m_period;
    std::vector<Duration> m_offsets; ///< of the entries
    std::vector<size_t> m_kinds;     ///< likewise: entries with the same links and length share one
    std::vector<std::vector<Range>> m_forbidden; ///< for each kind; in order, and apart
    Duration m_clear = Duration::min();          ///< from then on, no start collides
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SEAM_H
