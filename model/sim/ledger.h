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
 * A numbered packet outlives such losses: it is lost once its sender gives up and no copy arrives.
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
    /// A queued packet now counts as offered to another receiver.
    void Rerouted(const Link& pair, uint32_t receiver);
    /// The sender keeps the packet under this number, and may send it several times.
    void Numbered(const Link& pair, const Ptr<const Packet>& packet, uint64_t number);
    /// The packet is in the transmission that the sender has just begun.
    void Sent(const Link& pair,
              const Ptr<const Packet>& packet,
              std::optional<uint64_t> number = {});
    /// A bare acknowledgement has just begun. No account shows it, but it obeys the turnaround.
    void SentAck(const Link& pair);
    void GivenUp(const Link& pair, uint64_t number, DropReason reason);
    /// Whether the numbered packet has still to arrive.
    bool Awaits(const Link& pair, uint64_t number) const;
    /// \return whether the packet was sent for this receiver, and so counts
    bool Received(const Link& pair, const Packet& packet, std::optional<uint64_t> number = {});
    void Duplicate(const Link& pair);

    /// The pairs of the deployment's links in order, then any other that was offered a packet.
    std::vector<LinkStatistics> Statistics(
        const std::function<size_t(const Link&)>& queueLength) const;

  private:
    struct Flight
    {
        Ptr<const Packet> packet;
        uint64_t serial;
    };

    /// A numbered packet that has not arrived.
    struct Kept
    {
        Ptr<const Packet> packet;
        bool sent = false;
        std::optional<uint64_t> serial{};    ///< of its latest transmission, until that is over
        std::optional<DropReason> givenUp{}; ///< while that was under way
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
        std::map<uint64_t, Kept> kept;        ///< by number
        std::map<uint64_t, uint64_t> numbers; ///< of the packets in transmissions, by serial
    };

    Account& AccountOf(const Link& pair)
    {
        return m_accounts[{pair.sender, pair.receiver}];
    }

    uint64_t Follow(const Link& pair);
    static bool Land(Account& account, uint64_t uid);
    void Settle(const Transceivers::Outcome& outcome);

    std::shared_ptr<LivePaths> m_paths;
    LossCallback m_onLoss;
    std::map<std::pair<uint32_t, uint32_t>, Account> m_accounts;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LEDGER_H
