// SPDX-License-Identifier: GPL-2.0-only

#include "medium/transducer.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/propagation.h"
#include "mac/slot-header.h"
#include "medium/acoustic-phy.h"

#include "ns3/delay-sched-mac.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/uan-channel.h"
#include "ns3/uan-header-common.h"
#include "ns3/uan-net-device.h"

#include <bitset>
#include <utility>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedTransducer");

namespace
{

/// The PHY's traces that fire before it has read a frame's size.
constexpr std::array EARLY_TRACES{"PhyTxBegin", "PhyTxDrop", "PhyRxBegin", "PhyRxDrop"};

/// By the same arithmetic as the PHY's, so that both end at one instant.
Time
UanAirTime(uint32_t bytes, const UanTxMode& mode)
{
    return Seconds(bytes * 8.0 / mode.GetDataRateBps());
}

/// Replaces the frame by a longer stand-in with the same tag.
void
Lengthen(Packet& frame, uint32_t moreBytes)
{
    const uint64_t bytes = uint64_t{frame.GetSize()} + moreBytes;
    RequireAtMost(bytes, INT32_MAX, "steps of time in one acoustic frame and its echoes");
    FrameTag tag;
    frame.PeekPacketTag(tag);
    frame = Packet(bytes);
    frame.AddPacketTag(tag);
}

/// A PHY's own error model, and after it the losses that the deployment states.
class StatedLosses : public UanPhyPer
{
  public:
    StatedLosses(const Ptr<UanPhyPer>& model, Transceivers* transceivers, uint32_t node)
        : m_model(model),
          m_transceivers(transceivers),
          m_node(node)
    {
    }

    double CalcPer(Ptr<Packet> frame, double sinrDb, UanTxMode mode) override
    {
        const double rate = m_model->CalcPer(frame, sinrDb, mode);
        return rate < 1 && m_transceivers->Spoils(m_node, *frame) ? 1 : rate;
    }

    void Clear() override
    {
        m_model->Clear();
    }

  private:
    Ptr<UanPhyPer> m_model;
    Transceivers* m_transceivers;
    uint32_t m_node;
};

} // namespace

void
ModemTransducer::Join(std::shared_ptr<Network> network, uint32_t node)
{
    m_network = std::move(network);
    m_node = node;
    for (const Ptr<UanPhy>& phy : m_network->traced ? GetPhyList() : UanPhyList())
    {
        for (const char* trace : EARLY_TRACES)
        {
            phy->TraceConnectWithoutContext(trace, MakeCallback(&ModemTransducer::Show, this));
        }
    }
}

/// Sinks run in the order of their connection, so a script's lie between Show and Hide.
void
ModemTransducer::ShowingFrame(const Ptr<Packet>& standIn,
                              const Ptr<const Packet>& frame,
                              const std::function<void()>& readSize)
{
    if (!frame || !m_network->traced)
    {
        readSize();
        return;
    }
    const Disguise outer = std::exchange(m_disguise, {standIn, frame, standIn->Copy()});
    const auto hide = MakeCallback(&ModemTransducer::Hide, this);
    const auto forEachTrace = [&](bool (ObjectBase::*change)(std::string, const CallbackBase&)) {
        for (const Ptr<UanPhy>& phy : GetPhyList())
        {
            for (const char* trace : EARLY_TRACES)
            {
                ((*phy).*change)(trace, hide);
            }
        }
    };
    forEachTrace(&ObjectBase::TraceConnectWithoutContext);
    readSize();
    forEachTrace(&ObjectBase::TraceDisconnectWithoutContext);
    m_disguise = outer;
}

void
ModemTransducer::Show(Ptr<const Packet> traced)
{
    if (PeekPointer(traced) == PeekPointer(m_disguise.onAir))
    {
        *m_disguise.onAir = *m_disguise.frame;
    }
}

void
ModemTransducer::Hide(Ptr<const Packet> traced)
{
    if (PeekPointer(traced) == PeekPointer(m_disguise.onAir))
    {
        *m_disguise.onAir = *m_disguise.standIn;
    }
}

/// Nothing if only our own MACs are on the channel; they know each other's frames by the tag.
std::optional<Mac8Address>
ModemTransducer::AddressThatStrangersIgnore() const
{
    const Ptr<UanChannel> channel = GetChannel();
    if (channel->GetNDevices() == m_network->paths->GetDeployment().nodes.size())
    {
        return std::nullopt;
    }
    std::bitset<UINT8_MAX + 1> taken;
    for (size_t index = 0; index < channel->GetNDevices(); ++index)
    {
        const Ptr<UanMac> mac = DynamicCast<UanNetDevice>(channel->GetDevice(index))->GetMac();
        if (mac && !DynamicCast<SlotMac>(mac))
        {
            taken.set(IndexOf(Mac8Address::ConvertFrom(mac->GetAddress())));
        }
    }
    uint8_t address = UINT8_MAX - 1;
    while (address > 0 && taken[address])
    {
        --address;
    }
    return taken.any() ? std::optional(Mac8Address(address)) : std::nullopt;
}

