// SPDX-License-Identifier: GPL-2.0-only

// A run starts with empty queues. A link with evenly spaced turns is an M/D/1 queue, which near its
// capacity behaves as a reflected Brownian motion: it forgets its start in about variance /
// (2 drift^2), or u / (2 (1 - u)^2) turns when the fraction u of them is used. Runs last many such
// times, as far as a cap on their cost allows, and the results say when they did not.

#include "sim/run-length.h"

#include "deployment/losses.h"
#include "mac/ticks.h"
#include "plan/forecast.h"
#include "sim/sources.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Packets buy precision, and cost time, since the channel visits every node for every hop.
struct Effort
{
    double packets;        ///< wanted in any case
    double perSource;      ///< likewise, so that each source's own figures mean something
    double settlingTimes;  ///< likewise, as the delays within one are much alike
    double visits;         ///< the most to spend on these
    double visitsToSettle; ///< the most to spend on reaching the steady state
};

/// By Precision. The error of a mean delay falls with the square root of the packets. So does
/// the part by which the least of many equal rates lies below them: about 7% for SHARES.
constexpr std::array<Effort, 4> EFFORTS{{{7500, 25, 300, 3e5, 6e5},
                                         {2500, 25, 0, 1e5, 6e5},
                                         {1200, 25, 0, 5e4, 1e5},
                                         {7500, 2000, 300, 2e6, 6e5}}};
/// A run's length counts slots of a chosen grid that has at most this many in a packet. The grid
/// solver chooses none finer, so scripts written for its grids keep their length.
constexpr int64_t MOST_COUNTED_PARTS = 10;
/// Just below a row's capacity, no run is long enough; this bounds the attempt.
constexpr double MOST_PACKETS_TO_SETTLE = 60000;
/// Far above every capacity, most packets are refused, which is cheap but not free.
constexpr double MOST_PACKETS_CREATED = 1e6;
/// A longer warm-up forgets the start better, and leaves fewer packets to measure.
constexpr double WARM_UP_FRACTION = 0.2;
/// A default run lasts this many settling times, which leaves under 2% of the start's effect.
constexpr double SETTLING_TIMES = 10;
/// With more of the start's effect than this in its measures, a run is not called steady.
constexpr double MOST_START_EFFECT = 0.05;
/// A saturated run repeats itself but for clock errors, so it can be short.
constexpr double SATURATED_PACKET_TIMES = 2000;
/// It lasts this many times longer where packets are lost by chance, or take turns at a turn.
constexpr double STRETCH_FOR_FRACTIONS = 10;
/// Chance evens out over turns, of which a row with long guards has few in that time.
constexpr double LOSSY_TURNS = 10000;
/// Packets that wait to be resent build up over tens of periods, and are missing from the rate.
constexpr double PERIODS_WITH_RESENDS = 1000;
constexpr double SATURATED_VISITS = 3e5;

constexpr int64_t MAX_SIMULATED_SECONDS = 1000000000;
constexpr int64_t MAX_SIMULATED_SLOTS = 1000000000;

Time
Repeated(Duration time, int64_t count)
{
    CheckedDuration(ToSeconds(time) * static_cast<double>(count));
    return ToTime(time) * count;
}

} // namespace

/// In a part of a period, some links have had their turns and others not, which would count against
/// long periods.
Windows
WindowsOf(const RunSpan& span, const Time& period)
{
    Time length = span.duration - span.warmUp;
    if (!period.IsZero() && period <= length)
    {
        length = period * (length.GetTimeStep() / period.GetTimeStep());
    }
    const Window periods{span.duration - length, span.duration};
    return {span.warmUp.IsZero() ? Window{Time(), span.duration} : periods, periods};
}

Outlook
OutlookOf(const Deployment& deployment,
          const std::vector<Route>& routes,
          const Timetable& timetable,
          const Traffic& traffic,
          uint32_t batch)
{
    RequireValidLoad(traffic);
    const std::vector<Service> services = ServicesOf(deployment, routes, timetable);
    const std::vector<double> fractions = FractionsOfLoad(traffic.shares, services);
    std::vector<double> hops(services.size(), 1);
    for (const Route& route : routes)
    {
        hops[route.flow] = std::max(hops[route.flow], static_cast<double>(route.links.size()));
    }
    const double period = ToSeconds(timetable.period);
    const double wait = ToSeconds(LongestWait(timetable));
    const auto nodes = static_cast<double>(deployment.nodes.size());
    const TurnUsage usage(deployment,
                          timetable,
                          routes,
                          RatesAt(traffic.load, traffic.shares, services, timetable.period));
    Outlook outlook;
    outlook.batch = batch;
    outlook.offered = traffic.load;
    double packets = 0;
    double hopsMade = 0;
    for (size_t flow = 0; flow < services.size(); ++flow)
    {
        if (fractions[flow] == 0)
        {
            continue;
        }
        const double length = ToSeconds(services[flow].packet);
        const double load = fractions[flow] * traffic.load;
        ++outlook.sources;
        packets += fractions[flow] / length;
        double sends = 0;
        for (const TurnUsage::Claim& claim : usage.ClaimsOf(flow))
        {
            sends += claim.sends;
        }
        hopsMade += fractions[flow] / length * std::max(hops[flow], sends);
        if (const TurnUsage::Pool pool = usage.BottleneckOf(flow); pool.turns > 0)
        {
            const double used = pool.Fullness();
            const double work =
                period / pool.turns * batch * std::max(1.0, usage.ClaimsOf(flow)[0].sends);
            const double queueing = used < 1 ? work * used / ((1 - used) * (1 - used)) : 0;
            outlook.carried += load / std::max(1.0, used);
            outlook.capacity = std::min(outlook.capacity.value_or(HUGE_VAL), traffic.load / used);
            outlook.settling = std::max(outlook.settling, (hops[flow] * wait + queueing) / 2);
        }
    }
    outlook.packet = packets > 0 ? 1 / packets : ToSeconds(timetable.packet);
    outlook.visits = nodes * (packets > 0 ? hopsMade / packets : 1);
    outlook.carried = outlook.capacity ? outlook.carried : std::min(traffic.load, nodes);
    return outlook;
}

