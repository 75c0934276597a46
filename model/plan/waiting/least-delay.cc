// SPDX-License-Identifier: GPL-2.0-only
//
// A turn that several links share needs more room, but fewer turns make a shorter period, and no
// queue waits while another's turn stays empty. So one turn per node is best at light load, and one
// per link near the capacity. Timetables from all of that range compete by their predicted delay.

#include "plan/waiting/least-delay.h"

#include "core/stated-limits.h"
#include "deployment/links.h"
#include "deployment/losses.h"
#include "deployment/separation.h"
#include "plan/lossy/planner.h"
#include "plan/planner.h"
#include "plan/planning.h"
#include "plan/tuning.h"
#include "plan/waiting/groups.h"
#include "plan/waiting/shared-turns.h"
#include "plan/waiting/turn-search.h"
#include "plan/waiting/uniform.h"
#include "plan/waiting/widening.h"

#include <cmath>
#include <exception>

namespace ns3::delaysched
{

namespace
{

/// The part of what is left of the budget for a first try of one kind of timetable.
constexpr double SHARE_OF_A_TRY = 0.04;
/// Each number of turns per sender that is tried exceeds the last by one and this part.
constexpr int64_t TURNS_STEP_DIVISOR = 4;
/// More are tried until this many in a row have gained nothing.
constexpr int FRUITLESS_GROUPINGS = 2;
/// Annealing gains only while the load is below this part of the capacity.
constexpr double FULLEST_FOR_ANNEALING = 0.65;
/// Where it follows, the best kind's second try gets this part of the budget.
constexpr double SHARE_BEFORE_ANNEALING = 0.2;
/// The budget is split among at least this many runs of annealing. Small sites afford the most.
constexpr int FEWEST_ANNEALINGS = 3;
constexpr int MOST_ANNEALINGS = 40;
/// A run's period differs from the best one's by up to this factor, and grows by it after a
/// failure.
constexpr double PERIOD_SPREAD = 1.2;

/// With the silence that the timetable search keeps, so that no plan is left without tolerance.
Deployment
Padded(Deployment deployment)
{
    if (!deployment.slot)
    {
        deployment.margin =
            MarginOf(deployment) + LongestPacket(deployment) / tuning::PADDING_PARTS / TICK * TICK;
    }
    return deployment;
}

/// Plans a lossless deployment whose packets have fixed lengths.
class DelayPlanner
{
  public:
    DelayPlanner(const Deployment& deployment, const SolveOptions& options, Budget& budget)
        : m_deployment(deployment),
          m_padded(Padded(deployment)),
          m_options(options),
          m_budget(budget),
          m_offered(LoadOf(deployment, options)),
          m_routes(RoutesByWeight(deployment, options)),
          m_longestPeriod(
              std::min(Duration(MAX_PERIOD_PICOS), options.maxPeriodTime.value_or(Duration::max())))
    {
        if (options.maxPeriod && deployment.slot)
        {
            m_longestPeriod =
                *deployment.slot * std::min(*options.maxPeriod, m_longestPeriod / *deployment.slot);
        }
    }

    /// If none carries the load, the plan that carries most. The known ones compete too.
    Plan Run(const std::vector<Plan>& known)
    {
        Try(PER_LINK, SHARE_OF_A_TRY);
        TryGroupings();
        const bool anneals = m_offered.load < FULLEST_FOR_ANNEALING * -m_startCost.second;
        if (!m_budget.Exhausted())
        {
            Try(m_bestKind, anneals ? SHARE_BEFORE_ANNEALING : 1);
        }
        // Only now, since they had more work than a try, and would decide the kind unfairly.
        for (const Plan& plan : known)
        {
            Attempt([&] { return Consider(plan); });
        }
        if (anneals)
        {
            Anneal();
        }
        if (!m_best)
        {
            std::rethrow_exception(m_failure);
        }
        return std::move(*m_best);
    }

  private:
    /// In place of a number of turns for the busiest sender.
    static constexpr int64_t PER_LINK = 0;

    /// The delay, and then the capacity, negated.
    using Cost = std::pair<double, double>;

    /// One kind of timetable may pass a limit, such as a cap on the period, that another keeps.
    template <typename Action>
    Cost Attempt(const Action& action)
    {
        try
        {
            return action();
        }
        catch (const Error&)
        {
            m_failure = m_failure ? m_failure : std::current_exception();
            return {HUGE_VAL, 0};
        }
    }

    Cost Consider(const Timetable& given, const std::vector<Route>& routes)
    {
        m_budget.Spend(STEPS_TO_PREDICT);
        Timetable timetable = Widened(m_padded, routes, given);
        const Cost cost{PredictedDelay(m_deployment, timetable, routes, m_offered),
                        -CapacityOf(m_deployment, timetable, routes, m_offered.shares)};
        if (&routes == &m_routes && cost < m_startCost)
        {
            m_start = timetable;
            m_startCost = cost;
        }
        if (!m_best || cost < m_cost)
        {
            Plan plan = PlanOfSharedTurns(m_deployment, m_options, std::move(timetable), routes);
            if (plan.timetable.period > m_longestPeriod)
            {
                throw InputError(
                    "the cap on the period is too short: a period that serves everyone is " +
                    FormatDuration(plan.timetable.period));
            }
            m_best = std::move(plan);
            m_cost = cost;
        }
        return cost;
    }

