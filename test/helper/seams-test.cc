// SPDX-License-Identifier: GPL-2.0-only

// What a change of plan costs a script.

#include "script-fixture.h"

#include "ns3/constant-velocity-mobility-model.h"

#include <numeric>

namespace ns3::delaysched
{

namespace
{

class Replanning : public ThreeInALine
{
  protected:
    struct Cost
    {
        double timeLost;  ///< the part of what the plans in force would have carried
        double jainIndex; ///< over the parts of their planned turns that the links got
    };

    /// Five nodes within a square kilometre, each on its own course.
    void SetAdrift(std::mt19937& random, double speed)
    {
        const auto upTo = [&](double most) { return most * Between(random, -1000, 1000) / 1000; };
        nodes = NodeContainer();
        nodes.Create(5);
        for (uint32_t node = 0; node < nodes.GetN(); ++node)
        {
            const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
            mobility->SetPosition({upTo(700), upTo(700), 0});
            mobility->SetVelocity({upTo(speed), upTo(speed), 0});
            nodes.Get(node)->AggregateObject(mobility);
        }
        helper = {};
        helper.SetSolveOptions(Maximising(Objective::MAX_MIN, {}, 1));
        helper.SetPacket(MilliSeconds(200));
    }

    /// Saturates all pairs, and plans again so often.
    Cost ReplanEvery(double seconds, int times)
    {
        helper.Install(nodes);
        helper.StartTraffic(Seconds(seconds * times));
        std::vector<double> planned(helper.GetPlan().deployment.links.size());
        for (int time = 0; time < times; ++time)
        {
            const Plan& plan = helper.GetPlan();
            for (const Route& route : RoutesOf(plan))
            {
                const double packets = plan.arrivals.empty() ? static_cast<double>(route.packets)
                                                             : plan.arrivals[route.flow];
                planned.at(route.flow) += packets * seconds / ToSeconds(plan.timetable.period);
            }
            RunFor(seconds);
            helper.Reschedule();
        }
        RunFor(10);
        double sum = 0;
        double squares = 0;
        const std::vector<LinkStatistics> links = helper.GetStatistics();
        for (size_t link = 0; link < links.size(); ++link)
        {
            const double part = static_cast<double>(links[link].received) / planned.at(link);
            sum += part;
            squares += part * part;
        }
        const auto received = static_cast<double>(Total(helper).received);
        return {1 - received / std::accumulate(planned.begin(), planned.end(), 0.0),
                sum * sum / (squares * static_cast<double>(links.size()))};
    }
};

} // namespace

TEST_F(Replanning, DriftingNodesLoseLittleTimeAndNoPacket)
{
    for (const double seconds : {10, 20})
    {
        ForSeeds(3, [&](std::mt19937& random) {
            SetAdrift(random, 0.5);
            helper.SetUncertainty({0.75 * seconds, 0, {}, {}, 0.75});
            const Cost cost = ReplanEvery(seconds, static_cast<int>(600 / seconds));
            EXPECT_EQ(Total(helper).Lost(), 0U);
            EXPECT_LT(cost.timeLost * seconds, 0.4) << "half of what all signals take to fade";
            EXPECT_GT(cost.jainIndex, 0.995);
            EXPECT_EQ(Warnings(), "");
            Simulator::Destroy();
        });
    }
}

TEST_F(Replanning, AnUnchangedTimetableGoesOnAsIfNothingHadHappened)
{
    ForSeeds(4, [&](std::mt19937& random) {
        const unsigned site = random();
        std::vector<uint64_t> received;
        for (const bool interrupts : {false, true})
        {
            std::mt19937 same(site);
            SetAdrift(same, 0);
            helper.SetInterference({static_cast<Interference::Model>(site % 3), 1200});
            helper.Install(nodes);
            const Plan plan = helper.GetPlan();
            helper.StartTraffic(Seconds(100));
            for (int time = 0; interrupts && time < 50; ++time)
            {
                // Also at the very instant of a turn, and twice in a row.
                const Time next = helper.Reschedule(plan);
                Simulator::Stop(time % 2 == 0 ? next - Simulator::Now()
                                              : MilliSeconds(Between(random, 0, 3000)));
                Simulator::Run();
            }
            Simulator::Run();
            EXPECT_EQ(Total(helper).Lost(), 0U);
            received.push_back(Total(helper).received);
            Simulator::Destroy();
        }
        EXPECT_EQ(received[0], received[1]);
    });
}

TEST_F(Replanning, TheSameTimetableOverOtherDelaysTakesASeam)
{
    for (const double metres : {900, 1500})
    {
        nodes = NodesAt({0, metres});
        helper = {};
        helper.SetSlot(MilliSeconds(200));
        helper.Install(nodes);
        helper.StartTraffic(Seconds(20));
        RunFor(10.1);
        nodes.Get(1)->GetObject<MobilityModel>()->SetPosition({300, 0, 0});
        helper.Reschedule();
        Simulator::Run();
        EXPECT_EQ(Total(helper).Lost(), 0U);
        Simulator::Destroy();
    }
}

TEST_F(Replanning, NoSeamCollidesHoweverSoonTheNextFollows)
{
    ForSeeds(8, [&](std::mt19937& random) {
        SetAdrift(random, 0);
        helper.SetTurnaround(MilliSeconds(Between(random, 0, 1) * 70));
        helper.SetSpread(MilliSeconds(Between(random, 0, 1) * 30));
        helper.SetUncertainty({0, 0, std::chrono::milliseconds(4)});
        helper.SetMacAttribute("ClockJitter", TimeValue(MilliSeconds(4)));
        helper.Install(nodes);
        const Deployment site = helper.GetPlan().deployment;
        const std::vector<Plan> plans{helper.GetPlan(),
                                      PlanGreedy(site),
                                      PlanNodeTdma(site),
                                      PlanFramed(site, Maximising(Objective::MAX_MIN, {}, 1), 2)};
        helper.StartTraffic(Seconds(1000));
        for (int time = 0; time < 200; ++time)
        {
            RunFor(Between(random, 0, time % 2 == 0 ? 300 : 3000) / 1000.0);
            EXPECT_GE(helper.Reschedule(plans.at(Between(random, 0, 3))), Simulator::Now());
        }
        EXPECT_EQ(Total(helper).Lost(), 0U);
        EXPECT_GT(Total(helper).received, 200U);
        Simulator::Destroy();
    });
}

TEST_F(Replanning, APlanThatHasRunForMonthsCanBeReplaced)
{
    helper.Install(nodes);
    RunFor(2e7);
    helper.StartTraffic(Seconds(60));
    RunFor(30);
    helper.SetGreedy();
    EXPECT_LT(helper.Reschedule(), Simulator::Now() + Seconds(2));
    Simulator::Run();
    EXPECT_EQ(Total(helper).Lost(), 0U);
}

} // namespace ns3::delaysched
