// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLAN_MEASURES_H
#define DELAY_SCHED_PLAN_MEASURES_H

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

// A plan's timetable is only one phase of a mission. These hold for the whole, with or without
// phases.

/// Its one timetable, or those of its phases. They refer to the plan.
std::vector<const Timetable*> TimetablesOf(const Plan& plan);

/// Over the rounds that have turns.
Duration MeanPeriodOf(const Plan& plan);

/// The longest time between two starts of one link, even if it is out of reach meanwhile.
Duration LongestWaitOf(const Plan& plan);

/// As PositionTolerance. A mission has none.
std::optional<double> PositionToleranceOf(const Plan& plan);

/// Of a plan that has phases.
Duration MissionLengthOf(const Plan& mission);

/// How long the phase runs before the mission ends.
Duration TimeWithin(const Plan& mission, const MissionPhase& phase);

/// What a link gets in a whole mission. A shared turn counts for each of its links.
struct LinkService
{
    int64_t turns = 0;
    Duration served{}; ///< the phases in which it has turns
    Duration longestWait{};
};

/// For each link of a plan that has phases.
std::vector<LinkService> LinkServicesOf(const Plan& mission);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLAN_MEASURES_H
