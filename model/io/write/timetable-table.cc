// SPDX-License-Identifier: GPL-2.0-only

#include "core/stated-limits.h"
#include "io/csv.h"
#include "io/read/schedule-forms.h"
#include "io/read/sheet.h"
#include "io/read/size-limits.h"
#include "io/write/plan-measures.h"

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

/// The node, the time, the destination and the period.
std::string
CellsOf(const Deployment& deployment, const Timetable& timetable, size_t entry)
{
    const auto [start, link] = timetable.entries[entry];
    const std::string& sender = deployment.nodes[deployment.links[link].sender];
    const std::string destination =
        NameOfTurn(deployment, timetable, entry).substr((sender + "->").size());
    // The row would otherwise be read as a comment.
    const char* escape = CommentMarkLength(Trimmed(sender)) > 0 ? "'" : "";
    return CsvText(escape + sender) + "," + DecimalSeconds(start) + "," + CsvText(destination) +
           "," + DecimalSeconds(timetable.period);
}

/// One turn of each kind that the plan has.
Timetable
KindsOfTurn(const Plan& plan)
{
    Timetable kinds{plan.timetable.period, {}, {}};
    std::set<std::vector<uint32_t>> seen;
    for (const Timetable* timetable : TimetablesOf(plan))
    {
        for (size_t entry = 0; entry < timetable->entries.size(); ++entry)
        {
            if (const auto [links, isNew] = seen.insert(LinksOf(*timetable, entry)); isNew)
            {
                kinds.entries.push_back({{}, links->front()});
                kinds.sharedWith.emplace_back(links->begin() + 1, links->end());
            }
        }
    }
    return kinds;
}

/// \throws InputError unless each kind of turn is read back as it is
void
RequireReadable(const Plan& plan)
{
    const Timetable kinds = KindsOfTurn(plan);
    if (kinds.entries.empty())
    {
        return;
    }
    std::string text = std::string(TIMETABLE_HEADER) + "\n";
    for (size_t entry = 0; entry < kinds.entries.size(); ++entry)
    {
        text += CellsOf(plan.deployment, kinds, entry) + "\n";
    }
    At("the nodes' names cannot be told apart in a CSV; rename them, or save the schedule as JSON",
       [&] {
           Reading reading;
           const auto read =
               ReadTimetableCsv({"", reading, Replaced(text, {{"\r", "\n"}})}, plan.deployment);
           for (size_t row = 0; row < kinds.entries.size(); ++row)
           {
               REFUSE_IF(!read || row >= read->turns.size() ||
                             read->turns[row].links != LinksOf(kinds, row),
                         "'" + NameOfTurn(plan.deployment, kinds, row) +
                             "' would be read as another link");
           }
       });
}

/// Whether turns may differ in their length, as those of a mission's phases always may.
bool
NeedsLengths(const Plan& plan)
{
    const Deployment& deployment = plan.deployment;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        if (OwnPacketOf(deployment, link))
        {
            return true;
        }
    }
    return deployment.shortestPacket || !plan.timetable.lengths.empty() || !plan.phases.empty();
}

} // namespace

std::string
ToCsv(const Plan& plan)
{
    RequireReadable(plan);
    const bool withLengths = NeedsLengths(plan);
    std::string csv = std::string(TIMETABLE_HEADER) + (withLengths ? ",length_s" : "");
    const auto addRows = [&](const Timetable& timetable, const std::string& ending) {
        for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
        {
            csv += CellsOf(plan.deployment, timetable, entry);
            csv += withLengths ? "," + DecimalSeconds(LengthOf(timetable, entry)) : "";
            csv += ending;
        }
    };
    if (plan.phases.empty())
    {
        csv += "\n";
        addRows(plan.timetable, "\n");
        return csv;
    }
    csv += ",phase_start_s,rounds\n";
    for (const MissionPhase& phase : plan.phases)
    {
        const std::string ending =
            "," + DecimalSeconds(phase.start) + "," + std::to_string(phase.rounds) + "\n";
        addRows(phase.timetable, ending);
        if (phase.timetable.entries.empty())
        {
            csv += ",,," + DecimalSeconds(phase.timetable.period) + "," + ending;
        }
    }
    RequireReadablePhases(csv);
    return csv;
}

} // namespace ns3::delaysched
