// SPDX-License-Identifier: GPL-2.0-only

// Broadcasts, lengths, overhead, fractional bit rates and turnaround, as ns-3 runs them.

#include "deployment/links.h"
#include "deployment/propagation.h"
#include "helper/line-fixture.h"

#include "ns3/config.h"
#include "ns3/delay-sched-experiment.h"
#include "ns3/uinteger.h"

#include <set>

namespace ns3::delaysched
{

namespace
{

/// A transmission's sender and its start within the period, in nanoseconds.
using Start = std::pair<uint32_t, int64_t>;
/// Why each transmission was lost at each receiver.
using Losses = std::map<std::pair<Start, uint32_t>, DropReason>;

/// Saturates a plan, and watches one period from well inside the run.
class SaturatedRun
{
  public:
    explicit SaturatedRun(const Plan& plan)
        : m_period(NanoSeconds(plan.timetable.period.count() / 1000))
    {
        NodeContainer nodes;
        nodes.Create(plan.deployment.nodes.size());
        DelaySchedHelper helper;
        helper.Install(nodes, plan);
        for (uint32_t node = 0; node < nodes.GetN(); ++node)
        {
            const std::string mac = "/NodeList/" + std::to_string(node) + "/DeviceList/0/Mac/";
            Config::ConnectWithoutContext(mac + "Tx", MakeBoundCallback(&OnTx, this, node));
            Config::ConnectWithoutContext(mac + "Drop", MakeBoundCallback(&OnDrop, this));
        }
        // No signal of these sites is under way for 2 s.
        m_watched = m_period * (1 + Seconds(2).GetTimeStep() / m_period.GetTimeStep());
        helper.StartTraffic(m_watched * 2 + m_period);
        Simulator::Run();
        links = helper.GetStatistics();
        Simulator::Destroy();
    }

    Losses losses;
    std::vector<LinkStatistics> links;

  private:
    static void OnTx(SaturatedRun* self,
                     uint32_t node,
                     Ptr<const Packet> packet,
                     Mac8Address /*to*/)
    {
        const Time start = Simulator::Now() - self->m_watched;
        if (!start.IsStrictlyNegative() && start < self->m_period)
        {
            self->m_starts[packet->GetUid()] = {node, start.GetNanoSeconds()};
        }
    }

    static void OnDrop(SaturatedRun* self,
                       Ptr<const Packet> packet,
                       Mac8Address to,
                       DropReason reason)
    {
        uint8_t receiver = 0;
        to.CopyTo(&receiver);
        if (self->m_starts.count(packet->GetUid()) > 0)
        {
            self->losses[{self->m_starts[packet->GetUid()], receiver}] = reason;
        }
    }

