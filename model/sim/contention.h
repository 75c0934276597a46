// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CONTENTION_H
#define DELAY_SCHED_CONTENTION_H

#include "sim/measurement.h"

#include "ns3/object-factory.h"

namespace ns3::delaysched
{

/// A UanMac that needs no schedule, on a deployment.
struct Contender
{
    Deployment deployment; ///< completed, with its packet
    ObjectFactory macs;
    Time slot{};   ///< if not zero, a MAC is handed its packets only at multiples of this
    Time access{}; ///< how long the MAC may hold a frame back; timeouts allow for it
};

/**
 * Runs it under constant or Poisson traffic. The result has no label.
 * \param drain whether to wait for the queues to empty, which no rate depends on
 */
RunResult RunContender(const Contender& contender, const RunTerms& terms, bool drain = true);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CONTENTION_H
