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
#include "plan/timetable/cyclic-order.h"
#include "plan/timetable/earliest-first.h"
#include "plan/timetable/shares.h"
#include "plan/timetable/waits.h"
#include "plan/tuning.h"

#include <array>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// A delay spans at most this many such periods, so that its slots fit 32 bits.
constexpr int64_t PERIODS_IN_REACH = 64;

} // namespace

TimetableSearch::TimetableSearch(const ConflictModel& conflicts, const Problem& problem)
    : m_conflicts(conflicts),
      m_workload(problem.workload),
      m_ranking(problem.ranking),
      m_singleRound(problem.singleRound),
      m_random(problem.options.seed)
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
TimetableSearch::Add(const Format& format, const std::optional<Round>& known, Budget& budget)
{
    const size_t index = m_formats.size();
    m_formats.push_back(format);
    const bool sum = m_workload.GetObjective() == Objective::SUM;
    const auto earlier = static_cast<ptrdiff_t>(m_tracks.size());
    if (sum)
    {
        AddSumTracks(index, budget);
    }
    else
    {
        AddFairTracks(index, budget);
    }
    if (known)
    {
        AddKnownTrack(index, *known, budget);
    }
    if (!sum && !m_singleRound)
    {
        const Track& single = Leader(index);
        AddRepeats(*std::next(m_tracks.begin(), earlier));
        AddBursts(single, budget);
    }
}

