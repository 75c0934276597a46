// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ROUND_H
#define DELAY_SCHED_ROUND_H

#include "ns3/delay-sched-solver.h"

namespace ns3::delaysched
{

/// Picoseconds, as in Duration. The search's inner loops want a plain integer.
using Picos = int64_t;

constexpr Picos UNPLACED = -1;

/// Sets of one sender's links that share turns. They are numbered on from the last link.
struct LinkGroups
{
    uint32_t first = UINT32_MAX;
    std::vector<std::vector<uint32_t>> members{};

    /// The links of a group, or the link itself.
    std::vector<uint32_t> LinksOf(uint32_t link) const
    {
        return link < first ? std::vector{link} : members[link - first];
    }
};

struct Transmission
{
    uint32_t link; ///< or a group of links that share the turn; see LinkGroups
    uint32_t flow; ///< or the link again, if the round is not one of flows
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

/// The time times a factor, rounded likewise.
Duration Scaled(Duration time, double factor);

/// The shortest slot of whole ticks, of which `parts` cover the span.
Picos PartOf(Picos span, int64_t parts);

/// The silence that is kept with a packet of this length, so that no timetable is without
/// tolerance.
Duration PaddingFor(Duration packet);

/// One route for each different way that the round's packets take.
std::vector<Route> RoutesIn(const Round& round);

Timetable ToTimetable(const Round& round, const LinkGroups& groups = {});

Picos ShortestLength(const Round& round);
Picos MedianLength(const Round& round);

/// A round that has none, with each length grown by this padding.
Round WithPadding(Round round, Picos padding);

/// The round without times, with each transmission stretched to hold a burst on this grid.
Round InBursts(Round round, int64_t burst, Picos pause, Picos slot);

/// The other way: each burst as its packets. `single` is what InBursts was given.
Round OutOfBursts(const Round& bursts, int64_t burst, const Round& single);

/// The round, `times` in a row.
Round Repeated(const Round& round, int64_t times);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ROUND_H
