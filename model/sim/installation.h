// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_INSTALLATION_H
#define DELAY_SCHED_INSTALLATION_H

#include "mac/node-schedule.h"
#include "sim/changeover.h"
#include "sim/destinations.h"
#include "sim/network.h"

#include "ns3/delay-sched-mac.h"
#include "ns3/object-factory.h"

namespace ns3::delaysched
{

/// The devices of one network with a plan in force, and all that watches them.
class Installation : public SimulatedNetwork
{
  public:
    /// What follows a mission's last phase, if some tracks go on.
    enum class AtTheEnd
    {
        NODES_MOVE_ON, ///< so the network falls silent
        NODES_HALT     ///< so that phase repeats
    };

    /// The plan starts after `lead`. The result lives until Simulator::Destroy at least.
    static std::shared_ptr<Installation> Make(const NodeContainer& nodes,
                                              const Plan& plan,
                                              const ObjectFactory& macFactory,
                                              const Time& lead = Time(),
                                              const Parts& parts = {},
                                              AtTheEnd atTheEnd = AtTheEnd::NODES_MOVE_ON);
    Installation(const NodeContainer& nodes,
                 const Plan& plan,
                 const ObjectFactory& macFactory,
                 const Time& lead,
                 const Parts& parts,
                 AtTheEnd atTheEnd);
    ~Installation() override;

    /// Changes over to the plan. If that throws, the old one stays. \return when the new one starts
    Time Replace(const Plan& plan);
    /// From now on, each queue whose limit the user leaves alone holds two periods' turns.
    void SizeQueuesByPlan();
    /// `changed` learns of each node whose device gets another address.
    void OnAddressChange(std::function<void(uint32_t)> changed);
    void StartTraffic(const Traffic& traffic, const Time& duration);
    void OnOffered(const Link& pair) override;
    void OnDropped(const Link& pair, DropReason reason) override;

    const std::vector<Ptr<SlotMac>>& Macs() const
    {
        return m_macs;
    }

    const Plan& GetPlan() const
    {
        return m_plan;
    }

    const Timeline& GetTimeline() const
    {
        return *m_timeline;
    }

    /// Of the timeline.
    const Time& GetStart() const
    {
        return m_beginning.start;
    }

  private:
    /// A plan that is known to run.
    struct Prepared
    {
        Plan plan;
        Changeover::Beginning beginning;
        std::shared_ptr<const Timeline> timeline;
        std::vector<NodeSchedule> schedules;
        bool endsInSilence;
    };

    Prepared Prepare(Plan plan, const Changeover::Beginning& beginning) const;
    void Apply(Prepared prepared);
    void Configure(SlotMac& mac);
    void Offer(uint32_t link, const Ptr<Packet>& packet) override;
    void OfferTowards(const Link& pair, const Ptr<Packet>& packet) override;
    void ReportLoss(const Link& pair, const Ptr<const Packet>& packet, DropReason reason) override;
    size_t QueueLength(const Link& pair) const override;
    Time ClockOf(Station sender) const override;
    void Saturate(const SlotMac::Turn& turn);
    std::vector<uint32_t> LinksToFeed(const SlotMac& mac) const;
    void CountTurns();
    void SizeQueues();
    void SizeMtu(uint32_t node, const NodeSchedule& schedule);
    void Admit(uint32_t node, const Packet& frame, std::function<void()> handUp);
    void WatchForSilence();
    void WarnOfSilence();
    void CheckAddresses() const;

    Plan m_plan;
    std::shared_ptr<const Timeline> m_timeline;
    AtTheEnd m_atTheEnd;
    Changeover m_changeover;
    std::shared_ptr<AddressTable> m_addresses;
    DestinationReader m_destinations;
    std::vector<Ptr<SlotMac>> m_macs;
    std::vector<uint32_t> m_turnsOfLink; ///< the most in one period
    Changeover::Beginning m_beginning;
    Time m_warnOfSilenceFrom = Time::Max();
    Time m_saturatedUntil;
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
