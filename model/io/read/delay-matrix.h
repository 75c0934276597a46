// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_DELAY_MATRIX_H
#define DELAY_SCHED_DELAY_MATRIX_H

#include "io/read/delays.h"

namespace ns3::delaysched
{

/// Sets the paths, and the nodes if there are none, from a scenario's matrix or the file it names.
void ReadDelayMatrix(const InputFile& file,
                     const JsonValue& value,
                     const DelayKeys& keys,
                     Deployment& site);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_DELAY_MATRIX_H
