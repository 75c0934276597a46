// SPDX-License-Identifier: GPL-2.0-only

#include "medium/survey.h"

#include "deployment/links.h"
#include "deployment/losses.h"
#include "deployment/modem.h"
#include "deployment/propagation.h"
#include "deployment/tracks.h"
#include "mac/compat.h"
#include "mac/ticks.h"
#include "medium/acoustic-phy.h"
#include "medium/acoustic.h"
#include "medium/radio-band.h"

#include "ns3/double.h"
#include "ns3/half-duplex-ideal-phy.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-propagation-loss-model.h"
#include "ns3/uan-phy-dual.h"
#include "ns3/uan-phy-gen.h"
#include "ns3/uan-prop-model-ideal.h"
#include "ns3/uan-prop-model-thorp.h"

#include <cmath>
#include <map>
#include <typeinfo>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedSurvey");

namespace
{

/// Signals that together stay this far under the noise may overlap a packet. Less allows more
/// reuse.
constexpr double NEGLIGIBLE_DB = 20;
/// A pair becomes a link by itself if its error rate is at most this. More admits worse links.
constexpr double LINK_ERROR_RATE = 0.01;
/// A planned link that loses more than this brings a warning. One that loses less may be meant to.
constexpr double HOPELESS_ERROR_RATE = 0.9;
/// The search for such a rate's SINR: its step, and its end.
constexpr double SINR_STEP_DB = 0.1;
constexpr double MOST_SINR_DB = 200;

using PathModel = std::function<Path(const Ptr<MobilityModel>&, const Ptr<MobilityModel>&)>;

void
KeepUntilDestroy(const Ptr<UanPhy>& /*phy*/)
{
}

/// A PHY to ask. It stays, because its end would clear the models that the real ones share with it.
Ptr<UanPhy>
SamplePhy(const Deployment& deployment, const Parts& parts)
{
    Ptr<UanPhy> phy = MakeAcousticPhy(deployment, parts);
    Simulator::ScheduleDestroy(&KeepUntilDestroy, phy);
    return phy;
}

template <typename Type>
bool
IsExactly(const Ptr<Object>& object)
{
    const Object* pointer = PeekPointer(object);
    return pointer != nullptr && typeid(*pointer) == typeid(Type);
}

/// The PHY's error model, if it is one of ns-3's own. A user's may have a memory, so we ask it
/// nothing.
Ptr<UanPhyPer>
StockErrorModelOf(const Ptr<UanPhy>& phy)
{
    const Ptr<Object> model = ModelOf(phy, "PerModel");
    const bool isStock = IsExactly<UanPhyPerGenDefault>(model) ||
                         IsExactly<UanPhyPerUmodem>(model) ||
                         IsExactly<UanPhyPerCommonModes>(model);
    return isStock ? DynamicCast<UanPhyPer>(model) : nullptr;
}

/// The least SINR at which the PHY locks onto a full frame, and loses no more than this fraction.
double
LeastSinrDb(const Ptr<UanPhy>& phy, const UanTxMode& mode, uint32_t frameBytes, double errorRate)
{
    const Ptr<UanPhyPer> model = StockErrorModelOf(phy);
    const auto frame = Create<Packet>(frameBytes);
    double sinrDb = phy->GetRxThresholdDb();
    while (model && sinrDb < MOST_SINR_DB && model->CalcPer(frame, sinrDb, mode) > errorRate)
    {
        sinrDb = std::min(MOST_SINR_DB, sinrDb + SINR_STEP_DB);
    }
    return sinrDb;
}

void
MeasurePaths(Deployment& deployment, const NodeContainer& nodes, const PathModel& model)
{
    deployment.pathsHaveGains = true;
    deployment.paths.assign(nodes.GetN(), std::vector<Path>(nodes.GetN()));
    for (uint32_t from = 0; from < nodes.GetN(); ++from)
    {
        for (uint32_t to = 0; to < nodes.GetN(); ++to)
        {
            if (from == to)
            {
                continue;
            }
            const std::string place = "the channel, for " + LinkName(deployment, {from, to});
            const Path path = At(place, [&] {
                return model(nodes.Get(from)->GetObject<MobilityModel>(),
                             nodes.Get(to)->GetObject<MobilityModel>());
            });
            if (!(path.gainDb <= MAX_LOSS_DB))
            {
                throw InputError(place + ": the loss is not finite; are the nodes in one place?");
            }
            NS_LOG_LOGIC(place << ": " << FormatDuration(path.delay) << ", " << path.gainDb
                               << " dB");
            deployment.paths[from][to] =
                path.exists && path.gainDb >= -MAX_LOSS_DB ? path : Path{false};
        }
    }
}

Duration
SpreadOf(const UanPdp& profile)
{
    Time last;
    for (auto tap = profile.GetBegin(); tap != profile.GetEnd(); ++tap)
    {
        last = std::abs(tap->GetAmp()) > 0 ? Max(last, tap->GetDelay()) : last;
    }
    return ToDuration(last);
}

bool
AnyPairHears(const Deployment& deployment)
{
    for (uint32_t from = 0; from < deployment.nodes.size(); ++from)
    {
        for (uint32_t to = 0; to < deployment.nodes.size(); ++to)
        {
            if (from != to && Decodable(deployment, PathBetween(deployment, from, to)))
            {
                return true;
            }
        }
    }
    return false;
}

/// For a PHY whose losses we cannot predict: no overlap at all, unless it is lost in the noise.
void
ForbidAudibleOverlaps(Deployment& deployment)
{
    deployment.interference.model = Interference::Model::ALL;
    const double leastGainDb = NoiseDb(deployment) - TxPowerDb(deployment) - NEGLIGIBLE_DB -
                               10 * std::log10(deployment.nodes.size());
    for (uint32_t from = 0; from < deployment.paths.size(); ++from)
    {
        for (uint32_t to = 0; to < deployment.paths.size(); ++to)
        {
            Path& path = deployment.paths[from][to];
            path.exists = path.exists && (from == to || path.gainDb >= leastGainDb);
        }
    }
}

[[noreturn]] void
RefuseTracksOnChannel()
{
    throw InputError("tracks: the planner can ask a channel only about the places where the nodes "
                     "are now. It knows UanPropModelIdeal everywhere, and UanPropModelThorp under "
                     "the rule sinr; for others, leave the channel to the helper, or give Install "
                     "a plan of your own");
}

/// A table holds for one moment, so tracks need a model whose formulas are ours too.
void
AdoptFormulas(Deployment& mission, const Ptr<UanPropModel>& model)
{
    constexpr double STOCK_SPEED = 1500;
    Interference& rule = mission.interference;
    mission.speed = STOCK_SPEED;
    mission.spread = {};
    rule.txPowerDb = TxPowerDb(mission) + RxGainDb();
    if (IsExactly<UanPropModelIdeal>(model))
    {
        // It has no loss, so each signal is as strong as any other.
        rule.model = Interference::Model::ALL;
        return;
    }
    if (!IsExactly<UanPropModelThorp>(model) || rule.model != Interference::Model::SINR)
    {
        RefuseTracksOnChannel();
    }
    DoubleValue spreading;
    model->GetAttribute("SpreadCoef", spreading);
    rule.spreading = spreading.Get();
}

/// The rule that is safe for this PHY.
void
ChooseRule(Deployment& deployment,
           const Ptr<UanPhy>& phy,
           const UanTxMode& mode,
           const Modem& modem)
{
    Interference& rule = deployment.interference;
    const double reliableDb =
        LeastSinrDb(phy, mode, modem.payloadBytes + HeaderBytes(deployment), LINK_ERROR_RATE);
    const bool byThreshold = IsExactly<UanPhyPerGenDefault>(ModelOf(phy, "PerModel")) &&
                             IsExactly<UanPhyCalcSinrDefault>(ModelOf(phy, "SinrModel")) &&
                             reliableDb == rule.thresholdDb;
    rule.model = Interference::Model::SINR;
    if (byThreshold || rule.thresholdDb <= 0)
    {
        return;
    }
    ForbidAudibleOverlaps(deployment);
    // A link that the user has listed may be as lossy as they like.
    if (deployment.links.empty())
    {
        const double lockDb = std::exchange(rule.thresholdDb, reliableDb);
        rule.thresholdDb = AnyPairHears(deployment) ? reliableDb : lockDb;
    }
}

void
SurveyWater(Deployment& deployment,
            const NodeContainer& nodes,
            const Parts& parts,
            bool chooseModel)
{
    const Ptr<UanPhy> phy = SamplePhy(deployment, parts);
    const Modem modem = ModemFor(deployment, deployment.packet.value_or(Duration{}));
    const std::optional<uint32_t> usersMode = UsersMode(phy, deployment, modem, parts);
    const UanTxMode mode = usersMode ? phy->GetMode(*usersMode) : OwnMode(phy, deployment, modem);
    Interference& rule = deployment.interference;
    rule.txPowerDb = TxPowerDbOf(phy, usersMode.value_or(0));
    rule.thresholdDb = phy->GetRxThresholdDb();
    rule.frequencyHz = mode.GetCenterFreqHz();
    const auto channel = DynamicCast<UanChannel>(parts.channel);
    if (!channel)
    {
        // The plan's gains are our channel's too, so the receiver's counts as more power.
        *rule.txPowerDb += RxGainDb();
        // All signals are equally strong but under SINR, and the planner needs a positive
        // threshold.
        if (rule.model != Interference::Model::SINR && rule.thresholdDb <= 0)
        {
            rule.thresholdDb = Interference().thresholdDb;
        }
        return;
    }
    rule.noiseDb = NoiseInBandDb(*channel, mode);
    const Ptr<UanPropModel> model = PropagationOf(*channel);
    if (IsMission(deployment))
    {
        // An earlier plan, without tracks, may have left its table.
        deployment.paths.clear();
        deployment.pathsHaveGains = false;
    }
    else
    {
        const double rxGainDb = RxGainDb();
        MeasurePaths(deployment, nodes, [&](const auto& from, const auto& to) {
            return Path{true,
                        ToDuration(model->GetDelay(from, to, mode)),
                        SpreadOf(model->GetPdp(from, to, mode)),
                        rxGainDb - model->GetPathLossDb(from, to, mode)};
        });
    }
    if (chooseModel)
    {
        ChooseRule(deployment, phy, mode, modem);
    }
    if (IsMission(deployment))
    {
        AdoptFormulas(deployment, model);
    }
}

void
SurveyRadio(Deployment& deployment,
            const NodeContainer& nodes,
            const Parts& parts,
            bool chooseModel)
{
    const auto channel = DynamicCast<SpectrumChannel>(parts.channel);
    if (!channel)
    {
        return;
    }
    if (IsMission(deployment))
    {
        RefuseTracksOnChannel();
    }
    DoubleValue mostLoss;
    channel->GetAttribute("MaxLossDb", mostLoss);
    const Modem modem = ModemFor(deployment, deployment.packet.value_or(Duration{}));
    const auto signal = Create<SpectrumSignalParameters>();
    signal->psd = Create<SpectrumValue>(
        ModelAround(FrequencyHz(deployment), static_cast<double>(modem.bitRate)));
    *signal->psd = 1;
    const Ptr<PropagationLossModel> loss = channel->GetPropagationLossModel();
    const Ptr<SpectrumPropagationLossModel> byBand = channel->GetSpectrumPropagationLossModel();
    MeasurePaths(deployment, nodes, [&](const auto& from, const auto& to) {
        Path path;
        path.delay = ToDuration(DelayOn(*channel, from, to));
        path.gainDb = loss ? loss->CalcRxPower(0, from, to) : 0;
        path.exists = -path.gainDb <= mostLoss.Get();
        if (byBand)
        {
            const Ptr<SpectrumValue> received =
                byBand->CalcRxPowerSpectralDensity(DELAY_SCHED_SIGNAL_OR_DENSITY(signal), from, to);
            path.gainDb += 10 * std::log10((*received)[0]);
        }
        return path;
    });
    if (chooseModel)
    {
        deployment.interference.model =
            parts.phy ? Interference::Model::ALL : Interference::Model::SINR;
    }
}

std::optional<uint64_t>
UsersBitRate(const Deployment& deployment, const Parts& parts)
{
    if (deployment.medium == Medium::ACOUSTIC)
    {
        const Ptr<UanPhy> phy = SamplePhy(deployment, parts);
        const auto mode = UsersMode(phy, deployment, deployment.modem, parts);
        return mode ? std::optional<uint64_t>(phy->GetMode(*mode).GetDataRateBps()) : std::nullopt;
    }
    if (!parts.phy || (parts.phyAttributes.count("Rate") == 0 &&
                       !HasUsersDefault(HalfDuplexIdealPhy::GetTypeId(), "Rate")))
    {
        return std::nullopt;
    }
    const uint64_t rate = parts.phy->Create<HalfDuplexIdealPhy>()->GetRate().GetBitRate();
    if (rate == 0 ||
        (deployment.modem && (deployment.modem->bitRate != rate || deployment.exactBitRate)))
    {
        throw InputError("the PHY's rate of " + std::to_string(rate) +
                         " b/s must be positive, and the modem's if one is given");
    }
    return rate;
}

} // namespace

