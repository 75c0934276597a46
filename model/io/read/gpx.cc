// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/point-table.h"
#include "io/read/size-limits.h"

#include <boost/property_tree/xml_parser.hpp>
#include <sstream>

namespace ns3::delaysched
{

namespace
{

/// The parser recurses, so deeper nesting could exhaust the stack.
constexpr int MAX_XML_DEPTH = 100;

std::string
LocalName(const std::string& element)
{
    return element.substr(element.find(':') + 1);
}

/// The lines on which elements start, in order, by their local name.
using ElementLines = std::map<std::string, std::vector<size_t>>;

/// Finds those of waypoints and track points, which the parser forgets. Refuses deep nesting.
ElementLines
ScanXml(const std::string& text)
{
    ElementLines lines;
    size_t line = 1;
    size_t counted = 0;
    const auto next = [&](auto what, size_t from) {
        return std::min(text.size(), text.find(what, from));
    };
    int depth = 0;
    for (size_t at = next('<', 0); at < text.size(); at = next('<', at + 1))
    {
        const bool comment = text.compare(at, 4, "<!--") == 0;
        if (comment || text.compare(at, 3, "<![") == 0)
        {
            at = next(comment ? "-->" : "]]>", at);
        }
        else if (const char first = text[at + 1]; first != '?' && first != '!')
        {
            const std::string name =
                LocalName(text.substr(at + 1, text.find_first_of(" \t\n/><", at + 1) - at - 1));
            if (IsOneOf(name, "wpt|trkpt"))
            {
                line += std::count(&text[counted], &text[at], '\n');
                counted = at;
                lines[name].push_back(line);
            }
            for (; at < text.size() && text[at] != '>'; ++at)
            {
                at = text[at] == '"' || text[at] == '\'' ? next(text[at], at + 1) : at;
            }
            depth += first == '/' ? -1 : (text[at - 1] == '/' ? 0 : 1);
        }
        REFUSE_IF(depth > MAX_XML_DEPTH,
                  "the XML is nested more than " + std::to_string(MAX_XML_DEPTH) + " deep");
    }
    return lines;
}

using XmlTree = boost::property_tree::ptree;
using XmlTrees = std::vector<const XmlTree*>;

XmlTrees
ChildrenOf(const XmlTree& tree, const std::string& name)
{
    XmlTrees children;
    for (const auto& [element, child] : tree)
    {
        if (LocalName(element) == name)
        {
            children.push_back(&child);
        }
    }
    return children;
}

/// Takes the elements that are `wanted`. Plotters and sounders keep a depth among the extensions.
void
TakeDetails(const XmlTree& tree, std::string_view wanted, PointTable& points)
{
    for (const auto& [element, child] : tree)
    {
        const bool depth =
            Lowered(element).find("depth") != std::string::npos && !child.data().empty();
        if (depth || (!wanted.empty() && IsOneOf(LocalName(element), wanted)))
        {
            points.Set(LocalName(element), child.data());
        }
        TakeDetails(child, "", points);
    }
}

void
AddGpxPoint(const XmlTree& point, std::string_view wanted, PointTable& points)
{
    points.Add(point.get("<xmlattr>.lon", ""), point.get("<xmlattr>.lat", ""));
    TakeDetails(point, wanted, points);
}

struct GpxTrack
{
    std::string name; ///< empty if it has none
    XmlTrees points;  ///< of all its segments
    bool timed;       ///< some point has a time
};

std::string
GpxNameOf(const XmlTree& tree)
{
    const XmlTrees names = ChildrenOf(tree, "name");
    return names.empty() ? "" : Trimmed(names[0]->data());
}

std::vector<GpxTrack>
TracksIn(const XmlTree& gpx)
{
    std::vector<GpxTrack> tracks;
    for (const XmlTree* track : ChildrenOf(gpx, "trk"))
    {
        XmlTrees points;
        for (const XmlTree* segment : ChildrenOf(*track, "trkseg"))
        {
            const XmlTrees more = ChildrenOf(*segment, "trkpt");
            points.insert(points.end(), more.begin(), more.end());
        }
        const bool timed = any_of(points, [](const XmlTree* point) {
            return !ChildrenOf(*point, "time").empty();
        });
        tracks.push_back({GpxNameOf(*track), std::move(points), timed});
    }
    return tracks;
}

/// Waypoints stand still beside the tracks, and their own times say only when they were marked.
void
AddMission(const XmlTrees& waypoints,
           const std::vector<GpxTrack>& tracks,
           ElementLines lines,
           PointTable& points)
{
    size_t nodes = 0;
    const auto label = [&](const std::string& name, const std::vector<size_t>& at, size_t index) {
        points.Set("name", name.empty() ? std::to_string(nodes) : name);
        points.layout.rows.back().line = index < at.size() ? at[index] : 0;
    };
    for (const XmlTree* waypoint : waypoints)
    {
        const size_t index = nodes++;
        AddGpxPoint(*waypoint, "ele", points);
        label(GpxNameOf(*waypoint), lines["wpt"], index);
    }
    size_t first = 0;
    for (const GpxTrack& track : tracks)
    {
        nodes += track.timed ? 1 : 0;
        for (size_t point = 0; track.timed && point < track.points.size(); ++point)
        {
            AddGpxPoint(*track.points[point], "time|ele", points);
            label(track.name, lines["trkpt"], first + point);
        }
        first += track.points.size();
    }
}

/// Two waypoints are a site by themselves, and a track beside them is mostly that of the ship.
bool
IsGpxMission(const XmlTrees& waypoints, const Reading& reading)
{
    const auto time = reading.columns.find("time");
    const bool leftOut = time != reading.columns.end() && time->second.empty();
    return !leftOut && (waypoints.size() < 2 || reading.asksForTracks);
}

void
WarnOfLeftOut(const InputFile& file, const Strings& names, const std::string& why)
{
    Strings quoted;
    for (const std::string& name : names)
    {
        quoted.push_back("'" + (name.empty() ? "unnamed" : name) + "'");
    }
    if (!names.empty())
    {
        file.Warn("left out " + CountOf(names.size(), "track or route", "tracks or routes") + why +
                  ": " + Listed(quoted, MOST_SKIPPED_SHOWN));
    }
}

} // namespace

PointTable
ReadGpx(const InputFile& file)
{
    const std::string& text = file.text;
    namespace xml = boost::property_tree::xml_parser;
    RequireFewXmlElements(text);
    ElementLines lines = ScanXml(text);
    XmlTree document;
    try
    {
        std::istringstream stream(text);
        xml::read_xml(stream, document, xml::no_comments | xml::trim_whitespace);
    }
    catch (const xml::xml_parser_error& error)
    {
        throw InputError(LineOf({error.line(), {}}) + ": not valid XML: " + error.message());
    }
    REFUSE_IF(document.empty() || LocalName(document.front().first) != "gpx",
              "is XML, but not GPX. " + std::string(READABLE_FORMATS));
    const XmlTree& gpx = document.front().second;
    const XmlTrees waypoints = ChildrenOf(gpx, "wpt");
    RequireAtMost(waypoints.size(), MAX_NODES, "nodes");
    const std::vector<GpxTrack> tracks = TracksIn(gpx);
    Strings timed;
    Strings untimed;
    for (const GpxTrack& track : tracks)
    {
        (track.timed ? timed : untimed).push_back(track.name);
    }
    for (const XmlTree* route : ChildrenOf(gpx, "rte"))
    {
        untimed.push_back(GpxNameOf(*route));
    }
    WarnOfLeftOut(file, untimed, ", since only waypoints and tracks with times are nodes");
    PointTable points;
    points.height = "ele";
    if (!timed.empty() && IsGpxMission(waypoints, file.reading))
    {
        file.reading.asksForTracks = true;
        AddMission(waypoints, tracks, std::move(lines), points);
        return points;
    }
    REFUSE_IF(waypoints.empty(),
              "has no waypoints (wpt), and no track (trk) with times; the points of routes and "
              "other tracks are not nodes");
    WarnOfLeftOut(file,
                  timed,
                  " beside the waypoints; " + ColumnsOption("time", "time") +
                      " makes each a node that moves");
    points.layout.rowWord = "waypoint";
    for (const XmlTree* waypoint : waypoints)
    {
        AddGpxPoint(*waypoint, "name|ele", points);
    }
    return points;
}

} // namespace ns3::delaysched
