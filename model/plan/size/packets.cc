// SPDX-License-Identifier: GPL-2.0-only
//
// How many packets each demand gets in a round.

#include "plan/size/packets.h"

#include "plan/problem/tuning.h"
#include "plan/size/rounding.h"

#include <cmath>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

double
InPackets(const Transmission& transmission, Picos packet)
{
    return static_cast<double>(transmission.length) / static_cast<double>(packet);
}

double
Total(const std::vector<double>& each, const std::vector<int64_t>& counts)
{
    return std::inner_product(each.begin(), each.end(), counts.begin(), 0.0);
}

/// How much of the shares the packets keep, for the time on air that they take.
double
Efficiency(const Workload& workload,
           const std::vector<double>& shares,
           const std::vector<double>& airTimes,
           const std::vector<int64_t>& counts)
{
    double least = INFINITY;
    double logarithm = 0;
    double weights = 0;
    for (size_t index = 0; index < counts.size(); ++index)
    {
        const double part = static_cast<double>(counts[index]) / shares[index];
        const double weight = workload.WeightOf(workload.Items()[index]);
        least = std::min(least, part);
        logarithm += weight * std::log(part);
        weights += weight;
    }
    return (workload.GetObjective() == Objective::PROPORTIONAL ? std::exp(logarithm / weights)
                                                               : least) /
           Total(airTimes, counts);
}

} // namespace

std::vector<double>
WeightedShares(const Workload& workload)
{
    std::vector<double> shares;
    for (uint32_t demand : workload.Items())
    {
        shares.push_back(workload.WeightOf(demand));
    }
    return shares;
}

std::vector<double>
ProportionalShares(const Workload& workload, const ConflictModel& conflicts, Picos packet)
{
    // Each demand spends its weight at the prices of the listeners that hear it, and a listener's
    // price rises while it is overloaded.
    const std::vector<Listener>& listeners = conflicts.Listeners();
    const std::vector<uint32_t>& demands = workload.Items();
    std::vector<double> prices(listeners.size(), 1);
    std::vector<double> shares(demands.size());
    for (int round = 0; round < tuning::PRICE_ROUNDS; ++round)
    {
        std::vector<double> senderPrices(conflicts.NodeCount());
        for (size_t at = 0; at < listeners.size(); ++at)
        {
            for (const Signal& signal : listeners[at].signals)
            {
                senderPrices[signal.sender] += signal.fatal ? prices[at] : 0;
            }
        }
        std::vector<double> sent(conflicts.NodeCount());
        for (size_t index = 0; index < demands.size(); ++index)
        {
            const std::vector<Transmission> hops = workload.PacketFor(demands[index], packet, 0);
            double price = 0;
            for (const Transmission& hop : hops)
            {
                price += senderPrices[conflicts.SenderOf(hop.link)] * InPackets(hop, packet);
            }
            shares[index] = workload.WeightOf(demands[index]) / price;
            for (const Transmission& hop : hops)
            {
                sent[conflicts.SenderOf(hop.link)] += shares[index] * InPackets(hop, packet);
            }
        }
        for (size_t at = 0; at < listeners.size(); ++at)
        {
            double load = 0;
            for (const Signal& signal : listeners[at].signals)
            {
                load += signal.fatal ? sent[signal.sender] : 0;
            }
            prices[at] *= load;
        }
    }
    return shares;
}

std::vector<std::vector<int64_t>>
PacketCounts(const Workload& workload,
             const std::vector<double>& shares,
             Picos packet,
             Preference preference)
{
    if (workload.IsSized())
    {
        return {{shares.begin(), shares.end()}};
    }
    // Max-min promises packets in proportion to the weights, so a short one too many counts in
    // full, and rounding down would cost the whole round.
    const bool proportional = workload.GetObjective() == Objective::PROPORTIONAL;
    std::vector<double> airTimes;
    std::vector<double> meanLengths;
    for (uint32_t demand : workload.Items())
    {
        const std::vector<Transmission> route = workload.PacketFor(demand, packet, 0);
        double airTime = 0;
        for (const Transmission& hop : route)
        {
            airTime += proportional ? InPackets(hop, packet) : 1;
        }
        airTimes.push_back(airTime);
        meanLengths.push_back(airTime / static_cast<double>(route.size()));
    }
    const auto appraise = [&](const std::vector<int64_t>& counts) {
        const double efficiency = Efficiency(workload, shares, airTimes, counts);
        return Appraisal{Total(meanLengths, counts), {efficiency, efficiency}};
    };
    const bool coarseToo = WantsCoarseRounds(workload.GetProblem());
    std::vector<std::vector<int64_t>> all;
    for (Rounding& rounding : Roundings(shares, {appraise, preference, !proportional, coarseToo}))
    {
        if (all.size() < tuning::MOST_ROUNDINGS || rounding.promise == 0)
        {
            all.push_back(std::move(rounding.counts));
        }
    }
    return all;
}

} // namespace ns3::delaysched
