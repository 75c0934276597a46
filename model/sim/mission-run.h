// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_MISSION_RUN_H
#define DELAY_SCHED_MISSION_RUN_H

#include "sim/run-length.h"
#include "sim/timeline.h"

namespace ns3::delaysched
{

// How long a run on tracks lasts, and which part of it counts. Times are from the mission's start.

/// `seconds` as a mission's length. \throws Error
Duration CheckedMissionLength(double seconds);

/// When the last round ends, and the simulated nodes halt.
Duration EndOfPhases(const Timeline& timeline);

/**
 * How long the sources are on: as asked, or else for the whole mission. Saturated ones then go on
 * to the end of its last round.
 * \throws InputError if nodes would move on after the plan's last phase
 */
RunSpan SpanOfMission(const Plan& mission, Traffic::Kind traffic, const std::optional<Time>& asked);

/// The span, cut down to the length of the mission if the deployment is one.
RunSpan WithinMission(const RunSpan& span, const Deployment& deployment);

/// A saturated score counts whole rounds. All else counts the same time in every row, since rounds
/// differ from row to row, and demands come and go.
Windows WindowsOfMission(const Timeline& timeline, const RunSpan& span, Traffic::Kind traffic);

/// The rounds of a phase before then, in which packets may set out on one of its routes.
double OpenRoundsBefore(const Time& end, const Timeline& timeline, size_t phase, size_t route);

/// The packets of each demand that saturated sources launch before then and that arrive, where a
/// period holds fractions of them.
std::vector<double> SharesBefore(const Time& end, const Timeline& timeline);

/**
 * Plans without tracks that stand for equal parts of the time before `end`; those without turns are
 * left out. Each period takes its share of the seams. A plan without tracks stands for itself.
 */
std::vector<Plan> SampleOfPhases(const Plan& plan, const Time& end, int count);

/// Whether all phases serve the same demands, with packets of the same lengths.
bool ServesEvenly(const Timeline& timeline);

/// The traffic, with the shares that the whole timeline gives it if it has none.
Traffic WithShares(Traffic traffic, const Timeline& timeline);

/// OutlookOf any plan. On tracks it has the whole mission's capacity, and the slowest settling.
Outlook OutlookOf(const Plan& plan, const Traffic& traffic, uint32_t batch);

/// The same under contention.
Outlook OutlookOfContention(const Deployment& deployment, const Traffic& traffic, uint32_t batch);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_MISSION_RUN_H
