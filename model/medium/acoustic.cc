// SPDX-License-Identifier: GPL-2.0-only

#include "medium/acoustic.h"

#include "core/integers.h"
#include "deployment/modem.h"
#include "deployment/propagation.h"
#include "mac/phy-state.h"
#include "mac/slot-header.h"
#include "mac/ticks.h"
#include "medium/acoustic-device.h"
#include "medium/acoustic-phy.h"

#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/uan-noise-model-default.h"
#include "ns3/uan-phy-dual.h"
#include "ns3/uan-prop-model-thorp.h"

#include <cmath>
#include <typeinfo>
#include <utility>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedAcoustic");

namespace
{

/// ns-3's own models fix the speed at 1500 m/s, and know no range and no table.
class Propagation : public UanPropModel
{
  public:
    explicit Propagation(std::shared_ptr<LivePaths> paths)
        : m_paths(std::move(paths))
    {
    }

    double GetPathLossDb(Ptr<MobilityModel> from,
                         Ptr<MobilityModel> to,
                         UanTxMode /*mode*/) override
    {
        // The channel asks for the loss right after the delay.
        const bool known =
            std::exchange(m_asked, {}) == std::pair(PeekPointer(from), PeekPointer(to));
        const Path path = known ? m_path : m_paths->Between(from, to);
        return path.exists ? -path.gainDb : SILENT_DB;
    }

    UanPdp GetPdp(Ptr<MobilityModel> /*from*/,
                  Ptr<MobilityModel> /*to*/,
                  UanTxMode /*mode*/) override
    {
        return UanPdp::CreateImpulsePdp();
    }

    Time GetDelay(Ptr<MobilityModel> from, Ptr<MobilityModel> to, UanTxMode /*mode*/) override
    {
        m_asked = {PeekPointer(from), PeekPointer(to)};
        m_path = m_paths->Between(from, to);
        return m_path.exists ? ToTime(m_path.delay) : Time();
    }

  private:
    std::shared_ptr<LivePaths> m_paths;
    std::pair<MobilityModel*, MobilityModel*> m_asked;
    Path m_path;
};

/// The same density at all frequencies.
class FlatNoise : public UanNoiseModel
{
  public:
    explicit FlatNoise(double levelDb)
        : m_levelDb(levelDb)
    {
    }

    double GetNoiseDbHz(double /*kilohertz*/) const override
    {
        return m_levelDb;
    }

  private:
    double m_levelDb;
};

/// The idealised receiver: it never locks onto a packet for another node.
class AddressedSinr : public UanPhyCalcSinr
{
  public:
    AddressedSinr(const Ptr<UanPhyCalcSinr>& model, uint32_t network, UanMac* mac)
        : m_model(model),
          m_network(network),
          m_mac(mac)
    {
    }

    double CalcSinrDb(Ptr<Packet> frame,
                      Time arrival,
                      double powerDb,
                      double noiseDb,
                      UanTxMode mode,
                      UanPdp profile,
                      const UanTransducer::ArrivalList& arrivals) const override
    {
        return IsFor(*frame, m_network, IndexOf(Mac8Address::ConvertFrom(m_mac->GetAddress())))
                   ? m_model->CalcSinrDb(frame, arrival, powerDb, noiseDb, mode, profile, arrivals)
                   : -SILENT_DB;
    }

  private:
    Ptr<UanPhyCalcSinr> m_model;
    uint32_t m_network;
    UanMac* m_mac;
};

Ptr<UanChannel>
AcousticChannelFor(const std::shared_ptr<LivePaths>& paths,
                   const UanTxMode& mode,
                   const Parts& parts)
{
    if (const auto channel = DynamicCast<UanChannel>(parts.channel))
    {
        paths->Follow(*channel,
                      [channel = PeekPointer(channel), mode](const auto& from, const auto& to) {
                          return PropagationOf(*channel)->GetDelay(from, to, mode);
                      });
        const UanChannel& given = *channel;
        paths->SetMayDrop(typeid(given) != typeid(UanChannel));
        return channel;
    }
    for (const auto& [type, attribute] : {std::pair(UanChannel::GetTypeId(), "PropagationModel"),
                                          std::pair(UanChannel::GetTypeId(), "NoiseModel"),
                                          std::pair(UanNoiseModelDefault::GetTypeId(), "Wind"),
                                          std::pair(UanNoiseModelDefault::GetTypeId(), "Shipping"),
                                          std::pair(UanPropModelThorp::GetTypeId(), "SpreadCoef")})
    {
        WarnIfOverridden(type, attribute, ONLY_ON_USERS_CHANNEL);
    }
    if (!parts.stated && RxGainDb() != 0)
    {
        WarnOnceInProcess("the plan does not know of ns3::UanTransducerHd::RxGainDb; add it to "
                          "the interference's power instead");
    }
    const auto channel = CreateObject<UanChannel>();
    channel->SetPropagationModel(CreateObject<Propagation>(paths));
    channel->SetNoiseModel(CreateObject<FlatNoise>(NoiseDb(paths->GetDeployment()) -
                                                   10 * std::log10(mode.GetBandwidthHz())));
    return channel;
}

/// Rounds down, so that no frame outlasts its turn.
std::function<uint32_t(uint32_t, const UanTxMode&)>
BytesOnAir(const Deployment& deployment, const Modem& modem, bool fine)
{
    return [overhead = deployment.overhead,
            rate = BitRateOf(deployment, modem),
            fine](uint32_t bytes, const UanTxMode& mode) {
        if (!fine && overhead.count() == 0)
        {
            return bytes;
        }
        const Wide picobits = Wide{overhead.count()} * mode.GetDataRateBps() +
                              (fine ? Wide{bytes} * 8 * std::pico::den * rate.Denominator() /
                                          rate.Numerator() * mode.GetDataRateBps()
                                    : Wide{bytes} * 8 * std::pico::den);
        const int64_t onAir = Narrow(picobits / (Wide{8} * std::pico::den));
        RequireAtMost(onAir, INT32_MAX, "steps of time in one acoustic frame");
        return static_cast<uint32_t>(onAir);
    };
}

} // namespace

