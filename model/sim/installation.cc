// SPDX-License-Identifier: GPL-2.0-only

#include "sim/installation.h"

#include "deployment/contacts.h"
#include "deployment/links.h"
#include "deployment/modem.h"
#include "deployment/propagation.h"
#include "deployment/separation.h"
#include "deployment/tracks.h"
#include "mac/ticks.h"
#include "mac/warning.h"
#include "medium/device-services.h"
#include "sim/mission-run.h"
#include "sim/node-schedules.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedInstallation");

namespace
{

/// On reliable links, a saturated flow's source holds back while its link's queue is this long,
/// and as long as one period's turns: half of what a queue holds by default.
constexpr size_t LONG_QUEUE = 50;
/// A relay may get one period's packets before it has sent those of the period before.
constexpr uint32_t QUEUED_PERIODS = 2;
/// A long burst has many timeouts for each lost answer, so a neighbour is not taken for dead within
/// so many periods. Where one answer in ten arrives, all are lost once in a billion times.
constexpr int64_t PERIODS_OF_PATIENCE = 200;

/// \return the plan's deployment \throws InputError unless the plan can run on the nodes
const Deployment&
Fitting(const Plan& plan, const NodeContainer& nodes)
{
    if (nodes.GetN() != plan.deployment.nodes.size())
    {
        throw InputError("the plan is for " + std::to_string(plan.deployment.nodes.size()) +
                         " nodes, but there are " + std::to_string(nodes.GetN()));
    }
    RequireWellFormed(plan);
    return plan.deployment;
}

void
Release(const std::shared_ptr<Installation>& /*installation*/)
{
}

} // namespace

std::shared_ptr<Installation>
Installation::Make(const NodeContainer& nodes,
                   const Plan& plan,
                   const ObjectFactory& macFactory,
                   const Time& lead,
                   const Parts& parts,
                   AtTheEnd atTheEnd)
{
    auto installation =
        std::make_shared<Installation>(nodes, plan, macFactory, lead, parts, atTheEnd);
    // The event's copy keeps it alive when a script's helper goes out of scope before the run.
    Simulator::ScheduleDestroy(&Release, installation);
    Simulator::ScheduleNow(&Installation::CheckAddresses, installation.get());
    return installation;
}

Installation::Installation(const NodeContainer& nodes,
                           const Plan& plan,
                           const ObjectFactory& macFactory,
                           const Time& lead,
                           const Parts& parts,
                           AtTheEnd atTheEnd)
    : SimulatedNetwork(nodes, Fitting(plan, nodes), plan.timing.packet),
      m_plan(plan),
      m_atTheEnd(atTheEnd),
      m_addresses(std::make_shared<AddressTable>(
          AddressTable{m_paths->GetTransceivers().Network(), std::vector<uint8_t>(nodes.GetN())})),
      m_destinations(nodes, m_addresses),
      m_mtus(nodes.GetN(), m_modem.payloadBytes)
{
    const Time start = Simulator::Now() + lead;
    Prepared prepared = Prepare(plan, {start, start});
    for (uint32_t node = 0; node < nodes.GetN(); ++node)
    {
        SlotMac& mac = *m_macs.emplace_back(macFactory.Create<SlotMac>());
        mac.Join(m_addresses, node, nodes.Get(node)->GetId());
        Configure(mac);
        mac.SetReceiveGate([this, node](const Packet& frame, std::function<void()> handUp) {
            Admit(node, frame, std::move(handUp));
        });
    }
    InstallDevices({m_macs.begin(), m_macs.end()}, parts);
    for (uint32_t node = 0; node < nodes.GetN(); ++node)
    {
        AddFlowControl(m_devices.Get(node), m_macs[node]);
    }
    Apply(std::move(prepared));
}

void
Installation::Configure(SlotMac& mac)
{
    LinkLayer::Settings& settings = mac.GetLinkLayer().settings;
    if (!m_plan.deployment.reliable && (settings.reliable || settings.retries != UINT32_MAX))
    {
        throw InputError(
            "SlotMac's Reliable and Retries need a plan with room for acknowledgements; call "
            "SetReliable, or set the deployment's reliable, before planning");
    }
    settings.reliable = m_plan.deployment.reliable;
    settings.destinationOf = [this](const Packet& packet, uint16_t protocol) {
        if (protocol == TRAFFIC_PROTOCOL)
        {
            return m_sources.DestinationOf(packet);
        }
        const std::optional<Link> ends = m_destinations.Read(packet, protocol);
        return ends ? std::optional(ends->receiver) : std::nullopt;
    };
    mac.SetEndsReader([this](const Packet& packet, uint16_t protocol) {
        return protocol == TRAFFIC_PROTOCOL ? m_sources.EndsOfFlow(packet)
                                            : m_destinations.Read(packet, protocol);
    });
    mac.SetObserver(*this);
}