/// The known round's order, tightened on the format's grid.
void
TimetableSearch::AddKnownTrack(size_t format, Round known, Budget& budget)
{
    known.padding = m_formats[format].padding;
    for (Transmission& each : known.transmissions)
    {
        if (m_conflicts.WantedOf(each.link).empty())
        {
            return;
        }
        each.length += known.padding;
    }
    const Picos toBeat = RoundedPeriod(m_workload.Worth(known) / Leader(format).quality.score);
    if (const auto tight = CyclicOrder(m_conflicts, std::move(known), budget)
                               .Tightest(m_formats[format].slot, toBeat - 1, budget))
    {
        AddTrack(format, *tight, tight->period);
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
}

void
TimetableSearch::AddRepeats(const Track& single)
{
    std::vector<int64_t> repeats(tuning::REPEATS.begin(), tuning::REPEATS.end());
    if (m_ranking.GetPreference() == Preference::THROUGHPUT)
    {
        repeats.insert(repeats.end(),
                       tuning::REPEATS_FOR_THROUGHPUT.begin(),
                       tuning::REPEATS_FOR_THROUGHPUT.end());
    }
    for (const int64_t times : repeats)
    {
        if (single.start.transmissions.size() * times <= tuning::MOST_REPEATED &&
            m_conflicts.BusiestNode(single.start) <= single.setting.longestPeriod / times)
        {
            Track& track = AddTrack(single.format, Repeated(single.start, times), 0);
            track.repeats = &single;
            track.times = times;
        }
    }
}

/// A burst is searched for as one long transmission, so its round is as easy as the single one.
void
TimetableSearch::AddBursts(const Track& single, Budget& budget)
{
    const Picos slot = single.setting.slot;
    Picos pause = 0;
    for (const uint32_t link : m_workload.Links())
    {
        pause = std::max(pause, m_conflicts.PauseInBurst(link));
    }
    auto period = static_cast<double>(single.start.period);
    for (int64_t burst = 2; burst <= tuning::LONGEST_BURST && !budget.Exhausted() &&
                            single.start.transmissions.size() * burst <= tuning::MOST_IN_BURSTS &&
                            2 * period <= static_cast<double>(single.setting.longestPeriod);
         burst *= 2)
    {
        Round start =
            EarliestFirst(m_conflicts, InBursts(single.start, burst, pause, slot), slot, budget);
        if (static_cast<double>(m_conflicts.WidestGuard()) <
                tuning::GUARD_TO_DOUBLE_BURSTS * static_cast<double>(ShortestLength(start)) &&
            static_cast<double>(start.period) * (1 + tuning::GAIN_TO_DOUBLE_BURSTS) > 2 * period)
        {
            return;
        }
        period = static_cast<double>(start.period);
        AddTrack(single.format, std::move(start), 0, &single, burst);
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
TimetableSearch::AddTrack(size_t format,
                          Round start,
                          Picos aimedPeriod,
                          const Track* bursts,
                          int64_t burst)
{
    const bool free =
        bursts == nullptr && start.transmissions.size() <= tuning::MOST_FREE_LENGTHS &&
        std::any_of(start.transmissions.begin(),
                    start.transmissions.end(),
                    [&](const Transmission& each) { return m_workload.IsFree(each.link); });
    const PeriodSearch::Setting setting{m_formats[format].packet,
                                        m_formats[format].slot,
                                        0,
                                        aimedPeriod,
                                        m_ranking.LongestPeriod(m_formats[format].slot),
                                        free,
                                        bursts == nullptr};
    Track& track =
        m_tracks.emplace_back(Track{format, setting, std::move(start), nullptr, burst, bursts});
    track.spent.resize(tuning::WORKERS);
    Record(track, ScoredRound(track.start));
    return track;
}

Scored
TimetableSearch::ScoredRound(Round round) const
{
    const double score = m_workload.Worth(round) / static_cast<double>(round.period);
    return {std::move(round), score};
}

/// The track's best round, with a transmission for each packet.
Scored
TimetableSearch::PacketsOf(const Track& track) const
{
    return track.bursts == nullptr
               ? track.best
               : ScoredRound(OutOfBursts(track.best.round, track.times, track.bursts->start));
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
    const auto [round, score] = PacketsOf(track);
    const Timetable timetable = ToTimetable(round);
    track.quality = m_ranking.QualityOf(timetable, track.setting.slot, score);
    if (const std::optional<OfferedLoad>& offered = m_ranking.Load())
    {
        const double capacity =
            CapacityOf(m_workload.GetDeployment(), timetable, RoutesIn(round), offered->shares);
        // The estimate is rough, so a longer period has to be clearly quicker.
        track.quality.delay =
            RoughDelay(m_conflicts, round, offered->load / capacity, offered->batch) /
            Merit(std::pico::den, ToSeconds(timetable.period));
    }
}

const TimetableSearch::Track&
TimetableSearch::Leader(std::optional<size_t> format) const
{
    std::vector<const Track*> tracks;
    std::vector<PlanQuality> qualities;
    for (const Track& track : m_tracks)
    {
        if (format.value_or(track.format) == track.format)
        {
            tracks.push_back(&track);
            qualities.push_back(track.quality);
        }
    }
    return *tracks[m_ranking.Choose(qualities)];
}

std::vector<std::pair<TimetableSearch::Track*, size_t>>
TimetableSearch::NextToRun()
{
    const Track& leader = Leader();
    const double easy =
        std::max(tuning::EASY_ROUND, static_cast<double>(leader.best.round.transmissions.size()));
    std::multimap<double, std::pair<Track*, size_t>> queue;
    for (Track& track : m_tracks)
    {
        PlanQuality quality = track.quality;
        if (track.repeats != nullptr && track.repeats->quality.score > quality.score)
        {
            // It can always start again as a copy.
            quality.score = track.repeats->quality.score;
            quality.period = track.repeats->quality.period * track.times;
        }
        const double lag = m_ranking.Lag(leader.quality, quality);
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
    for (PlanQuality best = Leader().quality; !budget.Exhausted();)
    {
        const Track& leader = Leader();
        const int64_t used = budget.Used() - begun;
        if (std::abs(m_ranking.Lag(leader.quality, best)) > tuning::LEAST_GAIN)
        {
            best = leader.quality;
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
                       {PacketsOf(track), m_formats[format], SearchSlot(track, 0)});
    }
    return results;
}

} // namespace ns3::delaysched
