// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_REPORTS_H
#define DELAY_SCHED_REPORTS_H

#include "io/write/conditions.h"

#include "ns3/delay-sched-io.h"

namespace ns3::delaysched
{

/// The page of a comparison, for a caller who knows more of its conditions than the runs record.
std::string ToHtml(const std::vector<RunResult>& runs,
                   const RunConditions& conditions,
                   const Provenance& provenance);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_REPORTS_H
