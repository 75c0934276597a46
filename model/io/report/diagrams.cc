// SPDX-License-Identifier: GPL-2.0-only

#include "io/report/diagrams.h"

#include "deployment/propagation.h"
#include "deployment/uncertainty.h"
#include "io/write/table.h"
#include "io/write/turn-names.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace ns3::delaysched
{

namespace
{

constexpr uint32_t MOST_NODES_DRAWN = 60;
constexpr size_t MOST_LINKS_DRAWN = 400;
constexpr size_t MOST_TURNS_DRAWN = 3000;
/// A period of up to so many packets' time fits the page's width, with each packet still visible.
constexpr int64_t MOST_PACKETS_IN_WINDOW = 90;
/// A window of more packets than this gets the page's whole width.
constexpr int64_t MOST_PACKETS_IN_HALF_WIDTH = 16;

struct DrawnTurn
{
    Duration start;
    Duration length;
    size_t entry;
};

/// Without positions, places the nodes by their distances from the two that are farthest apart.
std::vector<Point>
PlacesOf(const Deployment& deployment)
{
    std::vector<Point> places;
    for (const Position& position : deployment.positions)
    {
        places.push_back({position.x, position.y});
    }
    if (!places.empty())
    {
        return places;
    }
    const auto apart = [&](uint32_t a, uint32_t b) {
        return ToSeconds(deployment.paths[a][b].delay) * SpeedOf(deployment);
    };
    const auto farthest = [&](uint32_t from) {
        uint32_t best = from;
        for (uint32_t node = 0; node < deployment.nodes.size(); ++node)
        {
            best = apart(from, node) > apart(from, best) ? node : best;
        }
        return best;
    };
    const uint32_t right = farthest(0);
    const uint32_t left = farthest(right);
    const double base = std::max(1e-9, apart(left, right));
    for (uint32_t node = 0; node < deployment.nodes.size(); ++node)
    {
        const double x =
            (std::pow(apart(left, node), 2) - std::pow(apart(right, node), 2) + base * base) /
            (2 * base);
        const double y = std::sqrt(std::max(0.0, std::pow(apart(left, node), 2) - x * x));
        const auto misfit = [&](double side) {
            double sum = 0;
            for (uint32_t other = 0; other < node; ++other)
            {
                sum += std::abs(std::hypot(x - places[other].x, side - places[other].y) -
                                apart(node, other));
            }
            return sum;
        };
        places.push_back({x, misfit(-y) < misfit(y) ? -y : y});
    }
    return places;
}

std::pair<double, double>
Extent(const std::vector<Point>& places, double Point::*axis)
{
    const auto [least, most] =
        std::minmax_element(places.begin(), places.end(), [&](const Point& a, const Point& b) {
            return a.*axis < b.*axis;
        });
    return {(*least).*axis, (*most).*axis};
}

double
Length(const std::pair<double, double>& extent)
{
    return extent.second - extent.first;
}

/// Nodes in order along the network's longer side, so that neighbours get neighbouring rows.
std::vector<uint32_t>
RowOrder(const Deployment& deployment)
{
    const std::vector<Point> places = PlacesOf(deployment);
    double Point::*axis = Length(Extent(places, &Point::x)) >= Length(Extent(places, &Point::y))
                              ? &Point::x
                              : &Point::y;
    std::vector<uint32_t> order(places.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](uint32_t a, uint32_t b) {
        return places[a].*axis < places[b].*axis;
    });
    order.resize(std::min<size_t>(order.size(), MOST_NODES_DRAWN));
    return order;
}

Duration
LongestDelay(const Deployment& deployment)
{
    const std::vector<uint32_t> nodes = RowOrder(deployment);
    Duration longest{};
    for (uint32_t sender : nodes)
    {
        for (uint32_t receiver : nodes)
        {
            if (const Path path = PathBetween(deployment, sender, receiver); path.exists)
            {
                longest = std::max(longest, path.delay);
            }
        }
    }
    return longest;
}

/// The transmissions that are on the air somewhere between time 0 and the window's end.
std::vector<DrawnTurn>
TurnsWithin(const Plan& plan, Duration window)
{
    const Timetable& timetable = plan.timetable;
    const Duration earliest = -LongestDelay(plan.deployment) - timetable.packet;
    std::vector<DrawnTurn> turns;
    for (int64_t round = earliest / timetable.period - 1;
         round * timetable.period < window && !timetable.entries.empty() &&
         turns.size() < MOST_TURNS_DRAWN;
         ++round)
    {
        for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
        {
            if (const Duration start = round * timetable.period + timetable.entries[entry].start;
                start > earliest && start < window)
            {
                turns.push_back({start, LengthOf(timetable, entry), entry});
            }
        }
    }
    return turns;
}

/// The attributes of a turn's box.
std::string
TurnIn(size_t style, const std::string& stroke)
{
    return "class='turn' fill='" + Colour(style) + "' stroke='" + stroke + "' stroke-width='0.6'";
}

} // namespace

