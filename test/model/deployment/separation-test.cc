// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/separation.h"
#include "deployment/uncertainty.h"
#include "model/deployment/random-site.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Moves each node to the rim of its radius, mostly within the plane, where it matters most.
std::vector<Position>
PlacesOnTheRim(const Deployment& site, std::mt19937& random)
{
    std::normal_distribution<double> normal;
    std::vector<Position> places = site.positions;
    for (uint32_t node = 0; node < places.size(); ++node)
    {
        const Position way{normal(random), normal(random), normal(random) / 10};
        const double scale = RadiusOf(site, node) / Distance(way, {});
        places[node] = {places[node].x + scale * way.x,
                        places[node].y + scale * way.y,
                        places[node].z + scale * way.z};
    }
    return places;
}

/// The plan in one corner of its uncertainty, as an exact site and what the clocks make of it.
std::pair<Deployment, Timetable>
InACorner(const Plan& plan, std::mt19937& random)
{
    const auto sign = [&] { return 2 * Between(random, 0, 1) - 1; };
    const Uncertainty uncertainty = UncertaintyOf(plan.deployment);
    Deployment sea = Exact(plan.deployment);
    sea.positions = PlacesOnTheRim(plan.deployment, random);
    sea.speed = SpeedOf(sea) + sign() * uncertainty.speed;
    std::vector<std::vector<Path>> paths(sea.nodes.size());
    std::vector<Duration> clocks;
    for (uint32_t from = 0; from < paths.size(); ++from)
    {
        clocks.push_back(sign() * uncertainty.clock);
        for (uint32_t to = 0; to < paths.size(); ++to)
        {
            Path& path = paths[from].emplace_back(PathBetween(sea, from, to));
            path.delay = std::max(Duration{}, path.delay + sign() * uncertainty.delay);
        }
    }
    sea.paths = paths;
    for (LinkDetail& detail : sea.linkDetails)
    {
        detail.toAll = false;
    }
    Timetable timetable = plan.timetable;
    for (auto& [start, link] : timetable.entries)
    {
        start += clocks[sea.links[link].sender];
    }
    return {sea, timetable};
}

/// Nodes 0 and 1 send to node 2, and node 2 to node 3, which is anywhere.
Deployment
TwoSendersAndAListener(std::mt19937& random)
{
    Deployment site = RandomDeployment(random, 4, 1500);
    site.slot.reset();
    site.packet = WholeMilliseconds(200);
    site.links = {{0, 2}, {1, 2}, {2, 3}};
    MakeUncertain(site, random);
    site.radii[2] = Between(random, 1, 90);
    return Completed(site);
}

Deployment
OnALine(const std::vector<double>& metres, const Uncertainty& uncertainty)
{
    Deployment site;
    for (const double x : metres)
    {
        site.nodes.push_back(std::to_string(site.nodes.size()));
        site.positions.push_back({x, 0, 0});
    }
    site.packet = WholeMilliseconds(200);
    site.uncertainty = uncertainty;
    return site;
}

} // namespace

TEST(Separation, GuardsFollowTheGeometry)
{
    // Node 0 listens, between 1 and 2, and with 3 behind 2.
    const auto guard = [](const Uncertainty& uncertainty, uint32_t first, uint32_t second) {
        const Deployment site = Completed(OnALine({0, -3000, 3000, 6000}, uncertainty));
        return ToSeconds(Separation(site).Guard(0, first, second));
    };
    EXPECT_NEAR(guard({15}, 1, 2), 4 * 15 / 1500.0, 1e-9);
    EXPECT_NEAR(guard({15}, 3, 2), 2 * 15 / 1500.0, 1e-9) << "the listener moves towards both";
    EXPECT_NEAR(guard({15}, 0, 2), 2 * 15 / 1500.0, 1e-9) << "one path";
    EXPECT_EQ(guard({0, 20}, 1, 2), 0) << "equal distances cancel";
    EXPECT_NEAR(guard({0, 20}, 3, 2), 3000 / 1480.0 - 2, 1e-9);
    EXPECT_NEAR(guard({0, 20}, 2, 3), 2 - 3000 / 1520.0, 1e-9);
    const Uncertainty times{0, 0, WholeMilliseconds(3), WholeMilliseconds(1)};
    EXPECT_DOUBLE_EQ(guard(times, 1, 2), 0.008);
    EXPECT_DOUBLE_EQ(guard(times, 0, 2), 0.007);
    EXPECT_EQ(guard({70, 20, WholeMilliseconds(3), WholeMilliseconds(1)}, 2, 2), 0) << "a burst";
    EXPECT_NEAR(guard({70, 0, {}, {}, 1.5}, 2, 2), 0.2 * 3 / 1497, 1e-8) << "both close in";
}

