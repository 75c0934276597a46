// SPDX-License-Identifier: GPL-2.0-only

#include "core/stated-limits.h"
#include "io/csv.h"
#include "io/read/schedule-forms.h"
#include "io/read/sheet.h"
#include "io/write/turn-names.h"

#include "ns3/delay-sched-io.h"

namespace ns3::delaysched
{

namespace
{

constexpr const char* TIMETABLE_HEADER = "node,time_s,destination,period_s";

/// Seconds, exactly.
std::string
DecimalSeconds(Duration time)
{
    const int64_t ticks = time / TICK;
    return std::to_string(ticks / std::nano::den) + "." +
           std::to_string(std::nano::den + ticks % std::nano::den).substr(1);
}

/// The node, the time and the destination.
std::string
CellsOf(const Plan& plan, size_t entry)
{
    const Deployment& deployment = plan.deployment;
    const auto [start, link] = plan.timetable.entries[entry];
    const std::string& sender = deployment.nodes[deployment.links[link].sender];
    const std::string destination =
        NameOfTurn(deployment, plan.timetable, entry).substr((sender + "->").size());
    // The row would otherwise be read as a comment.
    const char* escape = CommentMarkLength(Trimmed(sender)) > 0 ? "'" : "";
    return CsvText(escape + sender) + "," + DecimalSeconds(start) + "," + CsvText(destination) +
           "," + DecimalSeconds(plan.timetable.period);
}

/// \throws InputError unless each kind of turn is read back as it is
void
RequireReadable(const Plan& plan)
{
    const TurnNames turns(plan);
    std::set<uint32_t> seen;
    std::vector<size_t> entries;
    std::string text = std::string(TIMETABLE_HEADER) + "\n";
    for (size_t entry = 0; entry < turns.ofEntry.size(); ++entry)
    {
        if (seen.insert(turns.ofEntry[entry]).second)
        {
            entries.push_back(entry);
            text += CellsOf(plan, entry) + "\n";
        }
    }
    if (entries.empty())
    {
        return;
    }
    At("the nodes' names cannot be told apart in a CSV; rename them, or save the schedule as JSON",
       [&] {
           Reading reading;
           const auto read =
               ReadTimetableCsv({"", reading, Replaced(text, {{"\r", "\n"}})}, plan.deployment);
           for (size_t row = 0; row < entries.size(); ++row)
           {
               REFUSE_IF(!read || row >= read->turns.size() ||
                             read->turns[row].links != LinksOf(plan.timetable, entries[row]),
                         "'" + turns.names[turns.ofEntry[entries[row]]] +
                             "' would be read as another link");
           }
       });
}

} // namespace

std::string
ToCsv(const Plan& plan)
{
    RequireReadable(plan);
    const Deployment& deployment = plan.deployment;
    const Timetable& timetable = plan.timetable;
    bool withLengths = deployment.shortestPacket || !timetable.lengths.empty();
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        withLengths = withLengths || OwnPacketOf(deployment, link);
    }
    std::string csv = std::string(TIMETABLE_HEADER) + (withLengths ? ",length_s\n" : "\n");
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        csv += CellsOf(plan, entry) +
               (withLengths ? "," + DecimalSeconds(LengthOf(timetable, entry)) : "") + "\n";
    }
    return csv;
}

} // namespace ns3::delaysched
