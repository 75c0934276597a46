// SPDX-License-Identifier: GPL-2.0-only

#include "io/report/reports.h"

#include "deployment/tracks.h"
#include "deployment/uncertainty.h"
#include "io/report/charts.h"
#include "io/report/diagrams.h"
#include "io/report/mission-figures.h"
#include "io/report/page.h"
#include "io/write/plan-measures.h"
#include "io/write/run-notes.h"
#include "plan/forecast.h"
#include "sim/macs.h"

#include <algorithm>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// A page's tables scroll, so they may be longer than a terminal's.
constexpr size_t MOST_LINKS_ON_A_PAGE = 3000;

void
AddSchedule(Page& page,
            const Schedule& schedule,
            const std::vector<std::string>& linkNames,
            size_t style)
{
    page.Add(ScheduleFigure(schedule, linkNames, style));
    Table rates = ScheduleTable(schedule, linkNames);
    rates.headings.pop_back();
    for (auto& row : rates.rows)
    {
        row.pop_back();
    }
    page.Add(rates);
}

void
AddSpaceTime(Page& page,
             const NamedPlan& leader,
             const NamedPlan* beside,
             const std::string& when = "")
{
    const Plan& plan = *leader.plan;
    std::string words = EntryOf(MacOf(plan)).idea;
    if (plan.kind != PlanKind::FRAMED && plan.kind != PlanKind::NODE_TDMA && PacketsCross(plan))
    {
        words = "Packets cross in flight. " + words;
    }
    if (beside != nullptr)
    {
        words += std::string(" ") + EntryOf(MacOf(*beside->plan)).idea;
    }
    page.Section(plan.kind == PlanKind::DELAY_AWARE ? "Why it works" : "Space and time",
                 words + when);
    const Duration window = SpaceTimeWindow(plan, beside != nullptr ? beside->plan : nullptr);
    page.Add(SpaceTimeFigure(leader, window));
    if (beside != nullptr)
    {
        page.Add(SpaceTimeFigure(*beside, window));
    }
}

void
AddPlan(Page& page, const NamedPlan& named)
{
    const Plan& plan = *named.plan;
    const std::string quality = ProvenQuality(plan);
    page.Section("The " + named.name + " schedule",
                 "The longest wait is the longest time between two starts of one link." +
                     std::string(HasShortGrid(plan) ? " Rates are transmissions per slot." : "") +
                     (quality.empty() ? "" : " The schedule is " + quality + "."));
    page.Add(MapFigure(plan, named.style));
    if (HasShortGrid(plan))
    {
        AddSchedule(page, plan.solution.schedule, LinkNames(plan.deployment), named.style);
    }
    else
    {
        page.Add(TimetableFigure(plan, named.style));
        page.Add(TurnTable(plan, MOST_LINKS_ON_A_PAGE));
    }
    for (const Table& table : {SummaryTable(plan), GridTable(plan), RouteTable(plan)})
    {
        page.Add(table);
    }
}

/// Of the phases that have turns, the one nearest to this time.
std::optional<size_t>
PhaseNear(const Plan& mission, Duration time)
{
    std::optional<size_t> nearest;
    Duration least = Duration::max();
    for (size_t index = 0; index < mission.phases.size(); ++index)
    {
        const MissionPhase& phase = mission.phases[index];
        const Duration apart = std::max({phase.start - time, time - EndOf(phase), Duration{}});
        if (!phase.timetable.entries.empty() && apart < least)
        {
            nearest = index;
            least = apart;
        }
    }
    return nearest;
}

/// Draws the periods that run in the middle of the mission.
void
AddOnePhase(Page& page, const NamedPlan& leader, const NamedPlan* beside)
{
    const Plan& mission = *leader.plan;
    const std::optional<size_t> index = PhaseNear(mission, MissionLengthOf(mission) / 2);
    if (!index)
    {
        return;
    }
    const MissionPhase& phase = mission.phases[*index];
    const auto rowOf = [](const NamedPlan& row, size_t at, const Plan& plan) {
        return NamedPlan{row.name + ", phase " + std::to_string(at + 1), &plan, row.style};
    };
    const Plan drawn = PhasePlans(mission).Of(*index);
    const std::string name = "phase " + std::to_string(*index + 1) + " of " +
                             std::to_string(mission.phases.size()) + ", from " +
                             ReadableTime(phase.start) + " to " + ReadableTime(EndOf(phase));
    const std::string when = " This is " + name + ", with the nodes where they are in its middle.";
    const Duration middle = (phase.start + EndOf(phase)) / 2;
    if (const auto other = beside != nullptr ? PhaseNear(*beside->plan, middle) : std::nullopt)
    {
        const Plan rival = PhasePlans(*beside->plan).Of(*other);
        const NamedPlan rivalRow = rowOf(*beside, *other, rival);
        AddSpaceTime(page, rowOf(leader, *index, drawn), &rivalRow, when);
    }
    else
    {
        AddSpaceTime(page, rowOf(leader, *index, drawn), nullptr, when);
    }
    page.Section("One phase of the " + leader.name + " schedule",
                 "The links and turns of " + name + ".");
    page.Add(MapFigure(drawn, leader.style));
    page.Add(TimetableFigure(drawn, leader.style));
}

