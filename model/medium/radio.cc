// SPDX-License-Identifier: GPL-2.0-only

#include "medium/radio.h"

#include "deployment/modem.h"
#include "deployment/propagation.h"
#include "mac/slot-header.h"
#include "mac/ticks.h"
#include "medium/radio-band.h"
#include "medium/radio-device.h"
#include "medium/sinr-phy.h"

#include "ns3/double.h"
#include "ns3/half-duplex-ideal-phy.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/single-model-spectrum-channel.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

class Loss : public PropagationLossModel
{
  public:
    explicit Loss(std::shared_ptr<LivePaths> paths)
        : m_paths(std::move(paths))
    {
    }

  private:
    double DoCalcRxPower(double powerDb,
                         Ptr<MobilityModel> from,
                         Ptr<MobilityModel> to) const override
    {
        const Path path = m_paths->Between(from, to);
        return powerDb + (path.exists ? path.gainDb : -SILENT_DB);
    }

    int64_t DoAssignStreams(int64_t /*stream*/) override
    {
        return 0;
    }

    std::shared_ptr<LivePaths> m_paths;
};

class Delay : public PropagationDelayModel
{
  public:
    explicit Delay(std::shared_ptr<LivePaths> paths)
        : m_paths(std::move(paths))
    {
    }

    Time GetDelay(Ptr<MobilityModel> from, Ptr<MobilityModel> to) const override
    {
        return ToTime(m_paths->Between(from, to).delay);
    }

  private:
    int64_t DoAssignStreams(int64_t /*stream*/) override
    {
        return 0;
    }

    std::shared_ptr<LivePaths> m_paths;
};

/// A PHY that meets the channel through the network's band.
template <typename Phy>
class Tuned : public Phy
{
  public:
    using Phy::Phy;

    void Tune(const Ptr<RadioBand>& band, uint32_t node)
    {
        m_band = band;
        m_node = node;
    }

    void StartRx(Ptr<SpectrumSignalParameters> signal) override
    {
        Phy::StartRx(m_band->Hear(m_node, signal));
    }

    Ptr<const SpectrumModel> GetRxSpectrumModel() const override
    {
        return m_band->Model();
    }

    /// A node may get its model after its device.
    Ptr<MobilityModel> GetMobility() const override
    {
        const Ptr<MobilityModel> own = Phy::GetMobility();
        return own ? own : Phy::GetDevice()->GetNode()->template GetObject<MobilityModel>();
    }

  private:
    Ptr<RadioBand> m_band;
    uint32_t m_node = 0;
};

void
DeliverUnlessSpoilt(Transceivers* transceivers, SlotMac* mac, uint32_t node, Ptr<Packet> frame)
{
    if (!transceivers->Spoils(node, *frame))
    {
        mac->Receive(frame);
    }
}

bool
SendWithSinr(Ptr<RadioBand> band, SinrPhy* phy, uint32_t node, Ptr<Packet> frame)
{
    phy->NotifyTransmission(band->AirTimeOf(*frame));
    band->Emit(phy, node, frame);
    return true;
}

bool
SendWithStock(Ptr<RadioBand> band, HalfDuplexIdealPhy* phy, uint32_t node, Ptr<Packet> frame)
{
    // The PHY only has to be deaf for as long. If it is sending already, it ignores this frame,
    // and both signals go on the air.
    phy->SetRate(band->RateOf(*frame));
    phy->StartTx(frame);
    band->Emit(phy, node, frame);
    return true;
}

Ptr<SpectrumPhy>
MakeSinrPhy(LivePaths& paths, const Ptr<RadioBand>& band, SlotMac* mac, uint32_t node)
{
    const Interference& rule = paths.GetDeployment().interference;
    std::function<bool(const Packet&)> wants;
    if (rule.idealReceiver)
    {
        wants = [mac, network = paths.GetTransceivers().Network()](const Packet& frame) {
            return IsFor(frame, network, IndexOf(Mac8Address::ConvertFrom(mac->GetAddress())));
        };
    }
    const auto phy = CreateObject<Tuned<SinrPhy>>(
        band->Noise(),
        FromDb(rule.thresholdDb),
        wants,
        MakeBoundCallback(&DeliverUnlessSpoilt, &paths.GetTransceivers(), mac, node));
    phy->Tune(band, node);
    mac->SetTransmitter(
        MakeBoundCallback(&SendWithSinr, band, static_cast<SinrPhy*>(PeekPointer(phy)), node));
    return phy;
}

