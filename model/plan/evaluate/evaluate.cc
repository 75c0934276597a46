// SPDX-License-Identifier: GPL-2.0-only

#include "plan/evaluate/evaluate.h"

#include "core/integers.h"
#include "deployment/losses.h"
#include "plan/evaluate/delay-model.h"
#include "plan/evaluate/proportions.h"
#include "plan/evaluate/supply.h"
#include "plan/problem/objective.h"
#include "solver/demands.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// Steps of the budget for each link and each turn of a draft that carries fractions.
constexpr int64_t STEPS_PER_LINK = 100;
constexpr int64_t STEPS_PER_TURN_EVALUATED = 500;

/// The mean time on air of each demand's packets.
std::vector<double>
SecondsPerPacket(const Deployment& deployment, const Timetable& timetable)
{
    if (!deployment.flows.empty())
    {
        return std::vector(deployment.flows.size(), ToSeconds(FlowPacketOf(deployment, timetable)));
    }
    const Duration ack = AckTime(deployment).value_or(Duration{});
    std::vector<Wide> picos(deployment.links.size());
    std::vector<int64_t> turns(picos.size());
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        const Duration length = LengthOf(timetable, entry);
        if (length <= ack)
        {
            continue;
        }
        const std::vector<uint32_t> links = LinksOf(timetable, entry);
        for (const uint32_t link : links)
        {
            // A shared turn is as long as the longest packet of its links.
            const Duration own = links.size() > 1 ? PacketOf(deployment, link) : Duration{};
            picos[link] += (own.count() > 0 ? std::min(own, length) : length).count();
            ++turns[link];
        }
    }
    std::vector<double> seconds;
    for (size_t link = 0; link < turns.size(); ++link)
    {
        seconds.push_back(static_cast<double>(picos[link]) /
                          static_cast<double>(std::max<int64_t>(1, turns[link])) / std::pico::den);
    }
    return seconds;
}

/// The longest wait for a turn, and for a turn back as often as a turn is in vain.
Duration
WaitOfPackets(const Deployment& deployment, const Timetable& timetable, double utilisation)
{
    const Duration ack = AckTime(deployment).value_or(Duration{});
    Timetable forPackets{timetable.period, {}, {}};
    double onAir = 0;
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        if (const Duration length = LengthOf(timetable, entry); length > ack)
        {
            onAir += ToSeconds(length) / ToSeconds(forPackets.period);
            for (uint32_t link : LinksOf(timetable, entry))
            {
                forPackets.entries.push_back({timetable.entries[entry].start, link});
            }
        }
    }
    return LongestWait(forPackets) +
           std::chrono::duration_cast<Duration>(LongestWait(timetable) * (1 - utilisation / onAir));
}

/// The user allows long packets, so the wait counts as if each were the shortest.
double
StretchOfFreeLengths(const Deployment& deployment, const Timetable& timetable)
{
    if (!deployment.shortestPacket || timetable.entries.empty())
    {
        return 1;
    }
    double onAir = 0;
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        onAir += ToSeconds(LengthOf(timetable, entry));
    }
    return onAir / static_cast<double>(timetable.entries.size()) /
           ToSeconds(*deployment.shortestPacket);
}

double
MeanTries(const std::vector<double>& launched, const std::vector<double>& arrivals)
{
    double tries = 0;
    double served = 0;
    for (size_t flow = 0; flow < arrivals.size(); ++flow)
    {
        if (arrivals[flow] > 0)
        {
            tries += launched[flow] / arrivals[flow];
            ++served;
        }
    }
    return served > 0 ? tries / served : 1;
}

bool
NeedsLevels(const Deployment& deployment, const Draft& draft)
{
    return draft.proportions || CarriesFractions(deployment, draft.timetable);
}

} // namespace

std::vector<RouteTraffic>
TrafficOf(const Deployment& deployment, const Draft& draft)
{
    const std::vector<RatedRoute> routes = Rated(RoutesOf(draft));
    std::vector<RouteTraffic> traffic;
    if (!NeedsLevels(deployment, draft))
    {
        for (const RatedRoute& route : routes)
        {
            const size_t hops = route.links.size();
            traffic.push_back(
                {route.launched, 1, std::vector(hops, 1.0), static_cast<double>(hops)});
        }
        return traffic;
    }
    TurnSupply supply(deployment, draft);
    const std::vector<double> levels = supply.Levels(routes);
    for (const auto& [demand, links, launched] : routes)
    {
        RouteTraffic& each =
            traffic.emplace_back(RouteTraffic{levels[demand] * launched,
                                              1,
                                              TransmissionsAlong(supply.Yields(), links),
                                              0});
        for (const uint32_t link : links)
        {
            each.survival *= supply.Yields()[link].survival;
            each.hopsCrossed += each.survival;
        }
    }
    return traffic;
}

