// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PROBLEM_DEMANDS_H
#define DELAY_SCHED_PROBLEM_DEMANDS_H

#include "deployment/links.h"

#include "ns3/delay-sched-solver.h"

namespace ns3::delaysched
{

// A demand is one of the deployment's flows or, if it has none, a link: a flow of one hop.

size_t CountFlows(const Deployment& deployment);

/// The node at which the demand's packets are created.
uint32_t SourceOf(const Deployment& deployment, uint32_t flow);

/// One per flow, or per link if there are no flows: the options', or else their own. \throws Error
std::vector<Rational> DemandWeights(const Deployment& deployment, const SolveOptions& options);

/// The links that flows may use, or all if there are no flows.
std::vector<uint32_t> UsableLinks(const Deployment& deployment);

/// The demands of positive weight, and the links that they may use.
struct ServedPart
{
    Deployment deployment;         ///< with only those links and flows
    std::vector<uint32_t> links;   ///< their indices in the whole
    std::vector<uint32_t> demands; ///< likewise
    std::vector<Rational> weights; ///< of the demands

    /// Turns the indices of a route in the part into those of the whole.
    void ToWhole(uint32_t& demand, std::vector<uint32_t>& route) const;
};

/// \throws InputError if the weights do not suit the objective
ServedPart ServedPartOf(const Deployment& deployment, const SolveOptions& options);

/// What knows nothing of delays serves the weights as they are.
SolveOptions ForThroughput(SolveOptions options);

/// The options with the weights that the solver needs, as it knows no link's weight or length.
SolveOptions ForSolver(const Deployment& deployment, SolveOptions options);

/// What a value of one is worth, if it was found with the weights as multiples of `unit`.
Rational UnitOfValue(Objective objective, const Rational& unit);

/// Whether all schedules owe the same proportions. Otherwise each chooses whom it serves.
bool IsSplitByWeights(Objective objective);

std::vector<double> ToDoubles(const std::vector<Rational>& numbers);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PROBLEM_DEMANDS_H
