// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PROBLEM_DRAFT_H
#define DELAY_SCHED_PROBLEM_DRAFT_H

#include "ns3/delay-sched-solver.h"

namespace ns3::delaysched
{

/// What is known of a timetable's value among the schedules on its grid.
struct GridClaim
{
    Rational value;
    Rational upperBound;
    bool optimal = false;
};

/// A placed round with its routes: what placers make, Evaluate judges and Finish turns into a Plan.
struct Draft
{
    Timetable timetable;
    std::vector<Route> routes{}; ///< their packets count `burst` times in a period
    Timing grid{};               ///< on which it was placed; a slot of zero for none
    uint32_t burst = 1;
    std::optional<Schedule> schedule{}; ///< the placer's own, in slots or frames
    std::optional<GridClaim> claim{};
    bool proportions = false;  ///< the routes' packets give only those
    bool conservative = false; ///< as Plan::conservative
    bool isBaseline = false;
    bool awaitsAcks = false; ///< it only shows the rates; a later round adds the turns back
};

/// With their packets per period.
std::vector<Route> RoutesOf(const Draft& draft);

/// Whether a period holds fractions of packets: links are lossy or reliable, or share turns.
bool CarriesFractions(const Deployment& deployment, const Timetable& timetable);

/// Whether its plan has a grid. Lengths that are free or differ leave it none.
bool KeepsItsGrid(const Deployment& deployment, const Draft& draft);

/// The time on air of the flows' packets, which have to fit every turn on their way.
Duration FlowPacketOf(const Deployment& deployment, const Timetable& timetable);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PROBLEM_DRAFT_H
