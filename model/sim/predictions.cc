// SPDX-License-Identifier: GPL-2.0-only

#include "sim/predictions.h"

#include "deployment/links.h"
#include "deployment/losses.h"
#include "deployment/modem.h"
#include "deployment/propagation.h"
#include "mac/ticks.h"
#include "sim/mission-run.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Of a mission's phases, so many stand for all. Under a load, each takes some milliseconds.
constexpr int PHASES_SAMPLED_SATURATED = 200;
constexpr int PHASES_SAMPLED_UNDER_LOAD = 16;

struct DelaySum
{
    double seconds = 0;
    double receptions = 0;
};

/// A saturated link's packet waits from the link's turn before its own.
DelaySum
SaturatedDelays(const Plan& plan, const Time& duration)
{
    const Deployment& deployment = plan.deployment;
    const Timetable& timetable = plan.timetable;
    double seconds = 0;
    double receptions = 0;
    const auto add = [&](uint32_t link, double packets, double untilSent) {
        for (const uint32_t receiver : ReceiversOf(deployment, link))
        {
            const Link pair{deployment.links[link].sender, receiver};
            const double arriving = packets * DeliveryOf(deployment, pair);
            seconds += arriving * (untilSent + ToSeconds(TimeToDeliver(deployment, pair)));
            receptions += arriving;
        }
    };
    std::vector<Duration> previous(deployment.links.size());
    for (const auto& [start, link] : timetable.entries)
    {
        previous[link] = start - timetable.period;
    }
    for (size_t entry = 0; timetable.sharedWith.empty() && entry < timetable.entries.size();
         ++entry)
    {
        const auto [start, link] = timetable.entries[entry];
        if (ToTime(start) >= duration)
        {
            break;
        }
        const int64_t repeats = 1 + (duration - ToTime(start) - TimeStep(1)).GetTimeStep() /
                                        ToTime(timetable.period).GetTimeStep();
        add(link,
            static_cast<double>(repeats),
            ToSeconds(start - previous[link] + LengthOf(timetable, entry)));
        previous[link] = start;
    }
    // Whichever shared turns a link gets, its waits add up to the whole time.
    for (uint32_t link = 0; !timetable.sharedWith.empty() && link < plan.arrivals.size(); ++link)
    {
        if (plan.arrivals[link] > 0)
        {
            const double packets = plan.arrivals[link] / OddsOf(deployment, link).delivery;
            add(link,
                packets,
                ToSeconds(timetable.period) / packets + ToSeconds(PacketOf(deployment, link)));
        }
    }
    return {seconds, receptions};
}

std::optional<double>
SaturatedDelay(const Plan& plan, const Time& duration)
{
    DelaySum sum;
    if (plan.phases.empty())
    {
        sum = SaturatedDelays(plan, duration);
    }
    else
    {
        for (const Plan& phase : SampleOfPhases(plan, duration, PHASES_SAMPLED_SATURATED))
        {
            const Duration period = phase.timetable.period;
            const DelaySum round = SaturatedDelays(phase, ToTime(period));
            sum.seconds += round.seconds / ToSeconds(period);
            sum.receptions += round.receptions / ToSeconds(period);
        }
    }
    return sum.receptions > 0 ? std::optional(sum.seconds / sum.receptions) : std::nullopt;
}

/// What saturated sources get through in a run of this length.
double
SaturatedBytes(const Plan& plan, const Modem& modem, const Time& duration)
{
    const Deployment& deployment = plan.deployment;
    const Timeline timeline = TimelineOf(plan);
    double bytes = 0;
    for (size_t phase = 0; phase < timeline.phases.size(); ++phase)
    {
        const Regime& regime = timeline.regimes[timeline.phases[phase].regime];
        const Timetable& timetable = TimetableOf(plan, phase);
        if (deployment.flows.empty() && timetable.sharedWith.empty() && !deployment.reliable)
        {
            // Each turn is filled, whatever its length, and a route of one hop never closes.
            const double rounds = OpenRoundsBefore(duration, timeline, phase, 0);
            for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
            {
                bytes += rounds * PayloadFor(deployment, modem, LengthOf(timetable, entry)) *
                         OddsOf(deployment, timetable.entries[entry].link).delivery;
            }
            continue;
        }
        for (size_t route = 0; route < regime.routes.size(); ++route)
        {
            const RouteTraffic& carried = regime.traffic[route];
            const Duration packet = regime.services[regime.routes[route].flow].packet;
            bytes += OpenRoundsBefore(duration, timeline, phase, route) * carried.launched *
                     carried.survival * PayloadFor(deployment, modem, packet);
        }
    }
    return bytes;
}

