// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/tracks.h"
#include "io/read/times.h"
#include "io/write/mission-tables.h"
#include "io/write/plan-measures.h"
#include "io/write/result-tables.h"
#include "io/write/run-notes.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// Of its length. Phases may end a little early, where no further round fits.
constexpr double WHOLE_MISSION_FROM = 0.99;

/// With more flows, a row gives only their least, median and greatest figures.
constexpr size_t MOST_FLOWS_LISTED = 6;

std::string
Reasons(const LinkStatistics& counts)
{
    std::string text;
    for (size_t reason = 0; reason < DROP_REASONS; ++reason)
    {
        if (counts.drops[reason] > 0)
        {
            text += (text.empty() ? "" : ", ") + std::to_string(counts.drops[reason]) + " " +
                    ToString(static_cast<DropReason>(reason));
        }
    }
    if (counts.foreignInterference > 0)
    {
        text += " (another network overlapped " + std::to_string(counts.foreignInterference) + ")";
    }
    return text;
}

std::string
WaitOf(const RunResult& run)
{
    return run.plan ? Short(ToSeconds(LongestWaitOf(*run.plan))) : "-";
}

/// A delay of packets that never arrived is not zero.
std::string
DelayIfAny(double seconds)
{
    return seconds > 0 ? Short(seconds) : "-";
}

Table
SaturatedTable(const std::vector<RunResult>& runs)
{
    Table table{"runs",
                {"mac",
                 "predicted",
                 "simulated",
                 "b/s",
                 "longest wait (s)",
                 runs[0].light ? "light-load delay (s)" : "delay (s)",
                 "J/bit",
                 "offered",
                 "lost",
                 "score",
                 "gain"},
                "lrrrrrrrrrr",
                {}};
    for (const RunResult& run : runs)
    {
        const std::optional<double> gain = GainOver(run, runs);
        table.rows.push_back({NameOf(run),
                              run.plan ? Fixed(run.plan->utilisation, 3) : "-",
                              Fixed(run.utilisation, 3),
                              Short(run.throughputBps),
                              WaitOf(run),
                              DelayIfAny(run.light ? run.light->meanDelay : run.meanDelay),
                              run.joulesPerBit ? Short(*run.joulesPerBit) : "-",
                              std::to_string(run.total.offered),
                              std::to_string(run.total.Lost()),
                              Short(run.simulatedScore),
                              gain ? Fixed(*gain, 2) + "x" : "-"});
    }
    return table;
}

Table
LoadedTable(const std::vector<RunResult>& runs)
{
    Table table{"runs",
                {"mac",
                 "offered load",
                 "utilisation",
                 "b/s",
                 "delivered",
                 "mean delay (s)",
                 "95% delay (s)",
                 "longest wait (s)",
                 "J/bit",
                 "steady state"},
                "lrrrrrrrrl",
                {}};
    for (const RunResult& run : runs)
    {
        const char* state = IsOverloaded(run) ? "overloaded" : "not reached";
        table.rows.push_back({NameOf(run),
                              Fixed(run.offeredLoad.value_or(0), 3),
                              Fixed(run.utilisation, 3),
                              Short(run.throughputBps),
                              Percentage(run.deliveryRatio),
                              DelayIfAny(run.meanDelay),
                              DelayIfAny(run.delay95),
                              WaitOf(run),
                              run.joulesPerBit ? Short(*run.joulesPerBit) : "-",
                              run.steady.value_or(false) ? "yes" : state});
    }
    return table;
}

std::string
SetupOf(const RunResult& run)
{
    if (!run.plan)
    {
        std::string text = "contends";
        if (run.contentionSlot)
        {
            text += (run.mac == MacKind::CW ? ", backoff slot " : ", slot ") +
                    Short(*run.contentionSlot) + " s";
        }
        return text + (run.steady
                           ? ""
                           : ", at its best Poisson load of " + Short(run.offeredLoad.value_or(0)));
    }
    const Plan& plan = *run.plan;
    std::string text =
        std::string(plan.kind == PlanKind::GIVEN ? "as given, " : "") +
        (plan.phases.empty() ? "period " + Short(ToSeconds(plan.timetable.period)) + " s"
                             : PhasesInWords(plan));
    if (plan.kind == PlanKind::FRAMED)
    {
        text += (plan.onGrid ? ", frame " + Short(ToSeconds(plan.timing.slot)) + " s" : "") +
                ", burst " + std::to_string(plan.burst);
    }
    if (plan.kind == PlanKind::NODE_TDMA)
    {
        text += ", up to " + std::to_string(BurstOf(plan)) + " turns per node";
    }
    const std::string quality = ProvenQuality(plan);
    return quality.empty() ? text : text + ", " + NameOf(plan.solution.objective) + " " + quality;
}

