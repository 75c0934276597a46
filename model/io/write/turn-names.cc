// SPDX-License-Identifier: GPL-2.0-only

#include "io/write/turn-names.h"

#include <map>
#include <set>

namespace ns3::delaysched
{

TurnNames::TurnNames(const Plan& plan)
    : names(LinkNames(plan.deployment))
{
    const Timetable& timetable = plan.timetable;
    std::map<std::vector<uint32_t>, std::vector<size_t>> shared;
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        ofEntry.push_back(timetable.entries[entry].link);
        if (!timetable.sharedWith.empty() && !timetable.sharedWith[entry].empty())
        {
            shared[LinksOf(timetable, entry)].push_back(entry);
        }
    }
    for (const auto& [links, entries] : shared)
    {
        for (const size_t entry : entries)
        {
            ofEntry[entry] = names.size();
        }
        names.push_back(NameOfTurn(plan.deployment, timetable, entries[0]));
    }
}

std::string
NameOfRoute(const Deployment& deployment, const std::vector<uint32_t>& links)
{
    std::string name = deployment.nodes[deployment.links[links.at(0)].sender];
    for (const uint32_t link : links)
    {
        name += " > " + deployment.nodes[deployment.links[link].receiver];
    }
    return name;
}

std::vector<uint32_t>
LinksInUse(const Timetable& timetable)
{
    std::set<uint32_t> links;
    for (const Timetable::Entry& entry : timetable.entries)
    {
        links.insert(entry.link);
    }
    for (const std::vector<uint32_t>& others : timetable.sharedWith)
    {
        links.insert(others.begin(), others.end());
    }
    return {links.begin(), links.end()};
}

} // namespace ns3::delaysched
