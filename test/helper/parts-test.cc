// SPDX-License-Identifier: GPL-2.0-only

// The helper in a user's own simulation: their channel, PHY, neighbours and settings.

#include "line-fixture.h"
#include "script-support.h"

#include "ns3/acoustic-modem-energy-model-helper.h"
#include "ns3/adhoc-aloha-noack-ideal-phy-helper.h"
#include "ns3/basic-energy-source-helper.h"
#include "ns3/config.h"
#include "ns3/data-rate.h"
#include "ns3/double.h"
#include "ns3/friis-spectrum-propagation-loss.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/pointer.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/single-model-spectrum-channel.h"
#include "ns3/string.h"
#include "ns3/uan-channel.h"
#include "ns3/uan-helper.h"
#include "ns3/uan-noise-model-default.h"
#include "ns3/uan-phy-gen.h"
#include "ns3/uan-prop-model-thorp.h"

#include <set>

namespace ns3::delaysched
{

namespace
{

/// Any speed, 40 dB of loss, and an echo.
class EchoingWater : public UanPropModel
{
  public:
    explicit EchoingWater(double speed)
        : m_speed(speed)
    {
    }

    double GetPathLossDb(Ptr<MobilityModel> /*a*/,
                         Ptr<MobilityModel> /*b*/,
                         UanTxMode /*mode*/) override
    {
        return 40;
    }

    UanPdp GetPdp(Ptr<MobilityModel> /*a*/, Ptr<MobilityModel> /*b*/, UanTxMode /*mode*/) override
    {
        return {std::vector<double>{1, 0, 0.5, 0}, MilliSeconds(10)};
    }

    Time GetDelay(Ptr<MobilityModel> a, Ptr<MobilityModel> b, UanTxMode /*mode*/) override
    {
        return Seconds(a->GetDistanceFrom(b) / m_speed);
    }

  private:
    double m_speed;
};

class EveryFourthLost : public UanPhyPer
{
  public:
    double CalcPer(Ptr<Packet> frame, double /*sinrDb*/, UanTxMode /*mode*/) override
    {
        sizes.insert(frame->GetSize());
        return ++m_count % 4 == 0 ? 1 : 0;
    }

    std::set<uint32_t> sizes;

  private:
    int m_count = 0;
};

bool
NoteSize(std::multiset<uint32_t>* sizes,
         Ptr<NetDevice> /*device*/,
         Ptr<const Packet> packet,
         uint16_t /*protocol*/,
         const Address& /*from*/)
{
    sizes->insert(packet->GetSize());
    return true;
}

void
NoteSizes(const NetDeviceContainer& devices, std::multiset<uint32_t>& sizes)
{
    for (uint32_t device = 0; device < devices.GetN(); ++device)
    {
        devices.Get(device)->SetReceiveCallback(MakeBoundCallback(&NoteSize, &sizes));
    }
}

void
SendToAll(Ptr<NetDevice> device, uint32_t bytes)
{
    device->Send(Create<Packet>(bytes), device->GetBroadcast(), 0);
}

void
NoteSinr(double* last, Ptr<const Packet> /*frame*/, double sinrDb, UanTxMode /*mode*/)
{
    *last = sinrDb;
}

void
CheckContext(int* calls, uint32_t node, Ptr<const Packet> /*packet*/, Mac8Address /*neighbour*/)
{
    EXPECT_EQ(Simulator::GetContext(), node);
    ++*calls;
}

void
CheckDropContext(int* calls,
                 uint32_t node,
                 Ptr<const Packet> packet,
                 Mac8Address neighbour,
                 DropReason /*reason*/)
{
    CheckContext(calls, node, packet, neighbour);
}

class UsersParts : public testing::Test
{
  protected:
    UsersParts()
    {
        helper.SetSolveOptions(Maximising(Objective::MAX_MIN, {}, 5));
        other.SetSolveOptions(Maximising(Objective::MAX_MIN, {}, 5));
    }

    void TearDown() override
    {
        Simulator::Destroy();
        Config::Reset();
    }

    LinkStatistics Saturate(double seconds)
    {
        helper.StartTraffic(Seconds(seconds));
        Simulator::Stop(Seconds(seconds + 30));
        Simulator::Run();
        return Total(helper);
    }

