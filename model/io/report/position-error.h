// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_POSITION_ERROR_H
#define DELAY_SCHED_POSITION_ERROR_H

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/// What becomes of some plans for one site when its nodes are not where they were said to be.
struct PositionErrorCurves
{
    std::vector<double> metres; ///< rising from zero; the second is a power of ten
    size_t seas = 0;            ///< drawn for each error, and the same for all plans
    /// [plan][error]: the mean part of the time on air that reaches its receivers undisturbed.
    std::vector<std::vector<double>> kept;
};

/**
 * Asks the checker, with each node moved by the error in a random direction. All else is exact,
 * and who hears whom stays as stated.
 * \return nothing if there are no positions, or the plans are too large to check
 */
std::optional<PositionErrorCurves> CurvesOfPositionError(const std::vector<const Plan*>& plans,
                                                         uint64_t seed);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_POSITION_ERROR_H
