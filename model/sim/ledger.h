// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LEDGER_H
#define DELAY_SCHED_LEDGER_H

#include "medium/live-paths.h"

#include "ns3/delay-sched-results.h"
#include "ns3/packet.h"

#include <deque>
#include <map>
#include <memory>

namespace ns3::delaysched
{

/**
 * Keeps an account for each pair of sender and receiver, and follows every packet by its identity.
 * The PHYs fire no trace for several kinds of loss, so a packet counts as lost when its signal has
 * ended at the receiver and it was not handed up. The ledger only watches; it never decides a fate.
 */
class Ledger
{
  public:
    using LossCallback = std::function<void(const Link&, Ptr<const Packet>, DropReason)>;

    /// `onLoss` gets each loss on the air, and must bring it back to Dropped.
    Ledger(std::shared_ptr<LivePaths> paths, LossCallback onLoss);
    Ledger(const Ledger&) = delete;
    Ledger& operator=(const Ledger&) = delete;

    void Offered(const Link& pair);
    void Dropped(const Link& pair, DropReason reason);
    /// The packet is in the transmission that the sender has just begun.
    void Sent(const Link& pair, const Ptr<const Packet>& packet);
    /// \return whether the packet was sent for this receiver, and so counts
    bool Received(const Link& pair, const Packet& packet);

    /// The pairs of the deployment's links in order, then any other that was offered a packet.
    std::vector<LinkStatistics> Statistics(
        const std::function<size_t(const Link&)>& queueLength) const;

  private:
    struct Flight
    {
        Ptr<const Packet> packet;
        uint64_t serial;
    };

    struct Loss
    {
        uint64_t uid;
        DropReason reason;
        bool foreign;
    };

    struct Account
    {
        LinkStatistics statistics;
        std::deque<Flight> flights;
        std::vector<Loss> latestLosses;
    };

    Account& AccountOf(const Link& pair)
    {
        return m_accounts[{pair.sender, pair.receiver}];
    }

    void Settle(const Transceivers::Outcome& outcome);

    std::shared_ptr<LivePaths> m_paths;
    LossCallback m_onLoss;
    std::map<std::pair<uint32_t, uint32_t>, Account> m_accounts;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LEDGER_H
