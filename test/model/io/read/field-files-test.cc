// SPDX-License-Identifier: GPL-2.0-only
//
// Files as people in the field keep them: each is read rightly, or the way out is shown.

#include "field-file.h"

namespace ns3::delaysched
{

namespace
{

constexpr const char* TRIANGLE_DELAYS = "-, 420ms, 910ms, 420ms, -, 630ms, 910ms, 630ms, -";

std::string
GeoFeature(const std::string& properties,
           const std::string& coordinates,
           const std::string& type = "Point")
{
    return R"({"type": "Feature", "properties": {)" + properties + R"(}, "geometry": )" +
           (coordinates.empty()
                ? "null"
                : R"({"type": ")" + type + R"(", "coordinates": [)" + coordinates + "]}") +
           "}";
}

std::string
GeoFeatures(const std::vector<std::string>& features)
{
    return R"({"type": "FeatureCollection", "features": [)" + Listed(features) + "]}";
}

} // namespace

TEST(DelayMatrices, HalfOfOneServesBothWays)
{
    for (const std::string matrix : {"[[0, 0.42, 0.91], [0, 0, 0.63], [0, 0, 0]]",
                                     "[[0, 0, 0], [0.42, 0, 0], [0.91, 0.63, 0]]",
                                     "[[null, 0.42, null], [null, 0, 0.63], [0.91, null, 0]]"})
    {
        const FieldFile file(R"({"delays": )" + matrix + "}");
        EXPECT_EQ(file.Delays(), TRIANGLE_DELAYS);
        EXPECT_TRUE(Mentions(file.warnings, "3 pairs have a delay in one direction only"));
    }
    EXPECT_TRUE(Mentions(FieldFile(R"({"delays": [[0, 1, 2], [0, 0, 1], [2, 1, 0]]})").warnings,
                         "1, 0s, stands for 0 m, but the way back for 1500 m"));
    EXPECT_TRUE(Mentions(FieldFile(R"({"delays": [[0, 1, 0], [1, 0, 1], [0, 1, 0]]})").warnings,
                         "if they never hear each other"));
}

TEST(DelayMatrices, MayStandInAFile)
{
    for (const char* table : {"0,0.42,0.91|0.42,0,0.63|0.91,0.63,0",
                              "# seconds|0 0.42 0.91|0.42 0 0.63|0.91 0.63 0",
                              "0|0.42 0|0.91 0.63 0",
                              "NaN,0.42,0.91|0.42,0,0.63|0.91,0.63,0",
                              ",0.42,0.91|0.42,,0.63|0.91,0.63,",
                              "Survey of May 2020|node;A;B;C|A;0;0,42;0,91|B;;0;0,63|C;;;0",
                              ",0,1,2|0,0,0.42,0.91|1,0.42,0,0.63|2,0.91,0.63,0",
                              "21,22,27|0,0.42,0.91|0.42,0,0.63|0.91,0.63,0",
                              "A\t-\t420 ms\t910 ms|B\tNaN\t-\t630 ms|C\tNaN\tNaN\t-"})
    {
        EXPECT_EQ(FieldFile(OF_MATRIX, table).Delays(), TRIANGLE_DELAYS) << table;
    }
    for (const char* table : {",C,A,B|C,0,0.91,0.63|A,0.91,0,0.42|B,0.63,0.42,0",
                              ",C,A,B|A,0.91,0,0.42|B,0.63,0.42,0|C,0,0.91,0.63",
                              "B A C|C 0.63 0.91 -|A 0.42 - -|B - - -"})
    {
        EXPECT_EQ(FieldFile(R"({"nodes": ["A", "B", "C"], "delays": "table"})", table).Delays(),
                  TRIANGLE_DELAYS)
            << table;
    }
    for (const auto& [table, message] : TextPairs{
             {"0,x,0.91|0.42,0,0.63|0.91,0.63,0", "line 1: 'x' under 'delay' is not a number"},
             {"node,A,B,C|A,0,#REF!,0.91|B,0.42,0,0.63|C,0.91,0.63,0", "line 2: '#REF!' under"},
             {"0.42,0,0.63|0.91,0.63,0", "has 2 rows of up to 3 cells"},
             {"node,A,B|A,0,0.42|B,0.42,0|Total,0.42,0.42", "nothing else but their names"},
             {"0 0.42 0.91|0 0.63|0", "line 2, column 2: a node's delay to itself"},
             {",420,910|420,,630|910,630,", "could hold names or delays"},
             {",A,A|A,0,1|A,1,0", "duplicate node name 'A'"},
             {"", "has 0 rows"}})
    {
        EXPECT_TRUE(Mentions(FieldFile(OF_MATRIX, table).error, message));
    }
}

TEST(DelayMatrices, MayStateTheirUnitInTheCorner)
{
    const std::string rest = ",A,B,C|A,0,420,910|B,420,0,630|C,910,630,0";
    for (const char* corner : {"delay_ms", "from/to (ms)", "Delay [ms]", "delays in ms"})
    {
        const FieldFile file(OF_MATRIX, corner + rest);
        EXPECT_EQ(file.Delays(), TRIANGLE_DELAYS) << corner;
        EXPECT_TRUE(Mentions(file.notes, "with bare numbers in ms"));
        EXPECT_EQ(file.warnings, "");
    }
    EXPECT_TRUE(Mentions(FieldFile(OF_MATRIX, "modems" + rest).warnings, "taken as seconds"));
    EXPECT_EQ(FieldFile(R"({"delays": "table", "delay_unit": "ms"})", "delay_us" + rest).Delays(),
              TRIANGLE_DELAYS);
}

TEST(Delays, MillisecondsAreNotTakenForSecondsInSilence)
{
    const std::string matrix = R"({"delays": [[0, 420, 910], [420, 0, 630], [910, 630, 0]])";
    EXPECT_TRUE(Mentions(FieldFile(matrix + "}").warnings,
                         R"(1365 km; state their unit as in "delay_unit": "ms")"));
    EXPECT_TRUE(Mentions(FieldFile(matrix + "}").notes, "delays 420 to 910 s"));
    EXPECT_EQ(FieldFile(matrix + R"(, "delay_unit": "ms"})").Delays(), TRIANGLE_DELAYS);
    EXPECT_EQ(FieldFile(matrix + R"(, "delay_unit": "s"})").warnings, "");
    const std::string table = "sender,receiver,gain,delay|A,B,-52,420|A,C,-58,910|B,C,-55,630";
    EXPECT_TRUE(Mentions(FieldFile(OF_CHANNEL, table).warnings, "--columns 'delay=delay (ms)'"));
    const FieldFile stated(OF_CHANNEL, table, {{"delay", "delay (ms)"}});
    EXPECT_EQ(stated.Delays(), TRIANGLE_DELAYS);
    EXPECT_TRUE(Mentions(stated.notes, "'gain' in dB, 'delay' in ms; delays 0.42 to 0.91 s"));
    EXPECT_TRUE(Mentions(FieldFile(R"({"delays": [[0, 1e-6], [1e-6, 0]]})").warnings, "on radio"));
    EXPECT_TRUE(Mentions(
        FieldFile(R"({"nodes": "table", "delays": [[0, 9], [9, 0]]})", "x,y|0,0|13.5 m,0").warnings,
        "their positions for 13.5 m"));
}

TEST(ChannelTables, MayLackGainsOrHalfTheDelays)
{
    EXPECT_EQ(FieldFile(OF_CHANNEL, "sender,receiver,delay|A,B,0.42|A,C,0.91|B,C,0.63").Delays(),
              TRIANGLE_DELAYS);
    const FieldFile half(OF_CHANNEL,
                         "from,to,gain,delay|A,B,-52,0.42|B,A,-53,|C,A,-58,0.91|B,C,-55,0.63");
    EXPECT_EQ(half.Delays(), TRIANGLE_DELAYS);
    EXPECT_TRUE(Mentions(half.warnings, "3 pairs have one direction"));
    EXPECT_FALSE(Mentions(half.warnings, "no row"));
    EXPECT_EQ(half.site.paths.at(1)[0].gainDb, -53);
    EXPECT_TRUE(Mentions(FieldFile(OF_CHANNEL, "sender,receiver,loss|A,B,52").error,
                         "only the column 'delay' is missing"));
    const std::string bare = "A B 0.42|A C 0.91|B C 0.63";
    EXPECT_TRUE(
        Mentions(FieldFile(OF_CHANNEL, bare).error, "--columns sender=1,receiver=2,delay=3"));
    EXPECT_EQ(
        FieldFile(OF_CHANNEL, bare, {{"sender", "1"}, {"receiver", "2"}, {"delay", "3"}}).Delays(),
        TRIANGLE_DELAYS);
}

TEST(ChannelTables, FractionsAreNotTakenForDecibels)
{
    const std::string table = "sender,receiver,loss,delay|A,B,0.25,0.42|B,A,1.0,0.42";
    EXPECT_TRUE(
        Mentions(FieldFile(OF_CHANNEL, table).error, "read in dB. Give --columns per=loss"));
    EXPECT_EQ(FieldFile(OF_CHANNEL, table, {{"per", "loss"}}).site.deliveries,
              (std::vector<std::vector<double>>{{1, 0.75}, {0, 1}}));
    EXPECT_EQ(FieldFile(OF_CHANNEL, table, {{"loss", "loss (dB)"}}).site.paths.at(0)[1].gainDb,
              -0.25);
    const std::string top = "sender,receiver,delay,loss";
    for (const std::string& text :
         {top + " (%)|A,B,0.42,25|B,A,0.42,4", top + "|A,B,0.42,25%|B,A,0.42,4%"})
    {
        EXPECT_TRUE(
            Mentions(FieldFile(OF_CHANNEL, text).error, "for packets lost, give --columns"));
        EXPECT_EQ(FieldFile(OF_CHANNEL, text, {{"per", "loss"}}).site.deliveries,
                  (std::vector<std::vector<double>>{{1, 0.75}, {0.96, 1}}));
    }
    // Over 630 m, cylindrical spreading takes 28 dB.
    EXPECT_TRUE(Mentions(
        FieldFile(OF_CHANNEL, top + "|A,B,0.42,60|B,A,0.42,27").warnings,
        "a loss of 27 is read in dB, but spreading alone takes more. Give --columns per=loss"));
    EXPECT_EQ(FieldFile(OF_CHANNEL, top + "|A,B,0.42,60|B,A,0.42,29").warnings, "");
    EXPECT_EQ(FieldFile(OF_CHANNEL, top + "_db|A,B,0.42,25|B,A,0.42,4").warnings, "");
}

TEST(Plausibility, NodesInOddPlacesOrOutOfReachAreNamed)
{
    for (
        const auto& [text, warning] : TextPairs{
            {"name,x,y,elevation|A,0,0,2950|B,900,0,0",
             "air: 'A'; if 'elevation' holds depths, give --columns depth=elevation"},
            {"name,x,y,depth|A,0,0,5|B,900,0,-30",
             "air: 'B'; if 'depth' holds heights, give --columns z=depth"},
            {R"({"nodes": [{"name": "A", "position": [0, 0, 20]}, {"name": "B", "position": [9, 0]}]})",
             "air: 'A'; z points up"},
            {R"({"nodes": [{"name": "A", "position": [9, 0]}, {"name": "B", "position": [9, 0]}]})",
             "'A' and 'B' coincide"},
            {R"({"nodes": [{"name": "A", "position": [7.2, 43.5]}, {"name": "B", "position": [7.3, 43.5]}]})",
             "the positions are read as metres, but could be degrees"},
            {"name,x,y,depth|A,0,0,5|B,900,0,30000", "deeper than any sea: 'B'"},
            {"name,lat,lon|A,43.5,7.2|B,-43.5,7.2", "km from 'A', yet taken to hear it: 'B'"},
            {R"({"nodes": "table", "interference": {"model": "range", "range": 2000}})",
             "heard by nobody, and so without a link: 'far'"},
            {R"({"nodes": "table", "interference": {"model": "sinr"}, "links": "broadcast"})",
             "cut off from 'A' and the nodes that it reaches: 'C', 'D'"}})
    {
        EXPECT_TRUE(Mentions(
            FieldFile(text, "name,x,y|A,0,0|B,900,0|far,40000,0|C,0,80000|D,900,80000").warnings,
            warning));
    }
    EXPECT_EQ(
        FieldFile(R"({"nodes": "table", "medium": "radio"})", "x,y,z|0,0,30|1e6,0,9000").warnings,
        "");
}

TEST(NodeNames, AreOneInBothUnicodeForms)
{
    const std::string joined = "Bou\u00e9e";
    const std::string split = "Boue\u0301e";
    const std::string channel = "from,to,delay|" + split + ",Quai,0.4|Quai," + joined + ",0.5";
    EXPECT_EQ(FieldFile(OF_CHANNEL, channel).site.nodes.size(), 2U);
    const Deployment site =
        FieldFile(R"({"nodes": [")" + joined +
                      R"(", "Quai"], "channel": "table", "links": [["Quai", "Boue\u0301e"]]})",
                  channel)
            .site;
    EXPECT_EQ(site.paths.at(0)[1].delay, ParseDuration("400ms"));
    EXPECT_EQ(LinkNames(site), std::vector<std::string>{"Quai->" + joined});
    EXPECT_TRUE(Mentions(FieldFile("name,x,y|" + joined + ",0,0|" + split + ",500,0").error,
                         "duplicate name"));
}

