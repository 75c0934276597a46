// SPDX-License-Identifier: GPL-2.0-only

#include "medium/acoustic-phy.h"

#include "core/stated-limits.h"
#include "deployment/links.h"
#include "deployment/modem.h"
#include "deployment/propagation.h"
#include "medium/modem-phy.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/uan-phy-dual.h"
#include "ns3/uan-transducer-hd.h"

#include <cmath>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedAcousticPhy");

namespace
{

/// The longest frame's size in a fine mode. More times it more finely, but nears a packet's limit.
constexpr int64_t MOST_FINE_BYTES = 1 << 28;
/// The highest rate that UAN's 32 bits hold, at which a byte lasts whole nanoseconds.
constexpr uint32_t FINEST_BIT_RATE = 4000000000;
/// The tones of the WHOI Micro-Modem's FSK, which UanPhyPerUmodem and UanPhyCalcSinrFhFsk demand.
constexpr uint32_t FSK_TONES = 13;

TypeId
AcousticPhyType(const Parts& parts)
{
    return parts.phy ? parts.phy->GetTypeId() : UanPhyGen::GetTypeId();
}

/// We know the attributes of no other PHY, and leave those as they come.
bool
IsGenericPhy(const Parts& parts)
{
    const TypeId type = AcousticPhyType(parts);
    return type == UanPhyGen::GetTypeId() || type.IsChildOf(UanPhyGen::GetTypeId());
}

bool
UserSets(const Parts& parts, const std::string& attribute)
{
    return parts.phyAttributes.count(attribute) > 0 ||
           HasUsersDefault(AcousticPhyType(parts), attribute);
}

bool
NeedsFsk(const Ptr<UanPhy>& phy)
{
    return DynamicCast<UanPhyPerUmodem>(ModelOf(phy, "PerModel")) ||
           DynamicCast<UanPhyCalcSinrFhFsk>(ModelOf(phy, "SinrModel"));
}

Ptr<UanPhy>
MakeUsersPhy(const Parts& parts)
{
    if (AcousticPhyType(parts) != UanPhyGen::GetTypeId())
    {
        return parts.phy->Create<UanPhy>();
    }
    const auto phy = CreateObject<ModemPhy>();
    for (const auto& [name, value] : parts.phyAttributes)
    {
        phy->SetAttribute(name, *value);
    }
    return phy;
}

} // namespace

double
RxGainDb()
{
    return CreateObject<UanTransducerHd>()->GetRxGainDb();
}

double
TxPowerDbOf(const Ptr<UanPhy>& phy, uint32_t mode)
{
    const auto dual = DynamicCast<UanPhyDual>(phy);
    if (!dual)
    {
        return phy->GetTxPowerDb();
    }
    return mode < dual->GetModesPhy1().GetNModes() ? dual->GetTxPowerDbPhy1()
                                                   : dual->GetTxPowerDbPhy2();
}

Ptr<Object>
ModelOf(const Ptr<UanPhy>& phy, const std::string& attribute)
{
    PointerValue model;
    return phy->GetAttributeFailSafe(attribute, model) ? model.GetObject() : nullptr;
}

bool
HasUsersAcousticPhy(const Parts& parts)
{
    const TypeId type = UanPhyGen::GetTypeId();
    bool any = parts.phy || HasUsersDefault(UanPhyPerGenDefault::GetTypeId(), "Threshold") ||
               RxGainDb() != 0;
    for (size_t index = 0; index < type.GetAttributeN(); ++index)
    {
        any = any || HasUsersDefault(type, type.GetAttribute(index).name);
    }
    return any;
}

