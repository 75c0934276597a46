// SPDX-License-Identifier: GPL-2.0-only

#include "core/stated-limits.h"
#include "deployment/propagation.h"
#include "io/read/coordinates.h"
#include "io/read/json-reader.h"
#include "io/read/map-formats.h"
#include "io/read/site-readers.h"

#include "ns3/geographic-positions.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Nodes coincide if their coordinates agree to this many metres.
constexpr double COINCIDENT_METRES = 0.01;

/// Metres east, north and up from the sea surface at a point of the WGS 84 ellipsoid.
class LocalFrame
{
  public:
    LocalFrame(double latitude, double longitude)
        : m_origin(Geocentric(latitude, longitude, 0)),
          m_latitude(latitude * M_PI / 180),
          m_longitude(longitude * M_PI / 180)
    {
    }

    Position Place(double latitude, double longitude, double height) const
    {
        const Vector apart = Geocentric(latitude, longitude, height) - m_origin;
        const double outward = std::cos(m_longitude) * apart.x + std::sin(m_longitude) * apart.y;
        return {std::cos(m_longitude) * apart.y - std::sin(m_longitude) * apart.x,
                std::cos(m_latitude) * apart.z - std::sin(m_latitude) * outward,
                std::cos(m_latitude) * outward + std::sin(m_latitude) * apart.z};
    }

  private:
    static Vector Geocentric(double latitude, double longitude, double height)
    {
        return GeographicPositions::GeographicToCartesianCoordinates(latitude,
                                                                     longitude,
                                                                     height,
                                                                     GeographicPositions::WGS84);
    }

    Vector m_origin;
    double m_latitude;
    double m_longitude;
};

Sheet
PositionSheet(const std::string& path, const std::string& text, Reading& reading)
{
    const size_t first = std::min(text.size(), text.find_first_not_of(" \t\n"));
    const auto opens = [&](std::string_view opening) {
        return text.compare(first, opening.size(), opening) == 0;
    };
    const bool xml = opens("<?xml") || opens("<!") || opens("<gpx") || opens("<kml");
    if (xml || StartsAsJson(text))
    {
        PointTable points;
        At(path, [&] { xml ? ReadGpx(text, points) : ReadGeoJson(text, points); });
        return points.ToSheet(path, xml ? "waypoint" : "point", reading);
    }
    std::optional<Sheet> sheet =
        Sheet::Find(path, text, SheetKind::POSITIONS, reading.columns, reading);
    if (!sheet)
    {
        throw InputError(path + ": " + MissingHeader(SheetKind::POSITIONS, text, reading) + ". " +
                         READABLE_FORMATS);
    }
    return std::move(*sheet);
}

/// The best of the columns that tell all rows apart, or else the best that surely holds names.
std::optional<SheetColumn>
NameColumn(const Sheet& sheet, Reading& reading)
{
    const auto rank = [&](const SheetColumn& column) {
        const std::set<std::string> cells = sheet.Cells(column);
        const bool distinct = cells.size() == sheet.Rows().size() && cells.count("") == 0;
        return std::tuple(!distinct, column.claim, column.order);
    };
    std::optional<SheetColumn> best;
    for (const SheetColumn& column : sheet.Columns())
    {
        if (column.role == "name" && (!best || rank(column) < rank(*best)))
        {
            best = column;
        }
    }
    std::map<std::string, size_t> lines;
    for (size_t index = 0; best && best->claim == Claim::DOUBTFUL && index < sheet.Rows().size();
         ++index)
    {
        const CsvRow& row = sheet.Rows()[index];
        const std::string& name = Sheet::Cell(row, *best);
        if (const auto [first, isNew] = lines.emplace(Composed(name), row.line);
            name.empty() || !isNew)
        {
            reading.warnings.push_back(
                sheet.PlaceOf(row) + ": under '" + best->heading + "', " +
                (name.empty()
                     ? "a name is missing"
                     : "'" + name + "' stands in " + (sheet.IsOfPoints() ? "points " : "lines ") +
                           std::to_string(first->second) + " and " + std::to_string(row.line)) +
                ", so the nodes are numbered");
            return std::nullopt;
        }
    }
    return best;
}

void
RefuseSummaryRow(const Sheet& sheet)
{
    const std::set<std::string> summaries{"total",
                                          "totals",
                                          "grand total",
                                          "sum",
                                          "average",
                                          "mean"};
    const CsvRow& last = sheet.Rows().back();
    for (const SheetColumn& column : sheet.Columns())
    {
        if (column.role == "name" && summaries.count(Folded(Sheet::Cell(last, column))) > 0)
        {
            sheet.Refuse(last,
                         "'" + Sheet::Cell(last, column) +
                             "' looks like a summary, not a node; delete the row, or rename it");
        }
    }
}

std::vector<Position>
Placed(const Horizontal& plane, const std::vector<double>& heights)
{
    std::vector<Position> positions;
    for (size_t row = 0; row < heights.size(); ++row)
    {
        const double east = plane.east.values[row];
        const double north = plane.north.values[row];
        positions.push_back(plane.inDegrees
                                ? LocalFrame(plane.north.values[0], plane.east.values[0])
                                      .Place(north, east, heights[row])
                                : Position{east, north, heights[row]});
    }
    return positions;
}

