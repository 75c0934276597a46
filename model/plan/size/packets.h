// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SIZE_PACKETS_H
#define DELAY_SCHED_SIZE_PACKETS_H

#include "plan/size/workload.h"

namespace ns3::delaysched
{

/// The rates that the demands' weights ask for, in the order of Workload::Items.
std::vector<double> WeightedShares(const Workload& workload);

/// About the proportionally fair rates, if every listener had to hear its senders one at a time.
std::vector<double> ProportionalShares(const Workload& workload,
                                       const ConflictModel& conflicts,
                                       Picos packet);

/// Whole numbers of packets that come close to the shares, the most promising first. A sized
/// workload has only its own.
std::vector<std::vector<int64_t>> PacketCounts(const Workload& workload,
                                               const std::vector<double>& shares,
                                               Picos packet,
                                               Preference preference);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SIZE_PACKETS_H
