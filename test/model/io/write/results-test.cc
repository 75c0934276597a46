// SPDX-License-Identifier: GPL-2.0-only

#include "io/report/position-error.h"
#include "io/write/result-tables.h"
#include "io/write/run-notes.h"
#include "support.h"

#include <cmath>
#include <nlohmann/json.hpp>

namespace ns3::delaysched
{

namespace
{

Plan
TwoWayPlan(Duration period, std::vector<Timetable::Entry> entries)
{
    Deployment deployment;
    deployment.nodes = {"A", "\"B\""};
    deployment.positions = {{0, 0, 0}, {150, 0, 0}};
    deployment.packet = ParseDuration("200ms");
    return PlanFromTimetable(deployment, {period, ParseDuration("200ms"), std::move(entries)});
}

/// A saturated row that sends once in each period.
RunResult
RowWith(MacKind mac, const char* period, double bitsPerSecond, double delay)
{
    RunResult run;
    run.mac = mac;
    run.plan = TwoWayPlan(ParseDuration(period), {{Duration{}, 0}});
    run.plan->kind = mac == MacKind::DELAY_AWARE ? PlanKind::DELAY_AWARE : PlanKind::FRAMED;
    run.plan->score = run.plan->utilisation = run.throughputBps = bitsPerSecond;
    run.simulatedScore = bitsPerSecond;
    run.deliveryRatio = 1;
    run.light = {0.1, delay, 1, true};
    return run;
}

} // namespace

TEST(Results, RecordASpreadAndStillOpen)
{
    RunResult run = RowWith(MacKind::DELAY_AWARE, "1s", 1, 1);
    Plan& plan = run.plan.value();
    EXPECT_FALSE(nlohmann::json::parse(ToJson(plan)).contains("spread_s"));
    plan.deployment.spread = ParseDuration("50ms");
    EXPECT_EQ(nlohmann::json::parse(ToJson(plan))["spread_s"], 0.05);
    EXPECT_EQ(nlohmann::json::parse(ToJson(std::vector{run}))["runs"][0]["spread_s"], 0.05);
    const Scratch scratch;
    EXPECT_NO_THROW(LoadPlan(scratch.Write("plan.json", ToJson(plan)), plan.deployment));
}

TEST(Results, KeepEveryNanosecondOfATimetable)
{
    const std::chrono::nanoseconds period(1999999123456789);
    const std::chrono::nanoseconds start(1234567000000001);
    const auto document = nlohmann::json::parse(
        ToJson(TwoWayPlan(period, {{Duration{}, 0}, {ParseDuration("1s"), 0}, {start, 1}})));
    EXPECT_EQ(std::llround(document["period_s"].get<long double>() * 1e9L), period.count());
    EXPECT_EQ(std::llround(document["timetable"][2]["start_s"].get<long double>() * 1e9L),
              start.count());
    EXPECT_EQ(document["timetable"][2]["link"], "\"B\"->A");
    EXPECT_EQ(document["timetable"][2]["length_s"], 0.2);
    EXPECT_EQ(document["longest_wait_s"], document["period_s"]);
    for (const char* key : {"schedule", "period", "slot_s", "rates", "value", "optimal"})
    {
        EXPECT_FALSE(document.contains(key)) << key;
    }
}

TEST(Results, WriteTheRowsOfAnySchedule)
{
    ForSeeds(20, [](std::mt19937& random) {
        Solution solution;
        solution.schedule = RandomSchedule(random, 3, Between(random, 1, 120), 30);
        EXPECT_EQ(nlohmann::json::parse(ToJson(solution, {"a", "b", "c"}))["schedule"],
                  nlohmann::json(solution.schedule.Rows()));
    });
}

TEST(Results, ClaimNoMoreThanTheBoundProves)
{
    Plan plan = TwoWayPlan(ParseDuration("2s"), {{Duration{}, 0}, {ParseDuration("1.25s"), 1}});
    plan.kind = PlanKind::DELAY_AWARE;
    plan.score = 0.1;
    EXPECT_TRUE(Mentions(ToText(plan), "1.250"));
    EXPECT_FALSE(Mentions(ToText(plan), "any schedule"));
    plan.scoreBound = 0.1000001;
    EXPECT_TRUE(Mentions(ToText(plan), "within 0.01% of any schedule"));
    EXPECT_FALSE(Mentions(ToText(plan), "optimal"));
    plan.scoreBound = 0.1;
    EXPECT_TRUE(Mentions(ToText(plan), "optimal among all schedules"));
    plan.scoreBound = 0.45;
    EXPECT_FALSE(Mentions(ToText(plan), "any schedule"));
}

TEST(Results, ShowAGridOnlyWhereItWasGivenOrProvesSomething)
{
    Deployment site = LoadScenario("field:4,1500").deployment.value();
    const SolveOptions options = Maximising(Objective::MAX_MIN, {}, 10);
    const Plan free = PlanDelayAware(site, options);
    ASSERT_TRUE(free.onGrid && !free.solution.optimal);
    for (const char* line : {"upper bound", "value", "slot", "runner-up"})
    {
        EXPECT_FALSE(Mentions(ToText(free), line)) << line;
    }
    EXPECT_TRUE(Mentions(ToJson(free), "upper_bound"));
    site.slot = ParseDuration("50ms");
    EXPECT_TRUE(Mentions(ToText(PlanDelayAware(site, options)), "upper bound"));
    const Plan star = PlanDelayAware(LoadScenario("star:3,800").deployment.value(), options);
    EXPECT_TRUE(Mentions(ToText(star), "optimal there"));
}

TEST(Results, ShowNoDelayWhereNoneWasMeasured)
{
    std::vector<RunResult> runs{RowWith(MacKind::DELAY_AWARE, "2s", 100, 4),
                                RowWith(MacKind::FRAMED, "2s", 0, 0)};
    runs[1].flows = runs[0].flows = {{"A", "B"}};
    const auto row = nlohmann::json::parse(ToJson(runs))["runs"][1];
    for (const char* key : {"mean_delay_s", "p95_delay_s", "light_delay_s", "gain", "jain_index"})
    {
        EXPECT_TRUE(row.at(key).is_null()) << key;
    }
    EXPECT_TRUE(row["flows"][0].at("mean_delay_s").is_null());
    EXPECT_EQ(RunTables(runs, {})[0].rows[1][5], "-");
    EXPECT_TRUE(Mentions(FindingOf(runs, {}), "delay-aware waits 4 s"));
}

TEST(Results, AsCsvOpenAgainWhateverTheNames)
{
    const Scratch scratch;
    Deployment site = LoadScenario("field:3,900").deployment.value();
    const SolveOptions options = Maximising(Objective::MAX_MIN, {}, 1);
    for (const char* name :
         {"A ", " A", "A\t", "\u00a0A", "#A", "%A", "//A", "=A", "A+B", "A|B", "A,\"B", "*"})
    {
        SCOPED_TRACE(name);
        site.nodes = {name, "B", "C"};
        for (const Plan& plan : {PlanGreedy(site, options), PlanNodeTdma(site, options)})
        {
            const Plan again = LoadPlan(scratch.Write("plan.csv", ToCsv(plan)), site);
            ASSERT_EQ(again.timetable.entries.size(), plan.timetable.entries.size());
            for (size_t entry = 0; entry < plan.timetable.entries.size(); ++entry)
            {
                EXPECT_EQ(LinksOf(again.timetable, entry), LinksOf(plan.timetable, entry));
            }
        }
    }
    site.nodes = {"B ", "B", "C"};
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { ToCsv(PlanGreedy(site, options)); }),
                         "cannot be told apart"));
}

