// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_EVALUATE_RANKING_H
#define DELAY_SCHED_EVALUATE_RANKING_H

#include "plan/evaluate/evaluate.h"

namespace ns3::delaysched
{

/**
 * Which of two drafts is better for this traffic.
 * - Under a load: the one with less delay.
 * - Saturated, or if neither carries the load: the one with more throughput, where each doubling of
 *   the wait has to earn 3%. That price never takes a plan far below a baseline.
 * - With throughput first: of those within the gap, the one with the shortest wait.
 */
class Ranking
{
  public:
    /// `bound` holds for every score. The problem must outlive the ranking.
    explicit Ranking(const Problem& problem, double bound = HUGE_VAL);

    const Problem& GetProblem() const
    {
        return m_problem;
    }

    double Bound() const
    {
        return m_bound;
    }

    /// From now on, no short wait excuses falling far behind this one.
    void HoldTo(const Quality& baseline);

    /// The index of the best; of equals the first. If none is allowed, that of the shortest.
    size_t Choose(const std::vector<Quality>& given) const;
    size_t Choose(const std::vector<Candidate>& candidates) const;
    /// All indices, from best to worst.
    std::vector<size_t> Order(std::vector<Quality> qualities) const;
    bool Prefers(const Quality& quality, const Quality& other) const;
    /// By about what part the other would have to improve, to beat the leader.
    double Lag(const Quality& leader, const Quality& other) const;
    /// No further search can be worth it.
    bool IsEnough(const Quality& quality) const;

    std::string ProgressLine(const Quality& quality) const;

  private:
    Quality WithHandicap(Quality quality) const;
    double MeritOf(const Quality& quality) const;

    const Problem& m_problem;
    double m_bound;
    double m_leastScore = 0;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_EVALUATE_RANKING_H
