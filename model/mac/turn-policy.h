// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TURN_POLICY_H
#define DELAY_SCHED_TURN_POLICY_H

#include "mac/link-layer.h"

#include <deque>
#include <map>
#include <optional>

namespace ns3::delaysched
{

/// One node's waiting packets, in a queue for each of its links, and which one a turn takes.
class TurnPolicy
{
  public:
    /// The queue of packets that have no next hop for now. Their receiver is their destination.
    static constexpr uint32_t UNROUTED = UINT32_MAX;

    /// For some or all of its link's receivers.
    struct Waiting : Outgoing
    {
        uint32_t link;
        uint64_t order; ///< in which the node's packets were queued
    };

    struct Queue
    {
        std::vector<Station> receivers;       ///< in order
        std::optional<uint32_t> maxPayload{}; ///< of its longest turn, if it has any
        std::optional<uint32_t> payloadNow{}; ///< likewise, in the present phase
        std::deque<Waiting> packets{};

        bool Fits(uint32_t bytes) const
        {
            return maxPayload && bytes <= *maxPayload;
        }

        bool FitsNow(uint32_t bytes) const
        {
            return payloadNow && bytes <= *payloadNow;
        }

        /// Whether it has turns only in other phases.
        bool IsPaused() const
        {
            return maxPayload && !payloadNow;
        }
    };

    /// The most packets that wait. Only relayed ones may pass these limits.
    struct Room
    {
        size_t perLink;
        size_t perNode;
    };

    /// What becomes of a new packet.
    struct Admission
    {
        bool accepted;
        std::optional<Waiting> pushedOut{}; ///< it has left its queue to make room
    };

    /// Adds UNROUTED, for packets that fit any of the others; for all if none has a turn.
    static void AddUnrouted(std::map<uint32_t, Queue>& queues);
    /// Starts anew with these links, and holds nobody back. \return the packets that were waiting
    std::vector<Waiting> Replace(std::map<uint32_t, Queue> queues, LinkLayer& layer);
    /// Only these links have turns now, of up to so many bytes. \return whether they are others
    bool SetPayloadsNow(const std::map<uint32_t, uint32_t>& payloads);
    /// Moves each packet to the link that `place` gives, where it goes before younger ones.
    void Requeue(const std::function<uint32_t(Waiting&)>& place);

    const Queue& Of(uint32_t link) const
    {
        return m_queues.at(link);
    }

    const std::map<uint32_t, Queue>& Queues() const
    {
        return m_queues;
    }

    /// Of the links with turns that reach them all: one that fits if possible, one that does so
    /// now, and the narrowest.
    std::optional<uint32_t> Reaching(const std::vector<Station>& receivers, uint32_t bytes) const;
    /// Whether some turn takes a packet of this size to the neighbour.
    bool Carries(Station neighbour, uint32_t bytes) const;
    /// The same in the present phase.
    bool CarriesNow(Station neighbour, uint32_t bytes) const;
    /// Links, the widest first, and whom each is to serve, so that every neighbour gets one copy.
    /// Those that are paused count only if all are.
    std::vector<std::pair<uint32_t, std::vector<Station>>> Covering(uint32_t bytes) const;

    /// Whether there is room for the packet, if need be in place of one that cannot go anyway.
    Admission MakeRoom(uint32_t link,
                       const Outgoing& outgoing,
                       const Room& room,
                       const LinkLayer& layer);
    void Push(uint32_t link, Outgoing outgoing);
    /// A packet for the destination has come from the neighbour. If it was too many, holds that
    /// back.
    void HoldIfCrowded(Station neighbour, Station destination, const Room& room, LinkLayer& layer);
    /**
     * What a turn for these links sends: an urgent acknowledgement, a packet known to be lost, the
     * oldest new one that fits, an acknowledgement that is late, a packet whose answer is overdue,
     * any other acknowledgement, or else a copy of a packet that holds up the window.
     * \param expired gets the packets that the link layer has given up; those without a number were
     * queued
     */
    std::optional<Waiting> Take(const std::vector<uint32_t>& links,
                                uint32_t maxPayload,
                                LinkLayer& layer,
                                std::vector<Outgoing>& expired);
    /// Whether some turn of the present phase has something to send, now or after a timeout.
    bool HasWork(const LinkLayer& layer) const;
    /// Whether a turn of another phase might have.
    bool HasBacklog(const LinkLayer& layer) const;
    /// The packets in paused queues.
    size_t CountPaused() const;

    size_t Size() const
    {
        return m_size;
    }

    size_t SizeFor(Station receiver) const;
    /// Whether some queue, or all together, are at their limit, but for packets that an outage
    /// holds up.
    bool IsFull(const Room& room, const LinkLayer& layer) const;

  private:
    std::optional<Waiting> TakeOldest(const std::vector<uint32_t>& links,
                                      uint32_t maxPayload,
                                      LinkLayer& layer);
    Waiting Remove(uint32_t link, const std::deque<Waiting>::iterator& place);
    std::optional<Waiting> PushOutFrom(uint32_t link, const LinkLayer& layer);
    bool IsCrowdedBy(Station destination, const Room& room) const;
    void ReviewHolds(LinkLayer& layer);

    std::map<uint32_t, Queue> m_queues;
    std::map<Station, size_t> m_relayed; ///< how many wait, for each destination that has any
    /// For each destination that is held: it is released once no more than this many wait.
    std::map<Station, size_t> m_releaseLevels;
    size_t m_size = 0;
    uint64_t m_pushed = 0;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TURN_POLICY_H
