// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_FIGURE_H
#define DELAY_SCHED_FIGURE_H

#include <string>
#include <vector>

namespace ns3::delaysched
{

/// Text that stays text in HTML and SVG.
std::string Escaped(const std::string& text);

struct Axis
{
    std::string label; ///< with the unit
    double from;
    double to;
    /// If given, name i stands at the value i + 0.5, in place of numbers.
    std::vector<std::string> names{};
    bool whole = false;       ///< ticks only at whole numbers
    bool logarithmic = false; ///< both ends must then be positive
    double zeroAt = 0; ///< on a logarithmic axis: a power of ten that stands for zero, if any
};

struct Point
{
    double x;
    double y;
};

/// Seven of Okabe and Ito's colours, and then others. Series also differ in dash and marker, for
/// print.
std::string Colour(size_t series);

/// A self-contained SVG plot. Shapes take the axes' coordinates, and SVG attributes as a style.
class Figure
{
  public:
    /// The paint "url(#hatch)" gives stripes.
    Figure(std::string title, Axis x, Axis y, double plotWidth = 440, double plotHeight = 260);

    void Box(Point from, Point to, const std::string& style);
    void Polygon(const std::vector<Point>& points, const std::string& style);
    void Line(const std::vector<Point>& points, const std::string& style);
    /// The radius is measured along x.
    void Circle(Point centre, double radius, const std::string& style);
    /// From `halfHeight` below the point to as much above it.
    void ErrorBar(Point at, double halfHeight, size_t series);
    /// Ends a little before `to`, to leave room for a marker.
    void Arrow(Point from, Point to, const std::string& style);
    void Marker(Point at, size_t series);
    /// Beside the point, by pixels.
    void Label(Point at,
               const std::string& text,
               Point nudge,
               const std::string& anchor = "middle");
    /// Above the point, or else on the first side on which it covers no such label.
    void LabelApart(Point at, const std::string& text);
    /// A line without markers, and its entry in the legend.
    void Curve(const std::vector<Point>& points, size_t series, const std::string& name);
    /// A line with markers, and its entry in the legend.
    void Series(const std::vector<Point>& points, size_t series, const std::string& name);
    void Legend(const std::string& style, const std::string& name);

    double SpanOfX() const
    {
        return m_x.to - m_x.from;
    }

    /// In pixels.
    Point Size() const;
    std::string ToSvg() const;

  private:
    Point Pixel(Point point) const;
    std::string Pixels(const std::vector<Point>& points) const;
    void DrawAxes();
    Point NextLegendPlace(const std::string& name);

    std::string m_title;
    Axis m_x;
    Axis m_y;
    double m_width;
    double m_height;
    double m_left;
    double m_widestLegend = 0;
    Point m_legendEnd{0, 0};
    std::string m_frame;
    std::string m_shapes;
    std::string m_labels;
    std::vector<std::pair<Point, double>> m_apart; ///< the labels' middles and widths, in pixels
};

/// One SVG of the figures, in rows of so many.
std::string PanelsToSvg(const std::vector<Figure>& figures, size_t perRow);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_FIGURE_H
