// SPDX-License-Identifier: GPL-2.0-only

#include "plan/timetable/workload.h"

#include "core/stated-limits.h"
#include "plan/planning.h"
#include "plan/timetable/route-choice.h"
#include "plan/tuning.h"
#include "solver/solve.h"

#include <cmath>

namespace ns3::delaysched
{

Workload::Workload(const Deployment& deployment, const SolveOptions& options)
    : m_deployment(deployment),
      m_objective(options.objective),
      m_outgoing(deployment.nodes.size()),
      m_touching(deployment.nodes.size())
{
    m_weights = ToDoubles(DemandWeights(deployment, options));
    const ServedPart served = ServedPartOf(deployment, options);
    m_demands = served.demands;
    RequireShortWeights(served.weights);
    if (!deployment.flows.empty())
    {
        RequireRoutes(deployment);
        RouteChoice choice = ChooseRoutes(deployment, m_weights, options);
        m_routes = std::move(choice.routes);
        // Under SINR, each link in play may need a listener of its own, which slows every move.
        for (uint32_t link : deployment.interference.model == Interference::Model::SINR
                                 ? choice.links
                                 : UsableLinks(deployment))
        {
            m_outgoing[deployment.links[link].sender][deployment.links[link].receiver] = link;
        }
        return;
    }
    m_routes.resize(m_weights.size());
    for (uint32_t link : m_demands)
    {
        m_routes[link] = {link};
        m_touching[deployment.links[link].sender].push_back(link);
        m_touching[deployment.links[link].receiver].push_back(link);
    }
}

bool
Workload::IsAllMulticast() const
{
    return m_deployment.flows.empty() &&
           std::all_of(m_demands.begin(), m_demands.end(), [&](uint32_t link) {
               return IsMulticast(m_deployment, link);
           });
}

bool
Workload::IsFree(uint32_t link) const
{
    return m_deployment.shortestPacket && m_deployment.flows.empty() &&
           !OwnPacketOf(m_deployment, link);
}

std::vector<Duration>
Workload::Lengths(size_t count) const
{
    const Duration longest = m_deployment.packet.value_or(Duration{});
    const Duration shortest = m_deployment.shortestPacket.value_or(longest);
    std::vector<Duration> lengths{shortest};
    for (size_t step = count - 1; step > 0 && shortest < longest; --step)
    {
        const double ratio = std::pow(ToSeconds(longest) / ToSeconds(shortest),
                                      static_cast<double>(step) / static_cast<double>(count - 1));
        lengths.push_back(
            std::clamp<Duration>(TICK * std::llround(ToSeconds(shortest) * ratio / ToSeconds(TICK)),
                                 shortest,
                                 longest));
    }
    return lengths;
}

std::vector<uint32_t>
Workload::Links() const
{
    if (m_deployment.flows.empty())
    {
        return m_demands;
    }
    std::vector<uint32_t> links;
    for (const auto& ofSender : m_outgoing)
    {
        for (const auto& [receiver, link] : ofSender)
        {
            links.push_back(link);
        }
    }
    return links;
}

std::vector<Transmission>
Workload::PacketFor(uint32_t demand, Picos packet, Picos padding) const
{
    std::vector<Transmission> hops;
    for (uint32_t link : m_routes[demand])
    {
        const Picos length = OwnPacketOf(m_deployment, link).value_or(Duration(packet)).count();
        hops.push_back({link, demand, length + padding, UNPLACED, !hops.empty()});
    }
    return hops;
}

Round
Workload::RoundOf(const std::vector<int64_t>& counts, Picos packet, Picos padding) const
{
    Round round{{}, 0, padding};
    for (size_t index = 0; index < counts.size(); ++index)
    {
        const std::vector<Transmission> hops = PacketFor(m_demands[index], packet, padding);
        for (int64_t copy = 0; copy < counts[index]; ++copy)
        {
            round.transmissions.insert(round.transmissions.end(), hops.begin(), hops.end());
        }
    }
    return round;
}

double
Workload::Worth(const Round& round) const
{
    const bool free = m_deployment.shortestPacket.has_value();
    const bool byTime = free || (m_objective == Objective::SUM && m_deployment.flows.empty());
    Picos longest = 0;
    for (const Transmission& each : round.transmissions)
    {
        longest = std::max(longest, each.length);
    }
    const Picos idle = round.padding + (free ? m_deployment.overhead.count() : 0);
    std::vector<double> served(m_weights.size());
    for (const Transmission& each : round.transmissions)
    {
        served[each.flow] +=
            each.relayed ? 0 : static_cast<double>((byTime ? each.length : longest) - idle);
    }
    return ObjectiveOf(m_objective, served, m_weights);
}

std::optional<uint32_t>
Workload::OtherLink(uint32_t link, Random& random) const
{
    if (m_objective != Objective::SUM || !m_deployment.flows.empty())
    {
        return std::nullopt;
    }
    const Link& ends = m_deployment.links[link];
    const std::vector<uint32_t>& pool =
        random.Below(tuning::FAR_SUBSTITUTE) == 0
            ? m_demands
            : m_touching[random.Below(2) == 0 ? ends.sender : ends.receiver];
    const uint32_t other = pool[random.Below(pool.size())];
    const bool fits = other != link && m_weights[other] >= m_weights[link] &&
                      OwnPacketOf(m_deployment, other) == OwnPacketOf(m_deployment, link);
    return fits ? std::optional(other) : std::nullopt;
}

std::optional<std::pair<uint32_t, uint32_t>>
Workload::OtherRelay(uint32_t first, uint32_t second, Random& random) const
{
    std::optional<std::pair<uint32_t, uint32_t>> chosen;
    uint32_t found = 0;
    for (const auto& [relay, link] : m_outgoing[m_deployment.links[first].sender])
    {
        const auto onward = m_outgoing[relay].find(m_deployment.links[second].receiver);
        if (link != first && onward != m_outgoing[relay].end() &&
            OwnPacketOf(m_deployment, link) == OwnPacketOf(m_deployment, first) &&
            OwnPacketOf(m_deployment, onward->second) == OwnPacketOf(m_deployment, second) &&
            random.Below(++found) == 0)
        {
            chosen = {link, onward->second};
        }
    }
    return chosen;
}

} // namespace ns3::delaysched
