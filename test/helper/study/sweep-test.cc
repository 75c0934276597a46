// SPDX-License-Identifier: GPL-2.0-only

#include "io/csv.h"
#include "support.h"

#include "ns3/delay-sched-sweep.h"

namespace ns3::delaysched
{

namespace
{

Sweep
ShortTdmaSweep()
{
    Sweep sweep;
    sweep.base.macs = {MacKind::TDMA};
    sweep.base.solve.limits.work = 1;
    sweep.base.simulation.seconds = 20;
    return sweep;
}

} // namespace

TEST(Sweep, VariesKeysOfAScriptsOwnDeployment)
{
    Deployment pair;
    pair.nodes = {"A", "B"};
    pair.positions = {{0, 0, 0}, {300, 0, 0}};
    Sweep sweep = ShortTdmaSweep();
    sweep.scenarios = {{"pair", pair}};
    sweep.packets = {ParseDuration("200ms")};
    sweep.variations = {{"speed", {"1500", "500"}}};
    const Scratch scratch;
    const std::vector<CsvRow> rows = SplitCsv(RunSweep(sweep, scratch.PathOf("pair.csv")), ',');
    ASSERT_EQ(rows.size(), 3U);
    const size_t predicted = 10;
    const size_t firstVaried = 17;
    EXPECT_EQ(rows[0].fields[firstVaried], "speed");
    // Each packet of 0.2 s is followed by a guard as long as the path.
    EXPECT_NEAR(std::stod(rows[1].fields[predicted]), 0.2 / (0.2 + 300.0 / 1500), 1e-3);
    EXPECT_NEAR(std::stod(rows[2].fields[predicted]), 0.2 / (0.2 + 300.0 / 500), 1e-3);
}

TEST(Sweep, ComparesEachSiteWithItsOwnBestBaseline)
{
    // Greedy is best at one seed and framed at the other, and the totals tell another story.
    std::string csv = "scenario,packet_s,burst,load,clock_error_s,seed,mac,predicted,utilisation,"
                      "throughput_bps,mean_delay_s,sent,lost,simulated_score\n";
    for (const char* row : {"1,delay-aware,1,1,900,1,1,0,0.6",
                            "1,greedy,1,1,100,1,1,0,0.5",
                            "1,framed,1,1,200,1,1,0,0.2",
                            "2,delay-aware,1,1,900,1,1,0,0.6",
                            "2,greedy,1,1,100,1,1,0,0.3",
                            "2,framed,1,1,200,1,1,0,0.4"})
    {
        csv += std::string("site,0.2,9,,0,") + row + "\n";
    }
    const std::string table = SweepToText(csv);
    const size_t best = table.find("best baseline");
    ASSERT_NE(best, std::string::npos);
    EXPECT_TRUE(Mentions(table.substr(best, table.find('\n', best) - best), " 1.35x"));
    EXPECT_TRUE(Mentions(table, "only the best of framed, greedy"));
    EXPECT_TRUE(Mentions(SweepToHtml(csv, {}), "score of delay-aware is 1.35 times"));
}

TEST(Sweep, DrawsASourceFromEachSeed)
{
    Sweep sweep = ShortTdmaSweep();
    sweep.sources = {"star:3,800", "grid:1,3,400"};
    sweep.seeds = {1, 2};
    const Scratch scratch;
    const std::vector<CsvRow> rows = SplitCsv(RunSweep(sweep, scratch.PathOf("drawn.csv")), ',');
    ASSERT_EQ(rows.size(), 5U);
    const size_t predicted = 10;
    EXPECT_NE(rows[1].fields[predicted], rows[3].fields[predicted]);
    EXPECT_EQ(rows[2].fields[predicted], rows[4].fields[predicted]);
}

} // namespace ns3::delaysched
