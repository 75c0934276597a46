// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/contacts.h"
#include "model/deployment/random-mission.h"
#include "model/plan/lossy/lossy-site.h"
#include "plan/forecast.h"
#include "plan/seam.h"

namespace ns3::delaysched
{

namespace
{

/// One of test/cases/tracks, on the terms of its figures.
Deployment
MissionNamed(const std::string& name, int seconds)
{
    Deployment mission =
        LoadScenario(SOURCE_DIR "/test/cases/tracks/" + name + ".csv").deployment.value();
    mission.packet = WholeMilliseconds(200);
    mission.uncertainty = Uncertainty{5, 10, WholeMilliseconds(1)};
    mission.duration = std::chrono::seconds(seconds);
    return mission;
}

/// The least link's time on air, times the number of links, counted turn by turn.
double
FairUtilisationOf(const Plan& plan)
{
    std::vector<double> seconds(plan.deployment.links.size());
    for (const MissionPhase& phase : plan.phases)
    {
        for (size_t entry = 0; entry < phase.timetable.entries.size(); ++entry)
        {
            seconds[phase.timetable.entries[entry].link] +=
                ToSeconds(phase.rounds * LengthOf(phase.timetable, entry));
        }
    }
    return *std::min_element(seconds.begin(), seconds.end()) * static_cast<double>(seconds.size()) /
           ToSeconds(EndOf(plan.phases.back()));
}

/// A sends to B, 1600 m away. First R1 is within reach of both, then nobody, then R2.
Deployment
TwoRelaysInTurn()
{
    using std::chrono::seconds;
    Deployment mission;
    mission.nodes = {"A", "B", "R1", "R2"};
    mission.positions = {{-800, 0, 0}, {800, 0, 0}, {}, {}};
    mission.tracks = {{},
                      {},
                      {{seconds(0), {0, 0, 0}}, {seconds(900), {0, 1800, 0}}},
                      {{seconds(0), {0, -1600, 0}}, {seconds(900), {0, 200, 0}}}};
    mission.interference = {Interference::Model::RANGE, 1000};
    mission.packet = WholeMilliseconds(200);
    mission.flows = {{0, 1}};
    return mission;
}

void
ExpectSafeInEverySea(const Plan& plan, std::mt19937& random)
{
    EXPECT_GE(EndOf(plan.phases.back()), plan.deployment.duration);
    for (int sea = 0; sea < 3 && plan.deployment.interference.model != Interference::Model::SINR;
         ++sea)
    {
        EXPECT_TRUE(MissionByHand(plan.deployment, random).Losses(plan.phases).empty());
    }
}

} // namespace

TEST(Missions, KeepNineTenthsOfWhatStandingStillGives)
{
    for (const auto& [name, toReach] :
         {std::pair("survey", 1.27), {"formation", 1.46}, {"mule", 1.41}})
    {
        SCOPED_TRACE(name);
        const Plan plan =
            PlanDelayAware(MissionNamed(name, 1200), Maximising(Objective::MAX_MIN, {}, 400));
        EXPECT_GE(FairUtilisationOf(plan), toReach);
        EXPECT_NEAR(plan.score * static_cast<double>(plan.deployment.links.size()),
                    FairUtilisationOf(plan),
                    1e-9);
        std::mt19937 random;
        ExpectSafeInEverySea(plan, random);
    }
}

TEST(Missions, LoseNextToNoTimeInTheirSeams)
{
    const Plan plan =
        PlanDelayAware(MissionNamed("survey", 600), Maximising(Objective::MAX_MIN, {}, 100));
    Duration inRounds{};
    for (const MissionPhase& phase : plan.phases)
    {
        inRounds += EndOf(phase) - phase.start;
    }
    EXPECT_GT(plan.phases.size(), 30U);
    EXPECT_GT(ToSeconds(inRounds), 0.99 * ToSeconds(EndOf(plan.phases.back())));
}

TEST(Missions, KeepTheirBurstsAndTheirGainOnShortPackets)
{
    Deployment mission = MissionNamed("survey", 300);
    mission.packet = WholeMilliseconds(20);
    const Plan plan = PlanDelayAware(mission, Maximising(Objective::MAX_MIN, {}, 30));
    // Node TDMA has 0.96.
    EXPECT_GT(FairUtilisationOf(plan), 1.2);
}

TEST(Missions, GiveTheBaselinesWhatTheyGetStandingStill)
{
    const Deployment mission = MissionNamed("survey", 600);
    const SolveOptions options = Maximising(Objective::MAX_MIN, {}, 20);
    const std::vector<std::function<Plan(const Deployment&)>> baselines{
        [&](const Deployment& site) { return PlanGreedy(site, options); },
        [&](const Deployment& site) { return PlanNodeTdma(site, options); },
        [&](const Deployment& site) { return PlanFramed(site, options); },
        [&](const Deployment& site) { return PlanFramed(site, options, 1); }};
    for (const auto& baseline : baselines)
    {
        double still = 0;
        for (int moment = 50; moment < 600; moment += 100)
        {
            still += baseline(Snapshot(mission, std::chrono::seconds(moment))).score / 6;
        }
        EXPECT_GT(baseline(mission).score, 0.96 * still);
    }
}

TEST(Missions, OfEveryKindAreSafeInEverySea)
{
    ForSeeds(40, [](std::mt19937& random) {
        Deployment site = Between(random, 0, 1) == 0 ? MixedSite(random, Between(random, 0, 1) == 0)
                                                     : RandomLossySite(random);
        PutOnTracks(site, random, 150, 4);
        // A node that may leave the others cannot be sure of a receiver for the whole mission.
        for (LinkDetail& detail : site.linkDetails)
        {
            detail.toAll = detail.toAll && site.interference.model == Interference::Model::ALL;
        }
        SolveOptions options;
        ExpectSafeInEverySea(PlanAnyhow(random, site, options), random);
    });
}

TEST(Missions, ForASumNeverFallBehindOneBusyLink)
{
    using std::chrono::seconds;
    // Rounds far shorter than the delays fit for a few seconds only.
    Deployment mission;
    mission.nodes = {"A", "B", "C", "D"};
    mission.positions = {{}, {}, {2918, 1675, -49}, {299, 2145, -42}};
    mission.tracks = {{{seconds(0), {47, 2063, -20}}, {seconds(150), {126, 1826, -20}}},
                      {{seconds(0), {2709, 1843, -35}}, {seconds(150), {2950, 1930, -35}}},
                      {},
                      {}};
    mission.packet = WholeMilliseconds(50);
    mission.uncertainty = Uncertainty{2};
    EXPECT_GT(PlanDelayAware(mission, Maximising(Objective::SUM, {}, 60)).score, 0.97);
}

TEST(Missions, RouteOverWhicheverRelayIsInReachAndAreSilentWhileNoneIs)
{
    const Plan plan = PlanDelayAware(TwoRelaysInTurn(), Maximising(Objective::MAX_MIN, {}, 20));
    const std::vector<std::vector<Duration>> closing = ClosingTimes(plan);
    std::map<std::string, double> seconds;
    for (size_t index = 0; index < plan.phases.size(); ++index)
    {
        const MissionPhase& phase = plan.phases[index];
        const std::string way =
            phase.routes.empty() ? "none" : NameOfLink(plan.deployment, phase.routes[0].links[0]);
        seconds[way] += ToSeconds(EndOf(phase) - phase.start);
        if (way == "A->R1")
        {
            EXPECT_NEAR(ToSeconds(closing[index][0]), 295, 5);
        }
        else if (way == "A->R2")
        {
            EXPECT_EQ(closing[index][0], Duration::max());
        }
    }
    // A relay is in reach within 600 m of the line between the two.
    EXPECT_NEAR(seconds["A->R1"], 300, 5);
    EXPECT_NEAR(seconds["none"], 200, 5);
    EXPECT_NEAR(seconds["A->R2"], 400, 5);
    // The relay sends half of the time, for seven ninths of the mission.
    EXPECT_NEAR(plan.score, 0.5 * 7 / 9, 0.02);
}

TEST(Missions, RefuseAFlowThatNeverHasARoute)
{
    Deployment mission = TwoRelaysInTurn();
    mission.tracks[2] = {{{}, {-800, 100, 0}}, {std::chrono::seconds(900), {800, 100, 0}}};
    mission.tracks[3].clear();
    mission.interference.range = 500;
    mission.positions[3] = {0, 9000, 0};
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { PlanDelayAware(mission); }),
                         "A->B never has a chain of links that all hold at once"));
}

