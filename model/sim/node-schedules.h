// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_NODE_SCHEDULES_H
#define DELAY_SCHED_NODE_SCHEDULES_H

#include "mac/node-schedule.h"
#include "sim/timeline.h"

namespace ns3::delaysched
{

/// \throws InputError unless the plan has a timetable or phases, and these fit its deployment
void RequireWellFormed(const Plan& plan);

/**
 * What each node needs of a plan that starts then.
 * \throws InputError if a reliable hop in use has no turn back
 */
std::vector<NodeSchedule> SchedulesOfNodes(const Plan& plan,
                                           const Timeline& timeline,
                                           const Modem& modem,
                                           const Time& start);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_NODE_SCHEDULES_H
