// SPDX-License-Identifier: GPL-2.0-only

#include "plan/seam.h"

#include "core/integers.h"
#include "deployment/separation.h"
#include "deployment/uncertainty.h"

#include <algorithm>
#include <map>
#include <unordered_map>

namespace ns3::delaysched
{

namespace
{

/// While a signal travels, nodes at their top speed lengthen its path by less than this part.
constexpr double ROOM_FOR_MOTION = 0.15;

/// A signal under way against a new one, at one listener.
struct Encounter
{
    Lags lags;     ///< with the new one as the wanted signal
    bool hurtsOld; ///< if that is for the listener
    bool hurtsNew; ///< likewise
};

/// The encounters of signals that started in one deployment with those that start in another.
class Encounters
{
  public:
    Encounters(const Deployment& before, const Deployment& after, Duration packet, bool sparesWeak)
        : m_before(before),
          m_after(after),
          m_ofAfter(after, MarginOf(after), packet),
          m_sparesWeak(sparesWeak)
    {
        if (&before != &after)
        {
            m_ofBefore.emplace(before, MarginOf(before), packet);
        }
    }

    /// Nothing unless the listener hears both.
    const std::optional<Encounter>& Of(uint32_t listener, uint32_t oldSender, uint32_t newSender)
    {
        const uint64_t nodes = m_after.nodes.size();
        const auto [known, isNew] =
            m_known.try_emplace((listener * nodes + oldSender) * nodes + newSender);
        if (isNew)
        {
            known->second = Find(listener, oldSender, newSender);
        }
        return known->second;
    }

  private:
    Duration Silence(uint32_t listener, uint32_t first, uint32_t second) const
    {
        const Duration silence = m_ofAfter.Silence(listener, first, second);
        return m_ofBefore ? std::max(silence, m_ofBefore->Silence(listener, first, second))
                          : silence;
    }

    std::optional<Encounter> Find(uint32_t listener, uint32_t oldSender, uint32_t newSender) const
    {
        const Path ofOld = LoudestPath(m_before, oldSender, listener);
        const Path ofNew = LoudestPath(m_after, newSender, listener);
        if (!ofOld.exists || !ofNew.exists)
        {
            return std::nullopt;
        }
        const Duration lead = ofOld.delay - ofNew.delay;
        Encounter encounter{{lead + ofOld.spread + Silence(listener, oldSender, newSender),
                             ofNew.spread - lead + Silence(listener, newSender, oldSender)},
                            true,
                            true};
        if (m_sparesWeak)
        {
            encounter.hurtsOld =
                Reception(m_before, {oldSender, listener}).From(newSender, ofNew).fatal;
            encounter.hurtsNew =
                Reception(m_after, {newSender, listener}).From(oldSender, ofOld).fatal;
        }
        return encounter;
    }

