// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SHEET_LAYOUT_H
#define DELAY_SCHED_SHEET_LAYOUT_H

#include "io/read/headings.h"

namespace ns3::delaysched
{

/// A longer row is no header.
constexpr size_t MOST_HEADINGS = 1000;

/// A table's text, cut into a header and the rows under it.
struct SheetLayout
{
    CsvRow header; ///< with the units of a row of units in brackets
    std::vector<CsvRow> rows;
    char delimiter = ',';
    Strings commentedOut{};       ///< a warning for each row after a comment mark
    std::string rowWord = "line"; ///< or what a map format calls its points
};

/// Finds the delimiter and the header. \throws InputError naming a line that does not fit them
std::optional<SheetLayout> FindLayout(const std::string& text, const SheetQuery& query);

/// \return the length of the #, % or // that the text starts with, or 0
size_t CommentMarkLength(const std::string& text);

/// Whether the cells from `first` on count 0, 1, 2 or 1, 2, 3.
bool CountsUp(const CsvRow& row, size_t first);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SHEET_LAYOUT_H
