// SPDX-License-Identifier: GPL-2.0-only

#include "helper/comparison-support.h"
#include "support.h"

#include "ns3/config.h"
#include "ns3/delay-sched-experiment.h"
#include "ns3/delay-sched-reproduce.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

ComparisonOptions
BriefComparisonOf(std::vector<MacKind> macs, double seconds)
{
    ComparisonOptions options = SaturatedRows(std::move(macs), 20);
    options.simulation.seconds = seconds;
    return options;
}

} // namespace

TEST(Compare, GivesThePublishedUtilisations)
{
    // The last framed figures are 9 and 1 packets of 387 ms per frame, with a guard of 422.08 ms.
    for (const auto& [name, expected] : std::map<std::string, std::vector<double>>{
             {"line:4,2", {2, 0.9, 0.5}},
             {"triangle.json", {1.5, 0.9, 0.5}},
             {"unet-triangle.json", {1.372, 0.892, 0.478}},
             {"../../examples/scenarios/radio-triangle.json", {1.5, 0.9, 0.5}}})
    {
        ComparisonOptions options;
        options.lightLoad = false;
        const std::vector<RunResult> runs = Compare(Case(name).deployment.value(), options);
        for (size_t mac = 0; mac < 3; ++mac)
        {
            EXPECT_NEAR(runs[mac].utilisation, expected[mac], expected[mac] / 100) << name;
            EXPECT_NEAR(runs[mac].utilisation, runs[mac].plan->utilisation, 1e-3) << name;
            EXPECT_NEAR(runs[mac].predictedDelay.value() / runs[mac].meanDelay, 1, 1e-3) << name;
            EXPECT_EQ(runs[mac].total.Lost(), 0U) << name;
        }
    }
}

TEST(Compare, CountsPayloadAndEnergyByHand)
{
    Deployment pair = LineDeployment(1, 1);
    pair.modem = Modem{1600, 96};
    const RunResult run = Simulate(PlanDelayAware(pair));
    // A 100-byte frame takes 0.5 s of each slot at 50 W; both modems otherwise draw 0.158 W.
    EXPECT_DOUBLE_EQ(run.throughputBps, 96 * 8);
    EXPECT_NEAR(run.joulesPerBit.value(), (0.5 * 50 + 1.5 * 0.158) / (96 * 8), 1e-5);
    EXPECT_NEAR(run.meanDelay, 1 + 0.5 + 1, 1e-3);
}

TEST(Traffic, OffersItsLoadAndTheSamePacketsToEveryMac)
{
    for (const Traffic::Kind kind : {Traffic::Kind::CONSTANT, Traffic::Kind::POISSON})
    {
        ComparisonOptions options;
        options.simulation.traffic = {kind, 0.7, {}};
        options.simulation.slots = 4000;
        const std::vector<RunResult> runs = Compare(LineDeployment(4, 2), options);
        EXPECT_NEAR(runs[0].utilisation, 0.7, kind == Traffic::Kind::POISSON ? 0.04 : 0.002);
        EXPECT_EQ(runs[0].total.offered, runs[1].total.offered);
        EXPECT_GT(runs[1].meanDelay, 4 * runs[0].meanDelay);
        EXPECT_LE(runs[2].utilisation, 0.501) << "a backlog that drains is no throughput";
        EXPECT_GT(runs[2].total.Lost(DropReason::QUEUE_FULL), 0U);
        EXPECT_EQ(runs[0].steady, true);
        EXPECT_EQ(runs[2].steady, false);
    }
}

TEST(Traffic, GivesGuardTdmaTheDelayOfItsQueue)
{
    // An M/D/1 queue with vacations waits T / (2 (1 - u)) for turns T apart, of which u are used.
    Deployment pair = ThreeInARow();
    pair.links = {{0, 1}};
    const Plan plan =
        PlanFromTimetable(pair, {ParseDuration("4s"), ParseDuration("500ms"), {{Duration{}, 0}}});
    SimulationOptions options;
    options.traffic = {Traffic::Kind::POISSON, 0.05, {}};
    const RunResult run = Simulate(plan, options);
    EXPECT_NEAR(run.meanDelay, 4 / (2 * (1 - 0.4)) + 1 + 0.5, 0.15);
    EXPECT_NEAR(run.utilisation, 0.05, 0.002);
    EXPECT_NEAR(run.capacity.value(), 0.125, 1e-9);
    EXPECT_GT(run.delay95, run.meanDelay);
    EXPECT_EQ(run.deliveryRatio, 1);
    EXPECT_EQ(run.steady, true);
    options.seconds = 30;
    const RunResult brief = Simulate(plan, options);
    EXPECT_EQ(brief.steady, false);
    EXPECT_TRUE(Mentions(ToText(std::vector{brief}), "not reached"));
}

