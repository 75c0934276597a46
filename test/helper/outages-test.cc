// SPDX-License-Identifier: GPL-2.0-only

// Whichever end of a reliable link sleeps, and for however long, the link works again afterwards.

#include "script-support.h"

#include "ns3/queue-disc.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uan-net-device.h"

namespace ns3::delaysched
{

namespace
{

constexpr double SECONDS_PER_PACKET = 2;
constexpr double FALLS_ASLEEP = 100;
/// After the longest outage here, a link is tried again within this time.
constexpr double SECONDS_TO_RECOVER = 300;

/// The first node sends UDP to the other two.
struct TwoNeighbours
{
    NodeContainer nodes = NodesAt({0, 400, -500});
    DelaySchedHelper helper;
    NetDeviceContainer devices;
    Ipv4InterfaceContainer interfaces;
    bool hasRetries;

    explicit TwoNeighbours(std::mt19937& random, bool mayHaveQueueDisc = true)
        : hasRetries(random() % 2 == 0)
    {
        testing::internal::CaptureStderr();
        helper.SetPacket(MilliSeconds(200));
        helper.SetReliable();
        helper.AddLink(nodes.Get(0), nodes.Get(1));
        helper.AddLink(nodes.Get(0), nodes.Get(2));
        SolveOptions options = Maximising(Objective::MAX_MIN, {}, 2);
        options.maxPeriodTime = std::chrono::seconds(2);
        helper.SetSolveOptions(options);
        if (hasRetries)
        {
            helper.SetRetries(3);
        }
        if (random() % 2 == 0)
        {
            helper.SetMacAttribute("BufferLimit", UintegerValue(Between(random, 8, 150)));
        }
        devices = helper.Install(nodes);
        interfaces = helper.InstallInternet();
        if (mayHaveQueueDisc && random() % 2 == 0)
        {
            TrafficControlHelper::Default().Install(devices);
        }
    }

    Ptr<UdpServer> Send(uint32_t node, double seconds) const
    {
        const auto count = static_cast<uint32_t>(seconds / SECONDS_PER_PACKET);
        return StartUdp(nodes.Get(0),
                        nodes.Get(node),
                        interfaces.GetAddress(node),
                        count,
                        SECONDS_PER_PACKET,
                        50);
    }

    void Sleep(uint32_t node, double until) const
    {
        SleepBetween(devices.Get(node), FALLS_ASLEEP, until);
    }

    /// What has not yet arrived or been dropped.
    uint64_t Pending() const
    {
        uint64_t pending = 0;
        for (const LinkStatistics& link : helper.GetStatistics())
        {
            pending += link.queued + link.inFlight;
        }
        return pending;
    }

    /// \return the warnings
    static std::string End()
    {
        Simulator::Destroy();
        return testing::internal::GetCapturedStderr();
    }
};

} // namespace

TEST(Outages, OfOneNeighbourDisturbNoOtherAndEndByThemselves)
{
    ForSeeds(10, [](std::mt19937& random) {
        const TwoNeighbours site(random);
        const double sending = Between(random, 1, 6) * 1000;
        // The link must recover with no new packet, and also if waking is the run's last event.
        const double wakes = sending + Between(random, 0, 1) * 9000;
        site.Send(1, sending);
        const Ptr<UdpServer> other = site.Send(2, sending);
        site.Sleep(1, wakes);
        Simulator::Run();
        EXPECT_EQ(other->GetReceived(), sending / SECONDS_PER_PACKET);
        EXPECT_EQ(site.Pending(), 0U);
        const LinkStatistics sleeper = site.helper.GetStatistics()[0];
        EXPECT_GE(sleeper.received,
                  site.hasRetries ? 45 : std::min(2048.0, sending / SECONDS_PER_PACKET));
        if (site.hasRetries)
        {
            EXPECT_EQ(sleeper.Lost(DropReason::QUEUE_FULL), 0U) << "it goes on giving packets up";
        }

        const uint64_t before = sleeper.received;
        Simulator::Stop(Seconds(SECONDS_TO_RECOVER));
        UdpClientHelper later(site.interfaces.GetAddress(1), 9);
        later.SetAttribute("MaxPackets", UintegerValue(10));
        later.SetAttribute("Interval", TimeValue(Seconds(SECONDS_PER_PACKET)));
        later.SetAttribute("PacketSize", UintegerValue(50));
        later.Install(site.nodes.Get(0));
        Simulator::Run();
        EXPECT_EQ(site.helper.GetStatistics()[0].received, before + 10);
        TwoNeighbours::End();
    });
}

TEST(Outages, LeaveTheOthersAloneWhileTheBacklogIsResent)
{
    ForSeeds(6, [](std::mt19937& random) {
        const TwoNeighbours site(random);
        site.Send(1, 9000);
        const Ptr<UdpServer> other = site.Send(2, 9000);
        site.Sleep(1, 6000);
        Simulator::Run();
        EXPECT_EQ(other->GetReceived(), 9000 / SECONDS_PER_PACKET);
        EXPECT_FALSE(Mentions(TwoNeighbours::End(), "keeps overflowing"));
    });
}

TEST(Outages, LeaveNothingInAQueueDisc)
{
    std::mt19937 random(1);
    TwoNeighbours site(random, false);
    TrafficControlHelper discs;
    discs.SetRootQueueDisc("ns3::FifoQueueDisc", "MaxSize", QueueSizeValue(QueueSize("10000p")));
    const Ptr<QueueDisc> disc = discs.Install(site.devices.Get(0)).Get(0);
    StartUdp(site.nodes.Get(0), site.nodes.Get(1), site.interfaces.GetAddress(1), 5000, 0.001, 50);
    site.Sleep(1, 3000);
    Simulator::Run();
    EXPECT_EQ(disc->GetNPackets(), 0U);
    EXPECT_EQ(site.Pending(), 0U);
    TwoNeighbours::End();
}

TEST(Outages, OfTheSenderCostItNoPacket)
{
    ForSeeds(6, [](std::mt19937& random) {
        const TwoNeighbours site(random);
        const Ptr<UdpServer> server = site.Send(1, FALLS_ASLEEP + 12);
        const double wakes = Between(random, 1, 4) * 3600;
        site.Sleep(0, wakes);
        Simulator::Stop(Seconds(wakes + SECONDS_TO_RECOVER));
        Simulator::Run();
        EXPECT_EQ(server->GetReceived(), 56U);
        EXPECT_FALSE(Mentions(TwoNeighbours::End(), "gets no acknowledgement"));
    });
}

TEST(Outages, ThatLastStillLetTheRunEnd)
{
    ForSeeds(4, [](std::mt19937& random) {
        const TwoNeighbours site(random);
        site.Send(1, 5000);
        DynamicCast<UanNetDevice>(site.devices.Get(random() % 2))->GetPhy()->SetSleepMode(true);
        Simulator::Run();
        EXPECT_LT(Simulator::Now(), Seconds(1e5));
        EXPECT_TRUE(Mentions(TwoNeighbours::End(), "tries again now and then"));
    });
}

} // namespace ns3::delaysched
