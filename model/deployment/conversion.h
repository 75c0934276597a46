// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CONVERSION_H
#define DELAY_SCHED_CONVERSION_H

#include "core/budget.h"
#include "deployment/links.h"

namespace ns3::delaysched
{

/// What to do with SINR sets that are too many to list, and guards that are not known exactly.
enum class Excess
{
    FORBID, ///< the strongest interferers collide alone, and guards err long: every schedule is
            ///< safe
    IGNORE  ///< those sets are left out, and guards err short: every bound is true
};

struct Conversion
{
    Network network;
    bool exact = true; ///< Excess made no difference
};

/**
 * Converts a completed deployment. The timing's packet is that of links without their own.
 * \throws LimitError if the network is large and the budget, if any, is interrupted
 */
Conversion Convert(const Deployment& deployment,
                   const Timing& timing,
                   Excess excess,
                   const Budget* budget = nullptr);

/// The same for frames with guard intervals, in which no delay counts.
Conversion ConvertToFrames(const Deployment& deployment,
                           Excess excess,
                           const Budget* budget = nullptr);

/// The deployment on this grid, which leaves no length free.
Deployment WithTiming(Deployment deployment, const Timing& timing);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CONVERSION_H
