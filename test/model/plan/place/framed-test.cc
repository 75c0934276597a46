// SPDX-License-Identifier: GPL-2.0-only

#include "model/deployment/random-site.h"
#include "plan/place/solver-input.h"
#include "plan/stages.h"

namespace ns3::delaysched
{

TEST(Framed, IsProvenWithoutWorkWhereAllLinksConflict)
{
    std::mt19937 random(1);
    Deployment crowd = RandomDeployment(random, 30, 4000);
    crowd.packet = WholeMilliseconds(200);
    const Solution even = PlanFramed(crowd, Maximising(Objective::MAX_MIN, {}, 0), 1).solution;
    EXPECT_EQ(even.schedule.Period(), 870);
    EXPECT_EQ(even.value, Rational(1, 870));
    EXPECT_TRUE(even.optimal);
    const std::vector<Rational> weights = RandomWeights(random, 870);
    const Rational total = Dot(weights, std::vector<Rational>(870, 1));
    for (Objective objective : {Objective::MAX_MIN, Objective::PROPORTIONAL})
    {
        const Solution weighted = PlanFramed(crowd, Maximising(objective, weights, 0), 1).solution;
        EXPECT_EQ(weighted.schedule.Rates()[7], weights[7] / total);
        EXPECT_TRUE(weighted.optimal);
    }
    const Solution sum = PlanFramed(crowd, Maximising(Objective::SUM, weights, 0), 1).solution;
    EXPECT_EQ(sum.value, *std::max_element(weights.begin(), weights.end()));
    EXPECT_TRUE(sum.optimal);
}

TEST(Framed, AgreesWithTheSolverOnRandomSites)
{
    int proven = 0;
    ForSeeds(90, [&](std::mt19937& random) {
        Deployment site = RandomSite(random, Between(random, 3, 9), 7);
        // Two hops where the links allow it.
        for (uint32_t link = random() % 2 * 7; link < site.links.size(); ++link)
        {
            for (uint32_t next = 0; next < site.links.size(); ++next)
            {
                const Flow flow{site.links[link].sender, site.links[next].receiver, next % 2 + 1};
                if (site.links[link].receiver == site.links[next].sender && flow.from != flow.to &&
                    CarriesFlows(site, link) && CarriesFlows(site, next))
                {
                    site.flows.push_back(flow);
                }
            }
        }
        const SolveOptions options = Maximising(static_cast<Objective>(random() % 3), {}, 3);
        const Plan plan = PlanFramed(site, options, 1);
        const Plan longer = WithBurst(plan, 4);
        EXPECT_GT(plan.score, 0);
        EXPECT_NEAR(longer.score * ToSeconds(longer.timetable.period),
                    4 * plan.score * ToSeconds(plan.timetable.period),
                    1e-9);
        EXPECT_EQ(WithBurst(longer, 1).timetable.period, plan.timetable.period);
        if (plan.onGrid)
        {
            Budget budget(options.limits);
            const Problem problem(site, options);
            const Ranking ranking(problem);
            const SolverInput input(Stages(ranking, budget).Packets());
            const Solution solved = SolveFrames(input, budget).solution;
            EXPECT_GE(plan.solution.value.ToDouble(), solved.value.ToDouble() * (1 - options.gap));
            EXPECT_LE(plan.solution.value, solved.upperBound);
            EXPECT_GE(plan.solution.upperBound.ToDouble(), solved.value.ToDouble() * (1 - 1e-6));
            proven += plan.solution.optimal ? 1 : 0;
        }
    });
    EXPECT_GT(proven, 20);
}

TEST(Framed, GivesEachFrameTheLengthOfItsPackets)
{
    Deployment pair = LineDeployment(1, 1);
    pair.links.push_back({1, 0});
    pair.linkDetails = {{{}, false, WholeMilliseconds(50), 2}, {{}, false, WholeMilliseconds(800)}};
    pair.margin = Duration{};
    EXPECT_EQ(PlanFramed(pair, {}, 1).timetable.period, WholeMilliseconds(2 * 1050 + 1800));
    EXPECT_EQ(PlanFramed(pair, {}, 3).timetable.period, WholeMilliseconds(2 * 1150 + 3400));
    pair.turnaround = WholeMilliseconds(100) - std::chrono::nanoseconds(2);
    EXPECT_EQ(PlanFramed(pair, {}, 1).timetable.period, WholeMilliseconds(2 * 1150 + 1900));
}

TEST(Framed, ABroadcastTakesOneFrameWithTheLongestDelayAsItsGuard)
{
    Deployment line = LineDeployment(3, 3);
    line.links.clear();
    line.broadcast = true;
    line.packet = WholeMilliseconds(200);
    line.margin = Duration{};
    const Plan plan = PlanFramed(line, {}, 1);
    EXPECT_EQ(plan.timetable.period, 4 * WholeMilliseconds(3200));
    EXPECT_DOUBLE_EQ(plan.utilisation, 0.2 / 3.2);
}

TEST(Framed, SendsEachHopRightAfterTheOneBefore)
{
    for (uint32_t reach : {2, 9})
    {
        Deployment line = LineDeployment(8, reach);
        std::reverse(line.links.begin(), line.links.end());
        line.flows = {{0, 8}};
        line.packet = WholeMilliseconds(500);
        const Schedule schedule =
            PlanFramed(line, Maximising(Objective::MAX_MIN, {}, 5), 1).solution.schedule;
        for (uint32_t link = 1; link < 8; ++link)
        {
            EXPECT_TRUE(schedule.IsActive(link - 1, schedule.ActiveSlots(link).at(0) + 1));
        }
    }
}

} // namespace ns3::delaysched
