// SPDX-License-Identifier: GPL-2.0-only
//
// List scheduling. On an endless line of time, the transmission that can start earliest without a
// collision is placed there, until none is left. The period is then the shortest at which that
// pattern does not collide with its own repetitions. Where there is only one receiver, what counts
// is the earliest arrival there, since earliest starts would leave it idle between packets.

#include "plan/place/search/earliest-first.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "plan/place/search/busy-times.h"

#include <map>
#include <queue>
#include <utility>

namespace ns3::delaysched
{

namespace
{

/// Steps of the budget for comparing two transmissions.
constexpr int64_t STEPS_PER_COMPARISON = 8;
/// And for taking one from the queue, and noting a placed one at each node.
constexpr int64_t STEPS_PER_LOOK = 40;
constexpr int64_t STEPS_PER_NODE = 20;
/// When time is up, each period that fails is followed by one longer by this part.
constexpr int64_t HURRIED_GROWTH = 256;

class ListScheduler
{
  public:
    ListScheduler(const ConflictModel& conflicts, const Round& round, Picos slot, Budget& budget)
        : m_conflicts(conflicts),
          m_reach(conflicts.Reach(round)),
          m_busy(conflicts, ShortestLength(round)),
          m_slot(slot),
          m_budget(budget)
    {
    }

    void PlaceAll(std::vector<Transmission>& transmissions)
    {
        // Equal transmissions queue behind each other, so that only the first needs watching.
        std::map<std::pair<uint32_t, Picos>, size_t> following;
        std::vector<size_t> next(transmissions.size(), SIZE_MAX);
        for (size_t index = transmissions.size(); index-- > 0;)
        {
            const auto [entry, isNew] =
                following.emplace(std::pair(transmissions[index].link, transmissions[index].length),
                                  index);
            next[index] = isNew ? SIZE_MAX : std::exchange(entry->second, index);
        }
        using Waiting = std::pair<Picos, size_t>;
        std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> queue;
        for (const auto& entry : following)
        {
            queue.emplace(0, entry.second);
        }
        std::vector<bool> placed(transmissions.size());
        while (!queue.empty() && m_budget.Spend(STEPS_PER_LOOK))
        {
            const auto [hoped, index] = queue.top();
            queue.pop();
            Transmission& chosen = transmissions[index];
            const Picos bound =
                WholeSlots(m_busy.NoEarlierThan(chosen.link, std::max(hoped, Now())));
            if (chosen.start = bound > hoped ? bound : FirstFreeStart(chosen, hoped);
                chosen.start > hoped)
            {
                queue.emplace(chosen.start, index);
                continue;
            }
            Place(chosen);
            m_busy.Add(chosen);
            m_budget.Spend(STEPS_PER_NODE *
                           static_cast<int64_t>(
                               m_conflicts.HeardBy(m_conflicts.SenderOf(chosen.link)).size()));
            placed[index] = true;
            if (next[index] != SIZE_MAX)
            {
                queue.emplace(chosen.start, next[index]);
            }
        }
        // As listed, one sender's packets mostly follow each other, and so need no guard.
        for (size_t index = 0; index < transmissions.size(); ++index)
        {
            if (!placed[index])
            {
                transmissions[index].start = FirstFreeStart(transmissions[index], 0);
                Place(transmissions[index]);
            }
        }
    }

    Picos ShortestPeriod(Picos least)
    {
        for (Picos period = WholeSlots(least);;)
        {
            const Picos needed = PeriodPastACollision(period);
            if (needed == period)
            {
                return period;
            }
            period =
                m_budget.Spend(0) ? needed : std::max(needed, WholeSlots(m_placed.back().start));
            if (m_budget.Interrupted())
            {
                period = std::max(period, WholeSlots(period + period / HURRIED_GROWTH));
            }
        }
    }

  private:
    Picos WholeSlots(Picos time) const
    {
        return CeilDivide(time, m_slot) * m_slot;
    }

    Picos Now() const
    {
        return m_placed.empty() ? 0 : m_placed.back().start;
    }

    void Place(const Transmission& transmission)
    {
        RequireAtMost(transmission.start / std::pico::den,
                      MAX_PERIOD_SECONDS,
                      "seconds in one period");
        m_placed.push_back(transmission);
    }

    /// Not before the last one placed.
    Picos FirstFreeStart(const Transmission& transmission, Picos start)
    {
        start = std::max(start, Now());
        m_blocked.clear();
        auto other = m_placed.rbegin();
        for (; other != m_placed.rend() && other->start + m_reach > start; ++other)
        {
            m_conflicts.ForEachConflict(transmission, *other, [&](Picos low, Picos high) {
                if (other->start + high > start)
                {
                    m_blocked.emplace_back(other->start + low, other->start + high);
                }
            });
        }
        m_budget.Spend(STEPS_PER_COMPARISON * (other - m_placed.rbegin() + 1));
        std::sort(m_blocked.begin(), m_blocked.end());
        for (const auto& [from, until] : m_blocked)
        {
            start = from < start && start < until ? WholeSlots(until) : start;
        }
        return start;
    }

