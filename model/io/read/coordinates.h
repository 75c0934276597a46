// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_COORDINATES_H
#define DELAY_SCHED_COORDINATES_H

#include "io/read/sheet.h"

namespace ns3::delaysched
{

/// One coordinate of every row, and the columns that it comes from.
struct Coordinate
{
    std::vector<double> values;
    std::vector<SheetColumn> columns;
};

struct Horizontal
{
    Coordinate east;
    Coordinate north;
    bool inDegrees;
};

// Headings choose the columns that hold a node's place. Where they leave a doubt, the values settle
// it, or else the file is refused by the column's name.

Horizontal HorizontalIn(const Sheet& sheet, Reading& reading);

/// In metres above the surface; zero without a column. `north` shows which prefix is the nodes'.
Coordinate HeightsIn(const Sheet& sheet, const SheetColumn& north, Reading& reading);

/// Latitudes and longitudes, each from one column or several.
Horizontal AnglesIn(const Sheet& sheet);

/// Two columns say the same if they differ by no more than rounding to a metre.
constexpr double SAME_METRES = 0.51;

/// `columns` are a role's best, of which there is at least one.
Coordinate LengthsIn(const Sheet& sheet, const std::vector<SheetColumn>& columns);

bool Agree(const std::vector<double>& a, const std::vector<double>& b, double tolerance);
/// Of several readings that agree, that with the most digits. Refuses them if they differ.
Coordinate Agreed(const Sheet& sheet, const std::vector<Coordinate>& readings, double tolerance);
[[noreturn]] void RefuseDoubtful(const Sheet& sheet,
                                 const SheetColumn& column,
                                 const std::string& role);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_COORDINATES_H
