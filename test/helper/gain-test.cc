// SPDX-License-Identifier: GPL-2.0-only

// The simulated score, and the gain that follows from it.

#include "helper/comparison-support.h"
#include "support.h"

#include "ns3/delay-sched-experiment.h"

#include <cmath>
#include <sstream>

namespace ns3::delaysched
{

namespace
{

/// A and C send to B, in the middle, and are a second away from it.
Deployment
TwoToOne()
{
    Deployment site = ThreeInARow();
    site.links = {{0, 1}, {2, 1}};
    return site;
}

} // namespace

TEST(Gain, IsThatOfTheWorstServedLinkAndNotOfFilledIdleTime)
{
    const std::vector<RunResult> runs =
        Compare(Case("sites/idle-air-time.json").deployment.value(),
                SaturatedRows({MacKind::DELAY_AWARE, MacKind::GREEDY, MacKind::FRAMED}, 100));
    const auto leastOf = [](const RunResult& run) {
        uint64_t least = UINT64_MAX;
        for (const LinkStatistics& link : run.links)
        {
            least = std::min(least, link.received);
        }
        return static_cast<double>(least) / run.seconds;
    };
    EXPECT_FALSE(GainOver(runs[0], runs));
    for (const RunResult& run : {runs[1], runs[2]})
    {
        // Each packet counts as the longest, of 500 ms.
        EXPECT_NEAR(run.simulatedScore, 0.5 * leastOf(run), 1e-9);
        EXPECT_NEAR(GainOver(run, runs).value(), leastOf(runs[0]) / leastOf(run), 1e-9);
        EXPECT_LT(GainOver(run, runs).value() + 0.2, runs[0].throughputBps / run.throughputBps);
    }
}

TEST(Gain, FollowsTheObjectiveAndItsWeights)
{
    // In each period of 4 s, A sends three packets of half a second and C one.
    using std::chrono::milliseconds;
    const Timetable timetable{milliseconds(4000),
                              milliseconds(500),
                              {{milliseconds(0), 0},
                               {milliseconds(1000), 0},
                               {milliseconds(2000), 0},
                               {milliseconds(3000), 1}}};
    ComparisonOptions options = SaturatedRows({}, 1);
    options.givenPlans = {PlanFromTimetable(TwoToOne(), timetable)};
    options.solve.weights = {2, 1};
    // The half period at the end would favour A.
    options.simulation.seconds = 10;
    for (const auto& [objective, score] :
         {std::pair(Objective::MAX_MIN, 0.125),
          {Objective::SUM, 2 * 0.375 + 0.125},
          {Objective::PROPORTIONAL, std::cbrt(0.375 * 0.375 * 0.125)}})
    {
        options.solve.objective = objective;
        const RunResult run = Compare(TwoToOne(), options)[0];
        EXPECT_NEAR(run.simulatedScore, score, 1e-9);
        EXPECT_NEAR(run.jainIndex.value(), 2.5 * 2.5 / (2 * (1.5 * 1.5 + 1)), 1e-9);
    }
    const Plan weighted = PlanGreedy(TwoToOne(), Maximising(Objective::MAX_MIN, {3, 1}));
    EXPECT_NEAR(Simulate(weighted).simulatedScore, weighted.score, 1e-9);
}

TEST(Gain, DoesNotCountTheRotationOfSharedTurnsAgainstARow)
{
    ComparisonOptions options = SaturatedRows({MacKind::NODE_TDMA}, 1);
    Deployment site = LoadScenario("field:8,1500").deployment.value();
    for (const double seconds : {150.0, 400.0})
    {
        options.simulation.seconds = seconds;
        const RunResult run = Compare(site, options)[0];
        EXPECT_NEAR(run.simulatedScore / run.plan.value().score, 1, 1e-6);
        site.flows = {{0, 1}, {0, 2}, {0, 3}, {4, 0}};
    }
}

TEST(Gain, IsNoneUnderALoadOrOverARowThatStarvesADemand)
{
    ComparisonOptions options = SaturatedRows({MacKind::DELAY_AWARE}, 1);
    options.givenPlans = {
        PlanFromTimetable(TwoToOne(), {ParseDuration("1s"), ParseDuration("500ms"), {{{}, 0}}})};
    options.simulation.seconds = 100;
    std::vector<RunResult> runs = Compare(TwoToOne(), options);
    EXPECT_GT(runs[1].throughputBps, 0);
    EXPECT_FALSE(GainOver(runs[1], runs));
    EXPECT_NEAR(runs[1].jainIndex.value(), 0.5, 1e-9);

    options.givenPlans.clear();
    options.macs.push_back(MacKind::TDMA);
    options.simulation.traffic = {Traffic::Kind::POISSON, 0.2};
    runs = Compare(TwoToOne(), options);
    EXPECT_GT(runs[1].simulatedScore, 0);
    EXPECT_FALSE(GainOver(runs[1], runs));
}

TEST(Gain, CountsNothingThatFirstLeavesAfterTheSourcesHaveStopped)
{
    // In a spell, the source's queue grows, and it drains after the run. Only a first
    // transmission that arrives before the end can count, and the flow has one hop.
    Deployment site = TwoToOne();
    site.links = {{0, 1}};
    site.flows = {{0, 1}};
    site.reliable = true;
    site.delivery = 0.5;
    site.lossSpell = ParseDuration("40s");
    const Plan plan = PlanGreedy(site);
    uint64_t late = 0;
    SimulationOptions options;
    options.seconds = 200;
    const Scratch scratch;
    options.asciiFile = scratch.PathOf("trace");
    for (options.run = 1; options.run <= 5; ++options.run)
    {
        const RunResult run = Simulate(plan, options);
        std::istringstream trace(scratch.Read("trace"));
        uint64_t inTime = 0;
        for (std::string line; std::getline(trace, line);)
        {
            // A packet that leaves at the very end has arrived 1.5 s later.
            inTime += line[0] == 'r' && std::stod(line.substr(2)) < 201.5 ? 1 : 0;
        }
        late += run.total.received - inTime;
        EXPECT_NEAR(run.throughputBps * 200 / 8 / run.modem.payloadBytes, inTime, 1e-6);
    }
    EXPECT_GT(late, 50U);
}

TEST(Gain, OverAContentionMacIsTakenAtTheLoadThatSuitsTheObjective)
{
    // Flooded, the relay's own flow takes all, which carries most.
    Deployment site = TwoToOne();
    site.links = {{0, 1}, {1, 2}};
    site.flows = {{0, 2}, {1, 2}};
    ComparisonOptions options = SaturatedRows({MacKind::ALOHA}, 1);
    options.simulation.seconds = 4000;
    const RunResult fair = Compare(site, options)[0];
    options.solve.objective = Objective::SUM;
    const RunResult most = Compare(site, options)[0];
    EXPECT_GT(most.offeredLoad.value(), 1.3 * fair.offeredLoad.value());
    EXPECT_GT(most.throughputBps, fair.throughputBps);

    options.solve.objective = Objective::MAX_MIN;
    for (const double load : {0.1, 0.2, 0.4, 0.8, 1.6})
    {
        options.simulation.traffic = {Traffic::Kind::POISSON, load};
        EXPECT_LT(Compare(site, options)[0].simulatedScore, 1.1 * fair.simulatedScore) << load;
    }
}

TEST(Stopping, EndsARunWithoutAResultAndMarksAPlan)
{
    std::atomic<bool> stop{false};
    ComparisonOptions options = SaturatedRows({MacKind::DELAY_AWARE, MacKind::ALOHA}, 1);
    options.simulation.seconds = 1e8;
    options.simulation.stop = options.solve.limits.stop = &stop;
    options.solve.limits.progress = [&](const std::string& line) {
        stop = stop || line == "simulating delay-aware";
    };
    EXPECT_THROW(Compare(TwoToOne(), options), InterruptedError);

    // Limits::stop alone only hurries the planners.
    options.simulation.stop = nullptr;
    options.simulation.seconds = 10;
    const std::vector<RunResult> runs = Compare(TwoToOne(), options);
    EXPECT_TRUE(Mentions(ToText(runs), "planning of delay-aware was interrupted"));
    EXPECT_TRUE(Mentions(ToJson(runs), R"("interrupted": true)"));
}

} // namespace ns3::delaysched
