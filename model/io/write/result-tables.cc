// SPDX-License-Identifier: GPL-2.0-only

#include "io/write/result-tables.h"

#include "deployment/losses.h"
#include "deployment/modem.h"
#include "io/write/mission-tables.h"
#include "io/write/plan-measures.h"
#include "io/write/turn-names.h"
#include "plan/forecast.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// A row of dots with more slots would not fit a terminal.
constexpr int64_t MOST_SLOTS_AS_DOTS = 96;
constexpr size_t MOST_STARTS_SHOWN = 6;
/// In a terminal; the JSON and the CSV have them all.
constexpr size_t MOST_LINKS_PRINTED = 60;
/// A plan below this part of a bound says more about the bound than about the plan.
constexpr double TELLING_PART_OF_A_BOUND = 0.9;

std::string
WithDecimal(const Rational& value)
{
    return value.ToString() + (value.Denominator() == 1 ? "" : " = " + Short(value.ToDouble()));
}

/// Rounded up, so that what is printed is still a bound.
std::string
ShortBound(double bound)
{
    if (bound <= 0)
    {
        return Short(bound);
    }
    const double step = std::pow(10, std::min(0.0, std::floor(std::log10(bound)) - 3));
    return Short(step * std::ceil(bound / step - 1e-9));
}

std::string
BoundWithDecimal(const Rational& bound)
{
    return bound.ToString() +
           (bound.Denominator() == 1 ? "" : " = " + ShortBound(bound.ToDouble()));
}

/// The modem that a simulation would use. A plan needs none, so one may not exist.
std::optional<Modem>
ModemIfAny(const Plan& plan)
{
    try
    {
        return ModemFor(plan.deployment, plan.timing.packet);
    }
    catch (const Error&)
    {
        return std::nullopt;
    }
}

/// Of one turn of this length in each period.
double
BitsPerSecond(const Plan& plan, const Modem& modem, Duration length)
{
    return IsAckTurn(plan.deployment, length) ? 0
                                              : 8.0 * PayloadFor(plan.deployment, modem, length) /
                                                    ToSeconds(plan.timetable.period);
}

/// What arrives of each link or, if there are any, each flow.
std::vector<double>
PayloadRates(const Plan& plan, const Modem& modem)
{
    const Deployment& deployment = plan.deployment;
    const Timetable& timetable = plan.timetable;
    std::vector<double> rates(CountFlows(deployment));
    if (deployment.flows.empty() && plan.arrivals.empty())
    {
        for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
        {
            rates[timetable.entries[entry].link] +=
                BitsPerSecond(plan, modem, LengthOf(timetable, entry));
        }
        return rates;
    }
    const std::vector<Service> services = ServicesOf(deployment, RoutesOf(plan), timetable);
    for (size_t flow = 0; flow < rates.size(); ++flow)
    {
        rates[flow] = BitsPerSecond(plan, modem, services[flow].packet) *
                      (plan.arrivals.empty() ? static_cast<double>(services[flow].packets)
                                             : plan.arrivals[flow]);
    }
    return rates;
}

/// In all. A mission's is that of its phases, less what its utilisation loses against theirs.
double
PayloadRate(const Plan& plan, const Modem& modem)
{
    if (plan.phases.empty())
    {
        const std::vector<double> rates = PayloadRates(plan, modem);
        return std::accumulate(rates.begin(), rates.end(), 0.0);
    }
    const PhasePlans plans(plan);
    double bits = 0;
    double onAir = 0;
    for (size_t index = 0; index < plan.phases.size(); ++index)
    {
        if (!plan.phases[index].timetable.entries.empty())
        {
            const Plan phase = plans.Of(index);
            const double seconds = ToSeconds(TimeWithin(plan, plan.phases[index]));
            bits += seconds * PayloadRate(phase, modem);
            onAir += seconds * phase.utilisation;
        }
    }
    return onAir > 0 ? plan.utilisation * bits / onAir : 0;
}

std::string
PacketLengths(const Plan& plan)
{
    std::set<Duration> lengths;
    for (const Timetable* timetable : TimetablesOf(plan))
    {
        for (size_t entry = 0; entry < timetable->entries.size(); ++entry)
        {
            lengths.insert(LengthOf(*timetable, entry));
        }
    }
    if (lengths.size() > 1)
    {
        return FormatDuration(*lengths.begin()) + " to " + FormatDuration(*lengths.rbegin());
    }
    return FormatDuration(lengths.empty() ? plan.timetable.packet : *lengths.begin());
}

