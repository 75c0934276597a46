// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LINKS_H
#define DELAY_SCHED_LINKS_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/// Checks the links and their details, and lists those that are only implied. \throws Error
void CompleteLinks(Deployment& deployment);

/// \throws InputError, which begins with `place`, unless the ends are two different nodes
void CheckEnds(const Deployment& deployment, const Link& link, const std::string& place);

/// Whether the link is addressed to all, or to a list of several.
bool IsMulticast(const Deployment& deployment, uint32_t link);

/// Whether the link is listed only as the way back of a reliable one.
bool OnlyAcks(const Deployment& deployment, uint32_t link);

/// Whether flows may use the link: it has one receiver, and their packets fit.
bool CarriesFlows(const Deployment& deployment, uint32_t link);

/// For a message about a link that carries no flows: "is a multicast", or why they do not fit.
std::string WhyNoFlows(const Deployment& deployment, uint32_t link);

/// For a message: why the links lead from this node to only some of the others.
std::string WhyCutOff(const Deployment& deployment, uint32_t source);

/// The link's own time on air, or else the deployment's; zero if there is neither.
Duration PacketOf(const Deployment& deployment, uint32_t link);

/// The greatest PacketOf any link.
Duration LongestPacket(const Deployment& deployment);

/// The deployment with only these links.
Deployment WithLinks(Deployment deployment, const std::vector<uint32_t>& links);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LINKS_H
