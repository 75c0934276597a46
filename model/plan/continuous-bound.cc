// SPDX-License-Identifier: GPL-2.0-only

// Bounds from busy time. A node cannot receive two packets at once, nor receive while it or any
// sender that disturbs it is heard. Each such limit says that some times on air add up to at most
// one. Any prices on the limits then give a bound, by weak duality: a demand pays at least for its
// cheapest route, and all together pay no more than the sum of the prices.

#include "plan/continuous-bound.h"

#include "core/stated-limits.h"
#include "deployment/propagation.h"
#include "deployment/separation.h"
#include "plan/planning.h"
#include "solver/bounds/rate-program.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// A bound takes sums, products and logarithms of positive doubles, which err by under 1e-10.
constexpr double OUTWARDS = 1 + 1e-9;
/// The dearest link's price in whole numbers. More could overflow a path through 5,000 nodes.
constexpr double DEAREST_PRICE = 1LL << 37;
/// The work for better prices than the first guesses: about 10 ms.
constexpr int64_t PRICING_WORK = 10000000;
/// The work of one term of a limit, and of one link in a search for routes.
constexpr int64_t WORK_PER_TERM = 4;
constexpr int64_t WORK_PER_ROUTED_LINK = 100;
/// A larger linear program would outlast that work in one step. A demand's row counts as several.
constexpr size_t MOST_PROGRAM_TERMS = 4000;
constexpr size_t TERMS_PER_DEMAND = 20;
/// The limits that join the program in one round. More make fewer rounds, and slower ones.
constexpr size_t LIMITS_PER_ROUND = 30;
/// Proportional prices gain little after this many corrections.
constexpr int MOST_CORRECTIONS = 200;
/// A price falls to no less than this part in one correction, so that an idle limit can return.
constexpr double LEAST_CORRECTION = 0.5;
/// A load this far above one breaks a limit.
constexpr double OVERLOAD = 1 + 1e-6;
/// The heaviest weight that the program sees; it only proposes prices.
constexpr double HEAVIEST_PROGRAM_WEIGHT = 1e6;
/// Keeps the scale finite where no link has a price.
constexpr double LEAST_DEAREST_PRICE = 1e-100;

/// For each link, the busy time that one unit of its rate adds.
using BusyLimit = LinearProgram::Terms;

/// The limits of a deployment whose links are all in use.
class BusyLimits
{
  public:
    /**
     * `credits` has the seconds that the score counts for each link's packet. A link without a
     * length of its own may use any from `shortest` to the deployment's packet.
     */
    BusyLimits(const Deployment& deployment, std::vector<double> credits, Duration shortest)
        : m_deployment(deployment),
          m_separation(deployment),
          m_credits(std::move(credits)),
          m_shortest(shortest),
          m_outgoing(deployment.nodes.size()),
          m_incoming(deployment.nodes.size())
    {
        for (uint32_t link = 0; link < deployment.links.size(); ++link)
        {
            const uint32_t sender = deployment.links[link].sender;
            m_outgoing[sender].push_back(link);
            Duration& spread = m_spreads.emplace_back();
            for (uint32_t receiver : ReceiversOf(deployment, link))
            {
                const Reception reception(deployment, {sender, receiver});
                spread = std::max(spread, reception.Wanted().spread);
                m_incoming[receiver].push_back({link, reception});
            }
        }
    }

    /// What `sender` sends, and the packets for `node` that this would break.
    BusyLimit Between(uint32_t node, uint32_t sender) const
    {
        const Path path = PathBetween(m_deployment, sender, node);
        std::map<int, double> terms;
        for (uint32_t link : m_outgoing[sender])
        {
            terms[link] = Busy(link, std::min(path.spread, m_spreads[link]));
        }
        for (const auto& [link, reception] : m_incoming[node])
        {
            if (reception.From(sender, path).fatal)
            {
                terms[link] = Busy(link, reception.Wanted().spread);
            }
        }
        return {terms.begin(), terms.end()};
    }

    /// One limit for each node, in order.
    std::vector<BusyLimit> HalfDuplex() const
    {
        std::vector<BusyLimit> limits;
        for (uint32_t node = 0; node < m_incoming.size(); ++node)
        {
            limits.push_back(Between(node, node));
        }
        return limits;
    }

