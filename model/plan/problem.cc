// SPDX-License-Identifier: GPL-2.0-only

#include "plan/problem.h"

#include "core/stated-limits.h"
#include "plan/continuous-bound.h"
#include "plan/tuning.h"

namespace ns3::delaysched
{

namespace
{

double
BoundInContinuousTime(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    Budget share = budget.Share(tuning::BOUND_SHARE).Slice(tuning::MOST_STEPS_FOR_A_BOUND);
    double bound = BoundByBusyTime(deployment, options, share);
    budget.Absorb(share);
    if (!deployment.slot && deployment.links.size() <= tuning::MOST_LINKS_FOR_CLIQUES)
    {
        share = budget.Share(tuning::BOUND_SHARE).Slice(tuning::MOST_STEPS_FOR_A_BOUND);
        bound = std::min(bound, BoundByCliques(deployment, options, share).value_or(bound));
        budget.Absorb(share);
    }
    return bound;
}

std::vector<Timing>
CoarseGrids(const Problem& problem)
{
    const Deployment& deployment = problem.deployment;
    if (deployment.shortestPacket)
    {
        return {};
    }
    std::vector<Timing> grids = problem.grids.Coarse();
    if (!problem.maySearch)
    {
        // Otherwise the timetable search does better than these.
        const std::vector<Timing> finer = problem.grids.Finer();
        grids.insert(grids.end(), finer.begin(), finer.end());
    }
    else if (!deployment.slot && !problem.options.maxPeriod &&
             problem.workload.Links().size() > tuning::FEW_LINKS)
    {
        const auto unsuited = [&](const Timing& grid) { return !problem.grids.Suits(grid); };
        grids.erase(std::remove_if(grids.begin(), grids.end(), unsuited), grids.end());
    }
    RequireAtMost(grids.empty() ? 0 : grids[0].packet / grids[0].slot,
                  MAX_PACKET_SLOTS,
                  "slots per packet");
    return grids;
}

} // namespace

Problem::Problem(const Deployment& site, const SolveOptions& wishes, Budget& budget)
    : deployment(site),
      options(wishes),
      workload(site, wishes),
      grids(site),
      bound(BoundInContinuousTime(site, wishes, budget)),
      ranking(site, wishes, bound),
      maySearch((wishes.method == Method::AUTO || wishes.method == Method::SEARCH) &&
                !workload.Demands().empty())
{
    if (!maySearch && site.shortestPacket)
    {
        throw InputError("free lengths need the timetable search: a positive weight, and the "
                         "method auto or search");
    }
    singleRound = workload.IsAllMulticast() && ranking.GetPreference() == Preference::SHORT_WAIT;
    coarse = CoarseGrids(*this);
}

} // namespace ns3::delaysched
