// SPDX-License-Identifier: GPL-2.0-only
//
// An attempt squeezes the last good round into a shorter period and repairs it. Steps shrink and
// patience grows as attempts fail. A small round fits some periods and not others, longer ones
// included, so once it is stuck its periods are sampled instead, and every order that turns up is
// tightened exactly, even one that still collides. Squeezing makes all packets of a burst overlap,
// so a round with long bursts also has time cut out of it instead.

#include "plan/place/search/period-search.h"

#include "core/integers.h"
#include "core/invariant.h"
#include "core/stated-limits.h"
#include "plan/place/search/lengths.h"
#include "plan/problem/tuning.h"

#include <cmath>
#include <queue>
#include <tuple>

namespace ns3::delaysched
{

namespace
{

double
Uniform(Random& random, double from, double to)
{
    constexpr uint32_t STEPS = 1U << 20U;
    return from + (to - from) * random.Below(STEPS) / STEPS;
}

Picos
ShortestToCome(const Workload& workload, const PeriodSearch::Setting& setting, const Round& start)
{
    const Picos packet = setting.variesLengths
                             ? workload.GetDeployment().shortestPacket.value_or(Duration{}).count()
                             : setting.packet;
    Picos shortest = ShortestLength(start);
    if (!setting.addsPackets)
    {
        return shortest;
    }
    for (uint32_t demand : workload.Items())
    {
        shortest = std::min(shortest, workload.PacketFor(demand, packet, start.padding)[0].length);
    }
    return shortest;
}

/// A burst is a link's transmissions with no room for another between them.
bool
HasLongBursts(const Round& round)
{
    std::vector<Transmission> all = round.transmissions;
    std::sort(all.begin(), all.end(), [](const Transmission& a, const Transmission& b) {
        return std::tie(a.link, a.start) < std::tie(b.link, b.start);
    });
    size_t bursts = 1;
    for (size_t next = 1; next < all.size(); ++next)
    {
        const Transmission& last = all[next - 1];
        if (all[next].link != last.link || all[next].start >= last.start + 2 * last.length)
        {
            ++bursts;
        }
    }
    return all.size() >= bursts * tuning::TURNS_OF_A_LONG_BURST;
}

/// Takes time out of the round at this part of it. What lay there has to be placed anew.
void
CutTo(Round& round, Picos period, double where)
{
    const auto origin = static_cast<Picos>(where * static_cast<double>(round.period));
    for (Transmission& each : round.transmissions)
    {
        if (each.start != UNPLACED)
        {
            const Picos start = Modulo(each.start - origin, round.period);
            each.start = start + each.length <= period ? start : UNPLACED;
        }
    }
    round.period = period;
}

} // namespace

PeriodSearch::PeriodSearch(const ConflictModel& conflicts,
                           const Workload& workload,
                           const Setting& setting,
                           const Round& start,
                           uint64_t seed)
    : m_conflicts(conflicts),
      m_workload(workload),
      m_setting(setting),
      m_random(seed),
      m_packer(conflicts,
               setting.searchSlot,
               ShortestToCome(workload, setting, start),
               m_random.Next(),
               setting.weighting,
               &workload),
      m_best{start, ScoreOf(start)},
      m_base(m_best),
      m_step(tuning::FIRST_STEP)
{
}

double
PeriodSearch::ScoreOf(const Round& round) const
{
    return m_workload.Worth(round) / static_cast<double>(round.period);
}

bool
PeriodSearch::IsFinished() const
{
    return m_workload.GetObjective() != Objective::SUM && !m_setting.variesLengths &&
           !m_workload.HasFlows() &&
           m_best.round.period - m_setting.slot < m_conflicts.BusiestNode(m_best.round);
}

double
PeriodSearch::LeastStep() const
{
    return std::max(tuning::LEAST_STEP,
                    tuning::LEAST_STEP_IN_PACKETS /
                        static_cast<double>(m_base.round.transmissions.size()));
}

bool
PeriodSearch::IsSampling() const
{
    return m_failures >= tuning::FAILURES_BEFORE_SAMPLING &&
           m_base.round.transmissions.size() <= tuning::SMALL_ROUND;
}

/// Adds a packet, drops one, or does both.
void
PeriodSearch::VaryPackets(Round& round)
{
    std::vector<Transmission>& all = round.transmissions;
    const bool replaces = m_random.Below(tuning::CHANGES_PER_REPLACEMENT) == 0;
    double onAir = 0;
    for (const Transmission& each : all)
    {
        onAir += static_cast<double>(each.length);
    }
    // The aim is for packets of the setting's length.
    const double stretch = m_setting.variesLengths ? onAir / static_cast<double>(all.size()) /
                                                         static_cast<double>(m_setting.packet)
                                                   : 1;
    const bool grows =
        static_cast<double>(round.period) < stretch * static_cast<double>(m_setting.aimedPeriod);
    if (replaces || !grows)
    {
        auto first = all.begin() + m_random.Below(all.size());
        while (first->relayed)
        {
            --first;
        }
        all.erase(first, std::find_if(first + 1, all.end(), [](const Transmission& each) {
                      return !each.relayed;
                  }));
    }
    if (replaces || grows || all.empty())
    {
        const std::vector<uint32_t>& demands = m_workload.Items();
        const uint32_t one = demands[m_random.Below(demands.size())];
        const uint32_t another = demands[m_random.Below(demands.size())];
        const auto hops = m_workload.PacketFor(
            m_workload.WeightOf(one) >= m_workload.WeightOf(another) ? one : another,
            m_setting.packet,
            round.padding);
        all.insert(all.end(), hops.begin(), hops.end());
    }
}

/// Shortens the packets, so that the order can change, and takes one out of it.
void
PeriodSearch::VaryLengths(Round& round)
{
    const Deployment& deployment = m_workload.GetDeployment();
    const Picos shortest = deployment.shortestPacket.value_or(Duration{}).count() + round.padding;
    const Picos step = (deployment.packet.value_or(Duration{}).count() + round.padding - shortest) /
                           tuning::LENGTH_STEPS / TICK.count() * TICK.count() +
                       TICK.count();
    const uint32_t moved = m_random.Below(round.transmissions.size());
    round.transmissions[moved].start = UNPLACED;
    for (Transmission& each : round.transmissions)
    {
        if (m_workload.IsFree(each.link))
        {
            const double kept =
                Uniform(m_random, each.start == UNPLACED ? 0 : tuning::DEEPEST_CUT, 1);
            each.length =
                shortest +
                std::max<Picos>(0,
                                std::llround(static_cast<double>(each.length) * kept) - shortest) /
                    step * step;
        }
    }
}

void
PeriodSearch::BeginAttempt()
{
    const bool sampling = IsSampling();
    Round round = !sampling                                         ? m_base.round
                  : m_random.Below(100) < tuning::PERCENT_FROM_BEST ? m_best.round
                                                                    : m_packer.Current();
    if (m_workload.GetObjective() == Objective::SUM && m_random.Below(2) == 0)
    {
        VaryPackets(round);
    }
    const auto size = static_cast<int64_t>(round.transmissions.size());
    m_patience = std::clamp(m_patience,
                            size * tuning::FIRST_PATIENCE,
                            size * std::max(tuning::FIRST_PATIENCE, size * tuning::MOST_PATIENCE));
    m_movesLeft = sampling
                      ? size * tuning::MOVES_PER_SAMPLE << m_random.Below(tuning::SAMPLE_DOUBLINGS)
                      : m_patience;
    const bool onFinalGrid = m_setting.searchSlot == m_setting.slot;
    const double even = m_workload.Worth(round) / (sampling ? m_best : m_base).score;
    double period = even / (1 + (sampling ? Uniform(m_random,
                                                    onFinalGrid ? 0 : tuning::LEAST_SAMPLED_GAIN,
                                                    tuning::MOST_SAMPLED_GAIN)
                                          : m_step * Uniform(m_random,
                                                             tuning::LEAST_STEP_FACTOR,
                                                             tuning::MOST_STEP_FACTOR)));
    if (sampling && m_setting.variesLengths)
    {
        VaryLengths(round);
        period = static_cast<double>(round.period) *
                 Uniform(m_random, 1 - tuning::PERIOD_SPREAD, 1 + tuning::PERIOD_SPREAD);
        m_movesLeft = size * tuning::MOVES_PER_CUT_SAMPLE;
    }
    if (m_base.round.period <= m_setting.longestPeriod)
    {
        period = std::min(period, static_cast<double>(m_setting.longestPeriod));
    }
    const Picos least = m_conflicts.BusiestNode(round);
    if (sampling && m_random.Below(tuning::WIDE_SAMPLE) == 0)
    {
        period = Uniform(m_random, static_cast<double>(least), period);
    }
    // On a coarse grid, one slot less may be impossible where two are not.
    const int64_t slots = static_cast<int64_t>(period / static_cast<double>(m_setting.searchSlot)) -
                          ((m_failures + 1) % tuning::FAILURES_PER_EXTRA_SLOT == 0 ? 1 : 0);
    if (sampling && m_random.Below(100) < tuning::PERCENT_AFRESH)
    {
        for (Transmission& each : round.transmissions)
        {
            each.start = UNPLACED;
        }
    }
    const int64_t aimed = std::max(slots, CeilDivide(least, m_setting.searchSlot));
    if (!sampling && HasLongBursts(round) && m_random.Below(2) == 0)
    {
        CutTo(round, aimed * m_setting.searchSlot, Uniform(m_random, 0, 1));
    }
    m_packer.Load(std::move(round), static_cast<int32_t>(aimed));
    Assert(m_packer.Current().period >= least, "no attempt aims below the busiest node's time");
    m_attempting = true;
}

void
PeriodSearch::EndAttempt(bool clear, Budget& budget)
{
    m_attempting = false;
    const bool sampling = IsSampling();
    if (clear && m_workload.GetObjective() == Objective::SUM && !m_setting.variesLengths)
    {
        Fill(tuning::TRIES_TO_FILL);
    }
    const Round& round = m_packer.Current();
    const double score = clear ? ScoreOf(round) : 0;
    if (score <= m_base.score)
    {
        ++m_failures;
        m_step = std::max(LeastStep(), m_step / 2);
        m_patience = std::llround(static_cast<double>(m_patience) * tuning::PATIENCE_GROWTH);
    }
    else if (m_movesLeft < m_patience / 2)
    {
        m_step = std::max(LeastStep(), m_step / 2);
    }
    if (score > m_base.score)
    {
        m_base = {round, score};
        m_baseTightened = sampling;
    }
    if (sampling)
    {
        Tighten(round, clear, budget);
    }
}

/// Adds packets where there is room, for whoever gains most, until this many do not fit.
void
PeriodSearch::Fill(size_t tries)
{
    const std::vector<uint32_t>& demands = m_workload.Items();
    const bool sum = m_workload.GetObjective() == Objective::SUM;
    std::map<uint32_t, double> packets;
    for (const Transmission& each : m_packer.Current().transmissions)
    {
        packets[each.flow] += each.relayed ? 0 : 1;
    }
    const auto gain = [&](uint32_t demand) {
        return m_workload.WeightOf(demand) / (sum ? 1 : packets[demand] + 0.5);
    };
    std::priority_queue<std::pair<double, uint32_t>> queue;
    for (size_t count = 0; count < std::min(tries, demands.size()); ++count)
    {
        const uint32_t demand =
            demands[tries < demands.size() ? m_random.Below(demands.size()) : count];
        queue.emplace(gain(demand), demand);
    }
    while (!queue.empty())
    {
        const uint32_t demand = queue.top().second;
        queue.pop();
        if (m_packer.TryToAdd(
                m_workload.PacketFor(demand, m_setting.packet, m_packer.Current().padding)))
        {
            ++packets[demand];
            queue.emplace(gain(demand), demand);
        }
    }
}

void
PeriodSearch::Offer(Round round)
{
    if (const double score = ScoreOf(round);
        score > m_best.score &&
        round.period <= std::max(m_setting.longestPeriod, m_best.round.period))
    {
        Assert(round.period % m_setting.slot == 0, "a result lies on the grid");
        m_best = {std::move(round), score};
    }
}

/// Makes the most of the round's order.
void
PeriodSearch::Tighten(const Round& round, bool clear, Budget& budget)
{
    if (clear && m_setting.searchSlot % m_setting.slot == 0)
    {
        Offer(round);
    }
    if (clear && m_setting.searchSlot == m_setting.slot && !IsSampling())
    {
        return;
    }
    // To stop half way would lose what was found, so this may outlast the slice.
    Limits grace;
    grace.stop = budget.GetLimits().stop;
    if (const std::optional<double> seconds = budget.GetLimits().seconds)
    {
        grace.seconds =
            std::max(tuning::LEAST_SECONDS_TO_TIGHTEN, *seconds * tuning::TIME_TO_TIGHTEN);
    }
    Budget unhurried = Budget::TimeOnly(grace);
    CyclicOrder order(m_conflicts, round, unhurried);
    if (m_setting.variesLengths)
    {
        if (std::optional<Round> longer = WithBestLengths(order, m_workload, unhurried))
        {
            order = CyclicOrder(m_conflicts, std::move(*longer), unhurried);
        }
    }
    const Picos longest = RoundedPeriod(m_workload.Worth(order.GetRound()) / m_best.score);
    if (std::optional<Round> tight = order.Tightest(m_setting.slot, longest, unhurried))
    {
        Offer(std::move(*tight));
    }
    budget.Absorb(unhurried);
}

void
PeriodSearch::Run(Budget& budget)
{
    while (!budget.Exhausted() && !IsFinished())
    {
        if (!m_attempting)
        {
            BeginAttempt();
        }
        if (const bool clear = m_packer.Repair(m_movesLeft, budget); clear || m_movesLeft <= 0)
        {
            EndAttempt(clear, budget);
        }
    }
    if (std::exchange(m_baseTightened, true))
    {
        return;
    }
    Tighten(m_base.round, true, budget);
    if (m_workload.GetObjective() == Objective::PROPORTIONAL && m_setting.addsPackets &&
        m_base.round.period % m_setting.searchSlot == 0)
    {
        m_packer.Load(m_base.round,
                      static_cast<int32_t>(m_base.round.period / m_setting.searchSlot));
        m_attempting = false;
        Fill(SIZE_MAX);
        Tighten(m_packer.Current(), true, budget);
    }
}

void
PeriodSearch::Follow(const PeriodSearch& other)
{
    if (IsSampling() || other.m_best.score < m_best.score * (1 + tuning::GAIN_TO_FOLLOW))
    {
        return;
    }
    m_best = other.m_best;
    if (other.m_base.score > m_base.score)
    {
        m_base = other.m_base;
        m_attempting = false;
    }
}

} // namespace ns3::delaysched
