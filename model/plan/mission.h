// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_MISSION_H
#define DELAY_SCHED_MISSION_H

#include "core/budget.h"
#include "plan/stages.h"

namespace ns3::delaysched
{

/// The phases of a completed deployment with tracks: ours, or a baseline's. \throws Error
Plan PlanMission(const std::optional<Baseline>& baseline,
                 const Deployment& mission,
                 const SolveOptions& options,
                 Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_MISSION_H
