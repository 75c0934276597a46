// SPDX-License-Identifier: GPL-2.0-only

#include "support.h"

#include "ns3/delay-sched-experiment.h"

namespace ns3::delaysched
{

namespace
{

using namespace std::chrono_literals;

/// Two senders, each 300 m from one receiver.
Deployment
TwoToOne(Medium medium, Duration spread)
{
    Deployment site;
    site.medium = medium;
    site.speed = 1500;
    site.nodes = {"A", "B", "R"};
    site.positions = {{-300, 0, 0}, {300, 0, 0}, {0, 0, 0}};
    site.links = {{0, 2}, {1, 2}};
    site.packet = 200ms;
    site.spread = spread;
    return site;
}

} // namespace

TEST(Echoes, LastExactlyTheirSpread)
{
    const Timing timing{250ms, 200ms, {}};
    const Schedule alternating = Schedule::FromRows({"1000", "0100"});
    for (const Medium medium : {Medium::ACOUSTIC, Medium::RADIO})
    {
        const auto run = [&](Duration spread) {
            return Simulate(PlanFromSchedule(TwoToOne(medium, spread), timing, alternating)).total;
        };
        const LinkStatistics clear = run(49999us);
        EXPECT_GT(clear.sent, 0U);
        EXPECT_EQ(clear.received, clear.sent);
        const LinkStatistics overlapping = run(50001us);
        EXPECT_EQ(overlapping.Lost(DropReason::INTERFERENCE), clear.sent);
    }
}

TEST(Echoes, CostAPlanMadeForThemNothingAndAnotherWhatTheCheckerNames)
{
    uint64_t lost = 0;
    uint64_t kept = 0;
    ForSeeds(12, [&](std::mt19937& random) {
        Deployment site = RandomDeployment(random, Between(random, 3, 5), 1500);
        site.medium = random() % 2 == 0 ? Medium::ACOUSTIC : Medium::RADIO;
        site.speed = 1500;
        site.packet = 200ms;
        site.turnaround = Between(random, 0, 1) * 10ms;
        const SolveOptions quick = Maximising(Objective::MAX_MIN, {}, 5);
        Plan deaf = PlanGreedy(site, quick);
        site.spread = deaf.deployment.spread = Between(random, 1000, 90000) * 1us;
        const RunResult aware = Simulate(PlanDelayAware(site, quick));
        EXPECT_GT(aware.total.received, 0U);
        EXPECT_EQ(aware.total.Lost(), 0U);

        std::vector<uint64_t> named(deaf.deployment.links.size());
        for (const Overlap& overlap : FindOverlaps(deaf.deployment, deaf.timetable, {}))
        {
            ++named[deaf.timetable.entries[overlap.entry].link];
        }
        constexpr int ROUNDS = 20;
        SimulationOptions options;
        options.seconds = ROUNDS * ToSeconds(deaf.timetable.period);
        const RunResult run = Simulate(deaf, options);
        for (size_t link = 0; link < named.size(); ++link)
        {
            // In the first and the last rounds, some interferers are missing.
            EXPECT_LE(run.links[link].Lost(), named[link] * ROUNDS) << run.links[link].link;
            EXPECT_GE(run.links[link].Lost(), named[link] * (ROUNDS - 2)) << run.links[link].link;
        }
        lost += run.total.Lost();
        kept += run.total.received;
    });
    EXPECT_GT(std::min(lost, kept), 200U);
}

TEST(Echoes, LengthenAlohasVulnerableTime)
{
    // Many senders around one receiver, so that few collisions are a sender's with itself.
    Deployment star = LoadScenario("star:40,300").deployment.value();
    ComparisonOptions options;
    options.macs = {MacKind::ALOHA};
    options.simulation.traffic = {Traffic::Kind::POISSON, 0.1};
    options.simulation.seconds = 6000;
    for (const Duration spread : {0ms, 200ms, 600ms})
    {
        star.spread = spread;
        const LinkStatistics total = Compare(star, options).at(0).total;
        const double busy = 0.1 * (1 + ToSeconds(spread) / 0.2);
        EXPECT_NEAR(static_cast<double>(total.received) / total.sent, std::exp(-2 * busy), 0.035);
    }
}

TEST(Echoes, CountInPredictedDelaysAndKeepALoneSenderFromCollidingWithItself)
{
    Deployment site = TwoToOne(Medium::ACOUSTIC, 300ms);
    site.links.pop_back();
    ComparisonOptions options;
    options.macs = {MacKind::DELAY_AWARE, MacKind::ALOHA, MacKind::SLOTTED_ALOHA};
    options.solve.load = 0.1;
    options.simulation.traffic = {Traffic::Kind::POISSON, 0.1};
    options.simulation.seconds = 4000;
    const std::vector<RunResult> runs = Compare(site, options);
    for (const RunResult& run : runs)
    {
        EXPECT_GT(run.total.received, 1000U) << NameOf(run);
        EXPECT_EQ(run.total.Lost(), 0U) << NameOf(run);
    }
    EXPECT_NEAR(runs[0].plan.value().predictedDelay.value(), runs[0].meanDelay, 0.05);
}

TEST(Echoes, LengthenTheBackoffSlotsThatCwIsTriedWith)
{
    ComparisonOptions options;
    options.macs = {MacKind::CW};
    options.solve.objective = Objective::SUM;
    options.simulation.seconds = 100;
    options.lightLoad = false;
    const Deployment site = TwoToOne(Medium::ACOUSTIC, 4s);
    EXPECT_GT(Compare(site, options).at(0).contentionSlot, 4.0 / 16);
}

TEST(Echoes, OfTheSiteApplyWhereAPathStatesNone)
{
    const Scratch scratch;
    scratch.Write("paths.csv", "src,dst,delay,spread_ms\nA,B,1,7\nA,C,1,0\nB,C,1,\n");
    const std::string path =
        scratch.Write("site.json", R"({"channel": "paths.csv", "spread": "30ms"})");
    const Deployment site = LoadScenario(path).deployment.value();
    EXPECT_EQ(PathBetween(site, 1, 0).spread, 7ms);
    EXPECT_EQ(PathBetween(site, 2, 0).spread, 0ms);
    EXPECT_EQ(PathBetween(site, 2, 1).spread, 30ms);
    EXPECT_EQ(PathBetween(site, 1, 1).spread, 0ms);
    EXPECT_TRUE(Mentions(MessageOf<InputError>([] { Completed(TwoToOne(Medium::ACOUSTIC, -1ms)); }),
                         "spread: must not be negative"));
}

} // namespace ns3::delaysched
