// SPDX-License-Identifier: GPL-2.0-only

// What a script changes after Install, and what the helper warns of.

#include "script-fixture.h"

#include "ns3/aodv-helper.h"
#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/uan-phy-gen.h"
#include "ns3/uan-prop-model-thorp.h"

namespace ns3::delaysched
{

namespace
{

class Changes : public ThreeInALine
{
  protected:
    /// Among so many pairs, of those that received most.
    std::pair<uint64_t, uint64_t> LeastAndMostReceived(size_t pairs) const
    {
        std::vector<uint64_t> counts;
        for (const LinkStatistics& link : helper.GetStatistics())
        {
            counts.push_back(link.received);
        }
        std::sort(counts.rbegin(), counts.rend());
        return {counts.at(pairs - 1), counts[0]};
    }

    /// Saturates the network, and changes the plan so often.
    void Churn(double seconds, int times, const std::function<void()>& change)
    {
        helper.StartTraffic(Seconds(seconds * times));
        for (int time = 0; time < times; ++time)
        {
            RunFor(seconds);
            change();
        }
        RunFor(100);
    }
};

NodeContainer
BareNodes(uint32_t count)
{
    NodeContainer nodes;
    nodes.Create(count);
    return nodes;
}

} // namespace

TEST_F(Changes, NodesOfAGivenPlanArePlacedWhenAnyoneNeedsThem)
{
    for (const Medium medium : {Medium::ACOUSTIC, Medium::RADIO})
    {
        Deployment pair = LineDeployment(1, 1);
        pair.medium = medium;
        pair.speed = 1500;
        const Plan plan = PlanDelayAware(pair);
        const auto xOf = [](const NodeContainer& placed) {
            const auto mobility = placed.Get(1)->GetObject<MobilityModel>();
            return mobility ? mobility->GetPosition().x : -1;
        };
        const double planned = plan.deployment.positions[1].x;

        const NodeContainer asked = BareNodes(2);
        DelaySchedHelper first;
        first.Install(asked, plan);
        first.PlaceNodes();
        EXPECT_EQ(xOf(asked), planned);

        const NodeContainer shared = BareNodes(2);
        DelaySchedHelper().Install(shared, plan);
        DelaySchedHelper second;
        second.SetSolveOptions(Maximising(Objective::MAX_MIN, {}, 2));
        second.SetPacket(Seconds(1));
        second.Install(shared);
        EXPECT_EQ(second.GetPlan().deployment.positions[1].x, planned);

        const NodeContainer early = BareNodes(2);
        double seen = 0;
        Later(Time(), [&] {
            seen = xOf(early);
            early.Get(0)->GetObject<MobilityModel>()->SetPosition({0, 0, 0});
        });
        DelaySchedHelper().Install(early, plan);
        Simulator::Run();
        EXPECT_EQ(seen, planned);
        EXPECT_EQ(Warnings(), "");
        Simulator::Destroy();
    }
}

TEST_F(Changes, ThatCutEveryRoundShortLeaveTheSharesEqual)
{
    ForSeeds(6, [&](std::mt19937& random) {
        nodes = NodesAt({0, 300, -450, 600, -900});
        helper = Configured();
        for (uint32_t sender = 1; sender < 5; ++sender)
        {
            helper.AddLink(nodes.Get(sender), nodes.Get(0));
        }
        helper.SetFramed(20);
        helper.Install(nodes);
        const Plan plan = helper.GetPlan();
        const int form = Between(random, 0, 2);
        Churn(ToSeconds(plan.timetable.period) * Between(random, 20, 180) / 100, 60, [&] {
            form == 0 ? helper.Reschedule()
                      : helper.Reschedule(form == 1 ? plan : helper.GetPlan());
        });
        const auto [least, most] = LeastAndMostReceived(4);
        EXPECT_LE(most - least, 40 + most / 100) << "two bursts, and the debt that is let pass";
        EXPECT_GT(least, 150U);
        EXPECT_EQ(Total(helper).Lost(), 0U);
        Simulator::Destroy();
    });
}

TEST_F(Changes, StarveNoneOfTheLinksThatShareATurn)
{
    nodes = NodesAt({0, 300, -450, 600, -900});
    for (uint32_t receiver = 1; receiver < 5; ++receiver)
    {
        helper.AddLink(nodes.Get(0), nodes.Get(receiver));
    }
    helper.SetNodeTdma();
    helper.Install(nodes);
    const Plan plan = helper.GetPlan();
    Churn(2, 200, [&] { helper.Reschedule(plan); });
    const auto [least, most] = LeastAndMostReceived(4);
    EXPECT_GT(least, 0.9 * most);
    EXPECT_GT(least, 50U);
}

TEST_F(Changes, ADemandThatIsAddedGetsItsPartOfTheTraffic)
{
    for (const Traffic& traffic : {Traffic{},
                                   Traffic{Traffic::Kind::POISSON, 0.2},
                                   Traffic{Traffic::Kind::CONSTANT, 0.2, {3}}})
    {
        for (const bool flows : {true, false})
        {
            nodes = NodesAt({0, 750, 1500});
            helper = Configured();
            // The second link is there from the start, for acknowledgements.
            helper.SetReliable();
            const auto demand = [&](uint32_t from) {
                flows ? helper.AddFlow(nodes.Get(from), nodes.Get(1 - from))
                      : helper.AddLink(nodes.Get(from), nodes.Get(1 - from));
            };
            demand(0);
            helper.Install(nodes);
            helper.StartTraffic(Seconds(3000), traffic);
            RunFor(10);
            demand(1);
            helper.Reschedule();
            RunFor(3100);
            const auto [least, most] = LeastAndMostReceived(2);
            EXPECT_GT(least, 0.85 * most);
            if (traffic.kind != Traffic::Kind::SATURATED)
            {
                const double packets = 0.2 * 3000 / ToSeconds(helper.GetPlan().timing.packet);
                EXPECT_NEAR(least + most, packets, 0.1 * packets) << "the load stays";
            }
            Simulator::Destroy();
        }
    }
}

TEST_F(Changes, APairsOwnDeliveryOutlastsEveryCommonOne)
{
    helper.SetDelivery(nodes.Get(0), nodes.Get(1), 1.0);
    helper.SetDelivery(nodes.Get(1), nodes.Get(2), 0.5);
    helper.Install(nodes);
    for (const double common : {0.5, 0.8})
    {
        helper.SetDelivery(common);
        helper.Reschedule();
        const auto& deliveries = helper.GetPlan().deployment.deliveries;
        EXPECT_EQ(deliveries[0][1], 1);
        EXPECT_EQ(deliveries[1][2], 0.5);
        EXPECT_EQ(deliveries[1][0], common);
    }
}

TEST_F(Changes, ASpreadHoldsFromTheNextPlanOn)
{
    helper.Install(nodes);
    const double without = helper.GetPlan().utilisation;
    helper.SetSpread(MilliSeconds(400));
    helper.Reschedule();
    const LinkStatistics total = Saturate(300);
    EXPECT_LT(helper.GetPlan().utilisation, 0.8 * without);
    EXPECT_GT(total.received, 100U);
    EXPECT_EQ(total.Lost(), 0U);
}

TEST_F(Changes, ARoutingProtocolThatFillsTheQueuesIsNamedOnce)
{
    for (const std::string protocol : {"AODV", "OLSR"})
    {
        for (const bool queueDisc : {false, true})
        {
            nodes = NodesAt({0, 750, 1500, 2250, 3000});
            helper = Configured();
            helper.SetModem(4800, 300);
            InternetStackHelper stack;
            protocol == "AODV" ? stack.SetRoutingHelper(AodvHelper())
                               : stack.SetRoutingHelper(OlsrHelper());
            stack.Install(nodes);
            const NetDeviceContainer devices = helper.Install(nodes);
            const Ipv4InterfaceContainer addresses =
                queueDisc ? Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices)
                          : helper.InstallInternet();
            StartUdp(nodes.Get(0), nodes.Get(4), addresses.GetAddress(4), 100, 10);
            RunFor(1200);
            const std::string warnings = Warnings();
            EXPECT_EQ(Occurrences(warnings, "keeps overflowing"), 1U) << protocol << queueDisc;
            EXPECT_TRUE(Mentions(warnings, protocol + "'s own packets"));
            Simulator::Destroy();
        }
    }
}

