// SPDX-License-Identifier: GPL-2.0-only
//
// Round trips, distances, counts and logs: each gives the right site, or advice that works.

#include "field-file.h"

namespace ns3::delaysched
{

namespace
{

/// A, B and C lie 900, 1200 and 1500 m apart.
const std::string RIGHT_TRIANGLE = R"("nodes": [{"name": "A", "position": [0, 0]},
    {"name": "B", "position": [900, 0]}, {"name": "C", "position": [0, 1200]}])";
const std::string OF_DELIVERIES = "{" + RIGHT_TRIANGLE + R"(, "delivery": "table"})";
constexpr const char* ITS_DELAYS = "-, 600ms, 800ms, 600ms, -, 1s, 800ms, 1s, -";
constexpr const char* ITS_DELIVERIES = "100, 90, 20, 90, 100, 70, 20, 70, 100";

constexpr const char* ROUND_TRIP_ROWS = "|A,B,1200|A,C,1600|B,C,2000";
constexpr const char* ROUND_TRIP_MATRIX = ",A,B,C|A,0,1200,1600|B,1200,0,2000|C,1600,2000,0";
constexpr const char* DISTANCE_ROWS = "|A,B,900|A,C,1200|B,C,1500";
constexpr const char* DISTANCE_MATRIX = ",A,B,C|A,0,900,1200|B,900,0,1500|C,1200,1500,0";

/// The scenario with one more key.
std::string
WithKey(const std::string& scenario, const std::string& key)
{
    return "{" + key + ", " + scenario.substr(1);
}

/// What the message's `number`th --columns says, as the command would take it.
RoleHeadings
AdvisedColumns(const std::string& message, int number = 1)
{
    const std::string option = "--columns ";
    size_t start = 0;
    for (int seen = 0; seen < number; ++seen)
    {
        start = message.find(option, start);
        if (start == std::string::npos)
        {
            ADD_FAILURE() << "no such advice in: " << message;
            return {};
        }
        start += option.size();
    }
    const bool quoted = message[start] == '\'';
    const size_t end = message.find(quoted ? '\'' : ' ', start + 1);
    const std::string word = Replaced(message.substr(start, end - start), {{"'", ""}});
    RoleHeadings columns;
    const CsvRow items = SplitCsv(word, ',').at(0);
    for (const std::string& item : items.fields)
    {
        // The sentence's comma may follow the option.
        if (!item.empty())
        {
            columns[item.substr(0, item.find('='))] = item.substr(item.find('=') + 1);
        }
    }
    return columns;
}

} // namespace

TEST(RoundTrips, AreHalvedAndSaidToBe)
{
    for (const std::string heading : {"rtt_ms",
                                      "TWTT (ms)",
                                      "RoundTripTime [ms]",
                                      "two_way_travel_time_ms",
                                      "delay_ms (round trip)"})
    {
        for (const FieldFile& file : {FieldFile(OF_CHANNEL, "src,dst," + heading + ROUND_TRIP_ROWS),
                                      FieldFile(OF_MATRIX, heading + ROUND_TRIP_MATRIX)})
        {
            EXPECT_EQ(file.Delays(), ITS_DELAYS) << heading;
            EXPECT_TRUE(Mentions(file.notes, "round trips, halved"));
        }
    }
    for (const std::string heading : {"rtt_ms", "mean_rtt_ms", "Two-way (ms)"})
    {
        EXPECT_EQ(
            FieldFile(OF_CHANNEL, "src,dst," + heading + ROUND_TRIP_ROWS, {{"delay", heading}})
                .Delays(),
            ITS_DELAYS)
            << heading;
    }
    EXPECT_EQ(FieldFile(OF_MATRIX, "rtt,A,B|,(ms),(ms)|A,0,1200|B,1200,0").Delays(),
              "-, 600ms, 600ms, -");
    EXPECT_EQ(FieldFile(OF_MATRIX, "rtt,A,B|,-,-|A,0,1.2|B,1.2,0").Delays(), "-, 600ms, 600ms, -");
    for (const std::string heading : {"half_rtt", "rtt/2", "travel_time", "owtt"})
    {
        EXPECT_EQ(FieldFile(OF_CHANNEL,
                            "src,dst," + heading + "|A,B,0.6|A,C,0.8|B,C,1",
                            {{"delay", heading}})
                      .Delays(),
                  ITS_DELAYS)
            << heading;
    }
}