    /// Where all disturb all, and packets outlast the delays: one limit on every link. Else empty.
    BusyLimit AllTogether() const
    {
        BusyLimit all;
        const std::optional<Duration> delay = LongestDelayIfAllDisturb();
        for (uint32_t link = 0; delay && link < m_credits.size(); ++link)
        {
            all.emplace_back(link, Busy(link, -*delay));
        }
        return all;
    }

    /// For each node, the limit with another sender that these loads fill most.
    std::vector<BusyLimit> Fullest(const std::vector<double>& loads, Budget& budget) const
    {
        std::vector<std::pair<double, uint32_t>> senders;
        for (uint32_t node = 0; node < m_outgoing.size(); ++node)
        {
            double sent = 0;
            for (uint32_t link : m_outgoing[node])
            {
                sent += loads[link] * Busy(link, {});
            }
            senders.emplace_back(sent, node);
        }
        std::sort(senders.rbegin(), senders.rend());
        std::vector<BusyLimit> limits;
        std::vector<double> direct(m_incoming.size());
        for (uint32_t node = 0; node < m_incoming.size(); ++node)
        {
            for (const auto& [link, reception] : m_incoming[node])
            {
                direct[m_deployment.links[link].sender] += loads[link] * Busy(link, {});
            }
            std::pair<double, uint32_t> best{0, node};
            for (auto each = senders.begin();
                 !m_incoming[node].empty() && each != senders.end() && each->first > best.first;
                 ++each)
            {
                const auto [sent, sender] = *each;
                if (sender != node && sent - direct[sender] > best.first && Disturbs(sender, node))
                {
                    best = {sent - direct[sender], sender};
                }
                budget.Spend(WORK_PER_TERM);
            }
            for (const auto& [link, reception] : m_incoming[node])
            {
                direct[m_deployment.links[link].sender] = 0;
            }
            if (best.second != node)
            {
                limits.push_back(Between(node, best.second));
                budget.Spend(WORK_PER_ROUTED_LINK * static_cast<int64_t>(limits.back().size()));
            }
        }
        return limits;
    }

  private:
    /// A free length counts as the longest, which is the least busy for what it is credited.
    double Busy(uint32_t link, Duration more) const
    {
        const Arrival arrival = m_separation.ArrivalOver({true, {}, more}, false);
        return ToSeconds(PacketOf(m_deployment, link) + arrival.tail) / m_credits[link];
    }

    /// Whether the sender alone breaks every packet for the node.
    bool Disturbs(uint32_t sender, uint32_t node) const
    {
        const Path path = PathBetween(m_deployment, sender, node);
        return std::all_of(m_incoming[node].begin(), m_incoming[node].end(), [&](const auto& in) {
            return in.second.From(sender, path).fatal;
        });
    }

    /// Two starts then lie at least a packet less this delay apart. Nothing if a packet is shorter.
    std::optional<Duration> LongestDelayIfAllDisturb() const
    {
        Duration shortest = Duration::max();
        for (uint32_t link = 0; link < m_credits.size(); ++link)
        {
            shortest = std::min(shortest, OwnPacketOf(m_deployment, link).value_or(m_shortest));
        }
        Duration longest{};
        for (uint32_t node = 0; node < m_incoming.size(); ++node)
        {
            for (uint32_t sender = 0; !m_incoming[node].empty() && sender < m_outgoing.size();
                 ++sender)
            {
                if (m_outgoing[sender].empty())
                {
                    continue;
                }
                longest = std::max(longest, PathBetween(m_deployment, sender, node).delay);
                if (longest >= shortest || !Disturbs(sender, node))
                {
                    return std::nullopt;
                }
            }
        }
        // With free lengths, short packets would make more of the delay than the longest do.
        return m_deployment.shortestPacket && longest > m_deployment.overhead
                   ? std::nullopt
                   : std::optional(longest);
    }

    const Deployment& m_deployment;
    Separation m_separation;
    std::vector<double> m_credits;
    Duration m_shortest;
    std::vector<Duration> m_spreads; ///< the longest at any of the link's receivers
    std::vector<std::vector<uint32_t>> m_outgoing;
    std::vector<std::vector<std::pair<uint32_t, Reception>>> m_incoming;
};

