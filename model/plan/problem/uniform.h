// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_UNIFORM_H
#define DELAY_SCHED_UNIFORM_H

#include "core/random.h"

namespace ns3::delaysched
{

/// Above 0, and up to 1.
inline double
Uniform(Random& random)
{
    return static_cast<double>((random.Next() >> 11) + 1) * 0x1p-53;
}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_UNIFORM_H
