// SPDX-License-Identifier: GPL-2.0-only

#include "io/csv.h"

#include "ns3/delay-sched-types.h"

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <utf8proc.h>
#include <utility>

namespace ns3::delaysched
{

namespace
{

std::string
Normalised(const std::string& text, int form)
{
    // Sorting a run of accents takes quadratic time, and no name is so long.
    if (text.size() > 4 * LONGEST_NAME ||
        std::all_of(text.begin(), text.end(), [](unsigned char letter) { return letter < 0x80; }))
    {
        return text;
    }
    utf8proc_uint8_t* bytes = nullptr;
    const utf8proc_ssize_t size =
        utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                     static_cast<utf8proc_ssize_t>(text.size()),
                     &bytes,
                     static_cast<utf8proc_option_t>(form));
    const std::unique_ptr<void, void (*)(void*)> owner(bytes, std::free);
    return size < 0 ? text : std::string(bytes, bytes + size);
}

} // namespace

std::string
Trimmed(const std::string& text)
{
    std::string_view rest = text;
    for (size_t before = 0; before != rest.size();)
    {
        before = rest.size();
        for (const std::string_view space : {" ", "\t", "\xc2\xa0", "\xe2\x80\x8b", "\x1a"})
        {
            if (rest.substr(0, space.size()) == space)
            {
                rest.remove_prefix(space.size());
            }
            if (rest.size() >= space.size() && rest.substr(rest.size() - space.size()) == space)
            {
                rest.remove_suffix(space.size());
            }
        }
    }
    return std::string(rest);
}

std::string
Composed(const std::string& text)
{
    return Normalised(text, UTF8PROC_COMPOSE);
}

std::string
Lowered(std::string text)
{
    for (char& letter : text)
    {
        if (letter >= 'A' && letter <= 'Z')
        {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
    }
    return text;
}

std::string
Folded(const std::string& name)
{
    constexpr int FORM = UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE;
    return Lowered(Normalised(name.substr(0, name.find_last_not_of('.') + 1), FORM));
}

std::string
Replaced(std::string text,
         std::initializer_list<std::pair<std::string_view, std::string_view>> changes)
{
    for (const auto& [from, to] : changes)
    {
        std::string changed;
        size_t done = 0;
        for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, done))
        {
            changed.append(text, done, at - done).append(to);
            done = at + from.size();
        }
        text.replace(0, done, changed);
    }
    return text;
}

std::string
Listed(const std::vector<std::string>& words, size_t most)
{
    std::string list;
    for (size_t index = 0; index < std::min(most, words.size()); ++index)
    {
        list += (index == 0 ? "" : ", ") + words[index];
    }
    return list +
           (words.size() > most ? " and " + std::to_string(words.size() - most) + " more" : "");
}

std::string
ShellWord(const std::string& word)
{
    if (!word.empty() && word.find_first_of(" \t\n\"'\\$`&|;<>()*?#~!{}[]") == std::string::npos)
    {
        return word;
    }
    std::string quoted = "'";
    for (const char letter : word)
    {
        quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
    }
    return quoted + "'";
}

std::vector<CsvRow>
SplitCsv(const std::string& text, char delimiter, size_t most)
{
    std::vector<CsvRow> rows;
    size_t line = 1;
    CsvRow row{line, {}};
    std::string field;
    bool quoted = false;
    bool blank = true;
    for (size_t index = 0; index <= text.size() && rows.size() < most; ++index)
    {
        const char letter = index < text.size() ? text[index] : '\n';
        line += letter == '\n' ? 1 : 0;
        if (letter == '"' && quoted && text[index + 1] == '"')
        {
            field += text[index++];
            blank = false;
        }
        else if (letter == '"' && (quoted || blank))
        {
            quoted = !quoted;
        }
        else if (quoted || (letter != delimiter && letter != '\n'))
        {
            field += letter;
            blank = blank && letter == ' ';
        }
        // Spaces that align columns are one delimiter.
        else if (delimiter != ' ' || !field.empty())
        {
            row.fields.push_back(Trimmed(std::exchange(field, {})));
            blank = true;
        }
        if (letter == '\n' && !quoted)
        {
            if (std::any_of(row.fields.begin(), row.fields.end(), [](const std::string& each) {
                    return !each.empty();
                }))
            {
                rows.push_back(std::move(row));
            }
            row = {line, {}};
        }
    }
    if (quoted && most == std::string::npos)
    {
        throw InputError("line " + std::to_string(row.line) + ": a quotation mark is never closed");
    }
    return rows;
}

std::string
CsvText(const std::string& text)
{
    std::string field =
        text.find_first_of("=+-@\t\r") == text.find_first_not_of(' ') && !text.empty() ? "'" + text
                                                                                       : text;
    if (field.find_first_of(",;\"\n\r\t") == std::string::npos)
    {
        return field;
    }
    std::string quoted = "\"";
    for (const char letter : field)
    {
        quoted.append(letter == '"' ? 2 : 1, letter);
    }
    return quoted + '"';
}

} // namespace ns3::delaysched
