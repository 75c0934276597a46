// SPDX-License-Identifier: GPL-2.0-only
//
// Which routes, which size of round and which length of packet do best is not known beforehand, so
// all race, each on a track of its own. The two searches that lag most behind their share of the
// work run side by side for a slice. Slices are counted in steps and merged in a fixed order, so
// the number of threads changes nothing. After each heat, the worse half of the workloads retire.

#include "plan/place/search/race.h"

#include "core/integers.h"
#include "core/parallel.h"
#include "deployment/separation.h"
#include "plan/place/drafts.h"
#include "plan/place/search/cyclic-order.h"
#include "plan/place/search/earliest-first.h"
#include "plan/problem/tuning.h"
#include "plan/size/packets.h"

#include <array>
#include <cmath>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// A delay spans at most this many such periods, so that its slots fit 32 bits.
constexpr int64_t PERIODS_IN_REACH = 64;

Picos
LongestPauseInBursts(const Race::Entrant& entrant)
{
    Picos pause = 0;
    for (const uint32_t link : entrant.workload.Links())
    {
        pause = std::max(pause, entrant.conflicts.PauseInBurst(link));
    }
    return pause;
}

} // namespace

Picos
Race::Entrant::LikelyPeriod(Picos packet) const
{
    if (workload.GetObjective() == Objective::SUM)
    {
        return packet * tuning::SUM_PERIODS.back();
    }
    const Preference preference = workload.GetProblem().preference;
    const Round round =
        workload.RoundOf(PacketCounts(workload, WeightedShares(workload), packet, preference)[0],
                         packet,
                         0);
    return std::max<Picos>(
        conflicts.BusiestNode(round),
        std::llround(static_cast<double>(conflicts.LoudestListener(round)) / tuning::LIKELY_GAIN));
}

Draft
Race::Entrant::DraftWith(const Round& round, Picos slot) const
{
    Draft draft = DraftOf(workload, round, slot);
    draft.conservative = conflicts.IsConservative();
    if (workload.IsSized())
    {
        draft.routes = routes;
    }
    return draft;
}

Scored
Race::Track::ScoredRound(Round round) const
{
    const double score = lane.entrant.workload.Worth(round) / static_cast<double>(round.period);
    return {std::move(round), score};
}

/// A multiple of the format's slot, so that the Packer's rounds lie on that grid too.
Picos
Race::Track::SearchSlot(size_t worker) const
{
    const ConflictModel& conflicts = lane.entrant.conflicts;
    const Deployment& deployment = lane.entrant.workload.GetDeployment();
    const size_t size = start.transmissions.size();
    int64_t parts = tuning::PARTS_FOR_LARGE_ROUNDS;
    if (size <= tuning::TINY_ROUND)
    {
        parts = tuning::PARTS_FOR_TINY_ROUNDS[worker];
    }
    else if (static_cast<double>(size) <= tuning::EASY_ROUND)
    {
        parts = tuning::PARTS_FOR_EASY_ROUNDS[worker];
    }
    // A few short turns back must not make every move slow.
    Picos length = deployment.reliable ? MedianLength(start) : ShortestLength(start);
    while (parts > tuning::PARTS_FOR_EASY_ROUNDS[0] &&
           start.period / length * parts > tuning::SLOTS_FOR_FINE_MOVES)
    {
        parts /= 2;
    }
    if (setting.variesLengths && worker == 1)
    {
        parts = tuning::PARTS_FOR_FREE_LENGTHS;
        length = deployment.shortestPacket.value_or(Duration{}).count();
    }
    const Picos slot = setting.slot;
    const int64_t slots = CeilDivide(length + MarginOf(deployment).count(), slot);
    const auto rows = static_cast<int64_t>(conflicts.Listeners().size() + conflicts.NodeCount());
    const Picos span = std::max(start.period, conflicts.Reach(start) / PERIODS_IN_REACH);
    return slot * std::max(slots < 2 * parts ? 1 : CeilDivide(slots, parts),
                           span / slot / (tuning::MOST_COSTS / rows) + 1);
}

Race::Race(const Ranking& ranking)
    : m_ranking(ranking),
      m_problem(ranking.GetProblem()),
      m_random(m_problem.options.seed)
{
}

Race::Entrant&
Race::Enter(const Workload& workload)
{
    return m_entrants.emplace_back(Entrant{workload, workload.Conflicts()});
}

