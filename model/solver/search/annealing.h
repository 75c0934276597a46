// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ANNEALING_H
#define DELAY_SCHED_ANNEALING_H

#include "../strategy.h"

namespace ns3::delaysched
{

/**
 * Simulated annealing for a heavy independent set of each period's wrapped graph. Promising
 * periods get most of the work. Of `lanes` such strategies, each takes its own periods.
 */
std::unique_ptr<Strategy> MakeAnnealingStrategy(const SumProblem& problem,
                                                unsigned lane,
                                                unsigned lanes);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ANNEALING_H
