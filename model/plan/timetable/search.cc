// SPDX-License-Identifier: GPL-2.0-only
//
// Which size of round and which length of packet do best is not known beforehand, so all race, each
// on a track of its own. The two searches that lag most behind their share of the work run side by
// side for a slice. Slices are counted in steps and merged in a fixed order, so the number of
// threads changes nothing.

#include "plan/timetable/search.h"

#include "core/integers.h"
#include "core/parallel.h"
#include "deployment/separation.h"
#include "plan/timetable/earliest-first.h"
#include "plan/timetable/shares.h"
#include "plan/tuning.h"

#include <array>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// A delay spans at most this many such periods, so that its slots fit 32 bits.
constexpr int64_t PERIODS_IN_REACH = 64;

/// A round that improves on its repetitions loses their even spacing.
PlanQuality
AtWorst(PlanQuality quality, int64_t times)
{
    quality.longestWait = quality.period * times;
    return quality;
}

} // namespace

TimetableSearch::TimetableSearch(const ConflictModel& conflicts,
                                 const Workload& workload,
                                 const Ranking& ranking,
                                 uint64_t seed)
    : m_conflicts(conflicts),
      m_workload(workload),
      m_ranking(ranking),
      m_random(seed)
{
}

Picos
TimetableSearch::LikelyPeriod(Picos packet) const
{
    if (m_workload.GetObjective() == Objective::SUM)
    {
        return packet * tuning::SUM_PERIODS.back();
    }
    const Round round = m_workload.RoundOf(
        PacketCounts(m_workload, WeightedShares(m_workload), packet, m_ranking.GetPreference())[0],
        packet,
        0);
    return std::max<Picos>(m_conflicts.BusiestNode(round),
                           std::llround(static_cast<double>(m_conflicts.LoudestListener(round)) /
                                        tuning::LIKELY_GAIN));
}

void
TimetableSearch::Add(const Format& format, Budget& budget)
{
    m_formats.push_back(format);
    if (m_workload.GetObjective() == Objective::SUM)
    {
        AddSumTracks(m_formats.size() - 1, budget);
    }
    else
    {
        AddFairTracks(m_formats.size() - 1, budget);
    }
}

void
TimetableSearch::AddFairTracks(size_t format, Budget& budget)
{
    const auto [packet, slot, padding] = m_formats[format];
    const Picos cap = m_ranking.LongestPeriod(slot);
    const std::vector<double> shares = m_workload.GetObjective() == Objective::PROPORTIONAL
                                           ? ProportionalShares(m_workload, m_conflicts, packet)
                                           : WeightedShares(m_workload);
    auto roundings = PacketCounts(m_workload, shares, packet, m_ranking.GetPreference());
    const Track* first = nullptr;
    for (size_t index = 0; index < roundings.size() && (index == 0 || !budget.Exhausted()); ++index)
    {
        Round round = m_workload.RoundOf(roundings[index], packet, padding);
        const size_t size = round.transmissions.size();
        if (index > 0 && first->start.period <= cap &&
            size > std::max(tuning::MOST_REPEATED, first->start.transmissions.size() / 2))
        {
            continue;
        }
        const Track& track =
            AddTrack(format, EarliestFirst(m_conflicts, std::move(round), slot, budget), 0);
        if (index == 0 && track.start.period > cap)
        {
            // Coarser roundings may fit under the cap: one that should, and one packet each.
            const double part = static_cast<double>(cap) / static_cast<double>(track.start.period);
            for (const double most : {part * static_cast<double>(size), 0.0})
            {
                if (auto counts = PacketCounts(m_workload,
                                               shares,
                                               packet,
                                               m_ranking.GetPreference(),
                                               most)[0];
                    std::find(roundings.begin(), roundings.end(), counts) == roundings.end())
                {
                    roundings.push_back(std::move(counts));
                }
            }
        }
        first = index == 0 ? &track : first;
    }
    if (m_workload.IsAllMulticast() && m_ranking.GetPreference() == Preference::SHORT_WAIT)
    {
        // Broadcasts gain only by bursts, which bring nobody newer news.
        return;
    }
    std::vector<int64_t> repeats(tuning::REPEATS.begin(), tuning::REPEATS.end());
    if (m_ranking.GetPreference() == Preference::THROUGHPUT)
    {
        repeats.insert(repeats.end(),
                       tuning::REPEATS_FOR_THROUGHPUT.begin(),
                       tuning::REPEATS_FOR_THROUGHPUT.end());
    }
    for (const int64_t times : repeats)
    {
        if (first->start.transmissions.size() * times <= tuning::MOST_REPEATED &&
            m_conflicts.BusiestNode(first->start) <= cap / times)
        {
            Track& track = AddTrack(format, Repeated(first->start, times), 0);
            track.repeats = first;
            track.times = times;
            track.frames = EstimateFrames(m_conflicts, first->start);
        }
    }
}