/// With a last row that counts the rest.
Table
CutShort(Table table, size_t mostRows)
{
    if (const size_t count = table.rows.size(); count > mostRows)
    {
        table.rows.resize(mostRows);
        table.rows.push_back({std::to_string(count - mostRows) + " more", "", "", "see --json"});
    }
    return table;
}

std::string
GridVerdict(const Solution& solution, const std::string& where)
{
    if (solution.optimal)
    {
        return " (optimal" + where + ")";
    }
    return solution.value > 0
               ? " (" +
                     Fixed(100 * (solution.upperBound.ToDouble() / solution.value.ToDouble() - 1),
                           2) +
                     "% above the value)"
               : "";
}

/// Rounded up, so that the claim stays true.
std::string
PercentBelow(double value, double bound)
{
    return Short(std::ceil(1e4 * (1 - value / bound)) / 100) + "%";
}

/// Whether rounding alone could part the score from its bound.
bool
MeetsBound(double score, double bound)
{
    return score >= bound * (1 - 1e-14);
}

bool
IsTelling(double score, double bound)
{
    return score >= TELLING_PART_OF_A_BOUND * bound;
}

/// Empty if the plan has no bound that tells something.
std::string
AgainstAnySchedule(const Plan& plan)
{
    if (!plan.scoreBound || !IsTelling(plan.score, *plan.scoreBound))
    {
        return "";
    }
    const std::string scope = plan.deployment.linksWereChosen ? " on the chosen links" : "";
    return MeetsBound(plan.score, *plan.scoreBound)
               ? "optimal among all schedules" + scope
               : "within " + PercentBelow(plan.score, *plan.scoreBound) + " of any schedule" +
                     scope;
}

/// Any other grid is only the planner's way to write the timetable down.
bool
GridMatters(const Plan& plan)
{
    return plan.onGrid &&
           (plan.deployment.slot || plan.solution.optimal || plan.kind == PlanKind::FRAMED);
}

bool
HasTellingGridBound(const Plan& plan)
{
    return GridMatters(plan) && plan.solution.upperBound > 0 &&
           IsTelling(plan.solution.value.ToDouble(), plan.solution.upperBound.ToDouble());
}

void
AddBounds(const Plan& plan, Table& table)
{
    const Solution& solution = plan.solution;
    if (plan.kind != PlanKind::GIVEN)
    {
        table.rows.push_back({"objective", NameOf(solution.objective)});
        if (solution.objective == Objective::DELAY)
        {
            return;
        }
        table.rows.push_back({"score", Short(plan.score) + " (with rates as time on air / time)"});
    }
    if (plan.scoreBound)
    {
        const std::string verdict = AgainstAnySchedule(plan);
        table.rows.push_back(
            {"bound on any grid",
             ShortBound(*plan.scoreBound) + (verdict.empty() ? "" : " (" + verdict + ")")});
    }
    if (GridMatters(plan) && plan.kind != PlanKind::GIVEN)
    {
        const std::string unit = plan.kind == PlanKind::FRAMED ? "frame" : "slot";
        table.rows.push_back(
            {"value", WithDecimal(solution.value) + " (with rates per " + unit + ")"});
        table.rows.push_back(
            {"upper bound",
             BoundWithDecimal(solution.upperBound) + " on this grid" +
                 (HasTellingGridBound(plan) ? GridVerdict(solution, " there") : "")});
    }
}

std::string
StartsOf(const Timetable& timetable, const std::vector<size_t>& entries, double scale)
{
    std::string text;
    for (size_t index = 0; index < std::min(entries.size(), MOST_STARTS_SHOWN); ++index)
    {
        text += (index > 0 ? "  " : "") +
                Fixed(scale * ToSeconds(timetable.entries[entries[index]].start), 3);
        if (!timetable.lengths.empty())
        {
            text += "+" + Fixed(scale * ToSeconds(timetable.lengths[entries[index]]), 3);
        }
    }
    return text + (entries.size() > MOST_STARTS_SHOWN ? "  ..." : "");
}

} // namespace

const char*
NameOf(Objective objective)
{
    return std::array{"max-min", "sum", "proportional", "delay"}.at(static_cast<size_t>(objective));
}

Table
SummaryTable(const Solution& solution)
{
    return {"summary",
            {},
            "ll",
            {{"objective", NameOf(solution.objective)},
             {"value", WithDecimal(solution.value)},
             {"upper bound", BoundWithDecimal(solution.upperBound) + GridVerdict(solution, "")},
             {"period", std::to_string(solution.schedule.Period()) + " slots"}}};
}

