// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SIZE_TURNS_H
#define DELAY_SCHED_SIZE_TURNS_H

#include "plan/size/workload.h"

namespace ns3::delaysched
{

/**
 * Whole turns for each link that carry the routes, with their resends and acknowledgements, at
 * several sizes. The most promising comes first. `burst` says how many packets the placer sends for
 * each turn.
 */
std::vector<Sizing> Sizes(const Problem& problem,
                          const std::vector<Routing>& routings,
                          uint32_t burst);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SIZE_TURNS_H
