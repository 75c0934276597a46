// SPDX-License-Identifier: GPL-2.0-only

// What the planners share: the demands of a deployment, and the way to the solver and back.

#include "plan/planning.h"

#include "core/integers.h"
#include "deployment/conversion.h"
#include "plan/continuous-bound.h"
#include "solver/demands.h"
#include "solver/shortest-paths.h"
#include "solver/solve.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// The part of a conservative plan's budget for the schedule; the rest is for the true bound.
constexpr double SHARE_BEFORE_TRUE_BOUND = 0.7;
/// Ratios of lengths are rounded up to this many parts. More could overflow the solver's weights.
constexpr int64_t PARTS_OF_A_LENGTH = 10000;

using ConvertUsable = std::function<Conversion(const Deployment&, Excess)>;

std::string
WhyNoRoute(const Deployment& deployment, const Flow& flow)
{
    const std::string cause =
        "flows: no chain of links leads along " + LinkName(deployment, {flow.from, flow.to});
    std::vector<Link> hops;
    std::vector<uint32_t> linkOfHop;
    Weights unusable;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        for (uint32_t receiver : ReceiversOf(deployment, link))
        {
            hops.push_back({deployment.links[link].sender, receiver});
            linkOfHop.push_back(link);
            unusable.push_back(CarriesFlows(deployment, link) ? 0 : 1);
        }
    }
    const auto paths = ShortestPaths(hops, unusable, {flow});
    for (uint32_t hop : paths.front())
    {
        if (unusable[hop] > 0)
        {
            return cause + " but through " + NameOfLink(deployment, linkOfHop[hop]) + ", which " +
                   WhyNoFlows(deployment, linkOfHop[hop]);
        }
    }
    return cause + ": " + WhyCutOff(deployment, flow.from);
}

/// The link's length over the longest, as a short fraction that is not below it.
Rational
RelativeLength(Duration length, Duration longest)
{
    const Rational exact(length.count(), longest.count());
    const Wide parts = (Wide{length.count()} * PARTS_OF_A_LENGTH - 1) / longest.count() + 1;
    return exact.Denominator() <= PARTS_OF_A_LENGTH ? exact
                                                    : Rational(Narrow(parts), PARTS_OF_A_LENGTH);
}

/// The solution for the usable links, as one for all.
Solution
ForAllLinks(Solution solution, const std::vector<uint32_t>& usable, const Deployment& deployment)
{
    if (usable.size() < deployment.links.size())
    {
        solution.schedule = Widened(solution.schedule, usable, deployment.links.size());
        for (Route& route : solution.routes)
        {
            for (uint32_t& link : route.links)
            {
                link = usable[link];
            }
        }
    }
    return solution;
}

Plan
SolveConverted(const Deployment& deployment,
               const ConvertUsable& convert,
               const SolveOptions& options,
               Budget& budget,
               Preference preference)
{
    const std::vector<uint32_t> usable = UsableLinks(deployment);
    const Deployment part = WithLinks(deployment, usable);
    const Conversion conversion = convert(part, Excess::FORBID);
    Plan plan;
    plan.deployment = deployment;
    plan.conservative = !conversion.exact;
    Budget share = budget.Share(plan.conservative ? SHARE_BEFORE_TRUE_BOUND : 1);
    plan.solution = ForAllLinks(SolveWithin(conversion.network,
                                            part.links,
                                            part.flows,
                                            ForSolver(deployment, options),
                                            share,
                                            preference),
                                usable,
                                deployment);
    budget.Absorb(share);
    return plan;
}

void
BoundConverted(Plan& plan,
               const ConvertUsable& convert,
               const SolveOptions& options,
               Budget& budget)
{
    if (!plan.conservative)
    {
        return;
    }
    SolveOptions bounding = ForSolver(plan.deployment, options);
    bounding.method = Method::AUTO;
    const Deployment part = WithLinks(plan.deployment, UsableLinks(plan.deployment));
    const Solution relaxed = SolveWithin(convert(part, Excess::IGNORE).network,
                                         part.links,
                                         part.flows,
                                         bounding,
                                         budget);
    plan.solution.upperBound = relaxed.upperBound;
    plan.solution.optimal = plan.solution.value == relaxed.upperBound;
}

} // namespace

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

std::vector<std::vector<uint32_t>>
FewestHops(const Deployment& deployment)
{
    if (deployment.flows.empty())
    {
        return {};
    }
    const std::vector<uint32_t> usable = UsableLinks(deployment);
    std::vector<Link> links;
    for (uint32_t link : usable)
    {
        links.push_back(deployment.links[link]);
    }
    auto paths = ShortestPaths(links, Weights(links.size()), deployment.flows);
    for (size_t flow = 0; flow < paths.size(); ++flow)
    {
        if (paths[flow].empty())
        {
            throw InputError(WhyNoRoute(deployment, deployment.flows[flow]));
        }
        for (uint32_t& link : paths[flow])
        {
            link = usable[link];
        }
    }
    return paths;
}

void
RequireRoutes(const Deployment& deployment)
{
    FewestHops(deployment);
}

void
ServedPart::Widen(uint32_t& demand, std::vector<uint32_t>& route) const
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

Plan
SolveDeployment(const Deployment& deployment,
                const Timing& timing,
                const SolveOptions& options,
                Budget& budget,
                Preference preference)
{
    Plan plan = SolveConverted(
        deployment,
        [&](const Deployment& part, Excess excess) {
            return Convert(part, timing, excess, &budget);
        },
        options,
        budget,
        preference);
    plan.timing = timing;
    return plan;
}

void
BoundTrueModel(Plan& plan, const Timing& timing, const SolveOptions& options, Budget& budget)
{
    const ConvertUsable convert = [&](const Deployment& part, Excess excess) {
        return Convert(part, timing, excess, &budget);
    };
    try
    {
        BoundConverted(plan, convert, options, budget);
    }
    catch (const LimitError&)
    {
        // The conversion was interrupted, and this bound needs none.
        const Deployment fixed = WithTiming(plan.deployment, timing);
        plan.solution.upperBound =
            std::max(plan.solution.value,
                     BoundOnGrid(BoundByBusyTime(fixed, options, budget), fixed, timing));
        plan.solution.optimal = false;
    }
}

Plan
SolveFrames(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    const ConvertUsable convert = [&](const Deployment& part, Excess excess) {
        return ConvertToFrames(part, excess, &budget);
    };
    Plan plan = SolveConverted(deployment, convert, options, budget, Preference::THROUGHPUT);
    BoundConverted(plan, convert, options, budget);
    return plan;
}

} // namespace ns3::delaysched