TEST(RoundTrips, WithoutAHeadingShowAgainstThePositionsOrInATitle)
{
    const std::string bare =
        "{" + RIGHT_TRIANGLE + R"(, "delays": [[0, 1.2, 1.6], [1.2, 0, 2], [1.6, 2, 0]]})";
    const std::string halve = R"("round_trips": true)";
    const std::string keep = R"("round_trips": false)";
    EXPECT_TRUE(
        Mentions(FieldFile(bare).warnings,
                 "2 times what the positions give; if they are round trips, give " + halve));
    EXPECT_EQ(FieldFile(WithKey(bare, halve)).Delays(), ITS_DELAYS);
    EXPECT_EQ(FieldFile(WithKey(bare, halve)).warnings, "");
    EXPECT_EQ(FieldFile(WithKey(bare, keep)).warnings, "");

    const std::string placed = WithKey(OF_CHANNEL, RIGHT_TRIANGLE);
    const std::string halvedBefore = "src,dst,rtt|A,B,0.6|A,C,0.8|B,C,1";
    EXPECT_TRUE(Mentions(FieldFile(placed, halvedBefore).warnings, keep));
    EXPECT_EQ(FieldFile(WithKey(placed, keep), halvedBefore).Delays(), ITS_DELAYS);

    const std::string titled = std::string("# Round-trip times|ms") + ROUND_TRIP_MATRIX;
    EXPECT_TRUE(Mentions(FieldFile(OF_MATRIX, titled).warnings, "line 1: speaks of round trips"));
    EXPECT_EQ(FieldFile(WithKey(OF_MATRIX, halve), titled).Delays(), ITS_DELAYS);
    EXPECT_EQ(FieldFile(WithKey(OF_MATRIX, halve), titled).warnings, "");
}

TEST(RoundTrips, OfFailedPingsAreLeftOut)
{
    const FieldFile log(OF_CHANNEL,
                        "src,dst,rtt,success|A,B,1.2,yes|A,C,1.6,yes|B,C,2,yes|A,B,5,no|A,B,0,no");
    EXPECT_EQ(log.Delays(), ITS_DELAYS);
    EXPECT_TRUE(Mentions(log.Deliveries(), "33"));
}

TEST(RoundTrips, AreNotHalvedAgainWhereTheyAreOnlyTheOrigin)
{
    const std::string oneWay = ",A,B,C|A,0,0.6,0.8|B,0.6,0,1|C,0.8,1,0";
    const FieldFile derived(OF_MATRIX, "delay (s) from RTT" + oneWay);
    EXPECT_EQ(derived.Delays(), ITS_DELAYS);
    EXPECT_TRUE(Mentions(derived.warnings, "may hold round trips"));
    EXPECT_EQ(FieldFile(OF_MATRIX, "tof (avg)" + oneWay).Delays(), ITS_DELAYS);
}

TEST(Shares, StaySharesBesideAColumnThatCountsNoPackets)
{
    const std::string site = WithKey(R"({"delivery": "table"})", RIGHT_TRIANGLE);
    const std::string expected =
        FieldFile(site, "src,dst,pdr|A,B,0.9|A,C,0.2|B,C,0.7").Deliveries();
    EXPECT_TRUE(Mentions(expected, "90, 20"));
    EXPECT_EQ(FieldFile(site, "src,dst,delivery,sent|A,B,90,|A,C,20,|B,C,70,").Deliveries(),
              expected);
    EXPECT_EQ(FieldFile(site,
                        "src,dst,trials,delivered|A,B,50,90|A,C,50,20|B,C,50,70",
                        {{"delivery", "delivered"}})
                  .Deliveries(),
              expected);
}

TEST(Moorings, KeepTheirNamesBesideTheVehicleThatLaidThem)
{
    const FieldFile log(R"({"nodes": "table"})",
                        "id,date,vehicle,x,y|M1,2024-05-01,ROV,0,0|M2,2024-05-02,ROV,900,0");
    EXPECT_EQ(log.Depths(), "M1 0, M2 0");
}

TEST(Distances, ThatOnlyATitleNamesBringAWarning)
{
    const std::string titled = "# Ranges in metres|0,3,6|3,0,4.5|6,4.5,0";
    EXPECT_TRUE(Mentions(FieldFile(OF_MATRIX, titled).warnings, "line 1: speaks of distances"));
    const FieldFile inMetres(WithKey(OF_MATRIX, R"("delay_unit": "m")"), titled);
    EXPECT_EQ(inMetres.Delays(), "-, 2ms, 4ms, 2ms, -, 3ms, 4ms, 3ms, -");
    EXPECT_EQ(inMetres.warnings, "");
}

