// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_GRIDS_H
#define DELAY_SCHED_GRIDS_H

#include "deployment/separation.h"

#include <set>

namespace ns3::delaysched
{

/// Proposes grids for a completed deployment, from a sample of the signals that must not overlap.
class Grids
{
  public:
    /// \throws InputError if the deployment gives neither a slot nor a packet
    explicit Grids(const Deployment& deployment);

    /// About how many pairs of links can collide.
    int64_t LinkPairs() const
    {
        return m_linkPairs;
    }

    /// Grids with few slots per packet, simplest first; one if the deployment gives slot and
    /// packet.
    std::vector<Timing> Coarse() const;
    /// For a given packet, finer parts of it than Coarse has, as far as the grid solver can go.
    std::vector<Timing> Finer() const;
    /// Whether the delays fit the grid far better than chance would have it.
    bool Suits(const Timing& timing) const;
    /// The finest slot for this packet and period whose schedule is still handy and within limits.
    Duration FinestSlot(Duration packet, Duration period) const;
    /// The slot of which `parts` just hold the packet and the margin.
    Duration Part(Duration packet, int64_t parts) const;

  private:
    double Size(const Timing& timing) const;
    double Blocking(const Timing& timing) const;
    std::set<Duration> Reaches() const;
    void AddLeastBlocking(const std::vector<Timing>& options,
                          size_t count,
                          std::vector<Timing>& grids) const;
    std::vector<Timing> ForSlot(Duration slot) const;
    std::vector<Timing> FittingSlots(Duration packet, int64_t parts) const;

    const Deployment& m_deployment;
    Duration m_margin;
    std::vector<Lags> m_pairs;
    int64_t m_linkPairs = 0;
    Duration m_longestPath{};
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_GRIDS_H
