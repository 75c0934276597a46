// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/given-schedule.h"

#include "core/stated-limits.h"
#include "deployment/links.h"
#include "deployment/losses.h"
#include "deployment/separation.h"
#include "io/csv.h"
#include "io/read/json-reader.h"
#include "io/read/schedule-forms.h"
#include "plan/given.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

std::string
UsingTheSchedules(Duration saved, Duration scenarios, const char* option)
{
    return "using the schedule's " + FormatDuration(saved) + ", not the scenario's " +
           FormatDuration(scenarios) + "; give " + option + " to choose";
}

Plan
PlanOfRows(const std::string& path,
           const ScheduleFile& file,
           Deployment deployment,
           const ChosenTimes& chosen,
           const SolveOptions& options,
           Reading& reading)
{
    RequireRowsFor(path, file, LinkNames(deployment));
    const bool packetIsFixed = chosen.packet || (deployment.modem && !deployment.shortestPacket);
    for (const auto& [option, saved, time] :
         {std::tuple("--slot", chosen.slot ? std::nullopt : file.slot, &deployment.slot),
          {"--packet", packetIsFixed ? std::nullopt : file.packet, &deployment.packet}})
    {
        if (saved && *time && *time != saved)
        {
            reading.warnings.push_back(UsingTheSchedules(*saved, **time, option));
        }
        *time = saved ? saved : *time;
    }
    deployment.shortestPacket.reset();
    const Timing timing = deployment.slot && deployment.packet
                              ? Timing{*deployment.slot, *deployment.packet, MarginOf(deployment)}
                              : ChooseTiming(deployment, options);
    return At(path, [&] {
        return PlanFromSchedule(deployment, timing, file.schedule, file.routes, options.limits);
    });
}

/// For turns that give no length, on links that have none of their own.
Duration
CommonLength(const WrittenSchedule& written,
             const Deployment& deployment,
             const SolveOptions& options)
{
    if (written.file.packet && !deployment.modem)
    {
        return *written.file.packet;
    }
    if (deployment.shortestPacket || (!deployment.packet && !deployment.slot))
    {
        throw InputError(
            "gives no time on air, and the scenario fixes none; give --packet, or add length_s");
    }
    return deployment.packet ? *deployment.packet : ChooseTiming(deployment, options).packet;
}

Plan
PlanOfTurns(const std::string& path,
            const WrittenSchedule& written,
            const Deployment& deployment,
            const ChosenTimes& chosen,
            const SolveOptions& options,
            Reading& reading)
{
    Timetable timetable{written.period.value(), {}, {}};
    std::optional<Duration> common = chosen.packet ? deployment.packet : std::nullopt;
    bool warned = false;
    for (const WrittenTurn& turn : written.turns)
    {
        // A shared turn has to hold the longest packet of its links.
        const uint32_t link =
            *std::max_element(turn.links.begin(), turn.links.end(), [&](uint32_t a, uint32_t b) {
                return PacketOf(deployment, a) < PacketOf(deployment, b);
            });
        // A turn for an acknowledgement keeps its length, whatever its link's packets need.
        const bool forAck = turn.length && IsAckTurn(deployment, *turn.length);
        const std::optional<Duration> own = forAck ? turn.length : OwnPacketOf(deployment, link);
        const std::optional<Duration> stated = chosen.packet && !own ? common : turn.length;
        At(turn.place, [&] {
            if (turn.start >= timetable.period)
            {
                throw InputError("the start, " + FormatDuration(turn.start) +
                                 ", must lie within the period of " +
                                 FormatDuration(timetable.period));
            }
            if (stated && *stated < own.value_or(MIN_PACKET))
            {
                throw InputError("the length of " + FormatDuration(*stated) + " is too short for " +
                                 NameOfLink(deployment, link) + ", which needs " +
                                 FormatDuration(own.value_or(MIN_PACKET)));
            }
            if (!stated && !own && !common)
            {
                common = CommonLength(written, deployment, options);
            }
        });
        const Duration length = stated.value_or(own.value_or(common.value_or(Duration{})));
        const Duration longest = deployment.packet.value_or(length);
        if (!own && !warned && deployment.packet &&
            (length > longest || length < deployment.shortestPacket.value_or(longest)))
        {
            warned = true;
            reading.warnings.push_back(turn.place + ": " +
                                       UsingTheSchedules(length, longest, "--packet"));
        }
        timetable.entries.push_back({turn.start, turn.links[0]});
        if (turn.links.size() > 1)
        {
            timetable.sharedWith.resize(written.turns.size());
            timetable.sharedWith[timetable.entries.size() - 1].assign(turn.links.begin() + 1,
                                                                      turn.links.end());
        }
        timetable.lengths.push_back(length);
    }
    if (chosen.slot && deployment.packet && !written.inSlots)
    {
        reading.warnings.push_back(path +
                                   ": has its own starting times, which --slot does not change");
    }
    return At(path, [&] {
        return PlanFromTimetable(deployment,
                                 std::move(timetable),
                                 written.file.routes,
                                 options.limits);
    });
}

