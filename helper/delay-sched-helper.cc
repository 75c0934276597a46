// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/delay-sched-helper.h"

#include "core/stated-limits.h"
#include "deployment/tracks.h"
#include "io/write/result-tables.h"
#include "mac/warning.h"
#include "medium/survey.h"
#include "sim/internet.h"
#include "sim/script-watch.h"
#include "sim/site-plan.h"
#include "sim/traces.h"

#include "ns3/log.h"
#include "ns3/names.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedHelper");

namespace
{

Deployment
NamedAfter(const NodeContainer& nodes)
{
    Deployment deployment;
    for (uint32_t node = 0; node < nodes.GetN(); ++node)
    {
        const std::string name = Names::FindName(nodes.Get(node));
        deployment.nodes.push_back(name.empty() ? std::to_string(nodes.Get(node)->GetId()) : name);
    }
    return deployment;
}

void
WarnOfWhatChannelOverrides(const Deployment& deployment)
{
    const Interference& rule = deployment.interference;
    if (deployment.speed || (deployment.medium == Medium::ACOUSTIC &&
                             (rule.noiseDb || rule.spreading != Interference().spreading)))
    {
        Warn("the channel overrides the speed, and in water the noise and the spreading, that the "
             "helper was given");
    }
}

} // namespace

DelaySchedHelper::DelaySchedHelper()
{
    m_macFactory.SetTypeId(SlotMac::GetTypeId());
}

void
DelaySchedHelper::SetMacAttribute(const std::string& name, const AttributeValue& value)
{
    At("SetMacAttribute", [&] { RequireAttribute(SlotMac::GetTypeId(), name, value); });
    for (size_t node = 0; m_installation && node < m_installation->Macs().size(); ++node)
    {
        m_installation->Macs()[node]->SetAttribute(name, value);
    }
    m_macFactory.Set(name, value);
    m_hasQueueLimit = m_hasQueueLimit || name == "QueueLimit";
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
    Deployment deployment = Edited(NamedAfter(nodes), nodes);
    parts.stated = deployment.interference;
    if (DynamicCast<SpectrumChannel>(channel))
    {
        deployment.medium = Medium::RADIO;
    }
    if (channel)
    {
        WarnOfWhatChannelOverrides(deployment);
    }
    if (deployment.duration && !IsMission(deployment))
    {
        throw InputError("SetMissionDuration: no node has a track; call SetTrack too");
    }
    m_asked = deployment;
    const Plan plan =
        PlanSite(nodes, deployment, parts, {m_kind, m_burst, Options(), !m_hasInterference});
    NetDeviceContainer devices = InstallWith(nodes, plan, parts);
    if (IsMission(deployment))
    {
        PlaceNodes();
    }
    return devices;
}

NetDeviceContainer
DelaySchedHelper::Install(const NodeContainer& nodes, const Plan& plan)
{
    return Install(nodes, plan, nullptr);
}

NetDeviceContainer
DelaySchedHelper::Install(const NodeContainer& nodes, const Plan& plan, Ptr<Channel> channel)
{
    Parts parts = PartsOn(channel);
    parts.stated = plan.deployment.interference;
    parts.givenPlan = true;
    std::set<std::string> ignored;
    for (const auto& edit : m_edits)
    {
        ignored.insert(edit.first);
    }
    NetDeviceContainer devices = InstallWith(nodes, FittedToParts(plan, parts), parts);
    m_asked = AsAsked(plan.deployment);
    m_pairDeliveries.clear();
    for (const std::string& call : ignored)
    {
        Warn(call +
             " is refused, since Install was given a plan: state it in the plan's Deployment");
    }
    return devices;
}

NetDeviceContainer
DelaySchedHelper::InstallWith(const NodeContainer& nodes, const Plan& plan, const Parts& parts)
{
    NS_LOG_INFO("installing on " << nodes.GetN() << " nodes");
    m_installation =
        NamingCalls([&] { return Installation::Make(nodes, plan, m_macFactory, Time(), parts); });
    m_edits.clear();
    // The helper reports no delays, and their list would grow with the run.
    m_installation->GetSources().TimeFrom(Time::Max());
    m_parts = std::make_shared<Parts>(parts);
    Remember(plan);
    if (!m_hasQueueLimit && !HasUsersDefault(SlotMac::GetTypeId(), "QueueLimit"))
    {
        m_installation->SizeQueuesByPlan();
    }
    m_watch = ScriptWatch::Start(m_installation, parts);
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

void
DelaySchedHelper::PlaceNodes()
{
    Installed().GetPaths().PlaceNodes();
}

Ipv4InterfaceContainer
DelaySchedHelper::InstallInternet(Ipv4Address network, Ipv4Mask mask)
{
    if (m_internet)
    {
        throw InputError("InstallInternet has already been called");
    }
    m_internet = Internet::Add(Installed(), network, mask);
    if (const auto watch = m_watch.lock())
    {
        watch->SuitTimers();
    }
    return m_internet->Interfaces();
}

void
DelaySchedHelper::StartTraffic(Time duration, const Traffic& traffic)
{
    At("StartTraffic", [&] {
        Installed().GetSources().SetBatch(Options().batch);
        Installed().StartTraffic(traffic, duration);
    });
    PlaceNodes();
}

Time
DelaySchedHelper::Reschedule()
{
    PlaceNodes();
    const NodeContainer& nodes = Installed().Nodes();
    const Time elapsed = Simulator::Now() - Installed().GetStart();
    Deployment deployment = RestOfMission(GetPlan().deployment, elapsed);
    // The modem stays, but links that were only implied are found anew.
    deployment.packet = deployment.packet.value_or(GetPlan().timing.packet);
    deployment.links = m_asked.links;
    deployment.linkDetails = m_asked.linkDetails;
    deployment.flows = m_asked.flows;
    deployment = Edited(std::move(deployment), nodes);
    const bool chooseModel = !m_parts->givenPlan && !m_hasInterference;
    Time start = ChangeOver(PlanSite(nodes,
                                     deployment,
                                     *m_parts,
                                     {m_kind, m_burst, Options(), chooseModel, &GetPlan()}));
    m_asked = std::move(deployment);
    m_edits.clear();
    return start;
}

Time
DelaySchedHelper::Reschedule(const Plan& plan)
{
    const std::vector<std::string> before = LinkNames(GetPlan().deployment);
    Time start = ChangeOver(plan);
    if (LinkNames(plan.deployment) != before)
    {
        m_asked = AsAsked(plan.deployment);
    }
    m_asked.flows = plan.deployment.flows;
    return start;
}

Time
DelaySchedHelper::ChangeOver(const Plan& plan)
{
    RequireFittingParts(plan.deployment, *m_parts);
    Time start = Installed().Replace(plan);
    Remember(plan);
    if (m_internet)
    {
        m_internet->FollowPlan();
    }
    if (const auto watch = m_watch.lock())
    {
        watch->NoteNewPlan();
    }
    return start;
}

void
DelaySchedHelper::SetMovementCallback(std::function<void(const std::string&)> warn)
{
    Installed().GetPaths().OnMoved(std::move(warn));
    PlaceNodes();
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
    if (const auto watch = m_watch.lock())
    {
        watch->CheckApplications();
    }
    return Installed().Statistics();
}

void
DelaySchedHelper::PrintStatistics(std::ostream& out) const
{
    out << ToText(LinkTable(GetStatistics()));
}

} // namespace ns3::delaysched
