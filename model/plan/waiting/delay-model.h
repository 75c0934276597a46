// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_DELAY_MODEL_H
#define DELAY_SCHED_DELAY_MODEL_H

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/// About the steps of a budget that it takes to predict a delay.
constexpr int64_t STEPS_TO_PREDICT = 3000000;

/// Poisson sources.
struct OfferedLoad
{
    double load = 0;              ///< time on air created per unit of time; zero for next to none
    std::vector<double> shares{}; ///< as Traffic::shares
    uint32_t batch = 1;           ///< packets that are created at a time
};

/// The options' load, or zero, split as a comparison splits it. \throws InputError
OfferedLoad LoadOf(const Deployment& deployment, const SolveOptions& options);

/**
 * \return the mean seconds from creation to arrival, over the packets that arrive; infinite if the
 * timetable cannot carry the load. It repeats exactly, and takes a few milliseconds.
 */
double PredictedDelay(const Deployment& deployment,
                      const Timetable& timetable,
                      const std::vector<Route>& routes,
                      const OfferedLoad& offered);

/// At the options' load and batch. Without a load, no packet ever waits for an earlier batch.
double PredictedDelay(const Plan& plan, const SolveOptions& options);

/// Nothing in place of an infinite delay.
std::optional<double> IfFinite(double delay);

/// \return the load, split by these shares, at which some turns are full
double CapacityOf(const Deployment& deployment,
                  const Timetable& timetable,
                  const std::vector<Route>& routes,
                  const std::vector<double>& shares);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_DELAY_MODEL_H
