// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CHANNEL_TABLE_H
#define DELAY_SCHED_CHANNEL_TABLE_H

#include "io/read/input-file.h"

namespace ns3::delaysched
{

// Tables with a row per sender and receiver. A row serves both directions if the other has none.

/// Sets the deployment's paths, its deliveries if the table has them, and its nodes if it has none.
void ReadChannel(const InputFile& file, Deployment& deployment);

/// Sets the deployment's deliveries. A pair without a row delivers nothing.
void ReadDeliveries(const InputFile& file, Deployment& deployment);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CHANNEL_TABLE_H
