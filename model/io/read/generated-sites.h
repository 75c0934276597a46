// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_GENERATED_SITES_H
#define DELAY_SCHED_GENERATED_SITES_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

// Sites that are named and not read: "line:L,K", "field:N,SIDE", "star:N,RADIUS" and
// "grid:ROWS,COLUMNS,SPACING". All throw Error.

/// Nothing if the source names no such site.
std::optional<Deployment> GeneratedSite(const std::string& source, uint64_t seed);

/// Whether each seed gives another site.
bool IsDrawnFromSeed(const std::string& source);

/// The source with another value for one of its numbers, such as "nodes" or "side", if it has that.
std::optional<std::string> WithSiteKey(const std::string& source,
                                       const std::string& key,
                                       const std::string& value);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_GENERATED_SITES_H
