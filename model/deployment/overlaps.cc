// SPDX-License-Identifier: GPL-2.0-only

// The checker in continuous time: it lays out all that reaches each node, and looks at the
// neighbours of each packet for that node.

#include "deployment/overlaps.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/propagation.h"
#include "deployment/separation.h" // for MarginOf alone
#include "deployment/tracks.h"
#include "deployment/uncertainty.h"
#include "deployment/worst-sea.h"

#include <algorithm>
#include <boost/sort/spreadsort/integer_sort.hpp>
#include <cmath>
#include <map>
#include <tuple>

namespace ns3::delaysched
{

namespace
{

/// PositionTolerance looks between these metres, to within this ratio.
constexpr double LEAST_TOLERANCE = 1e-9;
constexpr double MOST_TOLERANCE = 1e6;
constexpr double TOLERANCE_RATIO = 1.001;

struct HeardSignal
{
    Duration from;
    Duration until;
    uint32_t entry;
    uint32_t sender;
    Duration delay{}; ///< by which it has arrived at `from`
};

/// Negative if they overlap.
Duration
SilenceBetween(const HeardSignal& one, const HeardSignal& other)
{
    return std::max(one.from - other.until, other.from - one.until);
}

/// A signal that costs a packet only together with others.
struct WeakSignal
{
    HeardSignal signal;
    Duration silence; ///< between it and the packet; negative if they overlap
    double share;
};

/// The first instant at which weak signals break a packet, if each lasts `padding` longer.
std::optional<Duration>
BreakingInstant(const std::vector<WeakSignal>& weak, Duration padding)
{
    double total = 0;
    for (const WeakSignal& each : weak)
    {
        total += each.silence < padding ? each.share : 0;
    }
    if (total < 1)
    {
        return std::nullopt;
    }
    // At one instant, ends come before beginnings.
    std::vector<std::tuple<Duration, int, uint32_t, double>> edges;
    for (const auto& [signal, silence, share] : weak)
    {
        if (silence < padding)
        {
            edges.emplace_back(signal.from, 1, signal.sender, share);
            edges.emplace_back(signal.until + padding, -1, signal.sender, share);
        }
    }
    std::sort(edges.begin(), edges.end());
    // Padding can make a sender overlap itself, which does not make it louder.
    std::map<uint32_t, int> signalsOf;
    total = 0;
    for (const auto& [instant, step, sender, share] : edges)
    {
        const int signals = signalsOf[sender] += step;
        total += signals == (step > 0 ? 1 : 0) ? step * share : 0;
        if (total >= 1)
        {
            return instant;
        }
    }
    return std::nullopt;
}

/// All that reaches one node at a time. On tracks, each entry's start is a time of the mission, so
/// the period has to be long enough to keep its repetitions out of each other's way.
class Hearing
{
  public:
    Hearing(const Deployment& deployment, const Timetable& timetable)
        : m_deployment(deployment),
          m_moment(IsMission(deployment) ? Snapshot(deployment, {}) : Deployment()),
          m_timetable(timetable),
          m_sent(deployment.nodes.size()),
          m_protected(deployment.nodes.size()),
          m_paths(deployment.nodes.size())
    {
        CheckShape(deployment, timetable);
        for (uint32_t entry = 0; entry < timetable.entries.size(); ++entry)
        {
            const auto [start, link] = timetable.entries[entry];
            const Duration from(Modulo(start.count(), timetable.period.count()));
            const uint32_t sender = m_deployment.links[link].sender;
            m_sent[sender].push_back({from, from + LengthOf(timetable, entry), entry, sender});
            for (const uint32_t node : ProtectedAt(m_deployment, timetable, entry))
            {
                m_protected[node].push_back(entry);
            }
        }
    }

    /// Calls `visit` with the position of each packet at each of its receivers, while it says so.
    template <typename Visit>
    void ForEachPacket(const Visit& visit)
    {
        for (uint32_t node = 0; node < m_protected.size() && ForEachPacketAt(node, visit);)
        {
            ++node;
        }
    }

    /// Whether the node receives all its packets if every node is off by up to these metres.
    bool Survives(uint32_t node, double metres, Duration margin)
    {
        m_deployment.uncertainty = Uncertainty{metres};
        m_deployment.radii.clear();
        return ForEachPacketAt(node, [&](size_t position) {
            return Decodable(m_deployment,
                             FaintestPath(m_deployment, m_signals[position].sender, node)) &&
                   !Loss(position, margin, true);
        });
    }

    size_t EntryAt(size_t position) const
    {
        return m_signals[position].entry;
    }

