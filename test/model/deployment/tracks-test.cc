// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/contacts.h"
#include "deployment/separation.h"
#include "model/deployment/random-mission.h"

namespace ns3::delaysched
{

namespace
{

using std::chrono::seconds;

/// B passes A at 2 m/s, 600 m to its north, from 2000 m west to 2000 m east.
Deployment
FlyBy()
{
    Deployment mission;
    mission.nodes = {"A", "B"};
    mission.positions = {{0, 0, 0}, {}};
    mission.tracks = {{}, {{seconds(0), {-2000, 600, 0}}, {seconds(2000), {2000, 600, 0}}}};
    mission.packet = WholeMilliseconds(200);
    return mission;
}

Deployment
RandomMission(std::mt19937& random)
{
    Deployment mission = RandomDeployment(random, Between(random, 3, 5), 900);
    mission.slot.reset();
    mission.packet = WholeMilliseconds(100);
    PutOnTracks(mission, random, 100, 20);
    return Completed(mission);
}

/// Some of their turns collide, within a phase or in a seam.
std::vector<MissionPhase>
RandomPhases(const Deployment& mission, std::mt19937& random)
{
    std::vector<MissionPhase> phases;
    for (Duration end{}; end < mission.duration; end = EndOf(phases.back()))
    {
        const int period = Between(random, 300, 3000);
        MissionPhase& phase =
            phases.emplace_back(MissionPhase{end + WholeMilliseconds(Between(random, 0, 200)),
                                             Between(random, 1, 4),
                                             {WholeMilliseconds(period), *mission.packet, {}}});
        for (int start = 0; start < period; start += Between(random, 101, 700))
        {
            const int link = Between(random, 0, static_cast<int>(mission.links.size()) - 1);
            // No two meet end to end, where rounding would decide.
            phase.timetable.entries.push_back(
                {WholeMilliseconds(start) + Duration(Between(random, 1, 999) * 1000000),
                 static_cast<uint32_t>(link)});
        }
    }
    return phases;
}

std::set<MissionByHand::Reception>
LossesByTheChecker(const Deployment& mission, const std::vector<MissionPhase>& phases)
{
    std::set<MissionByHand::Reception> losses;
    for (const auto& [turn, receiver, cause, with] : FindMissionLosses(mission, phases, {}))
    {
        EXPECT_TRUE(losses.emplace(turn.phase, turn.round, turn.entry, receiver).second);
    }
    return losses;
}

} // namespace

TEST(Tracks, GoStraightAndStandStillAtBothEnds)
{
    Deployment mission = FlyBy();
    mission.tracks[1][0].time = seconds(1000);
    mission = Completed(mission);
    EXPECT_EQ(mission.duration, seconds(2000));
    EXPECT_DOUBLE_EQ(mission.positions[1].x, -2000);
    EXPECT_DOUBLE_EQ(PositionAt(mission, 1, seconds(1250)).x, -1000);
    EXPECT_DOUBLE_EQ(PositionAt(mission, 1, seconds(9000)).x, 2000);
    EXPECT_DOUBLE_EQ(PositionAt(mission, 0, seconds(1250)).y, 0);
}

TEST(Tracks, ThatCannotBeAreRefusedWithTheirNodeAndPoint)
{
    const auto refusal = [](const std::function<void(Deployment&)>& spoil) {
        Deployment mission = FlyBy();
        spoil(mission);
        return MessageOf<Error>([&] { Completed(mission); });
    };
    EXPECT_TRUE(Mentions(refusal([](Deployment& d) { d.tracks[1][1].time = seconds(-5); }),
                         "the track of 'B': point 2, at -5 s, is not later"));
    EXPECT_TRUE(Mentions(refusal([](Deployment& d) { d.tracks[1][1].time = seconds(20); }),
                         "takes 200 m/s, but no node is faster than 50 m/s"));
    EXPECT_TRUE(Mentions(refusal([](Deployment& d) { d.tracks[1][1].position.x = NAN; }),
                         "not a finite number"));
    EXPECT_TRUE(Mentions(refusal([](Deployment& d) { d.tracks.pop_back(); }), "one for each node"));
    EXPECT_TRUE(Mentions(refusal([](Deployment& d) { d.positions.clear(); }),
                         "'A' needs a position or a track"));
    EXPECT_TRUE(Mentions(refusal([](Deployment& d) { d.duration = seconds(0); }), "duration"));
    EXPECT_TRUE(Mentions(refusal([](Deployment& d) { d.paths.assign(2, std::vector<Path>(2)); }),
                         "either that or tracks"));
}

TEST(Contacts, LastWhileTheFarthestSeaIsInRange)
{
    Deployment mission = FlyBy();
    mission.interference = {Interference::Model::RANGE, 1020};
    mission.uncertainty = Uncertainty{10};
    // 600, 800 and 1000 make a right triangle.
    const std::vector<TimeSpan> contacts = ContactsOf(Completed(mission), {0, 1});
    ASSERT_EQ(contacts.size(), 1U);
    EXPECT_NEAR(ToSeconds(contacts[0].from), 600, 0.01);
    EXPECT_NEAR(ToSeconds(contacts[0].until), 1400, 0.01);
    mission.links = {{0, 1}};
    mission.duration = seconds(500);
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { Completed(mission); }),
                         "cannot hear its sender at any time of the mission"));
}

