// SPDX-License-Identifier: GPL-2.0-only

#include "core/stated-limits.h"
#include "io/read/roles.h"
#include "io/read/scenario-keys.h"
#include "io/read/site-readers.h"

namespace ns3::delaysched
{

namespace
{

Scenario
ReadScenarioFile(const std::string& path, Reading& reading)
{
    const std::string text = ReadText(path, reading);
    if (NamedAsJson(path) || StartsAsJson(text))
    {
        const nlohmann::json document = At(path, [&] { return ParseJson(text); });
        const JsonValue root(document, "");
        const bool geoJson = root.Has("type") && !root.Has("nodes") && !root.Has("links");
        if (!geoJson)
        {
            return At(path, [&] { return ReadScenarioJson(path, root, reading); });
        }
    }
    Scenario scenario;
    ReadPositions(path, text, scenario.deployment.emplace(), reading);
    return scenario;
}

/// A role that no table has would be dropped in silence.
void
RequireTablesFor(const Reading& reading)
{
    for (const ColumnRole& role : ColumnRoles())
    {
        if (reading.columns.count(role.key) > 0 && reading.roles.count(role.key) == 0)
        {
            throw InputError("columns: the role '" + role.key + "' is given, but there is no " +
                             (role.sheet == SheetKind::POSITIONS
                                  ? "position file"
                                  : "channel table or table of deliveries with that column"));
        }
    }
}

} // namespace

Scenario
LoadScenario(const std::string& source, const std::string& encoding)
{
    return ReadScenario(source, {encoding});
}

Scenario
ReadScenario(const std::string& source, const ReadingOptions& options)
{
    const std::vector<std::string> roles = ScenarioRoles();
    for (const auto& column : options.columns)
    {
        const nlohmann::json role = column.first;
        JsonValue(role, "columns").Choice(roles);
    }
    std::string site = source;
    std::vector<std::pair<std::string, std::string>> keys;
    for (const auto& [key, text] : options.keys)
    {
        const std::optional<std::string> changed = WithSiteKey(site, key, text);
        site = changed.value_or(site);
        keys.insert(keys.end(), changed ? 0 : 1, {key, text});
    }
    Reading reading{options.encoding, {}, options.columns};
    Scenario scenario{At(site, [&] { return GeneratedSite(site, options.seed); }), {}, {}};
    if (!scenario.deployment)
    {
        scenario = ReadScenarioFile(source, reading);
    }
    for (const auto& [key, text] : keys)
    {
        if (!scenario.deployment)
        {
            throw InputError(source + ": the link form has no times or places, so it takes no " +
                             key);
        }
        SetKey(*scenario.deployment, key, text, reading);
    }
    At(source, [&] { RequireTablesFor(reading); });
    if (scenario.deployment)
    {
        CheckPlausibility(site, *scenario.deployment, reading);
    }
    for (const std::string& note : options.note ? reading.notes : std::vector<std::string>())
    {
        options.note(note);
    }
    scenario.warnings = std::move(reading.warnings);
    return scenario;
}

} // namespace ns3::delaysched
