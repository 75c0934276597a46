// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_FRAMES_DIRECT_H
#define DELAY_SCHED_FRAMES_DIRECT_H

#include "core/budget.h"
#include "plan/problem/demands.h"

namespace ns3::delaysched
{

/// Frames found without the solver.
struct DirectFrames
{
    Solution solution;        ///< for the whole deployment, with a true bound
    bool worthSolving = true; ///< whether the solver might do better
};

/**
 * Gives each demand its share on its shortest route, and packs that into frames. This is optimal
 * where all links conflict. `frameSeconds` has the time of a frame for each link alone, or is
 * empty if all frames are equally long.
 * \return nothing if there is no demand, or if the cap on the period leaves no room for this
 */
std::optional<DirectFrames> PackDirectly(const Deployment& deployment,
                                         const SolveOptions& options,
                                         const std::vector<double>& frameSeconds,
                                         Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_FRAMES_DIRECT_H
