// SPDX-License-Identifier: GPL-2.0-only

#include "support.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

using ColumnChoice = std::map<std::string, std::string>;

constexpr const char* POSITION_CASES = SOURCE_DIR "/test/cases/positions/";

/// A | stands for the end of a line.
Scenario
ReadTyped(std::string text, const ColumnChoice& columns = {})
{
    std::replace(text.begin(), text.end(), '|', '\n');
    const Scratch scratch;
    return ReadScenario(scratch.Write("nodes.any", text), {"", columns});
}

void
ExpectSamePlaces(const Scenario& read, const Scenario& reference, const std::string& what)
{
    const std::vector<Position>& places = read.deployment.value().positions;
    const std::vector<Position>& expected = reference.deployment.value().positions;
    ASSERT_EQ(places.size(), expected.size()) << what;
    for (size_t node = 0; node < places.size(); ++node)
    {
        EXPECT_NEAR(places[node].x, expected[node].x, 1e-3) << what;
        EXPECT_NEAR(places[node].y, expected[node].y, 1e-3) << what;
        EXPECT_NEAR(places[node].z, expected[node].z, 1e-3) << what;
    }
}

} // namespace

TEST(PositionFiles, FromPortalsLogsAndMapsGiveTheSameNodes)
{
    const std::string folder = POSITION_CASES;
    const Scenario reference = LoadScenario(folder + "reference.csv");
    std::map<std::string, Scenario> exceptions{
        {"hash-header-shift.txt", ReadTyped("x,y,z|0,0,-30|606,667,-480|970,-278,-1150")},
        {"one-mooring.csv", ReadTyped("x,y,z|0,0,-30|0,0,-500|0,0,-1500")}};
    size_t files = 0;
    for (const auto& file : std::filesystem::directory_iterator(folder))
    {
        const std::string name = file.path().filename();
        const ColumnChoice degrees{{"longitude", "X"}, {"latitude", "Y"}};
        const Scenario read =
            ReadScenario(file.path(), {"", name == "xy-degrees.csv" ? degrees : ColumnChoice()});
        ExpectSamePlaces(read, exceptions.count(name) > 0 ? exceptions[name] : reference, name);
        if (exceptions.count(name) == 0 && name != "erddap.csv")
        {
            EXPECT_EQ(read.deployment.value().nodes, reference.deployment.value().nodes) << name;
        }
        ++files;
    }
    EXPECT_GE(files, 23U);
}

TEST(PositionFiles, KeepTheirSignsInEveryHemisphere)
{
    const Scenario reference = ReadTyped("lat,lon|-0.175,-0.175|0.175,0.175");
    for (const char* text :
         {"Lat Deg,Lat Min,NS,Lon Deg,Lon Min,EW|0,10.5,S,0,10.5,W|0,10.5,N,0,10.5,E",
          "Lat Deg,Lat Min,Lon Deg,Lon Min|-0,10.5,0,-10.5|0,10.5,0,10.5",
          "lat,lon|-0°10.5,W0°10.5|0°10'30\"N,0 10 30 E",
          "Lat Deg,Lat Min,Lon Deg,Lon Min|-,min,-,min|-0,1.05E+01,-0,10.5|0,10.5,0,10.5",
          "lat,Hem,lon,Hem|0.175,S,0.175,W|0.175,N,0.175,E",
          "N/S,lat,E/W,lon|S,0.175,W,0.175|N,0.175,E,0.175",
          "LatD,LatM,LatS,LatH,LonD,LonM,LonS,LonH|0,10,30,S,0,10,30,W|0,10,30,N,0,10,30,E",
          "lat,min,sec,N/S,lon,min,sec,E/W|0,10,30,South,0,10,30,West|0,10,30,North,0,10,30,East",
          "Latitude,,,Longitude,,|deg,min,,deg,min,|0,10.5,S,0,10.5,W|0,10.5,N,0,10.5,E",
          "Latitude,,,Longitude,,|0,10.5,S,0,10.5,W|0,10.5,N,0,10.5,E",
          "lat,lat_dir,lon,lon_dir|0010.500,S,00010.500,W|0010.500,N,00010.500,E",
          "Latitude (°S);Longitude (°W)|0,175;0,175|-0,175;-0,175",
          "name lat lon|A 0° 10.5' S 0° 10.5' W|B 0° 10.5' N 0° 10.5' E",
          "name lat lon|A 0 10.5 S 0 10.5 W|B 0 10.5 N 0 10.5 E",
          "name  lat       lon|A 1   S 0 10.5  W 0 10.5|A 2   N 0 10.5  E 0 10.5",
          "Station Lat Deg Lat Min Lon Deg Lon Min|A -0 10.5 -0 10.5|B 0 10.5 0 10.5",
          "X (deg),Y (deg)|359.825,-0.175|0.175,0.175",
          "x,y,decimalLatitude,decimalLongitude|0,0,-0.175,-0.175|5,5,0.175,0.175",
          R"({"type": "MultiPoint", "coordinates": [[-0.175, -0.175, 0], [0.175, 0.175, 0]]})"})
    {
        ExpectSamePlaces(ReadTyped(text), reference, text);
    }
}

