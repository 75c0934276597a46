// SPDX-License-Identifier: GPL-2.0-only

#include "medium/true-sea.h"

#include "core/stated-limits.h"
#include "deployment/propagation.h"
#include "deployment/tracks.h"
#include "deployment/uncertainty.h"
#include "medium/draws.h"

namespace ns3::delaysched
{

namespace
{

/// The part of each bound that is used, so that rounding carries no error beyond it.
constexpr double WITHIN_BOUND = 1 - 1e-6;

/// Rounds towards zero.
Duration
ErrorWithin(Duration bound, Draws draws)
{
    return Duration(
        static_cast<int64_t>(static_cast<double>(bound.count()) * WITHIN_BOUND * draws.Signed()));
}

} // namespace

TrueSea::TrueSea(Deployment stated, uint64_t key, const Voyage& voyage)
    : m_stated(std::move(stated)),
      m_within(UncertaintyOf(m_stated)),
      m_key(key),
      m_voyage(voyage),
      m_speed(SpeedOf(m_stated) +
              m_within.speed * WITHIN_BOUND * Draws(key, Draws::Of::SPEED).Signed())
{
    const bool isStill = m_within.motion == 0 && !IsMission(m_stated);
    for (uint32_t sender = 0; isStill && sender < m_stated.nodes.size(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < m_stated.nodes.size(); ++receiver)
        {
            m_still.push_back(PathAt(sender, receiver, 0));
        }
    }
}

Duration
TrueSea::ClockError(uint32_t node) const
{
    return ErrorWithin(m_within.clock, Draws(m_key, Draws::Of::CLOCK, {node})) / TICK * TICK;
}

Position
TrueSea::Waypoint(uint32_t node, const Position& centre, uint64_t number) const
{
    Draws draws(m_key, Draws::Of::POSITION, {node, number});
    Position unit{1, 1, 1};
    while (Distance(unit, {}) > 1)
    {
        unit = {draws.Signed(), draws.Signed(), draws.Signed()};
    }
    const double radius = RadiusOf(m_stated, node) * WITHIN_BOUND;
    return {centre.x + radius * unit.x, centre.y + radius * unit.y, centre.z + radius * unit.z};
}

/// A node goes straight from one point of its sphere to the next, in the time that the diameter
/// takes at its top speed.
Position
TrueSea::PositionOf(uint32_t node, double seconds) const
{
    const double radius = RadiusOf(m_stated, node);
    const Position centre = PositionAt(m_stated, node, m_voyage.TimeAt(seconds));
    if (radius == 0)
    {
        return centre;
    }
    const double legs = std::min(seconds * m_within.motion / (2 * radius), 0x1p63);
    const double part = legs - std::floor(legs);
    const Position from = Waypoint(node, centre, static_cast<uint64_t>(legs));
    const Position to = Waypoint(node, centre, static_cast<uint64_t>(legs) + 1);
    return {from.x + part * (to.x - from.x),
            from.y + part * (to.y - from.y),
            from.z + part * (to.z - from.z)};
}

Path
TrueSea::Between(uint32_t sender, uint32_t receiver, double seconds) const
{
    return m_still.empty() ? PathAt(sender, receiver, seconds)
                           : m_still[sender * m_stated.nodes.size() + receiver];
}

Path
TrueSea::PathAt(uint32_t sender, uint32_t receiver, double seconds) const
{
    if (sender == receiver)
    {
        return {};
    }
    Path path = PathBetween(m_stated, sender, receiver);
    double metres = ToSeconds(path.delay) * SpeedOf(m_stated);
    if (!m_stated.positions.empty())
    {
        const double distance =
            Distance(PositionOf(sender, seconds), PositionOf(receiver, seconds));
        const Path formula = PathOver(m_stated, distance);
        if (m_stated.paths.empty())
        {
            path = formula;
            metres = distance;
        }
        else
        {
            path.exists = m_stated.paths[sender][receiver].exists && formula.exists;
            path.gainDb = m_stated.pathsHaveGains ? path.gainDb : formula.gainDb;
            metres += distance - Distance(m_stated.positions[sender], m_stated.positions[receiver]);
        }
    }
    const Duration error =
        ErrorWithin(m_within.delay, Draws(m_key, Draws::Of::DELAY, {sender, receiver}));
    path.delay = std::max(Duration{}, FromSeconds(std::max(0.0, metres) / m_speed) + error);
    return path;
}

} // namespace ns3::delaysched
