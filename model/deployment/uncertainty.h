// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_UNCERTAINTY_H
#define DELAY_SCHED_UNCERTAINTY_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/// The deployment's, or else none at all.
Uncertainty UncertaintyOf(const Deployment& deployment);

/// How many metres the node may be off.
double RadiusOf(const Deployment& deployment, uint32_t node);

/// Whether every node has a radius of its own, so that Uncertainty::position says nothing.
bool AllHaveRadii(const Deployment& deployment);

/// Whether only one sea fits the deployment.
bool IsExact(const Deployment& deployment);

/// Whether no delay differs from the stated one: the deployment is exact, and has no tracks.
bool HasFixedDelays(const Deployment& deployment);

/// The deployment without its uncertainty and radii.
Deployment Exact(Deployment deployment);

/// \throws InputError, which begins with `place`, unless the deployment can have this uncertainty
void CheckUncertainty(const Deployment& deployment,
                      const Uncertainty& uncertainty,
                      const std::string& place);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_UNCERTAINTY_H
