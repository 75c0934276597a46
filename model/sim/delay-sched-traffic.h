// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TRAFFIC_H
#define DELAY_SCHED_TRAFFIC_H

#include <vector>

namespace ns3::delaysched
{

/**
 * \addtogroup delay-sched
 * @{
 */

/// Packets of the full size, made up for every link or flow that has a route.
struct Traffic
{
    /// When packets are created.
    enum class Kind
    {
        SATURATED, ///< one is ready for each planned transmission of a source
        CONSTANT,  ///< at even intervals, from a random phase
        POISSON    ///< at exponential intervals
    };

    Kind kind = Kind::SATURATED; ///< when packets are created
    double load = 0.5;           ///< unless saturated: time on air created per unit of time
    /// How the load is split among the flows, or links. Empty: as the schedule's rates are.
    std::vector<double> shares{};
};

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TRAFFIC_H
