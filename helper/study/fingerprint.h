// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_FINGERPRINT_H
#define DELAY_SCHED_FINGERPRINT_H

#include "sweep-points.h"

namespace ns3::delaysched
{

/// Stands for all that decides the rows, so that a resumed file cannot mix two sweeps.
std::string Fingerprint(const Sweep& sweep, const SweepPoints& points);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_FINGERPRINT_H
