// SPDX-License-Identifier: GPL-2.0-only

#include "plan/waiting/groups.h"

#include "deployment/links.h"
#include "plan/planner.h"
#include "solver/demands.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// Receivers are compared by how they hear up to this many senders. More tell nothing new.
constexpr size_t MOST_SENDERS_COMPARED = 32;

/// Deals out one sender's unicast links.
class LinkSplitter
{
  public:
    LinkSplitter(const Deployment& deployment,
                 const LinkGroup& all,
                 const std::vector<uint32_t>& senders)
        : m_links(all.links),
          m_reach(2 * ToSeconds(all.length))
    {
        for (const uint32_t link : m_links)
        {
            const auto [sender, receiver] = deployment.links[link];
            const Duration wanted = PathBetween(deployment, sender, receiver).delay;
            std::vector<double>& lags = m_lags.emplace_back();
            for (size_t other = 0; other < senders.size();
                 other += 1 + senders.size() / MOST_SENDERS_COMPARED)
            {
                const Path path = PathBetween(deployment, senders[other], receiver);
                lags.push_back(path.exists ? ToSeconds(path.delay - wanted) : UNHEARD);
            }
        }
    }

    /// Each group grows from the link that is least like the rest, by those that are most like it.
    void Split(const std::vector<int64_t>& packets,
               int64_t turns,
               std::vector<TurnGroup>& groups) const
    {
        std::vector<size_t> left(m_links.size());
        std::iota(left.begin(), left.end(), 0);
        std::vector<double> fromTheRest(left.size());
        double unserved = 0;
        for (const size_t index : left)
        {
            unserved += static_cast<double>(packets[m_links[index]]);
            AddUnlikeness(fromTheRest, index, 1);
        }
        while (!left.empty())
        {
            const double perTurn = unserved / static_cast<double>(turns);
            TurnGroup group{};
            double served = 0;
            std::vector<double> fromTheGroup(m_links.size());
            auto next = std::max_element(left.begin(), left.end(), [&](size_t a, size_t b) {
                return fromTheRest[a] < fromTheRest[b];
            });
            do
            {
                group.links.push_back(m_links[*next]);
                served += static_cast<double>(packets[m_links[*next]]);
                AddUnlikeness(fromTheGroup, *next, 1);
                AddUnlikeness(fromTheRest, *next, -1);
                left.erase(next);
                next = std::min_element(left.begin(), left.end(), [&](size_t a, size_t b) {
                    return fromTheGroup[a] < fromTheGroup[b];
                });
            } while (next != left.end() &&
                     served + static_cast<double>(packets[m_links[*next]]) / 2 <= perTurn);
            group.turns = std::max<int64_t>(1, std::llround(served / perTurn));
            turns = std::max<int64_t>(1, turns - group.turns);
            unserved -= served;
            groups.push_back(std::move(group));
        }
    }

  private:
    /// Further from any lag than a packet is long.
    static constexpr double UNHEARD = 1e9;

    /// Two receivers forbid another sender two ranges of starts; this is how far those differ.
    void AddUnlikeness(std::vector<double>& sums, size_t index, double factor) const
    {
        for (size_t other = 0; other < sums.size(); ++other)
        {
            for (size_t sender = 0; sender < m_lags[index].size(); ++sender)
            {
                sums[other] +=
                    factor *
                    std::min(m_reach, std::abs(m_lags[index][sender] - m_lags[other][sender]));
            }
        }
    }

    const std::vector<uint32_t>& m_links;
    double m_reach;
    /// For each link and sender: how much later its receiver hears that sender than the link's.
    std::vector<std::vector<double>> m_lags;
};

/// A deployment in which each group is one link.
Deployment
AsMulticasts(const Deployment& deployment, const std::vector<TurnGroup>& groups)
{
    Deployment site = deployment;
    site.flows.clear();
    site.links.clear();
    site.linkDetails.clear();
    for (const TurnGroup& group : groups)
    {
        site.links.push_back(deployment.links[group.links[0]]);
        LinkDetail& detail = site.linkDetails.emplace_back();
        Duration length{};
        for (const uint32_t link : group.links)
        {
            const std::vector<uint32_t> receivers = ReceiversOf(deployment, link);
            detail.receivers.insert(detail.receivers.end(), receivers.begin(), receivers.end());
            length = std::max(length, PacketOf(deployment, link));
        }
        detail.packet = length == deployment.packet ? std::nullopt : std::optional(length);
        detail.weight = group.turns;
    }
    return site;
}

} // namespace

std::vector<TurnGroup>
SplitIntoGroups(const Deployment& deployment, const std::vector<Route>& routes, int64_t turns)
{
    const std::vector<LinkGroup> bySender = GroupsBySender(deployment, routes);
    std::vector<uint32_t> senders;
    double most = 0;
    for (const LinkGroup& all : bySender)
    {
        senders.push_back(deployment.links[all.links[0]].sender);
        most = std::max(most, all.packets);
    }
    const std::vector<int64_t> packets = PacketsPerLink(routes, deployment.links.size());
    std::vector<TurnGroup> groups;
    for (const LinkGroup& all : bySender)
    {
        LinkSplitter(deployment, all, senders)
            .Split(packets,
                   std::llround(std::ceil(static_cast<double>(turns) * all.packets / most)),
                   groups);
    }
    return groups;
}

Timetable
PlaceGroups(const Deployment& deployment,
            const std::vector<TurnGroup>& groups,
            SolveOptions options,
            Budget& budget)
{
    options.objective = Objective::MAX_MIN;
    options.weights.clear();
    const Timetable placed =
        PlanForThroughput(AsMulticasts(deployment, groups), options, budget).timetable;
    std::vector<SharedTurn> turns;
    for (size_t entry = 0; entry < placed.entries.size(); ++entry)
    {
        const auto [start, group] = placed.entries[entry];
        turns.push_back({groups[group].links, LengthOf(placed, entry), start});
    }
    return TimetableOf(std::move(turns), placed.period);
}

} // namespace ns3::delaysched
