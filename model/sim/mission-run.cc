// SPDX-License-Identifier: GPL-2.0-only

#include "sim/mission-run.h"

#include "deployment/propagation.h"
#include "deployment/tracks.h"
#include "mac/ticks.h"
#include "medium/on-tracks.h"
#include "sim/contention-routes.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// More phases give a mean capacity more exactly, and each costs a copy of the deployment.
constexpr int PHASES_FOR_OUTLOOK = 16;

/// The last one that has begun by then, or else the first.
size_t
PhaseBegunBy(const Time& time, const Timeline& timeline)
{
    const auto next =
        std::partition_point(timeline.phases.begin() + 1,
                             timeline.phases.end(),
                             [&](const auto& phase) { return ToTime(phase.start) <= time; });
    return next - timeline.phases.begin() - 1;
}

/// The start of the round with turns that this time lies in, or else the time itself.
Time
EndOfWholeRounds(const Time& time, const Timeline& timeline)
{
    const size_t index = PhaseBegunBy(time, timeline);
    const Timeline::Phase& phase = timeline.phases[index];
    const bool isInASeam = index + 1 < timeline.phases.size() && time >= phase.End();
    const Time start = ToTime(phase.start);
    if (timeline.regimes[phase.regime].timetable.entries.empty() || isInASeam || time < start)
    {
        return time;
    }
    const Time period = ToTime(phase.period);
    return start + period * ((time - start).GetTimeStep() / period.GetTimeStep());
}

/// By how much the seams lengthen the phases.
double
StretchBySeams(const std::vector<MissionPhase>& phases)
{
    double inRounds = 0;
    double inSeams = 0;
    for (size_t index = 0; index < phases.size(); ++index)
    {
        const MissionPhase& phase = phases[index];
        if (!phase.timetable.entries.empty())
        {
            inRounds += ToSeconds(EndOf(phase) - phase.start);
            inSeams += index > 0 ? ToSeconds(phase.start - EndOf(phases[index - 1])) : 0;
        }
    }
    return inRounds > 0 ? 1 + inSeams / inRounds : 1;
}

/// Under a load, a demand's packets have the length that fits all phases, and may not fill a turn.
double
FillOfTurns(const Plan& phase, const std::vector<Service>& overall)
{
    const std::vector<Service> own = ServicesOf(phase.deployment, RoutesOf(phase), phase.timetable);
    double fill = 1;
    for (size_t demand = 0; demand < own.size(); ++demand)
    {
        if (own[demand].packets > 0)
        {
            fill =
                std::min(fill, ToSeconds(overall[demand].packet) / ToSeconds(own[demand].packet));
        }
    }
    return fill;
}

/// The load at which some demand is offered all that it gets over the whole mission.
std::optional<double>
CapacityOverAll(const Timeline& timeline, const std::vector<double>& shares)
{
    const std::vector<Service> services = ServicesOver(timeline);
    const std::vector<double> fractions = FractionsOfLoad(shares, services);
    const Time end = timeline.phases.back().End();
    std::vector<double> packets(services.size());
    for (size_t phase = 0; phase < timeline.phases.size(); ++phase)
    {
        const Regime& regime = timeline.regimes[timeline.phases[phase].regime];
        for (size_t route = 0; route < regime.routes.size(); ++route)
        {
            packets[regime.routes[route].flow] +=
                regime.traffic[route].launched * OpenRoundsBefore(end, timeline, phase, route);
        }
    }
    std::optional<double> capacity;
    for (size_t demand = 0; demand < services.size(); ++demand)
    {
        if (fractions[demand] > 0 && packets[demand] > 0)
        {
            const double onAir = packets[demand] * ToSeconds(services[demand].packet);
            const double load = onAir / end.GetSeconds() / fractions[demand];
            capacity = std::min(load, capacity.value_or(load));
        }
    }
    return capacity;
}

} // namespace

Duration
CheckedMissionLength(double seconds)
{
    const Time length = CheckedDuration(seconds);
    RequireAtMost(static_cast<int64_t>(seconds), MAX_MISSION_SECONDS, "seconds in a mission");
    return TICK * length.GetNanoSeconds();
}

Duration
EndOfPhases(const Timeline& timeline)
{
    const Timeline::Phase& last = timeline.phases.back();
    return last.start + last.period * last.rounds;
}

RunSpan
SpanOfMission(const Plan& mission, Traffic::Kind traffic, const std::optional<Time>& asked)
{
    const Timeline timeline = TimelineOf(mission);
    const Time end = timeline.phases.back().End();
    const Time length = Min(end, ToTime(MissionLength(mission.deployment)));
    const Time wanted = asked.value_or(length);
    if (wanted > end && !AllStandStillFrom(mission.deployment, EndOfPhases(timeline)))
    {
        throw InputError(
            "duration: the run is to last " + Figures(wanted.GetSeconds()) +
            " s, but the plan's phases end after " + Figures(end.GetSeconds()) +
            " s, while nodes still move; plan a longer mission, or run a shorter time");
    }
    const bool finishesLastRound = traffic == Traffic::Kind::SATURATED && wanted >= length;
    return {finishesLastRound ? Max(wanted, end) : wanted};
}

