// SPDX-License-Identifier: GPL-2.0-only

#include "io/write/mission-tables.h"

#include "io/read/words.h"
#include "io/write/plan-measures.h"
#include "io/write/turn-names.h"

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

} // namespace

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
