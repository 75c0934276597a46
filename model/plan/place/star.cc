// SPDX-License-Identifier: GPL-2.0-only
//
// With a single receiver, packets can arrive back to back. On a grid, though, each sender's arrive
// at their own phase of the slot. Cut the circle of phases at its widest gap, and number the slots
// at the receiver from there. Let a packet take up k slots less a shortfall.
//
// If the shortfall is less than the widest gap, two arrivals are at least k numbers apart, so no
// schedule on this grid has more than one packet in k slots. If it is at least every other gap,
// sending in order of falling phase reaches that.

#include "plan/place/star.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/separation.h"
#include "deployment/uncertainty.h"
#include "plan/place/drafts.h"
#include "plan/problem/tuning.h"
#include "plan/size/packets.h"

namespace ns3::delaysched
{

namespace
{

/// Starts the transmissions as above. Returns false if the shortfall does not lie between the gaps.
bool
Arrange(Round& round, const std::vector<Picos>& delays, Picos slot, int64_t slots, Picos shortfall)
{
    std::vector<std::pair<Picos, size_t>> phases;
    for (Picos delay : delays)
    {
        phases.emplace_back(delay % slot, phases.size());
    }
    std::sort(phases.begin(), phases.end());
    const size_t count = phases.size();
    size_t lowest = 0;
    size_t wideGaps = 0;
    for (size_t index = 0; index < count; ++index)
    {
        if (phases[index].first -
                (index == 0 ? phases.back().first - slot : phases[index - 1].first) >
            shortfall)
        {
            lowest = index;
            ++wideGaps;
        }
    }
    round.period = static_cast<int64_t>(count) * slots * slot;
    for (size_t turn = 0; turn < count; ++turn)
    {
        const size_t index = phases[(lowest + count - 1 - turn) % count].second;
        const int64_t number = FloorDivide(delays[index] - phases[lowest].first, slot);
        round.transmissions[index].start =
            Modulo((static_cast<int64_t>(turn) * slots - number) * slot, round.period);
    }
    return wideGaps == 1;
}

Round
OnePacketEach(const Workload& workload)
{
    return workload.RoundOf(std::vector<int64_t>(workload.Items().size(), 1),
                            workload.GetDeployment().packet->count(),
                            0);
}

bool
IsStar(const Workload& workload)
{
    const Problem& problem = workload.GetProblem();
    const Deployment& deployment = problem.deployment;
    const std::vector<double> weights = WeightedShares(workload);
    if (problem.countsArrivals || !HasFixedDelays(deployment) || deployment.slot ||
        !deployment.packet || deployment.shortestPacket || !deployment.linkDetails.empty() ||
        problem.options.objective == Objective::SUM || problem.options.maxPeriod ||
        std::adjacent_find(weights.begin(), weights.end(), std::not_equal_to<>()) != weights.end())
    {
        return false;
    }
    const Round round = OnePacketEach(workload);
    const uint32_t hub = deployment.links[round.transmissions[0].link].receiver;
    std::set<Duration> delays;
    for (const Transmission& each : round.transmissions)
    {
        const auto [sender, receiver] = deployment.links[each.link];
        const Path path = PathBetween(deployment, sender, receiver);
        if (receiver != hub || path.spread.count() > 0)
        {
            return false;
        }
        delays.insert(path.delay);
    }
    // A flow could take another way, but the proof needs the phases of all that may reach the hub.
    return deployment.flows.empty() ||
           std::count_if(deployment.links.begin(), deployment.links.end(), [&](const Link& link) {
               return link.receiver == hub;
           }) == static_cast<ptrdiff_t>(delays.size());
}

} // namespace

std::optional<Draft>
PlaceStar(const Workload& workload, const Grids& grids)
{
    if (!IsStar(workload))
    {
        return std::nullopt;
    }
    const Problem& problem = workload.GetProblem();
    const Deployment& deployment = problem.deployment;
    Round round = OnePacketEach(workload);
    std::vector<Picos> delays;
    for (const Transmission& each : round.transmissions)
    {
        const auto [sender, receiver] = deployment.links[each.link];
        delays.push_back(PathBetween(deployment, sender, receiver).delay.count());
    }
    const Picos busy =
        (*deployment.packet + Separation(deployment).ArrivalOver({}, false).tail).count();
    if (static_cast<double>(busy) * static_cast<double>(delays.size()) >
        static_cast<double>(MAX_PERIOD_PICOS))
    {
        return std::nullopt;
    }
    const int64_t finest =
        CeilDivide(busy,
                   grids.FinestSlot(*deployment.packet, Duration(busy) * delays.size()).count());
    for (int64_t slots = 1; slots <= finest; slots += 1 + slots / tuning::STAR_STEP_DIVISOR)
    {
        for (int64_t step = 0; step < tuning::SHORTFALL_STEPS; ++step)
        {
            const Picos slot =
                TICK.count() * CeilDivide(busy + busy / slots * step / tuning::SHORTFALL_STEPS,
                                          TICK.count() * slots);
            const Picos shortfall = slots * slot - busy;
            if (static_cast<double>(shortfall) > tuning::STAR_LOSS * static_cast<double>(busy))
            {
                break;
            }
            if (Arrange(round, delays, slot, slots, shortfall) &&
                round.period <= problem.LongestPeriod(slot))
            {
                Draft draft = DraftOf(workload, round, slot);
                const Rational value = ValueOnGrid(problem, draft);
                draft.claim = {value, value, true};
                return draft;
            }
        }
    }
    return std::nullopt;
}

} // namespace ns3::delaysched
