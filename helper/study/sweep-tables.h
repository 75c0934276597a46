// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SWEEP_TABLES_H
#define DELAY_SCHED_SWEEP_TABLES_H

#include "io/write/table.h"
#include "sweep-samples.h"

namespace ns3::delaysched
{

/// The means of each setting and MAC and, where several compete, of each site's best baseline.
Table SweepTable(const Samples& samples);

/// What `compare` would have said about the rows.
Table SweepNotes(const Samples& samples);

/// The public function, for a file that has been read.
std::vector<std::string> SweepWarnings(const Samples& samples);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SWEEP_TABLES_H