TEST(Distances, AreReadThroughTheLastSpeed)
{
    for (const std::string heading :
         {"range_m", "Distance (m)", "slant range", "ranges", "delay_m"})
    {
        EXPECT_EQ(FieldFile(OF_CHANNEL, "src,dst," + heading + DISTANCE_ROWS).Delays(), ITS_DELAYS)
            << heading;
        EXPECT_EQ(FieldFile(OF_MATRIX, heading + DISTANCE_MATRIX).Delays(), ITS_DELAYS) << heading;
    }
    EXPECT_EQ(
        FieldFile(R"({"delays": [[0, 0.9, "1200 m"], [0, 0, 1.5], [0, 0, 0]], "delay_unit": "km"})")
            .Delays(),
        ITS_DELAYS);
    EXPECT_EQ(FieldFile(WithKey(OF_CHANNEL, R"("delay_unit": "m")"),
                        std::string("src,dst,delay") + DISTANCE_ROWS)
                  .Delays(),
              ITS_DELAYS);
    EXPECT_EQ(FieldFile(OF_CHANNEL, "src,dst,range_ms|A,B,600|A,C,800|B,C,1000").Delays(),
              ITS_DELAYS);

    const std::string matrix = std::string("range_m") + DISTANCE_MATRIX;
    const std::string slow = WithKey(OF_MATRIX, R"("speed": 1000)");
    EXPECT_EQ(FieldFile(slow, matrix).Delays(), "-, 900ms, 1.2s, 900ms, -, 1.5s, 1.2s, 1.5s, -");
    EXPECT_TRUE(Mentions(FieldFile(slow, matrix).notes, "divided by the speed of 1000 m/s"));
    EXPECT_EQ(FieldFile(slow, matrix, {}, {{"speed", "1500"}}).Delays(), ITS_DELAYS);

    const FieldFile contradicted(WithKey(OF_MATRIX, R"("delay_unit": "ms")"), matrix);
    EXPECT_EQ(contradicted.Delays(), ITS_DELAYS);
    EXPECT_TRUE(Mentions(contradicted.warnings, "the delay_unit ms is not used"));
}

TEST(Distances, WithoutAUnitGetAdviceThatWorks)
{
    const std::string metres = R"("delay_unit": "m")";
    EXPECT_TRUE(Mentions(FieldFile(OF_MATRIX, DISTANCE_MATRIX).warnings, metres));
    EXPECT_EQ(FieldFile(WithKey(OF_MATRIX, metres), DISTANCE_MATRIX).Delays(), ITS_DELAYS);
    const std::string far = ",A,B|A,0,12000|B,12000,0";
    EXPECT_TRUE(Mentions(FieldFile(OF_MATRIX, far).error, metres));
    EXPECT_EQ(FieldFile(WithKey(OF_MATRIX, metres), far).Delays(), "-, 8s, 8s, -");

    const std::string list = std::string("src,dst,delay") + DISTANCE_ROWS;
    EXPECT_EQ(FieldFile(OF_CHANNEL, list, AdvisedColumns(FieldFile(OF_CHANNEL, list).warnings, 2))
                  .Delays(),
              ITS_DELAYS);
    const std::string kilometres = "src,dst,range|A,B,0.9|A,C,1.2|B,C,1.5";
    const std::string warnings = FieldFile(OF_CHANNEL, kilometres).warnings;
    EXPECT_EQ(FieldFile(OF_CHANNEL, kilometres, AdvisedColumns(warnings)).Delays(), ITS_DELAYS);
}

TEST(ChannelTables, PreferADelayToARoundTripAndThatToADistance)
{
    EXPECT_EQ(FieldFile(OF_CHANNEL, "src,dst,range,rtt,delay|A,B,30,4,1").Delays(), "-, 1s, 1s, -");
    EXPECT_EQ(FieldFile(OF_CHANNEL, "src,dst,range,rtt|A,B,30,4").Delays(), "-, 2s, 2s, -");
    const std::string tie = "src,dst,owtt,twtt|A,B,1,4";
    const std::string error = FieldFile(OF_CHANNEL, tie).error;
    EXPECT_EQ(FieldFile(OF_CHANNEL, tie, AdvisedColumns(error, 1)).Delays(), "-, 1s, 1s, -");
    EXPECT_EQ(FieldFile(OF_CHANNEL, tie, AdvisedColumns(error, 2)).Delays(), "-, 2s, 2s, -");
}

TEST(DelayLogs, GiveTheMedianAndWarnOfScatter)
{
    const std::string log = "time,src,dst,rtt_ms|1,A,B,1204|2,A,B,NaN|3,A,B,1200|4,A,B,1140|"
                            "5,A,C,1601|6,A,C,1599|7,B,C,2000|8,C,B,";
    const FieldFile file(OF_CHANNEL, log);
    EXPECT_EQ(file.Delays(), ITS_DELAYS);
    EXPECT_TRUE(Mentions(file.notes, "averaged by the median for 2 pairs"));
    EXPECT_TRUE(Mentions(file.warnings, "A->B, A->C scatter by up to 30ms"));
    EXPECT_TRUE(Mentions(file.warnings, "give --uncertainty delay=30ms"));
    const auto warningsWithin = [&](const char* uncertainty) {
        return FieldFile(OF_CHANNEL, log, {}, {{"--uncertainty", uncertainty}}).warnings;
    };
    EXPECT_FALSE(Mentions(warningsWithin("delay=30ms"), "scatter"));
    EXPECT_TRUE(Mentions(warningsWithin("delay=29ms"), "of A->B scatter"));
    EXPECT_TRUE(Mentions(FieldFile(OF_CHANNEL, "src,dst,range_m|A,B,897|A,B,903").warnings,
                         "scatter by up to 2ms"));
}