    const Deployment& m_before;
    const Deployment& m_after;
    std::optional<Separation> m_ofBefore;
    Separation m_ofAfter;
    bool m_sparesWeak;
    std::unordered_map<uint64_t, std::optional<Encounter>> m_known;
};

using StartRanges = std::vector<std::pair<Duration, Duration>>;

/// Adds the starts at which the turn would meet one that has started.
void
AddMeetings(const StartedTurn& turn,
            const std::vector<StartedTurn>& started,
            Duration padding,
            Encounters& encounters,
            StartRanges& ranges)
{
    const auto isFor = [](const StartedTurn& each, uint32_t node) {
        return std::count(each.receivers.begin(), each.receivers.end(), node) > 0;
    };
    for (const StartedTurn& old : started)
    {
        const auto add = [&](uint32_t listener, bool forOld, bool forNew) {
            const std::optional<Encounter>& met = encounters.Of(listener, old.sender, turn.sender);
            if (met && ((forOld && (forNew || met->hurtsOld)) || (forNew && met->hurtsNew)))
            {
                ranges.emplace_back(old.start - turn.length - met->lags.after - padding,
                                    old.start + old.length + met->lags.before + padding);
            }
        };
        for (const uint32_t listener : old.receivers)
        {
            add(listener, true, isFor(turn, listener));
        }
        for (const uint32_t listener : turn.receivers)
        {
            add(listener, false, true);
        }
    }
}

StartRanges
Merged(StartRanges ranges)
{
    std::sort(ranges.begin(), ranges.end());
    StartRanges merged;
    for (const auto& [low, high] : ranges)
    {
        if (!merged.empty() && low < merged.back().second)
        {
            merged.back().second = std::max(merged.back().second, high);
        }
        else
        {
            merged.emplace_back(low, high);
        }
    }
    return merged;
}

} // namespace

void
AddStartedTurns(const Deployment& deployment,
                const MissionPhase& phase,
                Duration since,
                Duration until,
                std::vector<StartedTurn>& turns)
{
    const Timetable& timetable = phase.timetable;
    for (int64_t round = std::max(Duration{}, since - phase.start) / timetable.period;
         round < phase.rounds && phase.start + round * timetable.period < until;
         ++round)
    {
        for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
        {
            const auto [offset, link] = timetable.entries[entry];
            const Duration start = phase.start + round * timetable.period + offset;
            if (since <= start && start < until)
            {
                turns.push_back({deployment.links[link].sender,
                                 ProtectedAt(deployment, timetable, entry),
                                 start,
                                 LengthOf(timetable, entry)});
            }
        }
    }
}

Duration
ReachOfASeam(const Deployment& deployment, Duration packet)
{
    Duration longest{};
    double radius = 0;
    for (uint32_t sender = 0; sender < deployment.nodes.size(); ++sender)
    {
        radius = std::max(radius, RadiusOf(deployment, sender));
        for (uint32_t listener = 0; listener < deployment.nodes.size(); ++listener)
        {
            // One that is out of range now may be within it a moment later.
            const Duration delay = deployment.paths.empty()
                                       ? FromSeconds(Distance(deployment.positions[sender],
                                                              deployment.positions[listener]) /
                                                     SpeedOf(deployment))
                                       : deployment.paths[sender][listener].delay;
            longest = std::max(longest, delay);
        }
    }
    const Uncertainty sea = UncertaintyOf(deployment);
    const double speed = SpeedOf(deployment);
    const double travel = (ToSeconds(longest) * speed + 4 * radius) / (speed - sea.speed);
    const Duration rest = packet + LongestSpread(deployment) + MarginOf(deployment) +
                          deployment.turnaround + 2 * (sea.clock + sea.delay);
    return std::chrono::ceil<std::chrono::nanoseconds>(
        std::chrono::duration<double>((travel + ToSeconds(rest)) * (1 + ROOM_FOR_MOTION)));
}

Timetable
TurnedTo(Timetable timetable, size_t entry)
{
    const Duration origin = timetable.entries.at(entry).start;
    const auto earlier = std::count_if(timetable.entries.begin(),
                                       timetable.entries.end(),
                                       [&](const auto& each) { return each.start < origin; });
    for (Timetable::Entry& each : timetable.entries)
    {
        each.start += (each.start < origin ? timetable.period : Duration{}) - origin;
    }
    const auto turn = [&](auto& list) {
        if (!list.empty())
        {
            std::rotate(list.begin(), list.begin() + earlier, list.end());
        }
    };
    turn(timetable.entries);
    turn(timetable.lengths);
    turn(timetable.sharedWith);
    return timetable;
}

Seam::Seam(const Deployment& before,
           const std::vector<StartedTurn>& started,
           const Deployment& after,
           const Timetable& timetable,
           const Terms& terms)
    : m_period(timetable.period)
{
    Duration packet = timetable.packet;
    for (const StartedTurn& turn : started)
    {
        packet = std::max(packet, turn.length);
    }
    std::vector<Encounters> seas;
    seas.emplace_back(after, after, packet, terms.sparesWeakSignals);
    if (&before != &after)
    {
        seas.emplace_back(before, after, packet, terms.sparesWeakSignals);
    }
    std::map<std::pair<std::vector<uint32_t>, Duration>, size_t> kinds;
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        const auto [offset, link] = timetable.entries[entry];
        const auto [kind, isNew] =
            kinds.try_emplace({LinksOf(timetable, entry), LengthOf(timetable, entry)},
                              kinds.size());
        m_offsets.push_back(offset);
        m_kinds.push_back(kind->second);
        if (!isNew)
        {
            continue;
        }
        const StartedTurn turn{after.links[link].sender,
                               ProtectedAt(after, timetable, entry),
                               offset,
                               LengthOf(timetable, entry)};
        StartRanges ranges;
        for (Encounters& encounters : seas)
        {
            AddMeetings(turn, started, terms.padding, encounters, ranges);
        }
        const StartRanges& merged = m_forbidden.emplace_back(Merged(std::move(ranges)));
        m_clear = merged.empty() ? m_clear : std::max(m_clear, merged.back().second);
    }
}

Duration
Seam::StartWith(size_t entry, Duration earliest, Duration slot) const
{
    const auto onSlot = [&](Duration time) {
        return slot * CeilDivide(time.count(), slot.count());
    };
    const Duration origin = m_offsets.at(entry);
    const auto first = static_cast<size_t>(
        std::lower_bound(m_offsets.begin(), m_offsets.end(), origin) - m_offsets.begin());
    Duration start = onSlot(earliest);
    for (size_t turn = first;;)
    {
        const size_t each = turn % m_offsets.size();
        const auto laps = static_cast<int64_t>(turn / m_offsets.size());
        const Duration time = start + laps * m_period + m_offsets[each] - origin;
        if (time >= m_clear)
        {
            return start;
        }
        const std::vector<Range>& ranges = m_forbidden[m_kinds[each]];
        const auto range = std::partition_point(ranges.begin(), ranges.end(), [&](const Range& r) {
            return r.second <= time;
        });
        if (range != ranges.end() && range->first < time)
        {
            start = onSlot(start + range->second - time);
            turn = first;
        }
        else
        {
            ++turn;
        }
    }
}

} // namespace ns3::delaysched