    Time m_period;
    Time m_watched;
    std::map<uint64_t, Start> m_starts;
};

/// A site under any model and medium, with each feature by chance. Its lengths are whole bytes.
Deployment
RandomSite(std::mt19937& random)
{
    Deployment site = RandomDeployment(random, Between(random, 3, 5), 900);
    site.medium = random() % 2 == 0 ? Medium::ACOUSTIC : Medium::RADIO;
    site.speed = 1500;
    site.interference.model = static_cast<Interference::Model>(random() % 3);
    site.interference.range = 800;
    if (site.interference.model == Interference::Model::SINR)
    {
        site.interference.txPowerDb = site.medium == Medium::RADIO ? 90 : 200;
        site.interference.idealReceiver = random() % 2 == 0;
    }
    site.modem = Modem{2000, 46};
    Duration byte = std::chrono::milliseconds(4);
    if (random() % 2 == 0)
    {
        site.exactBitRate = Rational(3125, 2);
        site.modem->bitRate = 1563;
        byte = std::chrono::microseconds(5120);
    }
    site.overhead = std::chrono::microseconds(random() % 2 * Between(random, 1, 90000));
    site.turnaround = std::chrono::microseconds(random() % 2 * Between(random, 1, 150000));
    // The first two nodes always hear each other.
    site.positions[1] = {site.positions[0].x + Between(random, 50, 400), site.positions[0].y, 0};
    const std::vector<Link> audible = Completed(site).links;
    for (uint32_t sender = 0; sender < site.nodes.size(); ++sender)
    {
        std::vector<uint32_t> hearers;
        for (const Link& link : audible)
        {
            hearers.insert(hearers.end(), link.sender == sender ? 1 : 0, link.receiver);
        }
        std::shuffle(hearers.begin(), hearers.end(), random);
        for (size_t kind = 0; kind < 3 && kind < hearers.size(); ++kind)
        {
            LinkDetail detail{{}, kind == 2, {}, Between(random, 1, 2)};
            detail.receivers.assign(hearers.begin(), hearers.begin() + (kind == 1 ? 2 : 0));
            if (random() % 2 == 0)
            {
                detail.packet = site.overhead + byte * Between(random, 5, 70);
            }
            if (kind == 0 || random() % 2 == 0)
            {
                site.links.push_back({sender, hearers[0]});
                site.linkDetails.push_back(detail);
            }
        }
    }
    return Completed(site);
}

/// The site in an uncertain sea, in which all its links are heard.
Deployment
InARandomSea(std::mt19937& random, Deployment site)
{
    site.uncertainty = Uncertainty{10.0 * Between(random, 0, 2),
                                   10.0 * Between(random, 0, 2),
                                   std::chrono::milliseconds(Between(random, 0, 3)),
                                   std::chrono::milliseconds(Between(random, 0, 1)),
                                   0.5 * Between(random, 0, 1)};
    site.radii.resize(site.nodes.size());
    site.radii[0] = 20 * Between(random, 0, 2);
    for (uint32_t link = 0; link < site.links.size(); ++link)
    {
        for (const uint32_t receiver : ReceiversOf(site, link))
        {
            if (!Decodable(site, FaintestPath(site, site.links[link].sender, receiver)))
            {
                site.uncertainty->position = 0;
                site.radii.clear();
            }
        }
    }
    return site;
}

/// Ours and the baselines; the last has shared turns.
std::vector<Plan>
PlansOfEachKind(const Deployment& site)
{
    const SolveOptions options = Maximising(Objective::MAX_MIN, {}, 3);
    return {PlanDelayAware(site, options),
            PlanGreedy(site, options),
            PlanFramed(site, options, 2),
            PlanNodeTdma(site, options)};
}

RunResult
RunPeriods(const Plan& plan, int periods, uint64_t run)
{
    SimulationOptions options;
    options.seconds = periods * ToSeconds(plan.timetable.period);
    options.run = run;
    return Simulate(plan, options);
}

Timetable
RandomTimetable(std::mt19937& random, const Deployment& site)
{
    const int period = Between(random, 300000, 900000) * static_cast<int>(site.links.size());
    Timetable timetable{std::chrono::microseconds(period), {}, {}};
    for (uint32_t link = 0; link < site.links.size(); ++link)
    {
        timetable.entries.push_back(
            {std::chrono::microseconds(Between(random, 0, period - 1)), link});
    }
    std::sort(timetable.entries.begin(), timetable.entries.end(), [](const auto& a, const auto& b) {
        return a.start < b.start;
    });
    for (const Timetable::Entry& entry : timetable.entries)
    {
        timetable.lengths.push_back(OwnPacketOf(site, entry.link).value_or(site.packet.value()));
        timetable.packet = std::max(timetable.packet, timetable.lengths.back());
    }
    return timetable;
}

Losses
NamedByChecker(const Plan& plan)
{
    Losses named;
    for (const Overlap& overlap : FindOverlaps(plan.deployment, plan.timetable, {}))
    {
        const auto [start, link] = plan.timetable.entries[overlap.entry];
        named[{{plan.deployment.links[link].sender, start.count() / 1000}, overlap.receiver}] =
            std::array{DropReason::HALF_DUPLEX, DropReason::INTERFERENCE, DropReason::TURNAROUND}
                .at(static_cast<size_t>(overlap.cause));
    }
    return named;
}

void
NoteTime(std::vector<Time>* times, Ptr<const Packet> /*packet*/, Mac8Address /*neighbour*/)
{
    times->push_back(Simulator::Now());
}

void
Record(const std::string& path, std::vector<Time>& times)
{
    Config::ConnectWithoutContext(path, MakeBoundCallback(&NoteTime, &times));
}

/// Entries as start and length in milliseconds, and the link.
Plan
GivenPlan(const Deployment& site, int period, const std::vector<std::array<int, 3>>& entries)
{
    Timetable timetable{std::chrono::milliseconds(period), {}, {}};
    for (const auto& [start, length, link] : entries)
    {
        timetable.entries.push_back(
            {std::chrono::milliseconds(start), static_cast<uint32_t>(link)});
        timetable.lengths.emplace_back(std::chrono::milliseconds(length));
        timetable.packet = std::max(timetable.packet, timetable.lengths.back());
    }
    return PlanFromTimetable(site, timetable);
}

} // namespace

TEST(RandomSites, PlansLoseNothingInNs3)
{
    ForSeeds(24, [](std::mt19937& random) {
        Deployment site = RandomSite(random);
        const SolveOptions options = Maximising(Objective::MAX_MIN, {}, 3);
        std::vector<Plan> plans{PlanGreedy(site, options), PlanFramed(site, options, 2)};
        if (random() % 3 == 0)
        {
            site.shortestPacket = site.packet.value() - std::chrono::milliseconds(120);
        }
        plans.push_back(PlanDelayAware(site, options));
        for (const Plan& plan : plans)
        {
            for (const LinkStatistics& link : SaturatedRun(plan).links)
            {
                EXPECT_GT(link.sent, 0U) << link.link;
                EXPECT_EQ(link.received, link.offered) << link.link;
            }
        }
    });
}

TEST(RandomSites, PlansLoseNothingInAnySeaWithinTheirUncertainty)
{
    ForSeeds(12, [](std::mt19937& random) {
        for (const Plan& plan : PlansOfEachKind(InARandomSea(random, RandomSite(random))))
        {
            for (uint64_t run = 1; run <= 3; ++run)
            {
                const LinkStatistics total = RunPeriods(plan, 4, run).total;
                EXPECT_GT(total.sent, 0U);
                EXPECT_EQ(total.received, total.offered) << static_cast<int>(plan.kind);
            }
        }
    });
}

TEST(RandomSites, ReliableLinksDeliverEverythingAndMulticastsAreNotResent)
{
    uint64_t resent = 0;
    ForSeeds(10, [&](std::mt19937& random) {
        Deployment site = InARandomSea(random, RandomSite(random));
        site.reliable = true;
        site.delivery = 0.1 * Between(random, 5, 9);
        site.lossSpell = random() % 2 == 0 ? std::optional(ParseDuration("5s")) : std::nullopt;
        // The header grows by 4 bytes.
        site.modem->payloadBytes -= 4;
        for (LinkDetail& detail : site.linkDetails)
        {
            detail.packet = detail.packet ? std::optional(*detail.packet + ParseDuration("21ms"))
                                          : std::nullopt;
        }
        for (const Plan& plan : PlansOfEachKind(site))
        {
            std::set<std::string> multicast;
            std::set<std::string> unicast;
            for (uint32_t link = 0; link < site.links.size(); ++link)
            {
                for (const uint32_t receiver : ReceiversOf(site, link))
                {
                    (IsMulticast(site, link) ? multicast : unicast)
                        .insert(LinkName(site, {site.links[link].sender, receiver}));
                }
            }
            for (const LinkStatistics& link : RunPeriods(plan, 8, 1).links)
            {
                // Only multicasts are lost, and never to a collision.
                const uint64_t lost = multicast.count(link.link) * link.Lost(DropReason::PHY_ERROR);
                EXPECT_EQ(link.received + lost, link.offered) << link.link;
                EXPECT_EQ(link.sent, link.offered + unicast.count(link.link) * link.retransmissions)
                    << link.link;
                resent += link.retransmissions;
            }
        }
    });
    EXPECT_GT(resent, 300U);
}

TEST(RandomSites, BrokenTimetablesLoseExactlyWhatTheCheckerNames)
{
    std::map<DropReason, int> seen;
    ForSeeds(120, [&](std::mt19937& random) {
        Deployment site = RandomSite(random);
        // Above any difference between two signals here, so that none is captured.
        site.interference.thresholdDb = 45;
        const Plan plan = PlanFromTimetable(site, RandomTimetable(random, site));
        const Losses lost = SaturatedRun(plan).losses;
        EXPECT_EQ(lost, NamedByChecker(plan));
        for (const auto& [where, reason] : lost)
        {
            ++seen[reason];
        }
    });
    for (const auto reason :
         {DropReason::HALF_DUPLEX, DropReason::INTERFERENCE, DropReason::TURNAROUND})
    {
        EXPECT_GT(seen[reason], 15) << ToString(reason);
    }
}

TEST(RandomSites, WhereAStrongSignalIsCapturedTheCheckerErrsOnTheSafeSide)
{
    size_t lost = 0;
    ForSeeds(40, [&](std::mt19937& random) {
        Deployment site = RandomSite(random);
        site.interference.model = Interference::Model::SINR;
        site.interference.txPowerDb = site.medium == Medium::RADIO ? 90 : 200;
        site.interference.thresholdDb = 3;
        const Plan plan = PlanFromTimetable(site, RandomTimetable(random, site));
        const Losses named = NamedByChecker(plan);
        for (const auto& [where, reason] : SaturatedRun(plan).losses)
        {
            EXPECT_EQ(named.count(where), 1U) << ToString(reason);
            ++lost;
        }
    });
    EXPECT_GT(lost, 100U);
}

TEST_P(OnALine, OverheadAndAFractionalRateAreRealTimeOnAir)
{
    line.slot.reset();
    line.modem = Modem{47, 20};
    line.exactBitRate = Rational(469, 10);
    line.overhead = ParseDuration("105ms");
    Timetable timetable{ParseDuration("10s"), Completed(line).packet.value(), {{{}, 0}}};
    devices = helper.Install(nodes, PlanFromTimetable(line, timetable));
    std::vector<Time> arrivals;
    Record("/NodeList/3/DeviceList/0/Mac/Rx", arrivals);
    Send(0, 1, 20);
    Send(0, 1, 3);
    Simulator::Run();
    ASSERT_EQ(arrivals.size(), 2U);
    EXPECT_NEAR(arrivals[0].GetSeconds(), 1 + 0.105 + 24 * 8 / 46.9, 1e-7);
    EXPECT_NEAR(arrivals[1].GetSeconds(), 11 + 0.105 + 7 * 8 / 46.9, 1e-7);
    EXPECT_EQ(helper.GetStatistics()[0].receivedBytes, 23U);
}

TEST_P(OnALine, APacketGoesOnlyInATurnThatItFits)
{
    line.slot.reset();
    line.modem = Modem{8000, 196};
    line.shortestPacket = ParseDuration("50ms");
    line.packet = ParseDuration("200ms");
    devices = helper.Install(nodes, GivenPlan(line, 4000, {{0, 50, 0}, {2000, 200, 0}}));
    std::vector<Time> starts;
    Record("/NodeList/7/DeviceList/0/Mac/Tx", starts);
    EXPECT_TRUE(Send(0, 1, 47) && Send(0, 1, 196) && Send(0, 1, 46));
    Simulator::Run();
    EXPECT_EQ(starts, (std::vector<Time>{Seconds(0), Seconds(2), Seconds(6)}));
    EXPECT_EQ(helper.GetStatistics()[0].received, 3U);
}

TEST_P(OnALine, ABroadcastUsesItsTurnOnceAndCountsAtEachReceiver)
{
    line.slot.reset();
    line.packet = ParseDuration("200ms");
    line.links = {{1, 0}, {1, 2}, {1, 3}};
    line.linkDetails = {{{0, 2}}, {}, {}};
    devices =
        helper.Install(nodes, GivenPlan(line, 3000, {{0, 200, 0}, {1000, 200, 1}, {2000, 200, 2}}));
    std::vector<Time> starts;
    std::vector<Time> arrivals;
    Record("/NodeList/3/DeviceList/0/Mac/Tx", starts);
    Record("/NodeList/*/DeviceList/0/Mac/Rx", arrivals);
    devices.Get(1)->Send(Create<Packet>(10), devices.Get(1)->GetBroadcast(), 1);
    // Only the shared turn reaches this one.
    Send(1, 0, 7);
    std::vector<LinkStatistics> links = helper.GetStatistics();
    EXPECT_EQ(links.at(0).queued + links.at(1).queued + links.at(2).queued, 4U);
    Simulator::Run();
    EXPECT_EQ(starts, (std::vector<Time>{Seconds(0), Seconds(2), Seconds(3)}));
    EXPECT_EQ(arrivals.size(), 4U);
    std::map<std::string, uint64_t> bytes;
    for (const LinkStatistics& link : helper.GetStatistics())
    {
        bytes[link.link] = link.receivedBytes;
    }
    EXPECT_EQ(bytes, (std::map<std::string, uint64_t>{{"2->1", 17}, {"2->3", 10}, {"2->4", 10}}));
}

TEST_P(OnALine, ASharedTurnTakesTheOldestPacketForItsOwnReceiverAlone)
{
    line.slot.reset();
    line.packet = ParseDuration("200ms");
    line.links = {{1, 0}, {1, 2}};
    Plan plan = GivenPlan(line, 2000, {{0, 200, 0}, {1000, 200, 1}});
    plan.timetable.sharedWith = {{2}, {}};
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { helper.Install(nodes, plan); }), "entry 0"));
    plan.timetable.sharedWith = {{1}, {}};
    devices = helper.Install(nodes, plan);
    std::vector<Time> left;
    std::vector<Time> right;
    Record("/NodeList/7/DeviceList/0/Mac/Rx", left);
    Record("/NodeList/5/DeviceList/0/Mac/Rx", right);
    // The turn at 1 s is not the left link's, so a younger packet overtakes.
    EXPECT_TRUE(Send(1, 2) && Send(1, 0) && Send(1, 2) && Send(1, 2) && Send(1, 0));
    Simulator::Run();
    const auto whole = [](const std::vector<Time>& times) {
        std::vector<int> seconds;
        for (const Time& time : times)
        {
            seconds.push_back(static_cast<int>(time.GetSeconds()));
        }
        return seconds;
    };
    EXPECT_EQ(whole(left), (std::vector{3, 5}));
    EXPECT_EQ(whole(right), (std::vector{1, 2, 4}));
    EXPECT_EQ(TotalLost(), 0U);
}