    /// The period itself if it wraps, or else the next that cures one of its collisions.
    Picos PeriodPastACollision(Picos period)
    {
        for (auto late = m_placed.rbegin(); late != m_placed.rend(); ++late)
        {
            // Later repetitions of the others, as seen from this transmission.
            for (int64_t laps = 1; late->start + m_reach > laps * period; ++laps)
            {
                const Picos seen = late->start - laps * period;
                Picos needed = period;
                for (auto other = std::partition_point(
                         m_placed.begin(),
                         m_placed.end(),
                         [&](const Transmission& each) { return each.start <= seen - m_reach; });
                     other != m_placed.end() && other->start < seen + m_reach;
                     ++other)
                {
                    m_budget.Spend(STEPS_PER_COMPARISON);
                    m_conflicts.ForEachConflict(*late, *other, [&](Picos low, Picos high) {
                        if (low < seen - other->start && seen - other->start < high)
                        {
                            needed = std::max(needed,
                                              CeilDivide(late->start - other->start - low, laps));
                        }
                    });
                }
                if (needed > period)
                {
                    return WholeSlots(needed);
                }
            }
        }
        return period;
    }

    const ConflictModel& m_conflicts;
    Picos m_reach;
    BusyTimes m_busy;
    Picos m_slot;
    Budget& m_budget;
    std::vector<Transmission> m_placed; ///< in order of start
    std::vector<std::pair<Picos, Picos>> m_blocked;
};

bool
HasOneReceiver(const ConflictModel& conflicts, const Round& round)
{
    const uint32_t hub = conflicts.WantedOf(round.transmissions[0].link)[0].node;
    return std::all_of(round.transmissions.begin(),
                       round.transmissions.end(),
                       [&](const Transmission& each) {
                           const auto& signals = conflicts.WantedOf(each.link);
                           return signals.size() == 1 && signals[0].node == hub;
                       });
}

Round
ArrivingBackToBack(const ConflictModel& conflicts, Round round, Picos slot)
{
    // The least start of `next` at which it arrives after `last`.
    const auto after = [&](const Transmission& last, const Transmission& next) {
        const ConflictModel::WantedSignal& ending = conflicts.WantedOf(last.link)[0];
        const Signal& coming =
            *conflicts.Disturbing(next.link, conflicts.Listeners()[ending.listener]);
        const Picos free = last.start + last.length + ending.delay + ending.tail +
                           conflicts.GuardsOf(ending, coming).after;
        return CeilDivide(free - coming.delay, slot) * slot;
    };
    std::vector<Transmission*> order;
    for (Transmission& each : round.transmissions)
    {
        order.push_back(&each);
    }
    order[0]->start = 0;
    for (auto next = order.begin() + 1; next != order.end(); ++next)
    {
        // Guards differ, and a packet can arrive only at its own phase of the slot.
        const Transmission& last = **(next - 1);
        const Picos ended = last.start + last.length + conflicts.WantedOf(last.link)[0].delay +
                            conflicts.WantedOf(last.link)[0].tail;
        std::pair soonest(INT64_MAX, next);
        for (auto each = next; each != order.end() && soonest.first > 0; ++each)
        {
            const Picos idle =
                after(last, **each) + conflicts.WantedOf((*each)->link)[0].delay - ended;
            soonest = std::min(soonest, {idle / TICK.count(), each});
        }
        std::rotate(next, soonest.second, soonest.second + 1);
        (*next)->start = after(last, **next);
        RequireAtMost(std::max<Picos>(0, (*next)->start) / std::pico::den,
                      MAX_PERIOD_SECONDS,
                      "seconds in one period");
    }
    round.period = after(*order.back(), *order[0]);
    for (Transmission& each : round.transmissions)
    {
        each.start = Modulo(each.start, round.period);
    }
    return round;
}

} // namespace

Round
EarliestFirst(const ConflictModel& conflicts, Round round, Picos slot, Budget& budget)
{
    if (HasOneReceiver(conflicts, round))
    {
        return ArrivingBackToBack(conflicts, std::move(round), slot);
    }
    const Picos least = conflicts.BusiestNode(round);
    ListScheduler scheduler(conflicts, round, slot, budget);
    scheduler.PlaceAll(round.transmissions);
    round.period = scheduler.ShortestPeriod(least);
    for (Transmission& each : round.transmissions)
    {
        each.start %= round.period;
    }
    return round;
}

} // namespace ns3::delaysched
