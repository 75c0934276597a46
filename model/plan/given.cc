// SPDX-License-Identifier: GPL-2.0-only

// Plans for schedules that the user brings. They may collide.

#include "plan/given.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/conversion.h"
#include "deployment/losses.h"
#include "deployment/rounds-check.h"
#include "deployment/separation.h"
#include "plan/evaluate/proportions.h"
#include "plan/finish.h"
#include "plan/mission-part.h"
#include "plan/mission-totals.h"
#include "plan/problem/demands.h"
#include "plan/problem/timetables.h"
#include "plan/route/cheapest.h"
#include "solver/sharing/routing.h"
#include "solver/solve.h"

#include <algorithm>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

void
CheckGivenRoutes(const Deployment& deployment, const std::vector<Route>& routes)
{
    for (const Route& route : routes)
    {
        if (route.flow >= deployment.flows.size())
        {
            throw InputError("routes: one names no flow of the scenario");
        }
        const std::string which = "routes: one of flow " + std::to_string(route.flow);
        if (route.packets < 1 || route.packets > MAX_SCHEDULE_CELLS)
        {
            throw InputError(which + " has an impossible number of packets");
        }
        uint32_t node = deployment.flows[route.flow].from;
        for (uint32_t link : route.links)
        {
            const bool continues =
                link < deployment.links.size() && deployment.links[link].sender == node;
            if (continues && !CarriesFlows(deployment, link))
            {
                throw InputError(which + " uses " + NameOfLink(deployment, link) + ", which " +
                                 WhyNoFlows(deployment, link));
            }
            node = continues ? deployment.links[link].receiver : UINT32_MAX;
        }
        if (node != deployment.flows[route.flow].to)
        {
            throw InputError(which + " does not lead from its source to its destination");
        }
    }
}

void
RequireTurnsFor(const Deployment& deployment,
                const std::vector<int64_t>& counts,
                const std::vector<Route>& routes)
{
    const std::vector<int64_t> needed = PacketsPerLink(routes, deployment.links.size());
    for (uint32_t link = 0; link < counts.size(); ++link)
    {
        if (needed[link] > counts[link])
        {
            throw InputError("routes: they need more slots of " + NameOfLink(deployment, link) +
                             " than the schedule has");
        }
    }
}

/// Routes that make the most of the transmissions, by the objective.
std::vector<Route>
BestRoutesOver(const Deployment& deployment,
               const std::vector<int64_t>& counts,
               const SolveOptions& options)
{
    RequireRoutes(deployment);
    // Only a sum takes any weights, also none that is positive.
    SolveOptions anyWeights = options;
    anyWeights.objective = Objective::SUM;
    const ServedPart part = ServedPartOf(deployment, anyWeights);
    if (part.demands.empty())
    {
        return {};
    }
    std::vector<int64_t> usableCounts;
    for (uint32_t link : part.links)
    {
        usableCounts.push_back(counts[link]);
    }
    Budget budget(options.limits);
    const Demands demands(ForThroughput(options).objective,
                          At("weights", [&] { return ToWholeNumbers(part.weights).multiples; }),
                          part.deployment.links,
                          part.deployment.flows);
    std::vector<Route> routes = RouteOver(demands, usableCounts, budget);
    for (Route& route : routes)
    {
        part.ToWhole(route.flow, route.links);
    }
    return routes;
}

std::vector<Route>
RoutesToRun(const Problem& problem, const Draft& draft)
{
    const Deployment& deployment = problem.deployment;
    const bool proportions = CarriesFractions(deployment, draft.timetable);
    if (proportions && (deployment.flows.empty() || draft.routes.empty()))
    {
        RequireRoutes(deployment);
        Budget budget(problem.options.limits);
        return FairRoutesOverTurns(problem, draft, budget);
    }
    std::vector<int64_t> counts = TurnsPerLink(draft.timetable, deployment.links.size());
    if (deployment.flows.empty())
    {
        return SingleHopRoutes(counts);
    }
    if (draft.routes.empty())
    {
        return BestRoutesOver(deployment, counts, problem.options);
    }
    if (proportions)
    {
        // One turn is then enough for any number.
        std::replace_if(
            counts.begin(),
            counts.end(),
            [](int64_t turns) { return turns > 0; },
            INT64_MAX);
    }
    CheckGivenRoutes(deployment, draft.routes);
    RequireTurnsFor(deployment, counts, draft.routes);
    return draft.routes;
}

