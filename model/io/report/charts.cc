// SPDX-License-Identifier: GPL-2.0-only

#include "io/report/charts.h"

#include "deployment/uncertainty.h"
#include "io/write/table.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::delaysched
{

namespace
{

constexpr std::array<uint32_t, 5> CHARTED_BURSTS{1, 2, 4, 9, 27};
/// Each burst's plan is checked in full, at a cost of its transmissions times its nodes.
constexpr double MOST_CHARTED_ARRIVALS = 1.2e6;

/// Room for two bars, with figures such as 0.01234 above them.
constexpr double PIXELS_PER_ROW = 135;

/// The points of one entry of the legend.
struct ChartSeries
{
    std::string name;
    size_t style;
    std::vector<Point> points{};
};

/// With some room at both ends.
Axis
AxisAround(const std::string& label,
           const std::vector<ChartSeries>& all,
           double Point::*value,
           bool logarithmic)
{
    double least = HUGE_VAL;
    double most = 0;
    for (const ChartSeries& series : all)
    {
        for (const Point& point : series.points)
        {
            least = std::min(least, point.*value);
            most = std::max(most, point.*value);
        }
    }
    return logarithmic ? Axis{label, least / 1.6, most * 1.6, {}, false, true}
                       : Axis{label, 0, 1.12 * most};
}

Figure
SeriesFigure(const char* title, const Axis& x, const Axis& y, const std::vector<ChartSeries>& all)
{
    Figure figure(title, x, y);
    for (const auto& [name, style, points] : all)
    {
        figure.Series(points, style, name);
    }
    return figure;
}

Point
WaitAndUtilisation(const Plan& plan)
{
    return {ToSeconds(LongestWait(plan.timetable)), plan.utilisation};
}

/// By burst.
std::map<uint32_t, Point>
BurstCurve(const Plan& framed)
{
    std::map<uint32_t, Point> curve{{framed.burst, WaitAndUtilisation(framed)}};
    const double arrivals =
        static_cast<double>(framed.timetable.entries.size() * framed.deployment.nodes.size()) /
        framed.burst;
    for (const uint32_t burst : CHARTED_BURSTS)
    {
        try
        {
            if (burst != framed.burst && (burst == 1 || arrivals * burst <= MOST_CHARTED_ARRIVALS))
            {
                curve[burst] = WaitAndUtilisation(WithBurst(framed, burst));
            }
        }
        catch (const LimitError&)
        {
            // Longer bursts would pass the limit too.
            break;
        }
    }
    return curve;
}

} // namespace

Figure
BarFigure(const std::vector<RunResult>& runs,
          const std::string& title,
          const std::string& axis,
          const FigureOfRun& measure,
          const FigureOfRun& predict)
{
    std::vector<std::string> names;
    double most = 0;
    for (const RunResult& run : runs)
    {
        names.emplace_back(NameOf(run));
        most = std::max({most, measure(run).value_or(0), predict(run).value_or(0)});
    }
    Figure figure(title,
                  {"MAC", 0, static_cast<double>(runs.size()), names},
                  {axis, 0, 1.15 * most},
                  std::max(440.0, PIXELS_PER_ROW * static_cast<double>(runs.size())),
                  220);
    const std::vector<size_t> styles = StylesOfRows(names);
    const std::string outline = "fill='white' stroke='#222'";
    const auto bar = [&](double left, double height, const std::string& style) {
        figure.Box({left, 0}, {left + 0.38, height}, style);
        figure.Label({left + 0.19, height}, Short(height), {0, -5});
    };
    for (size_t row = 0; row < runs.size(); ++row)
    {
        const double middle = static_cast<double>(row) + 0.5;
        const std::optional<double> predicted = predict(runs[row]);
        if (predicted)
        {
            bar(middle - 0.4, *predicted, outline);
        }
        if (const std::optional<double> measured = measure(runs[row]))
        {
            bar(middle + (predicted ? 0.02 : -0.19),
                *measured,
                "class='bar' fill='" + Colour(styles[row]) + "'");
        }
    }
    if (std::any_of(runs.begin(), runs.end(), predict))
    {
        figure.Legend(outline, "predicted");
    }
    figure.Legend("fill='#555'", "simulated");
    return figure;
}

std::optional<Figure>
TradeOffFigure(const std::vector<NamedPlan>& plans)
{
    std::vector<ChartSeries> all;
    std::map<uint32_t, Point> bursts;
    for (const auto& [name, plan, style] : plans)
    {
        // A mission's longest wait is mostly the time that a link spends out of use.
        if (plan->timetable.entries.empty() || !plan->phases.empty())
        {
            continue;
        }
        if (plan->kind != PlanKind::FRAMED || plan->burst == 1)
        {
            all.push_back({name, style, {WaitAndUtilisation(*plan)}});
            continue;
        }
        bursts = BurstCurve(*plan);
        all.push_back({name + ", by burst", style});
        for (const auto& entry : bursts)
        {
            all.back().points.push_back(entry.second);
        }
    }
    if (all.empty())
    {
        return std::nullopt;
    }
    Figure figure =
        SeriesFigure("Throughput against waiting",
                     AxisAround("longest wait (s)", all, &Point::x, true),
                     AxisAround("utilisation (time on air / time)", all, &Point::y, false),
                     all);
    for (const auto& [burst, point] : bursts)
    {
        figure.Label(point, std::to_string(burst), {7, 14});
    }
    return figure;
}

Figure
PositionErrorFigure(const std::vector<NamedPlan>& plans, const PositionErrorCurves& curves)
{
    const double zero = curves.metres[1] / 10;
    std::vector<ChartSeries> all;
    for (size_t index = 0; index < plans.size(); ++index)
    {
        all.push_back({plans[index].name, plans[index].style});
        for (size_t error = 0; error < curves.metres.size(); ++error)
        {
            all.back().points.push_back(
                {std::max(zero, curves.metres[error]),
                 plans[index].plan->utilisation * curves.kept[index][error]});
        }
    }
    Axis x = AxisAround("position error of each node (m)", all, &Point::x, true);
    x.zeroAt = zero;
    const Axis y = AxisAround("utilisation without collisions", all, &Point::y, false);
    Figure figure = SeriesFigure("Throughput against position error", x, y, all);
    const Deployment& deployment = plans[0].plan->deployment;
    double planned = HUGE_VAL;
    for (uint32_t node = 0; node < deployment.nodes.size(); ++node)
    {
        planned = std::min(planned, RadiusOf(deployment, node));
    }
    if (planned >= curves.metres[1])
    {
        figure.Line({{planned, 0}, {planned, y.to}}, "stroke='#222' stroke-dasharray='5 3'");
        figure.Label({planned, y.to}, "planned for", {-4, 13}, "end");
    }
    return figure;
}

std::optional<Figure>
DelayFigure(const std::vector<RunResult>& runs)
{
    std::vector<ChartSeries> all;
    std::vector<Point> unsettled;
    const std::vector<size_t> styles = StylesOfRows(runs);
    bool any = false;
    for (const RunResult& run : runs)
    {
        std::vector<LoadPoint> measured = run.curve;
        if (run.light && measured.empty())
        {
            measured.push_back(*run.light);
        }
        if (run.steady && run.offeredLoad && measured.empty())
        {
            measured.push_back({*run.offeredLoad, run.meanDelay, run.deliveryRatio, *run.steady});
        }
        all.push_back({NameOf(run), styles[all.size()]});
        for (const LoadPoint& point : measured)
        {
            if (point.meanDelay > 0)
            {
                any = true;
                all.back().points.push_back({point.load, point.meanDelay});
                if (!point.steady)
                {
                    unsettled.push_back(all.back().points.back());
                }
            }
        }
    }
    if (!any)
    {
        return std::nullopt;
    }
    Figure figure =
        SeriesFigure("Delay against load",
                     AxisAround("offered load (time on air / time)", all, &Point::x, false),
                     AxisAround("mean delay (s)", all, &Point::y, true),
                     all);
    for (const Point& point : unsettled)
    {
        figure.Label(point, "*", {8, -1});
    }
    return figure;
}

} // namespace ns3::delaysched
