// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_ANNEALED_H
#define DELAY_SCHED_PLACE_ANNEALED_H

#include "plan/evaluate/ranking.h"

namespace ns3::delaysched
{

/// Whether annealing may shorten the draft's delay: that is sought, and its turns have room.
bool SuitsAnnealing(const Problem& problem, const Draft& draft);

/// The best of several runs of annealing, each from the best so far; at first that is `best`.
Candidate Anneal(const Ranking& ranking, Candidate best, Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_ANNEALED_H