/// Only the flows that the turns can serve get routes: one that waits must not stop the others.
std::vector<Route>
RoutesOfPhase(const Problem& whole, const MissionPhase& phase)
{
    const Deployment& deployment = whole.deployment;
    if (deployment.flows.empty() || !phase.routes.empty())
    {
        return RoutesToRun(whole, {phase.timetable, phase.routes});
    }
    const std::vector<int64_t> turns = TurnsPerLink(phase.timetable, deployment.links.size());
    std::vector<uint32_t> links;
    for (const Route& each : SingleHopRoutes(turns))
    {
        links.push_back(each.flow);
    }
    const MissionPart part(whole, std::move(links));
    SolveOptions options = whole.options;
    options.weights.assign(whole.weights.size(), 0);
    for (const uint32_t flow : part.Served())
    {
        options.weights[flow] = whole.weights[flow];
    }
    return part.Served().empty() ? std::vector<Route>()
                                 : RoutesToRun(Problem(deployment, options), {phase.timetable});
}

/// Each turn's links and length, whatever its time.
std::vector<std::pair<std::vector<uint32_t>, Duration>>
TurnsIn(const Timetable& timetable)
{
    std::vector<std::pair<std::vector<uint32_t>, Duration>> turns;
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        turns.emplace_back(LinksOf(timetable, entry), LengthOf(timetable, entry));
    }
    std::sort(turns.begin(), turns.end());
    return turns;
}

Plan
RouteAndFinish(const Deployment& mission, std::vector<MissionPhase> phases, SolveOptions options)
{
    options.load.reset();
    const Deployment site = Snapshot(mission, {});
    const Problem problem(site, options);
    for (size_t index = 0; index < phases.size(); ++index)
    {
        MissionPhase& phase = phases[index];
        if (index > 0 && phase.routes.empty() &&
            TurnsIn(phase.timetable) == TurnsIn(phases[index - 1].timetable))
        {
            phase.routes = phases[index - 1].routes;
        }
        else
        {
            phase.routes = At("phase " + std::to_string(index + 1),
                              [&] { return RoutesOfPhase(problem, phase); });
        }
    }
    return FinishMission(mission, options, std::move(phases), {PlanKind::GIVEN});
}

Plan
RouteAndFinish(const Deployment& deployment, Draft draft, SolveOptions options)
{
    if (IsMission(deployment))
    {
        const int64_t rounds =
            CeilDivide(MissionLength(deployment).count(), draft.timetable.period.count());
        return RouteAndFinish(
            deployment,
            std::vector<MissionPhase>{{{}, rounds, std::move(draft.timetable), draft.routes}},
            std::move(options));
    }
    options.load.reset();
    const Problem problem(deployment, options);
    draft.routes = RoutesToRun(problem, draft);
    return Finish(problem, std::move(draft), PlanKind::GIVEN);
}

void
RequireWholeTicks(const std::string& name, Duration time)
{
    if (time % TICK != Duration::zero())
    {
        throw LimitError(name + " of " + FormatDuration(time) +
                         " is too fine for ns-3's time resolution; use whole nanoseconds");
    }
}

/// The links of one turn.
std::vector<uint32_t>
CheckedLinks(const Deployment& deployment, std::vector<uint32_t> links)
{
    std::sort(links.begin(), links.end());
    if (links.back() >= deployment.links.size())
    {
        throw InputError("there is no link with index " + std::to_string(links.back()));
    }
    for (size_t index = 0; links.size() > 1 && index < links.size(); ++index)
    {
        const std::string name = NameOfLink(deployment, links[index]);
        if (IsMulticast(deployment, links[index]))
        {
            throw InputError(name + " is a multicast, which cannot share a turn");
        }
        if (index > 0 && links[index] == links[index - 1])
        {
            throw InputError("the turn names " + name + " twice");
        }
        if (deployment.links[links[index]].sender != deployment.links[links[0]].sender)
        {
            throw InputError(NameOfLink(deployment, links[0]) + " and " + name +
                             " have different senders, so they cannot share a turn");
        }
    }
    return links;
}

