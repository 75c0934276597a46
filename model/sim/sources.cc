// SPDX-License-Identifier: GPL-2.0-only

#include "sim/sources.h"

#include "deployment/links.h"
#include "deployment/losses.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedSources");

namespace
{

/// In place of the hop of a packet that has left its way.
constexpr uint32_t OFF_ITS_WAY = UINT32_MAX;

/// What a real network would need a routing header for. It takes no time on air.
class JourneyTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId type = TypeId("ns3::delaysched::JourneyTag")
                                       .SetParent<Tag>()
                                       .SetGroupName("DelaySched")
                                       .AddConstructor<JourneyTag>();
        return type;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return 16;
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU32(way);
        buffer.WriteU32(hop);
        buffer.WriteU64(created);
    }

    void Deserialize(TagBuffer buffer) override
    {
        way = buffer.ReadU32();
        hop = buffer.ReadU32();
        created = static_cast<int64_t>(buffer.ReadU64());
    }

    void Print(std::ostream& out) const override
    {
        out << "way " << way << " hop " << hop;
    }

    uint32_t way = 0;
    uint32_t hop = 0;
    int64_t created = 0;
};

/// Of the flows, or else of the links. One that only acknowledges is no demand, and has none.
std::vector<std::string>
NamesOfDemands(const Deployment& deployment)
{
    std::vector<std::string> names;
    if (deployment.flows.empty())
    {
        for (uint32_t link = 0; link < deployment.links.size(); ++link)
        {
            names.push_back(OnlyAcks(deployment, link) ? "" : NameOfLink(deployment, link));
        }
    }
    for (const Flow& flow : deployment.flows)
    {
        names.push_back(LinkName(deployment, {flow.from, flow.to}));
    }
    return names;
}

} // namespace

void
RequireValidLoad(const Traffic& traffic)
{
    if (traffic.kind != Traffic::Kind::SATURATED)
    {
        CheckLoad(traffic.load);
    }
}

Sources::Sources(Framing framing, Send send, SendTowards sendTowards)
    : m_framing(std::move(framing)),
      m_send(std::move(send)),
      m_sendTowards(std::move(sendTowards))
{
}

void
Sources::Follow(const Deployment& deployment,
                std::shared_ptr<const Timeline> timeline,
                const Time& start)
{
    const std::vector<std::string> formerDemands = NamesOfDemands(m_deployment);
    RenumberLinks(deployment);
    m_deployment = deployment;
    m_timeline = std::move(timeline);
    m_start = start;
    m_phase = 0;
    m_services = ServicesOver(*m_timeline);
    m_tallies.resize(std::max(m_tallies.size(), m_services.size()));
    while (m_random.size() < m_tallies.size())
    {
        m_random.push_back(CreateObject<UniformRandomVariable>());
    }
    AddStandbyWays();
    EnterRegime(Simulator::Now(), false);
    CloseWays();
    if (m_traffic.kind != Traffic::Kind::SATURATED && NamesOfDemands(m_deployment) != formerDemands)
    {
        ShareOutAmongNewDemands(formerDemands);
    }
}

/// The load stays. Where it has shares, a new demand gets their mean.
void
Sources::ShareOutAmongNewDemands(const std::vector<std::string>& former)
{
    std::vector<double>& shares = m_traffic.shares;
    if (!shares.empty())
    {
        std::map<std::string, double> known;
        double sum = 0;
        for (size_t demand = 0; demand < std::min(shares.size(), former.size()); ++demand)
        {
            known[former[demand]] = shares[demand];
            sum += shares[demand];
        }
        const auto positive =
            std::count_if(shares.begin(), shares.end(), [](double share) { return share > 0; });
        const double mean = sum / std::max(1.0, static_cast<double>(positive));
        shares.clear();
        for (const std::string& name : NamesOfDemands(m_deployment))
        {
            const auto found = known.find(name);
            const double share = found == known.end() ? mean : found->second;
            shares.push_back(m_services[shares.size()].onlyAcks ? 0 : share);
        }
    }
    ScheduleArrivals(FractionsOfLoad(shares, m_services), Max(m_from, Simulator::Now()));
}

void
Sources::SetContexts(std::vector<uint32_t> nodeIds)
{
    m_contexts = std::move(nodeIds);
}

void
Sources::SetBatch(uint32_t batch)
{
    CheckBatch(batch);
    m_batch = batch;
}

void
Sources::Start(const Traffic& traffic, const Time& from, const Time& until)
{
    RequireValidLoad(traffic);
    const std::vector<double> fractions = traffic.kind == Traffic::Kind::SATURATED
                                              ? std::vector<double>()
                                              : FractionsOfLoad(traffic.shares, m_services);
    NS_LOG_INFO("sources are on from " << from.As(Time::S) << " until " << until.As(Time::S));
    m_traffic = traffic;
    m_from = from;
    m_until = until;
    FollowPhasesTo(from);
    m_pacedFrom = from;
    m_pacedRounds = 0;
    for (Way& way : m_ways)
    {
        way.lastCreated = from + way.lastTurn;
    }
    ScheduleArrivals(fractions, from);
}

