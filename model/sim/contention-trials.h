// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CONTENTION_TRIALS_H
#define DELAY_SCHED_CONTENTION_TRIALS_H

#include "sim/contention.h"

namespace ns3::delaysched
{

/// A contention MAC with the settings under which it did best.
struct TunedContender
{
    Contender contender;
    Traffic traffic;            ///< the one asked for; for a saturated one, the best Poisson load
    std::optional<double> slot; ///< seconds; slotted ALOHA's, or CW's backoff slot
    Time trial{};               ///< how long the trial lasted that chose it
};

/// \throws InputError unless the factory makes a UanMac that can run on the modem
void RequireContendingMac(const ObjectFactory& factory);

/**
 * Short trial runs choose the MAC's slot and, for saturated traffic, its load, by the objective.
 * \param custom makes the MACs of MacKind::CUSTOM
 */
TunedContender Tune(MacKind mac,
                    const ObjectFactory& custom,
                    const Deployment& deployment,
                    const RunTerms& terms);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CONTENTION_TRIALS_H
