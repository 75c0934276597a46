// SPDX-License-Identifier: GPL-2.0-only

#include "plan/place/greedy.h"

#include "core/stated-limits.h"
#include "plan/place/drafts.h"
#include "plan/place/search/earliest-first.h"
#include "plan/problem/tuning.h"
#include "plan/size/packets.h"

namespace ns3::delaysched
{

Draft
PlaceEarliestFirst(const Workload& workload, Budget& budget)
{
    const ConflictModel conflicts = workload.Conflicts();
    const std::vector<int64_t> counts = PacketCounts(workload,
                                                     WeightedShares(workload),
                                                     workload.Lengths(2).back().count(),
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
    Draft draft = DraftOf(workload, best, 0);
    draft.conservative = conflicts.IsConservative();
    return draft;
}

} // namespace ns3::delaysched
