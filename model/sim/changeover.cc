// SPDX-License-Identifier: GPL-2.0-only

#include "sim/changeover.h"

#include "deployment/separation.h"
#include "deployment/uncertainty.h"
#include "mac/ticks.h"
#include "sim/timeline.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// The most first turns that are tried. More shorten the silence a little, at a cost that grows
/// with the timetable.
constexpr size_t MOST_FIRST_TURNS = 64;
/// A signal that leaves later than so many reaches after a change meets none from before it.
constexpr int64_t REACHES_OF_A_CHANGE = 2;

Duration
InPicos(const Time& time)
{
    return TICK * time.GetNanoSeconds();
}

double
TopSpeedOn(const std::vector<TrackPoint>& track)
{
    double speed = 0;
    for (size_t point = 1; point < track.size(); ++point)
    {
        const double metres = Distance(track[point].position, track[point - 1].position);
        speed = std::max(speed, metres / ToSeconds(track[point].time - track[point - 1].time));
    }
    return speed;
}

/// The nodes as they stand at this time, with what they move during a change as uncertainty.
Deployment
SiteAround(const Deployment& deployment, Duration time, Duration packet)
{
    if (!IsMission(deployment))
    {
        return deployment;
    }
    Deployment site = Snapshot(deployment, time);
    const double seconds = REACHES_OF_A_CHANGE * ToSeconds(ReachOfASeam(site, packet));
    Uncertainty sea = UncertaintyOf(deployment);
    site.radii.resize(site.nodes.size());
    double fastest = 0;
    for (uint32_t node = 0; node < site.nodes.size(); ++node)
    {
        const double speed = TopSpeedOn(deployment.tracks[node]);
        site.radii[node] = RadiusOf(deployment, node) + speed * seconds;
        fastest = std::max(fastest, speed);
    }
    sea.motion += fastest;
    site.uncertainty = sea;
    return site;
}

Duration
LongestTurnOf(const Plan& plan)
{
    return std::max(plan.timing.packet, plan.timetable.packet);
}

/// Its turns that start within these times from now, by their times from now. The last phase
/// repeats.
std::vector<StartedTurn>
TurnsAroundNow(const Plan& plan, const Time& start, const TimeSpan& span)
{
    const std::vector<MissionPhase> single{{{}, 1, plan.timetable}};
    const std::vector<MissionPhase>& phases = plan.phases.empty() ? single : plan.phases;
    const Time from = Simulator::Now() + ToTime(span.from) - start;
    const Time until = Simulator::Now() + ToTime(span.until) - start;
    std::vector<StartedTurn> turns;
    for (const MissionPhase& phase : phases)
    {
        const bool isLast = &phase == &phases.back();
        if (ToTime(phase.start) > until || (!isLast && ToTime(EndOf(phase)) < from))
        {
            continue;
        }
        // Only the rounds in question, since a long run's times do not fit a Duration.
        const Time period = ToTime(phase.timetable.period);
        const auto roundAt = [&](const Time& time) {
            return Max(Time(), time - ToTime(phase.start)).GetTimeStep() / period.GetTimeStep();
        };
        const int64_t first = roundAt(from);
        const int64_t end = isLast ? roundAt(until) + 1 : phase.rounds;
        const Time begins = start + ToTime(phase.start) + period * first;
        const MissionPhase part{InPicos(begins - Simulator::Now()), end - first, phase.timetable};
        AddStartedTurns(plan.deployment, part, span.from, span.until, turns);
    }
    return turns;
}

/// Whether the timetable, from this entry on, is the other.
bool
GoesOnAs(const Timetable& timetable, size_t first, const Timetable& other)
{
    const size_t count = timetable.entries.size();
    for (size_t step = 0; step < count; ++step)
    {
        const size_t entry = (first + step) % count;
        const Duration lap = entry < first ? timetable.period : Duration{};
        const Duration start =
            timetable.entries[entry].start + lap - timetable.entries[first].start;
        if (start != other.entries[step].start ||
            LengthOf(timetable, entry) != LengthOf(other, step) ||
            LinksOf(timetable, entry) != LinksOf(other, step))
        {
            return false;
        }
    }
    return true;
}

} // namespace

void
Changeover::End(const Plan& plan, const Beginning& beginning)
{
    const Time now = Simulator::Now();
    const Time elapsed = Max(Time(), now - beginning.start);
    const Duration onTracks = InPicos(Min(elapsed, Seconds(MAX_MISSION_SECONDS)));
    Wake wake{SiteAround(plan.deployment, onTracks, LongestTurnOf(plan)),
              plan.tolerance.value_or(Duration{}),
              now,
              now,
              {}};
    const Duration reach = ReachOfASeam(wake.site, LongestTurnOf(plan)) + 2 * wake.tolerance;
    // A fast clock may have begun a turn that is not yet due.
    const Duration early = UncertaintyOf(wake.site).clock + wake.tolerance + TICK;
    const Duration since = InPicos(Max(beginning.firstTurn - now, Time() - ToTime(reach)));
    wake.turns = TurnsAroundNow(plan, beginning.start, {since, early});
    wake.faded = now + ToTime(early + reach);
    const auto hasFaded = [&](const auto& each) { return each->faded < now; };
    m_wakes.erase(std::remove_if(m_wakes.begin(), m_wakes.end(), hasFaded), m_wakes.end());
    m_wakes.push_back(std::make_shared<const Wake>(std::move(wake)));

    m_interrupted.reset();
    const Timetable& timetable = plan.timetable;
    if (IsMission(plan.deployment) || timetable.entries.empty())
    {
        return;
    }
    m_owed.Close(plan, elapsed);
    const Time period = ToTime(timetable.period);
    Time round = period * (elapsed.GetTimeStep() / period.GetTimeStep());
    auto next = std::find_if(timetable.entries.begin(), timetable.entries.end(), [&](auto& entry) {
        return round + ToTime(entry.start) >= elapsed;
    });
    if (next == timetable.entries.end())
    {
        round += period;
        next = timetable.entries.begin();
    }
    m_interrupted = {LinkNames(plan.deployment),
                     TurnedTo(timetable, next - timetable.entries.begin()),
                     beginning.start + round + ToTime(next->start)};
}