void
Race::Start(Entrant& entrant, const Format& format, const std::vector<Round>& given, Budget& budget)
{
    Lane& lane = m_lanes.emplace_back(Lane{entrant, format});
    if (entrant.workload.GetObjective() == Objective::SUM)
    {
        AddSumTracks(lane, budget);
    }
    else
    {
        AddFairTracks(lane, budget);
    }
    for (const Round& round : given)
    {
        const Track& leader = Leader(&lane);
        const double score = leader.ScoredRound(leader.preferred).score;
        if (const auto tight = Tightened(lane, WithPadding(round, format.padding), score, budget))
        {
            Add(TrackFor(lane, *tight, tight->period), budget);
        }
    }
    // Predictions are dear, so a round that carries the load grows only if it reaches the last
    // heat.
    if (!std::isfinite(Leader(&lane).quality.delay))
    {
        AddLargerRounds(lane, budget);
    }
}

void
Race::Resume(Entrant& entrant,
             const Format& format,
             const Round& given,
             int64_t burst,
             Budget& budget)
{
    Lane& lane = m_lanes.emplace_back(Lane{entrant, format, true});
    const Round single = WithPadding(given, format.padding);
    Round round = InBursts(single, burst, LongestPauseInBursts(entrant), format.slot);
    Add(TrackOfBursts(lane,
                      EarliestFirst(entrant.conflicts, round, format.slot, budget),
                      single,
                      burst),
        budget);
    for (size_t index = 0; index < round.transmissions.size(); ++index)
    {
        round.transmissions[index].start = given.transmissions[index].start;
    }
    const Track& anew = Leader(&lane);
    std::optional<Round> start = Tightened(lane, round, anew.best.score, budget);
    if (!start)
    {
        start = Mended(anew, round, budget);
    }
    if (start)
    {
        Add(TrackOfBursts(lane, std::move(*start), single, burst), budget);
    }
}

/// A round of the track's turns that collides, with as few of them moved as will end that.
std::optional<Round>
Race::Mended(const Track& track, const Round& given, Budget& budget)
{
    const Picos slot = track.SearchSlot(0);
    Packer packer(track.lane.entrant.conflicts, slot, ShortestLength(given), m_random.Next());
    for (const double stretch : tuning::STRETCHES_TO_MEND)
    {
        const Picos period = std::max(Scaled(Duration(given.period), stretch).count(),
                                      track.lane.entrant.conflicts.BusiestNode(given));
        if (period >= track.start.period)
        {
            break;
        }
        packer.Load(given, static_cast<int32_t>(CeilDivide(period, slot)));
        auto moves = tuning::MOVES_TO_MEND * static_cast<int64_t>(given.transmissions.size());
        if (packer.Repair(moves, budget))
        {
            return packer.Current();
        }
    }
    return std::nullopt;
}

void
Race::AddLargerRounds(Lane& lane, Budget& budget)
{
    const Workload& workload = lane.entrant.workload;
    if (std::exchange(lane.grown, true) || workload.GetObjective() == Objective::SUM ||
        workload.WantsASingleRound() || !workload.Groups().members.empty())
    {
        return;
    }
    const Track& leader = Leader(&lane);
    const Track& first = *std::find_if(m_tracks.begin(), m_tracks.end(), [&](const Track& track) {
        return &track.lane == &lane;
    });
    // A sized workload has larger rivals anyway, but a small round may not yet fill the water.
    if (!workload.IsSized() || first.start.transmissions.size() <= tuning::MOST_TURNS_TO_REPEAT)
    {
        AddRepeats(first, budget);
    }
    AddBursts(leader, budget);
}

/// The given round's order on the lane's grid, if that beats the score.
std::optional<Round>
Race::Tightened(const Lane& lane, Round given, double score, Budget& budget)
{
    const Workload& workload = lane.entrant.workload;
    const ConflictModel& conflicts = lane.entrant.conflicts;
    for (const Transmission& each : given.transmissions)
    {
        if (conflicts.WantedOf(each.link).empty())
        {
            return std::nullopt;
        }
    }
    const Picos toBeat = RoundedPeriod(workload.Worth(given) / score);
    // To stop half way would lose the round.
    Budget share = budget.WithAtLeast(tuning::LEAST_STEPS_FOR_A_GIVEN_ROUND);
    std::optional<Round> tight = CyclicOrder(conflicts, std::move(given), share)
                                     .Tightest(lane.format.slot, toBeat - 1, share);
    budget.Absorb(share);
    return tight;
}

