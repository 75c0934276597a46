// SPDX-License-Identifier: GPL-2.0-only

#include "plan/phase-layout.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/rounds-check.h"
#include "deployment/separation.h"
#include "deployment/uncertainty.h"
#include "plan/place/resume.h"
#include "plan/problem/timetables.h"
#include "plan/problem/tuning.h"
#include "plan/seam.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// When the one has moved by these metres as seen from the other, or else the span's end.
Duration
TimeToMove(const Deployment& mission, const Link& pair, const TimeSpan& span, double metres)
{
    Duration time = span.until;
    std::optional<Position> origin;
    ForEachRelativeLeg(mission, pair, span, [&](const RelativeLeg& leg) {
        origin = origin.value_or(leg.from);
        const double before = Distance(leg.from, *origin);
        const double after = Distance(leg.to, *origin);
        if (after > metres)
        {
            time = leg.span.from +
                   Scaled(leg.span.until - leg.span.from, (metres - before) / (after - before));
        }
        return after <= metres;
    });
    return time;
}

} // namespace

PhaseLayout::PhaseLayout(const Deployment& mission, const Deployment& snapshot)
    : m_mission(mission),
      m_snapshot(snapshot),
      m_contacts(mission),
      m_slot(mission.slot.value_or(TICK)),
      m_clock(UncertaintyOf(mission).clock)
{
}

Duration
PhaseLayout::End() const
{
    return m_phases.empty() ? Duration{} : delaysched::EndOf(m_phases.back());
}

Duration
PhaseLayout::EndOf(const Leg& leg) const
{
    return leg.phases.empty() ? End() : delaysched::EndOf(leg.phases.back());
}

/// A clock that errs sends from where its node was a little earlier, or will be.
TimeSpan
PhaseLayout::WithClockErrors(const TimeSpan& span) const
{
    return {span.from - m_clock, span.until + m_clock};
}

Duration
PhaseLayout::NextChange() const
{
    const Duration change = m_contacts.NextChangeAfter(std::max(Duration{}, End() - m_clock));
    return change == Duration::max() ? change : change + m_clock;
}

std::vector<uint32_t>
PhaseLayout::LinksDuring(const TimeSpan& span) const
{
    return m_contacts.LinksDuring(WithClockErrors(span));
}

Duration
PhaseLayout::EndOfLinks(const std::vector<uint32_t>& links) const
{
    Duration end = Duration::max();
    for (const uint32_t link : links)
    {
        const std::optional<TimeSpan> contact = m_contacts.Around(link, End() - m_clock);
        end = std::min(end, contact ? contact->until - m_clock : End());
    }
    return end;
}

Duration
PhaseLayout::EndOfLinksOf(const Course& course) const
{
    const std::vector<uint32_t>& links = course.part->Links();
    const std::vector<int64_t> turns = TurnsPerLink(course.draft.timetable, links.size());
    std::vector<uint32_t> used;
    for (size_t link = 0; link < links.size(); ++link)
    {
        if (turns[link] > 0)
        {
            used.push_back(links[link]);
        }
    }
    return EndOfLinks(used);
}

/// A contact is noticed half a round late and left half a round early, on average, and a route has
/// to run empty before it ends. The demand that loses most decides, and that may be one whose link
/// is yet to come.
double
PhaseLayout::LostRoundsPerSecond(const MissionPart& part) const
{
    const Duration length = MissionLength(m_mission);
    double most =
        NextChange() < length ? 0.5 / ToSeconds(std::max(LEAST_CONTACT, NextChange() - End())) : 0;
    for (const std::vector<uint32_t>& route : part.ShortestRoutes())
    {
        TimeSpan common{{}, length};
        for (const uint32_t link : route)
        {
            const TimeSpan contact = m_contacts.Around(link, End()).value_or(common);
            common = {std::max(common.from, contact.from), std::min(common.until, contact.until)};
        }
        const auto relays = static_cast<double>(route.size() - 1);
        const double atStart = common.from.count() > 0 ? 0.5 : 0;
        const double atEnd =
            common.until < length ? 0.5 + relays * (m_mission.reliable ? 2 : 1) : 0;
        most = std::max(most, (atStart + atEnd) / ToSeconds(common.until - common.from + TICK));
    }
    return most;
}

