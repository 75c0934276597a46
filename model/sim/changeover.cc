// SPDX-License-Identifier: GPL-2.0-only

#include "sim/changeover.h"

#include "deployment/propagation.h"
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

/// A plan without tracks has one.
std::vector<MissionPhase>
PhasesOf(const Plan& plan)
{
    if (!plan.phases.empty())
    {
        return plan.phases;
    }
    return {{{}, TimelineOf(plan).phases[0].rounds, plan.timetable}};
}

/// Its turns that start within these times from `origin`, by their times from then. The last phase
/// repeats.
std::vector<StartedTurn>
TurnsAround(const Time& origin,
            const Plan& plan,
            const Changeover::Beginning& beginning,
            const TimeSpan& span)
{
    const std::vector<MissionPhase> phases = PhasesOf(plan);
    const Time from = origin + ToTime(span.from) - beginning.start;
    const Time until = origin + ToTime(span.until) - beginning.start;
    std::vector<StartedTurn> turns;
    for (size_t index = 0; index < phases.size(); ++index)
    {
        const MissionPhase& phase = phases[index];
        const bool isLast = index + 1 == phases.size();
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
        const Time begins = beginning.start + ToTime(phase.start) + period * first;
        const MissionPhase part{InPicos(begins - origin), end - first, phase.timetable};
        const Time since = Max(beginning.FirstTurnOf(index) - origin, ToTime(span.from));
        AddStartedTurns(plan.deployment, part, InPicos(since), span.until, turns);
    }
    return turns;
}

/// The same turns, in a period that begins this far into the timetable's.
Timetable
TurnedBy(const Timetable& timetable, Duration time)
{
    const std::vector<Timetable::Entry>& entries = timetable.entries;
    const auto next = std::find_if(entries.begin(), entries.end(), [&](const auto& entry) {
        return entry.start >= time;
    });
    const size_t first = next == entries.end() ? 0 : next - entries.begin();
    const Duration lead = (entries[first].start - time + timetable.period) % timetable.period;
    Timetable turned = TurnedTo(timetable, first);
    for (Timetable::Entry& entry : turned.entries)
    {
        entry.start += lead;
    }
    return turned;
}