double
LoadOn(const BusyLimit& limit, const std::vector<double>& loads)
{
    double load = 0;
    for (const auto& [link, busy] : limit)
    {
        load += busy * loads[link];
    }
    return load;
}

/// Looks for prices on the limits that give a low bound.
class BusyPricing
{
  public:
    BusyPricing(const BusyLimits& source, const Demands& demands, std::vector<double> weights)
        : m_source(source),
          m_demands(demands),
          m_weights(std::move(weights)),
          m_limits(source.HalfDuplex())
    {
    }

    BusyTimeBound Run(const std::vector<Flow>& flows, Budget& budget)
    {
        // Equal prices give N/2, and for max-min over links the fullest limit alone is best.
        const std::vector<double> loads = Offer(EqualPrices(), budget);
        if (BusyLimit all = m_source.AllTogether(); !all.empty())
        {
            m_limits.push_back(std::move(all));
        }
        for (BusyLimit& limit : m_source.Fullest(loads, budget))
        {
            m_limits.push_back(std::move(limit));
        }
        Offer(OnlyGreatest(FillsOf(loads)), budget);
        if (!flows.empty())
        {
            OfferEnds(flows, budget);
        }
        const Objective objective = m_demands.GetObjective();
        size_t size = objective == Objective::SUM ? 0 : TERMS_PER_DEMAND * m_weights.size();
        for (const BusyLimit& limit : m_limits)
        {
            size += limit.size();
        }
        if (objective == Objective::PROPORTIONAL)
        {
            Correct(budget);
        }
        else if ((objective == Objective::SUM || m_demands.IsRouted()) &&
                 size <= MOST_PROGRAM_TERMS && !IsReached())
        {
            SolveProgram(budget);
        }
        return {m_bound * OUTWARDS, std::move(m_routes)};
    }

  private:
    std::vector<double> EqualPrices() const
    {
        std::vector<double> prices;
        for (const BusyLimit& limit : m_limits)
        {
            prices.push_back(limit.empty() ? 0 : 1);
        }
        return prices;
    }

    /// A price of one for the limit with the greatest figure, and none for the others.
    static std::vector<double> OnlyGreatest(const std::vector<double>& figures)
    {
        std::vector<double> prices(figures.size());
        prices[std::max_element(figures.begin(), figures.end()) - figures.begin()] = 1;
        return prices;
    }

    /// No route avoids its own ends: prices the busiest end, such as a sink, and all destinations.
    void OfferEnds(const std::vector<Flow>& flows, Budget& budget)
    {
        std::vector<double> weightAt(m_limits.size());
        std::vector<double> destinations(m_limits.size());
        for (size_t flow = 0; flow < flows.size(); ++flow)
        {
            weightAt[flows[flow].from] += m_weights[flow];
            weightAt[flows[flow].to] += m_weights[flow];
            destinations[flows[flow].to] = 1;
        }
        if (const std::vector<double> busiest = OnlyGreatest(weightAt); busiest != destinations)
        {
            Offer(busiest, budget);
        }
        Offer(destinations, budget);
    }

    /// Whether the routes reach the bound, so that no other prices can do better.
    bool IsReached() const
    {
        return m_reached * OVERLOAD >= m_bound;
    }

    std::vector<double> FillsOf(const std::vector<double>& loads) const
    {
        std::vector<double> fills;
        for (const BusyLimit& limit : m_limits)
        {
            fills.push_back(LoadOn(limit, loads));
        }
        return fills;
    }

    /// Each demand's cheapest route, with its price, rounded down, in place of the rate.
    std::vector<FractionalRoute> Cheapest(const std::vector<double>& prices, Budget& budget) const
    {
        std::vector<double> ofLink(m_demands.LinkCount());
        for (size_t index = 0; index < prices.size(); ++index)
        {
            for (const auto& [link, busy] : m_limits[index])
            {
                ofLink[link] += prices[index] * busy;
            }
            budget.Spend(WORK_PER_TERM * static_cast<int64_t>(m_limits[index].size()));
        }
        const double scale =
            DEAREST_PRICE /
            std::max(*std::max_element(ofLink.begin(), ofLink.end()), LEAST_DEAREST_PRICE);
        Weights whole;
        for (double price : ofLink)
        {
            whole.push_back(static_cast<int64_t>(price * scale));
        }
        std::vector<FractionalRoute> routes;
        for (PricedPath& path : m_demands.CheapestPaths(whole))
        {
            routes.push_back({static_cast<uint32_t>(routes.size()),
                              std::move(path.links),
                              static_cast<double>(path.price) / scale});
        }
        budget.Spend(WORK_PER_ROUTED_LINK * static_cast<int64_t>(whole.size() + routes.size()) *
                     (m_demands.IsRouted() ? 2 : 1));
        return routes;
    }

