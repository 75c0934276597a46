// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_EVALUATE_POOLS_H
#define DELAY_SCHED_EVALUATE_POOLS_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/// Turns that some links fill together, and that the others cannot count on.
struct TurnPool
{
    double turns = 0; ///< per period
    double sends = 0; ///< likewise

    double Fullness() const;
};

/// The one model of what turns can carry, whether links share them or not.
struct TurnPools
{
    /// `turns` has the entries that each link may take, of so many in all.
    TurnPools(const Deployment& deployment,
              const std::vector<std::vector<uint32_t>>& turns,
              size_t entries,
              const std::vector<double>& sends);

    std::vector<TurnPool> pools;  ///< by sender, and then the fullest first
    std::vector<uint32_t> poolOf; ///< for each link that sends
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_EVALUATE_POOLS_H
