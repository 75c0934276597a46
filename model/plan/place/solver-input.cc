// SPDX-License-Identifier: GPL-2.0-only

#include "plan/place/solver-input.h"

#include "deployment/conversion.h"
#include "plan/bounds/continuous-bound.h"
#include "solver/conflict-graph.h"
#include "solver/solve.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// The part of a conservative plan's budget for the schedule; the rest is for the true bound.
constexpr double SHARE_BEFORE_TRUE_BOUND = 0.7;
/// The heaviest weight of a sum on lossy links, in whole numbers. More follows the deliveries more
/// closely.
constexpr double HEAVIEST_WORTH = 10000;

using ConvertUsable = std::function<Conversion(const Deployment&, Excess)>;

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

Solved
SolveConverted(const SolverInput& input,
               const ConvertUsable& convert,
               Budget& budget,
               Preference preference)
{
    const std::vector<uint32_t> usable = UsableLinks(input.site);
    const Deployment part = WithLinks(input.site, usable);
    const Conversion conversion = convert(part, Excess::FORBID);
    Budget share = budget.Share(conversion.exact ? 1 : SHARE_BEFORE_TRUE_BOUND);
    Solution solution = SolveWithin(conversion.network,
                                    part.links,
                                    part.flows,
                                    ForSolver(input.site, input.options),
                                    share,
                                    preference);
    budget.Absorb(share);
    return {ForAllLinks(std::move(solution), usable, input.site), !conversion.exact};
}

void
BoundConverted(Solved& solved,
               const SolverInput& input,
               const ConvertUsable& convert,
               Budget& budget)
{
    if (!solved.conservative)
    {
        return;
    }
    SolveOptions bounding = ForSolver(input.site, input.options);
    bounding.method = Method::AUTO;
    const Deployment part = WithLinks(input.site, UsableLinks(input.site));
    const Solution relaxed = SolveWithin(convert(part, Excess::IGNORE).network,
                                         part.links,
                                         part.flows,
                                         bounding,
                                         budget);
    solved.solution.upperBound = relaxed.upperBound;
    solved.solution.optimal = solved.solution.value == relaxed.upperBound;
}

void
TakeTurnsAsWeights(const Workload& workload, SolverInput& input)
{
    Deployment& site = input.site;
    site.flows.clear();
    if (site.shortestPacket && !workload.HasFreeLengths())
    {
        site.packet = workload.Lengths(1)[0];
        site.shortestPacket.reset();
    }
    input.options.objective = Objective::MAX_MIN;
    if (input.options.method == Method::OPTIMAL_RATE)
    {
        input.options.method = Method::EXACT;
    }
    input.options.weights.assign(site.links.size(), 0);
    for (const auto& [link, turns, length] : workload.Loads())
    {
        input.options.weights[link] = std::llround(turns);
        if (length != PacketOf(site, link))
        {
            site.linkDetails.resize(site.links.size());
            site.linkDetails[link].packet = length;
        }
    }
    for (LinkDetail& detail : site.linkDetails)
    {
        detail.onlyAcks = false;
    }
}

/// Leaves out dead demands and poor links, and weighs a sum by what arrives.
void
HeedLosses(const Workload& workload, SolverInput& input)
{
    const Problem& problem = workload.GetProblem();
    double most = 0;
    for (const uint32_t demand : workload.Items())
    {
        most = std::max(most, workload.WeightOf(demand));
    }
    input.options.weights.assign(problem.weights.size(), 0);
    for (const uint32_t demand : workload.Items())
    {
        input.options.weights[demand] =
            problem.objective == Objective::SUM
                ? Rational(
                      std::llround(std::ceil(HEAVIEST_WORTH * workload.WeightOf(demand) / most)))
                : problem.weights[demand];
    }
    if (!workload.HasFlows())
    {
        return;
    }
    // The solver keeps flows off the links that only acknowledge.
    std::vector<LinkDetail>& details = input.site.linkDetails;
    details.resize(input.site.links.size());
    for (LinkDetail& detail : details)
    {
        detail.onlyAcks = true;
    }
    for (const uint32_t link : workload.Links())
    {
        details[link].onlyAcks = false;
    }
}

} // namespace

SolverInput::SolverInput(const Workload& workload)
    : site(workload.GetDeployment()),
      options(workload.GetProblem().options)
{
    if (workload.IsSized())
    {
        TakeTurnsAsWeights(workload, *this);
    }
    else if (workload.GetProblem().countsArrivals && !workload.Items().empty())
    {
        HeedLosses(workload, *this);
    }
}

Solved
SolveOnGrid(const SolverInput& input, const Timing& grid, Budget& budget, Preference preference)
{
    const ConvertUsable convert = [&](const Deployment& part, Excess excess) {
        return Convert(part, grid, excess, &budget);
    };
    return SolveConverted(input, convert, budget, preference);
}

void
BoundTrueModel(Solved& solved, const SolverInput& input, const Timing& grid, Budget& budget)
{
    const ConvertUsable convert = [&](const Deployment& part, Excess excess) {
        return Convert(part, grid, excess, &budget);
    };
    try
    {
        BoundConverted(solved, input, convert, budget);
    }
    catch (const LimitError&)
    {
        // The conversion was interrupted, and this bound needs none.
        const Deployment fixed = WithTiming(input.site, grid);
        solved.solution.upperBound =
            std::max(solved.solution.value,
                     BoundOnGrid(BoundByBusyTime(fixed, input.options, budget), fixed, grid));
        solved.solution.optimal = false;
    }
}

Solved
SolveFrames(const SolverInput& input, Budget& budget)
{
    const ConvertUsable convert = [&](const Deployment& part, Excess excess) {
        return ConvertToFrames(part, excess, &budget);
    };
    Solved solved = SolveConverted(input, convert, budget, Preference::THROUGHPUT);
    BoundConverted(solved, input, convert, budget);
    return solved;
}

Draft
DraftOf(const Workload& workload, Solved solved, Timetable timetable, const Timing& grid)
{
    Solution& solution = solved.solution;
    Draft draft{std::move(timetable), {}, grid};
    draft.schedule = std::move(solution.schedule);
    draft.conservative = solved.conservative;
    draft.proportions = workload.IsSized();
    if (!workload.IsSized())
    {
        draft.routes = std::move(solution.routes);
        draft.awaitsAcks = workload.GetDeployment().reliable;
    }
    // What it has proven holds for what is sent, not for what arrives.
    if (!workload.GetProblem().countsArrivals)
    {
        draft.claim = {solution.value, solution.upperBound, solution.optimal};
    }
    return draft;
}

} // namespace ns3::delaysched
