// SPDX-License-Identifier: GPL-2.0-only

// Selective repeat: against theory, and against faults.

#include "mac/link-layer.h"
#include "support.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/delay-sched-experiment.h"
#include "ns3/delay-sched-helper.h"
#include "ns3/simulator.h"
#include "ns3/uan-header-common.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// A and B, half a second apart, with frames of 100 ms and 117 bytes of payload.
Deployment
ReliablePair(double there, double back)
{
    Deployment pair;
    pair.nodes = {"A", "B"};
    pair.positions = {{0, 0, 0}, {750, 0, 0}};
    pair.links = {{0, 1}, {1, 0}};
    pair.modem = Modem{10000, 117};
    pair.reliable = true;
    pair.deliveries = {{1, there}, {back, 1}};
    return Completed(pair);
}

/// A's burst, and when that has arrived B's, each followed by a pause.
Plan
Bursts(const Deployment& pair, int there, int back = 1)
{
    using std::chrono::milliseconds;
    Timetable timetable{milliseconds(101 * (there + back) + 1000), milliseconds(100), {}};
    for (int turn = 0; turn < there + back; ++turn)
    {
        timetable.entries.push_back(
            {milliseconds(101 * turn + (turn < there ? 0 : 500)), turn < there ? 0U : 1U});
    }
    return PlanFromTimetable(pair, timetable);
}

RunResult
Saturated(const Plan& plan, int periods)
{
    SimulationOptions options;
    options.seconds = periods * ToSeconds(plan.timetable.period);
    return Simulate(plan, options);
}

void
ExpectOneFateEach(const LinkStatistics& link)
{
    EXPECT_EQ(link.offered, link.received + link.queued + link.inFlight + link.Lost()) << link.link;
}

/// Two MACs without a PHY, whose frames a test may withhold. Packets carry their numbers.
class BackToBack
{
  public:
    explicit BackToBack(uint32_t retries, std::optional<uint16_t> onlyProtocol = std::nullopt)
        : m_onlyProtocol(onlyProtocol)
    {
        for (uint8_t node = 0; node < 2; ++node)
        {
            macs[node] = CreateObjectWithAttributes<SlotMac>("Reliable",
                                                             BooleanValue(true),
                                                             "Retries",
                                                             UintegerValue(retries),
                                                             "QueueLimit",
                                                             UintegerValue(100000));
            macs[node]->SetAddress(Mac8Address(node));
            macs[node]->SetTimetable({{MilliSeconds(500 * node), Mac8Address(1 - node)}},
                                     Seconds(1),
                                     Time(),
                                     50);
            macs[node]->SetTransmitter(MakeBoundCallback(&Carry, this, node));
            macs[node]->SetForwardUpCb(MakeBoundCallback(&Note, this, node));
        }
    }

    ~BackToBack()
    {
        Simulator::Destroy();
    }

    void Send(uint8_t node, uint32_t packets)
    {
        for (uint32_t number = 0; number < packets; ++number)
        {
            macs[node]->Enqueue(
                Create<Packet>(reinterpret_cast<const uint8_t*>(&number), sizeof number),
                ProtocolOf(number),
                Mac8Address(1 - node));
        }
    }

    std::array<Ptr<SlotMac>, 2> macs;
    std::function<bool(uint8_t sender, double seconds)> loses;
    std::array<std::map<uint32_t, int>, 2> arrivals; ///< at each node, by the packet's number
    double secondsOfArrivals = 0;                    ///< their times, summed

  private:
    /// By default one with a code in the header, and two without.
    uint16_t ProtocolOf(uint32_t number) const
    {
        return m_onlyProtocol.value_or(std::array<uint16_t, 3>{0x1234, 0x0800, 7}[number % 3]);
    }

    static bool Carry(BackToBack* self, uint8_t node, Ptr<Packet> frame)
    {
        if (!self->loses(node, Simulator::Now().GetSeconds()))
        {
            Simulator::Schedule(MilliSeconds(400), &SlotMac::Receive, self->macs[1 - node], frame);
        }
        return true;
    }

    static void Note(BackToBack* self,
                     uint8_t node,
                     Ptr<Packet> packet,
                     uint16_t protocol,
                     const Mac8Address& /*from*/)
    {
        uint32_t number = 0;
        EXPECT_EQ(packet->GetSize(), sizeof number);
        packet->CopyData(reinterpret_cast<uint8_t*>(&number), sizeof number);
        EXPECT_EQ(protocol, self->ProtocolOf(number));
        ++self->arrivals[node][number];
        self->secondsOfArrivals += Simulator::Now().GetSeconds();
    }

    std::optional<uint16_t> m_onlyProtocol;
};

bool
AllOnce(const std::map<uint32_t, int>& arrivals)
{
    return std::all_of(arrivals.begin(), arrivals.end(), [](const auto& each) {
        return each.second == 1;
    });
}

} // namespace

