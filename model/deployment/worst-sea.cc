// SPDX-License-Identifier: GPL-2.0-only
//
// The planners' guards come from inequalities. This searches for the worst place of the listener
// itself, and shares no arithmetic with them.

#include "deployment/worst-sea.h"

#include "core/stated-limits.h"
#include "deployment/propagation.h"
#include "deployment/tracks.h"
#include "deployment/uncertainty.h"

#include <algorithm>
#include <array>
#include <boost/math/tools/minima.hpp>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Places around the listener's circle that are looked at, before each peak is climbed.
constexpr size_t PLACES_AROUND = 16;
/// At a peak, an angle of 26 bits gives the height to all 52.
constexpr int BITS_OF_AN_ANGLE = 26;

/// The greatest |a - x| - |b - x| for x within `radius` of the centre.
double
GreatestDifference(const Position& a, const Position& b, const Position& centre, double radius)
{
    const double apart = Distance(a, b);
    if (apart == 0)
    {
        return 0;
    }
    // In the plane of the three points, with a at the origin and b on the first axis.
    const Position axis{(b.x - a.x) / apart, (b.y - a.y) / apart, (b.z - a.z) / apart};
    const double along =
        (centre.x - a.x) * axis.x + (centre.y - a.y) * axis.y + (centre.z - a.z) * axis.z;
    const double aside =
        Distance(centre, {a.x + along * axis.x, a.y + along * axis.y, a.z + along * axis.z});
    if ((along >= apart ? aside : Distance(centre, b)) <= radius)
    {
        return apart; // The listener can get right behind b.
    }
    const auto shortfall = [&](double angle) {
        const Position place{along + radius * std::cos(angle), aside + radius * std::sin(angle), 0};
        return Distance(place, {apart, 0, 0}) - Distance(place, {});
    };
    constexpr double STEP = 2 * M_PI / PLACES_AROUND;
    std::array<double, PLACES_AROUND> around{};
    for (size_t place = 0; place < PLACES_AROUND; ++place)
    {
        around[place] = shortfall(STEP * static_cast<double>(place));
    }
    double least = apart;
    for (size_t place = 0; place < PLACES_AROUND; ++place)
    {
        if (around[place] <= std::min(around[(place + 1) % PLACES_AROUND],
                                      around[(place + PLACES_AROUND - 1) % PLACES_AROUND]))
        {
            const double angle = STEP * static_cast<double>(place);
            least = std::min({least,
                              around[place],
                              boost::math::tools::brent_find_minima(shortfall,
                                                                    angle - STEP,
                                                                    angle + STEP,
                                                                    BITS_OF_AN_ANGLE)
                                  .second});
        }
    }
    return -least;
}

/// No less than GreatestDifference around the origin.
double
DifferenceAtMost(const Position& a, const Position& b, double radius)
{
    const double toA = Distance(a, {});
    const double toB = Distance(b, {});
    const double apart = Distance(a, b);
    if (toA <= radius || toB == 0)
    {
        return apart;
    }
    const Position towardsA = Plus({}, 1 / toA, a);
    const double mostTurn = radius / (toA - radius);
    // The slope at the origin, and all that |a - x| can bend.
    const double bySlope =
        toA - toB + radius * (Distance(towardsA, Plus({}, 1 / toB, b)) + mostTurn / 2);
    // How far a lies behind b, as seen from x. That is the closer bound where they are near.
    const double bySight = InnerProduct(towardsA, Plus(a, -1, b)) + apart * mostTurn;
    return std::min({apart, bySlope, bySight});
}

/// A shift as long as the longest period makes everything collide.
Duration
ShiftOf(double seconds)
{
    return Duration(
        std::llround(std::clamp<double>(seconds, 0, MAX_PERIOD_SECONDS) * std::pico::den));
}

} // namespace

WorstSea::WorstSea(const Deployment& deployment, uint32_t listener, const std::vector<Path>& paths)
    : m_deployment(deployment),
      m_uncertainty(UncertaintyOf(deployment)),
      m_listener(listener),
      m_paths(paths)
{
    double radius = RadiusOf(deployment, listener);
    Duration delay{};
    int senders = 0;
    for (uint32_t sender = 0; sender < paths.size(); ++sender)
    {
        if (paths[sender].exists)
        {
            radius = std::max(radius, RadiusOf(deployment, sender));
            delay = std::max(delay, paths[sender].delay);
            ++senders;
        }
        if (paths[sender].exists && IsMission(deployment))
        {
            const double farthest = RelativeMotionOf(deployment, sender, listener).farthest;
            delay = std::max(delay, ShiftOf(farthest / SpeedOf(deployment)));
        }
    }
    // Two senders and the listener twice, and as much again if they move between two starts.
    const double metres = (senders > 1 || IsMission(deployment) ? 4 * radius : 0) +
                          (m_uncertainty.motion > 0 ? 4 * radius : 0);
    // On tracks, a clock that errs also sends from another place, which shifts a signal far less.
    const Duration clocks = (IsMission(deployment) ? 4 : 2) * m_uncertainty.clock;
    m_widest = clocks + 2 * m_uncertainty.delay +
               ShiftOf((metres + ToSeconds(delay) * m_uncertainty.speed) /
                       (SpeedOf(deployment) - m_uncertainty.speed));
}

