// SPDX-License-Identifier: GPL-2.0-only
//
// With the order at each receiver fixed, a timetable is a system of difference constraints. It has
// a solution exactly when no cycle of them demands more time than its laps of the period give, so
// the least period is a largest cycle ratio. Bellman-Ford finds either the starts or a cycle that
// is too long, whose ratio is the next period to try (Newton's method).

#include "plan/place/search/cyclic-order.h"

#include "core/integers.h"
#include "core/invariant.h"
#include "core/stated-limits.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace ns3::delaysched
{

namespace
{

/// Steps of the budget for sorting one arrival in, and for rounding or relaxing one precedence.
constexpr int64_t STEPS_PER_ARRIVAL = 30;
constexpr int64_t STEPS_PER_PRECEDENCE = 2;
/// Widest stops within this part of the most silence; each halving costs one more solution.
constexpr int64_t SILENCE_PRECISION = 64;

constexpr size_t NO_CAUSE = SIZE_MAX;

struct OrderedArrival
{
    Picos middle; ///< within the period
    int64_t lap;  ///< of the period, in which the middle lies
    const Signal* signal;
    uint32_t transmission;
    const ConflictModel::WantedSignal* wanted; ///< null if it is for another listener
};

/// Each packet comes after all that arrived since the packet before, and before all until the next.
void
AddPrecedences(const ConflictModel& conflicts,
               const std::vector<OrderedArrival>& arrivals,
               std::vector<CyclicOrder::Precedence>& precedences)
{
    const size_t count = arrivals.size();
    const auto add = [&](size_t first, size_t second) {
        const OrderedArrival& before = arrivals[first % count];
        const OrderedArrival& after = arrivals[second % count];
        const Picos guard = before.wanted != nullptr
                                ? conflicts.GuardsOf(*before.wanted, *after.signal).after
                                : conflicts.GuardsOf(*after.wanted, *before.signal).before;
        precedences.push_back(
            {before.transmission,
             after.transmission,
             before.lap - after.lap + static_cast<int64_t>(second / count - first / count),
             before.signal->delay + before.signal->tail + guard - after.signal->delay});
    };
    for (size_t packet = 0; packet < count; ++packet)
    {
        if (arrivals[packet].wanted == nullptr)
        {
            continue;
        }
        size_t next = packet + 1;
        while (arrivals[next % count].wanted == nullptr)
        {
            ++next;
        }
        for (size_t between = packet + 1; between < next; ++between)
        {
            add(packet, between);
            add(between, next);
        }
        if (next == packet + 1)
        {
            add(packet, next);
        }
    }
}

/// A transmission on a cycle of the precedences that last raised each start, if there is one.
std::optional<uint32_t>
OnCycleOfCauses(const std::vector<size_t>& causes,
                const std::vector<CyclicOrder::Precedence>& precedences)
{
    std::vector<uint32_t> walkOf(causes.size(), UINT32_MAX);
    for (uint32_t walk = 0; walk < causes.size(); ++walk)
    {
        uint32_t at = walk;
        while (walkOf[at] == UINT32_MAX && causes[at] != NO_CAUSE)
        {
            walkOf[at] = walk;
            at = precedences[causes[at]].before;
        }
        if (walkOf[at] == walk)
        {
            return at;
        }
    }
    return std::nullopt;
}

} // namespace

CyclicOrder::CyclicOrder(const ConflictModel& conflicts, Round round, Budget& budget)
    : m_round(std::move(round)),
      m_busiest(conflicts.BusiestNode(m_round))
{
    const std::vector<Transmission>& all = m_round.transmissions;
    Assert(m_round.period > 0 &&
               std::none_of(all.begin(),
                            all.end(),
                            [](const Transmission& each) { return each.start == UNPLACED; }),
           "only a round that has its times is ordered");
    std::vector<std::vector<uint32_t>> sentBy(conflicts.NodeCount());
    std::vector<bool> inUse(conflicts.Listeners().size());
    for (uint32_t index = 0; index < all.size(); ++index)
    {
        sentBy[conflicts.SenderOf(all[index].link)].push_back(index);
        for (const auto& wanted : conflicts.WantedOf(all[index].link))
        {
            inUse[wanted.listener] = true;
        }
    }
    std::vector<Precedence> found;
    std::vector<OrderedArrival> arrivals;
    for (uint32_t at = 0; at < inUse.size(); ++at)
    {
        if (!inUse[at])
        {
            continue;
        }
        const Listener& listener = conflicts.Listeners()[at];
        arrivals.clear();
        for (const Signal& signal : listener.signals)
        {
            for (uint32_t index : sentBy[signal.sender])
            {
                const auto& signals = conflicts.WantedOf(all[index].link);
                const auto wanted =
                    std::find_if(signals.begin(), signals.end(), [&](const auto& each) {
                        return each.listener == at;
                    });
                if (conflicts.Disturbing(all[index].link, listener) != nullptr)
                {
                    const Picos middle =
                        all[index].start + signal.delay + (all[index].length + signal.tail) / 2;
                    const int64_t lap = FloorDivide(middle, m_round.period);
                    arrivals.push_back({middle - lap * m_round.period,
                                        lap,
                                        &signal,
                                        index,
                                        wanted == signals.end() ? nullptr : &*wanted});
                }
            }
        }
        std::sort(arrivals.begin(), arrivals.end(), [](const auto& a, const auto& b) {
            return std::pair(a.middle, a.transmission) < std::pair(b.middle, b.transmission);
        });
        AddPrecedences(conflicts, arrivals, found);
        budget.Spend(STEPS_PER_ARRIVAL * static_cast<int64_t>(arrivals.size()));
    }
    m_firstOf.assign(all.size() + 1, 0);
    for (const Precedence& each : found)
    {
        ++m_firstOf[each.before];
    }
    std::partial_sum(m_firstOf.begin(), m_firstOf.end(), m_firstOf.begin());
    m_precedences.resize(found.size());
    for (const Precedence& each : found)
    {
        m_precedences[--m_firstOf[each.before]] = each;
    }
}

std::optional<Round>
CyclicOrder::Solve(Picos slot, Picos shortest, Picos longest, Picos padding, Budget& budget) const
{
    const std::vector<Transmission>& all = m_round.transmissions;
    std::vector<int64_t> needs;
    needs.reserve(m_precedences.size());
    for (const Precedence& each : m_precedences)
    {
        needs.push_back(CeilDivide(all[each.before].length + each.lag + padding, slot));
    }
    budget.Spend(STEPS_PER_PRECEDENCE * static_cast<int64_t>(needs.size()));
    std::vector<uint32_t> byStart(all.size());
    std::iota(byStart.begin(), byStart.end(), 0);
    std::stable_sort(byStart.begin(), byStart.end(), [&](uint32_t a, uint32_t b) {
        return all[a].start < all[b].start;
    });
    for (int64_t period = CeilDivide(shortest, slot); period <= longest / slot;)
    {
        std::vector<int64_t> starts;
        for (const Transmission& each : all)
        {
            starts.push_back(static_cast<int64_t>(Wide{each.start} * period / m_round.period));
        }
        std::vector<size_t> causes(all.size(), NO_CAUSE);
        std::vector<char> raised(all.size(), 1);
        std::optional<uint32_t> onCycle;
        for (bool changed = true; changed && !onCycle;)
        {
            changed = false;
            auto work = static_cast<int64_t>(all.size());
            for (uint32_t from : byStart)
            {
                for (size_t index = m_firstOf[from],
                            end = std::exchange(raised[from], 0) != 0 ? m_firstOf[from + 1] : 0;
                     index < end;
                     ++index, ++work)
                {
                    const Precedence& each = m_precedences[index];
                    if (const int64_t least = starts[from] + needs[index] - each.laps * period;
                        least > starts[each.after])
                    {
                        starts[each.after] = least;
                        causes[each.after] = index;
                        raised[each.after] = 1;
                        changed = true;
                    }
                }
            }
            if (!budget.Spend(STEPS_PER_PRECEDENCE * work))
            {
                return std::nullopt;
            }
            onCycle = OnCycleOfCauses(causes, m_precedences);
        }
        if (!onCycle)
        {
            Round round{all, period * slot, m_round.padding};
            for (size_t index = 0; index < all.size(); ++index)
            {
                round.transmissions[index].start = Modulo(starts[index] - starts[0], period) * slot;
            }
            return round;
        }
        int64_t time = 0;
        int64_t laps = 0;
        uint32_t at = *onCycle;
        do
        {
            time += needs[causes[at]];
            laps += m_precedences[causes[at]].laps;
            at = m_precedences[causes[at]].before;
        } while (at != *onCycle);
        if (laps <= 0)
        {
            return std::nullopt;
        }
        period = CeilDivide(time, laps);
    }
    return std::nullopt;
}

std::optional<Round>
CyclicOrder::Tightest(Picos slot, Picos longest, Budget& budget) const
{
    return Solve(slot, m_busiest, longest, 0, budget);
}

std::optional<Round>
CyclicOrder::Widest(Picos slot, Picos period, Budget& budget) const
{
    std::optional<Round> widest = Solve(slot, period, period, 0, budget);
    // The room may be anything from a tick to the period, so bisect its logarithm.
    Picos fits = TICK.count();
    for (Picos tooMuch = period; widest && tooMuch - fits > fits / SILENCE_PRECISION;)
    {
        const auto padding =
            static_cast<Picos>(std::sqrt(static_cast<double>(fits) * static_cast<double>(tooMuch)));
        if (std::optional<Round> wider = Solve(slot, period, period, padding, budget))
        {
            widest = std::move(wider);
            fits = padding;
        }
        else
        {
            tooMuch = padding;
        }
    }
    return widest;
}

} // namespace ns3::delaysched
