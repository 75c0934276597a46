// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/links.h"
#include "plan/place/search/cyclic-order.h"
#include "plan/place/search/earliest-first.h"
#include "plan/place/search/packer.h"
#include "plan/route/cheapest.h"
#include "support.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

using std::chrono::milliseconds;

/// A few of all pairs as links, at delays of whole milliseconds.
Deployment
FewRandomLinks(std::mt19937& random, size_t count)
{
    Deployment deployment;
    deployment.nodes = {"a", "b", "c", "d"};
    deployment.paths.assign(4, std::vector<Path>(4));
    for (uint32_t from = 0; from < 4; ++from)
    {
        for (uint32_t to = 0; to < from; ++to)
        {
            deployment.paths[from][to].delay = deployment.paths[to][from].delay =
                milliseconds(Between(random, 10, 700));
            deployment.links.insert(deployment.links.end(), {{from, to}, {to, from}});
        }
    }
    std::shuffle(deployment.links.begin(), deployment.links.end(), random);
    deployment.links.resize(count);
    deployment.packet = milliseconds(Between(random, 150, 500));
    return deployment;
}

/**
 * The least period in which each link sends once, in milliseconds, by trying every start. At the
 * least period, each start is tied to another by a chain of packets that touch, so the starts at
 * which packets touch are enough. The period itself is tried in small steps.
 */
class BruteForcePeriod
{
  public:
    explicit BruteForcePeriod(const Deployment& deployment)
        : m_deployment(deployment),
          m_packet(1000 * ToSeconds(deployment.packet.value_or(Duration{})))
    {
    }

    double Least()
    {
        // The least period is a whole number over a number of turns, which mostly divides 12.
        for (int twelfths = 0;; ++twelfths)
        {
            m_period = m_packet + twelfths / 12.0;
            m_starts.assign(m_deployment.links.size(), NAN);
            m_starts[0] = 0;
            if (Extend(1))
            {
                return m_period;
            }
        }
    }

  private:
    /// How much later b's signal reaches this link's receiver than a's.
    double Lag(size_t a, size_t b, size_t link) const
    {
        const auto& paths = m_deployment.paths;
        const auto& links = m_deployment.links;
        return 1000 * ToSeconds(paths[links[b].sender][links[link].receiver].delay -
                                paths[links[a].sender][links[link].receiver].delay);
    }

    bool Fits(size_t link) const
    {
        for (size_t other = 0; other < m_starts.size(); ++other)
        {
            for (const size_t at : {link, other})
            {
                if (other != link &&
                    std::abs(std::remainder(m_starts[link] - m_starts[other] - Lag(link, other, at),
                                            m_period)) < m_packet - 1e-6)
                {
                    return false;
                }
            }
        }
        return true;
    }

    bool Extend(size_t placed)
    {
        const size_t count = m_starts.size();
        for (size_t choice = 0; placed < count && choice < 2 * count * count; ++choice)
        {
            const size_t link = choice % count;
            const size_t other = choice / count % count;
            if (std::isnan(m_starts[link]) && !std::isnan(m_starts[other]))
            {
                m_starts[link] = m_starts[other] +
                                 Lag(link, other, choice < count * count ? link : other) + m_packet;
                if (Fits(link) && Extend(placed + 1))
                {
                    return true;
                }
                m_starts[link] = NAN;
            }
        }
        return placed == count;
    }

    const Deployment& m_deployment;
    double m_packet;
    double m_period = 0;
    std::vector<double> m_starts;
};

/// A site with some of every feature.
Deployment
RandomSite(std::mt19937& random)
{
    Deployment site = RandomDeployment(random, Between(random, 3, 7), 2500);
    site.interference = {static_cast<Interference::Model>(random() % 3), 2400};
    site.interference.txPowerDb = 140;
    site.interference.idealReceiver = random() % 2 == 0;
    site.packet = milliseconds(Between(random, 50, 400));
    site.margin = milliseconds(Between(random, 1, 20));
    site.turnaround = milliseconds(Between(random, 0, 1) * Between(random, 1, 90));
    site.broadcast = random() % 4 == 0;
    site = Completed(site);
    site.linkDetails.resize(site.links.size());
    for (LinkDetail& detail : site.linkDetails)
    {
        detail.packet = random() % 3 == 0
                            ? std::optional<Duration>(milliseconds(Between(random, 50, 400)))
                            : std::nullopt;
    }
    return Completed(site);
}

