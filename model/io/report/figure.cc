// SPDX-License-Identifier: GPL-2.0-only

#include "io/report/figure.h"

#include "io/write/table.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

constexpr double TOP = 34;
constexpr double RIGHT = 24;
constexpr double LETTER = 6.6;
constexpr double LINE_OF_TEXT = 12;
constexpr double BOLD_LETTER_PER_SIZE = 0.62;
constexpr size_t LONGEST_NAME = 24;

std::string
Pair(const char* first, const char* second, Point point)
{
    return std::string(" ") + first + "='" + Fixed(point.x, 1) + "' " + second + "='" +
           Fixed(point.y, 1) + "' ";
}

std::string
Text(Point at, const std::string& text, const std::string& style)
{
    return "<text" + Pair("x", "y", at) + style + ">" + Escaped(text) + "</text>";
}

std::string
Segment(Point from, Point to, const std::string& style)
{
    return "<line" + Pair("x1", "y1", from) + Pair("x2", "y2", to) + style + "/>";
}

std::string
Stroke(size_t series)
{
    return "fill='none' stroke-width='1.8' stroke='" + Colour(series) + "' stroke-dasharray='" +
           std::array{"none", "7 3", "2 3", "9 3 2 3", "4 4"}.at(series % 5) + "'";
}

std::string
MarkerAt(Point at, size_t series)
{
    const char* shape = std::array{"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",
                                   "m-4 -4h8v8h-8z",
                                   "m0 -5l5 9h-10z",
                                   "m0 -5l5 5l-5 5l-5 -5z",
                                   "m0 5l5 -9h-10z"}
                            .at(series % 5);
    return "<path d='M" + Fixed(at.x, 1) + " " + Fixed(at.y, 1) + shape + "' fill='" +
           Colour(series) + "'/>";
}

std::string
Shortened(std::string name)
{
    size_t end = LONGEST_NAME;
    while (end < name.size() && (static_cast<unsigned char>(name[end]) & 0xc0) == 0x80)
    {
        ++end;
    }
    return end < name.size() ? name.substr(0, end) + "…" : name;
}

std::string
SvgOpening(Point size)
{
    return "<svg xmlns='http://www.w3.org/2000/svg' role='img'" + Pair("width", "height", size) +
           "viewBox='0 0 " + Fixed(size.x, 1) + " " + Fixed(size.y, 1) +
           "' font-family='Helvetica, Arial, sans-serif' font-size='12'>";
}

/// From 0 at the axis's start to 1 at its end.
double
FractionAlong(const Axis& axis, double value)
{
    return axis.logarithmic ? std::log(value / axis.from) / std::log(axis.to / axis.from)
                            : (value - axis.from) / (axis.to - axis.from);
}

std::vector<std::pair<double, std::string>>
LogarithmicTicks(const Axis& axis)
{
    std::vector<std::pair<double, std::string>> ticks;
    if (axis.zeroAt > 0)
    {
        ticks.emplace_back(axis.zeroAt, "0");
    }
    const bool crowded = axis.to / axis.from > 1000;
    for (auto power = static_cast<int>(std::floor(std::log10(axis.from)));
         power <= std::log10(axis.to);
         ++power)
    {
        for (const int digit : {1, 2, 5})
        {
            if (const double value = digit * std::pow(10, power);
                value >= axis.from && value <= axis.to && (digit == 1 || !crowded))
            {
                if (value >= 9 * axis.zeroAt)
                {
                    ticks.emplace_back(value, Short(value));
                }
            }
        }
    }
    return ticks;
}

std::vector<std::pair<double, std::string>>
Ticks(const Axis& axis, double pixels)
{
    if (axis.logarithmic)
    {
        return LogarithmicTicks(axis);
    }
    std::vector<std::pair<double, std::string>> ticks;
    const auto stride =
        static_cast<size_t>(std::ceil(11 * static_cast<double>(axis.names.size()) / pixels));
    for (size_t index = 0; index < axis.names.size(); index += stride)
    {
        ticks.emplace_back(static_cast<double>(index) + 0.5, Shortened(axis.names[index]));
    }
    if (!axis.names.empty())
    {
        return ticks;
    }
    const double rough =
        std::max(std::abs(axis.to - axis.from) * 48 / pixels, axis.whole ? 1 : 1e-300);
    double step = std::pow(10, std::floor(std::log10(rough)));
    for (const double factor : {2.0, 2.5, 2.0})
    {
        step *= step < rough ? factor : 1;
    }
    const double first = std::ceil(std::min(axis.from, axis.to) / step - 1e-9);
    for (int index = 0;
         index < 100 && (first + index) * step <= std::max(axis.from, axis.to) + step * 1e-9;
         ++index)
    {
        ticks.emplace_back((first + index) * step, Short((first + index) * step + 0.0));
    }
    return ticks;
}

} // namespace

std::string
Escaped(const std::string& text)
{
    std::string escaped;
    for (const unsigned char letter : text)
    {
        if (std::string_view("<>&'\"").find(static_cast<char>(letter)) != std::string::npos)
        {
            escaped += "&#" + std::to_string(letter) + ";";
        }
        else
        {
            escaped += static_cast<char>(letter < ' ' ? ' ' : letter);
        }
    }
    return escaped;
}