void
ModemTransducer::Transmit(Ptr<UanPhy> phy, Ptr<Packet> frame, double powerDb, UanTxMode mode)
{
    const uint32_t bytes = m_network->bytesOnAir(frame->GetSize(), mode);
    const FrameTag tag =
        m_network->paths->GetTransceivers().NotifySending(m_node, *frame, UanAirTime(bytes, mode));
    m_network->paths->CheckPathsFrom(m_node);
    m_sentStandIn = nullptr;
    if (const auto nobody = AddressThatStrangersIgnore(); nobody || bytes != frame->GetSize())
    {
        NS_LOG_LOGIC(bytes << " bytes stand in for a frame of " << frame->GetSize());
        m_sentFrame = frame->Copy();
        m_sentStandIn = frame;
        m_network->replaced[tag.serial] = {m_sentFrame,
                                           m_network->paths->GetDeployment().nodes.size() - 1};
        const UanHeaderCommon header(
            Mac8Address::ConvertFrom(phy->GetDevice()->GetMac()->GetAddress()),
            nobody.value_or(Mac8Address::GetBroadcast()),
            0,
            0);
        // A packet of zeros takes no memory, whatever its size.
        *frame = Packet(bytes - std::min(bytes, header.GetSerializedSize()));
        frame->AddHeader(header);
        frame->AddPacketTag(tag);
    }
    ShowingFrame(frame, m_sentStandIn ? m_sentFrame : nullptr, [&] {
        UanTransducerHd::Transmit(phy, frame, powerDb, mode);
    });
    // A second signal passes the PHY by.
    if (phy->IsStateTx())
    {
        RestoreSentFrame();
    }
}

void
ModemTransducer::RestoreSentFrame()
{
    if (m_sentStandIn)
    {
        *m_sentStandIn = *m_sentFrame;
        m_sentStandIn = nullptr;
    }
}

/// Waits for the first signal, since until the run a script may replace the error model.
void
ModemTransducer::AddStatedLosses()
{
    m_hasStatedLosses = true;
    for (const Ptr<UanPhy>& phy : GetPhyList())
    {
        if (const auto model = DynamicCast<UanPhyPer>(ModelOf(phy, "PerModel")))
        {
            phy->SetAttribute(
                "PerModel",
                PointerValue(CreateObject<StatedLosses>(model,
                                                        &m_network->paths->GetTransceivers(),
                                                        m_node)));
        }
    }
}

/// Null if the frame itself has crossed the channel.
Ptr<const Packet>
ModemTransducer::TakeReplacedFrame(uint64_t serial)
{
    const auto found = m_network->replaced.find(serial);
    if (found == m_network->replaced.end())
    {
        return nullptr;
    }
    const Ptr<const Packet> frame = found->second.frame;
    if (--found->second.toArrive == 0)
    {
        m_network->replaced.erase(found);
    }
    return frame;
}

/// Rounds down, so that no echo outlasts the time that a plan keeps clear.
uint32_t
ModemTransducer::BytesOfEchoes(uint64_t serial, const UanTxMode& mode) const
{
    if (!m_network->addsEchoes || serial == 0)
    {
        return 0;
    }
    LivePaths& paths = *m_network->paths;
    const Duration spread =
        SpreadOn(paths.GetDeployment(), paths.GetTransceivers().PairOf(serial, m_node));
    const Wide bytes = Wide{spread.count()} * mode.GetDataRateBps() / (Wide{8} * std::pico::den);
    return static_cast<uint32_t>(std::min<Wide>(bytes, UINT32_MAX));
}

void
ModemTransducer::Receive(Ptr<Packet> frame, double powerDb, UanTxMode mode, UanPdp profile)
{
    Transceivers& transceivers = m_network->paths->GetTransceivers();
    if (!m_hasStatedLosses && transceivers.Losses().Any())
    {
        AddStatedLosses();
    }
    const uint64_t serial = transceivers.SerialOf(*frame);
    Ptr<const Packet> original = TakeReplacedFrame(serial);
    if (const uint32_t echoes = BytesOfEchoes(serial, mode); echoes > 0)
    {
        if (!original)
        {
            original = frame->Copy();
        }
        Lengthen(*frame, echoes);
    }
    transceivers.NotifySignal(m_node,
                              serial,
                              UanAirTime(frame->GetSize(), mode),
                              powerDb < -SILENT_DB / 2 ? 0 : FromDb(powerDb + GetRxGainDb()),
                              [&] {
                                  return Transceivers::Sensitivity{
                                      FromDb(NoiseInBandDb(*GetChannel(), mode)),
                                      FromDb(GetPhyList().front()->GetRxThresholdDb())};
                              });
    ShowingFrame(frame, original, [&] { UanTransducerHd::Receive(frame, powerDb, mode, profile); });
    if (original)
    {
        *frame = *original;
    }
}

} // namespace ns3::delaysched
