// SPDX-License-Identifier: GPL-2.0-only
//
// The TDMA that modems run: each node in turn sends a burst to whichever neighbours it has packets
// for. A node starts when every earlier one that it could collide with has ended, and the least
// safe guard between the two has passed. Where all hear each other, that guard is about their
// distance, so a good order is a short tour.

#include "plan/place/node-tdma.h"

#include "core/integers.h"
#include "core/random.h"
#include "core/stated-limits.h"
#include "plan/evaluate/delay-model.h"
#include "plan/evaluate/proportions.h"
#include "plan/problem/clearances.h"
#include "plan/problem/demands.h"
#include "plan/problem/timetables.h"
#include "plan/size/groups.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// Changes of the order that are tried for each pair of senders, and the most steps for them all.
constexpr size_t REORDERINGS_PER_PAIR = 50;
constexpr size_t MOST_STEPS_FOR_AN_ORDER = 30000000;
/// Each burst that is tried exceeds the last by one packet and this part.
constexpr int64_t BURST_STEP_DIVISOR = 8;
/// No longer burst is tried once a period has this many turns.
constexpr int64_t MOST_TURNS_IN_BURSTS = 100000;
/// Nor once the delay is this many times the least so far.
constexpr double HOPELESS_DELAY = 1.5;

constexpr Duration NO_CONFLICT = Duration::min();

class NodeTdma
{
  public:
    NodeTdma(const Workload& workload, Budget& budget)
        : m_problem(workload.GetProblem()),
          m_deployment(workload.GetDeployment()),
          m_hops(workload.GetProblem().hops),
          m_routes(workload.Routes()),
          m_offered(workload.GetProblem().offered.value_or(OfferedLoad())),
          m_budget(budget),
          m_random(workload.GetProblem().options.seed),
          m_groups(LoadsBySender(m_deployment, workload.Loads())),
          m_groupOf(m_deployment.links.size())
    {
        for (uint32_t group = 0; group < m_groups.size(); ++group)
        {
            m_heaviest = std::max(m_heaviest, m_groups[group].sends);
            for (const uint32_t link : m_groups[group].Links())
            {
                m_links.push_back(link);
                m_groupOf[link] = group;
            }
        }
        std::sort(m_links.begin(), m_links.end());
        FindGuards();
    }

    Timetable Run()
    {
        // The best order depends a little on the bursts, and they on it.
        if (!SetBurst(1))
        {
            throw LimitError("seconds in one period: a turn for each node passes the limit of " +
                             std::to_string(MAX_PERIOD_SECONDS));
        }
        OrderByEarliestStart();
        if (m_offered.load > 0)
        {
            m_proportions =
                RoutesOverTurns(m_deployment, {ToTimetable()}, m_routes, false, m_budget);
        }
        ImproveOrder();
        if (ChooseBurst() > 1)
        {
            ImproveOrder();
            ChooseBurst();
        }
        return ToTimetable();
    }

  private:
    /// When each group's burst starts.
    struct Layout
    {
        std::vector<Duration> starts;
        Duration period{};
    };

    Duration& Guard(size_t first, size_t second)
    {
        return m_guards[first * m_groups.size() + second];
    }

    void FindGuards()
    {
        const size_t count = m_groups.size();
        RequireAtMost(count * count, MAX_COLLIDING_PAIRS, "pairs of senders");
        m_guards.assign(count * count, NO_CONFLICT);
        std::vector<std::vector<uint32_t>> groupsOf(m_deployment.nodes.size());
        for (uint32_t group = 0; group < count; ++group)
        {
            groupsOf[m_deployment.links[m_groups[group].links[0].link].sender].push_back(group);
        }
        ForEachClearance(m_deployment,
                         m_links,
                         {},
                         [&](uint32_t link, const std::vector<Clearance>& clearances) {
                             const uint32_t own = m_groupOf[link];
                             for (const auto& [node, before, after] : clearances)
                             {
                                 for (const uint32_t other : groupsOf[node])
                                 {
                                     Guard(other, own) = std::max(Guard(other, own), before);
                                     Guard(own, other) = std::max(Guard(own, other), after);
                                 }
                             }
                         });
    }

