// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/numbers.h"

#include <regex>
#include <sstream>

namespace ns3::delaysched
{

namespace
{

std::string
WithPointsAndCommasSwapped(std::string text)
{
    for (char& letter : text)
    {
        if (letter == ',' || letter == '.')
        {
            letter = letter == ',' ? '.' : ',';
        }
    }
    return text;
}

/// Commas, apostrophes or spaces may group its thousands.
std::optional<double>
NumberWithPoint(const std::string& text)
{
    static const std::regex grammar(
        R"([-+]?(([1-9]\d{0,2}([,' ]\d{3})+|\d+)(\.\d*)?|\.\d+)([eE][-+]?\d+)?)");
    if (!std::regex_match(text, grammar))
    {
        return std::nullopt;
    }
    std::istringstream stream(Replaced(text, {{",", ""}, {"'", ""}, {" ", ""}}));
    stream.imbue(std::locale::classic());
    double value = 0;
    return stream >> value ? std::optional(value) : std::nullopt;
}

} // namespace

std::pair<std::string, std::optional<double>>
WithoutUnit(const std::string& field, Quantity of)
{
    const size_t end = field.find_last_of(DIGITS) + 1;
    const auto unit = UnitsOf(of).find(Lowered(Trimmed(field.substr(end))));
    if (unit == UnitsOf(of).end())
    {
        return {field, std::nullopt};
    }
    return {field.substr(0, end), unit->second};
}

std::optional<double>
ReadNumber(const std::string& field, std::string_view marks)
{
    if (field.size() > LONGEST_NUMBER)
    {
        return std::nullopt;
    }
    const std::string text = MadeOf(field, "0123456789.,-") ? field : WithPlainMarks(field);
    for (const char mark : marks)
    {
        if (const auto value =
                NumberWithPoint(mark == ',' ? WithPointsAndCommasSwapped(text) : text))
        {
            return value;
        }
    }
    return std::nullopt;
}

bool
IsMissing(const std::string& cell)
{
    return IsOneOf(Lowered(cell), "|-|na|n/a|#n/a|nan|null|none");
}

} // namespace ns3::delaysched
