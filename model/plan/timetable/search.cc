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

#include <array>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Searches for each track, and in each due.
constexpr size_t WORKERS = 2;
/// Steps in the first turn and at most. Short turns react sooner; long ones synchronise less.
constexpr int64_t FIRST_SLICE = 300000;
constexpr int64_t LONGEST_SLICE = 25000000;
/// A track this far behind the leader deserves 1/e of the leader's work, but at least
/// LEAST_WORK_SHARE.
constexpr double PROMISING_LAG = 0.02;
constexpr double LEAST_WORK_SHARE = 0.01;
/// A young track may yet gain much: this many steps for each transmission, over the steps it has
/// had.
constexpr double OPTIMISM_STEPS = 20000;
/// Above this size, or that of the first round, a track's workShare falls with the square of its
/// size.
constexpr double EASY_ROUND = 48;
/// A round is also tried this many times over, up to MOST_REPEATED transmissions. More turns for
/// each link seldom pay for the wait, unless throughput comes first.
constexpr std::array<int64_t, 3> REPEATS{2, 3, 4};
constexpr std::array<int64_t, 3> REPEATS_FOR_THROUGHPUT{6, 8, 16};
constexpr size_t MOST_REPEATED = 500;
/// A repeated round starts again as a copy once the single one is this much better.
constexpr double GAIN_TO_COPY = 0.03;
/// The periods, in packets, near which a sum is sought.
constexpr std::array<int64_t, 8> SUM_PERIODS{2, 4, 6, 9, 13, 20, 30, 45};
/// Slots per packet in each worker's Packer. Finer slots waste less room, and make each move
/// slower.
constexpr std::array<int64_t, WORKERS> PARTS_FOR_TINY_ROUNDS{48, 192};
constexpr std::array<int64_t, WORKERS> PARTS_FOR_EASY_ROUNDS{24, 48};
constexpr int64_t PARTS_FOR_LARGE_ROUNDS = 24;
/// Those are halved, down to 24, while the first round has more slots than this.
constexpr int64_t SLOTS_FOR_FINE_MOVES = 2500;
constexpr int64_t PARTS_FOR_FREE_LENGTHS = 8;
constexpr size_t TINY_ROUND = 12;
/// Up to this size, one of the two workers nudges rather than displaces.
constexpr size_t NUDGED_ROUND = 24;
/// A Packer's tables have at most this many costs, of two bytes each.
constexpr int64_t MOST_COSTS = 32000000;
/// A delay spans at most this many such periods, so that its slots fit 32 bits.
constexpr int64_t PERIODS_IN_REACH = 64;
/// Up to this size, each transmission's length is chosen by a linear program.
constexpr size_t MOST_FREE_LENGTHS = 64;
/// The search gives up after this much fruitless work, and more with the cube of the leading
/// round's size. More finds the odd better round, and keeps the user of a small site waiting.
constexpr double STALLED_WORK = 2e8;
constexpr double STALLED_WORK_PER_CUBE = 2e6;
/// A smaller gain does not count as fruit.
constexpr double LEAST_GAIN = 1e-4;
/// What a search usually gains over taking turns at the most crowded listener.
constexpr double LIKELY_GAIN = 1.6;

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
        return packet * SUM_PERIODS.back();
    }
    const Round round = m_workload.RoundOf(
        PacketCounts(m_workload, WeightedShares(m_workload), packet, m_ranking.GetPreference())[0],
        packet,
        0);
    return std::max<Picos>(
        m_conflicts.BusiestNode(round),
        std::llround(static_cast<double>(m_conflicts.LoudestListener(round)) / LIKELY_GAIN));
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
            size > std::max(MOST_REPEATED, first->start.transmissions.size() / 2))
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
    std::vector<int64_t> repeats(REPEATS.begin(), REPEATS.end());
    if (m_ranking.GetPreference() == Preference::THROUGHPUT)
    {
        repeats.insert(repeats.end(), REPEATS_FOR_THROUGHPUT.begin(), REPEATS_FOR_THROUGHPUT.end());
    }
    for (const int64_t times : repeats)
    {
        if (first->start.transmissions.size() * times <= MOST_REPEATED &&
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
    for (const int64_t packets : SUM_PERIODS)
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
        start.transmissions.size() <= MOST_FREE_LENGTHS &&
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
    track.spent.resize(WORKERS);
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
    int64_t parts = size <= TINY_ROUND                        ? PARTS_FOR_TINY_ROUNDS[worker]
                    : static_cast<double>(size) <= EASY_ROUND ? PARTS_FOR_EASY_ROUNDS[worker]
                                                              : PARTS_FOR_LARGE_ROUNDS;
    Picos length = ShortestLength(round);
    while (parts > PARTS_FOR_EASY_ROUNDS[0] && round.period / length * parts > SLOTS_FOR_FINE_MOVES)
    {
        parts /= 2;
    }
    if (track.setting.variesLengths && worker == 1)
    {
        parts = PARTS_FOR_FREE_LENGTHS;
        length = deployment.shortestPacket.value_or(Duration{}).count();
    }
    const Picos slot = track.setting.slot;
    const int64_t slots = CeilDivide(length + MarginOf(deployment).count(), slot);
    const auto rows =
        static_cast<int64_t>(m_conflicts.Listeners().size() + m_conflicts.NodeCount());
    const Picos span = std::max(round.period, m_conflicts.Reach(round) / PERIODS_IN_REACH);
    return slot * std::max(slots < 2 * parts ? 1 : CeilDivide(slots, parts),
                           span / slot / (MOST_COSTS / rows) + 1);
}

PeriodSearch&
TimetableSearch::SearchOf(Track& track, size_t worker)
{
    if (track.repeats != nullptr &&
        track.repeats->best.score > track.best.score * (1 + GAIN_TO_COPY))
    {
        Record(track,
               {Repeated(track.repeats->best.round, track.times), track.repeats->best.score});
        track.searches.clear();
    }
    if (track.searches.empty())
    {
        track.searches.reserve(WORKERS);
        for (size_t each = 0; each < WORKERS; ++each)
        {
            PeriodSearch::Setting setting = track.setting;
            setting.searchSlot = SearchSlot(track, each);
            setting.variesLengths = setting.variesLengths && each == 1;
            if (each == 1 && track.start.transmissions.size() <= NUDGED_ROUND &&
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
        std::max(EASY_ROUND, static_cast<double>(leader.best.round.transmissions.size()));
    std::multimap<double, std::pair<Track*, size_t>> queue;
    for (Track& track : m_tracks)
    {
        const double lag =
            leader.quality.allowed
                ? std::max(0.0, std::log(promise(leader) / promise(track)))
                : std::log(ToSeconds(track.quality.period) / ToSeconds(leader.quality.period));
        const auto size = static_cast<double>(track.best.round.transmissions.size());
        const double ease = std::min(1.0, easy / size);
        const double optimism = OPTIMISM_STEPS * size / static_cast<double>(track.spent[0] + 1);
        const double workShare =
            std::max(LEAST_WORK_SHARE,
                     std::exp(-std::max(0.0, lag - optimism) / PROMISING_LAG) * ease * ease);
        for (size_t worker = 0; worker < WORKERS; ++worker)
        {
            if (track.searches.empty() || !track.searches[worker].IsFinished())
            {
                // Rounded, so that the last bits of a machine's exp and log decide nothing.
                queue.emplace(
                    static_cast<float>(static_cast<double>(track.spent[worker] + FIRST_SLICE) /
                                       workShare),
                    std::pair(&track, worker));
            }
        }
    }
    std::vector<std::pair<Track*, size_t>> due;
    for (auto entry = queue.begin(); entry != queue.end() && due.size() < WORKERS; ++entry)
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
            promise > best * (1 + LEAST_GAIN))
        {
            best = promise;
            lastGain = used;
        }
        const auto size = static_cast<double>(leader.best.round.transmissions.size());
        const auto due = NextToRun();
        if (due.empty() || m_ranking.IsEnough(leader.quality) ||
            static_cast<double>(used - 2 * lastGain) >
                STALLED_WORK + STALLED_WORK_PER_CUBE * size * size * size)
        {
            break;
        }
        budget.Report([&] { return m_ranking.ProgressLine(leader.quality); });
        int64_t work = LONGEST_SLICE;
        std::vector<PeriodSearch*> searches;
        for (const auto& [track, worker] : due)
        {
            work = std::min(work, FIRST_SLICE + track->spent[worker] / 2);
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
