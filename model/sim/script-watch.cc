// SPDX-License-Identifier: GPL-2.0-only

#include "sim/script-watch.h"

#include "deployment/propagation.h"
#include "mac/warning.h"
#include "medium/acoustic-phy.h"
#include "medium/device-services.h"
#include "medium/modem-phy.h"
#include "medium/survey.h"
#include "sim/internet.h"
#include "sim/stack-timers.h"

#include "ns3/application.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket-client.h"
#include "ns3/queue-disc.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uan-net-device.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <utility>

namespace ns3::delaysched
{

namespace
{

constexpr uint16_t LEAST_IPV6_MTU = 1280;
/// A first fragment must hold its own header, and those of IPv6 and UDP with whole addresses.
constexpr uint16_t LEAST_SIXLOWPAN_MTU = 48;
/// Less than this between a PHY and its plan is rounding.
constexpr double SAME_LEVEL_DB = 1e-6;

void
EndWatch(const std::shared_ptr<ScriptWatch>& /*watch*/)
{
}

/// ns-3 starts queue discs with their node, and crashes on one that is added later.
void
StartLateQueueDisc(const Ptr<NetDevice>& device)
{
    const Ptr<QueueDisc> disc = QueueDiscOn(device);
    if (disc && !disc->IsInitialized() && device->GetNode()->IsInitialized())
    {
        device->GetNode()->GetObject<TrafficControlLayer>()->ScanDevices();
        disc->Initialize();
    }
}

/// The size of what the application sends through a packet socket on the device, if it does.
std::optional<uint64_t>
RawPacketSize(const Ptr<Application>& application, const NetDevice& device)
{
    AddressValue remote;
    if (application->GetAttributeFailSafe("Remote", remote) &&
        PacketSocketAddress::IsMatchingType(remote.Get()))
    {
        const auto address = PacketSocketAddress::ConvertFrom(remote.Get());
        if (address.IsSingleDevice() && address.GetSingleDevice() != device.GetIfIndex())
        {
            return std::nullopt;
        }
    }
    else if (!DynamicCast<PacketSocketClient>(application))
    {
        return std::nullopt;
    }
    UintegerValue size;
    return application->GetAttributeFailSafe("PacketSize", size) ||
                   application->GetAttributeFailSafe("SendSize", size)
               ? std::optional(size.Get())
               : std::nullopt;
}

} // namespace

std::weak_ptr<ScriptWatch>
ScriptWatch::Start(std::shared_ptr<Installation> installation, const Parts& parts)
{
    const auto watch = std::make_shared<ScriptWatch>(std::move(installation), parts);
    Simulator::ScheduleDestroy(&EndWatch, watch);
    const std::weak_ptr<ScriptWatch> weak = watch;
    const auto whileAlive = [weak](const auto& action) {
        return [weak, action] {
            if (const auto self = weak.lock())
            {
                action(*self);
            }
        };
    };
    const NetDeviceContainer& devices = watch->m_installation->Devices();
    for (uint32_t node = 0; node < devices.GetN(); ++node)
    {
        auto& hooks = dynamic_cast<StackHooks&>(*devices.Get(node));
        hooks.onNewInterface = whileAlive([](ScriptWatch& self) { self.ReviewSoon(); });
        hooks.onUse = whileAlive([node](ScriptWatch& self) { self.OnUse(node); });
        hooks.onStart =
            whileAlive([](ScriptWatch& self) { self.m_installation->GetPaths().StartRun(); });
        hooks.onPositionWanted =
            whileAlive([](ScriptWatch& self) { self.m_installation->GetPaths().PlaceNodes(); });
    }
    watch->CheckErrorModel();
    watch->ReviewSoon();
    return weak;
}

ScriptWatch::ScriptWatch(std::shared_ptr<Installation> installation, const Parts& parts)
    : m_installation(std::move(installation)),
      m_parts(parts),
      m_overflows(*m_installation)
{
}

const std::string&
ScriptWatch::NameOf(uint32_t node) const
{
    return m_installation->GetPlan().deployment.nodes[node];
}

void
ScriptWatch::Advise(const std::string& topic, const std::string& message)
{
    if (m_told.insert(topic).second)
    {
        Warn(message);
    }
}

void
ScriptWatch::ReviewSoon()
{
    if (m_review.IsExpired())
    {
        m_review = Simulator::ScheduleNow(&ScriptWatch::Review, this);
    }
}

void
ScriptWatch::Review()
{
    for (uint32_t node = 0; node < m_installation->Nodes().GetN(); ++node)
    {
        OnUse(node);
        CheckPhy(node);
    }
    CheckApplications();
    SuitTimers();
    ListenToArp();
    m_overflows.ListenToQueueDiscs();
}

void
ScriptWatch::SuitTimers()
{
    SuitTimersToPlan(*m_installation, [this](const std::string& topic, const std::string& message) {
        Advise(topic, message);
    });
}

void
ScriptWatch::OnUse(uint32_t node)
{
    if (!std::exchange(m_inUse, true))
    {
        StartLateQueueDisc(m_installation->Devices().Get(node));
        CheckMtu(node);
        m_inUse = false;
    }
}

void
ScriptWatch::CheckMtu(uint32_t node)
{
    const Ptr<NetDevice> device = m_installation->Devices().Get(node);
    const uint16_t mtu = device->GetMtu();
    const auto advise = [&](const std::string& protocol, uint16_t least, const char* outcome) {
        Advise(protocol,
               protocol + " needs an MTU of " + std::to_string(least) + " bytes, but that of " +
                   NameOf(node) + " is " + std::to_string(mtu) + ", so " + outcome +
                   ": give the modem a longer payload (SetModem)");
    };
    const auto uses = [&](const auto& stack) {
        return stack && stack->GetInterfaceForDevice(device) >= 0;
    };
    if (mtu < LEAST_IPV4_MTU && uses(device->GetNode()->GetObject<Ipv4>()))
    {
        advise("IPv4", LEAST_IPV4_MTU, "its interface stays down");
    }
    if (mtu < LEAST_IPV6_MTU && uses(device->GetNode()->GetObject<Ipv6>()))
    {
        advise("IPv6", LEAST_IPV6_MTU, "its interface stays down, without an address");
    }
    if (mtu < LEAST_SIXLOWPAN_MTU && SixLowPanOn(device))
    {
        advise("6LoWPAN", LEAST_SIXLOWPAN_MTU, "ns-3 aborts on a header that does not fit");
    }
}

void
ScriptWatch::CheckPhy(uint32_t node)
{
    const auto device = DynamicCast<UanNetDevice>(m_installation->Devices().Get(node));
    if (!device)
    {
        return;
    }
    if (MayDrainWrongModem(device->GetNode()))
    {
        Advise("battery",
               "when any battery of " + NameOf(node) +
                   " is empty, ns-3 switches off its first modem: install the modem that has the "
                   "battery first, or give each modem a node of its own");
    }
    const Deployment& deployment = m_installation->GetPlan().deployment;
    const Ptr<UanPhy> phy = device->GetPhy();
    // A survey of the user's channel counts the receiver's gain in the paths.
    const double gainDb = device->GetTransducer()->GetRxGainDb() -
                          (m_parts.channel && deployment.pathsHaveGains ? RxGainDb() : 0);
    const double levelDb = TxPowerDbOf(phy, device->GetMac()->GetTxModeIndex()) + gainDb;
    const bool levelsMatter =
        deployment.interference.model == Interference::Model::SINR || deployment.pathsHaveGains;
    if (levelsMatter &&
        (std::abs(levelDb - TxPowerDb(deployment)) > SAME_LEVEL_DB ||
         phy->GetRxThresholdDb() > deployment.interference.thresholdDb + SAME_LEVEL_DB))
    {
        Advise("levels",
               "the PHY of " + NameOf(node) + " has a power of " + Figures(levelDb) +
                   " dB, RxGainDb included, and a threshold of " +
                   Figures(phy->GetRxThresholdDb()) + " dB, but the plan is for " +
                   Figures(TxPowerDb(deployment)) + " and " +
                   Figures(deployment.interference.thresholdDb) +
                   " dB, so packets may be lost: set them before planning (SetPhy, "
                   "Config::SetDefault)");
    }
}

void
ScriptWatch::CheckErrorModel()
{
    if (const std::optional<std::string> message =
            HopelessLinks(m_installation->GetPlan().deployment,
                          m_installation->GetPlan().timetable,
                          m_installation->GetModem(),
                          m_parts))
    {
        Advise("error model", *message);
    }
}

/// A packet socket refuses by the MTU, so the device never sees these packets.
void
ScriptWatch::CheckApplications()
{
    for (uint32_t node = 0; node < m_installation->Nodes().GetN(); ++node)
    {
        const Ptr<NetDevice> device = m_installation->Devices().Get(node);
        const Ptr<Node> host = m_installation->Nodes().Get(node);
        for (uint32_t index = 0; index < host->GetNApplications(); ++index)
        {
            const Ptr<Application> application = host->GetApplication(index);
            if (const auto size = RawPacketSize(application, *device); size > device->GetMtu())
            {
                Advise("size",
                       "too_long: " + application->GetInstanceTypeId().GetName() + " on " +
                           NameOf(node) + " sends packets of " + std::to_string(*size) +
                           " bytes, but the MTU is " + std::to_string(device->GetMtu()) +
                           ", so its socket refuses them all: lower its PacketSize, or give the "
                           "modem a longer payload (SetModem)");
            }
        }
    }
}

void
ScriptWatch::NoteUnplanned(const std::string& call)
{
    m_unplanned = call;
    Simulator::ScheduleNow(&ScriptWatch::CheckUnplanned, this);
}

void
ScriptWatch::NoteNewPlan()
{
    m_unplanned.clear();
    CheckErrorModel();
    SuitTimers();
    ReviewSoon();
}

void
ScriptWatch::CheckUnplanned()
{
    if (!m_unplanned.empty())
    {
        Advise(m_unplanned,
               m_unplanned + " came after Install, and has no effect until Reschedule is called");
    }
}

void
ScriptWatch::ListenToArp()
{
    const auto listen = [&](const Ptr<Object>& source, const CallbackBase& sink) {
        if (source && m_heard.insert(PeekPointer(source)).second)
        {
            source->TraceConnectWithoutContext("Drop", sink);
        }
    };
    for (uint32_t node = 0; node < m_installation->Nodes().GetN(); ++node)
    {
        const Ptr<NetDevice> device = m_installation->Devices().Get(node);
        if (const Ptr<ArpCache> cache = ArpCacheOf(device); cache && AsksForAddresses(*cache))
        {
            const auto sink = MakeCallback(&ScriptWatch::OnArpDrop, this);
            listen(cache, sink);
            listen(device->GetNode()->GetObject<ArpL3Protocol>(), sink);
        }
    }
}

void
ScriptWatch::OnArpDrop(Ptr<const Packet> packet)
{
    // An empty one is a reply that came twice.
    if (packet->GetSize() > 0)
    {
        Advise("ARP",
               "ARP has dropped a packet while it waited for a reply, which no statistics count: "
               "call InstallInternet in place of Ipv4AddressHelper::Assign, or raise "
               "ns3::ArpCache's WaitReplyTimeout and PendingQueueSize");
    }
}

} // namespace ns3::delaysched
