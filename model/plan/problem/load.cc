// SPDX-License-Identifier: GPL-2.0-only

#include "plan/problem/load.h"

#include "core/stated-limits.h"
#include "plan/problem/demands.h"
#include "plan/problem/objective.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

constexpr int MAX_LOAD = 1000;

} // namespace

OfferedLoad
LoadOf(const Deployment& deployment, const SolveOptions& options)
{
    if (options.load)
    {
        CheckLoad(*options.load);
    }
    CheckBatch(options.batch);
    return {options.load.value_or(0),
            IsSplitByWeights(options.objective) ? SharesByWeight(deployment, options)
                                                : std::vector<double>(),
            options.batch};
}

std::vector<double>
SharesByWeight(const Deployment& deployment, const SolveOptions& options)
{
    const std::vector<Rational> weights = DemandWeights(deployment, options);
    std::vector<double> shares = WeightsThatCount(deployment, weights);
    if (std::none_of(shares.begin(), shares.end(), [](double share) { return share > 0; }))
    {
        shares = ToDoubles(weights);
    }
    const auto longest = static_cast<double>(LongestPacket(deployment).count());
    for (uint32_t index = 0; index < shares.size(); ++index)
    {
        // Weights count packets, and shares time on air.
        const double length =
            deployment.flows.empty() && deployment.packet
                ? static_cast<double>(PacketOf(deployment, index).count()) / longest
                : 1;
        shares[index] = std::max(0.0, shares[index]) * length;
    }
    return shares;
}

void
CheckLoad(double load)
{
    if (!(load > 0))
    {
        throw InputError("traffic: needs a load above 0");
    }
    if (load > MAX_LOAD)
    {
        throw LimitError("traffic: a load may be at most " + std::to_string(MAX_LOAD));
    }
}

void
CheckBatch(uint32_t batch)
{
    if (batch < 1)
    {
        throw InputError("batch: must be at least 1");
    }
    RequireAtMost(batch, MAX_BURST, "packets in a batch");
}

} // namespace ns3::delaysched
