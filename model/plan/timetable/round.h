// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ROUND_H
#define DELAY_SCHED_ROUND_H

#include "ns3/delay-sched-solver.h"

namespace ns3::delaysched
{

/// Picoseconds, as in Duration. The search's inner loops want a plain integer.
using Picos = int64_t;

constexpr Picos UNPLACED = -1;

struct Transmission
{
    uint32_t link;
    uint32_t flow; ///< or the link again, if there are no flows
    Picos length;
    Picos start = UNPLACED;
    bool relayed = false; ///< carries on the packet of the transmission listed before it
};

/// The transmissions of one period. The hops of a packet stand next to each other.
struct Round
{
    std::vector<Transmission> transmissions;
    Picos period = 0;
    Picos padding = 0; ///< the part of each length that stays silent, to tolerate timing errors
};

/// Rounds a period that may be absurdly long. Those become one that is still past every limit.
Picos RoundedPeriod(double picos);

/// The shortest slot of whole ticks, of which `parts` cover the span.
Picos PartOf(Picos span, int64_t parts);

/// One route for each different way that the round's packets take.
std::vector<Route> RoutesIn(const Round& round);

Timetable ToTimetable(const Round& round);

Picos ShortestLength(const Round& round);

/// The round without times, with each transmission stretched to hold a burst on this grid.
Round InBursts(Round round, int64_t burst, Picos pause, Picos slot);

/// The other way: each burst as its packets. `single` is what InBursts was given.
Round OutOfBursts(const Round& bursts, int64_t burst, const Round& single);

/// The round, `times` in a row.
Round Repeated(const Round& round, int64_t times);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ROUND_H