TEST(ChannelTables, RefuseAPairThatIsHeardWithoutADelay)
{
    EXPECT_EQ(FieldFile(OF_CHANNEL, "src,dst,rtt|A,B,2|A,C,NaN").Delays(),
              "-, 1s, -, 1s, -, -, -, -, -");
    EXPECT_TRUE(Mentions(FieldFile(OF_CHANNEL, "src,dst,rtt,gain|A,B,2,-50|A,C,NaN,-60").error,
                         "A->C has no value for 'rtt'"));
    EXPECT_TRUE(Mentions(FieldFile(OF_CHANNEL, "src,dst,rtt,gain|A,B,2,-50|A,C,2,").error,
                         "A->C has no value for 'gain'"));
}

TEST(ChannelTables, TellCountsFromTimesOfSendingAndReceiving)
{
    const std::string header = "src,dst,delay,sent,received|";
    EXPECT_EQ(FieldFile(OF_CHANNEL, header + "A,B,1,50,45").Deliveries(), "100, 90, 90, 100");
    const FieldFile stamped(OF_CHANNEL, header + "A,B,1,50,51");
    EXPECT_TRUE(stamped.site.deliveries.empty());
    EXPECT_TRUE(Mentions(stamped.warnings, "ignored the columns 'sent' 'received'"));
}

TEST(DeliveryTables, AgreeInEveryForm)
{
    for (const char* table :
         {"src,dst,sent,received|A,B,50,45|A,C,50,10|B,C,50,35",
          // Counts add up, so a longer trial weighs more.
          "src,dst,tx_count,rx_count|A,B,10,0|A,B,90,90|A,C,5,1|B,C,10,7|C,B,0,0",
          "time,src,dst,pdr|1,A,B,1|1,A,C,0.2|1,B,C,0.7|2,A,B,0.8",
          "src,dst,success_rate|A,B,0.9|A,C,0.2|B,C,0.7",
          "src,dst,pdr|A,C,NaN|A,B,0.9|C,A,0.2|B,C,0.7",
          "src,dst,success_rate,per|A,B,1,0.1|A,C,1,0.8|B,C,1,0.3",
          ",A,B,C|A,,0.9,0.2|B,0.9,,0.7|C,0.2,0.7,",
          ",C,A,B|B,70,90,1|A,20,1,90|C,1,20,70",
          ",c,a,b|A,0.2,,0.9|B,0.7,0.9,|C,,0.2,0.7",
          ",A,B,C|A,,0.9,0.2|B,,,0.7|C,,,",
          ",A,B,C|A,,,|B,0.9,,|C,0.2,0.7,",
          "PER (%);A;B;C|A;0;10;80|B;10;0;30|C;80;30;0",
          "1 0.9 0.2|0.9 1 0.7|0.2 0.7 1"})
    {
        EXPECT_EQ(FieldFile(OF_DELIVERIES, table).Deliveries(), ITS_DELIVERIES) << table;
    }
    EXPECT_EQ(FieldFile(OF_DELIVERIES, ",B,A|B,,0.8|A,0.9,").Deliveries(),
              "100, 90, 0, 80, 100, 0, 0, 0, 100");
    const FieldFile log(OF_DELIVERIES, "src,dst,success|A,B,1|A,B,0|A,B,1|A,B,1");
    EXPECT_EQ(log.site.deliveries.at(0)[1], 0.75);
    EXPECT_TRUE(Mentions(log.notes, "averaged by the mean"));
}

TEST(DeliveryTables, NeverTakeCountsForPerCentInSilence)
{
    const std::string rows = "|A,B,50,45|A,C,50,10|B,C,50,35";
    EXPECT_EQ(FieldFile(OF_DELIVERIES, "src,dst,sent,received" + rows, {{"delivery", "received"}})
                  .Deliveries(),
              ITS_DELIVERIES);
    const std::string table = "src,dst,sent,good" + rows;
    const std::string error = FieldFile(OF_DELIVERIES, table, {{"delivery", "good"}}).error;
    EXPECT_EQ(FieldFile(OF_DELIVERIES, table, AdvisedColumns(error)).Deliveries(), ITS_DELIVERIES);
    for (const auto& [text, message] :
         TextPairs{{"src,dst,sent,received|A,B,50,45|A,C,10,50",
                    "line 3: 50 under 'received' and 10 under 'sent' are no counts"},
                   {"src,dst,sent,received|A,B,1,0.5", "line 2: 0.5 under"},
                   {"src,dst,pdr|A,B,NaN", "'pdr' holds no value"},
                   {",A,B|A,0.5,0.9|B,0.9,1", "line 2, column 2: where a node meets itself"},
                   {",A,B|A,,0.9|C,0.9,", "'B' has a column, but no row"},
                   {"delay,A,B|A,0,0.9|B,0.9,0", "the corner 'delay'"},
                   {"1 0.9|0.9 1", "has 2 rows, but the scenario has 3 nodes"}})
    {
        EXPECT_TRUE(Mentions(FieldFile(OF_DELIVERIES, text).error, message));
    }
}