/// The leader's plan in figures and tables, with its rival's packets in space and time.
void
AddDrawnPlan(Page& page, const NamedPlan& leader, const NamedPlan* beside)
{
    const Plan& plan = *leader.plan;
    if (plan.phases.empty())
    {
        AddSpaceTime(page, leader, beside);
        AddPlan(page, leader);
        return;
    }
    AddOnePhase(page, leader, beside);
    page.Section("The whole " + leader.name + " schedule",
                 "A link or a flow is served in the part of the mission in which it has turns or a "
                 "route. A link's longest wait includes the time before its first turn and after "
                 "its last.");
    for (const Table& table :
         {SummaryTable(plan), TurnTable(plan, MOST_LINKS_ON_A_PAGE), RouteTable(plan)})
    {
        page.Add(table);
    }
}

void
AddMission(Page& page, const Deployment* deployment, const std::optional<Figure>& overTime)
{
    const bool hasTracks = deployment != nullptr && IsMission(*deployment);
    if (!hasTracks && !overTime)
    {
        return;
    }
    page.Section("The mission",
                 "Delays change as the nodes move, so a schedule comes in phases. Each runs one "
                 "timetable for some rounds.");
    if (hasTracks)
    {
        page.Add(TrackFigure(*deployment));
    }
    if (overTime)
    {
        page.Add(*overTime);
    }
}

void
AddTradeOff(Page& page, const std::vector<NamedPlan>& plans, const std::vector<RunResult>& runs)
{
    const std::optional<Figure> waits = TradeOffFigure(plans);
    const std::optional<Figure> delays = DelayFigure(runs);
    if (!waits && !delays)
    {
        return;
    }
    page.Section("The trade-off",
                 std::string(waits ? "Each schedule's utilisation, when saturated, stands against "
                                     "the longest time between two starts of one link; up and to "
                                     "the left is better. "
                                   : "") +
                     (delays ? "Delays are simulated, and are those of the packets that arrive. An "
                               "asterisk marks any run that did not reach its steady state."
                             : ""));
    for (const std::optional<Figure>& figure : {waits, delays})
    {
        if (figure)
        {
            page.Add(*figure);
        }
    }
}

void
AddPositionError(Page& page, const std::vector<NamedPlan>& named, uint64_t seed)
{
    std::vector<const Plan*> plans;
    for (const NamedPlan& each : named)
    {
        if (!each.plan->phases.empty())
        {
            // The curves hold for one timetable at fixed places.
            return;
        }
        plans.push_back(each.plan);
    }
    if (const auto curves = CurvesOfPositionError(plans, seed))
    {
        page.Section(
            "If the nodes are elsewhere",
            "Each schedule stays as planned, while every node is moved by the error in a random "
            "direction. A point is the predicted utilisation when saturated, times the part of the "
            "time on air that suffers no collision. That part is found by the checker, not by "
            "simulation, as the mean of " +
                std::to_string(curves->seas) +
                " draws that are the same for all schedules. Speed, clocks and who hears whom stay "
                "as "
                "stated. A schedule planned for an error, by --uncertainty, loses nothing up to "
                "it.");
        page.Add(PositionErrorFigure(named, *curves));
    }
    else if (!plans.empty() && !plans[0]->deployment.positions.empty())
    {
        page.Section("If the nodes are elsewhere",
                     std::string("These schedules are too large to check at each error.") +
                         (AllHaveRadii(plans[0]->deployment)
                              ? ""
                              : " A sweep with --vary actual.position=1,10,100 simulates it."));
    }
}

std::string
FindingOf(const Plan& plan, const std::optional<Plan>& framed)
{
    return SettingInWords({&plan.deployment}) + ", the " + ToString(MacOf(plan)) +
           " schedule has a utilisation of " + Fixed(plan.utilisation, 3) +
           " and a longest wait of " + ReadableTime(LongestWaitOf(plan)) +
           (framed ? ", against " + Fixed(framed->utilisation, 3) + " and " +
                         ReadableTime(LongestWaitOf(*framed)) + " for " + ToString(MacOf(*framed))
                   : "") +
           "." +
           (plan.predictedDelay ? " At the given load, its predicted mean delay is " +
                                      Short(*plan.predictedDelay) + " s."
                                : "");
}

std::string
WordsFor(const std::vector<RunResult>& runs)
{
    std::string words =
        "Utilisation is delivered time on air per unit of time, summed over the links.";
    std::set<MacKind> kinds;
    for (const RunResult& run : runs)
    {
        kinds.insert(run.mac);
    }
    if (!runs.empty() && runs[0].steady)
    {
        words += " Every row is offered the same load, so compare their delays.";
    }
    else if (kinds.size() > 1 && kinds.count(MacKind::DELAY_AWARE) > 0)
    {
        words += " The gain is the delay-aware MAC's " + NameOfScore(runs[0]) +
                 " over that of the row, both from what arrived.";
    }
    return words;
}

