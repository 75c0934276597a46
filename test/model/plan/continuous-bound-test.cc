// SPDX-License-Identifier: GPL-2.0-only

#include "model/deployment/random-site.h"
#include "plan/bounds/continuous-bound.h"
#include "plan/evaluate/evaluate.h"
#include "plan/place/solver-input.h"
#include "plan/problem/timetables.h"
#include "plan/stages.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

double
BusyBoundOf(const Deployment& deployment, const SolveOptions& options)
{
    Budget budget(options.limits);
    return BoundByBusyTime(Completed(deployment), options, budget);
}

/// The best score of two links that each send once, by whole milliseconds of period and offset.
double
BestOfTwoByTrial(const Deployment& site, Objective objective, const std::vector<Duration>& lengths)
{
    const Problem problem(site, Maximising(objective));
    Draft draft{{}, {{0, {0}, 1}, {1, {1}, 1}}};
    for (Duration period = WholeMilliseconds(1);; period += WholeMilliseconds(1))
    {
        for (Duration offset{}; offset < period; offset += WholeMilliseconds(1))
        {
            draft.timetable = {period, LongestPacket(site), {{{}, 0}, {offset, 1}}, lengths};
            if (FindOverlaps(site, draft.timetable, site.margin.value_or(Duration{}), 1).empty())
            {
                return CarriedBy(problem, draft).score;
            }
        }
    }
}

} // namespace

TEST(ContinuousBound, IsHalfTheNodesOrTheSink)
{
    std::mt19937 random(1);
    Deployment site = RandomDeployment(random, 7, 5000);
    site.packet = WholeMilliseconds(200);
    site.margin = Duration{};
    EXPECT_NEAR(BusyBoundOf(site, Maximising(Objective::SUM)), 3.5, 1e-6);
    EXPECT_NEAR(BusyBoundOf(site, Maximising(Objective::MAX_MIN)), 3.5 / 42, 1e-6);
    for (uint32_t node = 1; node < 7; ++node)
    {
        site.flows.push_back({node, 0});
    }
    EXPECT_NEAR(BusyBoundOf(site, Maximising(Objective::SUM)), 1, 1e-6);
    for (Objective objective : {Objective::MAX_MIN, Objective::PROPORTIONAL})
    {
        EXPECT_NEAR(BusyBoundOf(site, Maximising(objective)), 1.0 / 6, 1e-6);
        EXPECT_GT(BusyBoundOf(site, Maximising(objective)), 1.0 / 6);
    }
}

TEST(ContinuousBound, KnowsThatShortDelaysGainLittle)
{
    std::mt19937 random(1);
    Deployment site = RandomDeployment(random, 6, 1000);
    site.medium = Medium::RADIO;
    site.packet = WholeMilliseconds(10);
    EXPECT_NEAR(BusyBoundOf(site, Maximising(Objective::SUM)), 1, 1e-3);
    site.packet.reset();
    EXPECT_NEAR(BusyBoundOf(site, Maximising(Objective::SUM)), 3, 1e-6) << "any packet may come";
}

TEST(ContinuousBound, HoldsForEveryTimetableOfTwoLinks)
{
    int reached = 0;
    ForSeeds(40, [&](std::mt19937& random) {
        Deployment site = RandomSite(random, Between(random, 2, 4), 2);
        if (site.links.size() < 2)
        {
            return;
        }
        const SolveOptions options = Maximising(static_cast<Objective>(random() % 3), {}, 2);
        std::vector<Duration> lengths{PacketOf(site, 0), PacketOf(site, 1)};
        if (Between(random, 0, 2) == 0)
        {
            site.shortestPacket = WholeMilliseconds(1);
            site.overhead = std::chrono::microseconds(500);
            lengths[0] = OwnPacketOf(site, 0).value_or(WholeMilliseconds(Between(random, 1, 2)));
        }
        const double best = BestOfTwoByTrial(site, options.objective, lengths);
        Budget budget(options.limits);
        const double bound = std::min(BusyBoundOf(site, options),
                                      BoundByCliques(site, options, budget).value_or(HUGE_VAL));
        EXPECT_GE(bound, best);
        reached += bound < best * 1.25 ? 1 : 0;
    });
    EXPECT_GT(reached, 0) << "the bound is not idle";
}

TEST(ContinuousBound, HoldsForTheSolversSchedules)
{
    int improved = 0;
    ForSeeds(12, [&](std::mt19937& random) {
        Deployment site = RandomSite(random, Between(random, 3, 5), 6);
        for (uint32_t link = random() % 2 * 6; link < site.links.size(); link += 2)
        {
            if (CarriesFlows(site, link))
            {
                site.flows.push_back(
                    {site.links[link].sender, site.links[link].receiver, link + 1});
            }
        }
        const SolveOptions options = Maximising(static_cast<Objective>(random() % 3), {}, 2);
        const Timing timing{WholeMilliseconds(1),
                            site.packet.value_or(Duration{}),
                            site.margin.value_or(Duration{})};
        Budget budget(options.limits);
        const Problem problem(site, options);
        const Ranking ranking(problem);
        const Stages stages(ranking, budget);
        const Solved solved = SolveOnGrid(SolverInput(stages.Packets()), timing, budget);
        const Draft draft{TimetableOf(site, solved.solution.schedule, timing),
                          solved.solution.routes};
        EXPECT_TRUE(FindOverlaps(site, draft.timetable, timing.margin).empty());
        const double busy = BusyBoundOf(site, options);
        Budget more(options.limits);
        const double bound = std::min(busy, BoundByCliques(site, options, more).value_or(busy));
        improved += bound < 0.95 * busy ? 1 : 0;
        EXPECT_GE(bound, CarriedBy(problem, draft).score);
        EXPECT_GE(BoundOnGrid(bound, site, timing), solved.solution.value);
    });
    EXPECT_GT(improved, 0);
}

} // namespace ns3::delaysched