TEST(ReliableFrames, HaveThePlannedSizesAndSurviveTheirBytes)
{
    ReliableHeader data;
    data.sender = 1;
    data.receiver = 2;
    data.protocol = 0x0800;
    data.number = 0xabc;
    data.acks = {{2, Ack::Kind::CUMULATIVE, 0x123, {true, false, true}}};
    Packet frame;
    frame.AddHeader(data);
    std::vector<uint8_t> bytes(frame.GetSize());
    frame.CopyData(bytes.data(), bytes.size());
    EXPECT_EQ(bytes, (std::vector<uint8_t>{1, 2, 0x5a, 0xbc, 0x44, 0x8e, 0x80, 0}));
    EXPECT_EQ(InnerReliableHeader().GetSerializedSize() + UanHeaderCommon().GetSerializedSize(),
              bytes.size());

    ReliableHeader bare;
    bare.bare = true;
    bare.acks = {{7, Ack::Kind::PARTIAL, 4095, std::vector(16, true)}, {9, Ack::Kind::SKIP, 5}};
    frame.AddHeader(bare);
    ReliableHeader read;
    EXPECT_EQ(frame.RemoveHeader(read), 13U);
    ASSERT_EQ(read.acks.size(), 2U);
    EXPECT_EQ(std::tie(read.acks[0].neighbour, read.acks[0].number, read.acks[0].bitmap),
              std::tie(bare.acks[0].neighbour, bare.acks[0].number, bare.acks[0].bitmap));
    EXPECT_EQ(read.acks[1].kind, Ack::Kind::SKIP);
}

TEST(SelectiveRepeat, DeliversEachPacketOnceAcrossWrapAround)
{
    constexpr uint32_t PACKETS = 2 * PACKET_NUMBERS + 100;
    BackToBack link(UINT32_MAX);
    std::mt19937 random(1);
    // For a while no acknowledgement gets through, and the window fills; later no data does.
    link.loses = [&](uint8_t sender, double now) {
        return random() % 10 < 3 || (sender == 1 && now > 500 && now < 3500) ||
               (sender == 0 && now > 9000 && now < 9300);
    };
    link.Send(0, PACKETS);
    link.Send(1, PACKETS / 2);
    Simulator::Stop(Seconds(3400));
    Simulator::Run();
    const size_t numbered = PACKETS - link.macs[0]->GetQueueLength(Mac8Address(1));
    EXPECT_GT(numbered, WINDOW);
    EXPECT_LT(numbered, WINDOW + 500);
    Simulator::Run();
    EXPECT_EQ(link.arrivals[1].size(), PACKETS);
    EXPECT_EQ(link.arrivals[0].size(), PACKETS / 2);
    EXPECT_TRUE(AllOnce(link.arrivals[0]) && AllOnce(link.arrivals[1]));
}

TEST(SelectiveRepeat, TakesNoCopyForNewAfterAWholeWindowWentUnansweredOneWay)
{
    constexpr uint32_t PACKETS = WINDOW + 500;
    BackToBack link(UINT32_MAX);
    link.loses = [](uint8_t sender, double now) { return sender == 1 && now < WINDOW + 300; };
    link.Send(0, PACKETS);
    Simulator::Run();
    EXPECT_EQ(link.arrivals[1].size(), PACKETS);
    EXPECT_TRUE(AllOnce(link.arrivals[1]));
}

TEST(SelectiveRepeat, IsAsQuickForAProtocolWithoutACode)
{
    const auto meanArrivalWith = [](uint16_t protocol) {
        BackToBack link(UINT32_MAX, protocol);
        std::mt19937 random(1);
        link.loses = [&](uint8_t /*sender*/, double /*now*/) { return random() % 5 != 0; };
        link.Send(0, 300);
        link.Send(1, 300);
        Simulator::Run();
        EXPECT_EQ(link.arrivals[0].size() + link.arrivals[1].size(), 600U);
        return link.secondsOfArrivals / 600;
    };
    EXPECT_LT(meanArrivalWith(1), 1.1 * meanArrivalWith(0));
}

TEST(SelectiveRepeat, MistakesNoNewPacketForACopyAfterGivingUpAWholeWindow)
{
    constexpr uint32_t PACKETS = 2 * PACKET_NUMBERS;
    BackToBack link(0);
    link.loses = [](uint8_t /*sender*/, double now) { return now >= 100 && now < 3000; };
    link.Send(0, PACKETS);
    Simulator::Run();
    const uint64_t dropped = link.macs[0]->GetDrops(DropReason::RETRY_LIMIT);
    EXPECT_GT(dropped, WINDOW) << "a full window does not end the dropping";
    EXPECT_EQ(link.arrivals[1].size(), PACKETS - dropped);
    EXPECT_TRUE(AllOnce(link.arrivals[1]));
}

