// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_EARLIEST_FIRST_H
#define DELAY_SCHED_EARLIEST_FIRST_H

#include "core/budget.h"
#include "plan/problem/conflict-model.h"

namespace ns3::delaysched
{

/**
 * Gives the round's transmissions starts, and the round a period, in whole slots and free of
 * collisions. Once the budget is spent, the rest are placed in the order listed, which is quick.
 */
Round EarliestFirst(const ConflictModel& conflicts, Round round, Picos slot, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_EARLIEST_FIRST_H
