// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_RESUME_H
#define DELAY_SCHED_PLACE_RESUME_H

#include "plan/evaluate/ranking.h"

namespace ns3::delaysched
{

// Placers that give a draft's turns new times, where the delays have changed since it was made.
// Its turns and routes stay.

/// In the same order, with the least period, and this much silence kept with each turn. Nothing if
/// the order has become impossible, or needs a period longer than `longest`.
std::optional<Timetable> InTheSameOrder(const Deployment& deployment,
                                        const Timetable& timetable,
                                        Duration padding,
                                        Duration longest,
                                        Budget& budget);

/// In the best order that the race finds from the draft's own.
Timetable InANewOrder(const Ranking& ranking, const Draft& draft, Duration padding, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_RESUME_H
