// SPDX-License-Identifier: GPL-2.0-only

#include "io/write/table.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

namespace ns3::delaysched
{

namespace
{

size_t
Width(const std::string& text)
{
    return std::count_if(text.begin(), text.end(), [](unsigned char byte) {
        return (byte & 0xc0) != 0x80;
    });
}

} // namespace

std::string
ToText(const Table& table)
{
    std::vector<std::vector<std::string>> rows = table.rows;
    if (!table.headings.empty())
    {
        rows.insert(rows.begin(), table.headings);
    }
    std::vector<size_t> widths(table.alignment.size());
    for (const auto& row : rows)
    {
        for (size_t column = 0; column < row.size(); ++column)
        {
            widths[column] = std::max(widths[column], Width(row[column]));
        }
    }
    std::string text;
    for (const auto& row : rows)
    {
        std::string line;
        for (size_t column = 0; column < row.size(); ++column)
        {
            const std::string padding(widths[column] - Width(row[column]), ' ');
            line +=
                (table.alignment[column] == 'r' ? padding + row[column] : row[column] + padding) +
                "  ";
        }
        // A name must not be able to steer the terminal.
        std::replace_if(
            line.begin(),
            line.end(),
            [](unsigned char byte) { return byte < ' '; },
            '?');
        text += line.erase(line.find_last_not_of(' ') + 1) + "\n";
    }
    return text;
}

std::string
ToText(const std::vector<Table>& tables)
{
    std::string text;
    for (const Table& table : tables)
    {
        if (!table.rows.empty())
        {
            text += (text.empty() ? "" : "\n") + ToText(table);
        }
    }
    return text;
}

std::string
Fixed(double value, int decimals)
{
    std::ostringstream text;
    text << std::fixed << std::setprecision(decimals) << value;
    return text.str();
}

std::string
Short(double value)
{
    if (std::abs(value) >= 1000 && std::abs(value) < 1e12)
    {
        return Fixed(value, 0);
    }
    std::ostringstream text;
    text << std::setprecision(4) << value;
    return text.str();
}

std::string
ReadableTime(Duration time)
{
    if (time >= std::chrono::seconds(1) || time.count() == 0)
    {
        return Short(ToSeconds(time)) + " s";
    }
    return time >= std::chrono::milliseconds(1) ? Short(1e3 * ToSeconds(time)) + " ms"
                                                : Short(1e6 * ToSeconds(time)) + " us";
}

std::string
Percentage(double fraction)
{
    return Fixed(std::floor(1000 * fraction) / 10, 1) + "%";
}

std::pair<const char*, double>
TimeUnit(Duration span)
{
    if (span >= std::chrono::seconds(1))
    {
        return {"s", 1};
    }
    return span >= std::chrono::milliseconds(1) ? std::pair("ms", 1e3) : std::pair("µs", 1e6);
}

} // namespace ns3::delaysched
