// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/delay-sched-helper.h"

#include "io/write/result-tables.h"
#include "mac/ticks.h"
#include "mac/warning.h"
#include "sim/internet.h"
#include "sim/site-plan.h"
#include "sim/traces.h"

#include "ns3/log.h"
#include "ns3/names.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedHelper");

namespace
{

uint32_t
IndexIn(const NodeContainer& nodes, const Ptr<Node>& node)
{
    const auto found = std::find(nodes.Begin(), nodes.End(), node);
    if (found == nodes.End())
    {
        throw InputError("a link or flow names a node that is not in the container");
    }
    return found - nodes.Begin();
}

std::optional<Duration>
OwnPacket(const std::optional<Time>& packet)
{
    return packet ? std::optional(ToDuration(*packet)) : std::nullopt;
}

} // namespace

DelaySchedHelper::DelaySchedHelper()
{
    m_macFactory.SetTypeId(SlotMac::GetTypeId());
}

void
DelaySchedHelper::SetSlot(Time slot)
{
    m_settings.slot = ToDuration(slot);
}

void
DelaySchedHelper::SetPacket(Time packet)
{
    m_settings.packet = ToDuration(packet);
    m_settings.shortestPacket.reset();
}

void
DelaySchedHelper::SetPacket(Time shortest, Time longest)
{
    const Duration least = ToDuration(shortest);
    m_settings.packet = ToDuration(longest);
    m_settings.shortestPacket = least;
}

void
DelaySchedHelper::SetMargin(Time margin)
{
    m_settings.margin = ToDuration(margin);
}

void
DelaySchedHelper::SetModem(uint64_t bitRate, uint32_t payloadBytes)
{
    m_settings.modem = Modem{bitRate, payloadBytes};
    m_settings.exactBitRate.reset();
}

void
DelaySchedHelper::SetModem(const Rational& bitRate, uint32_t payloadBytes)
{
    if (bitRate <= 0)
    {
        throw InputError("modem: needs a positive bit rate");
    }
    SetModem(static_cast<uint64_t>((bitRate.Numerator() - 1) / bitRate.Denominator() + 1),
             payloadBytes);
    if (bitRate.Denominator() != 1)
    {
        m_settings.exactBitRate = bitRate;
    }
}

Rational
DelaySchedHelper::ToBitRate(double bitRate)
{
    if (!(bitRate > 0 && bitRate <= 1e15))
    {
        throw InputError("modem: needs a positive bit rate, of at most 1e15 b/s");
    }
    return {std::llround(bitRate * 1000), 1000};
}

void
DelaySchedHelper::SetOverhead(Time overhead)
{
    m_settings.overhead = ToDuration(overhead);
}

void
DelaySchedHelper::SetTurnaround(Time turnaround)
{
    m_settings.turnaround = ToDuration(turnaround);
}

void
DelaySchedHelper::SetMedium(Medium medium, std::optional<double> speed)
{
    m_settings.medium = medium;
    m_settings.speed = speed;
}

void
DelaySchedHelper::SetInterference(const Interference& interference)
{
    m_settings.interference = interference;
    m_hasInterference = true;
}

void
DelaySchedHelper::SetSolveOptions(const SolveOptions& options)
{
    m_options = options;
    m_hasOptions = true;
}

void
DelaySchedHelper::SetFramed(uint32_t burst)
{
    m_kind = PlanKind::FRAMED;
    m_burst = burst;
}

void
DelaySchedHelper::SetGreedy()
{
    m_kind = PlanKind::GREEDY;
}

void
DelaySchedHelper::AddLink(Ptr<Node> sender, Ptr<Node> receiver)
{
    AddLink(sender, receiver, std::nullopt);
}

void
DelaySchedHelper::AddLink(Ptr<Node> sender,
                          Ptr<Node> receiver,
                          const std::optional<Time>& packet,
                          Rational weight)
{
    AddMulticast(sender, receiver, packet, weight);
}

void
DelaySchedHelper::AddMulticast(Ptr<Node> sender,
                               const NodeContainer& receivers,
                               const std::optional<Time>& packet,
                               Rational weight)
{
    if (receivers.GetN() == 0)
    {
        throw InputError("a multicast needs at least one receiver");
    }
    m_links.push_back({sender, receivers, OwnPacket(packet), weight});
}

