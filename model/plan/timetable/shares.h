// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SHARES_H
#define DELAY_SCHED_SHARES_H

#include "plan/timetable/workload.h"
#include "solver/merit.h"

namespace ns3::delaysched
{

/// The rates that the demands' weights ask for, in the order of Workload::Demands.
std::vector<double> WeightedShares(const Workload& workload);

/// About the proportionally fair rates, if every listener had to hear its senders one at a time.
std::vector<double> ProportionalShares(const Workload& workload,
                                       const ConflictModel& conflicts,
                                       Picos packet);

/// Whole numbers of packets that come close to the shares, in rounds of at most `most`
/// transmissions if there are any. The most promising come first.
std::vector<std::vector<int64_t>> PacketCounts(const Workload& workload,
                                               const std::vector<double>& shares,
                                               Picos packet,
                                               Preference preference,
                                               double most = INFINITY);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SHARES_H
