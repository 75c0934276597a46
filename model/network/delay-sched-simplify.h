// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SIMPLIFY_H
#define DELAY_SCHED_SIMPLIFY_H

#include "ns3/delay-sched-network.h"

namespace ns3::delaysched
{

/**
 * \addtogroup delay-sched
 * @{
 */

/**
 * \param network the links and their collisions
 * \param links indices of the links to keep
 * \return the network of just these links, in this order; patterns with any other link vanish
 */
Network Subnetwork(const Network& network, const std::vector<uint32_t>& links);

/**
 * \param network the links and their collisions
 * \param assignment b, a shift in slots for each link
 * \return the paper's N_b, whose offsets are D(l, l') + b(l) - b(l')
 */
Network ApplyVertexAssignment(const Network& network, const std::vector<int64_t>& assignment);

/**
 * \param network the links and their collisions
 * \return a vertex assignment b for which the character of N_b is least
 */
std::vector<int64_t> BestVertexAssignment(const Network& network);

/**
 * \param network the links and their collisions
 * \return the paper's (L, I, 0), whose schedules are the frames of framed scheduling
 */
Network WithoutDelays(const Network& network);

/// A connected part of a network, shifted and divided. It has the same rates as those links had.
struct Component
{
    Network network;                 ///< the simplified part
    std::vector<uint32_t> links;     ///< its links' indices in the original
    std::vector<int64_t> assignment; ///< the shift of each link, in original slots
    int64_t divisor = 1;             ///< original slots per simplified slot
};

/**
 * Splits a network into components, divides each by the largest common divisor that any shift
 * exposes, and shifts it to the least character. The last step is left out where links times
 * collisions exceeds 20 million.
 * \param network the links and their collisions
 * \return the components, which hold each link once
 */
std::vector<Component> Simplify(const Network& network);

/**
 * \param component one result of Simplify
 * \param simplified a schedule of the component's network
 * \return the schedule of the component's original links that it stands for
 */
Schedule RestoreSchedule(const Component& component, const Schedule& simplified);

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SIMPLIFY_H
