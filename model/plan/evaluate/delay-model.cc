// SPDX-License-Identifier: GPL-2.0-only
//
// No formula covers uneven and shared turns, relays and resends. So a fixed sample of packets is
// followed through the timetable, each taking the first free turn that it may. Two parts of each
// delay have a known mean, which replaces the sample's (control variates): the wait for the first
// turn, and the backlog of an M/G/1 queue that is as full as the packet's bottleneck. That removes
// most of the noise, and near the capacity supplies the long queues that no sample reaches.

#include "plan/evaluate/delay-model.h"

#include "deployment/losses.h"
#include "deployment/propagation.h"
#include "plan/evaluate/usage.h"
#include "plan/problem/hops.h"
#include "plan/problem/uniform.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <queue>
#include <tuple>
#include <utility>

namespace ns3::delaysched
{

namespace
{

/// The sample's packets. The error is some 0.2% at light load, and 2% when 90% of turns are used.
constexpr double SAMPLED_PACKETS = 40000;
/// It grows to span this many periods, and to hold this many batches, up to the most packets.
constexpr double SAMPLED_PERIODS = 40;
constexpr double SAMPLED_BATCHES = 4000;
constexpr double MOST_SAMPLED_PACKETS = 1e6;
/// An estimate follows this part of them at light load, and more as the turns fill. Beyond the
/// most, the formula for the backlog outweighs the sample.
constexpr double PART_FOR_AN_ESTIMATE = 0.02;
constexpr double MOST_GROWTH_OF_AN_ESTIMATE = 8;
/// Steps of the budget for following one transmission.
constexpr int64_t STEPS_PER_SEND = 70;
/// A sample's first part only fills the queues.
constexpr double SAMPLE_WARM_UP = 0.2;
/// With more needless copies for each idle turn, simulated delays are over 15% above the sample's.
constexpr double MOST_COPIES_PER_IDLE_TURN = 1;
/// Batches per period at next to no load.
constexpr double FEWEST_BATCHES = 1e-6;
/// Bounds the work for one packet on a link that delivers next to nothing.
constexpr double MOST_SAMPLED_SENDS = 10000;

/// A time that stays exact however many periods have passed.
struct Moment
{
    int64_t lap;
    Duration offset;

    bool operator<(const Moment& other) const
    {
        return std::tie(lap, offset) < std::tie(other.lap, other.offset);
    }
};

double
GreatestFullness(const TurnUsage& usage, const std::vector<double>& rates)
{
    double most = 0;
    for (uint32_t flow = 0; flow < rates.size(); ++flow)
    {
        most = std::max(most, rates[flow] > 0 ? usage.BottleneckOf(flow).Fullness() : 0);
    }
    return most;
}

/// All its times are in periods.
class PacketSample
{
  public:
    PacketSample(const Deployment& deployment,
                 const Timetable& timetable,
                 const std::vector<Route>& routes,
                 const TurnUsage& usage,
                 const std::vector<double>& rates,
                 uint32_t batch)
        : m_timetable(timetable),
          m_usage(usage),
          m_batch(batch),
          m_cumulative(rates.size()),
          m_ways(rates.size()),
          m_hops(deployment.links.size()),
          m_freeLaps(timetable.entries.size()),
          m_backlogs(usage.Pools().size())
    {
        std::partial_sum(rates.begin(), rates.end(), m_cumulative.begin());
        for (const Route& route : routes)
        {
            if (route.packets > 0 && rates[route.flow] > 0)
            {
                m_ways[route.flow].push_back({&route, 0});
                for (const uint32_t link : route.links)
                {
                    DescribeHop(deployment, link);
                }
            }
        }
        FindWaysBack(deployment);
        // Pollaczek and Khinchine's formula.
        for (uint32_t flow = 0; flow < rates.size(); ++flow)
        {
            for (const TurnUsage::Claim& claim : usage.ClaimsOf(flow))
            {
                m_backlogs[claim.pool].mean += rates[flow] / batch * std::pow(WorkOf(claim), 2) /
                                               (2 * (1 - usage.Pools()[claim.pool].Fullness()));
            }
        }
    }

    int64_t Sends() const
    {
        return m_sends;
    }

