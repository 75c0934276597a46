// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_POSITION_FILE_H
#define DELAY_SCHED_POSITION_FILE_H

#include "io/read/input-file.h"

namespace ns3::delaysched
{

/// Sets the deployment's nodes, positions and any tracks from a table, GeoJSON or GPX.
void ReadPositions(const InputFile& file, Deployment& deployment);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_POSITION_FILE_H
