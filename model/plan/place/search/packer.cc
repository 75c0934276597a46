// SPDX-License-Identifier: GPL-2.0-only
//
// Guided local search for a period that is given. Each sweep moves every colliding transmission to
// its cheapest start. A pair that goes on colliding weighs more with each sweep, until one of the
// two would rather collide with something else.

#include "plan/place/search/packer.h"

#include "core/integers.h"
#include "core/invariant.h"
#include "plan/problem/tuning.h"

#include <array>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// The tables count weights in quarters.
constexpr float LEAST_SURCHARGED_WEIGHT = 1.25;
/// Steps of the budget, in rough proportion to the time that each takes.
constexpr int64_t STEPS_PER_NEIGHBOUR = 8;
constexpr int64_t STEPS_PER_NEAR_CONFLICT = 50;
constexpr int64_t STEPS_PER_CLASH = 6;
constexpr int64_t STEPS_PER_RELAY = 300;
/// A move may end this many slots from where the tables put it, which are off by half a slot.
constexpr int32_t REFINEMENT = 1;

} // namespace

Packer::Packer(const ConflictModel& conflicts,
               Picos slot,
               Picos shortest,
               uint64_t seed,
               const Weighting& weighting,
               const Workload* substitutes)
    : m_conflicts(conflicts),
      m_workload(substitutes),
      m_weighting(weighting),
      m_slot(slot),
      m_costs(conflicts, slot, shortest, weighting.touch),
      m_random(seed)
{
}

void
Packer::Load(Round round, int32_t period)
{
    Assert(period > 0, "a period has a slot");
    const Picos oldPeriod = std::exchange(round.period, period * m_slot);
    m_round = std::move(round);
    m_period = period;
    m_costs.Reset(period);
    m_reach = m_conflicts.Reach(m_round);
    const int64_t reach = m_reach / m_slot + 1 + REFINEMENT;
    const auto buckets =
        static_cast<int32_t>(period / CeilDivide(reach, tuning::BUCKETS_PER_REACH));
    m_buckets.assign(buckets > 2 * tuning::BUCKETS_PER_REACH + 1 ? buckets : 1, {});
    m_clashes.clear();
    m_clashesOf.clear();
    m_agenda.clear();
    m_listed.clear();
    Resize();
    std::vector<uint32_t> unplaced;
    for (uint32_t index = 0; index < m_starts.size(); ++index)
    {
        const Transmission& each = m_round.transmissions[index];
        m_kinds[index] = m_costs.KindOf(each);
        if (each.start == UNPLACED)
        {
            unplaced.push_back(index);
            continue;
        }
        const auto start =
            static_cast<int32_t>((Wide{each.start} * period + oldPeriod / 2) / oldPeriod % period);
        GatherNearby(index, start);
        Drop(index, start);
    }
    for (uint32_t index : unplaced)
    {
        Settle(index, Cheapest(m_kinds[index]).start);
    }
}

void
Packer::Resize()
{
    const size_t count = m_round.transmissions.size();
    m_clashesOf.resize(count);
    m_starts.resize(count);
    m_kinds.resize(count);
    m_listed.resize(count);
}

bool
Packer::TryToAdd(const std::vector<Transmission>& hops)
{
    if (m_buckets.size() > 1 && m_conflicts.Reach({hops}) > m_reach)
    {
        return false;
    }
    const auto first = static_cast<uint32_t>(m_starts.size());
    m_round.transmissions.insert(m_round.transmissions.end(), hops.begin(), hops.end());
    Resize();
    uint32_t placed = first;
    bool fits = true;
    while (fits && placed < m_starts.size())
    {
        m_kinds[placed] = m_costs.KindOf(m_round.transmissions[placed]);
        const auto [start, cost] = Cheapest(m_kinds[placed]);
        if (fits = cost == 0 && FitsPeriod(m_round.transmissions[placed].link, placed); fits)
        {
            Settle(placed, start);
            fits = !Collides(placed++);
        }
    }
    if (!fits)
    {
        for (; placed > first; --placed)
        {
            Lift(placed - 1);
            ForgetClashesOf(placed - 1);
        }
        m_round.transmissions.resize(first);
        Resize();
    }
    return fits;
}

