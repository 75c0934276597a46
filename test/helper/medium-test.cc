// SPDX-License-Identifier: GPL-2.0-only

// Stated losses and the true sea.

#include "deployment/propagation.h"
#include "line-fixture.h"
#include "medium/link-losses.h"
#include "medium/true-sea.h"
#include "sim/installation.h"

#include "ns3/uan-channel.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

LinkLosses
LossesAt(double delivery, std::optional<Duration> spell = std::nullopt)
{
    Deployment pair = LineDeployment(1, 1);
    pair.delivery = delivery;
    pair.lossSpell = spell;
    LinkLosses losses;
    losses.Follow(pair);
    losses.SetKey(7);
    return losses;
}

void
NoteArrival(std::vector<Time>* times, Ptr<const Packet> /*packet*/, Mac8Address /*neighbour*/)
{
    times->push_back(Simulator::Now());
}

Deployment
RoughSite(std::mt19937& random, double motion)
{
    Deployment site = RandomDeployment(random, 4, 2000);
    site.uncertainty = Uncertainty{30, 15, ParseDuration("2ms"), ParseDuration("1ms"), motion};
    site.radii = {70, 0, std::nullopt, std::nullopt};
    return site;
}

} // namespace

TEST(LinkLosses, AreIndependentAtTheStatedRateAndTheSameForEveryTimetable)
{
    LinkLosses quick = LossesAt(0.7);
    LinkLosses slow = LossesAt(0.7);
    int lost = 0;
    int twice = 0;
    bool before = false;
    for (int frame = 0; frame < 100000; ++frame)
    {
        const bool loses = quick.Loses({0, 1}, frame, false);
        slow.Loses({0, 1}, 3.0 * frame, true);
        slow.Loses({1, 0}, 3.0 * frame, false);
        ASSERT_EQ(slow.Loses({0, 1}, 3.0 * frame, false), loses);
        lost += loses ? 1 : 0;
        twice += loses && before ? 1 : 0;
        before = loses;
    }
    EXPECT_NEAR(lost, 30000, 500);
    EXPECT_NEAR(twice, 9000, 400);
}

TEST(LinkLosses, SpellsHaveTheStatedMeanLengthAndRate)
{
    for (const double delivery : {0.25, 0.9})
    {
        LinkLosses losses = LossesAt(delivery, ParseDuration("20s"));
        constexpr double STEP = 0.2;
        constexpr int STEPS = 2000000;
        int lost = 0;
        int spells = 0;
        bool before = false;
        for (int step = 0; step < STEPS; ++step)
        {
            const bool loses = losses.Loses({0, 1}, step * STEP, false);
            lost += loses ? 1 : 0;
            spells += loses && !before ? 1 : 0;
            before = loses;
        }
        EXPECT_NEAR(1.0 * lost / STEPS, 1 - delivery, 0.01);
        EXPECT_NEAR(lost * STEP / spells, 20, 1.2);
    }
    EXPECT_TRUE(LossesAt(0, Duration(1)).Loses({0, 1}, 1e6, false));
    EXPECT_TRUE(LossesAt(1e-300, Duration(1)).Loses({0, 1}, 1e6, false));
}

TEST_P(OnALine, ThePhyLosesWhatEachPairsDeliverySays)
{
    Plan plan = PlanDelayAware(line);
    const std::vector<double> deliveries{1, 0.8, 0.3, 0};
    plan.deployment.deliveries.assign(5, std::vector<double>(5, 1));
    for (uint32_t hop = 0; hop < 4; ++hop)
    {
        plan.deployment.deliveries[hop][hop + 1] = deliveries[hop];
    }
    helper.Install(nodes, plan);
    helper.StartTraffic(Seconds(2000));
    Simulator::Run();
    for (uint32_t hop = 0; hop < 4; ++hop)
    {
        const LinkStatistics link = helper.GetStatistics()[hop];
        const double p = deliveries[hop];
        EXPECT_NEAR(link.received, 1000 * p, 4 * std::sqrt(1000 * p * (1 - p)));
        EXPECT_EQ(link.Lost(DropReason::PHY_ERROR), 1000 - link.received);
    }
}

TEST_P(OnALine, ALostPacketStillInterferes)
{
    line.links = {{0, 1}, {2, 1}};
    Plan plan = PlanFromSchedule(line,
                                 {ParseDuration("0.5s"), ParseDuration("1s"), {}},
                                 Schedule::FromRows({"1000", "0100"}));
    plan.deployment.deliveries.assign(5, std::vector<double>(5, 1));
    plan.deployment.deliveries[0][1] = 0;
    helper.Install(nodes, plan);
    helper.StartTraffic(Seconds(20));
    Simulator::Run();
    EXPECT_EQ(helper.GetStatistics()[1].Lost(DropReason::INTERFERENCE), 10U);
}