Figure
EmptyMap(const std::string& title, const std::vector<Point>& places)
{
    const auto xs = Extent(places, &Point::x);
    const auto ys = Extent(places, &Point::y);
    const double width = 1.25 * std::max({Length(xs), Length(ys), 1.0});
    const double height = std::max(1.25 * Length(ys), width / 3);
    const Point centre{(xs.first + xs.second) / 2, (ys.first + ys.second) / 2};
    return {title,
            {"x (m)", centre.x - width / 2, centre.x + width / 2},
            {"y (m)", centre.y - height / 2, centre.y + height / 2},
            420,
            420 * height / width};
}

void
NameNodes(const std::vector<std::string>& names, const std::vector<Point>& places, Figure& map)
{
    if (places.size() > MOST_NODES_DRAWN)
    {
        return;
    }
    for (size_t node = 0; node < places.size(); ++node)
    {
        map.LabelApart(places[node], names[node]);
    }
}

Figure
MapFigure(const Plan& plan, size_t style)
{
    const Deployment& deployment = plan.deployment;
    const std::vector<Point> places = PlacesOf(deployment);
    Figure figure =
        EmptyMap(deployment.positions.empty() ? "Nodes, placed by their delays, and links in use"
                                              : "Nodes, and links in use",
                 places);
    std::set<std::pair<uint32_t, uint32_t>> arrows;
    for (uint32_t link : LinksInUse(plan.timetable))
    {
        for (uint32_t receiver : ReceiversOf(deployment, link))
        {
            arrows.emplace(deployment.links[link].sender, receiver);
        }
    }
    for (const auto& [sender, receiver] : arrows)
    {
        figure.Arrow(places[sender],
                     places[receiver],
                     "stroke='" + Colour(style) +
                         (arrows.size() > 60 ? "' opacity='0.15'" : "' stroke-width='1.4'"));
    }
    for (size_t node = 0; node < places.size(); ++node)
    {
        if (const double radius = RadiusOf(deployment, node); radius > 0)
        {
            figure.Circle(places[node], radius, "fill='#e69f00' fill-opacity='0.25'");
        }
        figure.Marker(places[node], 1);
    }
    NameNodes(deployment.nodes, places, figure);
    return figure;
}

Figure
ScheduleFigure(const Schedule& schedule, const std::vector<std::string>& linkNames, size_t style)
{
    const int64_t slots = std::min<int64_t>(schedule.Period(), 240);
    const std::vector<int64_t> counts = schedule.Counts();
    std::vector<uint32_t> links;
    std::vector<std::string> names;
    for (uint32_t link = 0; link < counts.size() && links.size() < MOST_LINKS_DRAWN; ++link)
    {
        if (counts[link] > 0 || counts.size() <= 12)
        {
            links.push_back(link);
            names.push_back(linkNames[link]);
        }
    }
    const auto rows = static_cast<double>(links.size());
    const bool cut = slots < schedule.Period() || links.size() == MOST_LINKS_DRAWN;
    Figure figure(cut ? "The first part of the schedule" : "One period of the schedule",
                  {"time (slots)", 0, static_cast<double>(slots), {}, true},
                  {"link", rows, 0, names},
                  440,
                  std::clamp(18 * rows, 100.0, 520.0));
    for (size_t row = 0; row < links.size(); ++row)
    {
        for (int64_t slot = 0; slot < slots; ++slot)
        {
            if (const Point corner{static_cast<double>(slot), static_cast<double>(row)};
                schedule.IsActive(links[row], slot))
            {
                figure.Box({corner.x + 0.04, corner.y + 0.1},
                           {corner.x + 0.96, corner.y + 0.9},
                           TurnIn(style, Colour(style)));
            }
        }
    }
    figure.Legend("fill='" + Colour(style) + "'", "a packet starts");
    return figure;
}

