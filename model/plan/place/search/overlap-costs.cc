// SPDX-License-Identifier: GPL-2.0-only
//
// A transmission overlaps others in two ways: their signals reach its receiver, and its signal
// reaches theirs. The first depends only on the listener and the second only on the sender, so one
// row of costs for each serves all links. Placing a transmission adds a small tent to those rows,
// and the best start for another is the least sum of two rows. Both are plain vector loops.
//
// In an uncertain sea, a guard depends on both senders, so no listener's row serves all its links.
// That half of the cost is then summed afresh for each move.

#include "plan/place/search/overlap-costs.h"

#include "core/integers.h"

#include <cmath>
#include <cstring>

// Where the compiler can, it adds a version for wider registers. Both give the same integers.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define DELAY_SCHED_WIDE_LOOP __attribute__((target_clones("avx2", "default")))
#else
#define DELAY_SCHED_WIDE_LOOP
#endif

namespace ns3::delaysched
{

namespace
{

/// The cost of a full overlap. It leaves 16 bits room for surcharges.
constexpr double FULL_OVERLAP = 64;
/// A multicast overlaps at all its receivers, so beyond this many each overlap costs less.
constexpr double RECEIVERS_AT_FULL_COST = 16;
/// The most that surcharges add, so that sums stay within 16 bits.
constexpr int16_t MOST_SURCHARGE = 12000;
/// A longer transmission is costed as several short ones; more would slow every move.
constexpr int64_t MOST_PROBES = 16;
/// Steps of the budget for each of these, besides one or so for each vector that it touches.
constexpr int64_t STEPS_PER_STAMP = 3;
constexpr int64_t STEPS_PER_MIRRORED_STAMP = 1;
constexpr int64_t STEPS_PER_NEW_STAMP = 10;
constexpr int64_t STEPS_PER_SURCHARGE = 8;
constexpr int64_t STEPS_PER_SCAN = 30;

constexpr int16_t LANES = 16;
constexpr int16_t SCAN_BLOCK = 4 * LANES;
using Lanes [[gnu::vector_size(2 * LANES), gnu::aligned(2), gnu::may_alias]] = int16_t;
/// Sums are unsigned, so that an extreme one wraps. It then misleads one move, and harms nothing.
using Sums [[gnu::vector_size(2 * LANES), gnu::aligned(2), gnu::may_alias]] = uint16_t;
using Cursors = std::vector<std::pair<const int16_t*, int32_t>>;

inline int32_t
Wrapped(int32_t slot, int32_t period)
{
    slot += slot < 0 ? period : 0;
    slot -= slot >= period ? period : 0;
    return slot >= 0 && slot < period ? slot : static_cast<int32_t>(Modulo(slot, period));
}

/// Shapes end in zeros and rows in spare slots, so that whole vectors may run past either's end.
[[gnu::always_inline]] inline void
ApplyShape(const int16_t* shape,
           int32_t width,
           int16_t* row,
           int32_t start,
           int32_t period,
           int16_t sign)
{
    for (int32_t at = Wrapped(start, period), left = width; left > 0; at = 0)
    {
        const int32_t count = std::min(left, period - at);
        for (int32_t done = 0; done < count; done += LANES)
        {
            *reinterpret_cast<Sums*>(row + at + done) +=
                *reinterpret_cast<const Sums*>(shape + done) * static_cast<uint16_t>(sign);
        }
        shape += count;
        left -= count;
    }
}

DELAY_SCHED_WIDE_LOOP void
ApplyStamps(const std::vector<OverlapCosts::Stamp>& stamps,
            const int16_t* shapes,
            int16_t* costs,
            size_t stride,
            int32_t start,
            int32_t period,
            int16_t sign)
{
    for (const auto [row, first, width, shape] : stamps)
    {
        ApplyShape(shapes + shape, width, costs + row * stride, start + first, period, sign);
    }
}

DELAY_SCHED_WIDE_LOOP void
ApplyAtEach(const std::vector<int32_t>& starts,
            int32_t offset,
            const int16_t* shape,
            int32_t width,
            int16_t* row,
            int32_t period)
{
    for (const int32_t start : starts)
    {
        ApplyShape(shape, width, row, start + offset, period, 1);
    }
}

/// Adds a shape times a weight, which counts in quarters.
DELAY_SCHED_WIDE_LOOP void
AddScaled(int16_t* row, const int16_t* shape, int32_t count, float weight)
{
    const auto quarters = static_cast<int16_t>(4 * weight);
    const Lanes most = Lanes{} + MOST_SURCHARGE;
    for (int32_t done = 0; done < count; done += LANES)
    {
        Lanes& costs = *reinterpret_cast<Lanes*>(row + done);
        const Lanes sum = costs + ((*reinterpret_cast<const Lanes*>(shape + done) * quarters) >> 2);
        costs = sum < most ? sum : most;
    }
}

/// The least sum of the rows over `span` slots from their cursors, and the first place that has it.
DELAY_SCHED_WIDE_LOOP OverlapCosts::Offer
LeastSum(Cursors& cursors, int32_t span, int32_t period)
{
    const Lanes laneNumbers{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const int32_t advance = SCAN_BLOCK % period;
    OverlapCosts::Offer best{0, INT16_MAX};
    Lanes bar = Lanes{} + INT16_MAX;
    for (int32_t done = 0; done < span; done += SCAN_BLOCK)
    {
        Sums first{};
        Sums second{};
        Sums third{};
        Sums fourth{};
        for (auto& [row, at] : cursors)
        {
            // With auto, the type would lose its loose alignment.
            const Sums* block = reinterpret_cast<const Sums*>(row + at);
            first += block[0];
            second += block[1];
            third += block[2];
            fourth += block[3];
            at += advance;
            at -= at >= period ? period : 0;
        }
        auto a = reinterpret_cast<Lanes>(first);
        auto b = reinterpret_cast<Lanes>(second);
        auto c = reinterpret_cast<Lanes>(third);
        auto d = reinterpret_cast<Lanes>(fourth);
        if (span - done < SCAN_BLOCK)
        {
            const Lanes beyond = laneNumbers - static_cast<int16_t>(span - done);
            a = beyond >= 0 ? bar : a;
            b = beyond >= -LANES ? bar : b;
            c = beyond >= -2 * LANES ? bar : c;
            d = beyond >= -3 * LANES ? bar : d;
        }
        const Lanes front = a < b ? a : b;
        const Lanes back = c < d ? c : d;
        const Lanes least = front < back ? front : back;
        using Words = int64_t __attribute__((vector_size(sizeof(Lanes))));
        const auto better = reinterpret_cast<Words>(least < bar);
        if ((better[0] | better[1] | better[2] | better[3]) != 0)
        {
            int16_t cost = INT16_MAX;
            for (int lane = 0; lane < LANES; ++lane)
            {
                cost = std::min<int16_t>(cost, least[lane]);
            }
            bar = Lanes{} + cost;
            const Lanes places = laneNumbers + (a == bar   ? Lanes{}
                                                : b == bar ? Lanes{} + LANES
                                                : c == bar ? Lanes{} + 2 * LANES
                                                : d == bar ? Lanes{} + 3 * LANES
                                                           : Lanes{} + SCAN_BLOCK);
            int16_t place = INT16_MAX;
            for (int lane = 0; lane < LANES; ++lane)
            {
                place = std::min<int16_t>(place, places[lane]);
            }
            best = {done + place, cost};
        }
    }
    return best;
}

} // namespace

OverlapCosts::OverlapCosts(const ConflictModel& conflicts, Picos slot, Picos shortest, double touch)
    : m_conflicts(conflicts),
      m_slot(slot),
      m_shortest(shortest),
      m_costOfDepth{0}
{
    const double full =
        FULL_OVERLAP *
        std::min(1.0, RECEIVERS_AT_FULL_COST / static_cast<double>(conflicts.MostReceivers()));
    const int64_t slots = CeilDivide(shortest, slot);
    for (int64_t depth = 1; depth <= slots; ++depth)
    {
        const double part = static_cast<double>(depth) / static_cast<double>(slots);
        m_costOfDepth.push_back(
            static_cast<int16_t>(std::ceil(full * (touch + (1 - touch) * part))));
    }
}

uint32_t
OverlapCosts::ShapeOf(int32_t width)
{
    const auto [entry, isNew] = m_shapeOfWidth.emplace(width, m_shapes.size());
    if (isNew)
    {
        for (int32_t at = 0; at < width; ++at)
        {
            m_shapes.push_back(static_cast<int16_t>(Cost(std::min(at + 1, width - at))));
        }
        m_shapes.resize(m_shapes.size() + LANES);
    }
    return entry->second;
}

void
OverlapCosts::AddStamp(Footprint& footprint, uint32_t row, Picos low, Picos high)
{
    const int64_t first = FloorDivide(low, m_slot) + 1;
    if (const auto width = static_cast<int32_t>(CeilDivide(high, m_slot) - first); width > 0)
    {
        footprint.stamps.push_back({row, static_cast<int32_t>(first), width, ShapeOf(width)});
        footprint.work += STEPS_PER_STAMP + width / (2 * LANES);
    }
}

void
OverlapCosts::AddProbes(Footprint& footprint, uint32_t row, Picos from, Picos excess, Picos step)
    const
{
    const int64_t more =
        excess < m_slot / 2 ? 0 : std::min(CeilDivide(excess, step), MOST_PROBES - 1);
    for (int64_t probe = 0; probe <= more; ++probe)
    {
        const Picos offset = from + (more == 0 ? 0 : excess * probe / more);
        footprint.probes.push_back({row, static_cast<int32_t>((offset + m_slot / 2) / m_slot)});
    }
}

OverlapCosts::Kind
OverlapCosts::KindOf(const Transmission& transmission)
{
    const auto [entry, isNew] =
        m_kinds.emplace(std::pair(transmission.link, transmission.length), m_footprints.size());
    if (!isNew)
    {
        return entry->second;
    }
    Footprint& footprint = m_footprints.emplace_back();
    const std::vector<Listener>& listeners = m_conflicts.Listeners();
    const uint32_t sender = m_conflicts.SenderOf(transmission.link);
    const Picos length = transmission.length;
    for (uint32_t row : m_conflicts.HeardBy(sender))
    {
        if (const Signal* signal = m_conflicts.Disturbing(transmission.link, listeners[row]);
            signal != nullptr && !m_conflicts.IsUncertain())
        {
            AddStamp(footprint,
                     row,
                     signal->delay - m_shortest - listeners[row].shortestTail,
                     signal->delay + length + signal->tail);
        }
    }
    AddProbes(footprint, listeners.size() + sender, 0, length - m_shortest, m_shortest);
    for (const auto& wanted : m_conflicts.WantedOf(transmission.link))
    {
        const Listener& listener = listeners[wanted.listener];
        for (const Signal& signal : listener.signals)
        {
            if (const Picos lag = wanted.delay - signal.delay; signal.fatal)
            {
                const auto [before, after] = m_conflicts.GuardsOf(wanted, signal);
                AddStamp(footprint,
                         listeners.size() + signal.sender,
                         lag - m_shortest - signal.tail - before,
                         lag + length + wanted.tail + after);
            }
        }
        if (!m_conflicts.IsUncertain())
        {
            const Picos covered = m_shortest + listener.shortestTail;
            AddProbes(footprint,
                      wanted.listener,
                      wanted.delay,
                      length + wanted.tail - covered,
                      covered);
        }
    }
    m_work += STEPS_PER_NEW_STAMP * static_cast<int64_t>(footprint.stamps.size());
    return entry->second;
}

int16_t*
OverlapCosts::Row(size_t row)
{
    return m_costs.data() + row * m_stride;
}

void
OverlapCosts::Reset(int32_t period)
{
    m_period = period;
    m_stride = period + SCAN_BLOCK;
    m_costs.assign((m_conflicts.Listeners().size() + m_conflicts.NodeCount() + 1) * m_stride, 0);
    m_surcharged.clear();
    m_sending.assign(m_conflicts.IsUncertain() ? m_costs.size() / m_stride : 0, {});
    m_work += static_cast<int64_t>(m_costs.size()) / (2 * LANES);
}

void
OverlapCosts::Add(Kind kind, int32_t start)
{
    ApplyStamps(m_footprints[kind].stamps, m_shapes.data(), Row(0), m_stride, start, m_period, 1);
    m_work += m_footprints[kind].work;
    for (size_t probe = 0; !m_sending.empty() && probe < m_footprints[kind].probes.size(); ++probe)
    {
        const auto [row, offset] = m_footprints[kind].probes[probe];
        m_sending[row].push_back(start + offset);
    }
}

void
OverlapCosts::Remove(Kind kind, int32_t start)
{
    ApplyStamps(m_footprints[kind].stamps, m_shapes.data(), Row(0), m_stride, start, m_period, -1);
    m_work += m_footprints[kind].work;
    for (size_t probe = 0; !m_sending.empty() && probe < m_footprints[kind].probes.size(); ++probe)
    {
        const auto [row, offset] = m_footprints[kind].probes[probe];
        *std::find(m_sending[row].begin(), m_sending[row].end(), start + offset) =
            m_sending[row].back();
        m_sending[row].pop_back();
    }
}

/// A stamp says where a sender's start would cost, from this start. Mirrored, it says the reverse.
void
OverlapCosts::SumListenersCosts(const Footprint& footprint, int16_t* row)
{
    std::fill_n(row, m_stride, 0);
    for (const Stamp& stamp : footprint.stamps)
    {
        const std::vector<int32_t>& starts = m_sending[stamp.row];
        ApplyAtEach(starts,
                    1 - stamp.first - stamp.width,
                    &m_shapes[stamp.shape],
                    stamp.width,
                    row,
                    m_period);
        m_work += static_cast<int64_t>(starts.size()) *
                  (STEPS_PER_MIRRORED_STAMP + stamp.width / (2 * LANES));
    }
    m_work += m_period / (4 * LANES);
}

void
OverlapCosts::Surcharge(int32_t first, int32_t width, float weight)
{
    int16_t* row = &m_costs.back() + 1 - m_stride;
    const int16_t* shape = &m_shapes[ShapeOf(width)];
    for (int32_t at = Wrapped(first, m_period), left = width; left > 0; at = 0)
    {
        const int32_t count = std::min(left, m_period - at);
        AddScaled(row + at, shape, count, weight);
        m_surcharged.emplace_back(at, count + LANES);
        shape += count;
        left -= count;
    }
    m_work += STEPS_PER_SURCHARGE + width / LANES;
}

void
OverlapCosts::ClearSurcharges()
{
    int16_t* row = &m_costs.back() + 1 - m_stride;
    for (const auto& [at, count] : m_surcharged)
    {
        std::fill_n(row + at, count, 0);
    }
    m_surcharged.clear();
}

OverlapCosts::Offer
OverlapCosts::Cheapest(Kind kind, int32_t from, int32_t span)
{
    m_cursors.clear();
    const auto watch = [&](int16_t* row, int32_t offset) {
        // A block may run past the period's end, into this copy of its beginning.
        for (int32_t done = 0; done < SCAN_BLOCK; done += m_period)
        {
            std::memcpy(row + m_period + done,
                        row,
                        sizeof(int16_t) * std::min(m_period, SCAN_BLOCK - done));
        }
        m_cursors.emplace_back(row, Wrapped(from + offset, m_period));
    };
    for (const auto [row, offset] : m_footprints[kind].probes)
    {
        watch(Row(row), offset);
    }
    if (m_conflicts.IsUncertain())
    {
        // The listeners' rows are idle, so the first one serves.
        SumListenersCosts(m_footprints[kind], Row(0));
        watch(Row(0), 0);
    }
    if (!m_surcharged.empty())
    {
        watch(&m_costs.back() + 1 - m_stride, 0);
    }
    m_work += STEPS_PER_SCAN + static_cast<int64_t>(m_cursors.size()) * span / SCAN_BLOCK;
    Offer offer = LeastSum(m_cursors, span, m_period);
    offer.start = Wrapped(from + offer.start, m_period);
    return offer;
}

} // namespace ns3::delaysched
