// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_SEARCH_WAITS_H
#define DELAY_SCHED_PLACE_SEARCH_WAITS_H

#include "core/budget.h"
#include "core/random.h"
#include "plan/problem/conflict-model.h"
#include "plan/problem/hops.h"

namespace ns3::delaysched
{

/// Packets along some routes, when they are so few that none waits for another.
class LightTraffic
{
  public:
    /// For rounds with this one's transmissions, at any times. The arguments but it must outlive
    /// this.
    LightTraffic(const ConflictModel& conflicts,
                 const std::vector<HopYield>& hops,
                 const std::vector<Route>& routes,
                 const Round& round);

    /// Whether the starts matter: some link has several turns, or a packet waits for another link.
    bool DependsOnOrder() const;
    /// The mean time from a packet's creation to its arrival, in picoseconds.
    double Delay(const Round& round, Budget& budget);
    /// A round that lies on the grid, with the same period and as short a Delay as can be found.
    Round ShortenWaits(Round round, Picos slot, uint64_t seed, Budget& budget);

  private:
    struct LinkInUse
    {
        std::vector<uint32_t> turns;   ///< as indices of transmissions
        std::vector<Picos> starts;     ///< of those, in order
        Picos travel = 0;              ///< with the time on air
        std::vector<uint32_t> follows; ///< the links whose arrivals its turns pass on or answer
        std::vector<uint32_t> precedes;
    };

    void Connect(uint32_t first, uint32_t second);
    Picos ArrivalOver(uint32_t link, Picos ready, Picos period) const;
    Picos NextStart(uint32_t link, Picos ready, Picos period) const;
    double DelayFrom(const Route& route, Picos start, Picos period) const;
    Picos WantedFrom(const Round& round, uint32_t index, Picos span, Random& random) const;

    const ConflictModel& m_conflicts;
    const std::vector<HopYield>& m_hops;
    const std::vector<Route>& m_routes;
    std::vector<LinkInUse> m_links; ///< by index of the link
    std::vector<uint32_t> m_inUse;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_SEARCH_WAITS_H
