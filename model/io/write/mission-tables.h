// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_MISSION_TABLES_H
#define DELAY_SCHED_MISSION_TABLES_H

#include "io/write/table.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

// A plan with phases has too many turns to list, so these sum it up.

/// "60 phases, with periods of 2.8 s to 3.1 s"
std::string PhasesInWords(const Plan& mission);

/// Why a mission scores 0, if a demand with a weight gets no turn at all; else empty.
std::string StarvationInWords(const Plan& plan);

/// Each link's turns, the part of the mission in which it has any, and its longest wait.
Table MissionLinkTable(const Plan& mission);

/// Of a plan with flows: for each, the part of the mission in which it has a route, and the route
/// that it has longest.
Table MissionFlowTable(const Plan& mission);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_MISSION_TABLES_H
