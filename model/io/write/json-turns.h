// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_JSON_TURNS_H
#define DELAY_SCHED_JSON_TURNS_H

#include "io/write/json-results.h"

namespace ns3::delaysched
{

// Timetables and phases, with every digit of their times. The plan must outlive an emitter.

Emitter TimetableEmitter(const Plan& plan);
Emitter PhasesEmitter(const Plan& mission);

Document DescribeRoutes(const Deployment& deployment, const std::vector<Route>& routes);

/// The nearest double. ToSeconds rounds twice, which shows in a period of hours.
double PreciseSeconds(Duration time);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_JSON_TURNS_H
