// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_FINISH_H
#define DELAY_SCHED_FINISH_H

#include "plan/problem/draft.h"
#include "plan/problem/problem.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/**
 * The only maker of a Plan. It measures the draft and, unless that was given, predicts its delay at
 * the problem's load. `bound` holds for every score.
 * \throws std::logic_error if a draft that was not given fails the check in continuous time
 */
Plan Finish(const Problem& problem,
            Draft draft,
            PlanKind kind,
            std::optional<double> bound = std::nullopt);

/// The other way, as far as timetable, routes and grid go.
Draft DraftOf(const Plan& plan);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_FINISH_H
