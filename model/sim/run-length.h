// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RUN_LENGTH_H
#define DELAY_SCHED_RUN_LENGTH_H

#include "plan/forecast.h"

#include "ns3/delay-sched-traffic.h"
#include "ns3/nstime.h"

namespace ns3::delaysched
{

/// How long the sources are on.
struct RunSpan
{
    Time duration;
    Time warmUp{}; ///< its first part, which is not measured
};

/// A part of a run, without its end.
struct Window
{
    Time from;
    Time until;

    bool Holds(const Time& time) const
    {
        return from <= time && time < until;
    }

    double Seconds() const
    {
        return (until - from).GetSeconds();
    }
};

/// When packets have to leave their source to count.
struct Windows
{
    Window rates;
    Window score; ///< within the former
};

/// The score counts the last whole periods after any warm-up, and so do the rates if there is one.
/// `period` is zero without a schedule.
Windows WindowsOf(const RunSpan& span, const Time& period);

/// What can be told of a run under load before it is made.
struct Outlook
{
    double packet = 0;              ///< seconds on air, averaged over the packets created
    double visits = 0;              ///< the channel's visits to nodes, per packet created
    double offered = 0;             ///< the load
    double carried = 0;             ///< no more of the load than this gets on the air
    size_t sources = 0;             ///< flows that get a share of the load
    std::optional<double> capacity; ///< the load at which a flow's turns are full
    double settling = 0;            ///< seconds in which the effect of empty queues falls to 1/e
    uint32_t batch = 1;             ///< packets that are created at a time
};

/// A timetable without a period stands for a contention MAC. \throws InputError
Outlook OutlookOf(const Deployment& deployment,
                  const std::vector<Route>& routes,
                  const Timetable& timetable,
                  const Traffic& traffic,
                  uint32_t batch = 1);

/// What a run is for, and so how much it may cost.
enum class Precision
{
    RESULT,     ///< a row's own figures
    LIGHT_LOAD, ///< a delay that varies little
    SKETCH,     ///< one of many points
    SHARES      ///< each demand's own rate, where chance decides it
};

/// One span for all these rows: long enough for each to settle, unless that would be slow.
RunSpan SpanUnderLoad(const std::vector<Outlook>& rows, Precision precision);

/// Whether the empty queues at the start leave the measures of a schedule almost unchanged.
bool Settles(const Outlook& outlook, const RunSpan& span, double load);

/// Whole periods, so that the end cuts no schedule short.
Time SaturatedDuration(const Plan& plan);

/// \throws Error unless the time is positive and can be simulated
Time CheckedDuration(double seconds);

/// As SimulationOptions::slots says. `period` is zero if there is no plan. \throws Error
Time DurationOfSlots(int64_t slots,
                     const Deployment& deployment,
                     const Timing& timing,
                     Duration period);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RUN_LENGTH_H