Carried
CarriedBy(const Problem& problem, const Draft& draft, const std::vector<double>& parts)
{
    const Deployment& deployment = problem.deployment;
    const double period = ToSeconds(draft.timetable.period);
    const std::vector<double> seconds = SecondsPerPacket(deployment, draft.timetable);
    std::vector<RouteTraffic> traffic = TrafficOf(deployment, draft);
    for (size_t index = 0; index < parts.size(); ++index)
    {
        traffic[index].launched *= parts[index];
    }
    Carried carried{std::vector<double>(seconds.size())};
    std::vector<double> launched(seconds.size());
    for (size_t index = 0; index < traffic.size(); ++index)
    {
        const uint32_t demand = draft.routes[index].flow;
        launched[demand] += traffic[index].launched;
        carried.arrivals[demand] += traffic[index].launched * traffic[index].survival;
        carried.utilisation +=
            traffic[index].launched * traffic[index].hopsCrossed * seconds[demand];
    }
    carried.utilisation /= period;
    if (!deployment.flows.empty())
    {
        carried.tries = MeanTries(launched, carried.arrivals);
    }
    const PacketCredit credit(deployment, problem.objective, draft.timetable.packet);
    std::vector<double>& rates = carried.rates;
    for (size_t demand = 0; demand < seconds.size(); ++demand)
    {
        const double credited = std::max(0.0, ToSeconds(credit.Of(FromSeconds(seconds[demand]))));
        rates.push_back(carried.arrivals[demand] * credited / period);
    }
    carried.score =
        ObjectiveOf(problem.objective, rates, WeightsThatCount(deployment, problem.weights));
    return carried;
}

Rational
ValueOnGrid(const Problem& problem, const Draft& draft)
{
    const std::vector<Rational>& weights = problem.weights;
    const std::vector<int64_t> packets = PacketsPerFlow(draft.routes, weights.size());
    std::vector<Rational> positive;
    std::vector<Route> routes;
    for (size_t demand = 0; demand < weights.size(); ++demand)
    {
        if (weights[demand] > 0)
        {
            routes.push_back({static_cast<uint32_t>(positive.size()), {}, packets[demand]});
            positive.push_back(weights[demand]);
        }
    }
    const auto [whole, unit] = ToWholeNumbers(positive);
    const Rational value = Demands(problem.options.objective, whole)
                               .Value(routes, draft.timetable.period / draft.grid.slot);
    return value * UnitOfValue(problem.options.objective, unit);
}

Quality
Evaluate(const Problem& problem, const Draft& draft, Budget& budget)
{
    const Deployment& deployment = problem.deployment;
    const Timetable& timetable = draft.timetable;
    const Carried carried = CarriedBy(problem, draft);
    if (NeedsLevels(deployment, draft))
    {
        budget.Spend(STEPS_PER_LINK * static_cast<int64_t>(deployment.links.size()) +
                     STEPS_PER_TURN_EVALUATED * static_cast<int64_t>(timetable.entries.size()));
    }
    Quality quality{carried.score, timetable.period};
    const Duration period = timetable.period * RepeatsForWholePackets(deployment, draft);
    quality.score *= problem.UsefulPart(period);
    quality.allowed = period.count() <= problem.LongestPeriod(draft.grid.slot.count());
    if (!quality.allowed)
    {
        quality.wait = period;
    }
    else if (deployment.reliable && carried.score > 0)
    {
        quality.wait = WaitOfPackets(deployment, timetable, carried.utilisation);
    }
    quality.stretch = StretchOfFreeLengths(deployment, timetable);
    if (problem.delayDecides && carried.score > 0)
    {
        // A route on which few arrive is not quick, however soon those few do.
        quality.delay =
            carried.tries *
            EstimatedDelay(deployment, timetable, RoutesOf(draft), problem.offered.value(), budget);
    }
    quality.isBaseline = draft.isBaseline;
    quality.isProven = draft.claim && draft.claim->optimal;
    return quality;
}

} // namespace ns3::delaysched
