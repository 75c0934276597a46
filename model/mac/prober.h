// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PROBER_H
#define DELAY_SCHED_PROBER_H

#include "ns3/nstime.h"

#include <functional>
#include <vector>

namespace ns3::delaysched
{

/**
 * Has MACs try their silent neighbours now and then, for as long as the simulation has other
 * events. ns-3 ends a run when no event is left, so all share one event, and that looks whether it
 * is the last.
 */
class Prober
{
  public:
    /// Its argument says that this is the last chance, for which no effort is too great.
    using Probe = std::function<void(bool)>;

    /// The one of this simulation.
    static Prober& Get();

    /// Calls the owner's probe once. That may keep its MAC busy for `duration`.
    void Add(const void* owner, Probe probe, const Time& duration);
    /// There is a new packet, so the run has not yet come to its end.
    void NoteTraffic();

  private:
    void ProbeAll();

    std::vector<std::pair<const void*, Probe>> m_probes;
    Time m_longest; ///< duration of any probe
    Time m_since;   ///< from when some neighbour has been silent
    Time m_latest;  ///< round of probes
    bool m_scheduled = false;
    bool m_hadLastChance = false;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PROBER_H