bool
PartsMatter(Medium medium, const Parts& parts)
{
    return parts.channel || parts.phy || (medium == Medium::ACOUSTIC && HasUsersAcousticPhy(parts));
}

void
RequireFittingParts(const Deployment& deployment, const Parts& parts)
{
    const bool radio = deployment.medium == Medium::RADIO;
    if (parts.channel &&
        !(radio ? PeekPointer(DynamicCast<SpectrumChannel>(parts.channel)) != nullptr
                : PeekPointer(DynamicCast<UanChannel>(parts.channel)) != nullptr))
    {
        throw InputError(
            std::string(radio ? "radio needs a SpectrumChannel" : "water needs a UanChannel") +
            ", not " + parts.channel->GetInstanceTypeId().GetName());
    }
    if (!parts.phy)
    {
        return;
    }
    const TypeId type = parts.phy->GetTypeId();
    if (radio ? type != HalfDuplexIdealPhy::GetTypeId() : !type.IsChildOf(UanPhy::GetTypeId()))
    {
        throw InputError(std::string(radio ? "on radio the PHY can be ns3::HalfDuplexIdealPhy"
                                           : "in water the PHY must be a UanPhy") +
                         ", not " + type.GetName());
    }
    if (TypeId::AttributeInformation attribute;
        deployment.interference.idealReceiver &&
        !type.LookupAttributeByName("SinrModel", &attribute))
    {
        throw InputError(type.GetName() + " cannot be made the ideal receiver");
    }
    if (TypeId::AttributeInformation attribute; !radio && IsLossy(deployment) &&
                                                type != UanPhyDual::GetTypeId() &&
                                                !type.LookupAttributeByName("PerModel", &attribute))
    {
        throw InputError(type.GetName() + " has no PerModel that could lose packets: give SetPhy "
                                          "another type, or leave out SetDelivery");
    }
    if (radio && !parts.channel &&
        (deployment.interference.model == Interference::Model::SINR || deployment.pathsHaveGains))
    {
        throw InputError(type.GetName() + " has no threshold; for losses, give Install a channel");
    }
}

