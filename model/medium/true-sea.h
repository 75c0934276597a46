// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TRUE_SEA_H
#define DELAY_SCHED_TRUE_SEA_H

#include "medium/on-tracks.h"

namespace ns3::delaysched
{

/// One of the seas that a deployment's uncertainty and radii allow, around its positions or its
/// tracks. Each error is uniform.
class TrueSea
{
  public:
    /// Equal keys give equal seas, and errors in proportion under another uncertainty.
    TrueSea(Deployment stated, uint64_t key, const Voyage& voyage = {});

    /// In m/s.
    double Speed() const
    {
        return m_speed;
    }

    /// How late the node's clock is, in whole nanoseconds.
    Duration ClockError(uint32_t node) const;
    /// The deployment must have positions.
    Position PositionOf(uint32_t node, double seconds) const;
    /// The path of a signal that leaves at this time.
    Path Between(uint32_t sender, uint32_t receiver, double seconds) const;

  private:
    Position Waypoint(uint32_t node, const Position& centre, uint64_t number) const;
    Path PathAt(uint32_t sender, uint32_t receiver, double seconds) const;

    Deployment m_stated;
    Uncertainty m_within;
    uint64_t m_key;
    Voyage m_voyage;
    double m_speed;
    std::vector<Path> m_still; ///< all paths, if nothing moves
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TRUE_SEA_H
