// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_EVALUATE_EVALUATE_H
#define DELAY_SCHED_EVALUATE_EVALUATE_H

#include "core/budget.h"
#include "plan/problem/draft.h"
#include "plan/problem/problem.h"

#include <cmath>

namespace ns3::delaysched
{

/// What one route carries when its source is saturated.
struct RouteTraffic
{
    double launched;                   ///< packets that its source creates per period
    double survival;                   ///< the part of them that arrives
    std::vector<double> transmissions; ///< on each hop, per packet launched, resends included
    double hopsCrossed;                ///< by a packet that is launched, on average
};

/// One for each of the draft's routes.
std::vector<RouteTraffic> TrafficOf(const Deployment& deployment, const Draft& draft);

/// What a draft carries when its sources are saturated.
struct Carried
{
    std::vector<double> arrivals; ///< packets per period, of each demand
    double utilisation = 0;       ///< as Plan::utilisation
    double score = 0;             ///< as Plan::score
    double tries = 1; ///< packets that set out for each that arrives; the mean over the flows
    std::vector<double> rates{}; ///< of each demand, from which the score follows
};

/// With `parts`, each route is in use for only that part of the time.
Carried CarriedBy(const Problem& problem,
                  const Draft& draft,
                  const std::vector<double>& parts = {});

/// The objective in packets per slot, of a draft whose routes have whole packets. It is exact.
Rational ValueOnGrid(const Problem& problem, const Draft& draft);

/// What decides between two drafts.
struct Quality
{
    double score = 0;
    Duration wait{};     ///< the period or, on reliable links, a packet's wait with its resends
    bool allowed = true; ///< by the cap on the period
    double stretch = 1;  ///< the wait counts as this many times shorter
    double delay =
        HUGE_VAL; ///< in seconds times Carried::tries, if it decides and the load is carried
    bool lastResort = false; ///< a baseline that shares turns, where the objective is not the delay
    bool isBaseline = false;
    bool isProven = false; ///< optimal on its grid
};

/// The one judge of what a draft is worth. Its delay is an estimate, which spends from the budget.
Quality Evaluate(const Problem& problem, const Draft& draft, Budget& budget);

struct Candidate
{
    Draft draft;
    Quality quality;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_EVALUATE_EVALUATE_H
