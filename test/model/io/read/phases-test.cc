// SPDX-License-Identifier: GPL-2.0-only

#include "io/csv.h"
#include "io/read/size-limits.h"
#include "io/write/plan-measures.h"
#include "support.h"

#include <map>
#include <nlohmann/json.hpp>

namespace ns3::delaysched
{

namespace
{

using std::chrono::milliseconds;
using std::chrono::nanoseconds;
using std::chrono::seconds;

/// A vehicle that leaves two fixed nodes at 1 m/s, for ten hours.
Deployment
LongMission()
{
    Deployment mission;
    mission.nodes = {"auv", "a", "b"};
    mission.positions = {{}, {0, 300, 0}, {0, -600, 0}};
    mission.tracks = {{{{}, {}}, {seconds(36000), {36000, 0, 0}}}, {}, {}};
    mission.packet = milliseconds(200);
    return mission;
}

/// They may collide. Some are empty, and some share turns or have other lengths.
std::vector<MissionPhase>
RandomPhases(std::mt19937& random)
{
    const auto any = [&](int most) { return nanoseconds(Between(random, 0, most)); };
    std::vector<MissionPhase> phases(Between(random, 2, 6));
    Duration end = seconds(Between(random, 0, 30000));
    for (MissionPhase& phase : phases)
    {
        phase = {end + any(999999999), Between(random, 1, 9), {seconds(9) + any(999), {}, {}}};
        Timetable& timetable = phase.timetable;
        const int turns = Between(random, &phase == &phases[1] ? 1 : 0, 8);
        for (int turn = 0; turn < turns; ++turn)
        {
            const auto link = static_cast<uint32_t>(Between(random, 0, 5));
            timetable.entries.push_back({seconds(turn) + any(999999999), link});
            timetable.lengths.emplace_back(milliseconds(100 * Between(random, 1, 2)));
            timetable.sharedWith.emplace_back(Between(random, 0, 4) / 4, link ^ 1U);
        }
        end = EndOf(phase);
    }
    return phases;
}

/// Every transmission of a mission: its start, its length and its links.
using Transmissions = std::vector<std::tuple<Duration, Duration, std::vector<uint32_t>>>;

Transmissions
TransmissionsOf(const std::vector<MissionPhase>& phases)
{
    Transmissions all;
    for (const auto& [start, rounds, timetable, routes] : phases)
    {
        for (int64_t round = 0; round < rounds; ++round)
        {
            for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
            {
                all.emplace_back(start + round * timetable.period + timetable.entries[entry].start,
                                 LengthOf(timetable, entry),
                                 LinksOf(timetable, entry));
            }
        }
    }
    return all;
}

Plan
PlanInFile(const std::string& text, const Deployment& mission = LongMission())
{
    const Scratch scratch;
    return LoadPlan(scratch.Write("phases", text), mission);
}

std::string
WhyRefused(const std::string& text)
{
    return MessageOf<Error>([&] { PlanInFile(Replaced(text, {{"/", "\n"}})); });
}

} // namespace

TEST(PhaseFiles, GiveBackEveryNanosecond)
{
    ForSeeds(30, [](std::mt19937& random) {
        const std::vector<MissionPhase> phases = RandomPhases(random);
        Deployment mission = LongMission();
        mission.duration = seconds(35000);
        const Plan plan = PlanFromPhases(mission, phases);
        for (const std::string& text : {ToJson(plan), ToCsv(plan)})
        {
            const Plan read = PlanInFile(text);
            EXPECT_EQ(read.phases.size(), phases.size());
            EXPECT_EQ(TransmissionsOf(read.phases), TransmissionsOf(phases));
            EXPECT_EQ(read.deployment.duration,
                      text[0] == '{' ? seconds(35000) : EndOf(phases.back()));
        }
    });
}

TEST(PhaseFiles, StateTheLongestWaitOfTheWholeMission)
{
    ForSeeds(30, [](std::mt19937& random) {
        const Plan plan = PlanFromPhases(LongMission(), RandomPhases(random));
        std::map<uint32_t, Duration> last;
        Duration longest{};
        for (const auto& [start, length, links] : TransmissionsOf(plan.phases))
        {
            for (const uint32_t link : links)
            {
                longest = std::max(longest, start - last[link]);
                last[link] = start;
            }
        }
        for (const auto& [link, start] : last)
        {
            longest = std::max(longest, plan.deployment.duration.value() - start);
        }
        const auto document = nlohmann::json::parse(ToJson(plan));
        EXPECT_NEAR(document["longest_wait_s"], ToSeconds(longest), 1e-10);
        for (const char* key : {"period_s", "timetable", "schedule", "slot_s", "routes"})
        {
            EXPECT_FALSE(document.contains(key)) << key;
        }
        EXPECT_TRUE(document.at("continuous_bound").is_null());
    });
}

TEST(PhaseFiles, MayBeTypedByHand)
{
    const Duration packet = milliseconds(200);
    const Transmissions expected{{seconds(1), packet, {0}},
                                 {seconds(2), packet, {3}},
                                 {seconds(4), packet, {0}},
                                 {seconds(5), packet, {3}},
                                 {seconds(10), packet, {4}}};
    for (const std::string text :
         {R"({"phases": [{"start_s": 1, "period_s": 3, "rounds": 2, "timetable": [
              {"link": "a->b", "start_s": 1}, {"link": "auv->a", "start_s": 0}]},
              {"start_s": 10, "period_s": 5, "rounds": 1, "timetable": [
              {"link": "b->auv", "start_s": 0}]}]})",
          "phase start,rounds,period,link,start\n1,2,3,auv->a,0\n,,,a->b,1\n10,1,5,b->auv,0\n",
          "from;to;time (ms);period;phase_start_s;rounds\nb;auv;0;5;10;1\na;b;1000;3;1;2\n"
          "auv;a;0;;1;\n"})
    {
        Deployment fixed = LongMission();
        fixed.tracks.clear();
        for (const Deployment& site : {LongMission(), fixed})
        {
            const Plan plan = PlanInFile(text, site);
            EXPECT_EQ(TransmissionsOf(plan.phases), expected);
            EXPECT_EQ(MissionLengthOf(plan), seconds(15));
            EXPECT_EQ(MeanPeriodOf(plan), nanoseconds(3666666666));
        }
    }
}

