// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/links-for-flows.h"

#include "deployment/losses.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace ns3::delaysched
{

namespace
{

constexpr uint32_t OUT_OF_REACH = UINT32_MAX;
/// Listed in doc/limits.md.
constexpr size_t MAX_DESTINATIONS = 50;
/// More next hops than this offer a node no better way round a crowd.
constexpr size_t MOST_NEXT_HOPS = 16;

/// The pairs that deliver anything, by node.
class Neighbours
{
  public:
    Neighbours(const Deployment& deployment, const std::vector<Link>& pairs)
        : m_pairs(pairs),
          m_incoming(deployment.nodes.size()),
          m_outgoing(deployment.nodes.size())
    {
        std::vector<std::tuple<double, Duration, uint32_t>> ranked;
        for (uint32_t index = 0; index < pairs.size(); ++index)
        {
            const auto [sender, receiver] = pairs[index];
            double delivery = DeliveryOf(deployment, pairs[index]);
            if (deployment.reliable)
            {
                delivery *= DeliveryOf(deployment, {receiver, sender});
            }
            if (delivery > 0)
            {
                ranked.emplace_back(-delivery,
                                    PathBetween(deployment, sender, receiver).delay,
                                    index);
            }
        }
        std::sort(ranked.begin(), ranked.end());
        for (const auto& [loss, delay, index] : ranked)
        {
            m_incoming[pairs[index].receiver].push_back(index);
            m_outgoing[pairs[index].sender].push_back(index);
        }
    }

    /// Of each node.
    std::vector<uint32_t> HopsTo(uint32_t destination) const
    {
        std::vector<uint32_t> hops(m_incoming.size(), OUT_OF_REACH);
        hops[destination] = 0;
        std::vector<uint32_t> reached{destination};
        for (size_t next = 0; next < reached.size(); ++next)
        {
            for (const uint32_t index : m_incoming[reached[next]])
            {
                if (const uint32_t sender = m_pairs[index].sender; hops[sender] == OUT_OF_REACH)
                {
                    hops[sender] = hops[reached[next]] + 1;
                    reached.push_back(sender);
                }
            }
        }
        return hops;
    }

    /// Adds so many next hops of each source, and of each node that those lead to.
    void AddWays(const std::vector<uint32_t>& hops,
                 std::vector<uint32_t> sources,
                 size_t nextHops,
                 std::set<uint32_t>& kept) const
    {
        std::vector<bool> done(hops.size());
        while (!sources.empty())
        {
            const uint32_t node = sources.back();
            sources.pop_back();
            if (done[node])
            {
                continue;
            }
            done[node] = true;
            size_t taken = 0;
            for (const uint32_t index : m_outgoing[node])
            {
                if (const uint32_t next = m_pairs[index].receiver;
                    taken < nextHops && hops[next] < hops[node])
                {
                    ++taken;
                    kept.insert(index);
                    sources.push_back(next);
                }
            }
        }
    }

  private:
    const std::vector<Link>& m_pairs;
    std::vector<std::vector<uint32_t>> m_incoming; ///< as indices of pairs
    std::vector<std::vector<uint32_t>> m_outgoing; ///< likewise, the best first
};

} // namespace

std::vector<Link>
LinksForFlows(const Deployment& deployment, const std::vector<Link>& pairs, size_t most)
{
    std::map<uint32_t, std::vector<uint32_t>> sourcesOf;
    for (const Flow& flow : deployment.flows)
    {
        sourcesOf[flow.to].push_back(flow.from);
    }
    if (pairs.size() > MAX_PAIRS_FOR_FLOWS || sourcesOf.size() > MAX_DESTINATIONS)
    {
        return {};
    }
    const Neighbours neighbours(deployment, pairs);
    std::vector<Link> links;
    for (size_t nextHops = 1; nextHops <= MOST_NEXT_HOPS; ++nextHops)
    {
        std::set<uint32_t> kept;
        for (const auto& [destination, sources] : sourcesOf)
        {
            neighbours.AddWays(neighbours.HopsTo(destination), sources, nextHops, kept);
            if (kept.size() > most)
            {
                return links;
            }
        }
        links.clear();
        for (const uint32_t index : kept)
        {
            links.push_back(pairs[index]);
        }
    }
    return links;
}

} // namespace ns3::delaysched