void
Installation::Admit(uint32_t node, const Packet& frame, std::function<void()> handUp)
{
    const Time turnaround = ToTime(m_plan.deployment.turnaround);
    const bool maySend =
        !turnaround.IsZero() && m_macs[node]->MaySendBefore(Simulator::Now() + turnaround);
    m_paths->GetTransceivers().Admit(node, frame, maySend, std::move(handUp));
}

void
Installation::Offer(uint32_t link, const Ptr<Packet>& packet)
{
    const bool before = std::exchange(m_ownDoing, true);
    SlotMac& mac = *m_macs[m_plan.deployment.links[link].sender];
    IsMulticast(m_plan.deployment, link) ? mac.MulticastOn(link, packet, TRAFFIC_PROTOCOL)
                                         : mac.EnqueueOn(link, packet, TRAFFIC_PROTOCOL);
    m_ownDoing = before;
}

void
Installation::OfferTowards(const Link& pair, const Ptr<Packet>& packet)
{
    const bool before = std::exchange(m_ownDoing, true);
    m_macs[pair.sender]->EnqueueTowards(pair.receiver, packet, TRAFFIC_PROTOCOL);
    m_ownDoing = before;
}

void
Installation::ReportLoss(const Link& pair, const Ptr<const Packet>& packet, DropReason reason)
{
    m_macs[pair.sender]->NotifyDrop(packet, m_addresses->AddressOf(pair.receiver), reason);
}

size_t
Installation::QueueLength(const Link& pair) const
{
    return m_macs[pair.sender]->GetQueueLength(m_addresses->AddressOf(pair.receiver));
}

Time
Installation::ClockOf(Station sender) const
{
    return Simulator::Now() - m_macs[sender]->GetLinkLayer().clockLag;
}

void
Installation::OnOffered(const Link& pair)
{
    SimulatedNetwork::OnOffered(pair);
    WarnOfSilence();
}

/// Saturated sources offer nothing without turns, so no packet would bring the warning.
void
Installation::WatchForSilence()
{
    if (m_warnOfSilenceFrom < m_saturatedUntil)
    {
        Simulator::Schedule(Max(Time(), m_warnOfSilenceFrom - Simulator::Now()),
                            &Installation::WarnOfSilence,
                            this);
    }
}

void
Installation::WarnOfSilence()
{
    if (Simulator::Now() >= m_warnOfSilenceFrom)
    {
        Warn("the mission's plan ended at " + Figures(m_warnOfSilenceFrom.GetSeconds()) +
             " s while nodes move on, so packets wait: plan for longer (SetMissionDuration), or "
             "again (Reschedule)");
        m_warnOfSilenceFrom = Time::Max();
    }
}

void
Installation::OnDropped(const Link& pair, DropReason reason)
{
    SimulatedNetwork::OnDropped(pair, reason);
    if (reason != DropReason::NO_LINK || m_ownDoing ||
        !m_missingLinks.emplace(pair.sender, pair.receiver).second)
    {
        return;
    }
    const Deployment& deployment = m_plan.deployment;
    const std::string& sender = deployment.nodes[pair.sender];
    if (pair.receiver < FIRST_STRANGER && IsMission(deployment) &&
        ContactsOf(deployment, pair).empty())
    {
        Warn("no_link: for the rest of the mission, " + LinkName(deployment, pair) +
             " has neither a contact nor a flow with a route, so its packets are dropped");
    }
    else if (pair.receiver < FIRST_STRANGER)
    {
        Warn("no_link: the schedule has no turn for " + LinkName(deployment, pair) +
             ", so its packets are dropped. TCP, ping and ARP need a way back: add a link or a "
             "flow from " +
             sender + " to " + deployment.nodes[pair.receiver] + " (AddLink, AddFlow)");
    }
    else if (m_addresses->AddressOf(pair.receiver) == Mac8Address::GetBroadcast())
    {
        Warn("no_link: the schedule has no turn for " + sender +
             "->*, so its broadcasts are dropped: add a link or a flow from " + sender +
             " (AddLink, AddFlow)");
    }
    else
    {
        Warn("no_link: " + sender + " sends to the address " +
             std::to_string(pair.receiver - FIRST_STRANGER) +
             ", which no device of its network has: use the receiver's GetAddress");
    }
}

