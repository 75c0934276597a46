// SPDX-License-Identifier: GPL-2.0-only
//
// A guard covers how far two signals can shift against each other at a listener, which is often far
// less than how far each can shift: senders in one direction move together when the listener does,
// equal distances cancel an error of speed, and one sender's packets share all errors. On tracks it
// covers every moment of the deployment's mission, and needs nothing for nodes that move together.

#include "deployment/separation.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/links.h"
#include "deployment/uncertainty.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Steps towards the listener's worst place. After four, the two estimates mostly agree to 1 mm.
constexpr int STEPS_TO_WORST_PLACE = 4;
/// Covers the rounding of delays to picoseconds, and of the doubles from which a guard is made.
constexpr Duration ROUNDING_OF_A_GUARD{100};

/**
 * Bounds, from below and above, the most by which |a - x| - |b - x| grows as x leaves the origin by
 * up to `radius`. For any t > 0 and unit n, |a - x| <= (|a - x|^2 + t^2) / 2t and
 * |b - x| >= n.(b - x). That bound is linear in x, and its best x gives the next t and n.
 */
std::pair<double, double>
GrowthOfDifference(const Position& a, const Position& b, double radius)
{
    const double stated = Distance(a, {}) - Distance(b, {});
    double least = 0;
    double most = std::min(2 * radius, Distance(a, b) - stated);
    Position place;
    for (int step = 0; step < STEPS_TO_WORST_PLACE && least < most; ++step)
    {
        const double toA = Distance(a, place);
        const double toB = Distance(b, place);
        least = std::max(least, toA - toB - stated);
        const double t = std::max(toA, radius);
        const Position n = Plus({}, toB > 0 ? 1 / toB : 0, Plus(b, -1, place));
        const Position slope = Plus(n, -1 / t, a);
        const double steepness = Distance(slope, {});
        most = std::min(most,
                        (InnerProduct(a, a) + radius * radius + t * t) / (2 * t) -
                            InnerProduct(n, b) + radius * steepness - stated);
        place = Plus({}, steepness > 0 ? radius / steepness : 0, slope);
    }
    return {least, most};
}

/// The most metres by which a distance falls short of an even change from its first value to its
/// last, if the listener may be off by `radius`.
double
SagOf(const RelativeMotion& motion, double radius)
{
    const double nearest = motion.nearest - motion.detour - radius;
    const double curved = nearest > 0 ? motion.way * motion.way / (8 * nearest) : HUGE_VAL;
    return motion.detour + std::min(motion.way / 2, curved);
}

} // namespace

Duration
MarginOf(const Deployment& deployment)
{
    return deployment.margin.value_or(PHY_MARGIN);
}

std::pair<int64_t, int64_t>
CollidingOffsets(const Lags& lags, Duration wantedLength, Duration otherLength, Duration slot)
{
    return {FloorDivide(-(otherLength + lags.before).count(), slot.count()) + 1,
            CeilDivide((wantedLength + lags.after).count(), slot.count()) - 1};
}

Separation::Separation(const Deployment& deployment)
    : Separation(deployment, MarginOf(deployment))
{
}

Separation::Separation(const Deployment& deployment,
                       Duration margin,
                       Duration longest,
                       Guards guards)
    : m_deployment(deployment),
      m_uncertainty(UncertaintyOf(deployment)),
      m_exact(HasFixedDelays(deployment)),
      m_guards(guards),
      m_margin(margin),
      m_turnaroundGap(deployment.turnaround.count() > 0
                          ? std::max(margin, deployment.turnaround + PHY_MARGIN)
                          : margin),
      m_longest(std::max({longest,
                          LongestPacket(deployment),
                          deployment.packet.value_or(deployment.slot.value_or(Duration{}))}))
{
    const auto nodes = static_cast<uint32_t>(deployment.tracks.size());
    m_motions.resize(size_t{nodes} * nodes);
    for (uint32_t node = 0; node < nodes; ++node)
    {
        m_lastPositions.push_back(PositionAt(deployment, node, MissionLength(deployment)));
        for (uint32_t other = 0; other < node; ++other)
        {
            m_motions[node * nodes + other] = m_motions[other * nodes + node] =
                RelativeMotionOf(deployment, node, other);
        }
    }
}

RelativeMotion
Separation::MotionOf(uint32_t sender, uint32_t listener) const
{
    return m_motions.empty() ? RelativeMotion()
                             : m_motions[sender * m_lastPositions.size() + listener];
}

Arrival
Separation::ArrivalOver(const Path& path, bool own) const
{
    const Duration turning = own ? m_turnaroundGap - m_margin : Duration{};
    return {path.delay - turning, path.spread + m_margin + 2 * turning};
}

/// The most metres that the first's path can gain on the second's, around these places.
double
Separation::FartherAround(const std::vector<Position>& at,
                          uint32_t listener,
                          uint32_t first,
                          uint32_t second) const
{
    const double senders = RadiusOf(m_deployment, first) + RadiusOf(m_deployment, second);
    const double radius = RadiusOf(m_deployment, listener);
    if (listener == first || listener == second || radius == 0)
    {
        return senders;
    }
    const auto [least, most] = GrowthOfDifference(Plus(at[first], -1, at[listener]),
                                                  Plus(at[second], -1, at[listener]),
                                                  radius);
    return senders + (m_guards == Guards::SAFE ? most : least);
}

