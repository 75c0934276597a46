// SPDX-License-Identifier: GPL-2.0-only

#include "field-file.h"
#include "io/read/numbers.h"

#include <ctime>

namespace ns3::delaysched
{

namespace
{

/// Each node's name, and "time@x" for each point of its track; or else the error.
std::string
TracksIn(const FieldFile& file)
{
    std::vector<std::string> nodes = file.site.nodes;
    for (size_t node = 0; node < file.site.tracks.size(); ++node)
    {
        for (const auto& [time, position] : file.site.tracks[node])
        {
            nodes[node] +=
                " " + FormatDuration(time) + "@" + std::to_string(std::lround(position.x));
        }
    }
    return nodes.empty() ? file.error : Listed(nodes);
}

/// A node that goes 10 m between two times.
FieldFile
TripUnder(const std::string& heading,
          const std::string& from,
          const std::string& until,
          const RoleHeadings& columns = {})
{
    return FieldFile("name;" + heading + ";x;y|a;" + from + ";500;0|a;" + until + ";510;0",
                     "",
                     columns);
}

std::string
GpxPoint(const std::string& latitude, const std::string& time)
{
    return R"(<trkpt lat=")" + latitude + R"(" lon="10"><ele>-20</ele><time>)" + time +
           "</time></trkpt>|";
}

const std::string GPX_BUOY =
    R"(<wpt lat="54" lon="10"><ele>0</ele><time>2020-01-01T00:00:00Z</time><name>buoy</name></wpt>|)";
const std::string GPX_TRACK = "<trk><name>auv</name><trkseg>|" +
                              GpxPoint("54.01", "2024-05-01T10:00:00Z") + "</trkseg><trkseg>|" +
                              GpxPoint("54.02", "2024-05-01T10:10:00Z") + "</trkseg></trk>|";

} // namespace

TEST(TrackTables, MixFixedAndMovingNodesInAnyOrderOfRows)
{
    const std::string expected = "a 0s@0 60s@90 36000s@500, b 30s@800 90s@700, g";
    for (const std::string rows : {"a,0,0,0|a,60,90,0|a,36000,500,0|b,30,800,0|b,90,700,0|g,0,5,9",
                                   "a,0,0,0|b,30,800,0|a,60,90,0|g,,5,9|b,90,700,0|a,36000,500,0",
                                   "a,0,0,0|a,0,0,0|a,60,90,0|b,30,800,0|b,90,700,0|a,0,0,0|"
                                   "g,NaN,5,9|g,NaN,5,9|a,36000,500,0"})
    {
        const FieldFile file("name,time,x,y|" + rows);
        EXPECT_EQ(TracksIn(file), expected);
        EXPECT_EQ(file.warnings, "");
        EXPECT_TRUE(Mentions(file.notes, "2 move, from 0 to 36000 s, at up to 1.67 m/s"));
        const Deployment mission = Completed(file.site);
        EXPECT_EQ(mission.duration, std::chrono::hours(10));
        EXPECT_DOUBLE_EQ(PositionAt(mission, 0, std::chrono::seconds(20)).x, 30);
        EXPECT_DOUBLE_EQ(PositionAt(mission, 2, std::chrono::seconds(20)).y, 9);
    }
}

TEST(TrackTables, AreToldByManyHeadings)
{
    for (const std::string header : {"time,vehicle",
                                     "timestamp,name",
                                     "t (s),platform",
                                     "time,vehicle_id",
                                     "mission_time,auv_name",
                                     "elapsed,node",
                                     "seconds,uuv"})
    {
        const std::string text = header + ",x,y|0,a,0,0|0,b,800,0|60,a,90,0";
        EXPECT_EQ(TracksIn(FieldFile(text)), "a 0s@0 60s@90, b") << header;
        EXPECT_EQ(TracksIn(FieldFile(text, "", {{"name", ""}})), "1, 2, 3") << header;
    }
    EXPECT_EQ(TracksIn(FieldFile("id,time,vehicle,x,y|1,0,a,0,0|2,0,b,800,0|3,60,a,90,0")),
              "a 0s@0 60s@90, b");
    EXPECT_EQ(TracksIn(FieldFile("name,Zeit,x,y|a,0,0,0|a,60,90,0", "", {{"time", "Zeit (min)"}})),
              "a 0s@0 3600s@90");
    EXPECT_EQ(TracksIn(FieldFile("name,time,x,y|,h,m,m|a,0,0,0|a,2,90,0")), "a 0s@0 7200s@90");
    EXPECT_EQ(TracksIn(FieldFile("name,travel_time,time,x,y|a,7,0,0,0|a,9,60,90,0")),
              "a 0s@0 60s@90");
}

TEST(TrackTables, TakeTimesInUnitsAndAsDates)
{
    for (const auto& [heading, from, until, expected] : std::vector<std::array<const char*, 4>>{
             {"time (min)", "1", "2,5", "60s@500 150s"},
             {"time_h", "0", "1.5", "0s@500 5400s"},
             {"t [ms]", "500", "90500", "500ms@500 90.5s"},
             {"time", "90s", "2 min", "90s@500 120s"},
             {"time", "-30", "30", "-30s@500 30s"},
             {"time", "1714557600", "1714557690.1", "0s@500 90.1s"},
             {"timestamp", "1714557600000", "1714557690100", "0s@500 90.1s"},
             {"time (d)", "45413.25", "45413.5", "0s@500 21600s"},
             {"time", "2024-02-28T23:59:00", "2024-03-01T00:00:30.25", "0s@500 86490.25s"},
             {"time", "2024-05-01T12:00:00+02:00", "2024-05-01 10:01:00Z", "0s@500 60s"},
             {"time", "2024-05-01T06:30-0330", "2024-05-01 10:01 UTC", "0s@500 60s"},
             {"time", "20240501T100000Z", "20240501T100130Z", "0s@500 90s"},
             {"date", "2024-05-01", "2024-05-03", "0s@500 172800s"},
             {"date;time", "2023-12-31;23:59:00", "2024-01-01;00:01:00", "0s@500 120s"},
             {"time;date", "23:59;20231231", "0:01;20240101", "0s@500 120s"},
             {"date;time (s)", "2024-05-01;100", "2024-05-01;200", "100s@500 200s"},
             {"time", "10:15:00", "10:16:30,5", "0s@500 90.5s"},
             {"time", "11:59 AM", "12:01 PM", "0s@500 120s"},
             {"time (min)", "0:00", "1:30", "0s@500 90s"},
             {"time (h)", "0:00", "1:30", "0s@500 5400s"},
             {"time (h:min)", "0:00", "1:30", "0s@500 5400s"},
             {"time (hhmmss)", "95930", "100000.5", "0s@500 30.5s"},
             {"date;utc (hhmmss)", "2024-05-01;235930", "2024-05-02;30", "0s@500 60s"},
             {"utc", "1714557600", "1714557690", "0s@500 90s"},
             {"time (mm:ss)", "00:00", "01:30", "0s@500 90s"},
             {"time", "1.2.2024 23:00", "2.2.2024 0:00", "0s@500 3600s"},
             {"time", "31/01/2024 23:00", "01/02/2024 00:00", "0s@500 3600s"},
             {"time", "1/31/2024 23:00", "2/1/2024 0:00", "0s@500 3600s"},
             {"time", "01/02/2024 10:00", "01/02/2024 11:00", "0s@500 3600s"},
             {"time (dd/mm/yyyy)", "01/02/2024 23:00", "02/02/2024 00:00", "0s@500 3600s"},
             {"time", "30-Apr-2024 23:00", "1 May 2024 00:00", "0s@500 3600s"},
             {"time", "Apr 30, 2024 11:00 PM", "May 1, 2024 12:00 AM", "0s@500 3600s"}})
    {
        EXPECT_EQ(TracksIn(TripUnder(heading, from, until)), "a " + std::string(expected) + "@510")
            << heading << ": " << from;
    }
}

TEST(TrackTables, StartWithTheFirstNodeThatMoves)
{
    const std::string dated = "|a,2024-05-01T10:00:00Z,100,0|a,2024-05-01T10:05:00Z,550,0";
    for (const std::string& rows : Strings{"g,2024-04-28T09:00:00Z,0,0" + dated,
                                           "g,2024-01-28,0,0|g,2024-09-28,0,0" + dated,
                                           "g,0,0,0" + dated,
                                           "g,0,0,0|a,1714558530,100,0|a,1714558830,550,0"})
    {
        const FieldFile file("name,time,x,y|" + rows);
        EXPECT_EQ(TracksIn(file), "g, a 0s@100 300s@550") << rows;
        EXPECT_EQ(file.warnings, "");
    }
    EXPECT_TRUE(Mentions(FieldFile("name,time (d),x,y|g,,0,0|a,45413.4,9,0|a,45413.5,900,0").notes,
                         "0 s is day 45413.4"));
}

TEST(TrackTables, WarnOfTimesThatMayMeanSomethingElse)
{
    for (const auto& [rows, warning] :
         TextPairs{{"a,302400,100,0|a,302700,550,0", "nothing moves from 0s to 302400s"},
                   {"a,23:50:00,100,0|a,23:55:00,550,0|b,00:01:00,0,100|b,00:05:00,0,300",
                    "give dates if they pass midnight"},
                   {"a,-300,100,0|a,0,550,0", "fixed at the track's end: 'a'"},
                   {"a,0:00,100,0|a,5:00,550,0", "give --columns 'time=time (mm:ss)'"}})
    {
        EXPECT_TRUE(Mentions(FieldFile("name,time,x,y|g,,0,0|" + rows).warnings, warning));
    }
    const auto read = [](const RoleHeadings& columns) {
        return TracksIn(TripUnder("utc", "105930", "110000", columns));
    };
    EXPECT_TRUE(Mentions(read({}), "say which with --columns 'time=utc (hhmmss)' or"));
    EXPECT_EQ(read({{"time", "utc (hhmmss)"}}), "a 0s@500 30s@510");
    EXPECT_EQ(read({{"time", "utc (s)"}}), "a 105930s@500 110000s@510");
}

TEST(TrackTables, AreHintedAtByAnyNameThatRepeats)
{
    for (const auto& [text, role, heading] : std::vector<std::array<std::string, 3>>{
             {"vehicle,waypoint,time,x,y|7,v,0,0,0|7,w,60,90,0", "time", "time"},
             {"vehicle,name,time,x,y|7,v,0,0,0|7,w,60,90,0", "time", "time"},
             {"robot,time,x,y|7,0,0,0|7,60,90,0", "name", "robot"},
             {"BaseDateTime,MMSI,x,y|10:00:00,7,0,0|10:01:00,7,90,0", "name", "MMSI"}})
    {
        const FieldFile file(text);
        EXPECT_EQ(file.site.nodes.size(), 2) << text;
        EXPECT_TRUE(Mentions(file.warnings, "for tracks, give --columns " + role + "=" + heading));
        EXPECT_EQ(TracksIn(FieldFile(text, "", {{role, heading}})), "7 0s@0 60s@90");
    }
    EXPECT_TRUE(Mentions(FieldFile("time,kind,x,y|0,ab,0,0|60,ab,90,0").warnings, "name=kind"));
    EXPECT_FALSE(Mentions(FieldFile("time,volts,x,y|0,12,0,0|60,12,90,0").warnings, "tracks"));
}

TEST(TrackTables, CountDatesAsTheCLibraryDoes)
{
    ForSeeds(50, [](std::mt19937& random) {
        const auto written = [](std::time_t time) {
            std::array<char, 32> text{};
            std::strftime(text.data(), text.size(), "%FT%TZ", std::gmtime(&time));
            return std::string(text.data());
        };
        const std::time_t start = Between(random, 0, 2000000000);
        const int seconds = Between(random, 1, 1000000);
        const FieldFile file = TripUnder("time", written(start), written(start + seconds));
        EXPECT_EQ(TracksIn(file), "a 0s@500 " + std::to_string(seconds) + "s@510");
    });
}

TEST(TrackTables, DoNotGuessTheOrderOfDayAndMonth)
{
    const auto read = [](const RoleHeadings& columns) {
        return TracksIn(TripUnder("date;time", "01/02/2024;23:00", "02/02/2024;00:00", columns));
    };
    EXPECT_TRUE(Mentions(read({}), "line 3: the time '02/02/2024 00:00' may have the day or"));
    EXPECT_TRUE(Mentions(read({}), "--columns 'date=date (dd/mm)'"));
    EXPECT_EQ(read({{"date", "date (dd/mm)"}}), "a 0s@500 3600s@510");
    EXPECT_TRUE(Mentions(read({{"date", "date (mm/dd)"}}), "lies 2595600 s from the start"));
}

TEST(TrackTables, RefuseWhatNoNodeCanDo)
{
    for (const auto& [rows, message] : TextPairs{
             {"a,0,0,0|a,60,90,0|a,30,99,0", "site: line 4: the time of 'a' runs backwards"},
             {"a,0,0,0|b,0,9,9|a,0,90,0", "site: line 4: 'a' is in two places at one time"},
             {"a,0,0,0|a,10,501,0|b,0,9,9", "site: line 3: 'a' would need a speed of 50.1 m/s"},
             {"a,0,0,0|a,,90,0", "site: line 3: 'a' stands at several places, but has no 'time'"},
             {"a,0,0,0|a,60,90,0|,90,99,0", "line 4: no value for 'name'"},
             {"a,0,0,0|a,soon,90,0", "line 3: 'soon' under 'time' is not a number"},
             {"a,0,0,0|a,1000001,90,0", "line 3: the time '1000001' lies 1000001 s from the"},
             {"a,10:00,0,0|a,10:61,90,0", "line 3: the time '10:61' cannot be read"},
             {"a,2023-02-28,0,0|a,2023-02-29,90,0", "line 3: the time '2023-02-29' is no day"},
             {"a,10:00,0,0|a,2024-05-01 10:05,90,0", "give all a date, or none"},
             {"a,10:00Z,0,0|a,10:05,90,0", "give all a time zone, or none"}})
    {
        EXPECT_TRUE(Mentions(FieldFile("name,time,x,y|" + rows).error, message));
    }
    EXPECT_EQ(
        FieldFile("name,time,x,y|a,0,0,0|a,10,501,0|b,0,9,9", "", {}, {{"medium", "radio"}}).error,
        "no error");
    EXPECT_TRUE(Mentions(TripUnder("time (ticks)", "0", "90").error, "unit of 'time (ticks)'"));
    EXPECT_TRUE(Mentions(TripUnder("date;time", "2024-05-01;101500", "2024-05-01;101600").error,
                         "unit of 'time' is unknown"));
    EXPECT_TRUE(Mentions(TripUnder("time;elapsed", "0;5", "90;95").error, "both 'time' and"));
    EXPECT_TRUE(Mentions(FieldFile("name,x,y|a,0,0|a,90,0").error, "Tracks need a column 'time'"));
}

TEST(TrackTables, ShareOneProjectionAndKeepRadii)
{
    const FieldFile file("name,time,lat,lon,depth,radius|g,,0,10,0,|a,0,0.01,10,0,5|"
                         "a,900,0.01,10.01,0,8|b,0,0,10.02,0,|b,900,0,10.01,0,");
    ASSERT_EQ(file.error, "no error");
    // On the equator of WGS 84, a degree is 111,319.5 m east and 110,574.3 m north.
    EXPECT_NEAR(file.site.tracks[1][1].position.x, 1113.195, 0.01);
    EXPECT_NEAR(file.site.tracks[1][1].position.y, 1105.743, 0.01);
    EXPECT_NEAR(file.site.tracks[2][0].position.x, 2226.39, 0.01);
    EXPECT_EQ(file.site.radii, (std::vector<std::optional<double>>{{}, 8, {}}));
}

TEST(TrackTables, ThatCanBeFixedNodesAreTracksOnlyIfAsked)
{
    for (const auto& [text, fixed, tracks] : std::vector<std::array<const char*, 3>>{
             {"name,time,x,y|a,0,0,0|a,60,0,0|b,0,800,0", "a, b", "a 0s@0 60s@0, b"},
             {"id,name,time,x,y|1,a,0,0,0|2,a,60,90,0", "1, 2", "a 0s@0 60s@90"},
             {"vessel,time,x,y|Alkor,0,0,0|Alkor,600,900,0", "1, 2", "Alkor 0s@0 600s@900"}})
    {
        EXPECT_EQ(TracksIn(FieldFile(text)), fixed);
        EXPECT_TRUE(Mentions(FieldFile(text).warnings, "for tracks, give --columns time=time"));
        EXPECT_EQ(TracksIn(FieldFile(text, "", {{"time", "time"}})), tracks);
        EXPECT_EQ(TracksIn(FieldFile(text, "", {}, {{"duration", "1h"}})), tracks);
    }
}

TEST(GpxTracks, WithTimesAreNodesBesideTheWaypoints)
{
    const FieldFile file("<gpx>|" + GPX_BUOY + GPX_TRACK + "<trk><name>plan</name></trk></gpx>");
    EXPECT_EQ(TracksIn(file), "buoy, auv 0s@0 600s@0");
    // A degree of latitude is 111,304.9 m at 54° N.
    EXPECT_NEAR(file.site.tracks.at(1).at(1).position.y, 2226.1, 0.1);
    EXPECT_TRUE(Mentions(file.warnings, "tracks with times are nodes: 'plan'"));
    const std::string backwards = Replaced(GPX_TRACK, {{"T10:10", "T09:10"}});
    EXPECT_TRUE(Mentions(FieldFile("<gpx>|" + GPX_BUOY + backwards + "</gpx>").error,
                         "line 6: the time of 'auv' runs backwards"));
    const std::string nameless = Replaced(GPX_TRACK, {{"<name>auv</name>", ""}});
    EXPECT_EQ(TracksIn(FieldFile("<gpx>" + nameless + nameless + "</gpx>")),
              "1 0s@0 600s@0, 2 0s@0 600s@0");
}

TEST(GpxTracks, BesideAWholeSiteCountOnlyIfAsked)
{
    const std::string other = Replaced(GPX_BUOY, {{"buoy", "lander"}, {"54", "54.005"}});
    const std::string text = "<gpx>" + GPX_BUOY + other + GPX_TRACK + "</gpx>";
    EXPECT_EQ(TracksIn(FieldFile(text)), "buoy, lander");
    EXPECT_TRUE(Mentions(FieldFile(text).warnings, "--columns time=time makes each a node"));
    EXPECT_EQ(TracksIn(FieldFile(text, "", {{"time", "time"}})), "buoy, lander, auv 0s@0 600s@0");
}

TEST(JsonTracks, StandInPlaceOfPositions)
{
    const auto read = [](const std::string& track, const std::string& more = "") {
        return FieldFile(R"({"nodes": [{"name": "a", "radius": 5, "track": )" + track +
                         R"(}, {"name": "g", "position": [900, 0]}])" + more + "}");
    };
    const FieldFile file = read(R"([[0, 0, 0, -5], ["10h", 90, 0, -5]])", R"(, "duration": "12h")");
    EXPECT_EQ(TracksIn(file), "a 0s@0 36000s@90, g");
    EXPECT_EQ(Completed(file.site).duration, std::chrono::hours(12));
    EXPECT_EQ(TracksIn(read("[[0, 7, 0], [60, 7, 0]]")), "a 0s@7 60s@7, g");
    for (const auto& [track, message] :
         TextPairs{{"[]", "nodes[0].track: needs at least one point"},
                   {"[0, 1, 2, 3]", "nodes[0].track[0]: write a point as [t, x, y, z]"},
                   {"[[0, 0, 0, 0], [9, 1, 2]]", "track[1]: either every point"},
                   {"[[9, 0, 0], [5, 1, 0]]", "track[1]: the time of 'a' runs backwards"},
                   {"[[0, 0, 0], [1, 90, 0]]", "site: nodes[0].track[1]: 'a' would need a speed"},
                   {R"([[0, 0, 0]], "position": [0, 0])", "'position' or 'track', not both"}})
    {
        EXPECT_TRUE(Mentions(read(track).error, message));
    }
    EXPECT_TRUE(Mentions(read("[[0, 0, 0]]", R"(, "duration": 0)").error, "longer than zero"));
    EXPECT_EQ(TracksIn(FieldFile(R"({"nodes": "table", "duration": 30})",
                                 "name,t,x,y|a,0,0,0|a,60,90,0")),
              "a 0s@0 60s@90");
    EXPECT_TRUE(Mentions(FieldFile(R"({"nodes": "table", "duration": 30})", "x,y|0,0|900,0").error,
                         "duration: is the length of a mission, but no node has a track"));
}

TEST(PlainNumbers, AreTheNearestDoubles)
{
    ForSeeds(2000, [](std::mt19937& random) {
        const std::string text = std::to_string(Between(random, 0, 999999)) + "." +
                                 std::to_string(Between(random, 0, 2000000000));
        EXPECT_EQ(ReadNumber(text, "."), std::strtod(text.c_str(), nullptr)) << text;
    });
}

} // namespace ns3::delaysched
