// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/position-file.h"

#include "io/read/coordinates.h"
#include "io/read/json-reader.h"
#include "io/read/point-table.h"
#include "io/read/value-range.h"
#include "io/read/wrong-table.h"

#include "ns3/geographic-positions.h"

namespace ns3::delaysched
{

namespace
{

/// Metres east, north and up from the sea surface under the origin, on the WGS 84 ellipsoid. Both
/// arguments hold a longitude, a latitude and a height.
Position
InLocalFrame(const Position& place, const Position& origin)
{
    const auto geocentric = [](const Position& at, double height) {
        using Earth = GeographicPositions;
        return Earth::GeographicToCartesianCoordinates(at.y, at.x, height, Earth::WGS84);
    };
    const Vector apart = geocentric(place, place.z) - geocentric(origin, 0);
    const double longitude = origin.x * M_PI / 180;
    const double latitude = origin.y * M_PI / 180;
    const double outward = std::cos(longitude) * apart.x + std::sin(longitude) * apart.y;
    return {std::cos(longitude) * apart.y - std::sin(longitude) * apart.x,
            std::cos(latitude) * apart.z - std::sin(latitude) * outward,
            std::cos(latitude) * outward + std::sin(latitude) * apart.z};
}

Sheet
SheetOfPoints(const InputFile& file, PointTable points)
{
    const Strings& headings = points.layout.header.fields;
    // The geometry comes before any property, and has its sign.
    SheetQuery query{SheetKind::POSITIONS, file.reading.columns};
    for (const std::string& axis : {headings[0], headings[1]})
    {
        query.given.insert({{axis, axis}, {axis + "_minutes", ""}});
        query.given.insert({{axis + "_seconds", ""}, {axis + "_hemisphere", ""}});
    }
    const size_t index = IndexAmong(headings, points.height);
    Strings afloat;
    for (CsvRow& row : points.layout.rows)
    {
        row.fields.resize(headings.size());
        if (!points.height.empty() && index < headings.size() && row.fields[index].empty())
        {
            row.fields[index] = "0";
            afloat.push_back(points.layout.rowWord + " " + std::to_string(row.line) +
                             ": has no height, which counts as 0 m");
        }
    }
    if (query.given.count("depth") == 0 && query.given.count("z") == 0)
    {
        WarnOfFirst(file.path, afloat, file.reading);
    }
    Sheet sheet(file, std::move(points.layout), query);
    REFUSE_IF(query.RequiredIn(sheet.columns).empty(),
              "--columns leaves out one of the points' two coordinates");
    return sheet;
}

Sheet
PositionSheet(const InputFile& file)
{
    const std::string& text = file.text;
    const size_t first = std::min(text.size(), text.find_first_not_of(" \t\n"));
    const auto opens = [&](std::string_view tag) {
        return text.compare(first, tag.size(), tag) == 0;
    };
    if (opens("<?xml") || opens("<!") || opens("<gpx") || opens("<kml"))
    {
        return SheetOfPoints(file, ReadGpx(file));
    }
    if (StartsAsJson(text))
    {
        return SheetOfPoints(file, ReadGeoJson(file));
    }
    const SheetQuery query{SheetKind::POSITIONS, file.reading.columns};
    std::optional<Sheet> sheet = Sheet::Find(file, query);
    if (!sheet)
    {
        RefuseOtherContent(file, Content::POSITIONS);
        throw InputError(MissingHeader(file, query, Content::POSITIONS) + ". " + READABLE_FORMATS);
    }
    return std::move(*sheet);
}

bool
TellsRowsApart(const Sheet& sheet, const SheetColumn& column)
{
    const std::set<std::string> cells = sheet.Cells(column);
    return cells.size() == sheet.rows.size() && cells.count("") == 0;
}

/// The best of the columns that tell all rows apart, or else the best of all.
std::optional<SheetColumn>
BestNameColumn(const Sheet& sheet)
{
    std::map<std::tuple<bool, Claim, size_t>, SheetColumn> ranks;
    const CsvRow& last = sheet.rows.back();
    for (const SheetColumn& column : sheet.columns)
    {
        if (column.role == "name")
        {
            REFUSE_IF(IsOneOf(Folded(column.In(last)), "total|totals|grand total|sum|average|mean"),
                      sheet.PlaceOf(last) + ": '" + column.In(last) +
                          "' looks like a summary, not a node; delete the row, or rename it");
            const bool distinct = TellsRowsApart(sheet, column);
            ranks.emplace(std::tuple(!distinct, column.claim, column.order), column);
        }
    }
    return ranks.empty() ? std::nullopt : std::optional(ranks.begin()->second);
}

/// Whether a name that recurs in this column is one thing that moved. `best` names the rows.
bool
MayNameTracks(const Sheet& sheet, const SheetColumn& column, const SheetColumn& best)
{
    const std::string heading = Lowered(column.heading);
    const bool ofVehicles = HasPart(heading, {"vehicle", "auv", "uuv", "usv", "asv", "glider"});
    if (column.index != best.index)
    {
        // Beside the nodes' own names, a vehicle is what laid them. A running number is no name.
        const bool isRunningNumber =
            IsOneOf(Lowered(best.heading), "id|index") &&
            all_of(sheet.rows, [&](const CsvRow& row) { return MadeOf(best.In(row), DIGITS); });
        return ofVehicles && (isRunningNumber || !TellsRowsApart(sheet, best));
    }
    if (ofVehicles || column.claim != Claim::DOUBTFUL)
    {
        return true;
    }
    // A log of moorings repeats their site, their ship or their kind.
    return !HasPart(heading, {"site", "location", "vessel"}) && sheet.Cells(column).size() > 1;
}

/// Refuses a table in which a name stands at several times and places.
void
RefuseTracks(const Sheet& sheet,
             const SheetColumn& names,
             const std::function<Position(size_t)>& place)
{
    const auto time = boost::find_if(sheet.columns, [](const SheetColumn& column) {
        return column.role.empty() &&
               HasWord(PhraseOf(column.heading),
                       "t|time|timestamp|date|datetime|utc|epoch|seconds|elapsed");
    });
    if (time == sheet.columns.end())
    {
        return;
    }
    std::map<std::string, size_t> rowOfName;
    for (size_t index = 0; index < sheet.rows.size(); ++index)
    {
        const CsvRow& row = sheet.rows[index];
        const size_t first = rowOfName.emplace(Composed(names.In(row)), index).first->second;
        REFUSE_IF(!names.In(row).empty() && time->In(row) != time->In(sheet.rows[first]) &&
                      Distance(place(index), place(first)) != 0,
                  sheet.About(row, names) + "stands at another '" + time->heading +
                      "' and place than before, so the file holds tracks, which cannot be planned "
                      "for; keep one row per node, or make each row a node with " +
                      ColumnsOption("name"));
    }
}

/// None if the column may hold something else, and does not tell all rows apart.
SheetColumns
NamesUnlessInDoubt(const Sheet& sheet, const SheetColumn& best)
{
    std::map<std::string, size_t> lines;
    for (const CsvRow& row : sheet.rows)
    {
        const std::string& name = best.In(row);
        const auto [first, isNew] = lines.emplace(Composed(name), row.line);
        if (best.claim == Claim::DOUBTFUL && (name.empty() || !isNew))
        {
            const std::string twice = "'" + name + "' stands in " + sheet.rowWord + "s " +
                                      std::to_string(first->second) + " and " +
                                      std::to_string(row.line);
            sheet.file.Warn(sheet.PlaceOf(row) + ": under '" + best.heading + "', " +
                            (name.empty() ? "a name is missing" : twice) +
                            ", so the nodes are numbered");
            return {};
        }
    }
    return {best};
}

std::string
InMetres(double metres)
{
    const double steps = std::abs(metres) < 100 ? 100 : 1;
    return Figures(std::round(metres * steps) / steps + 0.0, 9);
}

std::string
VerticalExtentOf(const Coordinate& heights)
{
    if (heights.columns.empty())
    {
        return "no depths, so all at 0 m";
    }
    const auto [low, high] = std::minmax_element(heights.values.begin(), heights.values.end());
    if (*low >= 0 && *high > 0)
    {
        return "heights " + InMetres(*low) + " to " + InMetres(*high) + " m";
    }
    return "depths " + InMetres(-*high) + " to " + InMetres(-*low) + " m";
}

std::string
ExtentOf(const Deployment& site, const Coordinate& heights)
{
    ValueRange east;
    ValueRange north;
    for (const Position& place : site.positions)
    {
        east.Take(place.x);
        north.Take(place.y);
    }
    std::string text = "; extent " + InMetres(east.most - east.least) + " m east by " +
                       InMetres(north.most - north.least) + " m north; ";
    if (!site.radii.empty())
    {
        const auto widest = std::max_element(site.radii.begin(), site.radii.end());
        text += "radii up to " + InMetres(widest->value_or(0)) + " m; ";
    }
    return text + VerticalExtentOf(heights);
}

std::optional<double>
RadiusIn(const Sheet& sheet, const CsvRow& row, const SheetColumn& column)
{
    if (column.In(row).empty())
    {
        return std::nullopt;
    }
    const double radius = sheet.Number(row, column);
    REFUSE_IF(radius < 0, sheet.PlaceOf(row) + ": the radius must not be negative");
    return radius;
}

} // namespace

void
ReadPositions(const InputFile& file, Deployment& deployment)
{
    const Sheet sheet = PositionSheet(file);
    RequireAtMost(sheet.rows.size(), MAX_NODES, "nodes");
    const std::optional<SheetColumn> nameColumn = BestNameColumn(sheet);
    Coordinate east;
    Coordinate north;
    std::tie(east, north) = HorizontalIn(sheet);
    const Coordinate heights = HeightsIn(sheet, north.columns[0]);
    const ColumnOfRole radii = sheet.Only({"radius"});
    const bool inDegrees = east.columns[0].quantity == Quantity::ANGLE;
    const auto place = [&](size_t row) {
        const Position written{east.values[row], north.values[row], heights.values[row]};
        return inDegrees ? InLocalFrame(written, {east.values[0], north.values[0]}) : written;
    };
    SheetColumns names;
    if (nameColumn)
    {
        for (const SheetColumn& column : sheet.columns)
        {
            if (column.role == "name" && MayNameTracks(sheet, column, *nameColumn))
            {
                RefuseTracks(sheet, column, place);
            }
        }
        names = NamesUnlessInDoubt(sheet, *nameColumn);
    }
    const std::string used =
        sheet.Use(radii, {names, east.columns, north.columns, heights.columns});
    std::map<std::string, size_t> rowOfName;
    Strings repeated;
    Strings numbered;
    for (size_t index = 0; index < sheet.rows.size(); ++index)
    {
        const CsvRow& row = sheet.rows[index];
        const bool named = !names.empty() && (sheet.rowWord == "line" || !names[0].In(row).empty());
        const std::string name = named ? sheet.Text(row, names[0]) : std::to_string(index + 1);
        if (!names.empty() && !named)
        {
            numbered.push_back(sheet.PlaceOf(row) + ": has no name, so it is called " + name);
        }
        // A station may have a row for each of its channels.
        const size_t first = rowOfName.emplace(Composed(name), index).first->second;
        if (first < index)
        {
            REFUSE_IF(
                row.fields == sheet.rows[first].fields || Distance(place(index), place(first)) != 0,
                sheet.PlaceOf(row) + ": duplicate name '" + name +
                    "'; keep one row per node, or number the nodes with " + ColumnsOption("name"));
            repeated.push_back(sheet.PlaceOf(row) + ": '" + name +
                               "' is listed again at the same place, and counts once");
            continue;
        }
        deployment.nodes.push_back(name);
        deployment.positions.push_back(place(index));
        file.reading.nodeHeights.push_back(heights.values[index]);
        file.reading.nodePlaces.push_back(sheet.PlaceOf(row) + ": ");
        if (!radii.empty())
        {
            deployment.radii.push_back(RadiusIn(sheet, row, radii.at("radius")));
        }
    }
    file.reading.nodeFile = file.path;
    WarnOfFirst(file.path, repeated, file.reading);
    WarnOfFirst(file.path, numbered, file.reading);
    file.Note(std::to_string(deployment.nodes.size()) + " nodes from " + used +
              ExtentOf(deployment, heights));
}

} // namespace ns3::delaysched
