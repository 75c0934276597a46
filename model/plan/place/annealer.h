// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_ANNEALER_H
#define DELAY_SCHED_PLACE_ANNEALER_H

#include "core/budget.h"
#include "core/random.h"
#include "plan/size/workload.h"

namespace ns3::delaysched
{

/**
 * Anneals the turns of `start` for a short delay, in a period of about this length or less. It
 * heeds the links' loads, which are in packets per second, but not the order of a flow's hops.
 * \return nothing if the site is too large, or no timetable was found that serves all the links
 */
std::optional<Timetable> AnnealTurns(const Deployment& deployment,
                                     std::vector<LinkLoad> loads,
                                     uint32_t batch,
                                     const Timetable& start,
                                     Duration period,
                                     Random& random,
                                     Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_ANNEALER_H
