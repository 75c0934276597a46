// SPDX-License-Identifier: GPL-2.0-only
//
// Routes, then whole turns for them, then a timetable by any planner, then routes once more over
// the turns that it placed. Only placing a round shows its worth, so several race on small budgets.

#include "plan/lossy/planner.h"

#include "deployment/links.h"
#include "deployment/losses.h"
#include "plan/lossy/arrivals.h"
#include "plan/lossy/rounds.h"
#include "plan/planning.h"
#include "plan/ranking.h"
#include "plan/waiting/delay-model.h"
#include "plan/waiting/demand.h"
#include "solver/demands.h"
#include "solver/solve.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// The part of the budget for the race of the rounds. The winner is placed again with the rest.
constexpr double SHARE_OF_TRIALS = 0.55;
/// Rounds race while they are no more than this many, with no more than so many turns together.
/// Each set of routes gets one trial all the same.
constexpr size_t MOST_TRIALS = 12;
constexpr int64_t MOST_TURNS_IN_TRIALS = 1500;
/// Under a load: the part of the rest for each halving of the winner.
constexpr double SHARE_OF_A_SHORTER_ROUND = 0.15;
/// The part of the budget in which a sum or proportional fairness finds its shares.
constexpr double SHARE_OF_PILOT = 0.3;
/// The heaviest weight of a sum, in whole numbers. More follows the deliveries more closely.
constexpr double HEAVIEST_WORTH = 10000;

void
SetOwnPacket(Deployment& deployment, uint32_t link, Duration length)
{
    deployment.linkDetails.resize(deployment.links.size());
    deployment.linkDetails[link].packet = length;
}

class DeliveryPlanner
{
  public:
    /// With `length`, every turn that is free to choose takes that.
    DeliveryPlanner(const Deployment& deployment,
                    const SolveOptions& options,
                    const LosslessPlanner& planner,
                    const Ranking& ranking,
                    uint32_t burst,
                    std::optional<Duration> length)
        : m_deployment(deployment),
          m_options(options),
          m_planner(planner),
          m_ranking(ranking),
          m_burst(burst),
          m_weights(DemandWeights(deployment, options)),
          m_yields(YieldsOf(deployment))
    {
        if (length && !deployment.flows.empty())
        {
            m_deployment.packet = length;
        }
        m_lossless = WithoutLosses(m_deployment);
        if (length)
        {
            m_lossless.packet = length;
            m_lossless.shortestPacket.reset();
        }
        m_shortest = ShortestRoutes(m_deployment, m_yields, ToDoubles(m_weights));
    }

    Plan Run(Budget& budget) const
    {
        if (m_shortest.empty())
        {
            return Delivering(m_planner(m_lossless, m_options, budget), {}, budget);
        }
        if (IsSplitByWeights(m_options.objective))
        {
            auto routings = BalancedRoutes(m_deployment, m_yields, m_shortest, budget);
            routings.insert(routings.begin(), m_shortest);
            return Race(routings, budget);
        }
        const bool final = m_deployment.flows.empty() && !m_deployment.reliable;
        Budget share = budget.Share(final ? 1 : SHARE_OF_PILOT);
        Plan pilot = Pilot(share);
        budget.Absorb(share);
        std::vector<std::vector<RatedRoute>> routings{RatesIn(pilot)};
        if (routings[0].empty())
        {
            routings[0] = m_shortest;
        }
        if (final)
        {
            return Delivering(std::move(pilot), routings[0], budget);
        }
        if (m_options.objective == Objective::SUM)
        {
            routings.push_back({BestEarner()});
        }
        Plan best = Race(routings, budget);
        if (m_deployment.flows.empty() && AcknowledgesAll(pilot))
        {
            pilot = Delivering(std::move(pilot), routings[0], budget);
            return m_ranking.Prefers(best, pilot) ? best : pilot;
        }
        return best;
    }

  private:
    /// The route's transmissions for each packet that sets out.
    double CostOf(const RatedRoute& route) const
    {
        const std::vector<double> transmissions = TransmissionsAlong(m_yields, route.links);
        return std::accumulate(transmissions.begin(), transmissions.end(), 0.0);
    }

    /// What one transmission on the route adds to a sum.
    double WorthOf(const RatedRoute& route) const
    {
        return m_weights[route.demand].ToDouble() * SurvivalAlong(m_yields, route.links) /
               CostOf(route);
    }

