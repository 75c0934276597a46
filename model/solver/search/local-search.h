// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LOCAL_SEARCH_H
#define DELAY_SCHED_LOCAL_SEARCH_H

#include "solver/strategy.h"

namespace ns3::delaysched
{

/**
 * Looks for a heavy independent set of each period's wrapped graph. Short and promising periods
 * get most of the work. Of `workers` such strategies, each takes its own periods.
 */
std::unique_ptr<Strategy> MakeSearchStrategy(const SumProblem& problem,
                                             unsigned worker,
                                             unsigned workers);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LOCAL_SEARCH_H