TEST(Separation, NoSeaNeedsMoreAndSomeNeedsNearlyAsMuch)
{
    ForSeeds(40, [](std::mt19937& random) {
        Deployment site = TwoSendersAndAListener(random);
        site.uncertainty = Uncertainty{site.uncertainty->position, site.uncertainty->speed};
        const auto lead = [&](const Position& listener) {
            return Distance(site.positions[0], listener) - Distance(site.positions[1], listener);
        };
        double worst = 0;
        for (int sea = 0; sea < 1500; ++sea)
        {
            // One sender backs away from the listener, and the other comes closer.
            const double metres =
                lead(PlacesOnTheRim(site, random)[2]) + RadiusOf(site, 0) + RadiusOf(site, 1);
            for (const double error : {-site.uncertainty->speed, site.uncertainty->speed})
            {
                worst = std::max(worst, metres / (1500 + error) - lead(site.positions[2]) / 1500);
            }
        }
        const double guard = ToSeconds(Separation(site).Guard(2, 0, 1));
        EXPECT_LE(worst, guard);
        EXPECT_GE(worst, 0.85 * guard);
    });
}

TEST(Separation, TheCheckerDrawsTheLineBetweenTheSafeAndTheNeededGuard)
{
    ForSeeds(150, [](std::mt19937& random) {
        const Deployment site = TwoSendersAndAListener(random);
        const auto first = static_cast<uint32_t>(Between(random, 0, 2));
        const auto second = static_cast<uint32_t>(Between(random, 0, first == 2 ? 1 : 2));
        const auto lostAtTheListener = [&](Separation::Guards guards, Duration less) {
            const Duration lag = Separation(site, MarginOf(site), {}, guards).Lag(2, first, second);
            const Timetable timetable{std::chrono::seconds(60),
                                      *site.packet,
                                      {{{}, first}, {*site.packet + lag - less, second}}};
            const std::vector<Overlap> lost = FindOverlaps(site, timetable, MarginOf(site));
            return std::any_of(lost.begin(), lost.end(), [](const Overlap& each) {
                return each.receiver == 2;
            });
        };
        EXPECT_FALSE(lostAtTheListener(Separation::Guards::SAFE, {}));
        EXPECT_TRUE(lostAtTheListener(Separation::Guards::NEEDED, std::chrono::nanoseconds(1)));
    });
}

TEST(Separation, NoCornerOfTheSeaBreaksAPlan)
{
    int exactPlansBroken = 0;
    ForSeeds(24, [&](std::mt19937& random) {
        Deployment site = MixedSite(random, true);
        if (!site.shortestPacket && Between(random, 0, 3) == 0)
        {
            site.slot = WholeMilliseconds(100);
        }
        const SolveOptions options =
            Maximising(static_cast<Objective>(Between(random, 0, 2)), {}, 3);
        for (const Plan& plan : {PlanDelayAware(site, options),
                                 PlanFramed(site, options, 3),
                                 PlanGreedy(site, options)})
        {
            EXPECT_GT(plan.score, 0);
            for (int corner = 0; corner < 20; ++corner)
            {
                const auto [sea, timetable] = InACorner(plan, random);
                EXPECT_TRUE(FindOverlaps(sea, timetable, MarginOf(sea)).empty());
            }
        }
        Plan exact = PlanGreedy(Exact(site), options);
        exact.deployment = site;
        const auto [sea, timetable] = InACorner(exact, random);
        exactPlansBroken += FindOverlaps(sea, timetable, MarginOf(sea)).empty() ? 0 : 1;
    });
    EXPECT_GT(exactPlansBroken, 12) << "the check can fail";
}