void
DelaySchedHelper::AddBroadcast(const NodeContainer& senders,
                               const std::optional<Time>& packet,
                               Rational weight)
{
    for (uint32_t sender = 0; sender < senders.GetN(); ++sender)
    {
        m_links.push_back({senders.Get(sender), NodeContainer(), OwnPacket(packet), weight});
    }
}

void
DelaySchedHelper::AddFlow(Ptr<Node> from, Ptr<Node> to, Rational weight)
{
    m_flows.emplace_back(from, to, weight);
}

void
DelaySchedHelper::SetMacAttribute(const std::string& name, const AttributeValue& value)
{
    RequireAttribute(SlotMac::GetTypeId(), name, value);
    m_macFactory.Set(name, value);
    m_hasQueueLimit = m_hasQueueLimit || name == "QueueLimit";
}

void
DelaySchedHelper::SetPhyFrom(const std::string& type, const PhyAttributes& attributes)
{
    TypeId id;
    if (!TypeId::LookupByNameFailSafe(type, &id) || !id.HasConstructor())
    {
        throw InputError("ns-3 cannot make a PHY of the type '" + type + "'");
    }
    ObjectFactory factory;
    factory.SetTypeId(id);
    std::set<std::string> names;
    for (const auto& [name, value] : attributes)
    {
        RequireAttribute(id, name, *value);
        factory.Set(name, *value);
        names.insert(name);
    }
    m_phyFactory = factory;
    m_phyAttributes = std::move(names);
}

Deployment
DelaySchedHelper::Described(const NodeContainer& nodes) const
{
    Deployment deployment = m_settings;
    for (uint32_t node = 0; node < nodes.GetN(); ++node)
    {
        const std::string name = Names::FindName(nodes.Get(node));
        deployment.nodes.push_back(name.empty() ? std::to_string(nodes.Get(node)->GetId()) : name);
    }
    bool detailed = false;
    for (const auto& [sender, receivers, packet, weight] : m_links)
    {
        LinkDetail detail{{}, receivers.GetN() == 0, packet, weight};
        for (uint32_t receiver = 0; receiver < receivers.GetN(); ++receiver)
        {
            detail.receivers.push_back(IndexIn(nodes, receivers.Get(receiver)));
        }
        const uint32_t from = IndexIn(nodes, sender);
        deployment.links.push_back({from, detail.toAll ? from : detail.receivers[0]});
        if (receivers.GetN() == 1)
        {
            detail.receivers.clear();
        }
        detailed = detailed || receivers.GetN() != 1 || packet || weight != 1;
        deployment.linkDetails.push_back(std::move(detail));
    }
    if (!detailed)
    {
        deployment.linkDetails.clear();
    }
    for (const auto& [from, to, weight] : m_flows)
    {
        deployment.flows.push_back({IndexIn(nodes, from), IndexIn(nodes, to), weight});
    }
    return deployment;
}

Parts
DelaySchedHelper::PartsOn(const Ptr<Channel>& channel) const
{
    if (m_installation)
    {
        throw InputError("this helper has already installed a network; use a new one");
    }
    return {channel, m_phyFactory, m_phyAttributes};
}

NetDeviceContainer
DelaySchedHelper::Install(const NodeContainer& nodes)
{
    return Install(nodes, Ptr<Channel>());
}

NetDeviceContainer
DelaySchedHelper::Install(const NodeContainer& nodes, Ptr<Channel> channel)
{
    Parts parts = PartsOn(channel);
    parts.stated = m_settings.interference;
    Deployment deployment = Described(nodes);
    if (DynamicCast<SpectrumChannel>(channel))
    {
        deployment.medium = Medium::RADIO;
    }
    if (channel && (deployment.speed ||
                    (deployment.medium == Medium::ACOUSTIC && deployment.interference.noiseDb)))
    {
        Warn("the channel overrides the speed, and in water the noise, that the helper was given");
    }
    return InstallWith(
        nodes,
        PlanSite(nodes, deployment, parts, {m_kind, m_burst, m_options, !m_hasInterference}),
        parts);
}

