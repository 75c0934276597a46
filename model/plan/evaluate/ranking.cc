// SPDX-License-Identifier: GPL-2.0-only

#include "plan/evaluate/ranking.h"

#include "plan/problem/tuning.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// Scores that differ by a smaller part do so by rounding.
constexpr double SAME_SCORE = 1e-9;

/// From worst to best. Only plans of one tier are compared by a figure.
enum class Tier
{
    SERVES_NOBODY,
    TOO_LONG,
    BEHIND,
    LAST_RESORT,
    LAST_RESORT_FOR_THE_LOAD,
    CLOSE_ENOUGH,
    CARRIES_THE_LOAD
};

} // namespace

Ranking::Ranking(const Problem& problem, double bound)
    : m_problem(problem),
      m_bound(bound)
{
}

void
Ranking::HoldTo(const Quality& baseline)
{
    if (baseline.allowed)
    {
        m_leastScore = std::max(m_leastScore, baseline.score * tuning::LEAST_PART_OF_A_BASELINE);
    }
}

/// A proof is worth a little. A baseline's timetable has no tolerance, and often no grid, so it is
/// taken only for a clear gain.
Quality
Ranking::WithHandicap(Quality quality) const
{
    double worth = 1;
    if (quality.isBaseline)
    {
        worth -= tuning::WORTH_OF_A_PROOF;
    }
    else if (quality.isProven)
    {
        worth += tuning::WORTH_OF_A_PROOF;
    }
    quality.delay /= worth;
    quality.score *= quality.isBaseline && m_problem.preference == Preference::SHORT_WAIT
                         ? tuning::LEAST_PART_OF_A_BASELINE
                         : worth;
    return quality;
}

double
Ranking::MeritOf(const Quality& quality) const
{
    // For the least delay, the load must be carried before any wait matters.
    if (quality.score == 0 || m_problem.objective == Objective::DELAY)
    {
        return quality.score;
    }
    return Merit(quality.score, ToSeconds(quality.wait) / quality.stretch);
}

double
Ranking::Lag(const Quality& leader, const Quality& other) const
{
    if (!leader.allowed)
    {
        return std::log(ToSeconds(other.wait) / ToSeconds(leader.wait));
    }
    if (std::isfinite(leader.delay) && std::isfinite(other.delay))
    {
        return std::log(other.delay / leader.delay);
    }
    if (m_problem.preference == Preference::THROUGHPUT)
    {
        return std::log(leader.score / other.score);
    }
    return std::log(std::max(MeritOf(leader) / MeritOf(other), m_leastScore / other.score));
}

size_t
Ranking::Choose(const std::vector<Quality>& given) const
{
    std::vector<Quality> qualities;
    for (const Quality& each : given)
    {
        qualities.push_back(WithHandicap(each));
    }
    double best = 0;
    for (const Quality& each : qualities)
    {
        best = std::max(best, each.allowed ? each.score : 0);
    }
    // With throughput first, the gap is spent on a shorter wait.
    const double target = m_bound * (1 - m_problem.options.gap);
    const double enough = m_problem.preference == Preference::SHORT_WAIT ? m_leastScore
                          : best >= target                               ? target
                                           : best * (1 - m_problem.options.gap / 2);
    // Rounded to floats, so that the last bits of a machine's logarithm decide nothing.
    const auto rank = [&](const Quality& each) -> std::pair<Tier, float> {
        // Under a cap in slots, a score of zero can be the proven answer.
        if (each.score == 0 && !m_problem.options.maxPeriod)
        {
            return {Tier::SERVES_NOBODY, 0};
        }
        if (!each.allowed)
        {
            return {Tier::TOO_LONG, -ToSeconds(each.wait)};
        }
        if (std::isfinite(each.delay))
        {
            return {each.lastResort ? Tier::LAST_RESORT_FOR_THE_LOAD : Tier::CARRIES_THE_LOAD,
                    -each.delay};
        }
        if (each.score >= enough * (1 - SAME_SCORE))
        {
            return {each.lastResort ? Tier::LAST_RESORT : Tier::CLOSE_ENOUGH, MeritOf(each)};
        }
        return {Tier::BEHIND, each.score};
    };
    return std::max_element(qualities.begin(),
                            qualities.end(),
                            [&](const Quality& a, const Quality& b) { return rank(a) < rank(b); }) -
           qualities.begin();
}

size_t
Ranking::Choose(const std::vector<Candidate>& candidates) const
{
    std::vector<Quality> qualities;
    for (const Candidate& each : candidates)
    {
        qualities.push_back(each.quality);
    }
    return Choose(qualities);
}

std::vector<size_t>
Ranking::Order(std::vector<Quality> qualities) const
{
    std::vector<size_t> left(qualities.size());
    std::iota(left.begin(), left.end(), 0);
    std::vector<size_t> order;
    while (!left.empty())
    {
        const auto best = static_cast<ptrdiff_t>(Choose(qualities));
        order.push_back(left[best]);
        left.erase(left.begin() + best);
        qualities.erase(qualities.begin() + best);
    }
    return order;
}

bool
Ranking::Prefers(const Quality& quality, const Quality& other) const
{
    return Choose(std::vector{other, quality}) == 1;
}

bool
Ranking::IsEnough(const Quality& quality) const
{
    return quality.allowed && m_problem.objective != Objective::DELAY &&
           quality.score >= m_bound * (1 - tuning::CLOSE_TO_BOUND);
}

std::string
Ranking::ProgressLine(const Quality& quality) const
{
    std::array<char, 100> line{};
    std::snprintf(line.data(),
                  line.size(),
                  "best at %.1f%% of the bound, period %.4g s",
                  100 * quality.score / m_bound,
                  ToSeconds(quality.wait));
    return line.data();
}

} // namespace ns3::delaysched
