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

void
RequireShallowXml(const std::string& text)
{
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
            for (; at < text.size() && text[at] != '>'; ++at)
            {
                at = text[at] == '"' || text[at] == '\'' ? next(text[at], at + 1) : at;
            }
            depth += first == '/' ? -1 : (text[at - 1] == '/' ? 0 : 1);
        }
        REFUSE_IF(depth > MAX_XML_DEPTH,
                  "the XML is nested more than " + std::to_string(MAX_XML_DEPTH) + " deep");
    }
}

std::string
LocalName(const std::string& element)
{
    return element.substr(element.find(':') + 1);
}

/// Plotters and sounders keep a depth among the extensions.
void
TakeDetails(const boost::property_tree::ptree& tree, bool ofPoint, PointTable& points)
{
    for (const auto& [element, child] : tree)
    {
        const bool depth =
            Lowered(element).find("depth") != std::string::npos && !child.data().empty();
        if (depth || (ofPoint && IsOneOf(LocalName(element), "name|ele")))
        {
            points.Set(LocalName(element), child.data());
        }
        TakeDetails(child, false, points);
    }
}

} // namespace

PointTable
ReadGpx(const InputFile& file)
{
    const std::string& text = file.text;
    namespace xml = boost::property_tree::xml_parser;
    RequireFewXmlElements(text);
    RequireShallowXml(text);
    boost::property_tree::ptree document;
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
    PointTable points;
    points.height = "ele";
    points.layout.rowWord = "waypoint";
    Strings skipped;
    for (const auto& [element, point] : document.front().second)
    {
        if (LocalName(element) == "wpt")
        {
            points.Add(point.get("<xmlattr>.lon", ""), point.get("<xmlattr>.lat", ""));
            TakeDetails(point, true, points);
        }
        else if (IsOneOf(LocalName(element), "trk|rte"))
        {
            skipped.push_back("'" + point.get("name", "unnamed") + "'");
        }
    }
    REFUSE_IF(points.layout.rows.empty(),
              "has no waypoints (wpt); the points of routes and tracks are not nodes");
    if (!skipped.empty())
    {
        file.Warn("left out " + CountOf(skipped.size(), "track or route", "tracks or routes") +
                  ", since only waypoints are nodes: " + Listed(skipped, MOST_SKIPPED_SHOWN));
    }
    return points;
}

} // namespace ns3::delaysched
