// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LINKS_FOR_FLOWS_H
#define DELAY_SCHED_LINKS_FOR_FLOWS_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/// Listed in doc/limits.md.
constexpr size_t MAX_PAIRS_FOR_FLOWS = 500000;

/**
 * At most `most` of these pairs, in their order: each leads closer to the destination of a
 * flow, in expected transmissions. A node keeps as many such next hops as fit, the best first.
 * \return nothing if there are no flows, if even one next hop for each is too many, or the pairs or
 * destinations are
 */
std::vector<Link> LinksForFlows(const Deployment& deployment,
                                const std::vector<Link>& pairs,
                                size_t most);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LINKS_FOR_FLOWS_H
