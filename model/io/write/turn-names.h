// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TURN_NAMES_H
#define DELAY_SCHED_TURN_NAMES_H

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/// A plan's turns by name: "A->B" for a link's own, and "A->B|C" for those that links share.
struct TurnNames
{
    explicit TurnNames(const Plan& plan);

    std::vector<std::string> names; ///< each link's at the link's index, and then the shared ones
    std::vector<uint32_t> ofEntry;  ///< an index into `names`, for each entry of the timetable
};

/// "A > B > C"
std::string NameOfRoute(const Deployment& deployment, const std::vector<uint32_t>& links);

/// The links that some turn serves, in order.
std::vector<uint32_t> LinksInUse(const Timetable& timetable);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TURN_NAMES_H
