// SPDX-License-Identifier: GPL-2.0-only
//
// A link's need is a real number and its turns are not, so a short round wastes turns, and a long
// one makes packets wait. What a turn back costs is not known until it is placed: its own time if
// others fill the water meanwhile, or a whole round trip. So rounds are ranked under both guesses.

#include "plan/lossy/rounds.h"

#include "deployment/links.h"
#include "deployment/losses.h"
#include "deployment/propagation.h"
#include "plan/lossy/fair-routes.h"
#include "plan/planning.h"
#include "plan/timetable/route-choice.h"
#include "plan/waiting/usage.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// What a transmission that a node only overhears costs it, against one that it sends or receives.
/// The search hides such signals behind each other, and how well depends on the site.
constexpr std::array<double, 2> COSTS_OF_OVERHEARING{0.6, 0.25};
/// With more nodes, listing what each of them hears takes longer than the routes are worth.
constexpr size_t MOST_NODES_TO_RELIEVE = 250;
/// A link with this part of the usual delivery may stand in for one of the shortest routes.
constexpr double AS_GOOD = 0.9;
/// A round grows only up to this many turns, or so many for each link in use.
constexpr double MOST_TURNS_IN_A_ROUND = 3000;
constexpr double MOST_TURNS_PER_LINK = 4;
/// Each scale tried exceeds the last by this factor. Smaller steps match the needs more often.
constexpr double SCALE_STEP = 1.02;
/// Of the rounds whose sizes lie within this factor, only the best is kept.
constexpr double SIZE_CLASS = 1.4;
/// A round that promises less than this part of the best one's merit is not worth placing.
constexpr double LEAST_PROMISE = 0.93;
/// With throughput first, the wait counts as this power of itself.
constexpr double WAIT_POWER_FOR_THROUGHPUT = 0.2;
/// The frames that the short bitmap in one packet back can answer. With many more, the sender
/// learns of losses too late, and its window fills.
constexpr double FRAMES_PER_RIDING_ACK = 8;
/// A burst of turns back reports losses no sooner than this many single ones.
constexpr double WORTH_OF_A_BURST_BACK = 2;
/// Keeps a floating-point error from adding a turn.
constexpr double TURN_TOLERANCE = 1e-9;

/// The link's time on air, in packets of the deployment.
double
PacketsOnAir(const Deployment& deployment, uint32_t link)
{
    return deployment.packet ? ToSeconds(PacketOf(deployment, link)) / ToSeconds(*deployment.packet)
                             : 1;
}

/// Likewise for the shortest turn back.
double
AckPackets(const Deployment& deployment)
{
    const std::optional<Duration> ack = AckTime(deployment, 1);
    return ack && deployment.packet ? ToSeconds(*ack) / ToSeconds(*deployment.packet) : 1;
}

/// One limit for each node: the time that it sends, receives and overhears.
LinkLimits
TimeAtNodes(const Deployment& deployment,
            const std::vector<HopYield>& yields,
            double costOfOverhearing)
{
    const auto nodes = static_cast<uint32_t>(deployment.nodes.size());
    std::vector<std::vector<uint32_t>> hearers(nodes);
    for (uint32_t sender = 0; sender < nodes; ++sender)
    {
        for (uint32_t node = 0; node < nodes; ++node)
        {
            if (node == sender || Decodable(deployment, PathBetween(deployment, sender, node)))
            {
                hearers[sender].push_back(node);
            }
        }
    }
    LinkLimits limits{decltype(limits.ofLink)(yields.size()), std::vector(nodes, 1.0)};
    for (uint32_t link = 0; link < yields.size(); ++link)
    {
        const auto [sender, receiver] = deployment.links[link];
        const double time = PacketsOnAir(deployment, link);
        for (uint32_t node : hearers[sender])
        {
            limits.ofLink[link].emplace_back(
                node,
                node == sender || node == receiver ? time : time * costOfOverhearing);
        }
    }
    return limits;
}

/// The lossless search's own choice, among the links that are as good as those of the given routes.
std::vector<RatedRoute>
UncrowdedRoutes(const Deployment& deployment,
                const std::vector<HopYield>& yields,
                std::vector<RatedRoute> routes)
{
    const std::vector<double> loads = TransmissionsPerLink(yields, routes);
    double delivered = 0;
    for (uint32_t link = 0; link < loads.size(); ++link)
    {
        delivered += loads[link] * OddsOf(deployment, link).delivery;
    }
    const double usual = delivered / std::accumulate(loads.begin(), loads.end(), 0.0);
    std::vector<uint32_t> good;
    for (uint32_t link : UsableLinks(deployment))
    {
        if (loads[link] > 0 ||
            (yields[link].usable && OddsOf(deployment, link).delivery >= AS_GOOD * usual))
        {
            good.push_back(link);
        }
    }
    Deployment site = WithLinks(deployment, good);
    site.flows.clear();
    std::vector<double> weights;
    for (const RatedRoute& route : routes)
    {
        site.flows.push_back(deployment.flows[route.demand]);
        weights.push_back(route.launched * SurvivalAlong(yields, route.links));
    }
    const RouteChoice choice = ChooseRoutes(site, weights, {});
    for (size_t index = 0; index < routes.size(); ++index)
    {
        std::vector<uint32_t> links;
        for (uint32_t link : choice.routes[index])
        {
            links.push_back(good[link]);
        }
        routes[index].launched = weights[index] / SurvivalAlong(yields, links);
        routes[index].links = std::move(links);
    }
    return routes;
}

