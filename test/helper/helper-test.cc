// SPDX-License-Identifier: GPL-2.0-only

#include "line-fixture.h"

#include "ns3/acoustic-modem-energy-model-helper.h"
#include "ns3/basic-energy-source-helper.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/mobility-helper.h"
#include "ns3/pcap-file.h"
#include "ns3/uan-net-device.h"
#include "ns3/uinteger.h"

#include <malloc.h>

#ifdef __SANITIZE_ADDRESS__
extern "C" size_t __sanitizer_get_current_allocated_bytes();
#endif

namespace ns3::delaysched
{

namespace
{

size_t
BytesInUse()
{
#ifdef __SANITIZE_ADDRESS__
    return __sanitizer_get_current_allocated_bytes();
#else
    return mallinfo2().uordblks + mallinfo2().hblkhd;
#endif
}

void
Count(int* count, Ptr<const Packet> /*packet*/, Mac8Address /*neighbour*/)
{
    ++*count;
}

} // namespace

INSTANTIATE_TEST_SUITE_P(Media,
                         OnALine,
                         testing::Values(Medium::ACOUSTIC, Medium::RADIO),
                         [](const auto& info) {
                             return info.param == Medium::RADIO ? "Radio" : "Acoustic";
                         });

TEST_P(OnALine, RefusesPacketsWithAReason)
{
    helper.SetMacAttribute("QueueLimit", UintegerValue(2));
    Install();
    testing::internal::CaptureStderr();
    EXPECT_FALSE(Send(0, 1, 122));
    EXPECT_TRUE(Mentions(testing::internal::GetCapturedStderr(), "122 bytes; at most 121"));
    EXPECT_FALSE(Send(1, 0));
    EXPECT_TRUE(Send(0, 1, 121) && Send(0, 1, 1));
    EXPECT_FALSE(Send(0, 1));
    Simulator::Run();
    const std::vector<LinkStatistics> links = helper.GetStatistics();
    EXPECT_EQ(links[0].Lost(DropReason::TOO_LONG), 1U);
    EXPECT_EQ(links[0].Lost(DropReason::QUEUE_FULL), 1U);
    EXPECT_EQ(links[0].receivedBytes, 122U);
    EXPECT_EQ(links.at(4).link, "2->1");
    EXPECT_EQ(links.at(4).Lost(DropReason::NO_LINK), 1U);
    EXPECT_TRUE(devices.Get(0)->IsLinkUp());
}

TEST_P(OnALine, EveryPacketIsAccountedForAtEveryMoment)
{
    helper.SetMacAttribute("QueueLimit", UintegerValue(5));
    helper.SetMacAttribute("ClockJitter", TimeValue(MilliSeconds(1)));
    Install();
    helper.StartTraffic(Seconds(100), {Traffic::Kind::POISSON, 4, {}});
    std::array<uint64_t, 4> seen{};
    for (int step = 1; step < 400; ++step)
    {
        RunUntil(0.37 * step);
        for (const LinkStatistics& link : helper.GetStatistics())
        {
            ASSERT_EQ(link.offered, link.received + link.queued + link.inFlight + link.Lost());
            seen = {seen[0] + link.queued,
                    seen[1] + link.inFlight,
                    seen[2] + link.Lost(DropReason::QUEUE_FULL),
                    seen[3] + link.received};
        }
    }
    EXPECT_GT(*std::min_element(seen.begin(), seen.end()), 0U);
}

TEST_P(OnALine, TracesReachConfigPathsAndFiles)
{
    const Scratch scratch;
    Install();
    int sent = 0;
    Config::ConnectWithoutContext("/NodeList/7/DeviceList/*/Mac/Tx",
                                  MakeBoundCallback(&Count, &sent));
    Config::Set("/NodeList/7/DeviceList/*/Mac/QueueLimit", UintegerValue(1));
    helper.EnablePcap(scratch.PathOf("run"));
    helper.EnableAscii(scratch.PathOf("run.tr"));
    EXPECT_THROW(helper.EnableAscii(scratch.PathOf("no/such/folder")), InputError);
    Send(0, 1);
    Send(0, 1);
    Simulator::Run();
    Simulator::Destroy();
    helper = {};
    devices = {};
    nodes = {};
    EXPECT_EQ(sent, 1);
    EXPECT_TRUE(Mentions(scratch.Read("run.tr"), "/NodeList/3/DeviceList/0/Mac/Rx neighbour 0"));
    EXPECT_TRUE(Mentions(scratch.Read("run.tr"), "bytes 100 queue_full"));
    // The file's header, a record's header, and a frame from 0 to 1 with the protocol.
    const std::string capture = scratch.Read("run-3-0.pcap");
    ASSERT_EQ(capture.size(), 24U + 16 + 104);
    EXPECT_EQ(capture.substr(40, 4), std::string("\0\1\x12\x34", 4));
}

TEST_P(OnALine, ANewScheduleStartsWithoutACollision)
{
    line.packet = ParseDuration("999.001ms");
    const std::array<Plan, 2> plans{PlanDelayAware(line), PlanFramed(line)};
    helper.Install(nodes, plans[0]);
    helper.StartTraffic(Seconds(300));
    for (int change = 1; change <= 20; ++change)
    {
        RunUntil(13.37 * change);
        EXPECT_LT(helper.Reschedule(plans.at(change % 2)), Simulator::Now() + Seconds(3.1));
    }
    Simulator::Run();
    EXPECT_EQ(TotalLost(), 0U);
    EXPECT_GT(helper.GetStatistics()[3].received, 50U);
}

TEST_P(OnALine, WarnsOnceWhenANodeMovesBeyondTheTolerance)
{
    line.margin = ParseDuration("100ms");
    Install();
    std::vector<std::string> warnings;
    helper.SetMovementCallback([&](const std::string& warning) { warnings.push_back(warning); });
    helper.StartTraffic(Seconds(100));
    const auto mover = nodes.Get(4)->GetObject<MobilityModel>();
    mover->SetPosition({6070, 0, 0});
    RunUntil(50);
    EXPECT_TRUE(warnings.empty());
    EXPECT_EQ(TotalLost(), 0U);
    mover->SetPosition({9000, 0, 0});
    Simulator::Run();
    EXPECT_EQ(warnings.size(), 1U);
    EXPECT_GT(helper.GetStatistics()[3].Lost(DropReason::OUT_OF_RANGE), 0U);
}

TEST_P(OnALine, MemoryDoesNotGrowWithTheRun)
{
    Install();
    helper.StartTraffic(Seconds(6000));
    RunUntil(500);
    const size_t early = BytesInUse();
    RunUntil(5500);
    EXPECT_LT(BytesInUse(), early + 10000) << "after 10,000 more packets";
}

TEST(Helper, PlansFromMobilityAndReportsMisuse)
{
    NodeContainer nodes;
    nodes.Create(3);
    DelaySchedHelper helper;
    EXPECT_THROW(helper.GetStatistics(), InputError);
    EXPECT_THROW(helper.SetMacAttribute("Nonsense", UintegerValue(1)), InputError);
    helper.SetModem(1000, 121);
    EXPECT_TRUE(
        Mentions(MessageOf<InputError>([&] { helper.Install(nodes); }), "no mobility model"));
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(1500));
    mobility.Install(nodes);
    helper.SetPacket(MilliSeconds(900));
    EXPECT_TRUE(Mentions(MessageOf<InputError>([&] { helper.Install(nodes); }),
                         "take 1s, longer than the packet of 900ms"));
    helper.SetPacket(Seconds(1));
    helper.SetFramed(8);
    helper.Install(nodes);
    EXPECT_NEAR(helper.GetPlan().utilisation, 0.8, 1e-6) << "the guard is the 2 s from end to end";
    Simulator::Destroy();
}

