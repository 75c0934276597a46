// SPDX-License-Identifier: GPL-2.0-only
//
// What a mission's phases carry, each by itself and all together.

#include "plan/mission-totals.h"

#include "core/parallel.h"
#include "deployment/losses.h"
#include "deployment/rounds-check.h"
#include "deployment/separation.h"
#include "plan/finish.h"
#include "plan/forecast.h"
#include "plan/problem/timetables.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// The delay of a mission is the mean of that at so many moments. Each takes a few milliseconds.
constexpr int64_t MOMENTS_FOR_THE_DELAY = 12;

bool
HasTurns(const MissionPhase& phase)
{
    return !phase.timetable.entries.empty();
}

void
PlaceAt(Deployment& site, const Deployment& mission, Duration time)
{
    for (uint32_t node = 0; node < site.positions.size(); ++node)
    {
        site.positions[node] = PositionAt(mission, node, time);
    }
}

/// Gives the plan the phase's timetable and routes, and what those carry.
void
Adopt(Plan& plan, const Deployment& site, const MissionPhase& phase)
{
    plan.timetable = phase.timetable;
    plan.solution.routes = phase.routes;
    for (Route& route : plan.solution.routes)
    {
        route.packets /= plan.burst;
    }
    SolveOptions options;
    options.objective = plan.solution.objective;
    options.weights = plan.weights;
    Carried carried = CarriedBy(Problem(site, options), {phase.timetable, phase.routes});
    plan.score = carried.score;
    plan.utilisation = carried.utilisation;
    plan.arrivals = CarriesFractions(site, phase.timetable) ? std::move(carried.arrivals)
                                                            : std::vector<double>();
}

/// Within this time, a packet that waits for the link has crossed it, and been acknowledged.
Duration
TimeForAHop(const Deployment& site, const MissionPhase& phase, uint32_t link)
{
    const auto [sender, receiver] = site.links[link];
    const double metres = Distance(site.positions[sender], site.positions[receiver]);
    const Duration once = phase.timetable.period + phase.timetable.packet + site.spread +
                          FromSeconds(metres / SpeedOf(site));
    return IsAcknowledged(site, link) ? 2 * once : once;
}

/// For each link that has turns in this phase, until when it goes on having them.
void
ExtendTurns(const MissionPhase& phase,
            bool isLast,
            std::vector<std::optional<Duration>>& lastsUntil)
{
    std::vector<bool> used(lastsUntil.size());
    for (const Route& route : phase.routes)
    {
        for (const uint32_t link : route.links)
        {
            used[link] = true;
        }
    }
    for (size_t link = 0; link < used.size(); ++link)
    {
        if (!used[link])
        {
            lastsUntil[link].reset();
        }
        else if (!lastsUntil[link])
        {
            lastsUntil[link] = isLast ? Duration::max() : EndOf(phase);
        }
    }
}

/// For each link with a route, about how many packets it takes in a round. The routes may give only
/// proportions, and links may share their sender's turns.
std::map<uint32_t, double>
PacketsInARound(const Deployment& site, const MissionPhase& phase)
{
    std::map<uint32_t, double> packets;
    std::vector<double> routed(site.nodes.size());
    for (const Route& route : phase.routes)
    {
        for (size_t hop = 0; route.packets > 0 && hop < route.links.size(); ++hop)
        {
            packets[route.links[hop]] += static_cast<double>(route.packets);
            routed[site.links[route.links[hop]].sender] += static_cast<double>(route.packets);
        }
    }
    std::vector<double> turns(site.nodes.size());
    for (const auto& [start, link] : phase.timetable.entries)
    {
        ++turns[site.links[link].sender];
    }
    for (auto& [link, part] : packets)
    {
        part *= turns[site.links[link].sender] / routed[site.links[link].sender];
    }
    return packets;
}

