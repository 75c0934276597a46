// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/links.h"
#include "deployment/losses.h"
#include "deployment/separation.h"
#include "deployment/tracks.h"
#include "io/read/given-mission.h"
#include "io/read/json-reader.h"
#include "io/write/mission-tables.h"
#include "io/write/plan-measures.h"
#include "plan/given.h"

namespace ns3::delaysched
{

namespace
{

WrittenSchedule
ReadAnyForm(const InputFile& file, Deployment& site)
{
    if (StartsAsJson(file.text))
    {
        return ReadScheduleJson(file, site);
    }
    if (std::optional<WrittenSchedule> timetable = ReadTimetableCsv(file, site))
    {
        return std::move(*timetable);
    }
    if (std::optional<WrittenSchedule> matrix = ReadNodeMatrix(file, site))
    {
        return std::move(*matrix);
    }
    REFUSE_IF(
        !NamedAsJson(file.path),
        "line 1: not a schedule. The accepted forms are a JSON object as solve --json prints it, a "
        "table with the columns node, time_s, destination and period_s, or with slot in place of "
        "the times, and a matrix of 0 and 1, or of destinations, with a row per node");
    // The parser says best what is wrong with it.
    return ReadScheduleJson(file, site);
}

/// What a file says, set against the site.
struct Fitting
{
    const InputFile& file;
    const ChosenTimes& chosen;
    Deployment site;
    WrittenSchedule written = ReadAnyForm(file, site);
    bool warnedOfLength = false;

    void WarnOfTime(const std::string& place,
                    Duration saved,
                    Duration own,
                    const char* option) const
    {
        file.Warn(place + "using the schedule's " + FormatDuration(saved) +
                  ", not the scenario's " + FormatDuration(own) + "; give " + option +
                  " to choose");
    }

    void TakeSavedTime(const std::optional<Duration>& saved,
                       std::optional<Duration>& own,
                       const char* option) const
    {
        if (!saved)
        {
            return;
        }
        if (own && own != saved)
        {
            WarnOfTime("", *saved, *own, option);
        }
        own = saved;
    }

    /// By which the plan is routed and scored.
    SolveOptions Options() const
    {
        SolveOptions options = chosen.options;
        if (!chosen.objective)
        {
            options.objective = written.objective.value_or(options.objective);
        }
        return options;
    }

    Plan OfRows()
    {
        const ScheduleFile& rows = written.file;
        RequireRowsFor(rows, LinkNames(site));
        const bool packetIsFixed = chosen.packet || (site.modem && !site.shortestPacket);
        if (!chosen.slot)
        {
            TakeSavedTime(rows.slot, site.slot, "--slot");
        }
        if (!packetIsFixed)
        {
            TakeSavedTime(rows.packet, site.packet, "--packet");
        }
        site.shortestPacket.reset();
        const Timing timing = site.slot && site.packet
                                  ? Timing{*site.slot, *site.packet, MarginOf(site)}
                                  : ChooseTiming(site, chosen.options);
        return PlanFromSchedule(site, timing, rows.schedule, rows.routes, Options());
    }

    /// For turns that give no length, on links that have none of their own.
    Duration CommonLength() const
    {
        if (written.file.packet && !site.modem)
        {
            return *written.file.packet;
        }
        REFUSE_IF(
            site.shortestPacket || (!site.packet && !site.slot),
            "gives no time on air, and the scenario fixes none; give --packet, or add length_s");
        return site.packet ? *site.packet : ChooseTiming(site, chosen.options).packet;
    }

    Timetable TimetableOf(Duration period, const std::vector<WrittenTurn>& turns)
    {
        Timetable timetable{period, {}, {}};
        std::optional<Duration> common = chosen.packet ? site.packet : std::nullopt;
        for (const auto& [links, start, given, place] : turns)
        {
            // A shared turn has to hold the longest packet of its links.
            const auto shorter = [&](uint32_t a, uint32_t b) {
                return PacketOf(site, a) < PacketOf(site, b);
            };
            const uint32_t link = *std::max_element(links.begin(), links.end(), shorter);
            // A turn for an acknowledgement keeps its length, whatever its link's packets need.
            const auto own = given && IsAckTurn(site, *given) ? given : OwnPacketOf(site, link);
            const std::optional<Duration> stated = chosen.packet && !own ? common : given;
            REFUSE_IF(start >= timetable.period,
                      place + ": the start, " + FormatDuration(start) +
                          ", must lie within the period of " + FormatDuration(timetable.period));
            REFUSE_IF(stated && *stated < own.value_or(MIN_PACKET),
                      place + ": the length of " + FormatDuration(*stated) + " is too short for " +
                          NameOfLink(site, link) + ", which needs " +
                          FormatDuration(own.value_or(MIN_PACKET)));
            if (!stated && !own && !common)
            {
                common = At(place, [&] { return CommonLength(); });
            }
            const Duration length = stated.value_or(own.value_or(common.value_or(Duration{})));
            const Duration longest = site.packet.value_or(length);
            const bool fits = length <= longest && length >= site.shortestPacket.value_or(longest);
            if (!own && site.packet && !fits && !warnedOfLength)
            {
                warnedOfLength = true;
                WarnOfTime(place + ": ", length, longest, "--packet");
            }
            if (links.size() > 1)
            {
                timetable.sharedWith.resize(turns.size());
                timetable.sharedWith[timetable.entries.size()].assign(links.begin() + 1,
                                                                      links.end());
            }
            timetable.entries.push_back({start, links[0]});
            timetable.lengths.push_back(length);
        }
        return timetable;
    }