/// Waits for the run, because two devices may share an address while a script renumbers them.
void
Installation::CheckAddresses() const
{
    for (uint32_t node = 0; node < m_nodes.GetN(); ++node)
    {
        if (const Station first = m_addresses->StationOf(m_addresses->AddressOf(node));
            first != node)
        {
            Warn("the nodes " + m_plan.deployment.nodes[first] + " and " +
                 m_plan.deployment.nodes[node] + " have the same address, " +
                 std::to_string(m_addresses->addresses[node]));
        }
    }
}

/// The MACs share the addresses, and may be kept by a node that its callback would keep in turn.
Installation::~Installation()
{
    m_addresses->onChange = nullptr;
}

void
Installation::OnAddressChange(std::function<void(uint32_t)> changed)
{
    m_addresses->onChange = std::move(changed);
}

Installation::Prepared
Installation::Prepare(Plan plan, const Changeover::Beginning& beginning) const
{
    const Plan turned = beginning.Turned(plan);
    const auto timeline = std::make_shared<Timeline>(TimelineOf(turned));
    const bool endsInSilence = m_atTheEnd == AtTheEnd::NODES_MOVE_ON &&
                               !AllStandStillFrom(plan.deployment, EndOfPhases(*timeline));
    if (endsInSilence)
    {
        EndInSilence(*timeline, plan.deployment);
    }
    std::vector<NodeSchedule> schedules =
        SchedulesOfNodes(turned, *timeline, m_modem, beginning.start);
    for (NodeSchedule& schedule : schedules)
    {
        for (const auto& [phase, entrance] : beginning.entrances)
        {
            schedule.phases[phase].notBefore = entrance.firstTurn;
        }
    }
    return {std::move(plan), beginning, timeline, std::move(schedules), endsInSilence};
}

void
Installation::Apply(Prepared prepared)
{
    m_plan = std::move(prepared.plan);
    m_timeline = prepared.timeline;
    m_beginning = prepared.beginning;
    m_warnOfSilenceFrom =
        prepared.endsInSilence ? GetStart() + ToTime(m_timeline->phases.back().start) : Time::Max();
    const Deployment& deployment = m_plan.deployment;
    const Timetable& timetable = m_plan.timetable;
    NS_LOG_INFO(timetable.entries.size() << " turns every " << FormatDuration(timetable.period)
                                         << ", from " << GetStart().As(Time::S));
    m_paths->Expect(deployment, m_plan.tolerance.value_or(Duration{}), GetStart());
    m_sources.Follow(deployment, m_timeline, GetStart());
    CountTurns();
    SizeQueues();
    // The margin is there for errors of timing to use up.
    const Separation separation(deployment, PHY_MARGIN, timetable.packet);
    const Time patience =
        Max(PatienceIn(deployment), ToTime(LongestPeriod(*m_timeline)) * PERIODS_OF_PATIENCE);
    const bool before = std::exchange(m_ownDoing, true);
    for (uint32_t node = 0; node < m_nodes.GetN(); ++node)
    {
        SizeMtu(node, prepared.schedules[node]);
        m_macs[node]->SetFrameTime([this, gap = separation.GapInBursts(node)](uint32_t bytes) {
            return ToTime(FrameAirTime(m_plan.deployment, m_modem, bytes) + gap + TICK);
        });
        LinkLayer::Settings& settings = m_macs[node]->GetLinkLayer().settings;
        settings.patience = patience;
        if (settings.retries == m_retries)
        {
            settings.retries = deployment.retries.value_or(UINT32_MAX);
        }
        m_macs[node]->SetSchedule(std::move(prepared.schedules[node]));
    }
    m_ownDoing = before;
    m_retries = deployment.retries.value_or(UINT32_MAX);
    WatchForSilence();
}

/// The node's longest turn sets its MTU, but short turns are no reason for IPv4 not to receive.
void
Installation::SizeMtu(uint32_t node, const NodeSchedule& schedule)
{
    std::optional<uint32_t> longest;
    for (const NodeSchedule::Phase& phase : schedule.phases)
    {
        for (const auto& [turn, links] : phase.turns)
        {
            longest = std::max(longest.value_or(0), turn.maxPayload);
        }
    }
    const uint32_t mtu = std::max(
        longest.value_or(m_modem.payloadBytes),
        std::min<uint32_t>(LEAST_IPV4_MTU,
                           PayloadFor(m_plan.deployment, m_modem, m_plan.timetable.packet)));
    if (m_devices.Get(node)->GetMtu() == m_mtus[node])
    {
        m_mtus[node] = mtu;
        m_devices.Get(node)->SetMtu(mtu);
    }
}