    /// One link, on which packets of 1 s follow each other every 2 s and travel for 1 s.
    NetDeviceContainer InstallOneLink()
    {
        Deployment pair = LineDeployment(1, 1);
        pair.modem = Modem{1000, 121};
        return helper.Install(NodesAt({0, 1500}),
                              PlanFromSchedule(pair,
                                               {ParseDuration("1s"), ParseDuration("1s"), {}},
                                               Schedule::FromRows({"10"})));
    }

    DelaySchedHelper helper;
    DelaySchedHelper other;
};

} // namespace

TEST_F(UsersParts, ThePlanFollowsTheChannelsDelaysLossesAndEchoes)
{
    const NodeContainer nodes = NodesAt({0, 700, 1900});
    helper.SetPacket(MilliSeconds(300));
    const Ptr<UanChannel> channel = WaterOf(CreateObject<EchoingWater>(1400));
    EXPECT_EQ(helper.Install(nodes, channel).Get(0)->GetChannel(), channel);
    const Path path = PathBetween(helper.GetPlan().deployment, 0, 1);
    EXPECT_EQ(path.delay, ParseDuration("500ms"));
    EXPECT_EQ(path.spread, ParseDuration("20ms"));
    EXPECT_EQ(path.gainDb, -40);
    std::vector<std::string> warnings;
    helper.SetMovementCallback([&](const std::string& warning) { warnings.push_back(warning); });
    const LinkStatistics total = Saturate(60);
    EXPECT_GT(total.received, 100U);
    EXPECT_EQ(total.Lost(), 0U);
    EXPECT_TRUE(warnings.empty());

    nodes.Get(1)->GetObject<MobilityModel>()->SetPosition({1400, 0, 0});
    SendToAll(nodes.Get(0)->GetDevice(0), 10);
    Simulator::Run();
    EXPECT_EQ(warnings.size(), 1U);
    helper.Reschedule();
    EXPECT_EQ(PathBetween(helper.GetPlan().deployment, 0, 1).delay, ParseDuration("1s"));
}

TEST_F(UsersParts, OurModeHasATrueBandwidthOnThorpsChannel)
{
    const NodeContainer nodes = NodesAt({0, 1000, 60000});
    helper.SetModem(4800, 100);
    const auto thorp = CreateObject<UanPropModelThorp>();
    const auto phy =
        DynamicCast<UanNetDevice>(helper.Install(nodes, WaterOf(thorp)).Get(1))->GetPhy();
    EXPECT_EQ(helper.GetPlan().deployment.links.size(), 2U) << "nobody hears the far node";
    double sinrDb = 0;
    phy->TraceConnectWithoutContext("RxOk", MakeBoundCallback(&NoteSinr, &sinrDb));
    SendToAll(nodes.Get(0)->GetDevice(0), 10);
    Simulator::Run();
    const double lossDb = thorp->GetPathLossDb(nodes.Get(0)->GetObject<MobilityModel>(),
                                               nodes.Get(1)->GetObject<MobilityModel>(),
                                               phy->GetMode(0));
    EXPECT_NEAR(sinrDb,
                190 - lossDb - CreateObject<UanNoiseModelDefault>()->GetNoiseDbHz(22) -
                    10 * std::log10(4800),
                1e-3);
}

TEST_F(UsersParts, StockErrorModelsRunInTheirModes)
{
    helper.SetPhy("ns3::UanPhyGen",
                  "PerModel",
                  PointerValue(CreateObject<UanPhyPerUmodem>()),
                  "SinrModel",
                  StringValue("ns3::UanPhyCalcSinrFhFsk"),
                  "SupportedModes",
                  OnlyMode(UanTxMode::FSK, 80, 13));
    helper.SetPacket(Seconds(4));
    helper.SetOverhead(MilliSeconds(150));
    helper.Install(NodesAt({0, 900, 2000}), WaterOf(CreateObject<UanPropModelThorp>()));
    EXPECT_EQ(helper.GetModem().bitRate, 80U);
    EXPECT_EQ(helper.GetModem().payloadBytes, 40U - 2 - 4) << "the overhead takes two whole bytes";
    other.SetPhy("ns3::UanPhyGen",
                 "PerModel",
                 StringValue("ns3::UanPhyPerCommonModes"),
                 "SupportedModes",
                 OnlyMode(UanTxMode::PSK, 2000, 4));
    other.SetSlot(MilliSeconds(500));
    other.Install(NodesAt({0, 750, 1500}), WaterOf(CreateObject<UanPropModelThorp>()));
    EXPECT_EQ(other.GetModem().bitRate, 2000U);
    other.StartTraffic(Seconds(50));
    for (const LinkStatistics& total : {Saturate(200), Total(other)})
    {
        EXPECT_GT(total.received, 30U);
        EXPECT_EQ(total.Lost(), 0U);
    }
}

TEST_F(UsersParts, WrongPartsAreRefusedAndChangeNothing)
{
    const NodeContainer nodes = NodesAt({0, 0});
    const auto refusal = [&](const Ptr<Channel>& channel) {
        return MessageOf<InputError>([&] { helper.Install(nodes, channel); });
    };
    EXPECT_THROW(helper.SetPhy("ns3::NoSuchPhy"), InputError);
    EXPECT_THROW(helper.SetPhy("ns3::UanPhyGen", "Power", DoubleValue(1)), InputError);
    helper.SetModem(1000, 50);
    EXPECT_TRUE(Mentions(refusal(WaterOf(CreateObject<UanPropModelThorp>())), "in one place"));
    helper.SetPhy("ns3::UanPhyGen", "SupportedModes", OnlyMode(UanTxMode::PSK, 2000, 4));
    EXPECT_TRUE(
        Mentions(refusal(CreateObject<UanChannel>()), "1000 b/s, but the PHY's modes have 2000"));
    EXPECT_TRUE(Mentions(refusal(CreateObject<MultiModelSpectrumChannel>()), "not ns3::UanPhyGen"));
    EXPECT_EQ(nodes.Get(0)->GetNDevices(), 0U);
    helper.SetModem(2000, 50);
    helper.Install(nodes, CreateObject<UanChannel>());
    EXPECT_THROW(helper.StartTraffic(Seconds(1), {Traffic::Kind::POISSON, -1, {}}), InputError);
    EXPECT_GT(Saturate(5).received, 0U);
}

TEST_F(UsersParts, ALateArrivalCountsAsReceived)
{
    DynamicCast<UanChannel>(InstallOneLink().Get(0)->GetChannel())
        ->SetPropagationModel(CreateObject<EchoingWater>(1499));
    const LinkStatistics total = Saturate(400);
    EXPECT_EQ(total.received, 200U);
    EXPECT_EQ(total.Lost(), 0U);
}

TEST_F(UsersParts, TheErrorModelSeesTheFrameAndIsNamedAsTheReason)
{
    const auto model = CreateObject<EveryFourthLost>();
    const NodeContainer nodes = NodesAt({0, 1500});
    helper.SetPhy("ns3::UanPhyGen", "PerModel", PointerValue(model));
    helper.SetModem(46.9, 10);
    helper.SetOverhead(MilliSeconds(100));
    helper.AddLink(nodes.Get(0), nodes.Get(1));
    helper.Install(nodes);
    const LinkStatistics total = Saturate(100);
    EXPECT_GT(total.sent, 30U);
    EXPECT_EQ(total.Lost(DropReason::PHY_ERROR), total.sent / 4);
    EXPECT_EQ(total.received, total.sent - total.sent / 4);
    EXPECT_EQ(model->sizes, std::set<uint32_t>{14});
}

TEST_F(UsersParts, SleepingThroughAPacketsStartIsPhyOff)
{
    const auto receiver = DynamicCast<UanNetDevice>(InstallOneLink().Get(1));
    receiver->SetSleepMode(true);
    Simulator::Schedule(Seconds(1.5), &UanNetDevice::SetSleepMode, receiver, false);
    const LinkStatistics total = Saturate(4);
    EXPECT_EQ(total.Lost(DropReason::PHY_OFF), 1U);
    EXPECT_EQ(total.received, 1U);
}

TEST_F(UsersParts, APacketSentAsTheBatteryDiesIsCounted)
{
    const NetDeviceContainer devices = InstallOneLink();
    AcousticModemEnergyModelHelper modem;
    modem.Set("TxPowerW", DoubleValue(0));
    modem.Set("IdlePowerW", DoubleValue(1));
    BasicEnergySourceHelper battery;
    // It runs low while idle, and finds out as the third packet starts.
    battery.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(2.1));
    battery.Set("PeriodicEnergyUpdateInterval", TimeValue(Seconds(1000)));
    modem.Install(devices.Get(0), battery.Install(devices.Get(0)->GetNode()).Get(0));
    std::multiset<uint32_t> handedUp;
    NoteSizes(devices, handedUp);
    const LinkStatistics total = Saturate(10);
    EXPECT_EQ(handedUp.size(), 3U);
    EXPECT_EQ(total.received, 3U);
    EXPECT_EQ(total.Lost(DropReason::PHY_OFF), 2U);
}

