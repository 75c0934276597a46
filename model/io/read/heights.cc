// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/coordinates.h"

namespace ns3::delaysched
{

namespace
{

bool
AnyAboveTheSurface(const Coordinate& heights)
{
    return any_of(heights.values, [](double z) { return z > 0; });
}

/// Refuses a z that the water's depth, or a doubtful one, shows to be something else.
void
RequireBetween(const Sheet& sheet, const Coordinate& heights, const SheetColumn& depth)
{
    const SheetColumn& z = heights.columns[0];
    REFUSE_IF(depth.claim != Claim::WATER, sheet.Doubt(depth, "depth"));
    REFUSE_IF(AnyAboveTheSurface(heights),
              sheet.atHeader + "'" + z.heading +
                  "' may be counted from the surface or from the bottom; say which with " +
                  ColumnsOption("z", z.heading) + " or " +
                  ColumnsOption("above_bottom", z.heading));
    for (size_t row = 0; row < heights.values.size(); ++row)
    {
        const CsvRow& cells = sheet.rows[row];
        REFUSE_IF(HasDigits(depth.In(cells)) &&
                      -heights.values[row] > std::abs(sheet.Number(cells, depth)) + SAME_METRES,
                  sheet.Tie(depth, z));
    }
}

/// A plain depth is often the water's, so beside it "adcp_depth" may be the node's. And beside
/// "node_lat", "node_depth" belongs to another place than "lat".
void
RefuseRivalDepths(const Sheet& sheet, const SheetColumn& chosen, const SheetColumn& north)
{
    const bool ofAnother =
        chosen.claim == Claim::INSTRUMENT && any_of(sheet.columns, [&](auto& each) {
            return each.role == north.role && each.owner == chosen.owner &&
                   each.owner != north.owner && sheet.Cells(each) != sheet.Cells(north);
        });
    for (const SheetColumn& other : sheet.columns)
    {
        const bool rival =
            IsOneOf(other.role, "depth|z") && sheet.Cells(other) != sheet.Cells(chosen);
        REFUSE_IF(rival && ofAnother && other.owner == north.owner, sheet.Tie(other, chosen));
        const bool ofPlace = other.prefix == Strings{"station"} || other.prefix == Strings{"site"};
        REFUSE_IF(rival && chosen.role == "depth" && other.role == "depth" && !ofPlace &&
                      other.claim == Claim::PREFIXED && chosen.claim > Claim::INSTRUMENT &&
                      HasDigits(other.In(sheet.rows[0])),
                  sheet.Tie(chosen, other));
    }
}

/// Of a z and a depth: the only one, or the better claim, or else the one that says something.
Coordinate
Reconciled(const Sheet& sheet, const SheetColumns& z, const SheetColumns& depth)
{
    const auto blank = [&](const SheetColumns& best) {
        return best.empty() ||
               (best[0].claim != Claim::GIVEN && sheet.Cells(best[0]).rbegin()->empty());
    };
    if (blank(z) || blank(depth))
    {
        return LengthsIn(sheet, blank(z) && !depth.empty() ? depth : z);
    }
    const auto [better, worse] = std::minmax(z[0].claim, depth[0].claim);
    if (better != worse && (better <= Claim::INSTRUMENT || worse >= Claim::WATER))
    {
        Coordinate heights = LengthsIn(sheet, z[0].claim == better ? z : depth);
        // A plain "z" is not the portals' "elevation" or "altitude", which have several meanings.
        if (better == z[0].claim && better > Claim::INSTRUMENT &&
            Lowered(heights.columns[0].heading)[0] != 'z')
        {
            RequireBetween(sheet, heights, depth[0]);
        }
        return heights;
    }
    const Coordinate ofZ = LengthsIn(sheet, z);
    const Coordinate ofDepth = LengthsIn(sheet, depth);
    const std::vector<double> zeros(ofZ.values.size());
    const bool byDepth =
        Agree(ofZ.values, zeros, 0) || Agree(ofZ.values, ofDepth.values, SAME_METRES);
    REFUSE_IF(!byDepth && !Agree(ofDepth.values, zeros, 0),
              sheet.Tie(ofDepth.columns[0], ofZ.columns[0]));
    return byDepth ? ofDepth : ofZ;
}

} // namespace

Coordinate
HeightsIn(const Sheet& sheet, const SheetColumn& north)
{
    SheetColumns z = sheet.Best("z");
    const SheetColumns depth = sheet.Best("depth");
    const SheetColumns above = sheet.Best("above_bottom");
    for (SheetColumn& column : z)
    {
        // "buoy_z" goes with "buoy_y", but "mast_height" need not be the node's.
        const bool foreign = column.claim == Claim::PREFIXED && column.prefix != north.prefix;
        if (foreign && !column.unknownUnit)
        {
            column.claim = Claim::DOUBTFUL;
        }
    }
    if (z.empty() && depth.empty())
    {
        REFUSE_IF(!above.empty(),
                  sheet.atHeader + "'" + above[0].heading +
                      "' needs a column with the water's depth; over a flat bottom, give " +
                      ColumnsOption("z", above[0].heading));
        return {std::vector<double>(sheet.rows.size()), {}};
    }
    Coordinate heights = Reconciled(sheet, z, depth);
    const SheetColumn column = heights.columns[0];
    const bool isZ = column.role == "z";
    RefuseRivalDepths(sheet, column, north);
    sheet.file.reading.heights.cure = "if '" + column.heading + "' holds " +
                                      (isZ ? "depths" : "heights") + ", give " +
                                      ColumnsOption(isZ ? "depth" : "z", column.heading);
    if (!above.empty() && (column.claim == Claim::WATER || above[0].claim == Claim::GIVEN))
    {
        const Coordinate rise = LengthsIn(sheet, above);
        for (size_t row = 0; row < rise.values.size(); ++row)
        {
            heights.values[row] += rise.values[row];
        }
        heights.columns.push_back(rise.columns[0]);
        return heights;
    }
    const bool knowsWater =
        any_of(sheet.columns, [](auto& it) { return it.claim == Claim::WATER; });
    REFUSE_IF(!above.empty() && column.claim > Claim::INSTRUMENT && !knowsWater,
              sheet.atHeader + "beside '" + above[0].heading + "', '" + column.heading +
                  "' may be the water's or the node's; say which with " +
                  ColumnsOption("above_bottom", above[0].heading) + " or " +
                  ColumnsOption(column.role, column.heading));
    if (column.claim == Claim::WATER)
    {
        REFUSE_IF(isZ && AnyAboveTheSurface(heights), sheet.Doubt(column, "depth"));
        // Beside the water's depth, a doubtful one is likely the node's.
        for (const SheetColumn& other : sheet.columns)
        {
            REFUSE_IF(other.claim >= Claim::PREFIXED && other.claim != Claim::WATER &&
                          IsOneOf(other.role, "depth|z") && HasDigits(other.In(sheet.rows[0])),
                      sheet.Doubt(other, other.role));
        }
        sheet.file.Warn(sheet.atHeader + "only '" + column.heading +
                        "' gives a depth, so the nodes lie on the bottom; " +
                        ColumnsOption(column.role) + " puts them at the surface");
    }
    return heights;
}

} // namespace ns3::delaysched