    const RatedRoute& BestEarner() const
    {
        return *std::max_element(
            m_shortest.begin(),
            m_shortest.end(),
            [&](const auto& a, const auto& b) { return WorthOf(a) < WorthOf(b); });
    }

    /**
     * The planner's own answer to the objective, on the links of the shortest routes and with no
     * turns back. In a sum a demand is worth what arrives; proportional shares of time stay.
     */
    Plan Pilot(Budget& budget) const
    {
        SolveOptions options = m_options;
        options.weights.assign(m_weights.size(), 0);
        const double most = WorthOf(BestEarner());
        std::vector<uint32_t> links;
        Deployment site = m_lossless;
        site.flows.clear();
        for (size_t index = 0; index < m_shortest.size(); ++index)
        {
            const RatedRoute& route = m_shortest[index];
            const double worth = most > 0 ? WorthOf(route) / most : 1;
            options.weights[m_deployment.flows.empty() ? route.demand : index] =
                options.objective == Objective::SUM
                    ? Rational(std::llround(std::ceil(HEAVIEST_WORTH * worth)) *
                               static_cast<int64_t>(route.links.size()))
                    : m_weights[route.demand];
            if (!m_deployment.flows.empty())
            {
                site.flows.push_back(m_deployment.flows[route.demand]);
                links.insert(links.end(), route.links.begin(), route.links.end());
            }
        }
        if (!site.flows.empty())
        {
            options.weights.resize(site.flows.size());
            std::sort(links.begin(), links.end());
            links.erase(std::unique(links.begin(), links.end()), links.end());
            site = WithLinks(std::move(site), links);
        }
        return m_planner(site, options, budget);
    }

    /// The shortest routes, each with as many transmissions as the pilot gives its demand.
    std::vector<RatedRoute> RatesIn(const Plan& pilot) const
    {
        const std::vector<int64_t> packets =
            PacketsPerFlow(pilot.solution.routes, m_weights.size());
        std::vector<RatedRoute> routes;
        for (size_t index = 0; index < m_shortest.size(); ++index)
        {
            RatedRoute route = m_shortest[index];
            if (const int64_t count = packets[m_deployment.flows.empty() ? route.demand : index];
                count > 0)
            {
                route.launched = static_cast<double>(count * route.links.size()) / CostOf(route);
                routes.push_back(std::move(route));
            }
        }
        return routes;
    }

    bool AcknowledgesAll(const Plan& pilot) const
    {
        const std::vector<HopYield> yields = YieldsUnder(m_deployment, pilot.timetable);
        return std::all_of(pilot.solution.routes.begin(),
                           pilot.solution.routes.end(),
                           [&](const Route& route) { return yields[route.flow].usable; });
    }

    /// A round to place or, without one, the planner's own answer for clean links.
    using Entrant = std::optional<WeightedRound>;

    struct Leader
    {
        Entrant entrant;
        std::optional<Plan> plan{};
    };

    std::vector<Entrant> EntrantsFor(const std::vector<std::vector<RatedRoute>>& routings) const
    {
        std::vector<Entrant> entrants;
        int64_t turns = 0;
        for (WeightedRound& round :
             PromisingRounds(m_deployment, m_yields, m_burst, routings, m_ranking.GetPreference()))
        {
            turns = std::accumulate(round.turns.begin(), round.turns.end(), turns);
            if (entrants.size() == MOST_TRIALS ||
                (turns > MOST_TURNS_IN_TRIALS && entrants.size() >= routings.size()))
            {
                break;
            }
            entrants.emplace_back(std::move(round));
        }
        // Only that chooses routes and turns together. It leaves no room for acknowledgements.
        if (!m_deployment.flows.empty() && !m_deployment.reliable)
        {
            entrants.emplace_back();
        }
        return entrants;
    }

    Plan Race(const std::vector<std::vector<RatedRoute>>& routings, Budget& budget) const
    {
        const std::vector<Entrant> entrants = EntrantsFor(routings);
        Leader leader{entrants[0]};
        if (entrants.size() > 1 || m_ranking.Load())
        {
            Budget race = budget.Share(SHARE_OF_TRIALS);
            for (size_t left = entrants.size(); left > 0; --left)
            {
                Challenge(leader,
                          entrants[entrants.size() - left],
                          race,
                          1 / static_cast<double>(left));
            }
            budget.Absorb(race);
        }
        if (!leader.plan)
        {
            return Placed(leader.entrant.value(), budget);
        }
        if (m_ranking.Load())
        {
            TryShorterRounds(leader, budget);
        }
        Challenge(leader, leader.entrant, budget, 1);
        return std::move(leader.plan.value());
    }

