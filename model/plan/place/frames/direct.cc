// SPDX-License-Identifier: GPL-2.0-only

// Where all links conflict, each frame holds one hop, and the best shares are known: max-min gives
// packets by weight, proportional fairness gives time by weight, and a sum gives all to the demand
// that earns most per frame. Elsewhere those shares are a start, and a clique bounds them.

#include "plan/place/frames/direct.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "plan/place/frames/packing.h"
#include "solver/demands.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// Up to this many packets for the least share, exact shares come before a shorter period.
constexpr double MOST_PACKETS_FOR_EXACTNESS = 12;
/// Beyond that, each scale tried is this much larger than the last.
constexpr double SCALE_GROWTH = 1.05;
/// Shares this close to a whole number are taken for it; exactness is then checked in integers.
constexpr double WHOLE_WITHIN = 1e-12;
/// More transmissions than this take long to pack, and make waits that nobody would accept.
constexpr int64_t MOST_PACKED = 100000;
/// The part of the budget for packing, where the solver follows.
constexpr double SHARE_BEFORE_SOLVER = 0.15;
/// With more conflicts, the solver's set-up takes seconds and its max-min frames stay worse.
constexpr size_t MOST_CONFLICTS_TO_SOLVE = 1000000;
/// The routes are priced in whole microseconds.
constexpr double PRICES_PER_SECOND = 1e6;

class DirectPacker
{
  public:
    DirectPacker(const ServedPart& part,
                 const Demands& demands,
                 const std::vector<double>& frameSeconds)
        : m_demands(demands)
    {
        Weights prices;
        for (uint32_t link : part.links)
        {
            prices.push_back(frameSeconds.empty()
                                 ? 1
                                 : std::llround(std::ceil(frameSeconds[link] * PRICES_PER_SECOND)));
        }
        m_paths = demands.CheapestPaths(prices);
    }

    /// Whole packets near the best shares, in at most `most` transmissions; empty if impossible.
    std::vector<Route> Apportion(double gap, int64_t most) const
    {
        if (m_demands.GetObjective() == Objective::SUM)
        {
            const uint32_t best = BestEarner();
            const std::vector<Route> routes{{best, m_paths[best].links, 1}};
            return Transmissions(routes) <= most ? routes : std::vector<Route>();
        }
        std::vector<double> shares;
        for (uint32_t demand = 0; demand < m_paths.size(); ++demand)
        {
            shares.push_back(static_cast<double>(m_demands.GetWeights()[demand]) /
                             static_cast<double>(Divisor(demand)));
        }
        const auto [least, greatest] = std::minmax_element(shares.begin(), shares.end());
        double scale = 1;
        while (scale * *greatest > *least && Transmissions(Scaled(shares, scale / *least)) > most)
        {
            scale /= SCALE_GROWTH;
        }
        std::vector<Route> best;
        double bestPart = 0;
        for (; scale <= MOST_PACKETS_FOR_EXACTNESS || bestPart < 1 - gap;
             scale = std::max(scale + 1, std::floor(scale * SCALE_GROWTH)))
        {
            std::vector<Route> routes = Scaled(shares, scale / *least);
            if (Transmissions(routes) > most)
            {
                break;
            }
            if (IsExact(routes))
            {
                return routes;
            }
            if (const double part = PartReached(routes, shares);
                part > bestPart && bestPart < 1 - gap)
            {
                bestPart = part;
                best = std::move(routes);
            }
        }
        return best;
    }

    /// Whether the packets are exactly in the proportions that are best if all links conflict.
    bool IsExact(const std::vector<Route>& routes) const
    {
        const Weights& weights = m_demands.GetWeights();
        return m_demands.GetObjective() == Objective::SUM ||
               std::all_of(routes.begin(), routes.end(), [&](const Route& route) {
                   return Wide{route.packets} * Divisor(route.flow) * weights[0] ==
                          Wide{routes[0].packets} * Divisor(0) * weights[route.flow];
               });
    }

  private:
    int64_t Divisor(uint32_t demand) const
    {
        return m_demands.GetObjective() == Objective::PROPORTIONAL ? m_paths[demand].price : 1;
    }

    uint32_t BestEarner() const
    {
        const Weights& weights = m_demands.GetWeights();
        uint32_t best = 0;
        for (uint32_t demand = 1; demand < m_paths.size(); ++demand)
        {
            if (Wide{weights[demand]} * m_paths[best].price >
                Wide{weights[best]} * m_paths[demand].price)
            {
                best = demand;
            }
        }
        return best;
    }

    std::vector<Route> Scaled(const std::vector<double>& shares, double scale) const
    {
        std::vector<Route> routes;
        for (uint32_t demand = 0; demand < shares.size(); ++demand)
        {
            const double packets = std::ceil(shares[demand] * scale * (1 - WHOLE_WITHIN));
            routes.push_back({demand,
                              m_paths[demand].links,
                              std::llround(std::min<double>(packets, MOST_PACKED + 1))});
        }
        return routes;
    }

    /// The part of its share of the time that every demand gets at least.
    double PartReached(const std::vector<Route>& routes, const std::vector<double>& shares) const
    {
        double least = HUGE_VAL;
        double ideal = 0;
        double taken = 0;
        for (const Route& route : routes)
        {
            const auto price = static_cast<double>(m_paths[route.flow].price);
            least = std::min(least, static_cast<double>(route.packets) / shares[route.flow]);
            ideal += shares[route.flow] * price;
            taken += static_cast<double>(route.packets) * price;
        }
        return least * ideal / taken;
    }

    static int64_t Transmissions(const std::vector<Route>& routes)
    {
        int64_t count = 0;
        for (const Route& route : routes)
        {
            count += route.packets * static_cast<int64_t>(route.links.size());
        }
        return count;
    }