/// Rounds for one set of routes, at any scale.
class RoundScaler
{
  public:
    RoundScaler(const Deployment& deployment,
                const std::vector<HopYield>& yields,
                uint32_t burst,
                const std::vector<RatedRoute>& routes)
        : m_deployment(deployment),
          m_yields(yields),
          m_moreBack(std::max(1.0, burst / WORTH_OF_A_BURST_BACK)),
          m_needs(TransmissionsPerLink(yields, routes)),
          m_ackLength(AckPackets(deployment))
    {
        const double packet =
            ToSeconds(deployment.packet.value_or(deployment.slot.value_or(Duration(1))));
        const std::vector<double> ofPackets = m_needs;
        for (uint32_t link = 0; link < m_needs.size(); ++link)
        {
            if (const auto back = yields[link].back; back && ofPackets[*back] > 0)
            {
                m_needs[*back] =
                    std::max(m_needs[*back],
                             Unanswered(link, ofPackets[link]) / FRAMES_PER_RIDING_ACK);
            }
        }
        for (uint32_t link = 0; link < m_needs.size(); ++link)
        {
            if (m_needs[link] > 0)
            {
                m_inUse.emplace_back(link, RoundTripSeconds(deployment, link) / packet);
                m_useful += m_needs[link] * PacketsOnAir(deployment, link);
                m_heaviest = std::max(m_heaviest, m_needs[link]);
            }
        }
    }

    /// Without its routes.
    WeightedRound At(double scale) const
    {
        WeightedRound round{{},
                            std::vector<int64_t>(m_needs.size()),
                            std::vector<uint32_t>(m_needs.size())};
        for (const auto& [link, roundTrip] : m_inUse)
        {
            const int64_t turns = round.turns[link] = TurnsAt(link, scale);
            if (const auto back = m_yields[link].back; back && m_needs[*back] == 0)
            {
                round.turns[*back] = TurnsBack(link, turns);
                round.answered[*back] =
                    static_cast<uint32_t>(std::ceil(Unanswered(link, static_cast<double>(turns)) /
                                                    static_cast<double>(round.turns[*back])));
            }
        }
        return round;
    }

    struct Estimate
    {
        double scale;                     ///< the greatest that the turns carry
        double turns;                     ///< of all links
        std::array<double, 2> efficiency; ///< if turns back cost least, and most
    };

    /// From the smallest round to the largest.
    std::vector<Estimate> Estimates() const
    {
        const double most = std::max(MOST_TURNS_IN_A_ROUND,
                                     MOST_TURNS_PER_LINK * static_cast<double>(m_inUse.size()));
        std::vector<Estimate> estimates{EstimateAt(1 / m_heaviest)};
        while (estimates.back().turns < most)
        {
            estimates.push_back(EstimateAt(estimates.back().scale * SCALE_STEP));
        }
        return estimates;
    }

  private:
    int64_t TurnsAt(uint32_t link, double scale) const
    {
        return std::max<int64_t>(1,
                                 std::llround(std::ceil(m_needs[link] * scale - TURN_TOLERANCE)));
    }

    /// The frames that turns back must be able to answer, as some of those are lost.
    double Unanswered(uint32_t link, double turns) const
    {
        return turns / std::max(OddsOf(m_deployment, *m_yields[link].back).delivery,
                                1.0 / MOST_FRAMES_PER_ACK);
    }

    int64_t TurnsBack(uint32_t link, int64_t turns) const
    {
        return std::llround(std::ceil(Unanswered(link, static_cast<double>(turns)) * m_moreBack /
                                      MOST_FRAMES_PER_ACK));
    }

    Estimate EstimateAt(double scale) const
    {
        Estimate estimate{HUGE_VAL, 0, {}};
        double onAir = 0;
        double turning = 0;
        for (const auto& [link, roundTrip] : m_inUse)
        {
            const int64_t turns = TurnsAt(link, scale);
            estimate.scale = std::min(estimate.scale, static_cast<double>(turns) / m_needs[link]);
            estimate.turns += static_cast<double>(turns);
            onAir += static_cast<double>(turns) * PacketsOnAir(m_deployment, link);
            if (const auto back = m_yields[link].back; back && m_needs[*back] == 0)
            {
                const auto acks = static_cast<double>(TurnsBack(link, turns));
                onAir += acks * m_ackLength;
                turning += acks * roundTrip;
            }
        }
        const double useful = estimate.scale * m_useful;
        estimate.efficiency = {useful / onAir, useful / (onAir + turning)};
        return estimate;
    }

