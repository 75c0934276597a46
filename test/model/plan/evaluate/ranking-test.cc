// SPDX-License-Identifier: GPL-2.0-only

#include "model/deployment/random-site.h"
#include "plan/evaluate/ranking.h"
#include "plan/forecast.h"

namespace ns3::delaysched
{

namespace
{

Quality
Scoring(double score, double period, double delay = HUGE_VAL)
{
    return {score, FromSeconds(period), true, 1, delay};
}

Plan
DefaultPlanOf(const std::string& name)
{
    return PlanDelayAware(Case("sites/" + name).deployment.value(),
                          Maximising(Objective::MAX_MIN, {}, 30));
}

std::vector<Plan>
BaselinesOf(const Deployment& site, const SolveOptions& options)
{
    return {PlanFramed(site, options), PlanFramed(site, options, 1), PlanGreedy(site, options)};
}

} // namespace

TEST(Ranking, EachDoublingOfThePeriodMustEarnThreePerCent)
{
    const Deployment site;
    const SolveOptions options;
    const Problem problem(site, options);
    const Ranking ranking(problem, 2);
    EXPECT_EQ(ranking.Choose({Scoring(1, 10), Scoring(1.029, 20)}), 0U);
    EXPECT_EQ(ranking.Choose({Scoring(1, 10), Scoring(1.031, 20)}), 1U);
    EXPECT_EQ(ranking.Choose({Scoring(1, 10), Scoring(1.06, 40)}), 0U);
    EXPECT_EQ(ranking.Choose({Scoring(0, 1), Scoring(0.1, 900)}), 1U);
    EXPECT_EQ(ranking.Choose({Quality{2, FromSeconds(9), false}, Scoring(1, 5)}), 1U)
        << "past the cap";
}

TEST(Ranking, AShortPeriodDoesNotExcuseFallingBehindABaseline)
{
    const Deployment site;
    const SolveOptions options;
    const Problem problem(site, options);
    Ranking ranking(problem, 2);
    const std::vector plans{Scoring(0.95, 1), Scoring(0.975, 2), Scoring(1, 9)};
    EXPECT_EQ(ranking.Choose(plans), 0U);
    ranking.HoldTo(Scoring(1, 9));
    EXPECT_EQ(ranking.Choose(plans), 1U);
}

TEST(Ranking, WithThroughputFirstOnlyTheGapIsSpentOnThePeriod)
{
    const Deployment site;
    SolveOptions options;
    options.throughputFirst = true;
    EXPECT_EQ(Ranking(Problem(site, options), 1)
                  .Choose({Scoring(0.98, 1), Scoring(0.992, 8), Scoring(1, 64)}),
              1U);
}

TEST(Ranking, UnderALoadTheQuickestPlanThatCarriesItWins)
{
    const Deployment site;
    const SolveOptions options;
    const Problem problem(site, options);
    const Ranking ranking(problem, 2);
    EXPECT_EQ(ranking.Choose({Scoring(1.5, 1, 4), Scoring(1, 9, 3), Scoring(0.1, 0.01)}), 1U);
}

TEST(Baselines, AreCandidatesEvenIfOnePassesALimit)
{
    // Without work, only TDMA per node shares its turns well. It is the last baseline to be tried.
    Deployment row;
    row.nodes = {"A", "B", "C", "D", "E", "F"};
    row.positions = {{0, 0, 0}, {100, 0, 0}, {200, 0, 0}, {300, 0, 0}, {400, 0, 0}, {500, 0, 0}};
    row.packet = std::chrono::seconds(9000);
    SolveOptions options = Maximising(Objective::DELAY, {}, 0);
    options.load = 0.01;
    EXPECT_THROW(PlanFramed(row, options, 9), LimitError) << "its period passes the limit";
    EXPECT_LE(PlanDelayAware(row, options).predictedDelay.value(),
              PlanNodeTdma(row, options).predictedDelay.value());
}

TEST(DefaultPlan, ReachesWhatSimpleSitesAllow)
{
    EXPECT_GE(DefaultPlanOf("two-relays.json").utilisation, 1.958);
    EXPECT_GE(DefaultPlanOf("pair-with-turnaround.json").utilisation, 0.95);
    EXPECT_GE(DefaultPlanOf("long-packets-with-turnaround.json").utilisation, 0.95);
    EXPECT_GE(DefaultPlanOf("idle-air-time.json").utilisation, 1.92);
}

TEST(DefaultPlan, IsNeverFarBehindABaselineWhenSaturated)
{
    ForSeeds(30, [](std::mt19937& random) {
        const Deployment site = MixedSite(random, random() % 3 == 0);
        const SolveOptions options = Maximising(static_cast<Objective>(random() % 3), {}, 4);
        const Plan plan = PlanDelayAware(site, options);
        EXPECT_EQ(plan.kind, PlanKind::DELAY_AWARE);
        for (const Plan& baseline : BaselinesOf(site, options))
        {
            EXPECT_GE(plan.score, 0.97 * baseline.score);
        }
        EXPECT_GE(plan.score, 0.97 * PlanNodeTdma(site, options).score);
    });
}

TEST(DefaultPlan, IsNoSlowerThanABaselineUnderALoad)
{
    ForSeeds(12, [](std::mt19937& random) {
        const Deployment site = MixedSite(random, random() % 3 == 0);
        SolveOptions options = Maximising(Objective::MAX_MIN, {}, 4);
        options.load = std::array{0.02, 0.2, 0.5}[Between(random, 0, 2)];
        const double delay = PredictedDelay(PlanDelayAware(site, options), options);
        for (const Plan& baseline : BaselinesOf(site, options))
        {
            EXPECT_LE(delay, 1.01 * PredictedDelay(baseline, options));
        }
    });
}

TEST(DefaultPlan, KeepsItsGridWhereABaselineWinsOnLossyLinks)
{
    ForSeeds(12, [](std::mt19937& random) {
        Deployment site = MixedSite(random, false);
        site.delivery = Between(random, 0, 9) / 10.0;
        const SolveOptions options = Maximising(Objective::MAX_MIN, {}, 1);
        const Plan plan = PlanDelayAware(site, options);
        EXPECT_TRUE(plan.onGrid || !plan.timetable.lengths.empty() ||
                    !plan.timetable.sharedWith.empty() || site.shortestPacket);
    });
}

TEST(LeastDelay, IsNotSpoiltByALooseCapInSlotsOrAGap)
{
    const Deployment site = Case("sites/five-in-line.json").deployment.value();
    SolveOptions options = Maximising(Objective::DELAY, {}, 30);
    options.load = 0.05;
    const double delay = PlanDelayAware(site, options).predictedDelay.value();
    SolveOptions capped = options;
    capped.maxPeriod = 1000;
    SolveOptions gapped = options;
    gapped.gap = 0.05;
    for (const SolveOptions& other : {capped, gapped})
    {
        EXPECT_LE(PlanDelayAware(site, other).predictedDelay.value(), 1.05 * delay);
    }
}

TEST(DefaultPlan, KeepsTheSpareTurnsThatMakeABaselineQuick)
{
    std::mt19937 random(131);
    const Deployment site = MixedSite(random, random() % 3 == 0);
    SolveOptions options = Maximising(Objective::MAX_MIN, {}, 4);
    options.load = 0.02;
    EXPECT_LE(PredictedDelay(PlanDelayAware(site, options), options),
              1.01 * PredictedDelay(PlanNodeTdma(site, options), options));
}

TEST(DefaultPlan, OfBroadcastsIsASingleRound)
{
    Deployment site = Case("sites/long-packets-with-turnaround.json").deployment.value();
    site.links.clear();
    site.broadcast = true;
    const Plan plan = PlanDelayAware(site, Maximising(Objective::MAX_MIN, {}, 5));
    EXPECT_EQ(plan.timetable.entries.size(), plan.deployment.links.size());
    EXPECT_GT(PlanFramed(site).score, 1.05 * plan.score);
}

} // namespace ns3::delaysched