/// A seam bears as large an error of timing as both plans do.
std::vector<Changeover::Join>
Changeover::JoinsTo(const Deployment& site, const Timetable& timetable, Duration tolerance) const
{
    std::vector<Join> joins;
    for (const std::shared_ptr<const Wake>& wake : m_wakes)
    {
        const Duration beyondMargin = 2 * std::min(tolerance, wake->tolerance) - MarginOf(site);
        const Seam::Terms terms{std::max(Duration{}, beyondMargin + PHY_MARGIN)};
        joins.push_back({Seam(wake->site, wake->turns, site, timetable, terms),
                         InPicos(Simulator::Now() - wake->ended)});
    }
    return joins;
}

/// From now, the first start that all seams allow.
Duration
Changeover::StartWith(size_t entry, Duration earliest, const std::vector<Join>& joins)
{
    Duration start = earliest;
    for (const auto& [seam, since] : joins)
    {
        start = seam.StartWith(entry, start + since, TICK) - since;
    }
    return start == earliest || joins.size() == 1 ? start : StartWith(entry, start, joins);
}

std::optional<size_t>
Changeover::EntryThatResumes(const Plan& plan) const
{
    const Timetable& timetable = plan.timetable;
    if (!m_interrupted || timetable.period != m_interrupted->timetable.period ||
        timetable.entries.size() != m_interrupted->timetable.entries.size() ||
        LinkNames(plan.deployment) != m_interrupted->links)
    {
        return std::nullopt;
    }
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        if (GoesOnAs(timetable, entry, m_interrupted->timetable))
        {
            return entry;
        }
    }
    return std::nullopt;
}

Time
Changeover::FirstSafeTurn(const Plan& mission) const
{
    const Deployment site = SiteAround(mission.deployment, {}, LongestTurnOf(mission));
    const Duration tolerance = mission.tolerance.value_or(Duration{});
    Duration clear = ReachOfASeam(site, LongestTurnOf(mission));
    for (const std::shared_ptr<const Wake>& wake : m_wakes)
    {
        clear = std::max(clear, InPicos(wake->faded - Simulator::Now()));
    }
    const std::vector<Timeline::Phase> phases = TimelineOf(mission).phases;
    Duration safe{};
    for (size_t phase = 0; phase < phases.size() && phases[phase].start < clear; ++phase)
    {
        const Timetable& timetable = TimetableOf(mission, phase);
        const std::vector<Join> joins = JoinsTo(site, timetable, tolerance);
        const bool isLast = phase + 1 == phases.size();
        const Duration end = isLast ? clear : std::min(clear, InPicos(phases[phase].End()));
        for (Duration round = phases[phase].start; round < end; round += timetable.period)
        {
            for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
            {
                const Duration planned = (round + timetable.entries[entry].start) / TICK * TICK;
                if (StartWith(entry, planned, joins) > planned)
                {
                    safe = planned + 2 * TICK;
                }
            }
        }
    }
    return Simulator::Now() + ToTime(safe);
}

Changeover::Beginning
Changeover::Begin(Plan& plan) const
{
    const Time now = Simulator::Now();
    if (IsMission(plan.deployment))
    {
        return {now, FirstSafeTurn(plan)};
    }
    Timetable& timetable = plan.timetable;
    if (timetable.entries.empty())
    {
        return {now, now};
    }
    // Its signals fit the old ones as they fit each other, however weak ones may overlap.
    if (const std::optional<size_t> entry = EntryThatResumes(plan))
    {
        timetable = TurnedTo(timetable, *entry);
        return {m_interrupted->start, m_interrupted->start};
    }
    const std::vector<Join> joins =
        JoinsTo(plan.deployment, timetable, plan.tolerance.value_or(Duration{}));
    const std::vector<size_t> fair = m_owed.FairFirstTurns(plan);
    const size_t stride = (fair.size() + MOST_FIRST_TURNS - 1) / MOST_FIRST_TURNS;
    std::pair best(Duration::max(), fair[0]);
    for (size_t index = 0; index < fair.size(); index += stride)
    {
        if (const Duration silence = StartWith(fair[index], {}, joins); silence < best.first)
        {
            best = {silence, fair[index]};
        }
    }
    timetable = TurnedTo(timetable, best.second);
    const Time start = now + ToTime(best.first);
    return {start, start};
}

} // namespace ns3::delaysched