/// The same over the whole mission. Along a straight way a distance is convex, so the first's is at
/// most, and the second's nearly, what an even change between the two ends would make it.
double
Separation::FartherBy(uint32_t listener, uint32_t first, uint32_t second) const
{
    const double atFirst = FartherAround(m_deployment.positions, listener, first, second);
    if (m_motions.empty())
    {
        return atFirst;
    }
    const auto leadAt = [&](const std::vector<Position>& at) {
        return Distance(at[first], at[listener]) - Distance(at[second], at[listener]);
    };
    const double atLast = leadAt(m_lastPositions) - leadAt(m_deployment.positions) +
                          FartherAround(m_lastPositions, listener, first, second);
    return std::max(atFirst, atLast) + MotionOf(first, listener).detour +
           SagOf(MotionOf(second, listener), RadiusOf(m_deployment, listener));
}

/// A channel fixes each delay as the packet starts, and between two starts the nodes move on. The
/// starts lie `seconds` apart, and then further by the time that this returns.
double
Separation::Wandering(uint32_t listener, uint32_t first, uint32_t second, double seconds) const
{
    if (m_guards == Guards::NEEDED || listener == first || listener == second)
    {
        return 0;
    }
    const double slowest = SpeedOf(m_deployment) - m_uncertainty.speed;
    // The two delays can be compared at either start, so the slower change counts.
    double pace =
        std::min(MotionOf(first, listener).speed, MotionOf(second, listener).speed) / slowest;
    double farthest = pace * ToSeconds(m_deployment.duration.value_or(Duration{}));
    // Two different senders may be anywhere already.
    for (const double radius :
         {RadiusOf(m_deployment, listener), first == second ? RadiusOf(m_deployment, first) : 0})
    {
        pace += radius > 0 ? m_uncertainty.motion / slowest : 0;
        farthest += 2 * radius / slowest;
    }
    return pace < 1 ? std::min(farthest, seconds * pace / (1 - pace)) : farthest;
}

Duration
Separation::Guard(uint32_t listener, uint32_t first, uint32_t second) const
{
    if (m_exact)
    {
        return {};
    }
    const Path firstPath = LoudestPath(m_deployment, first, listener);
    const double lead =
        ToSeconds(firstPath.delay - LoudestPath(m_deployment, second, listener).delay);
    Duration errors{};
    double shift = 0;
    if (first != second)
    {
        const int paths = listener == first || listener == second ? 1 : 2;
        errors = 2 * m_uncertainty.clock + paths * m_uncertainty.delay;
        // A slow sea stretches a lead, and a fast one shrinks a lag.
        const double speed = SpeedOf(m_deployment);
        const double moved = FartherBy(listener, first, second) / speed;
        const double slower = std::copysign(m_uncertainty.speed, lead + moved);
        shift = moved + (lead + moved) * slower / (speed - slower);
    }
    shift += Wandering(listener,
                       first,
                       second,
                       std::abs(lead) + shift +
                           ToSeconds(m_longest + firstPath.spread + m_margin + 2 * errors));
    if (shift > MAX_SECONDS)
    {
        throw LimitError("uncertainty: shifts a signal by more than " +
                         std::to_string(MAX_SECONDS) + " s");
    }
    // On tracks, even a delay that stays the same is rounded anew for each signal.
    if (shift <= 0 && m_motions.empty())
    {
        return errors;
    }
    return errors + std::max(Duration{},
                             FromSeconds(std::max(0.0, shift)) +
                                 (m_guards == Guards::SAFE ? 1 : -1) * ROUNDING_OF_A_GUARD);
}

Duration
Separation::Silence(uint32_t listener, uint32_t first, uint32_t second) const
{
    return (listener == first || listener == second ? m_turnaroundGap : m_margin) +
           Guard(listener, first, second);
}

Duration
Separation::Lag(uint32_t listener, uint32_t first, uint32_t second) const
{
    const Path path = LoudestPath(m_deployment, first, listener);
    return path.delay + path.spread + Silence(listener, first, second) -
           LoudestPath(m_deployment, second, listener).delay;
}

Duration
Separation::GapInBursts(uint32_t sender) const
{
    Duration gap = m_margin;
    for (uint32_t listener = 0; listener < m_deployment.nodes.size(); ++listener)
    {
        if (listener != sender && LoudestPath(m_deployment, sender, listener).exists)
        {
            gap = std::max(gap, Lag(listener, sender, sender));
        }
    }
    return gap;
}

Lags
Separation::LagsOf(const Exposure& exposure, const Interferer& interferer) const
{
    const uint32_t sender = exposure.sender;
    const Duration lead = interferer.path.delay - exposure.wanted.delay;
    return {lead + interferer.path.spread + Silence(exposure.receiver, interferer.node, sender),
            exposure.wanted.spread - lead + Silence(exposure.receiver, sender, interferer.node)};
}

} // namespace ns3::delaysched