TEST(ReliableLinks, CarryTheirTurnsTimesTheDeliveryWhateverTheBurst)
{
    for (const auto& [there, back] : {std::pair(1, 1), {9, 9}, {150, 150}, {30, 2}})
    {
        const int periods = 3000 / there;
        const RunResult run = Saturated(Bursts(ReliablePair(0.7, 0.6), there, back), periods);
        const LinkStatistics& link = run.links[0];
        // Four standard deviations of the binomial.
        EXPECT_NEAR(link.received, 0.7 * 3000, 100 + there) << there;
        EXPECT_NEAR(link.sent - link.duplicates, link.received / 0.7, 150 + 2 * there) << there;
        EXPECT_EQ(link.received, link.offered);
        EXPECT_EQ(link.sent, link.offered + link.retransmissions);
    }
}

TEST(ReliableLinks, KeepUpWhereTheWayBackIsRareBusyAndLossy)
{
    const RunResult run = Saturated(Bursts(ReliablePair(0.3, 0.3), 8), 2000);
    EXPECT_GT(run.throughputBps * run.seconds / (8 * 117), 0.95 * 0.3 * 9 * 2000);
    EXPECT_LT(run.total.duplicates, run.total.received / 50);
}

TEST(ReliableLinks, FillIdleTurnsWithUsefulResendsWhileNoAnswerComes)
{
    BackToBack link(UINT32_MAX);
    link.loses = [](uint8_t sender, double now) { return sender == 1 || now < 20; };
    link.Send(0, 20);
    Simulator::Stop(Seconds(40));
    Simulator::Run();
    EXPECT_EQ(link.arrivals[1].size(), 20U);
}

TEST(ReliableLinks, ResendNothingWhereNothingIsLost)
{
    Deployment pair = ReliablePair(1, 1);
    pair.uncertainty = Uncertainty{0.1, 0, std::chrono::microseconds(200)};
    // All clocks may be off by any amount together.
    Config::SetDefault("ns3::delaysched::SlotMac::ClockOffset", TimeValue(MilliSeconds(700)));
    SimulationOptions options;
    options.seconds = 300;
    for (const Traffic& traffic : {Traffic(), Traffic{Traffic::Kind::POISSON, 0.1}})
    {
        options.traffic = traffic;
        const LinkStatistics total = Simulate(Bursts(pair, 3, 2), options).total;
        EXPECT_GT(total.received, 200U);
        EXPECT_EQ(total.sent, total.received);
    }
    Config::Reset();
}

TEST(ReliableLinks, LoseWhatTheRetryLimitPredicts)
{
    for (const uint32_t retries : {0, 2})
    {
        Deployment pair = ReliablePair(0.5, 0.7);
        pair.retries = retries;
        const LinkStatistics link = Saturated(Bursts(pair, 4), 1500).links[0];
        EXPECT_NEAR(static_cast<double>(link.Lost(DropReason::RETRY_LIMIT)) / link.offered,
                    std::pow(0.5, retries + 1),
                    0.025);
        EXPECT_EQ(link.offered, link.received + link.Lost(DropReason::RETRY_LIMIT));
        EXPECT_LE(link.sent, link.offered * (retries + 1));
        EXPECT_GE(link.sent, 4 * 1500U) << "no turn stays empty";
    }
}

TEST(ReliableLinks, OutlastSpells)
{
    Deployment pair = ReliablePair(0.6, 0.6);
    pair.lossSpell = std::chrono::seconds(40);
    const RunResult run = Saturated(Bursts(pair, 4, 4), 400);
    EXPECT_GT(run.total.duplicates, 0U);
    EXPECT_EQ(run.total.received, run.total.offered);
}

TEST(ReliableLinks, EndARunWhenTheyAreDead)
{
    SimulationOptions options;
    options.seconds = 30;
    options.traffic = {Traffic::Kind::CONSTANT, 0.05, {1, 0}};
    Plan plan = Bursts(ReliablePair(1, 1), 1);
    plan.deployment.deliveries[0][1] = 0;
    const LinkStatistics kept = Simulate(plan, options).links[0];
    EXPECT_GT(kept.offered, 10U);
    EXPECT_EQ(kept.inFlight, kept.offered);

    plan.deployment.retries = 3;
    const LinkStatistics dropped = Simulate(plan, options).links[0];
    EXPECT_EQ(dropped.Lost(DropReason::RETRY_LIMIT), dropped.offered);
    EXPECT_EQ(dropped.sent, 4 * dropped.offered);

    // The sender gives up here too, but these packets have arrived.
    plan.deployment.deliveries = {{1, 1}, {0, 1}};
    const LinkStatistics unanswered = Simulate(plan, options).links[0];
    EXPECT_EQ(unanswered.received, unanswered.offered);
    EXPECT_EQ(unanswered.duplicates, 3 * unanswered.offered);
    EXPECT_EQ(unanswered.Lost(), 0U);
}