std::string
Colour(size_t series)
{
    constexpr std::array COLOURS{"#0072b2",
                                 "#e69f00",
                                 "#009e73",
                                 "#cc79a7",
                                 "#d55e00",
                                 "#56b4e9",
                                 "#000000",
                                 "#882255",
                                 "#999933",
                                 "#332288",
                                 "#888888",
                                 "#661100"};
    return COLOURS.at(series % COLOURS.size());
}

Figure::Figure(std::string title, Axis x, Axis y, double plotWidth, double plotHeight)
    : m_title(std::move(title)),
      m_x(std::move(x)),
      m_y(std::move(y)),
      m_width(plotWidth),
      m_height(plotHeight),
      m_left(50)
{
    for (Axis* axis : {&m_x, &m_y})
    {
        axis->to += axis->to == axis->from ? 1 : 0;
    }
    for (const auto& tick : Ticks(m_y, m_height))
    {
        m_left = std::max(m_left, 34 + LETTER * static_cast<double>(tick.second.size()));
    }
    DrawAxes();
}

Point
Figure::Pixel(Point point) const
{
    return {m_left + FractionAlong(m_x, point.x) * m_width,
            TOP + (1 - FractionAlong(m_y, point.y)) * m_height};
}

std::string
Figure::Pixels(const std::vector<Point>& points) const
{
    std::string text = " points='";
    for (const Point& point : points)
    {
        text += Fixed(Pixel(point).x, 1) + "," + Fixed(Pixel(point).y, 1) + " ";
    }
    return text + "' ";
}

void
Figure::DrawAxes()
{
    const double bottom = TOP + m_height;
    for (const auto& [value, name] : Ticks(m_x, m_width))
    {
        const double x = Pixel({value, m_y.from}).x;
        m_frame +=
            Segment({x, m_x.names.empty() ? TOP : bottom}, {x, bottom + 4}, "stroke='#ddd'") +
            Text({x, bottom + 17}, name, "text-anchor='middle'");
    }
    for (const auto& [value, name] : Ticks(m_y, m_height))
    {
        const double y = Pixel({m_x.from, value}).y;
        m_frame += Segment({m_left - 4, y}, {m_left + m_width, y}, "stroke='#ddd'") +
                   Text({m_left - 7, y + 4}, name, "text-anchor='end'");
    }
    const double titleSize =
        std::clamp((m_width + RIGHT) / (BOLD_LETTER_PER_SIZE * static_cast<double>(m_title.size())),
                   7.0,
                   14.0);
    m_labels =
        "<rect" + Pair("x", "y", {m_left, TOP}) + Pair("width", "height", {m_width, m_height}) +
        "fill='none' stroke='#444'/>" +
        Text({m_left, 20}, m_title, "font-size='" + Fixed(titleSize, 1) + "' font-weight='bold'") +
        Text({m_left + m_width / 2, bottom + 35}, m_x.label, "class='axis' text-anchor='middle'") +
        Text({-TOP - m_height / 2, 15},
             m_y.label,
             "class='axis' text-anchor='middle' transform='rotate(-90)'");
}

void
Figure::Box(Point from, Point to, const std::string& style)
{
    Polygon({from, {to.x, from.y}, to, {from.x, to.y}}, style);
}

void
Figure::Polygon(const std::vector<Point>& points, const std::string& style)
{
    m_shapes += "<polygon" + Pixels(points) + style + "/>";
}

void
Figure::Line(const std::vector<Point>& points, const std::string& style)
{
    m_shapes += "<polyline" + Pixels(points) + style + "/>";
}

void
Figure::Circle(Point centre, double radius, const std::string& style)
{
    m_shapes += "<circle" + Pair("cx", "cy", Pixel(centre)) + "r='" +
                Fixed(Pixel({centre.x + radius, centre.y}).x - Pixel(centre).x, 1) + "' " + style +
                "/>";
}

void
Figure::ErrorBar(Point at, double halfHeight, size_t series)
{
    const Point low = Pixel({at.x, at.y - halfHeight});
    const double high = Pixel({at.x, at.y + halfHeight}).y;
    m_shapes += "<path class='interval' d='M" + Fixed(low.x - 4, 1) + " " + Fixed(low.y, 1) +
                "h8m-4 0V" + Fixed(high, 1) + "m-4 0h8' fill='none' stroke='" + Colour(series) +
                "'/>";
}

void
Figure::Arrow(Point from, Point to, const std::string& style)
{
    const Point start = Pixel(from);
    const Point end = Pixel(to);
    const double kept =
        std::max(0.0, 1 - 6 / std::max(1.0, std::hypot(end.x - start.x, end.y - start.y)));
    m_shapes += Segment(start,
                        {start.x + (end.x - start.x) * kept, start.y + (end.y - start.y) * kept},
                        style + " marker-end='url(#arrow)'");
}

void
Figure::Marker(Point at, size_t series)
{
    m_labels += MarkerAt(Pixel(at), series);
}

