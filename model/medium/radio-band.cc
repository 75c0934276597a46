// SPDX-License-Identifier: GPL-2.0-only

#include "medium/radio-band.h"

#include "core/stated-limits.h"
#include "deployment/modem.h"
#include "deployment/propagation.h"
#include "mac/compat.h"
#include "mac/ticks.h"

#include "ns3/half-duplex-ideal-phy-signal-parameters.h"
#include "ns3/log.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/single-model-spectrum-channel.h"

#include <cmath>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedRadioBand");

namespace
{

/// On our own channel. The higher, the less of a collision Shannon's rule lets a stock PHY bear.
constexpr double BITS_PER_HZ = 20;

/// A kind of signal that no other PHY decodes.
struct SlotSignal : SpectrumSignalParameters
{
    DELAY_SCHED_COPY_SIGNAL override
    {
        return Create<SlotSignal>(*this);
    }

    Ptr<const Packet> frame;
};

/// Older releases have no getter for the delay model.
struct DelayModelReader : SpectrumChannel
{
    static Ptr<PropagationDelayModel> Of(const SpectrumChannel& channel)
    {
        return channel.*&DelayModelReader::m_propagationDelay;
    }
};

/// The model of the channel's first device that has a PHY with one.
Ptr<const SpectrumModel>
FirstModelOn(const Ptr<Channel>& channel)
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t index = 0; index < (*node)->GetNDevices(); ++index)
        {
            const Ptr<NetDevice> device = (*node)->GetDevice(index);
            if (PointerValue value;
                device->GetChannel() == channel &&
                device->GetInstanceTypeId().GetName() != "ns3::delaysched::RadioDevice" &&
                device->GetAttributeFailSafe("Phy", value) && value.Get<SpectrumPhy>() &&
                value.Get<SpectrumPhy>()->GetRxSpectrumModel())
            {
                return value.Get<SpectrumPhy>()->GetRxSpectrumModel();
            }
        }
    }
    return nullptr;
}

/// Remembers on a SingleModelSpectrumChannel which model our networks have agreed on.
class AgreedModel : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId type =
            TypeId("ns3::delaysched::AgreedModel").SetParent<Object>().SetGroupName("DelaySched");
        return type;
    }

    Ptr<const SpectrumModel> model;
};

} // namespace

Ptr<SpectrumModel>
ModelAround(double frequencyHz, double widthHz)
{
    return Create<SpectrumModel>(
        Bands{{frequencyHz - widthHz / 2, frequencyHz, frequencyHz + widthHz / 2}});
}

Time
DelayOn(const SpectrumChannel& channel,
        const Ptr<MobilityModel>& from,
        const Ptr<MobilityModel>& to)
{
    const Ptr<PropagationDelayModel> model = DelayModelReader::Of(channel);
    return model ? model->GetDelay(from, to) : Time();
}

RadioBand::RadioBand(std::shared_ptr<LivePaths> paths,
                     const Modem& modem,
                     const Ptr<SpectrumChannel>& channel,
                     bool usersChannel,
                     bool stock)
    : m_paths(std::move(paths)),
      m_modem(modem),
      m_channel(channel),
      m_usersChannel(usersChannel),
      m_stock(stock),
      m_widthHz(static_cast<double>(modem.bitRate) / (usersChannel ? 1 : BITS_PER_HZ)),
      m_agreed(!usersChannel || !DynamicCast<SingleModelSpectrumChannel>(channel))
{
    const Deployment& deployment = m_paths->GetDeployment();
    m_plain = deployment.overhead.count() == 0 && !deployment.exactBitRate;
    m_power = FromDb(TxPowerDb(deployment) - NoiseDb(deployment));
    m_noiseWatts = FromDb(NoiseDb(deployment)) / 1000;
    m_threshold = FromDb(deployment.interference.thresholdDb);
    m_noise = Create<SpectrumValue>(ModelAround(m_widthHz / 2, m_widthHz));
    *m_noise = 1;
    m_model = m_noise->GetSpectrumModel();
    if (usersChannel)
    {
        m_model = ModelAround(FrequencyHz(deployment), m_widthHz);
    }
}

