// SPDX-License-Identifier: GPL-2.0-only

#include "core/stated-limits.h"
#include "io/csv.h"

#include "ns3/delay-sched-io.h"

namespace ns3::delaysched
{

namespace
{

/// Seconds, exactly.
std::string
DecimalSeconds(Duration time)
{
    const int64_t ticks = time / TICK;
    return std::to_string(ticks / std::nano::den) + "." +
           std::to_string(std::nano::den + ticks % std::nano::den).substr(1);
}

} // namespace

std::string
ToCsv(const Plan& plan)
{
    const Deployment& deployment = plan.deployment;
    const Timetable& timetable = plan.timetable;
    bool withLengths = deployment.shortestPacket || !timetable.lengths.empty();
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        withLengths = withLengths || OwnPacketOf(deployment, link);
    }
    std::string csv =
        std::string("node,time_s,destination,period_s") + (withLengths ? ",length_s\n" : "\n");
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        const auto [start, link] = timetable.entries[entry];
        const std::string& sender = deployment.nodes[deployment.links[link].sender];
        const std::string destination =
            NameOfTurn(deployment, timetable, entry).substr((sender + "->").size());
        csv += CsvText(sender) + "," + DecimalSeconds(start) + "," + CsvText(destination) + "," +
               DecimalSeconds(timetable.period) +
               (withLengths ? "," + DecimalSeconds(LengthOf(timetable, entry)) : "") + "\n";
    }
    return csv;
}

} // namespace ns3::delaysched