    /// The most silence, up to `most`, that the packet enjoys beyond its need; negative if none.
    Duration Clearance(size_t position, Duration most)
    {
        ForEachFatal(position, most, [&](const HeardSignal& other, Duration silence) {
            most = std::min(most,
                            other.sender == m_node ? silence - m_deployment.turnaround : silence);
        });
        if (most.count() < 0 || !BreakingInstant(m_weak, most))
        {
            return most;
        }
        Duration safe{-1};
        while (most - safe > Duration(1))
        {
            const Duration middle = safe + (most - safe) / 2;
            (BreakingInstant(m_weak, middle) ? most : safe) = middle;
        }
        return safe;
    }

    /// With `firstCause`, it looks no further once the packet is lost.
    std::optional<Overlap> Loss(size_t position, Duration margin, bool firstCause = false)
    {
        Duration reach = margin;
        Overlap loss{EntryAt(position), m_node, Overlap::Cause::TURNAROUND, {}};
        const auto blame = [&](const HeardSignal& other, Overlap::Cause cause) {
            loss.cause = std::min(loss.cause, cause);
            loss.with.push_back(other.entry);
            reach = firstCause ? Duration(-1) : reach;
        };
        ForEachFatal(position, reach, [&](const HeardSignal& other, Duration silence) {
            const bool own = other.sender == m_node;
            if (silence < margin)
            {
                blame(other, own ? Overlap::Cause::HALF_DUPLEX : Overlap::Cause::INTERFERENCE);
            }
            else if (own && silence < m_deployment.turnaround)
            {
                blame(other, Overlap::Cause::TURNAROUND);
            }
        });
        const bool explained = loss.cause != Overlap::Cause::TURNAROUND;
        if (const auto instant = explained ? std::nullopt : BreakingInstant(m_weak, margin))
        {
            for (const auto& [other, silence, share] : m_weak)
            {
                if (silence < margin && other.from <= *instant && *instant < other.until + margin)
                {
                    blame(other, Overlap::Cause::INTERFERENCE);
                }
            }
        }
        if (loss.with.empty())
        {
            return std::nullopt;
        }
        std::sort(loss.with.begin(), loss.with.end());
        loss.with.erase(std::unique(loss.with.begin(), loss.with.end()), loss.with.end());
        return loss;
    }

  private:
    template <typename Visit>
    bool ForEachPacketAt(uint32_t node, const Visit& visit)
    {
        if (m_protected[node].empty())
        {
            return true;
        }
        Listen(node);
        for (size_t position = 0; position < m_signals.size(); ++position)
        {
            if (IsWanted(m_signals[position]) && !visit(position))
            {
                return false;
            }
        }
        return true;
    }

    /// The deployment, with the two ends of the signal where they are as it starts.
    const Deployment& AtStartOf(const HeardSignal& signal)
    {
        if (!IsMission(m_deployment))
        {
            return m_deployment;
        }
        const Duration start = m_timetable.entries[signal.entry].start;
        for (const uint32_t node : {signal.sender, m_node})
        {
            m_moment.positions[node] = PositionAt(m_deployment, node, start);
        }
        return m_moment;
    }

    /// Its delay holds even where it is out of range.
    Path LoudestPathOf(const HeardSignal& signal)
    {
        if (!IsMission(m_deployment))
        {
            return m_paths[signal.sender];
        }
        const Deployment& moment = AtStartOf(signal);
        Path path = LoudestPath(moment, signal.sender, m_node);
        path.delay = FromSeconds(
            Distance(moment.positions[signal.sender], moment.positions[m_node]) / SpeedOf(moment));
        return path;
    }

    void Listen(uint32_t node)
    {
        m_node = node;
        m_isWanted.assign(m_timetable.entries.size(), false);
        for (const uint32_t entry : m_protected[node])
        {
            m_isWanted[entry] = true;
        }
        const Duration period = m_timetable.period;
        m_signals.clear();
        m_longest = {};
        for (uint32_t sender = 0; sender < m_sent.size(); ++sender)
        {
            const Path& path = m_paths[sender] =
                m_sent[sender].empty() ? Path{false} : LoudestPath(m_deployment, sender, m_node);
            if (!path.exists)
            {
                continue;
            }
            for (HeardSignal signal : m_sent[sender])
            {
                signal.delay = LoudestPathOf(signal).delay;
                const Duration delay = signal.delay % period;
                const Duration shift = signal.from + delay < period ? delay : delay - period;
                signal.from += shift;
                signal.until += shift + path.spread;
                m_longest = std::max(m_longest, signal.until - signal.from);
                m_signals.push_back(signal);
            }
        }
        m_sea.emplace(m_deployment, node, m_paths);
        if (IsMission(m_deployment))
        {
            m_sightings.resize(m_timetable.entries.size());
            for (const HeardSignal& signal : m_signals)
            {
                m_sightings[signal.entry] =
                    m_sea->SightingOf(signal.sender, m_timetable.entries[signal.entry].start);
            }
        }
        boost::sort::spreadsort::integer_sort(
            m_signals.begin(),
            m_signals.end(),
            [](const HeardSignal& signal, unsigned bits) { return signal.from.count() >> bits; },
            [](const HeardSignal& a, const HeardSignal& b) { return a.from < b.from; });
        m_ownPositions.clear();
        for (size_t position = 0; position < m_signals.size(); ++position)
        {
            if (m_signals[position].sender == node)
            {
                m_ownPositions.push_back(static_cast<int64_t>(position));
            }
        }
    }