const char*
ScoreInWords(Objective objective)
{
    switch (objective)
    {
    case Objective::SUM:
        return "sum: the weighted sum of the rates that arrived";
    case Objective::PROPORTIONAL:
        return "proportional: the weighted geometric mean of the rates that arrived";
    case Objective::MAX_MIN:
    case Objective::DELAY:
        break;
    }
    return "max-min: the least rate that arrived, divided by its weight";
}

Table
SetupTable(const std::vector<RunResult>& runs, const RunConditions& conditions)
{
    const RunResult& first = runs[0];
    Table table{"setup",
                {},
                "ll",
                {{"modem",
                  std::to_string(first.modem.payloadBytes) + " bytes of payload at " +
                      Short(first.bitRate) + " b/s"},
                 {"buffer", std::to_string(first.buffer) + " packets per node"}}};
    if (conditions.deployment != nullptr)
    {
        AddConditions(*conditions.deployment, table);
        if (conditions.actual)
        {
            table.rows.push_back({std::string("actual ") + NameOfSetting(*conditions.deployment),
                                  SimulatedUncertaintyInWords(conditions)});
        }
    }
    if (conditions.deployment != nullptr && IsMission(*conditions.deployment))
    {
        const Duration length = MissionLength(*conditions.deployment);
        const Duration run = InNanoseconds(first.seconds);
        const bool isPart = first.seconds < WHOLE_MISSION_FROM * ToSeconds(length);
        table.rows.push_back(
            {"mission",
             ReadableTime(length) + (isPart ? "; simulated for its first " + ReadableTime(run) +
                                                  ", but predicted for the whole"
                                            : "")});
    }
    if (conditions.solve.batch > 1)
    {
        table.rows.push_back(
            {"batch", std::to_string(conditions.solve.batch) + " packets at a time"});
    }
    if (!first.steady)
    {
        table.rows.push_back({"score", ScoreInWords(first.objective)});
    }
    else
    {
        table.rows.push_back(
            {"run",
             Short(first.seconds) + " s" +
                 (first.warmUp > 0 ? ", of which " + Short(first.warmUp) + " s warm up" : "")});
    }
    for (const RunResult& run : runs)
    {
        table.rows.push_back({NameOf(run), SetupOf(run)});
        // For the baselines too, this would take longer than their runs on a large site.
        if (run.plan &&
            (&run == &first || run.mac == MacKind::DELAY_AWARE || run.mac == MacKind::GIVEN))
        {
            if (const auto metres = PositionToleranceOf(*run.plan))
            {
                table.rows.push_back({"", PositionToleranceInWords(run.plan->deployment, *metres)});
            }
        }
    }
    return table;
}

