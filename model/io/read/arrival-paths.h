// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ARRIVAL_PATHS_H
#define DELAY_SCHED_ARRIVAL_PATHS_H

#include "io/read/input-file.h"

namespace ns3::delaysched
{

/// Sets the paths between the deployment's positions from a file of Bellhop's arrivals.
void ReadArrivalPaths(const InputFile& file, Deployment& site);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ARRIVAL_PATHS_H
