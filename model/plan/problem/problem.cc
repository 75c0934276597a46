// SPDX-License-Identifier: GPL-2.0-only

#include "plan/problem/problem.h"

#include "core/stated-limits.h"
#include "deployment/losses.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

Preference
PreferenceOf(const SolveOptions& options)
{
    const bool throughputFirst = options.throughputFirst || options.gap != SolveOptions().gap;
    return throughputFirst && options.objective != Objective::DELAY ? Preference::THROUGHPUT
                                                                    : Preference::SHORT_WAIT;
}

} // namespace

Problem::Problem(const Deployment& site, const SolveOptions& wishes, double lostRounds)
    : deployment(site),
      objective(wishes.objective),
      options(ForThroughput(wishes)),
      weights(DemandWeights(site, wishes)),
      hops(YieldsOf(site)),
      countsArrivals(CountsArrivals(site)),
      preference(PreferenceOf(wishes)),
      offered(wishes.load ? std::optional(LoadOf(site, wishes)) : std::nullopt),
      // A sum chooses whom it serves, so its delays are not those of the same packets.
      delayDecides(offered && preference == Preference::SHORT_WAIT && objective != Objective::SUM),
      lostRoundsPerSecond(lostRounds)
{
}

Picos
Problem::LongestPeriod(Picos slot) const
{
    const Picos cap =
        std::min(MAX_PERIOD_PICOS, options.maxPeriodTime.value_or(Duration::max()).count());
    return slot == 0 ? cap : std::min(cap / slot, options.maxPeriod.value_or(INT64_MAX)) * slot;
}

double
Problem::UsefulPart(Duration period) const
{
    return 1 / (1 + lostRoundsPerSecond * ToSeconds(period));
}

std::vector<std::optional<Duration>>
Problem::CommonLengths() const
{
    if (!deployment.shortestPacket)
    {
        return {std::nullopt};
    }
    const Duration shortest = *deployment.shortestPacket;
    const Duration longest = deployment.packet.value_or(shortest);
    const Duration between = std::chrono::round<std::chrono::nanoseconds>(
        FromSeconds(std::sqrt(ToSeconds(shortest) * ToSeconds(longest))));
    return {longest, std::clamp(between, shortest, longest), shortest};
}

} // namespace ns3::delaysched
