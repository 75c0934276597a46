// SPDX-License-Identifier: GPL-2.0-only

#include "model/deployment/random-site.h"
#include "plan/given.h"

namespace ns3::delaysched
{

TEST(GivenPlans, KeepTheFlowsWeights)
{
    Deployment line = LineDeployment(2, 2);
    line.flows = {{0, 1, 3}, {0, 2, 1}};
    const Plan onGrid = PlanFromSchedule(line,
                                         {WholeMilliseconds(4000), WholeMilliseconds(500), {}},
                                         Schedule::FromRows({"11110000", "00001111"}));
    for (const Plan& plan : {onGrid, PlanFromTimetable(line, onGrid.timetable)})
    {
        std::vector<int64_t> packets(2);
        for (const Route& route : RoutesOf(plan))
        {
            packets[route.flow] += route.packets;
        }
        EXPECT_EQ(packets, (std::vector<int64_t>{3, 1}));
        EXPECT_DOUBLE_EQ(plan.utilisation, 5 * 0.5 / 32);
        EXPECT_DOUBLE_EQ(plan.score, 0.5 / 32);
    }
}

TEST(GivenPlans, AreSortedAndScoredByTheirLengths)
{
    Deployment line = LineDeployment(2, 2);
    line.overhead = WholeMilliseconds(100);
    const Timetable timetable{WholeMilliseconds(10000),
                              {},
                              {{WholeMilliseconds(5000), 0}, {{}, 1}},
                              {WholeMilliseconds(300), WholeMilliseconds(900)}};
    const Plan free = PlanFromTimetable(line, timetable);
    EXPECT_EQ(free.timetable.entries[0].link, 1U);
    EXPECT_EQ(LengthOf(free.timetable, 0), WholeMilliseconds(900));
    EXPECT_FALSE(free.onGrid);
    EXPECT_DOUBLE_EQ(free.utilisation, 0.12);
    EXPECT_DOUBLE_EQ(free.score, 0.02) << "free lengths count less the overhead";
    EXPECT_NEAR(PlanFromTimetable(line, timetable, {}, Maximising(Objective::PROPORTIONAL)).score,
                0.04,
                1e-15);

    line.linkDetails = {{{}, false, WholeMilliseconds(300)}, {{}, false, WholeMilliseconds(900)}};
    const Plan own = PlanFromTimetable(line, timetable);
    EXPECT_DOUBLE_EQ(own.score, 0.09) << "max-min counts packets, each as the longest";
    EXPECT_DOUBLE_EQ(
        PlanFromTimetable(line, timetable, {}, Maximising(Objective::SUM, {2, 1})).score,
        0.15);
}

TEST(GivenPlans, NameWhatIsWrongWithATimetable)
{
    Deployment line = LineDeployment(2, 2);
    line.linkDetails = {{{}, false, WholeMilliseconds(300)}, {}};
    const Duration second = WholeMilliseconds(1000);
    const std::vector<std::pair<Timetable, std::string>> cases{
        {{{}, second, {}}, "period"},
        {{second, second, {{{}, 0}, {{}, 2}}}, "entry 2: there is no link"},
        {{second, second, {{second, 0}}}, "outside the period"},
        {{second, second, {{{}, 0}}, {second, second}}, "2 lengths"},
        {{second, second / 10, {{{}, 0}}}, "too short for the packets of 1->2"}};
    for (const auto& each : cases)
    {
        EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { PlanFromTimetable(line, each.first); }),
                             each.second));
    }
}

} // namespace ns3::delaysched
