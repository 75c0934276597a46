// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SEARCH_H
#define DELAY_SCHED_SEARCH_H

#include "plan/problem.h"
#include "plan/timetable/period-search.h"

#include <list>

namespace ns3::delaysched
{

/// Runs searches on rounds of several sizes and formats, and gives the promising ones more work.
class TimetableSearch
{
  public:
    /// What a round's times are made of.
    struct Format
    {
        Picos packet;
        Picos slot;
        Picos padding = 0;
    };

    struct Found
    {
        Scored scored;
        Format format;
        Picos searchSlot;
    };

    /// The arguments must outlive the search.
    TimetableSearch(const ConflictModel& conflicts, const Problem& problem);

    /// About how long a round with packets of this length will last.
    Picos LikelyPeriod(Picos packet) const;
    /// Gives the format a first round, however little is left of the budget. The `known` round gets
    /// a track too, if it does better.
    void Add(const Format& format, const std::optional<Round>& known, Budget& budget);
    void Run(Budget& budget);
    /// The round of each format that the ranking prefers, with the preferred of all first.
    std::vector<Found> Results() const;

  private:
    /// The search for one size of round in one format.
    struct Track
    {
        size_t format;
        PeriodSearch::Setting setting;
        Round start;
        const Track* repeats = nullptr; ///< starts as `times` copies of that track's best
        int64_t times = 1;
        const Track* bursts = nullptr; ///< or holds that track's start, in bursts of `times`
        std::vector<PeriodSearch> searches{};
        std::vector<int64_t> spent{};
        Scored best{};
        PlanQuality quality{}; ///< of `best`
    };

    void AddFairTracks(size_t format, Budget& budget);
    void AddSumTracks(size_t format, Budget& budget);
    void AddKnownTrack(size_t format, Round known, Budget& budget);
    void AddRepeats(const Track& single);
    void AddBursts(const Track& single, Budget& budget);
    Track& AddTrack(size_t format,
                    Round start,
                    Picos aimedPeriod,
                    const Track* bursts = nullptr,
                    int64_t burst = 1);
    Scored ScoredRound(Round round) const;
    Scored PacketsOf(const Track& track) const;
    Picos SearchSlot(const Track& track, size_t worker) const;
    void Record(Track& track, const Scored& scored);
    PeriodSearch& SearchOf(Track& track, size_t worker);
    std::vector<std::pair<Track*, size_t>> NextToRun();
    const Track& Leader(std::optional<size_t> format = std::nullopt) const;

    const ConflictModel& m_conflicts;
    const Workload& m_workload;
    const Ranking& m_ranking;
    bool m_singleRound;
    Random m_random;
    std::vector<Format> m_formats;
    std::list<Track> m_tracks;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SEARCH_H
