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

/// Whether planning has to count what arrives: packets are lost, or acknowledged, or both.
bool CountsArrivals(const Deployment& deployment);

/// Whether the link's packets are acknowledged and resent. Multicasts never are.
bool IsAcknowledged(const Deployment& deployment, uint32_t link);

/// The most frames that one short turn back is planned to answer. More would delay the resends.
constexpr uint32_t MOST_FRAMES_PER_ACK = 64;

/**
 * The length of a short turn, which answers so many frames and takes no packet. Nothing unless
 * links are reliable and such a turn is much shorter than any packet.
 */
std::optional<Duration> AckTime(const Deployment& deployment,
                                uint32_t frames = MOST_FRAMES_PER_ACK);

/// The frames that one turn back can answer: that many, or fewer if the packets are small.
uint32_t FramesPerAck(const Deployment& deployment);

/// How far a sender may run ahead of what the receiver has confirmed, in packets.
constexpr uint32_t RELIABLE_WINDOW = 2048;

/// Whether a turn of this length is such a short one.
bool IsAckTurn(const Deployment& deployment, Duration length);

/// \throws InputError unless deliveries, spells and retries make sense
void CheckLosses(const Deployment& deployment);

/// The deployment on clean links, without acknowledgements.
Deployment WithoutLosses(Deployment deployment);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LOSSES_H
