// SPDX-License-Identifier: GPL-2.0-only

#include "sim/installation.h"

#include "deployment/links.h"
#include "deployment/modem.h"
#include "deployment/propagation.h"
#include "deployment/separation.h"
#include "deployment/uncertainty.h"
#include "mac/ticks.h"
#include "mac/warning.h"
#include "medium/device-services.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <cmath>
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
    const Timetable& timetable = plan.timetable;
    if (timetable.period.count() <= 0)
    {
        throw InputError("the plan has no timetable");
    }
    const auto isWrong = [&](const Timetable::Entry& entry) {
        return entry.link >= plan.deployment.links.size() || entry.start.count() < 0 ||
               ToTime(entry.start) >= ToTime(timetable.period);
    };
    if (std::any_of(timetable.entries.begin(), timetable.entries.end(), isWrong) ||
        (!timetable.lengths.empty() && timetable.lengths.size() != timetable.entries.size()))
    {
        throw InputError("each entry of the plan's timetable needs one of its links, a start "
                         "inside the period, and a length if any has one");
    }
    if (!timetable.sharedWith.empty() && timetable.sharedWith.size() != timetable.entries.size())
    {
        throw InputError(
            "the timetable's sharedWith needs one list for each entry, or none at all");
    }
    const std::vector<Link>& links = plan.deployment.links;
    for (size_t entry = 0; entry < timetable.sharedWith.size(); ++entry)
    {
        for (const uint32_t link : timetable.sharedWith[entry])
        {
            if (link >= links.size() ||
                links[link].sender != links[timetable.entries[entry].link].sender)
            {
                throw InputError(
                    "entry " + std::to_string(entry) +
                    " of the plan's timetable is shared with a link that is not its sender's");
            }
        }
    }
    return plan.deployment;
}

/// By how much, at most, the uncertainty moves an arrival from where the timetable expects it.
Duration
MostShift(const Deployment& deployment, Duration longestPath)
{
    const Uncertainty sea = UncertaintyOf(deployment);
    double radius = 0;
    for (uint32_t node = 0; node < deployment.nodes.size(); ++node)
    {
        radius = std::max(radius, RadiusOf(deployment, node));
    }
    const double seconds =
        (2 * radius + ToSeconds(longestPath) * sea.speed) / (SpeedOf(deployment) - sea.speed);
    return sea.clock + sea.delay + TICK * static_cast<int64_t>(std::ceil(seconds * std::nano::den));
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
                   const Parts& parts)
{
    auto installation = std::make_shared<Installation>(nodes, plan, macFactory, lead, parts);
    // The event's copy keeps it alive when a script's helper goes out of scope before the run.
    Simulator::ScheduleDestroy(&Release, installation);
    Simulator::ScheduleNow(&Installation::CheckAddresses, installation.get());
    return installation;
}

Installation::Installation(const NodeContainer& nodes,
                           const Plan& plan,
                           const ObjectFactory& macFactory,
                           const Time& lead,
                           const Parts& parts)
    : SimulatedNetwork(nodes, Fitting(plan, nodes), plan.timing.packet),
      m_plan(plan),
      m_waysBack(plan, m_modem),
      m_addresses(std::make_shared<AddressTable>(
          AddressTable{m_paths->GetTransceivers().Network(), std::vector<uint8_t>(nodes.GetN())})),
      m_destinations(nodes, m_addresses),
      m_mtus(nodes.GetN(), m_modem.payloadBytes)
{
    for (uint32_t node = 0; node < nodes.GetN(); ++node)
    {
        SlotMac& mac = *m_macs.emplace_back(macFactory.Create<SlotMac>());
        mac.Join(m_addresses, node, nodes.Get(node)->GetId());
        Configure(mac, node);
        mac.SetReceiveGate([this, node](const Packet& frame, std::function<void()> handUp) {
            Admit(node, frame, std::move(handUp));
        });
    }
    InstallDevices({m_macs.begin(), m_macs.end()}, parts);
    for (uint32_t node = 0; node < nodes.GetN(); ++node)
    {
        AddFlowControl(m_devices.Get(node), m_macs[node]);
    }
    Apply(Simulator::Now() + lead);
}

