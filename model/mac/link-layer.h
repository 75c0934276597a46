// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_LINK_LAYER_H
#define DELAY_SCHED_LINK_LAYER_H

#include "mac/address-table.h"
#include "mac/holds.h"
#include "mac/selective-repeat.h"

#include "ns3/delay-sched-deployment.h"
#include "ns3/delay-sched-drops.h"

#include <memory>

namespace ns3::delaysched
{

/// A packet on its way to the air, or a bare acknowledgement.
struct Outgoing
{
    Ptr<Packet> packet; ///< null in a bare acknowledgement
    uint16_t protocol;
    std::vector<Station> receivers;   ///< in order
    bool multicast = false;           ///< never acknowledged, even if only one node hears it
    std::optional<uint64_t> number{}; ///< on its hop, if it is to be acknowledged
    bool resent = false;
    std::vector<Ack> acks{};
    Naming naming = Naming::IN_FULL;      ///< of its protocol
    std::optional<Station> destination{}; ///< at the end of its route, if that is known
    bool relayed = false; ///< this node has acknowledged it, and must not drop it for want of room

    /// Whether it comes straight from a queue.
    bool IsNew() const
    {
        return packet && !resent;
    }
};

/// What a frame has brought.
struct Incoming
{
    enum class Kind
    {
        PACKET,
        DUPLICATE,
        BARE_ACK
    };

    Kind kind;
    Station sender;
    uint16_t protocol;
    std::optional<uint64_t> number{}; ///< as in Outgoing
};

/// A packet that goes up from the link layer.
struct Delivery
{
    Ptr<Packet> packet;
    uint16_t protocol;
    /// Its destination, if it is acknowledged and has further to go.
    std::optional<Station> onwardTo{};
};

/// Keeps the accounts of a network's packets. It answers nothing, so no protocol learns from it.
class LinkObserver
{
  public:
    virtual ~LinkObserver() = default;
    virtual void OnOffered(const Link& pair) = 0;
    virtual void OnDropped(const Link& pair, DropReason reason) = 0;
    /// A packet that was queued for the pair's receiver is now queued for another.
    virtual void OnRerouted(const Link& pair, Station receiver) = 0;
    /// The packet has left its queue for the window, where it stays until it is settled.
    virtual void OnNumbered(Station sender, const Outgoing& outgoing) = 0;
    virtual void OnSent(Station sender, const Outgoing& outgoing) = 0;
    /// The sender does not know whether the packet has arrived, and so whether it is lost.
    virtual void OnGivenUp(Station sender, const Outgoing& outgoing, DropReason reason) = 0;
    virtual void OnReceived(Station receiver,
                            const Incoming& incoming,
                            const Ptr<const Packet>& packet) = 0;
    /// Follows OnReceived at once, unless the packet has to wait for earlier ones.
    virtual void OnDelivered(Station receiver, const Ptr<const Packet>& packet) = 0;
};

/// One node's headers, numbers and acknowledgements. It knows no timetable.
class LinkLayer
{
  public:
    struct Settings
    {
        std::shared_ptr<const AddressTable> addresses;
        bool reliable = false;
        uint32_t retries = UINT32_MAX;
        /// For a MAC that contends: it has an InnerReliableHeader, acknowledges at once, and while
        /// an answer is overdue sends that neighbour only one packet for each timeout.
        bool contends = false;
        /// A neighbour that has been silent for less is not taken for dead.
        Time patience{};
        /// For a frame that starts now, after `timeouts` in a row. Nothing if no way leads back.
        std::function<std::optional<AnswerTimes>(Station neighbour, uint32_t timeouts)> expect{};
        /// Reads where a packet's route ends. For no other packets does a relay hold senders back.
        std::function<std::optional<Station>(const Packet&, uint16_t protocol)> destinationOf{};
        /// A neighbour's packets go up in the order in which it took them from its queue.
        bool inOrder = false;
    };

    using Neighbours = std::vector<Station>;

