// SPDX-License-Identifier: GPL-2.0-only

#include "mac/phase-follower.h"

#include <algorithm>
#include <utility>

namespace ns3::delaysched
{

namespace
{

std::map<uint32_t, TurnPolicy::Queue>
QueuesFor(const NodeSchedule& schedule)
{
    std::map<uint32_t, TurnPolicy::Queue> queues;
    for (const auto& [link, receivers] : schedule.links)
    {
        std::vector<Station>& sorted = queues[link].receivers = receivers;
        std::sort(sorted.begin(), sorted.end());
    }
    for (const NodeSchedule::Phase& phase : schedule.phases)
    {
        for (const auto& [link, payload] : PayloadsIn(phase))
        {
            std::optional<uint32_t>& longest = queues[link].maxPayload;
            longest = std::max(longest.value_or(0), payload);
        }
    }
    return queues;
}

} // namespace

PhaseFollower::PhaseFollower(TurnPolicy& policy, Router& router)
    : m_policy(policy),
      m_router(router)
{
}

std::vector<TurnPolicy::Waiting>
PhaseFollower::Start(NodeSchedule schedule, LinkLayer& layer)
{
    m_schedule = std::move(schedule);
    m_phase = 0;
    m_time = Time::Min();
    m_openHops = OpenHops();
    std::map<uint32_t, TurnPolicy::Queue> queues = QueuesFor(m_schedule);
    if (HasSeveralPhases())
    {
        m_router.Forget();
    }
    if (HasSeveralPhases() || !m_schedule.destinations.empty())
    {
        TurnPolicy::AddUnrouted(queues);
    }
    if (Phase().routes)
    {
        m_router.Follow(*Phase().routes);
    }
    std::vector<TurnPolicy::Waiting> waiting = m_policy.Replace(std::move(queues), layer);
    m_policy.SetPayloadsNow(PayloadsIn(Phase()));
    return waiting;
}

bool
PhaseFollower::MoveTo(const Time& time)
{
    if (!HasSeveralPhases() || time <= m_time)
    {
        return false;
    }
    m_time = time;
    bool linksChanged = false;
    bool routesChanged = false;
    if (time >= Phase().End())
    {
        const NodeRoutes* former = Phase().routes.get();
        m_phase = m_schedule.PhaseAt(time);
        linksChanged = m_policy.SetPayloadsNow(PayloadsIn(Phase()));
        routesChanged = Phase().routes && Phase().routes.get() != former;
    }
    if (routesChanged)
    {
        // Next hops of different phases could form a loop.
        m_router.Forget();
        m_router.Follow(*Phase().routes);
    }
    const std::vector<Hop> formerHops = std::exchange(m_openHops, OpenHops());
    if (linksChanged || routesChanged || m_openHops != formerHops)
    {
        RerouteWaitingPackets();
    }
    return linksChanged;
}

std::vector<PhaseFollower::Hop>
PhaseFollower::OpenHops() const
{
    std::vector<Hop> hops;
    for (const auto& [destination, neighbour, until] : Phase().openings)
    {
        if (m_time < until)
        {
            hops.emplace_back(destination, neighbour);
        }
    }
    return hops;
}

/// A flow's packet leaves its source only while a route is open, and not on one that has closed.
bool
PhaseFollower::MaySetOut(const Link& ends, Station neighbour) const
{
    if (ends.sender != own || !m_router.HasFlowTo(ends.receiver))
    {
        return true;
    }
    const Hop hop{ends.receiver, neighbour};
    const std::vector<NodeSchedule::Opening>& openings = Phase().openings;
    const bool isPlanned = std::any_of(openings.begin(), openings.end(), [&](const auto& each) {
        return Hop(each.destination, each.neighbour) == hop;
    });
    return std::any_of(m_openHops.begin(), m_openHops.end(), [&](const Hop& open) {
        return isPlanned ? open == hop : open.first == hop.first;
    });
}

std::optional<uint32_t>
PhaseFollower::Place(std::optional<uint32_t> link, Outgoing& outgoing)
{
    if (m_schedule.destinations.empty() || !endsOf || outgoing.multicast ||
        outgoing.receivers.size() != 1)
    {
        return link;
    }
    const uint32_t bytes = outgoing.packet->GetSize();
    const std::optional<Link> ends = endsOf(*outgoing.packet, outgoing.protocol);
    const bool isTooLong = link && m_policy.Of(*link).maxPayload && !m_policy.Of(*link).Fits(bytes);
    if (!ends || m_schedule.destinations.count(ends->receiver) == 0 || isTooLong)
    {
        return link;
    }
    if (link && m_policy.Of(*link).FitsNow(bytes) && MaySetOut(*ends, outgoing.receivers[0]))
    {
        return link;
    }
    const std::optional<Station> next = m_router.NextHopAmong(ends->receiver, [&](Station each) {
        return m_policy.CarriesNow(each, bytes) && MaySetOut(*ends, each);
    });
    outgoing.receivers = {next.value_or(ends->receiver)};
    return next ? m_policy.Reaching({*next}, bytes) : TurnPolicy::UNROUTED;
}

void
PhaseFollower::RerouteWaitingPackets()
{
    m_policy.Requeue([this](TurnPolicy::Waiting& waiting) {
        const Station former = waiting.receivers[0];
        const uint32_t link = Place(waiting.link, waiting).value_or(waiting.link);
        if (waiting.receivers[0] != former)
        {
            onRerouted(former, waiting.receivers[0]);
        }
        return link;
    });
}

} // namespace ns3::delaysched