/// \return the time on air of the entry, which is its links' if the timetable has none
Duration
CheckedLength(const Deployment& deployment, const Timetable& timetable, size_t entry)
{
    const Duration start = timetable.entries[entry].start;
    Duration longest{};
    for (uint32_t link : CheckedLinks(deployment, LinksOf(timetable, entry)))
    {
        longest = std::max(longest, PacketOf(deployment, link));
    }
    if (start.count() < 0 || start >= timetable.period)
    {
        throw InputError("the start of " + FormatDuration(start) + " lies outside the period of " +
                         FormatDuration(timetable.period));
    }
    RequireWholeTicks("the start", start);
    const bool stated = !timetable.lengths.empty() || timetable.packet.count() != 0;
    const Duration length = stated ? LengthOf(timetable, entry) : longest;
    if (length.count() <= 0)
    {
        throw InputError(stated ? "the length must be longer than zero"
                                : "neither it nor the scenario gives the packet's time on air");
    }
    RequireWholeTicks("the length", length);
    RequireAtMost(length / std::chrono::seconds(1), MAX_SECONDS, "seconds in a packet");
    for (uint32_t each : LinksOf(timetable, entry))
    {
        if (const auto own = OwnPacketOf(deployment, each);
            own && length < *own && !IsAckTurn(deployment, length))
        {
            throw InputError(FormatDuration(length) + " is too short for the packets of " +
                             NameOfLink(deployment, each) + ", which last " + FormatDuration(*own));
        }
    }
    return length;
}

Timetable
CheckedAndSorted(const Deployment& deployment, const Timetable& given)
{
    if (given.period.count() <= 0)
    {
        throw InputError("the period must be longer than zero");
    }
    RequireWholeTicks("the period", given.period);
    RequireAtMost(given.period / std::chrono::seconds(1),
                  MAX_PERIOD_SECONDS,
                  "seconds in one period");
    RequireAtMost(given.entries.size(), MAX_TRANSMISSIONS, "transmissions per period");
    for (const auto& [count, what] : {std::pair(given.lengths.size(), " lengths"),
                                      {given.sharedWith.size(), " lists of sharing links"}})
    {
        if (count > 0 && count != given.entries.size())
        {
            throw InputError(std::to_string(count) + what + " are given for " +
                             std::to_string(given.entries.size()) + " entries");
        }
    }
    const bool shares = std::any_of(given.sharedWith.begin(),
                                    given.sharedWith.end(),
                                    [](const auto& links) { return !links.empty(); });
    std::vector<size_t> order(given.entries.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return given.entries[a].start < given.entries[b].start;
    });
    Timetable sorted{given.period, given.packet, {}};
    std::vector<Duration> lengths;
    for (size_t entry : order)
    {
        lengths.push_back(At("entry " + std::to_string(entry + 1),
                             [&] { return CheckedLength(deployment, given, entry); }));
        sorted.entries.push_back(given.entries[entry]);
        if (shares)
        {
            sorted.sharedWith.push_back(given.sharedWith[entry]);
        }
    }
    SetLengths(sorted, std::move(lengths));
    return sorted;
}

/// Turns up to this length only acknowledge.
Duration
LongestAckTurn(Deployment deployment, const Timetable& timetable)
{
    if (!deployment.packet && timetable.packet > deployment.overhead)
    {
        deployment.packet = timetable.packet;
    }
    return AckTime(deployment).value_or(Duration{});
}

/// The timetable's lengths come before the deployment's common packet.
Deployment
WithLengthsOf(Deployment deployment, const Timetable& timetable)
{
    Duration shortest = Duration::max();
    Duration longest{};
    const Duration ack = LongestAckTurn(deployment, timetable);
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        const std::vector<uint32_t> links = LinksOf(timetable, entry);
        if (LengthOf(timetable, entry) > ack &&
            std::none_of(links.begin(), links.end(), [&](uint32_t link) {
                return OwnPacketOf(deployment, link).has_value();
            }))
        {
            shortest = std::min(shortest, LengthOf(timetable, entry));
            longest = std::max(longest, LengthOf(timetable, entry));
        }
    }
    deployment.slot.reset();
    if (longest.count() == 0)
    {
        if (!deployment.packet && timetable.packet.count() > 0)
        {
            deployment.packet = timetable.packet;
        }
        return deployment;
    }
    if (deployment.shortestPacket || (shortest < longest && deployment.flows.empty()))
    {
        longest = deployment.shortestPacket ? std::max(longest, deployment.packet.value_or(longest))
                                            : longest;
        deployment.shortestPacket =
            std::min(shortest, deployment.shortestPacket.value_or(shortest));
    }
    // A flow's packets have to fit every turn on their way.
    deployment.packet = deployment.flows.empty() ? longest : shortest;
    return deployment;
}

