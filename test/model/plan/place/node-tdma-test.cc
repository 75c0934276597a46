// SPDX-License-Identifier: GPL-2.0-only

#include "model/deployment/random-site.h"
#include "plan/forecast.h"

#include "ns3/delay-sched-experiment.h"

#include <set>

namespace ns3::delaysched
{

namespace
{

Deployment
ScatteredWithPackets(std::mt19937& random, int nodes)
{
    Deployment site = RandomDeployment(random, nodes, 2000);
    site.slot.reset();
    site.packet = WholeMilliseconds(200);
    return Completed(site);
}

SolveOptions
AtLoad(double load, uint32_t batch = 1)
{
    SolveOptions options;
    options.load = load;
    options.batch = batch;
    return options;
}

RunResult
RunNodeTdma(const Deployment& site, const Traffic& traffic, uint32_t batch = 1)
{
    ComparisonOptions options;
    options.macs = {MacKind::NODE_TDMA};
    options.lightLoad = false;
    options.simulation.traffic = traffic;
    options.simulation.batch = batch;
    return Compare(site, options).at(0);
}

TEST(NodeTdma, TakesTheShortestTourWithOneTurnForEachNode)
{
    ForSeeds(10, [](std::mt19937& random) {
        const Deployment site = ScatteredWithPackets(random, 6);
        const Plan plan = PlanNodeTdma(site, AtLoad(0.01));
        EXPECT_EQ(plan.kind, PlanKind::NODE_TDMA);
        ASSERT_EQ(plan.timetable.entries.size(), 6);
        EXPECT_EQ(ProtectedAt(site, plan.timetable, 0).size(), 5);
        std::vector<uint32_t> tour{0, 1, 2, 3, 4, 5};
        Duration shortest = Duration::max();
        do
        {
            Duration period{};
            for (size_t place = 0; place < tour.size(); ++place)
            {
                period +=
                    *site.packet + PathBetween(site, tour[place], tour[(place + 1) % 6]).delay;
            }
            shortest = std::min(shortest, period);
        } while (std::next_permutation(tour.begin() + 1, tour.end()));
        EXPECT_NEAR(ToSeconds(plan.timetable.period), ToSeconds(shortest), 1e-6);
    });
}

TEST(NodeTdma, WaitsAsAQueueThatIsServedOncePerPeriod)
{
    std::mt19937 random(1);
    const Deployment site = ScatteredWithPackets(random, 5);
    double travel = 0;
    for (const auto& [sender, receiver] : site.links)
    {
        travel += ToSeconds(PathBetween(site, sender, receiver).delay) / 20;
    }
    for (const double load : {0.002, 0.01})
    {
        const RunResult run = RunNodeTdma(site, {Traffic::Kind::POISSON, load});
        ASSERT_EQ(run.plan->timetable.entries.size(), 5);
        const double period = ToSeconds(run.plan->timetable.period);
        const double used = load / 0.2 / 5 * period;
        const double formula = period / (2 * (1 - used)) + travel + 0.2;
        EXPECT_NEAR(run.meanDelay, formula, 0.03 * formula);
        EXPECT_NEAR(run.predictedDelay.value(), formula, 0.01 * formula);
        EXPECT_NEAR(run.capacity.value(), 5 * 0.2 / period, 1e-9);
        EXPECT_EQ(run.total.Lost(), 0);
    }
}

TEST(NodeTdma, SendsLongerBurstsForMoreLoadAndForBatches)
{
    std::mt19937 random(2);
    const Deployment site = ScatteredWithPackets(random, 4);
    const size_t light = PlanNodeTdma(site, AtLoad(0.02)).timetable.entries.size();
    const RunResult heavy = RunNodeTdma(site, {Traffic::Kind::POISSON, 0.6});
    const RunResult batched = RunNodeTdma(site, {Traffic::Kind::POISSON, 0.02}, 4);
    const RunResult saturated = RunNodeTdma(site, {});
    EXPECT_GT(heavy.plan->timetable.entries.size(), light);
    EXPECT_GT(batched.plan->timetable.entries.size(), light);
    EXPECT_GT(saturated.plan->timetable.entries.size(), heavy.plan->timetable.entries.size());
    EXPECT_NEAR(heavy.meanDelay, heavy.predictedDelay.value(), 0.08 * heavy.meanDelay);
    EXPECT_NEAR(batched.meanDelay, batched.predictedDelay.value(), 0.05 * batched.meanDelay);
    EXPECT_EQ(batched.total.offered % 4, 0);
    EXPECT_GT(saturated.utilisation, 0.9);
    EXPECT_NEAR(saturated.utilisation, saturated.plan->utilisation, 0.002);
}

TEST(NodeTdma, ShortensItsBurstsForTheLightLoadOfASaturatedComparison)
{
    std::mt19937 random(2);
    const Deployment site = ScatteredWithPackets(random, 4);
    ComparisonOptions options;
    options.macs = {MacKind::NODE_TDMA, MacKind::TDMA};
    const RunResult run = Compare(site, options).at(0);
    const double suited = PlanNodeTdma(site, AtLoad(run.light->load)).predictedDelay.value();
    EXPECT_NEAR(run.light->meanDelay, suited, 0.05 * suited);
    EXPECT_LT(2 * suited, PredictedDelay(*run.plan, AtLoad(run.light->load)));
}

TEST(NodeTdma, LetsNodesOutOfRangeSendTogetherAndCarriesFlows)
{
    Deployment line = LineDeployment(9, 1);
    line.slot.reset();
    line.packet = WholeMilliseconds(500);
    line.flows = {{0, 9}, {4, 9, 2}, {8, 9}};
    const RunResult flows = RunNodeTdma(line, {});
    EXPECT_EQ(flows.total.Lost(), 0);
    EXPECT_NEAR(flows.flows[1].throughputBps, 2 * flows.flows[0].throughputBps, 1);
    EXPECT_NEAR(flows.throughputBps, flows.predictedThroughputBps.value(), 1);
    line.flows.clear();
    EXPECT_GT(PlanNodeTdma(line).utilisation, 2);
}

TEST(NodeTdma, LosesNothingAndDeliversAsPredictedOnRandomSites)
{
    ForSeeds(25, [](std::mt19937& random) {
        Deployment site = RandomSite(random, Between(random, 2, 5), 7);
        site.margin.reset();
        if (Between(random, 0, 1) == 0)
        {
            site.uncertainty = Uncertainty{0, 0, WholeMilliseconds(1), WholeMilliseconds(1)};
        }
        const Plan plan = PlanNodeTdma(site);
        SimulationOptions options;
        options.seconds = 4 * ToSeconds(plan.timetable.period);
        const RunResult run = Simulate(plan, options);
        EXPECT_EQ(run.mac, MacKind::NODE_TDMA);
        EXPECT_EQ(run.total.Lost(), 0);
        EXPECT_NEAR(run.throughputBps,
                    run.predictedThroughputBps.value(),
                    0.03 * run.throughputBps);
    });
}

} // namespace

} // namespace ns3::delaysched
