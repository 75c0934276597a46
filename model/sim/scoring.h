// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SCORING_H
#define DELAY_SCHED_SCORING_H

#include "sim/sources.h"

#include "ns3/delay-sched-results.h"

namespace ns3::delaysched
{

/// A run that delivers less than this part of what the best one does is not ranked by its delay.
constexpr double RANKED_DELIVERY = 0.9;

/// The objective, computed from what arrived. All rows of a comparison are scored by one.
class Scoring
{
  public:
    /**
     * \param site completed; `packet` stands in if it has none
     * \param weights as in SolveOptions
     * \throws InputError if they do not fit the site
     */
    Scoring(const Deployment& site,
            Duration packet,
            Objective objective,
            const std::vector<Rational>& weights);

    Objective GetObjective() const
    {
        return m_objective;
    }

    /// Sets the result's objective, simulated score and Jain's index.
    void Score(const std::vector<Sources::Arrived>& demands,
               double seconds,
               RunResult& result) const;

  private:
    Objective m_objective;
    std::vector<double> m_weights;
    /// For each demand, the seconds that a bit of payload counts. Empty with free lengths.
    std::vector<double> m_secondsPerBit;
    double m_overhead; ///< seconds
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SCORING_H
