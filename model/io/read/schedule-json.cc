// SPDX-License-Identifier: GPL-2.0-only

#include "io/checksum.h"
#include "io/read/given-mission.h"
#include "io/read/json-reader.h"
#include "io/read/scenario-keys.h"
#include "io/write/result-tables.h"

namespace ns3::delaysched
{

namespace
{

Strings
TextsIn(const std::vector<JsonValue>& items)
{
    Strings texts(items.size());
    std::transform(items.begin(), items.end(), texts.begin(), std::mem_fn(&JsonValue::Text));
    return texts;
}

Duration
SecondsIn(const JsonValue& value)
{
    const double seconds = value.raw.is_number() ? value.Number() : ToSeconds(value.Time());
    return At(value.place, [&] { return TimeInPeriod(seconds); });
}

std::optional<Duration>
SecondsIn(const JsonValue& object, const char* key)
{
    return object.States(key) ? std::optional(SecondsIn(object[key])) : std::nullopt;
}

template <typename LinkOf>
std::vector<Route>
RoutesIn(const JsonValue& object, const LinkOf& linkOf)
{
    std::vector<Route> routes;
    for (const JsonValue& value : object.ItemsUnder("routes"))
    {
        Route& route = routes.emplace_back();
        route.flow = value["flow"].Integer(0, MAX_FLOWS);
        route.packets = value["packets"].Integer(1, MAX_SCHEDULE_CELLS);
        for (const JsonValue& link : value["links"].Items())
        {
            route.links.push_back(linkOf(link));
        }
    }
    return routes;
}

/// What all forms have.
ScheduleFile
CommonTimesIn(const JsonValue& root)
{
    ScheduleFile file;
    file.slot = SecondsIn(root, "slot_s");
    file.packet = SecondsIn(root, "packet_s");
    file.margin = root.Has("margin_s") ? std::optional(root["margin_s"].Time()) : std::nullopt;
    return file;
}

ScheduleFile
GridIn(const JsonValue& root)
{
    const Strings rows = TextsIn(root["schedule"].Items());
    const Strings links = root.Has("links") ? TextsIn(root["links"].Items(rows.size())) : Strings();
    ScheduleFile file = CommonTimesIn(root);
    file.routes = RoutesIn(root, [&](auto& link) { return link.Choice(links); });
    file.links = links;
    file.schedule = At("schedule", [&] { return Schedule::FromRows(rows); });
    REFUSE_IF(root.Has("period") && root["period"].Number() != file.schedule.Period(),
              "period: the rows have " + std::to_string(file.schedule.Period()) + " slots");
    return file;
}

/// Of the file alone, so that a difference from the scenario does not pass for an edit.
std::string
ChecksumOfTimetable(const JsonValue& root)
{
    Timetable timetable{SecondsIn(root["period_s"]), {}, {}};
    const Duration packet = SecondsIn(root, "packet_s").value_or(Duration{});
    Strings names;
    for (const JsonValue& entry : root["timetable"].Items())
    {
        timetable.entries.push_back({SecondsIn(entry["start_s"]), uint32_t(names.size())});
        timetable.lengths.push_back(SecondsIn(entry, "length_s").value_or(packet));
        names.push_back(entry["link"].Text());
    }
    return ChecksumOf(timetable, names);
}

/// Empty if the file does not say what times and links its rows stand for.
std::string
ChecksumOfRows(const JsonValue& root)
{
    const std::optional<Duration> slot = SecondsIn(root, "slot_s");
    const std::optional<Duration> packet = SecondsIn(root, "packet_s");
    const std::vector<JsonValue> rows = root["schedule"].Items();
    if (!slot || !packet || !root.Has("links") || root["links"].Items().size() != rows.size())
    {
        return "";
    }
    Timetable timetable{{}, *packet, {}};
    for (uint32_t link = 0; link < rows.size(); ++link)
    {
        const std::string row = rows[link].Text();
        const double seconds = ToSeconds(*slot) * row.size();
        RequireAtMost<int64_t>(seconds, MAX_PERIOD_SECONDS, "seconds in one period");
        timetable.period = *slot * static_cast<int64_t>(row.size());
        for (size_t at = row.find('1'); at != std::string::npos; at = row.find('1', at + 1))
        {
            timetable.entries.push_back({*slot * static_cast<int64_t>(at), link});
        }
        RequireAtMost(timetable.entries.size(), MAX_TRANSMISSIONS, "transmissions per period");
    }
    return ChecksumOf(timetable, TextsIn(root["links"].Items()));
}

/// The form in which a file holds its schedule.
enum class Counting
{
    ROWS,
    TIMETABLE,
    BOTH, ///< they agree
    PHASES
};

/// Of two forms that differ, the edited one counts.
Counting
WhichCounts(const InputFile& file, const JsonValue& root)
{
    if (!root.Has("schedule") && !root.Has("timetable"))
    {
        REFUSE_IF(!root.Has("phases"),
                  "has neither the key 'schedule' nor 'timetable' nor 'phases'");
        return Counting::PHASES;
    }
    if (root.Has("phases"))
    {
        file.Warn("left out 'phases', since the file has a periodic schedule too");
    }
    if (!root.Has("timetable"))
    {
        return Counting::ROWS;
    }
    if (!root.Has("schedule"))
    {
        return Counting::TIMETABLE;
    }
    const std::string ofRows = ChecksumOfRows(root);
    const std::string ofTimetable = ChecksumOfTimetable(root);
    if (ofRows == ofTimetable)
    {
        return Counting::BOTH;
    }
    const std::string saved = root.Has("checksum") ? root["checksum"].Text() : "none";
    if (ofRows == saved)
    {
        file.Warn("'timetable' or its period was edited, so it counts, and 'schedule' does not");
        return Counting::TIMETABLE;
    }
    REFUSE_IF(
        ofTimetable != saved,
        "'schedule' and 'timetable' differ, and nothing shows which is meant; delete the other");
    file.Warn("'schedule' or its grid was edited, so it counts, and 'timetable' does not");
    return Counting::ROWS;
}

std::vector<uint32_t>
LinksIn(const JsonValue& value, const LinkDirectory& directory)
{
    return At(value.place, [&, name = value.Text()] { return directory.Named(name); });
}

/// The period, the timetable and the routes of a whole file, or of one phase.
WrittenPhase
RoundIn(const JsonValue& object, const LinkDirectory& directory)
{
    WrittenPhase round{{}, SecondsIn(object["period_s"]), 1, object.place};
    REFUSE_IF(round.period == Duration::zero(),
              object["period_s"].Where() + "must be longer than zero");
    round.routes = RoutesIn(object, [&](const JsonValue& hop) {
        const std::vector<uint32_t> links = LinksIn(hop, directory);
        REFUSE_IF(links.size() > 1, hop.Where() + "a route takes one link at a time");
        return links[0];
    });
    const Strings keys{"link", "start_s", "length_s"};
    for (const JsonValue& entry : object["timetable"].Items())
    {
        entry.AllowKeys(keys);
        round.turns.push_back({LinksIn(entry["link"], directory),
                               SecondsIn(entry["start_s"]),
                               SecondsIn(entry, "length_s"),
                               entry.place});
    }
    return round;
}

WrittenSchedule
TurnsIn(const JsonValue& root, const Deployment& deployment)
{
    WrittenPhase round = RoundIn(root, LinkDirectory(deployment));
    WrittenSchedule written{CommonTimesIn(root), round.period, std::move(round.turns)};
    written.file.routes = std::move(round.routes);
    written.form = "a timetable with times in s";
    return written;
}

WrittenSchedule
PhasesIn(const JsonValue& root, Deployment& deployment)
{
    WrittenSchedule written{CommonTimesIn(root), {}};
    if (root.States("duration_s"))
    {
        written.duration = root["duration_s"].MissionTime();
        REFUSE_IF(written.duration <= Duration::zero(), "duration_s: must be longer than zero");
        // The phases name the links of their own mission.
        SetMissionLength(written.duration.value(), deployment, written.phases);
    }
    const LinkDirectory directory(deployment);
    for (const JsonValue& object : root["phases"].Items())
    {
        object.AllowKeys({"start_s", "period_s", "rounds", "timetable", "routes"});
        WrittenPhase& phase = written.phases.emplace_back(RoundIn(object, directory));
        phase.start = SecondsIn(object["start_s"]);
        phase.rounds = object["rounds"].Integer(1, MOST_ROUNDS);
    }
    REFUSE_IF(written.phases.empty(), "phases: needs at least one phase");
    REFUSE_IF(root.Has("routes"), "routes: in a mission, each phase has its own");
    written.form = "phases with times in s";
    return written;
}

WrittenSchedule
ScheduleIn(const JsonValue& root, Counting counting, Deployment& deployment)
{
    if (counting == Counting::PHASES)
    {
        return PhasesIn(root, deployment);
    }
    // Free lengths have no grid.
    if (counting == Counting::TIMETABLE ||
        (counting == Counting::BOTH && deployment.shortestPacket))
    {
        return TurnsIn(root, deployment);
    }
    WrittenSchedule written{GridIn(root), {}};
    written.form = "a row per link";
    return written;
}

/// \return what the deployment took, for the note
std::string
TakeConditions(const JsonValue& root, Deployment& deployment, Reading& reading)
{
    const Deployment stated = deployment;
    Strings taken;
    if (root.States("radii") && !deployment.uncertainty && deployment.radii.empty())
    {
        const Names nodes(deployment.nodes);
        deployment.radii.resize(deployment.nodes.size());
        for (const auto& item : root["radii"].raw.items())
        {
            deployment.radii[At("radii", [&] { return nodes.IndexOf(item.key()); })] =
                root["radii"][item.key()].Measure(Quantity::LENGTH);
        }
        taken.emplace_back("radii");
    }
    nlohmann::json keys = nlohmann::json::object();
    for (const auto& [key, isStated] :
         {std::pair("uncertainty", deployment.uncertainty.has_value()),
          {"reliable", deployment.reliable}})
    {
        if (root.States(key) && !isStated && root[key].raw != false)
        {
            keys[key] = root[key].raw;
            taken.emplace_back(key);
        }
    }
    ReadKeys({keys}, "", deployment, reading);
    if (keys.contains("reliable") && deployment.modem)
    {
        // The header grows, and the payload fills what the schedule's packet leaves.
        deployment.packet = SecondsIn(root, "packet_s").value_or(deployment.packet.value());
        deployment.modem->payloadBytes = 0;
    }
    if (taken.empty())
    {
        return "";
    }
    deployment = CompletedAnew(stated, std::move(deployment));
    return ", with the file's " + Listed(taken);
}

} // namespace

WrittenSchedule
ReadScheduleJson(const InputFile& file, Deployment& deployment)
{
    const nlohmann::json document = ParseJson(file.text);
    const JsonValue root{document};
    const Counting counting = WhichCounts(file, root);
    const std::string conditions = TakeConditions(root, deployment, file.reading);
    WrittenSchedule written = ScheduleIn(root, counting, deployment);
    written.form += conditions;
    written.delayAware =
        counting == Counting::ROWS || counting == Counting::BOTH ||
        (!root.Has("schedule") && root.Has("kind") && document["kind"] == "delay-aware");
    for (const Objective objective : {Objective::SUM, Objective::PROPORTIONAL, Objective::DELAY})
    {
        if (root.Has("objective") && document["objective"] == NameOf(objective))
        {
            written.objective = objective;
        }
    }
    return written;
}

ScheduleFile
LoadSchedule(const std::string& path)
{
    Reading reading;
    return WithFile(path, reading, [](const InputFile& file) {
        const nlohmann::json document = ParseJson(file.text);
        const Counting counting = WhichCounts(file, {document});
        REFUSE_IF(
            counting == Counting::TIMETABLE || counting == Counting::PHASES,
            "its timetable counts, which has no grid and needs a deployment; LoadPlan reads it");
        return GridIn({document});
    });
}

} // namespace ns3::delaysched