    const Demands& m_demands;
    std::vector<PricedPath> m_paths;
};

/// What follows because a frame holds at most one of these links.
Rational
BoundOfClique(const Demands& demands, const std::vector<uint32_t>& clique)
{
    Prices prices{Weights(demands.LinkCount()), 1};
    for (uint32_t link : clique)
    {
        prices.numerators[link] = 1;
    }
    if (demands.GetObjective() != Objective::SUM)
    {
        return std::min(demands.TrivialBound(), demands.Bound(prices, 1));
    }
    Rational most;
    auto weight = demands.GetWeights().begin();
    for (const PricedPath& path : demands.CheapestPaths(prices.numerators))
    {
        if (path.price == 0)
        {
            return demands.TrivialBound();
        }
        most = std::max(most, Rational(*weight++, path.price));
    }
    return most;
}

/// The links that start or end where the flows' weight is greatest, such as at a sink.
std::vector<uint32_t>
LinksAtBusiestEnd(const ServedPart& part)
{
    const Deployment& deployment = part.deployment;
    std::vector<double> weightAt(deployment.nodes.size());
    for (size_t flow = 0; flow < deployment.flows.size(); ++flow)
    {
        weightAt[deployment.flows[flow].from] += part.weights[flow].ToDouble();
        weightAt[deployment.flows[flow].to] += part.weights[flow].ToDouble();
    }
    const auto node = static_cast<uint32_t>(std::max_element(weightAt.begin(), weightAt.end()) -
                                            weightAt.begin());
    std::vector<uint32_t> links;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        if (deployment.links[link].sender == node || deployment.links[link].receiver == node)
        {
            links.push_back(link);
        }
    }
    return links;
}

/// The solution for the served part, in the indices and the weights of the whole.
Solution
ForWhole(Solution solution, Frames frames, const ServedPart& part, size_t links, Rational unit)
{
    for (std::vector<uint32_t>& frame : frames)
    {
        for (uint32_t& link : frame)
        {
            link = part.links[link];
        }
    }
    solution.schedule = ScheduleOf(frames, links);
    for (Route& route : solution.routes)
    {
        part.ToWhole(route.flow, route.links);
    }
    unit = UnitOfValue(solution.objective, unit);
    solution.value = solution.value * unit;
    solution.upperBound = solution.upperBound * unit;
    return solution;
}

} // namespace

std::optional<DirectFrames>
PackDirectly(const Deployment& deployment,
             const SolveOptions& options,
             const std::vector<double>& frameSeconds,
             Budget& budget)
{
    const ServedPart part = ServedPartOf(deployment, ForSolver(deployment, options));
    const WholeNumbers weights = At("weights", [&] { return ToWholeNumbers(part.weights); });
    if (part.demands.empty() ||
        *std::max_element(weights.multiples.begin(), weights.multiples.end()) > MAX_WEIGHT)
    {
        return std::nullopt;
    }
    const Demands demands(options.objective,
                          weights.multiples,
                          part.deployment.links,
                          part.deployment.flows);
    const DirectPacker direct(part, demands, frameSeconds);
    const int64_t mostFrames =
        std::min({options.maxPeriod.value_or(MOST_PACKED),
                  MOST_PACKED,
                  MAX_SCHEDULE_CELLS / static_cast<int64_t>(deployment.links.size())});
    Solution solution;
    solution.objective = options.objective;
    solution.routes = direct.Apportion(options.gap, mostFrames);
    if (solution.routes.empty())
    {
        return std::nullopt;
    }
    const std::vector<int64_t> counts = PacketsPerLink(solution.routes, part.links.size());
    const FramePacker packer(part.deployment);
    const bool allConflict = packer.AllConflict();
    const bool worthSolving =
        !allConflict && (demands.IsRouted() || options.objective != Objective::MAX_MIN ||
                         packer.ConflictCount() <= MOST_CONFLICTS_TO_SOLVE);
    const bool exact = allConflict && frameSeconds.empty() && direct.IsExact(solution.routes);
    std::vector<uint32_t> clique(counts.size());
    Frames frames;
    if (allConflict)
    {
        std::iota(clique.begin(), clique.end(), 0);
        for (uint32_t link : clique)
        {
            frames.insert(frames.end(), counts[link], {link});
        }
    }
    else
    {
        clique = packer.HeavyClique(counts);
        size_t fewest = 0;
        for (uint32_t link : clique)
        {
            fewest += frameSeconds.empty() ? counts[link] : 0;
        }
        Budget share = budget.Share(worthSolving ? SHARE_BEFORE_SOLVER : 1);
        frames = packer.Pack(counts, fewest, options.seed, share);
        budget.Absorb(share);
    }
    if (!allConflict && !demands.IsRouted())
    {
        // Capacity that the objective leaves over is still worth using.
        packer.Fill(frames);
        solution.routes = SingleHopRoutes(ScheduleOf(frames, counts.size()).Counts());
    }
    solution.value = demands.Value(solution.routes, static_cast<int64_t>(frames.size()));
    solution.upperBound = exact ? solution.value : BoundOfClique(demands, clique);
    if (!allConflict && demands.IsRouted())
    {
        solution.upperBound =
            std::min(solution.upperBound, BoundOfClique(demands, LinksAtBusiestEnd(part)));
    }
    solution.optimal = solution.value == solution.upperBound;
    const bool settled = solution.optimal && frameSeconds.empty();
    return DirectFrames{ForWhole(std::move(solution),
                                 EvenlySpread(std::move(frames)),
                                 part,
                                 deployment.links.size(),
                                 weights.unit),
                        worthSolving && !settled};
}

} // namespace ns3::delaysched
