// SPDX-License-Identifier: GPL-2.0-only
//
// The baseline of delay-aware list scheduling: one round, each transmission at its earliest start.

#include "core/stated-limits.h"
#include "plan/planner.h"
#include "plan/planning.h"
#include "plan/round-plan.h"
#include "plan/timetable/earliest-first.h"
#include "plan/timetable/shares.h"
#include "plan/tuning.h"

namespace ns3::delaysched
{

Plan
PlanEarliestFirst(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    const Workload workload(deployment, options);
    if (workload.Demands().empty())
    {
        throw InputError("weights: at least one must be positive");
    }
    const ConflictModel conflicts(deployment, workload.Links());
    const std::vector<int64_t> counts = PacketCounts(workload,
                                                     WeightedShares(workload),
                                                     deployment.packet->count(),
                                                     Preference::SHORT_WAIT)[0];
    const size_t size = workload.RoundOf(counts, 1, 0).transmissions.size();
    Round best;
    double bestScore = -1;
    for (const Duration packet :
         workload.Lengths(std::clamp<size_t>(tuning::MOST_GREEDY_TRANSMISSIONS / size,
                                             2,
                                             tuning::GREEDY_LENGTHS)))
    {
        Round round = EarliestFirst(conflicts,
                                    workload.RoundOf(counts, packet.count(), 0),
                                    TICK.count(),
                                    budget);
        if (const double score = workload.Worth(round) / static_cast<double>(round.period);
            score > bestScore)
        {
            bestScore = score;
            best = std::move(round);
        }
    }
    Plan plan = PlanOfRound(deployment, options, best, {});
    plan.kind = PlanKind::GREEDY;
    plan.conservative = conflicts.IsConservative();
    RequireLossless(plan);
    return plan;
}

} // namespace ns3::delaysched