TEST(Results, RoundAToleranceDown)
{
    EXPECT_EQ(MetresInWords(0.0038399), "3.83 mm");
    EXPECT_EQ(MetresInWords(24.999), "24.9 m");
    EXPECT_EQ(MetresInWords(9e-8), "0 mm");
    EXPECT_EQ(MetresInWords(25), "25 m");
}

TEST(Results, FindWhoLeadsWhoeverItIs)
{
    std::vector<RunResult> runs{RowWith(MacKind::DELAY_AWARE, "2s", 100, 4),
                                RowWith(MacKind::FRAMED, "2s", 150, 9),
                                RowWith(MacKind::TDMA, "2s", 50, 4.1),
                                RowWith(MacKind::ALOHA, "2s", 20, 1)};
    runs[3].light->deliveryRatio = 0.5;
    runs[2].simulatedScore = 200;
    EXPECT_EQ(FindingOf(runs, ConditionsOf(runs)),
              "In an exact sea, framed carries most: 150 b/s, against 100 b/s for delay-aware. "
              "By the max-min score, the gain of delay-aware is 0.50x over the best baseline, "
              "tdma. At a load of 0.1, of the rows that deliver most packets, delay-aware "
              "and tdma wait least: about 4 s, against 9 s for framed.");
}

TEST(Results, NameWhatHeldOurRowBack)
{
    std::vector<RunResult> runs{RowWith(MacKind::DELAY_AWARE, "2s", 100, 4),
                                RowWith(MacKind::FRAMED, "9s", 105, 9)};
    RunConditions conditions;
    const auto says = [&](const char* reason) {
        return Mentions(ToText(NoteTable(runs, conditions)), reason);
    };
    EXPECT_TRUE(says("each doubling has to earn 3%"));
    runs[1].plan->score = 120;
    EXPECT_TRUE(says("more --work"));
    runs[1].plan->score = 100;
    EXPECT_TRUE(says("a longer --duration"));
    runs[1].simulatedScore = 80;
    EXPECT_TRUE(says("80.0% of delay-aware's; --objective sum"));
    runs[1].simulatedScore = 105;
    conditions.solve.maxPeriodTime = ParseDuration("5s");
    EXPECT_TRUE(says("--max-period"));
    runs[0].plan->deployment.slot = ParseDuration("2s");
    EXPECT_TRUE(says("slot of 2 s"));
    runs[0].total.drops[static_cast<size_t>(DropReason::INTERFERENCE)] = 1;
    runs[0].deliveryRatio = 0.9;
    EXPECT_TRUE(says("--uncertainty"));
}

