// SPDX-License-Identifier: GPL-2.0-only

#include "support.h"

namespace ns3::delaysched
{

namespace
{

template <typename Kind>
void
ExpectRefusal(const std::string& json, const std::string& place)
{
    const Scratch scratch;
    const std::string path = scratch.Write("bad.json", json);
    EXPECT_TRUE(Mentions(MessageOf<Kind>([&] { NetworkOf(LoadScenario(path)); }), place))
        << json.substr(0, 200);
}

} // namespace

TEST(Scenario, BadInputNamesCauseAndPlace)
{
    const std::string pair = R"({"delays": [[0, 1], [1, 0]], )";
    for (
        const auto& [json, place] : std::vector<std::pair<std::string, std::string>>{
            {"", "not valid JSON"},
            {"{\n\"links\": [}", "line 2"},
            {"[1]", "must be a JSON object"},
            {R"({"nodes": )" + std::string(100000, '['), "nested more than 32 deep, under 'nodes'"},
            {R"({"links": ["a"], "colisions": []})", "unknown key 'colisions'"},
            {R"({"links": ["a", "a"]})", "links[1]: duplicate link name 'a'"},
            {R"({"links": ["a"], "collisions": [{"link": "a", "with": [["b", 1]]}]})",
             "collisions[0].with[0][0]: unknown link 'b'"},
            {R"({"links": ["a"], "collisions": [{"link": "a", "with": [["a", 0.5]]}]})",
             "with[0][1]: must be a whole number"},
            {R"({"links": ["a"], "collisions": [{"link": "a", "with": [["a", 0]]}]})",
             "collisions[0]: 'a' cannot collide with itself"},
            {R"({"format": 2, "future": 1})", "format: 2 is unknown"},
            {R"({"delays": [[0, 1], [1]]})", "delays[1]: has 1 entries, but needs 2"},
            {R"({"delays": [[0, -1], [1, 0]]})", "delays[0][1]: a delay must not be negative"},
            {R"({"nodes": [{"name": "A", "position": [0, 0, 0]}, {"name": "A", "position": [1, 0, 0]}]})",
             "nodes[1].name: duplicate"},
            {R"({"nodes": "absent.csv"})", "absent.csv: cannot be read"},
            {pair + R"("slot": "0s"})", "slot: must be longer than zero"},
            {pair + R"("slot": "fast"})", "slot: 'fast' is not a time"},
            {pair + R"("slot": "1s", "slot": "2s"})", "'slot' appears twice"},
            {pair + R"("packet": "1s..100ms"})", "packet: the range '1s..100ms' must give"},
            {pair + R"("packet": "100..200ms"})", "write it as 100ms..1s"},
            {pair + R"("links": [{"from": "1", "to": []}]})", "links[0].to: needs at least one"},
            {pair + R"("modem": {"bit_rate": 0}})", "modem.bit_rate: must be above 0"},
            {pair + R"("columns": {"deep": "a"}})", "columns: unknown key 'deep'"},
            {pair + R"("speed": 0})", "speed: must be positive"},
            {pair + R"("links": [["1", "3"]]})", "links[0][1]: unknown node '3'"},
            {pair + R"("links": [["1", "1"]]})", "1->1 ends where it starts"},
            {pair + R"("interference": {"model": "range"}})",
             "interference: the key 'range' is missing"},
            {pair + R"("links": [["1", "2"]], "interference": {"model": "range", "range": 10}})",
             "1->2 cannot hear"},
            {pair + R"("medium": "acoustic"})", "needs a packet"}})
    {
        ExpectRefusal<InputError>(json, place);
    }
}

TEST(Scenario, AbsurdSizesHitALimit)
{
    ExpectRefusal<LimitError>(R"({"delays": [[0, 1e300], [1, 0]]})", "delays[0][1]");
    ExpectRefusal<LimitError>(
        R"({"links": ["a"], "collisions": [{"link": "a", "with": [["a", 1e12]]}]})",
        "slots of delay");
    EXPECT_THROW(LoadScenario("line:99999999999999999999,2"), LimitError);
    const Scratch scratch;
    std::filesystem::resize_file(scratch.Write("big.json", ""), 65 << 20);
    EXPECT_TRUE(Mentions(MessageOf<LimitError>([&] { LoadScenario(scratch.PathOf("big.json")); }),
                         "64 MiB"));
}

TEST(Scenario, CellsAndElementsAreCountedBeforeTheyAreKept)
{
    const auto repeated = [](const std::string& part, size_t times) {
        std::string text;
        for (size_t each = 0; each < times; ++each)
        {
            text += part;
        }
        return text;
    };
    const Scratch scratch;
    const auto limitOf = [&](const std::string& path) {
        return MessageOf<LimitError>([&] { LoadScenario(path); });
    };
    const std::string commas = scratch.Write("table", std::string(10000001, ','));
    for (const std::string& path : {commas,
                                    scratch.Write("spaces", repeated("1 ", 2000002)),
                                    scratch.Write("a.json", R"({"delays": "table"})")})
    {
        EXPECT_TRUE(Mentions(limitOf(path), "too many cells: the limit is 2000000"));
    }
    const std::string list = scratch.Write("b.json", R"({"channel": "list"})");
    for (const auto& [text, message] :
         {std::pair(std::string(7000001, ','), "too many cells: the limit is 7000000"),
          std::pair(std::string(1000001, ','), "too many bytes in a line"),
          std::pair(repeated("a\n", 1100001), "too many lines: the limit is 1100000")})
    {
        scratch.Write("list", text);
        EXPECT_TRUE(Mentions(limitOf(list), message));
    }
    EXPECT_THROW(LoadPlan(commas, LineDeployment(2, 1)), LimitError);
    EXPECT_TRUE(
        Mentions(limitOf(scratch.Write("c.json", R"({"nodes": [)" + repeated("[],", 2500000))),
                 "c.json: too many values in JSON: the limit is 5000000"));
    EXPECT_TRUE(Mentions(limitOf(scratch.Write("d.gpx", "<gpx>" + repeated("<a b=''/>", 500000))),
                         "too many elements and attributes in XML: the limit is 1000000"));
    const std::string comment = R"(/* " */ // )" + std::string(5000001, ',');
    EXPECT_EQ(limitOf(scratch.Write("e.json", comment + "\n" + R"({"delays": [[0, 1], [1, 0]]})")),
              "no error");
}

TEST(Scenario, ACodeRateSetsTheThreshold)
{
    const Scratch scratch;
    const Scenario scenario = LoadScenario(scratch.Write(
        "a.json",
        R"({"delays": [[0, 1], [1, 0]], "interference": {"model": "sinr", "code_rate": 2}})"));
    EXPECT_NEAR(scenario.deployment->interference.thresholdDb, 11.761, 1e-3)
        << "log2(1 + 15) / 2 = 2";
}

TEST(Scenario, LinksAndModemsHaveTheirDetails)
{
    const Scratch scratch;
    const Deployment site = Completed(LoadScenario(scratch.Write("a.json", R"({
        "delays": [[0, 1, 1], [1, 0, 1], [1, 1, 0]],
        "links": [{"from": 1, "to": "all", "packet": "2s"}, {"from": 2, "to": [3, 1], "weight": 2},
                  [3, 1]],
        "modem": {"bit_rate": 46.9, "payload_bytes": 6, "overhead": "100ms"},
        "turnaround": "50ms"})"))
                                          .deployment.value());
    EXPECT_EQ(LinkNames(site), (std::vector<std::string>{"1->*", "2->3+1", "3->1"}));
    EXPECT_EQ(OwnPacketOf(site, 0), ParseDuration("2s"));
    EXPECT_EQ(site.linkDetails[1].weight, 2);
    EXPECT_NEAR(ToSeconds(site.packet.value()), 0.1 + 80 / 46.9, 2e-9);
    EXPECT_EQ(site.turnaround, ParseDuration("50ms"));
    const Deployment free =
        LoadScenario(
            scratch.Write(
                "b.json",
                R"({"delays": [[0, 1], [1, 0]], "links": "broadcast", "packet": "100ms..1s"})"))
            .deployment.value();
    EXPECT_EQ(free.shortestPacket, ParseDuration("100ms"));
    EXPECT_EQ(free.packet, ParseDuration("1s"));
    EXPECT_EQ(LinkNames(Completed(free)), (std::vector<std::string>{"1->*", "2->*"}));
}

TEST(Formats, Version1StillOpens)
{
    const Deployment deployment = Case("../formats/1/deployment.json").deployment.value();
    const ScheduleFile file = LoadSchedule(SOURCE_DIR "/test/formats/1/schedule.json");
    const Plan plan =
        PlanFromSchedule(deployment,
                         {file.slot.value(), file.packet.value(), file.margin.value()},
                         file.schedule,
                         file.routes);
    EXPECT_EQ(LinkNames(plan.deployment), file.links);
    EXPECT_EQ(plan.solution.flowRates, (std::vector<Rational>{{1, 4}, {1, 8}}));
    EXPECT_GE(plan.tolerance.value(), ParseDuration("4.9ms"));
    EXPECT_EQ(deployment.paths[0][1].spread, ParseDuration("20ms"));
    EXPECT_EQ(
        Solve(Case("../formats/1/links.json").network.value(), Maximising(Objective::SUM)).value,
        2);
}

TEST(Schedules, SurviveSavingAndExport)
{
    const Scratch scratch;
    Deployment line = LineDeployment(2, 1);
    line.nodes = {"=1+1", "a,\"b\"", "c"};
    const Plan plan = PlanFromSchedule(line, ChooseTiming(line), Schedule::FromRows({"10", "01"}));
    SaveFile(scratch.PathOf("plan.json"), ToJson(plan));
    const ScheduleFile file = LoadSchedule(scratch.PathOf("plan.json"));
    EXPECT_EQ(file.schedule.Rows(), plan.solution.schedule.Rows());
    EXPECT_EQ(file.packet, plan.timing.packet);
    EXPECT_EQ(ToCsv(plan),
              "node,time_s,destination,period_s\n'=1+1,0.000000000,\"a,\"\"b\"\"\",2."
              "000000000\n\"a,\"\"b\"\"\",1.000000000,c,2.000000000\n");
    EXPECT_THROW(SaveFile(scratch.PathOf("no/folder"), "text"), InputError);
}

} // namespace ns3::delaysched
