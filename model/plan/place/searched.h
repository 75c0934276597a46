// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_SEARCHED_H
#define DELAY_SCHED_PLACE_SEARCHED_H

#include "plan/place/proposal.h"

namespace ns3::delaysched
{

/**
 * The race's best round, refined; its period may exceed the cap if none fits. The race tries some
 * coarse grids and, unless the deployment fixes the slot, a fine one for each length. It also
 * starts from each of the `given` drafts, which may collide. `known` is what other placers have
 * found.
 */
Proposal PlaceBySearch(const Ranking& ranking,
                       const GridChoice& grids,
                       std::vector<Workload> workloads,
                       const std::vector<Candidate>& known,
                       const std::vector<Draft>& given,
                       Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_SEARCHED_H
