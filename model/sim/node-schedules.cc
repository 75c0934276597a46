// SPDX-License-Identifier: GPL-2.0-only

#include "sim/node-schedules.h"

#include "deployment/losses.h"
#include "deployment/modem.h"
#include "deployment/rounds-check.h"
#include "mac/ticks.h"
#include "medium/on-tracks.h"
#include "sim/next-hops.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

void
RequireWellFormed(const Timetable& timetable, const std::vector<Link>& links)
{
    if (timetable.period.count() <= 0)
    {
        throw InputError("the plan has no timetable");
    }
    const auto isWrong = [&](const Timetable::Entry& entry) {
        return entry.link >= links.size() || entry.start.count() < 0 ||
               ToTime(entry.start) >= ToTime(timetable.period);
    };
    if (std::any_of(timetable.entries.begin(), timetable.entries.end(), isWrong) ||
        (!timetable.lengths.empty() && timetable.lengths.size() != timetable.entries.size()))
    {
        throw InputError("each entry of the plan's timetable needs one of its links, a start "
                         "inside the period, and a length if any has one");
    }
    if (!timetable.sharedWith.empty() && timetable.sharedWith.size() != timetable.entries.size())
    {
        throw InputError(
            "the timetable's sharedWith needs one list for each entry, or none at all");
    }
    for (size_t entry = 0; entry < timetable.sharedWith.size(); ++entry)
    {
        for (const uint32_t link : timetable.sharedWith[entry])
        {
            if (link >= links.size() ||
                links[link].sender != links[timetable.entries[entry].link].sender)
            {
                throw InputError(
                    "entry " + std::to_string(entry) +
                    " of the plan's timetable is shared with a link that is not its sender's");
            }
        }
    }
}

/// Gives each turn of one phase to its sender, and tells its receivers of it.
void
AddTurns(const Deployment& deployment,
         const Timetable& timetable,
         const Modem& modem,
         const std::vector<NodeSchedule::Phase*>& nodes)
{
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        const auto [offset, link] = timetable.entries[entry];
        const uint32_t sender = deployment.links[link].sender;
        const Duration length = LengthOf(timetable, entry);
        const uint32_t payload = PayloadFor(deployment, modem, length);
        nodes[sender]->turns.emplace_back(SlotMac::Turn{ToTime(offset), link, payload, length},
                                          LinksOf(timetable, entry));
        if (payload == 0)
        {
            continue;
        }
        const std::vector<uint32_t> reached = ProtectedAt(deployment, timetable, entry);
        for (const uint32_t receiver : reached)
        {
            nodes[receiver]->heard[sender].turns.push_back({offset, length, reached.size() > 1});
        }
    }
}

/// A timetable of the user's need not be in order.
void
SortTurns(NodeSchedule::Phase& phase)
{
    std::stable_sort(phase.turns.begin(), phase.turns.end(), [](const auto& a, const auto& b) {
        return a.first.offset < b.first.offset;
    });
    for (auto& [station, neighbour] : phase.heard)
    {
        std::sort(neighbour.turns.begin(), neighbour.turns.end(), [](const auto& a, const auto& b) {
            return std::pair(a.offset, a.shared) < std::pair(b.offset, b.shared);
        });
    }
}

void
AddDelays(const Deployment& deployment, uint32_t node, Duration time, NodeSchedule::Phase& phase)
{
    for (auto& [station, neighbour] : phase.heard)
    {
        neighbour.there = PathOnTracks(deployment, {node, station}, time).delay;
        neighbour.back = PathOnTracks(deployment, {station, node}, time).delay;
    }
}

void
RequireWaysBack(const Deployment& deployment,
                const std::vector<Route>& routes,
                const std::vector<NodeSchedule::Phase*>& nodes)
{
    for (const Route& route : routes)
    {
        for (const uint32_t link : route.links)
        {
            const auto [sender, receiver] = deployment.links.at(link);
            if (route.packets > 0 && IsAcknowledged(deployment, link) &&
                nodes[sender]->heard.count(receiver) == 0)
            {
                throw InputError(
                    "reliable: " + NameOfLink(deployment, link) +
                    " has no way back for its acknowledgements; the timetable needs a turn for " +
                    LinkName(deployment, {receiver, sender}));
            }
        }
    }
}

} // namespace

void
RequireWellFormed(const Plan& plan)
{
    RequireWellFormed(plan.timetable, plan.deployment.links);
    if (plan.phases.empty())
    {
        return;
    }
    CheckPhases(plan.deployment, plan.phases);
    for (size_t phase = 0; phase < plan.phases.size(); ++phase)
    {
        At("phase " + std::to_string(phase + 1),
           [&] { RequireWellFormed(plan.phases[phase].timetable, plan.deployment.links); });
    }
}

std::vector<NodeSchedule>
SchedulesOfNodes(const Plan& plan, const Timeline& timeline, const Modem& modem, const Time& start)
{
    const Deployment& deployment = plan.deployment;
    std::vector<NodeSchedule> schedules =
        RoutedSchedules(deployment, timeline, start, Detours::TO_ALL_NODES);
    for (NodeSchedule& schedule : schedules)
    {
        schedule.sharedTurnsToAnswer = SHARED_TURNS_TO_ANSWER;
    }
    for (size_t index = 0; index < timeline.phases.size(); ++index)
    {
        const Timeline::Phase& phase = timeline.phases[index];
        const Regime& regime = timeline.regimes[phase.regime];
        std::vector<NodeSchedule::Phase*> nodes;
        for (NodeSchedule& schedule : schedules)
        {
            nodes.push_back(&schedule.phases[index]);
        }
        if (!regime.timetable.entries.empty())
        {
            AddTurns(deployment, TimetableOf(plan, index), modem, nodes);
        }
        const Duration middle = phase.start + phase.period * phase.rounds / 2;
        for (uint32_t node = 0; node < nodes.size(); ++node)
        {
            SortTurns(*nodes[node]);
            AddDelays(deployment, node, middle, *nodes[node]);
        }
        RequireWaysBack(deployment, regime.routes, nodes);
    }
    return schedules;
}

} // namespace ns3::delaysched