TEST_F(UsersParts, NetworksOnOneChannelDisturbEachOtherAndKeepTheirOwnFrames)
{
    for (const bool radio : {false, true})
    {
        const auto air = CreateObject<SingleModelSpectrumChannel>();
        air->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
        const Ptr<Channel> channel =
            radio ? Ptr<Channel>(air) : Ptr<Channel>(CreateObject<UanChannel>());
        std::array<DelaySchedHelper, 2> helpers{helper, other};
        std::array<std::multiset<uint32_t>, 2> handedUp;
        for (uint32_t network = 0; network < 2; ++network)
        {
            helpers[network].SetModem(1000, 50 + 20 * network);
            NoteSizes(helpers[network].Install(NodesAt({0, 900}, 10 * network), channel),
                      handedUp[network]);
            helpers[network].StartTraffic(Seconds(300), {Traffic::Kind::POISSON, 0.2, {}});
        }
        Simulator::Run();
        for (uint32_t network = 0; network < 2; ++network)
        {
            const LinkStatistics total = Total(helpers[network]);
            EXPECT_GT(total.received, 30U);
            EXPECT_EQ(handedUp[network].size(), total.received);
            EXPECT_EQ(handedUp[network].count(50 + 20 * network), total.received);
            EXPECT_GT(total.Lost(), 5U);
            EXPECT_EQ(total.foreignInterference, total.Lost());
        }
        Simulator::Destroy();
    }
}

