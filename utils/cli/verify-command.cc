// SPDX-License-Identifier: GPL-2.0-only

#include "commands.h"
#include "console.h"
#include "core/stated-limits.h"
#include "deployment/uncertainty.h"
#include "io/write/json-turns.h"
#include "io/write/mission-tables.h"
#include "io/write/plan-measures.h"
#include "io/write/result-tables.h"
#include "settings.h"
#include "verdict.h"

#include <array>

namespace ns3::delaysched
{

namespace
{

constexpr size_t MOST_COLLISIONS = 100000;
/// Of a mission. A planner leaves less at its end, where no further phase fits.
constexpr double PART_LEFT_OVER = 0.01;

Document
DocumentOf(const Sending& sending)
{
    Document entry{{"link", sending.link}};
    if (sending.slot)
    {
        entry["slot"] = *sending.slot;
    }
    else if (sending.start)
    {
        entry["start_s"] =
            sending.turn ? PreciseSeconds(*sending.start) : ToSeconds(*sending.start);
    }
    if (sending.turn)
    {
        entry.update({{"phase", sending.turn->phase}, {"round", sending.turn->round}});
    }
    return entry;
}

Document
DocumentOf(const NamedCollision& collision)
{
    Document entry = DocumentOf(collision.lost);
    if (collision.receiver)
    {
        constexpr std::array CAUSES{"half_duplex", "interference", "turnaround"};
        entry["receiver"] = *collision.receiver;
        entry["cause"] =
            collision.cause ? CAUSES.at(static_cast<size_t>(*collision.cause)) : "out_of_reach";
    }
    entry["with"] = Document::array();
    for (const Sending& other : collision.with)
    {
        entry["with"].push_back(DocumentOf(other));
    }
    return entry;
}

/// `facts` and `table` say the same about the schedule. \return the exit status
int
PrintVerdict(const std::vector<NamedCollision>& collisions,
             const Document& facts,
             const Table& table,
             const Arguments& arguments)
{
    if (arguments.Has("--json"))
    {
        Document document{{"collision_free", collisions.empty()}};
        document.update(facts);
        document["collisions"] = Document::array();
        for (const NamedCollision& collision : collisions)
        {
            document["collisions"].push_back(DocumentOf(collision));
        }
        Print(Dump(document));
    }
    else
    {
        const std::string count = collisions.empty() ? "no" : std::to_string(collisions.size());
        Table found{
            "",
            {},
            "l",
            {{count + " collisions" + (collisions.size() == MOST_COLLISIONS ? ", and more" : "")}}};
        for (const NamedCollision& collision : collisions)
        {
            found.rows.push_back({InWords(collision)});
        }
        Print(ToText(std::vector{found, table}));
    }
    return collisions.empty() ? 0 : 1;
}

int
VerifyLinks(const Network& network, const Arguments& arguments)
{
    const ScheduleFile file = LoadSchedule(arguments.Text("schedule"));
    At(arguments.Text("schedule"), [&] { RequireRowsFor(file, network.Names()); });
    return PrintVerdict(
        CollisionsOf(network, file.schedule, MOST_COLLISIONS),
        {{"links", network.Names()}, {"rates", Fractions(AchievedRates(network, file.schedule))}},
        {},
        arguments);
}

/// Says if the collisions come only from the uncertainty, or only from the margin.
void
ExplainCollisions(const Plan& plan)
{
    Plan exact = plan;
    exact.deployment = Exact(plan.deployment);
    if (!IsExact(plan.deployment) && CollisionsOf(exact, 1).empty())
    {
        Warn("these collisions lie within the uncertainty; where all is as stated, there are none");
    }
    else if (plan.tolerance)
    {
        Warn("these are collisions of the margin; no two signals overlap without timing error");
    }
}

/// Null for a mission with more losses than were looked for.
Document
DeliveriesOf(const Plan& plan, const std::vector<NamedCollision>& collisions)
{
    if (plan.phases.empty())
    {
        return DeliveredBy(plan);
    }
    return collisions.size() < MOST_COLLISIONS ? Document(DeliveredIn(plan, collisions))
                                               : Document();
}

/// Time without a phase has no collisions, which must not pass for a sound schedule.
void
WarnOfTimeWithoutPhase(const Plan& mission)
{
    const MissionPhase& last = mission.phases.back();
    const Duration length = MissionLengthOf(mission);
    const Duration left = length - EndOf(last);
    if (left > last.timetable.period && ToSeconds(left) > PART_LEFT_OVER * ToSeconds(length))
    {
        Warn("the phases end at " + ReadableTime(EndOf(last)) +
             ", so nothing is sent or checked in the last " + ReadableTime(left) +
             " of the mission; plan it with --duration " + FormatDuration(length));
    }
}

int
VerifyPlan(Plan whole, const Arguments& arguments)
{
    const std::optional<Duration> length = ChosenLengthOf(whole.deployment, arguments);
    Plan plan = RoundsBefore(length, std::move(whole));
    const std::vector<NamedCollision> collisions = CollisionsOf(plan, MOST_COLLISIONS);
    if (!collisions.empty())
    {
        ExplainCollisions(plan);
    }
    // The checker needed the whole mission; the figures are those of its checked part.
    if (length)
    {
        plan.deployment.duration = length;
    }
    const Document delivered = DeliveriesOf(plan, collisions);
    Document facts{{"links", LinkNames(plan.deployment)}, {"delivered", delivered}};
    Table table{"", {}, "ll", {}};
    const auto addTime = [&](const char* key, const char* label, Duration time) {
        facts[key] = plan.phases.empty() ? ToSeconds(time) : PreciseSeconds(time);
        table.rows.push_back({label, FormatDuration(time)});
    };
    if (plan.onGrid)
    {
        std::vector<Rational> rates;
        for (const int64_t packets : delivered.get<std::vector<int64_t>>())
        {
            rates.emplace_back(packets, plan.solution.schedule.Period());
        }
        facts["rates"] = Fractions(rates);
        addTime("slot_s", "slot", plan.timing.slot);
    }
    addTime("packet_s",
            plan.timetable.lengths.empty() ? "packet" : "longest packet",
            plan.timing.packet);
    if (plan.phases.empty())
    {
        addTime("period_s", "period", plan.timetable.period);
    }
    else
    {
        WarnOfTimeWithoutPhase(plan);
        addTime("duration_s", "mission", MissionLengthOf(plan));
        facts["phase_count"] = plan.phases.size();
        table.rows.push_back({"schedule", PhasesInWords(plan)});
    }
    addTime("longest_wait_s", "longest wait", LongestWaitOf(plan));
    facts.update(UncertaintyKeys(plan.deployment));
    AddConditions(plan.deployment, table);
    if (const auto metres = PositionToleranceOf(plan))
    {
        facts["position_tolerance_m"] = *metres;
        table.rows.push_back(
            {"position tolerance", PositionToleranceInWords(plan.deployment, *metres)});
    }
    else if (!plan.deployment.positions.empty())
    {
        facts["position_tolerance_m"] = nullptr;
    }
    if (plan.tolerance)
    {
        addTime("tolerance_s", "timing tolerance", *plan.tolerance);
    }
    return PrintVerdict(collisions, facts, table, arguments);
}

/// A schedule for an exact sea may use links that are not implied in the uncertain one.
Plan
PlanToVerify(const Deployment& deployment, const Arguments& arguments)
{
    const std::string path = arguments.Text("schedule");
    try
    {
        return GivenScheduleOf(path, deployment, arguments).plan;
    }
    catch (const InputError&)
    {
        if (!arguments.Has("--uncertainty"))
        {
            throw;
        }
        Deployment wider =
            DeploymentOf(ScenarioOf(arguments.Without({"--uncertainty"})), arguments);
        wider.uncertainty = deployment.uncertainty;
        return GivenScheduleOf(path, wider, arguments).plan;
    }
}

} // namespace

int
VerifyCommand(const Arguments& arguments)
{
    const Scenario scenario = ScenarioOf(arguments);
    if (scenario.network)
    {
        return VerifyLinks(*scenario.network, arguments);
    }
    return VerifyPlan(PlanToVerify(DeploymentOf(scenario, arguments), arguments), arguments);
}

} // namespace ns3::delaysched
