// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SCHEDULE_FORMS_H
#define DELAY_SCHED_SCHEDULE_FORMS_H

#include "io/read/given-schedule.h"
#include "io/read/names.h"

namespace ns3::delaysched
{

/// Finds the links of a completed deployment by their names, as people write them.
struct LinkDirectory
{
    explicit LinkDirectory(const Deployment& deployment);

    // These give the links that share a turn, and throw InputError.

    /// "A->B", "A -> C+B", "A->*" or "A->B|C"
    std::vector<uint32_t> Named(const std::string& name) const;
    /// The destination is "B", "B+C", "*" or "B|C". It may be empty if the sender has one link.
    std::vector<uint32_t> Between(uint32_t sender, const std::string& destination) const;

    const Deployment& site;
    Names nodes;
    Names links;
    std::vector<std::vector<uint32_t>> linksFrom; ///< of each node
};

/// One transmission as a file gives it.
struct WrittenTurn
{
    std::vector<uint32_t> links; ///< that share it
    Duration start;
    std::optional<Duration> length;
    std::string place;
};

/// Of one phase. A double holds it exactly, and no mission has room for so many.
constexpr int64_t MOST_ROUNDS = 1000000000000000;

/// One phase of a mission as a file gives it.
struct WrittenPhase
{
    Duration start;
    Duration period;
    int64_t rounds;
    std::string place;
    std::vector<WrittenTurn> turns{};
    std::vector<Route> routes{};
};

/// What a file says: rows on a grid, turns in continuous time, or the phases of a mission.
struct WrittenSchedule
{
    ScheduleFile file;              ///< its rows apply only without `period` and `phases`
    std::optional<Duration> period; ///< of the turns
    std::vector<WrittenTurn> turns{};
    bool delayAware = false;              ///< it has the form in which the solver saves its own
    bool inSlots = false;                 ///< its times count the scenario's slots
    std::string form{};                   ///< for the note on what was read
    std::optional<Objective> objective{}; ///< that it was planned for
    std::vector<WrittenPhase> phases{};
    std::optional<Duration> duration{}; ///< of the mission
};

/// For a file that counts slots.
inline Duration
SlotFor(const Deployment& site, const std::string& where = "")
{
    REFUSE_IF(!site.slot, where + "counts slots, but does not say how long they are; give --slot");
    return *site.slot;
}

// The forms in which a schedule may come. All throw Errors that name the place in the file.

/// Gives the deployment what the schedule was made for, where it says nothing itself.
WrittenSchedule ReadScheduleJson(const InputFile& file, Deployment& deployment);

/// Nothing if the text has no such header.
std::optional<WrittenSchedule> ReadTimetableCsv(const InputFile& file, const Deployment& site);

/// A row per node, of 0 and 1 or of destinations. Nothing if no line looks like one.
std::optional<WrittenSchedule> ReadNodeMatrix(const InputFile& file, const Deployment& site);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SCHEDULE_FORMS_H
