// SPDX-License-Identifier: GPL-2.0-only
//
// How many packets each demand gets in a round. Shares are real numbers and packets are not, so a
// short round rounds coarsely, and a long one makes the lightest demand wait.

#include "plan/timetable/shares.h"

#include "core/stated-limits.h"
#include "plan/tuning.h"

#include <cmath>
#include <numeric>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// Keeps a floating-point error from adding a packet, or from passing for a better rounding.
constexpr double COUNT_TOLERANCE = 1e-9;
constexpr double EFFICIENCY_TOLERANCE = 1e-6;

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
        const double weight = workload.WeightOf(workload.Demands()[index]);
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
    for (uint32_t demand : workload.Demands())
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
    const std::vector<uint32_t>& demands = workload.Demands();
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
             Preference preference,
             double most)
{
    // Max-min promises packets in proportion to the weights, so a short one too many counts in
    // full.
    const bool proportional = workload.GetObjective() == Objective::PROPORTIONAL;
    std::vector<double> hops;
    std::vector<double> airTimes;
    std::vector<double> meanLengths;
    for (uint32_t demand : workload.Demands())
    {
        const std::vector<Transmission> route = workload.PacketFor(demand, packet, 0);
        double airTime = 0;
        for (const Transmission& hop : route)
        {
            airTime += proportional ? InPackets(hop, packet) : 1;
        }
        hops.push_back(static_cast<double>(route.size()));
        airTimes.push_back(airTime);
        meanLengths.push_back(airTime / hops.back());
    }
    const auto [lightest, heaviest] = std::minmax_element(shares.begin(), shares.end());
    const int64_t mostPackets = std::max<int64_t>(tuning::MOST_PACKETS_FOR_SHARES,
                                                  tuning::MOST_PACKETS_PER_DEMAND * shares.size());
    std::set<double> scales;
    for (int64_t packets = 1; packets <= mostPackets;
         packets += 1 + packets / tuning::SIZE_STEP_DIVISOR)
    {
        scales.insert(
            {static_cast<double>(packets) / *heaviest, static_cast<double>(packets) / *lightest});
    }
    // Under max-min, rounding down would cost the whole round.
    const double upwards = proportional ? 0.5 : 1 - COUNT_TOLERANCE;
    std::multimap<double, std::vector<int64_t>, std::greater<>> ranked;
    double bestEfficiency = 0;
    for (double scale : scales)
    {
        std::vector<int64_t> counts;
        for (double share : shares)
        {
            counts.push_back(
                static_cast<int64_t>(std::clamp(share * scale + upwards, 1.0, double{MAX_WEIGHT})));
        }
        const int64_t packets = std::accumulate(counts.begin(), counts.end(), int64_t{0});
        if (!ranked.empty() && (packets > mostPackets || Total(hops, counts) > most))
        {
            break;
        }
        if (const double efficiency = Efficiency(workload, shares, airTimes, counts);
            efficiency > bestEfficiency * (1 + EFFICIENCY_TOLERANCE))
        {
            bestEfficiency = efficiency;
            ranked.emplace(preference == Preference::SHORT_WAIT
                               ? Merit(efficiency, Total(meanLengths, counts))
                               : efficiency,
                           std::move(counts));
        }
    }
    const double least = proportional
                             ? 0
                             : tuning::FAITHFUL_ROUNDING *
                                   Efficiency(workload, shares, airTimes, ranked.begin()->second);
    std::vector<std::vector<int64_t>> best;
    for (const auto& [merit, counts] : ranked)
    {
        if (best.size() < tuning::MOST_ROUNDINGS &&
            Efficiency(workload, shares, airTimes, counts) >= least)
        {
            best.push_back(counts);
        }
    }
    return best;
}

} // namespace ns3::delaysched
