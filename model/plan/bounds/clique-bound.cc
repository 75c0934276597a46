// SPDX-License-Identifier: GPL-2.0-only

// Rounding the starts of any timetable down to a grid gives a schedule of that grid for packets
// one slot shorter. So the solver's clique bound on that relaxed grid holds in continuous time.

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/conversion.h"
#include "deployment/separation.h"
#include "plan/bounds/continuous-bound.h"
#include "plan/problem/demands.h"
#include "solver/bounds/relaxation.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// Beyond this, a single round of cliques takes longer than the bound is worth.
constexpr size_t MOST_RELAXED_LINKS = 150;
/// Links times slots per packet. A finer grid gives away less, and has larger cliques to find.
constexpr int64_t RELAXED_CELLS = 200;
constexpr int64_t LEAST_RELAXED_PARTS = 3;
constexpr int64_t MOST_RELAXED_PARTS = 24;
/// Short packets need short slots, which may multiply the slots of a long one by this at most.
constexpr int64_t MOST_REFINEMENT = 4;
/// In millions of steps, about a third of a second. The bound hardly improves after that.
constexpr int64_t MOST_CLIQUE_WORK = 100;
/// Covers the rounding of the last few products, which are in floating point.
constexpr double ROUNDING_ALLOWANCE = 1 + 1e-12;

/// The relaxed grid's network. The margin becomes part of each length.
Network
RelaxedNetwork(Deployment deployment, Duration packet, Duration margin, Duration slot)
{
    for (LinkDetail& detail : deployment.linkDetails)
    {
        detail.packet = detail.packet.value_or(packet) + margin - slot;
    }
    // The conversion leaves a planner's allowance, which the checker does not ask for.
    deployment.turnaround = std::max(Duration{}, deployment.turnaround - margin - PHY_MARGIN);
    return Convert(deployment, {slot, packet + margin - slot, {}}, Excess::IGNORE).network;
}

std::optional<double>
BoundOnRelaxedGrid(const Deployment& deployment,
                   Duration packet,
                   const SolveOptions& options,
                   Budget& budget)
{
    const ServedPart part = ServedPartOf(deployment, ForSolver(deployment, options));
    const auto [weights, unit] = ToWholeNumbers(part.weights);
    if (part.demands.empty() || part.links.size() > MOST_RELAXED_LINKS ||
        *std::max_element(weights.begin(), weights.end()) > MAX_WEIGHT)
    {
        return std::nullopt;
    }
    const Duration margin = MarginOf(deployment);
    const int64_t parts = std::clamp(RELAXED_CELLS / static_cast<int64_t>(part.links.size()),
                                     LEAST_RELAXED_PARTS,
                                     MOST_RELAXED_PARTS);
    // A slot just short of a whole fraction keeps all of a packet's collisions with itself.
    const Duration coarsest = (LongestPacket(part.deployment) + margin - Duration(1)) / parts;
    Duration slot = coarsest;
    for (uint32_t link = 0; link < part.links.size(); ++link)
    {
        slot = std::min(slot, (PacketOf(part.deployment, link) + margin - Duration(1)) / 2);
    }
    if (slot * MOST_REFINEMENT < coarsest)
    {
        return std::nullopt;
    }
    const ConflictGraph graph(RelaxedNetwork(part.deployment, packet, margin, slot));
    const Demands demands(options.objective, weights, part.deployment.links, part.deployment.flows);
    Relaxation relaxation(graph, demands);
    // A round may outlast a slice by far, but not a budget of its own.
    Limits limits = budget.Remaining();
    limits.work = std::min(limits.work.value_or(MOST_CLIQUE_WORK), MOST_CLIQUE_WORK);
    Budget slice(limits);
    while (relaxation.Step(slice) && !slice.Exhausted())
    {
    }
    budget.Absorb(slice);
    const Rational value = relaxation.Bound() * UnitOfValue(options.objective, unit);
    const Duration credit = deployment.flows.empty() ? LongestPacket(deployment) : packet;
    return value.ToDouble() * ToSeconds(credit) / ToSeconds(slot) * ROUNDING_ALLOWANCE;
}

} // namespace

std::optional<double>
BoundByCliques(const Deployment& deployment, const SolveOptions& options, Budget& budget)
{
    if (!deployment.packet || deployment.shortestPacket || budget.Exhausted())
    {
        return std::nullopt;
    }
    try
    {
        return BoundOnRelaxedGrid(deployment, *deployment.packet, options, budget);
    }
    catch (const LimitError&)
    {
        // The relaxed grid may pass a limit, such as the slots of delay, that the timetable keeps.
        return std::nullopt;
    }
}

} // namespace ns3::delaysched
