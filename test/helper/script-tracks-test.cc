// SPDX-License-Identifier: GPL-2.0-only

// Scripts whose nodes follow tracks.

#include "script-fixture.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/uan-prop-model-ideal.h"
#include "ns3/uan-prop-model-thorp.h"
#include "ns3/waypoint-mobility-model.h"

namespace ns3::delaysched
{

namespace
{

class ScriptedTracks : public ThreeInALine
{
  protected:
    /// Adds a node without a mobility model, which goes straight from place to place.
    Ptr<Node> AddVehicle(const std::vector<std::pair<double, Vector>>& points)
    {
        std::vector<Waypoint> waypoints;
        for (const auto& [seconds, place] : points)
        {
            waypoints.emplace_back(Seconds(seconds), place);
        }
        nodes.Create(1);
        const Ptr<Node> vehicle = nodes.Get(nodes.GetN() - 1);
        helper.SetTrack(vehicle, waypoints);
        return vehicle;
    }

    /// Node 0 reaches node 1 through node 2 until 300 s, and through node 3 from 400 s on.
    void RelieveARelay()
    {
        nodes = NodesAt({0, 1600});
        AddVehicle({{200, {800, 100, 0}}, {400, {800, 1100, 0}}});
        AddVehicle({{300, {800, -1100, 0}}, {500, {800, -100, 0}}});
        helper.AddFlow(nodes.Get(0), nodes.Get(1));
        helper.SetMissionDuration(Seconds(700));
    }