TEST(NodeNames, ThatOnlyLookAlikeDoNotBecomeTwoNodes)
{
    for (const auto& [name, slip] : TextPairs{{"pier", "PIER"},
                                              {"pier", "pier."},
                                              {"pier", "\uff50ier"},
                                              {"pier", "pi\u00ader"},
                                              {"old pier", "old\u00a0pier"},
                                              {"\u00eele", "\u00cele"}})
    {
        const std::string table = "from,to,delay|" + name + ",reef,0.4|reef," + slip + ",0.4";
        EXPECT_TRUE(Mentions(FieldFile(OF_CHANNEL, table).error,
                             "line 3: is '" + slip + "' the node '" + name + "'?"));
    }
}

TEST(NodeNames, AreListedOrTheirLossExplained)
{
    EXPECT_TRUE(
        Mentions(FieldFile(R"(// spring|/* layout */ {"nodes": "table", "links": [[3, 7]]})",
                           "name,x,y|1,0,0|2,500,0|10,900,300|7,300,800")
                     .error,
                 "unknown node '3'; the scenario has 1, 2, 10, 7"));
    EXPECT_EQ(
        FieldFile(R"({"nodes": [7, 9], "channel": "table"})", "from,to,delay|9.0,7.0,0.5").Delays(),
        "-, 500ms, 500ms, -");
    EXPECT_TRUE(Mentions(FieldFile(R"({"nodes": ["A\u0000", "B"]})").error, "zero byte"));
    EXPECT_TRUE(Mentions(FieldFile("name,x,y|A,0,0|" + std::string(1001, 'B') + ",900,0").error,
                         "the limit is 1000"));
    EXPECT_EQ(FieldFile("stn_name,x,y|north,0,0|south,500,0").Depths(), "north 0, south 0");
    const FieldFile twice("station_name,x,y|north,0,0|north,500,0");
    EXPECT_EQ(twice.Depths(), "1 0, 2 0");
    EXPECT_TRUE(
        Mentions(twice.warnings, "'north' stands in lines 2 and 3, so the nodes are numbered"));
}

