// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_INSTALLATION_H
#define DELAY_SCHED_INSTALLATION_H

#include "sim/destinations.h"
#include "sim/network.h"
#include "sim/turns-owed.h"
#include "sim/ways-back.h"

#include "ns3/delay-sched-mac.h"
#include "ns3/object-factory.h"

namespace ns3::delaysched
{

/// The devices of one network with a plan in force, and all that watches them.
class Installation : public SimulatedNetwork
{
  public:
    /// The plan starts after `lead`. The result lives until Simulator::Destroy at least.
    static std::shared_ptr<Installation> Make(const NodeContainer& nodes,
                                              const Plan& plan,
                                              const ObjectFactory& macFactory,
                                              const Time& lead = Time(),
                                              const Parts& parts = {});
    Installation(const NodeContainer& nodes,
                 const Plan& plan,
                 const ObjectFactory& macFactory,
                 const Time& lead,
                 const Parts& parts);
    ~Installation() override;

    /// Changes over to the plan. If that throws, the old one stays. \return when the new one starts
    Time Replace(const Plan& plan);
    /// From now on, each queue whose limit the user leaves alone holds two periods' turns.
    void SizeQueuesByPlan();
    /// `changed` learns of each node whose device gets another address.
    void OnAddressChange(std::function<void(uint32_t)> changed);
    void StartTraffic(const Traffic& traffic, const Time& duration);
    void OnDropped(const Link& pair, DropReason reason) override;

    const std::vector<Ptr<SlotMac>>& Macs() const
    {
        return m_macs;
    }

    const Plan& GetPlan() const
    {
        return m_plan;
    }

  private:
    /// A node's turns, each with the links that it serves.
    using Round = std::vector<std::pair<SlotMac::Turn, std::vector<uint32_t>>>;

    void Configure(SlotMac& mac, uint32_t node);
    void Offer(uint32_t link, const Ptr<Packet>& packet) override;
    void ReportLoss(const Link& pair, const Ptr<const Packet>& packet, DropReason reason) override;
    size_t QueueLength(const Link& pair) const override;
    Time ClockOf(Station sender) const override;
    void Apply(const Time& start);
    void Saturate(const SlotMac::Turn& turn);
    std::vector<uint32_t> LinksToFeed(const SlotMac& mac) const;
    void SizeQueues();
    void SizeMtu(uint32_t node, const Round& turns);
    void Admit(uint32_t node, const Packet& frame, std::function<void()> handUp);
    void CheckAddresses() const;

    Plan m_plan;
    WaysBack m_waysBack;
    TurnsOwed m_owed;
    std::shared_ptr<AddressTable> m_addresses;
    DestinationReader m_destinations;
    std::vector<Ptr<SlotMac>> m_macs;
    std::vector<uint32_t> m_turnsOfLink; ///< in one period
    Time m_start;
    bool m_hasTraffic = false;
    // What we last set, to tell when the user has set something else.
    std::vector<uint16_t> m_mtus;
    std::optional<uint32_t> m_queueLimit;
    uint32_t m_retries = UINT32_MAX;
    bool m_ownDoing = false; ///< what a MAC refuses now comes from no application
    std::set<std::pair<uint32_t, uint32_t>> m_missingLinks;
};

/// The least that IPv4 accepts.
constexpr uint16_t LEAST_IPV4_MTU = 68;

} // namespace ns3::delaysched

#endif // DELAY_SCHED_INSTALLATION_H
