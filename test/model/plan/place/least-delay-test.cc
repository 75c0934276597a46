// SPDX-License-Identifier: GPL-2.0-only

#include "model/deployment/random-site.h"
#include "plan/forecast.h"
#include "plan/place/annealer.h"
#include "plan/place/open-turns.h"
#include "plan/size/groups.h"

#include "ns3/delay-sched-experiment.h"

namespace ns3::delaysched
{

namespace
{

SolveOptions
ForLeastDelay(double load, int64_t work)
{
    SolveOptions options = Maximising(Objective::DELAY, {}, work);
    options.load = load;
    return options;
}

Deployment
SiteForDelay(int nodes)
{
    std::mt19937 random(3);
    Deployment site = RandomDeployment(random, nodes, 1500);
    site.slot.reset();
    site.packet = WholeMilliseconds(200);
    return site;
}

std::vector<LinkLoad>
EqualLoads(const Deployment& site, double sends)
{
    std::vector<LinkLoad> loads;
    for (uint32_t link = 0; link < site.links.size(); ++link)
    {
        loads.push_back({link, sends, PacketOf(site, link)});
    }
    return loads;
}

/// \return the run
RunResult
ExpectDelayAsPlanned(const Deployment& site, double load, double tolerance, int64_t work = 30)
{
    ComparisonOptions options;
    options.macs = {MacKind::DELAY_AWARE};
    options.solve = Maximising(Objective::DELAY, {}, work);
    options.simulation.traffic = {Traffic::Kind::POISSON, load};
    options.simulation.seconds = 3000 * 0.2 / load;
    RunResult run = Compare(site, options).at(0);
    EXPECT_NEAR(run.plan->predictedDelay.value(), run.meanDelay, tolerance * run.meanDelay);
    EXPECT_NEAR(run.predictedThroughputBps.value(), run.throughputBps, 0.05 * run.throughputBps);
    EXPECT_EQ(run.total.Lost(), run.total.Lost(DropReason::PHY_ERROR));
    EXPECT_FALSE(run.plan->solution.optimal);
    return run;
}

TEST(OpenTurns, AreExactlyThoseThatTheCheckerAllows)
{
    size_t opened = 0;
    ForSeeds(150, [&](std::mt19937& random) {
        const Deployment site = RandomSite(random, Between(random, 3, 5), 12);
        const Plan plan = PlanGreedy(site);
        const Limits limits;
        Budget budget(limits);
        const Timetable widened = WithOpenTurns(site, plan.timetable, {}, budget);
        EXPECT_TRUE(FindOverlaps(site, widened, plan.timing.margin).empty());
        for (const SenderLoad& sender : LoadsBySender(site, EqualLoads(site, 1)))
        {
            const std::vector<uint32_t> group = sender.Links();
            for (size_t entry = 0; entry < widened.entries.size(); ++entry)
            {
                const std::vector<uint32_t> links = LinksOf(widened, entry);
                if (std::count(group.begin(), group.end(), links[0]) == 0 ||
                    site.interference.model == Interference::Model::SINR)
                {
                    continue;
                }
                opened += links.size() - 1;
                for (const uint32_t link : group)
                {
                    Timetable wider = widened;
                    wider.sharedWith.resize(wider.entries.size());
                    wider.sharedWith[entry].push_back(link);
                    // Planners keep two ticks more than the turnaround, and the checker does not.
                    EXPECT_TRUE(std::count(links.begin(), links.end(), link) > 0 ||
                                site.turnaround.count() > 0 ||
                                OwnPacketOf(site, link).value_or(*site.packet) >
                                    LengthOf(wider, entry) ||
                                !FindOverlaps(site, wider, plan.timing.margin).empty());
                }
            }
        }
    });
    EXPECT_GT(opened, 50);
}

TEST(Annealing, ServesEveryLinkWithoutACollision)
{
    int found = 0;
    ForSeeds(40, [&](std::mt19937& random) {
        Deployment site = RandomSite(random, Between(random, 2, 5), 8);
        if (Between(random, 0, 1) == 0)
        {
            site.uncertainty = Uncertainty{0, 0, WholeMilliseconds(1), WholeMilliseconds(1)};
        }
        const Plan plan = PlanGreedy(site);
        const SolveOptions options = ForLeastDelay(0.01, 3);
        const OfferedLoad offered = LoadOf(site, options);
        Budget budget(options.limits);
        Random draws(1);
        if (const auto timetable = AnnealTurns(site,
                                               EqualLoads(site, 0.01),
                                               1,
                                               plan.timetable,
                                               2 * plan.timetable.period,
                                               draws,
                                               budget))
        {
            ++found;
            EXPECT_TRUE(FindOverlaps(site, *timetable, plan.timing.margin).empty());
            EXPECT_GT(CapacityOf(site, *timetable, RoutesOf(plan), offered.shares), 0);
        }
    });
    EXPECT_GT(found, 30);
}

TEST(LeastDelay, BeatsTurnsPerLinkAndPerNodeAsSimulated)
{
    const Deployment site = SiteForDelay(7);
    for (const double load : {0.05, 0.5})
    {
        const RunResult run = ExpectDelayAsPlanned(site, load, 0.05, 300);
        SolveOptions fair = ForLeastDelay(load, 300);
        fair.objective = Objective::MAX_MIN;
        EXPECT_FALSE(run.plan->timetable.sharedWith.empty());
        EXPECT_GE(run.plan->tolerance.value(), std::chrono::microseconds(4));
        // Shared turns gain less as the load grows.
        EXPECT_LT(run.meanDelay,
                  (load < 0.1 ? 0.97 : 1) * PredictedDelay(PlanDelayAware(site, fair), fair));
        EXPECT_LT(run.meanDelay, 0.8 * PlanNodeTdma(site, fair).predictedDelay.value());
        SimulationOptions flatOut;
        flatOut.seconds = 600;
        const RunResult saturated = Simulate(*run.plan, flatOut);
        EXPECT_NEAR(saturated.utilisation, run.plan->utilisation, 0.02 * saturated.utilisation);
    }
}

TEST(LeastDelay, WorksWithFlowsUncertaintyLossAndResends)
{
    Deployment site = SiteForDelay(4);
    site.uncertainty = Uncertainty{10, 5, WholeMilliseconds(1)};
    site.delivery = 0.7;
    ExpectDelayAsPlanned(site, 0.1, 0.05);
    site.reliable = true;
    EXPECT_EQ(ExpectDelayAsPlanned(site, 0.05, 0.1).deliveryRatio, 1);
    site.links = {{0, 1}, {1, 2}, {2, 3}, {1, 0}, {2, 1}};
    site.flows = {{0, 3}, {2, 0, 2}};
    ExpectDelayAsPlanned(site, 0.05, 0.1);
    site.reliable = false;
    site.delivery = 1;
    ExpectDelayAsPlanned(site, 0.1, 0.05);
}

TEST(LeastDelay, IsNoSlowerThanNodeTdmaOnRandomSites)
{
    ForSeeds(12, [](std::mt19937& random) {
        const Deployment site = RandomSite(random, Between(random, 2, 5), 7);
        SolveOptions options = ForLeastDelay(0.02 * Between(random, 1, 8), 2);
        options.batch = Between(random, 1, 2);
        const Plan plan = PlanDelayAware(site, options);
        EXPECT_TRUE(FindOverlaps(site, plan.timetable, plan.timing.margin).empty());
        EXPECT_LE(plan.predictedDelay.value(),
                  1.01 * PredictedDelay(PlanNodeTdma(site, options), options));
    });
}

TEST(LeastDelay, KeepsToASlotACapAndFreeLengths)
{
    Deployment site = SiteForDelay(4);
    site.slot = WholeMilliseconds(50);
    SolveOptions options = ForLeastDelay(0.05, 10);
    options.maxPeriod = 60;
    const Plan slotted = PlanDelayAware(site, options);
    EXPECT_LE(slotted.timetable.period, 60 * *site.slot);
    for (const Timetable::Entry& entry : slotted.timetable.entries)
    {
        EXPECT_EQ(entry.start % *site.slot, Duration{});
    }
    site.slot.reset();
    site.shortestPacket = WholeMilliseconds(50);
    const Plan free = PlanDelayAware(site, ForLeastDelay(0.05, 10));
    site.packet = std::exchange(site.shortestPacket, std::nullopt);
    EXPECT_LT(free.predictedDelay.value(),
              1.06 * PlanDelayAware(site, ForLeastDelay(0.05, 10)).predictedDelay.value())
        << "with the shortest packets";
    EXPECT_LT(free.predictedDelay.value(), slotted.predictedDelay.value());
}

TEST(LeastDelay, SaysWhatIsMissingOrTooMuch)
{
    const auto message = [](const SolveOptions& options) {
        return MessageOf<InputError>([&] { PlanDelayAware(SiteForDelay(3), options); });
    };
    EXPECT_TRUE(Mentions(message(Maximising(Objective::DELAY)), "give a load"));
    EXPECT_TRUE(Mentions(message(ForLeastDelay(-1, 1)), "load above 0"));
    EXPECT_TRUE(Mentions(message(ForLeastDelay(2, 1)), "no plan was found that carries 2"));
    SolveOptions options = ForLeastDelay(0.1, 1);
    options.maxPeriodTime = WholeMilliseconds(300);
    EXPECT_TRUE(Mentions(message(options), "cap on the period is too short"));
    options.batch = 0;
    EXPECT_TRUE(Mentions(message(options), "batch"));
}

} // namespace

} // namespace ns3::delaysched
