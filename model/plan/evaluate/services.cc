// SPDX-License-Identifier: GPL-2.0-only

#include "plan/evaluate/services.h"

#include "deployment/losses.h"
#include "plan/problem/demands.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// \param turns their lengths, shortest first
Service
FullestUseOf(const std::vector<Duration>& turns)
{
    Service best;
    for (size_t turn = 0; turn < turns.size(); ++turn)
    {
        if (const auto fitting = static_cast<int64_t>(turns.size() - turn);
            ToSeconds(turns[turn]) * static_cast<double>(fitting) >
            ToSeconds(best.packet) * static_cast<double>(best.packets))
        {
            best = {turns[turn], fitting};
        }
    }
    return best;
}

} // namespace

std::vector<Service>
ServicesOf(const Deployment& deployment,
           const std::vector<Route>& routes,
           const Timetable& timetable)
{
    std::vector<std::vector<Duration>> turns(deployment.links.size());
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        const Duration length = LengthOf(timetable, entry);
        if (IsAckTurn(deployment, length))
        {
            continue;
        }
        for (const uint32_t link : LinksOf(timetable, entry))
        {
            turns.at(link).push_back(length);
        }
    }
    for (std::vector<Duration>& lengths : turns)
    {
        std::sort(lengths.begin(), lengths.end());
    }
    const Duration usual = deployment.packet.value_or(timetable.packet);
    std::vector<Service> services(CountFlows(deployment), {usual, 0});
    for (uint32_t link = 0; deployment.flows.empty() && link < services.size(); ++link)
    {
        services[link].packet = OwnPacketOf(deployment, link).value_or(usual);
        services[link].onlyAcks =
            !deployment.linkDetails.empty() && deployment.linkDetails[link].onlyAcks;
    }
    const bool shared = !timetable.sharedWith.empty();
    for (const Route& route : routes)
    {
        Service& service = services.at(route.flow);
        service.packets += route.packets;
        for (uint32_t link : route.links)
        {
            const bool free = deployment.shortestPacket && !OwnPacketOf(deployment, link);
            // A shared turn is as long as the longest packet of its links.
            if (turns[link].empty() || (shared && !free))
            {
                continue;
            }
            if (deployment.flows.empty())
            {
                const Service fullest = FullestUseOf(turns[link]);
                service.packet = fullest.packet;
                service.packets =
                    shared || CountsArrivals(deployment) ? service.packets : fullest.packets;
            }
            else
            {
                service.packet = std::min(service.packet, turns[link].front());
            }
        }
    }
    return services;
}

std::vector<double>
RoutedPackets(const std::vector<Route>& routes, size_t flows)
{
    std::vector<double> packets(flows);
    for (const Route& route : routes)
    {
        packets.at(route.flow) += static_cast<double>(route.packets);
    }
    return packets;
}

std::vector<double>
FractionsOfLoad(std::vector<double> shares, const std::vector<Service>& services)
{
    if (shares.empty())
    {
        for (const Service& service : services)
        {
            shares.push_back(ToSeconds(service.packet) * static_cast<double>(service.packets));
        }
    }
    while (shares.size() < services.size() && services[shares.size()].onlyAcks)
    {
        shares.push_back(0);
    }
    if (shares.size() != services.size() ||
        !std::all_of(shares.begin(), shares.end(), [](double share) {
            return share >= 0 && std::isfinite(share);
        }))
    {
        throw InputError("traffic: needs one share per flow or link, none negative");
    }
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares)
    {
        share = total > 0 ? share / total : 0;
    }
    return shares;
}

std::vector<double>
RatesAt(double load,
        const std::vector<double>& shares,
        const std::vector<Service>& services,
        Duration period)
{
    std::vector<double> rates = FractionsOfLoad(shares, services);
    for (size_t flow = 0; flow < rates.size(); ++flow)
    {
        rates[flow] *=
            rates[flow] > 0 ? load * ToSeconds(period) / ToSeconds(services[flow].packet) : 0;
    }
    return rates;
}

} // namespace ns3::delaysched
