// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RUN_NOTES_H
#define DELAY_SCHED_RUN_NOTES_H

#include "io/write/conditions.h"
#include "io/write/table.h"

namespace ns3::delaysched
{

// What to make of some runs, in sentences.

/// Such as "max-min score".
std::string NameOfScore(const RunResult& run);

/// Of the rows that are not delay-aware, that with the highest simulated score; null if none.
const RunResult* BestBaselineOf(const std::vector<RunResult>& runs);

bool IsOverloaded(const RunResult& run);

/// Who carries most, what is gained and who waits least, and in what sea.
std::string FindingOf(const std::vector<RunResult>& runs, const RunConditions& conditions);

/// Where a baseline matches or beats ours and why, and what else to keep in mind.
Table NoteTable(const std::vector<RunResult>& runs, const RunConditions& conditions);

/// Why the run's figures would mislead, if they would.
std::vector<std::string> WarningsAbout(const RunResult& run);

/// The notes and warnings about one of the runs, in one line. Mostly empty.
std::string NoteOn(const RunResult& run,
                   const std::vector<RunResult>& runs,
                   const SolveOptions& options);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RUN_NOTES_H