Deployment
PhaseLayout::SiteDuring(const MissionPart& part, const TimeSpan& span) const
{
    return During(part.Site(), m_mission, WithClockErrors(span));
}

Duration
PhaseLayout::LongestSeam(Duration packet) const
{
    return ReachOfASeam(During(m_snapshot, m_mission, {End(), End()}), packet) + m_slot;
}

Duration
PhaseLayout::UntilDrift(Duration from, Duration drift, Duration least, Duration latest) const
{
    const double metres = ToSeconds(drift) * SpeedOf(m_mission);
    const auto nodes = static_cast<uint32_t>(m_mission.nodes.size());
    // Doubling keeps a pair that moves together from being followed to the mission's end each time.
    for (Duration length = least;; length *= 2)
    {
        const Duration end = std::min(latest, from + length);
        Duration until = end;
        for (uint32_t node = 0; node < nodes; ++node)
        {
            for (uint32_t other = 0; other < node; ++other)
            {
                until = TimeToMove(m_mission, {node, other}, {from, until}, metres);
            }
        }
        if (until < end || end == latest)
        {
            return std::clamp(until, std::min(latest, from + least), latest);
        }
    }
}

/// Those of the leg and the settled ones that end after that time, in order.
std::vector<MissionPhase>
PhaseLayout::PhasesSince(const Leg& leg, Duration since) const
{
    std::vector<MissionPhase> phases;
    for (const std::vector<MissionPhase>* all : {&m_phases, &leg.phases})
    {
        const auto first =
            std::partition_point(all->begin(), all->end(), [&](const MissionPhase& phase) {
                return delaysched::EndOf(phase) <= since;
            });
        for (auto phase = first; phase != all->end(); ++phase)
        {
            phases.push_back({phase->start, phase->rounds, phase->timetable});
        }
    }
    return phases;
}

/// The timetable has the indices of the whole mission.
PhaseLayout::Join
PhaseLayout::FindJoin(const Leg& leg, const Timetable& timetable, Duration earliest) const
{
    const Duration end = EndOf(leg);
    const Duration packet = std::max(timetable.packet, LongestPacket(m_snapshot));
    const Duration reach = ReachOfASeam(During(m_snapshot, m_mission, {end, end}), packet);
    std::vector<MissionPhase> phases = PhasesSince(leg, end - reach);
    std::vector<StartedTurn> started;
    for (const MissionPhase& phase : phases)
    {
        AddStartedTurns(m_snapshot, phase, end - reach, end, started);
    }
    const TimeSpan around = WithClockErrors({end - reach, end + reach});
    const Deployment sea = During(m_snapshot, m_mission, around);
    const auto find = [&](bool sparesWeakSignals) {
        const Seam seam(sea,
                        started,
                        sea,
                        timetable,
                        {PaddingFor(timetable.packet), sparesWeakSignals});
        const size_t entries = timetable.entries.size();
        const size_t step = 1 + entries / tuning::MOST_FIRST_TURNS;
        Join best{Duration::max(), 0};
        for (size_t entry = 0; entry < entries && best.start > earliest; entry += step)
        {
            if (const Duration start = seam.StartWith(entry, earliest, m_slot); start < best.start)
            {
                best = {start, entry};
            }
        }
        return best;
    };
    if (m_mission.interference.model != Interference::Model::SINR || started.empty())
    {
        return find(false);
    }
    // Weak signals overlap in every round, and nearly always may do so in a seam too.
    const Join hopeful = find(true);
    phases.push_back(
        {hopeful.start, 1 + reach / timetable.period, TurnedTo(timetable, hopeful.entry)});
    for (MissionPhase& phase : phases)
    {
        phase.start -= around.from;
    }
    const TimeSpan checked{{}, around.until - around.from};
    return LossesWithin(sea, phases, checked, MarginOf(sea), 1).empty() ? hopeful : find(false);
}