    /// A light load needs no exact shares, and waits less in a shorter round.
    void TryShorterRounds(Leader& leader, Budget& budget) const
    {
        while (leader.entrant)
        {
            std::vector<RatedRoute> routes = leader.entrant->routes;
            for (RatedRoute& route : routes)
            {
                route.launched /= 2;
            }
            const WeightedRound half = RoundFor(m_deployment, m_yields, m_burst, std::move(routes));
            if (half.turns == leader.entrant->turns ||
                !Challenge(leader, half, budget, SHARE_OF_A_SHORTER_ROUND))
            {
                return;
            }
        }
    }

    /// Places the entrant on this part of the budget. \return whether it has taken the lead
    bool Challenge(Leader& leader, Entrant entrant, Budget& budget, double part) const
    {
        if (budget.Exhausted())
        {
            return false;
        }
        Budget share = budget.Share(part);
        std::optional<Plan> plan = TryToPlace(entrant, share);
        budget.Absorb(share);
        if (!plan || (leader.plan && !m_ranking.Prefers(*plan, *leader.plan)))
        {
            return false;
        }
        leader = {std::move(entrant), std::move(plan)};
        return true;
    }

    /// A round may pass a limit, such as a cap on the period, that another keeps.
    std::optional<Plan> TryToPlace(const Entrant& entrant, Budget& budget) const
    {
        try
        {
            return entrant ? Placed(*entrant, budget) : PlacedAsIfClean(budget);
        }
        catch (const Error&)
        {
            return std::nullopt;
        }
    }

    /// Nothing if its routes use a dead link.
    std::optional<Plan> PlacedAsIfClean(Budget& budget) const
    {
        Plan plan = m_planner(m_lossless, m_options, budget);
        std::vector<RatedRoute> routes;
        for (const auto& [flow, links, packets] : RoutesOf(plan))
        {
            const double survival = SurvivalAlong(m_yields, links);
            if (survival == 0)
            {
                return std::nullopt;
            }
            const double ifAllArrived = static_cast<double>(packets);
            routes.push_back(
                {flow,
                 links,
                 IsSplitByWeights(m_options.objective) ? ifAllArrived / survival : ifAllArrived});
        }
        return Delivering(std::move(plan), std::move(routes), budget);
    }

    Plan Placed(const WeightedRound& round, Budget& budget) const
    {
        Deployment site = m_lossless;
        site.flows.clear();
        SolveOptions options = m_options;
        options.objective =
            IsSplitByWeights(options.objective) ? options.objective : Objective::MAX_MIN;
        options.method = options.method == Method::OPTIMAL_RATE ? Method::EXACT : options.method;
        options.weights.assign(round.turns.begin(), round.turns.end());
        double onAir = 0;
        for (uint32_t link = 0; link < site.links.size(); ++link)
        {
            // A cap in slots needs a grid, and so turns of one length.
            if (const std::optional<Duration> ack =
                    round.answered[link] > 0 && !options.maxPeriod
                        ? AckTime(m_deployment, round.answered[link])
                        : std::nullopt)
            {
                SetOwnPacket(site, link, *ack);
            }
            onAir += static_cast<double>(round.turns[link]) * SecondsOn(site, link);
        }
        double created = 0;
        for (const RatedRoute& route : round.routes)
        {
            created += route.launched * (m_deployment.flows.empty()
                                             ? SecondsOn(site, route.demand)
                                             : ToSeconds(site.packet.value_or(Duration(1))));
        }
        if (options.load)
        {
            *options.load *= onAir / created;
        }
        for (LinkDetail& detail : site.linkDetails)
        {
            detail.onlyAcks = false;
        }
        return Delivering(m_planner(site, options, budget), round.routes, budget);
    }

    /// Where the planner chooses the packet, all are equally long, and any unit will do.
    static double SecondsOn(const Deployment& site, uint32_t link)
    {
        return ToSeconds(site.packet ? PacketOf(site, link) : Duration(1));
    }

