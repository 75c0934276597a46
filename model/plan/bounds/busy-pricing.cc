// SPDX-License-Identifier: GPL-2.0-only
//
// Any prices on the limits give a bound, by weak duality: a demand pays at least for its cheapest
// route, and all together pay no more than the sum of the prices.

#include "plan/bounds/busy-pricing.h"

#include "plan/problem/demands.h"
#include "plan/problem/objective.h"
#include "solver/bounds/rate-program.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// The dearest link's price in whole numbers. More could overflow a path through 5,000 nodes.
constexpr double DEAREST_PRICE = 1LL << 37;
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
/// Keeps the scale finite where no link has a price.
constexpr double LEAST_DEAREST_PRICE = 1e-100;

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

    double Run(const std::vector<Flow>& flows, Budget& budget)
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
        return m_bound;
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
        return OfferRoutes(routes);
    }

    /// Notes what the routes reach, if scaled to fit every limit. \return their loads
    std::vector<double> OfferRoutes(const std::vector<FractionalRoute>& routes)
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
        if (fullest > 0)
        {
            m_reached = std::max(m_reached,
                                 ObjectiveOf(m_demands.GetObjective(), rates, m_weights) / fullest);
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
};

} // namespace

double
PriceLimits(const BusyLimits& limits,
            const Demands& demands,
            std::vector<double> weights,
            const std::vector<Flow>& flows,
            Budget& budget)
{
    return BusyPricing(limits, demands, std::move(weights)).Run(flows, budget);
}

} // namespace ns3::delaysched
