// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RANKING_H
#define DELAY_SCHED_RANKING_H

#include "solver/merit.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/// What decides between two timetables.
struct PlanQuality
{
    double score = 0;
    Duration period{};
    Duration longestWait{};
    bool allowed = true; ///< by the cap on the period
    double stretch = 1;  ///< the wait counts as this many times shorter
};

/// The user's wishes about throughput and waiting.
class Ranking
{
  public:
    /// `bound` holds for every score.
    Ranking(const SolveOptions& options, double bound);

    Preference GetPreference() const
    {
        return m_preference;
    }

    PlanQuality QualityOf(const Plan& plan) const;
    /// Whether the plan is better than one that was found before.
    bool Prefers(const Plan& plan, const Plan& earlier) const;
    /// \throws InputError if the plan's period exceeds the cap
    void RequireAllowed(const Plan& plan) const;

    /// The cap on the period on this grid, in picoseconds.
    int64_t LongestPeriod(int64_t slot) const;
    /// The score, less what its wait costs.
    double Promise(const PlanQuality& quality) const;
    /// The index of the best; of equals the first. If none is allowed, that of the shortest.
    size_t Choose(const std::vector<PlanQuality>& qualities) const;
    /// No further search can be worth it.
    bool IsEnough(const PlanQuality& quality) const;
    std::string ProgressLine(const PlanQuality& quality) const;

  private:
    const SolveOptions& m_options;
    Preference m_preference;
    double m_bound;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RANKING_H
