// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SCORE_BOUND_H
#define DELAY_SCHED_SCORE_BOUND_H

#include "core/budget.h"

#include "ns3/delay-sched-solver.h"

namespace ns3::delaysched
{

/**
 * No timetable of the completed deployment scores more, on any grid or none, whatever its links
 * lose. It spends a little of the budget. \throws Error
 */
double BoundOnScore(const Deployment& deployment, const SolveOptions& options, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SCORE_BOUND_H
