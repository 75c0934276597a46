// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TIMELINE_H
#define DELAY_SCHED_TIMELINE_H

#include "plan/forecast.h"

#include "ns3/nstime.h"

namespace ns3::delaysched
{

/// What successive phases have in common, whose turns differ only in their times and order.
struct Regime
{
    Timetable timetable;         ///< of the first of them
    std::vector<uint32_t> links; ///< those that can take packets, in order
    std::vector<Route> routes;
    std::vector<RouteTraffic> traffic; ///< one for each route
    std::vector<Service> services;     ///< one for each demand
    std::vector<double> arrivals{};    ///< as in Plan
};

/**
 * Which links and routes serve when. Sources, routers and measures follow it, under every MAC. A
 * plan without tracks has one phase, and the last phase repeats for as long as the run lasts.
 */
struct Timeline
{
    struct Phase
    {
        Duration start;
        Duration period;
        int64_t rounds;
        size_t regime;
        /// As ClosingTimes, or empty if all its routes stay open.
        std::vector<Duration> closings{};

        Time End() const;
        /// Until when packets may set out on the route, if the mission starts at `origin`.
        Time ClosingOf(size_t route, const Time& origin) const;
    };

    std::vector<Phase> phases;
    std::vector<Regime> regimes;
};

Timeline TimelineOf(const Plan& plan);

/// Adds a last phase in which nothing is sent.
void EndInSilence(Timeline& timeline, const Deployment& deployment);

/// The timetable of one of the phases of TimelineOf(plan).
const Timetable& TimetableOf(const Plan& plan, size_t phase);

/// Of the phases that have turns.
Duration LongestPeriod(const Timeline& timeline);

/// What each demand gets over all phases, in packets that fit the turns of each.
std::vector<Service> ServicesOver(const Timeline& timeline);

/// For each demand, whether it has a route.
std::vector<bool> DemandsRoutedIn(const Regime& regime);

/// The same in any phase.
std::vector<bool> DemandsRoutedIn(const Timeline& timeline);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TIMELINE_H