TEST(Missions, LeaveOutAFlowWithoutARouteIfItHasNoWeight)
{
    Deployment mission = TwoRelaysInTurn();
    mission.duration = std::chrono::seconds(100);
    mission.flows.push_back({0, 3, 0});
    EXPECT_TRUE(EverHasARoute(Completed(mission), 0));
    EXPECT_FALSE(EverHasARoute(Completed(mission), 1));
    EXPECT_NEAR(PlanDelayAware(mission, Maximising(Objective::MAX_MIN, {}, 5)).score, 0.5, 0.01);
}

TEST(Missions, CatchAShortContactInEveryRow)
{
    using std::chrono::seconds;
    // The ferry joins the two for 86 s on each crossing, and the buoy sends all the time.
    Deployment mission;
    mission.nodes = {"sensor", "gateway", "buoy", "ferry"};
    mission.positions = {{0, 0, 0}, {1600, 0, 0}, {1600, 500, 0}, {}};
    mission.tracks = {
        {},
        {},
        {},
        {{seconds(0), {100, 0, 0}}, {seconds(300), {1500, 0, 0}}, {seconds(600), {100, 0, 0}}}};
    mission.interference = {Interference::Model::RANGE, 1000};
    mission.packet = WholeMilliseconds(200);
    mission.flows = {{0, 1}, {2, 1}, {3, 1}};
    const SolveOptions options = Maximising(Objective::MAX_MIN, {}, 20);
    // While it lasts, four hops share the water.
    const double fair = 0.25 * 2 * 86 / 600;
    EXPECT_GT(PlanDelayAware(mission, options).score, 0.8 * fair);
    EXPECT_GT(PlanGreedy(mission, options).score, 0.5 * fair);
    EXPECT_GT(PlanNodeTdma(mission, options).score, 0.5 * fair);
    EXPECT_GT(PlanFramed(mission, options).score, 0.3 * fair);
}

