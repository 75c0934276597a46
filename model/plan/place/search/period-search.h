// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PERIOD_SEARCH_H
#define DELAY_SCHED_PERIOD_SEARCH_H

#include "plan/place/search/packer.h"

namespace ns3::delaysched
{

/// A round without collisions, and its objective per unit of time.
struct Scored
{
    Round round;
    double score = 0;
};

/// One line of the search: it asks a Packer for ever shorter periods.
class PeriodSearch
{
  public:
    struct Setting
    {
        Picos packet;            ///< the length of packets that it adds
        Picos slot;              ///< of its results
        Picos searchSlot;        ///< of its Packer; a coarser one is quicker
        Picos aimedPeriod;       ///< a sum adds and drops packets to stay near this
        Picos longestPeriod;     ///< that the user allows
        bool variesLengths;      ///< each on its own
        bool addsPackets = true; ///< where the objective gains by that
        Packer::Weighting weighting = Packer::DISPLACING;
    };

    PeriodSearch(const ConflictModel& conflicts,
                 const Workload& workload,
                 const Setting& setting,
                 const Round& start,
                 uint64_t seed);

    /// Goes on until the budget is spent. The next call continues from there.
    void Run(Budget& budget);
    /// Continues from the other's best, if that is clearly better.
    void Follow(const PeriodSearch& other);

    const Scored& Best() const
    {
        return m_best;
    }

    /// No other round of this size can be better.
    bool IsFinished() const;

  private:
    double ScoreOf(const Round& round) const;
    double LeastStep() const;
    bool IsSampling() const;
    void BeginAttempt();
    void EndAttempt(bool clear, Budget& budget);
    void VaryPackets(Round& round);
    void VaryLengths(Round& round);
    void Fill(size_t tries);
    void Tighten(const Round& round, bool clear, Budget& budget);
    void Offer(Round round);

    const ConflictModel& m_conflicts;
    const Workload& m_workload;
    Setting m_setting;
    Random m_random;
    Packer m_packer;
    Scored m_best;
    Scored m_base;               ///< where the next attempt starts, and the score that it must pass
    bool m_baseTightened = true; ///< m_best knows of m_base
    bool m_attempting = false;
    double m_step;          ///< the gain that an attempt aims for
    int64_t m_patience = 0; ///< moves for each attempt
    int64_t m_movesLeft = 0;
    int m_failures = 0;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PERIOD_SEARCH_H
