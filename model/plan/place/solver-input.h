// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_SOLVER_INPUT_H
#define DELAY_SCHED_PLACE_SOLVER_INPUT_H

#include "core/budget.h"
#include "plan/size/workload.h"

namespace ns3::delaysched
{

// The way to the solver, which knows only links, flows and weights, and back.

/// A workload without shared turns, in the solver's terms.
struct SolverInput
{
    explicit SolverInput(const Workload& workload);

    Deployment site;
    SolveOptions options;
};

struct Solved
{
    Solution solution; ///< its value counts in LongestPacket, or in flows' packets, per slot
    bool conservative = false; ///< as Plan::conservative
};

/// \throws LimitError also if the budget is interrupted while a large network is converted
Solved SolveOnGrid(const SolverInput& input,
                   const Timing& grid,
                   Budget& budget,
                   Preference preference = Preference::THROUGHPUT);

/// Where a solution is conservative, replaces its bound by one that holds for the true model.
void BoundTrueModel(Solved& solved, const SolverInput& input, const Timing& grid, Budget& budget);

/// Both of those for frames with guard intervals.
Solved SolveFrames(const SolverInput& input, Budget& budget);

/// The solver's answer to the workload, laid out as this timetable.
Draft DraftOf(const Workload& workload, Solved solved, Timetable timetable, const Timing& grid);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_SOLVER_INPUT_H