TEST(DeliveryTables, GetAdviceThatWorks)
{
    for (const char* table : {"A B 0.9|A C 0.2|B C 0.7", "A,B,50,45|A,C,50,10|B,C,50,35"})
    {
        const std::string error = FieldFile(OF_DELIVERIES, table).error;
        EXPECT_EQ(FieldFile(OF_DELIVERIES, table, AdvisedColumns(error)).Deliveries(),
                  ITS_DELIVERIES);
    }
    for (const auto& [role, table] :
         TextPairs{{"delivery", "src,dst,HEADING|A,B,0.9|A,C,0.2|B,C,0.7"},
                   {"sender", "HEADING,dst,pdr|A,B,0.9|A,C,0.2|B,C,0.7"},
                   {"sent", "src,dst,HEADING,received|A,B,50,45|A,C,50,10|B,C,50,35"}})
    {
        const std::string error = FieldFile(OF_DELIVERIES, table).error;
        EXPECT_TRUE(Mentions(error, "line 1: only the column '" + role + "' is missing"));
        EXPECT_EQ(FieldFile(OF_DELIVERIES, table, {{role, "HEADING"}}).Deliveries(),
                  ITS_DELIVERIES);
    }
    const std::string shares = "src,dst,received|A,B,0.9|A,C,0.2|B,C,0.7";
    const RoleHeadings advised = AdvisedColumns(FieldFile(OF_DELIVERIES, shares).error, 2);
    EXPECT_EQ(FieldFile(OF_DELIVERIES, shares, advised).Deliveries(), ITS_DELIVERIES);

    const std::string unsure = ",A,B|A,,1|B,90,";
    EXPECT_TRUE(Mentions(FieldFile(OF_DELIVERIES, unsure).error, "the corner 'delivery (%)'"));
    EXPECT_EQ(FieldFile(OF_DELIVERIES, "delivery (%)" + unsure).Deliveries(),
              "100, 1, 0, 90, 100, 0, 0, 0, 100");
    const FieldFile oneWay(OF_DELIVERIES, "0,0.9,0.2|0,0,0.7|0,0,0");
    EXPECT_EQ(oneWay.Deliveries(), "100, 90, 20, 0, 100, 70, 0, 0, 100");
    EXPECT_TRUE(Mentions(oneWay.warnings, "leave those cells empty"));
    EXPECT_EQ(FieldFile(OF_DELIVERIES, "0,0.9,0.2|,0,0.7|,,0").Deliveries(), ITS_DELIVERIES);
}

TEST(ChannelTables, LeaveOutWhatOnlyLooksLikeDeliveries)
{
    for (const std::string rest : {"transmitted (dB),received (dB)|A,B,1,180,95",
                                   "sent,received|A,B,1,1000,1000|B,A,1,1010,1011",
                                   "success|A,B,1,ok|B,A,1,timeout",
                                   "success|A,B,1,45",
                                   "sent,success|A,B,1,50,45",
                                   "psr|A,B,1,12.5|B,A,1,18"})
    {
        const FieldFile file(OF_CHANNEL, "src,dst,delay," + rest);
        EXPECT_EQ(file.Delays(), "-, 1s, 1s, -") << rest;
        EXPECT_TRUE(file.site.deliveries.empty()) << rest;
        EXPECT_TRUE(Mentions(file.warnings, "ignored the columns"));
    }
    const std::string psr = "src,dst,delay,psr|A,B,1,90";
    const std::string warnings = FieldFile(OF_CHANNEL, psr).warnings;
    EXPECT_EQ(FieldFile(OF_CHANNEL, psr, AdvisedColumns(warnings)).Deliveries(),
              "100, 90, 90, 100");
    EXPECT_FALSE(Mentions(FieldFile(OF_CHANNEL, psr, {{"delivery", ""}}).warnings, "may hold"));
    EXPECT_EQ(
        FieldFile(OF_CHANNEL, "src,dst,delay,success|A,B,1,Yes|A,B,1,no|B,A,1,TRUE").Deliveries(),
        "100, 50, 100, 100");
}

