// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_HELPER_H
#define DELAY_SCHED_HELPER_H

#include "ns3/channel.h"
#include "ns3/delay-sched-mac.h"
#include "ns3/delay-sched-traffic.h"
#include "ns3/ipv4-interface-container.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"
#include "ns3/waypoint.h"

#include <map>
#include <memory>
#include <set>
#include <type_traits>

namespace ns3::delaysched
{

class Installation;
class Internet;
class ScriptWatch;
struct Parts;

/**
 * \ingroup delay-sched
 * Computes a schedule for nodes, and installs devices that run it. One helper serves one network.
 * Its methods throw Error on bad input, and then change nothing.
 */
class DelaySchedHelper
{
  public:
    DelaySchedHelper();

    /// \name The devices, before Install. Give the slot, the packet or the modem; see Deployment.
    ///@{
    /// \param packet the time on air of each transmission
    void SetPacket(Time packet);
    /**
     * Lets the solver choose each transmission's length.
     * \param shortest the least time on air
     * \param longest the most
     */
    void SetPacket(Time shortest, Time longest);
    /**
     * \param bitRate in bits per second
     * \param payloadBytes of a frame, without the MAC's header
     */
    void SetModem(uint64_t bitRate, uint32_t payloadBytes);
    /**
     * \param bitRate in bits per second, which need not be whole
     * \param payloadBytes of a frame, without the MAC's header
     */
    void SetModem(const Rational& bitRate, uint32_t payloadBytes);

    /**
     * \param bitRate to a thousandth of a bit per second
     * \param payloadBytes of a frame, without the MAC's header
     */
    template <typename Real, typename = std::enable_if_t<std::is_floating_point_v<Real>>>
    void SetModem(Real bitRate, uint32_t payloadBytes)
    {
        SetModem(ToBitRate(bitRate), payloadBytes);
    }

    /// \param overhead time on air besides the bits, such as a preamble
    void SetOverhead(Time overhead);
    /**
     * \param medium water or radio
     * \param speed of the signals in m/s, if not the medium's usual one
     */
    void SetMedium(Medium medium, std::optional<double> speed = std::nullopt);
    /// \param interference who disturbs whom
    void SetInterference(const Interference& interference);
    /// \param reliable whether each hop is acknowledged and resent
    void SetReliable(bool reliable = true);
    /// \param retries the most times that a reliable hop resends a packet; by default, no limit
    void SetRetries(uint32_t retries);

    /**
     * As in UanHelper. The PHY's mode sets the bit rate.
     * \param type a UanPhy, or on radio ns3::HalfDuplexIdealPhy
     * \param attributes any pairs of an attribute's name and value
     */
    template <typename... Attributes>
    void SetPhy(const std::string& type, const Attributes&... attributes)
    {
        PhyAttributes list;
        Collect(list, attributes...);
        SetPhyFrom(type, list);
    }

    ///@}

    /// \name What to plan for. After Install, these take effect at the next Reschedule.
    ///@{
    /// \param slot the grid of starting times
    void SetSlot(Time slot);
    /// \param margin the least silence between two signals at a receiver
    void SetMargin(Time margin);
    /// \param turnaround the least time at a node between receiving and sending, either way round
    void SetTurnaround(Time turnaround);
    /// \param spread how long echoes last on each path that has no spread of its own
    void SetSpread(Time spread);
    /**
     * Plans for every sea within the uncertainty. The truth is what the mobility models, the
     * channel and the MACs' clocks say; a node that leaves its radius, or outruns the planned
     * motion, brings a warning.
     * \param uncertainty how far the truth may lie from the nodes' present positions, and so on
     */
    void SetUncertainty(const Uncertainty& uncertainty);
    /**
     * \param nodes one or several
     * \param metres how far each may be off, in place of Uncertainty::position
     */
    void SetRadius(const NodeContainer& nodes, double metres);
    /**
     * Makes the plan a mission, which follows the node in phases from Install on. The node goes
     * straight from point to point, and stands still before its first and after its last. If it has
     * no mobility model, it gets a WaypointMobilityModel that does so.
     * \param node which
     * \param waypoints at least one, in order, with times of the simulation
     */
    void SetTrack(Ptr<Node> node, const std::vector<Waypoint>& waypoints);
    /// \param duration of the mission, from the next Install or Reschedule; by default, it ends
    /// with the last track
    void SetMissionDuration(Time duration);
    /// \param delivery the fraction of packets that arrive when nothing collides
    void SetDelivery(double delivery);
    /**
     * Gives one direction of a pair a delivery of its own.
     * \param sender the one end
     * \param receiver the other
     * \param delivery the fraction of its packets that arrive when nothing collides
     */
    void SetDelivery(Ptr<Node> sender, Ptr<Node> receiver, double delivery);
    /// \param spell the mean length of the spells in which losses come; by default, there are none
    void SetLossSpell(Time spell);

