// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/exposure.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// Spares the formulas for a dense network, at 56 bytes each.
constexpr size_t MOST_KEPT_PATHS = 500000;

bool
IsMoreHarmful(const Interferer& a, const Interferer& b)
{
    return !b.disturbance.fatal &&
           (a.disturbance.fatal || a.disturbance.share > b.disturbance.share);
}

} // namespace

void
ForEachExposure(const Deployment& deployment, const std::function<void(Exposure&)>& visit)
{
    std::vector<bool> sends(deployment.nodes.size());
    for (const Link& link : deployment.links)
    {
        sends[link.sender] = true;
    }
    // For each receiver, the senders that reach it. They are kept while that takes little memory.
    std::vector<std::vector<Interferer>> audible(deployment.nodes.size());
    size_t kept = 0;
    Exposure exposure{};
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        for (uint32_t receiver : ReceiversOf(deployment, link))
        {
            std::vector<Interferer>& interferers = exposure.interferers;
            interferers = audible[receiver];
            for (uint32_t node = 0; audible[receiver].empty() && node < sends.size(); ++node)
            {
                if (const Path path =
                        sends[node] ? LoudestPath(deployment, node, receiver) : Path{false};
                    path.exists)
                {
                    interferers.push_back({node, path, {}});
                }
            }
            if (audible[receiver].empty() && (kept += interferers.size()) <= MOST_KEPT_PATHS)
            {
                audible[receiver] = interferers;
            }
            const Reception reception(deployment, {deployment.links[link].sender, receiver});
            for (Interferer& interferer : interferers)
            {
                interferer.disturbance = reception.From(interferer.node, interferer.path);
            }
            if (!std::is_sorted(interferers.begin(), interferers.end(), IsMoreHarmful))
            {
                std::stable_sort(interferers.begin(), interferers.end(), IsMoreHarmful);
            }
            exposure.link = link;
            exposure.sender = deployment.links[link].sender;
            exposure.receiver = receiver;
            exposure.wanted = reception.Wanted();
            visit(exposure);
        }
    }
}

} // namespace ns3::delaysched