    /// Notes a new packet's destination, and whether it is relayed.
    void Classify(Outgoing& outgoing) const;
    /// Whether a new packet may go now.
    bool Admits(const Outgoing& outgoing) const;
    /// Gives a new packet its number, if it is to be acknowledged, and an acknowledgement to carry.
    void Adopt(Outgoing& outgoing);
    /// The oldest packet for one of them that fits, and is known to be lost.
    std::optional<Outgoing> ResendLost(const Neighbours& neighbours, uint32_t maxPayload);
    /// The same for a packet whose answer is overdue.
    std::optional<Outgoing> ResendOverdue(const Neighbours& neighbours, uint32_t maxPayload);
    /// The same for one that holds up a full window, and is sent once more in case it is lost
    /// again.
    std::optional<Outgoing> ResendAhead(const Neighbours& neighbours, uint32_t maxPayload);
    /// One frame for those that are owed an acknowledgement, in a turn for that much payload.
    std::optional<Outgoing> BareAck(const Neighbours& neighbours, uint32_t maxPayload);
    /// Whether one of them has waited so long that its acknowledgement goes before all data.
    bool IsAckUrgent(const Neighbours& neighbours) const;
    /// Whether one of them keeps waiting for an acknowledgement that no overdue packet for it would
    /// carry.
    bool OwesAckWithoutResend(const Neighbours& neighbours, uint32_t maxPayload) const;
    /// A turn towards them is over.
    void EndTurn(const Neighbours& neighbours);
    /// The frame starts now. Call it again if a MAC has held the frame back.
    void Await(const Outgoing& outgoing);
    /// Whether the modem took the frame. If not, that costs its packet none of its retries.
    void NoteSent(const Outgoing& outgoing, bool onAir);

    /// Gives up and returns the packets to them that were resent as often as allowed, in vain.
    std::vector<Outgoing> Expire(const Neighbours& neighbours);
    /// Gives up and returns the packets that pass the test of their neighbour and their bytes.
    std::vector<Outgoing> GiveUp(const std::function<bool(Station, uint32_t)>& test);

    /// Whether the neighbour is owed a frame, now or after a timeout. One that is taken for dead is
    /// owed only acknowledgements. Resends count only if they fit the payload.
    bool IsBusyWith(Station neighbour, uint32_t maxPayload = UINT32_MAX) const;
    /// A neighbour that acknowledged none of very many resends in a row. Its packets are kept.
    std::optional<Station> AnyTakenForDead() const;

    /// Whether the node's own modem refused its latest frame.
    bool IsModemOff() const
    {
        return m_modemIsOff;
    }

    /// Whether the neighbour's window is full after a long silence, or it has not yet got
    /// all that an outage has kept from it.
    bool IsStalled(Station neighbour) const;
    /// Whether it is full of packets that were given up, so that a new one would fare no better.
    bool IsChoked(Station neighbour) const;
    /// Whether its receiver, a full relay, wants no packets for its destination.
    bool IsHeld(const Outgoing& outgoing) const;
    /// Whether that neighbour's holds are due to an outage: its own, or one further on.
    bool HoldsForLong(Station neighbour) const;
    /// Asks the neighbour to send nothing for this destination until it is released.
    void Hold(Station neighbour, Station destination);
    void Release(Station destination);
    /// Tells those that are held whether an outage is the cause.
    void SetHoldsLasting(bool lasting);
    /// Gives each neighbour that is taken for dead this many more chances.
    void Probe(uint32_t tries);
    /// Gives the neighbour as many chances again.
    void Revive(Station neighbour);
    /// The node has traffic to send, which is worth one more resend to each dead neighbour.
    void NoteTraffic();
    /// The packets for the neighbour that fit, are known to be lost, and wait to be resent.
    size_t CountLost(Station neighbour, uint32_t maxPayload) const;
    /// When the next answer will be overdue, if any is awaited from a neighbour within reach.
    std::optional<Time> NextTimeout(const std::function<bool(Station)>& isInReach) const;