    /**
     * Adds a link. Without any, all pairs that can hear each other are links.
     * \param sender the one end
     * \param receiver the other
     */
    void AddLink(Ptr<Node> sender, Ptr<Node> receiver);
    /**
     * \param sender the one end
     * \param receiver the other
     * \param packet the link's own time on air, if any
     * \param weight in the objective
     */
    void AddLink(Ptr<Node> sender,
                 Ptr<Node> receiver,
                 const std::optional<Time>& packet,
                 Rational weight = 1);
    /**
     * Adds a link with several receivers.
     * \param sender of its one transmission
     * \param receivers all of which must receive it
     * \param packet the link's own time on air, if any
     * \param weight in the objective
     */
    void AddMulticast(Ptr<Node> sender,
                      const NodeContainer& receivers,
                      const std::optional<Time>& packet = std::nullopt,
                      Rational weight = 1);
    /**
     * \param senders each gets a link to all nodes that can hear it
     * \param packet the links' own time on air, if any
     * \param weight of each in the objective
     */
    void AddBroadcast(const NodeContainer& senders,
                      const std::optional<Time>& packet = std::nullopt,
                      Rational weight = 1);
    /**
     * Adds an end-to-end demand. With any, the objective is over the flows.
     * \param from its source
     * \param to its destination
     * \param weight in the objective
     */
    void AddFlow(Ptr<Node> from, Ptr<Node> to, Rational weight = 1);
    /**
     * Adds a flow from each of some nodes to each of some others. For all pairs give all nodes
     * twice, and for a sink all nodes and the sink.
     * \param from the sources
     * \param to the destinations; a node gets no flow to itself
     * \param weight of each in the objective
     */
    void AddFlows(const NodeContainer& from, const NodeContainer& to, Rational weight = 1);

    /// \param options of the solver; SetObjective and SetLoad win over them
    void SetSolveOptions(const SolveOptions& options);
    /// \param objective what is sought; Objective::DELAY needs SetLoad
    void SetObjective(Objective objective);
    /**
     * Plans for the least delay under Poisson traffic, and not for saturated sources.
     * \param load the time on air that the sources create per unit of time
     * \param batch how many packets they create at a time, also in StartTraffic
     */
    void SetLoad(double load, uint32_t batch = 1);
    /**
     * Uses the framed baseline instead of the delay-aware schedule.
     * \param burst packets that a link sends in a frame; 1 is TDMA
     */
    void SetFramed(uint32_t burst = 9);
    /// Uses the greedy baseline instead of the delay-aware schedule.
    void SetGreedy();
    /// Uses the baseline in which each node in turn sends to anyone.
    void SetNodeTdma();
    ///@}

    /**
     * Sets an attribute of every SlotMac, before or after Install.
     * \param name of the attribute
     * \param value its value
     */
    void SetMacAttribute(const std::string& name, const AttributeValue& value);

    /**
     * Plans for the nodes' present positions, and their tracks.
     * \param nodes with mobility models or tracks
     * \return one device per node, in order
     */
    NetDeviceContainer Install(const NodeContainer& nodes);
    /**
     * Runs a given plan. A node without a mobility model gets a fixed one at its planned position,
     * or one that follows its track from now on. That waits until it is needed, so that a
     * MobilityHelper may still follow; see PlaceNodes.
     * \param nodes in the order of the plan's
     * \param plan which takes the place of the helper's settings
     * \return one device per node, in order
     */
    NetDeviceContainer Install(const NodeContainer& nodes, const Plan& plan);
    /**
     * Plans by what the channel says of each path, and installs on it.
     * \param nodes with mobility models
     * \param channel a UanChannel or a SpectrumChannel
     * \return one device per node, in order
     */
    NetDeviceContainer Install(const NodeContainer& nodes, Ptr<Channel> channel);
    /**
     * Runs a given plan on the channel.
     * \param nodes in the order of the plan's
     * \param plan which takes the place of the helper's settings
     * \param channel a UanChannel or a SpectrumChannel
     * \return one device per node, in order
     */
    NetDeviceContainer Install(const NodeContainer& nodes, const Plan& plan, Ptr<Channel> channel);

    /**
     * After Install with a plan: gives each node without a mobility model its fixed one now.
     * Otherwise that waits for StartTraffic, SetMovementCallback, Reschedule, another helper's
     * Install, or the run.
     */
    void PlaceNodes();