void
AddSpread(std::vector<double> values, std::vector<std::string>& row)
{
    if (values.empty())
    {
        row.insert(row.end(), 3, "-");
        return;
    }
    std::sort(values.begin(), values.end());
    const double median = (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
    row.insert(row.end(), {Short(values.front()), Short(median), Short(values.back())});
}

Table
FlowSummaryTable(const std::vector<RunResult>& runs)
{
    Table table{"flows",
                {"mac",
                 "flows",
                 "b/s: least",
                 "median",
                 "greatest",
                 "delay (s): least",
                 "median",
                 "greatest"},
                "lrrrrrrr",
                {}};
    for (const RunResult& run : runs)
    {
        std::vector<double> rates;
        std::vector<double> delays;
        for (const FlowStatistics& flow : run.flows)
        {
            rates.push_back(flow.throughputBps);
            if (flow.meanDelay > 0)
            {
                delays.push_back(flow.meanDelay);
            }
        }
        table.rows.push_back({NameOf(run), std::to_string(run.flows.size())});
        AddSpread(std::move(rates), table.rows.back());
        AddSpread(std::move(delays), table.rows.back());
    }
    return table;
}

Table
FlowTable(const std::vector<RunResult>& runs)
{
    if (runs[0].flows.size() > MOST_FLOWS_LISTED)
    {
        return FlowSummaryTable(runs);
    }
    Table table{"flows", {"mac", "flow", "received", "b/s", "delay (s)"}, "llrrr", {}};
    for (const RunResult& run : runs)
    {
        for (const FlowStatistics& flow : run.flows)
        {
            table.rows.push_back({NameOf(run),
                                  flow.from + "->" + flow.to,
                                  std::to_string(flow.received),
                                  Short(flow.throughputBps),
                                  DelayIfAny(flow.meanDelay)});
        }
    }
    return table;
}

/// Adds the columns of a reliable link layer, before the last, if any of the counts has a resend.
void
AddResends(const std::vector<const LinkStatistics*>& counts, Table& table)
{
    if (std::all_of(counts.begin(), counts.end(), [](const LinkStatistics* each) {
            return each->retransmissions == 0;
        }))
    {
        return;
    }
    table.headings.insert(table.headings.end() - 1, {"resent", "duplicates"});
    table.alignment.insert(table.alignment.size() - 1, "rr");
    for (size_t row = 0; row < counts.size(); ++row)
    {
        table.rows[row].insert(table.rows[row].end() - 1,
                               {std::to_string(counts[row]->retransmissions),
                                std::to_string(counts[row]->duplicates)});
    }
}

Table
LossTable(const std::vector<RunResult>& runs)
{
    Table table{"losses", {"mac", "sent", "received", "lost because"}, "lrrl", {}};
    std::vector<const LinkStatistics*> listed;
    for (const RunResult& run : runs)
    {
        if (run.total.Lost() > 0 || run.total.retransmissions > 0)
        {
            listed.push_back(&run.total);
            table.rows.push_back({NameOf(run),
                                  std::to_string(run.total.sent),
                                  std::to_string(run.total.received),
                                  run.total.Lost() > 0 ? Reasons(run.total) : "-"});
        }
    }
    AddResends(listed, table);
    return table;
}

} // namespace

std::vector<Table>
RunTables(const std::vector<RunResult>& runs, const RunConditions& conditions)
{
    if (runs.empty())
    {
        return {};
    }
    return {runs[0].steady ? LoadedTable(runs) : SaturatedTable(runs),
            NoteTable(runs, conditions),
            SetupTable(runs, conditions),
            FlowTable(runs),
            LossTable(runs)};
}

Table
LinkTable(const std::vector<LinkStatistics>& links)
{
    Table table{"links",
                {"link", "offered", "sent", "received", "queued", "in flight", "lost", ""},
                "lrrrrrrl",
                {}};
    std::vector<const LinkStatistics*> listed;
    for (const LinkStatistics& link : links)
    {
        if (link.offered > 0 || links.size() <= 30)
        {
            listed.push_back(&link);
            table.rows.push_back({link.link,
                                  std::to_string(link.offered),
                                  std::to_string(link.sent),
                                  std::to_string(link.received),
                                  std::to_string(link.queued),
                                  std::to_string(link.inFlight),
                                  std::to_string(link.Lost()),
                                  Reasons(link)});
        }
    }
    AddResends(listed, table);
    return table;
}

std::string
ToText(const std::vector<RunResult>& runs)
{
    return ToText(runs, ConditionsOf(runs));
}

std::string
ToText(const std::vector<RunResult>& runs, const RunConditions& conditions)
{
    std::vector<Table> tables = RunTables(runs, conditions);
    if (runs.size() == 1)
    {
        tables.push_back(LinkTable(runs[0].links));
    }
    if (!runs.empty() && runs[0].plan)
    {
        tables.push_back(GridTable(*runs[0].plan));
    }
    return ToText(tables);
}

} // namespace ns3::delaysched