    double MeanDelay(double part)
    {
        const double rate = m_cumulative.back();
        const double packets =
            part *
            std::min(
                MOST_SAMPLED_PACKETS,
                std::max({SAMPLED_PACKETS, SAMPLED_PERIODS * rate, SAMPLED_BATCHES * m_batch}));
        const double end = std::ceil(packets / rate);
        const double warmUp = std::floor(SAMPLE_WARM_UP * end);
        Random random(1);
        const auto pause = [&] { return -std::log(Uniform(random)) * m_batch / rate; };
        double now = pause();
        while (now < end)
        {
            const double lap = std::floor(now);
            const Moment moment{
                std::llround(lap),
                Duration(static_cast<int64_t>((now - lap) *
                                              static_cast<double>(m_timetable.period.count())))};
            CarryOnUntil(moment);
            const auto flow =
                std::lower_bound(m_cumulative.begin(), m_cumulative.end(), Uniform(random) * rate);
            CreateBatch(flow - m_cumulative.begin(), moment, now >= warmUp, random.Next());
            now += pause();
        }
        CarryOnUntil({INT64_MAX, {}});
        return m_receptions > 0 ? m_delays / m_receptions : HUGE_VAL;
    }

  private:
    struct Hop
    {
        HopOdds odds;
        double receptions = 0; ///< that a delivered packet counts for
        Duration travel{};     ///< with the time on air
        double firstWait = 0;  ///< the mean time until its next turn
        std::vector<Duration> starts;
        const Hop* back = nullptr; ///< that brings its acknowledgements
        double answered = 1;       ///< the chance that one of those turns reports a loss
        int mostTurnsBack = 1;     ///< after which a packet is resent all the same
        int64_t next = 0; ///< counting its turns from the first period: none before this is free
    };

    struct Way
    {
        const Route* route;
        double sent;
    };

    struct Backlog
    {
        double mean = 0;
        double emptyAt = 0;
    };

    struct Traveller
    {
        Moment at;
        const Route* route;
        size_t hop;
        double delay; ///< so far, with the corrections
        bool counts;
        Random luck;
        int sends = 0; ///< on this hop

        bool operator<(const Traveller& other) const
        {
            return other.at < at;
        }
    };

    double Periods(Duration time) const
    {
        return static_cast<double>(time.count()) / static_cast<double>(m_timetable.period.count());
    }

    double Between(const Moment& from, const Moment& to) const
    {
        return static_cast<double>(to.lap - from.lap) + Periods(to.offset - from.offset);
    }

    double WorkOf(const TurnUsage::Claim& claim) const
    {
        return m_batch * claim.sends / m_usage.Pools()[claim.pool].turns;
    }

    void DescribeHop(const Deployment& deployment, uint32_t link)
    {
        Hop& hop = m_hops[link];
        const std::vector<uint32_t>& turns = m_usage.TurnsOf(link);
        if (!hop.starts.empty() || turns.empty())
        {
            return;
        }
        hop.odds = OddsOf(deployment, link);
        const std::vector<uint32_t> receivers = ReceiversOf(deployment, link);
        hop.receptions = static_cast<double>(receivers.size());
        for (const uint32_t receiver : receivers)
        {
            hop.travel += TimeToDeliver(deployment, {deployment.links[link].sender, receiver}) /
                          receivers.size();
        }
        hop.travel += m_usage.PacketOn(link);
        Duration previous = m_timetable.entries[turns.back()].start - m_timetable.period;
        for (const uint32_t turn : turns)
        {
            hop.starts.push_back(m_timetable.entries[turn].start);
            hop.firstWait += std::pow(Periods(hop.starts.back() - previous), 2) / 2;
            previous = hop.starts.back();
        }
    }

    void FindWaysBack(const Deployment& deployment)
    {
        std::map<std::pair<uint32_t, uint32_t>, uint32_t> acknowledged;
        for (uint32_t link = 0; link < m_hops.size(); ++link)
        {
            if (IsAcknowledged(deployment, link))
            {
                acknowledged[{deployment.links[link].sender, deployment.links[link].receiver}] =
                    link;
            }
        }
        for (const auto& [ends, link] : acknowledged)
        {
            const auto back = acknowledged.find({ends.second, ends.first});
            if (back == acknowledged.end() || m_usage.TurnsOf(back->second).empty())
            {
                continue;
            }
            DescribeHop(deployment, back->second);
            Hop& hop = m_hops[link];
            hop.back = &m_hops[back->second];
            const std::vector<uint32_t>& turns = m_usage.TurnsOf(back->second);
            hop.mostTurnsBack =
                LinksOf(m_timetable, turns[0]).size() > 1 ? SHARED_TURNS_TO_ANSWER : 1;
            // Only a packet that goes back, or the answer to another, tells of the loss.
            const double occasions =
                m_usage.SendsOn(back->second) + m_usage.SendsOn(link) * hop.odds.delivery;
            hop.answered = hop.back->odds.delivery *
                           -std::expm1(-occasions / static_cast<double>(turns.size()));
        }
    }

