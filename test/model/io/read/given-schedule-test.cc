// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/losses.h"
#include "io/read/schedule-forms.h"
#include "support.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// A | stands for the end of a line.
Plan
PlanOfTyped(std::string text, const Deployment& deployment)
{
    std::replace(text.begin(), text.end(), '|', '\n');
    const Scratch scratch;
    return LoadPlan(scratch.Write("schedule.any", text), deployment);
}

/// Each entry as link, start and length, and then the period.
std::string
Spelled(const Plan& plan)
{
    std::string text;
    for (size_t entry = 0; entry < plan.timetable.entries.size(); ++entry)
    {
        const auto [start, link] = plan.timetable.entries[entry];
        text += NameOfLink(plan.deployment, link) + " " + FormatDuration(start) + " " +
                FormatDuration(LengthOf(plan.timetable, entry)) + ", ";
    }
    return text + FormatDuration(plan.timetable.period);
}

Deployment
Gateway()
{
    const Scratch scratch;
    return LoadScenario(scratch.Write("site.json", R"({
        "nodes": ["A", "B", "C", "=D"],
        "delays": [[0, 1, 1, 1], [1, 0, 1, 1], [1, 1, 0, 1], [1, 1, 1, 0]],
        "links": [{"from": "A", "to": "all", "packet": "50ms"}, {"from": "B", "to": ["A", "C"]},
                  ["B", "A"], ["=D", "A"]],
        "packet": "200ms"})"))
        .deployment.value();
}

} // namespace

TEST(GivenSchedules, KeepEveryNanosecondThroughJsonAndCsv)
{
    Deployment site = Gateway();
    site.shortestPacket = ParseDuration("1ms");
    ForSeeds(20, [&](std::mt19937& random) {
        const auto below = [&](Duration most) -> Duration {
            return std::chrono::nanoseconds(
                std::uniform_int_distribution<int64_t>(0, most.count() / 1000 - 1)(random));
        };
        const Duration second = std::chrono::seconds(1);
        Timetable timetable{second + below(second * (Between(random, 0, 1) == 1 ? 1999999 : 10)),
                            {},
                            {}};
        for (uint32_t link = 0; link < 4; ++link)
        {
            timetable.entries.push_back({below(timetable.period), link});
            timetable.lengths.push_back(second / 20 + below(second / 10));
        }
        const Plan plan = PlanFromTimetable(site, timetable);
        EXPECT_EQ(Spelled(PlanOfTyped(ToCsv(plan), site)), Spelled(plan));
        EXPECT_EQ(Spelled(PlanOfTyped(ToJson(plan), site)), Spelled(plan));
    });
}

TEST(GivenSchedules, MayBeTyped)
{
    const char* aligned = "link      start   length  period|A->B+C+=D  0s      50ms    3s|"
                          "B -> A+C  500ms   0.2     3s|=D->A     1.25    0.2     3s";
    for (const char* text :
         {"node,time_s,destination,period_s|A,0,*,3|B,0.5,A+C,3|'=D,1.25,A,3",
          "My plan||From;To;Start (ms);Period (s)|=D;;1250;3|B;C + A;500;|A;all;0,0;|#B;A;2000;",
          aligned,
          "node,to,start,end,period|A,broadcast,0,0.05,3|B,\"A, C\",0.5,0.7,3|=D,A,1.25,1.45,3",
          R"({"period_s": 3, "timetable": [{"link": "=D->A", "start_s": 1.25},
              {"link": "A->*", "start_s": 0}, {"link": "B->A+C", "start_s": "500ms"}]})"})
    {
        EXPECT_EQ(Spelled(PlanOfTyped(text, Gateway())),
                  "A->* 0s 50ms, B->A+C 500ms 200ms, =D->A 1.25s 200ms, 3s")
            << text;
    }
}

