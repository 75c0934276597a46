// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LEAST_DELAY_H
#define DELAY_SCHED_LEAST_DELAY_H

#include "plan/problem.h"

namespace ns3::delaysched
{

/// The plan with the least predicted delay in which links may share turns. \throws Error
Proposal PlanSharedTurns(const Problem& problem, const std::vector<Plan>& known, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LEAST_DELAY_H
