// SPDX-License-Identifier: GPL-2.0-only
//
// The checker over all rounds. Between fixed nodes one period stands for all. On tracks no two are
// alike, so every transmission is laid out at its own time, a stretch of the mission at a time.

#include "deployment/rounds-check.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/overlaps.h"
#include "deployment/propagation.h"
#include "deployment/uncertainty.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace ns3::delaysched
{

namespace
{

/// A stretch has about this many transmissions. More take more memory, and fewer overlap more.
constexpr double TURNS_IN_A_STRETCH = 10000;

/// Some of a mission's transmissions, as the one period of a timetable.
struct Stretch
{
    Deployment site;  ///< its mission begins at `origin`
    Duration origin;  ///< in the whole mission
    TimeSpan checked; ///< the others are there only to disturb those that start in this
    const std::vector<bool>& moves; ///< for each node, whether it ever does in the whole mission
    Timetable timetable{};
    std::vector<MissionTurn> turns{}; ///< one per entry

    bool IsChecked(size_t entry) const
    {
        const Duration start = origin + timetable.entries[entry].start;
        return checked.from <= start && start < checked.until;
    }
};

using PhaseIterator = std::vector<MissionPhase>::const_iterator;

PhaseIterator
FirstPhaseToEndAfter(const std::vector<MissionPhase>& phases, Duration time)
{
    return std::partition_point(phases.begin(), phases.end(), [&](const MissionPhase& phase) {
        return EndOf(phase) <= time;
    });
}

/// Transmissions of these phases that start farther apart than this cannot meet at any node.
Duration
FarthestMeeting(const Deployment& mission,
                const std::vector<MissionPhase>& phases,
                const TimeSpan& span,
                Duration margin)
{
    Duration longest{};
    for (const MissionPhase& phase : phases)
    {
        longest = std::max(longest, phase.timetable.packet);
        for (const Duration length : phase.timetable.lengths)
        {
            longest = std::max(longest, length);
        }
    }
    double metres = 0;
    for (uint32_t node = 0; node < mission.nodes.size(); ++node)
    {
        ForEachRelativeLeg(mission, {node, 0}, span, [&](const RelativeLeg& leg) {
            const double radius = RadiusOf(mission, node);
            metres =
                std::max({metres, Distance(leg.from, {}) + radius, Distance(leg.to, {}) + radius});
            return true;
        });
    }
    const Uncertainty sea = UncertaintyOf(mission);
    const Duration travel = FromSeconds(2 * metres / (SpeedOf(mission) - sea.speed));
    // Twice, since the nodes move on while a signal travels, though far more slowly.
    return 2 * (travel + longest + mission.spread + std::max(margin, mission.turnaround) +
                2 * (sea.clock + sea.delay));
}

void
AddTurns(const std::vector<MissionPhase>& phases, const TimeSpan& span, Stretch& stretch)
{
    Timetable& all = stretch.timetable;
    for (auto phase = FirstPhaseToEndAfter(phases, span.from);
         phase != phases.end() && phase->start < span.until;
         ++phase)
    {
        const Timetable& own = phase->timetable;
        const auto index = static_cast<size_t>(phase - phases.begin());
        const int64_t first = std::max(Duration{}, span.from - phase->start) / own.period;
        for (int64_t round = first; !own.entries.empty() && round < phase->rounds &&
                                    phase->start + round * own.period < span.until;
             ++round)
        {
            for (size_t entry = 0; entry < own.entries.size(); ++entry)
            {
                const Duration start = phase->start + round * own.period + own.entries[entry].start;
                if (span.from <= start && start < span.until)
                {
                    all.entries.push_back({start - stretch.origin, own.entries[entry].link});
                    all.lengths.push_back(LengthOf(own, entry));
                    all.sharedWith.push_back(own.sharedWith.empty() ? std::vector<uint32_t>()
                                                                    : own.sharedWith[entry]);
                    stretch.turns.push_back({index, round, entry});
                }
            }
        }
    }
}

/// A time in which the busiest phase has the turns of one stretch.
Duration
LengthOfStretches(const std::vector<MissionPhase>& phases, Duration whole)
{
    double seconds = ToSeconds(whole);
    for (const MissionPhase& phase : phases)
    {
        const auto turns = static_cast<double>(phase.timetable.entries.size());
        if (turns * static_cast<double>(phase.rounds) > 1)
        {
            seconds =
                std::min(seconds, TURNS_IN_A_STRETCH * ToSeconds(phase.timetable.period) / turns);
        }
    }
    return Duration(std::llround(seconds * std::pico::den)) + TICK;
}

/// Visits stretches that cover the span, in order, for as long as `visit` says so.
template <typename Visit>
void
ForEachStretch(const Deployment& mission,
               const std::vector<MissionPhase>& phases,
               const TimeSpan& span,
               Duration margin,
               const Visit& visit)
{
    const Duration reach = FarthestMeeting(mission, phases, span, margin);
    const Duration length = std::max(reach, LengthOfStretches(phases, span.until - span.from));
    const Deployment site = Snapshot(mission, {});
    std::vector<bool> moves;
    for (uint32_t node = 0; node < mission.nodes.size(); ++node)
    {
        moves.push_back(Moves(mission, node));
    }
    for (Duration from = span.from; from < span.until; from += length)
    {
        const TimeSpan checked{from, std::min(from + length, span.until)};
        const TimeSpan heard{checked.from - reach, checked.until + reach};
        // A clock may send from before the first turn's place, or after the last's.
        const TimeSpan travelled{heard.from - reach, heard.until + reach};
        Stretch stretch{During(site, mission, travelled), travelled.from, checked, moves};
        stretch.timetable.period = travelled.until - travelled.from + reach;
        AddTurns(phases, heard, stretch);
        if (!stretch.turns.empty() && !visit(stretch))
        {
            return;
        }
    }
}

/// The stretch's losses, by entry and receiver.
using LossesByTurn = std::map<std::pair<size_t, uint32_t>, MissionLoss>;

void
AddUnreached(const Stretch& stretch, size_t most, LossesByTurn& losses)
{
    const Deployment& site = stretch.site;
    Deployment moment = Snapshot(site, {});
    for (size_t entry = 0; entry < stretch.turns.size() && losses.size() < most; ++entry)
    {
        const auto [start, link] = stretch.timetable.entries[entry];
        const uint32_t sender = site.links[link].sender;
        moment.positions[sender] = PositionAt(site, sender, start);
        for (const uint32_t receiver : ProtectedAt(site, stretch.timetable, entry))
        {
            moment.positions[receiver] = PositionAt(site, receiver, start);
            // Between fixed nodes, a link that only some seas break is the user's choice.
            const Path path = stretch.moves[sender] || stretch.moves[receiver]
                                  ? FaintestPath(moment, sender, receiver)
                                  : PathBetween(moment, sender, receiver);
            if (stretch.IsChecked(entry) && !Decodable(moment, path))
            {
                losses[{entry, receiver}] = {stretch.turns[entry], receiver, std::nullopt, {}};
            }
        }
    }
}

void
AddOverlaps(const Stretch& stretch, Duration margin, size_t most, LossesByTurn& losses)
{
    // Those before the checked ones were counted in the stretch before.
    size_t sought = most;
    for (size_t entry = 0; entry < stretch.turns.size() && !stretch.IsChecked(entry); ++entry)
    {
        sought += sought < SIZE_MAX - stretch.site.nodes.size() ? stretch.site.nodes.size() : 0;
    }
    for (const auto& [entry, receiver, cause, with] :
         OverlapsInOnePeriod(stretch.site, stretch.timetable, margin, sought))
    {
        MissionLoss loss{stretch.turns[entry], receiver, cause, {}};
        for (const size_t other : with)
        {
            loss.with.push_back(stretch.turns[other]);
        }
        if (stretch.IsChecked(entry))
        {
            losses.try_emplace({entry, receiver}, std::move(loss));
        }
    }
}

TimeSpan
SpanOf(const std::vector<MissionPhase>& phases)
{
    return phases.empty() ? TimeSpan{} : TimeSpan{phases.front().start, EndOf(phases.back())};
}

/// The rounds that fit into the mission, or else the first alone.
std::vector<MissionPhase>
ForTheWholeMission(const Deployment& mission, const Timetable& timetable)
{
    CheckShape(mission, timetable);
    std::vector<MissionPhase> phases{
        {{}, std::max<int64_t>(1, MissionLength(mission) / timetable.period), timetable}};
    for (Timetable::Entry& entry : phases[0].timetable.entries)
    {
        entry.start = Duration(Modulo(entry.start.count(), timetable.period.count()));
    }
    CheckPhases(mission, phases);
    return phases;
}

void
CheckPhase(const Deployment& mission, const MissionPhase& phase, Duration earliest)
{
    const Timetable& timetable = phase.timetable;
    CheckShape(mission, timetable);
    if (phase.rounds < 1)
    {
        throw InputError("needs at least one round");
    }
    if (phase.start < earliest)
    {
        throw InputError("starts at " + FormatDuration(phase.start) + ", before " +
                         (earliest.count() > 0 ? "the one before it ends, at " : "") +
                         FormatDuration(earliest));
    }
    if (ToSeconds(phase.start) + static_cast<double>(phase.rounds) * ToSeconds(timetable.period) >
        MAX_MISSION_SECONDS + MAX_PERIOD_SECONDS)
    {
        throw LimitError("ends after " + std::to_string(MAX_MISSION_SECONDS) + " s, the limit");
    }
    for (const auto& [start, link] : timetable.entries)
    {
        if (start.count() < 0 || start >= timetable.period)
        {
            throw InputError("the start of " + FormatDuration(start) +
                             " lies outside the period of " + FormatDuration(timetable.period));
        }
    }
}

} // namespace

void
CheckPhases(const Deployment& mission, const std::vector<MissionPhase>& phases)
{
    if (mission.positions.empty() || !mission.paths.empty())
    {
        throw InputError("phases: need the nodes' tracks or positions, and no table of delays");
    }
    Duration end{};
    Wide transmissions = 0;
    for (size_t index = 0; index < phases.size(); ++index)
    {
        const MissionPhase& phase = phases[index];
        At("phase " + std::to_string(index + 1), [&] { CheckPhase(mission, phase, end); });
        end = EndOf(phase);
        transmissions += Wide{phase.rounds} * static_cast<int64_t>(phase.timetable.entries.size());
        RequireAtMost(Narrow(std::min<Wide>(transmissions, INT64_MAX)),
                      MAX_MISSION_TRANSMISSIONS,
                      "transmissions in a mission");
    }
}

std::vector<MissionLoss>
LossesWithin(const Deployment& mission,
             const std::vector<MissionPhase>& phases,
             const TimeSpan& span,
             Duration margin,
             size_t most)
{
    std::vector<MissionLoss> found;
    ForEachStretch(mission, phases, span, margin, [&](const Stretch& stretch) {
        LossesByTurn losses;
        AddUnreached(stretch, most, losses);
        AddOverlaps(stretch, margin, most, losses);
        for (auto each = losses.begin(); each != losses.end() && found.size() < most; ++each)
        {
            found.push_back(std::move(each->second));
        }
        return found.size() < most;
    });
    return found;
}

std::vector<MissionLoss>
LossesOf(const Deployment& mission,
         const std::vector<MissionPhase>& phases,
         Duration margin,
         size_t most)
{
    return LossesWithin(mission, phases, SpanOf(phases), margin, most);
}

std::optional<Duration>
ToleranceOf(const Deployment& mission, const std::vector<MissionPhase>& phases)
{
    std::optional<Duration> least = SpanOf(phases).until;
    ForEachStretch(mission, phases, SpanOf(phases), {}, [&](const Stretch& stretch) {
        // Nothing counts as less than any time.
        least = std::min(least, ToleranceInOnePeriod(stretch.site, stretch.timetable));
        return least.has_value();
    });
    return least;
}

std::optional<Duration>
ToleranceOf(const Deployment& deployment, const Timetable& timetable)
{
    return IsMission(deployment)
               ? ToleranceOf(deployment, ForTheWholeMission(deployment, timetable))
               : ToleranceInOnePeriod(deployment, timetable);
}

bool
Collides(const Deployment& deployment, const Timetable& timetable, Duration margin)
{
    return IsMission(deployment)
               ? !LossesOf(deployment, ForTheWholeMission(deployment, timetable), margin, 1).empty()
               : !OverlapsInOnePeriod(deployment, timetable, margin, 1).empty();
}

std::optional<Duration>
TimingTolerance(const Deployment& deployment, const Timetable& timetable)
{
    return ToleranceOf(Completed(deployment), timetable);
}

std::vector<Overlap>
FindOverlaps(const Deployment& deployment, const Timetable& timetable, Duration margin, size_t most)
{
    const Deployment complete = Completed(deployment);
    if (!IsMission(complete))
    {
        return OverlapsInOnePeriod(complete, timetable, margin, most);
    }
    // Each entry and receiver once, as in the first round that loses it.
    std::map<std::pair<size_t, uint32_t>, Overlap> first;
    for (const auto& [turn, receiver, cause, with] :
         LossesOf(complete, ForTheWholeMission(complete, timetable), margin, most))
    {
        Overlap overlap{turn.entry, receiver, cause.value_or(Overlap::Cause::INTERFERENCE), {}};
        for (const MissionTurn& other : with)
        {
            overlap.with.push_back(other.entry);
        }
        first.try_emplace({turn.entry, receiver}, std::move(overlap));
    }
    std::vector<Overlap> overlaps;
    for (auto& [key, overlap] : first)
    {
        overlaps.push_back(std::move(overlap));
    }
    return overlaps;
}

std::vector<MissionLoss>
FindMissionLosses(const Deployment& deployment,
                  const std::vector<MissionPhase>& phases,
                  Duration margin,
                  size_t most)
{
    const Deployment mission = Completed(deployment);
    CheckPhases(mission, phases);
    return LossesOf(mission, phases, margin, most);
}

} // namespace ns3::delaysched