Ptr<UanPhy>
MakeAcousticPhy(const Deployment& deployment, const Parts& parts)
{
    const Ptr<UanPhy> phy = MakeUsersPhy(parts);
    const bool generic = IsGenericPhy(parts);
    // First comes the factory, then what the deployment states, then a default that the user set.
    const auto isOurs = [&](const std::string& attribute, bool stated) {
        const auto given = parts.phyAttributes.lower_bound(attribute);
        // UanPhyDual has each name twice, with a suffix.
        return (given == parts.phyAttributes.end() || given->first.rfind(attribute, 0) != 0) &&
               (stated || (generic && !UserSets(parts, attribute)));
    };
    const Interference rule = parts.stated.value_or(deployment.interference);
    const bool thresholdStated = rule.thresholdDb != Interference().thresholdDb;
    if (isOurs("TxPower", rule.txPowerDb.has_value()))
    {
        phy->SetTxPowerDb(rule.txPowerDb.value_or(TxPowerDb({})));
    }
    if (isOurs("RxThreshold", thresholdStated))
    {
        phy->SetRxThresholdDb(rule.thresholdDb);
    }
    if (!generic)
    {
        return phy;
    }
    if (isOurs("CcaThreshold", false))
    {
        phy->SetCcaThresholdDb(NoiseDb(deployment));
    }
    if (!UserSets(parts, "PerModel") &&
        !HasUsersDefault(UanPhyPerGenDefault::GetTypeId(), "Threshold") &&
        (!parts.phy || thresholdStated))
    {
        phy->SetAttribute("PerModel",
                          PointerValue(CreateObjectWithAttributes<UanPhyPerGenDefault>(
                              "Threshold",
                              DoubleValue(phy->GetRxThresholdDb()))));
    }
    for (const auto& [attribute, value] : {std::pair("TxPower", phy->GetTxPowerDb()),
                                           std::pair("RxThreshold", phy->GetRxThresholdDb())})
    {
        TypeId::AttributeInformation information;
        UanPhyGen::GetTypeId().LookupAttributeByName(attribute, &information);
        const auto wished = DynamicCast<const DoubleValue>(information.initialValue);
        if (parts.phyAttributes.count(attribute) == 0 && wished && wished->Get() != value)
        {
            WarnIfOverridden(UanPhyGen::GetTypeId(),
                             attribute,
                             "the interference settings give another value");
        }
    }
    return phy;
}

std::optional<uint32_t>
UsersMode(const Ptr<UanPhy>& phy,
          const Deployment& deployment,
          const std::optional<Modem>& modem,
          const Parts& parts)
{
    const bool given = parts.phyAttributes.count("SupportedModes") > 0 || !IsGenericPhy(parts);
    if (!given && !UserSets(parts, "SupportedModes") && !NeedsFsk(phy))
    {
        return std::nullopt;
    }
    const bool onlyFsk = NeedsFsk(phy);
    std::string rates;
    for (uint32_t index = 0; index < phy->GetNModes(); ++index)
    {
        const UanTxMode mode = phy->GetMode(index);
        if (mode.GetDataRateBps() == 0 || (onlyFsk && mode.GetModType() != UanTxMode::FSK))
        {
            continue;
        }
        if (!modem || BitRateOf(deployment, *modem) == Rational(mode.GetDataRateBps()))
        {
            return index;
        }
        rates += (rates.empty() ? "" : ", ") + std::to_string(mode.GetDataRateBps());
    }
    if (given)
    {
        throw InputError(rates.empty() || !modem
                             ? "the PHY has no mode that its error and SINR models take"
                             : "the modem's bit rate is " +
                                   BitRateOf(deployment, *modem).ToString() +
                                   " b/s, but the PHY's modes have " + rates);
    }
    WarnIfOverridden(UanPhyGen::GetTypeId(), "SupportedModes", "none has the modem's bit rate");
    return std::nullopt;
}

bool
NeedsFineMode(const Deployment& deployment, Duration echoes)
{
    return deployment.overhead.count() > 0 || deployment.exactBitRate || echoes.count() > 0;
}

UanTxMode
OwnMode(const Ptr<UanPhy>& phy, const Deployment& deployment, const Modem& modem, Duration echoes)
{
    const auto band = static_cast<uint32_t>(modem.bitRate);
    uint32_t rate = band;
    if (NeedsFineMode(deployment, echoes))
    {
        const double longest =
            ToSeconds(std::max(AirTime(deployment, modem), LongestPacket(deployment)) + echoes);
        for (rate = FINEST_BIT_RATE; longest * rate / 8 > MOST_FINE_BYTES;)
        {
            rate /= 10;
        }
    }
    const auto frequency = static_cast<uint32_t>(FrequencyHz(deployment));
    const bool fsk = NeedsFsk(phy);
    // A mode's name is its identity throughout the process, so the name holds all its parameters.
    const std::string name = "delay-sched " + std::to_string(band) + " b/s " +
                             std::to_string(frequency) + " Hz" + (fsk ? " FSK" : "") +
                             (rate == band ? "" : " timed at " + std::to_string(rate));
    NS_LOG_INFO("mode " << name);
    return UanTxModeFactory::CreateMode(fsk ? UanTxMode::FSK : UanTxMode::PSK,
                                        rate,
                                        band,
                                        frequency,
                                        band,
                                        fsk ? FSK_TONES : 2,
                                        name);
}

double
NoiseInBandDb(UanChannel& channel, const UanTxMode& mode)
{
    return channel.GetNoiseDbHz(mode.GetCenterFreqHz() / 1000.0) +
           10 * std::log10(mode.GetBandwidthHz());
}

} // namespace ns3::delaysched