/// Each track begins with the demand that is worth most per hop, sent again and again.
void
TimetableSearch::AddSumTracks(size_t format, Budget& budget)
{
    const auto [packet, slot, padding] = m_formats[format];
    const std::vector<uint32_t>& demands = m_workload.Demands();
    std::vector<double> worths;
    for (uint32_t demand : demands)
    {
        worths.push_back(m_workload.WeightOf(demand) /
                         static_cast<double>(m_workload.PacketFor(demand, packet, 0).size()));
    }
    std::vector<int64_t> counts(demands.size());
    counts[std::max_element(worths.begin(), worths.end()) - worths.begin()] = 1;
    const Round single =
        EarliestFirst(m_conflicts, m_workload.RoundOf(counts, packet, padding), slot, budget);
    const Picos cap = m_ranking.LongestPeriod(slot);
    for (const int64_t packets : tuning::SUM_PERIODS)
    {
        const Picos aimed = std::min(cap, packets * std::max(packet, slot));
        AddTrack(format, Repeated(single, std::max<int64_t>(1, aimed / single.period)), aimed);
        if (aimed == cap)
        {
            break;
        }
    }
}

TimetableSearch::Track&
TimetableSearch::AddTrack(size_t format, Round start, Picos aimedPeriod)
{
    const bool free =
        start.transmissions.size() <= tuning::MOST_FREE_LENGTHS &&
        std::any_of(start.transmissions.begin(),
                    start.transmissions.end(),
                    [&](const Transmission& each) { return m_workload.IsFree(each.link); });
    const PeriodSearch::Setting setting{m_formats[format].packet,
                                        m_formats[format].slot,
                                        0,
                                        aimedPeriod,
                                        m_ranking.LongestPeriod(m_formats[format].slot),
                                        free};
    Track& track = m_tracks.emplace_back(Track{format, setting, std::move(start)});
    track.spent.resize(tuning::WORKERS);
    Record(track,
           {track.start, m_workload.Worth(track.start) / static_cast<double>(track.start.period)});
    return track;
}

/// A multiple of the format's slot, so that the Packer's rounds lie on that grid too.
Picos
TimetableSearch::SearchSlot(const Track& track, size_t worker) const
{
    const Round& round = track.start;
    const Deployment& deployment = m_workload.GetDeployment();
    const size_t size = round.transmissions.size();
    int64_t parts = size <= tuning::TINY_ROUND ? tuning::PARTS_FOR_TINY_ROUNDS[worker]
                    : static_cast<double>(size) <= tuning::EASY_ROUND
                        ? tuning::PARTS_FOR_EASY_ROUNDS[worker]
                        : tuning::PARTS_FOR_LARGE_ROUNDS;
    Picos length = ShortestLength(round);
    while (parts > tuning::PARTS_FOR_EASY_ROUNDS[0] &&
           round.period / length * parts > tuning::SLOTS_FOR_FINE_MOVES)
    {
        parts /= 2;
    }
    if (track.setting.variesLengths && worker == 1)
    {
        parts = tuning::PARTS_FOR_FREE_LENGTHS;
        length = deployment.shortestPacket.value_or(Duration{}).count();
    }
    const Picos slot = track.setting.slot;
    const int64_t slots = CeilDivide(length + MarginOf(deployment).count(), slot);
    const auto rows =
        static_cast<int64_t>(m_conflicts.Listeners().size() + m_conflicts.NodeCount());
    const Picos span = std::max(round.period, m_conflicts.Reach(round) / PERIODS_IN_REACH);
    return slot * std::max(slots < 2 * parts ? 1 : CeilDivide(slots, parts),
                           span / slot / (tuning::MOST_COSTS / rows) + 1);
}