TEST(MissionChecker, FindsExactlyTheLossesOfAnExactSea)
{
    size_t losses = 0;
    ForSeeds(40, [&](std::mt19937& random) {
        Deployment mission = RandomMission(random);
        if (Between(random, 0, 1) == 0)
        {
            mission.interference = {Interference::Model::RANGE, 1300};
        }
        const std::vector<MissionPhase> phases = RandomPhases(mission, random);
        const auto byHand = MissionByHand(mission, random).Losses(phases);
        EXPECT_EQ(LossesByTheChecker(mission, phases), byHand);
        losses += byHand.size();
    });
    EXPECT_GT(losses, 1000U);
}

TEST(MissionChecker, MissesNoLossOfAnySeaWithinTheUncertainty)
{
    ForSeeds(20, [&](std::mt19937& random) {
        Deployment mission = RandomMission(random);
        MakeUncertain(mission, random);
        const std::vector<MissionPhase> phases = RandomPhases(mission, random);
        const auto found = LossesByTheChecker(mission, phases);
        for (int sea = 0; sea < 10; ++sea)
        {
            const auto lost = MissionByHand(mission, random).Losses(phases);
            EXPECT_TRUE(std::includes(found.begin(), found.end(), lost.begin(), lost.end()));
        }
    });
}

TEST(MissionChecker, CountsEachLossOnceInAMissionOfManyStretches)
{
    Deployment mission = FlyBy();
    mission.packet = WholeMilliseconds(10);
    mission = Completed(mission);
    const Timetable timetable{WholeMilliseconds(100),
                              *mission.packet,
                              {{{}, 0}, {WholeMilliseconds(50), 1}}};
    const std::vector<MissionPhase> phases{{{}, 20000, timetable}};
    std::mt19937 random;
    const auto byHand = MissionByHand(mission, random).Losses(phases);
    EXPECT_GT(byHand.size(), 1000U);
    EXPECT_EQ(LossesByTheChecker(mission, phases), byHand);
    EXPECT_EQ(FindMissionLosses(mission, phases, {}, 7).size(), 7U);
}

TEST(MissionChecker, FindsAReceiverThatSomeSeaTakesOutOfReach)
{
    Deployment mission = FlyBy();
    mission.interference = {Interference::Model::RANGE, 1020};
    mission.uncertainty = Uncertainty{10};
    // The contact ends at 1400 s in the farthest sea, and at 1412 s in the stated one.
    const Timetable timetable{seconds(10), *mission.packet, {{{}, 0}}};
    const std::vector<MissionLoss> losses =
        FindMissionLosses(mission, {{seconds(1385), 3, timetable}}, {});
    ASSERT_EQ(losses.size(), 1U);
    EXPECT_EQ(losses[0].turn.round, 2);
    EXPECT_FALSE(losses[0].cause);
}

TEST(GuardsOnTracks, CoverEveryMomentAndLittleMore)
{
    ForSeeds(30, [](std::mt19937& random) {
        const Deployment mission = RandomMission(random);
        const Deployment site = During(mission, mission, {seconds(10), seconds(13)});
        Duration needed = Duration::min();
        for (int step = 0; step <= 30; ++step)
        {
            const Deployment moment = Snapshot(mission, WholeMilliseconds(10000 + 100 * step));
            needed = std::max(needed, Separation(moment).Lag(0, 1, 2));
        }
        const Duration lag = Separation(site).Lag(0, 1, 2);
        EXPECT_GE(lag, needed);
        // At 40 m/s, the delays change by this much between two starts, and in a sharp turn.
        EXPECT_LE(lag, needed + WholeMilliseconds(60));
    });
}

TEST(GuardsOnTracks, AreNoneInAFormation)
{
    Deployment mission = FlyBy();
    mission.nodes.emplace_back("C");
    mission.positions.clear();
    mission.tracks.clear();
    for (const double north : {0, 400, 1300})
    {
        mission.tracks.push_back({{seconds(0), {0, north, 0}},
                                  {seconds(500), {1000, north, 0}},
                                  {seconds(900), {1000, north + 800, 0}}});
    }
    mission = Completed(mission);
    EXPECT_LT(Separation(mission).Guard(0, 1, 2), std::chrono::nanoseconds(1));
}

} // namespace ns3::delaysched