/// Adds the rounds that end by `until`, but no more than the mission needs. \return whether any do
bool
PhaseLayout::Append(Leg& leg, const Timetable& timetable, const Join& join, Duration until) const
{
    const Duration left = MissionLength(m_mission) - join.start;
    const int64_t needed = std::max<int64_t>(1, CeilDivide(left.count(), timetable.period.count()));
    const int64_t rounds = std::min(needed, (until - join.start) / timetable.period);
    if (rounds < 1)
    {
        return false;
    }
    auto& [part, draft] = leg.course;
    draft.timetable = TurnedTo(timetable, join.entry);
    leg.phases.push_back(
        {join.start, rounds, part->InWhole(draft.timetable), part->InWhole(RoutesOf(draft))});
    return true;
}

Leg
PhaseLayout::AsPlaced(Course course, const TimeSpan& span) const
{
    Leg leg{std::move(course)};
    const Timetable timetable = leg.course.draft.timetable;
    Append(leg, timetable, FindJoin(leg, leg.course.part->InWhole(timetable), End()), span.until);
    return leg;
}

/// The guards depend on the span, and that on the period and the seam, so it is guessed and mended.
bool
PhaseLayout::AppendTightened(Leg& leg, const Goal& goal, Budget& budget) const
{
    const MissionPart& part = *leg.course.part;
    const Timetable last = leg.course.draft.timetable;
    Duration from = EndOf(leg);
    const auto turns = static_cast<int64_t>(last.entries.size());
    const Duration turn = last.period / turns;
    const Duration wanted = UntilDrift(from,
                                       Scaled(turn, tuning::DRIFT_IN_A_PHASE),
                                       Scaled(LongestSeam(last.packet), tuning::SEAMS_IN_A_PHASE),
                                       goal.until) -
                            from;
    const int64_t rounds = std::max<int64_t>(1, wanted / last.period);
    Duration period = last.period;
    for (int attempt = 0; attempt < tuning::TRIES_TO_FIT_A_PHASE; ++attempt)
    {
        const Duration spare = Scaled(period, tuning::ROOM_IN_A_PHASE * (1 + attempt));
        const TimeSpan span{from, std::min(from + rounds * period + spare, goal.linksEnd)};
        if (span.until <= from)
        {
            return false;
        }
        const Duration longest =
            std::min(goal.longestPeriod, Scaled(last.period, tuning::MOST_GROWTH));
        Budget share = budget.Slice(tuning::MOST_STEPS_TO_TIGHTEN_A_TURN * turns);
        const std::optional<Timetable> tight =
            delaysched::InTheSameOrder(SiteDuring(part, span), last, goal.padding, longest, share);
        budget.Absorb(share);
        if (!tight)
        {
            return false;
        }
        const Join join = FindJoin(leg, part.InWhole(*tight), from);
        if (Append(leg, *tight, join, span.until))
        {
            return true;
        }
        from = join.start;
        period = tight->period;
    }
    return false;
}

Leg
PhaseLayout::InTheSameOrder(Course course, Duration until, Duration padding, Budget& budget) const
{
    Leg leg{std::move(course)};
    const auto& part = leg.course.part;
    const Picos slot = m_mission.slot.value_or(Duration{}).count();
    const Duration longest(Problem(part->Site(), part->Options()).LongestPeriod(slot));
    const Goal goal{until, EndOfLinksOf(leg.course), longest, padding};
    bool goesOn = true;
    while (goesOn && EndOf(leg) < until)
    {
        goesOn = AppendTightened(leg, goal, budget);
    }
    return leg;
}

void
PhaseLayout::Settle(std::vector<MissionPhase> phases)
{
    std::move(phases.begin(), phases.end(), std::back_inserter(m_phases));
}

void
PhaseLayout::SettleSilence(Duration until)
{
    until = m_slot * CeilDivide(until.count(), m_slot.count());
    if (m_phases.empty() || !m_phases.back().timetable.entries.empty())
    {
        m_phases.push_back({End()});
    }
    MissionPhase& silence = m_phases.back();
    silence.timetable.period = until - silence.start;
}

} // namespace ns3::delaysched