/// All on a SingleModelSpectrumChannel must use one model. We take the others', and its band that
/// lies nearest to our frequency.
void
RadioBand::AgreeOnModel(const Ptr<const SpectrumModel>& heard)
{
    m_agreed = true;
    auto agreed = m_channel->GetObject<AgreedModel>();
    if (!agreed)
    {
        agreed = CreateObject<AgreedModel>();
        agreed->model = heard ? heard : FirstModelOn(m_channel);
        agreed->model = agreed->model ? agreed->model : m_model;
        m_channel->AggregateObject(agreed);
    }
    const double frequency = m_model->Begin()->fc;
    m_model = agreed->model;
    m_index = std::min_element(m_model->Begin(),
                               m_model->End(),
                               [&](const BandInfo& a, const BandInfo& b) {
                                   return std::abs(a.fc - frequency) < std::abs(b.fc - frequency);
                               }) -
              m_model->Begin();
    NS_LOG_INFO("the band is the one around " << m_model->Begin()[m_index].fc << " Hz");
}

Time
RadioBand::AirTimeOf(const Packet& frame) const
{
    return m_plain ? Rate().CalculateBytesTxTime(frame.GetSize())
                   : ToTime(FrameAirTime(m_paths->GetDeployment(), m_modem, frame.GetSize()));
}

DataRate
RadioBand::RateOf(const Packet& frame) const
{
    return m_plain ? Rate()
                   : DataRate(static_cast<uint64_t>(
                         std::ceil(8 * frame.GetSize() / AirTimeOf(frame).GetSeconds())));
}

void
RadioBand::Emit(const Ptr<SpectrumPhy>& phy, uint32_t node, const Ptr<Packet>& frame)
{
    if (!m_agreed)
    {
        AgreeOnModel(nullptr);
    }
    const auto signal = Create<SlotSignal>();
    signal->duration = AirTimeOf(*frame);
    signal->txPhy = phy;
    signal->psd = Create<SpectrumValue>(m_model);
    double& density = (*signal->psd)[m_index];
    density = m_power;
    if (m_usersChannel)
    {
        const BandInfo& band = m_model->Begin()[m_index];
        density *= m_noiseWatts / (band.fh - band.fl);
    }
    else if (m_stock)
    {
        // This PHY averages Shannon's capacity over the packet, and with capacity to spare a
        // collision would survive. The power is set to carry just one byte more than the frame.
        const double bitRate = 8 * (frame->GetSize() + 1.5) / signal->duration.GetSeconds();
        density = std::exp2(std::min(60.0, bitRate / m_widthHz)) - 1;
    }
    m_paths->GetTransceivers().NotifySending(node, *frame, signal->duration);
    m_paths->CheckPathsFrom(node);
    signal->frame = frame;
    m_channel->StartTx(signal);
}

/// The power that falls into our band, in units of the noise.
double
RadioBand::LevelOf(const SpectrumValue& density) const
{
    const BandInfo& ours = m_model->Begin()[m_index];
    double watts = 0;
    auto value = density.ConstValuesBegin();
    for (auto band = density.ConstBandsBegin(); band != density.ConstBandsEnd(); ++band, ++value)
    {
        watts += *value * std::max(0.0, std::min(band->fh, ours.fh) - std::max(band->fl, ours.fl));
    }
    return watts / (m_usersChannel ? m_noiseWatts : m_widthHz);
}

Ptr<SpectrumSignalParameters>
RadioBand::Hear(uint32_t node, const Ptr<SpectrumSignalParameters>& signal)
{
    if (!m_agreed)
    {
        AgreeOnModel(signal->psd->GetSpectrumModel());
    }
    Transceivers& transceivers = m_paths->GetTransceivers();
    const double level = LevelOf(*signal->psd);
    uint64_t serial = 0;
    Ptr<SpectrumSignalParameters> heard;
    if (const auto known = DynamicCast<SlotSignal>(signal); known && level > 0)
    {
        const auto decodable = Create<HalfDuplexIdealPhySignalParameters>();
        decodable->data = known->frame->Copy();
        serial = transceivers.SerialOf(*known->frame);
        heard = decodable;
    }
    else
    {
        heard = Create<SpectrumSignalParameters>();
    }
    heard->duration = signal->duration;
    // The user's channel has its own idea of echoes.
    if (serial != 0 && !m_usersChannel)
    {
        const Duration spread =
            SpreadOn(m_paths->GetDeployment(), transceivers.PairOf(serial, node));
        heard->duration += ToTime(spread / TICK * TICK);
    }
    heard->txPhy = signal->txPhy;
    heard->psd = Create<SpectrumValue>(*m_noise * level);
    transceivers.NotifySignal(node, serial, heard->duration, level, [this] {
        // Any overlap can cost a stock PHY its lock, and on our channel all signals reach it.
        return m_stock ? Transceivers::Sensitivity{1, 1e-30}
                       : Transceivers::Sensitivity{1, m_threshold};
    });
    return heard;
}

} // namespace ns3::delaysched
