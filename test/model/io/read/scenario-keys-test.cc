// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/losses.h"
#include "io/read/scenario-keys.h"
#include "support.h"

namespace ns3::delaysched
{

namespace
{

using KeyList = std::vector<std::pair<std::string, std::string>>;

Deployment
SiteWithKeys(const std::string& source, const KeyList& keys = {}, uint64_t seed = 1)
{
    return Completed(ReadScenario(source, {"", {}, {}, seed, keys}).deployment.value());
}

Deployment
TriangleDelivering(const std::string& table)
{
    const Scratch scratch;
    return SiteWithKeys("field:3,1000", {{"--delivery", scratch.Write("links.csv", table)}});
}

} // namespace

TEST(ScenarioKeys, UncertaintyAndRadiiTakeUnits)
{
    const Scratch scratch;
    const std::string path = scratch.Write("a.json", R"({
        "nodes": [{"name": "A", "position": [0, 0]},
                  {"name": "B", "position": [640, 0], "radius": "0.07km"}],
        "uncertainty": {"position": 2, "speed": "10 m/s", "clock": "1ms", "motion": 0.5}})");
    const Deployment site = SiteWithKeys(path, {{"--uncertainty", "position=25m, delay=0.003"}});
    EXPECT_EQ(site.radii, (std::vector<std::optional<double>>{std::nullopt, 70}));
    const auto [position, speed, clock, delay, motion] = site.uncertainty.value();
    EXPECT_EQ(std::tuple(position, speed, motion), std::tuple(25, 10, 0.5));
    EXPECT_EQ(std::pair(clock, delay), std::pair(ParseDuration("1ms"), ParseDuration("3ms")));
    EXPECT_EQ(SiteWithKeys(scratch.Write("a.csv", "x,y,Radius (ft)\n0,0,100\n9,9,\n5,0,2 m")).radii,
              (std::vector<std::optional<double>>{30.48, std::nullopt, 2}));
}

TEST(ScenarioKeys, BadValuesAreRefusedByTheirKey)
{
    for (const auto& [key, text, message] : std::vector<std::array<std::string, 3>>{
             {"margn", "1ms", "unknown key 'margn'"},
             {"margin", "soon", "margin: 'soon' is not a time"},
             {"modem.rate", "1", "the keys of modem are bit_rate"},
             {"--uncertainty", "place=1", "--uncertainty: unknown key 'place'"},
             {"--uncertainty", "25", "KEY=VALUE"},
             {"--uncertainty", "", "KEY=VALUE"},
             {"--uncertainty", "clock=1ms,clock=2ms", "twice"},
             {"--uncertainty", "position=-1", "position: must be a finite number"},
             {"uncertainty.position", "inf", "uncertainty.position: must be a finite"},
             {"uncertainty.position", "2ms", "uncertainty.position: must be a finite"},
             {"uncertainty.speed", "1500", "must be less than 1500"},
             {"--delivery", "1.5", "--delivery: 1.5 is out of range"},
             {"delivery", "101%", "out of range"},
             {"delivery", "-0.1", "not negative"},
             {"--loss-spell", "0", "longer than zero"},
             {"reliable", "yes", "true or false"},
             {"retries", "-1", "whole number"},
             {"flows", R"({"to": "9"})", "flows.to: unknown node '9'; the scenario has 1, 2, 3"},
             {"interference.spreading", "2", "only the model sinr"},
             {"nodes", "2.5", "whole number of nodes"},
             {"side", "0", "side: must be above 0"}})
    {
        const KeyList keys{{key, text}};
        EXPECT_TRUE(
            Mentions(MessageOf<InputError>([&] { SiteWithKeys("field:3,1000", keys); }), message));
    }
}

TEST(ScenarioKeys, AnAbsurdUncertaintyIsRefusedByItsName)
{
    const KeyList keys{{"interference.model", "sinr"}, {"uncertainty.position", "1e12"}};
    EXPECT_TRUE(Mentions(MessageOf<LimitError>([&] { SiteWithKeys("field:3,1000", keys); }),
                         "uncertainty: position"));
}

TEST(ScenarioKeys, AnyKeyOverridesAnySource)
{
    const Deployment site = SiteWithKeys("field:5,1500",
                                         {{"nodes", "4"},
                                          {"interference.range", "3km"},
                                          {"modem.bit_rate", "800"},
                                          {"modem.payload_bytes", "96"},
                                          {"delivery", "90%"},
                                          {"--reliable", "true"},
                                          {"retries", "3"},
                                          {"flows", "all"}});
    EXPECT_EQ(site.flows.size(), 12U);
    EXPECT_EQ(site.interference.model, Interference::Model::RANGE);
    EXPECT_EQ(site.interference.range, 3000);
    EXPECT_GE(site.packet, ParseDuration("1s"));
    EXPECT_DOUBLE_EQ(site.delivery, 0.9);
    EXPECT_EQ(site.retries, 3U);
    EXPECT_EQ(SiteWithKeys("line:4,2", {{"margin", "3ms"}}).margin, ParseDuration("3ms"));
}

