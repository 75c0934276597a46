// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/delay-sched-deployment.h"

#include <algorithm>
#include <map>

namespace ns3::delaysched
{

Duration
LengthOf(const Timetable& timetable, size_t entry)
{
    return timetable.lengths.empty() ? timetable.packet : timetable.lengths.at(entry);
}

std::vector<uint32_t>
LinksOf(const Timetable& timetable, size_t entry)
{
    std::vector<uint32_t> links{timetable.entries.at(entry).link};
    if (!timetable.sharedWith.empty())
    {
        const std::vector<uint32_t>& others = timetable.sharedWith.at(entry);
        links.insert(links.end(), others.begin(), others.end());
    }
    return links;
}

std::vector<uint32_t>
ProtectedAt(const Deployment& deployment, const Timetable& timetable, size_t entry)
{
    std::vector<uint32_t> nodes;
    for (const uint32_t link : LinksOf(timetable, entry))
    {
        const auto earlier = static_cast<ptrdiff_t>(nodes.size());
        for (const uint32_t node : ReceiversOf(deployment, link))
        {
            if (std::count(nodes.begin(), nodes.begin() + earlier, node) == 0)
            {
                nodes.push_back(node);
            }
        }
    }
    return nodes;
}

std::string
NameOfTurn(const Deployment& deployment, const Timetable& timetable, size_t entry)
{
    std::string name;
    for (const uint32_t link : LinksOf(timetable, entry))
    {
        name += name.empty() ? NameOfLink(deployment, link)
                             : "|" + deployment.nodes.at(deployment.links.at(link).receiver);
    }
    return name;
}

Duration
EndOf(const MissionPhase& phase)
{
    return phase.start + phase.rounds * phase.timetable.period;
}

Duration
LongestWait(const Timetable& timetable)
{
    std::map<uint32_t, Duration> previous;
    Duration longest{};
    for (const Duration lap : {Duration{}, timetable.period})
    {
        for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
        {
            const Duration start = lap + timetable.entries[entry].start;
            for (const uint32_t link : LinksOf(timetable, entry))
            {
                Duration& last = previous.try_emplace(link, start).first->second;
                longest = std::max(longest, start - last);
                last = start;
            }
        }
    }
    return longest;
}

} // namespace ns3::delaysched
