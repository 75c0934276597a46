// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SELECTIVE_REPEAT_H
#define DELAY_SCHED_SELECTIVE_REPEAT_H

#include "deployment/losses.h"
#include "mac/reliable-header.h"

#include "ns3/nstime.h"
#include "ns3/packet.h"

#include <deque>
#include <map>
#include <set>

namespace ns3::delaysched
{

/// How far a sender may run ahead of what the receiver has confirmed. With more, a packet's number
/// would not tell a new packet from a copy of an old one.
constexpr uint64_t WINDOW = PACKET_NUMBERS / 2;
static_assert(WINDOW == RELIABLE_WINDOW, "the planner counts on it");

/// When the answer to a transmission is expected.
struct AnswerTimes
{
    Time earliest; ///< an acknowledgement that arrives from then on has left after it was due
    Time latest;   ///< without any by then, it is overdue
};

/// The sending half of selective repeat, towards one neighbour. Its numbers never wrap around.
class SendWindow
{
  public:
    /// A packet that is neither acknowledged nor given up.
    struct Unsettled
    {
        Ptr<Packet> packet;
        uint16_t protocol;
        uint32_t sends = 0;
        uint32_t copies = 0; ///< of those, the latest ones that wait for the same answer
        AnswerTimes answer{Time::Max(), Time::Max()};
    };

    bool IsFull() const;
    /// The number of the oldest packet that is not settled, or else of the next.
    uint64_t Oldest() const;

    /// Whether the receiver may still wait for packets that are settled. If not, a skip could lie a
    /// whole window back, and be taken for one as far ahead.
    bool MaySkip() const
    {
        return Oldest() > m_confirmed;
    }

    uint64_t Next() const
    {
        return m_next;
    }

    /// \return the packet's number
    uint64_t Add(const Ptr<Packet>& packet, uint16_t protocol);
    /// The packet is on the air; nothing happens if it is settled already.
    void Await(uint64_t number, const AnswerTimes& answer);
    void CountSend(uint64_t number);
    /// The packet did not get on the air after all. It is the next to be sent.
    void TakeBack(uint64_t number);
    void Settle(uint64_t number);
    /// \return whether it acknowledges a packet for the first time
    bool Hear(const Ack& ack);

    /// The first packet of at most so many bytes that an acknowledgement has shown to be lost.
    std::optional<uint64_t> FirstLost(uint32_t maxPayload) const;
    /// The one whose answer has been overdue longest, so that blind resends go round.
    std::optional<uint64_t> FirstOverdue(uint32_t maxPayload) const;
    /// While the window is full: the oldest that is not yet under way several times over.
    std::optional<uint64_t> FirstToDouble(uint32_t maxPayload) const;
    /// When the first answer is overdue, if any is awaited.
    std::optional<Time> FirstTimeout() const;
    bool IsLostOrOverdue(uint64_t number) const;
    /// Tells the receiver which packets to wait for no longer.
    Ack Skip();

    const std::map<uint64_t, Unsettled>& Packets() const
    {
        return m_packets;
    }

    /// The numbers of the packets that an acknowledgement has shown to be lost.
    const std::set<uint64_t>& Lost() const
    {
        return m_lost;
    }

    /// Whether a packet of this protocol has been acknowledged.
    bool HasDelivered(uint16_t protocol) const
    {
        return m_delivered.count(protocol) > 0;
    }

    bool skipIsDue = false; ///< the receiver waits for a packet that was given up

  private:
    void Confirm(uint64_t number);

    std::map<uint64_t, Unsettled> m_packets;
    std::set<uint64_t> m_lost;
    std::set<uint16_t> m_delivered;
    std::set<std::pair<Time, uint64_t>> m_timeouts; ///< with each packet's number
    uint64_t m_confirmed = 0;                       ///< the receiver waits for none before this
    uint64_t m_next = 0;
};

/// The receiving half of selective repeat, from one neighbour.
class ReceiveWindow
{
  public:
    /// \return the packet's number without its wrap-around, or nothing for a duplicate
    std::optional<uint64_t> Accept(uint16_t number);
    void SkipTo(uint16_t number);
    /// Where the bitmap is too short for all holes, the next call goes on with the rest.
    Ack Acknowledge(size_t bits);

    bool HasHeardNothing() const
    {
        return m_first == 0 && m_arrived.empty() && m_unacknowledged == 0;
    }

    /// No packet before this one is still awaited.
    uint64_t FirstMissing() const
    {
        return m_first;
    }

    /// The numbers from the first that is missing to the last that has arrived.
    size_t Span() const
    {
        return m_arrived.size();
    }

    /// Frames heard since an acknowledgement last reached the end of the span.
    size_t Unacknowledged() const
    {
        return m_unacknowledged;
    }

    /// Whether the latest acknowledgements answered so many frames that they are worth repeating.
    bool WantsRepeat() const
    {
        return m_repeats > 0;
    }

  private:
    void Slide();

    uint64_t m_first = 0;       ///< that is missing
    std::deque<bool> m_arrived; ///< from there on
    uint64_t m_reported = 0;    ///< the holes before this were in the latest acknowledgements
    size_t m_unacknowledged = 0;
    size_t m_repeats = 0;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SELECTIVE_REPEAT_H
