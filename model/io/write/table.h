// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TABLE_H
#define DELAY_SCHED_TABLE_H

#include "ns3/delay-sched-types.h"

#include <string>
#include <vector>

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
/// To four digits, where FormatDuration is exact.
std::string ReadableTime(Duration time);
/// Rounded down, so that 100% means all.
std::string Percentage(double fraction);
/// The unit in which to show times across this span, and how many of it make a second.
std::pair<const char*, double> TimeUnit(Duration span);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TABLE_H