    Cost Consider(const Plan& plan)
    {
        // TDMA per node has our routes, as has every plan without flows.
        return m_deployment.flows.empty() || plan.kind == PlanKind::NODE_TDMA
                   ? Consider(plan.timetable, m_routes)
                   : Consider(plan.timetable, RoutesOf(plan));
    }

    Cost Try(int64_t kind, double fraction)
    {
        Budget share = m_budget.Share(fraction);
        const Cost before = m_cost;
        const Cost cost = Attempt([&] {
            if (kind != PER_LINK)
            {
                const std::vector<TurnGroup> groups = SplitIntoGroups(m_deployment, m_routes, kind);
                return Consider(PlaceGroups(m_deployment, groups, m_options, share), m_routes);
            }
            return Consider(PlanForThroughput(m_deployment, ForThroughput(m_options), share));
        });
        m_budget.Absorb(share);
        m_bestKind = m_cost < before ? kind : m_bestKind;
        return cost;
    }

    /// From one turn per sender, until each link has the turns that its packets ask for.
    void TryGroupings()
    {
        double most = 0;
        for (const LinkGroup& group : GroupsBySender(m_deployment, m_routes))
        {
            most = std::max(most, group.packets);
        }
        double lightest = most;
        for (const Route& route : m_routes)
        {
            lightest = std::min(lightest, static_cast<double>(route.packets));
        }
        Cost least{HUGE_VAL, 0};
        int fruitless = 0;
        for (int64_t turns = 1;
             static_cast<double>(turns) < most / lightest && fruitless < FRUITLESS_GROUPINGS &&
             (turns == 1 || !m_budget.Exhausted());
             turns += 1 + turns / TURNS_STEP_DIVISOR)
        {
            const Cost cost = Try(turns, SHARE_OF_A_TRY);
            fruitless = cost < least ? 0 : fruitless + 1;
            least = std::min(least, cost);
        }
    }

    void Anneal()
    {
        Random random(m_options.seed);
        double stretch = 1;
        for (int runs = 0, left = FEWEST_ANNEALINGS;
             runs < MOST_ANNEALINGS && left > 0 && !m_budget.Exhausted();
             ++runs)
        {
            Budget share = m_budget.Share(1.0 / left);
            const Duration period = std::chrono::duration_cast<Duration>(
                std::min<std::chrono::duration<double>>(m_longestPeriod, m_start.period * stretch));
            const std::optional<Timetable> found =
                SearchTurns(m_padded, m_routes, m_offered, m_start, period, random, share);
            m_budget.Absorb(share);
            left -= share.Exhausted() ? 1 : 0;
            if (found)
            {
                Attempt([&] { return Consider(*found, m_routes); });
            }
            stretch =
                found ? std::pow(PERIOD_SPREAD, 2 * Uniform(random) - 1) : stretch * PERIOD_SPREAD;
        }
    }

    const Deployment& m_deployment;
    Deployment m_padded;
    const SolveOptions& m_options;
    Budget& m_budget;
    OfferedLoad m_offered;
    std::vector<Route> m_routes;
    Duration m_longestPeriod;
    std::optional<Plan> m_best;
    Cost m_cost{HUGE_VAL, 0};
    Timetable m_start; ///< for annealing: the best on m_routes
    Cost m_startCost{HUGE_VAL, 0};
    int64_t m_bestKind = PER_LINK;
    std::exception_ptr m_failure;
};

/// Shorter packets wait less, and longer ones carry more, so both ends of a free length are tried.
std::vector<Duration>
LengthsForDelay(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    if (deployment.shortestPacket)
    {
        return {*deployment.shortestPacket, deployment.packet.value_or(*deployment.shortestPacket)};
    }
    if (deployment.packet)
    {
        return {*deployment.packet};
    }
    Budget share = budget.Share(SHARE_BEFORE_ANNEALING);
    const Duration packet =
        PlanForThroughput(deployment, ForThroughput(options), share).timing.packet;
    budget.Absorb(share);
    return {packet};
}

Plan
PlanLosslessForDelay(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    const Ranking ranking(deployment, options, HUGE_VAL);
    std::optional<Plan> best;
    const std::vector<Duration> lengths = LengthsForDelay(deployment, options, budget);
    for (size_t index = 0; index < lengths.size(); ++index)
    {
        Deployment fixed = deployment;
        fixed.packet = lengths[index];
        if (fixed.shortestPacket)
        {
            fixed.shortestPacket.reset();
            fixed.modem.reset();
            fixed.exactBitRate.reset();
        }
        Budget share = budget.Share(1 / static_cast<double>(lengths.size() - index));
        Plan plan = DelayPlanner(fixed, options, share).Run({});
        budget.Absorb(share);
        plan.deployment = deployment;
        if (!deployment.packet || !deployment.flows.empty())
        {
            plan.deployment.packet = fixed.packet;
        }
        ranking.Predict(plan);
        if (!best || ranking.Prefers(plan, *best))
        {
            best = std::move(plan);
        }
    }
    return std::move(best.value());
}

} // namespace

Proposal
PlanSharedTurns(const Problem& problem, const std::vector<Plan>& known, Budget& budget)
{
    const Deployment& deployment = problem.deployment;
    if (deployment.packet && !deployment.shortestPacket && !CountsArrivals(deployment))
    {
        return {{DelayPlanner(deployment, problem.asked, budget).Run(known)}};
    }
    return {{PlanForDelivery(deployment, problem.asked, budget, PlanLosslessForDelay)}};
}

} // namespace ns3::delaysched
