// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/json-reader.h"
#include "io/read/point-table.h"

namespace ns3::delaysched
{

namespace
{

/// RFC 7946 knows only degrees, but GIS programs still write the older "crs".
bool
IsInUtmMetres(const JsonValue& name)
{
    const std::string code = name.Text().substr(name.Text().find_last_of(":/") + 1);
    const bool utm =
        code.size() == 5 && code.substr(3) <= "60" && IsOneOf(code.substr(0, 3), "326|327|258");
    // WGS 84, ETRS89, NAD83, GDA94 and GDA2020 differ by a metre or two, alike for all nodes.
    REFUSE_IF(!utm && !IsOneOf(code, "CRS84|CRS84h|4326|4979|4258|4269|4283|7844"),
              name.Where() + "'" + name.Text() +
                  "' is neither degrees nor UTM; export the layer in WGS 84 (EPSG:4326)");
    return utm;
}

struct MapPoint
{
    std::vector<JsonValue> axes;
    const nlohmann::json* feature; ///< if it is part of one
    size_t number;                 ///< among its feature's points, from 1
};

nlohmann::json
PropertiesOf(const nlohmann::json* feature)
{
    const bool has = feature != nullptr && feature->contains("properties") &&
                     feature->at("properties").is_object();
    nlohmann::json properties = has ? feature->at("properties") : nlohmann::json::object();
    if (feature != nullptr && feature->contains("id"))
    {
        properties.emplace("id", feature->at("id"));
    }
    return properties;
}

struct Geometries
{
    std::vector<MapPoint> points;
    std::map<const nlohmann::json*, size_t> pointsOfFeature;
    Strings skipped; ///< the names or places of those without a point

    void Collect(const JsonValue& object, const nlohmann::json* feature)
    {
        const std::string type = object.raw.is_null() ? "" : object["type"].Text();
        if (type == "FeatureCollection" || type == "GeometryCollection")
        {
            for (const JsonValue& item : object[type[0] == 'F' ? "features" : "geometries"].Items())
            {
                Collect(item, feature);
            }
        }
        else if (type == "Feature")
        {
            Collect(object["geometry"], &object.raw);
        }
        else if (IsOneOf(type, "Point|MultiPoint") && !object["coordinates"].raw.empty())
        {
            const JsonValue list = object["coordinates"];
            for (const JsonValue& point : type == "Point" ? std::vector{list} : list.Items())
            {
                RequireAtMost(points.size() + 1, MAX_NODES, "nodes");
                points.push_back({point.Items(), feature, ++pointsOfFeature[feature]});
                REFUSE_IF(point.raw.size() < 2, point.Where() + "needs a longitude and a latitude");
            }
        }
        else
        {
            REFUSE_IF(!object.raw.is_null() &&
                          !IsOneOf(Replaced(type, {{"Multi", ""}}), "Point|LineString|Polygon"),
                      object["type"].Where() + "'" + type +
                          "' is not a type of GeoJSON, such as Feature or Point");
            const auto known =
                PropertiesOf(skipped.size() < MOST_SKIPPED_SHOWN ? feature : nullptr);
            skipped.push_back(known.contains("name") ? known["name"].dump() : object.place);
        }
    }
};

} // namespace

PointTable
ReadGeoJson(const InputFile& file)
{
    const nlohmann::json document = ParseJson(file.text);
    const JsonValue root{document};
    REFUSE_IF(!root.Has("type"), "is JSON, but not GeoJSON: the key 'type' is missing");
    PointTable table;
    table.layout.rowWord = "point";
    if (root.States("crs") && IsInUtmMetres(root["crs"]["properties"]["name"]))
    {
        table.layout.header.fields = {"x", "y"};
    }
    Geometries found;
    found.Collect(root, nullptr);
    REFUSE_IF(found.points.empty(),
              "has no points; lines, polygons and null geometries are not nodes");
    if (!found.skipped.empty())
    {
        file.Warn("left out " + std::to_string(found.skipped.size()) +
                  " of its geometries, which are null or not points: " +
                  Listed(found.skipped, MOST_SKIPPED_SHOWN));
    }
    // Programs write a third coordinate of 0 where they know none.
    if (any_of(found.points,
               [](auto& it) { return it.axes.size() > 2 && it.axes[2].Number() != 0; }))
    {
        table.height = table.layout.header.fields.emplace_back("height");
    }
    size_t bytes = 0;
    for (const MapPoint& point : found.points)
    {
        const auto axis = [&](size_t index) {
            return nlohmann::json(point.axes[index].Number()).dump();
        };
        table.Add(axis(0), axis(1));
        if (!table.height.empty() && point.axes.size() > 2)
        {
            table.Set(table.height, axis(2));
        }
        // Each of a feature's points gets a copy of its properties, and a number after its name.
        const nlohmann::json properties = PropertiesOf(point.feature);
        bytes += properties.dump().size();
        RequireAtMost(bytes, MAX_FILE_BYTES, "bytes of properties");
        for (const auto& [key, value] : properties.items())
        {
            if (value.is_primitive() && !value.is_null())
            {
                const bool numbered =
                    found.pointsOfFeature.at(point.feature) > 1 &&
                    SheetQuery{SheetKind::POSITIONS}.Recognise({key})[0].role == "name";
                // The third coordinate comes first, so its rival is listed among the ignored.
                table.Set(!table.height.empty() && Lowered(key) == table.height ? "property " + key
                                                                                : key,
                          (value.is_string() ? value.get<std::string>() : value.dump()) +
                              (numbered ? "-" + std::to_string(point.number) : ""));
            }
        }
    }
    return table;
}

} // namespace ns3::delaysched