void
Packer::Force(uint32_t index, Picos from, Picos span)
{
    Lift(index);
    const auto slots = static_cast<int32_t>(std::clamp<int64_t>(span / m_slot, 1, m_period));
    const auto first = static_cast<int32_t>(Modulo(CeilDivide(from, m_slot), m_period));
    const int32_t start = m_costs.Cheapest(m_kinds[index], first, slots).start;
    GatherNearby(index, start);
    Drop(index, start);
    m_pinned = index;
}

void
Packer::Restore(const Round& round)
{
    Assert(round.period == m_round.period && round.transmissions.size() == m_starts.size(),
           "only an earlier state of this round is restored");
    while (!m_clashes.empty())
    {
        Forget(m_clashes.size() - 1);
    }
    for (uint32_t index = 0; index < m_starts.size(); ++index)
    {
        if (const Picos start = round.transmissions[index].start;
            start != m_round.transmissions[index].start)
        {
            Lift(index);
            m_nearby.clear();
            Drop(index, static_cast<int32_t>(start / m_slot));
        }
    }
    m_work += static_cast<int64_t>(m_starts.size());
}

void
Packer::Lift(uint32_t index)
{
    m_costs.Remove(m_kinds[index], m_starts[index]);
    auto& bucket = m_buckets[m_starts[index] * m_buckets.size() / m_period];
    *std::find(bucket.begin(), bucket.end(), index) = bucket.back();
    bucket.pop_back();
}

/// After GatherNearby.
void
Packer::Drop(uint32_t index, int32_t start)
{
    m_starts[index] = start;
    m_round.transmissions[index].start = start * m_slot;
    m_costs.Add(m_kinds[index], start);
    m_buckets[start * m_buckets.size() / m_period].push_back(index);
    for (const Clash& near : m_nearby)
    {
        if (near.weight == 0 && Depth(near) > 0)
        {
            m_clashesOf[near.a].push_back(m_clashes.size());
            m_clashesOf[near.b].push_back(m_clashes.size());
            m_clashes.push_back({near.a, near.b, near.first, near.width, 1});
        }
    }
}

/// Lists, exactly, the conflicts of the transmission at or next to this start. New ones weigh 0.
void
Packer::GatherNearby(uint32_t index, int32_t start)
{
    m_nearby.clear();
    const Transmission& moved = m_round.transmissions[index];
    const Picos period = m_round.period;
    const Picos here = start * m_slot;
    const Picos beside = 2 * REFINEMENT * m_slot;
    const auto buckets = static_cast<int32_t>(m_buckets.size());
    const int32_t aside = buckets == 1 ? 0 : tuning::BUCKETS_PER_REACH;
    const auto own = static_cast<int32_t>(int64_t{start} * buckets / m_period);
    for (int32_t step = -aside; step <= aside; ++step)
    {
        const auto& bucket = m_buckets[(own + step + buckets) % buckets];
        m_work +=
            STEPS_PER_NEIGHBOUR *
            static_cast<int64_t>(bucket.size() * (m_conflicts.WantedOf(moved.link).size() + 1) / 2);
        for (uint32_t other : bucket)
        {
            const Transmission& placed = m_round.transmissions[other];
            const Picos ahead = here - placed.start + beside / 2;
            m_conflicts.ForEachConflict(moved, placed, [&](Picos low, Picos high) {
                Picos past = ahead - low;
                past += past < 0 ? period : 0;
                past -= past >= period ? period : 0;
                if (past < 0 || past >= period)
                {
                    past = Modulo(past, period);
                }
                if (past >= high - low + beside)
                {
                    return;
                }
                const auto first = static_cast<int32_t>(FloorDivide(low, m_slot) + 1);
                Clash near{index,
                           other,
                           first,
                           static_cast<int32_t>(CeilDivide(high, m_slot) - first),
                           0};
                for (uint32_t known : m_clashesOf[index])
                {
                    const Clash& clash = m_clashes[known];
                    if (clash.width == near.width &&
                        (clash.a == index
                             ? clash.b == other && clash.first == first
                             : clash.a == other && clash.first + clash.width - 1 == -first))
                    {
                        near.weight = clash.weight;
                    }
                }
                m_nearby.push_back(near);
                m_work += STEPS_PER_NEAR_CONFLICT;
            });
        }
    }
}