void
Sources::ScheduleArrivals(const std::vector<double>& fractions, const Time& from)
{
    ++m_split;
    // The first draws wait for the run, so that AssignStreams may still follow.
    for (uint32_t flow = 0; flow < fractions.size(); ++flow)
    {
        if (fractions[flow] > 0)
        {
            Simulator::ScheduleWithContext(
                m_contexts.empty() ? Simulator::GetContext()
                                   : m_contexts[SourceOf(m_deployment, flow)],
                from - Simulator::Now(),
                &Sources::ScheduleArrival,
                this,
                m_split,
                flow,
                ToSeconds(m_services[flow].packet) / fractions[flow] / m_traffic.load,
                true);
        }
    }
}

void
Sources::TimeFrom(const Time& from)
{
    m_delaysFrom = from;
}

void
Sources::Count(const Windows& windows)
{
    m_counted = windows;
}

void
Sources::CountInSteps(const Window& window, size_t steps)
{
    m_stepped = window;
    m_bitsInSteps.assign(steps, 0);
}

int64_t
Sources::AssignStreams(int64_t stream)
{
    for (const auto& random : m_random)
    {
        random->SetStream(stream++);
    }
    return static_cast<int64_t>(m_random.size());
}

void
Sources::ScheduleArrival(uint64_t split, uint32_t flow, double interval, bool first)
{
    double wait = interval * m_batch;
    if (m_traffic.kind == Traffic::Kind::POISSON)
    {
        wait *= -std::log(1 - m_random[flow]->GetValue());
    }
    else if (first)
    {
        wait *= m_random[flow]->GetValue();
    }
    if (wait < (m_until - Simulator::Now()).GetSeconds())
    {
        Simulator::Schedule(Max(Seconds(wait), NanoSeconds(1)),
                            &Sources::Arrive,
                            this,
                            split,
                            flow,
                            interval);
    }
}

void
Sources::Arrive(uint64_t split, uint32_t flow, double interval)
{
    if (split != m_split)
    {
        return;
    }
    FollowPhasesTo(Simulator::Now());
    if (WayFor(flow) == NO_WAY)
    {
        NS_LOG_LOGIC("flow " << flow << " has no route");
        m_tallies[flow].created += m_batch;
        m_tallies[flow].due +=
            m_batch * (m_deployment.flows.empty() && flow < m_deployment.links.size()
                           ? ReceiversOf(m_deployment, flow).size()
                           : 1);
    }
    else
    {
        for (uint32_t packet = 0; packet < m_batch; ++packet)
        {
            Launch(WayFor(flow), m_services[flow].packet, Simulator::Now());
        }
    }
    ScheduleArrival(split, flow, interval, false);
}

void
Sources::OnOpportunity(const std::vector<uint32_t>& links, Duration length, const Time& at)
{
    FollowPhasesTo(at);
    if (!m_paced)
    {
        Rota& rota = m_rotaOfLink.at(links.at(0));
        if (const uint32_t way = rota.Take(); way != NO_WAY && at < m_ways[way].closes)
        {
            LaunchWaiting(way, length);
        }
        return;
    }
    if (IsAckTurn(m_deployment, length))
    {
        return;
    }
    std::vector<uint32_t> ways;
    for (const uint32_t link : links)
    {
        ways.insert(ways.end(), m_rotaOfLink.at(link).ways.begin(), m_rotaOfLink[link].ways.end());
    }
    if (!m_deployment.flows.empty())
    {
        // A flow keeps to the rate that its relays can pass on.
        for (const uint32_t way : ways)
        {
            if (at < m_ways[way].closes)
            {
                KeepPace(way, length);
            }
        }
    }
    else if (!ways.empty())
    {
        const uint32_t way = MostOverdue(ways);
        const Duration own = RegimeNow().services[m_ways[way].flow].packet;
        LaunchWaiting(way, m_shared ? std::min(length, own) : length);
    }
}

/// A source that was held back makes up for it, at up to twice its pace.
void
Sources::KeepPace(uint32_t index, Duration turn)
{
    Way& way = m_ways[index];
    // A fast clock's first turn comes before the start.
    const Time elapsed = Max(Simulator::Now() - m_pacedFrom, Time());
    const double periods =
        m_pacedRounds + elapsed.GetSeconds() / ToSeconds(m_timeline->phases[m_phase].period);
    const double behind = way.rate * (periods - 2) - way.launched;
    for (way.credit += behind > 1 ? 2 * way.pace : way.pace; way.credit >= 1; --way.credit)
    {
        LaunchWaiting(index, turn);
    }
}

/// A saturated source's packet has been waiting since the one before it left.
void
Sources::LaunchWaiting(uint32_t way, Duration turn)
{
    Launch(way,
           m_deployment.flows.empty() ? turn : RegimeNow().services[m_ways[way].flow].packet,
           std::exchange(m_ways[way].lastCreated, Simulator::Now()));
}

