// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_STAGES_H
#define DELAY_SCHED_STAGES_H

#include "plan/place/proposal.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/// Which of them.
struct Baseline
{
    PlanKind kind;
    uint32_t burst = 1; ///< of frames
};

/// Takes a problem through the stages before placing, for our own placers and the baselines alike.
class Stages
{
  public:
    /// Places some workloads of the problem.
    using Method = std::function<Proposal(std::vector<Workload>, Budget&)>;

    /// Finds the routings. The ranking must outlive it. \throws Error
    Stages(const Ranking& ranking, Budget& budget);

    /// The demands' packets along the first routes.
    const Workload& Packets() const
    {
        return m_packets;
    }

    /// Sizes the routings, and has the method place them. It sends `burst` packets for each turn.
    Proposal Run(const Method& method, Budget& budget, uint32_t burst = 1) const;
    /// For a deployment that has a packet. \throws Error
    Candidate RunBaseline(const Baseline& baseline, Budget& budget) const;
    /// These workloads, in turn with smaller rounds in which links share their turns.
    std::vector<Workload> WithSharedTurns(std::vector<Workload> unshared) const;

  private:
    bool WholePacketsSuit() const;
    std::vector<Workload> ForLosses(const std::vector<Routing>& routings, uint32_t burst) const;
    Proposal RunAfterAPilot(const Method& method, Budget& budget, uint32_t burst) const;

    const Ranking& m_ranking;
    const Problem& m_problem;
    std::vector<Routing> m_routings;
    Workload m_packets;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_STAGES_H