/// `sink` takes the PHY's own signals, whose kind other networks' PHYs would decode.
Ptr<SpectrumPhy>
MakeStockPhy(LivePaths& paths,
             const Ptr<RadioBand>& band,
             const Ptr<SpectrumChannel>& sink,
             SlotMac* mac,
             uint32_t node)
{
    const auto phy = CreateObject<Tuned<HalfDuplexIdealPhy>>();
    phy->Tune(band, node);
    phy->SetChannel(sink);
    phy->SetRate(band->Rate());
    phy->SetTxPowerSpectralDensity(band->Noise());
    phy->SetNoisePowerSpectralDensity(band->Noise());
    phy->SetGenericPhyRxEndOkCallback(
        MakeBoundCallback(&DeliverUnlessSpoilt, &paths.GetTransceivers(), mac, node));
    mac->SetTransmitter(MakeBoundCallback(&SendWithStock,
                                          band,
                                          static_cast<HalfDuplexIdealPhy*>(PeekPointer(phy)),
                                          node));
    return phy;
}

/// The stock PHY knows no threshold, and averages over a packet, so short overlaps go unpunished.
bool
UsesStockPhy(const Deployment& deployment, const Parts& parts)
{
    return parts.phy ||
           (!parts.channel && deployment.interference.model != Interference::Model::SINR &&
            !deployment.pathsHaveGains && deployment.linkDetails.empty() &&
            !deployment.shortestPacket && !deployment.exactBitRate &&
            deployment.overhead.count() == 0 && deployment.turnaround.count() == 0 &&
            LongestSpread(deployment).count() == 0);
}

Ptr<SpectrumChannel>
RadioChannelFor(const std::shared_ptr<LivePaths>& paths, const Parts& parts)
{
    paths->SetMayDrop(true);
    if (const auto channel = DynamicCast<SpectrumChannel>(parts.channel))
    {
        paths->Follow(*channel, [channel = PeekPointer(channel)](const auto& from, const auto& to) {
            return DelayOn(*channel, from, to);
        });
        return channel;
    }
    for (const auto& [type, attribute] :
         {std::pair(SpectrumChannel::GetTypeId(), "MaxLossDb"),
          std::pair(FriisPropagationLossModel::GetTypeId(), "Frequency"),
          std::pair(FriisPropagationLossModel::GetTypeId(), "SystemLoss"),
          std::pair(ConstantSpeedPropagationDelayModel::GetTypeId(), "Speed")})
    {
        WarnIfOverridden(type, attribute, ONLY_ON_USERS_CHANNEL);
    }
    // Without a greatest loss, the stock PHY would lock onto signals from out of range.
    const auto channel =
        CreateObjectWithAttributes<SingleModelSpectrumChannel>("MaxLossDb",
                                                               DoubleValue(SILENT_DB - 1));
    channel->AddPropagationLossModel(CreateObject<Loss>(paths));
    channel->SetPropagationDelayModel(CreateObject<Delay>(paths));
    return channel;
}

} // namespace

NetDeviceContainer
InstallRadio(const NodeContainer& nodes,
             const std::vector<Ptr<SlotMac>>& macs,
             const std::shared_ptr<LivePaths>& paths,
             const Modem& modem,
             const Parts& parts)
{
    const bool stock = UsesStockPhy(paths->GetDeployment(), parts);
    if (!parts.phy)
    {
        WarnIfOverridden(HalfDuplexIdealPhy::GetTypeId(), "Rate", "the modem gives the bit rate");
    }
    const Ptr<SpectrumChannel> channel = RadioChannelFor(paths, parts);
    const auto band =
        Create<RadioBand>(paths, modem, channel, PeekPointer(parts.channel) != nullptr, stock);
    const auto sink = stock ? CreateObject<SingleModelSpectrumChannel>() : nullptr;
    NetDeviceContainer devices;
    for (uint32_t node = 0; node < nodes.GetN(); ++node)
    {
        SlotMac* mac = PeekPointer(macs[node]);
        mac->SetAddress(Mac8Address(node));
        const Ptr<SpectrumPhy> phy = stock ? MakeStockPhy(*paths, band, sink, mac, node)
                                           : MakeSinrPhy(*paths, band, mac, node);
        const auto device = CreateObject<RadioDevice>(macs[node], phy, channel, modem.payloadBytes);
        phy->SetDevice(device);
        phy->SetMobility(nodes.Get(node)->GetObject<MobilityModel>());
        channel->AddRx(phy);
        nodes.Get(node)->AddDevice(device);
        devices.Add(device);
    }
    return devices;
}

} // namespace ns3::delaysched