Ptr<UanPropModel>
PropagationOf(const UanChannel& channel)
{
    PointerValue model;
    channel.GetAttribute("PropagationModel", model);
    if (!model.Get<UanPropModel>())
    {
        throw InputError("the channel has no propagation model");
    }
    return model.Get<UanPropModel>();
}

NetDeviceContainer
InstallAcoustic(const NodeContainer& nodes,
                const std::vector<Ptr<UanMac>>& macs,
                const std::shared_ptr<LivePaths>& paths,
                const Modem& modem,
                const std::function<Ptr<ModemTransducer>()>& makeTransducer,
                const Parts& parts)
{
    const Deployment& deployment = paths->GetDeployment();
    Transceivers& transceivers = paths->GetTransceivers();
    std::vector<Ptr<UanPhy>> phys;
    while (phys.size() < nodes.GetN())
    {
        phys.push_back(MakeAcousticPhy(deployment, parts));
    }
    const std::optional<uint32_t> usersMode = UsersMode(phys[0], deployment, modem, parts);
    // The user's channel has its own idea of echoes.
    const Duration echoes = parts.channel ? Duration{} : LongestSpread(deployment);
    const UanTxMode mode =
        usersMode ? phys[0]->GetMode(*usersMode) : OwnMode(phys[0], deployment, modem, echoes);
    NS_LOG_INFO(nodes.GetN() << " modems in the mode " << mode.GetName());
    for (uint32_t other = usersMode.value_or(0) + 1; usersMode && other < phys[0]->GetNModes();
         ++other)
    {
        if (DynamicCast<UanPhyDual>(phys[0]) && phys[0]->GetMode(other).GetUid() == mode.GetUid())
        {
            WarnOnceInProcess("both halves of UanPhyDual have the modem's mode, so each packet is "
                              "received twice: give SetPhy modes that differ");
        }
    }
    UanModesList modes;
    modes.AppendMode(mode);
    const Ptr<UanChannel> channel = AcousticChannelFor(paths, mode, parts);
    const auto network = std::make_shared<ModemTransducer::Network>(ModemTransducer::Network{
        paths,
        BytesOnAir(deployment, modem, !usersMode && NeedsFineMode(deployment, echoes)),
        parts.stated.has_value(),
        !parts.channel});
    transceivers.SetOffTest([phys](uint32_t node) { return IsSwitchedOff(*phys[node]); });
    NetDeviceContainer devices;
    for (uint32_t node = 0; node < nodes.GetN(); ++node)
    {
        const Ptr<UanPhy>& phy = phys[node];
        if (!usersMode)
        {
            phy->SetAttribute("SupportedModes", UanModesListValue(modes));
        }
        if (deployment.interference.idealReceiver)
        {
            phy->SetAttribute("SinrModel",
                              PointerValue(CreateObject<AddressedSinr>(
                                  DynamicCast<UanPhyCalcSinr>(ModelOf(phy, "SinrModel")),
                                  transceivers.Network(),
                                  PeekPointer(macs[node]))));
        }
        const auto transducer = makeTransducer ? makeTransducer() : CreateObject<ModemTransducer>();
        const auto device = CreateObject<AcousticDevice>();
        macs[node]->SetAddress(Mac8Address(node));
        macs[node]->SetTxModeIndex(usersMode.value_or(0));
        phy->RegisterListener(PeekPointer(device));
        device->SetMac(macs[node]);
        device->SetPhy(phy);
        device->SetTransducer(transducer);
        transducer->Join(network, node);
        device->SetChannel(channel);
        device->SetMtu(modem.payloadBytes);
        nodes.Get(node)->AddDevice(device);
        devices.Add(device);
    }
    return devices;
}

} // namespace ns3::delaysched
