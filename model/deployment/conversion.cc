// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/conversion.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/modem.h"
#include "deployment/separation.h"
#include "deployment/uncertainty.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// SINR sets over all links. More keeps the model exact for longer, and slows the solver.
constexpr size_t MOST_GROUPS = 60000;
/// The steps that the search for those sets may take, for each that it may list.
constexpr size_t STEPS_PER_GROUP = 20;
/// Up to here a conversion takes milliseconds, so it ends even when time is up.
constexpr int64_t PAIRS_WITHOUT_A_LOOK = 300000;

class Converter
{
  public:
    enum class Slots
    {
        GRID,
        FRAMES ///< every signal arrives at once, and fills exactly one slot
    };

    Converter(const Deployment& deployment, const Timing& timing, Slots slots, Excess excess)
        : m_deployment(deployment),
          m_timing(timing),
          m_slots(slots),
          m_excess(excess),
          m_safe(deployment, timing.margin, timing.packet),
          m_needed(deployment, timing.margin, timing.packet, Separation::Guards::NEEDED),
          m_uncertain(slots == Slots::GRID && !HasFixedDelays(deployment)),
          m_outgoing(deployment.nodes.size()),
          m_incoming(deployment.nodes.size()),
          m_longestFrom(deployment.nodes.size()),
          m_isIncoming(deployment.links.size())
    {
        size_t receptions = 0;
        for (uint32_t link = 0; link < deployment.links.size(); ++link)
        {
            const uint32_t sender = deployment.links[link].sender;
            m_lengths.push_back(slots == Slots::GRID
                                    ? OwnPacketOf(deployment, link).value_or(timing.packet)
                                    : timing.packet);
            RequireAtMost(m_lengths[link] / timing.slot, MAX_PACKET_SLOTS, "slots per packet");
            m_outgoing[sender].push_back(link);
            m_longestFrom[sender] = std::max(m_longestFrom[sender], m_lengths[link]);
            for (uint32_t receiver : ReceiversOf(deployment, link))
            {
                m_incoming[receiver].push_back(link);
                ++receptions;
            }
        }
        m_mostGroups = MOST_GROUPS / std::max<size_t>(1, receptions);
        m_result.network = Network(LinkNames(deployment));
    }

    Conversion Run(const Budget* budget)
    {
        // Count first, so that an absurd size is refused before it takes any memory.
        int64_t pairs = 0;
        int64_t offsets = 0;
        const auto look = [&] {
            if (budget != nullptr && pairs > PAIRS_WITHOUT_A_LOOK && budget->Interrupted())
            {
                throw LimitError("stopped while listing the collisions; allow more time");
            }
        };
        ForEachExposure(m_deployment, [&](const Exposure& exposure) {
            look();
            Take(exposure);
            for (const Rival& interferer : m_interferers)
            {
                const auto [first, last] = Offsets(interferer, m_longestFrom[interferer.node]);
                const auto links = static_cast<int64_t>(m_outgoing[interferer.node].size());
                RequireAtMost(pairs += links,
                              MAX_COLLIDING_PAIRS,
                              "pairs of colliding links (list fewer links)");
                RequireAtMost(offsets += links * (last - first + 1),
                              MAX_COLLIDING_OFFSETS,
                              "colliding offsets (try a longer slot)");
            }
        });
        ForEachExposure(m_deployment, [&](const Exposure& exposure) {
            look();
            Take(exposure);
            MarkIncoming(exposure.receiver, true);
            AddCollisionsOfLink();
            MarkIncoming(exposure.receiver, false);
        });
        AddNodeHints();
        return std::move(m_result);
    }

  private:
    /// A transmission of a weak interferer, and the time for which it occupies the receiver.
    struct Signal
    {
        Cell cell;
        Duration from;
        Duration until;
    };

    /// An interferer of the link in hand.
    struct Rival
    {
        uint32_t node;
        Disturbance disturbance;
        Arrival arrival;
        Lags lags;
        Lags neededLags;
    };

    Arrival ArrivalOver(const Path& path, bool own = false) const
    {
        return m_slots == Slots::GRID ? m_safe.ArrivalOver(path, own) : Arrival{};
    }

