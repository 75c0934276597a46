// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/scenario-keys.h"
#include "io/read/site-readers.h"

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
    auto keys = options.keys;
    boost::remove_erase_if(keys,
                           [&](auto& key) { return SetSiteKey(site, key.first, key.second); });
    Reading reading{options.encoding, {}, options.columns};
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
    // A role that no table has would be dropped in silence.
    for (const auto& [role, heading] : reading.columns)
    {
        const bool ofNodes = RoleNamed(role).sheet == SheetKind::POSITIONS;
        REFUSE_IF(ofNodes ? reading.nodeFile.empty() : reading.roles.count(role) == 0,
                  source + ": columns: the role '" + role + "' is given, but there is no " +
                      (ofNodes ? "position file"
                               : "channel table or table of deliveries with that column"));
    }
    if (scenario.deployment)
    {
        CheckPlausibility(site, *scenario.deployment, reading);
    }
    for (const std::string& note : options.note ? reading.notes : Strings())
    {
        options.note(note);
    }
    scenario.warnings = std::move(reading.warnings);
    return scenario;
}

} // namespace ns3::delaysched