TEST(DeliveryTables, RefuseWholeSharesBesideThePacketsSent)
{
    const std::string arrived = "|A,B,50,45|A,C,50,10|B,C,50,35";
    const std::string lost = "|A,B,50,5|A,C,50,40|B,C,50,15";
    for (const auto& [table, columns, asPerCent] :
         std::vector<std::tuple<std::string, RoleHeadings, double>>{
             {"src,dst,sent,success" + arrived, {}, 0.45},
             {"src,dst,attempts,success" + arrived, {}, 0.45},
             {"src,dst,sent,packet_loss" + lost, {}, 0.95},
             {"src,dst,sent,lost" + lost, {{"per", "lost"}}, 0.95}})
    {
        const std::string error = FieldFile(OF_DELIVERIES, table, columns).error;
        EXPECT_EQ(FieldFile(OF_DELIVERIES, table, AdvisedColumns(error, 1)).Deliveries(),
                  ITS_DELIVERIES);
        const FieldFile perCent(OF_DELIVERIES, table, AdvisedColumns(error, 2));
        EXPECT_DOUBLE_EQ(perCent.site.deliveries.at(0)[1], asPerCent);
    }
    for (const std::string& table :
         std::vector<std::string>{"src,dst,n_tx,n_rx" + arrived,
                                  "src,dst,total,received" + arrived,
                                  "src,dst,sent,lost" + lost,
                                  "src,dst,sent (packets),received (packets)" + arrived,
                                  "src,dst,sent,success|A,B,100,90|A,C,100,20|B,C,100,70"})
    {
        EXPECT_EQ(FieldFile(OF_DELIVERIES, table).Deliveries(), ITS_DELIVERIES) << table;
    }
    const std::string rows = "|A,B,200,90|A,C,200,20|B,C,200,70";
    const FieldFile ratio(OF_DELIVERIES, "src,dst,sent,pdr" + rows);
    EXPECT_EQ(ratio.Deliveries(), ITS_DELIVERIES);
    const FieldFile stated(OF_DELIVERIES,
                           "src,dst,sent,pdr" + rows,
                           AdvisedColumns(ratio.warnings));
    EXPECT_EQ(stated.Deliveries(), ITS_DELIVERIES);
    EXPECT_FALSE(Mentions(stated.warnings, "per cent"));

    const std::string marked = "src,dst,sent,received (%)" + rows;
    EXPECT_TRUE(Mentions(FieldFile(OF_DELIVERIES, marked).error, "--columns delivery=HEADING"));
    EXPECT_EQ(FieldFile(OF_DELIVERIES, marked, {{"delivery", "received (%)"}}).Deliveries(),
              ITS_DELIVERIES);
    const std::string unknown = "src,dst,out,back" + arrived;
    EXPECT_TRUE(Mentions(FieldFile(OF_DELIVERIES, unknown).error, "sent=HEADING,received=HEADING"));
    EXPECT_EQ(
        FieldFile(OF_DELIVERIES, unknown, {{"sent", "out"}, {"received", "back"}}).Deliveries(),
        ITS_DELIVERIES);
    const std::string shares = "src,dst,lost|A,B,0.1|A,C,0.8|B,C,0.3";
    const RoleHeadings advised = AdvisedColumns(FieldFile(OF_DELIVERIES, shares).error, 2);
    EXPECT_EQ(FieldFile(OF_DELIVERIES, shares, advised).Deliveries(), ITS_DELIVERIES);

    const std::string gap = "src,dst,sent,received|A,B,50,45|A,B,50,";
    EXPECT_TRUE(Mentions(FieldFile(OF_DELIVERIES, gap).warnings, "line 3: has only one of"));
    EXPECT_EQ(FieldFile(OF_DELIVERIES, gap + "0").site.deliveries.at(0)[1], 0.45);
}

TEST(DeliveryMatrices, NeverTakeLossesOrCountsForDeliveries)
{
    const std::string losses = ",A,B,C|A,,0.1,0.8|B,0.1,,0.3|C,0.8,0.3,";
    const std::string shares = ",A,B,C|A,,0.9,0.2|B,0.9,,0.7|C,0.2,0.7,";
    for (const std::string top : {"packet loss rate",
                                  "loss",
                                  "error rate",
                                  "FER",
                                  "PLR",
                                  "Verlust",
                                  "packets received of 50",
                                  "success (of 50)",
                                  "Packet error rate|",
                                  "# PER|from/to"})
    {
        EXPECT_TRUE(Mentions(FieldFile(OF_DELIVERIES, top + losses).error, "or 'per' for")) << top;
    }
    for (const std::string top : {"per", "mean PER", "PER tx/rx", "Packet error rate|per"})
    {
        EXPECT_EQ(FieldFile(OF_DELIVERIES, top + losses).Deliveries(), ITS_DELIVERIES) << top;
    }
    for (const std::string top : {"delivery", "tx/rx", "node", "mean PDR", "Delivery per link|"})
    {
        const FieldFile file(OF_DELIVERIES, top + shares);
        EXPECT_EQ(file.Deliveries(), ITS_DELIVERIES) << top;
        EXPECT_EQ(file.warnings, "");
    }
    for (const std::string corner : {"rx\\tx", "receiver \\ sender", "to/from"})
    {
        EXPECT_TRUE(
            Mentions(FieldFile(OF_DELIVERIES, corner + shares).warnings, "receivers first"));
    }
}

