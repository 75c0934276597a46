// SPDX-License-Identifier: GPL-2.0-only
//
// The bounds know no losses. But no demand gets more than the best link's part of what clean links
// would carry, and a link no more than its own part of what it sends. Turns back only cost more.

#include "plan/bounds/score-bound.h"

#include "deployment/losses.h"
#include "plan/bounds/continuous-bound.h"
#include "plan/problem/demands.h"
#include "plan/problem/hops.h"
#include "plan/problem/objective.h"
#include "plan/problem/tuning.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// The weights of the links' transmissions that give the same score as those of their arrivals.
SolveOptions
PerTransmission(const Deployment& deployment, SolveOptions options)
{
    for (uint32_t link = 0; link < options.weights.size(); ++link)
    {
        if (const double weight = options.weights[link].ToDouble(); weight > 0)
        {
            const double delivery = OddsOf(deployment, link).delivery;
            options.weights[link] = options.objective == Objective::SUM
                                        ? DecimalNear(weight * delivery, true)
                                        : DecimalNear(weight / delivery);
        }
    }
    return options;
}

} // namespace

double
BoundOnScore(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    SolveOptions served = options;
    served.weights = DemandWeights(deployment, options);
    double bestDelivery = 0;
    for (const uint32_t link : UsableLinks(deployment))
    {
        const double delivery = OddsOf(deployment, link).delivery;
        bestDelivery = std::max(bestDelivery, delivery);
        if (deployment.flows.empty() && delivery == 0)
        {
            served.weights[link] = 0;
        }
    }
    if (std::none_of(served.weights.begin(), served.weights.end(), [](const Rational& weight) {
            return weight > 0;
        }))
    {
        return 0;
    }
    const Deployment clean = WithoutLosses(deployment);
    const bool byLink = IsLossy(deployment) && deployment.flows.empty() &&
                        options.objective != Objective::PROPORTIONAL;
    Budget share = budget.Share(tuning::BOUND_SHARE).Slice(tuning::MOST_STEPS_FOR_A_BOUND);
    double bound = byLink ? BoundByBusyTime(clean, PerTransmission(deployment, served), share)
                          : bestDelivery * BoundByBusyTime(clean, served, share);
    budget.Absorb(share);
    if (!deployment.slot && deployment.links.size() <= tuning::MOST_LINKS_FOR_CLIQUES)
    {
        share = budget.Share(tuning::BOUND_SHARE).Slice(tuning::MOST_STEPS_FOR_A_BOUND);
        if (const std::optional<double> byCliques = BoundByCliques(clean, served, share))
        {
            bound = std::min(bound, bestDelivery * *byCliques);
        }
        budget.Absorb(share);
    }
    return bound;
}

} // namespace ns3::delaysched
