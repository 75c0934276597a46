// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_AIRSPACE_H
#define DELAY_SCHED_AIRSPACE_H

#include "medium/live-paths.h"

namespace ns3::delaysched
{

using Airspace = LivePaths;

} // namespace ns3::delaysched

#endif // DELAY_SCHED_AIRSPACE_H
