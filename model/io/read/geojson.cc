// SPDX-License-Identifier: GPL-2.0-only

#include "core/stated-limits.h"
#include "io/read/json-reader.h"
#include "io/read/map-formats.h"

#include <algorithm>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// RFC 7946 knows only degrees, but GIS programs still write the older "crs".
bool
IsInUtmMetres(const JsonValue& root)
{
    if (!root.Has("crs") || root["crs"].Raw().is_null())
    {
        return false;
    }
    const JsonValue name = root["crs"]["properties"]["name"];
    const std::string code = name.Text().substr(name.Text().find_last_of(":/") + 1);
    // WGS 84, ETRS89, NAD83, GDA94 and GDA2020 differ by a metre or two, alike for all nodes.
    const std::set<std::string>
        degrees{"CRS84", "CRS84h", "4326", "4979", "4258", "4269", "4283", "7844"};
    const bool utm = code.size() == 5 && code.compare(3, 2, "60") <= 0 &&
                     std::set<std::string>{"326", "327", "258"}.count(code.substr(0, 3)) > 0;
    if (!utm && degrees.count(code) == 0)
    {
        name.Fail("'" + name.Text() +
                  "' is neither degrees nor UTM; export the layer in WGS 84 (EPSG:4326)");
    }
    return utm;
}

constexpr size_t MOST_SKIPPED_SHOWN = 5;

struct MapPoint
{
    std::vector<JsonValue> axes;
    const nlohmann::json* feature; ///< if it is part of one
    size_t number;                 ///< among the several points of its feature, from 1; or else 0
};

/// Gathers the points, and the places of the geometries that have none.
void
CollectPoints(const JsonValue& object,
              const nlohmann::json* feature,
              std::vector<MapPoint>& points,
              std::vector<std::string>& skipped)
{
    const std::vector<std::string> types{"FeatureCollection",
                                         "GeometryCollection",
                                         "Feature",
                                         "Point",
                                         "MultiPoint",
                                         "LineString",
                                         "MultiLineString",
                                         "Polygon",
                                         "MultiPolygon"};
    const std::string type = object.Raw().is_null() ? "" : types[object["type"].Choice(types)];
    if (type == "FeatureCollection" || type == "GeometryCollection")
    {
        for (const JsonValue& item :
             object[type == "FeatureCollection" ? "features" : "geometries"].Items())
        {
            CollectPoints(item, feature, points, skipped);
        }
    }
    else if (type == "Feature")
    {
        const size_t before = points.size();
        CollectPoints(object["geometry"], &object.Raw(), points, skipped);
        for (size_t index = before; index < points.size() && points.size() > before + 1; ++index)
        {
            points[index].number = index - before + 1;
        }
        // Each of the points gets a copy of the properties.
        RequireAtMost((points.size() - before) *
                          (points.size() > before + 1
                               ? object.Raw().value("properties", nlohmann::json()).dump().size() +
                                     object.Raw().value("id", nlohmann::json()).dump().size()
                               : 0),
                      MAX_FILE_BYTES,
                      "bytes of properties");
    }
    else if ((type == "Point" || type == "MultiPoint") && !object["coordinates"].Raw().empty())
    {
        const JsonValue coordinates = object["coordinates"];
        for (const JsonValue& point :
             type == "Point" ? std::vector{coordinates} : coordinates.Items())
        {
            RequireAtMost(points.size() + 1, MAX_NODES, "nodes");
            if (points.emplace_back(MapPoint{point.Items(), feature, 0}).axes.size() < 2)
            {
                point.Fail("needs a longitude and a latitude");
            }
        }
    }
    else
    {
        const nlohmann::json::json_pointer name("/properties/name");
        skipped.push_back(skipped.size() < MOST_SKIPPED_SHOWN && feature != nullptr &&
                                  feature->contains(name)
                              ? feature->at(name).dump()
                              : object.Place());
    }
}

void
TakeProperties(const MapPoint& point, PointTable& points)
{
    nlohmann::json properties = point.feature->value("properties", nlohmann::json());
    if (!properties.is_object())
    {
        properties = nlohmann::json::object();
    }
    if (point.feature->contains("id"))
    {
        properties.emplace("id", point.feature->at("id"));
    }
    for (const auto& item : properties.items())
    {
        const nlohmann::json& value = item.value();
        if (!value.is_primitive() || value.is_null())
        {
            continue;
        }
        const bool numbered =
            point.number > 0 && ReadHeading(item.key(), SheetKind::POSITIONS, {}).role == "name";
        // The third coordinate comes first, so this one is listed among the ignored columns.
        const bool rival = !points.height.empty() && Lowered(item.key()) == points.height;
        points.Set(rival ? "property " + item.key() : item.key(),
                   (value.is_string() ? value.get<std::string>() : value.dump()) +
                       (numbered ? "-" + std::to_string(point.number) : ""));
    }
}

} // namespace

void
ReadGeoJson(const std::string& text, PointTable& points)
{
    const nlohmann::json document = ParseJson(text);
    const JsonValue root(document, "");
    if (!root.Has("type"))
    {
        throw InputError("is JSON, but not GeoJSON: the key 'type' is missing");
    }
    if (IsInUtmMetres(root))
    {
        points.layout.header.fields = {"x", "y"};
    }
    std::vector<MapPoint> found;
    std::vector<std::string> skipped;
    CollectPoints(root, nullptr, found, skipped);
    if (!skipped.empty())
    {
        points.warnings.push_back("left out " + std::to_string(skipped.size()) +
                                  " of its geometries, which are null or not points: " +
                                  Listed(skipped, MOST_SKIPPED_SHOWN));
    }
    if (found.empty())
    {
        throw InputError("has no points; lines, polygons and null geometries are not nodes");
    }
    // Programs write a third coordinate of 0 where they know none.
    if (std::any_of(found.begin(), found.end(), [](const MapPoint& point) {
            return point.axes.size() > 2 && point.axes[2].Number() != 0;
        }))
    {
        points.height = points.layout.header.fields.emplace_back("height");
    }
    for (const MapPoint& point : found)
    {
        const auto axis = [&](size_t index) {
            return nlohmann::json(point.axes[index].Number()).dump();
        };
        points.Add(axis(0), axis(1));
        if (!points.height.empty() && point.axes.size() > 2)
        {
            points.Set(points.height, axis(2));
        }
        if (point.feature != nullptr)
        {
            TakeProperties(point, points);
        }
    }
}

} // namespace ns3::delaysched
