// SPDX-License-Identifier: GPL-2.0-only

#include "sim/network.h"

#include "core/stated-limits.h"
#include "deployment/modem.h"
#include "mac/ticks.h"
#include "medium/radio.h"

#include "ns3/simulator.h"
#include "ns3/uan-phy.h"

namespace ns3::delaysched
{

/// A silence of this many mean spells is no spell: fewer than one in 10^13 lasts so long.
constexpr int64_t SPELLS_OF_PATIENCE = 30;

Time
PatienceIn(const Deployment& deployment)
{
    return ToTime(deployment.lossSpell.value_or(Duration{})) * SPELLS_OF_PATIENCE;
}

Modem
ModemToSimulate(const Deployment& deployment, Duration packet)
{
    RequireSimulable(deployment);
    if (Time::GetResolution() < Time::NS)
    {
        throw LimitError("ns-3's time resolution must be a nanosecond or finer");
    }
    const Modem modem = ModemFor(deployment, packet);
    if (deployment.medium == Medium::ACOUSTIC)
    {
        RequireAtMost(modem.bitRate, UINT32_MAX, "bits per second for an acoustic modem");
    }
    const Duration allowed = std::max(packet, deployment.packet.value_or(packet));
    if (AirTime(deployment, modem) > allowed)
    {
        throw InputError("the modem's packets take " + FormatDuration(AirTime(deployment, modem)) +
                         ", but the schedule allows " + FormatDuration(allowed));
    }
    return modem;
}

SimulatedNetwork::SimulatedNetwork(const NodeContainer& nodes,
                                   const Deployment& deployment,
                                   Duration packet)
    : m_nodes(nodes),
      m_modem(ModemToSimulate(deployment, packet)),
      m_paths(std::make_shared<LivePaths>(nodes, deployment)),
      m_ledger(m_paths, [this](const auto&... loss) { ReportLoss(loss...); }),
      m_sources(
          {[this](Duration length) {
               return PayloadFor(m_paths->GetDeployment(), m_modem, length);
           },
           [this](uint32_t bytes) { return AirTime(m_paths->GetDeployment(), m_modem, bytes); }},
          [this](uint32_t link, const Ptr<Packet>& created) { Offer(link, created); },
          [this](const Link& pair, const Ptr<Packet>& created) { OfferTowards(pair, created); })
{
    std::vector<uint32_t> contexts;
    for (uint32_t node = 0; node < nodes.GetN(); ++node)
    {
        contexts.push_back(nodes.Get(node)->GetId());
    }
    m_sources.SetContexts(std::move(contexts));
}

void
SimulatedNetwork::InstallDevices(std::vector<Ptr<UanMac>> macs,
                                 const Parts& parts,
                                 const std::function<Ptr<ModemTransducer>()>& makeTransducer)
{
    m_uanMacs = std::move(macs);
    std::vector<Ptr<SlotMac>> slotMacs;
    for (const Ptr<UanMac>& mac : m_uanMacs)
    {
        slotMacs.push_back(DynamicCast<SlotMac>(mac));
    }
    m_devices = m_paths->GetDeployment().medium == Medium::RADIO
                    ? InstallRadio(m_nodes, slotMacs, m_paths, m_modem, parts)
                    : InstallAcoustic(m_nodes, m_uanMacs, m_paths, m_modem, makeTransducer, parts);
}

int64_t
SimulatedNetwork::AssignStreams(int64_t stream)
{
    m_paths->AssignStreams(stream);
    int64_t next = stream + m_sources.AssignStreams(stream);
    for (uint32_t node = 0; node < m_nodes.GetN(); ++node)
    {
        next += m_uanMacs[node]->AssignStreams(next);
        if (const auto acoustic = DynamicCast<UanNetDevice>(m_devices.Get(node)))
        {
            next += acoustic->GetPhy()->AssignStreams(next);
        }
    }
    return next - stream;
}

std::vector<LinkStatistics>
SimulatedNetwork::Statistics() const
{
    return m_ledger.Statistics([this](const Link& pair) { return QueueLength(pair); });
}

void
SimulatedNetwork::OnActivity(std::function<void(Activity)> watch)
{
    m_watch = std::move(watch);
}

Time
SimulatedNetwork::ClockOf(Station /*sender*/) const
{
    return Simulator::Now();
}

void
SimulatedNetwork::OnOffered(const Link& pair)
{
    m_watch(Activity::OFFERED);
    m_ledger.Offered(pair);
}

void
SimulatedNetwork::OnDropped(const Link& pair, DropReason reason)
{
    m_ledger.Dropped(pair, reason);
}

void
SimulatedNetwork::OnRerouted(const Link& pair, Station receiver)
{
    m_ledger.Rerouted(pair, receiver);
}

void
SimulatedNetwork::OnNumbered(Station sender, const Outgoing& outgoing)
{
    m_ledger.Numbered({sender, outgoing.receivers[0]},
                      outgoing.packet,
                      outgoing.number.value_or(0));
}

void
SimulatedNetwork::OnSent(Station sender, const Outgoing& outgoing)
{
    m_watch(Activity::SENT);
    for (const Station receiver : outgoing.receivers)
    {
        if (outgoing.packet)
        {
            m_ledger.Sent({sender, receiver}, outgoing.packet, outgoing.number);
        }
        else
        {
            m_ledger.SentAck({sender, receiver});
        }
    }
    if (outgoing.IsNew() ||
        (outgoing.number && m_ledger.Awaits({sender, outgoing.receivers[0]}, *outgoing.number)))
    {
        m_sources.OnSent(*outgoing.packet, ClockOf(sender));
    }
}

void
SimulatedNetwork::OnGivenUp(Station sender, const Outgoing& outgoing, DropReason reason)
{
    m_ledger.GivenUp({sender, outgoing.receivers[0]}, outgoing.number.value_or(0), reason);
}

bool
SimulatedNetwork::Book(Station receiver, const Incoming& incoming, const Packet& packet)
{
    const Link pair{incoming.sender, receiver};
    if (incoming.kind == Incoming::Kind::DUPLICATE)
    {
        m_ledger.Duplicate(pair);
    }
    if (incoming.kind != Incoming::Kind::PACKET ||
        !m_ledger.Received(pair, packet, incoming.number))
    {
        return false;
    }
    m_watch(Activity::ARRIVED);
    return true;
}

void
SimulatedNetwork::OnReceived(Station receiver,
                             const Incoming& incoming,
                             const Ptr<const Packet>& packet)
{
    Book(receiver, incoming, *packet);
}

void
SimulatedNetwork::OnDelivered(Station receiver, const Ptr<const Packet>& packet)
{
    m_sources.OnReceived(receiver, packet);
}

} // namespace ns3::delaysched
