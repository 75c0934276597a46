// SPDX-License-Identifier: GPL-2.0-only
//
// What plans for lossy links carry in ns-3.

#include "lossy-site.h"

#include "ns3/delay-sched-experiment.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Long enough for about so many turns.
RunResult
RunForTurns(const Plan& plan, double turns)
{
    SimulationOptions options;
    options.seconds = ToSeconds(plan.timetable.period) *
                      std::ceil(turns / static_cast<double>(plan.timetable.entries.size()));
    return Simulate(plan, options);
}

Plan
PlanOfOneLink(const Deployment& link)
{
    return PlanDelayAware(link, Maximising(Objective::MAX_MIN, {}, 20));
}

TEST(Goodput, OneLinkFollowsTheFormula)
{
    constexpr double DELIVERY = 0.6;
    Deployment link = LossyRow(1, 700, DELIVERY, true);
    for (const std::optional<uint32_t> retries : {std::optional<uint32_t>(), {1U}})
    {
        link.retries = retries;
        const Plan plan = PlanOfOneLink(link);
        const RunResult run = RunForTurns(plan, 4000);
        double turns = 0;
        for (const Timetable::Entry& entry : plan.timetable.entries)
        {
            turns += entry.link == 0 ? 1 : 0;
        }
        const double goodput =
            DELIVERY * turns * 8 * run.modem.payloadBytes / ToSeconds(plan.timetable.period);
        EXPECT_NEAR(run.predictedThroughputBps.value_or(0), goodput, 1e-6 * goodput);
        EXPECT_NEAR(run.throughputBps, goodput, 0.04 * goodput);
        EXPECT_NEAR(run.deliveryRatio, retries ? 1 - 0.4 * 0.4 : 1, retries ? 0.025 : 0);
    }
}

TEST(Goodput, ACleanOneWayLinkKeepsThreeQuartersAtAnyDistance)
{
    for (const double metres : {20, 450, 700, 2500, 40000})
    {
        const RunResult plain = RunForTurns(PlanOfOneLink(LossyRow(1, metres, 1, false)), 100);
        const RunResult run = RunForTurns(PlanOfOneLink(LossyRow(1, metres, 1, true)), 400);
        EXPECT_GE(run.throughputBps, 0.8 * plain.throughputBps) << metres;
        EXPECT_EQ(run.total.retransmissions, 0U) << metres;
    }
}

TEST(Goodput, RandomSitesCarryWhatTheirPlansPredict)
{
    ForSeeds(8, [](std::mt19937& random) {
        SolveOptions options;
        const Plan plan = PlanAnyhow(random, RandomLossySite(random), options);
        const RunResult run = RunForTurns(plan, 6000);
        const double predicted = run.predictedThroughputBps.value_or(0);
        // Where few packets arrive, chance alone exceeds 5%.
        const double packets = predicted * run.seconds / (8 * run.modem.payloadBytes);
        const double tolerance = std::max(0.05, 3 / std::sqrt(packets));
        EXPECT_NEAR(run.throughputBps, predicted, tolerance * predicted);
        EXPECT_NEAR(run.utilisation, plan.utilisation, tolerance * plan.utilisation);
        EXPECT_EQ(run.total.Lost(),
                  run.total.Lost(DropReason::PHY_ERROR) + run.total.Lost(DropReason::RETRY_LIMIT));
    });
}

} // namespace

} // namespace ns3::delaysched