std::string
ProvenQuality(const Plan& plan)
{
    const Solution& solution = plan.solution;
    const bool framed = plan.kind == PlanKind::FRAMED;
    std::string text = framed ? "" : AgainstAnySchedule(plan);
    if (HasTellingGridBound(plan) && (text.empty() || solution.optimal) &&
        !(plan.scoreBound && !framed && MeetsBound(plan.score, *plan.scoreBound)))
    {
        const std::string where = framed ? "for frames" : "on its grid";
        text = (solution.optimal
                    ? "optimal " + where
                    : "within " +
                          PercentBelow(solution.value.ToDouble(), solution.upperBound.ToDouble()) +
                          " of the best " + where) +
               (text.empty() ? "" : ", " + text);
    }
    return text;
}

uint32_t
BurstOf(const Plan& plan)
{
    if (plan.kind != PlanKind::NODE_TDMA)
    {
        return plan.burst;
    }
    uint32_t most = 0;
    for (const Timetable* timetable : TimetablesOf(plan))
    {
        std::vector<uint32_t> turns(plan.deployment.nodes.size());
        for (const Timetable::Entry& entry : timetable->entries)
        {
            most = std::max(most, ++turns[plan.deployment.links[entry.link].sender]);
        }
    }
    return most;
}

void
AddConditions(const Deployment& deployment, Table& table)
{
    table.rows.push_back({NameOfSetting(deployment), UncertaintyInWords(deployment)});
    if (deployment.spread.count() > 0)
    {
        table.rows.push_back({"spread", ReadableTime(deployment.spread)});
    }
    if (const std::string losses = LossesInWords(deployment); !losses.empty())
    {
        table.rows.push_back({"losses", losses});
    }
}

Table
SummaryTable(const Plan& plan)
{
    Table table{"summary", {}, "ll", {{"utilisation", Fixed(plan.utilisation, 3)}}};
    if (const std::optional<Modem> modem = ModemIfAny(plan))
    {
        table.rows.push_back({"throughput",
                              Short(PayloadRate(plan, *modem)) + " b/s of payload, with " +
                                  (plan.deployment.modem ? "the" : "an assumed") + " modem of " +
                                  Short(BitRateOf(plan.deployment, *modem).ToDouble()) + " b/s"});
    }
    if (plan.predictedDelay)
    {
        table.rows.push_back({"mean delay", Short(*plan.predictedDelay) + " s at the given load"});
    }
    if (plan.phases.empty())
    {
        table.rows.push_back({"period", ReadableTime(plan.timetable.period)});
    }
    else
    {
        table.rows.push_back(
            {"mission", ReadableTime(MissionLengthOf(plan)) + " in " + PhasesInWords(plan)});
    }
    table.rows.push_back({"longest wait", ReadableTime(LongestWaitOf(plan))});
    table.rows.push_back({"packet", PacketLengths(plan)});
    AddConditions(plan.deployment, table);
    if (const auto metres = PositionToleranceOf(plan))
    {
        table.rows.push_back(
            {"position tolerance", PositionToleranceInWords(plan.deployment, *metres)});
    }
    table.rows.push_back(
        {"timing tolerance",
         plan.tolerance ? FormatDuration(*plan.tolerance) : "none: packets collide"});
    if (GridMatters(plan) || HasShortGrid(plan))
    {
        table.rows.push_back({plan.kind == PlanKind::FRAMED ? "frame" : "slot",
                              FormatDuration(plan.timing.slot) + ", " +
                                  std::to_string(plan.solution.schedule.Period()) + " per period"});
    }
    AddBounds(plan, table);
    if (plan.conservative)
    {
        table.rows.push_back(
            {"conservative", "SINR sets were too many to list; strong interferers count alone"});
    }
    if (plan.interrupted)
    {
        table.rows.push_back({"interrupted", "this is only the best plan found until then"});
    }
    return table;
}

Table
ScheduleTable(const Schedule& schedule, const std::vector<std::string>& linkNames, size_t slots)
{
    const bool cut = static_cast<size_t>(schedule.Period()) > slots;
    Table table{"rates",
                {"link", "rate", cut ? "the first " + std::to_string(slots) + " slots" : "slots"},
                "lrl",
                {}};
    const std::vector<Rational> rates = schedule.Rates();
    const std::vector<std::string> rows = schedule.Rows();
    size_t idle = 0;
    for (size_t link = 0; link < rows.size(); ++link)
    {
        std::string row = rows[link].substr(0, slots);
        std::transform(row.begin(), row.end(), row.begin(), [](char cell) {
            return cell == '1' ? '#' : '.';
        });
        if (rates[link] > 0 || rows.size() <= 30)
        {
            table.rows.push_back({linkNames[link], rates[link].ToString(), row});
        }
        else
        {
            ++idle;
        }
    }
    if (idle > 0)
    {
        table.rows.push_back({std::to_string(idle) + " more", "0", ""});
    }
    return table;
}

