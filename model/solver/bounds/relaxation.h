// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RELAXATION_H
#define DELAY_SCHED_RELAXATION_H

#include "solver/bounds/cliques.h"
#include "solver/bounds/rate-program.h"
#include "solver/strategy.h"

namespace ns3::delaysched
{

/// Bounds any objective by a linear program over cliques, which are added as they are violated.
class Relaxation
{
  public:
    Relaxation(const ConflictGraph& graph, const Demands& demands);

    /// One round of solving and cutting. False once no more will help.
    bool Step(Budget& budget);

    /// Recomputed from the cuts in exact arithmetic; the program only proposes multipliers.
    const Rational& Bound() const
    {
        return m_bound;
    }

    /// The rates that would reach the bound if cliques were the only obstacle.
    const std::vector<FractionalRoute>& Routes() const
    {
        return m_routes;
    }

  private:
    bool Add(const std::vector<Cut>& cuts);
    void Certify();
    void DropSlackCuts();

    const Demands& m_demands;
    CliqueFinder m_finder;
    std::optional<RateProgram> m_program;
    std::vector<Cut> m_cover;
    std::map<Cut, int> m_rows;
    int64_t m_effort;
    Rational m_bound;
    Rational m_boundAtLastDrop;
    std::vector<FractionalRoute> m_routes;
};

/// A bound from the network's hints alone; N/2 for the plain sum of N nodes.
Rational QuickBound(const ConflictGraph& graph, const Demands& demands);

std::unique_ptr<Strategy> MakeCliqueStrategy(const SumProblem& problem);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RELAXATION_H