void
Installation::Configure(SlotMac& mac, uint32_t node)
{
    LinkLayer& layer = mac.GetLinkLayer();
    LinkLayer::Settings& settings = layer.settings;
    if (!m_plan.deployment.reliable && (settings.reliable || settings.retries != UINT32_MAX))
    {
        throw InputError(
            "SlotMac's Reliable and Retries need a plan with room for acknowledgements; call "
            "SetReliable, or set the deployment's reliable, before planning");
    }
    settings.reliable = m_plan.deployment.reliable;
    settings.expect = [this, node, &layer](Station neighbour, uint32_t /*timeouts*/) {
        return m_waysBack.Expect({node, neighbour}, m_start + layer.clockLag);
    };
    settings.destinationOf = [this](const Packet& packet, uint16_t protocol) {
        return protocol == TRAFFIC_PROTOCOL ? m_sources.DestinationOf(packet)
                                            : m_destinations.Read(packet, protocol);
    };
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
    if (pair.receiver < FIRST_STRANGER)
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

void
Installation::Apply(const Time& start)
{
    const Deployment& deployment = m_plan.deployment;
    const Timetable& timetable = m_plan.timetable;
    NS_LOG_INFO(timetable.entries.size() << " turns every " << FormatDuration(timetable.period)
                                         << ", from " << start.As(Time::S));
    m_start = start;
    m_paths->Expect(deployment, m_plan.tolerance.value_or(Duration{}));
    m_sources.SetPlan(m_plan);
    std::vector<Round> rounds(m_nodes.GetN());
    m_turnsOfLink.assign(deployment.links.size(), 0);
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        const auto [offset, link] = timetable.entries[entry];
        const Duration length = LengthOf(timetable, entry);
        const SlotMac::Turn turn{ToTime(offset),
                                 link,
                                 PayloadFor(deployment, m_modem, length),
                                 length};
        for (const uint32_t served : rounds[deployment.links[link].sender]
                                         .emplace_back(turn, LinksOf(timetable, entry))
                                         .second)
        {
            ++m_turnsOfLink[served];
        }
    }
    SizeQueues();
    // The margin is there for errors of timing to use up.
    const Separation separation(deployment, PHY_MARGIN, timetable.packet);
    const std::vector<NodeRoutes> routes = RoutesOfNodes(m_plan);
    const bool before = std::exchange(m_ownDoing, true);
    for (uint32_t node = 0; node < m_nodes.GetN(); ++node)
    {
        SizeMtu(node, rounds[node]);
        m_macs[node]->SetFrameTime([this, gap = separation.GapInBursts(node)](uint32_t bytes) {
            return ToTime(FrameAirTime(m_plan.deployment, m_modem, bytes) + gap + TICK);
        });
        LinkLayer::Settings& settings = m_macs[node]->GetLinkLayer().settings;
        settings.patience =
            Max(PatienceIn(deployment), ToTime(timetable.period) * PERIODS_OF_PATIENCE);
        if (settings.retries == m_retries)
        {
            settings.retries = deployment.retries.value_or(UINT32_MAX);
        }
        m_macs[node]->SetRoutes(routes[node]);
        m_macs[node]->SetSharedTurns(LinksFrom(node),
                                     std::move(rounds[node]),
                                     ToTime(timetable.period),
                                     start);
    }
    m_ownDoing = before;
    m_retries = deployment.retries.value_or(UINT32_MAX);
}

/// The node's longest turn sets its MTU, but short turns are no reason for IPv4 not to receive.
void
Installation::SizeMtu(uint32_t node, const Round& turns)
{
    uint32_t mtu = turns.empty() ? m_modem.payloadBytes : 0;
    for (const auto& [turn, links] : turns)
    {
        mtu = std::max(mtu, turn.maxPayload);
    }
    mtu = std::max(
        mtu,
        std::min<uint32_t>(LEAST_IPV4_MTU,
                           PayloadFor(m_plan.deployment, m_modem, m_plan.timetable.packet)));
    if (m_devices.Get(node)->GetMtu() == m_mtus[node])
    {
        m_mtus[node] = mtu;
        m_devices.Get(node)->SetMtu(mtu);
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
    // A packet may have started just now, and a clock may start the new plan early.
    const Duration travel = m_paths->LongestPath();
    const Duration silence =
        travel + m_plan.timing.packet +
        std::max(m_plan.timing.margin, std::max(old.turnaround, next.turnaround) + PHY_MARGIN) +
        plan.tolerance.value_or(Duration{}) + m_plan.tolerance.value_or(Duration{}) +
        MostShift(old, travel) + MostShift(next, travel);
    TurnsOwed owed = m_owed;
    owed.Close(m_plan, ToDuration(Max(Time(), Simulator::Now() - m_start)));
    Plan started = plan;
    started.timetable = owed.StartOf(plan);
    m_waysBack = WaysBack(started, m_modem);
    m_owed = std::move(owed);
    m_plan = std::move(started);
    Apply(Simulator::Now() + ToTime(silence));
    return m_start;
}

/// Saturated sources get a shared turn for the link that is furthest behind its planned share.
void
Installation::Saturate(const SlotMac::Turn& turn)
{
    const SlotMac& mac = *m_macs[m_plan.deployment.links[turn.link].sender];
    m_sources.OnOpportunity(m_plan.deployment.reliable ? LinksToFeed(mac) : mac.GetLinksOfTurn(),
                            turn.length);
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
    const Time from = Max(m_start, Simulator::Now());
    m_sources.Start(traffic, from, from + duration);
    m_hasTraffic = true;
    for (uint32_t node = 0; traffic.kind == Traffic::Kind::SATURATED && node < m_nodes.GetN();
         ++node)
    {
        m_macs[node]->SetTurnSource([this](const SlotMac::Turn& turn) { Saturate(turn); },
                                    from + duration);
    }
}

} // namespace ns3::delaysched
