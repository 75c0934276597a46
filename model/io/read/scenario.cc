// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/delays.h"
#include "io/read/plausibility.h"
#include "io/read/position-file.h"
#include "io/read/scenario-json.h"
#include "io/read/scenario-keys.h"

namespace ns3::delaysched
{

namespace
{

Scenario
ReadScenarioFile(const InputFile& file)
{
    if (NamedAsJson(file.path) || StartsAsJson(file.text))
    {
        const nlohmann::json document = ParseJson(file.text);
        const JsonValue root{document};
        // GeoJSON has a type.
        if (!root.Has("type") || root.Has("nodes") || root.Has("links"))
        {
            return ReadScenarioJson(file, root);
        }
    }
    Scenario scenario;
    ReadPositions(file, scenario.deployment.emplace());
    return scenario;
}

/// A role that no table has would be dropped in silence.
void
RequireGivenRolesFound(const Reading& reading)
{
    for (const auto& [role, heading] : reading.columns)
    {
        const std::string lack = "columns: the role '" + role + "' is given, but there is no ";
        if (RoleNamed(role).sheet == SheetKind::POSITIONS)
        {
            REFUSE_IF(reading.nodeFile.empty(), lack + "position file");
        }
        else
        {
            REFUSE_IF(reading.roles.count(role) == 0,
                      lack + "channel table or table of deliveries with that column");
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
    for (const auto& column : options.columns)
    {
        JsonValue{column.first, "columns"}.Choice(ScenarioRoles());
    }
    std::string site = source;
    decltype(options.keys) keys;
    for (const auto& [key, text] : options.keys)
    {
        const bool ofGeneratedSite = SetSiteKey(site, key, text);
        if (!ofGeneratedSite)
        {
            keys.emplace_back(key, text);
        }
    }
    Reading reading{options.encoding, {}, options.columns};
    reading.asksForTracks = reading.NamesTimeColumn() || any_of(keys, [](auto& key) {
                                return IsOneOf(key.first, "duration|--duration");
                            });
    Scenario scenario{At(site, [&] { return GeneratedSite(site, options.seed); }), {}, {}};
    if (!scenario.deployment)
    {
        scenario = WithFile(source, reading, ReadScenarioFile);
    }
    for (const auto& [key, text] : keys)
    {
        REFUSE_IF(!scenario.deployment,
                  source + ": the link form has no times or places, so it takes no " + key);
        SetKey(*scenario.deployment, key, text, reading);
    }
    At(source, [&] { RequireGivenRolesFound(reading); });
    if (scenario.deployment)
    {
        ApplySpeed(*scenario.deployment, reading);
        CheckPlausibility(site, *scenario.deployment, reading);
    }
    if (options.note)
    {
        std::for_each(reading.notes.begin(), reading.notes.end(), options.note);
    }
    scenario.warnings = std::move(reading.warnings);
    return scenario;
}

} // namespace ns3::delaysched
