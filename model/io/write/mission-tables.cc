// SPDX-License-Identifier: GPL-2.0-only

#include "io/write/mission-tables.h"

#include "deployment/tracks.h"
#include "io/read/words.h"
#include "io/write/plan-measures.h"
#include "io/write/turn-names.h"
#include "plan/forecast.h"

#include <map>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// In whole per cent, which hides the silence between phases.
std::string
PartOfMission(const Plan& mission, Duration time)
{
    return Fixed(100 * ToSeconds(time) / ToSeconds(MissionLengthOf(mission)), 0) + "%";
}

std::vector<bool>
LinksWithTurns(const Plan& mission)
{
    std::vector<bool> served;
    for (const LinkService& link : LinkServicesOf(mission))
    {
        served.push_back(link.turns > 0);
    }
    return served;
}

/// A route that closes before its phase begins takes no packet.
std::vector<bool>
FlowsWithTurns(const Plan& mission)
{
    std::vector<bool> served(mission.deployment.flows.size());
    const std::vector<std::vector<Duration>> closing = ClosingTimes(mission);
    for (size_t index = 0; index < closing.size(); ++index)
    {
        const MissionPhase& phase = mission.phases[index];
        for (size_t route = 0; route < phase.routes.size(); ++route)
        {
            if (closing[index][route] > phase.start)
            {
                served[phase.routes[route].flow] = true;
            }
        }
    }
    return served;
}

} // namespace

std::string
StarvationInWords(const Plan& plan)
{
    if (plan.phases.empty() || plan.score > 0)
    {
        return "";
    }
    const Deployment& deployment = plan.deployment;
    SolveOptions options;
    options.weights = plan.weights;
    const std::vector<double> weights =
        WeightsThatCount(Snapshot(deployment, {}), DemandWeights(deployment, options));
    const std::vector<Flow>& flows = deployment.flows;
    const std::vector<bool> served = flows.empty() ? LinksWithTurns(plan) : FlowsWithTurns(plan);
    Strings starved;
    for (uint32_t demand = 0; demand < served.size(); ++demand)
    {
        if (weights[demand] > 0 && !served[demand])
        {
            starved.push_back(
                flows.empty()
                    ? "the link " + NameOfLink(deployment, demand)
                    : "the flow " + LinkName(deployment, {flows[demand].from, flows[demand].to}));
        }
    }
    if (starved.empty())
    {
        return "";
    }
    const bool alone = starved.size() == 1;
    const std::string who =
        starved[0] + (alone ? " gets" : " and " + std::to_string(starved.size() - 1) + " more get");
    const std::string why = std::string(", since ") + (alone ? "its" : "their") +
                            " contacts are shorter than a round" +
                            (flows.empty() ? "" : " for each hop");
    return who + " no turn in the mission" + (plan.kind == PlanKind::GIVEN ? "" : why);
}

std::string
PhasesInWords(const Plan& mission)
{
    std::set<Duration> periods;
    size_t silent = 0;
    for (const MissionPhase& phase : mission.phases)
    {
        if (phase.timetable.entries.empty())
        {
            ++silent;
        }
        else
        {
            periods.insert(phase.timetable.period);
        }
    }
    std::string text = CountOf(mission.phases.size(), "phase", "phases");
    if (!periods.empty())
    {
        const std::string shortest = ReadableTime(*periods.begin());
        const std::string longest = ReadableTime(*periods.rbegin());
        text += shortest == longest ? ", with a period of " + longest
                                    : ", with periods of " + shortest + " to " + longest;
    }
    return silent > 0 ? text + " (" + std::to_string(silent) + " without turns)" : text;
}

Table
MissionLinkTable(const Plan& mission)
{
    Table table{"served", {"link", "turns", "part of the mission", "longest wait (s)"}, "lrrr", {}};
    const std::vector<LinkService> services = LinkServicesOf(mission);
    size_t idle = 0;
    for (uint32_t link = 0; link < services.size(); ++link)
    {
        const auto& [turns, served, wait] = services[link];
        if (turns == 0)
        {
            ++idle;
            continue;
        }
        table.rows.push_back({NameOfLink(mission.deployment, link),
                              std::to_string(turns),
                              PartOfMission(mission, served),
                              turns > 1 ? Short(ToSeconds(wait)) : "-"});
    }
    if (idle > 0)
    {
        table.rows.push_back({std::to_string(idle) + " idle", "0", "0%", "-"});
    }
    return table;
}

Table
MissionFlowTable(const Plan& mission)
{
    const Deployment& deployment = mission.deployment;
    std::vector<Duration> routed(deployment.flows.size());
    std::vector<std::map<std::vector<uint32_t>, Duration>> timeOfRoute(routed.size());
    for (const MissionPhase& phase : mission.phases)
    {
        std::set<uint32_t> flows;
        for (const Route& route : phase.routes)
        {
            timeOfRoute[route.flow][route.links] += TimeWithin(mission, phase);
            flows.insert(route.flow);
        }
        for (const uint32_t flow : flows)
        {
            routed[flow] += TimeWithin(mission, phase);
        }
    }
    Table table{"routes", {"flow", "part of the mission", "routes", "most used"}, "lrrl", {}};
    for (size_t index = 0; index < routed.size(); ++index)
    {
        const Flow& flow = deployment.flows[index];
        const auto& routes = timeOfRoute[index];
        const auto usual = std::max_element(routes.begin(), routes.end(), [](auto& a, auto& b) {
            return a.second < b.second;
        });
        table.rows.push_back({LinkName(deployment, {flow.from, flow.to}),
                              PartOfMission(mission, routed[index]),
                              std::to_string(routes.size()),
                              routes.empty() ? "-" : NameOfRoute(deployment, usual->first)});
    }
    return table;
}

} // namespace ns3::delaysched