    const Deployment& m_deployment;
    const std::vector<HopYield>& m_yields;
    double m_moreBack;
    std::vector<double> m_needs;
    std::vector<std::pair<uint32_t, double>> m_inUse; ///< with their round trips, in packets
    double m_ackLength;                               ///< in packets
    double m_useful = 0;
    double m_heaviest = 0;
};

/// Of each class of size, the best scale, after its merit under the first guess as a part of the
/// best.
std::vector<std::pair<double, double>>
PromisingScales(const RoundScaler& scaler, Preference preference)
{
    const std::vector<RoundScaler::Estimate> estimates = scaler.Estimates();
    const double power = preference == Preference::SHORT_WAIT ? 1 : WAIT_POWER_FOR_THROUGHPUT;
    std::vector<double> promises(estimates.size());
    std::vector<double> ranks;
    for (const size_t guess : {0, 1})
    {
        std::vector<double> merits;
        for (const auto& [scale, turns, efficiency] : estimates)
        {
            merits.push_back(Merit(efficiency[guess], std::pow(turns, power)));
        }
        const double best = *std::max_element(merits.begin(), merits.end());
        // A round that is no more efficient than a smaller one only repeats it.
        double record = 0;
        for (size_t index = 0; index < merits.size(); ++index)
        {
            if (guess == 0)
            {
                ranks.push_back(merits[index] / best);
            }
            if (estimates[index].efficiency[guess] > record * (1 + TURN_TOLERANCE))
            {
                record = estimates[index].efficiency[guess];
                promises[index] = std::max(promises[index], merits[index] / best);
            }
        }
    }
    std::map<int64_t, std::pair<double, size_t>> classes;
    for (size_t index = 0; index < estimates.size(); ++index)
    {
        // Rounded, so that the last bits of a machine's pow and log decide nothing.
        if (const double promise = static_cast<float>(promises[index]); promise >= LEAST_PROMISE)
        {
            auto& best =
                classes[std::llround(std::log(estimates[index].turns) / std::log(SIZE_CLASS))];
            best = std::max(best, {promise, index});
        }
    }
    std::vector<std::pair<double, double>> scales;
    for (const auto& [size, best] : classes)
    {
        scales.emplace_back(static_cast<float>(ranks[best.second]), estimates[best.second].scale);
    }
    return scales;
}

} // namespace

std::vector<std::vector<RatedRoute>>
BalancedRoutes(const Deployment& deployment,
               std::vector<HopYield> yields,
               const std::vector<RatedRoute>& shortest,
               Budget& budget)
{
    std::vector<std::vector<RatedRoute>> routings;
    if (deployment.flows.empty())
    {
        return routings;
    }
    // A hop with a poor way back is a last resort, and relieves nobody.
    const std::vector<double> loads = TransmissionsPerLink(yields, shortest);
    for (uint32_t link = 0; link < yields.size(); ++link)
    {
        yields[link].usable =
            yields[link].usable && (loads[link] > 0 || HandicapOf(deployment, yields[link]) == 1);
    }
    routings.push_back(UncrowdedRoutes(deployment, yields, shortest));
    if (AreFewRoutes(shortest) && deployment.nodes.size() <= MOST_NODES_TO_RELIEVE)
    {
        for (const double cost : COSTS_OF_OVERHEARING)
        {
            routings.push_back(FairestRoutes(deployment,
                                             yields,
                                             TimeAtNodes(deployment, yields, cost),
                                             shortest,
                                             budget));
        }
    }
    return routings;
}

WeightedRound
RoundFor(const Deployment& deployment,
         const std::vector<HopYield>& yields,
         uint32_t burst,
         std::vector<RatedRoute> routes)
{
    WeightedRound round = RoundScaler(deployment, yields, burst, routes).At(1);
    round.routes = std::move(routes);
    return round;
}

std::vector<WeightedRound>
PromisingRounds(const Deployment& deployment,
                const std::vector<HopYield>& yields,
                uint32_t burst,
                const std::vector<std::vector<RatedRoute>>& routings,
                Preference preference)
{
    std::multimap<double, WeightedRound, std::greater<>> ranked;
    for (const std::vector<RatedRoute>& routes : routings)
    {
        auto scales = PromisingScales(RoundScaler(deployment, yields, burst, routes), preference);
        // Estimates cannot tell which routes pack best, so the best round of each comes first.
        std::max_element(scales.begin(), scales.end())->first = HUGE_VAL;
        for (const auto& [rank, scale] : scales)
        {
            std::vector<RatedRoute> scaled = routes;
            for (RatedRoute& route : scaled)
            {
                route.launched *= scale;
            }
            WeightedRound round = RoundFor(deployment, yields, burst, std::move(scaled));
            if (std::none_of(ranked.begin(), ranked.end(), [&](const auto& known) {
                    return known.second.turns == round.turns;
                }))
            {
                ranked.emplace(rank, std::move(round));
            }
        }
    }
    std::vector<WeightedRound> rounds;
    for (auto& [rank, round] : ranked)
    {
        rounds.push_back(std::move(round));
    }
    return rounds;
}

} // namespace ns3::delaysched
