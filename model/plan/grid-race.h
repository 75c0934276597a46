// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_GRID_RACE_H
#define DELAY_SCHED_GRID_RACE_H

#include "core/budget.h"
#include "plan/ranking.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/// Solves a completed deployment on each grid, slot by slot. Returns the plans, best first.
std::vector<Plan> SolveOnGrids(const Deployment& deployment,
                               const std::vector<Timing>& grids,
                               const SolveOptions& options,
                               const Ranking& ranking,
                               Budget& budget);

PlanQuality QualityOf(const Plan& plan);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_GRID_RACE_H
