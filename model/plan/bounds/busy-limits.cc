// SPDX-License-Identifier: GPL-2.0-only
//
// A node cannot receive two packets at once, nor receive while it or any sender that disturbs it is
// heard. Each such limit says that some times on air add up to at most one.

#include "plan/bounds/busy-limits.h"

#include "deployment/links.h"

#include <algorithm>
#include <map>

namespace ns3::delaysched
{

BusyLimits::BusyLimits(const Deployment& deployment, std::vector<double> credits, Duration shortest)
    : m_deployment(deployment),
      m_separation(deployment),
      m_credits(std::move(credits)),
      m_shortest(shortest),
      m_outgoing(deployment.nodes.size()),
      m_incoming(deployment.nodes.size())
{
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        const uint32_t sender = deployment.links[link].sender;
        m_outgoing[sender].push_back(link);
        Duration& spread = m_spreads.emplace_back();
        for (uint32_t receiver : ReceiversOf(deployment, link))
        {
            const Reception reception(deployment, {sender, receiver});
            spread = std::max(spread, reception.Wanted().spread);
            m_incoming[receiver].emplace_back(link, reception);
        }
    }
}

BusyLimit
BusyLimits::Between(uint32_t node, uint32_t sender) const
{
    const Path path = PathBetween(m_deployment, sender, node);
    std::map<int, double> terms;
    for (uint32_t link : m_outgoing[sender])
    {
        terms[link] = Busy(link, std::min(path.spread, m_spreads[link]));
    }
    for (const auto& [link, reception] : m_incoming[node])
    {
        if (reception.From(sender, path).fatal)
        {
            terms[link] = Busy(link, reception.Wanted().spread);
        }
    }
    return {terms.begin(), terms.end()};
}

std::vector<BusyLimit>
BusyLimits::HalfDuplex() const
{
    std::vector<BusyLimit> limits;
    for (uint32_t node = 0; node < m_incoming.size(); ++node)
    {
        limits.push_back(Between(node, node));
    }
    return limits;
}

BusyLimit
BusyLimits::AllTogether() const
{
    BusyLimit all;
    const std::optional<Duration> delay = LongestDelayIfAllDisturb();
    for (uint32_t link = 0; delay && link < m_credits.size(); ++link)
    {
        all.emplace_back(link, Busy(link, -*delay));
    }
    return all;
}

std::vector<BusyLimit>
BusyLimits::Fullest(const std::vector<double>& loads, Budget& budget) const
{
    std::vector<std::pair<double, uint32_t>> senders;
    for (uint32_t node = 0; node < m_outgoing.size(); ++node)
    {
        double sent = 0;
        for (uint32_t link : m_outgoing[node])
        {
            sent += loads[link] * Busy(link, {});
        }
        senders.emplace_back(sent, node);
    }
    std::sort(senders.rbegin(), senders.rend());
    std::vector<BusyLimit> limits;
    std::vector<double> direct(m_incoming.size());
    for (uint32_t node = 0; node < m_incoming.size(); ++node)
    {
        for (const auto& [link, reception] : m_incoming[node])
        {
            direct[m_deployment.links[link].sender] += loads[link] * Busy(link, {});
        }
        std::pair<double, uint32_t> best{0, node};
        for (auto each = senders.begin();
             !m_incoming[node].empty() && each != senders.end() && each->first > best.first;
             ++each)
        {
            const auto [sent, sender] = *each;
            if (sender != node && sent - direct[sender] > best.first && Disturbs(sender, node))
            {
                best = {sent - direct[sender], sender};
            }
            budget.Spend(WORK_PER_TERM);
        }
        for (const auto& [link, reception] : m_incoming[node])
        {
            direct[m_deployment.links[link].sender] = 0;
        }
        if (best.second != node)
        {
            limits.push_back(Between(node, best.second));
            budget.Spend(WORK_PER_ROUTED_LINK * static_cast<int64_t>(limits.back().size()));
        }
    }
    return limits;
}

double
BusyLimits::Busy(uint32_t link, Duration more) const
{
    const Arrival arrival = m_separation.ArrivalOver({true, {}, more}, false);
    return ToSeconds(PacketOf(m_deployment, link) + arrival.tail) / m_credits[link];
}

bool
BusyLimits::Disturbs(uint32_t sender, uint32_t node) const
{
    const Path path = PathBetween(m_deployment, sender, node);
    return std::all_of(m_incoming[node].begin(), m_incoming[node].end(), [&](const auto& in) {
        return in.second.From(sender, path).fatal;
    });
}

std::optional<Duration>
BusyLimits::LongestDelayIfAllDisturb() const
{
    Duration shortest = Duration::max();
    for (uint32_t link = 0; link < m_credits.size(); ++link)
    {
        shortest = std::min(shortest, OwnPacketOf(m_deployment, link).value_or(m_shortest));
    }
    Duration longest{};
    for (uint32_t node = 0; node < m_incoming.size(); ++node)
    {
        for (uint32_t sender = 0; !m_incoming[node].empty() && sender < m_outgoing.size(); ++sender)
        {
            if (m_outgoing[sender].empty())
            {
                continue;
            }
            longest = std::max(longest, PathBetween(m_deployment, sender, node).delay);
            if (longest >= shortest || !Disturbs(sender, node))
            {
                return std::nullopt;
            }
        }
    }
    // With free lengths, short packets would make more of the delay than the longest do.
    return m_deployment.shortestPacket && longest > m_deployment.overhead ? std::nullopt
                                                                          : std::optional(longest);
}

} // namespace ns3::delaysched
