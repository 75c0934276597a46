// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/links.h"
#include "deployment/losses.h"
#include "lossy-site.h"
#include "plan/forecast.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

SolveOptions
Briefly(Objective objective = Objective::MAX_MIN)
{
    return Maximising(objective, {}, 20);
}

/// For each link, its turns that hold a packet, or with `shortToo` all of them.
std::vector<double>
TurnsOfEachLink(const Plan& plan, bool shortToo = false)
{
    std::vector<double> turns(plan.deployment.links.size());
    for (size_t entry = 0; entry < plan.timetable.entries.size(); ++entry)
    {
        const bool counts =
            shortToo || !IsAckTurn(plan.deployment, LengthOf(plan.timetable, entry));
        for (uint32_t link : LinksOf(plan.timetable, entry))
        {
            turns[link] += counts ? 1 : 0;
        }
    }
    return turns;
}

/// The transmissions for each packet that arrives along these nodes, counted try by try.
double
SendsPerArrival(const Deployment& site, const std::vector<uint32_t>& nodes)
{
    const uint32_t tries = site.reliable ? site.retries.value_or(3000) + 1 : 1;
    double sends = 0;
    double present = 1;
    for (size_t hop = 1; hop < nodes.size(); ++hop)
    {
        double missing = present;
        for (uint32_t each = 0; each < tries; ++each)
        {
            sends += missing;
            missing *= 1 - site.deliveries[nodes[hop - 1]][nodes[hop]];
        }
        present -= missing;
    }
    return sends / present;
}

TEST(LossyPlan, RoutesTakeTheFewestTransmissionsOfAllPaths)
{
    ForSeeds(40, [](std::mt19937& random) {
        Deployment site = RandomDeployment(random, 5, 900);
        DrawDeliveries(random, site, 20);
        site.reliable = Between(random, 0, 2) > 0;
        if (site.reliable && Between(random, 0, 1) == 0)
        {
            site.retries = Between(random, 0, 2);
        }
        site.flows = {{0, 4}};
        site = Completed(site);
        double least = HUGE_VAL;
        std::vector<uint32_t> order{0, 1, 2, 3, 4};
        do
        {
            least = std::min(
                least,
                SendsPerArrival(site,
                                {order.begin(), std::find(order.begin(), order.end(), 4) + 1}));
        } while (std::next_permutation(order.begin() + 1, order.end()));
        std::vector<uint32_t> chosen{0};
        const auto routes = FewestTransmissions(site);
        for (uint32_t link : routes.at(0))
        {
            chosen.push_back(site.links[link].receiver);
        }
        EXPECT_NEAR(SendsPerArrival(site, chosen), least, 1e-9 * least);
    });
}

TEST(LossyPlan, AHopGetsTurnsForItsResendsAndNoneForWhatWasLostBefore)
{
    Deployment row = LossyRow(2, 500, 0.5, false);
    row.flows = {{0, 2}};
    for (const Plan& plan : {PlanDelayAware(row, Briefly()), PlanGreedy(row, Briefly())})
    {
        const std::vector<double> turns = TurnsOfEachLink(plan);
        EXPECT_EQ(turns[0], 2 * turns[1]);
        EXPECT_NEAR(plan.arrivals.at(0), turns[0] / 4, 0.011 * turns[0] / 4);
    }
    row.reliable = true;
    row.deliveries = {{1, 0.75, 1}, {1, 1, 0.25}, {1, 1, 1}};
    const Plan plan = PlanFramed(row, Briefly(), 1);
    const std::vector<double> turns = TurnsOfEachLink(plan);
    EXPECT_NEAR(turns[1] / turns[0], 3, 0.15);
    EXPECT_NEAR(plan.arrivals.at(0), turns[1] / 4, 0.05 * turns[1] / 4);
}

TEST(LossyPlan, AFlowAvoidsAHopThatIsHardlyEverAcknowledged)
{
    Deployment row = LossyRow(2, 500, 1, true);
    row.links.clear();
    row.flows = {{0, 2}};
    for (const auto& [back, direct] : {std::pair(0.5, true), {0.03, false}})
    {
        row.deliveries = {{1, 1, 0.9}, {1, 1, 1}, {back, 1, 1}};
        const Plan plan = PlanDelayAware(row, Briefly());
        ASSERT_EQ(NameOfLink(plan.deployment, 1), "A->C");
        EXPECT_EQ(TurnsOfEachLink(plan)[1] > 0, direct);
    }
}

TEST(LossyPlan, ASlightLossKeepsBothRelaysBusy)
{
    Deployment site = Case("sites/two-relays.json").deployment.value();
    site.delivery = 0.999;
    EXPECT_GE(PlanDelayAware(site, Maximising(Objective::MAX_MIN, {}, 30)).score, 0.96);
}

TEST(LossyPlan, FreeLengthsTakeACapInSlots)
{
    Deployment row = LossyRow(2, 500, 1, true);
    row.shortestPacket = std::chrono::milliseconds(100);
    SolveOptions options = Briefly();
    options.maxPeriod = 100000;
    EXPECT_GT(PlanDelayAware(row, options).score, 0);
}

