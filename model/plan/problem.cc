// SPDX-License-Identifier: GPL-2.0-only

#include "plan/problem.h"

#include "core/stated-limits.h"
#include "plan/planning.h"
#include "plan/tuning.h"

namespace ns3::delaysched
{

namespace
{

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

Problem::Problem(const Deployment& site, const SolveOptions& wishes, double scoreBound)
    : deployment(site),
      asked(wishes),
      options(ForThroughput(wishes)),
      workload(site, options),
      grids(site),
      bound(scoreBound),
      ranking(site, wishes, bound),
      maySearch((wishes.method == Method::AUTO || wishes.method == Method::SEARCH) &&
                !workload.Demands().empty())
{
    singleRound = workload.IsAllMulticast() && ranking.GetPreference() == Preference::SHORT_WAIT;
    coarse = CoarseGrids(*this);
}

} // namespace ns3::delaysched
