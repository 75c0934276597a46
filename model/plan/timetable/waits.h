// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_WAITS_H
#define DELAY_SCHED_WAITS_H

#include "core/budget.h"
#include "plan/timetable/conflict-model.h"

namespace ns3::delaysched
{

/// The mean time from a packet's creation to its arrival, in picoseconds, when queues are empty.
double LightDelay(const ConflictModel& conflicts, const Round& round);

/// LightDelay, and about what queues add if packets come `batch` at a time and fill this part of
/// the turns.
double RoughDelay(const ConflictModel& conflicts,
                  const Round& round,
                  double fullness,
                  uint32_t batch);

/// Whether the starts matter to the delay: some link has several turns, or some route several hops.
bool WaitsDependOnOrder(const Round& round);

/// A round that lies on the grid, with the same period and as short a LightDelay as can be found.
Round WithShorterWaits(const ConflictModel& conflicts,
                       Round round,
                       Picos slot,
                       uint64_t seed,
                       Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_WAITS_H
