// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_FORECAST_H
#define DELAY_SCHED_FORECAST_H

#include "plan/evaluate/delay-model.h"
#include "plan/evaluate/evaluate.h"
#include "plan/evaluate/usage.h"
#include "plan/problem/objective.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

// What the layers above may ask about a plan: the functions here, and through the headers above
// its demands, the objective, and how full its turns are under a load.

/// Whether a period holds fractions of packets, so that Route::packets gives only proportions.
bool CarriesFractions(const Plan& plan);

/// One for each of RoutesOf(plan), also on clean links.
std::vector<RouteTraffic> TrafficOf(const Plan& plan);

/// The phases of a mission's plan, each as if it were a plan of its own.
class PhasePlans
{
  public:
    /// The plan must outlive it.
    explicit PhasePlans(const Plan& mission);

    /**
     * With its timetable, routes, arrivals, utilisation and score. Its deployment has no tracks,
     * but the positions of the phase's middle, and all the mission's links and flows. Some of those
     * may then be out of reach, so it is not for Completed or the checker.
     */
    Plan Of(size_t phase) const;

  private:
    const Plan& m_mission;
    Plan m_common;
};

/**
 * For each phase of a mission's plan, and each of its routes: until when packets may set out on it.
 * That is Duration::max() unless a later hop is about to lose its turns, which would strand them.
 * The plan's score and utilisation count only what sets out in time.
 */
std::vector<std::vector<Duration>> ClosingTimes(const Plan& mission);

/// Whether a flow of a completed mission ever has a chain of links that all hold at once. One that
/// has none is refused, unless its weight is zero.
bool EverHasARoute(const Deployment& mission, uint32_t flow);

/// At the options' load and batch. Without a load, no packet ever waits for an earlier batch.
double PredictedDelay(const Plan& plan, const SolveOptions& options);

/// For each flow, the route of the fewest expected transmissions. \throws InputError if it has none
std::vector<std::vector<uint32_t>> FewestTransmissions(const Deployment& deployment);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_FORECAST_H
