// SPDX-License-Identifier: GPL-2.0-only

#include "medium/live-paths.h"

#include "deployment/propagation.h"
#include "mac/ticks.h"
#include "mac/warning.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/log.h"
#include "ns3/node.h"

#include <set>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedAirspace");

LivePaths::LivePaths(const NodeContainer& nodes, const Deployment& deployment)
    : m_warn(&Warn),
      m_transceivers(nodes)
{
    if (std::set<Ptr<Node>>(nodes.Begin(), nodes.End()).size() < nodes.GetN())
    {
        throw InputError("the container holds the same node twice");
    }
    for (uint32_t index = 0; index < nodes.GetN(); ++index)
    {
        Ptr<MobilityModel> mobility = nodes.Get(index)->GetObject<MobilityModel>();
        if (!mobility)
        {
            const Position position =
                deployment.positions.empty() ? Position{} : deployment.positions[index];
            mobility = CreateObject<ConstantPositionMobilityModel>();
            mobility->SetPosition({position.x, position.y, position.z});
            nodes.Get(index)->AggregateObject(mobility);
        }
        m_indices.emplace(PeekPointer(mobility), index);
        m_mobility.push_back(mobility);
    }
    Expect(deployment, {});
}

void
LivePaths::Expect(const Deployment& deployment, Duration tolerance)
{
    m_deployment = deployment;
    m_tolerance = tolerance;
    m_warned = false;
    m_transceivers.SetTurnaround(ToTime(deployment.turnaround));
    m_planned.clear();
    for (uint32_t sender = 0; sender < m_mobility.size(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < m_mobility.size(); ++receiver)
        {
            m_planned.push_back(PathBetween(deployment, sender, receiver));
        }
    }
}

Path
LivePaths::Current(uint32_t sender, uint32_t receiver) const
{
    const Path& planned = m_planned[sender * m_mobility.size() + receiver];
    if (m_channelDelay && sender != receiver && planned.exists)
    {
        Path path = planned;
        path.delay = ToDuration(m_channelDelay(m_mobility[sender], m_mobility[receiver]));
        // The channel's delays are whole ticks.
        return std::chrono::abs(path.delay - planned.delay) < TICK ? planned : path;
    }
    if (!m_deployment.paths.empty())
    {
        return planned;
    }
    const Vector from = m_mobility[sender]->GetPosition();
    const Vector to = m_mobility[receiver]->GetPosition();
    const auto stayed = [&](const Vector& now, uint32_t node) {
        const Position& then = m_deployment.positions[node];
        return now.x == then.x && now.y == then.y && now.z == then.z;
    };
    if (stayed(from, sender) && stayed(to, receiver))
    {
        return planned;
    }
    return PathOver(m_deployment, Distance({from.x, from.y, from.z}, {to.x, to.y, to.z}));
}

Path
LivePaths::Between(uint32_t sender, uint32_t receiver)
{
    const Path& planned = m_planned[sender * m_mobility.size() + receiver];
    const Path path = Current(sender, receiver);
    const Duration error = std::chrono::abs(path.delay - planned.delay);
    if (!m_warned && (path.exists != planned.exists || error > m_tolerance))
    {
        NS_LOG_INFO("the path from " << sender << " to " << receiver << " has left the plan");
        m_warned = true;
        m_warn((m_channelDelay ? "nodes have moved, or the channel differs from the plan: "
                               : "nodes have moved: ") +
               LinkName(m_deployment, {sender, receiver}) +
               (path.exists != planned.exists
                    ? " has crossed the interference range"
                    : " is off by " + FormatDuration(error) +
                          ", beyond the schedule's tolerance of " + FormatDuration(m_tolerance)));
    }
    return path;
}

Path
LivePaths::Between(const Ptr<MobilityModel>& sender, const Ptr<MobilityModel>& receiver)
{
    const auto from = m_indices.find(PeekPointer(sender));
    const auto to = m_indices.find(PeekPointer(receiver));
    // A script may put a device of its own, such as a jammer, on the channel.
    return from == m_indices.end() || to == m_indices.end()
               ? PathOver(m_deployment, sender->GetDistanceFrom(receiver))
               : Between(from->second, to->second);
}

void
LivePaths::CheckPathsFrom(uint32_t sender)
{
    for (uint32_t node = 0; m_channelDelay && !m_warned && node < m_mobility.size(); ++node)
    {
        Between(sender, node);
    }
}

Duration
LivePaths::LongestPath() const
{
    Duration longest{};
    for (uint32_t sender = 0; sender < m_mobility.size(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < m_mobility.size(); ++receiver)
        {
            for (const Path& path :
                 {Current(sender, receiver), m_planned[sender * m_mobility.size() + receiver]})
            {
                longest = std::max(longest, path.delay + path.spread);
            }
        }
    }
    return longest;
}

} // namespace ns3::delaysched
