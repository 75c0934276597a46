// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LOSSY_ROUNDS_H
#define DELAY_SCHED_LOSSY_ROUNDS_H

#include "core/budget.h"
#include "plan/lossy/hops.h"
#include "solver/merit.h"

namespace ns3::delaysched
{

/// The turns of one period, not yet placed.
struct WeightedRound
{
    std::vector<RatedRoute> routes; ///< what the turns are for, with rates per period
    std::vector<int64_t> turns;     ///< of each link
    /// For each link that only acknowledges, the frames that each of its turns answers; else 0.
    std::vector<uint32_t> answered;
};

/// Other routes for the same flows, which relieve the busiest nodes at the price of more resends.
std::vector<std::vector<RatedRoute>> BalancedRoutes(const Deployment& deployment,
                                                    std::vector<HopYield> yields,
                                                    const std::vector<RatedRoute>& shortest,
                                                    Budget& budget);

/// The least whole turns that carry the routes at these rates, with their acknowledgements.
WeightedRound RoundFor(const Deployment& deployment,
                       const std::vector<HopYield>& yields,
                       uint32_t burst,
                       std::vector<RatedRoute> routes);

/// Rounds of different sizes for any of these sets of routes, the most promising first.
std::vector<WeightedRound> PromisingRounds(const Deployment& deployment,
                                           const std::vector<HopYield>& yields,
                                           uint32_t burst,
                                           const std::vector<std::vector<RatedRoute>>& routings,
                                           Preference preference);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LOSSY_ROUNDS_H
