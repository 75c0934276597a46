// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_COMPARISON_SUPPORT_H
#define DELAY_SCHED_COMPARISON_SUPPORT_H

#include "ns3/delay-sched-experiment.h"

namespace ns3::delaysched
{

inline ComparisonOptions
SaturatedRows(std::vector<MacKind> macs, int64_t work)
{
    ComparisonOptions options;
    options.macs = std::move(macs);
    options.solve.limits.work = work;
    options.lightLoad = false;
    return options;
}

/// A, B and C in a row, one second apart.
inline Deployment
ThreeInARow()
{
    Deployment deployment;
    deployment.nodes = {"A", "B", "C"};
    deployment.positions = {{0, 0, 0}, {1500, 0, 0}, {3000, 0, 0}};
    deployment.links = {{0, 1}, {1, 2}};
    deployment.packet = ParseDuration("500ms");
    return deployment;
}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_COMPARISON_SUPPORT_H
