// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SURVEY_H
#define DELAY_SCHED_SURVEY_H

#include "medium/parts.h"

#include "ns3/delay-sched-deployment.h"
#include "ns3/node-container.h"

namespace ns3::delaysched
{

/// Whether the user's parts bear on a plan for this medium.
bool PartsMatter(Medium medium, const Parts& parts);

/// \throws InputError unless the parts are of the deployment's medium, and can run it
void RequireFittingParts(const Deployment& deployment, const Parts& parts);

/// Gives a deployment without a modem the bit rate of the user's PHY, if that has one.
void AdoptBitRate(Deployment& deployment, const Parts& parts);

/**
 * Writes into the deployment what the user's parts really do: the PHY's bit rate, power and
 * threshold, and the channel's noise, delays, losses and echoes between the nodes where they are
 * now. The deployment must give the packet or the modem.
 * \param chooseModel whether to pick the collision rule that is safe for these parts
 */
void SurveyParts(Deployment& deployment,
                 const NodeContainer& nodes,
                 const Parts& parts,
                 bool chooseModel);

/// A warning, if the PHY locks onto frames of links with turns that its error model then rejects.
std::optional<std::string> HopelessLinks(const Deployment& deployment,
                                         const Timetable& timetable,
                                         const Modem& modem,
                                         const Parts& parts);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SURVEY_H
