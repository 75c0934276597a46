// SPDX-License-Identifier: GPL-2.0-only

#include "plan/stages.h"

#include "plan/place/drafts.h"
#include "plan/place/framed.h"
#include "plan/place/greedy.h"
#include "plan/place/node-tdma.h"
#include "plan/problem/timetables.h"
#include "plan/problem/tuning.h"
#include "plan/route/routings.h"
#include "plan/size/groups.h"
#include "plan/size/turns.h"

namespace ns3::delaysched
{

namespace
{

/// Whether each link on the routes that needs acknowledgements has a turn back.
bool
AcknowledgesAll(const Deployment& deployment, const Draft& draft)
{
    const std::vector<HopYield> yields = YieldsUnder(deployment, draft.timetable);
    return std::all_of(draft.routes.begin(), draft.routes.end(), [&](const Route& route) {
        return std::all_of(route.links.begin(), route.links.end(), [&](uint32_t link) {
            return yields[link].usable;
        });
    });
}

Draft
PlaceAsBaseline(const Baseline& baseline, const Workload& workload, Budget& budget)
{
    if (baseline.kind == PlanKind::FRAMED)
    {
        return PlaceInFrames(workload, baseline.burst, budget);
    }
    if (workload.Items().empty())
    {
        throw InputError("weights: at least one must be positive");
    }
    return baseline.kind == PlanKind::GREEDY ? PlaceEarliestFirst(workload, budget)
                                             : PlaceInNodeTurns(workload, budget);
}

} // namespace

Stages::Stages(const Ranking& ranking, Budget& budget)
    : m_ranking(ranking),
      m_problem(ranking.GetProblem()),
      m_routings(Routings(m_problem, budget)),
      m_packets(m_problem, m_routings[0])
{
}

std::vector<Workload>
Stages::ForLosses(const std::vector<Routing>& routings, uint32_t burst) const
{
    std::vector<Workload> workloads;
    for (Sizing& sizing : Sizes(m_problem, routings, burst))
    {
        workloads.emplace_back(m_problem, std::move(sizing));
    }
    // Only with whole packets can a placer choose the relays. They leave no room for turns back.
    if (!m_problem.deployment.flows.empty() && !m_problem.deployment.reliable)
    {
        const Routing clean = RoutingAsIfClean(m_problem);
        // A small budget may end before the last workload.
        const bool promising = LosesLittleMore(m_problem, clean, m_routings[0]);
        workloads.emplace(promising ? workloads.begin() : workloads.end(), m_problem, clean);
    }
    return workloads;
}

/// If not, each hop needs its own number of turns.
bool
Stages::WholePacketsSuit() const
{
    if (!m_problem.countsArrivals || m_packets.Items().empty())
    {
        return true;
    }
    const bool onlyDataOnOneHop = !m_packets.HasFlows() && !m_problem.deployment.reliable;
    return onlyDataOnOneHop &&
           (!IsSplitByWeights(m_problem.objective) || LosesAlike(m_problem, m_routings[0]));
}

Proposal
Stages::Run(const Method& method, Budget& budget, uint32_t burst) const
{
    if (WholePacketsSuit())
    {
        return method({m_packets}, budget);
    }
    return IsSplitByWeights(m_problem.objective) ? method(ForLosses(m_routings, burst), budget)
                                                 : RunAfterAPilot(method, budget, burst);
}

/// Only placing shows which shares a sum or proportional fairness wants, and those are then sized.
Proposal
Stages::RunAfterAPilot(const Method& method, Budget& budget, uint32_t burst) const
{
    Budget share = budget.Share(tuning::PILOT_SHARE);
    Draft pilot = method({m_packets}, share).candidates.at(0).draft;
    budget.Absorb(share);
    const std::vector<Routing> routings = RoutingsAfter(m_problem, m_routings[0], pilot.routes);
    std::vector<Candidate> found;
    if (AcknowledgesAll(m_problem.deployment, pilot))
    {
        pilot.awaitsAcks = false;
        found.push_back(RouteAndAppraise(m_ranking, m_packets, std::move(pilot), budget));
    }
    found.push_back(method(ForLosses(routings, burst), budget).candidates.at(0));
    return {{std::move(found[m_ranking.Choose(found)])}};
}

Candidate
Stages::RunBaseline(const Baseline& baseline, Budget& budget) const
{
    const Placer place = [&](const Workload& workload, Budget& share) -> Proposal {
        Draft draft = PlaceAsBaseline(baseline, workload, share);
        draft.isBaseline = true;
        return {{RouteAndAppraise(m_ranking, workload, std::move(draft), share)}};
    };
    const Method method = [&](const std::vector<Workload>& workloads, Budget& share) {
        return PlaceOneByOne(m_ranking, workloads, place, share);
    };
    return Run(method, budget, baseline.burst).candidates.at(0);
}

std::vector<Workload>
Stages::WithSharedTurns(std::vector<Workload> unshared) const
{
    const Workload whole = m_problem.countsArrivals
                               ? Workload(m_problem, Sizes(m_problem, {m_routings[0]}, 1)[0])
                               : m_packets;
    std::vector<Sizing> shared = SizesWithSharedTurns(whole);
    std::vector<Workload> all;
    for (size_t place = 0; place < std::max(unshared.size(), shared.size()); ++place)
    {
        if (place < unshared.size())
        {
            all.push_back(std::move(unshared[place]));
        }
        if (place < shared.size())
        {
            all.emplace_back(m_problem, std::move(shared[place]));
        }
    }
    return all;
}

} // namespace ns3::delaysched