    /// The busiest group gets this many turns, and the others enough to keep up with it.
    /// \return whether that is within the limits
    bool SetBurst(int64_t burst)
    {
        m_turns.clear();
        m_spans.clear();
        double seconds = 0;
        for (size_t group = 0; group < m_groups.size(); ++group)
        {
            const int64_t turns = m_turns.emplace_back(std::llround(
                std::ceil(static_cast<double>(burst) * m_groups[group].sends / m_heaviest)));
            const Duration pitch = m_groups[group].length + Guard(group, group);
            seconds += ToSeconds(pitch) * static_cast<double>(turns);
            if (seconds > MAX_PERIOD_SECONDS)
            {
                return false;
            }
            m_spans.push_back(pitch * turns - Guard(group, group));
        }
        return burst <= MAX_BURST &&
               std::accumulate(m_turns.begin(), m_turns.end(), int64_t{0}) <= MOST_TURNS_IN_BURSTS;
    }

    /// From the start of one burst to that of a later one. Only one of them is on at a time.
    Duration Distance(size_t first, size_t second)
    {
        const Duration guard = Guard(first, second);
        return guard == NO_CONFLICT ? -Duration(MAX_PERIOD_PICOS)
                                    : m_spans[first] + std::max(guard, Duration{});
    }

    Layout LayOut(const std::vector<uint32_t>& order)
    {
        Layout layout{std::vector<Duration>(order.size())};
        for (size_t place = 0; place < order.size(); ++place)
        {
            const uint32_t group = order[place];
            Duration& start = layout.starts[group];
            for (size_t earlier = 0; earlier < place; ++earlier)
            {
                start = std::max(start,
                                 layout.starts[order[earlier]] + Distance(order[earlier], group));
            }
            RequireAtMost(start / std::chrono::seconds(1),
                          MAX_PERIOD_SECONDS,
                          "seconds in one period");
            for (size_t earlier = 0; earlier <= place; ++earlier)
            {
                layout.period = std::max(layout.period,
                                         start + Distance(group, order[earlier]) -
                                             layout.starts[order[earlier]]);
            }
        }
        return layout;
    }

    void OrderByEarliestStart()
    {
        std::vector<uint32_t> waiting(m_groups.size());
        std::iota(waiting.begin(), waiting.end(), 0);
        // Of equal starts, that which leaves the least silence at the receivers comes first.
        std::vector<std::pair<Duration, Duration>> earliest(m_groups.size());
        while (!waiting.empty())
        {
            const auto next = std::min_element(waiting.begin(), waiting.end(), [&](auto a, auto b) {
                return earliest[a] < earliest[b];
            });
            const uint32_t group = m_order.emplace_back(*next);
            waiting.erase(next);
            for (const uint32_t other : waiting)
            {
                if (Guard(group, other) != NO_CONFLICT)
                {
                    earliest[other] = std::max(
                        earliest[other],
                        {earliest[group].first + Distance(group, other), -Guard(group, other)});
                }
            }
        }
    }

    /// Half a period and, under a load, the mean wait at the relays.
    double CostOf(const Layout& layout) const
    {
        const double half = static_cast<double>(layout.period.count()) / 2;
        if (m_offered.load == 0 || m_deployment.flows.empty())
        {
            return half;
        }
        double waits = 0;
        double packets = 0;
        for (const auto& [flow, links, launched] : m_routes)
        {
            packets += launched;
            for (size_t hop = 1; hop < links.size(); ++hop)
            {
                const Duration lag =
                    layout.starts[m_groupOf[links[hop]]] - layout.starts[m_groupOf[links[hop - 1]]];
                waits += launched * static_cast<double>(Modulo(lag.count(), layout.period.count()));
            }
        }
        return half + waits / packets;
    }

    void ImproveOrder()
    {
        const auto count = static_cast<uint32_t>(m_order.size());
        const size_t pairs = size_t{count} * count;
        double least = CostOf(LayOut(m_order));
        for (size_t tries = std::min(REORDERINGS_PER_PAIR * pairs,
                                     MOST_STEPS_FOR_AN_ORDER / (pairs + m_deployment.flows.size()));
             tries > 0 && m_budget.Spend(static_cast<int64_t>(pairs + m_deployment.flows.size()));
             --tries)
        {
            std::vector<uint32_t> order = m_order;
            std::array cuts{m_random.Below(count + 1), 0U, 0U};
            cuts[1] = m_random.Below(count + 1);
            cuts[2] = m_random.Below(count + 1);
            std::sort(cuts.begin(), cuts.end());
            if (m_random.Below(2) == 0)
            {
                std::reverse(order.begin() + cuts[0], order.begin() + cuts[1]);
            }
            if (m_random.Below(2) == 0)
            {
                std::rotate(order.begin() + cuts[0],
                            order.begin() + cuts[1],
                            order.begin() + cuts[2]);
            }
            if (const double cost = CostOf(LayOut(order)); cost <= least)
            {
                least = cost;
                m_order = std::move(order);
            }
        }
    }