PeriodSearch&
TimetableSearch::SearchOf(Track& track, size_t worker)
{
    if (track.repeats != nullptr &&
        track.repeats->best.score > track.best.score * (1 + tuning::GAIN_TO_COPY))
    {
        Record(track,
               {Repeated(track.repeats->best.round, track.times), track.repeats->best.score});
        track.searches.clear();
    }
    if (track.searches.empty())
    {
        track.searches.reserve(tuning::WORKERS);
        for (size_t each = 0; each < tuning::WORKERS; ++each)
        {
            PeriodSearch::Setting setting = track.setting;
            setting.searchSlot = SearchSlot(track, each);
            setting.variesLengths = setting.variesLengths && each == 1;
            if (each == 1 && track.start.transmissions.size() <= tuning::NUDGED_ROUND &&
                setting.searchSlot > setting.slot)
            {
                setting.weighting = Packer::NUDGING;
            }
            track.searches.emplace_back(m_conflicts,
                                        m_workload,
                                        setting,
                                        track.best.round,
                                        m_random.Next());
        }
    }
    return track.searches[worker];
}

void
TimetableSearch::Record(Track& track, const Scored& scored)
{
    if (scored.score <= track.best.score)
    {
        return;
    }
    track.best = scored;
    const Round& round = track.best.round;
    track.quality = PlanQuality{scored.score,
                                Duration(round.period),
                                LongestWait(ToTimetable(round)),
                                round.period <= track.setting.longestPeriod};
    if (const Deployment& deployment = m_workload.GetDeployment(); deployment.shortestPacket)
    {
        // The user allows long packets, so waits count in packets, as if each were the shortest.
        double packets = 0;
        for (const Transmission& each : round.transmissions)
        {
            packets += static_cast<double>(each.length) /
                       static_cast<double>(deployment.shortestPacket->count());
        }
        track.quality.stretch = packets / static_cast<double>(round.transmissions.size());
    }
    if (track.repeats != nullptr && m_ranking.GetPreference() == Preference::SHORT_WAIT)
    {
        track.prompt =
            LightDelay(m_conflicts, round) <=
            std::max(LightDelay(m_conflicts, track.repeats->best.round), track.frames.lightDelay);
    }
}

const TimetableSearch::Track&
TimetableSearch::Leader(std::optional<size_t> format) const
{
    std::vector<const Track*> tracks;
    std::vector<PlanQuality> qualities;
    for (const Track& track : m_tracks)
    {
        if (track.prompt && format.value_or(track.format) == track.format)
        {
            tracks.push_back(&track);
            qualities.push_back(track.quality);
        }
    }
    const Track& leader = *tracks[m_ranking.Choose(qualities)];
    // Below what frames carry, a heavy load would wait without end. That is worse than a slower
    // light one, so the fewest repeats that pass frames win, if they pay for their wait.
    for (const Track& track : m_tracks)
    {
        const double partOfFramed = track.frames.period * static_cast<double>(track.times) /
                                    static_cast<double>(track.best.round.period);
        if (!track.prompt && track.format == leader.format && partOfFramed >= 1 &&
            leader.best.score * partOfFramed < track.best.score &&
            m_ranking.Choose({leader.quality, track.quality}) == 1)
        {
            return track;
        }
    }
    return leader;
}

