// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_MAC_H
#define DELAY_SCHED_MAC_H

#include "ns3/delay-sched-drops.h"
#include "ns3/delay-sched-results.h" // only for the programs that get it through this header
#include "ns3/event-id.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"
#include "ns3/uan-mac.h"
#include "ns3/uan-phy.h"

#include <functional>
#include <map>
#include <memory>

namespace ns3::delaysched
{

class LinkLayer;
class LinkObserver;
class PhaseFollower;
class Router;
class TurnClock;
class TurnPolicy;
struct AddressTable;
struct AnswerTimes;
struct Delivery;
struct NodeRoutes;
struct NodeSchedule;
struct Outgoing;
/// AddressTable's name in the first releases.
using Roster = AddressTable;

/**
 * \ingroup delay-sched
 *
 * Sends each packet at the next time that a periodic timetable gives to its neighbour.
 *
 * It runs delay-aware and framed schedules alike, in a UanNetDevice or in the radio device. It
 * never judges whether a packet survives: the PHY does. DelaySchedHelper sets it up.
 */
class SlotMac : public UanMac
{
  public:
    /// One chance to send.
    struct Opportunity
    {
        Time offset;           ///< from the start of the period
        Mac8Address neighbour; ///< to whom
    };

    /// One chance to send on a link, which may have several receivers and lengths of its own.
    struct Turn
    {
        Time offset;         ///< from the start of the period
        uint32_t link;       ///< its number
        uint32_t maxPayload; ///< the most bytes that fit, beside the header
        Duration length{};   ///< its time on air
    };

    /// Signature of the trace sources Enqueue, Tx, TxTo, Rx, Resend and Duplicate.
    using PacketCallback = void (*)(Ptr<const Packet> packet, Mac8Address neighbour);
    /// Signature of the trace source Drop.
    using DropCallback = void (*)(Ptr<const Packet> packet,
                                  Mac8Address neighbour,
                                  DropReason reason);

    /// \return the TypeId, ns3::delaysched::SlotMac
    static TypeId GetTypeId();
    SlotMac();
    ~SlotMac() override;

    /**
     * Replaces the timetable; the old one ends now. Packets that the new one cannot carry are
     * dropped. \throws InputError if the period is not positive or an offset lies outside it
     * \param opportunities of one period
     * \param period after which they repeat
     * \param start of the first period, by this node's clock
     * \param maxPayload the most bytes that fit a transmission, beside the header
     */
    void SetTimetable(std::vector<Opportunity> opportunities,
                      Time period,
                      Time start,
                      uint32_t maxPayload);
    /**
     * Lets a source queue a packet just before each opportunity.
     * \param source gets the opportunity's neighbour
     * \param until when the calls end
     */
    void SetSource(Callback<void, Mac8Address> source, Time until);
    /**
     * \param neighbour any address
     * \return the packets that wait for their first transmission to it
     */
    size_t GetQueueLength(Mac8Address neighbour) const;
    /**
     * \param reason any
     * \return how many of this node's packets were lost for it
     */
    uint64_t GetDrops(DropReason reason) const;
    /**
     * Counts and traces a loss. The helper reports those on the air, which no sender can see.
     * \param packet without the MAC's header
     * \param neighbour which it did not reach
     * \param reason why not
     */
    void NotifyDrop(Ptr<const Packet> packet, Mac8Address neighbour, DropReason reason);
    /**
     * Attaches a PHY that is not UAN's.
     * \param transmit puts a frame on the air, or returns false
     */
    void SetTransmitter(Callback<bool, Ptr<Packet>> transmit);
    /**
     * Takes a frame that the PHY has received.
     * \param frame with its header
     */
    void Receive(Ptr<Packet> frame);

    /// \return whether some queue, or the node's buffer, is at its limit. Packets that an outage
    /// holds up do not count.
    bool IsFull() const;

