// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/given-mission.h"

#include "deployment/tracks.h"

namespace ns3::delaysched
{

namespace
{

Deployment
WithoutLinks(Deployment site)
{
    site.links.clear();
    site.linkDetails.clear();
    return site;
}

/// Nothing if it cannot be completed.
std::optional<Deployment>
IfPossible(const std::function<Deployment()>& complete)
{
    try
    {
        return complete();
    }
    catch (const Error&)
    {
        return std::nullopt;
    }
}

/// Whether the links are just those that the mission would have by itself.
bool
HasImpliedLinks(const Deployment& mission)
{
    const bool detailed = any_of(mission.linkDetails, [](const LinkDetail& detail) {
        return detail.packet || (detail.weight != 1 && !detail.onlyAcks);
    });
    const auto implied = IfPossible([&] { return Completed(WithoutLinks(mission)); });
    return !detailed && implied && LinkNames(*implied) == LinkNames(mission);
}

/// Every index of a link in the phases.
std::vector<uint32_t*>
LinksNamedIn(std::vector<WrittenPhase>& phases)
{
    std::vector<uint32_t*> named;
    const auto take = [&](std::vector<uint32_t>& links) {
        for (uint32_t& link : links)
        {
            named.push_back(&link);
        }
    };
    for (WrittenPhase& phase : phases)
    {
        for (WrittenTurn& turn : phase.turns)
        {
            take(turn.links);
        }
        for (Route& route : phase.routes)
        {
            take(route.links);
        }
    }
    return named;
}

} // namespace

Deployment
CompletedAnew(const Deployment& site, Deployment changed)
{
    const bool anew = IsMission(site) && HasImpliedLinks(site);
    return Completed(anew ? WithoutLinks(std::move(changed)) : std::move(changed));
}

Duration
EndOfTracks(Deployment mission)
{
    mission.duration.reset();
    return MissionLength(mission);
}

Duration
EndOfPhases(const std::vector<WrittenPhase>& phases)
{
    Duration end{};
    for (const WrittenPhase& phase : phases)
    {
        REFUSE_IF(phase.start < end,
                  phase.place + ": the phase starts at " + FormatDuration(phase.start) +
                      ", but the one before it ends only at " + FormatDuration(end));
        const double seconds =
            ToSeconds(phase.start) + static_cast<double>(phase.rounds) * ToSeconds(phase.period);
        if (seconds > MAX_MISSION_SECONDS + MAX_PERIOD_SECONDS)
        {
            throw LimitError(phase.place + ": the phase ends at " + Figures(seconds) +
                             " s, but a mission lasts at most " +
                             std::to_string(MAX_MISSION_SECONDS) + " s");
        }
        end = phase.start + phase.rounds * phase.period;
    }
    return end;
}

void
SetMissionLength(Duration length, Deployment& mission, std::vector<WrittenPhase>& phases)
{
    if (!IsMission(mission) || length == mission.duration)
    {
        mission.duration = length;
        return;
    }
    Deployment changed = mission;
    changed.duration = length;
    const auto fitted = IfPossible([&] { return CompletedAnew(mission, std::move(changed)); });
    if (!fitted)
    {
        return;
    }
    const Names links(LinkNames(*fitted));
    std::vector<std::optional<uint32_t>> newIndex;
    for (const std::string& name : LinkNames(mission))
    {
        newIndex.push_back(links.Find(name));
    }
    const std::vector<uint32_t*> named = LinksNamedIn(phases);
    if (all_of(named, [&](const uint32_t* link) { return newIndex[*link].has_value(); }))
    {
        for (uint32_t* link : named)
        {
            *link = newIndex[*link].value();
        }
        mission = *fitted;
    }
}

} // namespace ns3::delaysched
