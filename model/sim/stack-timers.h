// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_STACK_TIMERS_H
#define DELAY_SCHED_STACK_TIMERS_H

#include "sim/installation.h"

namespace ns3::delaysched
{

/// Gives a warning: its topic, of which the user is told once, and its text.
using Advise = std::function<void(const std::string&, const std::string&)>;

/// The 6LoWPAN device on top of this one, if there is any.
Ptr<NetDevice> SixLowPanOn(const Ptr<NetDevice>& device);

/**
 * ns-3's timeouts for reassembly, ARP and neighbour discovery suit links of milliseconds. This
 * raises those that are too short for the plan; of one that the script has set, it warns instead.
 */
void SuitTimersToPlan(const Installation& installation, const Advise& advise);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_STACK_TIMERS_H