double
BytesPerPeriodUnderLoad(const Plan& plan, const Traffic& traffic, const Modem& modem)
{
    const Deployment& deployment = plan.deployment;
    const Timetable& timetable = plan.timetable;
    const std::vector<Route> routes = RoutesOf(plan);
    const std::vector<Service> services = ServicesOf(deployment, routes, timetable);
    const std::vector<RouteTraffic> carried = TrafficOf(plan);
    const std::vector<double> rates =
        RatesAt(traffic.load, traffic.shares, services, timetable.period);
    const std::vector<double> routed = RoutedPackets(routes, rates.size());
    const TurnUsage usage(deployment, timetable, routes, rates);
    double bytes = 0;
    for (size_t index = 0; index < routes.size(); ++index)
    {
        const auto& [flow, links, packets] = routes[index];
        const double launched = rates[flow] * static_cast<double>(packets) / routed[flow] /
                                std::max(1.0, usage.BottleneckOf(flow).Fullness());
        bytes += launched * carried[index].survival *
                 PayloadFor(deployment, modem, services[flow].packet);
    }
    return bytes;
}

/// The means over plans that each run for an equal part of the time. All have to be steady.
void
PredictUnderLoad(const std::vector<Plan>& phases,
                 const Traffic& traffic,
                 const RunTerms& terms,
                 RunResult& result)
{
    const auto count = static_cast<double>(phases.size());
    const auto addToMean = [&](std::optional<double>& mean, const std::optional<double>& value) {
        mean = mean && value ? std::optional(*mean + *value / count) : std::nullopt;
    };
    result.predictedThroughputBps = 0;
    result.capacity = 0;
    result.steady = true;
    if (traffic.kind == Traffic::Kind::POISSON && terms.predictsDelay)
    {
        result.predictedDelay = 0;
    }
    for (const Plan& phase : phases)
    {
        const double bytes = BytesPerPeriodUnderLoad(phase, traffic, result.modem);
        addToMean(result.predictedThroughputBps, 8 * bytes / ToSeconds(phase.timetable.period));
        const Outlook outlook = OutlookOf(phase, traffic, terms.batch);
        addToMean(result.capacity, outlook.capacity);
        result.steady = *result.steady && Settles(outlook, terms.span, traffic.load);
        if (result.predictedDelay)
        {
            addToMean(result.predictedDelay,
                      DelayToShow(phase.deployment,
                                  phase.timetable,
                                  RoutesOf(phase),
                                  {traffic.load, traffic.shares, terms.batch}));
        }
    }
}

} // namespace

void
AddPredictions(const Plan& plan, const RunTerms& terms, RunResult& result)
{
    const Time& duration = terms.span.duration;
    if (terms.traffic.kind == Traffic::Kind::SATURATED)
    {
        result.predictedThroughputBps =
            8 * SaturatedBytes(plan, result.modem, duration) / duration.GetSeconds();
        if (plan.deployment.flows.empty() && !plan.deployment.reliable)
        {
            result.predictedDelay = SaturatedDelay(plan, duration);
        }
        return;
    }
    const Timeline timeline = TimelineOf(plan);
    const std::vector<Plan> phases = SampleOfPhases(plan, duration, PHASES_SAMPLED_UNDER_LOAD);
    if (phases.empty() || !ServesEvenly(timeline))
    {
        // Packets that wait for a link to return defeat the model of queues, and never settle.
        result.steady = false;
        return;
    }
    PredictUnderLoad(phases, WithShares(terms.traffic, timeline), terms, result);
}

} // namespace ns3::delaysched
