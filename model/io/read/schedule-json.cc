// SPDX-License-Identifier: GPL-2.0-only

#include "core/stated-limits.h"
#include "io/checksum.h"
#include "io/csv.h"
#include "io/read/json-reader.h"
#include "io/read/link-directory.h"
#include "io/read/scenario-keys.h"
#include "io/read/schedule-forms.h"

namespace ns3::delaysched
{

namespace
{

std::vector<std::string>
TextsIn(const JsonValue& list)
{
    std::vector<std::string> texts;
    for (const JsonValue& item : list.Items())
    {
        texts.push_back(item.Text());
    }
    return texts;
}

Duration
SecondsIn(const JsonValue& value)
{
    const double seconds = value.Raw().is_number() ? value.Number() : ToSeconds(value.Time());
    return At(value.Place(), [&] { return TimeInPeriod(seconds); });
}

std::optional<Duration>
SecondsIn(const JsonValue& object, const char* key)
{
    return object.Has(key) && !object[key].Raw().is_null() ? std::optional(SecondsIn(object[key]))
                                                           : std::nullopt;
}

template <typename LinkOf>
std::vector<Route>
RoutesIn(const JsonValue& root, const LinkOf& linkOf)
{
    std::vector<Route> routes;
    for (const JsonValue& value :
         root.Has("routes") ? root["routes"].Items() : std::vector<JsonValue>())
    {
        routes.push_back({static_cast<uint32_t>(value["flow"].Integer(0, MAX_FLOWS)),
                          {},
                          value["packets"].Integer(1, MAX_SCHEDULE_CELLS)});
        for (const JsonValue& link : value["links"].Items())
        {
            routes.back().links.push_back(linkOf(link));
        }
    }
    return routes;
}

ScheduleFile
TimesIn(const JsonValue& root)
{
    return {Schedule(),
            {},
            SecondsIn(root, "slot_s"),
            SecondsIn(root, "packet_s"),
            root.Has("margin_s") ? std::optional(root["margin_s"].Time()) : std::nullopt,
            {}};
}

ScheduleFile
GridIn(const JsonValue& root)
{
    ScheduleFile file = TimesIn(root);
    const std::vector<std::string> rows = TextsIn(root["schedule"]);
    file.schedule = At("schedule", [&] { return Schedule::FromRows(rows); });
    if (root.Has("period") &&
        root["period"].Number() != static_cast<double>(file.schedule.Period()))
    {
        root["period"].Fail("the rows have " + std::to_string(file.schedule.Period()) + " slots");
    }
    if (root.Has("links"))
    {
        root["links"].Items(rows.size());
        file.links = TextsIn(root["links"]);
    }
    file.routes = RoutesIn(root, [&](const JsonValue& link) { return link.Choice(file.links); });
    return file;
}

/// Of the file alone, so that a difference from the scenario does not pass for an edit.
std::string
ChecksumOfTimetable(const JsonValue& root)
{
    Timetable timetable{SecondsIn(root["period_s"]), {}, {}};
    const Duration packet = SecondsIn(root, "packet_s").value_or(Duration{});
    std::vector<std::string> names;
    for (const JsonValue& entry : root["timetable"].Items())
    {
        timetable.entries.push_back(
            {SecondsIn(entry["start_s"]), static_cast<uint32_t>(names.size())});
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
        RequireAtMost(static_cast<int64_t>(ToSeconds(*slot) * static_cast<double>(row.size())),
                      MAX_PERIOD_SECONDS,
                      "seconds in one period");
        timetable.period = *slot * static_cast<int64_t>(row.size());
        for (size_t at = row.find('1'); at != std::string::npos; at = row.find('1', at + 1))
        {
            timetable.entries.push_back({*slot * static_cast<int64_t>(at), link});
        }
        RequireAtMost(timetable.entries.size(), MAX_TRANSMISSIONS, "transmissions per period");
    }
    return ChecksumOf(timetable, TextsIn(root["links"]));
}

enum class Counting
{
    EITHER,
    ROWS,
    TIMETABLE
};

/// Where a file has both, the one that was edited counts.
Counting
WhichCounts(const JsonValue& root, std::vector<std::string>& warnings)
{
    if (!root.Has("schedule") && !root.Has("timetable"))
    {
        root.Fail("has neither the key 'schedule' nor 'timetable'");
    }
    if (!root.Has("schedule") || !root.Has("timetable"))
    {
        return root.Has("schedule") ? Counting::ROWS : Counting::TIMETABLE;
    }
    const std::string ofRows = ChecksumOfRows(root);
    const std::string ofTimetable = ChecksumOfTimetable(root);
    if (ofRows == ofTimetable)
    {
        return Counting::EITHER;
    }
    const std::string saved = root.Has("checksum") ? root["checksum"].Text() : "none";
    if (ofRows != saved && ofTimetable != saved)
    {
        root.Fail("'schedule' and 'timetable' differ, and nothing shows which is meant; delete the "
                  "other");
    }
    warnings.emplace_back(
        ofRows == saved
            ? "'timetable' or its period was edited, so it counts, and 'schedule' does not"
            : "'schedule' or its grid was edited, so it counts, and 'timetable' does not");
    return ofRows == saved ? Counting::TIMETABLE : Counting::ROWS;
}

WrittenSchedule
TurnsIn(const std::string& path, const JsonValue& root, const Deployment& deployment)
{
    const LinkDirectory directory(deployment);
    const auto linksOf = [&](const JsonValue& value) {
        const std::string name = value.Text();
        return At(value.Place(), [&] { return directory.Named(name); });
    };
    WrittenSchedule written{TimesIn(root), SecondsIn(root["period_s"])};
    if (written.period == Duration::zero())
    {
        root["period_s"].Fail("must be longer than zero");
    }
    for (const JsonValue& entry : root["timetable"].Items())
    {
        entry.AllowKeys({"link", "start_s", "length_s"});
        written.turns.push_back({linksOf(entry["link"]),
                                 SecondsIn(entry["start_s"]),
                                 SecondsIn(entry, "length_s"),
                                 path + ": " + entry.Place()});
    }
    written.file.routes = RoutesIn(root, [&](const JsonValue& hop) {
        const std::vector<uint32_t> links = linksOf(hop);
        if (links.size() > 1)
        {
            hop.Fail("a route takes one link at a time");
        }
        return links[0];
    });
    return written;
}

/// \return what the deployment took, for the note
std::string
TakeConditions(const JsonValue& root, Deployment& deployment, Reading& reading)
{
    const auto has = [&](const char* key) { return root.Has(key) && !root[key].Raw().is_null(); };
    std::vector<std::string> taken;
    if (has("radii") && !deployment.uncertainty && deployment.radii.empty())
    {
        const Names nodes(deployment.nodes);
        deployment.radii.resize(deployment.nodes.size());
        for (const auto& item : root["radii"].Raw().items())
        {
            deployment.radii[At("radii", [&] { return nodes.IndexOf(item.key()); })] =
                root["radii"][item.key()].Measure(Quantity::LENGTH);
        }
        taken.emplace_back("radii");
    }
    nlohmann::json keys = nlohmann::json::object();
    for (const auto& [key, stated] : {std::pair("uncertainty", deployment.uncertainty.has_value()),
                                      {"reliable", deployment.reliable}})
    {
        if (has(key) && !stated && root[key].Raw() != false)
        {
            keys[key] = root[key].Raw();
            taken.emplace_back(key);
        }
    }
    ReadKeys({keys, ""}, "", deployment, reading);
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
    deployment = Completed(std::move(deployment));
    return ", with the file's " + Listed(taken);
}

} // namespace

WrittenSchedule
ReadScheduleJson(const std::string& path,
                 const std::string& text,
                 Deployment& deployment,
                 Reading& reading)
{
    return At(path, [&] {
        const nlohmann::json document = ParseJson(text);
        const JsonValue root(document, "");
        std::vector<std::string> warnings;
        const Counting counting = WhichCounts(root, warnings);
        for (const std::string& warning : warnings)
        {
            reading.warnings.push_back(path + ": " + warning);
        }
        const std::string conditions = TakeConditions(root, deployment, reading);
        // Free lengths have no grid.
        const bool byRows = counting == Counting::ROWS ||
                            (counting == Counting::EITHER && !deployment.shortestPacket);
        WrittenSchedule written =
            byRows ? WrittenSchedule{GridIn(root), std::nullopt} : TurnsIn(path, root, deployment);
        written.form = (byRows ? "a row per link" : "a timetable with times in s") + conditions;
        written.delayAware =
            counting != Counting::TIMETABLE ||
            (warnings.empty() && root.Has("kind") && root["kind"].Raw() == "delay-aware");
        return written;
    });
}

ScheduleFile
LoadSchedule(const std::string& path)
{
    Reading reading;
    const std::string text = ReadText(path, reading);
    return At(path, [&] {
        const nlohmann::json document = ParseJson(text);
        const JsonValue root(document, "");
        if (WhichCounts(root, reading.warnings) == Counting::TIMETABLE)
        {
            root.Fail("its timetable counts, which has no grid and needs a deployment; LoadPlan "
                      "reads it");
        }
        return GridIn(root);
    });
}

} // namespace ns3::delaysched
