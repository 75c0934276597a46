// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_NUMBERS_H
#define DELAY_SCHED_NUMBERS_H

#include "io/read/roles.h"

namespace ns3::delaysched
{

/// Bytes of a number or an angle. The regular expressions that read them recurse on each.
constexpr size_t LONGEST_NUMBER = 100;

/// Splits "30 m" into its number and, if the quantity has that unit, its factor.
std::pair<std::string, std::optional<double>> WithoutUnit(const std::string& field, Quantity of);

/// The number, if the field is one with any of these decimal marks.
std::optional<double> ReadNumber(const std::string& field, std::string_view marks = ".,");

/// Whether the cell is empty, or holds a mark such as NaN.
bool IsMissing(const std::string& cell);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_NUMBERS_H