RunSpan
SpanUnderLoad(const std::vector<Outlook>& rows, Precision precision)
{
    const Effort& effort = EFFORTS.at(static_cast<size_t>(precision));
    double packetsPerSecond = 0;
    double visitsPerSecond = 0;
    double packets = 0;
    double settling = 0;
    auto longest = static_cast<double>(MAX_SIMULATED_SECONDS);
    for (const Outlook& row : rows)
    {
        packetsPerSecond = std::max(packetsPerSecond, row.carried / row.packet);
        visitsPerSecond = std::max(visitsPerSecond, row.carried / row.packet * row.visits);
        packets =
            std::max(packets,
                     row.batch * std::max(effort.packets,
                                          effort.perSource * static_cast<double>(row.sources)));
        settling = std::max(settling, row.settling);
        longest = std::min(longest, MOST_PACKETS_CREATED * row.packet / row.offered);
    }
    const double forPrecision =
        std::min(std::max(packets / packetsPerSecond, effort.settlingTimes * settling),
                 effort.visits / visitsPerSecond);
    const double toSettle = std::min({SETTLING_TIMES * settling,
                                      MOST_PACKETS_TO_SETTLE / packetsPerSecond,
                                      effort.visitsToSettle / visitsPerSecond});
    const double seconds = std::min(std::max(forPrecision, toSettle), longest);
    return {Seconds(seconds), Seconds(WARM_UP_FRACTION * seconds)};
}

bool
Settles(const Outlook& outlook, const RunSpan& span, double load)
{
    return outlook.capacity && load < *outlook.capacity &&
           outlook.settling * std::exp(-span.warmUp.GetSeconds() / outlook.settling) <=
               MOST_START_EFFECT * (span.duration - span.warmUp).GetSeconds();
}

Time
SaturatedDuration(const Plan& plan)
{
    const Deployment& deployment = plan.deployment;
    const auto turns = static_cast<double>(plan.timetable.entries.size());
    double periods = (CarriesFractions(plan) ? STRETCH_FOR_FRACTIONS : 1) * SATURATED_PACKET_TIMES *
                     ToSeconds(plan.timing.packet) / ToSeconds(plan.timetable.period);
    if (IsLossy(deployment))
    {
        periods = std::max({periods,
                            LOSSY_TURNS / std::max(1.0, turns),
                            deployment.reliable ? PERIODS_WITH_RESENDS : 0});
    }
    const double visits = turns * static_cast<double>(deployment.nodes.size()) + 1;
    periods = std::min(periods, SATURATED_VISITS / visits);
    return Repeated(plan.timetable.period, static_cast<int64_t>(std::ceil(periods)));
}

Time
CheckedDuration(double seconds)
{
    if (!(seconds >= ToSeconds(TICK)))
    {
        throw InputError("duration: must be longer than zero");
    }
    RequireAtMost(static_cast<int64_t>(std::min(seconds, 1e18)),
                  MAX_SIMULATED_SECONDS,
                  "seconds to simulate");
    // Seconds() cuts off what a double lacks of a whole nanosecond.
    return NanoSeconds(std::llround(seconds * std::nano::den));
}

Time
DurationOfSlots(int64_t slots, const Deployment& deployment, const Timing& timing, Duration period)
{
    if (slots < 1)
    {
        throw InputError("slots: must be at least 1");
    }
    RequireAtMost(slots, MAX_SIMULATED_SLOTS, "slots to simulate");
    if (timing.slot.count() == 0)
    {
        return Repeated(deployment.slot.value_or(timing.packet), slots);
    }
    // Whoever asks for whole periods knows the grid. Others would get a run of a few packets.
    const bool wholePeriods = period >= timing.slot && slots % (period / timing.slot) == 0;
    const bool tooFine = !deployment.slot && timing.packet > MOST_COUNTED_PARTS * timing.slot;
    return Repeated(tooFine && !wholePeriods ? timing.packet : timing.slot, slots);
}

} // namespace ns3::delaysched