    Moment After(const Moment& moment, Duration time) const
    {
        const Duration end = moment.offset + time;
        return {moment.lap + end / m_timetable.period, end % m_timetable.period};
    }

    /// When the sender knows, or takes it, that a packet which was due at `arrival` is lost.
    Moment LossKnown(const Hop& hop, const Moment& arrival, Random& luck) const
    {
        if (hop.back == nullptr)
        {
            return arrival;
        }
        int64_t turn = FirstTurnFrom(*hop.back, arrival);
        for (int turns = 1; turns < hop.mostTurnsBack && Uniform(luck) > hop.answered; ++turns)
        {
            ++turn;
        }
        return After(StartOf(*hop.back, turn), hop.back->travel);
    }

    static int64_t FirstTurnFrom(const Hop& hop, const Moment& moment)
    {
        return moment.lap * static_cast<int64_t>(hop.starts.size()) +
               (std::lower_bound(hop.starts.begin(), hop.starts.end(), moment.offset) -
                hop.starts.begin());
    }

    static Moment StartOf(const Hop& hop, int64_t turn)
    {
        const auto count = static_cast<int64_t>(hop.starts.size());
        return {turn / count, hop.starts[turn % count]};
    }

    /// A flow's routes take its packets in rotation.
    const Route& NextRoute(uint32_t flow)
    {
        const auto due = [](const Way& way) {
            return (way.sent + 0.5) / static_cast<double>(way.route->packets);
        };
        Way& way = *std::min_element(m_ways[flow].begin(),
                                     m_ways[flow].end(),
                                     [&](const Way& a, const Way& b) { return due(a) < due(b); });
        ++way.sent;
        return *way.route;
    }

    void CreateBatch(uint32_t flow, const Moment& moment, bool counts, uint64_t seed)
    {
        const double now = Between({}, moment);
        const std::vector<TurnUsage::Claim>& claims = m_usage.ClaimsOf(flow);
        const Backlog& bottleneck = m_backlogs[claims[0].pool];
        const double correction = bottleneck.mean - std::max(0.0, bottleneck.emptyAt - now);
        for (const TurnUsage::Claim& claim : claims)
        {
            double& emptyAt = m_backlogs[claim.pool].emptyAt;
            emptyAt = std::max(emptyAt, now) + WorkOf(claim);
        }
        Random seeds(seed);
        for (uint32_t packet = 0; packet < m_batch; ++packet)
        {
            const Route& route = NextRoute(flow);
            const Hop& hop = m_hops[route.links[0]];
            const double firstWait = Between(moment, StartOf(hop, FirstTurnFrom(hop, moment)));
            Send({moment,
                  &route,
                  0,
                  correction + hop.firstWait - firstWait,
                  counts,
                  Random(seeds.Next())});
        }
    }

    void CarryOnUntil(const Moment& moment)
    {
        while (!m_underWay.empty() && m_underWay.top().at < moment)
        {
            const Traveller packet = m_underWay.top();
            m_underWay.pop();
            Send(packet);
        }
    }

    /// Books the link's first free turn from this moment on.
    Moment TakeTurn(uint32_t link, const Moment& from)
    {
        Hop& hop = m_hops[link];
        const std::vector<uint32_t>& turns = m_usage.TurnsOf(link);
        for (hop.next = std::max(hop.next, FirstTurnFrom(hop, from));; ++hop.next)
        {
            const Moment start = StartOf(hop, hop.next);
            if (int64_t& freeLap = m_freeLaps[turns[hop.next % turns.size()]]; freeLap <= start.lap)
            {
                freeLap = start.lap + 1;
                ++hop.next;
                return start;
            }
        }
    }

    void Send(Traveller packet)
    {
        ++m_sends;
        const uint32_t link = packet.route->links[packet.hop];
        const Hop& hop = m_hops[link];
        const Moment arrival = After(TakeTurn(link, packet.at), hop.travel);
        const bool lost = Uniform(packet.luck) > hop.odds.delivery;
        if (lost && ++packet.sends >= std::min(hop.odds.mostSends, MOST_SAMPLED_SENDS))
        {
            return;
        }
        const Moment ready = lost ? LossKnown(hop, arrival, packet.luck) : arrival;
        packet.delay += Between(std::exchange(packet.at, ready), ready);
        packet.sends = lost ? packet.sends : 0;
        if (lost || ++packet.hop < packet.route->links.size())
        {
            m_underWay.push(packet);
        }
        else if (packet.counts)
        {
            m_delays += hop.receptions * packet.delay;
            m_receptions += hop.receptions;
        }
    }

