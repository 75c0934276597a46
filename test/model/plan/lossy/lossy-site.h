// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LOSSY_SITE_H
#define DELAY_SCHED_LOSSY_SITE_H

#include "support.h"

namespace ns3::delaysched
{

/// Nodes A, B, ... in a row, each with a link to the next, and packets of 200 ms.
inline Deployment
LossyRow(uint32_t hops, double metres, double delivery, bool reliable)
{
    Deployment row;
    for (uint32_t node = 0; node <= hops; ++node)
    {
        row.nodes.emplace_back(1, static_cast<char>('A' + node));
        row.positions.push_back({node * metres, 0, 0});
        if (node < hops)
        {
            row.links.push_back({node, node + 1});
        }
    }
    row.packet = std::chrono::milliseconds(200);
    row.delivery = delivery;
    row.reliable = reliable;
    return row;
}

/// Gives each ordered pair a delivery of at least `leastPercent`.
inline void
DrawDeliveries(std::mt19937& random, Deployment& site, int leastPercent)
{
    site.deliveries.assign(site.nodes.size(), std::vector<double>(site.nodes.size()));
    for (std::vector<double>& row : site.deliveries)
    {
        for (double& delivery : row)
        {
            delivery = Between(random, leastPercent, 100) / 100.0;
        }
    }
}

/// A few nodes on lossy or reliable links, with any of the other features.
inline Deployment
RandomLossySite(std::mt19937& random)
{
    using std::chrono::milliseconds;
    const auto oneIn = [&](int cases) { return Between(random, 1, cases) == 1; };
    const auto nodes = static_cast<uint32_t>(Between(random, 3, 4));
    Deployment site = RandomDeployment(random, static_cast<int>(nodes), 900);
    site.links.clear();
    site.slot.reset();
    site.packet = milliseconds(200);
    site.reliable = !oneIn(3);
    if (!site.reliable || !oneIn(5))
    {
        DrawDeliveries(random, site, 40);
    }
    site.retries =
        site.reliable && oneIn(3) ? std::optional<uint32_t>(Between(random, 0, 2)) : std::nullopt;
    for (uint32_t node = 0; node < nodes; ++node)
    {
        site.links.push_back({node, (node + 1) % nodes});
        site.linkDetails.emplace_back().weight = Between(random, 1, 2);
    }
    site.links.push_back({0, 2});
    site.linkDetails.emplace_back();
    if (oneIn(3))
    {
        site.links.push_back({1, 0});
        site.linkDetails.emplace_back().receivers = {0, 2};
    }
    if (oneIn(2))
    {
        site.flows = {{0, 2}, {2, 1, Between(random, 1, 2)}, {1, 0}};
    }
    site.turnaround = milliseconds(oneIn(3) ? 30 : 0);
    if (oneIn(3))
    {
        site.uncertainty = Uncertainty{10, 5, milliseconds(1)};
    }
    if (oneIn(3))
    {
        site.modem = Modem{5000, 0};
    }
    if (oneIn(4))
    {
        site.slot = milliseconds(110);
    }
    else if (oneIn(4))
    {
        site.shortestPacket = milliseconds(100);
    }
    else if (oneIn(3))
    {
        site.linkDetails[0].packet = milliseconds(300);
    }
    return site;
}

/// By the delay-aware planner or a baseline.
inline Plan
PlanAnyhow(std::mt19937& random, const Deployment& site, SolveOptions& options)
{
    options = Maximising(static_cast<Objective>(Between(random, 0, 2)), {}, 5);
    options.limits.threads = 1;
    switch (Between(random, 0, 5))
    {
    case 0:
        return PlanGreedy(site, options);
    case 1:
        return PlanFramed(site, options, Between(random, 1, 3));
    case 2:
        return PlanNodeTdma(site, options);
    case 3:
        options.objective = Objective::DELAY;
        options.load = 0.03;
        return PlanDelayAware(site, options);
    default:
        return PlanDelayAware(site, options);
    }
}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LOSSY_SITE_H
