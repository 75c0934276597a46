// SPDX-License-Identifier: GPL-2.0-only

#include "sim/predictions.h"

#include "deployment/links.h"
#include "deployment/losses.h"
#include "deployment/modem.h"
#include "deployment/propagation.h"
#include "mac/ticks.h"
#include "plan/forecast.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// A saturated link's packet waits from the link's turn before its own.
std::optional<double>
SaturatedDelay(const Plan& plan, const Time& duration)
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
    return receptions > 0 ? std::optional(seconds / receptions) : std::nullopt;
}

double
BytesPerPeriod(const Plan& plan, const Traffic& traffic, const Modem& modem)
{
    const Deployment& deployment = plan.deployment;
    const Timetable& timetable = plan.timetable;
    const bool saturated = traffic.kind == Traffic::Kind::SATURATED;
    double bytes = 0;
    if (saturated && deployment.flows.empty() && timetable.sharedWith.empty() &&
        !deployment.reliable)
    {
        for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
        {
            const Duration length = LengthOf(timetable, entry);
            bytes += PayloadFor(deployment, modem, length) *
                     OddsOf(deployment, timetable.entries[entry].link).delivery;
        }
        return bytes;
    }
    const std::vector<Route> routes = RoutesOf(plan);
    const std::vector<Service> services = ServicesOf(deployment, routes, timetable);
    std::vector<RouteTraffic> carried = TrafficOf(plan);
    if (!saturated)
    {
        const std::vector<double> rates =
            RatesAt(traffic.load, traffic.shares, services, timetable.period);
        const std::vector<double> routed = RoutedPackets(routes, rates.size());
        const TurnUsage usage(deployment, timetable, routes, rates);
        for (size_t index = 0; index < routes.size(); ++index)
        {
            const auto& [flow, links, packets] = routes[index];
            carried[index].launched = rates[flow] * static_cast<double>(packets) / routed[flow] /
                                      std::max(1.0, usage.BottleneckOf(flow).Fullness());
        }
    }
    for (size_t index = 0; index < routes.size(); ++index)
    {
        bytes += carried[index].launched * carried[index].survival *
                 PayloadFor(deployment, modem, services[routes[index].flow].packet);
    }
    return bytes;
}

} // namespace

void
AddPredictions(const Plan& plan, const RunTerms& terms, RunResult& result)
{
    const Traffic& traffic = terms.traffic;
    result.predictedThroughputBps =
        8 * BytesPerPeriod(plan, traffic, result.modem) / ToSeconds(plan.timetable.period);
    if (traffic.kind == Traffic::Kind::SATURATED)
    {
        result.predictedDelay = plan.deployment.flows.empty() && !plan.deployment.reliable
                                    ? SaturatedDelay(plan, terms.span.duration)
                                    : std::nullopt;
        return;
    }
    const std::vector<Route> routes = RoutesOf(plan);
    const Outlook outlook =
        OutlookOf(plan.deployment, routes, plan.timetable, traffic, terms.batch);
    result.capacity = outlook.capacity;
    result.steady = Settles(outlook, terms.span, traffic.load);
    if (traffic.kind == Traffic::Kind::POISSON)
    {
        result.predictedDelay = DelayToShow(plan.deployment,
                                            plan.timetable,
                                            routes,
                                            {traffic.load, traffic.shares, terms.batch});
    }
}

} // namespace ns3::delaysched
