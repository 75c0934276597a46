// SPDX-License-Identifier: GPL-2.0-only

// Sites on which the link layer and the planner's model of it are hard to keep in step.

#include "support.h"

#include "ns3/delay-sched-experiment.h"

namespace ns3::delaysched
{

namespace
{

Deployment
ReliableSite(const std::string& name)
{
    return Case("sites/" + name).deployment.value();
}

ComparisonOptions
RowsFor(std::vector<MacKind> macs, double seconds)
{
    ComparisonOptions options;
    options.macs = std::move(macs);
    options.solve = Maximising(Objective::MAX_MIN, {}, 30);
    options.simulation.seconds = seconds;
    options.lightLoad = false;
    return options;
}

} // namespace

TEST(ReliableSites, CarryTheirPredictionWithLongBurstsAndSmallPayloads)
{
    for (const auto& [name, seconds] :
         {std::pair("long-burst.json", 500), {"small-payload.json", 20000}})
    {
        const auto runs =
            Compare(ReliableSite(name),
                    RowsFor({MacKind::DELAY_AWARE, MacKind::NODE_TDMA, MacKind::GREEDY}, seconds));
        for (const RunResult& run : runs)
        {
            EXPECT_NEAR(run.throughputBps / run.predictedThroughputBps.value(), 1, 0.05) << name;
            EXPECT_GE(runs[0].throughputBps, 0.97 * run.throughputBps) << name;
        }
    }
}

TEST(ReliableSites, LeaveLittleMoreIdleThanTwoTurnaroundsAtEachEnd)
{
    const Plan plan =
        PlanDelayAware(ReliableSite("long-burst.json"), Maximising(Objective::MAX_MIN, {}, 30));
    const double idleSeconds = ToSeconds(plan.timetable.period) * (1 - plan.score / 0.9);
    EXPECT_LT(idleSeconds, 3) << "the least is 2.2, and list scheduling leaves 3.7";
}

TEST(ReliableSites, TakeNoNeighbourForDeadWhoseAnswersToLongBurstsAreRare)
{
    ComparisonOptions options = RowsFor({MacKind::NODE_TDMA}, 1000);
    options.lightLoad = true;
    testing::internal::CaptureStderr();
    Compare(ReliableSite("steady.json"), options);
    EXPECT_FALSE(Mentions(testing::internal::GetCapturedStderr(), "no acknowledgement"));
}

TEST(ReliableSites, AnswerANeighbourThatSendsLittleInTurnsThatOthersFill)
{
    const RunResult run =
        Compare(ReliableSite("lossy-a.json"), RowsFor({MacKind::NODE_TDMA}, 7200)).at(0);
    EXPECT_GT(run.simulatedScore, 0.8 * run.plan.value().score) << "the least of 30 rates";
}

TEST(ReliableSites, KeepUnequalSharesOfATurnInSpiteOfResends)
{
    Deployment star = ReliableSite("chain3.json");
    star.flows.clear();
    star.links = {{1, 0}, {1, 2}};
    star.deliveries = {{1, 1, 1}, {0.3, 1, 0.98}, {1, 1, 1}};
    star.linkDetails.resize(2);
    star.linkDetails[1].weight = 4;
    const RunResult run = Compare(star, RowsFor({MacKind::NODE_TDMA}, 3000)).at(0);
    EXPECT_NEAR(1.0 * run.links[1].received / run.links[0].received, 4, 0.2);
}

TEST(ReliableSites, KeepMovingWhenARingOfRelaysIsFull)
{
    Deployment ring = ReliableSite("chain3.json");
    ring.delivery = 1;
    ring.links = {{0, 1}, {1, 2}, {2, 0}};
    ring.flows = {{0, 2}, {1, 0}, {2, 1}};
    ComparisonOptions options = RowsFor({MacKind::DELAY_AWARE}, 3000);
    options.simulation.buffer = 10;
    const double capacity = Compare(ring, options).at(0).predictedThroughputBps.value();
    options.simulation.traffic = {Traffic::Kind::POISSON, 0.4, {}};
    EXPECT_GT(Compare(ring, options).at(0).throughputBps, 0.7 * capacity);
    options.simulation.traffic.load = 0.9;
    EXPECT_GT(Compare(ring, options).at(0).throughputBps, 0.9 * capacity)
        << "with drops at the relays, 0.67";
}

TEST(ReliableSites, ShowNoDelayThatCannotBePredicted)
{
    SolveOptions options = Maximising(Objective::DELAY, {}, 10);
    options.load = 0.03;
    EXPECT_FALSE(PlanDelayAware(ReliableSite("steady.json"), options).predictedDelay);
    Deployment chain = ReliableSite("chain3.json");
    chain.delivery = 0.9;
    EXPECT_TRUE(PlanDelayAware(chain, options).predictedDelay);
    chain.lossSpell = std::chrono::seconds(60);
    EXPECT_FALSE(PlanDelayAware(chain, options).predictedDelay);
}

TEST(ReliableSites, BlameTheLinkWhoseAnswersCannotReturn)
{
    Deployment chain = ReliableSite("chain3.json");
    chain.links.clear();
    chain.deliveries = {{1, 0.9, 0}, {0, 1, 0.9}, {0, 0.9, 1}};
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { PlanDelayAware(chain); }),
                         "A->B, which has no way back"));
}

} // namespace ns3::delaysched
