// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_GRID_RACE_H
#define DELAY_SCHED_GRID_RACE_H

#include "plan/problem.h"

namespace ns3::delaysched
{

bool SuitsGridSolver(const Problem& problem);

/// Solves on each coarse grid, slot by slot. The best plan comes first.
Proposal SolveOnGrids(const Problem& problem, const std::vector<Plan>& known, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_GRID_RACE_H
