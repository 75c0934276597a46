// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/spaced-cells.h"

namespace ns3::delaysched
{

namespace
{

/// Such as 30.36' or N.
bool
ContinuesAnAngle(const std::string& cell)
{
    const std::string plain = WithPlainMarks(cell);
    return (HasAnyOf(plain, "'\"") && plain.find("°") == std::string::npos) ||
           IsOneOf(plain, "N|S|E|W");
}

bool
EndsInHemisphere(const std::string& cell)
{
    return MadeOf(cell.substr(0, cell.size() - 1), "0123456789. ") &&
           HasAnyOf(cell.substr(cell.size() - 1), "NSEW");
}

/// Without marks, as in 43 30.36 N, each angle has as many numbers as make the row fit.
Strings
WithUnmarkedAnglesJoined(Strings fields, size_t width)
{
    const size_t numbers = fields.size() > width ? (fields.size() - width) / 2 : 0;
    if (numbers == 0 || numbers > 2)
    {
        return fields;
    }
    size_t missing = 0;
    Rejoin(fields, AS_FEW_AS_CAN_BE, [&](const std::string& cell, size_t index) {
        // The cell that a join leaves is looked at next, and ends the angle.
        if (missing > 0)
        {
            --missing;
        }
        else if (EndsInHemisphere(cell) && index >= numbers)
        {
            missing = numbers;
        }
        return missing > 0;
    });
    return fields;
}

} // namespace

void
MendCells(Strings& fields, const SheetColumns& columns)
{
    const size_t width = columns.size();
    if (fields.size() <= width)
    {
        return;
    }
    fields.erase(std::find_if(fields.begin() + width, fields.end(), CommentMarkLength),
                 fields.end());
    if (fields.size() == width)
    {
        return;
    }
    Strings joined = fields;
    Rejoin(joined, AS_FEW_AS_CAN_BE, [](auto& cell, size_t) { return ContinuesAnAngle(cell); });
    const Strings whole = WithUnmarkedAnglesJoined(joined, width);
    // A name that swallowed such numbers would shift the values after it.
    const auto sound = [&](auto& it) {
        return it.role != "name" || any_of_equal(joined, whole[it.index]);
    };
    if (whole.size() == width && all_of(columns, sound))
    {
        fields = whole;
    }
}

std::string
WithGapsMarked(const std::string& text, char delimiter)
{
    std::string marked;
    for (size_t gap = 0; gap < text.size();)
    {
        const size_t word = std::min(text.size(), text.find_first_not_of(" \t", gap));
        const bool opensLine = gap == 0 || text[gap - 1] == '\n';
        const bool endsLine = word == text.size() || text[word] == '\n';
        if (word > gap && !opensLine && !endsLine)
        {
            const bool wide = word > gap + 1 || text[gap] == '\t';
            marked += wide ? delimiter : ' ';
        }
        marked.append(text, word, 1);
        gap = word + 1;
    }
    return marked;
}

} // namespace ns3::delaysched
