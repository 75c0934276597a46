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
        std::deque<Waiting> packets{};

        bool Fits(uint32_t bytes) const
        {
            return maxPayload && bytes <= *maxPayload;
        }
    };

    /// Starts anew with these links. \return the packets that were waiting
    std::vector<Waiting> Replace(std::map<uint32_t, Queue> queues);

    const Queue& Of(uint32_t link) const
    {
        return m_queues.at(link);
    }

    /// Of the links with turns that reach them all: one that fits if possible, and the narrowest.
    std::optional<uint32_t> Reaching(const std::vector<Station>& receivers, uint32_t bytes) const;
    /// Links, the widest first, and whom each is to serve, so that every neighbour gets one copy.
    std::vector<std::pair<uint32_t, std::vector<Station>>> Covering(uint32_t bytes) const;

    void Push(uint32_t link, Outgoing outgoing);
    /**
     * What a turn for these links sends: an urgent acknowledgement, a packet known to be lost, the
     * oldest new one that fits, one whose answer is overdue, or any acknowledgement that is owed.
     * \param expired gets the packets that the link layer has given up; those without a number were
     * queued
     */
    std::optional<Waiting> Take(const std::vector<uint32_t>& links,
                                uint32_t maxPayload,
                                LinkLayer& layer,
                                std::vector<Outgoing>& expired);
    /// Whether some turn has something to send, now or after a timeout.
    bool HasWork(const LinkLayer& layer) const;

    size_t Size() const
    {
        return m_size;
    }

    size_t SizeFor(Station receiver) const;
    /// Whether some queue, or all together, are at their limit, but for those of stalled
    /// neighbours.
    bool IsFull(size_t queueLimit, size_t bufferLimit, const LinkLayer& layer) const;
    /// Takes out the newest packet for some stalled neighbour, unless the link's own is stalled.
    std::optional<Waiting> PushOutFor(uint32_t link, const LinkLayer& layer);

  private:
    std::optional<Waiting> TakeOldest(const std::vector<uint32_t>& links,
                                      uint32_t maxPayload,
                                      LinkLayer& layer);

    std::map<uint32_t, Queue> m_queues;
    size_t m_size = 0;
    uint64_t m_pushed = 0;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TURN_POLICY_H
