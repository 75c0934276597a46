// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LENGTHS_H
#define DELAY_SCHED_LENGTHS_H

#include "plan/place/search/cyclic-order.h"
#include "plan/size/workload.h"

namespace ns3::delaysched
{

/// The best lengths, starts and period that keep the order, roughly: it still needs tightening.
std::optional<Round> WithBestLengths(const CyclicOrder& order,
                                     const Workload& workload,
                                     Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LENGTHS_H
