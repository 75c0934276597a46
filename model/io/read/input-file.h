// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_INPUT_FILE_H
#define DELAY_SCHED_INPUT_FILE_H

#include "core/stated-limits.h"
#include "deployment/propagation.h"
#include "io/csv.h"
#include "io/text-files.h"

#include "ns3/delay-sched-io.h"

#include <boost/algorithm/cxx11/all_of.hpp>
#include <boost/algorithm/cxx11/any_of.hpp>
#include <boost/range/algorithm/count_if.hpp>
#include <boost/range/algorithm/find_if.hpp>
#include <boost/range/algorithm_ext/erase.hpp>
#include <cmath>
#include <filesystem>

/// Throws an InputError. A macro, so that the message is put together only when it is needed.
#define REFUSE_IF(condition, message) ((condition) ? throw InputError(message) : void())

namespace ns3::delaysched
{

using boost::algorithm::all_of;
using boost::algorithm::any_of;
using boost::algorithm::any_of_equal;

using Strings = std::vector<std::string>;

constexpr std::string_view DIGITS = "0123456789";

/// A file's text, and the reading that it is part of.
struct InputFile
{
    std::string path;
    Reading& reading;
    std::string text = ReadText(path, reading);

    /// The path of a file that this one names.
    std::string Beside(const std::string& name) const
    {
        return std::filesystem::path(path).parent_path() / name;
    }

    void Warn(const std::string& what) const
    {
        reading.warnings.push_back(path + ": " + what);
    }

    /// Says how it was read.
    void Note(const std::string& what) const
    {
        reading.notes.push_back(path + ": " + what);
    }
};

/// Hands the file to the reader, and puts its path before any error of the reader's.
template <typename Reader, typename... Arguments>
auto
WithFile(const std::string& path, Reading& reading, const Reader& reader, Arguments&... arguments)
{
    const InputFile file{path, reading};
    return At(path, [&] { return reader(file, arguments...); });
}

inline std::string
LineOf(const CsvRow& row)
{
    return "line " + std::to_string(row.line);
}

inline bool
MadeOf(std::string_view text, std::string_view letters)
{
    return !text.empty() && text.find_first_not_of(letters) == std::string::npos;
}

inline bool
HasAnyOf(std::string_view text, std::string_view letters)
{
    return text.find_first_of(letters) != std::string::npos;
}

/// Bars stand between the choices, as in "yes|no".
inline bool
IsOneOf(std::string_view word, std::string_view choices)
{
    const size_t bar = choices.find('|');
    return choices.substr(0, bar) == word ||
           (bar < choices.size() && IsOneOf(word, choices.substr(bar + 1)));
}

/// The number of words if it is not among them.
inline size_t
IndexAmong(const Strings& words, const std::string& word)
{
    return std::find(words.begin(), words.end(), word) - words.begin();
}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_INPUT_FILE_H
