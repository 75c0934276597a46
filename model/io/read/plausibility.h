// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLAUSIBILITY_H
#define DELAY_SCHED_PLAUSIBILITY_H

#include "io/read/input-file.h"

namespace ns3::delaysched
{

/// Warns of what no real site has, whatever the format was, or refuses it. `source` is its name.
void CheckPlausibility(const std::string& source, const Deployment& deployment, Reading& reading);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLAUSIBILITY_H
