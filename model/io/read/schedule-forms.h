// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SCHEDULE_FORMS_H
#define DELAY_SCHED_SCHEDULE_FORMS_H

#include "io/text-files.h"

#include "ns3/delay-sched-io.h"

namespace ns3::delaysched
{

// The forms in which a schedule may come. All throw Errors that name the file and the place.

/// One transmission as a file gives it.
struct WrittenTurn
{
    std::vector<uint32_t> links; ///< that share it
    Duration start;
    std::optional<Duration> length;
    std::string place;
};

/// What a file says: rows on a grid, or turns in continuous time.
struct WrittenSchedule
{
    ScheduleFile file;              ///< its rows apply only if there is no `period`
    std::optional<Duration> period; ///< of the turns
    std::vector<WrittenTurn> turns{};
    bool delayAware = false; ///< it has the form in which the solver saves its own
    bool inSlots = false;    ///< its times count the scenario's slots
    std::string form{};      ///< for the note on what was read
};

/// To the nearest nanosecond, and up to the longest period.
Duration TimeInPeriod(double seconds);

/// Gives the deployment what the schedule was made for, where it says nothing itself.
WrittenSchedule ReadScheduleJson(const std::string& path,
                                 const std::string& text,
                                 Deployment& deployment,
                                 Reading& reading);

/// Nothing if the text has no such header.
std::optional<WrittenSchedule> ReadTimetableCsv(const std::string& path,
                                                const std::string& text,
                                                const Deployment& deployment,
                                                Reading& reading);

/// A row per node, of 0 and 1 or of destinations. Nothing if no line looks like one.
std::optional<WrittenSchedule> ReadNodeMatrix(const std::string& path,
                                              const std::string& text,
                                              const Deployment& deployment);

/// For a file that counts slots. \throws InputError if the deployment has none
Duration SlotFor(const Deployment& deployment);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SCHEDULE_FORMS_H