    /// The lossless planner's plan as one of the true deployment, without its claims.
    Plan Delivering(Plan plan, std::vector<RatedRoute> routes, Budget& budget) const
    {
        const std::optional<Duration> packet = plan.deployment.packet;
        plan.deployment = m_deployment;
        plan.deployment.packet = m_deployment.packet ? m_deployment.packet : packet;
        plan.grids.clear();
        plan.scoreBound.reset();
        // A count of frames says nothing of what arrives.
        plan.onGrid =
            plan.onGrid && plan.kind == PlanKind::DELAY_AWARE && !m_deployment.shortestPacket;
        if (!plan.onGrid)
        {
            plan.timing.slot = {};
        }
        Solution& solution = plan.solution;
        solution = {m_options.objective, std::move(solution.schedule), 0, 0, false, {}, {}};
        solution.routes =
            RoutesOverTurns(plan, std::move(routes), IsSplitByWeights(m_options.objective), budget);
        CountArrivals(plan, m_weights);
        plan.predictedDelay.reset();
        m_ranking.Predict(plan);
        return plan;
    }

    Deployment m_deployment;
    const SolveOptions& m_options;
    const LosslessPlanner& m_planner;
    const Ranking& m_ranking;
    uint32_t m_burst;
    std::vector<Rational> m_weights;
    std::vector<HopYield> m_yields;
    Deployment m_lossless;
    std::vector<RatedRoute> m_shortest;
};

/// The lengths to try. A relayed or resent packet must fit every turn, so those keep to one.
std::vector<std::optional<Duration>>
LengthsToTry(const Deployment& deployment)
{
    if (!deployment.shortestPacket || (deployment.flows.empty() && !deployment.reliable))
    {
        return {std::nullopt};
    }
    const Duration shortest = *deployment.shortestPacket;
    const Duration longest = deployment.packet.value_or(shortest);
    const Duration between = std::chrono::round<std::chrono::nanoseconds>(
        FromSeconds(std::sqrt(ToSeconds(shortest) * ToSeconds(longest))));
    return {longest, std::clamp(between, shortest, longest), shortest};
}

} // namespace

Plan
PlanForDelivery(const Deployment& deployment,
                const SolveOptions& options,
                Budget& budget,
                const LosslessPlanner& planner,
                uint32_t burst)
{
    if (!CountsArrivals(deployment))
    {
        return planner(deployment, options, budget);
    }
    if (options.objective != Objective::DELAY)
    {
        CheckSolveOptions(options, !deployment.flows.empty());
    }
    RequireShortWeights(ServedPartOf(deployment, options).weights);
    const Ranking ranking(deployment, options, HUGE_VAL);
    std::optional<Plan> best;
    const std::vector<std::optional<Duration>> lengths = LengthsToTry(deployment);
    for (size_t index = 0; index < lengths.size(); ++index)
    {
        Budget share = budget.Share(1 / static_cast<double>(lengths.size() - index));
        try
        {
            if (Plan plan =
                    DeliveryPlanner(deployment, options, planner, ranking, burst, lengths[index])
                        .Run(share);
                !best || ranking.Prefers(plan, *best))
            {
                best = std::move(plan);
            }
        }
        catch (const Error&)
        {
            // Shorter packets may fit a cap on the period, or a link's own length.
            if (!best && index + 1 == lengths.size())
            {
                throw;
            }
        }
        budget.Absorb(share);
    }
    RequireLossless(best.value());
    return std::move(best.value());
}

Plan
LaidOutAnew(Plan plan, const std::function<Plan(Plan)>& layOut)
{
    const Plan before = plan;
    plan.deployment = WithoutLosses(std::move(plan.deployment));
    for (size_t entry = 0; entry < plan.timetable.entries.size(); ++entry)
    {
        if (const uint32_t link = plan.timetable.entries[entry].link;
            LengthOf(plan.timetable, entry) != PacketOf(plan.deployment, link))
        {
            SetOwnPacket(plan.deployment, link, LengthOf(plan.timetable, entry));
        }
    }
    plan = layOut(std::move(plan));
    plan.deployment = before.deployment;
    // All rates change in one ratio, which the score has followed. Its weights are not known here.
    const double score = plan.score;
    CountArrivals(plan, DemandWeights(plan.deployment, {}));
    plan.score = score;
    return plan;
}

std::vector<std::vector<uint32_t>>
FewestTransmissions(const Deployment& deployment)
{
    if (deployment.flows.empty() || !CountsArrivals(deployment))
    {
        return FewestHops(deployment);
    }
    std::vector<std::vector<uint32_t>> routes;
    for (RatedRoute& route : ShortestRoutes(deployment,
                                            YieldsOf(deployment),
                                            std::vector(deployment.flows.size(), 1.0)))
    {
        routes.push_back(std::move(route.links));
    }
    return routes;
}

} // namespace ns3::delaysched
