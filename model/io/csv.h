// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CSV_H
#define DELAY_SCHED_CSV_H

#include <string>
#include <string_view>
#include <vector>

namespace ns3::delaysched
{

/// Bytes. The name of each link repeats those of its nodes.
constexpr size_t LONGEST_NAME = 1000;

struct CsvRow
{
    size_t line;
    std::vector<std::string> fields; ///< trimmed
};

/// Splits text by RFC 4180, leaving out empty rows. Stops after `most` rows.
/// \throws InputError if a quote is never closed
std::vector<CsvRow> SplitCsv(const std::string& text,
                             char delimiter,
                             size_t most = std::string::npos);

/// A field for users' text: quoted as needed, and never a spreadsheet's formula.
std::string CsvText(const std::string& text);

/// Without spaces, ordinary or non-breaking, at either end.
std::string Trimmed(const std::string& text);

inline bool
HasDigits(const std::string& text)
{
    return text.find_first_of("0123456789") != std::string::npos;
}

/// With its ASCII letters in lower case.
std::string Lowered(std::string text);

/// In Unicode's form NFC, in which texts that differ only in how they store accents are equal.
std::string Composed(const std::string& text);

/// A name without what a slip changes: case, the width of letters, unseen marks, a last full stop.
std::string Folded(const std::string& name);

/// With each first text replaced by its second, in this order.
std::string Replaced(std::string text,
                     std::initializer_list<std::pair<std::string_view, std::string_view>> changes);

/// "a, b, c", or the first `most` and how many more there are.
std::string Listed(const std::vector<std::string>& words, size_t most = std::string::npos);

/// The word, quoted if a shell needs that.
std::string ShellWord(const std::string& word);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CSV_H
