// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_MISSION_TOTALS_H
#define DELAY_SCHED_MISSION_TOTALS_H

#include "plan/stages.h"

namespace ns3::delaysched
{

/**
 * As Finish, for the phases of a completed mission.
 * \throws std::logic_error if phases that were not given fail the check
 */
Plan FinishMission(const Deployment& mission,
                   const SolveOptions& options,
                   std::vector<MissionPhase> phases,
                   const Baseline& origin);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_MISSION_TOTALS_H