TEST_F(UsersParts, AnAlohaNeighbourInTheSameModeTakesNoFrameAndGivesNone)
{
    const auto channel = CreateObject<UanChannel>();
    const UanModesListValue modes = OnlyMode(UanTxMode::PSK, 2000, 4);
    helper.SetPhy("ns3::UanPhyGen", "SupportedModes", modes);
    helper.SetModem(2000, 50);
    const NodeContainer nodes = NodesAt({0, 900, 1300});
    helper.AddBroadcast(nodes);
    helper.AddLink(nodes.Get(0), nodes.Get(1));
    std::multiset<uint32_t> ours;
    NoteSizes(helper.Install(nodes, channel), ours);
    UanHelper uan;
    uan.SetPhy("ns3::UanPhyGen", "SupportedModes", modes);
    const NetDeviceContainer aloha = uan.Install(NodesAt({100, 500}), channel);
    aloha.Get(0)->SetAddress(Mac8Address(254));
    aloha.Get(1)->SetAddress(Mac8Address(1));
    std::multiset<uint32_t> theirs;
    NoteSizes(aloha, theirs);
    for (int packet = 0; packet < 100; ++packet)
    {
        Simulator::Schedule(Seconds(2.01 * packet), &SendToAll, aloha.Get(0), 30);
    }
    helper.StartTraffic(Seconds(200), {Traffic::Kind::POISSON, 0.2, {}});
    Simulator::Run();
    const LinkStatistics total = Total(helper);
    EXPECT_GT(total.foreignInterference, 5U);
    EXPECT_EQ(ours.size(), total.received);
    EXPECT_EQ(ours.count(50), total.received);
    EXPECT_EQ(theirs.count(30), theirs.size());
    EXPECT_GT(theirs.size(), 40U);
    EXPECT_LT(theirs.size(), 95U);
}

