// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TIMES_H
#define DELAY_SCHED_TIMES_H

#include "io/read/input-file.h"

#include <array>

namespace ns3::delaysched
{

// Times that are longer than ParseDuration takes, and dates. All throw Error.

/// As ParseDuration, in seconds and of any length.
double ParseSeconds(const std::string& text);

/// To the nearest nanosecond. The seconds must fit a Duration.
Duration InNanoseconds(double seconds);

/// The same for a time before or after a mission's start, which it holds to the limit.
Duration TimeInMission(double seconds);

/// Three numbers, of which it may be open which is the day.
struct WrittenDate
{
    std::array<int, 3> numbers;
    Strings orders; ///< those of "ymd", "dmy" and "mdy" that its form allows
};

/// A date, a time of day, or both.
struct WrittenMoment
{
    std::optional<WrittenDate> date;
    std::optional<double> clock; ///< seconds from midnight, in UTC if it is `zoned`
    bool zoned = false;
};

/// What a clock with one colon counts.
enum class ShortClock
{
    HOURS_AND_MINUTES,
    MINUTES_AND_SECONDS
};

/// Reads 2024-05-01T10:15:30.5+02:00, 1.5.2024 10:15, May 1, 2024 10:15 AM, 10:15:30 and their
/// like. Nothing for any other text.
std::optional<WrittenMoment> ParseMoment(const std::string& written,
                                         ShortClock shortClock = ShortClock::HOURS_AND_MINUTES);

/// Days from a fixed one. Nothing if the date cannot be read in this order.
std::optional<int64_t> DayNumberOf(const WrittenDate& date, const std::string& order);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TIMES_H
