// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_MACS_H
#define DELAY_SCHED_MACS_H

#include "ns3/delay-sched-results.h"

#include <string_view>

namespace ns3::delaysched
{

/// One entry of the list of MACs that can be compared.
struct MacEntry
{
    MacKind kind;
    const char* name;
    bool scheduled;   ///< it runs a plan on SlotMac; otherwise it contends
    bool byName;      ///< the name alone selects it
    const char* idea; ///< how it works, for a report
};

/// \throws InputError for a value that is no MacKind
const MacEntry& EntryOf(MacKind mac);

std::optional<MacKind> MacNamed(std::string_view name);

/// "delay-aware, framed, ..."
std::string KnownMacNames();

/// The row that a plan belongs in.
MacKind MacOf(const Plan& plan);

/// The first delay-aware row; null if there is none.
const RunResult* DelayAwareOf(const std::vector<RunResult>& runs);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_MACS_H