TEST(ReliableLinks, DrainALongBacklogOverAPoorLink)
{
    SimulationOptions options;
    options.seconds = 2000;
    options.batch = 10000;
    options.traffic = {Traffic::Kind::CONSTANT, 0.5, {1, 0}};
    const LinkStatistics link = Simulate(Bursts(ReliablePair(0.04, 1), 20), options).links[0];
    EXPECT_GT(link.sent, 220000U);
    EXPECT_EQ(link.received, link.offered);
}

TEST(ReliableLinks, EndAScriptInWhichEveryResendIsLostButAnswered)
{
    // Each node has two turns, and the frames of its first are lost. A packet that is missing goes
    // first, so only acknowledgements and copies get through.
    BackToBack pair(UINT32_MAX);
    for (uint8_t node = 0; node < 2; ++node)
    {
        const Mac8Address other(1 - node);
        pair.macs[node]->SetTimetable(
            {{MilliSeconds(500 * node), other}, {MilliSeconds(500 * node + 200), other}},
            Seconds(1),
            Time(),
            50);
        pair.Send(node, 2);
    }
    double lastFrame = 0;
    pair.loses = [&](uint8_t /*sender*/, double seconds) {
        lastFrame = seconds;
        if (seconds > 1e5)
        {
            Simulator::Stop();
        }
        return std::fmod(seconds, 0.5) < 0.1;
    };
    Simulator::Run();
    EXPECT_EQ(pair.arrivals[0].size() + pair.arrivals[1].size(), 2U);
    EXPECT_LT(lastFrame, 5e4);
}

TEST(ReliableLinks, LoseNothingToAChangeOfPlan)
{
    const Deployment pair = ReliablePair(0.5, 0.2);
    NodeContainer nodes;
    nodes.Create(2);
    DelaySchedHelper helper;
    const NetDeviceContainer devices = helper.Install(nodes, Bursts(pair, 5));
    std::array<uint64_t, 2> traced{};
    void (*count)(uint64_t*, Ptr<const Packet>, Mac8Address) =
        [](uint64_t* sum, Ptr<const Packet>, Mac8Address) { ++*sum; };
    Config::ConnectWithoutContext("/NodeList/0/DeviceList/0/Mac/Resend",
                                  MakeBoundCallback(count, &traced[0]));
    Config::ConnectWithoutContext("/NodeList/1/DeviceList/0/Mac/Duplicate",
                                  MakeBoundCallback(count, &traced[1]));
    for (int change = 0; change < 10; ++change)
    {
        for (int packet = 0; packet < 10; ++packet)
        {
            devices.Get(0)->Send(Create<Packet>(117), devices.Get(1)->GetAddress(), 0x1234);
        }
        Simulator::Stop(MilliSeconds(4321));
        Simulator::Run();
        helper.Reschedule(Bursts(pair, 2 + change % 4));
        ExpectOneFateEach(helper.GetStatistics()[0]);
    }
    Plan oneWay = Bursts(pair, 1);
    oneWay.timetable.entries.pop_back();
    oneWay.timetable.lengths.clear();
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { helper.Reschedule(oneWay); }), "B->A"));
    EXPECT_THROW(Config::Set("/NodeList/0/DeviceList/0/Mac/Reliable", BooleanValue(false)),
                 InputError);
    Simulator::Run();
    const LinkStatistics link = helper.GetStatistics()[0];
    EXPECT_EQ(link.received, 100U);
    EXPECT_GT(link.duplicates, 0U);
    EXPECT_EQ(traced, (std::array{link.retransmissions, link.duplicates}));
    Simulator::Destroy();
}

TEST(ReliableLinks, WorkUnderTheContentionMacs)
{
    Deployment site = ReliablePair(0.7, 0.7);
    site.turnaround = std::chrono::milliseconds(10);
    ComparisonOptions options;
    options.macs = {MacKind::ALOHA, MacKind::SLOTTED_ALOHA, MacKind::CW};
    options.simulation.traffic = {Traffic::Kind::POISSON, 0.02};
    options.simulation.seconds = 1500;
    for (const RunResult& run : Compare(site, options))
    {
        EXPECT_GT(run.total.offered, 250U);
        EXPECT_EQ(run.total.received, run.total.offered) << NameOf(run);
        // A packet and its acknowledgement get through at every second try, but for collisions.
        EXPECT_NEAR(static_cast<double>(run.total.sent) / run.total.offered, 2, 0.5) << NameOf(run);
    }
}

} // namespace ns3::delaysched
