// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SHORTEST_PATHS_H
#define DELAY_SCHED_SHORTEST_PATHS_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/**
 * For each flow, the links of its cheapest path, and among equals that with the fewest hops.
 * A path is empty if there is none.
 */
std::vector<std::vector<uint32_t>> ShortestPaths(const std::vector<Link>& links,
                                                 const std::vector<int64_t>& prices,
                                                 const std::vector<Flow>& flows);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SHORTEST_PATHS_H
