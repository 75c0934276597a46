// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SIM_NETWORK_H
#define DELAY_SCHED_SIM_NETWORK_H

#include "mac/link-layer.h"
#include "medium/acoustic.h"
#include "sim/ledger.h"
#include "sim/sources.h"

namespace ns3::delaysched
{

/// Nodes, devices, traffic and accounts, wired alike for scheduled and contention MACs.
class SimulatedNetwork : public LinkObserver
{
  public:
    enum class Activity
    {
        OFFERED, ///< a packet
        SENT,    ///< any frame
        ARRIVED  ///< a packet, for the first time on its hop
    };

    SimulatedNetwork(const NodeContainer& nodes, const Deployment& deployment, Duration packet);

    int64_t AssignStreams(int64_t stream);
    std::vector<LinkStatistics> Statistics() const;
    void OnActivity(std::function<void(Activity)> watch);

    void OnOffered(const Link& pair) override;
    void OnDropped(const Link& pair, DropReason reason) override;
    void OnRerouted(const Link& pair, Station receiver) override;
    void OnNumbered(Station sender, const Outgoing& outgoing) override;
    void OnSent(Station sender, const Outgoing& outgoing) override;
    void OnGivenUp(Station sender, const Outgoing& outgoing, DropReason reason) override;
    void OnReceived(Station receiver,
                    const Incoming& incoming,
                    const Ptr<const Packet>& packet) override;
    void OnDelivered(Station receiver, const Ptr<const Packet>& packet) override;

    const NodeContainer& Nodes() const
    {
        return m_nodes;
    }

    const NetDeviceContainer& Devices() const
    {
        return m_devices;
    }

    const Modem& GetModem() const
    {
        return m_modem;
    }

    Sources& GetSources()
    {
        return m_sources;
    }

    const Sources& GetSources() const
    {
        return m_sources;
    }

    LivePaths& GetPaths()
    {
        return *m_paths;
    }

  protected:
    /// Gives each node a device with its MAC. On radio, those must be SlotMacs.
    void InstallDevices(std::vector<Ptr<UanMac>> macs,
                        const Parts& parts,
                        const std::function<Ptr<ModemTransducer>()>& makeTransducer = {});

    /// Books a frame's arrival. \return whether it is a packet that counts
    bool Book(Station receiver, const Incoming& incoming, const Packet& packet);

    /// Hands a packet of the sources to the link's sender.
    virtual void Offer(uint32_t link, const Ptr<Packet>& packet) = 0;
    /// Hands one to the pair's sender, which is to find the next hop to the pair's receiver.
    virtual void OfferTowards(const Link& pair, const Ptr<Packet>& packet) = 0;
    /// Tells the sender of a loss on the air. It must come back to OnDropped.
    virtual void ReportLoss(const Link& pair,
                            const Ptr<const Packet>& packet,
                            DropReason reason) = 0;
    virtual size_t QueueLength(const Link& pair) const = 0;
    /// For a frame that the node starts now: the time by its own clock.
    virtual Time ClockOf(Station sender) const;

    NodeContainer m_nodes;
    Modem m_modem;
    std::shared_ptr<LivePaths> m_paths;
    NetDeviceContainer m_devices;
    Ledger m_ledger;
    Sources m_sources;

  private:
    std::vector<Ptr<UanMac>> m_uanMacs;
    std::function<void(Activity)> m_watch = [](Activity /*activity*/) {};
};

/// How long a neighbour may be silent before it is taken for dead.
Time PatienceIn(const Deployment& deployment);

/// The deployment's modem, or one that fits the packet. \throws Error if it cannot be simulated
Modem ModemToSimulate(const Deployment& deployment, Duration packet);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SIM_NETWORK_H
