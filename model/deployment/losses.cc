// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/losses.h"

#include "deployment/propagation.h"

#include <algorithm>

namespace ns3::delaysched
{

double
DeliveryOf(const Deployment& deployment, const Link& pair)
{
    return deployment.deliveries.empty() ? deployment.delivery
                                         : deployment.deliveries[pair.sender][pair.receiver];
}

bool
IsLossy(const Deployment& deployment)
{
    for (uint32_t sender = 0; sender < deployment.deliveries.size(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < deployment.deliveries.size(); ++receiver)
        {
            if (sender != receiver && DeliveryOf(deployment, {sender, receiver}) < 1)
            {
                return true;
            }
        }
    }
    return deployment.deliveries.empty() && deployment.delivery < 1;
}

void
CheckLosses(const Deployment& deployment)
{
    const auto requireFraction = [](double value, const auto& place) {
        if (!(value >= 0 && value <= 1))
        {
            throw InputError("delivery: " + place() + Figures(value) +
                             " is not a fraction from 0 to 1");
        }
    };
    requireFraction(deployment.delivery, [] { return std::string(); });
    const auto& table = deployment.deliveries;
    const auto full = [&](const auto& row) { return row.size() == deployment.nodes.size(); };
    if (!table.empty() && !(full(table) && std::all_of(table.begin(), table.end(), full)))
    {
        throw InputError("delivery: the matrix needs one row and one column per node");
    }
    for (uint32_t sender = 0; sender < table.size(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < table.size(); ++receiver)
        {
            requireFraction(table[sender][receiver], [&] {
                return LinkName(deployment, {sender, receiver}) + ": ";
            });
        }
    }
    if (deployment.lossSpell && deployment.lossSpell->count() <= 0)
    {
        throw InputError("loss_spell: must be longer than zero");
    }
    if (deployment.retries && !deployment.reliable)
    {
        throw InputError("retries: only reliable links resend; set reliable too");
    }
}

} // namespace ns3::delaysched
