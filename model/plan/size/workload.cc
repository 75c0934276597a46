// SPDX-License-Identifier: GPL-2.0-only

#include "plan/size/workload.h"

#include "core/stated-limits.h"
#include "plan/problem/objective.h"
#include "plan/problem/tuning.h"
#include "plan/route/routings.h"

#include <cmath>

namespace ns3::delaysched
{

Workload::Workload(const Problem& problem, const Routing& routing)
    : m_problem(&problem),
      m_sized(false),
      m_sizing{{}, routing.routes},
      m_weights(problem.weights.size()),
      m_hops(problem.weights.size()),
      m_outgoing(problem.deployment.nodes.size()),
      m_touching(problem.deployment.nodes.size())
{
    const std::vector<Link>& links = problem.deployment.links;
    for (RatedRoute& route : m_sizing.routes)
    {
        const uint32_t demand = m_items.emplace_back(route.demand);
        m_hops[demand] = route.links;
        m_weights[demand] = problem.weights[demand].ToDouble();
        if (problem.objective == Objective::SUM && problem.countsArrivals)
        {
            const auto hops = static_cast<double>(route.links.size());
            m_weights[demand] = std::max(LEAST_CHANCE, hops * WorthOfATransmission(problem, route));
        }
        if (!IsSplitByWeights(problem.objective))
        {
            route.launched = m_weights[demand];
        }
        if (!HasFlows())
        {
            m_touching[links[demand].sender].push_back(demand);
            m_touching[links[demand].receiver].push_back(demand);
        }
    }
    for (const uint32_t link : routing.links)
    {
        m_outgoing[links[link].sender][links[link].receiver] = link;
    }
}

Workload::Workload(const Problem& problem, Sizing sizing)
    : m_problem(&problem),
      m_sized(true),
      m_sizing(std::move(sizing)),
      m_groups{static_cast<uint32_t>(problem.deployment.links.size())},
      m_weights(m_groups.first + m_sizing.counts.size()),
      m_hops(m_weights.size())
{
    for (const auto& [links, turns] : m_sizing.counts)
    {
        uint32_t item = links[0];
        if (links.size() > 1)
        {
            item = m_groups.first + m_groups.members.size();
            m_groups.members.push_back(links);
        }
        m_items.push_back(item);
        m_hops[item] = {item};
        m_weights[item] = static_cast<double>(turns);
    }
}

bool
Workload::WantsASingleRound() const
{
    return m_problem->preference == Preference::SHORT_WAIT && !HasFlows() &&
           std::all_of(m_items.begin(), m_items.end(), [&](uint32_t item) {
               return item >= m_groups.first || IsMulticast(GetDeployment(), item);
           });
}

bool
Workload::HasFreeLengths() const
{
    return GetDeployment().shortestPacket && !m_sizing.packet;
}

bool
Workload::IsFree(uint32_t link) const
{
    // A relayed or resent packet must fit every turn, so those keep to one length.
    const Deployment& deployment = GetDeployment();
    return HasFreeLengths() && deployment.flows.empty() && !deployment.reliable &&
           !OwnPacketOf(deployment, link);
}

std::vector<Duration>
Workload::Lengths(size_t count) const
{
    if (m_sizing.packet)
    {
        return {*m_sizing.packet};
    }
    const Duration longest = GetDeployment().packet.value_or(Duration{});
    const Duration shortest = GetDeployment().shortestPacket.value_or(longest);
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

Duration
Workload::LengthOf(uint32_t link, Duration packet) const
{
    Duration longest{};
    for (const uint32_t member : m_groups.LinksOf(link))
    {
        const auto ack = m_sizing.ackLengths.find(member);
        longest = std::max(longest,
                           ack != m_sizing.ackLengths.end()
                               ? ack->second
                               : OwnPacketOf(GetDeployment(), member).value_or(packet));
    }
    return longest;
}

std::vector<uint32_t>
Workload::Links() const
{
    std::vector<uint32_t> links;
    if (HasFlows())
    {
        for (const auto& ofSender : m_outgoing)
        {
            for (const auto& [receiver, link] : ofSender)
            {
                links.push_back(link);
            }
        }
        return links;
    }
    for (const uint32_t item : m_items)
    {
        const std::vector<uint32_t> members = m_groups.LinksOf(item);
        links.insert(links.end(), members.begin(), members.end());
    }
    std::sort(links.begin(), links.end());
    links.erase(std::unique(links.begin(), links.end()), links.end());
    return links;
}

std::vector<LinkLoad>
Workload::Loads() const
{
    const Deployment& deployment = GetDeployment();
    const Duration packet = m_sizing.packet.value_or(deployment.packet.value_or(Duration{}));
    std::vector<double> sends(deployment.links.size());
    for (const uint32_t item : m_items)
    {
        for (const uint32_t link : m_hops[item])
        {
            sends.at(link) += m_weights[item];
        }
    }
    std::vector<LinkLoad> loads;
    for (uint32_t link = 0; link < sends.size(); ++link)
    {
        if (sends[link] > 0)
        {
            loads.push_back({link, sends[link], LengthOf(link, packet)});
        }
    }
    return loads;
}

ConflictModel
Workload::Conflicts() const
{
    return {GetDeployment(), Links(), m_groups};
}

std::vector<Transmission>
Workload::PacketFor(uint32_t item, Picos packet, Picos padding) const
{
    std::vector<Transmission> hops;
    for (uint32_t link : m_hops[item])
    {
        const Picos length = LengthOf(link, Duration(packet)).count();
        hops.push_back({link, item, length + padding, UNPLACED, !hops.empty()});
    }
    return hops;
}

Round
Workload::RoundOf(const std::vector<int64_t>& counts, Picos packet, Picos padding) const
{
    Round round{{}, 0, padding};
    for (size_t index = 0; index < counts.size(); ++index)
    {
        const std::vector<Transmission> hops = PacketFor(m_items[index], packet, padding);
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
    const bool free = HasFreeLengths();
    const bool byTime = free || (GetObjective() == Objective::SUM && !HasFlows());
    Picos longest = 0;
    for (const Transmission& each : round.transmissions)
    {
        longest = std::max(longest, each.length);
    }
    const Picos idle = round.padding + (free ? GetDeployment().overhead.count() : 0);
    std::vector<double> served(m_weights.size());
    for (const Transmission& each : round.transmissions)
    {
        served[each.flow] +=
            each.relayed ? 0 : static_cast<double>((byTime ? each.length : longest) - idle);
    }
    return ObjectiveOf(GetObjective(), served, m_weights);
}

std::optional<uint32_t>
Workload::OtherLink(uint32_t link, Random& random) const
{
    if (GetObjective() != Objective::SUM || HasFlows())
    {
        return std::nullopt;
    }
    const Link& ends = GetDeployment().links[link];
    const std::vector<uint32_t>& pool =
        random.Below(tuning::FAR_SUBSTITUTE) == 0
            ? m_items
            : m_touching[random.Below(2) == 0 ? ends.sender : ends.receiver];
    const uint32_t other = pool[random.Below(pool.size())];
    const bool fits = other != link && m_weights[other] >= m_weights[link] &&
                      OwnPacketOf(GetDeployment(), other) == OwnPacketOf(GetDeployment(), link);
    return fits ? std::optional(other) : std::nullopt;
}

std::optional<std::pair<uint32_t, uint32_t>>
Workload::OtherRelay(uint32_t first, uint32_t second, Random& random) const
{
    std::optional<std::pair<uint32_t, uint32_t>> chosen;
    uint32_t found = 0;
    for (const auto& [relay, link] : m_outgoing[GetDeployment().links[first].sender])
    {
        const auto onward = m_outgoing[relay].find(GetDeployment().links[second].receiver);
        if (link != first && onward != m_outgoing[relay].end() &&
            OwnPacketOf(GetDeployment(), link) == OwnPacketOf(GetDeployment(), first) &&
            OwnPacketOf(GetDeployment(), onward->second) == OwnPacketOf(GetDeployment(), second) &&
            random.Below(++found) == 0)
        {
            chosen = {link, onward->second};
        }
    }
    return chosen;
}

} // namespace ns3::delaysched