Workload
OnShortestRoutes(const Problem& problem)
{
    return {problem,
            Routing{ShortestRoutes(problem.deployment, problem.hops, ToDoubles(problem.weights))}};
}

} // namespace

TEST(TimetableSearch, EqualsBruteForceOnThreeOrFourTransmissions)
{
    ForSeeds(8, [](std::mt19937& random) {
        const Deployment deployment = FewRandomLinks(random, Between(random, 3, 4));
        const double least = BruteForcePeriod(deployment).Least() / 1000;
        SolveOptions options = Maximising(Objective::MAX_MIN, {}, 30);
        // The cap leaves no room for a second round.
        options.maxPeriodTime = FromSeconds(least * 1.002);
        const Plan plan = PlanDelayAware(deployment, options);
        EXPECT_GT(plan.score, 0);
        EXPECT_GE(ToSeconds(plan.timetable.period), least - 0.1e-3);
    });
}

TEST(TimetableSearch, AgreesWithTheCheckerOnEveryPair)
{
    int collisions = 0;
    ForSeeds(30, [&](std::mt19937& random) {
        const Deployment site = RandomSite(random);
        const Problem problem(site, {});
        const Workload workload = OnShortestRoutes(problem);
        const ConflictModel conflicts(site, workload.Links());
        for (int pair = 0; pair < 30 && !conflicts.IsConservative(); ++pair)
        {
            Round round{{}, Duration(std::chrono::seconds(20)).count()};
            for (int each = 0; each < 2; ++each)
            {
                round.transmissions.push_back(
                    workload.PacketFor(random() % site.links.size(), site.packet->count(), 0)[0]);
                round.transmissions.back().start =
                    Duration(milliseconds(Between(random, 0, 1200))).count();
            }
            const Transmission a = round.transmissions[0];
            const Transmission b = round.transmissions[1];
            bool collide = false;
            conflicts.ForEachConflict(a, b, [&](Picos low, Picos high) {
                collide = collide || (low < a.start - b.start && a.start - b.start < high);
            });
            collisions += collide ? 1 : 0;
            EXPECT_EQ(collide, !FindOverlaps(site, ToTimetable(round), *site.margin).empty());
        }
    });
    EXPECT_GT(collisions, 50);
}

TEST(TimetableSearch, TightensToTheLastSlot)
{
    ForSeeds(20, [](std::mt19937& random) {
        const Deployment site = RandomSite(random);
        const Problem problem(site, {});
        const Workload workload = OnShortestRoutes(problem);
        const ConflictModel conflicts(site, workload.Links());
        const Limits limits;
        Budget budget(limits);
        const Picos slot = Duration(milliseconds(7)).count();
        const Round first = EarliestFirst(
            conflicts,
            workload.RoundOf(std::vector<int64_t>(site.links.size(), 1), site.packet->count(), 0),
            slot,
            budget);
        Packer packer(conflicts, slot, ShortestLength(first), random());
        packer.Load(Repeated(first, 2), static_cast<int32_t>(3 * first.period / slot));
        int64_t moves = 100000;
        ASSERT_TRUE(packer.Repair(moves, budget));
        const CyclicOrder order(conflicts, packer.Current(), budget);
        const Round tight = order.Tightest(slot, packer.Current().period, budget).value();
        for (const Round& round :
             {first, packer.Current(), tight, order.Widest(slot, tight.period, budget).value()})
        {
            EXPECT_TRUE(FindOverlaps(site, ToTimetable(round), *site.margin).empty());
        }
        EXPECT_FALSE(order.Widest(slot, tight.period - slot, budget));
        const Round wide = order.Widest(slot, packer.Current().period, budget).value();
        EXPECT_GE(TimingTolerance(site, ToTimetable(wide)).value().count(),
                  TimingTolerance(site, ToTimetable(packer.Current())).value().count() * 0.98);
    });
}

} // namespace ns3::delaysched
