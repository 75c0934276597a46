// SPDX-License-Identifier: GPL-2.0-only

#include "plan/evaluate/usage.h"

#include "plan/problem/hops.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::delaysched
{

TurnUsage::TurnUsage(const Deployment& deployment,
                     const Timetable& timetable,
                     const std::vector<Route>& routes,
                     const std::vector<double>& rates)
    : m_turns(deployment.links.size()),
      m_packets(deployment.links.size()),
      m_sends(deployment.links.size()),
      m_claims(rates.size())
{
    const std::vector<Service> services = ServicesOf(deployment, routes, timetable);
    const std::vector<double> routed = RoutedPackets(routes, rates.size());
    std::vector<std::map<uint32_t, double>> sendsOfFlow(rates.size());
    for (const Route& route : routes)
    {
        const Service& service = services[route.flow];
        double reaching = rates[route.flow] > 0 && route.packets > 0
                              ? static_cast<double>(route.packets) / routed[route.flow]
                              : 0;
        for (size_t hop = 0; hop < route.links.size() && reaching > 0; ++hop)
        {
            const uint32_t link = route.links[hop];
            HopOdds odds = OddsOf(deployment, link);
            // A link that resends for ever is as good as one without turns.
            const bool dead = std::isinf(odds.sends);
            odds.sends = dead ? 1 : odds.sends;
            m_packets[link] = dead ? Duration::max() : std::max(m_packets[link], service.packet);
            sendsOfFlow[route.flow][link] += reaching * odds.sends;
            m_sends[link] += rates[route.flow] * reaching * odds.sends;
            reaching *= odds.arrives;
        }
    }
    for (uint32_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        for (const uint32_t link : LinksOf(timetable, entry))
        {
            if (LengthOf(timetable, entry) >= m_packets[link])
            {
                m_turns[link].push_back(entry);
            }
        }
    }
    const TurnPools pooled(deployment, m_turns, timetable.entries.size(), m_sends);
    m_pools = pooled.pools;
    for (size_t flow = 0; flow < rates.size(); ++flow)
    {
        std::map<uint32_t, double> byPool;
        for (const auto& [link, each] : sendsOfFlow[flow])
        {
            byPool[pooled.poolOf[link]] += each;
        }
        for (const auto& [pool, each] : byPool)
        {
            m_claims[flow].push_back({pool, each});
        }
        std::stable_sort(m_claims[flow].begin(),
                         m_claims[flow].end(),
                         [&](const Claim& a, const Claim& b) {
                             return m_pools[a.pool].Fullness() > m_pools[b.pool].Fullness();
                         });
    }
}

TurnUsage::Pool
TurnUsage::BottleneckOf(uint32_t flow) const
{
    return m_claims[flow].empty() ? Pool{} : m_pools[m_claims[flow][0].pool];
}

} // namespace ns3::delaysched
