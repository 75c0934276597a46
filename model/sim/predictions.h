// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PREDICTIONS_H
#define DELAY_SCHED_PREDICTIONS_H

#include "sim/measurement.h"

namespace ns3::delaysched
{

/// Adds to a run what its plan promised: throughput, delay, capacity and a steady state.
void AddPredictions(const Plan& plan, const RunTerms& terms, RunResult& result);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PREDICTIONS_H
