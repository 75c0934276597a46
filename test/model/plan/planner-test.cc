// SPDX-License-Identifier: GPL-2.0-only

#include "core/stated-limits.h"
#include "model/deployment/random-site.h"
#include "model/plan/lossy/lossy-site.h"
#include "plan/finish.h"
#include "plan/forecast.h"
#include "plan/planner.h"

namespace ns3::delaysched
{

namespace
{

constexpr int64_t MILLION_STEPS = 1000000;

Deployment
CompletedCase(const std::string& name)
{
    return Completed(Case("sites/" + name).deployment.value());
}

Plan
PlanFrom(const Plan& earlier, const Deployment& site, const SolveOptions& options)
{
    Budget budget(options.limits);
    const Draft draft = DraftOf(earlier);
    return PlanSite(site, options, budget, {&draft});
}

SolveOptions
AtLoadFor(Objective objective, double load, int64_t work)
{
    SolveOptions options = Maximising(objective, {}, work);
    options.load = load;
    return options;
}

/// All send to the first, which lies in the middle.
Deployment
SensorField(int sensors, double side, double range)
{
    std::mt19937 random(1);
    Deployment site = RandomDeployment(random, sensors + 1, side);
    site.slot.reset();
    site.packet = WholeMilliseconds(200);
    site.positions[0] = {side / 2, side / 2, 0};
    site.interference.model = Interference::Model::RANGE;
    site.interference.range = range;
    for (uint32_t sensor = 1; sensor < site.nodes.size(); ++sensor)
    {
        site.flows.push_back({sensor, 0});
    }
    return site;
}

} // namespace

TEST(EarlierPlan, SavesTheSearchWhenNodesHaveMovedALittle)
{
    for (const std::string name : {"lossy-b.json", "pipeline.json"})
    {
        Deployment site = CompletedCase(name);
        const Plan earlier = PlanDelayAware(site, Maximising(Objective::MAX_MIN, {}, 200));
        for (size_t node = 0; node < site.positions.size(); node += 2)
        {
            site.positions[node].x += 1;
        }
        ASSERT_FALSE(FindOverlaps(site, earlier.timetable, earlier.timing.margin, 1).empty())
            << name;
        const SolveOptions hurried = Maximising(Objective::MAX_MIN, {}, 3);
        const Plan resumed = PlanFrom(earlier, site, hurried);
        EXPECT_GT(resumed.score, 0.98 * earlier.score) << name;
        EXPECT_GT(resumed.score, 1.03 * PlanDelayAware(site, hurried).score) << name;
    }
}

TEST(EarlierPlan, OfTheSameSiteIsNotLost)
{
    ForSeeds(30, [](std::mt19937& random) {
        Deployment site = MixedSite(random, random() % 2 == 0);
        if (random() % 2 == 0)
        {
            DrawDeliveries(random, site, 60);
            site.reliable = random() % 2 == 0;
        }
        site = Completed(site);
        const auto objective = static_cast<Objective>(random() % 3);
        const Plan earlier = PlanDelayAware(site, Maximising(objective, {}, 10));
        const Plan again = PlanFrom(earlier, site, Maximising(objective, {}, 1));
        // A shorter wait may cost some of the score.
        EXPECT_GT(again.score, 0.9 * earlier.score);
    });
}

TEST(OneBudget, CoversLossesPredictionsAndBaselines)
{
    const Deployment site = CompletedCase("seabed/up.json");
    for (const Objective objective :
         {Objective::MAX_MIN, Objective::PROPORTIONAL, Objective::DELAY})
    {
        const SolveOptions options = AtLoadFor(objective, 0.03, 100);
        Budget budget(options.limits);
        PlanSite(site, options, budget);
        EXPECT_LT(budget.Used(), 125 * MILLION_STEPS);
    }
}

TEST(LeastDelay, OrdersTheHopsAndAnswersOfALossyTree)
{
    const Plan plan =
        PlanDelayAware(CompletedCase("seabed/up.json"), AtLoadFor(Objective::DELAY, 0.03, 100));
    EXPECT_LE(plan.predictedDelay.value(), 20.5);
}

TEST(LeastDelay, GivesADeadLinkNoShareOfTheLoad)
{
    Deployment pair = LossyRow(1, 300, 1, false);
    pair.flows.clear();
    pair.links = {{0, 1}};
    const SolveOptions options = AtLoadFor(Objective::DELAY, 0.1, 5);
    const double alone = PlanDelayAware(pair, options).predictedDelay.value();
    pair.links.push_back({1, 0});
    pair.deliveries = {{1, 1}, {0, 1}};
    EXPECT_NEAR(PlanDelayAware(pair, options).predictedDelay.value(), alone, 0.01 * alone);
}

TEST(SlightLoss, CostsTwoRelaysNoMoreThanItself)
{
    Deployment site = CompletedCase("two-relays.json");
    const SolveOptions options = Maximising(Objective::MAX_MIN, {}, 30);
    const double clean = PlanDelayAware(site, options).score;
    site.delivery = 0.999;
    EXPECT_NEAR(PlanDelayAware(site, options).score, clean * 0.999 * 0.999, 0.002);
}

TEST(EqualLosses, ScaleTheCleanScoreEvenWhereTheSearchIsFarFromDone)
{
    Deployment site = CompletedCase("field-8.csv");
    site.shortestPacket = std::chrono::milliseconds(100);
    site.packet = std::chrono::seconds(1);
    const SolveOptions options = Maximising(Objective::MAX_MIN, {}, 30);
    const double clean = PlanDelayAware(site, options).score;
    site.delivery = 0.7;
    EXPECT_NEAR(PlanDelayAware(site, options).score / clean, 0.7, 0.005);
}

TEST(PoorShortcut, TemptsNoPlacerThatHasABetterWay)
{
    // Two nodes reach the sink directly one time in twenty.
    Deployment site = SensorField(4, 600, 2000);
    site.flows = {{1, 0}, {2, 0}, {3, 4}};
    site.deliveries.assign(5, std::vector(5, 0.95));
    site.deliveries[1][0] = site.deliveries[2][0] = 0.05;
    const auto survivalOf = [](const Plan& plan) {
        double launched = 0;
        double arriving = 0;
        for (const RouteTraffic& route : TrafficOf(plan))
        {
            launched += route.launched;
            arriving += route.launched * route.survival;
        }
        return arriving / launched;
    };
    for (const SolveOptions& options : {Maximising(Objective::MAX_MIN, {}, 1),
                                        AtLoadFor(Objective::MAX_MIN, 0.02, 20),
                                        AtLoadFor(Objective::DELAY, 0.02, 20)})
    {
        EXPECT_GT(survivalOf(PlanDelayAware(site, options)), 0.8);
        EXPECT_GT(survivalOf(PlanNodeTdma(site, options)), 0.8);
        EXPECT_GT(survivalOf(PlanFramed(site, options)), 0.8);
    }
}

TEST(DenseField, KeepsTheRelaysOfAPoorLink)
{
    Deployment site = SensorField(110, 500, 2000);
    site.flows = {{1, 0}};
    site.deliveries.assign(111, std::vector(111, 0.98));
    site.deliveries[1][0] = 0.05;
    const Plan plan = PlanDelayAware(site, Maximising(Objective::MAX_MIN, {}, 30));
    EXPECT_TRUE(plan.deployment.linksWereChosen);
    EXPECT_GT(plan.score, 0.4);
}

TEST(DenseField, KeepsTheLinksThatItsFlowsNeed)
{
    Deployment site = SensorField(400, 6000, 1500);
    const Plan plan = PlanDelayAware(site, Maximising(Objective::MAX_MIN, {}, 300));
    EXPECT_LE(plan.deployment.links.size(), MAX_LINKS);
    EXPECT_GT(400 * plan.score, 0.7) << "the part of the time for which the sink receives";

    site.reliable = true;
    EXPECT_LE(Completed(site).links.size(), MAX_LINKS) << "with their ways back";
    site.flows.clear();
    EXPECT_TRUE(Mentions(MessageOf<LimitError>([&] { Completed(site); }), "list the links"));
}

} // namespace ns3::delaysched