Deployment
CompletedButForThePacket(const Deployment& deployment)
{
    // A modem that is to fill the packet may get it from the timetable.
    Deployment known = deployment;
    if (!known.packet && known.modem && known.modem->payloadBytes == 0)
    {
        known.modem.reset();
        known.exactBitRate.reset();
    }
    known = Completed(std::move(known));
    if (!known.modem)
    {
        known.modem = deployment.modem;
        known.exactBitRate = deployment.exactBitRate;
    }
    return known;
}

} // namespace

Plan
PlanFromSchedule(const Deployment& deployment,
                 const Timing& timing,
                 const Schedule& schedule,
                 std::vector<Route> routes,
                 const SolveOptions& options)
{
    const Deployment complete = Completed(WithTiming(deployment, timing));
    if (schedule.LinkCount() != complete.links.size())
    {
        throw InputError("the schedule has " + std::to_string(schedule.LinkCount()) +
                         " rows, but the deployment has " + std::to_string(complete.links.size()) +
                         " links");
    }
    Draft draft{TimetableOf(complete, schedule, timing), std::move(routes), timing};
    draft.schedule = schedule;
    return RouteAndFinish(complete, std::move(draft), options);
}

Plan
PlanFromSchedule(const Deployment& deployment,
                 const Timing& timing,
                 const Schedule& schedule,
                 std::vector<Route> routes)
{
    return PlanFromSchedule(deployment, timing, schedule, std::move(routes), SolveOptions());
}

Plan
PlanFromTimetable(const Deployment& deployment,
                  Timetable timetable,
                  std::vector<Route> routes,
                  const SolveOptions& options)
{
    Deployment known = CompletedButForThePacket(deployment);
    timetable = At("timetable", [&] { return CheckedAndSorted(known, timetable); });
    const Deployment complete = Completed(WithLengthsOf(std::move(known), timetable));
    if (timetable.entries.empty())
    {
        timetable.packet = LongestPacket(complete);
    }
    return RouteAndFinish(complete, Draft{std::move(timetable), std::move(routes)}, options);
}

Plan
PlanFromTimetable(const Deployment& deployment, Timetable timetable, std::vector<Route> routes)
{
    return PlanFromTimetable(deployment, std::move(timetable), std::move(routes), SolveOptions());
}

Plan
PlanFromPhases(const Deployment& deployment,
               std::vector<MissionPhase> phases,
               const SolveOptions& options)
{
    if (phases.empty())
    {
        throw InputError("phases: there are none");
    }
    Deployment mission = deployment;
    if (!IsMission(mission))
    {
        mission.tracks.resize(mission.nodes.size());
    }
    const MissionPhase& last = phases.back();
    const double end =
        ToSeconds(last.start) + static_cast<double>(last.rounds) * ToSeconds(last.timetable.period);
    // The links are those of the tracks' own mission, as when the phases were planned.
    if (MissionLength(mission).count() == 0)
    {
        mission.duration = std::chrono::duration_cast<Duration>(
            std::chrono::duration<double>(std::clamp<double>(end, 1, MAX_MISSION_SECONDS)));
    }
    mission = CompletedButForThePacket(mission);
    Timetable all;
    for (size_t index = 0; index < phases.size(); ++index)
    {
        Timetable& timetable = phases[index].timetable;
        At("phase " + std::to_string(index + 1), [&] {
            RequireWholeTicks("the start", phases[index].start);
            timetable = CheckedAndSorted(mission, timetable);
        });
        for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
        {
            all.entries.push_back(timetable.entries[entry]);
            all.lengths.push_back(LengthOf(timetable, entry));
            all.packet = std::max(all.packet, all.lengths.back());
        }
    }
    CheckPhases(mission, phases);
    mission = Completed(WithLengthsOf(std::move(mission), all));
    mission.duration = deployment.duration.value_or(
        std::min<Duration>(EndOf(last), std::chrono::seconds(MAX_MISSION_SECONDS)));
    return RouteAndFinish(mission, std::move(phases), options);
}

Plan
PlanFromPhases(const Deployment& deployment, std::vector<MissionPhase> phases)
{
    return PlanFromPhases(deployment, std::move(phases), SolveOptions());
}

} // namespace ns3::delaysched