std::vector<std::pair<TimetableSearch::Track*, size_t>>
TimetableSearch::NextToRun()
{
    const auto promise = [&](const Track& track) {
        if (track.repeats != nullptr && track.repeats->best.score > track.best.score)
        {
            return m_ranking.Promise(AtWorst(track.repeats->quality, track.times));
        }
        return m_ranking.Promise(AtWorst(track.quality, 1));
    };
    const Track& leader = Leader();
    const double easy =
        std::max(tuning::EASY_ROUND, static_cast<double>(leader.best.round.transmissions.size()));
    std::multimap<double, std::pair<Track*, size_t>> queue;
    for (Track& track : m_tracks)
    {
        const double lag =
            leader.quality.allowed
                ? std::max(0.0, std::log(promise(leader) / promise(track)))
                : std::log(ToSeconds(track.quality.period) / ToSeconds(leader.quality.period));
        const auto size = static_cast<double>(track.best.round.transmissions.size());
        const double ease = std::min(1.0, easy / size);
        const double optimism =
            tuning::OPTIMISM_STEPS * size / static_cast<double>(track.spent[0] + 1);
        const double workShare = std::max(
            tuning::LEAST_WORK_SHARE,
            std::exp(-std::max(0.0, lag - optimism) / tuning::PROMISING_LAG) * ease * ease);
        for (size_t worker = 0; worker < tuning::WORKERS; ++worker)
        {
            if (track.searches.empty() || !track.searches[worker].IsFinished())
            {
                // Rounded, so that the last bits of a machine's exp and log decide nothing.
                queue.emplace(
                    static_cast<float>(
                        static_cast<double>(track.spent[worker] + tuning::FIRST_SLICE) / workShare),
                    std::pair(&track, worker));
            }
        }
    }
    std::vector<std::pair<Track*, size_t>> due;
    for (auto entry = queue.begin(); entry != queue.end() && due.size() < tuning::WORKERS; ++entry)
    {
        due.push_back(entry->second);
    }
    return due;
}

void
TimetableSearch::Run(Budget& budget)
{
    const int64_t begun = budget.Used();
    int64_t lastGain = 0;
    for (double best = 0; !budget.Exhausted();)
    {
        const Track& leader = Leader();
        const int64_t used = budget.Used() - begun;
        if (const double promise = m_ranking.Promise(leader.quality);
            promise > best * (1 + tuning::LEAST_GAIN))
        {
            best = promise;
            lastGain = used;
        }
        const auto size = static_cast<double>(leader.best.round.transmissions.size());
        const auto due = NextToRun();
        if (due.empty() || m_ranking.IsEnough(leader.quality) ||
            static_cast<double>(used - 2 * lastGain) >
                tuning::STALLED_WORK + tuning::STALLED_WORK_PER_CUBE * size * size * size)
        {
            break;
        }
        budget.Report([&] { return m_ranking.ProgressLine(leader.quality); });
        int64_t work = tuning::LONGEST_SLICE;
        std::vector<PeriodSearch*> searches;
        for (const auto& [track, worker] : due)
        {
            work = std::min(work, tuning::FIRST_SLICE + track->spent[worker] / 2);
            searches.push_back(&SearchOf(*track, worker));
        }
        std::vector<Budget> slices(due.size(), budget.Slice(work));
        RunInParallel(due.size(), budget.GetLimits().threads, [&](size_t index) {
            searches[index]->Run(slices[index]);
        });
        for (size_t index = 0; index < due.size(); ++index)
        {
            const auto [track, worker] = due[index];
            budget.Absorb(slices[index]);
            track->spent[worker] += slices[index].Used();
            Record(*track, searches[index]->Best());
            track->searches[1 - worker].Follow(*searches[index]);
        }
    }
}

std::vector<TimetableSearch::Found>
TimetableSearch::Results() const
{
    std::vector<Found> results;
    const size_t leading = Leader().format;
    for (size_t format = 0; format < m_formats.size(); ++format)
    {
        const Track& track = Leader(format);
        results.insert(format == leading ? results.begin() : results.end(),
                       {track.best, m_formats[format], SearchSlot(track, 0)});
    }
    return results;
}

} // namespace ns3::delaysched