TEST(Pages, DrawWhatAPositionErrorCosts)
{
    // B sends 1 ms after A's packet has passed, so they may be 1.5 m farther apart.
    const Plan plan =
        TwoWayPlan(ParseDuration("2s"), {{Duration{}, 0}, {ParseDuration("301ms"), 1}});
    const PositionErrorCurves curves = CurvesOfPositionError({&plan, &plan}, 1).value();
    EXPECT_EQ(curves.kept[0], curves.kept[1]);
    for (size_t error = 0; curves.metres.at(error) <= 0.75; ++error)
    {
        EXPECT_NEAR(curves.kept[0][error], 1, 1e-9);
    }
    // Large errors part the nodes in a good half of the draws, and cost one packet of two.
    EXPECT_NEAR(curves.kept[0].back(), 0.7, 0.15);
}

TEST(Pages, SpeakOnlyOfTheirOwnRows)
{
    Deployment line = LineDeployment(3, 1);
    line.packet = ParseDuration("500ms");
    std::vector<RunResult> runs(1);
    runs[0].mac = MacKind::FRAMED;
    runs[0].plan = PlanFramed(line);
    const std::string page = ToHtml(runs, {});
    EXPECT_TRUE(Mentions(page, "framed, by burst"));
    EXPECT_FALSE(Mentions(page, "cross in flight"));
    EXPECT_FALSE(Mentions(page, "delay-aware"));
    EXPECT_TRUE(
        Mentions(ToHtml(PlanDelayAware(LineDeployment(3, 1)), {}, {}), "Packets cross in flight"));
}

} // namespace ns3::delaysched