TEST_P(OnALine, ATurnThatStaysEmptyBreaksNoTurnaround)
{
    line.slot.reset();
    line.packet = ParseDuration("200ms");
    line.turnaround = ParseDuration("50ms");
    devices = helper.Install(nodes, GivenPlan(line, 5000, {{0, 200, 0}, {1249, 200, 1}}));
    Send(0, 1, 121);
    RunUntil(4);
    EXPECT_EQ(helper.GetStatistics()[0].received, 1U);
    Send(0, 1, 121);
    Send(1, 2, 121);
    Simulator::Run();
    EXPECT_EQ(helper.GetStatistics()[0].Lost(DropReason::TURNAROUND), 1U);
    EXPECT_EQ(helper.GetStatistics()[1].received, 1U);
}

TEST_P(OnALine, TheBufferHoldsAllOfANodesQueues)
{
    line.links = {{1, 0}, {1, 2}};
    helper.SetMacAttribute("BufferLimit", UintegerValue(3));
    Install();
    EXPECT_TRUE(Send(1, 0) && Send(1, 0) && Send(1, 2));
    EXPECT_FALSE(Send(1, 2));
    EXPECT_EQ(helper.GetStatistics()[1].Lost(DropReason::QUEUE_FULL), 1U);
}

TEST_P(OnALine, DefaultQueuesHoldWhatThePlanNeedsAndTheUsersStay)
{
    line.packet = ParseDuration("999.001ms");
    line.flows = {{0, 4}};
    const Plan bursts = PlanFramed(line, Maximising(Objective::MAX_MIN, {}, 10), 150);
    helper.Install(nodes, WithBurst(bursts, 1));
    Config::Set("/NodeList/2/DeviceList/0/Mac/QueueLimit", UintegerValue(140));
    helper.Reschedule(bursts);
    helper.StartTraffic(Seconds(500));
    Simulator::Run();
    const std::vector<LinkStatistics> links = helper.GetStatistics();
    EXPECT_GE(links[2].received, 150U);
    EXPECT_EQ(TotalLost(), links[3].Lost(DropReason::QUEUE_FULL));
    EXPECT_GT(TotalLost(), 0U);
}

} // namespace ns3::delaysched