TEST(Helper, ASleepingPhyIsAReason)
{
    NodeContainer nodes;
    nodes.Create(3);
    DelaySchedHelper helper;
    const NetDeviceContainer devices = helper.Install(nodes, PlanDelayAware(LineDeployment(2, 1)));
    DynamicCast<UanNetDevice>(devices.Get(1))->SetSleepMode(true);
    helper.StartTraffic(Seconds(20));
    Simulator::Run();
    for (const LinkStatistics& link : helper.GetStatistics())
    {
        EXPECT_EQ(link.Lost(DropReason::PHY_OFF), 10U);
    }
    Simulator::Destroy();
}

TEST(Helper, TheStockEnergyModelDoesNotStickInReception)
{
    NodeContainer nodes;
    nodes.Create(3);
    Deployment line = LineDeployment(2, 1);
    line.links = {{0, 1}, {2, 1}};
    DelaySchedHelper helper;
    // The second packet arrives half-way through the first, and outlasts it.
    const NetDeviceContainer devices =
        helper.Install(nodes,
                       PlanFromSchedule(line,
                                        {ParseDuration("0.5s"), ParseDuration("1s"), {}},
                                        Schedule::FromRows({"1000", "0100"})));
    AcousticModemEnergyModelHelper modem;
    modem.Set("RxPowerW", DoubleValue(1));
    modem.Set("IdlePowerW", DoubleValue(0));
    BasicEnergySourceHelper battery;
    battery.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(1000));
    const auto model = modem.Install(devices.Get(1), battery.Install(nodes.Get(1)).Get(0)).Get(0);
    helper.StartTraffic(Seconds(1));
    Simulator::Stop(Seconds(100));
    Simulator::Run();
    model->ChangeState(UanPhy::IDLE);
    EXPECT_NEAR(model->GetTotalEnergyConsumption(), 1, 1e-6);
    Simulator::Destroy();
}

} // namespace ns3::delaysched
