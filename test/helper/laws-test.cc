// SPDX-License-Identifier: GPL-2.0-only

// Laws hold across features, and so find what each feature's own tests do not. A new feature
// joins AnyStudy, and brings its own law.

#include "deployment/links.h"
#include "deployment/losses.h"
#include "model/deployment/random-mission.h"
#include "model/plan/lossy/lossy-site.h"
#include "plan/forecast.h"

#include "ns3/delay-sched-experiment.h"

namespace ns3::delaysched
{

namespace
{

constexpr int64_t LITTLE_WORK = 4;
/// With less, two searches of one site differ by chance more than a law allows.
constexpr int64_t ENOUGH_WORK = 30;
/// No node of a mission goes farther.
constexpr double METRES_OF_A_MISSION = 400;

/// A site, and what is asked of it.
struct AnyStudy
{
    Deployment site;
    ComparisonOptions options;

    explicit AnyStudy(std::mt19937& random)
    {
        const auto oneIn = [&](int cases) { return Between(random, 1, cases) == 1; };
        site = MixedSite(random, oneIn(2));
        if (oneIn(4))
        {
            site.margin = WholeMilliseconds(Between(random, 1, 20));
        }
        if (oneIn(3))
        {
            site.overhead = WholeMilliseconds(Between(random, 1, 10));
        }
        if (oneIn(3))
        {
            site.modem = Modem{20000, 0};
        }
        if (oneIn(2))
        {
            DrawDeliveries(random, site, 60);
            site.reliable = oneIn(2);
        }
        if (site.reliable && oneIn(3))
        {
            site.retries = Between(random, 0, 2);
        }
        if (!site.deliveries.empty() && oneIn(4))
        {
            site.lossSpell = *site.packet;
        }
        if (oneIn(3))
        {
            site.spread = WholeMilliseconds(Between(random, 1, 60));
        }
        site = Completed(site);
        options.macs = {MacKind::DELAY_AWARE, MacKind::FRAMED, MacKind::GREEDY, MacKind::NODE_TDMA};
        const auto objective = static_cast<Objective>(std::max(0, Between(random, -2, 2)));
        options.solve = Maximising(objective, {}, LITTLE_WORK);
        options.solve.limits.threads = 1;
        options.simulation.run = Between(random, 1, 1000);
        options.lightLoad = false;
        if (oneIn(3))
        {
            // Long enough for losses by chance to even out.
            const double seconds =
                (site.deliveries.empty() ? 1000 : 12000) * ToSeconds(*site.packet);
            PutOnTracks(site, random, static_cast<int>(seconds), METRES_OF_A_MISSION / seconds);
            site = Completed(site);
        }
    }

