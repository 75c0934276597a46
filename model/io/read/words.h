// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_WORDS_H
#define DELAY_SCHED_WORDS_H

#include <algorithm>
#include <boost/algorithm/cxx11/all_of.hpp>
#include <boost/algorithm/cxx11/any_of.hpp>
#include <boost/range/algorithm/count_if.hpp>
#include <boost/range/algorithm/find_if.hpp>
#include <boost/range/algorithm_ext/erase.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::delaysched
{

using boost::algorithm::all_of;
using boost::algorithm::any_of;
using boost::algorithm::any_of_equal;

using Strings = std::vector<std::string>;

constexpr std::string_view DIGITS = "0123456789";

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
    for (size_t bar = choices.find('|'); bar < choices.size(); bar = choices.find('|'))
    {
        if (choices.substr(0, bar) == word)
        {
            return true;
        }
        choices.remove_prefix(bar + 1);
    }
    return choices == word;
}

/// Whether one of the parts stands anywhere in the text.
inline bool
HasPart(std::string_view text, std::initializer_list<std::string_view> parts)
{
    return any_of(parts, [&](auto part) { return text.find(part) != std::string::npos; });
}

/// "1 pair has", or "3 pairs have".
inline std::string
CountOf(size_t count, const std::string& one, const std::string& several)
{
    return std::to_string(count) + " " + (count == 1 ? one : several);
}

inline void
Append(Strings& words, const Strings& more)
{
    words.insert(words.end(), more.begin(), more.end());
}

/// The number of words if it is not among them.
inline size_t
IndexAmong(const Strings& words, const std::string& word)
{
    return std::find(words.begin(), words.end(), word) - words.begin();
}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_WORDS_H
