// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PROBLEM_TIMETABLES_H
#define DELAY_SCHED_PROBLEM_TIMETABLES_H

#include "ns3/delay-sched-deployment.h"

#include <functional>

namespace ns3::delaysched
{

/// A turn that takes the oldest packet for any of these links of one sender.
struct SharedTurn
{
    std::vector<uint32_t> links;
    Duration length{};
    Duration start{};
};

/// The starts may lie in any period.
Timetable TimetableOf(std::vector<SharedTurn> turns, Duration period);

/// Each turn lasts as the grid's packet, unless its link has its own. \throws LimitError
Timetable TimetableOf(const Deployment& deployment, const Schedule& schedule, const Timing& grid);

/// Sorts the entries, and gives each its link's length.
void SortAndSetLengths(Timetable& timetable,
                       const std::function<Duration(uint32_t link)>& lengthOf);

/// Sets the timetable's longest length, and keeps the list of lengths only if they differ.
void SetLengths(Timetable& timetable, std::vector<Duration> lengths);

/// For each of so many links, the turns that it may take.
std::vector<int64_t> TurnsPerLink(const Timetable& timetable, size_t links);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PROBLEM_TIMETABLES_H
