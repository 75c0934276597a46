// SPDX-License-Identifier: GPL-2.0-only
//
// Two signals collide at one offset more whenever the packet passes a certain length, or the slot
// falls below a certain size. The good grids lie just on the right side of such steps.

#include "plan/problem/grids.h"

#include "core/integers.h"
#include "core/random.h"
#include "core/stated-limits.h"
#include "deployment/modem.h"
#include "plan/problem/round.h"
#include "plan/problem/tuning.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

double
Fill(const Timing& timing)
{
    return ToSeconds(timing.packet) / ToSeconds(timing.slot);
}

void
AddNewGrid(const Timing& timing, std::vector<Timing>& grids)
{
    if (std::none_of(grids.begin(), grids.end(), [&](const Timing& known) {
            return known.slot == timing.slot && known.packet == timing.packet;
        }))
    {
        grids.push_back(timing);
    }
}

} // namespace

Grids::Grids(const Deployment& deployment)
    : m_deployment(deployment),
      m_margin(MarginOf(deployment))
{
    if (!deployment.slot && !deployment.packet)
    {
        throw InputError("the scenario needs a packet, a slot or a modem, such as --packet 200ms");
    }
    std::vector<int64_t> outgoing(deployment.nodes.size());
    for (const Link& link : deployment.links)
    {
        ++outgoing[link.sender];
    }
    Random random(1);
    uint32_t seen = 0;
    // A turnaround lies between few of the pairs, and no grid should be fitted to it.
    Deployment instant = deployment;
    instant.turnaround = {};
    const Separation separation(instant);
    ForEachExposure(deployment, [&](const Exposure& exposure) {
        for (const Interferer& interferer : exposure.interferers)
        {
            m_linkPairs += outgoing[interferer.node];
            m_longestPath = std::max(m_longestPath, interferer.path.delay + interferer.path.spread);
            if (seen++ < tuning::SAMPLED_PAIRS)
            {
                m_pairs.push_back(separation.LagsOf(exposure, interferer));
            }
            else if (const uint32_t index = random.Below(seen); index < tuning::SAMPLED_PAIRS)
            {
                m_pairs[index] = separation.LagsOf(exposure, interferer);
            }
        }
    });
}

/// About how many offsets of all pairs of links collide on the grid.
double
Grids::Size(const Timing& timing) const
{
    int64_t offsets = 0;
    for (const Lags& lags : m_pairs)
    {
        const auto [first, last] =
            CollidingOffsets(lags, timing.packet, timing.packet, timing.slot);
        offsets += last - first + 1;
    }
    return static_cast<double>(offsets) / static_cast<double>(m_pairs.size()) *
           static_cast<double>(m_linkPairs);
}

/// The time that a packet blocks, over the time that it lasts.
double
Grids::Blocking(const Timing& timing) const
{
    return Size(timing) / Fill(timing);
}

/// Spans `x` such that some offset collides exactly when offset times slot < x + packet.
std::set<Duration>
Grids::Reaches() const
{
    std::set<Duration> reaches;
    for (const Lags& lags : m_pairs)
    {
        reaches.insert({lags.before, lags.after});
    }
    return reaches;
}

/// Appends up to `count` distinctly different grids with the least blocking.
void
Grids::AddLeastBlocking(const std::vector<Timing>& options,
                        size_t count,
                        std::vector<Timing>& grids) const
{
    std::vector<std::pair<double, size_t>> order;
    for (const Timing& timing : options)
    {
        order.emplace_back(Blocking(timing), order.size());
    }
    std::sort(order.begin(), order.end());
    count += grids.size();
    for (size_t rank = 0; rank < order.size() && grids.size() < count; ++rank)
    {
        const Timing& timing = options[order[rank].second];
        if (rank == 0 || std::none_of(grids.begin(), grids.end(), [&](const Timing& known) {
                return std::abs(Fill(known) / Fill(timing) - 1) < tuning::DISTINCT_FILL;
            }))
        {
            AddNewGrid(timing, grids);
        }
    }
}

