// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/position-file.h"

#include "io/read/coordinates.h"
#include "io/read/json-reader.h"
#include "io/read/point-table.h"
#include "io/read/track-table.h"
#include "io/read/value-range.h"
#include "io/read/written-tracks.h"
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
    for (const Position& place : AllPlacesOf(site))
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

/// What a table says of each row, apart from its name and its time.
struct PlacedRows
{
    explicit PlacedRows(const Sheet& table)
        : sheet(table)
    {
        std::tie(east, north) = HorizontalIn(sheet);
        heights = HeightsIn(sheet, north.columns[0]);
        radii = sheet.Only({"radius"});
        const bool inDegrees = east.columns[0].quantity == Quantity::ANGLE;
        const Position origin{east.values[0], north.values[0]};
        for (size_t row = 0; row < sheet.rows.size(); ++row)
        {
            const Position written{east.values[row], north.values[row], heights.values[row]};
            places.push_back(inDegrees ? InLocalFrame(written, origin) : written);
        }
    }

    /// Warns of all other columns. \return the headings, for the note
    std::string Use(const SheetColumns& names, const SheetColumns& times = {}) const
    {
        return sheet.Use(radii, {names, times, east.columns, north.columns, heights.columns});
    }

    void AddNode(const std::string& name, size_t row, Deployment& site) const
    {
        site.nodes.push_back(name);
        site.positions.push_back(places[row]);
        sheet.file.reading.nodeHeights.push_back(heights.values[row]);
        sheet.file.reading.nodePlaces.push_back(sheet.PlaceOf(sheet.rows[row]) + ": ");
        if (!radii.empty())
        {
            site.radii.push_back(RadiusIn(sheet, sheet.rows[row], radii.at("radius")));
        }
    }

    /// A node on a track has the greatest radius and the greatest height of its rows.
    void Widen(uint32_t node, size_t row, Deployment& site) const
    {
        double& height = sheet.file.reading.nodeHeights[node];
        height = std::max(height, heights.values[row]);
        if (!radii.empty())
        {
            site.radii[node] =
                std::max(site.radii[node], RadiusIn(sheet, sheet.rows[row], radii.at("radius")));
        }
    }

    const Sheet& sheet;
    Coordinate east;
    Coordinate north;
    Coordinate heights;
    ColumnOfRole radii;
    std::vector<Position> places; ///< in metres
};

/// \return the columns that were used, for the note
std::string
ReadFixedNodes(const PlacedRows& placed, const SheetColumns& names, Deployment& site)
{
    const Sheet& sheet = placed.sheet;
    std::string used = placed.Use(names);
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
            const bool moved = Distance(placed.places[index], placed.places[first]) != 0;
            REFUSE_IF(row.fields == sheet.rows[first].fields || moved,
                      sheet.PlaceOf(row) + ": duplicate name '" + name +
                          "'; keep one row per node, or number the nodes with " +
                          ColumnsOption("name") +
                          (moved ? ". Tracks need a column 'time' too" : ""));
            repeated.push_back(sheet.PlaceOf(row) + ": '" + name +
                               "' is listed again at the same place, and counts once");
            continue;
        }
        placed.AddNode(name, index, site);
    }
    WarnOfFirst(sheet.file.path, repeated, sheet.file.reading);
    WarnOfFirst(sheet.file.path, numbered, sheet.file.reading);
    return used;
}

/// \return the columns that were used and how the nodes move, for the note
std::string
ReadNodesOnTracks(const PlacedRows& placed,
                  const SheetColumn& names,
                  const RowTimes& times,
                  Deployment& site)
{
    const Sheet& sheet = placed.sheet;
    const std::string used = placed.Use({names}, times.columns);
    std::map<std::string, uint32_t> nodeOfName;
    std::vector<uint32_t> nodeOfRow;
    for (size_t row = 0; row < sheet.rows.size(); ++row)
    {
        const std::string& name = sheet.Text(sheet.rows[row], names);
        const auto [known, isNew] = nodeOfName.emplace(Composed(name), site.nodes.size());
        if (isNew)
        {
            placed.AddNode(name, row, site);
        }
        placed.Widen(known->second, row, site);
        nodeOfRow.push_back(known->second);
    }
    AddTracks(sheet, nodeOfRow, times, placed.places, site);
    return used + "; " + MotionInWords(site) +
           (times.origin.empty() ? "" : "; 0 s is " + times.origin);
}

} // namespace

void
ReadPositions(const InputFile& file, Deployment& deployment)
{
    Sheet sheet = PositionSheet(file);
    if (PossibleTimeColumns(sheet).empty())
    {
        // Spares the reading of a table that cannot hold tracks.
        RequireAtMost(sheet.rows.size(), MAX_NODES, "nodes");
    }
    const std::optional<SheetColumn> best = BestNameColumn(sheet);
    const PlacedRows placed(sheet);
    std::string read;
    if (const auto names = NamesOfTracks(sheet, best, placed.places))
    {
        ForgetTimesOfFixedNodes(sheet, *names, placed.places);
        read = ReadNodesOnTracks(placed, *names, TimesIn(sheet), deployment);
    }
    else
    {
        RequireAtMost(sheet.rows.size(), MAX_NODES, "nodes");
        const SheetColumns fixed = best ? NamesUnlessInDoubt(sheet, *best) : SheetColumns();
        read = ReadFixedNodes(placed, fixed, deployment);
    }
    file.reading.nodeFile = file.path;
    file.Note(std::to_string(deployment.nodes.size()) + " nodes from " + read +
              ExtentOf(deployment, placed.heights));
}

} // namespace ns3::delaysched
