// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_BUSY_PRICING_H
#define DELAY_SCHED_BUSY_PRICING_H

#include "plan/bounds/busy-limits.h"
#include "plan/bounds/continuous-bound.h"

namespace ns3::delaysched
{

/// Looks for prices on the limits that give a low bound. The bound is not yet rounded outwards.
double PriceLimits(const BusyLimits& limits,
                   const Demands& demands,
                   std::vector<double> weights,
                   const std::vector<Flow>& flows,
                   Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_BUSY_PRICING_H