TEST_F(Changes, OneBurstOrAChosenLoadIsNoLastingOverflow)
{
    helper.Install(nodes);
    StartUdp(nodes.Get(0), nodes.Get(1), helper.InstallInternet().GetAddress(1), 500, 0.001, 50);
    RunFor(1000);
    helper.StartTraffic(Seconds(500), {Traffic::Kind::POISSON, 5});
    RunFor(500);
    EXPECT_GT(Total(helper).Lost(DropReason::QUEUE_FULL), 1000U);
    EXPECT_EQ(Warnings(), "");
}

TEST_F(Changes, LinksThatTheErrorModelRejectsAreNamedAtInstall)
{
    for (const bool usersChannel : {true, false})
    {
        // The first is passed, and the second lies between the two thresholds.
        for (const double thresholdDb : {20, 150})
        {
            nodes = NodesAt({0, 750});
            helper = {};
            helper.SetSolveOptions(Maximising(Objective::MAX_MIN, {}, 2));
            helper.SetModem(2400, 100);
            helper.SetPhy("ns3::UanPhyGen",
                          "PerModel",
                          PointerValue(CreateObjectWithAttributes<UanPhyPerGenDefault>(
                              "Threshold",
                              DoubleValue(thresholdDb))));
            helper.Install(nodes,
                           usersChannel ? WaterOf(CreateObject<UanPropModelThorp>()) : nullptr);
            const bool warned = Occurrences(Warnings(), "its error model needs") == 1;
            EXPECT_EQ(warned, thresholdDb > 100);
            EXPECT_EQ(Saturate(20).received == 0, warned);
            Simulator::Destroy();
        }
    }
}

} // namespace ns3::delaysched
