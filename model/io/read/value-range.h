// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_VALUE_RANGE_H
#define DELAY_SCHED_VALUE_RANGE_H

#include "deployment/propagation.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

/// The least and the greatest of some values.
struct ValueRange
{
    double least = HUGE_VAL;
    double most = -HUGE_VAL;

    void Take(double value)
    {
        least = std::min(least, value);
        most = std::max(most, value);
    }

    /// For a note: "; delays 0.4 to 0.9 s", or nothing if there was no value.
    std::string Text(const std::string& what, const std::string& unit) const
    {
        if (least > most)
        {
            return "";
        }
        return "; " + what + " " + Figures(least, 4) + " to " + Figures(most, 4) + unit;
    }
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_VALUE_RANGE_H
