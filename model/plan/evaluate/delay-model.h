// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_EVALUATE_DELAY_MODEL_H
#define DELAY_SCHED_EVALUATE_DELAY_MODEL_H

#include "core/budget.h"
#include "plan/problem/load.h"

namespace ns3::delaysched
{

/**
 * \return the mean seconds from creation to arrival, over the packets that arrive; infinite if the
 * timetable cannot carry the load. It repeats exactly, and takes a few milliseconds.
 */
double PredictedDelay(const Deployment& deployment,
                      const Timetable& timetable,
                      const std::vector<Route>& routes,
                      const OfferedLoad& offered);

/// The same from a smaller sample, for comparing many timetables. It spends from the budget.
double EstimatedDelay(const Deployment& deployment,
                      const Timetable& timetable,
                      const std::vector<Route>& routes,
                      const OfferedLoad& offered,
                      Budget& budget);

/**
 * PredictedDelay, as it may be shown. Nothing if the load is not carried, or if what the sample
 * leaves out would matter: spells of loss, or the copies that lost acknowledgements cause.
 */
std::optional<double> DelayToShow(const Deployment& deployment,
                                  const Timetable& timetable,
                                  const std::vector<Route>& routes,
                                  const OfferedLoad& offered);

/// \return the load, split by these shares, at which some turns are full
double CapacityOf(const Deployment& deployment,
                  const Timetable& timetable,
                  const std::vector<Route>& routes,
                  const std::vector<double>& shares);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_EVALUATE_DELAY_MODEL_H