TEST(Traffic, RunsLongEnoughNearCapacityForAPreciseDelay)
{
    Deployment site =
        LoadScenario(SOURCE_DIR "/examples/scenarios/mission2012.csv").deployment.value();
    site.packet = ParseDuration("200ms");
    const Plan plan = PlanGreedy(site);
    // A queue that is served once a period and is 80% full, then the packet and a mean path.
    const double expected = ToSeconds(plan.timetable.period) / (2 * (1 - 0.8)) + 0.2 + 0.35;
    SimulationOptions options;
    options.traffic = {Traffic::Kind::POISSON, 0.8 * plan.utilisation};
    for (options.run = 1; options.run <= 3; ++options.run)
    {
        EXPECT_NEAR(Simulate(plan, options).meanDelay, expected, 0.08 * expected);
    }
}

TEST(Traffic, CountsAMulticastOnceAndFillsEachTurn)
{
    Deployment deployment = ThreeInARow();
    deployment.packet.reset();
    deployment.modem = Modem{1600, 96};
    deployment.linkDetails = {{{1, 2}}, {{}, false, ParseDuration("250ms")}};
    const Plan plan = PlanFromTimetable(deployment,
                                        {ParseDuration("10s"),
                                         ParseDuration("500ms"),
                                         {{Duration{}, 0}, {ParseDuration("5s"), 1}},
                                         {ParseDuration("500ms"), ParseDuration("250ms")}});
    SimulationOptions options;
    options.seconds = 100;
    const RunResult run = Simulate(plan, options);
    EXPECT_EQ(run.mac, MacKind::GIVEN);
    EXPECT_EQ(run.total.received, 30U);
    EXPECT_NEAR(run.utilisation, 0.075, 1e-9);
    EXPECT_NEAR(run.throughputBps, (96 + 46) * 8 / 10.0, 1e-9);
    EXPECT_NEAR(run.meanDelay, 10 + (1.5 + 2.5 + 1.25) / 3, 1e-6);
    EXPECT_NEAR(run.predictedDelay.value(), run.meanDelay, 1e-6);
}

TEST(Simulate, KeepsTheFlowsWeightsOnAGivenSchedule)
{
    Deployment deployment = ThreeInARow();
    deployment.flows = {{0, 1, 3}, {0, 2, 1}};
    SimulationOptions options;
    options.slots = 80;
    const RunResult run = Simulate(
        PlanFromSchedule(deployment,
                         {ParseDuration("4s"), ParseDuration("500ms"), ParseDuration("2ns")},
                         Schedule::FromRows({"11110000", "00001111"})),
        options);
    EXPECT_EQ(run.flows.at(0).received, 30U);
    EXPECT_EQ(run.flows.at(1).received, 10U);
    EXPECT_EQ(run.mac, MacKind::DELAY_AWARE);
}

TEST(Simulate, LabelsAPlanByItsKind)
{
    SimulationOptions options;
    options.seconds = 20;
    EXPECT_EQ(Simulate(PlanFramed(ThreeInARow()), options).mac, MacKind::FRAMED);
    EXPECT_EQ(Simulate(PlanFramed(ThreeInARow(), {}, 1), options).mac, MacKind::TDMA);
    EXPECT_EQ(Simulate(PlanGreedy(ThreeInARow()), options).mac, MacKind::GREEDY);
}

