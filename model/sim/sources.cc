// SPDX-License-Identifier: GPL-2.0-only

#include "sim/sources.h"

#include "deployment/links.h"
#include "deployment/losses.h"
#include "mac/ticks.h"
#include "plan/forecast.h"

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

constexpr uint32_t NO_WAY = UINT32_MAX;
constexpr uint32_t VANISHED_LINK = UINT32_MAX;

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

/// Its multiples spread evenly, so that paced sources do not all create their packets at once.
constexpr double GOLDEN_RATIO = 1.618033988749895;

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

Sources::Sources(Framing framing, Send send)
    : m_framing(std::move(framing)),
      m_send(std::move(send))
{
}

/// For each of the present links.
std::vector<uint32_t>
Sources::NewIndicesOfLinks(const Deployment& deployment) const
{
    if (m_deployment.links.empty())
    {
        return {};
    }
    std::map<std::pair<uint32_t, std::vector<uint32_t>>, uint32_t> indices;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        indices[{deployment.links[link].sender, ReceiversOf(deployment, link)}] = link;
    }
    std::vector<uint32_t> renumbered;
    for (uint32_t link = 0; link < m_deployment.links.size(); ++link)
    {
        const auto same =
            indices.find({m_deployment.links[link].sender, ReceiversOf(m_deployment, link)});
        renumbered.push_back(same == indices.end() ? VANISHED_LINK : same->second);
    }
    return renumbered;
}

void
Sources::SetRoutes(const Deployment& deployment,
                   const std::vector<Route>& routes,
                   const Timetable& timetable)
{
    const std::vector<uint32_t> renumbered = NewIndicesOfLinks(deployment);
    for (Way& way : m_ways)
    {
        for (uint32_t& link : way.links)
        {
            link = link == VANISHED_LINK ? link : renumbered[link];
        }
    }
    // A link's ways go on taking turns where they left off.
    const std::vector<Rota> rotas =
        std::exchange(m_rotaOfLink, std::vector<Rota>(deployment.links.size()));
    for (size_t link = 0; link < rotas.size(); ++link)
    {
        if (renumbered[link] != VANISHED_LINK)
        {
            m_rotaOfLink[renumbered[link]].next = rotas[link].next;
        }
    }
    m_firstWay = m_ways.size();
    m_deployment = deployment;
    m_services = ServicesOf(deployment, routes, timetable);
    m_tallies.resize(std::max(m_tallies.size(), m_services.size()));
    while (m_random.size() < m_tallies.size())
    {
        m_random.push_back(CreateObject<UniformRandomVariable>());
    }
    m_waysOfFlow.assign(m_tallies.size(), {});
    for (const Route& route : routes)
    {
        if (route.packets > 0)
        {
            m_waysOfFlow.at(route.flow).push_back(m_ways.size());
        }
        m_ways.push_back({route.flow,
                          route.links,
                          static_cast<uint32_t>(ReceiversOf(deployment, route.links.back()).size()),
                          deployment.links[route.links.back()].receiver,
                          static_cast<double>(route.packets)});
    }
}

void
Sources::SetPlan(const Plan& plan)
{
    const size_t firstOldWay = m_firstWay;
    const size_t firstWay = m_ways.size();
    const std::vector<std::string> formerDemands = NamesOfDemands(m_deployment);
    SetRoutes(plan.deployment, RoutesOf(plan), plan.timetable);
    m_paced = CarriesFractions(plan);
    m_shared = !plan.timetable.sharedWith.empty();
    if (m_paced)
    {
        SetPaces(plan, firstWay);
    }
    else
    {
        DealTurns(plan.timetable, firstWay);
    }
    for (size_t way = firstWay; way < m_ways.size(); ++way)
    {
        m_ways[way].lastCreated = Simulator::Now() + m_ways[way].lastTurn;
    }
    InheritProgress(firstOldWay, firstWay);
    if (m_traffic.kind != Traffic::Kind::SATURATED && NamesOfDemands(m_deployment) != formerDemands)
    {
        ShareOutAmongNewDemands(formerDemands);
    }
}

