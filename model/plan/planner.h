// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLANNER_H
#define DELAY_SCHED_PLANNER_H

#include "core/budget.h"
#include "plan/stages.h"

namespace ns3::delaysched
{

/// What is known beyond the site, where its plan is one of a mission's.
struct Circumstances
{
    /// The search also starts from this, which was made for the same links and demands.
    const Draft* earlier = nullptr;
    double lostRoundsPerSecond = 0; ///< as in Problem
};

/**
 * The delay-aware plan of a completed deployment, for any objective and any losses. On tracks, the
 * one timetable holds for all moments of them. \throws Error
 */
Plan PlanSite(const Deployment& deployment,
              const SolveOptions& options,
              Budget& budget,
              const Circumstances& circumstances = {});

/// For a completed deployment that has a packet, lossy or not. \throws Error
Plan PlanBaseline(const Baseline& baseline,
                  const Deployment& deployment,
                  const SolveOptions& options,
                  Budget& budget,
                  const Circumstances& circumstances = {});

/// The same frames with another burst. \throws Error
Plan PlanWithBurst(const Plan& framed, uint32_t burst);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLANNER_H
