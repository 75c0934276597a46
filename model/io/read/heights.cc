// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/coordinates.h"

#include "ns3/delay-sched-types.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Heights from columns of z or of depth.
Coordinate
UpwardsIn(const Sheet& sheet, const std::vector<SheetColumn>& columns)
{
    Coordinate heights = LengthsIn(sheet, columns);
    for (double& value : heights.values)
    {
        value = heights.columns[0].role == "depth" ? 0 - value : value;
    }
    return heights;
}

bool
AnyAboveTheSurface(const Coordinate& heights)
{
    return std::any_of(heights.values.begin(), heights.values.end(), [](double z) {
        return z > 0;
    });
}

/// Refuses a z that the water's depth, or a doubtful one, shows to be something else.
void
RequirePlausibleBeside(const Sheet& sheet, const Coordinate& heights, const SheetColumn& depth)
{
    const SheetColumn& z = heights.columns[0];
    // A plain "z" is not the portals' "elevation" or "altitude", which have several meanings.
    if (Lowered(z.heading)[0] == 'z')
    {
        return;
    }
    if (depth.claim != Claim::WATER)
    {
        RefuseDoubtful(sheet, depth, "depth");
    }
    if (AnyAboveTheSurface(heights))
    {
        sheet.RefuseHeader("'" + z.heading +
                           "' may be counted from the surface or from the bottom; say which with " +
                           ColumnsOption({{"z", z.heading}}) + " or " +
                           ColumnsOption({{"above_bottom", z.heading}}));
    }
    for (size_t row = 0; row < heights.values.size(); ++row)
    {
        const CsvRow& cells = sheet.Rows()[row];
        if (HasDigits(Sheet::Cell(cells, depth)) &&
            -heights.values[row] > std::abs(sheet.Number(cells, depth)) + SAME_METRES)
        {
            sheet.RefuseTie(depth, z);
        }
    }
}

/// A plain depth is often the water's, so beside it "adcp_depth" may be the node's. And beside
/// "node_lat", "node_depth" belongs to another place than "lat".
void
RefuseRivalDepths(const Sheet& sheet, const SheetColumn& chosen, const SheetColumn& north)
{
    const bool ofAnother =
        chosen.claim == Claim::INSTRUMENT &&
        std::any_of(sheet.Columns().begin(), sheet.Columns().end(), [&](const SheetColumn& each) {
            return each.role == north.role && each.owner == chosen.owner &&
                   each.owner != north.owner && sheet.Cells(each) != sheet.Cells(north);
        });
    for (const SheetColumn& other : sheet.Columns())
    {
        if (ofAnother && (other.role == "depth" || other.role == "z") &&
            other.owner == north.owner && sheet.Cells(other) != sheet.Cells(chosen))
        {
            sheet.RefuseTie(other, chosen);
        }
        const bool ofPlace = other.prefix == Wording{"station"} || other.prefix == Wording{"site"};
        if (chosen.role == "depth" && other.role == "depth" && other.index != chosen.index &&
            other.claim == Claim::PREFIXED && chosen.claim > Claim::INSTRUMENT && !ofPlace &&
            HasDigits(Sheet::Cell(sheet.Rows()[0], other)) &&
            sheet.Cells(other) != sheet.Cells(chosen))
        {
            sheet.RefuseTie(chosen, other);
        }
    }
}

/// Where there is both a z and a depth: the better claim, or else the one that says something.
Coordinate
Reconciled(const Sheet& sheet,
           const std::vector<SheetColumn>& z,
           const std::vector<SheetColumn>& depth)
{
    const auto blank = [&](const SheetColumn& column) {
        return column.claim != Claim::GIVEN && sheet.Cells(column) == std::set<std::string>{""};
    };
    if (blank(z[0]) || blank(depth[0]))
    {
        return UpwardsIn(sheet, blank(z[0]) ? depth : z);
    }
    const Claim better = std::min(z[0].claim, depth[0].claim);
    const Claim worse = std::max(z[0].claim, depth[0].claim);
    if (better != worse && (better <= Claim::INSTRUMENT || worse >= Claim::WATER))
    {
        Coordinate heights = UpwardsIn(sheet, z[0].claim == better ? z : depth);
        if (better == z[0].claim && better > Claim::INSTRUMENT)
        {
            RequirePlausibleBeside(sheet, heights, depth[0]);
        }
        return heights;
    }
    Coordinate ofZ = UpwardsIn(sheet, z);
    Coordinate ofDepth = UpwardsIn(sheet, depth);
    const std::vector<double> zeros(ofZ.values.size());
    if (Agree(ofZ.values, zeros, 0) || Agree(ofZ.values, ofDepth.values, SAME_METRES))
    {
        return ofDepth;
    }
    if (!Agree(ofDepth.values, zeros, 0))
    {
        sheet.RefuseTie(ofDepth.columns[0], ofZ.columns[0]);
    }
    return ofZ;
}

} // namespace

