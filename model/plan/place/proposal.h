// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLACE_PROPOSAL_H
#define DELAY_SCHED_PLACE_PROPOSAL_H

#include "plan/evaluate/ranking.h"
#include "plan/problem/grids.h"
#include "plan/size/workload.h"

#include <exception>
#include <functional>

namespace ns3::delaysched
{

/// The grids of a problem.
struct GridChoice
{
    /// \throws Error
    GridChoice(const Deployment& deployment, const SolveOptions& options, size_t linksInPlay);

    Grids grids;
    std::vector<Timing> coarse; ///< those that are worth solving slot by slot
};

/// Whether the options allow methods that work in continuous time.
bool MaySearch(const SolveOptions& options);

/// What a placer has found.
struct Proposal
{
    std::vector<Candidate> candidates;              ///< the best first
    std::vector<std::pair<Timing, double>> tried{}; ///< grids of which only the score is kept
};

/// One attempt may pass a limit, such as a cap on the period, that another keeps.
class FirstFailure
{
  public:
    /// Keeps the action's Error, if it is the first.
    void Try(const std::function<void()>& action);
    /// Does nothing if there was none.
    void Rethrow() const;

  private:
    std::exception_ptr m_failure;
};

using Placer = std::function<Proposal(const Workload&, Budget&)>;

/**
 * For placers that cannot pause, as the race's searches do: each workload gets a brief try, and the
 * best one the rest of the budget. \throws Error if every try does
 */
Proposal PlaceOneByOne(const Ranking& ranking,
                       const std::vector<Workload>& workloads,
                       const Placer& place,
                       Budget& budget);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLACE_PROPOSAL_H
