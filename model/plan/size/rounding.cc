// SPDX-License-Identifier: GPL-2.0-only
//
// Needs are real numbers and turns are not, so a short round wastes turns, and a long one makes
// packets wait.

#include "plan/size/rounding.h"

#include "core/stated-limits.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// A round grows only up to this many in all, or so many for each need.
constexpr int64_t MOST_IN_A_ROUND = 3000;
constexpr int64_t MOST_PER_NEED = 4;
/// Each scale tried exceeds the last by this factor. Smaller steps match the needs more often.
constexpr double SCALE_STEP = 1.02;
/// Of the rounds whose sizes lie within this factor, only the best is kept.
constexpr double SIZE_CLASS = 1.4;
/// A round that promises less than this part of the best one's merit is not worth placing.
constexpr double LEAST_PROMISE = 0.93;
/// With throughput first, the wait counts as this power of itself.
constexpr double WAIT_POWER_FOR_THROUGHPUT = 0.2;
/// Each coarse round is this many times smaller than the one before.
constexpr double COARSER = 1.9;
/// Keeps a floating-point error from adding one, or from passing for a better rounding.
constexpr double COUNT_TOLERANCE = 1e-9;

struct Rung
{
    double scale;
    Appraisal appraisal;
    double promise = 0; ///< under the guess that suits it; zero if a smaller one is as efficient
    double rank = 0;    ///< its promise under the first guess
};

std::vector<int64_t>
CountsAt(const std::vector<double>& needs, double scale, bool upwards)
{
    const double added = upwards ? 1 - COUNT_TOLERANCE : 0.5;
    std::vector<int64_t> counts;
    for (const double need : needs)
    {
        counts.push_back(
            static_cast<int64_t>(std::clamp(need * scale + added, 1.0, double{MAX_WEIGHT})));
    }
    return counts;
}

/// From the smallest round to the largest.
std::vector<Rung>
Ladder(const std::vector<double>& needs, const RoundingRule& rule)
{
    const int64_t most =
        std::max(MOST_IN_A_ROUND, MOST_PER_NEED * static_cast<int64_t>(needs.size()));
    std::vector<Rung> ladder;
    for (double scale = 1 / *std::max_element(needs.begin(), needs.end());; scale *= SCALE_STEP)
    {
        const std::vector<int64_t> counts = CountsAt(needs, scale, rule.upwards);
        if (!ladder.empty() && std::accumulate(counts.begin(), counts.end(), int64_t{0}) > most)
        {
            return ladder;
        }
        ladder.push_back({scale, rule.appraise(counts)});
        // Up to their own level, the counts stay the same.
        scale = std::max(scale, LevelOf(needs, counts));
    }
}

void
RatePromises(std::vector<Rung>& ladder, Preference preference)
{
    const double power = preference == Preference::SHORT_WAIT ? 1 : WAIT_POWER_FOR_THROUGHPUT;
    for (const size_t guess : {0, 1})
    {
        std::vector<double> merits;
        for (const Rung& rung : ladder)
        {
            merits.push_back(
                Merit(rung.appraisal.efficiency[guess], std::pow(rung.appraisal.size, power)));
        }
        const double best = *std::max_element(merits.begin(), merits.end());
        double record = 0;
        for (size_t index = 0; index < ladder.size(); ++index)
        {
            Rung& rung = ladder[index];
            // Rounded, so that the last bits of a machine's pow and log decide nothing.
            const double promise = static_cast<float>(merits[index] / best);
            if (guess == 0)
            {
                rung.rank = promise;
            }
            if (rung.appraisal.efficiency[guess] > record * (1 + COUNT_TOLERANCE))
            {
                record = rung.appraisal.efficiency[guess];
                rung.promise = std::max(rung.promise, promise);
            }
        }
    }
}

/// The best of each class of size, if it is promising. The most promising comes first.
std::vector<Rung>
PromisingRungs(const std::vector<Rung>& ladder)
{
    std::map<int64_t, Rung> classes;
    for (const Rung& rung : ladder)
    {
        if (rung.promise < LEAST_PROMISE)
        {
            continue;
        }
        const int64_t size = std::llround(std::log(rung.appraisal.size) / std::log(SIZE_CLASS));
        Rung& best = classes.emplace(size, rung).first->second;
        if (std::pair(rung.promise, rung.rank) > std::pair(best.promise, best.rank))
        {
            best = rung;
        }
    }
    std::vector<Rung> rungs;
    for (const auto& [size, rung] : classes)
    {
        rungs.push_back(rung);
    }
    std::stable_sort(rungs.begin(), rungs.end(), [](const Rung& a, const Rung& b) {
        return a.rank > b.rank;
    });
    return rungs;
}

/// Ever smaller ones than `size`, down to the smallest of all.
std::vector<Rung>
CoarserRungs(const std::vector<Rung>& ladder, double size)
{
    std::vector<Rung> rungs;
    for (auto rung = ladder.rbegin(); rung != ladder.rend(); ++rung)
    {
        const bool smallest = rung + 1 == ladder.rend();
        if (rung->promise > 0 && rung->appraisal.size * (smallest ? 1 : COARSER) < size)
        {
            rungs.push_back(*rung);
            size = rung->appraisal.size;
        }
    }
    return rungs;
}

} // namespace

bool
WantsCoarseRounds(const Problem& problem)
{
    return problem.delayDecides || problem.options.maxPeriod || problem.options.maxPeriodTime;
}

double
LevelOf(const std::vector<double>& needs, const std::vector<int64_t>& counts)
{
    double level = HUGE_VAL;
    for (size_t index = 0; index < needs.size(); ++index)
    {
        level = std::min(level, static_cast<double>(counts[index]) / needs[index]);
    }
    return level;
}

std::vector<Rounding>
Roundings(const std::vector<double>& needs, const RoundingRule& rule)
{
    std::vector<Rung> ladder = Ladder(needs, rule);
    RatePromises(ladder, rule.preference);
    const std::vector<Rung> promising = PromisingRungs(ladder);
    std::vector<Rounding> roundings;
    const auto add = [&](const Rung& rung, double promise) {
        std::vector<int64_t> counts = CountsAt(needs, rung.scale, rule.upwards);
        if (std::none_of(roundings.begin(), roundings.end(), [&](const Rounding& known) {
                return known.counts == counts;
            }))
        {
            roundings.push_back({std::move(counts), promise});
        }
    };
    for (const Rung& rung : promising)
    {
        add(rung, rung.rank);
    }
    if (rule.coarseToo)
    {
        for (const Rung& rung : CoarserRungs(ladder, promising[0].appraisal.size))
        {
            add(rung, 0);
        }
    }
    return roundings;
}

} // namespace ns3::delaysched