    double SaturatedMerit()
    {
        double least = HUGE_VAL;
        for (size_t group = 0; group < m_groups.size(); ++group)
        {
            const double level = static_cast<double>(m_turns[group]) / m_groups[group].sends;
            least = std::min(least, level);
            for (const auto& [link, sends, length] : m_groups[group].links)
            {
                if (const std::optional<uint32_t> back = m_hops[link].back)
                {
                    least = std::min(
                        least,
                        level * PartWithinWindow(m_deployment, link, *back, level * sends));
                }
            }
        }
        const double period = ToSeconds(LayOut(m_order).period);
        return Merit(least / period, period);
    }

    int64_t ChooseBurst()
    {
        // A lone sender's packets wait alike with any burst, so only chance would choose one.
        if (m_groups.size() == 1 && m_offered.load > 0)
        {
            SetBurst(1);
            return 1;
        }
        std::pair best{HUGE_VAL, 0.0};
        int64_t chosen = 1;
        bool spent = false;
        for (int64_t burst = 1; SetBurst(burst) && !m_budget.Interrupted() && !spent;
             burst += 1 + burst / BURST_STEP_DIVISOR)
        {
            const double delay = m_offered.load > 0 && CouldCarryTheLoad()
                                     ? EstimatedDelay(m_deployment,
                                                      ToTimetable(),
                                                      m_proportions,
                                                      m_offered,
                                                      m_budget)
                                     : HUGE_VAL;
            spent = std::isfinite(delay) && m_budget.Exhausted();
            const double part = m_problem.UsefulPart(LayOut(m_order).period);
            if (const std::pair cost{delay / part, -SaturatedMerit() * part}; cost < best)
            {
                best = cost;
                chosen = burst;
            }
            else if (delay > HOPELESS_DELAY * best.first)
            {
                break;
            }
        }
        SetBurst(chosen);
        return chosen;
    }

    /// Saves listing the turns of long bursts, which a load beyond reach would do for all.
    bool CouldCarryTheLoad()
    {
        double onAir = 0;
        for (size_t group = 0; group < m_groups.size(); ++group)
        {
            onAir += ToSeconds(m_groups[group].length) * static_cast<double>(m_turns[group]);
        }
        return onAir > m_offered.load * ToSeconds(LayOut(m_order).period);
    }

    Timetable ToTimetable()
    {
        const Layout layout = LayOut(m_order);
        std::vector<SharedTurn> turns;
        for (size_t group = 0; group < m_groups.size(); ++group)
        {
            const std::vector<uint32_t> links = m_groups[group].Links();
            const Duration length = m_groups[group].length;
            for (int64_t turn = 0; turn < m_turns[group]; ++turn)
            {
                turns.push_back(
                    {links, length, layout.starts[group] + (length + Guard(group, group)) * turn});
            }
        }
        return TimetableOf(std::move(turns), layout.period);
    }

    const Problem& m_problem;
    const Deployment& m_deployment;
    const std::vector<HopYield>& m_hops;
    const std::vector<RatedRoute>& m_routes;
    std::vector<Route> m_proportions; ///< of those, for predicting delays
    OfferedLoad m_offered;
    Budget& m_budget;
    Random m_random;
    std::vector<SenderLoad> m_groups;
    std::vector<uint32_t> m_links;
    std::vector<uint32_t> m_groupOf; ///< of each link
    double m_heaviest = 0;
    std::vector<Duration> m_guards; ///< from the end of one group's turn to the start of another's
    std::vector<uint32_t> m_order;
    std::vector<int64_t> m_turns;  ///< in each group's burst
    std::vector<Duration> m_spans; ///< how long that lasts
};

} // namespace

Draft
PlaceInNodeTurns(const Workload& workload, Budget& budget)
{
    Draft draft{NodeTdma(workload, budget).Run()};
    draft.proportions = true;
    draft.awaitsAcks = workload.GetDeployment().reliable && !workload.IsSized();
    return draft;
}

} // namespace ns3::delaysched
