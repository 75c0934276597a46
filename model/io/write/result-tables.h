// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RESULT_TABLES_H
#define DELAY_SCHED_RESULT_TABLES_H

#include "io/write/conditions.h"
#include "io/write/table.h"

#include "ns3/delay-sched-io.h"

namespace ns3::delaysched
{

const char* NameOf(Objective objective);

/// The packets that a link sends in a frame or, under TDMA per node, the busiest node in a period.
uint32_t BurstOf(const Plan& plan);

/// Adds the sea and any losses to a list of names and values.
void AddConditions(const Deployment& deployment, Table& table);
Table SummaryTable(const Solution& solution);
Table SummaryTable(const Plan& plan);
/// Each link's rate, and its row of the schedule up to `slots` slots.
Table ScheduleTable(const Schedule& schedule,
                    const std::vector<std::string>& linkNames,
                    size_t slots = 96);
/// The schedule as rows of dots where these are readable, and otherwise as each link's starts.
/// Of a mission, what each link gets in all.
Table TurnTable(const Plan& plan, size_t mostRows);
/// Whether the plan's grid has few enough slots to draw them all.
bool HasShortGrid(const Plan& plan);
/// Whether every start, in every period, is a whole number of slots.
bool StartsOnGrid(const Timetable& timetable, Duration slot);
Table GridTable(const Plan& plan);
Table RouteTable(const Plan& plan);
/// What is proven about the plan, such as "within 0.01% of any schedule"; empty if little is.
std::string ProvenQuality(const Plan& plan);

/// The MACs side by side, what to keep in mind, the set-up, and any flows and losses.
std::vector<Table> RunTables(const std::vector<RunResult>& runs, const RunConditions& conditions);
std::string ToText(const std::vector<RunResult>& runs, const RunConditions& conditions);
Table LinkTable(const std::vector<LinkStatistics>& links);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RESULT_TABLES_H