void
Installation::CountTurns()
{
    m_turnsOfLink.assign(m_plan.deployment.links.size(), 0);
    for (const Regime& regime : m_timeline->regimes)
    {
        std::vector<uint32_t> turns(m_turnsOfLink.size());
        for (size_t entry = 0; entry < regime.timetable.entries.size(); ++entry)
        {
            for (const uint32_t link : LinksOf(regime.timetable, entry))
            {
                m_turnsOfLink[link] = std::max(m_turnsOfLink[link], ++turns[link]);
            }
        }
    }
}

void
Installation::SizeQueuesByPlan()
{
    UintegerValue limit;
    m_macs[0]->GetAttribute("QueueLimit", limit);
    m_queueLimit = limit.Get();
    SizeQueues();
}

void
Installation::SizeQueues()
{
    if (!m_queueLimit)
    {
        return;
    }
    uint32_t needed = *m_queueLimit;
    for (const uint32_t turns : m_turnsOfLink)
    {
        needed = std::max(needed, turns * QUEUED_PERIODS);
    }
    for (const Ptr<SlotMac>& mac : m_macs)
    {
        UintegerValue limit;
        mac->GetAttribute("QueueLimit", limit);
        if (limit.Get() == *m_queueLimit)
        {
            mac->SetAttribute("QueueLimit", UintegerValue(needed));
        }
    }
    m_queueLimit = needed;
}

Time
Installation::Replace(const Plan& plan)
{
    const Deployment& old = m_plan.deployment;
    const Deployment& next = Fitting(plan, m_nodes);
    if (std::max(plan.timing.packet, next.packet.value_or(Duration{})) < AirTime(old, m_modem) ||
        next.medium != old.medium || next.interference.model != old.interference.model ||
        next.interference.idealReceiver != old.interference.idealReceiver ||
        next.overhead != old.overhead || next.exactBitRate != old.exactBitRate ||
        next.reliable != old.reliable)
    {
        throw InputError("a new plan must keep the medium, the interference model, the receiver, "
                         "whether links are reliable, the modem's overhead and bit rate, and a "
                         "packet of at least " +
                         FormatDuration(AirTime(old, m_modem)));
    }
    Changeover changeover = m_changeover;
    changeover.End(m_plan, m_beginning);
    Plan started = plan;
    const Changeover::Beginning beginning = changeover.Begin(started);
    Prepared prepared = Prepare(std::move(started), beginning);
    m_changeover = std::move(changeover);
    Apply(std::move(prepared));
    return beginning.firstTurn;
}

/// Saturated sources get a shared turn for the link that is furthest behind its planned share.
void
Installation::Saturate(const SlotMac::Turn& turn)
{
    const uint32_t sender = m_plan.deployment.links[turn.link].sender;
    const SlotMac& mac = *m_macs[sender];
    m_sources.OnOpportunity(m_plan.deployment.reliable ? LinksToFeed(mac) : mac.GetLinksOfTurn(),
                            turn.length,
                            ClockOf(sender));
}

/// Resends take turns too, and a source that went on regardless would overflow its queue.
std::vector<uint32_t>
Installation::LinksToFeed(const SlotMac& mac) const
{
    const Deployment& deployment = m_plan.deployment;
    std::vector<uint32_t> links;
    if (deployment.flows.empty())
    {
        for (const uint32_t link : mac.GetLinksOfTurn())
        {
            const size_t backlog = mac.GetBacklog(link);
            if (backlog == 0)
            {
                links.push_back(link);
            }
            else if (backlog != SIZE_MAX)
            {
                // It takes the turn. If the others queued a packet each, all would get equal
                // shares.
                return {};
            }
        }
    }
    else if (!mac.IsFull())
    {
        for (const uint32_t link : mac.GetLinksOfTurn())
        {
            if (QueueLength(deployment.links[link]) <
                std::max<size_t>(LONG_QUEUE, m_turnsOfLink[link]))
            {
                links.push_back(link);
            }
        }
    }
    return links;
}

void
Installation::StartTraffic(const Traffic& traffic, const Time& duration)
{
    if (m_hasTraffic)
    {
        throw InputError("the traffic has already been started");
    }
    const Time from = Max(GetStart(), Simulator::Now());
    m_sources.Start(traffic, from, from + duration);
    m_hasTraffic = true;
    if (traffic.kind != Traffic::Kind::SATURATED)
    {
        return;
    }
    m_saturatedUntil = from + duration;
    for (const Ptr<SlotMac>& mac : m_macs)
    {
        mac->SetTurnSource([this](const SlotMac::Turn& turn) { Saturate(turn); }, m_saturatedUntil);
    }
    WatchForSilence();
}

} // namespace ns3::delaysched
