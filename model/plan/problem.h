// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PROBLEM_H
#define DELAY_SCHED_PROBLEM_H

#include "core/budget.h"
#include "plan/grids.h"
#include "plan/ranking.h"
#include "plan/timetable/workload.h"

namespace ns3::delaysched
{

/// What every method of the planner is asked. The deployment and the options must outlive it.
struct Problem
{
    /// For a completed deployment. \throws Error
    Problem(const Deployment& site, const SolveOptions& wishes, double scoreBound);

    const Deployment& deployment;
    const SolveOptions& asked;
    const SolveOptions options; ///< those, for the methods that seek throughput
    Workload workload;
    Grids grids;
    double bound; ///< on the score of every timetable
    Ranking ranking;
    bool maySearch; ///< the options allow methods that work in continuous time
    /// Every node only broadcasts. That gains only by bursts, which bring nobody newer news.
    bool singleRound = false;
    /// It is one of many rounds that are tried, so its baselines and predictions must be thrifty.
    bool isTrial = false;
    std::vector<Timing> coarse; ///< the grids that are worth solving slot by slot
};

/// What one method has found.
struct Proposal
{
    std::vector<Plan> plans;        ///< each with a true Solution::upperBound if it has a grid
    bool conclusive = false;        ///< no other method need run
    std::vector<GridScore> tried{}; ///< grids of which no plan is kept
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PROBLEM_H