/// In seconds, for a path that is longer than another by this much, which may be negative.
double
WorstSea::AtTheWorstSpeed(double metres) const
{
    const double speed = SpeedOf(m_deployment);
    return std::max(metres / (speed - m_uncertainty.speed), metres / (speed + m_uncertainty.speed));
}

/// In seconds, from positions and the speed alone.
double
WorstSea::StillLateness(uint32_t late, uint32_t early) const
{
    const std::vector<Position>& at = m_deployment.positions;
    const double speed = SpeedOf(m_deployment);
    const double stated = ToSeconds(m_paths[late].delay - m_paths[early].delay);
    double metres = stated * speed + RadiusOf(m_deployment, late) + RadiusOf(m_deployment, early);
    if (const double radius = RadiusOf(m_deployment, m_listener);
        radius > 0 && late != m_listener && early != m_listener)
    {
        metres += GreatestDifference(at[late], at[early], at[m_listener], radius) -
                  (Distance(at[late], at[m_listener]) - Distance(at[early], at[m_listener]));
    }
    return AtTheWorstSpeed(metres) - stated;
}

WorstSea::Sighting
WorstSea::SightingOf(uint32_t sender, Duration time) const
{
    const auto seenAt = [&](Duration when) {
        return Plus(PositionAt(m_deployment, sender, when),
                    -1,
                    PositionAt(m_deployment, m_listener, when));
    };
    return {seenAt(time - m_uncertainty.clock), seenAt(time), seenAt(time + m_uncertainty.clock)};
}

/// As StillLateness, where each path is as long as the tracks make it at its own start.
double
WorstSea::LatenessOnTracks(const Departure& late, const Departure& early, Effort effort) const
{
    const Sighting& ofLate = *late.sighting;
    const Sighting& ofEarly = *early.sighting;
    const double stated = Distance(ofLate.stated, {}) - Distance(ofEarly.stated, {});
    const double senders =
        RadiusOf(m_deployment, late.sender) + RadiusOf(m_deployment, early.sender);
    // One sender's two signals share the errors of its clock and its place.
    const bool shared = late.sender == early.sender;
    const double radius = RadiusOf(m_deployment, m_listener) + (shared ? senders / 2 : 0);
    const auto gain = [&](const Position& a, const Position& b) {
        const bool own = late.sender == m_listener || early.sender == m_listener;
        if (own || radius == 0)
        {
            return Distance(a, {}) - Distance(b, {});
        }
        return effort == Effort::QUICK ? DifferenceAtMost(a, b, radius)
                                       : GreatestDifference(a, b, {}, radius);
    };
    const double metres =
        shared ? std::max(gain(ofLate.late, ofEarly.late), gain(ofLate.early, ofEarly.early))
               : gain(ofLate.late, ofEarly.early) + senders;
    return AtTheWorstSpeed(metres) - stated / SpeedOf(m_deployment);
}

Duration
WorstSea::Lateness(const Departure& lateSignal, const Departure& earlySignal, Effort effort)
{
    const uint32_t late = lateSignal.sender;
    const uint32_t early = earlySignal.sender;
    const bool own = late == m_listener || early == m_listener;
    Duration apart = std::chrono::abs(lateSignal.time - earlySignal.time);
    Duration errors{};
    double seconds = 0;
    if (late != early)
    {
        errors = 2 * m_uncertainty.clock + (own ? 1 : 2) * m_uncertainty.delay;
        apart += 2 * m_uncertainty.clock;
    }
    if (IsMission(m_deployment))
    {
        seconds = LatenessOnTracks(lateSignal, earlySignal, effort);
    }
    else if (late != early)
    {
        const auto [known, isNew] = m_still.try_emplace(uint64_t{late} * m_paths.size() + early);
        if (isNew)
        {
            known->second = StillLateness(late, early);
        }
        seconds = known->second;
    }
    const auto wandered = [&](uint32_t node) {
        return std::min(2 * RadiusOf(m_deployment, node), m_uncertainty.motion * ToSeconds(apart));
    };
    const double metres = own ? 0 : wandered(m_listener) + (late == early ? wandered(late) : 0);
    return errors + ShiftOf(seconds + metres / (SpeedOf(m_deployment) - m_uncertainty.speed));
}

} // namespace ns3::delaysched
