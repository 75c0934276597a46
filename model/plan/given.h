// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_GIVEN_H
#define DELAY_SCHED_GIVEN_H

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/// The public function, with the objective, weights and limits for its routes and its score.
Plan PlanFromSchedule(const Deployment& deployment,
                      const Timing& timing,
                      const Schedule& schedule,
                      std::vector<Route> routes,
                      const SolveOptions& options);

/// The public function, with the objective, weights and limits for its routes and its score.
Plan PlanFromTimetable(const Deployment& deployment,
                       Timetable timetable,
                       std::vector<Route> routes,
                       const SolveOptions& options);

/// The public function, with the objective, weights and limits for its routes and its score.
Plan PlanFromPhases(const Deployment& deployment,
                    std::vector<MissionPhase> phases,
                    const SolveOptions& options);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_GIVEN_H