void
Race::AddFairTracks(Lane& lane, Budget& budget)
{
    const Workload& workload = lane.entrant.workload;
    const ConflictModel& conflicts = lane.entrant.conflicts;
    const auto [packet, slot, padding] = lane.format;
    const std::vector<double> shares = workload.GetObjective() == Objective::PROPORTIONAL
                                           ? ProportionalShares(workload, conflicts, packet)
                                           : WeightedShares(workload);
    const auto start = [&, slot = slot](Round round) -> const Track& {
        return Add(TrackFor(lane, EarliestFirst(conflicts, std::move(round), slot, budget)),
                   budget);
    };
    const auto roundings = PacketCounts(workload, shares, packet, m_problem.preference);
    const Track& first = start(workload.RoundOf(roundings[0], packet, padding));
    const size_t most = std::max(tuning::MOST_REPEATED, first.start.transmissions.size() / 2);
    for (size_t index = 1; index < roundings.size(); ++index)
    {
        Round round = workload.RoundOf(roundings[index], packet, padding);
        if (!Leader(&lane).quality.allowed ||
            (!budget.Exhausted() && round.transmissions.size() <= most))
        {
            start(std::move(round));
        }
    }
}

void
Race::AddRepeats(const Track& single, Budget& budget)
{
    std::vector<int64_t> repeats(tuning::REPEATS.begin(), tuning::REPEATS.end());
    if (m_problem.preference == Preference::THROUGHPUT)
    {
        repeats.insert(repeats.end(),
                       tuning::REPEATS_FOR_THROUGHPUT.begin(),
                       tuning::REPEATS_FOR_THROUGHPUT.end());
    }
    for (const int64_t times : repeats)
    {
        if (single.start.transmissions.size() * times <= tuning::MOST_REPEATED &&
            single.lane.entrant.conflicts.BusiestNode(single.start) <=
                single.setting.longestPeriod / times)
        {
            Track track = TrackFor(single.lane, Repeated(single.start, times));
            track.repeats = &single;
            track.times = times;
            Add(std::move(track), budget);
        }
    }
}

/// A burst is searched for as one long transmission, so its round is as easy as the single one.
void
Race::AddBursts(const Track& single, Budget& budget)
{
    const ConflictModel& conflicts = single.lane.entrant.conflicts;
    const Picos slot = single.setting.slot;
    const Picos pause = LongestPauseInBursts(single.lane.entrant);
    auto period = static_cast<double>(single.start.period);
    for (int64_t burst = 2; burst <= tuning::LONGEST_BURST && !budget.Exhausted() &&
                            single.start.transmissions.size() * burst <= tuning::MOST_IN_BURSTS &&
                            2 * period <= static_cast<double>(single.setting.longestPeriod);
         burst *= 2)
    {
        Round start =
            EarliestFirst(conflicts, InBursts(single.start, burst, pause, slot), slot, budget);
        if (static_cast<double>(conflicts.WidestGuard()) <
                tuning::GUARD_TO_DOUBLE_BURSTS * static_cast<double>(ShortestLength(start)) &&
            static_cast<double>(start.period) * (1 + tuning::GAIN_TO_DOUBLE_BURSTS) > 2 * period)
        {
            return;
        }
        period = static_cast<double>(start.period);
        Track track = TrackOfBursts(single.lane, std::move(start), single.start, burst);
        if (Add(std::move(track), budget).quality.delay > single.quality.delay)
        {
            // The load needs no longer ones.
            return;
        }
    }
}

/// Each track begins with the demand that is worth most per hop, sent again and again.
void
Race::AddSumTracks(Lane& lane, Budget& budget)
{
    const Workload& workload = lane.entrant.workload;
    const ConflictModel& conflicts = lane.entrant.conflicts;
    const auto [packet, slot, padding] = lane.format;
    const std::vector<uint32_t>& demands = workload.Items();
    std::vector<double> worths;
    for (uint32_t demand : demands)
    {
        worths.push_back(workload.WeightOf(demand) /
                         static_cast<double>(workload.PacketFor(demand, packet, 0).size()));
    }
    std::vector<int64_t> counts(demands.size());
    counts[std::max_element(worths.begin(), worths.end()) - worths.begin()] = 1;
    const Round single =
        EarliestFirst(conflicts, workload.RoundOf(counts, packet, padding), slot, budget);
    const Picos cap = m_problem.LongestPeriod(slot);
    for (const int64_t packets : tuning::SUM_PERIODS)
    {
        const Picos aimed = std::min(cap, packets * std::max(packet, slot));
        Add(TrackFor(lane, Repeated(single, std::max<int64_t>(1, aimed / single.period)), aimed),
            budget);
        if (aimed == cap)
        {
            break;
        }
    }
}

