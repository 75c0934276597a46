// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_EVALUATE_PROPORTIONS_H
#define DELAY_SCHED_EVALUATE_PROPORTIONS_H

#include "core/budget.h"
#include "plan/problem/draft.h"
#include "plan/problem/problem.h"

namespace ns3::delaysched
{

/**
 * Routes over the draft's turns, in the proportions in which packets arrive on the wanted ones.
 * With `reroute`, flows leave those or split where that carries more.
 */
std::vector<Route> RoutesOverTurns(const Deployment& deployment,
                                   const Draft& draft,
                                   std::vector<RatedRoute> wanted,
                                   bool reroute,
                                   Budget& budget);

/// Routes that share the draft's turns by the weights, among the demands that these can serve.
std::vector<Route> FairRoutesOverTurns(const Problem& problem, const Draft& draft, Budget& budget);

/// How often FitWholePackets would have the timetable in a period.
int64_t RepeatsForWholePackets(const Deployment& deployment, const Draft& draft);

/**
 * A plan on clean links that share no turn has whole packets on its routes. So proportions become
 * those, and the timetable is repeated until they fit. \throws LimitError
 */
void FitWholePackets(const Deployment& deployment, Draft& draft);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_EVALUATE_PROPORTIONS_H
