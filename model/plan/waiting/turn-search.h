// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TURN_SEARCH_H
#define DELAY_SCHED_TURN_SEARCH_H

#include "core/budget.h"
#include "core/random.h"
#include "plan/waiting/delay-model.h"

namespace ns3::delaysched
{

/**
 * Anneals the turns of `start` for a short delay, in a period of about this length or less. It
 * heeds the links' loads, but not the order of a flow's hops.
 * \return nothing if the site is too large, or no timetable was found that serves all the routes
 */
std::optional<Timetable> SearchTurns(const Deployment& deployment,
                                     const std::vector<Route>& routes,
                                     const OfferedLoad& offered,
                                     const Timetable& start,
                                     Duration period,
                                     Random& random,
                                     Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TURN_SEARCH_H
