// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SCRIPT_SUPPORT_H
#define DELAY_SCHED_SCRIPT_SUPPORT_H

#include "support.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/delay-sched-helper.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/uan-channel.h"
#include "ns3/uan-net-device.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/udp-server.h"
#include "ns3/uinteger.h"

namespace ns3::delaysched
{

inline NodeContainer
NodesAt(const std::vector<double>& places, double y = 0)
{
    NodeContainer nodes;
    for (const double x : places)
    {
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition({x, y, 0});
        nodes.Add(CreateObject<Node>());
        nodes.Get(nodes.GetN() - 1)->AggregateObject(mobility);
    }
    return nodes;
}

inline Ptr<UanChannel>
WaterOf(const Ptr<UanPropModel>& model)
{
    return CreateObjectWithAttributes<UanChannel>("PropagationModel", PointerValue(model));
}

inline UanModesListValue
OnlyMode(UanTxMode::ModulationType type, uint32_t bitRate, uint32_t points)
{
    UanModesList modes;
    modes.AppendMode(UanTxModeFactory::CreateMode(type,
                                                  bitRate,
                                                  bitRate,
                                                  12000,
                                                  4000,
                                                  points,
                                                  "test " + std::to_string(bitRate)));
    return modes;
}

inline LinkStatistics
Total(const DelaySchedHelper& helper)
{
    LinkStatistics total;
    for (const LinkStatistics& link : helper.GetStatistics())
    {
        EXPECT_EQ(link.offered, link.received + link.queued + link.inFlight + link.Lost());
        total.sent += link.sent;
        total.received += link.received;
        total.foreignInterference += link.foreignInterference;
        for (size_t reason = 0; reason < DROP_REASONS; ++reason)
        {
            total.drops[reason] += link.drops[reason];
        }
    }
    return total;
}

/// Sends this many datagrams, one every `seconds`, to a server that it returns.
inline Ptr<UdpServer>
StartUdp(const Ptr<Node>& from,
         const Ptr<Node>& to,
         const Address& address,
         uint32_t count,
         double seconds,
         uint32_t bytes = 93)
{
    UdpClientHelper client(address, 9);
    client.SetAttribute("MaxPackets", UintegerValue(count));
    client.SetAttribute("Interval", TimeValue(Seconds(seconds)));
    client.SetAttribute("PacketSize", UintegerValue(bytes));
    client.Install(from);
    return DynamicCast<UdpServer>(UdpServerHelper(9).Install(to).Get(0));
}

inline void
CallAction(const std::function<void()>& action)
{
    action();
}

inline void
Later(const Time& delay, std::function<void()> action)
{
    Simulator::Schedule(delay, &CallAction, std::move(action));
}

/// Not in the middle of a frame, on which ns-3's PHY would wake by itself.
inline void
SleepWhenIdle(const Ptr<UanPhy>& phy)
{
    if (phy->IsStateIdle())
    {
        phy->SetSleepMode(true);
        return;
    }
    Later(MilliSeconds(7), [phy] { SleepWhenIdle(phy); });
}

/// The times are in seconds from now.
inline void
SleepBetween(const Ptr<NetDevice>& device, double from, double until)
{
    const Ptr<UanPhy> phy = DynamicCast<UanNetDevice>(device)->GetPhy();
    Later(Seconds(from), [phy] { SleepWhenIdle(phy); });
    Later(Seconds(until), [phy] { phy->SetSleepMode(false); });
}

inline size_t
Occurrences(const std::string& text, const std::string& part)
{
    const size_t first = text.find(part);
    return first == std::string::npos ? 0 : 1 + Occurrences(text.substr(first + 1), part);
}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SCRIPT_SUPPORT_H