Coordinate
HeightsIn(const Sheet& sheet, const SheetColumn& north, Reading& reading)
{
    std::vector<SheetColumn> z = sheet.Best("z");
    const std::vector<SheetColumn> depth = sheet.Best("depth");
    const std::vector<SheetColumn> aboveBottom = sheet.Best("above_bottom");
    for (SheetColumn& column : z)
    {
        // "buoy_z" goes with "buoy_y", but "mast_height" need not be the node's.
        if (column.claim == Claim::PREFIXED && column.prefix != north.prefix && !column.unknownUnit)
        {
            column.claim = Claim::DOUBTFUL;
        }
    }
    if (z.empty() && depth.empty())
    {
        if (!aboveBottom.empty())
        {
            sheet.RefuseHeader(
                "'" + aboveBottom[0].heading +
                "' needs a column with the water's depth; over a flat bottom, give " +
                ColumnsOption({{"z", aboveBottom[0].heading}}));
        }
        return {std::vector<double>(sheet.Rows().size()), {}};
    }
    Coordinate heights = z.empty() || depth.empty() ? UpwardsIn(sheet, z.empty() ? depth : z)
                                                    : Reconciled(sheet, z, depth);
    const SheetColumn column = heights.columns[0];
    RefuseRivalDepths(sheet, column, north);
    reading.heightCure = "if '" + column.heading + "' holds " +
                         (column.role == "z" ? "depths" : "heights") + ", give " +
                         ColumnsOption({{column.role == "z" ? "depth" : "z", column.heading}});
    const bool knowsWater =
        std::any_of(sheet.Columns().begin(), sheet.Columns().end(), [](const auto& each) {
            return each.claim == Claim::WATER;
        });
    if (!aboveBottom.empty() &&
        (column.claim == Claim::WATER || aboveBottom[0].claim == Claim::GIVEN))
    {
        const Coordinate above = LengthsIn(sheet, aboveBottom);
        for (size_t row = 0; row < above.values.size(); ++row)
        {
            heights.values[row] += above.values[row];
        }
        heights.columns.push_back(above.columns[0]);
    }
    else if (!aboveBottom.empty() && column.claim > Claim::INSTRUMENT && !knowsWater)
    {
        sheet.RefuseHeader("beside '" + aboveBottom[0].heading + "', '" + column.heading +
                           "' may be the water's or the node's; say which with " +
                           ColumnsOption({{"above_bottom", aboveBottom[0].heading}}) + " or " +
                           ColumnsOption({{column.role, column.heading}}));
    }
    else if (column.claim == Claim::WATER)
    {
        if (column.role == "z" && AnyAboveTheSurface(heights))
        {
            RefuseDoubtful(sheet, column, "depth");
        }
        // Beside the water's depth, a doubtful one is likely the node's.
        for (const SheetColumn& other : sheet.Columns())
        {
            if (other.claim >= Claim::PREFIXED && other.claim != Claim::WATER &&
                (other.role == "depth" || other.role == "z") &&
                HasDigits(Sheet::Cell(sheet.Rows()[0], other)))
            {
                RefuseDoubtful(sheet, other, other.role);
            }
        }
        reading.warnings.push_back(sheet.PlaceOfHeader() + ": only '" + column.heading +
                                   "' gives a depth, so the nodes lie on the bottom; " +
                                   ColumnsOption({{column.role, ""}}) +
                                   " puts them at the surface");
    }
    return heights;
}

} // namespace ns3::delaysched