TEST(LossyPlan, TheBoundOfOneLinkIsItsDelivery)
{
    const Plan plan = PlanDelayAware(LossyRow(1, 200, 0.6, false), Briefly());
    EXPECT_NEAR(plan.scoreBound.value(), 0.6, 1e-3);
}

TEST(LossyPlan, ALightLoadGetsAShorterRound)
{
    const Deployment link = LossyRow(1, 200, 0.6, true);
    SolveOptions light = Maximising(Objective::MAX_MIN, {}, 2);
    light.load = 0.02;
    const Plan plan = PlanDelayAware(link, light);
    const Plan saturated = PlanDelayAware(link, Briefly());
    EXPECT_LT(plan.timetable.period, saturated.timetable.period / 2);
    EXPECT_LT(plan.predictedDelay.value_or(HUGE_VAL), PredictedDelay(saturated, light));
}

TEST(LossyPlan, EachObjectiveCountsWhatArrives)
{
    // Two links into one node share its time.
    Deployment star = LossyRow(2, 500, 1, false);
    star.links = {{0, 1}, {2, 1}};
    star.deliveries = {{1, 0.9, 1}, {1, 1, 1}, {1, 0.3, 1}};
    for (const auto& [objective, best] : {std::pair(Objective::MAX_MIN, 1 / (1 / 0.9 + 1 / 0.3)),
                                          {Objective::SUM, 0.9},
                                          {Objective::PROPORTIONAL, std::sqrt(0.45 * 0.15)}})
    {
        const Plan plan = PlanDelayAware(star, Briefly(objective));
        EXPECT_NEAR(plan.score, best, 0.01 * best);
        EXPECT_GE(plan.scoreBound.value_or(0), best * (1 - 1e-6));
        EXPECT_FALSE(plan.solution.optimal);
    }
}

TEST(LossyPlan, ADeadLinkCostsTheOthersNothing)
{
    Deployment star = LossyRow(2, 500, 1, false);
    star.links = {{0, 1}, {2, 1}};
    star.deliveries = {{1, 0.5, 1}, {1, 1, 1}, {1, 0, 1}};
    const Plan plan = PlanDelayAware(star, Briefly());
    EXPECT_EQ(TurnsOfEachLink(plan)[1], 0);
    EXPECT_NEAR(plan.score, 0.5, 0.005);

    const Plan hopeless = PlanDelayAware(LossyRow(1, 500, 0, false), Briefly());
    EXPECT_FALSE(hopeless.timetable.entries.empty());
    EXPECT_EQ(hopeless.arrivals, std::vector{0.0});
}

TEST(LossyPlan, LinksBackAreListedOnceAndCarryNoFlow)
{
    Deployment row = Completed(Completed(LossyRow(2, 500, 1, true)));
    EXPECT_EQ(LinkNames(row), (std::vector<std::string>{"A->B", "B->C", "B->A", "C->B"}));
    const Plan plan = PlanGreedy(row, Maximising(Objective::MAX_MIN, {1, 2}));
    EXPECT_EQ(plan.arrivals.at(1), 2 * plan.arrivals.at(0));
    EXPECT_EQ(plan.arrivals.at(2), 0);
    row.flows = {{1, 0}};
    EXPECT_TRUE(
        Mentions(MessageOf<InputError>([&] { PlanGreedy(row); }), "B->A, which only acknowledges"));
}

TEST(LossyPlan, RefusalsNameTheHop)
{
    Deployment row = LossyRow(2, 500, 1, true);
    const auto complaint = [&] {
        return MessageOf<InputError>([&] { PlanDelayAware(row, Briefly()); });
    };
    row.deliveries = {{1, 1, 1}, {1, 1, 1}, {1, 0, 1}};
    EXPECT_EQ(complaint(),
              "reliable: B->C has no way back for its acknowledgements: C->B delivers nothing");
    row.flows = {{0, 2}};
    EXPECT_TRUE(Mentions(complaint(), "along A->C but through B->C, which has no way back"));
    row.deliveries = {{1, 0, 1}, {1, 1, 1}, {1, 1, 1}};
    EXPECT_TRUE(Mentions(complaint(), "along A->C but through A->B, which delivers nothing"));

    row = LossyRow(1, 500, 1, true);
    row.paths = {{{}, {true, std::chrono::milliseconds(300)}}, {{false}, {}}};
    EXPECT_TRUE(Mentions(complaint(), "reliable: A->B has no way back"));
}

TEST(LossyPlan, AnotherBurstKeepsTheShortTurnsAndCountsAnew)
{
    const Plan single = PlanFramed(LossyRow(1, 500, 0.8, true), Briefly(), 1);
    const Plan burst = WithBurst(single, 4);
    EXPECT_EQ(TurnsOfEachLink(burst), (std::vector<double>{4 * TurnsOfEachLink(single)[0], 0}));
    EXPECT_NEAR(burst.arrivals.at(0), 4 * single.arrivals.at(0), 1e-9);
    EXPECT_NEAR(burst.score, burst.arrivals[0] * 0.2 / ToSeconds(burst.timetable.period), 1e-9);
}

