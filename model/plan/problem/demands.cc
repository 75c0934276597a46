// SPDX-License-Identifier: GPL-2.0-only

#include "plan/problem/demands.h"

#include "core/integers.h"
#include "solver/solve.h"

namespace ns3::delaysched
{

namespace
{

/// Ratios of lengths are rounded up to this many parts. More could overflow the solver's weights.
constexpr int64_t PARTS_OF_A_LENGTH = 10000;

/// The link's length over the longest, as a short fraction that is not below it.
Rational
RelativeLength(Duration length, Duration longest)
{
    const Rational exact(length.count(), longest.count());
    const Wide parts = (Wide{length.count()} * PARTS_OF_A_LENGTH - 1) / longest.count() + 1;
    return exact.Denominator() <= PARTS_OF_A_LENGTH ? exact
                                                    : Rational(Narrow(parts), PARTS_OF_A_LENGTH);
}

} // namespace

size_t
CountFlows(const Deployment& deployment)
{
    return deployment.flows.empty() ? deployment.links.size() : deployment.flows.size();
}

uint32_t
SourceOf(const Deployment& deployment, uint32_t flow)
{
    return deployment.flows.empty() ? deployment.links[flow].sender : deployment.flows[flow].from;
}

std::vector<Rational>
DemandWeights(const Deployment& deployment, const SolveOptions& options)
{
    // The weights may end before the links that Completed has added.
    size_t links = deployment.links.size();
    while (!options.weights.empty() && links > options.weights.size() &&
           OnlyAcks(deployment, links - 1))
    {
        --links;
    }
    std::vector<Rational> weights = WeightsOf(links, deployment.flows, options);
    weights.resize(deployment.flows.empty() ? deployment.links.size() : weights.size());
    if (options.weights.empty() && deployment.flows.empty())
    {
        for (size_t link = 0; link < deployment.linkDetails.size(); ++link)
        {
            weights[link] = deployment.linkDetails[link].weight;
        }
    }
    return weights;
}

std::vector<uint32_t>
UsableLinks(const Deployment& deployment)
{
    std::vector<uint32_t> usable;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        if (deployment.flows.empty() || CarriesFlows(deployment, link))
        {
            usable.push_back(link);
        }
    }
    return usable;
}

void
ServedPart::ToWhole(uint32_t& demand, std::vector<uint32_t>& route) const
{
    demand = demands[demand];
    for (uint32_t& link : route)
    {
        link = links[link];
    }
}

ServedPart
ServedPartOf(const Deployment& deployment, const SolveOptions& options)
{
    SolveOptions weighted = options;
    weighted.weights = DemandWeights(deployment, options);
    ServedPart part;
    part.demands = Served(deployment.links.size(), deployment.flows, weighted);
    part.links = deployment.flows.empty() ? part.demands : UsableLinks(deployment);
    part.deployment = WithLinks(deployment, part.links);
    part.deployment.flows.clear();
    for (uint32_t demand : part.demands)
    {
        part.weights.push_back(weighted.weights[demand]);
        if (!deployment.flows.empty())
        {
            part.deployment.flows.push_back(deployment.flows[demand]);
        }
    }
    return part;
}

SolveOptions
ForThroughput(SolveOptions options)
{
    if (options.objective == Objective::DELAY)
    {
        options.objective = Objective::MAX_MIN;
    }
    return options;
}

SolveOptions
ForSolver(const Deployment& deployment, SolveOptions options)
{
    options.weights = DemandWeights(deployment, options);
    if (options.objective == Objective::SUM && deployment.flows.empty() && deployment.packet)
    {
        const Duration longest = LongestPacket(deployment);
        for (uint32_t link = 0; link < deployment.linkDetails.size(); ++link)
        {
            options.weights[link] =
                options.weights[link] * RelativeLength(PacketOf(deployment, link), longest);
        }
    }
    return options;
}

Rational
UnitOfValue(Objective objective, const Rational& unit)
{
    if (objective == Objective::PROPORTIONAL)
    {
        return 1;
    }
    return objective == Objective::SUM ? unit : 1 / unit;
}

bool
IsSplitByWeights(Objective objective)
{
    return objective == Objective::MAX_MIN || objective == Objective::DELAY;
}

std::vector<double>
ToDoubles(const std::vector<Rational>& numbers)
{
    std::vector<double> doubles;
    for (const Rational& number : numbers)
    {
        doubles.push_back(number.ToDouble());
    }
    return doubles;
}

} // namespace ns3::delaysched
