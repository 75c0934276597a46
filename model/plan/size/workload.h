// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SIZE_WORKLOAD_H
#define DELAY_SCHED_SIZE_WORKLOAD_H

#include "core/random.h"
#include "plan/problem/conflict-model.h"
#include "plan/problem/draft.h"
#include "plan/route/balance.h"

#include <map>

namespace ns3::delaysched
{

/// Turns that a round is to hold.
struct TurnCount
{
    std::vector<uint32_t> links; ///< of one sender, which share them; usually one
    int64_t turns;
};

/// A round that is sized, and not yet placed.
struct Sizing
{
    std::vector<TurnCount> counts;
    std::vector<RatedRoute> routes;            ///< what the turns are for
    std::map<uint32_t, Duration> ackLengths{}; ///< of the links that only acknowledge, if short
    std::optional<Duration> packet{};          ///< in place of free lengths
};

/// What a link has to send, in proportion to the others.
struct LinkLoad
{
    uint32_t link;
    double sends;
    Duration length; ///< zero if the placer chooses it
};

/**
 * What a placer is to fit into a period, and what that is worth to it. Its items are either
 * - the demands' packets, each along a whole route: the placer chooses how many, and the relays; or
 * - the turns of a Sizing, for which only the period counts.
 */
class Workload
{
  public:
    /// The routing has one route per demand. The problem must outlive the workload.
    Workload(const Problem& problem, const Routing& routing);
    Workload(const Problem& problem, Sizing sizing);

    const Problem& GetProblem() const
    {
        return *m_problem;
    }

    const Deployment& GetDeployment() const
    {
        return m_problem->deployment;
    }

    bool IsSized() const
    {
        return m_sized;
    }

    /// Whether its items are the packets of flows.
    bool HasFlows() const
    {
        return !m_sized && !GetDeployment().flows.empty();
    }

    Objective GetObjective() const
    {
        return m_sized ? Objective::MAX_MIN : m_problem->options.objective;
    }

    /// The demands of positive weight, or the links and groups that have turns.
    const std::vector<uint32_t>& Items() const
    {
        return m_items;
    }

    /// In the objective; of a sized item, its turns.
    double WeightOf(uint32_t item) const
    {
        return m_weights[item];
    }

    /// What the turns are for.
    const std::vector<RatedRoute>& Routes() const
    {
        return m_sizing.routes;
    }

    const LinkGroups& Groups() const
    {
        return m_groups;
    }

    bool Touches(uint32_t link, uint32_t node) const
    {
        const Link& ends = GetDeployment().links[link];
        return ends.sender == node || ends.receiver == node;
    }

    /// Every node only broadcasts. That gains only by bursts, which bring nobody newer news.
    bool WantsASingleRound() const;
    /// Whether the placer chooses the length of packets, for all or for each.
    bool HasFreeLengths() const;
    /// Whether it does so for each of the link's packets.
    bool IsFree(uint32_t link) const;
    /// The one packet or, with free lengths, this many in equal ratios, the ends first.
    std::vector<Duration> Lengths(size_t count) const;
    /// The time on air of the link's turns, or the group's, where packets last `packet`.
    Duration LengthOf(uint32_t link, Duration packet) const;
    /// The links that a round may use.
    std::vector<uint32_t> Links() const;
    /// Of the links that have any, with the longest packets. No turn may be shared yet.
    std::vector<LinkLoad> Loads() const;
    ConflictModel Conflicts() const;

    /// The hops of one packet. They last as LengthOf says, plus the padding.
    std::vector<Transmission> PacketFor(uint32_t item, Picos packet, Picos padding) const;
    /// A round without times, with this many packets of each of Items().
    Round RoundOf(const std::vector<int64_t>& counts, Picos packet, Picos padding) const;
    /// The objective times the period. It guides a search; Evaluate judges what that finds.
    double Worth(const Round& round) const;

    /// For a sum over links: a link that is worth as much or more, and often close to this one.
    std::optional<uint32_t> OtherLink(uint32_t link, Random& random) const;
    /// Two links that lead the same way as these two, through another node.
    std::optional<std::pair<uint32_t, uint32_t>> OtherRelay(uint32_t first,
                                                            uint32_t second,
                                                            Random& random) const;

  private:
    const Problem* m_problem;
    bool m_sized;
    Sizing m_sizing; ///< if not sized, only its routes
    LinkGroups m_groups;
    std::vector<double> m_weights;
    std::vector<uint32_t> m_items;
    std::vector<std::vector<uint32_t>> m_hops;            ///< of each item
    std::vector<std::map<uint32_t, uint32_t>> m_outgoing; ///< links in play, by sender and receiver
    std::vector<std::vector<uint32_t>> m_touching;        ///< links in play, by either end
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SIZE_WORKLOAD_H
