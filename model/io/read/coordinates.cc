// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/coordinates.h"

namespace ns3::delaysched
{

namespace
{

/// Latitude and longitude come first, unless they only say where the origin or a ship was.
bool
PrefersAngles(const Sheet& sheet, const SheetColumns& x, const SheetColumns& y)
{
    const SheetColumns latitude = sheet.Best("latitude");
    const SheetColumns longitude = sheet.Best("longitude");
    if (latitude.empty() || longitude.empty() || x.empty() || y.empty())
    {
        return !latitude.empty() && !longitude.empty();
    }
    const Claim ofAngles = std::min(latitude[0].claim, longitude[0].claim);
    const Claim ofPlane = std::min(x[0].claim, y[0].claim);
    const auto varies = [&](const SheetColumn& column) { return sheet.Cells(column).size() > 1; };
    const bool origin = !varies(latitude[0]) && !varies(longitude[0]) &&
                        sheet.Best("latitude_minutes").empty() &&
                        (varies(x[0]) || varies(y[0]) || latitude[0].In(sheet.rows[0]).empty());
    return ofPlane != Claim::GIVEN &&
           (ofAngles == Claim::GIVEN || ofPlane == Claim::DOUBTFUL ||
            !(origin || (ofAngles >= Claim::PREFIXED && ofPlane < ofAngles)));
}

} // namespace

bool
Agree(const std::vector<double>& a, const std::vector<double>& b, double tolerance)
{
    const auto near = [&](double one, double other) { return std::abs(one - other) <= tolerance; };
    return std::equal(a.begin(), a.end(), b.begin(), near);
}

Coordinate
Agreed(const Sheet& sheet, const std::vector<Coordinate>& readings, double tolerance)
{
    const auto digits = [&](const Coordinate& reading) {
        size_t count = 0;
        for (const CsvRow& row : sheet.rows)
        {
            for (const SheetColumn& column : reading.columns)
            {
                count +=
                    boost::count_if(column.In(row), [](char c) { return c >= '0' && c <= '9'; });
            }
        }
        return count;
    };
    const Coordinate* best = &readings.at(0);
    for (const Coordinate& other : readings)
    {
        REFUSE_IF(!Agree(readings[0].values, other.values, tolerance),
                  sheet.Tie(readings[0].columns[0], other.columns[0]));
        if (digits(other) > digits(*best))
        {
            best = &other;
        }
    }
    return *best;
}

Coordinate
LengthsIn(const Sheet& sheet, const SheetColumns& columns)
{
    std::vector<Coordinate> readings;
    for (const SheetColumn& column : columns)
    {
        REFUSE_IF(column.claim == Claim::DOUBTFUL, sheet.Doubt(column, column.role));
        readings.push_back({{}, {column}});
        for (const CsvRow& row : sheet.rows)
        {
            const double metres = sheet.Number(row, column);
            readings.back().values.push_back(column.role == "depth" ? 0 - metres : metres);
        }
    }
    return Agreed(sheet, readings, SAME_METRES);
}

std::pair<Coordinate, Coordinate>
HorizontalIn(const Sheet& sheet)
{
    if (PrefersAngles(sheet, sheet.Best("x"), sheet.Best("y")))
    {
        return AnglesIn(sheet);
    }
    std::pair plane{LengthsIn(sheet, sheet.Best("x")), LengthsIn(sheet, sheet.Best("y"))};
    const SheetColumn& x = plane.first.columns[0];
    const SheetColumn& y = plane.second.columns[0];
    const bool stated = Sheet::StatesUnit(sheet.rows[0], x) || Sheet::StatesUnit(sheet.rows[0], y);
    if (!stated && std::min(x.claim, y.claim) != Claim::GIVEN)
    {
        const bool swapped =
            any_of(plane.second.values, [](double at) { return std::abs(at) > 90; });
        const std::string angles =
            (swapped ? y : x).heading + ",latitude=" + (swapped ? x : y).heading;
        sheet.file.reading.metres = {
            sheet.file.path + ": " + sheet.atHeader + "'" + x.heading + "' and '" + y.heading + "'",
            "give " + ColumnsOption("longitude", angles) + " if they are, and " +
                ColumnsOption("x", x.heading + ",y=" + y.heading) + " if they are metres"};
    }
    return plane;
}

} // namespace ns3::delaysched