NetDeviceContainer
DelaySchedHelper::Install(const NodeContainer& nodes, const Plan& plan)
{
    return Install(nodes, plan, nullptr);
}

NetDeviceContainer
DelaySchedHelper::Install(const NodeContainer& nodes, const Plan& plan, Ptr<Channel> channel)
{
    const Parts parts = PartsOn(channel);
    return InstallWith(nodes, FittedToParts(plan, parts), parts);
}

NetDeviceContainer
DelaySchedHelper::InstallWith(const NodeContainer& nodes, const Plan& plan, const Parts& parts)
{
    NS_LOG_INFO("installing on " << nodes.GetN() << " nodes");
    m_installation = Installation::Make(nodes, plan, m_macFactory, Time(), parts);
    // The helper reports no delays, and their list would grow with the run.
    m_installation->GetSources().SkipWarmUp(Time::Max(), Time());
    m_parts = std::make_shared<Parts>(parts);
    Remember(plan);
    if (!m_hasQueueLimit && !HasUsersDefault(SlotMac::GetTypeId(), "QueueLimit"))
    {
        m_installation->SizeQueuesByPlan();
    }
    Simulator::ScheduleNow(&WarnOfSmallMtus, m_installation.get());
    return m_installation->Devices();
}

/// The next plan is to be like this one.
void
DelaySchedHelper::Remember(const Plan& plan)
{
    if (plan.kind == PlanKind::GIVEN)
    {
        return;
    }
    m_kind = plan.kind;
    m_burst = plan.burst;
    if (!m_hasOptions)
    {
        m_options.objective = plan.solution.objective;
    }
}

Installation&
DelaySchedHelper::Installed() const
{
    if (!m_installation)
    {
        throw InputError("call Install first");
    }
    return *m_installation;
}

Ipv4InterfaceContainer
DelaySchedHelper::InstallInternet(Ipv4Address network, Ipv4Mask mask)
{
    if (m_internet)
    {
        throw InputError("InstallInternet has already been called");
    }
    m_internet = Internet::Add(Installed(), network, mask);
    return m_internet->Interfaces();
}

void
DelaySchedHelper::StartTraffic(Time duration, const Traffic& traffic)
{
    Installed().StartTraffic(traffic, duration);
    Installed().GetPaths().PlaceNodes();
}

Time
DelaySchedHelper::Reschedule()
{
    Installed().GetPaths().PlaceNodes();
    Deployment deployment = GetPlan().deployment;
    // The modem stays. Flows may use whichever pairs can hear each other now, unless listed.
    deployment.packet = deployment.packet.value_or(GetPlan().timing.packet);
    if (m_links.empty() && !deployment.flows.empty() && deployment.linkDetails.empty())
    {
        deployment.links.clear();
    }
    return Reschedule(
        PlanSite(Installed().Nodes(),
                 std::move(deployment),
                 *m_parts,
                 {m_kind, m_burst, m_options, m_parts->stated && !m_hasInterference}));
}

Time
DelaySchedHelper::Reschedule(const Plan& plan)
{
    Time start = Installed().Replace(plan);
    Remember(plan);
    if (m_internet)
    {
        m_internet->FollowPlan();
    }
    return start;
}

void
DelaySchedHelper::SetMovementCallback(std::function<void(const std::string&)> warn)
{
    Installed().GetPaths().OnMoved(std::move(warn));
    Installed().GetPaths().PlaceNodes();
}

void
DelaySchedHelper::EnablePcap(const std::string& prefix)
{
    WritePcapTraces(Installed(), prefix);
}

void
DelaySchedHelper::EnableAscii(const std::string& file)
{
    WriteAsciiTrace(Installed(), file);
}

int64_t
DelaySchedHelper::AssignStreams(int64_t stream)
{
    return Installed().AssignStreams(stream);
}

const Plan&
DelaySchedHelper::GetPlan() const
{
    return Installed().GetPlan();
}

Modem
DelaySchedHelper::GetModem() const
{
    return Installed().GetModem();
}

std::vector<LinkStatistics>
DelaySchedHelper::GetStatistics() const
{
    return Installed().Statistics();
}

void
DelaySchedHelper::PrintStatistics(std::ostream& out) const
{
    out << ToText(LinkTable(GetStatistics()));
}

} // namespace ns3::delaysched