    void Take(const Exposure& exposure)
    {
        m_link = exposure.link;
        m_wanted = ArrivalOver(exposure.wanted);
        m_interferers.clear();
        for (const Interferer& each : exposure.interferers)
        {
            const bool timed = m_slots == Slots::GRID;
            const Lags needed = timed ? m_needed.LagsOf(exposure, each) : Lags{};
            m_interferers.push_back(
                {each.node,
                 each.disturbance,
                 ArrivalOver(each.path, each.node == exposure.receiver),
                 m_uncertain && m_excess == Excess::FORBID ? m_safe.LagsOf(exposure, each) : needed,
                 needed});
        }
    }

    void MarkIncoming(uint32_t receiver, bool incoming)
    {
        for (uint32_t link : m_incoming[receiver])
        {
            m_isIncoming[link] = incoming;
        }
    }

    std::pair<int32_t, int32_t> Offsets(const Rival& interferer, Duration length)
    {
        const auto offsets = [&](const Lags& lags) {
            return CollidingOffsets(lags, m_lengths[m_link], length, m_timing.slot);
        };
        const auto [first, last] = offsets(interferer.lags);
        if (m_uncertain && offsets(interferer.neededLags) != std::pair(first, last))
        {
            m_result.exact = false;
        }
        RequireAtMost(std::max(std::abs(first), std::abs(last)),
                      MAX_OFFSET,
                      "slots of delay (try a longer slot)");
        return {first, last};
    }

    /// A receiver follows one packet at a time, however weak the second one is.
    bool SharesReceiver(uint32_t other) const
    {
        return m_isIncoming[other];
    }

    void AddCollisionsOfLink()
    {
        size_t alone = std::count_if(m_interferers.begin(),
                                     m_interferers.end(),
                                     [](const Rival& each) { return each.disturbance.fatal; });
        const size_t fatal = alone;
        for (; !ListGroups(alone); ++alone)
        {
            m_result.exact = false;
        }
        for (auto& group : m_groups)
        {
            m_result.network.AddCollision(m_link, std::move(group));
        }
        if (m_excess == Excess::IGNORE)
        {
            alone = fatal;
        }
        for (size_t index = 0; index < m_interferers.size(); ++index)
        {
            const Rival& interferer = m_interferers[index];
            const Duration longest = m_longestFrom[interferer.node];
            const auto widest = Offsets(interferer, longest);
            for (uint32_t other : m_outgoing[interferer.node])
            {
                const auto [first, last] =
                    m_lengths[other] == longest ? widest : Offsets(interferer, m_lengths[other]);
                if (other == m_link)
                {
                    m_result.network.AddCollisions(m_link, {other, first, -1});
                    m_result.network.AddCollisions(m_link, {other, 1, last});
                }
                else if (index < alone || SharesReceiver(other))
                {
                    m_result.network.AddCollisions(m_link, {other, first, last});
                }
            }
        }
    }

    /// Lists the minimal sets among the interferers from `first` on; false if they are too many.
    bool ListGroups(size_t first)
    {
        m_groups.clear();
        m_sharesFrom.assign(m_interferers.size() + 1, 0);
        for (size_t index = m_interferers.size(); index-- > first;)
        {
            m_sharesFrom[index] = m_sharesFrom[index + 1] + m_interferers[index].disturbance.share;
        }
        if (m_uncertain)
        {
            // Which weak signals meet depends on the sea.
            return m_sharesFrom[first] < 1;
        }
        m_stepsLeft = STEPS_PER_GROUP * m_mostGroups;
        std::vector<Signal> chosen;
        return Extend(chosen, first, 0);
    }

    /// Whether a signal that begins before the wanted one ends overlaps it and all the chosen.
    bool OverlapsAll(const std::vector<Signal>& chosen, Duration from, Duration until) const
    {
        return until > m_wanted.delay &&
               std::all_of(chosen.begin(), chosen.end(), [&](const Signal& signal) {
                   return from < signal.until && signal.from < until;
               });
    }

