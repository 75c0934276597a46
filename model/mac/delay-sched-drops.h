// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_DROPS_H
#define DELAY_SCHED_DROPS_H

#include <cstddef>

namespace ns3::delaysched
{

/**
 * \addtogroup delay-sched
 * @{
 */

/// Why a packet did not arrive.
enum class DropReason
{
    TOO_LONG,     ///< refused: it would outlast every turn towards that neighbour
    NO_LINK,      ///< refused: the schedule has no slot towards that neighbour
    QUEUE_FULL,   ///< refused: the neighbour's queue, or the node's buffer, is at its limit
    PHY_OFF,      ///< the sender or the receiver was asleep or out of energy
    OUT_OF_RANGE, ///< sent, but too weak at the receiver
    HALF_DUPLEX,  ///< sent, but the receiver was sending
    INTERFERENCE, ///< sent, but other signals overlapped it, of this network or of another
    TURNAROUND,   ///< sent, but the receiver was sending too shortly before or after it
    PHY_ERROR,    ///< sent and heard, but the PHY's error model rejected it in the noise
    RETRY_LIMIT   ///< resent as often as allowed, and never received
};

/// The number of values of DropReason.
constexpr size_t DROP_REASONS = 10;

/**
 * \param reason why a packet did not arrive
 * \return the reason as in the JSON results, such as "queue_full"
 */
const char* ToString(DropReason reason);

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_DROPS_H
