// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TABLES_H
#define DELAY_SCHED_TABLES_H

#include "ns3/delay-sched-io.h"

namespace ns3::delaysched
{

/// Results in words and figures, for the terminal and for pages alike.
struct Table
{
    std::string id;                    ///< names it on a page
    std::vector<std::string> headings; ///< empty for a list of names and values
    std::string alignment;             ///< 'l' or 'r' per column
    std::vector<std::vector<std::string>> rows;
};

std::string ToText(const Table& table);
/// The tables that have rows, with empty lines between them.
std::string ToText(const std::vector<Table>& tables);

std::string Fixed(double value, int decimals);
/// Four significant digits, without an exponent where that is readable.
std::string Short(double value);
const char* NameOf(Objective objective);
/// "2 R(a) + R(b) <= 1"
std::string Inequality(const Facet& facet, const std::vector<std::string>& linkNames);

Table SummaryTable(const Solution& solution);
Table SummaryTable(const Plan& plan);
/// Each link's rate, and its row of the schedule up to `slots` slots.
Table ScheduleTable(const Schedule& schedule,
                    const std::vector<std::string>& linkNames,
                    size_t slots = 96);
Table GridTable(const Plan& plan);
Table RouteTable(const Plan& plan);
/// The MACs side by side; then their flows and their losses, if there are any.
std::vector<Table> RunTables(const std::vector<RunResult>& runs);
Table LinkTable(const std::vector<LinkStatistics>& links);
std::vector<Table> RegionTables(const Region& region, const std::vector<std::string>& linkNames);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TABLES_H
