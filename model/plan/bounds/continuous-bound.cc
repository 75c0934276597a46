// SPDX-License-Identifier: GPL-2.0-only

// The bound from busy time, in the units of the score and of a grid.

#include "plan/bounds/continuous-bound.h"

#include "core/stated-limits.h"
#include "plan/bounds/busy-pricing.h"
#include "plan/problem/demands.h"
#include "plan/problem/objective.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// A bound takes sums, products and logarithms of positive doubles, which err by under 1e-10.
constexpr double OUTWARDS = 1 + 1e-9;
/// The work for better prices than the first guesses: about 10 ms.
constexpr int64_t PRICING_WORK = 10000000;
/// The heaviest weight that the program sees; it only proposes prices.
constexpr double HEAVIEST_PROGRAM_WEIGHT = 1e6;

/// The seconds that the score counts for a packet on each link, as PacketCredit does.
std::vector<double>
CreditsOf(const Deployment& deployment, Objective objective, Duration longest)
{
    std::vector<double> credits;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        Duration credit = PacketOf(deployment, link);
        if (!deployment.flows.empty())
        {
            credit = std::min(credit, deployment.packet.value_or(credit));
        }
        else if (!deployment.shortestPacket && objective != Objective::SUM)
        {
            credit = longest;
        }
        credits.push_back(
            ToSeconds(deployment.shortestPacket ? credit - deployment.overhead : credit));
    }
    return credits;
}

} // namespace

double
BoundByBusyTime(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    Deployment whole = deployment;
    // With free lengths, flows may use any link that their shortest packets fit.
    const std::optional<Duration> shortest =
        deployment.shortestPacket ? deployment.shortestPacket : deployment.packet;
    whole.packet = shortest;
    ServedPart part = ServedPartOf(whole, options);
    if (part.demands.empty())
    {
        return 0;
    }
    whole.packet = deployment.packet.value_or(std::chrono::seconds(MAX_SECONDS));
    part.deployment.packet = whole.packet;
    const BusyLimits limits(part.deployment,
                            CreditsOf(part.deployment, options.objective, LongestPacket(whole)),
                            shortest.value_or(Duration{}));

    const std::vector<double> weights = ToDoubles(part.weights);
    const double heaviest = *std::max_element(weights.begin(), weights.end());
    Weights rounded;
    for (double weight : weights)
    {
        rounded.push_back(std::llround(std::ceil(weight / heaviest * HEAVIEST_PROGRAM_WEIGHT)));
    }
    const Demands demands(options.objective, rounded, part.deployment.links, part.deployment.flows);
    Budget slice = budget.Slice(PRICING_WORK);
    const double bound = PriceLimits(limits, demands, weights, part.deployment.flows, slice);
    budget.Absorb(slice);
    return bound * OUTWARDS;
}

Rational
BoundOnGrid(double score, const Deployment& deployment, const Timing& timing)
{
    // The least that the score counts for one unit of the value.
    Duration longest{};
    Duration shortest = timing.packet;
    for (uint32_t link = 0; link < deployment.links.size() && deployment.flows.empty(); ++link)
    {
        const Duration length = OwnPacketOf(deployment, link).value_or(timing.packet);
        longest = std::max(longest, length);
        shortest = std::min(shortest, length);
    }
    const Duration credit =
        deployment.shortestPacket ? shortest - deployment.overhead : std::max(longest, shortest);
    return DecimalNear(score * ToSeconds(timing.slot) / ToSeconds(credit) * OUTWARDS, true);
}

} // namespace ns3::delaysched
