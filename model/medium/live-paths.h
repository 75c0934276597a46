// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LIVE_PATHS_H
#define DELAY_SCHED_LIVE_PATHS_H

#include "medium/transceivers.h"

#include "ns3/delay-sched-deployment.h"
#include "ns3/mobility-model.h"
#include "ns3/node-container.h"

#include <unordered_map>

namespace ns3::delaysched
{

/// The paths between the nodes where they are now. Our own channels ask it, in both media.
class LivePaths
{
  public:
    using DelayModel = std::function<Time(const Ptr<MobilityModel>&, const Ptr<MobilityModel>&)>;

    /// Nodes without a mobility model get a fixed one at their planned position.
    LivePaths(const NodeContainer& nodes, const Deployment& deployment);

    /// From now on, compares the paths with this deployment's, and warns once past the tolerance.
    void Expect(const Deployment& deployment, Duration tolerance);

    void OnMoved(std::function<void(const std::string&)> warn)
    {
        m_warn = std::move(warn);
    }

    /// On the user's channel, the delays are that channel's.
    void Follow(DelayModel delay)
    {
        m_channelDelay = std::move(delay);
    }

    /// The user's channel never asks, so this compares a sender's paths when it sends.
    void CheckPathsFrom(uint32_t sender);

    /// Tells whether the channel may withhold a signal altogether, and not just weaken it.
    void SetMayDrop(bool mayDrop)
    {
        m_mayDrop = mayDrop;
    }

    bool MayDrop() const
    {
        return m_mayDrop;
    }

    Transceivers& GetTransceivers()
    {
        return m_transceivers;
    }

    const Deployment& GetDeployment() const
    {
        return m_deployment;
    }

    Path Between(uint32_t sender, uint32_t receiver);
    Path Between(const Ptr<MobilityModel>& sender, const Ptr<MobilityModel>& receiver);
    /// The longest that any signal, its echoes included, is under way.
    Duration LongestPath() const;

  private:
    Path Current(uint32_t sender, uint32_t receiver) const;

    std::vector<Ptr<MobilityModel>> m_mobility;
    std::unordered_map<const MobilityModel*, uint32_t> m_indices;
    Deployment m_deployment;
    std::vector<Path> m_planned;
    Duration m_tolerance{};
    bool m_warned = false;
    std::function<void(const std::string&)> m_warn;
    DelayModel m_channelDelay;
    bool m_mayDrop = false;
    Transceivers m_transceivers;
};

/// The loss that stands for a path that does not exist.
constexpr double SILENT_DB = 1000;

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LIVE_PATHS_H