    /// Keeps the bound of these prices. \return the loads of the demands' best reply to them
    std::vector<double> Offer(const std::vector<double>& prices, Budget& budget)
    {
        std::vector<FractionalRoute> routes = Cheapest(prices, budget);
        const double capacity = std::accumulate(prices.begin(), prices.end(), 0.0);
        const double totalWeight = std::accumulate(m_weights.begin(), m_weights.end(), 0.0);
        double cost = 0;
        double bargain = HUGE_VAL;
        double logarithms = 0;
        for (const auto& [demand, links, price] : routes)
        {
            const double part = m_weights[demand] / totalWeight;
            cost += m_weights[demand] * price;
            bargain = std::min(bargain, price / m_weights[demand]);
            logarithms += price > 0 ? part * std::log(price / part) : 0;
        }
        const Objective objective = m_demands.GetObjective();
        if (objective != Objective::MAX_MIN)
        {
            cost = objective == Objective::SUM || bargain == 0 ? bargain : std::exp(logarithms);
        }
        m_bound = cost > 0 ? std::min(m_bound, capacity / cost) : m_bound;
        for (auto& [demand, links, rate] : routes)
        {
            rate = objective == Objective::PROPORTIONAL && bargain > 0
                       ? capacity * m_weights[demand] / totalWeight / rate
                       : m_weights[demand];
        }
        return OfferRoutes(std::move(routes));
    }

    /// Keeps the routes, scaled to fit every limit, if they then do best. \return their loads
    std::vector<double> OfferRoutes(std::vector<FractionalRoute> routes)
    {
        std::vector<double> loads(m_demands.LinkCount());
        std::vector<double> rates(m_weights.size());
        for (const auto& [demand, links, rate] : routes)
        {
            rates[demand] += rate;
            for (uint32_t link : links)
            {
                loads[link] += rate;
            }
        }
        const std::vector<double> fills = FillsOf(loads);
        const double fullest = *std::max_element(fills.begin(), fills.end());
        if (const double reached =
                fullest > 0 ? ObjectiveOf(m_demands.GetObjective(), rates, m_weights) / fullest : 0;
            reached > m_reached)
        {
            m_reached = reached;
            m_routes = std::move(routes);
            for (FractionalRoute& route : m_routes)
            {
                route.rate /= fullest;
            }
        }
        return loads;
    }

    /// Proportional fairness: multiplies each limit's price by its load, until they settle.
    void Correct(Budget& budget)
    {
        std::vector<double> prices = EqualPrices();
        for (int round = 0; round < MOST_CORRECTIONS && !budget.Exhausted() && !IsReached();
             ++round)
        {
            const std::vector<double> fills = FillsOf(Offer(prices, budget));
            for (size_t index = 0; index < prices.size(); ++index)
            {
                // Routes jump between rounds, so that flows need smaller steps.
                const double step = m_demands.IsRouted() ? 1 / std::sqrt(round + 1.0) : 1;
                prices[index] *= 1 + step * (std::max(fills[index], LEAST_CORRECTION) - 1);
            }
        }
    }

    void SolveProgram(Budget& budget)
    {
        RateProgram program(m_demands);
        std::vector<int> rows;
        for (const BusyLimit& limit : m_limits)
        {
            rows.push_back(program.AddLimit(limit, 1));
        }
        for (bool grown = true; grown && !budget.Exhausted() && program.Solve(budget);)
        {
            std::vector<double> prices;
            for (int row : rows)
            {
                prices.push_back(program.Program().PriceOf(row));
            }
            Offer(prices, budget);
            const std::vector<double> loads = program.Loads();
            grown = program.Refine();
            size_t added = 0;
            for (BusyLimit& limit : m_source.Fullest(loads, budget))
            {
                if (LoadOn(limit, loads) > OVERLOAD && added++ < LIMITS_PER_ROUND)
                {
                    rows.push_back(program.AddLimit(limit, 1));
                    m_limits.push_back(std::move(limit));
                    m_reached = 0;
                    grown = true;
                }
            }
            OfferRoutes(program.Routes());
        }
    }

