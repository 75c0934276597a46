// SPDX-License-Identifier: GPL-2.0-only

// A script's own packets over several hops: their routes, their order, and full relays.

#include "deployment/links.h"
#include "script-fixture.h"

#include "ns3/boolean.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket-factory.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/socket.h"
#include "ns3/traffic-control-helper.h"

namespace ns3::delaysched
{

namespace
{

/// Sends numbered packets through a packet socket, and keeps the numbers that arrive.
class Stream
{
  public:
    Stream(const Ptr<NetDevice>& from, const Ptr<NetDevice>& to, uint16_t protocol = 1)
        : m_sender(SocketOn(from, protocol)),
          m_receiver(SocketOn(to, protocol)),
          m_source(from->GetAddress())
    {
        PacketSocketAddress remote = AddressOn(from, protocol);
        remote.SetPhysicalAddress(to->GetAddress());
        m_sender->Connect(remote);
        m_receiver->SetRecvCallback(MakeCallback(&Stream::Receive, this));
    }

    void Send(uint32_t packets, double seconds, uint32_t bytes = 56)
    {
        for (uint32_t packet = 0; packet < packets; ++packet)
        {
            Later(Seconds(packet * seconds), [this, bytes] {
                const auto payload =
                    Create<Packet>(reinterpret_cast<const uint8_t*>(&sent), sizeof sent);
                payload->AddPaddingAtEnd(bytes - sizeof sent);
                m_sender->Send(payload);
                ++sent;
            });
        }
    }

    bool IsInOrder() const
    {
        return std::adjacent_find(arrived.begin(), arrived.end(), std::greater_equal<>()) ==
               arrived.end();
    }

    uint32_t sent = 0;
    std::vector<uint32_t> arrived;

  private:
    static PacketSocketAddress AddressOn(const Ptr<NetDevice>& device, uint16_t protocol)
    {
        PacketSocketAddress address;
        address.SetSingleDevice(device->GetIfIndex());
        address.SetProtocol(protocol);
        return address;
    }

    static Ptr<Socket> SocketOn(const Ptr<NetDevice>& device, uint16_t protocol)
    {
        if (!device->GetNode()->GetObject<PacketSocketFactory>())
        {
            PacketSocketHelper().Install(device->GetNode());
        }
        const Ptr<Socket> socket =
            Socket::CreateSocket(device->GetNode(), PacketSocketFactory::GetTypeId());
        socket->Bind(AddressOn(device, protocol));
        socket->SetRecvCallback(MakeCallback(&Discard));
        return socket;
    }

    static void Discard(Ptr<Socket> socket)
    {
        socket->Recv();
    }

    void Receive(Ptr<Socket> socket)
    {
        Address from;
        const Ptr<Packet> packet = socket->RecvFrom(from);
        if (PacketSocketAddress::ConvertFrom(from).GetPhysicalAddress() == m_source)
        {
            packet->CopyData(reinterpret_cast<uint8_t*>(&arrived.emplace_back()), sizeof sent);
        }
    }

    Ptr<Socket> m_sender;
    Ptr<Socket> m_receiver;
    Address m_source;
};

class Relays : public ThreeInALine
{
  protected:
    Relays()
    {
        helper.SetModem(2400, 60);
    }

    void AddFlow(uint32_t from, uint32_t to)
    {
        helper.AddFlow(nodes.Get(from), nodes.Get(to));
    }

    LinkStatistics StatisticsOf(uint32_t from, uint32_t to) const
    {
        const std::string name = LinkName(helper.GetPlan().deployment, {from, to});
        for (const LinkStatistics& link : helper.GetStatistics())
        {
            if (link.link == name)
            {
                return link;
            }
        }
        return {};
    }

    /// The hops from node 0 keep their equal turns, though the second needs three times as many.
    NetDeviceContainer InstallWithASlowSecondHop()
    {
        NetDeviceContainer devices = helper.Install(nodes);
        Deployment lossy = helper.GetPlan().deployment;
        lossy.deliveries.assign(nodes.GetN(), std::vector<double>(nodes.GetN(), 1));
        lossy.deliveries[1][2] = 0.3;
        helper.Reschedule(PlanFromTimetable(lossy, helper.GetPlan().timetable));
        return devices;
    }