TEST(GivenSchedules, MayBeAMatrixOfNodesBySlots)
{
    for (const char* text : {"1 1 0|0 0 1|0 0 0",
                             "1,1,0|0,0,1",
                             "110|001|000",
                             "[[1E+00, 1, 0], [0, 0, 1]]",
                             "# from numpy|1.0e+00 1.0e+00 0.0e+00|0.0e+00 0.0e+00 1.0e+00",
                             "[[1, 1, 0],| [0, 0, 1],| [0, 0, 0]]",
                             "TDMA plan|node;0;1;2|2;0;0;1|1;1;1;0",
                             ",slot 1,slot 2,slot 3|1,1,1,0|2,0,0,1|3,0,0,0"})
    {
        EXPECT_EQ(PlanOfTyped(text, LineDeployment(2, 1)).solution.schedule.Rows(),
                  (std::vector<std::string>{"110", "001"}))
            << text;
    }
}

TEST(GivenSchedules, MayCountSlotsOrNameADestinationInEach)
{
    Deployment site = LoadScenario("grid:1,3,100").deployment.value();
    site.slot = ParseDuration("1s");
    for (const char* text : {"2 3 0|0 0 1|0 0 0",
                             "2 3 -2|-1 0 1|0 -1 0",
                             "2,3,-|-,-,1|-,-,-",
                             "node,0,1,2|2,0,0,1|3,0,0,0|1,2,3,0",
                             "slot,node,destination|0,1,2|1,1,3|2,2,1",
                             "Slot;Link|3;2->1|1;1->2|2;1->3",
                             "slot,from,to,period|0,1,2,3|1,1,3,|2,2,1,",
                             "slot,from,to,period_ms|0,1,2,3000|1,1,3,|2,2,1,"})
    {
        EXPECT_EQ(Spelled(PlanOfTyped(text, site)),
                  "1->2 0s 200ms, 1->3 1s 200ms, 2->1 2s 200ms, 3s")
            << text;
    }
    EXPECT_EQ(Spelled(PlanOfTyped("2 0|1 0|0 0", site)), "1->2 0s 200ms, 2->1 0s 200ms, 2s");
    EXPECT_EQ(PlanOfTyped("2 0|3 0|1 0", site).timetable.entries.size(), 3U) << "all send at once";
    site.broadcast = true;
    EXPECT_EQ(Spelled(PlanOfTyped("slot,node|0,1|2,3", site)), "1->* 0s 200ms, 3->* 2s 200ms, 3s");
    site.broadcast = false;
    site.nodes = {"0", "1", "2"};
    EXPECT_EQ(Spelled(PlanOfTyped("2 -|- 0|- -", site)), "0->2 0s 200ms, 1->0 1s 200ms, 2s");
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { PlanOfTyped("0 2|0 0|0 0", site); }),
                         "write - in each idle slot"));
}

TEST(GivenSchedules, ShareTurnsWhateverTheNames)
{
    Deployment site = LoadScenario("grid:1,4,100").deployment.value();
    site.nodes = {"a->b", "=B", "C|D", "C"};
    site = Completed(site);
    const LinkDirectory links(site);
    EXPECT_EQ(links.Named("a->b->=B|C|D|C"), (std::vector<uint32_t>{0, 1, 2}));
    EXPECT_EQ(links.Named("a->b->C|C|D"), (std::vector<uint32_t>{2, 1}));
    EXPECT_EQ(links.Between(0, "C|D"), std::vector<uint32_t>{1});
    EXPECT_EQ(links.Between(0, "'=B | C"), (std::vector<uint32_t>{0, 2}));
    EXPECT_THROW(links.Between(0, "C|C"), InputError);
    EXPECT_THROW(links.Between(0, "C|"), InputError);
}

