// SPDX-License-Identifier: GPL-2.0-only

// The figures to reach are those of a plain search in continuous time, and of a separate greedy
// scheduler; test/cases/sites/README.md lists them.

#include "support.h"

#include "ns3/delay-sched-experiment.h"

namespace ns3::delaysched
{

namespace
{

Deployment
Site(const std::string& name, const char* packet = nullptr)
{
    Deployment site = LoadScenario(name == "mission2012.csv" || name == "harbour.csv"
                                       ? SOURCE_DIR "/examples/scenarios/" + name
                                       : SOURCE_DIR "/test/cases/sites/" + name)
                          .deployment.value();
    if (packet != nullptr)
    {
        site.packet = ParseDuration(packet);
    }
    return site;
}

Plan
FairPlan(const Deployment& site, int64_t work)
{
    return PlanDelayAware(site, Maximising(Objective::MAX_MIN, {}, work));
}

/// The least served link's time on air, times the number of links.
double
FairUtilisation(const Plan& plan)
{
    std::vector<double> counts(plan.deployment.links.size());
    for (const Timetable::Entry& entry : plan.timetable.entries)
    {
        ++counts[entry.link];
    }
    return *std::min_element(counts.begin(), counts.end()) * static_cast<double>(counts.size()) *
           ToSeconds(plan.timetable.packet) / ToSeconds(plan.timetable.period);
}

} // namespace

TEST(Sites, ReachThePlainSearchWithAShortPeriod)
{
    // Each floor lies about 1% below what this work reaches. `known` is the best ever found.
    for (const auto& [name, packet, work, floor, known] :
         {std::tuple("mission2012.csv", "200ms", 600, 1.4935, 1.494),
          {"mission2012.csv", "1s", 100, 1.048, 1.053},
          {"field-12.csv", "200ms", 100, 1.74, 1.994},
          {"field-20.csv", "200ms", 60, 1.94, 2.267}})
    {
        const Plan plan = FairPlan(Site(name, packet), work);
        const auto links = static_cast<double>(plan.deployment.links.size());
        EXPECT_GE(FairUtilisation(plan), floor) << name;
        EXPECT_LE(plan.timetable.entries.size(), 2 * links) << name;
        EXPECT_GT(plan.tolerance.value(), std::chrono::microseconds(1)) << name;
        EXPECT_GE(links * plan.scoreBound.value(), known) << name;
        EXPECT_LE(links * plan.scoreBound.value(), 0.500001 * plan.deployment.nodes.size()) << name;
    }
}

TEST(Sites, ReachThePlainSearchInAnUncertainSea)
{
    const Uncertainty moored{25, 15, ParseDuration("2ms")};
    const Uncertainty loose{70, 15, ParseDuration("2ms")};
    for (const auto& [name, sea, floor] : {std::tuple("mission2012.csv", moored, 1.25),
                                           {"field-8.csv", loose, 1.25},
                                           {"field-12.csv", moored, 1.425}})
    {
        Deployment site = Site(name, "200ms");
        site.uncertainty = sea;
        const Plan plan = FairPlan(site, 100);
        EXPECT_GE(FairUtilisation(plan), floor) << name;
        EXPECT_GE(PositionTolerance(site, plan.timetable).value(), sea.position) << name;
    }
}

TEST(Sites, AThousandSensorsKeepTheirSinkBusy)
{
    std::mt19937 random(1);
    Deployment star = RandomDeployment(random, 1001, 4000);
    star.slot.reset();
    star.packet = ParseDuration("200ms");
    for (uint32_t sensor = 1; sensor <= 1000; ++sensor)
    {
        star.links.push_back({sensor, 0});
    }
    EXPECT_GT(FairUtilisation(FairPlan(star, 5)), 0.999);
}

TEST(Sites, TheScheduleIsTheTimetableOnItsGrid)
{
    const Deployment site = Site("harbour.csv", "200ms");
    const Plan plan = FairPlan(site, 30);
    EXPECT_TRUE(FindCollisions(ToNetwork(site, plan.timing), plan.solution.schedule).empty());
    const Plan again = PlanFromSchedule(site, plan.timing, plan.solution.schedule);
    EXPECT_EQ(ToCsv(again), ToCsv(plan));
    const std::vector<Rational> rates = plan.solution.schedule.Rates();
    EXPECT_EQ(plan.solution.value, *std::min_element(rates.begin(), rates.end()));
}

TEST(Sites, AFineGridDoesNotShortenARunOfSoManySlots)
{
    const Plan plan = FairPlan(Site("harbour.csv", "200ms"), 30);
    ASSERT_GT(plan.solution.schedule.Period(), 1000);
    SimulationOptions options;
    options.slots = 1000;
    EXPECT_NEAR(Simulate(plan, options).total.sent, 1000 * plan.utilisation, 10);
    options.slots = 3 * plan.solution.schedule.Period();
    EXPECT_EQ(Simulate(plan, options).total.sent, 3 * plan.timetable.entries.size());
}

TEST(Sites, GreedyAgreesWithASeparateProgram)
{
    EXPECT_NEAR(PlanGreedy(Site("mission2012.csv", "200ms")).utilisation, 1.103, 0.001);
    EXPECT_NEAR(PlanGreedy(Site("mission2012.csv", "1s")).utilisation, 1.044, 0.001);
    EXPECT_NEAR(PlanGreedy(Site("field-8.csv", "200ms")).utilisation, 1.215, 0.001);
    EXPECT_NEAR(PlanGreedy(Site("star-30.json")).utilisation, 1, 1e-6);
}

TEST(Sites, ALargeOneFitsTheLimitsOnAnyBudget)
{
    const Plan plan = FairPlan(Site("field-50.csv", "200ms"), 1);
    EXPECT_TRUE(plan.onGrid);
    EXPECT_GT(FairUtilisation(plan), 0.8);
}

TEST(Sites, ASensorFieldKeepsItsSinkBusy)
{
    const Plan plan = FairPlan(Site("sensors-200.json"), 200);
    EXPECT_GE(199 * plan.score, 1650.0 / 1936);
    EXPECT_LE(199 * plan.scoreBound.value(), 1.000001);
}

TEST(Sites, AStarIsProvenOptimal)
{
    const Plan plan = FairPlan(Site("star-30.json"), 10);
    EXPECT_TRUE(plan.solution.optimal);
    EXPECT_NEAR(FairUtilisation(plan), 1, 3e-4);
    EXPECT_NEAR(ToSeconds(plan.timetable.period), 15, 0.005);
}

TEST(Sites, NoScheduleOfTheGridSolverBeatsAStarsProof)
{
    ForSeeds(6, [](std::mt19937& random) {
        Deployment star = RandomDeployment(random, 4, 2);
        star.links = {{1, 0}, {2, 0}, {3, 0}};
        star.packet = std::chrono::seconds(10);
        const Plan plan = FairPlan(star, 10);
        ASSERT_TRUE(plan.solution.optimal);
        SolveOptions options = Maximising(Objective::SUM, {}, 5);
        options.method = Method::SEARCH;
        EXPECT_LE(Solve(ToNetwork(star, plan.timing), options).value, plan.solution.value * 3);
    });
}

TEST(Sites, ALongerWaitHasToPayUnlessThroughputComesFirst)
{
    const Deployment line = Site("five-in-line.json");
    const Plan plan = FairPlan(line, 100);
    EXPECT_EQ(plan.timetable.period, std::chrono::seconds(13));
    SolveOptions options = Maximising(Objective::MAX_MIN, {}, 300);
    options.throughputFirst = true;
    EXPECT_GT(PlanDelayAware(line, options).solution.value, plan.solution.value);
}

TEST(Sites, ACapOnThePeriodHoldsOrIsRefused)
{
    Deployment site = Site("harbour.csv", "200ms");
    SolveOptions options = Maximising(Objective::MAX_MIN, {}, 40);
    options.maxPeriodTime = ParseDuration("2s");
    EXPECT_LE(PlanDelayAware(site, options).timetable.period, options.maxPeriodTime);
    options.maxPeriodTime = ParseDuration("1s");
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { PlanDelayAware(site, options); }),
                         "the shortest period found"));
    options.maxPeriodTime.reset();
    options.maxPeriod = 200;
    const Plan plan = PlanDelayAware(site, options);
    EXPECT_LE(plan.solution.schedule.Period(), 200);
    EXPECT_GT(FairUtilisation(plan), 1.35);
}

