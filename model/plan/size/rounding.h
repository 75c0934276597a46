// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SIZE_ROUNDING_H
#define DELAY_SCHED_SIZE_ROUNDING_H

#include "plan/problem/problem.h"

#include <array>
#include <functional>

namespace ns3::delaysched
{

/// What some whole numbers are worth, before they are placed.
struct Appraisal
{
    double size; ///< for which packets wait
    /// The part of the time on air that is of use, if what is unknown costs least, and most.
    std::array<double, 2> efficiency;
};

/// How real needs become whole numbers.
struct RoundingRule
{
    std::function<Appraisal(const std::vector<int64_t>& counts)> appraise;
    Preference preference;
    bool upwards = true; ///< otherwise to the nearest
    /// Also ever smaller rounds, however much they waste. A light load or a cap may need them.
    bool coarseToo = false;
};

struct Rounding
{
    std::vector<int64_t> counts; ///< at least one for each need
    double promise;              ///< as a part of the best one's; zero for a coarse one
};

/// Whether a load or a cap on the period may call for a smaller round than the most efficient.
bool WantsCoarseRounds(const Problem& problem);

/// How many times the positive needs fit into the counts.
double LevelOf(const std::vector<double>& needs, const std::vector<int64_t>& counts);

/// Whole numbers of different sizes that come close to the needs' proportions, the best first.
/// Coarse ones come last, from the largest to the smallest.
std::vector<Rounding> Roundings(const std::vector<double>& needs, const RoundingRule& rule);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SIZE_ROUNDING_H
