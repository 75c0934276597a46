// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_OPEN_TURNS_H
#define DELAY_SCHED_PLACE_OPEN_TURNS_H

#include "core/budget.h"

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/// The silence that shared turns keep spare. On the user's slot, a timetable has room or none.
Duration PaddingOfSharedTurns(const Deployment& deployment, const Timetable& timetable);

/// For each link, the time on air that its turns must have; zero if it has none.
std::vector<Duration> LengthsInUse(const Deployment& deployment, const Timetable& timetable);

/**
 * Opens each turn to every further link of its sender that has turns, and at whose receiver this
 * one happens to be undisturbed. That costs nothing.
 */
Timetable WithOpenTurns(const Deployment& deployment,
                        const Timetable& timetable,
                        Duration padding,
                        Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_OPEN_TURNS_H
