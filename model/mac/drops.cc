// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/delay-sched-drops.h"

#include <array>

namespace ns3::delaysched
{

const char*
ToString(DropReason reason)
{
    return std::array{"too_long",
                      "no_link",
                      "queue_full",
                      "phy_off",
                      "out_of_range",
                      "half_duplex",
                      "interference",
                      "turnaround",
                      "phy_error",
                      "retry_limit"}
        .at(static_cast<size_t>(reason));
}

} // namespace ns3::delaysched
