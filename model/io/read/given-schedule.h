// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_GIVEN_SCHEDULE_H
#define DELAY_SCHED_GIVEN_SCHEDULE_H

#include "io/text-files.h"

#include "ns3/delay-sched-io.h"

namespace ns3::delaysched
{

/// How a run takes a schedule. The times that the user chose for it come before the file's.
struct ChosenTimes
{
    bool slot = false;
    bool packet = false;
    bool margin = false;
    SolveOptions options{};
    bool objective = false; ///< that of the options comes before the file's
    /// Of the run on a mission. A file's phases keep their own mission if that is longer.
    std::optional<Duration> duration{};
};

struct GivenSchedule
{
    Plan plan;
    bool delayAware; ///< the file has the form in which the solver saves its own
    std::optional<std::string> aboutRoutes{}; ///< a warning for those who run it
};

/// Sets a schedule file of any form against a completed deployment. \throws Error
GivenSchedule ReadGivenSchedule(const std::string& path,
                                const Deployment& deployment,
                                const ChosenTimes& chosen,
                                Reading& reading);

/// To the nearest nanosecond, and up to the longest period.
Duration TimeInPeriod(double seconds);

/// \throws InputError unless the file's rows are these links'
void RequireRowsFor(const ScheduleFile& file, const std::vector<std::string>& links);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_GIVEN_SCHEDULE_H
