// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_BASELINES_H
#define DELAY_SCHED_BASELINES_H

#include "plan/problem.h"

namespace ns3::delaysched
{

/// The baselines keep to no slot, so the user must have asked for none.
bool SuitsBaselines(const Problem& problem);

/// The timetables of greedy, guard TDMA, frames and TDMA per node, each still of its own kind.
Proposal PlanBaselines(const Problem& problem, const std::vector<Plan>& known, Budget& budget);

/// The baseline's plan as one of ours, on a fine grid if its timetable bears being stretched to
/// one.
Plan Adopted(const Problem& problem, Plan baseline);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_BASELINES_H
