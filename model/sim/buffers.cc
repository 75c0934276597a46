// SPDX-License-Identifier: GPL-2.0-only

#include "sim/buffers.h"

#include "ns3/delay-sched-mac.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

// Each link in use adds the greatest of these to its sender's buffer. More loses fewer packets just
// below the capacity, and makes them wait longer above it.
constexpr int64_t BUFFERED_PER_LINK = 100;
constexpr int64_t BUFFERED_PERIODS = 2;
constexpr int64_t BUFFERED_BATCHES = 20;

/// The value that the script or its command line gave one of SlotMac's limits, if any.
std::optional<uint32_t>
UsersDefault(const std::string& attribute)
{
    TypeId::AttributeInformation information;
    if (!SlotMac::GetTypeId().LookupAttributeByName(attribute, &information) ||
        information.initialValue == information.originalInitialValue)
    {
        return std::nullopt;
    }
    return DynamicCast<const UintegerValue>(information.initialValue)->Get();
}

uint32_t
BufferNeededIn(const Regime& regime, const Deployment& deployment, uint32_t batch)
{
    std::vector<int64_t> packets(deployment.links.size());
    for (size_t route = 0; route < regime.routes.size(); ++route)
    {
        for (uint32_t link : regime.routes[route].links)
        {
            packets[link] += std::llround(std::ceil(regime.traffic[route].launched));
        }
    }
    std::vector<int64_t> needs(deployment.nodes.size());
    for (size_t link = 0; link < packets.size(); ++link)
    {
        needs[deployment.links[link].sender] += packets[link] > 0
                                                    ? std::max({BUFFERED_PER_LINK,
                                                                BUFFERED_PERIODS * packets[link],
                                                                BUFFERED_BATCHES * batch})
                                                    : 0;
    }
    return std::max(BUFFERED_PER_LINK, *std::max_element(needs.begin(), needs.end()));
}

} // namespace

uint32_t
BufferNeededFor(const Deployment& deployment, const Timeline& timeline, uint32_t batch)
{
    uint32_t needed = 0;
    for (const Regime& regime : timeline.regimes)
    {
        needed = std::max(needed, BufferNeededIn(regime, deployment, batch));
    }
    return needed;
}

Buffers
BuffersFor(std::optional<uint32_t> asked, uint32_t needed, size_t nodes)
{
    if (asked == 0U)
    {
        throw InputError("buffer: must be at least 1");
    }
    Buffers buffers{needed};
    if (const std::optional<uint32_t> limit = UsersDefault("QueueLimit"))
    {
        // Then only that limit binds.
        buffers = {static_cast<uint32_t>(std::min<uint64_t>(UINT32_MAX, *limit * (nodes - 1))),
                   *limit};
    }
    buffers.perNode = asked.value_or(UsersDefault("BufferLimit").value_or(buffers.perNode));
    return buffers;
}

} // namespace ns3::delaysched
