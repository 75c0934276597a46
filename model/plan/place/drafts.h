// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_DRAFTS_H
#define DELAY_SCHED_PLACE_DRAFTS_H

#include "plan/evaluate/ranking.h"
#include "plan/size/workload.h"

namespace ns3::delaysched
{

// Between rounds, which placers work on, and drafts, which are judged.

/// A round of the workload, on the grid of `slot`. If it is sized, the draft has no routes yet.
Draft DraftOf(const Workload& workload, const Round& round, Picos slot);

/// A draft that shares no turn with the times of this round, which has the same turns or lacks only
/// spare ones.
Draft WithTimesOf(Draft draft, const Round& round);

/// A draft's turns, for a placer to go on from.
struct Resumed
{
    /// Turns that no route of whole packets needs are left out.
    Resumed(const Deployment& deployment, const Draft& draft);

    std::vector<uint32_t> Links() const;

    Round round;
    LinkGroups groups;
};

/// The turns and routes of a draft that carries fractions. Its workload's items are Resumed's.
Sizing SizingOf(const Problem& problem, const Draft& draft);

/// Evaluates a draft that has its routes. For the least delay, its turns may be opened to all.
Candidate Appraise(const Ranking& ranking, Draft draft, Budget& budget);

/// The same for a placer's draft of the workload, whose routes are first fitted to its turns.
Candidate RouteAndAppraise(const Ranking& ranking,
                           const Workload& workload,
                           Draft draft,
                           Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_DRAFTS_H
