// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_WIDENING_H
#define DELAY_SCHED_WIDENING_H

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/**
 * Opens each turn to every further link of its sender, on these routes, at whose receiver it
 * happens to be undisturbed. That costs nothing.
 */
Timetable Widened(const Deployment& deployment,
                  const std::vector<Route>& routes,
                  const Timetable& timetable);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_WIDENING_H