bool
HaveSamePaths(const Deployment& one, const Deployment& other)
{
    for (uint32_t sender = 0; sender < one.nodes.size(); ++sender)
    {
        for (uint32_t listener = 0; listener < one.nodes.size(); ++listener)
        {
            const Path a = PathBetween(one, sender, listener);
            const Path b = PathBetween(other, sender, listener);
            if (a.exists != b.exists || a.delay != b.delay || a.spread != b.spread ||
                a.gainDb != b.gainDb)
            {
                return false;
            }
        }
    }
    return true;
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

Plan
Changeover::Beginning::Turned(Plan plan) const
{
    for (const auto& [phase, entrance] : entrances)
    {
        if (entrance.turnedBy.count() > 0)
        {
            Timetable& timetable =
                plan.phases.empty() ? plan.timetable : plan.phases[phase].timetable;
            timetable = TurnedBy(timetable, entrance.turnedBy);
        }
    }
    return plan;
}

Time
Changeover::Beginning::FirstTurnOf(size_t phase) const
{
    const auto found = entrances.find(phase);
    return found == entrances.end() ? start : found->second.firstTurn;
}

std::shared_ptr<const Changeover::Wake>
Changeover::WakeOf(const Plan& plan, const Beginning& beginning, const Time& ended)
{
    const Time elapsed = Max(Time(), ended - beginning.start);
    const Duration onTracks = InPicos(Min(elapsed, Seconds(MAX_MISSION_SECONDS)));
    Wake wake{SiteAround(plan.deployment, onTracks, LongestTurnOf(plan)),
              plan.tolerance.value_or(Duration{}),
              ended,
              ended,
              {}};
    const Duration reach = ReachOfASeam(wake.site, LongestTurnOf(plan)) + 2 * wake.tolerance;
    // A fast clock may have begun a turn that is not yet due, unless the end is planned.
    const Duration early = ended > Simulator::Now()
                               ? Duration{}
                               : UncertaintyOf(wake.site).clock + wake.tolerance + TICK;
    wake.turns = TurnsAround(ended, plan, beginning, {-reach, early});
    wake.faded = ended + ToTime(early + reach);
    return std::make_shared<const Wake>(std::move(wake));
}

/// Books the turns that the plan has had until now.
void
Changeover::Settle(const Plan& plan, const Beginning& beginning)
{
    const std::vector<MissionPhase> phases = PhasesOf(plan);
    for (size_t index = 0; index < phases.size(); ++index)
    {
        const MissionPhase& phase = phases[index];
        const Time start = beginning.start + ToTime(phase.start);
        const Time from = Max(start, beginning.FirstTurnOf(index));
        const Time until = IsMission(plan.deployment)
                               ? Min(Simulator::Now(), beginning.start + ToTime(EndOf(phase)))
                               : Simulator::Now();
        if (from < until)
        {
            m_owed.Book(plan.deployment, phase.timetable, from - start, until - start);
        }
    }
}

void
Changeover::End(const Plan& planned, const Beginning& beginning)
{
    const Plan plan = beginning.Turned(planned);
    const Time now = Simulator::Now();
    const Time elapsed = Max(Time(), now - beginning.start);
    const auto hasFaded = [&](const auto& each) { return each->faded < now; };
    m_wakes.erase(std::remove_if(m_wakes.begin(), m_wakes.end(), hasFaded), m_wakes.end());
    m_wakes.push_back(WakeOf(plan, beginning, now));
    Settle(plan, beginning);
    m_lasted = elapsed.IsZero() ? m_lasted : InPicos(Min(elapsed, Seconds(MAX_MISSION_SECONDS)));

    m_interrupted.reset();
    const Timetable& timetable = plan.timetable;
    if (IsMission(plan.deployment) || timetable.entries.empty())
    {
        return;
    }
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
Changeover::JoinsTo(const Wakes& wakes,
                    const Deployment& site,
                    const Timetable& timetable,
                    const Plan& plan)
{
    const Duration tolerance = plan.tolerance.value_or(Duration{});
    std::vector<Join> joins;
    for (const std::shared_ptr<const Wake>& wake : wakes)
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
Changeover::EntryThatResumes(const Plan& plan, const std::vector<Join>& joins) const
{
    const Timetable& timetable = plan.timetable;
    if (!m_interrupted || timetable.period != m_interrupted->timetable.period ||
        timetable.entries.size() != m_interrupted->timetable.entries.size() ||
        LinkNames(plan.deployment) != m_interrupted->links)
    {
        return std::nullopt;
    }
    const Duration pause = InPicos(m_interrupted->start - Simulator::Now());
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        // Over the same paths there is no seam, and weak signals may overlap as they always did.
        if (GoesOnAs(timetable, entry, m_interrupted->timetable) &&
            (StartWith(entry, pause, joins) == pause ||
             HaveSamePaths(m_wakes.back()->site, plan.deployment)))
        {
            return entry;
        }
    }
    return std::nullopt;
}

/// Of the fair first turns, the one that can start soonest, and when from now.
std::pair<size_t, Duration>
Changeover::FairStart(const Deployment& deployment,
                      const Timetable& timetable,
                      Duration earliest,
                      const std::vector<Join>& joins) const
{
    const std::vector<size_t> fair = m_owed.FairFirstTurns(deployment, timetable);
    const size_t stride = (fair.size() + MOST_FIRST_TURNS - 1) / MOST_FIRST_TURNS;
    std::pair best(fair[0], Duration::max());
    for (size_t index = 0; index < fair.size(); index += stride)
    {
        if (const Duration start = StartWith(fair[index], earliest, joins); start < best.second)
        {
            best = {fair[index], start};
        }
    }
    return best;
}

/// From now, when the rounds that fill the span no longer meet an old signal.
Duration
Changeover::FirstSafeTurn(const Timetable& timetable,
                          const TimeSpan& span,
                          const std::vector<Join>& joins)
{
    Duration safe{};
    for (Duration round = span.from; round < span.until; round += timetable.period)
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
    return safe;
}

/**
 * A phase is safe only in its own span of the tracks, but there with any turn first. So while a
 * link is behind, phases are turned in place until the next change is due, if it comes as soon as
 * the last. That change, and the new seams, then cost the turns that are owed least.
 */
Changeover::Beginning
Changeover::BeginMission(const Plan& mission) const
{
    const Time now = Simulator::Now();
    const std::vector<MissionPhase> phases = PhasesOf(mission);
    Beginning beginning{now, now};
    Wakes wakes = m_wakes;
    for (size_t index = 0; index < phases.size(); ++index)
    {
        const MissionPhase& phase = phases[index];
        const Timetable& timetable = phase.timetable;
        const Time start = now + ToTime(phase.start);
        const auto hasFaded = [&](const auto& each) { return each->faded < start; };
        wakes.erase(std::remove_if(wakes.begin(), wakes.end(), hasFaded), wakes.end());
        const bool turns =
            phase.start <= m_lasted && m_owed.IsAnyBehind(mission.deployment, timetable);
        if (timetable.entries.empty() || (wakes.empty() && !turns))
        {
            continue;
        }
        if (turns && index > 0)
        {
            wakes.push_back(WakeOf(beginning.Turned(mission), beginning, start));
        }
        const Deployment site = SiteAround(mission.deployment, phase.start, LongestTurnOf(mission));
        const std::vector<Join> joins = JoinsTo(wakes, site, timetable, mission);
        if (turns)
        {
            const auto [entry, first] =
                FairStart(mission.deployment, timetable, phase.start, joins);
            const Duration silence = (first - phase.start) % timetable.period;
            beginning.entrances[index] = {
                (timetable.entries[entry].start - silence + timetable.period) % timetable.period,
                now + ToTime(first - TICK)};
            wakes.push_back(
                WakeOf(beginning.Turned(mission), beginning, now + ToTime(EndOf(phase))));
            continue;
        }
        Duration clear = phase.start + ReachOfASeam(site, LongestTurnOf(mission));
        for (const std::shared_ptr<const Wake>& wake : wakes)
        {
            clear = std::max(clear, InPicos(wake->faded - now));
        }
        const Duration end = index + 1 == phases.size() ? clear : std::min(clear, EndOf(phase));
        beginning.entrances[index] = {
            {},
            now + ToTime(FirstSafeTurn(timetable, {phase.start, end}, joins))};
    }
    beginning.firstTurn = Max(now, beginning.FirstTurnOf(0));
    return beginning;
}

Changeover::Beginning
Changeover::Begin(Plan& plan) const
{
    if (IsMission(plan.deployment))
    {
        return BeginMission(plan);
    }
    const Time now = Simulator::Now();
    Timetable& timetable = plan.timetable;
    if (timetable.entries.empty())
    {
        return {now, now};
    }
    const std::vector<Join> joins = JoinsTo(m_wakes, plan.deployment, timetable, plan);
    if (const std::optional<size_t> entry = EntryThatResumes(plan, joins))
    {
        timetable = TurnedTo(timetable, *entry);
        return {m_interrupted->start, m_interrupted->start};
    }
    const auto [entry, silence] = FairStart(plan.deployment, timetable, {}, joins);
    timetable = TurnedTo(timetable, entry);
    const Time start = now + ToTime(silence);
    return {start, start};
}

} // namespace ns3::delaysched
