// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_EXPOSURE_H
#define DELAY_SCHED_EXPOSURE_H

#include "deployment/propagation.h"

#include <functional>

namespace ns3::delaysched
{

/// A sending node whose signal can cost a link its packet.
struct Interferer
{
    uint32_t node;
    Path path; ///< to the link's receiver, at its loudest
    Disturbance disturbance;
};

/// What one receiver of a link has to bear.
struct Exposure
{
    uint32_t link;
    uint32_t sender;
    uint32_t receiver;
    Path wanted;
    std::vector<Interferer> interferers; ///< fatal ones first, then from strong to weak
};

/// Calls `visit` for each receiver of each link of a completed deployment, in order of link.
void ForEachExposure(const Deployment& deployment, const std::function<void(Exposure&)>& visit);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_EXPOSURE_H
