// SPDX-License-Identifier: GPL-2.0-only

#include "io/report/mission-figures.h"

#include "deployment/tracks.h"
#include "io/report/diagrams.h"
#include "io/write/plan-measures.h"
#include "plan/forecast.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Of all tracks together. More would swell the page, and show nothing.
constexpr size_t MOST_TRACK_POINTS_DRAWN = 12000;
/// Points that are nearer than this part of the map's width fall on one pixel.
constexpr double FINEST_PART_OF_MAP = 1e-3;
constexpr double START_MARK_PART_OF_MAP = 0.011;
/// Steps of a few pixels each.
constexpr size_t MOST_STEPS_DRAWN = 150;
constexpr double PIXELS_OF_TIME = 500;
constexpr size_t BLACK_SQUARE = 6;

/// Without the points that lie nearer than this to the last one kept.
std::vector<Point>
Thinned(const std::vector<Point>& track, double metres)
{
    std::vector<Point> kept{track.front()};
    for (const Point& point : track)
    {
        const double apart = std::hypot(point.x - kept.back().x, point.y - kept.back().y);
        if (apart >= metres || &point == &track.back())
        {
            kept.push_back(point);
        }
    }
    return kept;
}

std::vector<Point>
ThinnedToAtMost(const std::vector<Point>& track, size_t points, double metres)
{
    std::vector<Point> kept = Thinned(track, metres);
    while (kept.size() > points)
    {
        metres *= 2;
        kept = Thinned(track, metres);
    }
    return kept;
}

/// A value that holds for some seconds of a mission.
struct TimeStep
{
    double from;
    double until;
    double value;
};

struct SteppedRow
{
    std::string name;
    size_t style;
    std::vector<TimeStep> steps;
};

/// With neighbours joined in their mean, until they are few enough to draw.
std::vector<TimeStep>
Coarsened(const std::vector<TimeStep>& steps)
{
    const size_t joined = (steps.size() + MOST_STEPS_DRAWN - 1) / MOST_STEPS_DRAWN;
    std::vector<TimeStep> coarse;
    for (size_t first = 0; first < steps.size(); first += joined)
    {
        const size_t end = std::min(steps.size(), first + joined);
        double sum = 0;
        for (size_t step = first; step < end; ++step)
        {
            sum += steps[step].value * (steps[step].until - steps[step].from);
        }
        const double from = steps[first].from;
        const double until = steps[end - 1].until;
        coarse.push_back({from, until, sum / (until - from)});
    }
    return coarse;
}

/// The unit in which to show a mission of so many seconds, and its seconds.
std::pair<const char*, double>
UnitOfMission(double seconds)
{
    constexpr double MOST_SECONDS_SHOWN = 3600;
    constexpr double MOST_MINUTES_SHOWN = 300;
    if (seconds <= MOST_SECONDS_SHOWN)
    {
        return {"s", 1};
    }
    return seconds <= 60 * MOST_MINUTES_SHOWN ? std::pair("min", 60.0) : std::pair("h", 3600.0);
}

Figure
StepFigure(const char* title, const char* axis, std::vector<SteppedRow> rows)
{
    double end = 0;
    double most = 0;
    for (SteppedRow& row : rows)
    {
        row.steps = Coarsened(row.steps);
        for (const TimeStep& step : row.steps)
        {
            end = std::max(end, step.until);
            most = std::max(most, step.value);
        }
    }
    const auto [unit, seconds] = UnitOfMission(end);
    Figure figure(title,
                  {std::string("time in the mission (") + unit + ")", 0, end / seconds},
                  {axis, 0, 1.12 * most},
                  PIXELS_OF_TIME);
    for (const auto& [name, style, steps] : rows)
    {
        std::vector<Point> points;
        for (const auto& [from, until, value] : steps)
        {
            points.push_back({from / seconds, value});
            points.push_back({until / seconds, value});
        }
        figure.Curve(points, style, name);
    }
    return figure;
}

} // namespace

Figure
TrackFigure(const Deployment& mission)
{
    const Deployment flown = During(mission, mission, {{}, MissionLength(mission)});
    std::vector<Point> starts;
    std::vector<Point> all;
    std::vector<std::vector<Point>> tracks(flown.nodes.size());
    for (size_t node = 0; node < tracks.size(); ++node)
    {
        starts.push_back({flown.positions[node].x, flown.positions[node].y});
        for (size_t point = 0; IsMission(flown) && point < flown.tracks[node].size(); ++point)
        {
            const Position& place = flown.tracks[node][point].position;
            tracks[node].push_back({place.x, place.y});
        }
        all.push_back(starts.back());
        all.insert(all.end(), tracks[node].begin(), tracks[node].end());
    }
    Figure figure = EmptyMap("Tracks, each from its dot; squares stand still", all);
    const double width = figure.SpanOfX();
    size_t moving = 0;
    for (size_t node = 0; node < tracks.size(); ++node)
    {
        if (tracks[node].empty())
        {
            figure.Marker(starts[node], BLACK_SQUARE);
            continue;
        }
        const std::string colour = Colour(moving++);
        figure.Line(ThinnedToAtMost(tracks[node],
                                    MOST_TRACK_POINTS_DRAWN / tracks.size(),
                                    FINEST_PART_OF_MAP * width),
                    "class='track' fill='none' stroke-width='1.4' stroke='" + colour + "'");
        figure.Circle(starts[node], START_MARK_PART_OF_MAP * width, "fill='" + colour + "'");
    }
    NameNodes(flown.nodes, starts, figure);
    return figure;
}

Figure
PhaseFigure(const std::vector<NamedPlan>& missions)
{
    std::vector<SteppedRow> rows;
    for (const auto& [name, plan, style] : missions)
    {
        const PhasePlans plans(*plan);
        rows.push_back({name, style, {}});
        for (size_t index = 0; index < plan->phases.size(); ++index)
        {
            const MissionPhase& phase = plan->phases[index];
            if (const Duration time = TimeWithin(*plan, phase); time.count() > 0)
            {
                rows.back().steps.push_back({ToSeconds(phase.start),
                                             ToSeconds(phase.start + time),
                                             plans.Of(index).utilisation});
            }
        }
    }
    return StepFigure("Utilisation over time", "utilisation (time on air / time)", std::move(rows));
}

std::optional<Figure>
ThroughputOverTimeFigure(const std::vector<RunResult>& runs)
{
    const std::vector<size_t> styles = StylesOfRows(runs);
    std::vector<SteppedRow> rows;
    for (size_t row = 0; row < runs.size(); ++row)
    {
        const std::vector<double>& rates = runs[row].throughputOverTime;
        if (rates.empty())
        {
            continue;
        }
        const double step = runs[row].seconds / static_cast<double>(rates.size());
        rows.push_back({NameOf(runs[row]), styles[row], {}});
        for (size_t index = 0; index < rates.size(); ++index)
        {
            const double from = step * static_cast<double>(index);
            rows.back().steps.push_back({from, from + step, rates[index]});
        }
    }
    if (rows.empty())
    {
        return std::nullopt;
    }
    return StepFigure("Throughput over time", "payload that arrives (b/s)", std::move(rows));
}

} // namespace ns3::delaysched
