// SPDX-License-Identifier: GPL-2.0-only

#include "support.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

std::string
Utf16(const std::u16string& text, bool bigEndian)
{
    std::string bytes;
    for (const char16_t letter : text)
    {
        bytes += {static_cast<char>(letter >> (bigEndian ? 8 : 0)),
                  static_cast<char>(letter >> (bigEndian ? 0 : 8))};
    }
    return bytes;
}

Scenario
Positions(const std::string& bytes)
{
    const Scratch scratch;
    return LoadScenario(scratch.Write("nodes.csv", bytes));
}

Scenario
Channel(const std::string& bytes)
{
    const Scratch scratch;
    scratch.Write("channel.csv", bytes);
    return LoadScenario(scratch.Write("scenario.json", R"({"channel": "channel.csv"})"));
}

} // namespace

TEST(PositionFiles, GiveTheSameResultHoweverTheyWereSaved)
{
    for (const std::string& bytes : std::vector<std::string>{
             "name,x,y,z\nKüste,0,0,-5\nB,1250.5,-20,-12\n",
             "\xef\xbb\xbfName,X,Y,Depth\r\nKüste,0,0,5\r\nB,1250.5,-20,12",
             Utf16(u"\ufeffname\tx\ty\tz\r\nKüste\t0\t0\t-5\r\nB\t1250.5\t-20\t-12\r\n", false),
             Utf16(u"name,x,y,z\nKüste,0,0,-5\nB,1250.5,-20,-12\n", true),
             "name;x;y;z\rK\xfcste;0;0;-5\rB;1.250,5;-20;-12\r",
             std::string("Survey of \"May, 2020\",,,\n,,,\nNode,x (km),y [m],depth_m,note\n\n") +
                 " Küste ,0,0,5,x\n,,,\n\"B\",1.2505,−20,12,\n",
             "z,y,x,id\n-5,0,0,Küste\n-1.2E+01,-20,\"1,250.50\",B\n"})
    {
        const Deployment deployment = Positions(bytes).deployment.value();
        ASSERT_EQ(deployment.nodes, (std::vector<std::string>{"Küste", "B"})) << bytes;
        EXPECT_DOUBLE_EQ(deployment.positions[1].x, 1250.5);
        EXPECT_EQ(deployment.positions[1].y, -20);
        EXPECT_EQ(deployment.positions[1].z, -12);
    }
}

TEST(PositionFiles, NameTheLineOfWhatIsAmbiguous)
{
    for (const auto& [bytes, cause] : std::vector<std::pair<std::string, std::string>>{
             {"name;x;y\nA;0;0\nB;1.250;0\n", "line 3: the mark in '1.250'"},
             {"name;x;y\nA;0,5;0\nB;1.5;0\n", "line 3: '1.5'"},
             {"name,x,y\nA,0,0\nB,1,5,2,5\n", "line 3: more fields"},
             {"name,x,y\nA,0,0\nB,,1\n", "line 3: no value for 'x'"},
             {"name,x,y\nA,0,0\nB,nan,1\n", "line 3: 'nan'"},
             {"name,x,y\nA,0,0\nA,1,1\n", "line 3: duplicate name 'A'"},
             {"name,x (furlongs),y\nA,0,0\n", "line 1: the unit"},
             {"name,x,y\n\"A,0,0\nB,1,1\n", "line 2: a quotation mark"},
             {"name,lat,lon\nA,91,0\n", "line 2: the latitude"},
             {"name,x,y\nA,0,0\nB,1,1\nTotal,1,1\n", "line 4: 'Total' looks like a summary"},
             {"A,0,0\nB,1,1\n", "no header row"}})
    {
        EXPECT_TRUE(
            Mentions(MessageOf<InputError>([&, &bytes = bytes] { Positions(bytes); }), cause));
    }
    EXPECT_TRUE(
        Mentions(Positions("name,x,y\nA,0,0\n\xe9,1,1\n").warnings.at(0), "line 3: not UTF-8"));
}

TEST(PositionFiles, TakeLatitudeAndLongitude)
{
    // On WGS 84 at 60 degrees, a degree is 111,412 m of latitude and 55,800 m of longitude.
    const auto positions =
        Positions("name,Latitude "
                  "(°),Longitude,depth\nA,60,179.995,10\nB,60.01,179.995,10\nC,60,-179.995,10\n")
            .deployment->positions;
    EXPECT_NEAR(positions[1].y - positions[0].y, 1114.12, 0.02);
    EXPECT_NEAR(positions[2].x - positions[0].x, 558.00, 0.02);
    EXPECT_NEAR(positions[0].z, -10, 1e-6);
}

TEST(ChannelTables, GivePathsAndSayWhatTheyAssume)
{
    const Scenario scenario = Channel("From;To;Loss (dB);Delay (ms);Spread "
                                      "(ms)\n10;9;54,5;348,2;7\n9;2;60;400;0\n2;9;61;401;0\n");
    const Deployment& deployment = scenario.deployment.value();
    EXPECT_EQ(deployment.nodes, (std::vector<std::string>{"2", "9", "10"}));
    EXPECT_EQ(PathBetween(deployment, 1, 2).delay, ParseDuration("348.2ms"));
    EXPECT_EQ(PathBetween(deployment, 1, 2).gainDb, -54.5);
    EXPECT_EQ(PathBetween(deployment, 0, 1).delay, ParseDuration("401ms"));
    EXPECT_FALSE(PathBetween(deployment, 0, 2).exists);
    EXPECT_TRUE(Mentions(scenario.warnings.at(0), "1 pair has no row"));
    const std::string header = "SRC_INDEX,RX_INDEX,CH_GAIN,CH_DELAY,SPREAD\n";
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { Channel(header + "1,2,-50,-1,0\n"); }),
                         "line 2: delay"));
    EXPECT_TRUE(
        Mentions(MessageOf<InputError>([&] { Channel(header + "a,b,-50,1,0\nB,c,-50,2,0\n"); }),
                 "line 3: is 'B' the node 'b'"));
}

} // namespace ns3::delaysched
