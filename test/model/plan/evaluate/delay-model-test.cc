// SPDX-License-Identifier: GPL-2.0-only

#include "plan/forecast.h"
#include "support.h"

#include "ns3/delay-sched-experiment.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

using std::chrono::milliseconds;

/// A sender with neighbours 1 s away, and packets of 100 ms.
Deployment
SenderWithNeighbours(uint32_t neighbours)
{
    Deployment site;
    site.nodes = {"S"};
    site.positions = {{}};
    for (uint32_t node = 1; node <= neighbours; ++node)
    {
        site.nodes.push_back(std::to_string(node));
        site.positions.push_back({1500 * std::cos(node), 1500 * std::sin(node), 0});
        site.links.push_back({0, node});
    }
    site.packet = milliseconds(100);
    return Completed(site);
}

TEST(DelayModel, IsThatOfAQueueServedOncePerPeriod)
{
    const Deployment site = SenderWithNeighbours(1);
    const Timetable timetable{milliseconds(2000), milliseconds(100), {{milliseconds(300), 0}}};
    for (const uint32_t batch : {1, 5})
    {
        for (const double used : {0.0, 0.1, 0.5, 0.9, 0.999})
        {
            const double formula = 2.0 * batch / (2 * (1 - used)) + 1.1;
            EXPECT_NEAR(PredictedDelay(site, timetable, {{0, {0}, 1}}, {used / 20, {}, batch}),
                        formula,
                        0.005 * formula);
        }
    }
    EXPECT_EQ(PredictedDelay(site, timetable, {{0, {0}, 1}}, {0.0501}), HUGE_VAL);
    EXPECT_EQ(PredictedDelay(site, timetable, {}, {0.01, {1}}), HUGE_VAL);
}

TEST(DelayModel, CapacityIsThatOfTheFullestSetOfLinks)
{
    ForSeeds(200, [](std::mt19937& random) {
        const uint32_t links = Between(random, 2, 6);
        Timetable timetable{milliseconds(2000), milliseconds(100), {}};
        std::vector<uint32_t> masks(Between(random, 1, 8));
        for (uint32_t& mask : masks)
        {
            mask = Between(random, 1, (1 << links) - 1);
            mask &= Between(random, 1, (1 << links) - 1);
            mask |= mask == 0 ? 1 : 0;
            std::vector<uint32_t> sharing;
            for (uint32_t link = 0; link < links; ++link)
            {
                sharing.insert(sharing.end(), mask >> link & 1, link);
            }
            timetable.entries.push_back({milliseconds(200) * timetable.entries.size(), sharing[0]});
            timetable.sharedWith.emplace_back(sharing.begin() + 1, sharing.end());
        }
        std::vector<Route> routes;
        std::vector<double> shares;
        double total = 0;
        for (uint32_t link = 0; link < links; ++link)
        {
            routes.push_back({link, {link}, 1});
            total += shares.emplace_back(Between(random, 1, 9));
        }
        double capacity = HUGE_VAL;
        for (uint32_t set = 1; set < 1U << links; ++set)
        {
            double share = 0;
            for (uint32_t link = 0; link < links; ++link)
            {
                share += (set >> link & 1) * shares[link] / total;
            }
            const auto turns = std::count_if(masks.begin(), masks.end(), [&](uint32_t mask) {
                return (mask & set) != 0;
            });
            capacity = std::min(capacity, static_cast<double>(turns) / 20 / share);
        }
        EXPECT_NEAR(CapacityOf(SenderWithNeighbours(links), timetable, routes, shares),
                    capacity,
                    1e-6);
        // The score of the same turns, with the shares as weights, is that load over their sum.
        const Deployment site = SenderWithNeighbours(links);
        SolveOptions options;
        Draft draft{timetable, routes};
        for (uint32_t link = 0; link < links; ++link)
        {
            draft.routes[link].packets = std::llround(shares[link]);
            options.weights.emplace_back(draft.routes[link].packets);
        }
        EXPECT_NEAR(CarriedBy(Problem(site, options), draft).score * total, capacity, 1e-5);
    });
}

void
ExpectSimulatedAsPredicted(const Plan& plan, double used, uint32_t batch = 1)
{
    const double load = used * CapacityOf(plan.deployment, plan.timetable, RoutesOf(plan), {});
    SimulationOptions options;
    options.traffic = {Traffic::Kind::POISSON, load};
    options.batch = batch;
    options.seconds = 8000 * ToSeconds(plan.timetable.packet) / load;
    const double simulated = Simulate(plan, options).meanDelay;
    EXPECT_NEAR(PredictedDelay(plan.deployment, plan.timetable, RoutesOf(plan), {load, {}, batch}),
                simulated,
                (0.02 + 0.08 * used) * simulated)
        << used << " of the capacity, in batches of " << batch;
}

TEST(DelayModel, AgreesWithTheSimulationOfBurstsRelaysAndMulticasts)
{
    Deployment line = LineDeployment(3, 1);
    line.packet = milliseconds(400);
    line.slot.reset();
    line.flows = {{0, 3}, {1, 3, 2}};
    Deployment broadcasts = SenderWithNeighbours(2);
    broadcasts.links.clear();
    broadcasts.broadcast = true;
    const SolveOptions options = Maximising(Objective::MAX_MIN, {}, 20);
    for (const Plan& plan : {PlanFramed(line, options, 4), PlanGreedy(broadcasts, options)})
    {
        ExpectSimulatedAsPredicted(plan, 0.05);
        ExpectSimulatedAsPredicted(plan, 0.8);
        ExpectSimulatedAsPredicted(plan, 0.3, 3);
    }
}

} // namespace

} // namespace ns3::delaysched
