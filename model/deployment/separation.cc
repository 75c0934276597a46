// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/separation.h"

#include "core/stated-limits.h"

namespace ns3::delaysched
{

Duration
MarginOf(const Deployment& deployment)
{
    return deployment.margin.value_or(PHY_MARGIN);
}

} // namespace ns3::delaysched
