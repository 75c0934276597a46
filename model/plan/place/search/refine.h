// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_FINISH_H
#define DELAY_SCHED_FINISH_H

#include "core/budget.h"
#include "plan/place/search/waits.h"
#include "plan/problem/conflict-model.h"

namespace ns3::delaysched
{

/// A round, and a slot that divides all its times.
struct OnGrid
{
    Round round;
    Picos slot;
};

/// With shorter waits, if those are worth what they cost. `searchSlot` is a multiple of the slot.
OnGrid ShortenWaits(const ConflictModel& conflicts,
                    LightTraffic& traffic,
                    OnGrid given,
                    Picos searchSlot,
                    Picos longestPeriod,
                    uint64_t seed,
                    Budget& budget);

/// In the same order, on the coarsest grid that costs next to nothing. `rows` counts all links.
OnGrid CoarsenGrid(const ConflictModel& conflicts,
                   OnGrid given,
                   Picos margin,
                   size_t rows,
                   Picos longestPeriod,
                   Budget& budget);

/// On a grid with few enough cells. Only a search that was cut short leaves too many.
OnGrid WithinCellLimit(const ConflictModel& conflicts,
                       OnGrid given,
                       Picos margin,
                       size_t rows,
                       Budget& budget);

/// In the same order and period, with all room spent on silence between the signals.
OnGrid SpreadSilence(const ConflictModel& conflicts, OnGrid given, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_FINISH_H