/// By how many slots the difference of the two starts would have to change; 0 if they are clear.
int32_t
Packer::Depth(const Clash& clash, int32_t difference) const
{
    int32_t past = difference - clash.first;
    past += past < 0 ? m_period : 0;
    past -= past >= m_period ? m_period : 0;
    if (past < 0 || past >= m_period)
    {
        past = static_cast<int32_t>(Modulo(past, m_period));
    }
    return std::max(0, std::min(past + 1, clash.width - past));
}

int32_t
Packer::Depth(const Clash& clash) const
{
    return Depth(clash, m_starts[clash.a] - m_starts[clash.b]);
}

bool
Packer::Collides(uint32_t index) const
{
    return std::any_of(m_clashesOf[index].begin(), m_clashesOf[index].end(), [&](uint32_t clash) {
        return Depth(m_clashes[clash]) > 0;
    });
}

int32_t
Packer::Refined(int32_t start) const
{
    int32_t best = start;
    float least = INFINITY;
    for (int32_t step : {0, -REFINEMENT, REFINEMENT})
    {
        float cost = 0;
        for (const Clash& near : m_nearby)
        {
            cost += std::max(1.0F, near.weight) *
                    static_cast<float>(m_costs.Cost(Depth(near, start + step - m_starts[near.b])));
        }
        if (cost < least)
        {
            least = cost;
            best = start + step;
        }
    }
    return best < 0 ? best + m_period : best >= m_period ? best - m_period : best;
}

OverlapCosts::Offer
Packer::Cheapest(OverlapCosts::Kind kind)
{
    return m_costs.Cheapest(kind, static_cast<int32_t>(m_random.Below(m_period)), m_period);
}

/// As Cheapest, with the weights that the transmission's clashes have earned.
OverlapCosts::Offer
Packer::CheapestFor(uint32_t index)
{
    for (uint32_t known : m_clashesOf[index])
    {
        if (const Clash& clash = m_clashes[known]; clash.weight >= LEAST_SURCHARGED_WEIGHT)
        {
            m_costs.Surcharge(clash.a == index ? m_starts[clash.b] + clash.first
                                               : m_starts[clash.a] - clash.first - clash.width + 1,
                              clash.width,
                              clash.weight - 1);
        }
    }
    const OverlapCosts::Offer offer = Cheapest(m_kinds[index]);
    m_costs.ClearSurcharges();
    return offer;
}

void
Packer::Settle(uint32_t index, int32_t roughStart)
{
    GatherNearby(index, roughStart);
    Drop(index, Refined(roughStart));
}

/// Whether a packet and its echoes are over before it comes again.
bool
Packer::FitsPeriod(uint32_t link, uint32_t index) const
{
    return m_round.transmissions[index].length + m_conflicts.PauseInBurst(link) <= m_round.period;
}

OverlapCosts::Kind
Packer::KindOn(uint32_t link, uint32_t index)
{
    return m_costs.KindOf({link, link, m_round.transmissions[index].length});
}

void
Packer::Relink(uint32_t index, uint32_t link)
{
    ForgetClashesOf(index);
    m_kinds[index] = KindOn(link, index);
    m_round.transmissions[index].link = link;
}

void
Packer::Move(uint32_t index)
{
    Lift(index);
    bool relinked = false;
    OverlapCosts::Offer best = CheapestFor(index);
    for (int tried = 0; m_workload != nullptr && tried < tuning::SUBSTITUTES && best.cost > 0;
         ++tried)
    {
        if (const auto link = m_workload->OtherLink(m_round.transmissions[index].link, m_random);
            link && FitsPeriod(*link, index))
        {
            if (const OverlapCosts::Offer offer = Cheapest(KindOn(*link, index));
                offer.cost < best.cost)
            {
                best = offer;
                relinked = true;
                Relink(index, *link);
                m_round.transmissions[index].flow = *link;
            }
        }
    }
    if (!relinked && best.start == m_starts[index])
    {
        // Its clashes here are all known.
        m_nearby.clear();
        Drop(index, best.start);
        return;
    }
    Settle(index, best.start);
}