/**
 * For each phase and link, the rounds by which its packets may wait longer than one. A relay holds
 * up to a round's packets. If rounds then get smaller, it keeps that backlog while its turns are
 * full.
 */
std::vector<std::map<uint32_t, double>>
RoundsOfBacklog(const Deployment& site, const std::vector<MissionPhase>& phases)
{
    std::vector<std::map<uint32_t, double>> backlogs;
    std::map<uint32_t, double> held;
    for (const MissionPhase& phase : phases)
    {
        std::map<uint32_t, double>& rounds = backlogs.emplace_back();
        std::map<uint32_t, double> packets = PacketsInARound(site, phase);
        for (auto& [link, most] : packets)
        {
            if (most > 0 && held[link] > most)
            {
                rounds[link] = held[link] / most - 1;
                most = held[link];
            }
        }
        held = std::move(packets);
    }
    return backlogs;
}

/// Sets the plan's score and utilisation, over the time until its last round ends.
void
AddUp(Plan& plan, const SolveOptions& options)
{
    Deployment site = Snapshot(plan.deployment, {});
    const Problem problem(site, options);
    const std::vector<std::vector<Duration>> closing = ClosingTimes(plan);
    const double whole = ToSeconds(EndOf(plan.phases.back()));
    std::vector<double> rates(problem.weights.size());
    plan.utilisation = 0;
    for (size_t index = 0; index < plan.phases.size(); ++index)
    {
        const MissionPhase& phase = plan.phases[index];
        std::vector<double> parts;
        for (const Duration until : closing[index])
        {
            parts.push_back(ToSeconds(std::clamp(until, phase.start, EndOf(phase)) - phase.start) /
                            whole);
        }
        PlaceAt(site, plan.deployment, MiddleOf(phase));
        const Carried carried = CarriedBy(problem, {phase.timetable, phase.routes}, parts);
        plan.utilisation += carried.utilisation;
        std::transform(rates.begin(),
                       rates.end(),
                       carried.rates.begin(),
                       rates.begin(),
                       std::plus());
    }
    plan.score = ObjectiveOf(problem.objective, rates, WeightsThatCount(site, problem.weights));
}

/// Nothing if some phase leaves a demand out: its packets wait for far longer than a round shows.
std::optional<double>
MeanDelay(const Plan& plan, const SolveOptions& options)
{
    const PhasePlans plans(plan);
    const auto servedIn = [](const MissionPhase& phase) {
        std::set<uint32_t> demands;
        for (const Route& route : phase.routes)
        {
            demands.insert(route.flow);
        }
        return demands;
    };
    const std::set<uint32_t> first = servedIn(plan.phases[0]);
    for (const MissionPhase& phase : plan.phases)
    {
        if (IsSplitByWeights(options.objective) ? servedIn(phase) != first : !HasTurns(phase))
        {
            return std::nullopt;
        }
    }
    const int64_t moments = plan.phases.size() > 1 ? MOMENTS_FOR_THE_DELAY : 1;
    double sum = 0;
    for (int64_t moment = 0; moment < moments; ++moment)
    {
        const Duration time = EndOf(plan.phases.back()) / (2 * moments) * (2 * moment + 1);
        const auto phase =
            std::partition_point(plan.phases.begin(), plan.phases.end(), [&](const auto& each) {
                return EndOf(each) <= time;
            });
        const Deployment site = plans.Of(phase - plan.phases.begin()).deployment;
        const std::optional<double> delay =
            DelayToShow(site, phase->timetable, phase->routes, LoadOf(site, options));
        if (!delay)
        {
            return std::nullopt;
        }
        sum += *delay;
    }
    return sum / static_cast<double>(moments);
}

} // namespace

PhasePlans::PhasePlans(const Plan& mission)
    : m_mission(mission)
{
    m_common.deployment = Snapshot(mission.deployment, {});
    m_common.timing = mission.timing;
    m_common.solution.objective = mission.solution.objective;
    m_common.burst = mission.burst;
    m_common.tolerance = mission.tolerance;
    m_common.kind = mission.kind;
    m_common.onGrid = false;
    m_common.weights = mission.weights;
}