    /// A source, a relay, and two destinations that only the relay reaches.
    void UseFork()
    {
        nodes = NodesAt({0, 750, 1500});
        nodes.Add(NodesAt({750}, 900));
        helper.SetReliable();
        AddFlow(0, 2);
        AddFlow(0, 3);
    }
};

void
NoteFrame(std::vector<uint8_t>* bytes, Ptr<const Packet> frame)
{
    bytes->resize(frame->GetSize());
    frame->CopyData(bytes->data(), bytes->size());
}

Ptr<UanMac>
MacOf(const Ptr<NetDevice>& device)
{
    return DynamicCast<UanNetDevice>(device)->GetMac();
}

} // namespace

TEST_F(Relays, CarryAPacketSocketsPacketsWithAHeaderOfFourBytes)
{
    AddFlow(0, 2);
    const NetDeviceContainer devices = helper.Install(nodes);
    std::vector<uint8_t> frame;
    MacOf(devices.Get(2))
        ->TraceConnectWithoutContext("Sniffer", MakeBoundCallback(&NoteFrame, &frame));
    Stream stream(devices.Get(0), devices.Get(2), 0x1234);
    stream.Send(20, 1);
    Simulator::Run();
    EXPECT_EQ(stream.arrived.size(), 20U);
    ASSERT_EQ(frame.size(), 64U);
    frame.resize(8);
    EXPECT_EQ(frame, (std::vector<uint8_t>{1, 2, 0xde, 0x1a, 0, 2, 0x12, 0x34}));
    EXPECT_EQ(Warnings(), "");

    stream.Send(1, 1, 57);
    Simulator::Run();
    EXPECT_TRUE(Mentions(Warnings(), "57 bytes; at most 56 fit"));
    EXPECT_TRUE(
        Mentions(MessageOf<InputError>([&] { helper.InstallInternet(); }), "packet socket"));
}

TEST_F(Relays, LeaveAScriptsProtocolAloneThatHasTheNumberOfOurs)
{
    helper.SetMedium(Medium::RADIO, 1500);
    AddFlow(0, 2);
    const NetDeviceContainer devices = helper.Install(nodes);
    Stream far(devices.Get(0), devices.Get(2), 0xde1a);
    Stream near(devices.Get(0), devices.Get(1), 0xde1a);
    far.Send(5, 1);
    near.Send(7, 1);
    Simulator::Run();
    EXPECT_EQ(far.arrived, (std::vector<uint32_t>{0, 1, 2, 3, 4}));
    EXPECT_EQ(near.arrived.size(), 7U);
}

TEST_F(Relays, SplitAFlowAsThePlanDoes)
{
    Deployment site = Case("sites/two-relays.json").deployment.value();
    const Plan plan = PlanDelayAware(site, Maximising(Objective::MAX_MIN, {}, 20));
    ASSERT_GT(plan.solution.routes.size(), 1U);
    nodes = {};
    nodes.Create(site.nodes.size());
    helper = {};
    const NetDeviceContainer devices = helper.Install(nodes, plan);
    const Flow& flow = plan.deployment.flows.at(0);
    Stream stream(devices.Get(flow.from), devices.Get(flow.to));
    stream.Send(2000, ToSeconds(plan.timing.packet) / plan.score / 0.95, 4);
    Simulator::Run();
    EXPECT_EQ(stream.arrived.size(), 2000U) << "one route alone carries half";
}

TEST_F(Relays, TakeTheirPartOfAFlowThatAlsoGoesDirectly)
{
    Deployment site;
    site.nodes = {"A", "B", "C"};
    site.positions = {{0, 0, 0}, {750, 0, 0}, {1500, 0, 0}};
    site.links = {{0, 1}, {1, 2}, {0, 2}};
    site.flows = {{0, 2}};
    site.modem = Modem{2400, 60};
    Timetable timetable{std::chrono::seconds(6), std::chrono::milliseconds(214), {}};
    for (uint32_t link = 0; link < 3; ++link)
    {
        timetable.entries.push_back({std::chrono::seconds(2 * link), link});
    }
    helper = {};
    const NetDeviceContainer devices = helper.Install(nodes, PlanFromTimetable(site, timetable));
    Stream stream(devices.Get(0), devices.Get(2));
    stream.Send(20, 3);
    Simulator::Run();
    EXPECT_EQ(StatisticsOf(0, 1).received, 10U);
    stream.Send(10, 6, 60);
    Simulator::Run();
    EXPECT_EQ(StatisticsOf(0, 2).received, 20U) << "without room for the header, all go directly";
    EXPECT_EQ(stream.arrived.size(), 30U);
}

TEST_F(Relays, DeliverInOrderAlsoAroundPacketsThatAreGivenUp)
{
    ForSeeds(6, [&](std::mt19937& random) {
        const bool givesUp = random() % 3 != 0;
        nodes = NodesAt({0, 750, 1500});
        helper = Configured();
        helper.SetReliable();
        helper.SetDelivery(0.5);
        helper.SetMacAttribute("InOrder", BooleanValue(true));
        if (givesUp)
        {
            helper.SetRetries(1);
        }
        AddFlow(0, 2);
        const NetDeviceContainer devices = helper.Install(nodes);
        helper.AssignStreams(Between(random, 0, 1000));
        Stream stream(devices.Get(0), devices.Get(2));
        stream.Send(60, 1);
        Simulator::Run();
        EXPECT_TRUE(stream.IsInOrder());
        EXPECT_EQ(stream.arrived.size() + Total(helper).Lost(), 60U) << "none is left waiting";
        EXPECT_EQ(Total(helper).Lost() > 0, givesUp);
        Simulator::Destroy();
    });
}

TEST_F(Relays, HoldTheSourceBackWithOrWithoutIp)
{
    for (const bool ip : {false, true})
    {
        nodes = NodesAt({0, 750, 1500});
        helper = Configured();
        helper.SetReliable();
        helper.SetMacAttribute("BufferLimit", UintegerValue(10));
        helper.AddLink(nodes.Get(0), nodes.Get(1));
        helper.AddLink(nodes.Get(1), nodes.Get(2));
        AddFlow(0, 2);
        const NetDeviceContainer devices = InstallWithASlowSecondHop();
        std::optional<Stream> stream;
        Ptr<UdpServer> server;
        if (ip)
        {
            server = StartUdp(nodes.Get(0),
                              nodes.Get(2),
                              helper.InstallInternet().GetAddress(2),
                              2000,
                              1,
                              50);
        }
        else
        {
            stream.emplace(devices.Get(0), devices.Get(2)).Send(2000, 1);
        }
        RunFor(1900);
        EXPECT_LT(StatisticsOf(1, 2).queued, 50U);
        Simulator::Run();
        const uint64_t refused = StatisticsOf(0, 1).Lost(DropReason::QUEUE_FULL);
        EXPECT_GT(refused, 500U);
        EXPECT_EQ(StatisticsOf(1, 2).Lost(), 0U);
        EXPECT_EQ(stream ? stream->arrived.size() : server->GetReceived(), 2000 - refused);
        Simulator::Destroy();
    }
}

TEST_F(Relays, KeepAllThroughAnOutageFurtherOnAndServeTheOthersMeanwhile)
{
    ForSeeds(4, [&](std::mt19937& random) {
        helper = Configured();
        UseFork();
        helper.SetDelivery(0.9);
        if (random() % 2 == 0)
        {
            helper.SetMacAttribute("BufferLimit", UintegerValue(Between(random, 20, 150)));
        }
        const NetDeviceContainer devices = helper.Install(nodes);
        const Ipv4InterfaceContainer addresses = helper.InstallInternet();
        if (random() % 2 == 0)
        {
            TrafficControlHelper::Default().Install(devices);
        }
        const auto sleeper =
            StartUdp(nodes.Get(0), nodes.Get(2), addresses.GetAddress(2), 3000, 4, 50);
        const auto other =
            StartUdp(nodes.Get(0), nodes.Get(3), addresses.GetAddress(3), 3000, 4, 50);
        SleepBetween(devices.Get(2), 100, 20000);
        Simulator::Run();
        EXPECT_EQ(other->GetReceived(), 3000U);
        EXPECT_EQ(StatisticsOf(1, 2).Lost(), 0U);
        EXPECT_LT(StatisticsOf(1, 2).offered, 2500U) << "a window and a queue";
        EXPECT_EQ(sleeper->GetReceived(), StatisticsOf(1, 2).offered);
        EXPECT_EQ(sleeper->GetReceived() + Total(helper).Lost(), 3000U);
        Simulator::Destroy();
    });
}

TEST_F(Relays, ThatFallSilentWhileTheyHoldASenderStopItsQueueDiscOnlyBriefly)
{
    ForSeeds(8, [&](std::mt19937& random) {
        nodes = NodesAt({0, 750, 1500, -750});
        helper = Configured();
        helper.SetReliable();
        AddFlow(0, 2);
        AddFlow(0, 3);
        const NetDeviceContainer devices = InstallWithASlowSecondHop();
        const Ipv4InterfaceContainer addresses = helper.InstallInternet();
        TrafficControlHelper::Default().Install(devices);
        StartUdp(nodes.Get(0), nodes.Get(2), addresses.GetAddress(2), 1200, 0.5, 50);
        const auto other =
            StartUdp(nodes.Get(0), nodes.Get(3), addresses.GetAddress(3), 1000, 4, 50);
        SleepBetween(devices.Get(1), Between(random, 400, 600), 10000);
        RunFor(2000);
        const uint64_t before = other->GetReceived();
        RunFor(1000);
        EXPECT_NEAR(other->GetReceived() - before, 250, 2);
        Simulator::Run();
        EXPECT_EQ(Total(helper).received + Total(helper).Lost(),
                  StatisticsOf(0, 1).offered + StatisticsOf(1, 2).offered +
                      StatisticsOf(0, 3).offered);
        Simulator::Destroy();
    });
}

TEST_F(Relays, HandUpWhatWaitsForOrderWhenANewPlanTakesTheLinkAway)
{
    helper.SetReliable();
    helper.SetDelivery(0.5);
    helper.SetMacAttribute("InOrder", BooleanValue(true));
    AddFlow(0, 1);
    const NetDeviceContainer devices = helper.Install(nodes);
    Stream stream(devices.Get(0), devices.Get(1));
    stream.Send(90, 0);
    while (StatisticsOf(0, 1).received <= stream.arrived.size())
    {
        RunFor(1);
    }
    Deployment other = helper.GetPlan().deployment;
    other.flows = {{2, 1}};
    other.links.clear();
    other.linkDetails.clear();
    helper.Reschedule(PlanDelayAware(other, Maximising(Objective::MAX_MIN, {}, 2)));
    Simulator::Run();
    EXPECT_EQ(stream.arrived.size(), StatisticsOf(0, 1).received);
    EXPECT_LT(stream.arrived.size(), 90U);
}

TEST_F(Relays, LetTheRunEndWhileTheyHoldASenderForGood)
{
    AddFlow(0, 2);
    helper.SetReliable();
    const NetDeviceContainer devices = helper.Install(nodes);
    Stream stream(devices.Get(0), devices.Get(2));
    stream.Send(2500, 2);
    SleepWhenIdle(DynamicCast<UanNetDevice>(devices.Get(2))->GetPhy());
    Simulator::Run();
    EXPECT_EQ(StatisticsOf(0, 1).queued, 100U);
    EXPECT_EQ(StatisticsOf(1, 2).Lost(), 0U);
    EXPECT_EQ(Occurrences(Warnings(), "gets no acknowledgement"), 1U) << "only the relay says so";
}

} // namespace ns3::delaysched