TEST(PositionFiles, FindTheNodesOwnDepth)
{
    const Scenario reference = ReadTyped("x,y,z|0,0,-3|100,100,-4");
    for (const char* text :
         {"x,y,BOTTOM_DEPTH,RISER_LENGTH,INSTRUMENT_DEPTH|0,0,50,2,3|100,100,60,2,4",
          "x,y,depth,sensordepth|0,0,50,3|100,100,60,4",
          "x,y,water_depth,height above bottom (m)|0,0,50,47|100,100,60,56",
          "x,y,water depth|0,0,3|100,100,4",
          "x,y,depth,max_depth,depth_error,wave_height|0,0,3,9,1,1|100,100,4,9,1,1",
          "buoy_x,buoy_y,buoy_z|0,0,-3|100,100,-4",
          "x,y,depth|0,0,300 cm|100,100,4m",
          "x,y,depth|m,m,km|0,0,0.003|100,100,0.004",
          "# x y in metres|# id x y z|# - km km m|1 0 0 -3|2 0.1 0.1 -4|# 3 1 1 -5",
          "# x y z|1 0 0 -3|2 100 100 -4",
          "% x y z|0 0 -3|100 100 -4 # moved",
          "name,x,y,z|#1,0,0,-3|#2,100,100,-4",
          "station,channel,x,y,z|A,1,0,0,-3|A,2,0,0,-3|B,1,100,100,-4|B,2,100,100,-4",
          "x,y,z,origin_lat,origin_lon|0,0,-3,43.5,7.25|100,100,-4,43.5,7.25"})
    {
        ExpectSamePlaces(ReadTyped(text), reference, text);
    }
}

TEST(PositionFiles, UnknownUnitsAreNotTakenForTheHeader)
{
    const std::string message = MessageOf<InputError>([] {
        ReadTyped("latitude,longitude,depth|degrees_north more,degrees_east,m|43,7,30|43.1,7,480");
    });
    EXPECT_TRUE(Mentions(message, "line 2: the latitude 'degrees_north more'"));
}

TEST(PositionFiles, AreRefusedByTheColumnThatIsInDoubt)
{
    struct Doubt
    {
        const char* text;
        const char* message;
        ColumnChoice cure;
    };

    for (const auto& [text, message, cure] : std::vector<Doubt>{
             {"X,Y|-179.99,-16.5|179.99,-16.51",
              "--columns longitude=X,latitude=Y",
              {{"x", "X"}, {"y", "Y"}}},
             {"x,y,pressure|0,0,3|99,99,4", "--columns depth=pressure", {{"depth", ""}}},
             {"x,y,z_bottom|0,0,3|99,99,4", "--columns depth=z_bottom", {{"depth", "z_bottom"}}},
             {"x,y,mast_height|0,0,3|99,99,4", "--columns z=mast_height", {{"z", "MAST HEIGHT"}}},
             {"x,y,Elevation,Depth|0,0,-50,3|99,99,-60,4",
              "--columns depth=Depth or",
              {{"depth", "Depth"}}},
             {"x,y,Elevation,Depth water|0,0,-50,3|99,99,-60,4",
              "'Depth water'",
              {{"depth", "Depth water"}}},
             {"x,y,depth,adcp_depth|0,0,50,3|99,99,60,4",
              "'adcp_depth'",
              {{"depth", "adcp_depth"}}},
             {"x,y,water_depth,altitude|0,0,50,3|99,99,60,4",
              "above_bottom=altitude",
              {{"above_bottom", "altitude"}}},
             {"x,y,depth (dbar)|0,0,3|99,99,4",
              "--columns 'depth=depth (UNIT)', with one of",
              {{"depth", "depth (m)"}}},
             {"lat,lon|0010.5,00010.5|0011.5,00010.5",
              "'latitude=lat (ddmm)'",
              {{"latitude", "lat (ddmm)"}}},
             {"lat,a,lon,b|43,30.5,7,15.5|43,31,7,16",
              "latitude_minutes=a",
              {{"latitude_minutes", "a"}, {"longitude_minutes", "b"}}},
             {"side,lat,lon|S,0.1,0.1|N,0.1,0.1",
              "latitude_hemisphere=side",
              {{"latitude_hemisphere", "side"}}},
             {"start_lat,end_lat,lon|1.1,1.2,3.1|1.3,1.4,3.1",
              "'end_lat'",
              {{"latitude", "end_lat"}}},
             {"Ost,Nord|0,0|99,99", "--columns x=HEADING", {{"x", "Ost"}, {"y", "Nord"}}}})
    {
        EXPECT_TRUE(
            Mentions(MessageOf<InputError>([&, text = text] { ReadTyped(text); }), message));
        EXPECT_EQ(ReadTyped(text, cure).deployment.value().nodes.size(), 2U) << text;
    }
}

