// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_EVALUATE_SUPPLY_H
#define DELAY_SCHED_EVALUATE_SUPPLY_H

#include "plan/evaluate/pools.h"
#include "plan/problem/draft.h"
#include "plan/route/fair-routes.h"

namespace ns3::delaysched
{

/// The turns of a draft that can take a packet, and what each link makes of its own.
class TurnSupply
{
  public:
    /// The deployment must outlive it.
    TurnSupply(const Deployment& deployment, const Draft& draft);

    const std::vector<HopYield>& Yields() const
    {
        return m_yields;
    }

    double TurnsOf(uint32_t link) const
    {
        return static_cast<double>(m_turns[link].size());
    }

    /// The limits that are known so far, with headroom on the links that relay for these routes.
    LinkLimits LimitsFor(const std::vector<RatedRoute>& routes) const;
    /// For each demand, how many times its routes fit, if all grow together until they are stopped.
    std::vector<double> Levels(const std::vector<RatedRoute>& routes);
    /// The packets of each demand that then arrive.
    std::vector<double> Arrivals(const std::vector<RatedRoute>& routes);

  private:
    std::vector<double> LevelsWithinKnownLimits(const std::vector<RatedRoute>& routes) const;
    bool LimitOverfullPools(const std::vector<double>& sends);
    void AddLimit(const std::vector<uint32_t>& links);

    const Deployment& m_deployment;
    size_t m_entries;
    bool m_shared;
    std::vector<HopYield> m_yields;
    std::vector<std::vector<uint32_t>> m_turns; ///< the entries of each link
    LinkLimits m_limits;
};

std::vector<RatedRoute> Rated(const std::vector<Route>& routes);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_EVALUATE_SUPPLY_H
