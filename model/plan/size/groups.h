// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SIZE_GROUPS_H
#define DELAY_SCHED_SIZE_GROUPS_H

#include "plan/size/workload.h"

namespace ns3::delaysched
{

/// Links of one sender that may share their turns. A multicast shares with none.
struct SenderLoad
{
    std::vector<LinkLoad> links;
    double sends = 0;
    Duration length{}; ///< of their longest packet

    std::vector<uint32_t> Links() const;
};

/// One for all unicast links of a sender, and one for each multicast, in order of sender.
std::vector<SenderLoad> LoadsBySender(const Deployment& deployment,
                                      const std::vector<LinkLoad>& loads);

/**
 * Smaller rounds for the workload's routes, from one turn per sender upwards. A sender's links
 * share turns if their receivers hear the other senders at similar times, and so need little more
 * room together than one of them alone.
 */
std::vector<Sizing> SizesWithSharedTurns(const Workload& workload);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SIZE_GROUPS_H