    /**
     * Adds IPv4: permanent ARP entries, routes along the scheduled links, and timers to suit.
     * \param network from which the addresses are taken
     * \param mask its mask
     * \return the nodes' interfaces, in order
     */
    Ipv4InterfaceContainer InstallInternet(Ipv4Address network = "10.1.1.0",
                                           Ipv4Mask mask = "255.255.255.0");
    /**
     * Creates and forwards packets from now on. Call it once.
     * \param duration for how long
     * \param traffic of what kind
     */
    void StartTraffic(Time duration, const Traffic& traffic = {});

    /**
     * Changes over to a new plan of the same kind, for the present positions and settings. On
     * tracks, that is a plan for the rest of the mission, without the demands that it cannot serve.
     * \return when the new plan starts
     */
    Time Reschedule();
    /**
     * Stops the old plan now.
     * \param plan starts as soon as its signals meet none of the old ones, with a turn that keeps
     * the links' shares fair. GetPlan has the timetable turned to match. A mission's tracks start
     * now, and it leaves out the turns that come too soon.
     * \return when it starts
     */
    Time Reschedule(const Plan& plan);
    /// \param warn takes the place of the warning on standard error that nodes have left the plan
    void SetMovementCallback(std::function<void(const std::string&)> warn);

    /// \param prefix of the files PREFIX-NODE-DEVICE.pcap, one per device, of link type USER0
    void EnablePcap(const std::string& prefix);
    /// \param file gets a line for each packet offered (+), sent (t), received (r) or lost (d)
    void EnableAscii(const std::string& file);
    /**
     * Fixes the random streams of the MACs, the PHYs, the losses and the traffic.
     * \param stream the first to use
     * \return how many it used
     */
    int64_t AssignStreams(int64_t stream);

    /// \return the plan in force
    const Plan& GetPlan() const;
    /// \return the simulated modem; its payload is the MTU, unless lengths differ
    Modem GetModem() const;
    /// \return each pair of sender and receiver: the plan's in order, then any other that was used
    std::vector<LinkStatistics> GetStatistics() const;
    /// \param out gets those statistics as a table
    void PrintStatistics(std::ostream& out) const;

  private:
    using PhyAttributes = std::map<std::string, Ptr<AttributeValue>>;
    /// What a call does to the deployment of these nodes.
    using Edit = std::function<void(Deployment&, const NodeContainer&)>;

    static void Collect(PhyAttributes& /*list*/)
    {
    }

    template <typename... Rest>
    static void Collect(PhyAttributes& list,
                        const std::string& name,
                        const AttributeValue& value,
                        const Rest&... rest)
    {
        list[name] = value.Copy();
        Collect(list, rest...);
    }

    static Rational ToBitRate(double bitRate);
    void SetPhyFrom(const std::string& type, const PhyAttributes& attributes);
    bool MayChangeDevices(const std::string& call) const;
    void ForDevices(const std::string& call, const std::function<void(Deployment&)>& edit);
    void ForPlan(const std::string& call, Edit edit);
    void NoteChange(const std::string& call);
    Deployment Edited(Deployment deployment, const NodeContainer& nodes) const;
    SolveOptions Options() const;
    Parts PartsOn(const Ptr<Channel>& channel) const;
    NetDeviceContainer InstallWith(const NodeContainer& nodes,
                                   const Plan& plan,
                                   const Parts& parts);
    Time ChangeOver(const Plan& plan);
    void Remember(const Plan& plan);
    Installation& Installed() const;

    std::vector<std::pair<std::string, Edit>> m_edits; ///< since the last plan, with their calls
    std::vector<Edit> m_pairDeliveries; ///< all so far, since a new common delivery must spare them
    Deployment m_asked; ///< has the links and flows that the plan in force was asked for
    bool m_hasInterference = false;
    bool m_hasMissionDuration = false;
    SolveOptions m_options;
    bool m_hasOptions = false;
    std::optional<Objective> m_objective;
    std::optional<std::pair<double, uint32_t>> m_load; ///< with the batch
    PlanKind m_kind = PlanKind::DELAY_AWARE;
    uint32_t m_burst = 1;
    ObjectFactory m_macFactory;
    bool m_hasQueueLimit = false;
    std::optional<ObjectFactory> m_phyFactory;
    PhyAttributes m_phyAttributes;
    std::shared_ptr<const Parts> m_parts; ///< those installed
    std::shared_ptr<Installation> m_installation;
    std::shared_ptr<Internet> m_internet;
    std::weak_ptr<ScriptWatch> m_watch;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_HELPER_H
