// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_GRID_PERIOD_SEARCH_H
#define DELAY_SCHED_GRID_PERIOD_SEARCH_H

#include "core/random.h"
#include "solver/sharing/incumbent.h"

namespace ns3::delaysched
{

/**
 * Turns rates into short schedules. It rounds the rates to whole packets at several scales, and
 * for each looks for the shortest period into which those packets can be packed.
 */
class GridPeriodSearch
{
  public:
    GridPeriodSearch(const Network& network,
                     std::shared_ptr<const ConflictGraph> graph,
                     const Demands& demands,
                     Incumbent& incumbent,
                     uint64_t seed);

    /// Adds the scales of these rates; only their proportions matter.
    void Aim(const std::vector<FractionalRoute>& routes);
    /// Finds some schedule that serves the first aim, however little time is left.
    void FindFirst(Budget& budget);
    void Improve(Budget& budget);

  private:
    /// The links that one aim uses.
    struct Scope
    {
        std::vector<uint32_t> links;
        std::shared_ptr<const ConflictGraph> graph;
        int64_t shortestPeriod;
    };

    /// Packets to pack, and how the attempts have gone.
    struct Load
    {
        std::shared_ptr<const Scope> scope;
        std::vector<Route> routes;
        std::vector<int64_t> counts; ///< per link of the scope
        int64_t packets = 0;
        Rational worth; ///< the objective, were the period 1
        int64_t handicap = 1;
        int64_t spent = 0;
        int64_t failures = 0;
        int64_t jump = -1;              ///< how far below the longest useful period to try next
        int64_t packedInto = INT64_MAX; ///< the shortest period that has held it
    };

    std::shared_ptr<const Scope> ScopeOf(const std::vector<FractionalRoute>& routes) const;
    double LongestPayingPeriod(const Load& load) const;
    std::pair<int64_t, int64_t> UsefulPeriods(const Load& load) const;
    int64_t NextPeriod(Load& load);
    std::optional<Schedule> Attempt(const Load& load,
                                    int64_t period,
                                    uint64_t seed,
                                    Budget& budget) const;
    void Offer(const Load& load, Schedule schedule);
    std::vector<Load*> NextLoads();

    const Network& m_network;
    std::shared_ptr<const ConflictGraph> m_graph;
    const Demands& m_demands;
    Incumbent& m_incumbent;
    Random m_random;
    std::vector<Load> m_loads;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_GRID_PERIOD_SEARCH_H
