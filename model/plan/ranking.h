// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RANKING_H
#define DELAY_SCHED_RANKING_H

#include "plan/waiting/delay-model.h"
#include "solver/merit.h"

namespace ns3::delaysched
{

/// What decides between two timetables.
struct PlanQuality
{
    double score = 0;
    Duration period{};
    bool allowed = true;     ///< by the cap on the period
    double stretch = 1;      ///< the period counts as this many times shorter
    double delay = HUGE_VAL; ///< in seconds, if there is a load and it is carried
    bool lastResort = false; ///< it shares turns, and the objective is not the delay
};

/**
 * Which of two plans is better for this traffic.
 * - Under a load: the one with less delay.
 * - Saturated, or if neither carries the load: the one with more throughput, where each doubling of
 *   the period has to earn 3%. That price never takes a plan far below a baseline.
 * - With throughput first: of those within the gap, the one with the shortest period.
 *
 * On lossy links, the wait of a packet with its resends stands for the period.
 */
class Ranking
{
  public:
    /// `bound` holds for every score. The deployment and the options must outlive it.
    Ranking(const Deployment& deployment, const SolveOptions& options, double bound);

    Preference GetPreference() const
    {
        return m_preference;
    }

    /// The load whose delay decides, if any.
    const std::optional<OfferedLoad>& Load() const
    {
        return m_load;
    }

    /// Takes note of a plan that is to be ranked: its delay, and its score if it is a baseline's.
    void Enter(Plan& plan);
    /// Gives the plan its predicted delay, if there is a load.
    void Predict(Plan& plan) const;

    PlanQuality QualityOf(const Timetable& timetable, int64_t slot, double score) const;
    PlanQuality QualityOf(const Plan& plan) const;

    /// The index of the best; of equals the first. If none is allowed, that of the shortest.
    size_t Choose(const std::vector<PlanQuality>& qualities) const;
    bool Prefers(const Plan& plan, const Plan& other) const;
    /// By about what part the other would have to improve, to beat the leader.
    double Lag(const PlanQuality& leader, const PlanQuality& other) const;
    /// No further search can be worth it.
    bool IsEnough(const PlanQuality& quality) const;

    /// The cap on the period on this grid, in picoseconds.
    int64_t LongestPeriod(int64_t slot) const;
    /// \throws InputError if the plan's period exceeds the cap
    void RequireAllowed(const Plan& plan) const;
    std::string ProgressLine(const PlanQuality& quality) const;

  private:
    /// As a time, in picoseconds.
    int64_t CapOnThePeriod() const;

    const Deployment& m_deployment;
    const SolveOptions& m_options;
    Preference m_preference;
    std::optional<OfferedLoad> m_load;
    double m_bound;
    double m_leastScore = 0;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RANKING_H