Race::Track
Race::TrackFor(Lane& lane, Round start, Picos aimedPeriod) const
{
    const auto isFree = [&](const Transmission& each) {
        return lane.entrant.workload.IsFree(each.link);
    };
    const std::vector<Transmission>& all = start.transmissions;
    const bool variesLengths =
        all.size() <= tuning::MOST_FREE_LENGTHS && std::any_of(all.begin(), all.end(), isFree);
    const PeriodSearch::Setting setting{lane.format.packet,
                                        lane.format.slot,
                                        0,
                                        aimedPeriod,
                                        m_problem.LongestPeriod(lane.format.slot),
                                        variesLengths};
    return {lane, setting, std::move(start)};
}

Race::Track
Race::TrackOfBursts(Lane& lane, Round start, const Round& single, int64_t burst) const
{
    Track track = TrackFor(lane, std::move(start));
    track.bursts = burst > 1 ? std::optional(single) : std::nullopt;
    track.times = burst;
    track.setting.variesLengths = false;
    track.setting.addsPackets = false;
    return track;
}

const Race::Track&
Race::Add(Track track, Budget& budget)
{
    track.spent.resize(tuning::WORKERS);
    Record(track, track.ScoredRound(track.start), budget);
    return m_tracks.emplace_back(std::move(track));
}

PeriodSearch&
Race::SearchOf(Track& track, size_t worker, Budget& budget)
{
    if (track.repeats != nullptr &&
        track.repeats->best.score > track.best.score * (1 + tuning::GAIN_TO_COPY))
    {
        Record(track,
               {Repeated(track.repeats->best.round, track.times), track.repeats->best.score},
               budget);
        track.searches.clear();
    }
    if (track.searches.empty())
    {
        track.searches.reserve(tuning::WORKERS);
        for (size_t each = 0; each < tuning::WORKERS; ++each)
        {
            PeriodSearch::Setting setting = track.setting;
            setting.searchSlot = track.SearchSlot(each);
            setting.variesLengths = setting.variesLengths && each == 1;
            if (each == 1 && track.start.transmissions.size() <= tuning::NUDGED_ROUND &&
                setting.searchSlot > setting.slot)
            {
                setting.weighting = Packer::NUDGING;
            }
            track.searches.emplace_back(track.lane.entrant.conflicts,
                                        track.lane.entrant.workload,
                                        setting,
                                        track.best.round,
                                        m_random.Next());
        }
    }
    return track.searches[worker];
}

void
Race::Record(Track& track, const Scored& scored, Budget& budget)
{
    if (scored.score <= track.best.score)
    {
        return;
    }
    track.best = scored;
    Round round =
        track.bursts ? OutOfBursts(scored.round, track.times, *track.bursts) : scored.round;
    Entrant& entrant = track.lane.entrant;
    Draft draft = entrant.DraftWith(round, track.setting.slot);
    Candidate candidate;
    if (draft.routes.empty())
    {
        // All rounds of a sized workload have the same turns, so the first one's routes serve all.
        candidate = RouteAndAppraise(m_ranking, entrant.workload, std::move(draft), budget);
        entrant.routes = candidate.draft.routes;
    }
    else
    {
        candidate = Appraise(m_ranking, std::move(draft), budget);
    }
    // The waits within a period are evened out only after the race.
    if (candidate.quality.allowed)
    {
        candidate.quality.wait = Duration(round.period);
    }
    // A shorter period may come with a worse order of the hops.
    if (!(track.quality.delay < candidate.quality.delay && track.quality.allowed))
    {
        track.preferred = std::move(round);
        track.quality = candidate.quality;
    }
}

const Race::Track&
Race::Leader(const Lane* lane) const
{
    std::vector<const Track*> tracks;
    std::vector<Quality> qualities;
    for (const Track& track : m_tracks)
    {
        if (lane == nullptr || lane == &track.lane)
        {
            tracks.push_back(&track);
            qualities.push_back(track.quality);
        }
    }
    return *tracks[m_ranking.Choose(qualities)];
}

