// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PROBLEM_PROBLEM_H
#define DELAY_SCHED_PROBLEM_PROBLEM_H

#include "plan/problem/demands.h"
#include "plan/problem/hops.h"
#include "plan/problem/load.h"
#include "plan/problem/round.h"
#include "solver/merit.h"

namespace ns3::delaysched
{

/// What the planner is asked. Losses, acknowledgements, flows and the load are data here.
struct Problem
{
    /// For a completed deployment, which must outlive it. \throws Error
    Problem(const Deployment& site, const SolveOptions& wishes, double lostRounds = 0);

    /// The cap on the period of a timetable on this grid, or with a slot of zero on none.
    Picos LongestPeriod(Picos slot) const;
    /// What is left of a timetable's throughput after the rounds that contacts lose.
    double UsefulPart(Duration period) const;
    /// The lengths to try where one must suit all packets; only nothing if they are not free.
    std::vector<std::optional<Duration>> CommonLengths() const;

    const Deployment& deployment;
    Objective objective;
    SolveOptions options;          ///< with max-min in place of the objective DELAY
    std::vector<Rational> weights; ///< of the demands
    std::vector<HopYield> hops;    ///< of the links
    bool countsArrivals;           ///< packets are lost, or acknowledged, or both
    Preference preference;
    std::optional<OfferedLoad> offered;
    bool delayDecides; ///< between plans that carry the load
    /// Where links come and go, each contact loses some rounds, so a long period costs throughput.
    double lostRoundsPerSecond;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PROBLEM_PROBLEM_H