TEST_F(UsersParts, RadioFollowsASpectrumChannelWithEitherPhy)
{
    const auto byBand = CreateObject<MultiModelSpectrumChannel>();
    byBand->AddSpectrumPropagationLossModel(CreateObject<FriisSpectrumPropagationLossModel>());
    byBand->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    helper.SetModem(100000000, 21);
    helper.Install(NodesAt({0, 300, 600, 30000}), byBand);
    EXPECT_NEAR(PathBetween(helper.GetPlan().deployment, 0, 1).gainDb, -89.59, 0.01);
    EXPECT_EQ(helper.GetPlan().deployment.links.size(), 6U);

    const auto flat = CreateObject<SingleModelSpectrumChannel>();
    flat->AddPropagationLossModel(CreateObject<FriisPropagationLossModel>());
    other.SetPhy("ns3::HalfDuplexIdealPhy", "Rate", DataRateValue(DataRate("50Mbps")));
    other.SetPacket(MicroSeconds(8));
    other.Install(NodesAt({0, 100, 200}), flat);
    EXPECT_EQ(other.GetModem().payloadBytes, 46U);
    other.StartTraffic(MilliSeconds(1));
    for (const LinkStatistics& total : {Saturate(0.0003), Total(other)})
    {
        EXPECT_GT(total.received, 100U);
        EXPECT_EQ(total.Lost(), 0U);
    }
}

TEST_F(UsersParts, ARadioNeighbourWithItsOwnSpectrumModelOnlyInterferes)
{
    const auto channel = CreateObject<SingleModelSpectrumChannel>();
    helper.SetModem(1000000, 121);
    std::multiset<uint32_t> ours;
    NoteSizes(helper.Install(NodesAt({0, 10}), channel), ours);
    SpectrumValue density(Create<SpectrumModel>(std::vector<double>{2.395e9, 2.4e9, 2.405e9}));
    density = 1e-8;
    AdhocAlohaNoackIdealPhyHelper aloha;
    aloha.SetChannel(channel);
    aloha.SetTxPowerSpectralDensity(Create<SpectrumValue>(density));
    aloha.SetNoisePowerSpectralDensity(Create<SpectrumValue>(density * 1e-9));
    const NetDeviceContainer neighbours = aloha.Install(NodesAt({3, 6}));
    std::multiset<uint32_t> theirs;
    NoteSizes(neighbours, theirs);
    Simulator::Schedule(MicroSeconds(4500), &SendToAll, neighbours.Get(0), 30);
    Simulator::Schedule(Seconds(1), &SendToAll, neighbours.Get(0), 31);
    const LinkStatistics total = Saturate(0.01);
    EXPECT_EQ(total.foreignInterference, 1U);
    EXPECT_EQ(ours.count(121), total.sent - 1);
    EXPECT_EQ(ours.size(), total.received);
    EXPECT_EQ(theirs.count(31), 1U);
    EXPECT_EQ(theirs.count(30) + theirs.count(31), theirs.size());
}

TEST_F(UsersParts, DefaultsAreHeededOrSaidToBeOverridden)
{
    Config::SetDefault("ns3::UanPhyGen::PerModel", StringValue("ns3::UanPhyPerUmodem"));
    Config::SetDefault("ns3::UanPhyGen::TxPower", DoubleValue(150));
    const auto phyOf = [](DelaySchedHelper& each) {
        each.SetModem(1000, 50);
        return DynamicCast<UanNetDevice>(each.Install(NodesAt({0, 900})).Get(0))->GetPhy();
    };
    const Ptr<UanPhy> phy = phyOf(helper);
    PointerValue model;
    phy->GetAttribute("PerModel", model);
    EXPECT_TRUE(model.Get<UanPhyPerUmodem>());
    EXPECT_EQ(phy->GetTxPowerDb(), 150);
    EXPECT_EQ(helper.GetPlan().deployment.interference.txPowerDb, 150);
    EXPECT_GT(Saturate(10).received, 10U);

    Interference rule;
    rule.txPowerDb = 170;
    other.SetInterference(rule);
    Config::SetDefault("ns3::UanChannel::PropagationModel", StringValue("ns3::UanPropModelThorp"));
    testing::internal::CaptureStderr();
    EXPECT_EQ(phyOf(other)->GetTxPowerDb(), 170);
    const std::string warnings = testing::internal::GetCapturedStderr();
    EXPECT_TRUE(Mentions(warnings, "ns3::UanPhyGen::TxPower is overridden"));
    EXPECT_TRUE(Mentions(warnings, "ns3::UanChannel::PropagationModel is overridden"));
}