TEST(PositionFiles, NeedNoHeaderIfTheirColumnsAreNumbered)
{
    const RoleHeadings numbers{{"name", "1"}, {"x", "2"}, {"y", "3"}, {"depth", "4"}};
    for (const char* text : {"A 2 3 20|B 630 0 35",
                             "# moorings|A;0,5;0;20|B;630;0;35",
                             "Tag,Ost,Nord,Tiefe (km)|A,0,0,0.02|B,630,0,0.035"})
    {
        EXPECT_EQ(FieldFile(text, "", numbers).Depths(), "A 20, B 35") << text;
    }
    EXPECT_TRUE(Mentions(FieldFile("A,,0,20|B,630,0,35|C,9,9,9", "", numbers).error,
                         "line 1: no value for 'column 2'"));
    EXPECT_EQ(FieldFile("x,y,q|0,0,100|630,0,200", "", {{"depth", "3 (ft)"}}).Depths(),
              "1 30, 2 61");
    EXPECT_EQ(FieldFile("0,1,2|7,0,0|8,630,0", "", {{"x", "1"}, {"y", "2"}}).site.positions.at(1).x,
              630)
        << "these are headings";
    EXPECT_TRUE(Mentions(FieldFile("0,0,-20|630,0,-35").error,
                         "the first row is data. Add a header such as x,y,z"));
}