void
AdoptBitRate(Deployment& deployment, const Parts& parts)
{
    const std::optional<uint64_t> rate = UsersBitRate(deployment, parts);
    if (!rate || deployment.modem || !deployment.packet)
    {
        return;
    }
    const uint32_t payload = BytesThatFit(deployment, {*rate, 1}, *deployment.packet);
    if (payload == 0)
    {
        throw InputError("at the PHY's " + std::to_string(*rate) + " b/s, a packet of " +
                         FormatDuration(*deployment.packet) + " holds no payload");
    }
    deployment.modem = Modem{*rate, payload};
}

void
SurveyParts(Deployment& deployment,
            const NodeContainer& nodes,
            const Parts& parts,
            bool chooseModel)
{
    if (deployment.medium == Medium::RADIO)
    {
        AdoptBitRate(deployment, parts);
        SurveyRadio(deployment, nodes, parts, chooseModel);
        return;
    }
    // In the user's mode an overhead is whole bytes; plan for no less than was asked. One that
    // came with a plan from elsewhere stays, since a network cannot change it.
    if (const std::optional<uint64_t> rate = UsersBitRate(deployment, parts);
        rate && !parts.givenPlan)
    {
        const double byte = 8.0 / static_cast<double>(*rate);
        const double bytes = std::ceil((ToSeconds(deployment.overhead) - ToSeconds(TICK)) / byte);
        deployment.overhead =
            (FromSeconds(std::max(0.0, bytes) * byte) + TICK - Duration(1)) / TICK * TICK;
    }
    AdoptBitRate(deployment, parts);
    SurveyWater(deployment, nodes, parts, chooseModel);
}

