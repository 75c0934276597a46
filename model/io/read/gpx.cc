// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/map-formats.h"

#include "ns3/delay-sched-types.h"

#include <boost/property_tree/xml_parser.hpp>
#include <sstream>

namespace ns3::delaysched
{

namespace
{

using XmlTree = boost::property_tree::ptree;

/// The parser recurses, so deeper nesting could exhaust the stack.
constexpr int MAX_XML_DEPTH = 100;

void
RequireShallowXml(const std::string& text)
{
    int depth = 0;
    for (size_t at = text.find('<'); at != std::string::npos; at = text.find('<', at + 1))
    {
        const bool comment = text.compare(at, 4, "<!--") == 0;
        if (comment || text.compare(at, 3, "<![") == 0)
        {
            at = std::min(text.size(), text.find(comment ? "-->" : "]]>", at));
        }
        else if (text[at + 1] != '?' && text[at + 1] != '!')
        {
            size_t end = text.find_first_of(">'\"", at);
            while (end != std::string::npos && text[end] != '>')
            {
                end = text.find_first_of(">'\"",
                                         std::min(text.size(), text.find(text[end], end + 1)) + 1);
            }
            end = std::min(text.size(), end);
            depth += text[at + 1] == '/' ? -1 : (text[end - 1] == '/' ? 0 : 1);
            at = end;
        }
        if (depth > MAX_XML_DEPTH)
        {
            throw InputError("the XML is nested more than " + std::to_string(MAX_XML_DEPTH) +
                             " deep");
        }
    }
}

std::string
LocalName(const std::string& element)
{
    return element.substr(element.find(':') + 1);
}

/// Plotters and sounders keep a depth among the extensions.
void
TakeDepths(const XmlTree& tree, PointTable& points)
{
    for (const auto& [element, child] : tree)
    {
        if (Lowered(element).find("depth") != std::string::npos && !child.data().empty())
        {
            points.Set(LocalName(element), child.data());
        }
        TakeDepths(child, points);
    }
}

} // namespace

void
ReadGpx(const std::string& text, PointTable& points)
{
    namespace xml = boost::property_tree::xml_parser;
    RequireShallowXml(text);
    XmlTree document;
    try
    {
        std::istringstream stream(text);
        xml::read_xml(stream, document, xml::no_comments | xml::trim_whitespace);
    }
    catch (const xml::xml_parser_error& error)
    {
        throw InputError("line " + std::to_string(error.line()) +
                         ": not valid XML: " + error.message());
    }
    if (document.empty() || LocalName(document.front().first) != "gpx")
    {
        throw InputError("is XML, but not GPX. " + std::string(READABLE_FORMATS));
    }
    points.height = "ele";
    for (const auto& [element, point] : document.front().second)
    {
        if (LocalName(element) != "wpt")
        {
            continue;
        }
        points.Add(point.get("<xmlattr>.lon", ""), point.get("<xmlattr>.lat", ""));
        for (const auto& [detail, value] : point)
        {
            if (LocalName(detail) == "name" || LocalName(detail) == "ele")
            {
                points.Set(LocalName(detail), value.data());
            }
        }
        TakeDepths(point, points);
    }
    if (points.layout.rows.empty())
    {
        throw InputError("has no waypoints (wpt); the points of routes and tracks are not nodes");
    }
}

} // namespace ns3::delaysched