void
Figure::Label(Point at, const std::string& text, Point nudge, const std::string& anchor)
{
    m_labels +=
        Text({Pixel(at).x + nudge.x, Pixel(at).y + nudge.y},
             Shortened(text),
             "stroke='white' stroke-width='3' paint-order='stroke' text-anchor='" + anchor + "'");
}

void
Figure::LabelApart(Point at, const std::string& text)
{
    const double width = LETTER * static_cast<double>(Shortened(text).size());
    const auto middleOf = [&](Point nudge) {
        return Point{Pixel(at).x + nudge.x, Pixel(at).y + nudge.y};
    };
    const auto isFree = [&](Point nudge) {
        return std::none_of(m_apart.begin(), m_apart.end(), [&](const auto& other) {
            return std::abs(other.first.x - middleOf(nudge).x) < (other.second + width) / 2 &&
                   std::abs(other.first.y - middleOf(nudge).y) < LINE_OF_TEXT;
        });
    };
    const double beside = width / 2 + 8;
    const std::vector<Point> nudges{{0, -9}, {0, 17}, {beside, 4}, {-beside, 4}, {0, -22}, {0, 30}};
    const auto free = std::find_if(nudges.begin(), nudges.end(), isFree);
    const Point nudge = free == nudges.end() ? nudges[0] : *free;
    m_apart.emplace_back(middleOf(nudge), width);
    Label(at, text, nudge);
}

Point
Figure::NextLegendPlace(const std::string& name)
{
    const double width = 44 + LETTER * static_cast<double>(name.size());
    if (m_legendEnd.y == 0 || m_legendEnd.x + width > m_width + 20)
    {
        m_legendEnd = {0, m_legendEnd.y + 18};
    }
    const Point place{m_left + m_legendEnd.x, TOP + m_height + 36 + m_legendEnd.y};
    m_legendEnd.x += width;
    m_widestLegend = std::max(m_widestLegend, m_legendEnd.x);
    m_labels += Text({place.x + 32, place.y + 4}, name, "");
    return place;
}

void
Figure::Curve(const std::vector<Point>& points, size_t series, const std::string& name)
{
    Line(points, "class='curve' " + Stroke(series));
    const Point place = NextLegendPlace(name);
    m_labels += Segment(place, {place.x + 28, place.y}, Stroke(series));
}

void
Figure::Series(const std::vector<Point>& points, size_t series, const std::string& name)
{
    Line(points, Stroke(series));
    for (const Point& point : points)
    {
        Marker(point, series);
    }
    const Point place = NextLegendPlace(name);
    m_labels += Segment(place, {place.x + 28, place.y}, Stroke(series)) +
                MarkerAt({place.x + 14, place.y}, series);
}

void
Figure::Legend(const std::string& style, const std::string& name)
{
    const Point place = NextLegendPlace(name);
    m_labels +=
        "<rect" + Pair("x", "y", {place.x, place.y - 5}) + "width='26' height='10' " + style + "/>";
}

Point
Figure::Size() const
{
    return {m_left + std::max(m_width + RIGHT, m_widestLegend),
            TOP + m_height + 48 + m_legendEnd.y};
}

std::string
Figure::ToSvg() const
{
    const std::string plot =
        Pair("x", "y", {m_left, TOP}) + Pair("width", "height", {m_width, m_height});
    // The nested svg clips the shapes to the plot without needing an id.
    return SvgOpening(Size()) + "<title>" + Escaped(m_title) +
           "</title><defs><pattern id='hatch' width='5' height='5' patternUnits='userSpaceOnUse' "
           "patternTransform='rotate(45)'><rect width='2' height='5' fill='#d55e00'/></pattern>"
           "<marker id='arrow' markerUnits='userSpaceOnUse' markerWidth='9' markerHeight='8' "
           "refX='9' refY='4' orient='auto'><path d='M0 0L9 4L0 8z' "
           "fill='#0072b2'/></marker></defs>"
           "<rect width='100%' height='100%' fill='white'/>" +
           m_frame + "<svg" + plot + "viewBox='" + Fixed(m_left, 1) + " " + Fixed(TOP, 1) + " " +
           Fixed(m_width, 1) + " " + Fixed(m_height, 1) + "'>" + m_shapes + "</svg>" + m_labels +
           "</svg>";
}

std::string
PanelsToSvg(const std::vector<Figure>& figures, size_t perRow)
{
    std::string panels;
    Point size{0, 0};
    Point next{0, 0};
    for (size_t index = 0; index < figures.size(); ++index)
    {
        if (index % perRow == 0)
        {
            next = {0, size.y};
        }
        panels += "<g transform='translate(" + Fixed(next.x, 1) + " " + Fixed(next.y, 1) + ")'>" +
                  figures[index].ToSvg() + "</g>";
        next.x += figures[index].Size().x;
        size = {std::max(size.x, next.x), std::max(size.y, next.y + figures[index].Size().y)};
    }
    return SvgOpening(size) + "<rect width='100%' height='100%' fill='white'/>" + panels +
           "</svg>\n";
}

} // namespace ns3::delaysched