std::vector<std::pair<Race::Track*, size_t>>
Race::NextToRun()
{
    const Track& leader = Leader();
    const double easy =
        std::max(tuning::EASY_ROUND, static_cast<double>(leader.best.round.transmissions.size()));
    std::multimap<double, std::pair<Track*, size_t>> queue;
    for (Track& track : m_tracks)
    {
        if (track.lane.entrant.retired)
        {
            continue;
        }
        Quality quality = track.quality;
        if (track.repeats != nullptr && track.repeats->quality.score > quality.score)
        {
            // It can always start again as a copy.
            quality.score = track.repeats->quality.score;
            quality.wait = track.repeats->quality.wait * track.times;
        }
        const double lag = m_ranking.Lag(leader.quality, quality);
        const auto size = static_cast<double>(track.best.round.transmissions.size());
        // Sizes that race for throughput compare fairly only after equal work for each turn.
        const bool isRivalSize =
            track.lane.entrant.workload.IsSized() && track.times == 1 && !m_problem.delayDecides;
        const double ease = isRivalSize ? size / easy : std::pow(std::min(1.0, easy / size), 2);
        const double optimism =
            tuning::OPTIMISM_STEPS * size / static_cast<double>(track.spent[0] + 1);
        const double workShare =
            std::max(tuning::LEAST_WORK_SHARE,
                     std::exp(-std::max(0.0, lag - optimism) / tuning::PROMISING_LAG) * ease);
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
Race::RunHeat(Budget& budget)
{
    const int64_t begun = budget.Used();
    int64_t lastGain = 0;
    Quality best = Leader().quality;
    while (!budget.Exhausted())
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
            searches.push_back(&SearchOf(*track, worker, budget));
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
            Record(*track, searches[index]->Best(), budget);
            track->searches[1 - worker].Follow(*searches[index]);
        }
    }
}

void
Race::RetireAllBut(size_t count)
{
    std::set<const Entrant*> staying;
    for (const Track* leader : LeadersOfLanes())
    {
        if (staying.size() < count)
        {
            staying.insert(&leader->lane.entrant);
        }
    }
    for (Entrant& entrant : m_entrants)
    {
        entrant.retired = staying.count(&entrant) == 0;
    }
}

void
Race::Run(Budget& budget)
{
    std::vector<size_t> fields{static_cast<size_t>(
        std::count_if(m_entrants.begin(), m_entrants.end(), [](const Entrant& entrant) {
            return !entrant.retired;
        }))};
    while (fields.back() > tuning::LAST_ENTRANTS)
    {
        fields.push_back((fields.back() + 1) / 2);
    }
    for (size_t heat = 0; heat < fields.size(); ++heat)
    {
        RetireAllBut(fields[heat]);
        if (heat + 1 == fields.size())
        {
            const std::vector<const Track*> leaders = LeadersOfLanes();
            for (size_t place = 0; place < std::min(leaders.size(), tuning::LAST_ENTRANTS); ++place)
            {
                AddLargerRounds(leaders[place]->lane, budget);
            }
        }
        Budget share = budget.Share(1 / static_cast<double>(fields.size() - heat));
        RunHeat(share);
        budget.Absorb(share);
    }
}

/// From best to worst.
std::vector<const Race::Track*>
Race::LeadersOfLanes() const
{
    std::vector<const Track*> leaders;
    std::vector<Quality> qualities;
    for (const Lane& lane : m_lanes)
    {
        // A lane has no track if its first round passed a limit.
        if (std::any_of(m_tracks.begin(), m_tracks.end(), [&](const Track& track) {
                return &track.lane == &lane;
            }))
        {
            qualities.push_back(leaders.emplace_back(&Leader(&lane))->quality);
        }
    }
    std::vector<const Track*> ranked;
    for (const size_t index : m_ranking.Order(qualities))
    {
        ranked.push_back(leaders[index]);
    }
    return ranked;
}

std::vector<Race::Found>
Race::Results() const
{
    std::vector<Found> results;
    for (const Track* track : LeadersOfLanes())
    {
        results.push_back({&track->lane.entrant,
                           track->lane.format,
                           track->preferred,
                           track->SearchSlot(0),
                           track->quality});
    }
    return results;
}

} // namespace ns3::delaysched