    static double PlaceOf(const Ptr<Node>& node)
    {
        return node->GetObject<WaypointMobilityModel>()->GetPosition().x;
    }
};

class RisingSeabed : public UanPropModelThorp
{
};

bool
CountArrival(uint32_t* count, Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&)
{
    ++*count;
    return true;
}

} // namespace

TEST_F(ScriptedTracks, AVehicleGetsAModelAndNothingCollidesOrWarns)
{
    RunFor(50);
    const Ptr<Node> vehicle = AddVehicle({{0, {0, 300, 0}}, {400, {800, 300, 0}}});
    helper.SetRadius(vehicle, 3);
    helper.Install(nodes);
    EXPECT_NEAR(PlaceOf(vehicle), 100, 1e-6);
    EXPECT_EQ(helper.GetPlan().deployment.duration, std::chrono::seconds(350));
    const LinkStatistics total = Saturate(500);
    EXPECT_NEAR(PlaceOf(vehicle), 800, 1e-6);
    EXPECT_GT(total.received, 1000U);
    EXPECT_EQ(total.Lost(), 0U);
    EXPECT_EQ(Warnings(), "");
}

TEST_F(ScriptedTracks, TheNodesOfAGivenMissionFollowItFromInstallOn)
{
    AddVehicle({{0, {0, 300, 0}}, {200, {400, 300, 0}}});
    helper.Install(nodes);
    const Plan plan = helper.GetPlan();
    Simulator::Destroy();
    RunFor(1000);
    nodes = NodeContainer();
    nodes.Create(4);
    helper = {};
    helper.Install(nodes, plan);
    EXPECT_EQ(Saturate(100).Lost(), 0U);
    EXPECT_NEAR(PlaceOf(nodes.Get(3)), 260, 1e-6);
    EXPECT_EQ(Warnings(), "");
}

TEST_F(ScriptedTracks, AVehicleThatLeavesItsTrackIsNamed)
{
    for (const double radius : {0, 10})
    {
        nodes = NodesAt({0, 750});
        helper = Configured();
        const Ptr<Node> vehicle = AddVehicle({{0, {0, 300, 0}}, {200, {400, 300, 0}}});
        const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
        mobility->SetPosition({0, 300, 0});
        mobility->SetVelocity({2, 0, 0});
        vehicle->AggregateObject(mobility);
        helper.SetRadius(vehicle, radius);
        helper.Install(nodes);
        helper.StartTraffic(Seconds(200));
        RunFor(100);
        EXPECT_EQ(Warnings(), "");
        mobility->SetVelocity({2, 1, 0});
        RunFor(100);
        EXPECT_EQ(Occurrences(Warnings(), "nodes have moved"), 1U);
        Simulator::Destroy();
    }
}

TEST_F(ScriptedTracks, AfterItsMissionANetworkThatMovesOnIsSilentUntilItHasAPlan)
{
    AddVehicle({{0, {0, 300, 0}}, {400, {800, 300, 0}}});
    helper.SetMissionDuration(Seconds(100));
    helper.Install(nodes);
    helper.StartTraffic(Seconds(300), {Traffic::Kind::POISSON, 0.1});
    RunFor(150);
    const uint64_t sent = Total(helper).sent;
    RunFor(50);
    EXPECT_EQ(Total(helper).sent, sent);
    EXPECT_EQ(Occurrences(Warnings(), "the mission's plan ended"), 1U);
    helper.Reschedule();
    EXPECT_EQ(helper.GetPlan().deployment.duration, std::chrono::seconds(200));
    Simulator::Run();
    EXPECT_GT(Total(helper).sent, 2 * sent);
    EXPECT_EQ(Total(helper).Lost(), 0U);
}

TEST_F(ScriptedTracks, RescheduleTakesTheRestOfTheMissionAndANewCourse)
{
    ForSeeds(3, [&](std::mt19937& random) {
        nodes = NodesAt({0, 750});
        helper = Configured();
        helper.SetSolveOptions(Maximising(Objective::MAX_MIN, {}, 1));
        const Ptr<Node> vehicle = AddVehicle({{0, {0, 300, 0}}, {100, {300, 300, 0}}});
        helper.Install(nodes);
        helper.StartTraffic(Seconds(200));
        while (Simulator::Now() < Seconds(190))
        {
            RunFor(Between(random, 1, 20000) / 1000.0);
            const Time now = Simulator::Now();
            if (now < Seconds(60))
            {
                helper.SetTrack(vehicle,
                                {{now, {PlaceOf(vehicle), 300, 0}}, {Seconds(150), {500, 300, 0}}});
            }
            EXPECT_LT(helper.Reschedule(), now + Seconds(2));
        }
        Simulator::Run();
        EXPECT_TRUE(helper.GetPlan().phases.empty()) << "all stand still by now";
        EXPECT_NEAR(PlaceOf(vehicle), 500, 1e-6);
        EXPECT_EQ(Total(helper).Lost(), 0U);
        EXPECT_EQ(Warnings(), "");
        Simulator::Destroy();
    });
}

TEST_F(ScriptedTracks, SaturatedSourcesLearnThatTheMissionHasEnded)
{
    AddVehicle({{0, {0, 300, 0}}, {400, {800, 300, 0}}});
    helper.SetMissionDuration(Seconds(50));
    helper.Install(nodes);
    Saturate(100);
    EXPECT_EQ(Occurrences(Warnings(), "the mission's plan ended"), 1U);
}

TEST_F(ScriptedTracks, SharesStayFairHoweverOftenAMissionIsPlannedAgain)
{
    for (const auto& [baseline, seconds] :
         {std::pair{false, 1}, {false, 10}, {true, 5}, {true, 20}})
    {
        SCOPED_TRACE(seconds);
        nodes = NodesAt({0, 750, 1300});
        helper = {};
        helper.SetSolveOptions(Maximising(Objective::MAX_MIN, {}, 1));
        helper.SetPacket(MilliSeconds(200));
        if (baseline)
        {
            helper.SetGreedy();
        }
        AddVehicle({{0, {0, 300, 0}}, {150, {300, 300, 0}}});
        AddVehicle({{0, {900, -500, 0}}, {150, {900, -200, 0}}});
        helper.Install(nodes);
        helper.StartTraffic(Seconds(140));
        for (int time = 0; time < 140; time += seconds)
        {
            RunFor(seconds);
            helper.Reschedule();
        }
        Simulator::Run();
        const std::vector<LinkStatistics> links = helper.GetStatistics();
        const auto [least, most] =
            std::minmax_element(links.begin(), links.end(), [](auto& a, auto& b) {
                return a.received < b.received;
            });
        EXPECT_GT(least->received, 0.8 * most->received);
        EXPECT_EQ(Total(helper).Lost(), 0U);
        EXPECT_EQ(Warnings(), "");
        Simulator::Destroy();
    }
}

TEST_F(ScriptedTracks, AMissionGoesOnWithoutTheDemandsThatItCanNoLongerServe)
{
    for (const std::string demands : {"flows", "listed links", "implied links"})
    {
        SCOPED_TRACE(demands);
        nodes = NodesAt({0});
        helper = Configured();
        // They leave the range after 70 s and 100 s.
        const Ptr<Node> first = AddVehicle({{0, {720, 0, 0}}, {200, {1520, 0, 0}}});
        const Ptr<Node> second = AddVehicle({{0, {-600, 0, 0}}, {200, {-1400, 0, 0}}});
        for (const Ptr<Node>& vehicle : {first, second})
        {
            if (demands == "flows")
            {
                helper.AddFlow(vehicle, nodes.Get(0));
            }
            else if (demands == "listed links")
            {
                helper.AddLink(vehicle, nodes.Get(0));
            }
        }
        helper.SetMissionDuration(Seconds(400));
        helper.Install(nodes);
        helper.StartTraffic(Seconds(400));
        const auto receivedIn = [&](double seconds) {
            const uint64_t before = Total(helper).received;
            helper.Reschedule();
            RunFor(seconds);
            return Total(helper).received - before;
        };
        RunFor(80);
        EXPECT_GT(receivedIn(40), 10U);
        EXPECT_EQ(receivedIn(100), 0U);
        EXPECT_EQ(receivedIn(10), 0U) << "although all stand still";
        helper.SetTrack(first, {{Seconds(230), {1520, 0, 0}}, {Seconds(330), {720, 0, 0}}});
        EXPECT_GT(receivedIn(170), 50U);
        EXPECT_EQ(Total(helper).Lost(), 0U);
        EXPECT_EQ(Warnings(), "");
        Simulator::Destroy();
    }
}

TEST_F(ScriptedTracks, ANewPlanDropsNothingAtARelayThatIsBeingReplaced)
{
    for (const int seconds : {7, 25})
    {
        helper = Configured();
        helper.SetSolveOptions(Maximising(Objective::MAX_MIN, {}, 1));
        RelieveARelay();
        const NetDeviceContainer devices = helper.Install(nodes);
        uint32_t arrived = 0;
        devices.Get(1)->SetReceiveCallback(MakeBoundCallback(&CountArrival, &arrived));
        for (int packet = 0; packet < 300; ++packet)
        {
            Later(Seconds(2 * packet), [&] {
                devices.Get(0)->Send(Create<Packet>(90), devices.Get(1)->GetAddress(), 1);
            });
        }
        for (int time = 0; time < 600; time += seconds)
        {
            RunFor(seconds);
            helper.Reschedule();
        }
        Simulator::Run();
        EXPECT_EQ(Total(helper).Lost(), 0U);
        EXPECT_EQ(arrived + Total(helper).queued, 300U);
        EXPECT_GE(arrived, 298U);
        EXPECT_EQ(Warnings(), "");
        Simulator::Destroy();
    }
}

TEST_F(ScriptedTracks, RoutedPacketsWaitForTheNextRelay)
{
    RelieveARelay();
    const NetDeviceContainer devices = helper.Install(nodes);
    uint32_t arrived = 0;
    devices.Get(1)->SetReceiveCallback(MakeBoundCallback(&CountArrival, &arrived));
    for (int packet = 0; packet < 300; ++packet)
    {
        Later(Seconds(2 * packet),
              [&] { devices.Get(0)->Send(Create<Packet>(90), devices.Get(1)->GetAddress(), 1); });
    }
    RunFor(390);
    EXPECT_NEAR(arrived, 150, 5);
    Total(helper);
    Simulator::Run();
    EXPECT_EQ(arrived, 300U);
    EXPECT_EQ(Total(helper).received, 600U);
    EXPECT_EQ(Warnings(), "");
}

TEST_F(ScriptedTracks, IpFollowsTheRelaysAlsoAcrossANewPlan)
{
    for (const bool replans : {false, true})
    {
        helper = Configured();
        helper.SetReliable(replans);
        RelieveARelay();
        helper.Install(nodes);
        const Ptr<UdpServer> server = StartUdp(nodes.Get(0),
                                               nodes.Get(1),
                                               helper.InstallInternet().GetAddress(1),
                                               200,
                                               3,
                                               60);
        RunFor(350);
        if (replans)
        {
            helper.Reschedule();
        }
        RunFor(400);
        EXPECT_EQ(server->GetReceived(), 200U);
        EXPECT_EQ(Total(helper).received, 400U);
        EXPECT_EQ(Warnings(), "");
        Simulator::Destroy();
    }
}

TEST_F(ScriptedTracks, AChannelMustHaveFormulasThatThePlannerKnows)
{
    const auto installOn = [&](const Ptr<UanPropModel>& model) {
        nodes = NodesAt({0, 750});
        helper = {};
        helper.SetSolveOptions(Maximising(Objective::MAX_MIN, {}, 2));
        helper.SetModem(2400, 100);
        AddVehicle({{0, {0, 300, 0}}, {200, {0, 9000, 0}}});
        helper.Install(nodes, WaterOf(model));
    };
    for (const Ptr<UanPropModel>& model :
         std::vector<Ptr<UanPropModel>>{CreateObject<UanPropModelIdeal>(),
                                        CreateObject<UanPropModelThorp>()})
    {
        installOn(model);
        const LinkStatistics total = Saturate(200);
        EXPECT_GT(total.received, 100U);
        EXPECT_EQ(total.Lost(), 0U);
        EXPECT_EQ(Warnings(), "");
        Simulator::Destroy();
    }
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { installOn(CreateObject<RisingSeabed>()); }),
                         "leave the channel to the helper"));
}

TEST_F(ScriptedTracks, BadTracksAreRefused)
{
    const auto errorOf = [](const std::function<void()>& call) { return MessageOf<Error>(call); };
    EXPECT_TRUE(Mentions(errorOf([&] { helper.SetTrack(nodes.Get(0), {}); }), "at least one"));
    EXPECT_TRUE(Mentions(errorOf([&] { AddVehicle({{5, {}}, {5, {}}}); }), "later than"));
    EXPECT_TRUE(Mentions(errorOf([&] { helper.SetMissionDuration(Time()); }), "longer than zero"));
    EXPECT_TRUE(Mentions(errorOf([&] { helper.SetMissionDuration(Days(100)); }), "the limit"));
    nodes = NodesAt({0, 750});
    helper.SetMissionDuration(Hours(5));
    EXPECT_TRUE(Mentions(errorOf([&] { helper.Install(nodes); }), "no node has a track"));
    const Ptr<Node> vehicle = AddVehicle({{0, {}}, {1, {900, 0, 0}}});
    EXPECT_TRUE(Mentions(errorOf([&] { helper.Install(nodes); }), "m/s"));
    EXPECT_FALSE(vehicle->GetObject<MobilityModel>());
}

} // namespace ns3::delaysched