TEST(RoundTrips, AreNeverOneWayInSilence)
{
    EXPECT_EQ(FieldFile(OF_MATRIX, std::string("RTT 05/2024 (ms)") + ROUND_TRIP_MATRIX).Delays(),
              ITS_DELAYS);
    const std::string halve = R"("round_trips": true)";
    const std::string list = std::string("src,dst,delay_ms") + ROUND_TRIP_ROWS;
    for (const auto& [scenario, table] :
         TextPairs{{OF_MATRIX, std::string("# RTT, measured 05/2024|ms") + ROUND_TRIP_MATRIX},
                   {OF_MATRIX, std::string("# RTT of 5/2/24|ms") + ROUND_TRIP_MATRIX},
                   {OF_MATRIX, std::string("ping_ms") + ROUND_TRIP_MATRIX},
                   {OF_CHANNEL, "Two-way travel times|" + list},
                   {OF_CHANNEL, "# round trip times|" + list}})
    {
        EXPECT_TRUE(Mentions(FieldFile(scenario, table).warnings, halve)) << table;
        EXPECT_EQ(FieldFile(WithKey(scenario, halve), table).Delays(), ITS_DELAYS);
    }
    const auto under = [](const std::string& heading) {
        return FieldFile(OF_CHANNEL, "src,dst," + heading + ROUND_TRIP_ROWS, {{"delay", heading}});
    };
    for (const char* heading : {"SRTT_ms", "rttavg_ms", "2WTT_ms", "tw_tt_ms"})
    {
        EXPECT_EQ(under(heading).Delays(), ITS_DELAYS) << heading;
    }
    for (const char* heading : {"RTD_ms", "ping_ms"})
    {
        EXPECT_TRUE(Mentions(under(heading).warnings, halve));
    }
    for (const char* heading : {"transporttime_ms", "1/2 rtt (ms)", "rtt / 2 (ms)"})
    {
        EXPECT_EQ(under(heading).site.paths.at(0)[1].delay, FromSeconds(1.2)) << heading;
    }
    EXPECT_FALSE(Mentions(FieldFile(OF_CHANNEL, "src,dst,delay,rtt|A,B,1,2").warnings, halve));
}

TEST(Units, ThatAreUnknownGetAListToChooseFrom)
{
    const std::string list = "src,dst,range (NM)|A,B,1.5";
    const std::string error = FieldFile(OF_CHANNEL, list).error;
    EXPECT_TRUE(
        Mentions(error, "'delay=range (UNIT)', with one of mm, cm, ft, yd, m, fm, km, nmi"));
    EXPECT_EQ(FieldFile(OF_CHANNEL, list, {{"delay", "range (nmi)"}}).Delays(),
              "-, 1.852s, 1.852s, -");
    const std::string cells = ",A,B|A,0,1.5|B,1.5,0";
    for (const std::string corner :
         {"range (NM)", "range [NM]", "distance (miles)", "rtt (jiffies)", "delay_samples"})
    {
        EXPECT_TRUE(Mentions(FieldFile(OF_MATRIX, corner + cells).error, "write one of")) << corner;
    }
    EXPECT_EQ(FieldFile(OF_MATRIX, "range (nmi)" + cells).Delays(), "-, 1.852s, 1.852s, -");
    const FieldFile remark(OF_MATRIX, "delay (Bellhop)" + cells);
    EXPECT_EQ(remark.Delays(), "-, 1.5s, 1.5s, -");
    EXPECT_TRUE(Mentions(remark.warnings, "taken as seconds"));
    EXPECT_EQ(FieldFile(OF_MATRIX, std::string("rtt (millisec)") + ROUND_TRIP_MATRIX).Delays(),
              ITS_DELAYS);
    EXPECT_EQ(FieldFile(OF_CHANNEL, "src,dst,rtt (microsec)|A,B,2000").Delays(), "-, 1ms, 1ms, -");
}

TEST(Units, ThatAreImplausibleBringAWarning)
{
    const std::string table = "src,dst,delay_ms,spread|A,B,600,20";
    const std::string warnings = FieldFile(OF_CHANNEL, table).warnings;
    EXPECT_TRUE(Mentions(warnings, "'spread_ms'"));
    for (const FieldFile& file :
         {FieldFile(OF_CHANNEL, table, AdvisedColumns(warnings)),
          FieldFile(OF_CHANNEL, Replaced(table, {{"spread", "spread_ms"}}))})
    {
        EXPECT_EQ(file.site.paths.at(0)[1].spread, FromSeconds(0.02));
        EXPECT_FALSE(Mentions(file.warnings, "echoes"));
    }
    EXPECT_TRUE(Mentions(
        FieldFile(WithKey(OF_CHANNEL, R"("delay_unit": "ms")"), "src,dst,range|A,B,900").warnings,
        "'range' names a distance"));
}

