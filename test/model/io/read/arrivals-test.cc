// SPDX-License-Identifier: GPL-2.0-only

#include "field-file.h"

#include <sstream>

namespace ns3::delaysched
{

namespace
{

/// Nodes A, B and so on, each given as "x, y, z", beside a file of arrivals.
std::string
BesideArrivals(const std::vector<std::string>& positions)
{
    std::vector<std::string> nodes;
    for (const std::string& position : positions)
    {
        const std::string name(1, static_cast<char>('A' + nodes.size()));
        nodes.push_back(R"({"name": ")" + name + R"(", "position": [)" + position + "]}");
    }
    return R"({"channel": "table", "nodes": [)" + Listed(nodes) + "]}";
}

/// In water of 1,480 m/s with only a surface, a source and its image are all that arrives.
struct ImageRays
{
    static constexpr double SPEED = 1480;
    double direct;
    double reflected;

    ImageRays(double source, double receiver, double range)
        : direct(std::hypot(range, source - receiver)),
          reflected(std::hypot(range, source + receiver))
    {
    }
};

std::string
FileOfImageRays()
{
    const std::vector<double> depths{10, 20, 30, 40, 50};
    std::ostringstream text;
    text.precision(12);
    text << " '2D'|24000.0|5 10 20 30 40 50|5 10 20 30 40 50|31";
    for (int range = 0; range <= 3000; range += 100)
    {
        text << " " << range;
    }
    for (const double source : depths)
    {
        text << "|2";
        for (const double receiver : depths)
        {
            text << "|0";
            for (int range = 100; range <= 3000; range += 100)
            {
                const ImageRays rays(source, receiver, range);
                text << "|2";
                for (const double metres : {rays.reflected, rays.direct})
                {
                    text << "|" << 1 / metres << " 0 " << metres / ImageRays::SPEED << " 0 0 0 0 0";
                }
            }
        }
    }
    return text.str();
}

const std::string PAIR_AT_900 = BesideArrivals({"0, 0, -20", "900, 0, -20"});
const std::string ONE_POINT = "'2D'|10000.0|1 20|1 20|1 900|9|";
const std::string ONE_RAY = "1|1e-3 0 0.6 0 0 0 0 0|";

} // namespace

TEST(BellhopArrivals, GiveTheRaysOfAKnownSeaBetweenTheirPoints)
{
    const FieldFile file(
        BesideArrivals({"0, 0, -13", "735, 0, -47", "420, 1910, -25", "-260, 90, -50"}),
        FileOfImageRays());
    ASSERT_EQ(file.error, "no error");
    EXPECT_EQ(file.warnings, "");
    EXPECT_TRUE(Mentions(file.notes, "Bellhop's arrivals at 24000 Hz"));
    for (uint32_t from = 0; from < 4; ++from)
    {
        for (uint32_t to = (from + 1) % 4; to != from; to = (to + 1) % 4)
        {
            const Position& a = file.site.positions[from];
            const Position& b = file.site.positions[to];
            const auto [direct, reflected] =
                ImageRays(-a.z, -b.z, std::hypot(a.x - b.x, a.y - b.y));
            const Path path = PathBetween(file.site, from, to);
            EXPECT_NEAR(ToSeconds(path.delay), direct / ImageRays::SPEED, 2e-6);
            EXPECT_NEAR(ToSeconds(path.spread), (reflected - direct) / ImageRays::SPEED, 1e-4);
            EXPECT_NEAR(path.gainDb,
                        10 * std::log10(std::pow(direct, -2) + std::pow(reflected, -2)),
                        0.15);
        }
    }
}

TEST(BellhopArrivals, CountTheStrongestThatHoldMostOfTheEnergy)
{
    // Energies of 1, 64, 25, 9 and 1 in a hundred: the middle three are needed.
    const std::string rays = "5|1e-4 0 0.59 0 0 0 0 0|5e-4 180 0.65 0 0 0 1 0|1e-4 0 0.9 0 0 0 5 5|"
                             "8e-4 0 0.61 0 0 0 0 0|3D-4 0|0.6 0 0 0|1 1";
    for (const std::string& header : {ONE_POINT, std::string("10000.0 1 1 1|20|20|900|5|")})
    {
        const Path path = FieldFile(PAIR_AT_900, header + rays).site.paths.at(1).at(0);
        EXPECT_EQ(path.delay, ParseDuration("600ms"));
        EXPECT_EQ(path.spread, ParseDuration("50ms"));
        EXPECT_NEAR(path.gainDb, 10 * std::log10(98e-8), 1e-9);
    }
    // One neper is 8.686 dB.
    const std::string absorbed = "1|1e-3 0 0.6 -1.591549e-5 0 0 0 0";
    const FieldFile file(PAIR_AT_900, ONE_POINT + absorbed, {}, {{"spread", "1s"}});
    EXPECT_NEAR(file.site.paths.at(0).at(1).gainDb, -68.686, 1e-3);
    EXPECT_EQ(PathBetween(file.site, 0, 1).spread.count(), 0)
        << "one ray states that it has no echo";
}

TEST(BellhopArrivals, FillInShadowsAndTheWayBack)
{
    const std::string shadowed = "'2D'|10000.0|1 10|1 20|3 900 1500 1200|1|" + ONE_RAY + "0|0";
    const FieldFile half(BesideArrivals({"0, 0, -10", "1050, 0, -20"}), shadowed);
    EXPECT_NEAR(ToSeconds(half.site.paths.at(1).at(0).delay), 0.7, 1e-5);
    EXPECT_NEAR(half.site.paths[1][0].gainDb, -63.01, 0.01);
    EXPECT_TRUE(Mentions(half.warnings, "B->A lies outside the grid's depths"));
    const FieldFile dark(BesideArrivals({"0, 0, -10", "1300, 0, -20"}), shadowed);
    EXPECT_FALSE(dark.site.paths.at(0).at(1).exists);
    EXPECT_TRUE(Mentions(dark.warnings, "A->B has no arrivals"));
}

TEST(BellhopArrivals, TakeDepthsFromTheSurfaceHoweverTheEarthCurves)
{
    const Scratch scratch;
    scratch.Write("nodes.csv", "name,lat,lon,depth\nA,0,0,20\nB,0,0.1,20\n");
    scratch.Write("sea.arr", "'2D' 10000 1 20 1 20 1 11132 1 1 1e-5 0 7.5 0 0 0 0 0");
    const std::string path =
        scratch.Write("site.json", R"({"nodes": "nodes.csv", "channel": "sea.arr"})");
    EXPECT_NEAR(ToSeconds(LoadScenario(path).deployment->paths.at(0).at(1).delay), 7.5, 1e-4);
}

TEST(BellhopArrivals, RefuseANodeOutsideTheGridByName)
{
    const std::string file = FileOfImageRays();
    for (const auto& [position, message] :
         TextPairs{{"500, 0, -51", "'B', at a depth of 51 m, lies outside"},
                   {"3001, 0, -10",
                    "'B' lies at a range of 3001 m from 'A', outside the grid's 100 to 3000 m"},
                   {"60, 0, -10", "'B' lies at a range of 60 m"},
                   {"3000.3, 0, -50.3", "no error"}})
    {
        EXPECT_TRUE(
            Mentions(FieldFile(BesideArrivals({"0, 0, -10", position}), file).error, message));
    }
    EXPECT_TRUE(Mentions(
        FieldFile(PAIR_AT_900, "'2D'|1e4|1 20|1 30|1 900|1|" + ONE_RAY).error,
        "neither 'A', at a depth of 20 m, nor 'B', at a depth of 20 m, lies among the receivers"));
}

TEST(BellhopArrivals, OfOtherKindsOrDamagedAreRefusedByCause)
{
    const std::string pairedSource = "1|" + ONE_RAY + ONE_RAY;
    for (const auto& [text, message] : TextPairs{
             {"'3D'|10000.0|1 0", "three-dimensional"},
             {std::string("\4\0\0\0'2D'\4\0\0\0", 12), "binary arrivals"},
             {"'2D'|1e4|2 10 20|2 10 20|2 800 900|" + pairedSource + pairedSource,
              "irregular grid"},
             {ONE_POINT + "2|1e-3 0 0.6 0 0 0 0 0", "line 8: the arrivals end where an amplitude"},
             {ONE_POINT + "999999999999", "the arrivals end"},
             {ONE_POINT + ONE_RAY + "0", "line 9: more follows"},
             {ONE_POINT + "1|NaN 0 0.6 0 0 0 0 0", "line 8: 'NaN' stands where an amplitude"},
             {ONE_POINT + "1|1e-3 0 -0.6 0 0 0 0 0", "line 8: a delay lies from 0"},
             {ONE_POINT + "2|1e-3 0 0.6 0 0 0 0|1e-3 0 0.6 0 0 0 0",
              "each arrival needs 8 numbers"},
             {ONE_POINT + "1|7 0 0.6 0 0 0 0 0", "point source"},
             {"'2D'|1e4|0", "the grid needs a source's depth"}})
    {
        EXPECT_TRUE(Mentions(FieldFile(PAIR_AT_900, text).error, message));
    }
}

TEST(BellhopArrivals, AreToldWhereTheyBelong)
{
    const std::string file = ONE_POINT + ONE_RAY;
    for (const char* scenario :
         {OF_MATRIX, R"({"nodes": "table"})", R"({"nodes": [1, 2], "delivery": "table"})"})
    {
        EXPECT_TRUE(Mentions(FieldFile(scenario, file).error,
                             "holds Bellhop's arrivals, which go under the key 'channel'"));
    }
    EXPECT_TRUE(Mentions(FieldFile(OF_CHANNEL, file).error, "give those under the key 'nodes'"));
    EXPECT_EQ(FieldFile(PAIR_AT_900, file).Delays(), "-, 600ms, 600ms, -");
    EXPECT_EQ(FieldFile(OF_CHANNEL, "2D model|src,dst,delay|A,B,1").Delays(), "-, 1s, 1s, -");
}

} // namespace ns3::delaysched
