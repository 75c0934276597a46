// SPDX-License-Identifier: GPL-2.0-only

#include "plan/problem/clearances.h"

#include "deployment/links.h"
#include "deployment/separation.h"

namespace ns3::delaysched
{

void
ForEachClearance(const Deployment& deployment,
                 const std::vector<uint32_t>& links,
                 Duration padding,
                 const std::function<void(uint32_t link, const std::vector<Clearance>&)>& visit)
{
    const size_t nodes = deployment.nodes.size();
    std::vector<bool> addresses(nodes * nodes);
    for (const uint32_t link : links)
    {
        for (const uint32_t receiver : ReceiversOf(deployment, link))
        {
            addresses[deployment.links[link].sender * nodes + receiver] = true;
        }
    }
    const Separation separation(deployment);
    std::vector<Clearance> clearances;
    ForEachExposure(WithLinks(deployment, links), [&](const Exposure& exposure) {
        const uint32_t link = links[exposure.link];
        clearances.clear();
        // The weakest signals are harmless for as long as they are so together.
        double shares = 0;
        for (auto other = exposure.interferers.rbegin(); other != exposure.interferers.rend();
             ++other)
        {
            if (other->disturbance.fatal || addresses[other->node * nodes + exposure.receiver] ||
                (shares += other->disturbance.share) >= 1)
            {
                const auto [before, after] = separation.LagsOf(exposure, *other);
                clearances.push_back(
                    {other->node,
                     std::chrono::ceil<std::chrono::nanoseconds>(before + padding),
                     std::chrono::ceil<std::chrono::nanoseconds>(after + padding)});
            }
        }
        visit(link, clearances);
    });
}

} // namespace ns3::delaysched