TEST(Missions, ThatAreGivenCarryWhatTheyDidWhenPlanned)
{
    const Plan plan = PlanDelayAware(TwoRelaysInTurn(), Maximising(Objective::MAX_MIN, {}, 20));
    std::vector<MissionPhase> bare = plan.phases;
    for (MissionPhase& phase : bare)
    {
        phase.routes.clear();
    }
    EXPECT_NEAR(PlanFromPhases(TwoRelaysInTurn(), bare).score / plan.score, 1, 1e-9);
    std::swap(bare[0], bare[1]);
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { PlanFromPhases(TwoRelaysInTurn(), bare); }),
                         "phase 2: starts at"));
}

TEST(Seams, StartAtTheFirstTimeThatTheCheckerAllows)
{
    ForSeeds(30, [](std::mt19937& random) {
        Deployment site = MixedSite(random, Between(random, 0, 1) == 0);
        site.interference.model = Interference::Model::ALL;
        const Plan before = PlanGreedy(site);
        const Plan after = PlanDelayAware(site, Maximising(Objective::MAX_MIN, {}, 2));
        site = after.deployment;
        const MissionPhase old{{}, 3, before.timetable};
        std::vector<StartedTurn> started;
        AddStartedTurns(site, old, {}, EndOf(old), started);
        const size_t entry =
            Between(random, 0, static_cast<int>(after.timetable.entries.size()) - 1);
        const Duration step = WholeMilliseconds(10);
        const Duration start =
            Seam(site, started, site, after.timetable, {}).StartWith(entry, EndOf(old), step);
        const auto collides = [&](Duration time) {
            const MissionPhase next{time, 20, TurnedTo(after.timetable, entry)};
            return !FindMissionLosses(site, {old, next}, after.timing.margin, 1).empty();
        };
        EXPECT_FALSE(collides(start));
        // The planner's guards may be a little wider than the checker's.
        for (Duration time = start - step; !site.uncertainty && time >= EndOf(old); time -= step)
        {
            EXPECT_TRUE(collides(time));
        }
    });
}

} // namespace ns3::delaysched
