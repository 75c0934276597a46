// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SOLVER_H
#define DELAY_SCHED_SOLVER_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/**
 * \addtogroup delay-sched
 * @{
 */

/// What is sought, over links or over flows.
enum class Objective
{
    MAX_MIN,      ///< the least rate divided by its weight
    SUM,          ///< the weighted sum of the rates
    PROPORTIONAL, ///< the weighted geometric mean of the rates
    DELAY         ///< for a deployment: the least mean delay at SolveOptions::load
};

/// Which parts of the solver run.
enum class Method
{
    AUTO,        ///< all, against each other
    EXACT,       ///< the exact engine; throws LimitError if the network is too large for it
    SEARCH,      ///< search and bounds, without the exact engine
    OPTIMAL_RATE ///< the paper's OptimalRate and OptimalCycle; for SUM over links only
};

/// The question put to the solver.
struct SolveOptions
{
    Objective objective = Objective::MAX_MIN; ///< what is maximised
    /// One per link, or per flow if there are flows; empty for 1s, or the flows' own. A weight of
    /// zero, or in a sum a negative one, drops its link or flow.
    std::vector<Rational> weights;
    double gap = 0.01;                ///< how far below the bound a time-shared schedule may stay
    std::optional<int64_t> maxPeriod; ///< in slots
    uint64_t seed = 1;                ///< of the search
    Method method = Method::AUTO;     ///< which parts run
    std::optional<uint32_t> maxCycle; ///< the k of OPTIMAL_RATE; default: enough to be exact
    Limits limits;                    ///< by default a work budget, so that a run repeats
    /// For a deployment: seek throughput to within `gap`, however long the period. Otherwise a
    /// longer wait has to pay. A `gap` other than the default asks for this too.
    bool throughputFirst = false;
    std::optional<Duration> maxPeriodTime{}; ///< for a deployment: a cap on the period
    /// For a deployment: the time on air that Poisson sources create per unit of time, split by the
    /// weights. Without it, the sources are taken to be saturated.
    std::optional<double> load{};
    uint32_t batch = 1; ///< under a load, packets are created this many at a time
};

/// A checked schedule, and how good it is.
struct Solution
{
    Objective objective = Objective::MAX_MIN; ///< what was maximised
    Schedule schedule;                        ///< free of collisions
    Rational value;                           ///< what the schedule achieves
    Rational upperBound;                      ///< holds for every schedule of any period
    bool optimal = false;                     ///< the value is proven to equal the bound
    std::vector<Route> routes;                ///< those that carry packets
    std::vector<Rational> flowRates;          ///< packets per slot of each flow, if any
};

/**
 * Chooses the schedule, with each link a demand of its own.
 * \param network the links and their collisions
 * \param options the objective, the method and the limits
 * \return the best schedule found within the limits, and a bound
 * \throws Error
 */
Solution Solve(const Network& network, const SolveOptions& options = {});

/**
 * Chooses routes and the schedule together.
 * \param network the links and their collisions
 * \param links the ends of the network's links
 * \param flows the end-to-end demands
 * \param options the objective, the method and the limits
 * \return the best schedule and routes found within the limits, and a bound
 * \throws Error
 */
Solution Solve(const Network& network,
               const std::vector<Link>& links,
               const std::vector<Flow>& flows,
               const SolveOptions& options = {});

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SOLVER_H