Figure
TimetableFigure(const Plan& plan, size_t style)
{
    const Timetable& timetable = plan.timetable;
    const TurnNames turns(plan);
    const std::set<uint32_t> used(turns.ofEntry.begin(), turns.ofEntry.end());
    std::vector<uint32_t> links(used.begin(), used.end());
    const bool cut = links.size() > MOST_LINKS_DRAWN || timetable.entries.size() > MOST_TURNS_DRAWN;
    links.resize(std::min(links.size(), MOST_LINKS_DRAWN));
    std::vector<std::string> names;
    std::vector<double> rowOf(turns.names.size(), -1);
    for (uint32_t link : links)
    {
        rowOf[link] = static_cast<double>(names.size());
        names.push_back(turns.names[link]);
    }
    const Duration window = timetable.entries.size() > MOST_TURNS_DRAWN
                                ? timetable.entries[MOST_TURNS_DRAWN].start
                                : timetable.period;
    const auto [unit, scale] = TimeUnit(window);
    const auto rows = static_cast<double>(links.size());
    Figure figure(cut ? "The first part of the schedule" : "One period of the schedule",
                  {std::string("time (") + unit + ")", 0, scale * ToSeconds(window)},
                  {"link", rows, 0, names},
                  440,
                  std::clamp(18 * rows, 100.0, 520.0));
    for (const auto& [start, length, entry] : TurnsWithin(plan, window))
    {
        if (const double row = rowOf[turns.ofEntry[entry]];
            row >= 0 && (start + length).count() > 0)
        {
            figure.Box({scale * ToSeconds(start), row + 0.1},
                       {scale * ToSeconds(start + length), row + 0.9},
                       TurnIn(style, Colour(style)));
        }
    }
    figure.Legend("fill='" + Colour(style) + "'",
                  timetable.sharedWith.empty() ? "the link sends" : "one of the links sends");
    return figure;
}

bool
PacketsCross(const Plan& plan)
{
    // A transmission that starts while an earlier one of another link has yet to arrive in full.
    const Timetable& timetable = plan.timetable;
    const auto& links = plan.deployment.links;
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        const auto [start, link] = timetable.entries[entry];
        const size_t following = (entry + 1) % timetable.entries.size();
        const Timetable::Entry& next = timetable.entries[following];
        if (next.link != link &&
            next.start + (following == 0 ? timetable.period : Duration{}) <
                start + LengthOf(timetable, entry) +
                    PathBetween(plan.deployment, links[link].sender, links[link].receiver).delay)
        {
            return true;
        }
    }
    return false;
}

Duration
SpaceTimeWindow(const Plan& plan, const Plan* beside)
{
    const Duration packet = plan.timing.packet;
    const Duration flight = LongestDelay(plan.deployment) + packet;
    const Duration crossing = std::max(8 * packet, flight + 2 * packet);
    Duration window = crossing;
    if (beside != nullptr)
    {
        // Long enough to show a guard.
        const Duration span = beside->kind == PlanKind::FRAMED && beside->onGrid
                                  ? beside->timing.slot
                                  : beside->timetable.period;
        window = std::max(window, std::min(span + 4 * packet, 3 * crossing));
    }
    return plan.timetable.period / packet < MOST_PACKETS_IN_WINDOW
               ? std::max(window, plan.timetable.period + flight)
               : window;
}

