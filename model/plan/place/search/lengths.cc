// SPDX-License-Identifier: GPL-2.0-only
//
// Free lengths. Measured in periods, starts and lengths obey linear constraints, whose constant
// terms scale with the frequency, the inverse of the period. The time on air per period is linear
// too, so one small linear program finds the best of all three for an order.

#include "plan/place/search/lengths.h"

#include "core/stated-limits.h"
#include "solver/bounds/linear-program.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Lengths stay short of the program's by this part, so that its rounding errors do no harm.
constexpr double LENGTH_SHORTFALL = 1e-7;
/// Under max-min, what time on air beyond the fair share counts for.
constexpr double WORTH_OF_SPARE_TIME = 1e-5;
/// Steps of the budget for setting up one row.
constexpr int64_t STEPS_PER_ROW = 1000;
/// Below this frequency, in the round's own, the program's rounding errors would swamp the lengths.
constexpr double LEAST_FREQUENCY = 1e-3;

} // namespace

std::optional<Round>
WithBestLengths(const CyclicOrder& order, const Workload& workload, Budget& budget)
{
    const Deployment& deployment = workload.GetDeployment();
    Round round = order.GetRound();
    std::vector<Transmission>& all = round.transmissions;
    const auto scaled = [&](Picos time) {
        return static_cast<double>(time) / static_cast<double>(round.period);
    };
    const auto rangeOf = [&](const Transmission& each) {
        return workload.IsFree(each.link)
                   ? std::pair(deployment.shortestPacket.value_or(Duration{}).count() +
                                   round.padding,
                               deployment.packet.value_or(Duration{}).count() + round.padding)
                   : std::pair(each.length, each.length);
    };
    const bool sum = workload.GetObjective() == Objective::SUM;
    const double idle = scaled(deployment.overhead.count() + round.padding);
    LinearProgram program;
    std::vector<int> starts;
    std::vector<int> lengths;
    std::map<uint32_t, LinearProgram::Terms> shortfalls;
    double weights = 0;
    for (const Transmission& each : all)
    {
        starts.push_back(program.AddColumn(0));
        lengths.push_back(
            program.AddColumn(sum ? workload.WeightOf(each.flow) : WORTH_OF_SPARE_TIME));
        shortfalls[each.flow].emplace_back(lengths.back(), -1);
        weights += workload.WeightOf(each.flow);
    }
    const int frequency = program.AddColumn(sum ? -idle * weights : 0);
    for (size_t index = 0; index < all.size(); ++index)
    {
        const auto [shortest, longest] = rangeOf(all[index]);
        program.AddRow({{lengths[index], -1}, {frequency, scaled(shortest)}}, 0);
        program.AddRow({{lengths[index], 1}, {frequency, -scaled(longest)}}, 0);
    }
    for (const auto& [before, after, laps, lag] : order.Precedences())
    {
        LinearProgram::Terms terms{{lengths[before], 1}, {frequency, scaled(lag + TICK.count())}};
        if (before != after)
        {
            terms.insert(terms.end(), {{starts[before], 1}, {starts[after], -1}});
        }
        program.AddRow(terms, static_cast<double>(laps));
    }
    if (!sum)
    {
        const int share = program.AddColumn(1);
        for (auto& [demand, terms] : shortfalls)
        {
            const auto packets = static_cast<double>(terms.size());
            terms.insert(
                terms.end(),
                {{frequency, idle * packets}, {share, workload.WeightOf(demand) / weights}});
            program.AddRow(terms, 0);
        }
    }
    budget.Spend(STEPS_PER_ROW * static_cast<int64_t>(order.Precedences().size() + 3 * all.size()));
    if (!program.Solve(budget) || program.ValueOf(frequency) < LEAST_FREQUENCY)
    {
        return std::nullopt;
    }
    const double period = static_cast<double>(round.period) / program.ValueOf(frequency);
    if (period > static_cast<double>(MAX_PERIOD_PICOS))
    {
        return std::nullopt;
    }
    for (size_t index = 0; index < all.size(); ++index)
    {
        const auto [shortest, longest] = rangeOf(all[index]);
        const Picos length =
            std::llround(program.ValueOf(lengths[index]) * period * (1 - LENGTH_SHORTFALL));
        all[index].length = std::clamp(length - length % TICK.count(), shortest, longest);
        all[index].start = std::llround(std::fmod(program.ValueOf(starts[index]), 1.0) * period);
    }
    round.period = std::llround(period);
    return round;
}

} // namespace ns3::delaysched