TEST(DelayLogs, NameTheRowOfAFalseReading)
{
    const std::string log = "src,dst,rtt_ms|A,B,1200|A,B,1200";
    EXPECT_TRUE(
        Mentions(FieldFile(OF_CHANNEL, log + "|A,B,9000").warnings, "delete its row (line 4)"));
    EXPECT_FALSE(Mentions(FieldFile(OF_CHANNEL, log).warnings, "scatter"));
    EXPECT_FALSE(Mentions(FieldFile(OF_CHANNEL, log + "|A,B,1203").warnings, "delete"));
}

TEST(ChannelTables, AreNotBellhopsOtherFiles)
{
    const Scratch scratch;
    for (const auto& [name, text] :
         TextPairs{{"sea.ray", "'BELLHOP- Munk'\n50.0\n"}, {"sea.arr", ""}})
    {
        scratch.Write(name, text);
        const std::string path = scratch.Write("site.json", R"({"channel": ")" + name + "\"}");
        EXPECT_TRUE(
            Mentions(MessageOf<InputError>([&] { LoadScenario(path); }), "holds no arrivals"));
    }
}

TEST(MisplacedFiles, AreToldWhereTheyBelong)
{
    const std::string ofNodes = R"({"nodes": "table"})";
    const std::string list = "src,dst,delay|A,B,0.6|A,C,0.8|B,C,1";
    const std::string matrix = std::string("range_m") + DISTANCE_MATRIX;
    const std::string positions = "name,x,y|A,0,0|B,900,0";
    for (const auto& [scenario, table, advised] : std::vector<std::array<std::string, 3>>{
             {ofNodes, list, OF_CHANNEL},
             {OF_MATRIX, list, OF_CHANNEL},
             {OF_MATRIX, "src,dst,delay|1,2,0.6|1,3,0.8|2,3,1", OF_CHANNEL},
             {ofNodes, matrix, OF_MATRIX},
             {OF_CHANNEL, matrix, OF_MATRIX},
             {OF_CHANNEL, positions, ofNodes},
             {OF_DELIVERIES, positions, ofNodes}})
    {
        EXPECT_TRUE(Mentions(FieldFile(scenario, table).error, advised));
        EXPECT_EQ(FieldFile(advised, table).error, "no error");
    }
    EXPECT_TRUE(Mentions(FieldFile("src,dst,pdr|A,B,0.9").error, "goes with --delivery"));
    EXPECT_TRUE(Mentions(FieldFile("name,lat,q|A,43,7|B,43,7.01").error,
                         "only the column 'longitude' is missing"));
}

TEST(PositionFiles, ThatLogMooringsHoldNoTracks)
{
    for (const std::string heading : {"site", "vessel", "platform"})
    {
        EXPECT_EQ(FieldFile("date," + heading + ",x,y|1,Kiel,0,0|2,Kiel,900,0").Depths(),
                  "1 0, 2 0");
    }
    EXPECT_EQ(FieldFile("date,site,x,y|1,Kiel,0,0|2,Kiel,900,0|3,Laboe,0,900").Depths(),
              "1 0, 2 0, 3 0");
    EXPECT_EQ(FieldFile("date,name,vehicle,x,y|1,A,rov,0,0|2,B,rov,800,0").Depths(), "A 0, B 0");
    EXPECT_EQ(FieldFile("date,name,platform,x,y|1,A,buoy,0,0|2,B,buoy,800,0").Depths(), "A 0, B 0");
}

TEST(PositionFiles, LoseNothingUnmentioned)
{
    EXPECT_EQ(FieldFile("rx_name,x,y|north,0,0|south,500,0").Depths(), "north 0, south 0");
    EXPECT_TRUE(Mentions(FieldFile("name,lat,lon,elevation|A,10,20,3000|B,10,23,3000").warnings,
                         "in the air: 'A', 'B'"));
    const std::string points =
        R"(<gpx><wpt lat="54" lon="10"><name>NAME</name></wpt><wpt lat="54.01" lon="10"/>)";
    EXPECT_TRUE(Mentions(FieldFile(points + "<trk><name>auv</name></trk></gpx>").warnings,
                         "left out 1 track or route, since only waypoints and tracks with "
                         "times are nodes: 'auv'"));
    for (const auto& [encoding, name] : TextPairs{{"ISO-8859-2", "Ł"},
                                                  {"ISO-8859-1", "£"},
                                                  {"UTF-8", "£"},
                                                  {"UTF-16", "£"},
                                                  {"nonesuch", "£"}})
    {
        const FieldFile file(R"(<?xml version="1.0" encoding=")" + encoding + "\"?>" +
                             Replaced(points, {{"NAME", "\xa3"}}) + "</gpx>");
        EXPECT_EQ(file.site.nodes.at(0), name);
        EXPECT_EQ(file.warnings.find("not UTF-8") != std::string::npos, encoding[0] != 'I')
            << encoding;
    }
}

} // namespace ns3::delaysched