void
AddBars(Page& page, const std::vector<RunResult>& runs)
{
    if (!runs.empty() && !runs[0].steady)
    {
        page.Add(BarFigure(runs,
                           "Objective",
                           NameOfScore(runs[0]) + " (time on air / time)",
                           &RunResult::simulatedScore,
                           [](const RunResult& run) {
                               return run.plan && run.plan->solution.objective == run.objective
                                          ? std::optional(run.plan->score)
                                          : std::nullopt;
                           }));
    }
    page.Add(BarFigure(runs,
                       "Throughput",
                       "utilisation (time on air / time)",
                       &RunResult::utilisation,
                       [](const RunResult& run) {
                           return run.plan && !run.steady ? std::optional(run.plan->utilisation)
                                                          : std::nullopt;
                       }));
    const std::optional<LoadPoint> light = runs.empty() ? std::nullopt : runs[0].light;
    page.Add(BarFigure(
        runs,
        light ? "Latency at a load of " + Short(light->load) : "Latency",
        "mean delay (s)",
        [](const RunResult& run) {
            const double delay = run.light ? run.light->meanDelay : run.meanDelay;
            return delay > 0 ? std::optional(delay) : std::nullopt;
        },
        [](const RunResult& run) { return run.light ? std::nullopt : run.predictedDelay; }));
}

/// Ours, or else the user's own, or else the one that knows most.
const NamedPlan*
RowToDraw(const std::vector<NamedPlan>& plans)
{
    for (const PlanKind kind : {PlanKind::DELAY_AWARE,
                                PlanKind::GIVEN,
                                PlanKind::GREEDY,
                                PlanKind::NODE_TDMA,
                                PlanKind::FRAMED})
    {
        for (const NamedPlan& row : plans)
        {
            if (row.plan->kind == kind)
            {
                return &row;
            }
        }
    }
    return nullptr;
}

/// Frames, whose guards show what is gained, or else the other row with the highest score.
const NamedPlan*
RowBeside(const NamedPlan& drawn, const std::vector<NamedPlan>& plans)
{
    const auto rank = [](const NamedPlan& row) {
        return std::pair(row.plan->kind == PlanKind::FRAMED, row.plan->score);
    };
    const NamedPlan* best = nullptr;
    for (const NamedPlan& row : plans)
    {
        if (&row != &drawn && (best == nullptr || rank(row) > rank(*best)))
        {
            best = &row;
        }
    }
    return best;
}

Table
IdeaTable(const std::vector<RunResult>& runs)
{
    Table table{"macs", {}, "ll", {}};
    for (const RunResult& run : runs)
    {
        table.rows.push_back({NameOf(run), EntryOf(run.mac).idea});
    }
    return table;
}

} // namespace

std::string
ToHtml(const Solution& solution,
       const std::vector<std::string>& linkNames,
       const Provenance& provenance)
{
    Page page("Schedule", provenance);
    page.Section("The schedule",
                 "Rates are transmissions per slot. The link form has no geometry to draw.");
    AddSchedule(page, solution.schedule, linkNames, 0);
    page.Add(SummaryTable(solution));
    return page.ToHtml();
}

std::string
ToHtml(const Plan& plan, const std::optional<Plan>& framed, const Provenance& provenance)
{
    Page page("Schedule", provenance);
    page.Finding(FindingOf(plan, framed));
    const auto named = [](const Plan& each) {
        const std::string name = ToString(MacOf(each));
        return NamedPlan{name, &each, StylesOfRows(std::vector{name})[0]};
    };
    std::vector<NamedPlan> plans{named(plan)};
    if (framed)
    {
        plans.push_back(named(*framed));
    }
    if (!plan.phases.empty())
    {
        AddMission(page, &plan.deployment, PhaseFigure(plans));
    }
    AddDrawnPlan(page, plans[0], RowBeside(plans[0], plans));
    if (framed)
    {
        AddTradeOff(page, plans, {});
    }
    AddPositionError(page, plans, provenance.seed);
    return page.ToHtml();
}

std::string
ToHtml(const std::vector<RunResult>& runs, const Provenance& provenance)
{
    return ToHtml(runs, ConditionsOf(runs), provenance);
}

std::string
ToHtml(const std::vector<RunResult>& runs,
       const RunConditions& conditions,
       const Provenance& provenance)
{
    Page page("Comparison", provenance);
    page.Finding(FindingOf(runs, conditions));
    page.Section("Throughput and latency", WordsFor(runs));
    AddBars(page, runs);
    for (const Table& table : RunTables(runs, conditions))
    {
        page.Add(table);
    }
    AddMission(page, conditions.deployment, ThroughputOverTimeFigure(runs));
    const std::vector<NamedPlan> plans = PlansOf(runs);
    AddTradeOff(page, plans, runs);
    AddPositionError(page, plans, provenance.seed);
    if (const NamedPlan* drawn = RowToDraw(plans))
    {
        AddDrawnPlan(page, *drawn, RowBeside(*drawn, plans));
    }
    page.Section("The MACs", "All run on the same nodes, channel, PHY and modem.");
    page.Add(IdeaTable(runs));
    return page.ToHtml();
}

} // namespace ns3::delaysched