TEST(LossyPlan, GivenTurnsThatOverlappingLinksShareAreCountedOnce)
{
    Deployment star = LossyRow(3, 500, 0.5, false);
    star.links = {{0, 1}, {0, 2}, {0, 3}};
    using std::chrono::seconds;
    Timetable timetable{seconds(4), {}, {{seconds(2), 1}, {seconds(0), 0}}, {}, {{2}, {1}}};
    const Plan plan = PlanFromTimetable(star, timetable);
    EXPECT_EQ(NameOfTurn(plan.deployment, plan.timetable, 0), "A->B|C");
    ASSERT_EQ(plan.arrivals.size(), 3U);
    for (double arrivals : plan.arrivals)
    {
        EXPECT_NEAR(arrivals, 0.5 * 2 / 3, 1e-9);
    }
    timetable.sharedWith[0] = {1};
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { PlanFromTimetable(star, timetable); }),
                         "entry 1: the turn names A->C twice"));
    star.links[2] = {1, 3};
    timetable.sharedWith[0] = {2};
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { PlanFromTimetable(star, timetable); }),
                         "different senders"));
}

/// No link is promised more than its turns deliver, and each has the turn back that it needs.
void
ExpectPromisesCanBeKept(const Plan& plan)
{
    const Deployment& site = plan.deployment;
    const std::vector<double> turns = TurnsOfEachLink(plan);
    const std::vector<double> allTurns = TurnsOfEachLink(plan, true);
    const std::vector<RouteTraffic> traffic = TrafficOf(plan);
    std::vector<double> sent(turns.size());
    std::vector<double> arrivals(plan.arrivals.size());
    for (size_t index = 0; index < traffic.size(); ++index)
    {
        const Route& route = plan.solution.routes[index];
        double packets = traffic[index].launched;
        for (uint32_t link : route.links)
        {
            const Link pair = site.links[link];
            double delivery = 0;
            const std::vector<uint32_t> receivers = ReceiversOf(site, link);
            for (uint32_t node : receivers)
            {
                delivery +=
                    DeliveryOf(site, {pair.sender, node}) / static_cast<double>(receivers.size());
            }
            const bool resent = site.reliable && receivers.size() == 1;
            packets *= 1 - std::pow(1 - delivery, resent ? site.retries.value_or(9999) + 1 : 1);
            sent[link] += packets / delivery;
            double back = 0;
            for (uint32_t other = 0; other < turns.size(); ++other)
            {
                back += site.links[other].sender == pair.receiver &&
                                ReceiversOf(site, other) == std::vector{pair.sender}
                            ? allTurns[other]
                            : 0;
            }
            EXPECT_TRUE(back > 0 || !resent) << NameOfLink(site, link);
        }
        arrivals.at(route.flow) += packets;
    }
    for (uint32_t link = 0; link < turns.size(); ++link)
    {
        EXPECT_LE(sent[link], turns[link] * (1 + 1e-9)) << NameOfLink(site, link);
    }
    for (size_t demand = 0; demand < arrivals.size(); ++demand)
    {
        EXPECT_NEAR(plan.arrivals[demand], arrivals[demand], 1e-9);
    }
}

TEST(LossyPlan, RandomSitesGetTruePlansThatSurviveAFile)
{
    const Scratch scratch;
    ForSeeds(30, [&](std::mt19937& random) {
        const Deployment site = RandomLossySite(random);
        SolveOptions options;
        const Plan plan = PlanAnyhow(random, site, options);
        EXPECT_TRUE(FindOverlaps(plan.deployment, plan.timetable, plan.timing.margin).empty());
        EXPECT_GT(plan.score, 0);
        if (options.objective != Objective::DELAY)
        {
            // The bound is ours, and holds for the baselines too.
            EXPECT_LE(plan.score, PlanDelayAware(site, options).scoreBound.value());
        }
        EXPECT_LE(plan.solution.value, plan.solution.upperBound);
        ExpectPromisesCanBeKept(plan);

        const Plan loaded = LoadPlan(scratch.Write("plan.json", ToJson(plan)), site);
        EXPECT_EQ(loaded.timetable.period, plan.timetable.period);
        EXPECT_TRUE(FindOverlaps(loaded.deployment, loaded.timetable, plan.timing.margin).empty());
        ASSERT_EQ(loaded.arrivals.size(), plan.arrivals.size());
        // Without flows a file has no routes, and links share their turns by their weights.
        if (site.flows.empty() && !plan.timetable.sharedWith.empty() &&
            !IsSplitByWeights(options.objective))
        {
            return;
        }
        for (size_t demand = 0; demand < plan.arrivals.size(); ++demand)
        {
            EXPECT_NEAR(loaded.arrivals[demand], plan.arrivals[demand], 1e-9);
        }
        EXPECT_NEAR(loaded.utilisation, plan.utilisation, 1e-9);
    });
}

} // namespace

} // namespace ns3::delaysched
