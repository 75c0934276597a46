// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RANDOM_SITE_H
#define DELAY_SCHED_RANDOM_SITE_H

#include "support.h"

#include <algorithm>
#include <numeric>

namespace ns3::delaysched
{

inline Duration
WholeMilliseconds(int64_t count)
{
    return std::chrono::milliseconds(count);
}

/**
 * A completed deployment under any model, with multicasts, lengths, weights, spread, a margin and
 * a turnaround. Every time is a few whole milliseconds, so that a test can step through them.
 */
inline Deployment
RandomSite(std::mt19937& random, int nodes, int mostLinks)
{
    const auto time = [&](int least, int most) {
        return WholeMilliseconds(Between(random, least, most));
    };
    Deployment site;
    site.interference.model = static_cast<Interference::Model>(Between(random, 0, 2));
    site.interference.range = 10;
    site.interference.idealReceiver = Between(random, 0, 3) > 0;
    site.pathsHaveGains = true;
    site.paths.assign(nodes, std::vector<Path>(nodes));
    const int mostSpread = Between(random, 0, 1) * 2;
    for (auto& row : site.paths)
    {
        site.nodes.push_back(std::to_string(site.nodes.size()));
        for (Path& path : row)
        {
            // Against a wanted -40 dB, two or three of these break a packet, and one does not.
            path = {true, time(0, 12), time(0, mostSpread), -51.0 - Between(random, 0, 3)};
        }
    }
    site.packet = time(2, 6);
    site.margin = time(0, 1);
    site.turnaround = time(0, 1) * Between(random, 1, 3);
    const bool ownLengths = Between(random, 0, 1) == 0;
    std::vector<uint32_t> order(nodes);
    std::iota(order.begin(), order.end(), 0);
    for (int tries = 0; tries < mostLinks; ++tries)
    {
        std::swap(order[0], order[Between(random, 0, nodes - 1)]);
        std::swap(order[1], order[Between(random, 1, nodes - 1)]);
        if (std::any_of(site.links.begin(), site.links.end(), [&](const Link& link) {
                return link.sender == order[0] &&
                       (link.receiver == order[1] || link.receiver == order.back());
            }))
        {
            continue;
        }
        site.links.push_back({order[0], order[1]});
        LinkDetail& detail = site.linkDetails.emplace_back();
        detail.receivers = {order[1]};
        if (nodes > 2 && Between(random, 0, 3) == 0)
        {
            detail.receivers.push_back(order.back());
        }
        detail.packet = ownLengths ? std::optional(time(2, 8)) : std::nullopt;
        detail.weight = Between(random, 1, 3);
        for (uint32_t receiver : detail.receivers)
        {
            Path& path = site.paths[order[0]][receiver];
            path = {true, time(0, 6), path.spread, -40};
        }
    }
    return Completed(site);
}

/// Gives a site with positions some of each kind of uncertainty, of up to a few tens of ms.
inline void
MakeUncertain(Deployment& site, std::mt19937& random)
{
    const auto upTo = [&](int most) { return Between(random, 0, 1) * Between(random, 1, most); };
    site.uncertainty = Uncertainty{1.0 + upTo(40),
                                   1.0 * upTo(30),
                                   WholeMilliseconds(upTo(4)),
                                   WholeMilliseconds(upTo(3)),
                                   1.0 * upTo(3)};
    site.radii.resize(site.nodes.size());
    site.radii[0] = upTo(80);
}

/**
 * A completed site in water that mixes what a planner can be asked: each model, all pairs, a star,
 * flows or multicasts, own and free lengths, weights, a turnaround, and an uncertain sea.
 */
inline Deployment
MixedSite(std::mt19937& random, bool uncertain)
{
    const int side = std::array{300, 1000, 3000}[Between(random, 0, 2)];
    Deployment site = RandomDeployment(random, Between(random, 3, 5), side);
    site.interference = {static_cast<Interference::Model>(Between(random, 0, 2)), 1.1 * side + 250};
    site.interference.txPowerDb = 150;
    site.interference.idealReceiver = Between(random, 0, 1) == 0;
    site.slot.reset();
    site.packet = WholeMilliseconds(Between(random, 50, 900));
    site.turnaround = WholeMilliseconds(Between(random, 0, 2) / 2 * Between(random, 10, 200));
    if (uncertain)
    {
        MakeUncertain(site, random);
    }
    site = Completed(site);
    site.linkDetails.resize(site.links.size());
    switch (Between(random, 0, 4))
    {
    case 0:
        site.flows = {{site.links[0].sender, site.links[0].receiver, 2},
                      {site.links.back().sender, site.links.back().receiver}};
        break;
    case 1:
        site.linkDetails[0].toAll = true;
        site.linkDetails[1].weight = 2;
        site.linkDetails.back().packet = WholeMilliseconds(Between(random, 50, 900));
        break;
    case 2:
        site.shortestPacket = *site.packet / 2;
        break;
    case 3:
        site.links.resize(2);
        site.linkDetails.resize(2);
        break;
    default:
        break;
    }
    return Completed(site);
}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RANDOM_SITE_H
