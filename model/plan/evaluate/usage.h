// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_USAGE_H
#define DELAY_SCHED_USAGE_H

#include "plan/evaluate/pools.h"
#include "plan/evaluate/services.h"

namespace ns3::delaysched
{

/// A shared turn may be taken by another neighbour's packet, so an answer is overdue only after
/// this many. More resend fewer packets in vain, and resend a lost one later.
constexpr int SHARED_TURNS_TO_ANSWER = 3;

/// How full a timetable's turns are under some traffic.
class TurnUsage
{
  public:
    using Pool = TurnPool;

    /// What each packet that a flow creates asks of a pool.
    struct Claim
    {
        uint32_t pool;
        double sends;
    };

    /// `rates` has the packets that each flow creates per period.
    TurnUsage(const Deployment& deployment,
              const Timetable& timetable,
              const std::vector<Route>& routes,
              const std::vector<double>& rates);

    /// The entries that can take the link's packets, in order.
    const std::vector<uint32_t>& TurnsOf(uint32_t link) const
    {
        return m_turns[link];
    }

    /// The time on air of the link's packets.
    Duration PacketOn(uint32_t link) const
    {
        return m_packets[link];
    }

    /// Per period, resends included.
    double SendsOn(uint32_t link) const
    {
        return m_sends[link];
    }

    const std::vector<Pool>& Pools() const
    {
        return m_pools;
    }

    /// The claim on the fullest pool comes first. A flow without packets or routes has none.
    const std::vector<Claim>& ClaimsOf(uint32_t flow) const
    {
        return m_claims[flow];
    }

    /// The fullest pool on the flow's routes; one without turns if it has no claims.
    Pool BottleneckOf(uint32_t flow) const;

  private:
    std::vector<std::vector<uint32_t>> m_turns;
    std::vector<Duration> m_packets;
    std::vector<double> m_sends;
    std::vector<Pool> m_pools;
    std::vector<std::vector<Claim>> m_claims;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_USAGE_H