TEST(Sites, WorkAndSeedRepeatOnAnyNumberOfThreads)
{
    for (const Objective objective : {Objective::MAX_MIN, Objective::SUM})
    {
        const Deployment site = Site("field-8.csv", "200ms");
        SolveOptions options = Maximising(objective, {}, 20);
        const std::string first = ToJson(PlanDelayAware(site, options));
        for (const unsigned threads : {1, 3})
        {
            options.limits.threads = threads;
            EXPECT_EQ(ToJson(PlanDelayAware(site, options)), first);
        }
    }
}

TEST(Sites, ABroadcastRoundIsShort)
{
    // The last 3% on field-12 take the whole default budget.
    for (const auto& [name, seconds] : {std::pair("mission2012.csv", 2.02), {"field-12.csv", 5.8}})
    {
        Deployment site = Site(name, "200ms");
        site.links.clear();
        site.broadcast = true;
        EXPECT_LE(ToSeconds(FairPlan(site, 100).timetable.period), seconds) << name;
    }
}

TEST(Sites, FreeLengthsReachTheProvenSum)
{
    Deployment triangle = Site("sea-triangle.json", "1s");
    triangle.shortestPacket = ParseDuration("100ms");
    const Plan plan = PlanDelayAware(triangle, Maximising(Objective::SUM, {}, 400));
    EXPECT_GE(plan.utilisation, 1.4835);
    EXPECT_NEAR(Simulate(plan).utilisation, plan.utilisation, 0.01 * plan.utilisation);
}