    /// Adds interferers from strong to weak, so the first set to reach a share of 1 is minimal.
    bool Extend(std::vector<Signal>& chosen, size_t next, double share)
    {
        if (share >= 1)
        {
            m_groups.emplace_back();
            for (const Signal& signal : chosen)
            {
                m_groups.back().push_back(signal.cell);
            }
            return m_groups.size() <= m_mostGroups;
        }
        for (size_t index = next; share + m_sharesFrom[index] >= 1; ++index)
        {
            const Rival& interferer = m_interferers[index];
            const Duration longest = m_longestFrom[interferer.node];
            const auto [first, last] = Offsets(interferer, longest);
            for (int32_t offset = first; offset <= last; ++offset)
            {
                const Duration from = offset * m_timing.slot + interferer.arrival.delay;
                if (!OverlapsAll(chosen, from, from + longest + interferer.arrival.tail))
                {
                    continue;
                }
                for (uint32_t other : m_outgoing[interferer.node])
                {
                    const Duration until = from + m_lengths[other] + interferer.arrival.tail;
                    if (SharesReceiver(other) || !OverlapsAll(chosen, from, until))
                    {
                        continue;
                    }
                    chosen.push_back({{other, offset}, from, until});
                    if (m_stepsLeft-- == 0 ||
                        !Extend(chosen, index + 1, share + interferer.disturbance.share))
                    {
                        return false;
                    }
                    chosen.pop_back();
                }
            }
        }
        return true;
    }

    /// All that a node sends or receives at one instant is a clique. These give the bound N/2.
    void AddNodeHints()
    {
        std::vector<std::vector<Cell>> hints(m_deployment.nodes.size());
        const auto occupy = [&](uint32_t node, uint32_t link, const Arrival& arrival) {
            const Duration latest = m_timing.slot / 2 - arrival.delay;
            const int64_t last = FloorDivide(latest.count(), m_timing.slot.count());
            const int64_t first = FloorDivide((latest - m_lengths[link] - arrival.tail).count(),
                                              m_timing.slot.count()) +
                                  1;
            for (int64_t offset = first; offset <= last; ++offset)
            {
                hints[node].push_back({link, static_cast<int32_t>(offset)});
            }
        };
        for (uint32_t link = 0; link < m_deployment.links.size(); ++link)
        {
            const uint32_t sender = m_deployment.links[link].sender;
            occupy(sender, link, ArrivalOver({}));
            for (uint32_t receiver : ReceiversOf(m_deployment, link))
            {
                occupy(receiver, link, ArrivalOver(PathBetween(m_deployment, sender, receiver)));
            }
        }
        for (auto& hint : hints)
        {
            if (!hint.empty())
            {
                m_result.network.AddCliqueHint(std::move(hint));
            }
        }
    }

    const Deployment& m_deployment;
    Timing m_timing;
    Slots m_slots;
    Excess m_excess;
    Separation m_safe;
    Separation m_needed;
    bool m_uncertain;
    std::vector<std::vector<uint32_t>> m_outgoing;
    std::vector<std::vector<uint32_t>> m_incoming;
    std::vector<Duration> m_lengths;
    std::vector<Duration> m_longestFrom;
    std::vector<bool> m_isIncoming; ///< at the receiver in hand
    Conversion m_result{Network()};

    uint32_t m_link = 0;
    Arrival m_wanted;
    std::vector<Rival> m_interferers;
    std::vector<std::vector<Cell>> m_groups;
    std::vector<double> m_sharesFrom;
    size_t m_mostGroups = 0;
    size_t m_stepsLeft = 0;
};

} // namespace

Conversion
Convert(const Deployment& deployment, const Timing& timing, Excess excess, const Budget* budget)
{
    return Converter(deployment, timing, Converter::Slots::GRID, excess).Run(budget);
}

Conversion
ConvertToFrames(const Deployment& deployment, Excess excess, const Budget* budget)
{
    return Converter(deployment, {TICK, TICK, {}}, Converter::Slots::FRAMES, excess).Run(budget);
}

Deployment
WithTiming(Deployment deployment, const Timing& timing)
{
    deployment.slot = timing.slot;
    deployment.packet = timing.packet;
    deployment.margin = timing.margin;
    if (deployment.shortestPacket && deployment.modem)
    {
        deployment.modem = ModemFor(deployment, timing.packet);
    }
    deployment.shortestPacket.reset();
    return deployment;
}

Network
ToNetwork(const Deployment& deployment, const Timing& timing)
{
    return Convert(Completed(WithTiming(deployment, timing)), timing, Excess::FORBID).network;
}

} // namespace ns3::delaysched
