// SPDX-License-Identifier: GPL-2.0-only

// TCP over three hops that each lose a tenth of their packets, without and with reliable links.

#include "ns3/applications-module.h"
#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/delay-sched-module.h"
#include "ns3/double.h"
#include "ns3/mobility-helper.h"
#include "ns3/simulator.h"

#include <iostream>

using namespace ns3;

namespace
{

constexpr uint32_t PAYLOAD_BYTES = 300;

uint64_t
BytesInAnHour(bool reliable)
{
    NodeContainer nodes;
    nodes.Create(4);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(750));
    mobility.Install(nodes);

    delaysched::SolveOptions options;
    options.limits.work = 50;
    delaysched::DelaySchedHelper helper;
    helper.SetSolveOptions(options);
    helper.SetModem(4800, PAYLOAD_BYTES);
    helper.SetInterference({delaysched::Interference::Model::RANGE, 1000});
    helper.SetDelivery(0.9);
    helper.SetReliable(reliable);
    // TCP would take each packet that overtakes a resent one for a sign of congestion.
    helper.SetMacAttribute("InOrder", BooleanValue(true));
    helper.AddFlow(nodes.Get(0), nodes.Get(3));
    helper.AddFlow(nodes.Get(3), nodes.Get(0)); // for TCP's acknowledgements
    helper.Install(nodes);
    helper.AssignStreams(0);

    const InetSocketAddress address(helper.InstallInternet().GetAddress(3), 9);
    const auto sink = DynamicCast<PacketSink>(
        PacketSinkHelper("ns3::TcpSocketFactory", address).Install(nodes.Get(3)).Get(0));
    BulkSendHelper("ns3::TcpSocketFactory", address).Install(nodes.Get(0));
    Simulator::Stop(Hours(1));
    Simulator::Run();
    const uint64_t bytes = sink->GetTotalRx();
    Simulator::Destroy();
    return bytes;
}

} // namespace

int
main()
{
    // The headers of IPv4 and TCP take up to 80 bytes, and a round trip up to half a minute.
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(PAYLOAD_BYTES - 80));
    Config::SetDefault("ns3::TcpSocket::ConnTimeout", TimeValue(Seconds(30)));
    Config::SetDefault("ns3::TcpSocketBase::MinRto", TimeValue(Seconds(30)));
    const uint64_t plain = BytesInAnHour(false);
    const uint64_t reliable = BytesInAnHour(true);
    std::cout << "bytes in an hour: " << plain << " on plain links, " << reliable
              << " on reliable links, " << 1.0 * reliable / plain << " times as many\n";
}