TEST(StatedLosses, HoldOnTheUsersChannelAndPhyAndFollowTheStream)
{
    const auto received = [](int64_t stream) {
        Deployment pair = LineDeployment(1, 1);
        pair.modem = Modem{1000, 121};
        Plan plan = PlanDelayAware(pair);
        plan.deployment.delivery = 0.5;
        NodeContainer nodes;
        nodes.Create(2);
        DelaySchedHelper helper;
        helper.SetPhy("ns3::UanPhyGen");
        helper.Install(nodes, plan, CreateObject<UanChannel>());
        helper.AssignStreams(stream);
        helper.StartTraffic(Seconds(1000));
        Simulator::Run();
        const LinkStatistics link = helper.GetStatistics()[0];
        EXPECT_NEAR(link.Lost(DropReason::PHY_ERROR), link.sent / 2.0, 65);
        Simulator::Destroy();
        return link.received;
    };
    EXPECT_EQ(received(5), received(5));
    EXPECT_NE(received(5), received(50));
}

TEST(TrueSea, UsesItsBoundsAndNeverLeavesThem)
{
    std::array<double, 5> most{};
    const auto note = [&](size_t which, double part) { most[which] = std::max(most[which], part); };
    ForSeeds(200, [&](std::mt19937& random) {
        const Deployment site = RoughSite(random, 0.5);
        const TrueSea sea(site, random());
        const double now = Between(random, 0, 100000);
        const Position buoy = sea.PositionOf(0, now);
        note(0, Distance(buoy, site.positions[0]) / 70);
        note(1, Distance(buoy, sea.PositionOf(0, now + 10)) / (10 * 0.5));
        note(2, std::abs(sea.Speed() - 1500) / 15);
        note(3, std::abs(ToSeconds(sea.ClockError(2))) / 2e-3);
        const double travel = Distance(buoy, sea.PositionOf(3, now)) / sea.Speed();
        note(4, std::abs(ToSeconds(sea.Between(0, 3, now).delay) - travel) / 1e-3);
        EXPECT_EQ(Distance(sea.PositionOf(1, now), site.positions[1]), 0);
        EXPECT_LE(Distance(sea.PositionOf(3, now), site.positions[3]), 30);
    });
    for (const double part : most)
    {
        EXPECT_LE(part, 1);
        EXPECT_GT(part, 0.75);
    }
}

TEST(TrueSea, ScalesATablesDelaysAndAddsTheChangeOfDistance)
{
    Deployment site = LineDeployment(1, 1);
    site.interference = {};
    site.paths.assign(2, std::vector<Path>(2, {true, ParseDuration("1.2s"), {}, -30}));
    site.pathsHaveGains = true;
    site.uncertainty = Uncertainty{50, 20};
    const TrueSea sea(site, 3);
    const double further = Distance(sea.PositionOf(0, 0), sea.PositionOf(1, 0)) - 1500;
    EXPECT_GT(std::abs(further), 0.1);
    EXPECT_NEAR(ToSeconds(sea.Between(0, 1, 9).delay), (1800 + further) / sea.Speed(), 1e-9);
    EXPECT_EQ(sea.Between(0, 1, 9).gainDb, -30);
}

TEST_P(OnALine, TheChannelUsesTheDrawnSeaForDelaysAndRanges)
{
    line.interference.range = 1500;
    const Plan plan = PlanDelayAware(line);
    ObjectFactory macs;
    macs.SetTypeId(SlotMac::GetTypeId());
    const auto installation = Installation::Make(nodes, plan, macs);
    LivePaths& paths = installation->GetPaths();
    paths.AssignStreams(0);
    paths.DrawSea({100, 20});
    devices = installation->Devices();
    int heard = 0;
    for (uint32_t hop = 0; hop < 4; ++hop)
    {
        std::vector<Time> times;
        const auto note = MakeBoundCallback(&NoteArrival, &times);
        installation->Macs()[hop]->TraceConnectWithoutContext("Tx", note);
        installation->Macs()[hop + 1]->TraceConnectWithoutContext("Rx", note);
        Send(hop, hop + 1, 121);
        Simulator::Run();
        const Path path = paths.Between(hop, hop + 1);
        ASSERT_EQ(times.size(), path.exists ? 2U : 1U);
        if (path.exists)
        {
            ++heard;
            EXPECT_GT(std::abs(ToSeconds(path.delay) - 1), 1e-4);
            EXPECT_NEAR((times[1] - times[0]).GetSeconds(), 0.999001 + ToSeconds(path.delay), 1e-6);
        }
    }
    EXPECT_GT(heard, 0);
    EXPECT_LT(heard, 4);
}

} // namespace ns3::delaysched
