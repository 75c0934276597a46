// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LOSSES_H
#define DELAY_SCHED_LOSSES_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/// The fraction of the pair's packets that arrive when nothing collides.
double DeliveryOf(const Deployment& deployment, const Link& pair);

/// Whether some pair loses packets without a collision.
bool IsLossy(const Deployment& deployment);

/// \throws InputError unless deliveries, spells and retries make sense
void CheckLosses(const Deployment& deployment);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LOSSES_H