WrittenSchedule
ReadAnyForm(const std::string& path, Deployment& deployment, Reading& reading)
{
    const std::string text = ReadText(path, reading);
    if (StartsAsJson(text))
    {
        return ReadScheduleJson(path, text, deployment, reading);
    }
    if (std::optional<WrittenSchedule> written = ReadTimetableCsv(path, text, deployment, reading))
    {
        return std::move(*written);
    }
    if (std::optional<WrittenSchedule> written = ReadNodeMatrix(path, text, deployment))
    {
        return std::move(*written);
    }
    if (NamedAsJson(path))
    {
        return ReadScheduleJson(path, text, deployment, reading);
    }
    throw InputError(
        path + ": line 1: not a schedule. The accepted forms are a JSON object as solve --json "
               "prints it, a table with the columns node, time_s, destination and period_s, or "
               "with slot in place of the times, and a "
               "matrix of 0 and 1, or of destinations, with a row per node");
}

} // namespace

void
RequireRowsFor(const std::string& path,
               const ScheduleFile& file,
               const std::vector<std::string>& links)
{
    if (file.schedule.LinkCount() != links.size())
    {
        throw InputError(path + ": schedule: has " + std::to_string(file.schedule.LinkCount()) +
                         " rows, but the scenario has " + std::to_string(links.size()) + " links");
    }
    for (size_t link = 0; link < file.links.size(); ++link)
    {
        if (Composed(file.links[link]) != Composed(links[link]))
        {
            throw InputError(path + ": links[" + std::to_string(link) + "]: is '" +
                             file.links[link] + "', but the scenario has '" + links[link] +
                             "' there");
        }
    }
}

GivenSchedule
ReadGivenSchedule(const std::string& path,
                  const Deployment& deployment,
                  const ChosenTimes& chosen,
                  const SolveOptions& options,
                  Reading& reading)
{
    Deployment site = deployment;
    const WrittenSchedule written = ReadAnyForm(path, site, reading);
    if (!chosen.margin && site.margin == PHY_MARGIN && written.file.margin)
    {
        site.margin = written.file.margin;
    }
    Plan plan = written.period ? PlanOfTurns(path, written, site, chosen, options, reading)
                               : PlanOfRows(path, written.file, site, chosen, options, reading);
    reading.notes.push_back(
        path + ": " + written.form + "; " + std::to_string(plan.timetable.entries.size()) +
        " turns in a period of " + FormatDuration(plan.timetable.period) +
        (plan.onGrid || written.inSlots
             ? ", in slots of " + FormatDuration(plan.onGrid ? plan.timing.slot : SlotFor(site))
             : ""));
    return {std::move(plan), written.delayAware};
}

Plan
LoadPlan(const std::string& path, const Deployment& deployment, const ReadingOptions& options)
{
    Reading reading{options.encoding, {}};
    Plan plan = ReadGivenSchedule(path, Completed(deployment), {}, {}, reading).plan;
    reading.warnings.insert(reading.warnings.end(), reading.notes.begin(), reading.notes.end());
    for (const std::string& line : options.note ? reading.warnings : std::vector<std::string>())
    {
        options.note(line);
    }
    return plan;
}

} // namespace ns3::delaysched