    const Timetable& m_timetable;
    const TurnUsage& m_usage;
    uint32_t m_batch;
    std::vector<double> m_cumulative; ///< the flows' rates
    std::vector<std::vector<Way>> m_ways;
    std::vector<Hop> m_hops;
    std::vector<int64_t> m_freeLaps; ///< of each entry: the first period in which it is not booked
    std::vector<Backlog> m_backlogs;
    std::priority_queue<Traveller> m_underWay;
    int64_t m_sends = 0;
    double m_delays = 0;
    double m_receptions = 0;
};

bool
ResendsAreUnforeseeable(const Deployment& deployment,
                        const Timetable& timetable,
                        const std::vector<Route>& routes,
                        const OfferedLoad& offered)
{
    if (deployment.lossSpell && IsLossy(deployment))
    {
        return true;
    }
    const std::vector<double> rates = RatesAt(offered.load,
                                              offered.shares,
                                              ServicesOf(deployment, routes, timetable),
                                              timetable.period);
    const TurnUsage usage(deployment, timetable, routes, rates);
    for (const auto& [flow, links, packets] : routes)
    {
        const double fullness = rates[flow] > 0 ? usage.BottleneckOf(flow).Fullness() : 0;
        for (const uint32_t link : links)
        {
            const auto [sender, receiver] = deployment.links[link];
            const double answered = DeliveryOf(deployment, {receiver, sender});
            // Copies take idle turns, and then keep the resends that are needed waiting.
            if (IsAcknowledged(deployment, link) &&
                fullness * (1 - answered) > MOST_COPIES_PER_IDLE_TURN * (1 - fullness) * answered)
            {
                return true;
            }
        }
    }
    return false;
}

/// The mean delay of at least this part of the whole sample, and the transmissions that it
/// followed.
std::pair<double, int64_t>
SampledDelay(const Deployment& deployment,
             const Timetable& timetable,
             const std::vector<Route>& routes,
             const OfferedLoad& offered,
             double part)
{
    std::vector<double> rates =
        RatesAt(1, offered.shares, ServicesOf(deployment, routes, timetable), timetable.period);
    const double total = std::accumulate(rates.begin(), rates.end(), 0.0);
    if (!(total > 0))
    {
        return {HUGE_VAL, 0};
    }
    for (double& rate : rates)
    {
        rate *= std::max(offered.load, FEWEST_BATCHES * offered.batch / total);
    }
    const TurnUsage usage(deployment, timetable, routes, rates);
    const double fullness = GreatestFullness(usage, rates);
    if (fullness >= 1)
    {
        return {HUGE_VAL, 0};
    }
    PacketSample sample(deployment, timetable, routes, usage, rates, offered.batch);
    const double growth = std::min(MOST_GROWTH_OF_AN_ESTIMATE, std::pow(1 - fullness, -2));
    const double periods = sample.MeanDelay(std::min(1.0, part * growth));
    return {ToSeconds(timetable.period) * periods, sample.Sends()};
}

} // namespace

double
PredictedDelay(const Deployment& deployment,
               const Timetable& timetable,
               const std::vector<Route>& routes,
               const OfferedLoad& offered)
{
    return SampledDelay(deployment, timetable, routes, offered, 1).first;
}

double
EstimatedDelay(const Deployment& deployment,
               const Timetable& timetable,
               const std::vector<Route>& routes,
               const OfferedLoad& offered,
               Budget& budget)
{
    const auto [delay, sends] =
        SampledDelay(deployment, timetable, routes, offered, PART_FOR_AN_ESTIMATE);
    budget.Spend(STEPS_PER_SEND * sends);
    return delay;
}

std::optional<double>
DelayToShow(const Deployment& deployment,
            const Timetable& timetable,
            const std::vector<Route>& routes,
            const OfferedLoad& offered)
{
    const double delay = PredictedDelay(deployment, timetable, routes, offered);
    if (!std::isfinite(delay) ||
        (deployment.reliable && ResendsAreUnforeseeable(deployment, timetable, routes, offered)))
    {
        return std::nullopt;
    }
    return delay;
}

double
CapacityOf(const Deployment& deployment,
           const Timetable& timetable,
           const std::vector<Route>& routes,
           const std::vector<double>& shares)
{
    const std::vector<double> rates =
        RatesAt(1, shares, ServicesOf(deployment, routes, timetable), timetable.period);
    const double fullness = GreatestFullness({deployment, timetable, routes, rates}, rates);
    return fullness > 0 ? 1 / fullness : 0;
}

} // namespace ns3::delaysched
