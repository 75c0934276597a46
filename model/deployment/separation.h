// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SEPARATION_H
#define DELAY_SCHED_SEPARATION_H

#include "deployment/exposure.h"
#include "deployment/tracks.h"

namespace ns3::delaysched
{

/// The least silence between two signals at a listener.
Duration MarginOf(const Deployment& deployment);

/// A signal takes up a listener from `delay` after its start until `delay + tail` after its end.
struct Arrival
{
    Duration delay{};
    Duration tail{}; ///< echoes, the margin, and for the listener's own signal the turnaround
};

/// How far another transmission must keep from a wanted one, at the senders. Each may be negative.
struct Lags
{
    Duration before{}; ///< from the other's end to the wanted one's start
    Duration after{};  ///< from the wanted one's end to the other's start
};

/// The first and last offset, in slots after the wanted start, at which the other start collides.
std::pair<int64_t, int64_t> CollidingOffsets(const Lags& lags,
                                             Duration wantedLength,
                                             Duration otherLength,
                                             Duration slot);

/**
 * The one rule for how far apart two signals must lie at a listener. Margin, spread, turnaround,
 * uncertainty and tracks enter here. Every planner asks it; the checker, FindOverlaps, does not.
 */
class Separation
{
  public:
    /// The worst sea is found only to within a little, so a guard has to err on one side.
    enum class Guards
    {
        SAFE,  ///< no sea needs more: for schedules
        NEEDED ///< some sea needs as much: for bounds
    };

    /// For a completed deployment, which must outlive it.
    explicit Separation(const Deployment& deployment);
    /// With another margin, and for packets of up to `longest` too.
    Separation(const Deployment& deployment,
               Duration margin,
               Duration longest = {},
               Guards guards = Guards::SAFE);

    /// In the stated sea. `own` is for a node's signal at that node itself.
    Arrival ArrivalOver(const Path& path, bool own) const;

    /// By how much some sea can push the end of the first sender's signal towards the second's.
    Duration Guard(uint32_t listener, uint32_t first, uint32_t second) const;

    /// The least time from the end of the first's transmission to the start of the second's.
    Duration Lag(uint32_t listener, uint32_t first, uint32_t second) const;

    /// Lag, both ways, for one interferer of a link.
    Lags LagsOf(const Exposure& exposure, const Interferer& interferer) const;

    /// The silence between the first's echoes and the second's signal, in the stated sea.
    Duration Silence(uint32_t listener, uint32_t first, uint32_t second) const;

    /// The least time between two transmissions of one node that no listener hears overlap.
    Duration GapInBursts(uint32_t sender) const;

    /// The silence between a node's transmission and a packet for it, in an exact sea.
    Duration TurnaroundGap() const
    {
        return m_turnaroundGap;
    }

  private:
    RelativeMotion MotionOf(uint32_t sender, uint32_t listener) const;
    double FartherAround(const std::vector<Position>& at,
                         uint32_t listener,
                         uint32_t first,
                         uint32_t second) const;
    double FartherBy(uint32_t listener, uint32_t first, uint32_t second) const;
    double Wandering(uint32_t listener, uint32_t first, uint32_t second, double seconds) const;

    const Deployment& m_deployment;
    Uncertainty m_uncertainty;
    bool m_exact;
    Guards m_guards;
    Duration m_margin;
    Duration m_turnaroundGap;
    Duration m_longest;
    std::vector<RelativeMotion> m_motions; ///< of each pair, if there are tracks
    std::vector<Position> m_lastPositions; ///< likewise, at the mission's end
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SEPARATION_H