/// If each plan began anew, frequent changes would starve the ways that come last.
void
Sources::InheritProgress(size_t firstOldWay, size_t firstWay)
{
    std::map<std::vector<uint32_t>, const Way*> oldWays;
    std::map<uint32_t, double> leastRounds; // of each source's ways
    const auto sourceOf = [&](const Way& way) { return m_deployment.links[way.links[0]].sender; };
    for (size_t index = firstOldWay; index < firstWay; ++index)
    {
        if (const Way& old = m_ways[index]; old.links[0] != VANISHED_LINK && old.share > 0)
        {
            oldWays[old.links] = &old;
            double& least = leastRounds.try_emplace(sourceOf(old), INFINITY).first->second;
            least = std::min(least, old.launched / old.share);
        }
    }
    for (size_t index = firstWay; index < m_ways.size(); ++index)
    {
        Way& way = m_ways[index];
        if (const auto found = oldWays.find(way.links); found != oldWays.end())
        {
            const Way& old = *found->second;
            way.credit = old.credit;
            way.launched = std::min(1.0, old.launched - leastRounds[sourceOf(old)] * old.share);
        }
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
    ScheduleArrivals(FractionsOfLoad(shares, m_services), Max(m_pacedFrom, Simulator::Now()));
}

void
Sources::DealTurns(const Timetable& timetable, size_t firstWay)
{
    for (size_t way = firstWay; way < m_ways.size(); ++way)
    {
        std::vector<uint32_t>& ways = m_rotaOfLink[m_ways[way].links[0]].ways;
        ways.insert(ways.end(), std::llround(m_ways[way].share), way);
    }
    std::vector<size_t> turns(m_rotaOfLink.size());
    for (const auto& [start, link] : timetable.entries)
    {
        // A link's other turns are left to the packets that it relays.
        std::vector<uint32_t>& ways = m_rotaOfLink[link].ways;
        ways.resize(std::max(ways.size(), turns[link] + 1), NO_WAY);
        if (const uint32_t way = ways[turns[link]++]; way != NO_WAY)
        {
            m_ways[way].lastTurn = ToTime(start) - ToTime(timetable.period);
        }
    }
}

void
Sources::SetPaces(const Plan& plan, size_t firstWay)
{
    const Timetable& timetable = plan.timetable;
    std::vector<std::vector<Duration>> starts(m_rotaOfLink.size());
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        for (const uint32_t link : LinksOf(timetable, entry))
        {
            if (!IsAckTurn(m_deployment, LengthOf(timetable, entry)))
            {
                starts[link].push_back(timetable.entries[entry].start);
            }
        }
    }
    m_period = timetable.period;
    m_pacedFrom = Max(m_pacedFrom, Simulator::Now());
    const std::vector<RouteTraffic> traffic = TrafficOf(plan);
    for (size_t index = 0; index < traffic.size(); ++index)
    {
        Way& way = m_ways[firstWay + index];
        if (const std::vector<Duration>& own = starts[way.links[0]];
            !own.empty() && traffic[index].launched > 0)
        {
            way.rate = traffic[index].launched;
            way.pace = way.rate / static_cast<double>(own.size());
            way.credit = std::fmod(0.5 + GOLDEN_RATIO * static_cast<double>(index), 1);
            way.lastTurn = ToTime(own.back()) - ToTime(timetable.period);
            m_rotaOfLink[way.links[0]].ways.push_back(firstWay + index);
        }
    }
}

/// Spreads each way's packets evenly, so that none is flooded.
uint32_t
Sources::MostOverdue(const std::vector<uint32_t>& ways) const
{
    return *std::min_element(ways.begin(), ways.end(), [&](uint32_t a, uint32_t b) {
        return (m_ways[a].launched + 0.5) * m_ways[b].share <
               (m_ways[b].launched + 0.5) * m_ways[a].share;
    });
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
    m_until = until;
    m_pacedFrom = from;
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
Sources::SkipWarmUp(const Time& delaysFrom, const Time& ratesFrom)
{
    m_delaysFrom = delaysFrom;
    m_ratesFrom = ratesFrom;
}

void
Sources::ScoreFrom(const Time& from)
{
    m_scoreFrom = from;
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
    if (m_waysOfFlow[flow].empty())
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
            Launch(MostOverdue(m_waysOfFlow[flow]), m_services[flow].packet, Simulator::Now());
        }
    }
    ScheduleArrival(split, flow, interval, false);
}

void
Sources::OnOpportunity(const std::vector<uint32_t>& links, Duration length)
{
    if (!m_paced)
    {
        Rota& rota = m_rotaOfLink.at(links.at(0));
        if (const uint32_t way = rota.Take(); way != NO_WAY)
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
            KeepPace(way, length);
        }
    }
    else if (!ways.empty())
    {
        const uint32_t way = MostOverdue(ways);
        LaunchWaiting(way,
                      m_shared ? std::min(length, m_services[m_ways[way].flow].packet) : length);
    }
}

/// A source that was held back makes up for it, at up to twice its pace.
void
Sources::KeepPace(uint32_t index, Duration turn)
{
    Way& way = m_ways[index];
    // A fast clock's first turn comes before the start.
    const Time elapsed = Max(Simulator::Now() - m_pacedFrom, Time());
    const double periods = elapsed.GetSeconds() / ToSeconds(m_period);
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
           m_deployment.flows.empty() ? turn : m_services[m_ways[way].flow].packet,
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
    if (at < Max(m_ratesFrom, m_scoreFrom) || at >= m_until)
    {
        m_leftUnscored[packet.GetUid()] = at;
    }
    else
    {
        m_leftUnscored.erase(packet.GetUid());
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
    return m_ways[journey.way].destination;
}

void
Sources::OnReceived(const Ptr<const Packet>& packet, const Time& ago)
{
    JourneyTag journey;
    if (!packet->PeekPacketTag(journey))
    {
        return;
    }
    const Way& way = m_ways[journey.way];
    Tally& tally = m_tallies[way.flow];
    const auto left = m_leftUnscored.find(packet->GetUid());
    const bool scored = left == m_leftUnscored.end();
    const bool inRates = scored || (left->second >= m_ratesFrom && left->second < m_until);
    const double counted = inRates ? 1.0 / way.receivers : 0;
    const double seconds = ToSeconds(m_framing.airTime(packet->GetSize()));
    tally.countedSeconds += counted * seconds;
    if (++journey.hop < way.links.size())
    {
        if (way.links[journey.hop] != VANISHED_LINK)
        {
            const Ptr<Packet> onward = packet->Copy();
            onward->ReplacePacketTag(journey);
            m_send(way.links[journey.hop], onward);
        }
        return;
    }
    const double bits = 8.0 * packet->GetSize();
    ++tally.received;
    tally.receivedBits += bits / way.receivers;
    tally.countedBits += counted * bits;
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
