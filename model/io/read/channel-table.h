// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CHANNEL_TABLE_H
#define DELAY_SCHED_CHANNEL_TABLE_H

#include "io/read/delays.h"

namespace ns3::delaysched
{

/// Sets the deployment's paths, its deliveries if the table has them, and its nodes if it has none.
void ReadChannelTable(const InputFile& file, const DelayKeys& keys, Deployment& site);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CHANNEL_TABLE_H