    const BusyLimits& m_source;
    const Demands& m_demands;
    std::vector<double> m_weights;
    std::vector<BusyLimit> m_limits;
    double m_bound = HUGE_VAL;
    double m_reached = 0;
    std::vector<FractionalRoute> m_routes;
};

/// The seconds that the score counts for a packet on each link, as ScoreOf does.
std::vector<double>
CreditsOf(const Deployment& deployment, Objective objective, Duration longest)
{
    std::vector<double> credits;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        Duration credit = PacketOf(deployment, link);
        if (!deployment.flows.empty())
        {
            credit = std::min(credit, deployment.packet.value_or(credit));
        }
        else if (!deployment.shortestPacket && objective != Objective::SUM)
        {
            credit = longest;
        }
        credits.push_back(
            ToSeconds(deployment.shortestPacket ? credit - deployment.overhead : credit));
    }
    return credits;
}

/// The next decimal fraction of about seven digits.
Rational
DecimalAtLeast(double number)
{
    constexpr double LEAST_NUMERATOR = 1e6;
    constexpr int64_t MOST_DENOMINATOR = 1000000000000000000;
    if (!(number < static_cast<double>(MOST_DENOMINATOR)))
    {
        throw LimitError("weights: the bound needs more than 64 bits; scale them towards 1");
    }
    int64_t scale = 1;
    while (number * static_cast<double>(scale) < LEAST_NUMERATOR && scale < MOST_DENOMINATOR)
    {
        scale *= 10;
    }
    return {static_cast<int64_t>(std::ceil(number * static_cast<double>(scale))), scale};
}

} // namespace

BusyTimeBound
BoundByBusyTime(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    Deployment whole = deployment;
    // With free lengths, flows may use any link that their shortest packets fit.
    const std::optional<Duration> shortest =
        deployment.shortestPacket ? deployment.shortestPacket : deployment.packet;
    whole.packet = shortest;
    ServedPart part = ServedPartOf(whole, options);
    if (part.demands.empty())
    {
        return {};
    }
    whole.packet = deployment.packet.value_or(std::chrono::seconds(MAX_SECONDS));
    part.deployment.packet = whole.packet;
    const BusyLimits limits(part.deployment,
                            CreditsOf(part.deployment, options.objective, LongestPacket(whole)),
                            shortest.value_or(Duration{}));

    const std::vector<double> weights = ToDoubles(part.weights);
    const double heaviest = *std::max_element(weights.begin(), weights.end());
    Weights rounded;
    for (double weight : weights)
    {
        rounded.push_back(std::llround(std::ceil(weight / heaviest * HEAVIEST_PROGRAM_WEIGHT)));
    }
    const Demands demands(options.objective, rounded, part.deployment.links, part.deployment.flows);
    Budget slice = budget.Slice(PRICING_WORK);
    BusyTimeBound bound = BusyPricing(limits, demands, weights).Run(part.deployment.flows, slice);
    budget.Absorb(slice);
    for (FractionalRoute& route : bound.routes)
    {
        part.Widen(route.flow, route.links);
    }
    return bound;
}

Rational
BoundOnGrid(double score, const Deployment& deployment, const Timing& timing)
{
    // The least that the score counts for one unit of the value.
    Duration longest{};
    Duration shortest = timing.packet;
    for (uint32_t link = 0; link < deployment.links.size() && deployment.flows.empty(); ++link)
    {
        const Duration length = OwnPacketOf(deployment, link).value_or(timing.packet);
        longest = std::max(longest, length);
        shortest = std::min(shortest, length);
    }
    const Duration credit =
        deployment.shortestPacket ? shortest - deployment.overhead : std::max(longest, shortest);
    return DecimalAtLeast(score * ToSeconds(timing.slot) / ToSeconds(credit) * OUTWARDS);
}

} // namespace ns3::delaysched
