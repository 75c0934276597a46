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

/// The quick way for digits around one point, of which tracks and missions have millions. Both the
/// digits and the power of ten are exact in a double, so their quotient is the nearest one.
std::optional<double>
ShortPlainNumber(const std::string& text)
{
    constexpr size_t EXACT_DIGITS_OF_DOUBLE = 15;
    double digits = 0;
    double scale = 1;
    const size_t point = text.find('.');
    const size_t count = text.size() - (point < text.size() ? 1 : 0);
    if (count == 0 || count > EXACT_DIGITS_OF_DOUBLE)
    {
        return std::nullopt;
    }
    for (size_t at = 0; at < text.size(); ++at)
    {
        if (at == point)
        {
            continue;
        }
        if (text[at] < '0' || text[at] > '9')
        {
            return std::nullopt;
        }
        digits = 10 * digits + (text[at] - '0');
        scale *= at > point ? 10 : 1;
    }
    return digits / scale;
}

/// Commas, apostrophes or spaces may group its thousands.
std::optional<double>
NumberWithPoint(const std::string& text)
{
    if (const std::optional<double> plain = ShortPlainNumber(text))
    {
        return plain;
    }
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
