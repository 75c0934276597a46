// SPDX-License-Identifier: GPL-2.0-only

#include "plan/problem/objective.h"

#include "deployment/links.h"
#include "plan/problem/demands.h"
#include "plan/problem/hops.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

double
ObjectiveOf(Objective objective,
            const std::vector<double>& rates,
            const std::vector<double>& weights)
{
    double least = HUGE_VAL;
    double sum = 0;
    double logarithms = 0;
    double totalWeight = 0;
    for (size_t demand = 0; demand < rates.size(); ++demand)
    {
        if (const double weight = weights.at(demand); weight > 0)
        {
            least = std::min(least, rates[demand] / weight);
            sum += weight * rates[demand];
            logarithms += rates[demand] > 0 ? weight * std::log(rates[demand]) : 0;
            totalWeight += weight;
        }
    }
    if (objective == Objective::SUM || totalWeight == 0)
    {
        return sum;
    }
    return objective != Objective::PROPORTIONAL || least == 0 ? least
                                                              : std::exp(logarithms / totalWeight);
}

PacketCredit::PacketCredit(const Deployment& deployment, Objective objective, Duration longest)
{
    if (deployment.shortestPacket)
    {
        m_uncounted = deployment.overhead;
    }
    else if (deployment.flows.empty() && objective != Objective::SUM)
    {
        m_ofAny = deployment.packet ? LongestPacket(deployment) : longest;
    }
}

std::vector<double>
WeightsThatCount(const Deployment& deployment, const std::vector<Rational>& weights)
{
    std::vector<double> counted = ToDoubles(weights);
    for (uint32_t link = 0; deployment.flows.empty() && link < counted.size(); ++link)
    {
        if (OddsOf(deployment, link).delivery == 0)
        {
            counted[link] = 0;
        }
    }
    return counted;
}

Rational
DecimalNear(double number, bool upwards)
{
    constexpr double LEAST_NUMERATOR = 1e6;
    constexpr int64_t MOST_DENOMINATOR = 1000000000000000000;
    if (!(number < static_cast<double>(MOST_DENOMINATOR)))
    {
        throw LimitError("weights: the result needs more than 64 bits; scale them towards 1");
    }
    int64_t scale = 1;
    while (number * static_cast<double>(scale) < LEAST_NUMERATOR && scale < MOST_DENOMINATOR)
    {
        scale *= 10;
    }
    const double numerator = number * static_cast<double>(scale);
    return {static_cast<int64_t>(upwards ? std::ceil(numerator) : numerator), scale};
}

} // namespace ns3::delaysched