TEST(Separation, WhoeverMayBeHeardCountsAsHeard)
{
    // The second sender is 30 m out of the first receiver's range.
    Deployment site = OnALine({0, 100, 1130, 1230}, {14});
    site.interference = {Interference::Model::RANGE, 1000};
    site.links = {{0, 1}, {2, 3}};
    const Timetable busy{WholeMilliseconds(201), *site.packet, {{{}, 0}, {{}, 1}}};
    EXPECT_TRUE(FindOverlaps(site, busy, {}).empty());
    EXPECT_NEAR(PlanFramed(site).utilisation, 2, 1e-6);
    EXPECT_NEAR(PositionTolerance(site, busy).value(), 15, 0.02);
    site.uncertainty->position = 16;
    EXPECT_EQ(FindOverlaps(site, busy, {}).at(0).receiver, 1U);
    EXPECT_LT(PlanFramed(site).utilisation, 1);
}

TEST(Separation, FramesHaveTheLeastGuardAndNoneInsideABurst)
{
    const Plan plan = PlanFramed(OnALine({0, 1500}, {30, 0, WholeMilliseconds(5)}), {}, 4);
    EXPECT_NEAR(ToSeconds(plan.timetable.entries[1].start), 0.2, 1e-8);
    EXPECT_NEAR(ToSeconds(plan.timetable.period), 2 * (4 * 0.2 + 1560 / 1500.0 + 0.01), 1e-7);
}

TEST(Separation, ThePositionToleranceIsWhereTheCheckerFirstObjects)
{
    ForSeeds(12, [](std::mt19937& random) {
        const Plan plan = PlanDelayAware(MixedSite(random, random() % 2 == 0),
                                         Maximising(Objective::MAX_MIN, {}, 2));
        const double metres = PositionTolerance(plan.deployment, plan.timetable).value();
        Deployment site = Exact(plan.deployment);
        const auto losesAPacket = [&](double position) {
            site.uncertainty = Uncertainty{position};
            return !FindOverlaps(site, plan.timetable, MarginOf(site)).empty() ||
                   std::any_of(site.links.begin(), site.links.end(), [&](const Link& link) {
                       return !Decodable(site, FaintestPath(site, link.sender, link.receiver));
                   });
        };
        EXPECT_FALSE(losesAPacket(metres));
        EXPECT_TRUE(losesAPacket(1.002 * metres + 2e-9));
    });
}

TEST(Separation, ASharedTurnIsProtectedAtAllItsReceivers)
{
    // Node 2 is sending when node 0's packet reaches it.
    Deployment site = OnALine({0, -1500, 1500, 3000}, {});
    site.links = {{0, 1}, {0, 2}, {2, 3}};
    Timetable timetable{std::chrono::seconds(9),
                        *site.packet,
                        {{{}, 0}, {WholeMilliseconds(1100), 2}}};
    site.positions[3] = {1500, 900, 0};
    EXPECT_TRUE(FindOverlaps(site, timetable, {}).empty());
    timetable.sharedWith = {{1}, {}};
    EXPECT_EQ(FindOverlaps(site, timetable, {}).at(0).cause, Overlap::Cause::HALF_DUPLEX);
    EXPECT_EQ(NameOfTurn(site, timetable, 0), "0->1|2");
}

TEST(Separation, AnImpossibleUncertaintyIsRefusedByName)
{
    const auto complaint = [](const Deployment& site) {
        return MessageOf<InputError>([&] { Completed(site); });
    };
    EXPECT_TRUE(Mentions(complaint(OnALine({0, 900}, {-1})), "uncertainty: position: must be"));
    EXPECT_TRUE(Mentions(complaint(OnALine({0, 900}, {NAN})), "uncertainty: position: must be"));
    EXPECT_TRUE(Mentions(complaint(OnALine({0, 900}, {0, 1500})), "uncertainty: speed: 1500"));
    EXPECT_TRUE(Mentions(complaint(OnALine({0, 900}, {0, 0, Duration(-1)})), "uncertainty: clock"));
    Deployment measured = OnALine({0, 900}, {5});
    measured.positions.clear();
    measured.paths.assign(2, std::vector<Path>(2));
    EXPECT_TRUE(Mentions(complaint(measured), "no positions"));
}

} // namespace ns3::delaysched