/// Moves this hop and the one before it, through another relay if that is cheaper.
void
Packer::Reroute(uint32_t second)
{
    const uint32_t first = second - 1;
    const auto& all = m_round.transmissions;
    const auto links = m_workload->OtherRelay(all[first].link, all[second].link, m_random);
    m_work += STEPS_PER_RELAY;
    // A route that came back to a node would loop there.
    uint32_t hop = first;
    while (all[hop].relayed)
    {
        --hop;
    }
    bool isNew = links.has_value();
    do
    {
        isNew = isNew && links &&
                !m_workload->Touches(all[hop].link, m_conflicts.SenderOf(links->second));
        ++hop;
    } while (hop < all.size() && all[hop].relayed);
    if (!links || !isNew || !FitsPeriod(links->first, first) || !FitsPeriod(links->second, second))
    {
        return;
    }
    Lift(first);
    Lift(second);
    std::array kept{CheapestFor(first), CheapestFor(second)};
    if (const std::array other{Cheapest(KindOn(links->first, first)),
                               Cheapest(KindOn(links->second, second))};
        other[0].cost + other[1].cost <= kept[0].cost + kept[1].cost)
    {
        kept = other;
        Relink(first, links->first);
        Relink(second, links->second);
    }
    Settle(first, kept[0].start);
    Settle(second, kept[1].start);
}

void
Packer::Forget(uint32_t known)
{
    for (uint32_t index : {m_clashes[known].a, m_clashes[known].b})
    {
        auto& list = m_clashesOf[index];
        *std::find(list.begin(), list.end(), known) = list.back();
        list.pop_back();
    }
    const auto last = static_cast<uint32_t>(m_clashes.size() - 1);
    if (known != last)
    {
        m_clashes[known] = m_clashes[last];
        for (uint32_t index : {m_clashes[known].a, m_clashes[known].b})
        {
            *std::find(m_clashesOf[index].begin(), m_clashesOf[index].end(), last) = known;
        }
    }
    m_clashes.pop_back();
}

void
Packer::ForgetClashesOf(uint32_t index)
{
    while (!m_clashesOf[index].empty())
    {
        Forget(m_clashesOf[index].back());
    }
}

/// Clashes that persist weigh more. The others fade, but slowly when few collide, which is when
/// the search needs a push. Lists the transmissions that collide.
void
Packer::Reweigh()
{
    const float fading =
        std::max(tuning::FASTEST_FADING,
                 1 - m_weighting.fading * static_cast<float>(std::exchange(m_raised, 0)) /
                         static_cast<float>(m_starts.size()));
    m_work += STEPS_PER_CLASH * static_cast<int64_t>(m_clashes.size());
    for (uint32_t known = 0; known < m_clashes.size();)
    {
        Clash& clash = m_clashes[known];
        if (Depth(clash) > 0)
        {
            ++m_raised;
            clash.weight = std::min(OverlapCosts::MOST_WEIGHT, clash.weight + m_weighting.step);
            for (uint32_t index : {clash.a, clash.b})
            {
                if (std::exchange(m_listed[index], 1) == 0)
                {
                    m_agenda.push_back(index);
                }
            }
        }
        else if ((clash.weight *= fading) <= 1)
        {
            Forget(known);
            continue;
        }
        ++known;
    }
    m_random.Shuffle(m_agenda);
}

bool
Packer::Repair(int64_t& moves, Budget& budget)
{
    bool clear = false;
    while (budget.Spend(std::exchange(m_work, 0) + m_costs.TakeWork()))
    {
        if (m_agenda.empty())
        {
            Reweigh();
        }
        if (clear = m_agenda.empty(); clear || moves <= 0)
        {
            break;
        }
        const uint32_t index = m_agenda.back();
        m_agenda.pop_back();
        m_listed[index] = 0;
        if (index == m_pinned || !Collides(index))
        {
            continue;
        }
        --moves;
        Move(index);
        if (const uint32_t second = index + m_random.Below(2);
            m_workload != nullptr && second < m_starts.size() &&
            m_round.transmissions[second].relayed &&
            m_random.Below(tuning::MOVES_PER_REROUTE) == 0 && Collides(index))
        {
            Reroute(second);
        }
    }
    m_pinned = UINT32_MAX;
    return clear;
}

} // namespace ns3::delaysched