TEST(Deliveries, FractionsPerCentAndErrorRatesAgree)
{
    for (const char* table : {"sender,receiver,delivery\n1,2,0.8\n2,1,0.25\n3,1,0.5",
                              "sender,receiver,delivery\n1,2,80\n2,1,25\n3,1,50",
                              "from;to;PDR\n1;2;80 %\n2;1;25 %\n3;1;50 %\n1;3;",
                              "src,dst,Delivery (per cent)\n1,2,80\n2,1,25\n3,1,50",
                              "sender,receiver,PER (%)\n1,2,20\n2,1,75\n3,1,50",
                              "sender receiver per\n1 2 0.2\n2 1 0.75\n3 1 0.5"})
    {
        const Deployment site = TriangleDelivering(table);
        EXPECT_DOUBLE_EQ(DeliveryOf(site, {0, 1}), 0.8) << table;
        EXPECT_DOUBLE_EQ(DeliveryOf(site, {1, 0}), 0.25) << table;
        EXPECT_DOUBLE_EQ(DeliveryOf(site, {0, 2}), 0.5) << "the other direction's";
        EXPECT_EQ(DeliveryOf(site, {1, 2}), 0) << "left out";
    }
}

TEST(Deliveries, DoubtfulTablesAreRefusedByLine)
{
    for (const auto& [rows, message] :
         KeyList{{"1,2,0.8\n2,1,25", "line 3: with '25' under 'delivery', the column could hold"},
                 {"1,2,1.2", "--columns 'delivery=delivery (%)'"},
                 {"1,2,80%\n2,1,0.5", "line 3: with '0.5'"},
                 {"1,2,120", "line 2: delivery: 120 is not a fraction"},
                 {"1,2,-0.1", "line 2: delivery: -0.1 is not"},
                 {"1,4,0.5", "line 2: unknown node '4'"}})
    {
        const std::string table = "sender,receiver,delivery\n" + rows;
        EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { TriangleDelivering(table); }), message));
    }
}

TEST(Deliveries, StandInChannelTablesAndInTheExamples)
{
    const Scratch scratch;
    scratch.Write("c.csv", "sender,receiver,gain,delay,per\nA,B,-50,0.4,0.25\nB,A,-50,0.4,0.5");
    EXPECT_EQ(SiteWithKeys(scratch.Write("a.json", R"({"channel": "c.csv"})")).deliveries,
              (std::vector<std::vector<double>>{{1, 0.75}, {0.5, 1}}));
    const Deployment site = SiteWithKeys(SOURCE_DIR "/examples/scenarios/mission2012-to-21.json");
    EXPECT_EQ(DeliveryOf(site, {2, 3}), 0.025);
    ASSERT_EQ(site.flows.size(), 4U);
    EXPECT_EQ(std::pair(site.flows[3].from, site.flows[3].to), std::pair(4U, 0U));
}

TEST(GeneratedSites, AreUniformAndFollowTheSeed)
{
    const Deployment field = LoadScenario("field:4000,2km").deployment.value();
    const Deployment star = LoadScenario("star:4000,500").deployment.value();
    double inQuarter = 0;
    double withinHalf = 0;
    for (uint32_t node = 0; node < 4000; ++node)
    {
        const Position& place = field.positions[node];
        ASSERT_TRUE(std::min(place.x, place.y) >= 0 && std::max(place.x, place.y) < 2000);
        inQuarter += place.x < 1000 && place.y > 1000 ? 1 : 0;
        const Position& sensor = star.positions[star.links[node].sender];
        ASSERT_LE(std::hypot(sensor.x, sensor.y), 500);
        ASSERT_EQ(star.nodes[star.links[node].receiver], "sink");
        withinHalf += std::hypot(sensor.x, sensor.y) < 250 ? 1 : 0;
    }
    EXPECT_NEAR(inQuarter, 1000, 100);
    EXPECT_NEAR(withinHalf, 1000, 100);
    EXPECT_EQ(SiteWithKeys("field:3,2000").positions[2].x, field.positions[2].x);
    EXPECT_NE(SiteWithKeys("field:3,2000", {}, 2).positions[2].x, field.positions[2].x);
    const Position corner = SiteWithKeys("grid:2,3,100").positions.at(5);
    EXPECT_EQ(std::pair(corner.x, corner.y), std::pair(200.0, 100.0));
    EXPECT_THROW(LoadScenario("grid:999999,999999,1"), LimitError);
    EXPECT_THROW(LoadScenario("star:5"), InputError);
}

} // namespace ns3::delaysched
