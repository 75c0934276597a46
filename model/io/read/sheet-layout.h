// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SHEET_LAYOUT_H
#define DELAY_SCHED_SHEET_LAYOUT_H

#include "io/csv.h"
#include "io/read/headings.h"

#include <optional>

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
    std::vector<size_t> commentedOut{}; ///< the lines of rows that stand after a comment mark
};

/// Finds the delimiter and the header. \throws InputError naming a line that does not fit them
std::optional<SheetLayout> FindLayout(const std::string& text,
                                      SheetKind sheet,
                                      const std::map<std::string, std::string>& given);

/// The rows of a matrix, without comments, empty cells at their ends, or a printed array's
/// brackets.
std::vector<CsvRow> SplitMatrix(const std::string& written);

/// Whether the cells from `first` on count 0, 1, 2 or 1, 2, 3.
bool CountsUp(const CsvRow& row, size_t first);

/// \return the length of the #, % or // that the text starts with, or 0
size_t CommentMarkLength(const std::string& text);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SHEET_LAYOUT_H
