// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLANNING_H
#define DELAY_SCHED_PLANNING_H

#include "core/budget.h"
#include "deployment/links.h"
#include "solver/merit.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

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
    void Widen(uint32_t& demand, std::vector<uint32_t>& route) const;
};

/// \throws InputError if the weights do not suit the objective
ServedPart ServedPartOf(const Deployment& deployment, const SolveOptions& options);

/// What knows nothing of delays serves the weights as they are.
SolveOptions ForThroughput(SolveOptions options);

/// The options with the weights that the solver needs, as it knows no link's weight or length.
SolveOptions ForSolver(const Deployment& deployment, SolveOptions options);

/// What a value of one is worth, if it was found with the weights as multiples of `unit`.
Rational UnitOfValue(Objective objective, const Rational& unit);

/// For each flow, the links of a route with the fewest hops. \throws InputError if one has none
std::vector<std::vector<uint32_t>> FewestHops(const Deployment& deployment);

/// \throws InputError, which says why, if a flow has no route
void RequireRoutes(const Deployment& deployment);

/**
 * Converts and solves a completed deployment. Its value counts in LongestPacket, or in flows'
 * packets, per slot.
 * \throws LimitError also if the budget is interrupted while a large network is converted
 */
Plan SolveDeployment(const Deployment& deployment,
                     const Timing& timing,
                     const SolveOptions& options,
                     Budget& budget,
                     Preference preference = Preference::THROUGHPUT);

/// Where a plan is conservative, replaces its bound by one that holds for the true model.
void BoundTrueModel(Plan& plan, const Timing& timing, const SolveOptions& options, Budget& budget);

/// SolveDeployment and BoundTrueModel for frames with guard intervals. The timing stays zero.
Plan SolveFrames(const Deployment& deployment, const SolveOptions& options, Budget& budget);

/// Fills in the timetable from the schedule. Own lengths take the plan off grid.
void LayOutSchedule(Plan& plan);

/// LayOutSchedule, and then MeasurePlan.
void CompletePlan(Plan& plan);

/// Sorts the entries, and gives each its link's own length, or else the timetable's.
void SortAndSetLengths(Timetable& timetable, const Deployment& deployment);

/// Sets the timetable's longest length, and keeps the list of lengths only if they differ.
void SetLengths(Timetable& timetable, std::vector<Duration> lengths);

/// Fills in the utilisation and the tolerance, from the timetable and the routes.
void MeasurePlan(Plan& plan);

std::vector<double> ToDoubles(const std::vector<Rational>& numbers);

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

/// The plan's objective, with each demand's rate as credited time per unit of time.
double ScoreOf(const Plan& plan, const std::vector<Rational>& weights);

/// The plan, with what it has to remember of the options that it was made with.
Plan MadeWith(const SolveOptions& options, Plan plan);

/// \throws std::logic_error if the plan fails the check in continuous time
void RequireLossless(const Plan& plan);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLANNING_H
