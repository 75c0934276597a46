// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RUN_NOTES_H
#define DELAY_SCHED_RUN_NOTES_H

#include "io/write/conditions.h"
#include "io/write/table.h"

namespace ns3::delaysched
{

// What to make of some runs, in sentences.

/// How many times more payload the delay-aware MAC delivered than this one.
std::optional<double> GainOver(const RunResult& run, const std::vector<RunResult>& runs);

bool IsOverloaded(const RunResult& run);

/// Who carries most and who waits least, by how much, and in what sea.
std::string FindingOf(const std::vector<RunResult>& runs, const RunConditions& conditions);

/// Where a baseline matches or beats ours and why, and what else to keep in mind.
Table NoteTable(const std::vector<RunResult>& runs, const RunConditions& conditions);

/// A sentence for each run whose figures would mislead.
std::vector<std::string> WarningsAbout(const std::vector<RunResult>& runs);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RUN_NOTES_H
