// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TRANSCEIVERS_H
#define DELAY_SCHED_TRANSCEIVERS_H

#include "mac/frame-tag.h"
#include "medium/link-losses.h"

#include "ns3/delay-sched-deployment.h"
#include "ns3/delay-sched-drops.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"

#include <unordered_map>

namespace ns3::delaysched
{

/**
 * What each modem of one network really sends and hears, as the PHYs report it. That explains why
 * a packet was lost. It decides only what no PHY of ns-3 knows: the turnaround, and stated losses.
 */
class Transceivers
{
  public:
    /// What a receiver needs of a signal. Powers are linear, in any one unit.
    struct Sensitivity
    {
        double noise;
        double threshold; ///< the SINR above which it locks on
    };

    /// An awaited transmission is over at its receiver.
    struct Outcome
    {
        Link pair;
        uint64_t serial;
        DropReason reason; ///< why it was lost, if it was
        bool foreign;      ///< a signal of another network was among those that overlapped it
    };

    explicit Transceivers(const NodeContainer& nodes);

    /// Differs from that of any other network in the process, and from zero.
    uint32_t Network() const
    {
        return m_network;
    }

    void SetTurnaround(const Time& turnaround)
    {
        m_turnaround = turnaround;
    }

    LinkLosses& Losses()
    {
        return m_losses;
    }

    /// The node's PHY would decode the frame that ends now. \return whether the medium spoils it
    bool Spoils(uint32_t node, const Packet& frame);

    /// `isOff` tells whether a node's PHY is asleep or out of energy.
    void SetOffTest(std::function<bool(uint32_t)> isOff)
    {
        m_isOff = std::move(isOff);
    }

    void OnOutcome(std::function<void(const Outcome&)> report)
    {
        m_report = std::move(report);
    }

    /// Learns of each signal of this network: its pair, its power, and the least that is audible.
    using SignalCallback = std::function<void(const Link&, double, const std::function<double()>&)>;

    void OnSignal(SignalCallback heard)
    {
        m_heard = std::move(heard);
    }

    /// The node starts to send the frame, which gets its serial number. \return its new tag
    FrameTag NotifySending(uint32_t node, Packet& frame, const Time& duration);
    /// A signal starts at the node. `serial` is zero for one of another network.
    void NotifySignal(uint32_t node,
                      uint64_t serial,
                      const Time& duration,
                      double power,
                      const std::function<Sensitivity()>& sensitivity);
    /// \return the frame's serial number, or zero if it is not of this network
    uint64_t SerialOf(const Packet& frame) const;
    /// The way of the transmission with this serial number to a node that hears it.
    Link PairOf(uint64_t serial, uint32_t receiver) const;

    /**
     * Follows the sender's latest transmission to the receiver. If it has not arrived `patience`
     * after its end, the channel has dropped it. \return its serial number
     */
    uint64_t Await(const Link& pair, const std::optional<Time>& patience);

    /**
     * The node's PHY has decoded the frame. Calls `handUp` unless it breaks the turnaround: at
     * once, or if the node may send before the turnaround has passed, then.
     */
    void Admit(uint32_t node, const Packet& frame, bool maySend, std::function<void()> handUp);
    /// When the turnaround after the node's last admitted packet ends.
    Time ReadyToSend(uint32_t node) const;

  private:
    struct Signal
    {
        Time until;
        double power;
        bool foreign;
    };

    struct Arrival
    {
        uint32_t sender;
        uint64_t serial;
        Time until;
        double power;
        Sensitivity sensitivity;
        double ownOverlap = 0;
        double foreignOverlap = 0;
        bool off = false;
        bool halfDuplex = false;
        bool touchesSending = false; ///< at one instant, events run in any order
        bool tooClose = false;       ///< to the node's own transmission
        bool decoded = false;
        bool spoilt = false;
        std::function<void()> held{};

        void Overlap(const Signal& signal);
        bool DisturbedBy(double overlap) const;
        DropReason Reason() const;
    };

    struct Modem
    {
        uint32_t context = 0;
        uint64_t latestSerial = 0;
        Time latestDuration;
        Time sendingUntil;
        Time readyToSend;
        std::vector<Signal> signals;
        std::unordered_map<uint64_t, uint32_t> awaited; ///< the senders, by serial number
        std::vector<Arrival> arrivals;
    };

    Arrival* Find(uint32_t node, uint64_t serial);
    void Release(uint32_t node, uint64_t serial);
    void Close(uint32_t node, uint64_t serial);
    void GiveUp(uint32_t node, uint64_t serial);

    uint32_t m_network;
    uint64_t m_serials = 0;
    Time m_turnaround;
    LinkLosses m_losses;
    std::vector<Modem> m_modems;
    std::function<bool(uint32_t)> m_isOff;
    std::function<void(const Outcome&)> m_report;
    SignalCallback m_heard;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TRANSCEIVERS_H
