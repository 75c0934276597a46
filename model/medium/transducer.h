// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TRANSDUCER_H
#define DELAY_SCHED_TRANSDUCER_H

#include "medium/live-paths.h"

#include "ns3/uan-transducer-hd.h"

#include <memory>

namespace ns3::delaysched
{

/**
 * ns-3's half-duplex transducer, which also reports to the network's Transceivers.
 *
 * UAN takes a frame's time on air from its size alone, and its MACs parse every frame that they
 * decode. So where the modem has an overhead or a fractional bit rate, or another kind of MAC
 * listens, a stand-in crosses the channel: it has the size that gives the true time, and ns-3's
 * common header with an address that nobody has. The frame takes its place again as soon as a PHY
 * of this network has read that size, so error models, MACs and all traces see the frame.
 *
 * Echoes use the same means. Each receiver gets a stand-in that is longer by its path's spread, so
 * for that time the signal disturbs others and can be disturbed, as the checker has it.
 */
class ModemTransducer : public UanTransducerHd
{
  public:
    /// What the transducers of one network share.
    struct Network
    {
        struct Replaced
        {
            Ptr<const Packet> frame;
            size_t toArrive;
        };

        std::shared_ptr<LivePaths> paths;
        /// The bytes that last as long in this mode as a frame of so many bytes is to last.
        std::function<uint32_t(uint32_t, const UanTxMode&)> bytesOnAir;
        bool traced = false; ///< a script may listen to the PHYs' traces
        bool addsEchoes = false;
        std::unordered_map<uint64_t, Replaced> replaced{}; ///< by serial number
    };

    /// Call it once the PHY is attached.
    void Join(std::shared_ptr<Network> network, uint32_t node);
    /// The sending PHY has read the size of what it sends.
    void RestoreSentFrame();

    void Transmit(Ptr<UanPhy> phy, Ptr<Packet> frame, double powerDb, UanTxMode mode) override;
    void Receive(Ptr<Packet> frame, double powerDb, UanTxMode mode, UanPdp profile) override;

  private:
    struct Disguise
    {
        Ptr<Packet> onAir;
        Ptr<const Packet> frame;
        Ptr<const Packet> standIn;
    };

    std::optional<Mac8Address> AddressThatStrangersIgnore() const;
    void AddStatedLosses();
    Ptr<const Packet> TakeReplacedFrame(uint64_t serial);
    uint32_t BytesOfEchoes(uint64_t serial, const UanTxMode& mode) const;
    void ShowingFrame(const Ptr<Packet>& standIn,
                      const Ptr<const Packet>& frame,
                      const std::function<void()>& readSize);
    void Show(Ptr<const Packet> traced);
    void Hide(Ptr<const Packet> traced);

    std::shared_ptr<Network> m_network;
    uint32_t m_node = 0;
    bool m_hasStatedLosses = false;
    Ptr<Packet> m_sentStandIn;
    Ptr<const Packet> m_sentFrame;
    Disguise m_disguise;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TRANSDUCER_H