/// Makes a node of each row, but one of the rows that a station has for its channels.
void
AddNodes(const Sheet& sheet,
         const std::optional<SheetColumn>& names,
         const std::vector<Position>& positions,
         Deployment& deployment,
         Reading& reading)
{
    std::map<std::string, size_t> rowOfName;
    std::map<std::tuple<double, double, double>, std::string> nameAtPlace;
    std::vector<std::string> repeated;
    std::vector<std::string> coinciding;
    std::vector<std::string> numbered;
    const std::optional<SheetColumn> radii = sheet.Only("radius");
    for (size_t index = 0; index < positions.size(); ++index)
    {
        const CsvRow& row = sheet.Rows()[index];
        const bool named = names && !(sheet.IsOfPoints() && Sheet::Cell(row, *names).empty());
        const std::string name = named ? sheet.Text(row, *names) : std::to_string(index + 1);
        if (names && !named)
        {
            numbered.push_back(sheet.PlaceOf(row) + ": has no name, so it is called " + name);
        }
        const Position& place = positions[index];
        const auto [earlier, isNew] = rowOfName.emplace(Composed(name), index);
        if (!isNew)
        {
            const CsvRow& first = sheet.Rows()[earlier->second];
            const Position& known = positions[earlier->second];
            if (row.fields == first.fields ||
                std::tie(place.x, place.y, place.z) != std::tie(known.x, known.y, known.z))
            {
                sheet.Refuse(row,
                             "duplicate name '" + name +
                                 "'; keep one row per node, or number the nodes with " +
                                 ColumnsOption({{"name", ""}}));
            }
            repeated.push_back(sheet.PlaceOf(row) + ": '" + name +
                               "' is listed again at the same place, and counts once");
            continue;
        }
        const auto [other, isAlone] =
            nameAtPlace.emplace(std::tuple(std::round(place.x / COINCIDENT_METRES),
                                           std::round(place.y / COINCIDENT_METRES),
                                           std::round(place.z / COINCIDENT_METRES)),
                                name);
        if (!isAlone)
        {
            coinciding.push_back(sheet.PlaceOf(row) + ": '" + other->second + "' and '" + name +
                                 "' coincide; is a column of depths or of minutes missing?");
        }
        deployment.nodes.push_back(name);
        deployment.positions.push_back(place);
        if (radii)
        {
            const bool known = !Sheet::Cell(row, *radii).empty();
            deployment.radii.push_back(known ? std::optional(sheet.Length(row, *radii))
                                             : std::nullopt);
            if (deployment.radii.back().value_or(0) < 0)
            {
                sheet.Refuse(row, "the radius must not be negative");
            }
        }
    }
    WarnOfFirst(repeated, reading);
    WarnOfFirst(coinciding, reading);
    WarnOfFirst(numbered, reading);
}

std::string
InMetres(double metres)
{
    return Figures((std::abs(metres) < 100 ? std::round(metres * 100) / 100 : std::round(metres)) +
                       0.0,
                   9);
}

std::string
SummaryOfPositions(const Deployment& deployment,
                   const std::vector<SheetColumn>& used,
                   const Coordinate& heights)
{
    std::string text = std::to_string(deployment.nodes.size()) + " nodes from";
    for (const SheetColumn& column : used)
    {
        text += (&column == used.data() ? " '" : ", '") + column.heading + "'";
    }
    const auto span = [&](double Position::*axis) {
        const auto [least, most] = std::minmax_element(
            deployment.positions.begin(),
            deployment.positions.end(),
            [&](const Position& a, const Position& b) { return a.*axis < b.*axis; });
        return InMetres((*most).*axis - (*least).*axis) + " m";
    };
    text += "; extent " + span(&Position::x) + " east by " + span(&Position::y) + " north; ";
    if (const auto& radii = deployment.radii; !radii.empty())
    {
        text += "radii up to " +
                InMetres(std::max_element(radii.begin(), radii.end())->value_or(0)) + " m; ";
    }
    const auto [lowest, highest] =
        std::minmax_element(heights.values.begin(), heights.values.end());
    if (heights.columns.empty())
    {
        return text + "no depths, so all at 0 m";
    }
    return text + (*lowest >= 0 && *highest > 0
                       ? "heights " + InMetres(*lowest) + " to " + InMetres(*highest) + " m"
                       : "depths " + InMetres(-*highest) + " to " + InMetres(-*lowest) + " m");
}

} // namespace

void
ReadPositions(const std::string& path,
              const std::string& text,
              Deployment& deployment,
              Reading& reading)
{
    const Sheet sheet = PositionSheet(path, text, reading);
    At(path, [&] { RequireAtMost(sheet.Rows().size(), MAX_NODES, "nodes"); });
    RefuseSummaryRow(sheet);
    const std::optional<SheetColumn> names = NameColumn(sheet, reading);
    const Horizontal plane = HorizontalIn(sheet, reading);
    const Coordinate heights = HeightsIn(sheet, plane.north.columns[0], reading);
    std::vector<SheetColumn> used(names ? 1 : 0, names.value_or(SheetColumn()));
    for (const Coordinate* coordinate : {&plane.east, &plane.north, &heights})
    {
        used.insert(used.end(), coordinate->columns.begin(), coordinate->columns.end());
    }
    if (const std::optional<SheetColumn> radii = sheet.Only("radius"))
    {
        used.push_back(*radii);
    }
    std::sort(used.begin(), used.end(), [](const auto& a, const auto& b) {
        return a.index < b.index;
    });
    sheet.WarnOfUnused(used, reading);
    AddNodes(sheet, names, Placed(plane, heights.values), deployment, reading);
    for (const ColumnRole& role : ColumnRoles())
    {
        if (role.sheet == SheetKind::POSITIONS)
        {
            reading.roles.insert(role.key);
        }
    }
    reading.notes.push_back(path + ": " + SummaryOfPositions(deployment, used, heights));
}

} // namespace ns3::delaysched
