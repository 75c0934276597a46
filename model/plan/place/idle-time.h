// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_IDLE_TIME_H
#define DELAY_SCHED_PLACE_IDLE_TIME_H

#include "plan/size/workload.h"

namespace ns3::delaysched
{

/// Under max-min, the draft with further turns where these disturb nobody, the least served link
/// first. Nothing if that gains little.
std::optional<Draft> FillIdleTime(const Problem& problem, const Draft& draft);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_IDLE_TIME_H
