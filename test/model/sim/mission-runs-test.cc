// SPDX-License-Identifier: GPL-2.0-only

// Simulate and Compare on tracks.

#include "deployment/links.h"
#include "deployment/tracks.h"
#include "helper/comparison-support.h"
#include "model/deployment/random-site.h"

#include <numeric>

namespace ns3::delaysched
{

namespace
{

const std::vector<MacKind> ROWS_WITH_PHASES{MacKind::DELAY_AWARE,
                                            MacKind::FRAMED,
                                            MacKind::GREEDY,
                                            MacKind::NODE_TDMA};

/// Straight legs along the x axis: the times in seconds, and the places.
std::vector<TrackPoint>
AlongTheAxis(const std::vector<std::pair<int, double>>& points, double y = 0)
{
    std::vector<TrackPoint> track;
    for (const auto& [seconds, x] : points)
    {
        track.push_back({std::chrono::seconds(seconds), {x, y, 0}});
    }
    return track;
}

/// Nodes that hear each other within 1,000 m.
Deployment
MissionWithinRange(std::vector<std::vector<TrackPoint>> tracks)
{
    Deployment mission;
    for (size_t node = 0; node < tracks.size(); ++node)
    {
        mission.nodes.emplace_back(1, static_cast<char>('A' + node));
    }
    mission.tracks = std::move(tracks);
    mission.interference = {Interference::Model::RANGE, 1000};
    mission.packet = WholeMilliseconds(200);
    return mission;
}

/// B is beyond the range of A from 200 s to 400 s, and C stays near A.
Deployment
OutAndBack()
{
    Deployment mission = MissionWithinRange({AlongTheAxis({{0, 0}}),
                                             AlongTheAxis({{0, 600}, {300, 1200}, {600, 600}}),
                                             AlongTheAxis({{0, -300}})});
    mission.links = {{1, 0}, {2, 0}};
    return mission;
}

/// A reaches D through B, until that leaves after 300 s. C comes within reach at this time.
Deployment
ReliefOfARelay(int arrival)
{
    const auto across = [](int from, double y) {
        return std::vector<TrackPoint>{{std::chrono::seconds(from), {800, y, 0}},
                                       {std::chrono::seconds(from + 200), {800, y + 1000, 0}}};
    };
    Deployment mission = MissionWithinRange({AlongTheAxis({{0, 0}}),
                                             across(200, 100),
                                             across(arrival - 100, -1100),
                                             AlongTheAxis({{0, 1600}})});
    mission.flows = {{0, 3}};
    mission.duration = std::chrono::seconds(800);
    return mission;
}

Deployment
WanderingSite(std::mt19937& random, int seconds)
{
    Deployment site = MixedSite(random, Between(random, 0, 1) == 0);
    site.packet = std::min(*site.packet, WholeMilliseconds(300));
    if (site.shortestPacket)
    {
        site.shortestPacket = *site.packet / 2;
    }
    site.reliable = Between(random, 0, 3) == 0;
    if (IsMulticast(site, 0))
    {
        // Somebody has to hear a broadcast throughout.
        site.interference.model = Interference::Model::ALL;
    }
    for (Position place : site.positions)
    {
        std::vector<TrackPoint>& track = site.tracks.emplace_back();
        for (int leg = 0; leg <= 2; ++leg)
        {
            track.push_back({std::chrono::seconds(leg * seconds / 2), place});
            place.x += Between(random, -seconds, seconds) * 0.75;
            place.y += Between(random, -seconds, seconds) * 0.75;
        }
    }
    return site;
}

void
ExpectAllToArrive(const RunResult& run)
{
    SCOPED_TRACE(NameOf(run));
    for (const LinkStatistics& link : run.links)
    {
        EXPECT_EQ(link.received, link.offered) << link.link;
    }
    EXPECT_EQ(run.total.retransmissions, run.total.duplicates);
    EXPECT_EQ(run.deliveryRatio, 1);
}

} // namespace

TEST(MissionRuns, NoRowCollidesAndEachKeepsItsPromise)
{
    ForSeeds(10, [](std::mt19937& random) {
        ComparisonOptions options = SaturatedRows(ROWS_WITH_PHASES, 2);
        options.simulation.run = Between(random, 1, 1000);
        for (const RunResult& run : Compare(WanderingSite(random, 300), options))
        {
            SCOPED_TRACE(NameOf(run));
            EXPECT_EQ(run.total.Lost() + run.total.retransmissions - run.total.duplicates, 0U);
            EXPECT_NEAR(run.throughputBps / run.predictedThroughputBps.value(), 1, 0.02);
            EXPECT_NEAR(run.simulatedScore, run.plan->score, 0.05 * run.plan->score);
            const std::vector<double>& steps = run.throughputOverTime;
            const double sum = std::accumulate(steps.begin(), steps.end(), 0.0);
            EXPECT_NEAR(sum / static_cast<double>(steps.size()) / run.throughputBps, 1, 1e-6);
        }
    });
}

TEST(MissionRuns, UnderALoadEachRowWaitsAsLongAsItPredicts)
{
    Deployment mission = OutAndBack();
    mission.interference = {};
    mission.links.clear();
    ComparisonOptions options = SaturatedRows(ROWS_WITH_PHASES, 2);
    options.simulation.traffic = {Traffic::Kind::POISSON, 0.15};
    options.simulation.seconds = 4000;
    const std::vector<RunResult> runs = Compare(mission, options);
    for (const RunResult& run : runs)
    {
        SCOPED_TRACE(NameOf(run));
        EXPECT_EQ(run.total.offered, runs[0].total.offered);
        EXPECT_NEAR(run.throughputBps / run.predictedThroughputBps.value(), 1, 0.05);
        EXPECT_NEAR(run.meanDelay / run.predictedDelay.value(), 1, 0.07);
        EXPECT_NEAR(run.capacity.value() / run.plan->utilisation, 1, 0.05);
        EXPECT_TRUE(run.steady.value());
    }
}

TEST(MissionRuns, TheNodesReallyMove)
{
    Deployment mission = OutAndBack();
    mission.interference = {};
    mission.links.clear();
    const Plan still = PlanDelayAware(Snapshot(Completed(mission), {}), Maximising({}, {}, 2));
    const Plan stale = PlanFromPhases(mission, {{{}, 100, still.timetable}});
    EXPECT_GT(Simulate(stale).total.Lost(), 0U);
}

TEST(MissionRuns, ALinkThatGoesAndComesBackLosesNothing)
{
    for (const bool reliable : {false, true})
    {
        Deployment mission = OutAndBack();
        mission.reliable = reliable;
        SimulationOptions options;
        options.traffic = {Traffic::Kind::POISSON, 0.1, {1, 1}};
        const SolveOptions quickly = Maximising(Objective::MAX_MIN, {}, 2);
        for (const Plan& plan : {PlanDelayAware(mission, quickly),
                                 PlanFramed(mission, quickly),
                                 PlanGreedy(mission),
                                 PlanNodeTdma(mission)})
        {
            const RunResult run = Simulate(plan, options);
            ExpectAllToArrive(run);
            EXPECT_GT(run.delay95, 100) << "packets have waited";
            EXPECT_FALSE(run.predictedDelay || run.capacity || run.steady.value());
        }
    }
}

TEST(MissionRuns, PacketsThatWaitForALinkLeaveRoomForTheOthers)
{
    Deployment mission = OutAndBack();
    mission.links = {{0, 1}, {0, 2}};
    ComparisonOptions options = SaturatedRows({MacKind::DELAY_AWARE, MacKind::ALOHA}, 2);
    options.simulation.traffic = {Traffic::Kind::CONSTANT, 0.2};
    options.simulation.buffer = 10;
    options.simulation.seconds = 390;
    for (const RunResult& run : Compare(mission, options))
    {
        EXPECT_EQ(run.links[1].received, run.links[1].offered);
        EXPECT_EQ(run.links[0].offered,
                  run.links[0].received + run.links[0].Lost(DropReason::QUEUE_FULL) +
                      run.links[0].queued);
        EXPECT_GE(run.links[0].queued, 8U) << "and the run has ended all the same";
    }
}

TEST(MissionRuns, ARelayThatIsReplacedStrandsNothing)
{
    // The relief comes early, or leaves a gap.
    for (const int arrival : {200, 400})
    {
        for (const auto kind : {Traffic::Kind::SATURATED, Traffic::Kind::POISSON})
        {
            for (const bool reliable : {false, true})
            {
                SCOPED_TRACE(std::to_string(arrival) + (reliable ? " reliable " : " ") +
                             std::to_string(static_cast<int>(kind)));
                Deployment mission = ReliefOfARelay(arrival);
                mission.reliable = reliable;
                ComparisonOptions options = SaturatedRows({MacKind::DELAY_AWARE,
                                                           MacKind::FRAMED,
                                                           MacKind::GREEDY,
                                                           MacKind::NODE_TDMA,
                                                           MacKind::TDMA},
                                                          1);
                options.simulation.traffic = {kind, 0.05};
                for (const RunResult& run : Compare(mission, options))
                {
                    ExpectAllToArrive(run);
                    const std::vector<double>& steps = run.throughputOverTime;
                    EXPECT_GT(std::accumulate(steps.end() - 10, steps.end(), 0.0), 0);
                    const double promised = run.predictedThroughputBps.value_or(run.throughputBps);
                    EXPECT_TRUE(run.offeredLoad ||
                                std::abs(run.throughputBps / promised - 1) < 0.02);
                }
            }
        }
    }
}

TEST(MissionRuns, ARelayPassesOnTheBacklogOfLongerRounds)
{
    // Node TDMA has long bursts while there is one relay, and short ones while there are two.
    const auto across = [](double from, double to) {
        return std::vector<TrackPoint>{{{}, {800, from, 0}},
                                       {std::chrono::seconds(600), {800, to, 0}}};
    };
    Deployment mission = MissionWithinRange(
        {AlongTheAxis({{0, 0}}), AlongTheAxis({{0, 1600}}), across(0, 1200), across(-1200, 0)});
    mission.interference.range = 1050;
    mission.flows = {{0, 1}, {1, 0}};
    ExpectAllToArrive(Simulate(PlanNodeTdma(mission, Maximising(Objective::MAX_MIN, {}, 20))));
}

TEST(MissionRuns, UnderALoadAllRowsCountTheWholeMission)
{
    ComparisonOptions options = SaturatedRows(ROWS_WITH_PHASES, 2);
    options.simulation.traffic = {Traffic::Kind::POISSON, 0.1};
    for (const RunResult& run : Compare(OutAndBack(), options))
    {
        const std::vector<double>& steps = run.throughputOverTime;
        const double sum = std::accumulate(steps.begin(), steps.end(), 0.0);
        EXPECT_NEAR(sum / static_cast<double>(steps.size()) / run.throughputBps, 1, 1e-6)
            << NameOf(run);
    }
}

TEST(MissionRuns, TheLightLoadIsHalfOfWhatTheWholeMissionCarries)
{
    ComparisonOptions options = SaturatedRows({MacKind::DELAY_AWARE, MacKind::TDMA}, 2);
    options.lightLoad = true;
    const RunResult tdma = Compare(OutAndBack(), options).at(1);
    // Both links get the same load, and the one that goes for a while carries less.
    const double carried = 2 * static_cast<double>(tdma.links[0].received) * 0.2 / tdma.seconds;
    EXPECT_NEAR(tdma.light.value().load / carried, 0.5, 0.01);
}

TEST(MissionRuns, ContendingNodesFollowTheLinksToo)
{
    Deployment mission = ReliefOfARelay(400);
    mission.reliable = true;
    ComparisonOptions options = SaturatedRows({MacKind::ALOHA, MacKind::SLOTTED_ALOHA}, 2);
    options.simulation.traffic = {Traffic::Kind::POISSON, 0.02};
    for (const RunResult& run : Compare(mission, options))
    {
        EXPECT_EQ(run.deliveryRatio, 1) << NameOf(run);
        EXPECT_EQ(run.seconds, 800);
        EXPECT_EQ(run.throughputOverTime.at(17), 0) << "in the gap";
    }
    // Too few packets wait for this gap to show in the delays.
    mission = ReliefOfARelay(310);
    mission.duration = std::chrono::seconds(4000);
    EXPECT_FALSE(Compare(mission, options).at(0).steady.value());
}

TEST(MissionRuns, ATrackThatStandsStillRunsAsAFixedNode)
{
    ForSeeds(6, [](std::mt19937& random) {
        Deployment site = MixedSite(random, true);
        site.delivery = Between(random, 0, 1) == 0 ? 1 : 0.8;
        site.reliable = Between(random, 0, 1) == 0;
        const Plan fixed = PlanGreedy(site);
        const int64_t rounds = 30;
        site = fixed.deployment;
        site.duration = fixed.timetable.period * rounds;
        for (const Position& place : site.positions)
        {
            site.tracks.push_back({{{}, place}, {*site.duration, place}});
        }
        std::vector<MissionPhase> phases;
        for (int64_t round = 0; round < rounds; round += 2)
        {
            phases.push_back({fixed.timetable.period * round, 2, fixed.timetable, RoutesOf(fixed)});
        }
        SimulationOptions options;
        options.seconds = ToSeconds(*site.duration);
        options.traffic = {static_cast<Traffic::Kind>(Between(random, 0, 2)), 0.1};
        options.clockDriftPpm = 5;
        const RunResult still = Simulate(PlanFromPhases(site, phases), options);
        const RunResult expected = Simulate(fixed, options);
        EXPECT_EQ(still.total.sent, expected.total.sent);
        EXPECT_EQ(still.total.received, expected.total.received);
        EXPECT_NEAR(still.meanDelay, expected.meanDelay, 1e-6);
    });
}

TEST(MissionRuns, ARunLastsAsLongAsItsMissionOrSaysWhyNot)
{
    Deployment mission = OutAndBack();
    mission.duration = std::chrono::seconds(100);
    const Plan plan = PlanGreedy(mission);
    EXPECT_NEAR(Simulate(plan).seconds, ToSeconds(EndOf(plan.phases.back())), 1e-6);
    SimulationOptions options;
    options.seconds = 50;
    const RunResult half = Simulate(plan, options);
    EXPECT_EQ(half.seconds, 50);
    EXPECT_NEAR(half.throughputBps / half.predictedThroughputBps.value(), 1, 0.02);
    options.seconds = 200;
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { Simulate(plan, options); }), "still move"));

    // Longer than FromSeconds allows, and all stand still after 600 s.
    options.seconds = 12000;
    options.traffic = {Traffic::Kind::CONSTANT, 0.01};
    ExpectAllToArrive(Simulate(PlanGreedy(OutAndBack()), options));

    options = {};
    options.slots = 100;
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { Simulate(plan, options); }), "slots"));
}

TEST(MissionRuns, RadioFollowsTracksToo)
{
    Deployment mission = MissionWithinRange({AlongTheAxis({{0, 0}}),
                                             AlongTheAxis({{0, 2e5}, {2, 2.1e5}}),
                                             AlongTheAxis({{0, 0}}, 1e5)});
    mission.medium = Medium::RADIO;
    mission.interference = {};
    mission.packet = std::chrono::microseconds(500);
    mission.duration = WholeMilliseconds(400);
    for (const RunResult& run : Compare(mission, SaturatedRows(ROWS_WITH_PHASES, 2)))
    {
        ExpectAllToArrive(run);
        EXPECT_NEAR(run.throughputBps / run.predictedThroughputBps.value(), 1, 0.01);
    }
}

} // namespace ns3::delaysched
