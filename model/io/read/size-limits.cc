// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/size-limits.h"

#include "core/stated-limits.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// Stops the count at once, so the message cannot say how many there are.
void
CountOneMore(size_t& count, size_t limit, const char* what)
{
    if (++count > limit)
    {
        throw LimitError(std::string("too many ") + what + ": the limit is " +
                         std::to_string(limit));
    }
}

/// The last byte of the string or comment that starts there, or else that place itself.
size_t
EndOfJsonText(const std::string& text, size_t start)
{
    if (text[start] == '"')
    {
        size_t at = start + 1;
        while (at < text.size() && text[at] != '"')
        {
            at += text[at] == '\\' ? 2 : 1;
        }
        return at;
    }
    if (text[start + 1] == '/')
    {
        return std::min(text.size(), text.find('\n', start));
    }
    return text[start + 1] == '*' ? std::min(text.size(), text.find("*/", start + 2)) + 1 : start;
}

} // namespace

void
RequireFewCells(const std::string& text, size_t limit)
{
    size_t cells = 0;
    bool inCell = false;
    bool afterGap = false;
    for (const char letter : text)
    {
        switch (letter)
        {
        case ',':
        case ';':
        case '\t':
        case '|':
        case '\n':
            CountOneMore(cells, limit, "cells");
            inCell = false;
            break;
        // A matrix's brackets are read as spaces.
        case ' ':
        case '[':
        case ']':
            afterGap = true;
            break;
        default:
            if (inCell && afterGap)
            {
                CountOneMore(cells, limit, "cells");
            }
            inCell = true;
            afterGap = false;
        }
    }
}

void
RequireShortList(const std::string& text)
{
    RequireFewCells(text, MAX_LIST_CELLS);
    size_t lines = 0;
    for (size_t start = 0; start < text.size();)
    {
        const size_t end = std::min(text.size(), text.find('\n', start));
        CountOneMore(lines, MAX_LIST_LINES, "lines");
        RequireAtMost(end - start, MAX_LIST_LINE_BYTES, "bytes in a line");
        start = end + 1;
    }
}

void
RequireFewJsonValues(const std::string& text)
{
    size_t values = 0;
    for (size_t at = 0; at < text.size(); ++at)
    {
        const char letter = text[at];
        if (letter == ',' || letter == '[' || letter == '{')
        {
            CountOneMore(values, MAX_JSON_VALUES, "values in JSON");
        }
        else if (letter == '"' || letter == '/')
        {
            at = EndOfJsonText(text, at);
        }
    }
}

void
RequireReadablePhases(const std::string& text)
{
    At("these phases are too many to be read again; plan a shorter --duration at a time", [&] {
        RequireAtMost(text.size(), MAX_FILE_BYTES, "bytes in a file");
        if (text[0] == '{')
        {
            RequireFewJsonValues(text);
        }
        else
        {
            RequireFewCells(text);
        }
    });
}

void
RequireFewXmlElements(const std::string& text)
{
    size_t elements = 0;
    for (size_t at = 0; at < text.size(); ++at)
    {
        if (text[at] == '=' || (text[at] == '<' && text[at + 1] != '/'))
        {
            CountOneMore(elements, MAX_XML_ELEMENTS, "elements and attributes in XML");
        }
    }
}

} // namespace ns3::delaysched
