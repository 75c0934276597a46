// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PROBLEM_OBJECTIVE_H
#define DELAY_SCHED_PROBLEM_OBJECTIVE_H

#include "ns3/delay-sched-solver.h"

namespace ns3::delaysched
{

/// The objective of these rates, or for DELAY max-min. Only demands of positive weight count.
double ObjectiveOf(Objective objective,
                   const std::vector<double>& rates,
                   const std::vector<double>& weights);

/// What a score counts for a packet of a completed deployment.
class PacketCredit
{
  public:
    /// `longest` stands in if the deployment leaves the packet to the planner.
    PacketCredit(const Deployment& deployment, Objective objective, Duration longest);

    /// Max-min and proportional fairness count packets, each as the longest. With free lengths,
    /// every objective counts time on air less the overhead.
    Duration Of(Duration length) const
    {
        return m_ofAny.value_or(length - m_uncounted);
    }

  private:
    Duration m_uncounted{};
    std::optional<Duration> m_ofAny;
};

/// The weights, with none for a link that delivers nothing: it must not make every score zero.
std::vector<double> WeightsThatCount(const Deployment& deployment,
                                     const std::vector<Rational>& weights);

/// A fraction of about seven digits that is no more, or with `upwards` no less, than the number.
Rational DecimalNear(double number, bool upwards = false);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PROBLEM_OBJECTIVE_H