    /// From another node's signal, around the period; all of it if the node sends nothing.
    int64_t StepsToOwnSignal(int64_t position, int64_t direction) const
    {
        const auto count = static_cast<int64_t>(m_signals.size());
        if (m_ownPositions.empty())
        {
            return count;
        }
        const auto next = std::lower_bound(m_ownPositions.begin(), m_ownPositions.end(), position);
        if (direction > 0)
        {
            return (next == m_ownPositions.end() ? m_ownPositions.front() + count : *next) -
                   position;
        }
        return position -
               (next == m_ownPositions.begin() ? m_ownPositions.back() - count : *(next - 1));
    }

    bool IsWanted(const HeardSignal& signal) const
    {
        return m_isWanted[signal.entry];
    }

    WorstSea::Departure DepartureOf(const HeardSignal& signal) const
    {
        return {signal.sender,
                signal.from - signal.delay,
                m_sightings.empty() ? nullptr : &m_sightings[signal.entry]};
    }

    /// All the time that the other signal may take up in some sea, as seen from the wanted one.
    HeardSignal Blurred(HeardSignal other, const HeardSignal& wanted, WorstSea::Effort effort)
    {
        if (m_sea->Widest().count() > 0)
        {
            const WorstSea::Departure ofOther = DepartureOf(other);
            const WorstSea::Departure ofWanted = DepartureOf(wanted);
            other.from -= m_sea->Lateness(ofWanted, ofOther, effort);
            other.until += m_sea->Lateness(ofOther, ofWanted, effort);
        }
        return other;
    }

    /// One signal of ForEachFatal.
    template <typename Visit>
    void Judge(HeardSignal other,
               const HeardSignal& wanted,
               const Reception& reception,
               Duration reach,
               const Visit& visit)
    {
        const Duration needed =
            reach + (other.sender == m_node ? m_deployment.turnaround : Duration{});
        if (IsMission(m_deployment) &&
            SilenceBetween(Blurred(other, wanted, WorstSea::Effort::QUICK), wanted) > needed)
        {
            return;
        }
        const Path path = LoudestPathOf(other);
        if (!path.exists)
        {
            return;
        }
        other = Blurred(other, wanted, WorstSea::Effort::EXACT);
        const Disturbance disturbance = reception.From(other.sender, path);
        if (disturbance.fatal || IsWanted(other))
        {
            visit(other, SilenceBetween(other, wanted));
        }
        else
        {
            m_weak.push_back({other, SilenceBetween(other, wanted), disturbance.share});
        }
    }

    /**
     * Of the signals within `reach` of a packet, or the turnaround, visits those that alone would
     * break it, and lists the others in m_weak. The visit may shorten the reach.
     */
    template <typename Visit>
    void ForEachFatal(size_t position, const Duration& reach, const Visit& visit)
    {
        const HeardSignal& wanted = m_signals[position];
        const Reception reception(AtStartOf(wanted), {wanted.sender, m_node});
        const auto count = static_cast<int64_t>(m_signals.size());
        m_weak.clear();
        for (int64_t direction : {-1, 1})
        {
            // One period each way brings the nearest repetition of every signal, itself included.
            for (int64_t steps = 1; steps <= count && reach.count() >= 0; ++steps)
            {
                const int64_t index = static_cast<int64_t>(position) + direction * steps;
                const int64_t lap = index < 0 ? -1 : index / count;
                HeardSignal other = m_signals[index - lap * count];
                other.from += lap * m_timetable.period;
                other.until += lap * m_timetable.period;
                const Duration beyond =
                    std::max(other.from - wanted.until, wanted.from - other.from - m_longest) -
                    reach - m_sea->Widest();
                if (beyond >= m_deployment.turnaround)
                {
                    break;
                }
                // The turnaround concerns only the node's own signals.
                if (beyond.count() >= 0 && other.sender != m_node)
                {
                    steps += StepsToOwnSignal(index - lap * count, direction) - 1;
                    continue;
                }
                Judge(other, wanted, reception, reach, visit);
            }
        }
    }

    Deployment m_deployment;
    Deployment m_moment; ///< if that has tracks: without them, for AtStartOf
    const Timetable& m_timetable;
    std::vector<std::vector<HeardSignal>> m_sent;   ///< by sender
    std::vector<std::vector<uint32_t>> m_protected; ///< by node: the entries that it must hear