TEST(PositionFiles, NameWhatIsWrongWithThem)
{
    for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
             {"name x y z power|A 0 0 -3 180|B 99 99 180", "line 3: 4 values stand under 5"},
             {"name lat lon|A N 7 15 22.9 E 7 15 26.4", "line 2: more fields than"},
             {"name x y lat lon z|A 0 0 N 7 15 22.9 E 7 15 26.4 -9", "line 2: more fields than"},
             {"lat,lon|21.41-,63.2", "line 2: the latitude '21.41-' under 'lat' is not an angle"},
             {"lat,lon|1.5E,2.5N", "line 2: the latitude '1.5E' under 'lat' has the other"},
             {"x,y,depth|0,0,3|99,99,-9999", "line 3: '-9999' under 'depth' stands for a missing"},
             {"x,y|0,0|#N/A,#N/A|99,99", "line 3: '#N/A' under 'x'"},
             {"nodes:|  - name: a", "GeoJSON points and GPX"},
             {"<?xml version=\"1.0\"?><kml/>", "GeoJSON points and GPX"},
             {"<gpx>|<wpt lat=\"1\"></gpx", "line 2: not valid XML"},
             {"<gpx><wpt lat=\"1\"/></gpx>", "waypoint 1: no value for 'longitude'"},
             {R"({"type": "Point", "crs": {"properties": {"name": "EPSG:3857"}}})", "EPSG:4326"},
             {R"({"type": "Feature", "geometry": null})", "has no points"}})
    {
        EXPECT_TRUE(
            Mentions(MessageOf<InputError>([&, &text = text] { ReadTyped(text); }), message));
    }
    std::string nested = "<gpx>";
    for (int depth = 0; depth < 100000; ++depth)
    {
        nested += "<a b='/>'>";
    }
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { ReadTyped(nested); }), "nested more than"));
    for (const auto& [role, message] : ColumnChoice{{"depth", "no column 'absent'"},
                                                    {"deep", "'deep' is not one of"},
                                                    {"delay", "there is no channel table"}})
    {
        EXPECT_TRUE(Mentions(MessageOf<InputError>([&, &role = role] {
                                 ReadTyped("x,y|0,0|99,99", {{role, "absent"}});
                             }),
                             message));
    }
}

TEST(PositionFiles, SayWhatWasReadAndWhatWasAssumed)
{
    std::string note;
    ReadScenario(POSITION_CASES + std::string("elev.csv"),
                 {"", {}, [&](const std::string& line) { note += line; }});
    EXPECT_TRUE(Mentions(note,
                         "3 nodes from 'sta', 'lat', 'lon', 'elev'; extent 970 m east by 944 m "
                         "north; depths 30 to 1150 m"));
    for (const auto& [text, warning] : std::vector<std::pair<std::string, std::string>>{
             {"name,x,y|A,50,500|B,50,500", "line 3: 'A' and 'B' coincide"},
             {"x,y|0,0|1.5,2", "could be degrees"},
             {"x,y|0,0|99,99|#50,50", "line 4: left out a row"},
             {"x,y,water_depth|0,0,3|99,99,4", "the nodes lie on the bottom"}})
    {
        EXPECT_TRUE(Mentions(ReadTyped(text).warnings.at(0), warning));
    }
}

TEST(PositionFiles, TakeTheScenariosColumnsAfterTheUsers)
{
    const Scratch scratch;
    scratch.Write("nodes.csv", "tag,x,y,a,b\nA,0,0,3,5\nB,99,99,4,6\n");
    const std::string path =
        scratch.Write("site.json",
                      R"({"nodes": "nodes.csv", "columns": {"name": "tag", "depth": "a"}})");
    EXPECT_EQ(LoadScenario(path).deployment.value().positions[1].z, -4);
    const Deployment chosen = ReadScenario(path, {"", {{"depth", "b"}}}).deployment.value();
    EXPECT_EQ(chosen.positions[1].z, -6);
    EXPECT_EQ(chosen.nodes[1], "B");
}

} // namespace ns3::delaysched