    /// The packet with its header and its FrameTag.
    Ptr<Packet> FrameOf(const Outgoing& outgoing, uint8_t ownAddress) const;
    /// Takes the header off a frame for this node, and acts on it.
    Incoming Receive(Packet& frame, uint8_t ownAddress);
    /// The packets that go up now that this frame, without its header, has come.
    std::vector<Delivery> Deliver(const Incoming& incoming, const Ptr<Packet>& packet, Station own);
    /// After a change of turns: the packets, by their senders, that would wait for earlier ones in
    /// vain.
    std::map<Station, std::vector<Delivery>> CutOff(const std::function<bool(Station)>& hasTurnTo);

    /// FrameOf and Receive for a MAC that adds and removes UanHeaderCommon. Frames last as long as
    /// ours.
    Ptr<Packet> InnerFrameOf(const Outgoing& outgoing) const;
    Incoming ReceiveInner(Packet& frame, uint8_t sender, uint8_t ownAddress);

    Settings settings;
    /// How far the node's clock is behind the simulator's. A schedule's times are by the former.
    Time clockLag;

  private:
    struct Peer
    {
        SendWindow out;
        ReceiveWindow in;
        HoldNotices notices;
        HeededHolds holds;
        std::map<uint64_t, Delivery> early; ///< by number: those that wait for earlier ones
        Time promptAt;                      ///< while some do, it is told so again from then on
        bool ackDisplaced = false;          ///< by the latest notice or confirmation
        bool cutOff = false;                ///< turns no longer go both ways
        bool urgent = false;
        uint32_t turnsPassed = 0; ///< that could have taken an acknowledgement that it is owed
        Time lastHeard;
        Time heldSince;             ///< its latest notice
        uint64_t recoveryPoint = 0; ///< the packets before it were caught by an outage
        uint32_t timeouts = 0;      ///< in a row
        uint32_t unanswered = 0;    ///< timeouts in a row since there was last any news
        Time silentSince;           ///< the first of those
        Time probeUntil;            ///< the answer to the latest of those is overdue from then
        bool resent = false;        ///< since its latest answer
        uint32_t vainAnswers = 0;   ///< to resends, in a row, that settled no packet
        Time vainSince;             ///< the first of those
        uint64_t newsAtResend = 0;  ///< the node's, at the latest resend
        /// Of the protocols without a code: the first that went to it, and that it sent as its
        /// usual.
        std::optional<uint16_t> usualOut;
        uint16_t usualIn = 0;
    };

    using Finder = std::function<std::optional<uint64_t>(const Peer&)>;

    const Peer* Find(Station neighbour) const;
    bool TakesForDead(const Peer& peer) const;
    /// Whether its window is full, and its answer overdue.
    bool IsBlocked(const Peer& peer) const;
    bool HasBeenSilentForLong(const Peer& peer) const;
    bool HoldsForLong(const Peer& peer) const;
    bool AwaitsRelease(const Peer& peer) const;
    bool MustAsk(const Peer& peer) const;
    static bool MustPrompt(const Peer& peer);
    static bool HasWordOfHolds(const Peer& peer);
    bool RepeatsAck(const Peer& peer) const;
    bool OwesAck(const Peer& peer) const;
    size_t AddEntry(Outgoing& bare, Station neighbour, size_t room);
    std::optional<Outgoing> Resend(const Neighbours& neighbours, const Finder& find);
    void AddAck(Outgoing& outgoing);
    Ack AckFor(Station neighbour, size_t bits);
    static Ack ChooseAck(Peer& peer, size_t bits);
    static void CountTimeout(Peer& peer);
    void Hear(Peer& peer, const Ack& ack);
    void TakeDue(Peer& peer, std::vector<Delivery>& deliveries) const;
    Incoming Act(const ReliableHeader& header, uint8_t ownAddress);

    std::map<Station, Peer> m_peers;
    bool m_modemIsOff = false;
    uint64_t m_news = 0; ///< packets that this node has first sent, first received or settled
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_LINK_LAYER_H