    /// \name For the helper, which names receivers by their index in the network.
    ///@{
    /**
     * Makes this the MAC of a network's node.
     * \param addresses those of all the network's nodes
     * \param index the node's in the network
     * \param context in which its events run
     */
    void Join(std::shared_ptr<AddressTable> addresses, uint32_t index, uint32_t context);
    /// \param observer keeps the accounts, and reports through NotifyDrop what is really lost
    void SetObserver(LinkObserver& observer);
    /// \return its headers and acknowledgements
    LinkLayer& GetLinkLayer();
    /// \return its queues
    const TurnPolicy& GetTurnPolicy() const;
    /**
     * As SetTimetable.
     * \param links the receivers of each link, by its number
     * \param turns of one period
     * \param period after which they repeat
     * \param start of the first period, by this node's clock
     */
    void SetTurns(const std::map<uint32_t, std::vector<uint32_t>>& links,
                  std::vector<Turn> turns,
                  Time period,
                  Time start);
    /**
     * As SetTurns, where a turn takes the oldest packet that fits of any of several links.
     * \param links the receivers of each link, by its number
     * \param turns of one period, each with all the links that it serves, its own among them
     * \param period after which they repeat
     * \param start of the first period, by this node's clock
     */
    void SetSharedTurns(const std::map<uint32_t, std::vector<uint32_t>>& links,
                        std::vector<std::pair<Turn, std::vector<uint32_t>>> turns,
                        Time period,
                        Time start);
    /// \param schedule all that the node knows of a plan; the old one ends now, as in SetTimetable
    void SetSchedule(NodeSchedule schedule);
    /// \param endsOf reads where a packet's route begins and ends, so that it can take another
    void SetEndsReader(std::function<std::optional<Link>(const Packet&, uint16_t)> endsOf);
    /// \param routes where packets for the destinations of flows go next
    void SetRoutes(const NodeRoutes& routes);
    /**
     * As SetSource.
     * \param source gets the turn
     * \param until when the calls end
     */
    void SetTurnSource(std::function<void(const Turn&)> source, Time until);
    /// \return during a call of that source, all the links that its turn serves
    const std::vector<uint32_t>& GetLinksOfTurn() const;
    /**
     * \param link its number
     * \return the packets that go before a new one; SIZE_MAX while its window is full
     */
    size_t GetBacklog(uint32_t link) const;
    /**
     * Queues one packet for all receivers of the link.
     * \param link its number
     * \param packet without the MAC's header
     * \param protocol its EtherType
     * \return whether it was accepted
     */
    bool EnqueueOn(uint32_t link, const Ptr<Packet>& packet, uint16_t protocol);
    /// \copydoc EnqueueOn
    /// The packet is not acknowledged, even if the link has only one receiver.
    bool MulticastOn(uint32_t link, const Ptr<Packet>& packet, uint16_t protocol);
    /**
     * Queues a packet for the next hop to its destination, or until there is one.
     * \param destination its index in the network
     * \param packet without the MAC's header
     * \param protocol its EtherType
     * \return whether it was accepted
     */
    bool EnqueueTowards(uint32_t destination, const Ptr<Packet>& packet, uint16_t protocol);
    /// \param changed learns by how many bytes the queues have grown or shrunk
    void SetBacklogCallback(std::function<void(int64_t)> changed);
    /// \param gate gets each frame for this node, and calls its second argument if it is to go up
    void SetReceiveGate(std::function<void(const Packet&, std::function<void()>)> gate);
    /**
     * \param when a time to come
     * \return whether a turn may begin between now and then
     */
    bool MaySendBefore(const Time& when) const;
    /// \param frameTime gives, for a frame's bytes, how long after its start the next one may start
    void SetFrameTime(std::function<Time(uint32_t)> frameTime);
    ///@}

    /// \name UanMac. A broadcast reaches each neighbour once, in one turn as far as a link allows.
    /// A packet for the destination of one of this node's flows follows the plan's routes.
    ///@{
    void SetAddress(Mac8Address address) override;
    bool Enqueue(Ptr<Packet> packet, uint16_t protocol, const Address& destination) override;
    void SetForwardUpCb(
        Callback<void, Ptr<Packet>, uint16_t, const Mac8Address&> callback) override;
    void AttachPhy(Ptr<UanPhy> phy) override;
    void Clear() override;
    int64_t AssignStreams(int64_t stream) override;
    ///@}

  protected:
    void DoDispose() override;