TEST(PhaseFiles, AreRefusedByTheirPlace)
{
    const std::string header = "link,time_s,period_s,phase_start_s,rounds/";
    for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
             {header + "a->b,0,3,0,2/a->b,0,3,5,1", "line 3: the phase starts at 5s, but the one"},
             {header + "a->b,0,3,0,2/b->a,1,4,0,2", "line 3: the period is 4s here, but 3s above"},
             {header + "a->b,0,3,0,2/b->a,1,3,0,3", "line 3: the phase has 3 rounds here, but 2"},
             {header + "a->b,0,3,0,1.5", "line 2: '1.5' under 'rounds' is not a whole number"},
             {header + "a->b,0,3,0,", "line 2: no value for 'rounds'"},
             {header + "a->b,0,3,,1", "line 2: no value for 'phase_start_s'"},
             {header + "a->b,3,3,0,1", "line 2: the start, 3s, must lie within the period"},
             {header + "a->b,0,3,0,1e14", "line 2: the phase ends at 3e+14 s"},
             {header + "a->b,0,3,0,1/,1,3,0,1", "line 3: names no sender"},
             {"link,time_s,period_s,phase_start_s/a->b,0,3,0", "the column rounds is missing"},
             {R"({"phases": []})", "phases: needs at least one phase"},
             {R"({"phases": [{"start_s": 0, "period_s": 0, "rounds": 1, "timetable": []}]})",
              "phases[0].period_s: must be longer than zero"},
             {R"({"phases": [{"start_s": 0, "period_s": 1, "round": 1, "timetable": []}]})",
              "phases[0]: unknown key 'round'"},
             {R"({"phases": [{"start_s": 0, "period_s": 1, "rounds": 0, "timetable": []}]})",
              "phases[0].rounds: must be a whole number from 1"}})
    {
        EXPECT_TRUE(Mentions(WhyRefused(text), message));
    }
}

TEST(PhaseFiles, OfAShorterMissionHaveItsLinks)
{
    // The vehicle comes within reach of b only after 10 minutes.
    Deployment mission = LongMission();
    mission.tracks[0] = {{{}, {0, 400, 0}}, {seconds(1000), {0, -600, 0}}};
    mission.interference = {Interference::Model::RANGE, 400};
    const auto linksWith = [&](const std::string& link) {
        const std::string text = "link,time,period,phase_start,rounds\n" + link + ",0,5,0,20";
        const Plan plan = PlanInFile(text, mission);
        EXPECT_EQ(NameOfTurn(plan.deployment, plan.timetable, 0), link);
        return Listed(LinkNames(plan.deployment));
    };
    EXPECT_EQ(linksWith("a->auv"), "auv->a, a->auv");
    EXPECT_EQ(linksWith("b->auv"), "auv->a, auv->b, a->auv, b->auv");
}

TEST(PhaseFiles, AreNotWrittenIfTheyWouldNotOpen)
{
    EXPECT_TRUE(Mentions(
        MessageOf<LimitError>([] { RequireReadablePhases(std::string(MAX_TABLE_CELLS + 1, ',')); }),
        "plan a shorter --duration"));
}

} // namespace ns3::delaysched
