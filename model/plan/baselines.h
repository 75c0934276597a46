// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_BASELINES_H
#define DELAY_SCHED_BASELINES_H

#include "plan/problem.h"

namespace ns3::delaysched
{

/// Which of them.
struct Baseline
{
    PlanKind kind;
    uint32_t burst = 1; ///< of frames
};

/// For a completed deployment that has a packet, lossy or not. \throws Error
Plan PlanBaseline(const Baseline& baseline,
                  const Deployment& deployment,
                  const SolveOptions& options,
                  Budget& budget);

/// The baselines keep to no slot, so the user must have asked for none.
bool SuitsBaselines(const Problem& problem);

/// The timetables of greedy, guard TDMA, frames and TDMA per node, each still of its own kind.
Proposal PlanBaselines(const Problem& problem, const std::vector<Plan>& known, Budget& budget);

/// The baseline's plan on a fine grid, or as it is if it does not bear being stretched to one.
Plan OnAFineGrid(const Problem& problem, const Plan& baseline);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_BASELINES_H
