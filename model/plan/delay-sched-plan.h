// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLAN_H
#define DELAY_SCHED_PLAN_H

#include "ns3/delay-sched-solver.h"

namespace ns3::delaysched
{

/**
 * \addtogroup delay-sched
 * @{
 */

/// A grid that was tried.
struct GridScore
{
    Timing timing; ///< the grid
    double score;  ///< the objective per unit of time; beyond 400 links, that of a sample
};

/// Where a plan comes from.
enum class PlanKind
{
    DELAY_AWARE, ///< PlanDelayAware
    FRAMED,      ///< PlanFramed; with a burst of 1 it is guard TDMA
    GREEDY,      ///< PlanGreedy
    GIVEN,       ///< PlanFromSchedule or PlanFromTimetable
    NODE_TDMA    ///< PlanNodeTdma
};

/// A schedule for a deployment, ready to be installed.
struct Plan
{
    Deployment deployment;  ///< completed
    Timing timing;          ///< for a framed plan, the slot is a whole frame
    Solution solution;      ///< in slots or frames
    uint32_t burst = 1;     ///< packets that a link sends per active slot or frame
    Timetable timetable;    ///< what the MAC runs
    double utilisation = 0; ///< time on air per unit of time, summed over the links
    /// How far a transmission may be early or late; nothing if the schedule collides.
    std::optional<Duration> tolerance;
    /// SINR sets were too many to list, so some harmless overlaps were avoided as well.
    bool conservative = false;
    std::vector<GridScore> grids; ///< if the grid was chosen: all that were tried, best first
    PlanKind kind = PlanKind::DELAY_AWARE; ///< where it comes from
    /// If not, `timing.slot` is zero, and of `solution` only the objective and the routes apply.
    bool onGrid = true;
    double score = 0; ///< the objective, with rates as time on air per unit of time
    /// No timetable in continuous time, on any grid or none, has a higher score.
    std::optional<double> scoreBound{};
    /// Seconds from a packet's creation to its arrival, if the plan was made for a load that it
    /// carries. Nothing where spells, or many lost acknowledgements, defeat the prediction.
    std::optional<double> predictedDelay{};
    /// On lossy or reliable links, and with shared turns: packets that arrive per period, for each
    /// flow or else each link. The routes' packets are then only proportions.
    std::vector<double> arrivals{};
    /// The options' weights, for which the score holds. Empty for the deployment's own.
    std::vector<Rational> weights{};
    /// Limits::stop cut the planning short, so this is only the best plan found until then.
    bool interrupted = false;
    /// Of a mission, in order; each starts no earlier than the one before it ends. The plan then
    /// has no grid and no bound. Its utilisation, score, tolerance and delay are those of the whole
    /// mission, and its timetable, routes and arrivals those of the first phase that has turns.
    std::vector<MissionPhase> phases{};
};

/**
 * \param deployment the nodes and their links
 * \param options the objective and the limits
 * \return the deployment's grid, with the slot or the packet chosen if it is not given
 */
Timing ChooseTiming(const Deployment& deployment, const SolveOptions& options = {});

/**
 * \param deployment the nodes and their links
 * \param options the objective and the limits
 * \return the best delay-aware schedule
 * \throws Error if the input is wrong, or past a limit
 */
Plan PlanDelayAware(const Deployment& deployment, const SolveOptions& options = {});

/**
 * The baseline: links send bursts in frames, and a guard interval of the paper's D*, in seconds,
 * ends each frame. A burst of 1 is guard TDMA. The deployment must give the packet.
 * \param deployment the nodes and their links
 * \param options the objective and the limits
 * \param burst packets that a link sends in one frame
 * \return the best frames
 */
Plan PlanFramed(const Deployment& deployment, const SolveOptions& options = {}, uint32_t burst = 9);

/**
 * The delay-aware baseline: of the transmissions not yet placed, the one that can start earliest
 * does so, and the period is the shortest that wraps. The deployment must give the packet.
 * \param deployment the nodes and their links
 * \param options the objective and the limits
 * \return its plan
 */
Plan PlanGreedy(const Deployment& deployment, const SolveOptions& options = {});

/**
 * The baseline that modems run: each node in turn sends a burst to any of its neighbours, and a
 * guard interval follows. The deployment must give the packet.
 * \param deployment the nodes and their links
 * \param options the objective and the limits
 * \return its plan
 */
Plan PlanNodeTdma(const Deployment& deployment, const SolveOptions& options = {});

/**
 * \param framed a plan of PlanFramed
 * \param burst packets that a link sends in one frame
 * \return a framed plan with another burst; the frames stay optimal
 */
Plan WithBurst(Plan framed, uint32_t burst);

/**
 * Flows without routes are routed over the schedule for max-min fairness. The solution's value and
 * bound stay zero.
 * \param deployment the nodes and their links
 * \param timing the grid
 * \param schedule one row for each link
 * \param routes of the flows, if there are any
 * \return the plan that runs a given schedule, which may collide
 */
Plan PlanFromSchedule(const Deployment& deployment,
                      const Timing& timing,
                      const Schedule& schedule,
                      std::vector<Route> routes = {});

/**
 * As PlanFromSchedule, for a timetable in continuous time.
 * \param deployment the nodes and their links
 * \param timetable the turns of one period
 * \param routes of the flows, if there are any
 * \return the plan that runs it
 */
Plan PlanFromTimetable(const Deployment& deployment,
                       Timetable timetable,
                       std::vector<Route> routes = {});

/**
 * As PlanFromTimetable, for a mission. Flows without routes are routed over each phase's turns.
 * \param deployment the nodes, their tracks and their links
 * \param phases in order of time
 * \return the plan that runs them
 */
Plan PlanFromPhases(const Deployment& deployment, std::vector<MissionPhase> phases);

/**
 * \param plan the plan
 * \return the plan's routes, with their packets per period of its timetable
 */
std::vector<Route> RoutesOf(const Plan& plan);

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLAN_H