  private:
    void SetReliable(bool reliable);
    bool IsReliable() const;
    void SetRetries(uint32_t retries);
    uint32_t GetRetries() const;
    void SetInOrder(bool inOrder);
    bool IsInOrder() const;
    void GiveUp(const Outgoing& outgoing, DropReason reason);
    void WatchDeadNeighbours();
    void WarnOfSilence(uint32_t neighbour);
    std::optional<AnswerTimes> ExpectAnswer(uint32_t neighbour) const;
    void FollowPhasesTo(const Time& time);
    void HandUpWhatIsCutOff();
    bool MayNeedRelays(uint32_t destination, uint32_t bytes, uint16_t protocol) const;
    uint32_t FirstHopTo(uint32_t destination, uint32_t bytes, uint16_t protocol);
    bool OfferTo(uint32_t receiver, const Ptr<Packet>& packet, uint16_t protocol);
    bool Offer(std::optional<uint32_t> link, Outgoing outgoing);
    std::optional<DropReason> Misfit(std::optional<uint32_t> link, const Outgoing& outgoing);
    void Carry(Outgoing outgoing);
    void Refuse(const Outgoing& outgoing, DropReason reason);
    void NotifyBacklog(int64_t bytes) const;
    void Wake();
    bool HasReasonToWake() const;
    void ScheduleNext();
    void ScheduleTurn(const Time& when);
    void UseTurn(uint64_t timetable);
    Time TimeFor(const Packet& frame);
    void Transmit(const Outgoing& outgoing);
    uint8_t OwnAddress();
    void ForwardUp(const Ptr<Packet>& frame);
    void HandUpAll(const std::vector<Delivery>& deliveries, uint32_t sender);
    void HandUp(const Delivery& delivery, Mac8Address sender);
    bool TransmitAcoustic(Ptr<Packet> frame);
    void ReceiveAcoustic(Ptr<Packet> frame, double sinr, UanTxMode mode);

    uint32_t m_queueLimit = 0;
    uint32_t m_bufferLimit = 0;
    Time m_clockOffset;
    double m_clockDriftPpm = 0;
    Time m_clockJitter;
    std::function<Time(uint32_t)> m_frameTime;

    std::shared_ptr<AddressTable> m_addresses;
    uint32_t m_index = 0;
    std::optional<uint32_t> m_context;
    LinkObserver* m_observer = nullptr;
    std::unique_ptr<LinkLayer> m_linkLayer;
    bool m_warnedOfDead = false;

    std::unique_ptr<TurnPolicy> m_policy;
    std::unique_ptr<Router> m_router;
    std::unique_ptr<PhaseFollower> m_follower; ///< has the schedule
    std::unique_ptr<TurnClock> m_clock;
    bool m_hasTurns = false;  ///< in any phase
    size_t m_turnPhase = 0;   ///< of the latest turn
    size_t m_turnIndex = 0;   ///< likewise, within its round
    uint64_t m_timetable = 0; ///< counts them; an event with a context cannot be cancelled
    bool m_awake = false;

    std::array<uint64_t, DROP_REASONS> m_drops{};
    std::function<void(const Turn&)> m_source;
    Time m_sourceUntil;
    std::function<void(int64_t)> m_backlogChanged;
    std::function<void(const Packet&, std::function<void()>)> m_gate;

    Ptr<UanPhy> m_phy;
    Callback<bool, Ptr<Packet>> m_transmit;
    Callback<void, Ptr<Packet>, uint16_t, const Mac8Address&> m_forwardUp;
    TracedCallback<Ptr<const Packet>, Mac8Address> m_enqueueTrace;
    TracedCallback<Ptr<const Packet>, Mac8Address> m_txTrace;
    TracedCallback<Ptr<const Packet>, Mac8Address> m_txToTrace;
    TracedCallback<Ptr<const Packet>, Mac8Address> m_rxTrace;
    TracedCallback<Ptr<const Packet>, Mac8Address> m_resendTrace;
    TracedCallback<Ptr<const Packet>, Mac8Address> m_duplicateTrace;
    TracedCallback<Ptr<const Packet>, Mac8Address, DropReason> m_dropTrace;
    TracedCallback<Ptr<const Packet>> m_snifferTrace;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_MAC_H
