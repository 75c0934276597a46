// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_BUSY_LIMITS_H
#define DELAY_SCHED_BUSY_LIMITS_H

#include "core/budget.h"
#include "deployment/separation.h"
#include "solver/bounds/linear-program.h"

namespace ns3::delaysched
{

/// The work of one term of a limit, and of one link in a search for routes.
constexpr int64_t WORK_PER_TERM = 4;
constexpr int64_t WORK_PER_ROUTED_LINK = 100;

/// For each link, the busy time that one unit of its rate adds.
using BusyLimit = LinearProgram::Terms;

/// The limits of a deployment whose links are all in use.
class BusyLimits
{
  public:
    /**
     * `credits` has the seconds that the score counts for each link's packet. A link without a
     * length of its own may use any from `shortest` to the deployment's packet.
     */
    BusyLimits(const Deployment& deployment, std::vector<double> credits, Duration shortest);

    /// What `sender` sends, and the packets for `node` that this would break.
    BusyLimit Between(uint32_t node, uint32_t sender) const;

    /// One limit for each node, in order.
    std::vector<BusyLimit> HalfDuplex() const;

    /// Where all disturb all, and packets outlast the delays: one limit on every link. Else empty.
    BusyLimit AllTogether() const;

    /// For each node, the limit with another sender that these loads fill most.
    std::vector<BusyLimit> Fullest(const std::vector<double>& loads, Budget& budget) const;

  private:
    /// A free length counts as the longest, which is the least busy for what it is credited.
    double Busy(uint32_t link, Duration more) const;

    /// Whether the sender alone breaks every packet for the node.
    bool Disturbs(uint32_t sender, uint32_t node) const;

    /// Two starts then lie at least a packet less this delay apart. Nothing if a packet is shorter.
    std::optional<Duration> LongestDelayIfAllDisturb() const;

    const Deployment& m_deployment;
    Separation m_separation;
    std::vector<double> m_credits;
    Duration m_shortest;
    std::vector<Duration> m_spreads; ///< the longest at any of the link's receivers
    std::vector<std::vector<uint32_t>> m_outgoing;
    std::vector<std::vector<std::pair<uint32_t, Reception>>> m_incoming;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_BUSY_LIMITS_H