TEST(Sites, WeightsShareThePackets)
{
    std::vector<Rational> weights(12, 1);
    weights[0] = 3;
    weights[5] = 0;
    const Plan plan =
        PlanDelayAware(Site("harbour.csv", "200ms"), Maximising(Objective::MAX_MIN, weights, 30));
    const std::vector<int64_t> counts = plan.solution.schedule.Counts();
    EXPECT_EQ(counts[0], 3 * counts[1]);
    EXPECT_EQ(counts[5], 0);
}

TEST(Sites, ShortPacketsGetTheirShare)
{
    // Without delay, two links take turns. Proportional fairness gives each half of the time.
    Deployment pair;
    pair.nodes = {"gateway", "sensor"};
    pair.positions = {{0, 0, 0}, {0.01, 0, 0}};
    pair.packet = ParseDuration("1s");
    pair.links = {{0, 1}, {1, 0}};
    pair.linkDetails.resize(2);
    pair.linkDetails[0].packet = ParseDuration("20ms");
    EXPECT_NEAR(PlanDelayAware(pair, Maximising(Objective::PROPORTIONAL, {}, 10)).score,
                std::sqrt(25 * 0.5),
                0.1);

    // One command for each report would cost next to nothing, but is not what the weights ask.
    pair.linkDetails[1].weight = 2;
    std::vector<int> turns(2);
    for (const Timetable::Entry& entry : FairPlan(pair, 10).timetable.entries)
    {
        ++turns[entry.link];
    }
    EXPECT_EQ(turns[1], 2 * turns[0]);
}

TEST(Sites, UnderALoadPacketsArriveSoonerThanUnderTheBaselines)
{
    Deployment chain = LineDeployment(7, 1);
    chain.slot.reset();
    chain.packet = ParseDuration("1500ms");
    chain.flows = {{0, 7}};
    const Deployment gateway =
        LoadScenario(SOURCE_DIR "/examples/scenarios/harbour-gateway.json").deployment.value();
    for (const Deployment& site :
         {Site("harbour.csv", "200ms"), Site("pipeline.json"), chain, gateway})
    {
        ComparisonOptions options;
        options.solve = Maximising(Objective::MAX_MIN, {}, 60);
        options.simulation.traffic = {Traffic::Kind::POISSON, 0.05};
        options.simulation.seconds = 20000;
        const std::vector<RunResult> runs = Compare(site, options);
        EXPECT_LE(runs[0].meanDelay, std::min(runs[1].meanDelay, runs[2].meanDelay));
    }
}

TEST(Sites, RandomOnesWithEchoesMarginsAndFlowsLoseNothing)
{
    ForSeeds(18, [count = 0](std::mt19937& random) mutable {
        const int kind = count++;
        Deployment site = RandomDeployment(random, Between(random, 4, 7), 1500);
        site.interference = {static_cast<Interference::Model>(kind % 3), 1700};
        site.interference.idealReceiver = random() % 2 == 0;
        site.interference.txPowerDb = 145;
        site.packet = std::chrono::milliseconds(Between(random, 80, 400));
        site.margin = std::chrono::milliseconds(Between(random, 1, 20));
        std::vector<std::vector<Path>> paths(site.nodes.size());
        for (uint32_t from = 0; from < paths.size(); ++from)
        {
            for (uint32_t to = 0; to < paths.size(); ++to)
            {
                paths[from].push_back(PathBetween(site, from, to));
                paths[from].back().spread =
                    std::chrono::milliseconds(from == to ? 0 : Between(random, 0, 150));
            }
        }
        site.paths = paths;
        if (kind >= 9)
        {
            site.flows = {{0, 1, 2}, {2, 1}, {3, 0}};
        }
        const Plan plan =
            PlanDelayAware(site, Maximising(static_cast<Objective>(kind / 3 % 3), {}, 8));
        EXPECT_GT(plan.score, 0);
        EXPECT_GE(plan.tolerance.value(), *site.margin / 2 - std::chrono::nanoseconds(1));
        SimulationOptions options;
        options.seconds = 3 * ToSeconds(plan.timetable.period);
        options.clockJitter = plan.tolerance.value();
        const RunResult run = Simulate(plan, options);
        EXPECT_GT(run.total.received, 0U);
        EXPECT_EQ(run.total.Lost(), 0U);
    });
}

} // namespace ns3::delaysched
