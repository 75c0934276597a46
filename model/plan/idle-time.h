// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_IDLE_TIME_H
#define DELAY_SCHED_IDLE_TIME_H

#include "plan/problem.h"

namespace ns3::delaysched
{

/// Under max-min, gives links further turns where these disturb nobody, the least served first.
void FillIdleTime(const Problem& problem, Plan& plan);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_IDLE_TIME_H
