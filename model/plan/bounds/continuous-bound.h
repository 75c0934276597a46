// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CONTINUOUS_BOUND_H
#define DELAY_SCHED_CONTINUOUS_BOUND_H

#include "core/budget.h"
#include "solver/demands.h"

namespace ns3::delaysched
{

/**
 * Bounds the score of a completed deployment by the time for which each node is busy; without a
 * packet, for every length. The bound is true on any budget, and takes a small part of a large one.
 */
double BoundByBusyTime(const Deployment& deployment, const SolveOptions& options, Budget& budget);

/**
 * The same from cliques of transmissions, which see the geometry too. It takes up to the whole
 * budget. \return nothing for a large network or free lengths
 */
std::optional<double> BoundByCliques(const Deployment& deployment,
                                     const SolveOptions& options,
                                     Budget& budget);

/// The bound on Solution::value, for any schedule on this grid, that a bound on the score implies.
Rational BoundOnGrid(double score, const Deployment& deployment, const Timing& timing);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CONTINUOUS_BOUND_H
