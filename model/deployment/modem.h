// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_MODEM_H
#define DELAY_SCHED_MODEM_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/// Sender, receiver and a 16-bit protocol number.
constexpr uint32_t HEADER_BYTES = 4;

/// Sender, receiver, a code for the protocol, the packet's number and an acknowledgement.
constexpr uint32_t RELIABLE_HEADER_BYTES = 8;

/// A bare acknowledgement has this many bytes, and then for each neighbour so many and a bitmap.
constexpr uint32_t BARE_FRAME_BYTES = 3;
constexpr uint32_t BARE_ENTRY_BYTES = 4;

constexpr uint32_t MAX_PAYLOAD_BYTES = 65000;

/// What each of the deployment's frames carries beside its payload.
uint32_t HeaderBytes(const Deployment& deployment);

/// The modem's bits per second; the deployment has them if they are not whole.
Rational BitRateOf(const Deployment& deployment, const Modem& modem);

/// Time on air of a whole frame, with the overhead, rounded up to a tick.
Duration FrameAirTime(const Deployment& deployment, const Modem& modem, uint32_t frameBytes);

/// A turn that acknowledges neighbours, each of which has sent so many packets since the last.
Duration AckAirTime(const Deployment& deployment,
                    const Modem& modem,
                    uint32_t packets = 0,
                    uint32_t neighbours = 1);

/// Time on air of this payload, with the header and the overhead, rounded up to a tick.
Duration AirTime(const Deployment& deployment, const Modem& modem, uint32_t payloadBytes);

/// Time on air of the modem's own payload.
Duration AirTime(const Deployment& deployment, const Modem& modem);

/// The greatest payload whose time on air is at most `length`; 0 if there is none.
uint32_t BytesThatFit(const Deployment& deployment, const Modem& modem, Duration length);

/// The payload of a turn: all that fits, but in the common packet no more than the modem's own.
uint32_t PayloadFor(const Deployment& deployment, const Modem& modem, Duration length);

/**
 * The modem to simulate: the deployment's, or else one whose bit rate fills each of the
 * deployment's lengths to within 1%. `packet` stands in if the deployment has none.
 */
Modem ModemFor(const Deployment& deployment, Duration packet);

/// A time on air that whole bytes at a whole bit rate give: at most `most`, within 0.1% of it.
Duration RealisablePacket(Duration most);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_MODEM_H