    Plan Planned() const
    {
        return PlanDelayAware(site, options.solve);
    }
};

uint64_t
CollisionsIn(const RunResult& run)
{
    return run.total.Lost(DropReason::INTERFERENCE) + run.total.Lost(DropReason::HALF_DUPLEX) +
           run.total.Lost(DropReason::TURNAROUND);
}

/// A reliable link resends what collides, so the losses themselves are taken away to see it.
Deployment
OnCleanLinks(Deployment site)
{
    site.deliveries.clear();
    return site;
}

} // namespace

TEST(Laws, NoRowCollidesEachKeepsItsPromiseAndNoneBeatsOurs)
{
    ForSeeds(12, [](std::mt19937& random) {
        const AnyStudy study(random);
        const std::vector<RunResult> runs = Compare(study.site, study.options);
        for (const RunResult& run : runs)
        {
            SCOPED_TRACE(NameOf(run));
            const Plan& plan = run.plan.value();
            // The least of several rates scatters more than their sum.
            const double chance = study.site.deliveries.empty() ? 0 : 0.05;
            EXPECT_EQ(CollisionsIn(run), 0U);
            EXPECT_NEAR(run.throughputBps / run.predictedThroughputBps.value(), 1, 0.01 + chance);
            EXPECT_NEAR(run.simulatedScore / plan.score, 1, 0.02 + 2 * chance);
            EXPECT_GE(runs[0].plan.value().score, 0.96 * plan.score);
        }
    });
}

TEST(Laws, MicrosecondsOfDriftCostNoRowAPacketInAPlanForMilliseconds)
{
    ForSeeds(16, [](std::mt19937& random) {
        AnyStudy study(random);
        Deployment site = OnCleanLinks(study.site);
        site.uncertainty = site.uncertainty.value_or(Uncertainty{});
        site.uncertainty->clock = WholeMilliseconds(2);
        SimulationOptions& simulation = study.options.simulation;
        simulation.actual = site.uncertainty;
        simulation.actual->clock = WholeMilliseconds(1);
        simulation.clockDriftPpm = Between(random, 1, 50) / 10.0;
        simulation.seconds = 100;
        for (const RunResult& run : Compare(site, study.options))
        {
            EXPECT_EQ(run.total.Lost() + run.total.retransmissions - run.total.duplicates, 0U)
                << NameOf(run);
        }
    });
}

TEST(Laws, MoreWorkGivesNoWorseAPlan)
{
    ForSeeds(16, [](std::mt19937& random) {
        AnyStudy study(random);
        const Plan little = study.Planned();
        study.options.solve.limits.work = 4 * LITTLE_WORK;
        const Plan much = study.Planned();
        // A shorter period may cost some score.
        if (4 * much.timetable.period >= 3 * little.timetable.period)
        {
            EXPECT_GE(much.score, 0.97 * little.score);
        }
    });
}

TEST(Laws, ASlightLossChangesTheScoreAndTheBoundNextToNothing)
{
    ForSeeds(16, [](std::mt19937& random) {
        AnyStudy study(random);
        study.options.solve.limits.work = ENOUGH_WORK;
        study.site = WithoutLosses(study.site);
        const Plan clean = study.Planned();
        study.site.delivery = 0.999;
        const Plan lossy = study.Planned();
        EXPECT_EQ(lossy.scoreBound.has_value(), lossy.phases.empty());
        EXPECT_LE(lossy.scoreBound.value_or(0), 1.02 * clean.scoreBound.value_or(0));
        // A shorter period may cost some score.
        if (4 * lossy.timetable.period >= 3 * clean.timetable.period)
        {
            EXPECT_GE(lossy.score, 0.96 * clean.score);
        }
    });
}

TEST(Laws, AskingForTheLeastDelayGivesNoMoreOfIt)
{
    ForSeeds(8, [](std::mt19937& random) {
        AnyStudy study(random);
        SolveOptions& options = study.options.solve;
        options.objective = Objective::MAX_MIN;
        options.load = study.Planned().utilisation / 12;
        options.limits.work = ENOUGH_WORK;
        const std::vector<Plan> rivals{study.Planned(),
                                       PlanFramed(study.site, options),
                                       PlanGreedy(study.site, options),
                                       PlanNodeTdma(study.site, options)};
        options.objective = Objective::DELAY;
        const double delay = study.Planned().predictedDelay.value();
        for (const Plan& rival : rivals)
        {
            EXPECT_LE(delay,
                      1.05 * (rival.phases.empty() ? PredictedDelay(rival, options)
                                                   : rival.predictedDelay.value_or(HUGE_VAL)));
        }
    });
}

TEST(Laws, ASavedPlanCarriesWhatItDid)
{
    ForSeeds(24, [](std::mt19937& random) {
        const AnyStudy study(random);
        const Plan plan = study.Planned();
        const Scratch scratch;
        for (const auto& [name, text] :
             {std::pair("plan.json", ToJson(plan)), {"plan.csv", ToCsv(plan)}})
        {
            SCOPED_TRACE(name);
            std::string notes;
            ReadingOptions reading;
            reading.note = [&](const std::string& line) { notes += line; };
            const Plan again = LoadPlan(scratch.Write(name, text), study.site, reading);
            const Duration margin = again.timing.margin;
            EXPECT_EQ(again.phases.size(), plan.phases.size());
            EXPECT_TRUE(again.phases.empty()
                            ? FindOverlaps(again.deployment, again.timetable, margin).empty()
                            : FindMissionLosses(again.deployment, again.phases, margin).empty());
            const bool lacksRoutes = text[0] != '{' && !study.site.flows.empty();
            EXPECT_EQ(notes.find("chosen anew") != std::string::npos, lacksRoutes);
            if (!lacksRoutes)
            {
                EXPECT_NEAR(again.utilisation / plan.utilisation, 1, 0.01);
            }
            if (text[0] == '{')
            {
                SimulationOptions options;
                options.seconds = 3 * ToSeconds(plan.timetable.period);
                const double score = Simulate(plan, options).simulatedScore;
                EXPECT_NEAR(Simulate(again, options).simulatedScore, score, 0.01 * score);
            }
        }
    });
}

TEST(Laws, ATrackThatStandsStillIsAFixedNode)
{
    ForSeeds(16, [](std::mt19937& random) {
        AnyStudy study(random);
        study.site.tracks.clear();
        const Plan fixed = study.Planned();
        for (const Position& position : study.site.positions)
        {
            study.site.tracks.push_back({{{}, position}, {std::chrono::seconds(300), position}});
        }
        const Plan still = study.Planned();
        ASSERT_EQ(still.phases.size(), 1U);
        EXPECT_EQ(still.phases[0].timetable.period, fixed.timetable.period);
        EXPECT_EQ(still.phases[0].timetable.entries.size(), fixed.timetable.entries.size());
        EXPECT_NEAR(still.score / fixed.score, 1, 1e-9);
        EXPECT_NEAR(still.utilisation / fixed.utilisation, 1, 1e-9);
    });
}

TEST(Laws, AnOverloadIsRefusedAtItsSourcesAndAllElseArrives)
{
    ForSeeds(10, [](std::mt19937& random) {
        AnyStudy study(random);
        Deployment& site = study.site;
        // The flows go round a ring of relays, whose last node is no source.
        const auto nodes = static_cast<uint32_t>(site.nodes.size());
        site.interference.model = Interference::Model::ALL;
        site.links.clear();
        site.linkDetails.clear();
        site.flows.clear();
        for (uint32_t node = 0; node < nodes; ++node)
        {
            site.links.push_back({node, (node + 1) % nodes});
            site.flows.push_back(
                {node, (node + Between(random, 2, static_cast<int>(nodes) - 1)) % nodes});
        }
        site.flows.pop_back();
        site.shortestPacket.reset();
        site.modem.reset();
        site.reliable = true;
        site.retries.reset();
        study.options.macs = {MacKind::DELAY_AWARE, MacKind::NODE_TDMA, MacKind::ALOHA};
        study.options.solve.objective = Objective::MAX_MIN;
        SimulationOptions& simulation = study.options.simulation;
        simulation.traffic = {Traffic::Kind::POISSON, 1};
        simulation.buffer = Between(random, 1, 30);
        simulation.seconds = 600 * ToSeconds(*site.packet);
        for (const RunResult& run : Compare(site, study.options))
        {
            SCOPED_TRACE(NameOf(run));
            const std::string relay = LinkName(site, site.links.back());
            for (const LinkStatistics& link : run.links)
            {
                EXPECT_EQ(link.queued + link.inFlight, 0U) << link.link;
                EXPECT_EQ(link.Lost(), link.link == relay ? 0 : link.Lost(DropReason::QUEUE_FULL));
            }
            EXPECT_GT(run.total.Lost(), 0U);
        }
    });
}

TEST(Laws, ARunEndsWhateverMakesItsTurnsCollide)
{
    uint64_t stranded = 0;
    ForSeeds(16, [&](std::mt19937& random) {
        AnyStudy study(random);
        Deployment site = OnCleanLinks(study.site);
        site.reliable = true;
        site.retries.reset();
        site.modem.reset();
        study.options.simulation.clockOffset = *site.packet / 2;
        study.options.simulation.seconds = 20;
        study.options.macs = {MacKind::GREEDY};
        const LinkStatistics total = Compare(site, study.options)[0].total;
        EXPECT_EQ(total.offered, total.received + total.queued + total.inFlight + total.Lost());
        stranded += total.inFlight;
    });
    EXPECT_GT(stranded, 0U);
}

} // namespace ns3::delaysched