    Plan OfTurns()
    {
        Timetable timetable = TimetableOf(written.period.value(), written.turns);
        return PlanFromTimetable(site, std::move(timetable), written.file.routes, Options());
    }

    Plan OfPhases()
    {
        const Duration end = std::min<Duration>(EndOfPhases(written.phases),
                                                std::chrono::seconds(MAX_MISSION_SECONDS));
        const Duration length =
            std::max(written.duration.value_or(end), chosen.duration.value_or(Duration{}));
        SetMissionLength(length, site, written.phases);
        std::vector<MissionPhase> phases;
        for (const WrittenPhase& phase : written.phases)
        {
            phases.push_back(
                {phase.start, phase.rounds, TimetableOf(phase.period, phase.turns), phase.routes});
        }
        return PlanFromPhases(site, std::move(phases), Options());
    }

    Plan Fitted()
    {
        if (!written.period && written.phases.empty())
        {
            return OfRows();
        }
        if (chosen.slot && site.packet && !written.inSlots)
        {
            file.Warn("has its own starting times, which --slot does not change");
        }
        return written.period ? OfTurns() : OfPhases();
    }

    /// If the file's length has replaced one that the scenario states.
    void WarnOfOtherLength(const Deployment& scenario, const Plan& plan) const
    {
        const Duration own = MissionLength(scenario);
        if (written.phases.empty() || chosen.duration || own == EndOfTracks(scenario))
        {
            return;
        }
        // A file that states no length ends with a whole round.
        const Duration slack = written.duration ? Duration{} : written.phases.back().period;
        if (std::chrono::abs(MissionLengthOf(plan) - own) > slack)
        {
            WarnOfTime("duration: ", MissionLengthOf(plan), own, "--duration");
        }
    }

    /// For the note on what was read.
    std::string ExtentOf(const Plan& plan) const
    {
        if (!written.phases.empty())
        {
            return PhasesInWords(plan) + ", in a mission of " +
                   FormatDuration(MissionLengthOf(plan));
        }
        const auto slot = plan.onGrid ? plan.timing.slot : site.slot;
        return std::to_string(plan.timetable.entries.size()) + " turns in a period of " +
               FormatDuration(plan.timetable.period) +
               (plan.onGrid || written.inSlots ? ", in slots of " + FormatDuration(slot.value())
                                               : "");
    }

    bool HasRoutes() const
    {
        return !written.file.routes.empty() ||
               any_of(written.phases, [](auto& phase) { return !phase.routes.empty(); });
    }
};

/// The links that a mission implies depend on its length, and the file may be for either.
Fitting
FittingOf(const InputFile& file, const ChosenTimes& chosen, const Deployment& deployment)
{
    if (!chosen.duration || chosen.duration == deployment.duration)
    {
        return {file, chosen, deployment};
    }
    try
    {
        Deployment ofTheRun = deployment;
        ofTheRun.duration = chosen.duration;
        return {file, chosen, CompletedAnew(deployment, std::move(ofTheRun))};
    }
    catch (const InputError&)
    {
        return {file, chosen, deployment};
    }
}

} // namespace

void
RequireRowsFor(const ScheduleFile& file, const Strings& links)
{
    REFUSE_IF(file.schedule.LinkCount() != links.size(),
              "schedule: has " + std::to_string(file.schedule.LinkCount()) +
                  " rows, but the scenario has " + std::to_string(links.size()) + " links");
    for (size_t link = 0; link < file.links.size(); ++link)
    {
        REFUSE_IF(Composed(file.links[link]) != Composed(links[link]),
                  "links[" + std::to_string(link) + "]: is '" + file.links[link] +
                      "', but the scenario has '" + links[link] + "' there");
    }
}

GivenSchedule
ReadGivenSchedule(const std::string& path,
                  const Deployment& deployment,
                  const ChosenTimes& chosen,
                  Reading& reading)
{
    return WithFile(path, reading, [&](const InputFile& file) {
        Fitting fitting = FittingOf(file, chosen, deployment);
        const WrittenSchedule& written = fitting.written;
        if (!chosen.margin && deployment.margin == PHY_MARGIN && written.file.margin)
        {
            fitting.site.margin = written.file.margin;
        }
        Plan plan = fitting.Fitted();
        fitting.WarnOfOtherLength(deployment, plan);
        file.Note(written.form + "; " + fitting.ExtentOf(plan));
        GivenSchedule given{std::move(plan), written.delayAware};
        if (!deployment.flows.empty() && !fitting.HasRoutes())
        {
            given.aboutRoutes = path +
                                ": holds no routes, so they were chosen anew, and the flows may "
                                "get other rates than were planned; solve --json saves them";
        }
        return given;
    });
}

Plan
LoadPlan(const std::string& path, const Deployment& deployment, const ReadingOptions& options)
{
    Reading reading{options.encoding, {}};
    GivenSchedule given = ReadGivenSchedule(path, Completed(deployment), {}, reading);
    if (given.aboutRoutes)
    {
        reading.warnings.push_back(*given.aboutRoutes);
    }
    if (options.note)
    {
        std::for_each(reading.warnings.begin(), reading.warnings.end(), options.note);
        std::for_each(reading.notes.begin(), reading.notes.end(), options.note);
    }
    return std::move(given.plan);
}

} // namespace ns3::delaysched
