// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SEPARATION_H
#define DELAY_SCHED_SEPARATION_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/// The least silence between two signals at a listener.
Duration MarginOf(const Deployment& deployment);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SEPARATION_H
