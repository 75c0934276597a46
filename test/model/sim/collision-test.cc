// SPDX-License-Identifier: GPL-2.0-only

#include "support.h"

#include "ns3/delay-sched-experiment.h"

namespace ns3::delaysched
{

namespace
{

constexpr int SLOTS = 40;

/// The paper's definition, on whole delays, for a run that starts at slot 0 and ends at SLOTS.
uint64_t
Casualties(const std::vector<std::vector<int>>& delays,
           int reach,
           const std::vector<Link>& links,
           const Schedule& schedule,
           uint32_t link)
{
    const auto [sender, receiver] = links[link];
    uint64_t lost = 0;
    for (int slot = 0; slot < SLOTS; ++slot)
    {
        bool hit = false;
        for (uint32_t other = 0; other < links.size(); ++other)
        {
            const int travel = delays[links[other].sender][receiver];
            const int when = slot + delays[sender][receiver] - travel;
            hit = hit || (other != link && travel <= reach && when >= 0 && when < SLOTS &&
                          schedule.IsActive(other, when));
        }
        lost += schedule.IsActive(link, slot) && hit ? 1 : 0;
    }
    return lost;
}

} // namespace

TEST(ForcedCollisions, LoseExactlyWhatThePaperSays)
{
    LinkStatistics all;
    ForSeeds(80, [&](std::mt19937& random) {
        const int nodes = Between(random, 3, 6);
        const int reach = Between(random, 2, 4);
        Deployment deployment;
        deployment.medium = random() % 2 == 0 ? Medium::ACOUSTIC : Medium::RADIO;
        deployment.slot = ParseDuration(deployment.medium == Medium::RADIO ? "1us" : "1s");
        deployment.speed = 1 / ToSeconds(*deployment.slot);
        deployment.interference = {Interference::Model::RANGE, reach + 0.5};
        std::vector<std::vector<int>> delays(nodes);
        for (int from = 0; from < nodes; ++from)
        {
            deployment.nodes.push_back(std::to_string(from));
            deployment.paths.emplace_back();
            for (int to = 0; to < nodes; ++to)
            {
                delays[from].push_back(from == to ? 0 : Between(random, 1, to == 0 ? 2 : 4));
                deployment.paths.back().push_back({true, *deployment.slot * delays[from].back()});
            }
        }
        const std::vector<Link> links = Completed(deployment).links;
        const Schedule schedule = RandomSchedule(random, links.size(), Between(random, 1, 9), 12);
        SimulationOptions options;
        options.slots = SLOTS;
        const RunResult run =
            Simulate(PlanFromSchedule(deployment,
                                      ChooseTiming(deployment, Maximising(Objective::SUM, {}, 1)),
                                      schedule),
                     options);
        for (uint32_t link = 0; link < links.size(); ++link)
        {
            EXPECT_EQ(run.links[link].Lost(), Casualties(delays, reach, links, schedule, link))
                << run.links[link].link;
            EXPECT_EQ(run.links[link].sent, run.links[link].received + run.links[link].Lost());
        }
        all.received += run.total.received;
        all.drops[0] += run.total.Lost(DropReason::HALF_DUPLEX);
        all.drops[1] += run.total.Lost(DropReason::INTERFERENCE);
    });
    EXPECT_GT(std::min({all.received, all.drops[0], all.drops[1]}), 300U);
}

TEST(Receivers, OnlyTheStockOneLosesToAWeakEarlierSignal)
{
    Deployment deployment;
    deployment.nodes = {"s", "r", "far", "beyond"};
    deployment.links = {{0, 1}, {2, 3}};
    deployment.pathsHaveGains = true;
    deployment.interference.model = Interference::Model::SINR;
    deployment.paths.assign(4, std::vector<Path>(4, {false}));
    deployment.paths[0][1] = deployment.paths[2][3] = {true, ParseDuration("200ms"), {}, -40};
    deployment.paths[2][1] = {true, ParseDuration("100ms"), {}, -64};
    for (const Medium medium : {Medium::ACOUSTIC, Medium::RADIO})
    {
        for (const bool ideal : {false, true})
        {
            deployment.medium = medium;
            deployment.interference.idealReceiver = ideal;
            const Plan plan = PlanFromSchedule(deployment,
                                               {ParseDuration("1s"), ParseDuration("500ms"), {}},
                                               Schedule::FromRows({"1", "1"}));
            const LinkStatistics link = Simulate(plan).links[0];
            EXPECT_EQ(link.received, ideal ? link.sent : 0);
            EXPECT_EQ(plan.tolerance.has_value(), ideal);
        }
    }
}

TEST(TrueSeas, BreakAnExactPlanAndAreTheSameInEveryRun)
{
    std::mt19937 random(1);
    Deployment site = RandomDeployment(random, 5, 900);
    site.packet = ParseDuration("200ms");
    const Plan exact = PlanGreedy(site, Maximising(Objective::MAX_MIN));
    SimulationOptions options;
    options.seconds = 5 * ToSeconds(exact.timetable.period);
    EXPECT_EQ(Simulate(exact, options).total.Lost(), 0U);
    const Duration error = ParseDuration("1ms");
    for (const Uncertainty& sea : {Uncertainty{1}, {0, 10}, {0, 0, error}, {0, 0, {}, error}})
    {
        options.actual = sea;
        const RunResult run = Simulate(exact, options);
        EXPECT_GT(run.total.Lost(), 0U);
        EXPECT_EQ(Simulate(exact, options).meanDelay, run.meanDelay);
        site.uncertainty = sea;
        EXPECT_EQ(Simulate(PlanGreedy(site, Maximising(Objective::MAX_MIN)), options).total.Lost(),
                  0U);
    }
}

TEST(TrueSeas, AreTheSameForScheduledAndContendingRows)
{
    Deployment pair;
    pair.nodes = {"A", "B"};
    pair.positions = {{0, 0, 0}, {15000, 0, 0}};
    pair.links = {{0, 1}};
    pair.packet = ParseDuration("1ms");
    ComparisonOptions options;
    options.macs = {MacKind::GREEDY, MacKind::ALOHA};
    options.simulation.traffic = {Traffic::Kind::CONSTANT, 0.001};
    options.simulation.seconds = 5;
    options.simulation.actual = Uncertainty{500, 50};
    std::set<double> delays;
    for (options.simulation.run = 1; options.simulation.run <= 3; ++options.simulation.run)
    {
        const std::vector<RunResult> rows = Compare(pair, options);
        EXPECT_NEAR(rows[0].meanDelay, rows[1].meanDelay, 0.002);
        EXPECT_EQ(rows[1].total.received, 5U);
        delays.insert(rows[0].meanDelay);
    }
    EXPECT_GT(*delays.rbegin() - *delays.begin(), 0.05);
}

TEST(ClockErrors, NeverMakeANodeOverlapItsOwnBurst)
{
    for (const Medium medium : {Medium::ACOUSTIC, Medium::RADIO})
    {
        Deployment pair;
        pair.medium = medium;
        pair.nodes = {"A", "B"};
        pair.positions = {{0, 0, 0}, {300, 0, 0}};
        pair.links = {{0, 1}};
        pair.packet = ParseDuration("200ms");
        const Plan busy = PlanGreedy(pair);
        ASSERT_GT(busy.utilisation, 0.999);
        SimulationOptions options;
        options.seconds = 20;
        options.clockDriftPpm = 100;
        for (options.run = 1; options.run <= 6; ++options.run)
        {
            options.clockJitter = std::chrono::milliseconds(options.run / 4);
            const RunResult run = Simulate(busy, options);
            EXPECT_EQ(run.total.received, 100U) << options.run;
            EXPECT_EQ(run.total.Lost(), 0U);
        }
    }
}

TEST(ClockErrors, ThatOurPlanBearsCostNoBaselineAPacket)
{
    ComparisonOptions options;
    options.macs = {MacKind::DELAY_AWARE, MacKind::TDMA, MacKind::GREEDY, MacKind::NODE_TDMA};
    options.solve.limits.work = 10;
    options.simulation.seconds = 100;
    options.lightLoad = false;
    for (const auto& [source, speed] :
         {std::pair("field:4,1500", 0.0), {"field:4,1500", 1e-4}, {"line:4,2", 0}})
    {
        Deployment site = LoadScenario(source).deployment.value();
        site.uncertainty = Uncertainty{0, speed};
        options.simulation.clockJitter = {};
        const std::vector<RunResult> calm = Compare(site, options);
        const Duration tolerance = calm[0].plan.value().tolerance.value();
        ASSERT_GT(tolerance, ParseDuration("1us"));
        options.simulation.clockJitter = tolerance * 9 / 10;
        const std::vector<RunResult> rough = Compare(site, options);
        for (size_t row = 0; row < rough.size(); ++row)
        {
            EXPECT_EQ(rough[row].total.Lost(), 0U) << NameOf(rough[row]);
            EXPECT_NEAR(rough[row].plan.value().score / calm[row].plan.value().score, 1, 0.003);
        }
    }
}

TEST(ClockErrors, GrowForAsLongInEveryRow)
{
    ComparisonOptions options;
    options.macs = {MacKind::GREEDY, MacKind::NODE_TDMA};
    options.simulation.clockDriftPpm = 1;
    options.lightLoad = false;
    const auto runs = Compare(LoadScenario("field:3,900").deployment.value(), options);
    EXPECT_LE(runs[1].seconds, runs[0].seconds);
    EXPECT_GT(runs[1].seconds + ToSeconds(runs[1].plan.value().timetable.period), runs[0].seconds);
}

TEST(ClockErrors, LoseNothingInsideTheToleranceAndSomethingBeyond)
{
    Deployment triangle = Case("triangle.json").deployment.value();
    triangle.margin = ParseDuration("100ms");
    const Plan plan = PlanDelayAware(triangle);
    const Duration tolerance = plan.tolerance.value();
    EXPECT_GE(tolerance, ParseDuration("49.9ms"));
    const auto lost = [&](Duration offset, Duration jitter, double driftPpm, uint64_t run) {
        SimulationOptions options;
        options.slots = 200;
        options.clockOffset = offset;
        options.clockJitter = jitter;
        options.clockDriftPpm = driftPpm;
        options.run = run;
        const RunResult result = Simulate(plan, options);
        EXPECT_EQ(result.total.sent, 300U);
        return result.total.Lost();
    };
    for (uint64_t run = 1; run <= 5; ++run)
    {
        EXPECT_EQ(lost({}, tolerance, 0, run), 0U);
        EXPECT_EQ(lost(tolerance / 2, tolerance / 4, 50, run), 0U);
        EXPECT_GT(lost({}, tolerance * 3 / 2, 0, run), 0U);
    }
    EXPECT_GT(lost({}, {}, 20000, 1), 0U);
}

} // namespace ns3::delaysched
