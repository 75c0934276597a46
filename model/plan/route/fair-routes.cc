// SPDX-License-Identifier: GPL-2.0-only
//
// A linear program with one column for each route. The prices of its limits show which route to
// add.

#include "plan/route/fair-routes.h"

#include "plan/route/cheapest.h"
#include "solver/bounds/linear-program.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// With more routes, one program takes seconds, and rounding their shares costs little anyway.
constexpr size_t MOST_ROUTES_TO_IMPROVE = 400;
/// Rounds of adding routes. Later ones gain next to nothing.
constexpr int MOST_ROUTE_ROUNDS = 30;
/// What all transmissions together cost, as a part of the objective. It rules out idle detours.
constexpr double COST_OF_SENDING = 1e-3;
/// A route with less than this part of its flow is dropped.
constexpr double LEAST_PART_OF_A_FLOW = 1e-3;

/// Its unit is the given routes, scaled to fit the limits. A column is the part of a flow's share.
class FairRouteProgram
{
  public:
    FairRouteProgram(const std::vector<HopYield>& yields,
                     const LinkLimits& limits,
                     std::vector<double> shares,
                     double transmissions)
        : m_yields(yields),
          m_limits(limits),
          m_shares(std::move(shares)),
          m_sending(COST_OF_SENDING / transmissions),
          m_rowOfFlow(m_shares.size())
    {
        const int level = m_program.AddColumn(1);
        for (double most : limits.most)
        {
            m_program.AddRow({}, most);
        }
        for (size_t flow = 0; flow < m_shares.size(); ++flow)
        {
            m_rowOfFlow[flow] = m_shares[flow] > 0 ? m_program.AddRow({{level, 1.0}}, 0) : -1;
        }
    }

    /// \return whether any route was new
    bool Add(std::vector<RatedRoute> routes)
    {
        const size_t before = m_routes.size();
        for (RatedRoute& route : routes)
        {
            if (!m_known.emplace(route.demand, route.links).second)
            {
                continue;
            }
            route.launched = m_shares[route.demand] / SurvivalAlong(m_yields, route.links);
            const std::vector<double> transmissions = TransmissionsAlong(m_yields, route.links);
            std::map<int, double> terms{{m_rowOfFlow[route.demand], -1.0}};
            double cost = 0;
            for (size_t hop = 0; hop < route.links.size(); ++hop)
            {
                const double sent = route.launched * transmissions[hop];
                cost += sent * m_sending;
                for (const auto& [limit, part] : m_limits.ofLink[route.links[hop]])
                {
                    terms[limit] += sent * part;
                }
            }
            m_program.AddColumn(-cost, {terms.begin(), terms.end()});
            m_routes.push_back(std::move(route));
        }
        return m_routes.size() > before;
    }

    bool Solve(Budget& budget)
    {
        return m_program.Solve(budget);
    }

    std::vector<double> LinkPrices() const
    {
        std::vector<double> prices(m_yields.size(), m_sending);
        for (size_t link = 0; link < prices.size(); ++link)
        {
            for (const auto& [limit, part] : m_limits.ofLink[link])
            {
                prices[link] += m_program.PriceOf(limit) * part;
            }
        }
        return prices;
    }

    /// Those in use; none if nothing was solved.
    std::vector<RatedRoute> Routes() const
    {
        std::vector<RatedRoute> routes;
        for (size_t index = 0; index < m_routes.size(); ++index)
        {
            if (const double part = m_program.ValueOf(static_cast<int>(index) + 1);
                part > LEAST_PART_OF_A_FLOW * m_program.ValueOf(0))
            {
                routes.push_back(m_routes[index]);
                routes.back().launched *= part;
            }
        }
        std::stable_sort(routes.begin(), routes.end(), [](const auto& a, const auto& b) {
            return a.demand < b.demand;
        });
        return routes;
    }

  private:
    const std::vector<HopYield>& m_yields;
    const LinkLimits& m_limits;
    std::vector<double> m_shares;
    double m_sending;
    std::vector<int> m_rowOfFlow;
    LinearProgram m_program;
    std::vector<RatedRoute> m_routes;
    std::set<std::pair<uint32_t, std::vector<uint32_t>>> m_known;
};

} // namespace

std::vector<double>
LinkLimits::Fills(const std::vector<double>& transmissions) const
{
    std::vector<double> fills(most.size());
    for (size_t link = 0; link < ofLink.size(); ++link)
    {
        for (const auto& [limit, part] : ofLink[link])
        {
            fills[limit] += part * transmissions[link];
        }
    }
    return fills;
}

bool
AreFewRoutes(const std::vector<RatedRoute>& routes)
{
    return routes.size() <= MOST_ROUTES_TO_IMPROVE;
}

std::vector<RatedRoute>
FairestRoutes(const Deployment& deployment,
              const std::vector<HopYield>& yields,
              const LinkLimits& limits,
              std::vector<RatedRoute> routes,
              Budget& budget)
{
    if (deployment.flows.empty() || routes.empty() || !AreFewRoutes(routes))
    {
        return routes;
    }
    const std::vector<double> loads = TransmissionsPerLink(yields, routes);
    const std::vector<double> fills = limits.Fills(loads);
    double scale = HUGE_VAL;
    for (size_t limit = 0; limit < fills.size(); ++limit)
    {
        scale = fills[limit] > 0 && limits.most[limit] > 0
                    ? std::min(scale, limits.most[limit] / fills[limit])
                    : scale;
    }
    if (scale == HUGE_VAL)
    {
        return routes;
    }
    std::vector<double> shares(deployment.flows.size());
    for (const RatedRoute& route : routes)
    {
        shares[route.demand] += scale * route.launched * SurvivalAlong(yields, route.links);
    }
    FairRouteProgram program(yields,
                             limits,
                             shares,
                             scale * std::accumulate(loads.begin(), loads.end(), 0.0));
    bool grown = program.Add(routes);
    for (int round = 0; grown && round < MOST_ROUTE_ROUNDS && program.Solve(budget); ++round)
    {
        grown = program.Add(CheapestRoutes(deployment, yields, program.LinkPrices(), shares));
    }
    std::vector<RatedRoute> fairest = program.Routes();
    return fairest.empty() ? routes : fairest;
}

} // namespace ns3::delaysched