TEST(PositionFiles, ShowTheWayAroundADoubtfulDepth)
{
    for (const auto& [text, message] :
         TextPairs{{"x,y,elevation|0,0,-20|630,0,9999",
                    "line 3: '9999' under 'elevation' stands for a missing"},
                   {"x,y,depth (ft)|0,0,20|630,0,-9999.9",
                    "line 3: '-9999.9' under 'depth (ft)' stands for a missing"},
                   {"x,y,depth|0,0,NA|630,0,NA", "--columns depth="},
                   {"x,y,depth|0,0,20|630,0,", "--columns depth="},
                   {"x,y,depth,node_x,node_y,node_depth|0,0,18,9,9,120|630,0,22,9,9,120",
                    "--columns depth=depth or --columns depth=node_depth"}})
    {
        EXPECT_TRUE(Mentions(FieldFile(text).error, message));
        EXPECT_EQ(FieldFile(text, "", {{"depth", ""}}).Depths(), "1 0, 2 0");
    }
    for (const std::string heading : {"depth_of_unit", "Unit depth (m)", "source_depth"})
    {
        EXPECT_EQ(FieldFile("x,y," + heading + ",depth_unit|0,0,18,m|630,0,220,m").Depths(),
                  "1 18, 2 220");
    }
    EXPECT_EQ(FieldFile("x,y,depth,z|0,0,NA,-3|630,0,NA,-4", "", {{"depth", ""}}).Depths(),
              "1 3, 2 4");
}