/// The longest packets just short of one more colliding offset.
std::vector<Timing>
Grids::ForSlot(Duration slot) const
{
    if (m_margin >= slot)
    {
        throw InputError("margin: " + FormatDuration(m_margin) + " leaves no room in a slot of " +
                         FormatDuration(slot));
    }
    if (slot - m_margin < MIN_PACKET)
    {
        throw LimitError("slot: " + FormatDuration(slot) +
                         " is too fine for ns-3's time resolution; a packet needs at least " +
                         FormatDuration(MIN_PACKET));
    }
    std::set<Duration> packets;
    for (Duration reach : Reaches())
    {
        if (const Duration packet(Modulo(-reach.count(), slot.count()));
            packet >=
                std::max({MIN_PACKET, slot / tuning::SHORTEST_PART, 2 * m_deployment.overhead}) &&
            packet < slot - m_margin)
        {
            packets.insert(RealisablePacket(packet));
        }
    }
    std::vector<Timing> options;
    for (Duration packet : packets)
    {
        options.push_back({slot, packet, m_margin});
    }
    std::vector<Timing> grids{{slot, RealisablePacket(slot - m_margin), m_margin}};
    AddLeastBlocking(options, tuning::PACKETS_FOR_A_SLOT, grids);
    for (size_t step = 0; step < tuning::PACKETS_FOR_A_SLOT && !options.empty(); ++step)
    {
        AddNewGrid(options[options.size() * step / tuning::PACKETS_FOR_A_SLOT], grids);
    }
    return grids;
}

Duration
Grids::Part(Duration packet, int64_t parts) const
{
    return Duration(PartOf((packet + m_margin).count(), parts));
}

/// The shortest slots just past one more colliding offset, where those beat the plain part.
std::vector<Timing>
Grids::FittingSlots(Duration packet, int64_t parts) const
{
    const double toBeat =
        tuning::CLEARLY_LESS_BLOCKING * Blocking({Part(packet, parts), packet, m_margin});
    std::vector<Timing> options;
    for (Duration reach : Reaches())
    {
        if (const int64_t slots = (reach + packet) * parts / (packet + m_margin); slots > 0)
        {
            if (const Timing grid{Duration(PartOf((reach + packet).count(), slots)),
                                  packet,
                                  m_margin};
                Blocking(grid) < toBeat)
            {
                options.push_back(grid);
            }
        }
    }
    return options;
}

std::vector<Timing>
Grids::Coarse() const
{
    if (!m_deployment.packet)
    {
        return ForSlot(m_deployment.slot.value_or(TICK));
    }
    const Duration packet = *m_deployment.packet;
    if (m_deployment.slot)
    {
        return {{*m_deployment.slot, packet, m_margin}};
    }
    std::vector<Timing> grids;
    for (int64_t parts : {1, 2})
    {
        AddNewGrid({Part(packet, parts), packet, m_margin}, grids);
        AddLeastBlocking(FittingSlots(packet, parts), tuning::SLOTS_FOR_A_PACKET / parts, grids);
    }
    return grids;
}

std::vector<Timing>
Grids::Finer() const
{
    std::vector<Timing> grids;
    for (int64_t parts : tuning::FINER_PARTS)
    {
        const Duration packet = m_deployment.packet.value_or(Duration{});
        if (const Timing grid{Part(packet, parts), packet, m_margin};
            !m_deployment.slot && Size(grid) <= tuning::MOST_OFFSETS_FOR_FINER)
        {
            grids.push_back(grid);
        }
    }
    return grids;
}

bool
Grids::Suits(const Timing& timing) const
{
    return Blocking(timing) <=
           tuning::SUITABLE_BLOCKING * Blocking({TICK, timing.packet, m_margin});
}

Duration
Grids::FinestSlot(Duration packet, Duration period) const
{
    const double span = ToSeconds(packet + m_margin);
    const double cellsPerPart =
        static_cast<double>(m_deployment.links.size()) * ToSeconds(period) / span;
    const double offsetsPerPart = Size({TICK, packet, m_margin}) * ToSeconds(TICK) / span;
    // Flows use few of the links, and should not pay for a Network of all of them.
    const bool keepsNetworkSmall = m_deployment.flows.empty() && m_linkPairs <= MAX_COLLIDING_PAIRS;
    const double most =
        std::min({static_cast<double>(MAX_PACKET_SLOTS),
                  tuning::SAFE_PART * MAX_OFFSET * span /
                      (ToSeconds(m_longestPath + m_deployment.turnaround) + span),
                  std::max(tuning::HANDY_PARTS, tuning::HANDY_CELLS / cellsPerPart),
                  MAX_SCHEDULE_CELLS / cellsPerPart,
                  keepsNetworkSmall ? tuning::SAFE_PART * MAX_COLLIDING_OFFSETS / offsetsPerPart
                                    : INFINITY});
    const auto parts = std::max<int64_t>(1, static_cast<int64_t>(most));
    if (parts >= 2 * tuning::PARTS_MULTIPLE)
    {
        return Part(packet,
                    parts - parts % (parts >= tuning::PARTS_MULTIPLE_OF_FINEST
                                         ? tuning::PARTS_MULTIPLE_OF_FINEST
                                         : tuning::PARTS_MULTIPLE));
    }
    return Part(packet, parts);
}

} // namespace ns3::delaysched
