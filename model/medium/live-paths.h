// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LIVE_PATHS_H
#define DELAY_SCHED_LIVE_PATHS_H

#include "medium/transceivers.h"
#include "medium/true-sea.h"

#include "ns3/channel.h"
#include "ns3/event-id.h"
#include "ns3/mobility-model.h"
#include "ns3/node-container.h"

#include <map>
#include <unordered_map>

namespace ns3::delaysched
{

/// The paths between the nodes where they are now. Our own channels ask it, in both media.
class LivePaths
{
  public:
    using DelayModel = std::function<Time(const Ptr<MobilityModel>&, const Ptr<MobilityModel>&)>;

    LivePaths(const NodeContainer& nodes, const Deployment& deployment);
    ~LivePaths();
    LivePaths(const LivePaths&) = delete;
    LivePaths& operator=(const LivePaths&) = delete;

    /**
     * Gives each node without a mobility model one for its planned position or track. Unless
     * called, that waits for the run: a node can never get a second model.
     */
    void PlaceNodes();
    /// The run has begun: places the nodes, and takes no later change of position for a mistake.
    void StartRun();

    /**
     * From now on, frames are lost as this deployment says, and the paths are compared with its
     * own. There is one warning, past its uncertainty or else past the tolerance.
     * \param start of its tracks
     */
    void Expect(const Deployment& deployment, Duration tolerance, const Time& start);

    /**
     * Makes the losses and the sea depend on this number, the seed and the run alone. Their stream
     * lies far beyond it, so the number stays free and no other random numbers shift.
     */
    void AssignStreams(int64_t stream);

    /**
     * From now on, the paths are those of one sea within this uncertainty and the nodes' radii,
     * whatever the mobility models say. Call it after AssignStreams.
     * \param halt the time of the tracks at which all nodes halt
     */
    void DrawSea(const Uncertainty& within, Duration halt = Duration::max());

    /// How late the node's clock is in the sea that was drawn, if any was.
    Time ClockError(uint32_t node) const;

    void OnMoved(std::function<void(const std::string&)> warn)
    {
        m_warn = std::move(warn);
    }

    /// On the user's channel, the delays are that channel's, and any pair may hear each other.
    void Follow(const Channel& channel, DelayModel delay);

    /// The node is about to send. Warns if it, or one of its paths, has left the plan.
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

    /// The path now, as the deployment states it.
    Path Planned(uint32_t sender, uint32_t receiver) const;
    Path Between(uint32_t sender, uint32_t receiver);
    Path Between(const Ptr<MobilityModel>& sender, const Ptr<MobilityModel>& receiver);
    /// The longest that any signal, its echoes included, is under way.
    Duration LongestPath();

  private:
    Duration TimeOfTracks() const;
    Position PlannedPosition(uint32_t node) const;
    Ptr<MobilityModel> MakeMobility(uint32_t node);
    bool HasTrack(uint32_t node) const;
    Position PositionOf(uint32_t node) const;
    Path Current(uint32_t sender, uint32_t receiver);
    void CheckNode(uint32_t node);
    void CheckPath(const Link& pair, const Path& path);
    void CheckReach(const Link& pair, double power, const std::function<double()>& audible);
    void WarnOnce(const std::string& message);

    NodeContainer m_nodes;
    EventId m_placing;
    std::vector<Ptr<MobilityModel>> m_mobility; ///< empty until the nodes are placed
    std::unordered_map<const MobilityModel*, uint32_t> m_indices;
    std::map<uint32_t, Ptr<WaypointMobilityModel>> m_steered; ///< the models that we have made
    Deployment m_deployment;
    Time m_start;
    Voyage m_voyage;
    std::vector<Path> m_planned; ///< unless there are tracks
    Duration m_tolerance{};
    bool m_hasRadii = false;
    bool m_warned = false;
    bool m_warnedOfReach = false;
    std::function<void(const std::string&)> m_warn;
    DelayModel m_channelDelay;
    bool m_mayDrop = false;
    uint64_t m_key = 0;
    std::optional<TrueSea> m_sea;
    Transceivers m_transceivers;
};

/// The loss that stands for a path that does not exist.
constexpr double SILENT_DB = 1000;

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LIVE_PATHS_H