TEST(Compare, RunsEveryRowAtHalfOfWhatTheWeakestCarries)
{
    ComparisonOptions options = BriefComparisonOf({MacKind::DELAY_AWARE, MacKind::TDMA}, 80);
    options.lightLoad = true;
    const std::vector<RunResult> runs = Compare(LineDeployment(3, 2), options);
    for (const RunResult& run : runs)
    {
        EXPECT_NEAR(run.light.value().load, runs[1].plan->utilisation / 2, 1e-9);
        EXPECT_TRUE(run.light->steady);
    }
    // Each link of TDMA has a turn every 6 s, and uses half of them.
    EXPECT_NEAR(runs[1].light->meanDelay, 6 + 2, 0.5);
    EXPECT_LT(runs[0].light->meanDelay, runs[1].light->meanDelay);
}

TEST(Compare, SaysWhereGreedyIsAsGood)
{
    std::mt19937 random(1);
    Deployment star = RandomDeployment(random, 6, 3000);
    star.links = {{1, 0}, {2, 0}, {3, 0}, {4, 0}, {5, 0}};
    star.packet = ParseDuration("500ms");
    const std::string text = ToText(
        Compare(star,
                BriefComparisonOf({MacKind::DELAY_AWARE, MacKind::GREEDY, MacKind::TDMA}, 250)));
    EXPECT_TRUE(Mentions(text, "greedy is as good as delay-aware"));
    EXPECT_FALSE(Mentions(text, "tdma is as good"));
}

TEST(Compare, GivesEveryMacTheSameBuffer)
{
    // All packets are created before any MAC has sent its second.
    Deployment fork = ThreeInARow();
    fork.links = {{1, 0}, {1, 2}};
    ComparisonOptions options = BriefComparisonOf({MacKind::TDMA, MacKind::ALOHA}, 0.1);
    options.simulation.traffic = {Traffic::Kind::CONSTANT, 500, {}};
    options.simulation.buffer = 7;
    for (const RunResult& run : Compare(fork, options))
    {
        EXPECT_EQ(run.total.offered, 100U);
        EXPECT_NEAR(static_cast<double>(run.total.received), 7.5, 0.5) << NameOf(run);
        EXPECT_EQ(run.buffer, 7U);
    }
    options.simulation.buffer.reset();
    Config::SetDefault("ns3::delaysched::SlotMac::QueueLimit", UintegerValue(2));
    const std::vector<RunResult> limited = Compare(fork, options);
    Config::Reset();
    for (const RunResult& run : limited)
    {
        EXPECT_NEAR(static_cast<double>(run.total.received), 4.5, 0.5) << NameOf(run);
    }
}

TEST(Compare, HeedsRngRunAndSlotMacsClock)
{
    ComparisonOptions options = BriefComparisonOf({MacKind::DELAY_AWARE}, 200);
    options.simulation.traffic = {Traffic::Kind::POISSON, 1, {}};
    const auto result = [&] { return Compare(LineDeployment(3, 1), options)[0]; };
    const RunResult first = result();
    RngSeedManager::SetRun(7);
    const double seventh = result().meanDelay;
    RngSeedManager::SetRun(1);
    EXPECT_NE(seventh, first.meanDelay);
    options.simulation.run = 7;
    EXPECT_EQ(result().meanDelay, seventh);
    Config::SetDefault("ns3::delaysched::SlotMac::ClockJitter", TimeValue(MilliSeconds(100)));
    const uint64_t lost = result().total.Lost();
    Config::Reset();
    EXPECT_EQ(first.total.Lost(), 0U);
    EXPECT_GT(lost, 0U);
}

TEST(Contention, AlohaAndSlottedAlohaMeetTheirTheory)
{
    std::mt19937 random(1);
    Deployment deployment = RandomDeployment(random, 9, 3);
    for (uint32_t node = 1; node < 9; ++node)
    {
        deployment.links.push_back({node, 0});
    }
    deployment.packet = ParseDuration("1s");
    ComparisonOptions options = BriefComparisonOf({MacKind::SLOTTED_ALOHA}, 4000);
    options.simulation.traffic = {Traffic::Kind::POISSON, 1, {}};
    // Eight senders give (1 - 1/8)^7, which tends to 1/e with more.
    const RunResult slotted = Compare(deployment, options)[0];
    EXPECT_NEAR(slotted.utilisation, std::pow(1 - 1.0 / 8, 7), 0.02);
    EXPECT_EQ(slotted.total.offered, slotted.total.received + slotted.total.Lost());
    options.macs = {MacKind::ALOHA, MacKind::CW};
    options.simulation.traffic.load = 0.5;
    const std::vector<RunResult> runs = Compare(deployment, options);
    // Pure ALOHA gives 1/(2e) at a load of 1/2, and a little more with few senders.
    EXPECT_NEAR(runs[0].utilisation, 0.5 * std::exp(-7.0 / 8), 0.02);
    EXPECT_GT(runs[1].utilisation, 2 * runs[0].utilisation);
}

