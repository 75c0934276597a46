// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_WRONG_TABLE_H
#define DELAY_SCHED_WRONG_TABLE_H

#include "io/read/headings.h"

namespace ns3::delaysched
{

// Why a file is not the table that its place in the scenario asks for, and what would help.

/// What a scenario may expect of a file.
enum class Content
{
    POSITIONS,
    DELAY_MATRIX,
    CHANNEL,
    DELIVERIES
};

/// Refuses a file that plainly holds something else, and says where it belongs.
void RefuseOtherContent(const InputFile& file, Content expected);

/// Says which columns a header needs, and how to name them.
std::string MissingHeader(const InputFile& file, const SheetQuery& query, Content expected);

/// For a header that lacks this role alone.
std::string OnlyMissing(const std::string& role);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_WRONG_TABLE_H