std::optional<std::string>
HopelessLinks(const Deployment& deployment,
              const Timetable& timetable,
              const Modem& modem,
              const Parts& parts)
{
    // A plan from elsewhere does not know the levels on the user's channel.
    if (deployment.medium != Medium::ACOUSTIC || !PartsMatter(deployment.medium, parts) ||
        (parts.givenPlan && parts.channel))
    {
        return std::nullopt;
    }
    const Ptr<UanPhy> phy = SamplePhy(deployment, parts);
    const std::optional<uint32_t> usersMode = UsersMode(phy, deployment, modem, parts);
    const UanTxMode mode = usersMode ? phy->GetMode(*usersMode) : OwnMode(phy, deployment, modem);
    const double neededDb =
        LeastSinrDb(phy, mode, modem.payloadBytes + HeaderBytes(deployment), HOPELESS_ERROR_RATE);
    std::map<std::string, double> hopeless;
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        const uint32_t sender = deployment.links[timetable.entries[entry].link].sender;
        for (const uint32_t receiver : ProtectedAt(deployment, timetable, entry))
        {
            const double snrDb = SnrDb(deployment, PathBetween(deployment, sender, receiver));
            if (snrDb > phy->GetRxThresholdDb() && snrDb < neededDb - SINR_STEP_DB)
            {
                hopeless[LinkName(deployment, {sender, receiver})] = snrDb;
            }
        }
    }
    if (hopeless.empty())
    {
        return std::nullopt;
    }
    const auto& [name, snrDb] = *hopeless.begin();
    const size_t others = hopeless.size() - 1;
    return "phy_error: " + name + " has an SNR of " + Figures(snrDb, 3) +
           " dB. That passes the PHY's RxThreshold, but its error model needs a threshold of " +
           Figures(neededDb, 3) + " dB, so little or nothing will arrive there" +
           (others > 0 ? " and on " + std::to_string(others) + " more of the planned links" : "") +
           ": raise TxPower, or set RxThreshold as high as that, so that the plan avoids such "
           "links";
}

} // namespace ns3::delaysched