TEST(PositionFiles, ThatLoseACoordinateAreRefused)
{
    EXPECT_TRUE(Mentions(FieldFile("x,y|deg,m|1,2|3,4").error, "found no header row"));
    const std::string points = GeoFeature("", "[7, 43], [7.001, 43]", "MultiPoint");
    EXPECT_TRUE(Mentions(FieldFile(points, "", {{"latitude", ""}}).error, "leaves out one of"));
}

TEST(MapFormats, MayLeaveOutNamesHeightsAndGeometries)
{
    EXPECT_EQ(
        FieldFile(GeoFeature(R"("name": "array")", "[7, 43, -18], [7.001, 43, -22]", "MultiPoint"))
            .Depths(),
        "array-1 18, array-2 22");
    const FieldFile mixed(GeoFeatures({GeoFeature(R"("name": "buoy", "height": 2)", "7, 43"),
                                       GeoFeature(R"("name": "spare")", ""),
                                       GeoFeature(R"("height": 3)", "7.001, 43, -22")}));
    EXPECT_EQ(mixed.Depths(), "buoy 0, 2 22");
    for (const char* warning :
         {"point 1: has no height", "point 2: has no name", "spare", "'property height'"})
    {
        EXPECT_TRUE(Mentions(mixed.warnings, warning));
    }
    const std::string gpx =
        R"(<gpx><wpt lat="43" lon="7"><name>buoy</name></wpt><wpt lat="43" lon="7.001"><ele>-22</ele></wpt></gpx>)";
    EXPECT_EQ(FieldFile(gpx).Depths(), "buoy 0, 2 22");
    const FieldFile flat(gpx, "", {{"depth", ""}});
    EXPECT_EQ(flat.Depths(), "buoy 0, 2 0");
    EXPECT_FALSE(Mentions(flat.warnings, "has no height"));
}

} // namespace ns3::delaysched