void
Sources::Launch(uint32_t way, Duration length, const Time& created)
{
    JourneyTag journey;
    journey.way = way;
    journey.created = created.GetTimeStep();
    const auto packet = Create<Packet>(m_framing.payloadWithin(length));
    packet->AddPacketTag(journey);
    NS_LOG_LOGIC("packet " << packet->GetUid() << " of flow " << m_ways[way].flow);
    Tally& tally = m_tallies[m_ways[way].flow];
    ++tally.created;
    ++m_ways[way].launched;
    tally.due += m_ways[way].receivers;
    if (m_ways[way].links.empty())
    {
        m_sendTowards(m_ways[way].ends, packet);
        return;
    }
    m_send(m_ways[way].links[0], packet);
}

void
Sources::OnSent(const Packet& packet, const Time& at)
{
    JourneyTag journey;
    if (!packet.PeekPacketTag(journey) || journey.hop > 0)
    {
        return;
    }
    // A backlog that drains after the sources stop must not count as throughput.
    if (!m_counted.score.Holds(at) || !m_bitsInSteps.empty())
    {
        m_left[packet.GetUid()] = at;
    }
    else
    {
        m_left.erase(packet.GetUid());
    }
}

std::optional<uint32_t>
Sources::DestinationOf(const Packet& packet) const
{
    JourneyTag journey;
    if (!packet.PeekPacketTag(journey))
    {
        return std::nullopt;
    }
    return m_ways[journey.way].ends.receiver;
}

std::optional<Link>
Sources::EndsOfFlow(const Packet& packet) const
{
    JourneyTag journey;
    if (m_deployment.flows.empty() || !packet.PeekPacketTag(journey))
    {
        return std::nullopt;
    }
    return m_ways[journey.way].ends;
}

/// A packet keeps to its way while that is a route. \return whether it has further to go
bool
Sources::PassOn(uint32_t receiver, const Packet& packet)
{
    JourneyTag journey;
    packet.PeekPacketTag(journey);
    FollowPhasesTo(Simulator::Now());
    const Way& way = m_ways[journey.way];
    if (way.receivers > 1 || receiver == way.ends.receiver)
    {
        return false;
    }
    const auto leadsHere = [&](uint32_t link) {
        return link == VANISHED_LINK || m_deployment.links[link].receiver == receiver;
    };
    const bool isOnItsWay = size_t{journey.hop} + 1 < way.links.size() &&
                            leadsHere(way.links[journey.hop]) && IsOnAPresentRoute(way);
    journey.hop = isOnItsWay ? journey.hop + 1 : OFF_ITS_WAY;
    const Ptr<Packet> onward = packet.Copy();
    onward->ReplacePacketTag(journey);
    if (!isOnItsWay)
    {
        m_sendTowards({receiver, way.ends.receiver}, onward);
    }
    else if (way.links[journey.hop] != VANISHED_LINK)
    {
        m_send(way.links[journey.hop], onward);
    }
    return true;
}

void
Sources::OnReceived(uint32_t receiver, const Ptr<const Packet>& packet, const Time& ago)
{
    JourneyTag journey;
    if (!packet->PeekPacketTag(journey))
    {
        return;
    }
    const bool goesOn = PassOn(receiver, *packet);
    const Way& way = m_ways[journey.way];
    Tally& tally = m_tallies[way.flow];
    const auto left = m_left.find(packet->GetUid());
    const bool scored = left == m_left.end() || m_counted.score.Holds(left->second);
    const bool inRates = scored || m_counted.rates.Holds(left->second);
    const double counted = inRates ? 1.0 / way.receivers : 0;
    const double seconds = ToSeconds(m_framing.airTime(packet->GetSize()));
    tally.countedSeconds += counted * seconds;
    if (goesOn)
    {
        return;
    }
    const double bits = 8.0 * packet->GetSize();
    ++tally.received;
    tally.receivedBits += bits / way.receivers;
    tally.countedBits += counted * bits;
    if (left != m_left.end() && m_stepped.Holds(left->second))
    {
        const double part = (left->second - m_stepped.from).GetSeconds() / m_stepped.Seconds();
        const auto step = static_cast<size_t>(part * static_cast<double>(m_bitsInSteps.size()));
        m_bitsInSteps[std::min(step, m_bitsInSteps.size() - 1)] += bits / way.receivers;
    }
    if (scored)
    {
        tally.scored.packets += counted;
        tally.scored.bits += counted * bits;
        tally.scored.seconds += counted * seconds;
    }
    if (const Time created(journey.created); created >= m_delaysFrom)
    {
        const double delay = (Simulator::Now() - ago - created).GetSeconds();
        ++tally.timed;
        tally.delay += delay;
        m_delays.push_back(static_cast<float>(delay));
    }
}

} // namespace ns3::delaysched