bool
HasShortGrid(const Plan& plan)
{
    return plan.onGrid && plan.solution.schedule.Period() <= MOST_SLOTS_AS_DOTS;
}

bool
StartsOnGrid(const Timetable& timetable, Duration slot)
{
    return (timetable.period % slot).count() == 0 &&
           std::all_of(timetable.entries.begin(), timetable.entries.end(), [&](const auto& entry) {
               return (entry.start % slot).count() == 0;
           });
}

Table
TurnTable(const Plan& plan, size_t mostRows)
{
    if (!plan.phases.empty())
    {
        return CutShort(MissionLinkTable(plan), mostRows);
    }
    if (HasShortGrid(plan))
    {
        return ScheduleTable(plan.solution.schedule, LinkNames(plan.deployment));
    }
    const Timetable& timetable = plan.timetable;
    const TurnNames turns(plan);
    std::vector<std::vector<size_t>> entries(turns.names.size());
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        entries[turns.ofEntry[entry]].push_back(entry);
    }
    const auto [unit, scale] = TimeUnit(20 * timetable.packet);
    const std::optional<Modem> modem = ModemIfAny(plan);
    Table table{
        "starts",
        {"link",
         "turns",
         plan.arrivals.empty() ? "b/s" : "b/s sent",
         (timetable.lengths.empty() ? "starts (" : "starts+lengths (") + std::string(unit) + ")"},
        "lrrl",
        {}};
    const size_t idle = plan.deployment.links.size() - LinksInUse(timetable).size();
    size_t unlisted = 0;
    for (size_t name = 0; name < entries.size(); ++name)
    {
        if (entries[name].empty() || table.rows.size() >= mostRows)
        {
            unlisted += entries[name].empty() ? 0 : 1;
            continue;
        }
        double rate = 0;
        for (size_t entry : entries[name])
        {
            rate += modem ? BitsPerSecond(plan, *modem, LengthOf(timetable, entry)) : 0;
        }
        table.rows.push_back({turns.names[name],
                              std::to_string(entries[name].size()),
                              modem ? Short(rate) : "-",
                              StartsOf(timetable, entries[name], scale)});
    }
    if (unlisted > 0)
    {
        table.rows.push_back({std::to_string(unlisted) + " more", "", "", "see --json or --csv"});
    }
    if (idle > 0)
    {
        table.rows.push_back({std::to_string(idle) + " idle", "0", "0", ""});
    }
    return table;
}

Table
GridTable(const Plan& plan)
{
    Table table{"grids", {"grid", "slot", "packet", "objective per unit of time"}, "lrrr", {}};
    for (const auto& [timing, score] : plan.grids)
    {
        if (GridMatters(plan) && plan.grids.size() > 1 && table.rows.size() < 4)
        {
            table.rows.push_back({table.rows.empty() ? "chosen" : "runner-up",
                                  FormatDuration(timing.slot),
                                  FormatDuration(timing.packet),
                                  Short(score)});
        }
    }
    return table;
}

Table
RouteTable(const Plan& plan)
{
    const Deployment& deployment = plan.deployment;
    if (deployment.flows.empty())
    {
        return {};
    }
    if (!plan.phases.empty())
    {
        return MissionFlowTable(plan);
    }
    const std::optional<Modem> modem = ModemIfAny(plan);
    const std::vector<double> rates = modem ? PayloadRates(plan, *modem) : std::vector<double>();
    Table table{"routes", {"flow", "flow's b/s", "packets per period", "route"}, "lrrl", {}};
    const std::vector<Route> routes = RoutesOf(plan);
    const std::vector<RouteTraffic> traffic = TrafficOf(plan);
    for (size_t index = 0; index < routes.size(); ++index)
    {
        const Route& route = routes[index];
        const Flow& flow = deployment.flows[route.flow];
        table.rows.push_back({LinkName(deployment, {flow.from, flow.to}),
                              modem ? Short(rates[route.flow]) : "-",
                              Short(traffic[index].launched),
                              NameOfRoute(deployment, route.links)});
    }
    return table;
}

std::string
ToText(const Solution& solution, const std::vector<std::string>& linkNames)
{
    return ToText(std::vector{SummaryTable(solution), ScheduleTable(solution.schedule, linkNames)});
}

std::string
ToText(const Plan& plan)
{
    return ToText(std::vector{SummaryTable(plan),
                              TurnTable(plan, MOST_LINKS_PRINTED),
                              CutShort(RouteTable(plan), MOST_LINKS_PRINTED),
                              GridTable(plan)});
}

} // namespace ns3::delaysched
