// SPDX-License-Identifier: GPL-2.0-only

#include "io/write/plan-measures.h"

#include "core/stated-limits.h"

#include <algorithm>
#include <map>

namespace ns3::delaysched
{

namespace
{

/// The starts of each link in one round, in order.
std::map<uint32_t, std::vector<Duration>>
StartsByLink(const Timetable& timetable)
{
    std::map<uint32_t, std::vector<Duration>> starts;
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        for (const uint32_t link : LinksOf(timetable, entry))
        {
            starts[link].push_back(timetable.entries[entry].start);
        }
    }
    return starts;
}

Duration
LongestWaitWithin(const MissionPhase& phase, const std::vector<Duration>& starts)
{
    Duration longest{};
    if (phase.rounds > 1)
    {
        longest = phase.timetable.period + starts.front() - starts.back();
    }
    for (size_t next = 1; next < starts.size(); ++next)
    {
        longest = std::max(longest, starts[next] - starts[next - 1]);
    }
    return longest;
}

} // namespace

std::vector<const Timetable*>
TimetablesOf(const Plan& plan)
{
    std::vector<const Timetable*> timetables;
    for (const MissionPhase& phase : plan.phases)
    {
        timetables.push_back(&phase.timetable);
    }
    return timetables.empty() ? std::vector{&plan.timetable} : timetables;
}

Duration
MeanPeriodOf(const Plan& plan)
{
    Duration time{};
    int64_t rounds = 0;
    for (const MissionPhase& phase : plan.phases)
    {
        if (!phase.timetable.entries.empty())
        {
            time += phase.rounds * phase.timetable.period;
            rounds += phase.rounds;
        }
    }
    return rounds > 0 ? time / rounds / TICK * TICK : plan.timetable.period;
}

Duration
LongestWaitOf(const Plan& plan)
{
    if (plan.phases.empty())
    {
        return LongestWait(plan.timetable);
    }
    Duration longest{};
    for (const LinkService& link : LinkServicesOf(plan))
    {
        longest = std::max(longest, link.longestWait);
    }
    // Without any turn, all wait to the end.
    return longest.count() > 0 ? longest : MissionLengthOf(plan);
}

std::optional<double>
PositionToleranceOf(const Plan& plan)
{
    return plan.phases.empty() ? PositionTolerance(plan.deployment, plan.timetable) : std::nullopt;
}

Duration
MissionLengthOf(const Plan& mission)
{
    return mission.deployment.duration.value_or(EndOf(mission.phases.back()));
}

Duration
TimeWithin(const Plan& mission, const MissionPhase& phase)
{
    return std::max(Duration{}, std::min(EndOf(phase), MissionLengthOf(mission)) - phase.start);
}

std::vector<LinkService>
LinkServicesOf(const Plan& mission)
{
    std::vector<LinkService> services(mission.deployment.links.size());
    std::vector<Duration> lastStarts(services.size());
    for (const MissionPhase& phase : mission.phases)
    {
        for (const auto& [link, starts] : StartsByLink(phase.timetable))
        {
            LinkService& service = services[link];
            const Duration sinceLastPhase = phase.start + starts.front() - lastStarts[link];
            service.longestWait =
                std::max({service.longestWait, sinceLastPhase, LongestWaitWithin(phase, starts)});
            service.turns += phase.rounds * static_cast<int64_t>(starts.size());
            service.served += TimeWithin(mission, phase);
            lastStarts[link] = EndOf(phase) - phase.timetable.period + starts.back();
        }
    }
    for (size_t link = 0; link < services.size(); ++link)
    {
        if (LinkService& service = services[link]; service.turns > 0)
        {
            service.longestWait =
                std::max(service.longestWait, MissionLengthOf(mission) - lastStarts[link]);
        }
    }
    return services;
}

} // namespace ns3::delaysched
