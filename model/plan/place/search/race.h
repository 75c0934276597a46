// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_SEARCH_RACE_H
#define DELAY_SCHED_PLACE_SEARCH_RACE_H

#include "plan/evaluate/ranking.h"
#include "plan/place/search/period-search.h"

#include <list>

namespace ns3::delaysched
{

/// Searches rounds of several routings, sizes and formats, and gives the promising ones more work.
class Race
{
  public:
    /// What a round's times are made of.
    struct Format
    {
        Picos packet;
        Picos slot;
        Picos padding = 0;
    };

    /// A workload in the race.
    struct Entrant
    {
        const Workload& workload;
        ConflictModel conflicts;
        std::vector<Route> routes{}; ///< over its turns, if it is sized
        bool retired = false;

        /// About how long a round with packets of this length will last.
        Picos LikelyPeriod(Picos packet) const;
        Draft DraftWith(const Round& round, Picos slot) const;
    };

    struct Found
    {
        const Entrant* entrant;
        Format format;
        Round round;
        Picos searchSlot;
        Quality quality;
    };

    /// The ranking must outlive the race.
    explicit Race(const Ranking& ranking);

    /// So must the workload. \throws LimitError
    Entrant& Enter(const Workload& workload);
    /**
     * Gives the entrant a first round in this format, however little is left of the budget. Each of
     * the `given` rounds gets a track too, if its order does better than that. They may collide.
     */
    void Start(Entrant& entrant,
               const Format& format,
               const std::vector<Round>& given,
               Budget& budget);
    /// Likewise, with only the given round's own turns, each as the first of a burst.
    void Resume(Entrant& entrant,
                const Format& format,
                const Round& given,
                int64_t burst,
                Budget& budget);
    void Run(Budget& budget);
    /// The best round of each entrant in each of its formats, from best to worst.
    std::vector<Found> Results() const;

  private:
    /// One entrant in one format.
    struct Lane
    {
        Entrant& entrant;
        Format format;
        bool grown = false; ///< it has its repeats and bursts
    };

    /// The search for one size of round in one lane.
    struct Track
    {
        Lane& lane;
        PeriodSearch::Setting setting;
        Round start;
        const Track* repeats = nullptr; ///< starts as `times` copies of that track's best
        int64_t times = 1;
        std::optional<Round> bursts{}; ///< or holds this round, in bursts of `times`
        std::vector<PeriodSearch> searches{};
        std::vector<int64_t> spent{};
        Scored best{};     ///< by the score, from which its searches go on
        Round preferred{}; ///< by the ranking, with a transmission for each packet
        Quality quality{}; ///< of that

        Scored ScoredRound(Round round) const;
        Picos SearchSlot(size_t worker) const;
    };

    void AddFairTracks(Lane& lane, Budget& budget);
    void AddSumTracks(Lane& lane, Budget& budget);
    static std::optional<Round> Tightened(const Lane& lane,
                                          Round given,
                                          double score,
                                          Budget& budget);
    std::optional<Round> Mended(const Track& track, const Round& given, Budget& budget);
    void AddLargerRounds(Lane& lane, Budget& budget);
    void AddRepeats(const Track& single, Budget& budget);
    void AddBursts(const Track& single, Budget& budget);
    Track TrackFor(Lane& lane, Round start, Picos aimedPeriod = 0) const;
    Track TrackOfBursts(Lane& lane, Round start, const Round& single, int64_t burst) const;
    const Track& Add(Track track, Budget& budget);
    void Record(Track& track, const Scored& scored, Budget& budget);
    PeriodSearch& SearchOf(Track& track, size_t worker, Budget& budget);
    std::vector<std::pair<Track*, size_t>> NextToRun();
    void RunHeat(Budget& budget);
    void RetireAllBut(size_t count);
    std::vector<const Track*> LeadersOfLanes() const;
    const Track& Leader(const Lane* lane = nullptr) const;

    const Ranking& m_ranking;
    const Problem& m_problem;
    Random m_random;
    std::list<Entrant> m_entrants;
    std::list<Lane> m_lanes;
    std::list<Track> m_tracks;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_SEARCH_RACE_H
