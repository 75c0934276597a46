// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ROW_STYLES_H
#define DELAY_SCHED_ROW_STYLES_H

#include "ns3/delay-sched-results.h"

namespace ns3::delaysched
{

/**
 * For rows of these names, the series of a Figure that gives each its colour, dash and marker. A
 * MAC has the same on every page. Custom MACs, and rows of a repeated name, take further ones.
 */
std::vector<size_t> StylesOfRows(const std::vector<std::string>& names);
std::vector<size_t> StylesOfRows(const std::vector<RunResult>& runs);

/// A plan, with the name and the style of its row.
struct NamedPlan
{
    std::string name;
    const Plan* plan;
    size_t style;
};

/// The rows that have a plan.
std::vector<NamedPlan> PlansOf(const std::vector<RunResult>& runs);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ROW_STYLES_H