Plan
PhasePlans::Of(size_t phase) const
{
    const MissionPhase& own = m_mission.phases.at(phase);
    Plan plan = m_common;
    PlaceAt(plan.deployment, m_mission.deployment, MiddleOf(own));
    Adopt(plan, plan.deployment, own);
    return plan;
}

std::vector<std::vector<Duration>>
ClosingTimes(const Plan& mission)
{
    const std::vector<MissionPhase>& phases = mission.phases;
    Deployment site = Snapshot(mission.deployment, {});
    std::vector<std::vector<Duration>> closing(phases.size());
    std::vector<std::optional<Duration>> lastsUntil(site.links.size());
    std::vector<std::map<uint32_t, double>> backlogs = RoundsOfBacklog(site, phases);
    for (size_t index = phases.size(); index-- > 0;)
    {
        const MissionPhase& phase = phases[index];
        ExtendTurns(phase, index + 1 == phases.size(), lastsUntil);
        PlaceAt(site, mission.deployment, MiddleOf(phase));
        for (const Route& route : phase.routes)
        {
            Duration& time = closing[index].emplace_back(Duration::max());
            Duration underWay{};
            for (size_t hop = 1; hop < route.links.size(); ++hop)
            {
                underWay += TimeForAHop(site, phase, route.links[hop - 1]) +
                            std::chrono::duration_cast<Duration>(phase.timetable.period *
                                                                 backlogs[index][route.links[hop]]);
                if (const Duration until = lastsUntil[route.links[hop]].value();
                    until != Duration::max())
                {
                    time = std::min(time, until - underWay);
                }
            }
        }
    }
    return closing;
}

Plan
FinishMission(const Deployment& mission,
              const SolveOptions& options,
              std::vector<MissionPhase> phases,
              const Baseline& origin)
{
    CheckPhases(mission, phases);
    Plan plan;
    plan.deployment = mission;
    plan.kind = origin.kind;
    plan.burst = origin.burst;
    plan.onGrid = false;
    plan.solution.objective = options.objective;
    plan.weights = options.weights;
    plan.timing.margin = MarginOf(mission);
    for (const MissionPhase& phase : phases)
    {
        plan.timing.packet = std::max(plan.timing.packet, phase.timetable.packet);
    }
    plan.timing.packet =
        plan.timing.packet.count() > 0 ? plan.timing.packet : LongestPacket(mission);
    for (MissionPhase& phase : phases)
    {
        phase.timetable.packet = HasTurns(phase) ? phase.timetable.packet : plan.timing.packet;
    }
    plan.phases = std::move(phases);
    const auto busy = std::find_if(plan.phases.begin(), plan.phases.end(), HasTurns);
    const MissionPhase& first = busy == plan.phases.end() ? plan.phases.at(0) : *busy;
    Adopt(plan, Snapshot(mission, MiddleOf(first)), first);
    AddUp(plan, options);
    const bool isGiven = origin.kind == PlanKind::GIVEN;
    bool collides = false;
    RunInParallel(isGiven ? 1 : 2, options.limits.threads, [&](size_t task) {
        if (task == 0)
        {
            plan.tolerance = ToleranceOf(mission, plan.phases);
        }
        else
        {
            collides = !LossesOf(mission, plan.phases, plan.timing.margin, 1).empty();
        }
    });
    if (collides)
    {
        throw std::logic_error("a mission failed the check in continuous time; please report this "
                               "as a bug");
    }
    if (options.load && !isGiven)
    {
        plan.predictedDelay = MeanDelay(plan, options);
    }
    plan.interrupted = !isGiven && options.limits.stop != nullptr && *options.limits.stop;
    return plan;
}

} // namespace ns3::delaysched