Figure
SpaceTimeFigure(const NamedPlan& row, Duration window)
{
    const Plan& plan = *row.plan;
    const std::string title = "Space and time: " + row.name +
                              (plan.burst > 1 ? ", burst " + std::to_string(plan.burst) : "");
    const Deployment& deployment = plan.deployment;
    const std::vector<uint32_t> order = RowOrder(deployment);
    std::vector<std::string> names;
    std::vector<double> rowOf(deployment.nodes.size(), -1);
    for (uint32_t node : order)
    {
        rowOf[node] = static_cast<double>(names.size()) + 0.5;
        names.push_back(deployment.nodes[node]);
    }
    const auto [unit, scale] = TimeUnit(window);
    const auto at = [scale = scale](Duration time) { return ToSeconds(time) * scale; };
    const auto rows = static_cast<double>(names.size());
    Figure figure(title,
                  {std::string("time (") + unit + ")", 0, at(window)},
                  {"node", rows, 0, names},
                  window / plan.timing.packet > MOST_PACKETS_IN_HALF_WIDTH ? 1040 : 470,
                  std::clamp(56 * rows, 200.0, 560.0));
    const std::string sending = TurnIn(row.style, "white");
    const std::string receiving = "fill='#f0e442' stroke='#222' stroke-width='0.8'";
    const std::string flying =
        "fill='#56b4e9' fill-opacity='0.22' stroke='#56b4e9' stroke-width='0.5'";
    const std::string overheard = "fill='url(#hatch)'";
    // A row's upper half shows what the node sends; its lower half, what reaches it.
    const auto bar = [&](const DrawnTurn& turn,
                         Duration delay,
                         uint32_t node,
                         double side,
                         const std::string& style) {
        figure.Box({at(turn.start + delay), rowOf[node]},
                   {at(turn.start + delay + turn.length), rowOf[node] + side * 0.2},
                   style);
    };
    const std::vector<DrawnTurn> turns = TurnsWithin(plan, window);
    for (const auto& [start, length, entry] : turns)
    {
        const uint32_t sender = deployment.links[plan.timetable.entries[entry].link].sender;
        for (uint32_t receiver : ProtectedAt(deployment, plan.timetable, entry))
        {
            if (rowOf[sender] >= 0 && rowOf[receiver] >= 0)
            {
                const Duration arrival = start + PathBetween(deployment, sender, receiver).delay;
                figure.Polygon({{at(start), rowOf[sender]},
                                {at(start + length), rowOf[sender]},
                                {at(arrival + length), rowOf[receiver]},
                                {at(arrival), rowOf[receiver]}},
                               flying);
            }
        }
    }
    for (const DrawnTurn& turn : turns)
    {
        const uint32_t sender = deployment.links[plan.timetable.entries[turn.entry].link].sender;
        const std::vector<uint32_t> receivers = ProtectedAt(deployment, plan.timetable, turn.entry);
        for (uint32_t node : order)
        {
            if (node == sender)
            {
                bar(turn, {}, node, -1, sending);
            }
            else if (const Path path = PathBetween(deployment, sender, node); path.exists)
            {
                const bool wanted = std::count(receivers.begin(), receivers.end(), node) > 0;
                bar(turn, path.delay, node, 1, wanted ? receiving : overheard);
            }
        }
    }
    if (const double period = at(plan.timetable.period); period < at(window))
    {
        figure.Line({{period, 0}, {period, rows}}, "stroke='#222' stroke-dasharray='5 3'");
        figure.Label({period, 0}, "one period ends", {-4, 13}, "end");
    }
    for (const auto& [style, name] :
         {std::pair(sending, "sending"),
          {flying, "in flight"},
          {receiving, plan.timetable.sharedWith.empty() ? "receiving" : "may receive"},
          {overheard, "interference"}})
    {
        figure.Legend(style, name);
    }
    return figure;
}

} // namespace ns3::delaysched