TEST(GivenSchedules, KeepSharedTurnsAndAcknowledgementsThroughJsonAndCsv)
{
    Deployment site = LoadScenario("grid:1,3,300").deployment.value();
    site.nodes = {"A", "=B", "C|D"};
    site.links = {{0, 1}, {0, 2}};
    site.modem = Modem{5000, 0};
    Deployment reliable = site;
    reliable.reliable = true;
    reliable = Completed(reliable);
    const Duration second = std::chrono::seconds(1);
    const Duration ack = AckTime(reliable).value();
    const Plan plan = PlanFromTimetable(reliable,
                                        {3 * second,
                                         {},
                                         {{{}, 0}, {second, 2}, {2 * second, 3}},
                                         {second / 5, ack, ack},
                                         {{1}, {}, {}}});
    EXPECT_TRUE(Mentions(ToCsv(plan), "A,0.000000000,'=B|C|D,"));
    const Scratch scratch;
    // Only JSON says that the links are reliable.
    for (const auto& [text, scenario] : {std::pair(ToCsv(plan), reliable), {ToJson(plan), site}})
    {
        const Plan read = LoadPlan(scratch.Write("plan", text), scenario);
        EXPECT_EQ(Spelled(read), Spelled(plan));
        EXPECT_EQ(read.timetable.sharedWith, plan.timetable.sharedWith);
        EXPECT_EQ(read.deployment.modem.value().payloadBytes, reliable.modem.value().payloadBytes);
    }
}

TEST(GivenSchedules, BringTheirUncertaintyUnlessOneIsStated)
{
    const std::string text = R"({"period_s": 3, "timetable": [{"link": "1->2", "start_s": 0}],
        "uncertainty": {"position": 5, "clock": "2ms"}, "radii": {"2": 70}})";
    Deployment site = LoadScenario("grid:1,2,900").deployment.value();
    const Deployment taken = PlanOfTyped(text, site).deployment;
    EXPECT_EQ(taken.uncertainty.value().clock, ParseDuration("2ms"));
    EXPECT_EQ(taken.radii, (std::vector<std::optional<double>>{std::nullopt, 70}));
    site.uncertainty = Uncertainty{1};
    const Deployment kept = PlanOfTyped(text, site).deployment;
    EXPECT_EQ(kept.uncertainty.value().clock, Duration::zero());
    EXPECT_TRUE(kept.radii.empty());
}

TEST(GivenSchedules, NameTheLineOfAMistake)
{
    const auto expect = [](const Deployment& site, const std::string& text, const char* message) {
        EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { PlanOfTyped(text, site); }), message));
    };
    const std::string top = "node,time_s,destination,period_s,length_s|B,0,A,3|";
    expect(Gateway(), top + "b,1,A,3", "line 3: unknown node 'b'; is it 'B'?");
    expect(Gateway(),
           top + "B,1,C,3",
           "line 3: the scenario has no link B->C; 'B' has B->A+C, B->A");
    expect(Gateway(), top + "B,1,,3", "line 3: the destination is missing");
    expect(Gateway(), top + "B,3,A,3", "line 3: the start, 3s, must lie within");
    expect(Gateway(), top + "B,-1,A,3", "line 3: time: a time must not be negative");
    expect(Gateway(), top + "B,1,A,4", "line 3: the period is 4s here, but 3s above");
    expect(Gateway(), top + "A,1,*,3,0.04", "line 3: the length of 40ms is too short for A->*");
    expect(Gateway(), "node,time_s,destination|B,0,A", "line 1: the column period_s is missing");
    expect(Gateway(),
           R"({"period_s": 3, "timetable": [{"link": "B->A", "start": 0}]})",
           "timetable[0]: unknown key 'start'");
    expect(Gateway(), "1 0|0 0|0 0|0 0", "give --slot");
    expect(Gateway(), "Dear reader", "The accepted forms are");
    const Deployment line = LineDeployment(2, 1);
    expect(line, "1 x 0|0 0 1|0 0 0", "line 1: 'x' in column 2 is neither 0 nor 1");
    expect(line, "#DIV/0!,1,0|0,0,1|0,0,0", "line 1: '#DIV/0!' in column 1");
    expect(line, "1 1 0|0 1", "line 2: has 2 slots, but the first row has 3");
    expect(line, "1 0|0 1|1 0", "line 3: node '3' sends, but has 0 outgoing links");
    expect(line, "1 0|0 1|0 0|0 0", "the matrix has 4 rows, but the scenario has 3 nodes");
}

} // namespace ns3::delaysched