    uint32_t m_node = 0;
    std::vector<Path> m_paths;
    std::optional<WorstSea> m_sea;
    std::vector<WorstSea::Sighting> m_sightings; ///< by entry, on tracks
    std::vector<bool> m_isWanted;                ///< by entry
    std::vector<HeardSignal> m_signals;          ///< in order of arrival within the period
    std::vector<int64_t> m_ownPositions;         ///< of the node's own among those
    Duration m_longest{};
    std::vector<WeakSignal> m_weak;
};

} // namespace

void
CheckShape(const Deployment& deployment, const Timetable& timetable)
{
    if (timetable.period.count() <= 0)
    {
        throw InputError("a timetable needs a positive period");
    }
    if (!timetable.lengths.empty() && timetable.lengths.size() != timetable.entries.size())
    {
        throw InputError("a timetable needs one length per entry, or none");
    }
    if (!timetable.sharedWith.empty() && timetable.sharedWith.size() != timetable.entries.size())
    {
        throw InputError("a timetable needs one list of sharing links per entry, or none");
    }
    for (uint32_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        for (const uint32_t link : LinksOf(timetable, entry))
        {
            if (link >= deployment.links.size())
            {
                throw InputError("timetable: there is no link with index " + std::to_string(link));
            }
        }
    }
}

std::optional<Duration>
ToleranceInOnePeriod(const Deployment& deployment, const Timetable& timetable)
{
    Hearing hearing(deployment, timetable);
    Duration clearance = timetable.period;
    hearing.ForEachPacket([&](size_t position) {
        clearance = hearing.Clearance(position, clearance);
        return clearance.count() >= 0;
    });
    if (clearance.count() < 0)
    {
        return std::nullopt;
    }
    // Two signals may move towards each other, and the PHY needs its own margin between them.
    return std::max(Duration::zero(), clearance - PHY_MARGIN) / 2 / TICK * TICK;
}

std::vector<Overlap>
OverlapsInOnePeriod(const Deployment& deployment,
                    const Timetable& timetable,
                    Duration margin,
                    size_t most)
{
    if (margin.count() < 0)
    {
        throw InputError("margin: must not be negative");
    }
    Hearing hearing(deployment, timetable);
    std::map<std::pair<size_t, uint32_t>, Overlap> first;
    hearing.ForEachPacket([&](size_t position) {
        if (first.size() < most ||
            (most > 0 && hearing.EntryAt(position) < first.rbegin()->first.first))
        {
            if (auto loss = hearing.Loss(position, margin))
            {
                const std::pair key(loss->entry, loss->receiver);
                first.emplace(key, std::move(*loss));
            }
        }
        if (first.size() > most)
        {
            first.erase(std::prev(first.end()));
        }
        return true;
    });
    std::vector<Overlap> overlaps;
    for (auto& [key, overlap] : first)
    {
        overlaps.push_back(std::move(overlap));
    }
    return overlaps;
}

std::vector<LostPacket>
LostPackets(const Deployment& deployment, const Timetable& timetable, Duration margin)
{
    Hearing hearing(Completed(deployment), timetable);
    std::vector<LostPacket> lost;
    hearing.ForEachPacket([&](size_t position) {
        if (const auto loss = hearing.Loss(position, margin, true))
        {
            lost.push_back({loss->entry, loss->receiver});
        }
        return true;
    });
    return lost;
}

std::optional<double>
PositionTolerance(const Deployment& deployment, const Timetable& timetable)
{
    if (deployment.positions.empty() || IsMission(deployment))
    {
        return std::nullopt;
    }
    Hearing hearing(Completed(deployment), timetable);
    const Duration margin = std::min(PHY_MARGIN, MarginOf(deployment));
    double planned = MOST_TOLERANCE;
    for (uint32_t node = 0; node < deployment.nodes.size(); ++node)
    {
        planned = std::min(planned, RadiusOf(deployment, node));
    }
    double tolerance = MOST_TOLERANCE;
    for (uint32_t node = 0; node < deployment.nodes.size(); ++node)
    {
        if (hearing.Survives(node, tolerance, margin))
        {
            continue;
        }
        // Starting from what was planned for, the answer is never just short of that.
        double safe = planned > 0 && hearing.Survives(node, planned, margin) ? planned : 0;
        if (safe == 0 && !hearing.Survives(node, 0, margin))
        {
            return std::nullopt;
        }
        for (double low = std::max(safe, LEAST_TOLERANCE); tolerance > low * TOLERANCE_RATIO;)
        {
            const double middle = std::sqrt(low * tolerance);
            if (hearing.Survives(node, middle, margin))
            {
                safe = low = middle;
            }
            else
            {
                tolerance = middle;
            }
        }
        tolerance = safe;
    }
    return tolerance;
}

} // namespace ns3::delaysched
