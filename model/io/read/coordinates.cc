// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/coordinates.h"

#include "ns3/delay-sched-types.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

bool
Agree(const std::vector<double>& a, const std::vector<double>& b, double tolerance)
{
    return std::equal(a.begin(), a.end(), b.begin(), [&](double first, double second) {
        return std::abs(first - second) <= tolerance;
    });
}

Coordinate
Agreed(const Sheet& sheet, const std::vector<Coordinate>& readings, double tolerance)
{
    const auto digits = [&](const Coordinate& reading) {
        size_t count = 0;
        for (const CsvRow& row : sheet.Rows())
        {
            for (const SheetColumn& column : reading.columns)
            {
                const std::string& cell = Sheet::Cell(row, column);
                count += std::count_if(cell.begin(), cell.end(), [](char letter) {
                    return letter >= '0' && letter <= '9';
                });
            }
        }
        return count;
    };
    const Coordinate* best = &readings.at(0);
    for (const Coordinate& other : readings)
    {
        if (!Agree(readings[0].values, other.values, tolerance))
        {
            sheet.RefuseTie(readings[0].columns[0], other.columns[0]);
        }
        best = digits(other) > digits(*best) ? &other : best;
    }
    return *best;
}

void
RefuseDoubtful(const Sheet& sheet, const SheetColumn& column, const std::string& role)
{
    const bool required = role == "x" || role == "y";
    sheet.RefuseHeader("'" + column.heading + "' may hold the " + Replaced(role, {{"_", "'s "}}) +
                       "; take it with " + ColumnsOption({{role, column.heading}}) +
                       (required
                            ? ""
                            : ", or leave it out with " +
                                  ColumnsOption({{column.role.empty() ? role : column.role, ""}})));
}

Coordinate
LengthsIn(const Sheet& sheet, const std::vector<SheetColumn>& columns)
{
    std::vector<Coordinate> readings;
    for (const SheetColumn& column : columns)
    {
        if (column.claim == Claim::DOUBTFUL)
        {
            RefuseDoubtful(sheet, column, column.role);
        }
        Coordinate& reading = readings.emplace_back(Coordinate{{}, {column}});
        for (const CsvRow& row : sheet.Rows())
        {
            reading.values.push_back(column.role == "x" || column.role == "y"
                                         ? sheet.Number(row, column)
                                         : sheet.Length(row, column));
        }
    }
    return Agreed(sheet, readings, SAME_METRES);
}

} // namespace ns3::delaysched
