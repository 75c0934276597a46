// SPDX-License-Identifier: GPL-2.0-only

#include "plan/place/proposal.h"

#include "core/stated-limits.h"
#include "plan/problem/tuning.h"

#include <algorithm>

namespace ns3::delaysched
{

bool
MaySearch(const SolveOptions& options)
{
    return options.method == Method::AUTO || options.method == Method::SEARCH;
}

GridChoice::GridChoice(const Deployment& deployment,
                       const SolveOptions& options,
                       size_t linksInPlay)
    : grids(deployment)
{
    if (deployment.shortestPacket)
    {
        return;
    }
    coarse = grids.Coarse();
    if (!MaySearch(options) || linksInPlay == 0)
    {
        // Otherwise the search does better than these.
        const std::vector<Timing> finer = grids.Finer();
        coarse.insert(coarse.end(), finer.begin(), finer.end());
    }
    else if (!deployment.slot && !options.maxPeriod && linksInPlay > tuning::FEW_LINKS)
    {
        const auto unsuited = [&](const Timing& grid) { return !grids.Suits(grid); };
        coarse.erase(std::remove_if(coarse.begin(), coarse.end(), unsuited), coarse.end());
    }
    if (!coarse.empty())
    {
        RequireAtMost(coarse[0].packet / coarse[0].slot, MAX_PACKET_SLOTS, "slots per packet");
    }
}

void
FirstFailure::Try(const std::function<void()>& action)
{
    try
    {
        action();
    }
    catch (const Error&)
    {
        if (!m_failure)
        {
            m_failure = std::current_exception();
        }
    }
}

void
FirstFailure::Rethrow() const
{
    if (m_failure)
    {
        std::rethrow_exception(m_failure);
    }
}

Proposal
PlaceOneByOne(const Ranking& ranking,
              const std::vector<Workload>& workloads,
              const Placer& place,
              Budget& budget)
{
    if (workloads.size() == 1)
    {
        return place(workloads[0], budget);
    }
    Proposal best;
    const Workload* leader = nullptr;
    FirstFailure failure;
    const auto challenge = [&](const Workload& workload, Budget& whole, size_t left) {
        Budget share = whole.Share(1 / static_cast<double>(left));
        Proposal proposal;
        failure.Try([&] { proposal = place(workload, share); });
        whole.Absorb(share);
        if (!proposal.candidates.empty() &&
            (best.candidates.empty() ||
             ranking.Prefers(proposal.candidates[0].quality, best.candidates[0].quality)))
        {
            best = std::move(proposal);
            leader = &workload;
        }
    };
    Budget trials = budget.Share(tuning::TRIALS_SHARE);
    for (size_t index = 0; index < workloads.size(); ++index)
    {
        if (best.candidates.empty() || !trials.Exhausted())
        {
            challenge(workloads[index], trials, workloads.size() - index);
        }
    }
    budget.Absorb(trials);
    if (best.candidates.empty())
    {
        failure.Rethrow();
    }
    if (leader != nullptr && !budget.Exhausted())
    {
        challenge(*leader, budget, 1);
    }
    return best;
}

} // namespace ns3::delaysched