RunSpan
WithinMission(const RunSpan& span, const Deployment& deployment)
{
    const Time length = ToTime(MissionLength(deployment));
    if (!IsMission(deployment) || span.duration <= length)
    {
        return span;
    }
    const double part = length.GetSeconds() / span.duration.GetSeconds();
    return {length, Seconds(part * span.warmUp.GetSeconds())};
}

Windows
WindowsOfMission(const Timeline& timeline, const RunSpan& span, Traffic::Kind traffic)
{
    const Window all{span.warmUp, span.duration};
    const Window rounds{{}, EndOfWholeRounds(span.duration, timeline)};
    const bool scoresRounds = traffic == Traffic::Kind::SATURATED && rounds.from < rounds.until;
    return {all, scoresRounds ? rounds : all};
}

double
OpenRoundsBefore(const Time& end, const Timeline& timeline, size_t phase, size_t route)
{
    const Timeline::Phase& own = timeline.phases[phase];
    Time until = Min(end, own.ClosingOf(route, Time()));
    if (phase + 1 < timeline.phases.size())
    {
        until = Min(until, own.End());
    }
    return std::max(0.0, until.GetSeconds() - ToSeconds(own.start)) / ToSeconds(own.period);
}

std::vector<double>
SharesBefore(const Time& end, const Timeline& timeline)
{
    std::vector<double> shares;
    for (size_t phase = 0; phase < timeline.phases.size(); ++phase)
    {
        const Regime& regime = timeline.regimes[timeline.phases[phase].regime];
        shares.resize(std::max(shares.size(), regime.arrivals.size()));
        for (size_t route = 0; !regime.arrivals.empty() && route < regime.routes.size(); ++route)
        {
            const RouteTraffic& traffic = regime.traffic[route];
            shares[regime.routes[route].flow] +=
                traffic.launched * traffic.survival * OpenRoundsBefore(end, timeline, phase, route);
        }
    }
    return shares;
}

std::vector<Plan>
SampleOfPhases(const Plan& plan, const Time& end, int count)
{
    if (plan.phases.empty())
    {
        return {plan};
    }
    const PhasePlans plans(plan);
    const double stretch = StretchBySeams(plan.phases);
    std::vector<Plan> sample;
    size_t phase = 0;
    for (int part = 0; part < count; ++part)
    {
        const double middle = end.GetSeconds() * (part + 0.5) / count;
        while (phase + 1 < plan.phases.size() && ToSeconds(EndOf(plan.phases[phase])) <= middle)
        {
            ++phase;
        }
        if (!plan.phases[phase].routes.empty())
        {
            Duration& period = sample.emplace_back(plans.Of(phase)).timetable.period;
            period = std::chrono::duration_cast<Duration>(period * stretch);
        }
    }
    return sample;
}

bool
ServesEvenly(const Timeline& timeline)
{
    const Regime& first = timeline.regimes[0];
    const auto haveOneLength = [](const Service& a, const Service& b) {
        return a.packet == b.packet;
    };
    return std::all_of(timeline.regimes.begin(), timeline.regimes.end(), [&](const Regime& each) {
        return DemandsRoutedIn(each) == DemandsRoutedIn(first) && std::equal(each.services.begin(),
                                                                             each.services.end(),
                                                                             first.services.begin(),
                                                                             haveOneLength);
    });
}

Traffic
WithShares(Traffic traffic, const Timeline& timeline)
{
    if (traffic.shares.empty() && timeline.regimes.size() > 1)
    {
        traffic.shares = FractionsOfLoad({}, ServicesOver(timeline));
    }
    return traffic;
}

Outlook
OutlookOf(const Plan& plan, const Traffic& traffic, uint32_t batch)
{
    if (plan.phases.empty())
    {
        return OutlookOf(plan.deployment, RoutesOf(plan), plan.timetable, traffic, batch);
    }
    const Timeline timeline = TimelineOf(plan);
    const Traffic split = WithShares(traffic, timeline);
    const std::vector<Service> services = ServicesOver(timeline);
    Outlook outlook = OutlookOf(plan.deployment, RoutesOf(plan), plan.timetable, split, batch);
    double capacities = 0;
    int counted = 0;
    for (const Plan& phase : SampleOfPhases(plan, timeline.phases.back().End(), PHASES_FOR_OUTLOOK))
    {
        const Outlook own = OutlookOf(phase, split, batch);
        if (own.capacity)
        {
            capacities += *own.capacity * FillOfTurns(phase, services);
            ++counted;
        }
        outlook.settling = std::max(outlook.settling, own.settling);
    }
    if (!ServesEvenly(timeline))
    {
        // A phase's own capacity leaves out the demands that wait in it.
        outlook.capacity = CapacityOverAll(timeline, split.shares);
    }
    else if (counted > 0)
    {
        outlook.capacity = capacities / counted;
    }
    return outlook;
}

Outlook
OutlookOfContention(const Deployment& deployment, const Traffic& traffic, uint32_t batch)
{
    const std::vector<Regime> regimes =
        ContentionTimeline(deployment, MissionLength(deployment)).regimes;
    const Regime& busiest =
        *std::max_element(regimes.begin(), regimes.end(), [](const Regime& a, const Regime& b) {
            return a.routes.size() < b.routes.size();
        });
    return OutlookOf(deployment, busiest.routes, busiest.timetable, traffic, batch);
}

} // namespace ns3::delaysched
