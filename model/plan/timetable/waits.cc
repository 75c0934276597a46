// SPDX-License-Identifier: GPL-2.0-only
//
// Many rounds share the shortest period, and differ in how long packets wait. To find a better one,
// a transmission is forced to where it is wanted: just after its packet arrives, just before its
// packet must leave again, or midway in its link's longest pause. The Packer makes room, and the
// result stays if the delay is no longer.

#include "plan/timetable/waits.h"

#include "core/integers.h"
#include "plan/timetable/packer.h"
#include "plan/tuning.h"

#include <cmath>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// Steps of the budget for following one packet over one hop, and for listing one turn.
constexpr int64_t STEPS_PER_HOP = 12;
constexpr int64_t STEPS_PER_TURN = 36;

using Turns = std::map<uint32_t, std::vector<Picos>>;

Turns
TurnsOf(const Round& round)
{
    Turns turns;
    for (const Transmission& each : round.transmissions)
    {
        turns[each.link].push_back(each.start);
    }
    for (auto& [link, starts] : turns)
    {
        std::sort(starts.begin(), starts.end());
    }
    return turns;
}

Picos
TravelOf(const ConflictModel& conflicts, const Transmission& transmission)
{
    return conflicts.WantedOf(transmission.link)[0].delay + transmission.length;
}

/// A multicast's delay counts at each of its receivers, as in the simulation's measure.
double
ReceiverCount(const ConflictModel& conflicts, const Transmission& transmission)
{
    return static_cast<double>(conflicts.WantedOf(transmission.link).size());
}

/// LightDelay, and the hops that it had to follow.
std::pair<double, int64_t>
FollowPackets(const ConflictModel& conflicts, const Round& round)
{
    const Turns turns = TurnsOf(round);
    const std::vector<Transmission>& all = round.transmissions;
    double total = 0;
    double packets = 0;
    int64_t hops = 0;
    for (size_t first = 0; first < all.size(); ++first)
    {
        if (all[first].relayed)
        {
            continue;
        }
        const double receivers = ReceiverCount(conflicts, all[first]);
        const std::vector<Picos>& starts = turns.at(all[first].link);
        Picos previous = starts.back() - round.period;
        for (Picos start : starts)
        {
            const auto pause = static_cast<double>(start - std::exchange(previous, start));
            double delay = pause / 2;
            Picos now = start;
            for (size_t hop = first; hop == first || (hop < all.size() && all[hop].relayed);
                 ++hop, ++hops)
            {
                const std::vector<Picos>& onward = turns.at(all[hop].link);
                const auto next = std::lower_bound(onward.begin(), onward.end(), now);
                const Picos arrival = (next == onward.end() ? onward[0] + round.period : *next) +
                                      TravelOf(conflicts, all[hop]);
                delay += static_cast<double>(arrival - now);
                now = arrival % round.period;
            }
            total += receivers * delay * pause / static_cast<double>(round.period);
        }
        packets += receivers;
    }
    return {total / packets, hops};
}

/// The beginning of the span in which the transmission is wanted.
Picos
WantedFrom(const ConflictModel& conflicts,
           const Round& round,
           uint32_t index,
           Picos span,
           Random& random)
{
    const std::vector<Transmission>& all = round.transmissions;
    const uint32_t wish = random.Below(3);
    if (wish == 0 && all[index].relayed)
    {
        return all[index - 1].start + TravelOf(conflicts, all[index - 1]);
    }
    if (wish == 1 && index + 1 < all.size() && all[index + 1].relayed)
    {
        return all[index + 1].start - TravelOf(conflicts, all[index]) - span;
    }
    std::set<Picos> others;
    for (uint32_t other = 0; other < all.size(); ++other)
    {
        if (other != index && all[other].link == all[index].link)
        {
            others.insert(all[other].start);
        }
    }
    if (others.empty())
    {
        return round.period / tuning::PLACES_IN_A_PERIOD * random.Below(tuning::PLACES_IN_A_PERIOD);
    }
    std::pair<Picos, Picos> longestPause{0, 0};
    Picos previous = *others.rbegin() - round.period;
    for (Picos start : others)
    {
        longestPause = std::max(longestPause, {start - previous, previous});
        previous = start;
    }
    return longestPause.second + (longestPause.first - span) / 2;
}

} // namespace

double
LightDelay(const ConflictModel& conflicts, const Round& round)
{
    return FollowPackets(conflicts, round).first;
}

double
RoughDelay(const ConflictModel& conflicts, const Round& round, double fullness, uint32_t batch)
{
    if (!(fullness < 1))
    {
        return HUGE_VAL;
    }
    // As for a queue that is served at even intervals, here at each hop.
    const auto packets = std::count_if(round.transmissions.begin(),
                                       round.transmissions.end(),
                                       [](const Transmission& each) { return !each.relayed; });
    const double intervals = static_cast<double>(round.period) *
                             static_cast<double>(TurnsOf(round).size()) /
                             static_cast<double>(packets);
    return LightDelay(conflicts, round) + intervals / 2 * (batch / (1 - fullness) - 1);
}

bool
WaitsDependOnOrder(const Round& round)
{
    const std::vector<Transmission>& all = round.transmissions;
    return TurnsOf(round).size() < all.size() ||
           std::any_of(all.begin(), all.end(), [](const Transmission& each) {
               return each.relayed;
           });
}

Round
WithShorterWaits(const ConflictModel& conflicts,
                 Round round,
                 Picos slot,
                 uint64_t seed,
                 Budget& budget)
{
    Random random(seed);
    Packer packer(conflicts, slot, ShortestLength(round), random.Next());
    packer.Load(round, static_cast<int32_t>(round.period / slot));
    const auto size = static_cast<int64_t>(round.transmissions.size());
    double least = LightDelay(conflicts, round);
    for (int64_t stalled = 0; stalled < tuning::STALLED_TRIES * size && budget.Spend(size);
         ++stalled)
    {
        const uint32_t index = random.Below(size);
        const Picos span =
            round.transmissions[index].length * (1 + random.Below(tuning::FORCED_LEEWAY));
        packer.Force(index, WantedFrom(conflicts, round, index, span, random), span);
        if (int64_t moves = tuning::MOVES_TO_MAKE_ROOM; packer.Repair(moves, budget))
        {
            const auto [delay, hops] = FollowPackets(conflicts, packer.Current());
            budget.Spend(STEPS_PER_HOP * hops + STEPS_PER_TURN * size);
            if (delay <= least)
            {
                stalled = delay < least * (1 - tuning::LEAST_DELAY_SAVED) ? 0 : stalled;
                least = delay;
                round = packer.Current();
            }
        }
        packer.Restore(round);
    }
    return round;
}

} // namespace ns3::delaysched
