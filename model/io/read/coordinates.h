// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_COORDINATES_H
#define DELAY_SCHED_COORDINATES_H

#include "io/read/sheet.h"

namespace ns3::delaysched
{

/// An angle as it was written. The sign stands apart, so that -0°10.5' keeps it.
struct WrittenAngle
{
    std::string subject;         ///< begins each error
    std::vector<double> parts{}; ///< degrees, then any minutes and seconds
    bool negative = false;
    std::string named{};    ///< the role that its hemisphere shows, if it has one
    size_t wholeDigits = 0; ///< of a lone number without a mark, which may be ddmm.mm
};

/// Reads 43.5, 43.5N, -0°10.5, S 43 30 21.6, 43:30:21.6, 43-30.36N, 43d30m21.6s and their like.
WrittenAngle ParseAngle(const std::string& text, const std::string& subject = "");

/// In degrees. With 1 or 2 `packed` parts, a lone number is ddmm.mm or ddmmss.ss.
double DegreesOf(const WrittenAngle& angle, size_t packed = 0);

/// "latitude" for a text such as "N", "longitude" for one such as "west", and otherwise empty.
std::string RoleOfHemisphere(const std::string& text);

/// One coordinate of every row, and the columns that it comes from.
struct Coordinate
{
    std::vector<double> values;
    SheetColumns columns;
};

// Headings choose the columns that hold a node's place. Where they leave a doubt, the values settle
// it, or else the file is refused by the column's name.

/// The coordinates east and north, in degrees or in metres.
std::pair<Coordinate, Coordinate> HorizontalIn(const Sheet& sheet);

/// Longitudes and latitudes, each from one column or several.
std::pair<Coordinate, Coordinate> AnglesIn(const Sheet& sheet);

/// In metres above the surface; zero without a column. `north` shows which prefix is the nodes'.
Coordinate HeightsIn(const Sheet& sheet, const SheetColumn& north);

/// Two columns say the same if they differ by no more than rounding to a metre.
constexpr double SAME_METRES = 0.51;

/// `columns` are a role's best, of which there is at least one. A depth becomes a height.
Coordinate LengthsIn(const Sheet& sheet, const SheetColumns& columns);

bool Agree(const std::vector<double>& a, const std::vector<double>& b, double tolerance);
/// Of several readings that agree, that with the most digits. Refuses them if they differ.
Coordinate Agreed(const Sheet& sheet, const std::vector<Coordinate>& readings, double tolerance);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_COORDINATES_H