TEST(Contention, FindsTheLoadAtWhichAlohaDeliversMost)
{
    Deployment deployment = ThreeInARow();
    deployment.links = {{0, 1}, {2, 1}};
    const RunResult run = Compare(deployment, BriefComparisonOf({MacKind::ALOHA}, 500))[0];
    EXPECT_NEAR(run.offeredLoad.value(), 0.8, 0.35);
    EXPECT_FALSE(run.steady);
}

TEST(Contention, RunsAnyUanMacByItsTypeId)
{
    ComparisonOptions options = BriefComparisonOf({}, 300);
    options.simulation.traffic = {Traffic::Kind::POISSON, 0.4, {}};
    SelectMacs(options, {"ns3::UanMacAloha", "aloha"});
    options.customMacs.emplace_back("ns3::UanMacCw");
    const std::vector<RunResult> runs = Compare(ThreeInARow(), options);
    ASSERT_EQ(runs.size(), 3U);
    EXPECT_EQ(NameOf(runs[0]), "ns3::UanMacAloha");
    EXPECT_EQ(runs[0].total.received, runs[1].total.received);
    EXPECT_EQ(runs[2].total.offered, runs[1].total.offered);
    EXPECT_GT(runs[2].total.received, 0U);
    for (const auto& [name, cause] :
         std::map<std::string, std::string>{{"alhoa", "none of delay-aware"},
                                            {"given", "none of"},
                                            {"ns3::Node", "not a UanMac"},
                                            {"ns3::UanMac", "no constructor"},
                                            {"ns3::UanMacRc", "gateway"},
                                            {"ns3::delaysched::SlotMac", "needs a schedule"}})
    {
        const std::vector<std::string> names{name};
        EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { SelectMacs(options, names); }), cause));
    }
    options.macs = {static_cast<MacKind>(99)};
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { Compare(ThreeInARow(), options); }), "99"));
}

TEST(Compare, RepeatsInOneProcessAndFollowsTheRunNumber)
{
    ComparisonOptions options;
    options.macs = {MacKind::DELAY_AWARE, MacKind::FRAMED, MacKind::ALOHA};
    options.simulation.traffic = {Traffic::Kind::POISSON, 0.8, {}};
    options.simulation.clockJitter = ParseDuration("1ms");
    options.simulation.slots = 300;
    const std::string first = ToJson(Compare(LineDeployment(3, 1), options));
    Compare(Case("unet-triangle.json").deployment.value(),
            BriefComparisonOf({MacKind::DELAY_AWARE}, 10));
    EXPECT_EQ(ToJson(Compare(LineDeployment(3, 1), options)), first);
    options.simulation.run = 2;
    EXPECT_NE(ToJson(Compare(LineDeployment(3, 1), options)), first);
}

TEST(Compare, Runs254NodesAndRefusesMore)
{
    SimulationOptions options;
    options.slots = 4;
    const RunResult run = Simulate(PlanDelayAware(LineDeployment(253, 1)), options);
    EXPECT_GT(run.links.back().received, 0U);
    EXPECT_EQ(run.total.Lost(), 0U);
    EXPECT_TRUE(Mentions(MessageOf<LimitError>([] { Compare(LineDeployment(254, 1)); }),
                         "255, the limit is 254"));
}

TEST(Reproduce, AgreesWithThePaper)
{
    Limits limits;
    limits.seconds = 0.01;
    size_t agreeing = 0;
    for (const Reproduction& result : Reproduce("", limits))
    {
        EXPECT_TRUE(result.matches.value_or(true)) << result.item << ": " << result.computed;
        agreeing += result.matches ? 1 : 0;
    }
    EXPECT_EQ(agreeing, 99U);
}

} // namespace ns3::delaysched
