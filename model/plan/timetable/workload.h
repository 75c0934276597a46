// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_WORKLOAD_H
#define DELAY_SCHED_WORKLOAD_H

#include "core/random.h"
#include "plan/timetable/conflict-model.h"

#include <map>

namespace ns3::delaysched
{

/// What a round may send, and what that is worth. A demand is a flow or, without flows, a link.
class Workload
{
  public:
    /// For a completed deployment, which must outlive it. \throws Error
    Workload(const Deployment& deployment, const SolveOptions& options);

    Objective GetObjective() const
    {
        return m_objective;
    }

    /// The demands of positive weight.
    const std::vector<uint32_t>& Demands() const
    {
        return m_demands;
    }

    double WeightOf(uint32_t demand) const
    {
        return m_weights[demand];
    }

    bool Touches(uint32_t link, uint32_t node) const
    {
        return m_deployment.links[link].sender == node || m_deployment.links[link].receiver == node;
    }

    const Deployment& GetDeployment() const
    {
        return m_deployment;
    }

    bool IsAllMulticast() const;
    /// Whether the solver chooses the length of the link's packets.
    bool IsFree(uint32_t link) const;
    /// The deployment's packet or, with free lengths, this many in equal ratios, the ends first.
    std::vector<Duration> Lengths(size_t count) const;
    /// The links that a round may use.
    std::vector<uint32_t> Links() const;

    /// The hops of one packet. They last `packet`, unless the link has its own, plus the padding.
    std::vector<Transmission> PacketFor(uint32_t demand, Picos packet, Picos padding) const;
    /// A round without times, with this many packets of each of Demands().
    Round RoundOf(const std::vector<int64_t>& counts, Picos packet, Picos padding) const;
    /// The objective times the period, in the units of Plan::score.
    double Worth(const Round& round) const;

    /// For a sum over links: a link that is worth as much or more, and often close to this one.
    std::optional<uint32_t> OtherLink(uint32_t link, Random& random) const;
    /// Two links that lead the same way as these two, through another node.
    std::optional<std::pair<uint32_t, uint32_t>> OtherRelay(uint32_t first,
                                                            uint32_t second,
                                                            Random& random) const;

  private:
    const Deployment& m_deployment;
    Objective m_objective;
    std::vector<double> m_weights;
    std::vector<uint32_t> m_demands;
    std::vector<std::vector<uint32_t>> m_routes;          ///< of each demand
    std::vector<std::map<uint32_t, uint32_t>> m_outgoing; ///< usable links, by sender and receiver
    std::vector<std::vector<uint32_t>> m_touching;        ///< usable links, by either end
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_WORKLOAD_H
