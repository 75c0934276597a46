// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SIZE_LIMITS_H
#define DELAY_SCHED_SIZE_LIMITS_H

#include <cstddef>
#include <string>

namespace ns3::delaysched
{

// A parsed cell or element takes many times the bytes of its text. So each kind of file is counted
// first, in one pass that keeps nothing. All throw LimitError, and doc/limits.md has the limits.

/// For schedules and arrivals, and so for any file.
constexpr size_t MAX_TABLE_CELLS = 10000000;
/// Twice what a matrix of 1,000 nodes needs, and 400 columns for each of 5,000 positions.
constexpr size_t MAX_SITE_CELLS = 2000000;
/// Room for every role's column on each pair of 1,000 nodes.
constexpr size_t MAX_LIST_CELLS = 7000000;
/// A row takes memory of its own, however short it is.
constexpr size_t MAX_LIST_LINES = 1100000;
constexpr size_t MAX_LIST_LINE_BYTES = 1000000;
/// More than the largest file holds that the command itself writes.
constexpr size_t MAX_JSON_VALUES = 5000000;
/// Attributes count too. Each takes some 400 bytes.
constexpr size_t MAX_XML_ELEMENTS = 1000000;

/// Whatever the delimiter is. Empty cells count too.
void RequireFewCells(const std::string& text, size_t limit = MAX_TABLE_CELLS);

/// For a list of pairs: its cells, its lines, and their length.
void RequireShortList(const std::string& text);

void RequireFewJsonValues(const std::string& text);

void RequireFewXmlElements(const std::string& text);

/// For the phases of a mission as they are written, in JSON or as a table: they must open again.
void RequireReadablePhases(const std::string& text);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SIZE_LIMITS_H