TEST_F(UsersParts, TheHelperDescribesLinksOfEveryKind)
{
    const NodeContainer nodes = NodesAt({0, 500, 1200});
    helper.SetGreedy();
    helper.SetModem(640, 64);
    helper.SetOverhead(MilliSeconds(105));
    helper.SetTurnaround(MilliSeconds(50));
    helper.AddLink(nodes.Get(0), nodes.Get(1), MilliSeconds(280), 2);
    helper.AddMulticast(nodes.Get(1), {nodes.Get(2), nodes.Get(0)});
    helper.AddBroadcast(nodes.Get(2));
    EXPECT_EQ(helper.Install(nodes).Get(0)->GetMtu(), 64);
    EXPECT_EQ(LinkNames(helper.GetPlan().deployment),
              (std::vector<std::string>{"0->1", "1->2+0", "2->*"}));
    EXPECT_EQ(Saturate(20 * ToSeconds(helper.GetPlan().timetable.period)).Lost(), 0U);
    const std::vector<LinkStatistics> links = helper.GetStatistics();
    EXPECT_EQ(links.size(), 5U);
    EXPECT_EQ(links[0].received, 2 * links[1].received);
    EXPECT_EQ(links[0].receivedBytes, 10 * links[0].received);
    helper.Reschedule();
    EXPECT_EQ(helper.GetPlan().kind, PlanKind::GREEDY);
}

TEST_P(OnALine, AddressesThatTheUserSetsWork)
{
    line.interference.idealReceiver = true;
    Install();
    // Each takes its neighbour's old one.
    for (uint32_t node = 0; node < 5; ++node)
    {
        devices.Get(node)->SetAddress(Mac8Address(node + 1));
    }
    EXPECT_THROW(devices.Get(0)->SetAddress(Mac8Address(255)), InputError);
    EXPECT_TRUE(Send(3, 4));
    helper.StartTraffic(Seconds(20));
    Simulator::Run();
    EXPECT_EQ(helper.GetStatistics().size(), 4U);
    EXPECT_EQ(helper.GetStatistics()[3].received, 11U);
    EXPECT_EQ(TotalLost(), 0U);
}

TEST_P(OnALine, EventsRunInTheirNodesContext)
{
    helper.SetMacAttribute("ClockJitter", TimeValue(MilliSeconds(300)));
    Install();
    std::array<int, 4> calls{};
    for (uint32_t index = 0; index < 5; ++index)
    {
        const uint32_t id = nodes.Get(index)->GetId();
        const std::string mac = "/NodeList/" + std::to_string(id) + "/DeviceList/0/Mac/";
        Config::ConnectWithoutContext(mac + "Enqueue",
                                      MakeBoundCallback(&CheckContext, &calls[0], id));
        Config::ConnectWithoutContext(mac + "Tx", MakeBoundCallback(&CheckContext, &calls[1], id));
        Config::ConnectWithoutContext(mac + "Rx", MakeBoundCallback(&CheckContext, &calls[2], id));
        Config::ConnectWithoutContext(mac + "Drop",
                                      MakeBoundCallback(&CheckDropContext, &calls[3], id));
    }
    helper.StartTraffic(Seconds(60), {Traffic::Kind::POISSON, 1.5, {}});
    Simulator::Run();
    EXPECT_GT(*std::min_element(calls.begin(), calls.end()), 0);
}

TEST_P(OnALine, ReschedulingKeepsTheKindOfPlanAndAFailureKeepsThePlan)
{
    line.packet = ParseDuration("999.001ms");
    helper.Install(nodes, PlanFramed(line, {}, 4));
    helper.Reschedule();
    EXPECT_EQ(helper.GetPlan().kind, PlanKind::FRAMED);
    Plan broken = WithBurst(helper.GetPlan(), 2);
    broken.timetable.entries.back().link = 99;
    EXPECT_THROW(helper.Reschedule(broken), InputError);
    EXPECT_EQ(helper.GetPlan().burst, 4U);
    helper.StartTraffic(Seconds(50));
    Simulator::Run();
    EXPECT_GT(helper.GetStatistics()[3].received, 0U);
}

} // namespace ns3::delaysched
