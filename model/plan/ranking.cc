// SPDX-License-Identifier: GPL-2.0-only

#include "plan/ranking.h"

#include "core/stated-limits.h"

#include <algorithm>
#include <array>
#include <cstdio>

namespace ns3::delaysched
{

namespace
{

/// A score this close to the bound ends a search. The grid and the padding cost about as much.
constexpr double CLOSE_TO_BOUND = 5e-4;

double
MeritOf(const PlanQuality& quality)
{
    return quality.score > 0
               ? Merit(quality.score, ToSeconds(quality.longestWait) / quality.stretch)
               : 0;
}

} // namespace

Ranking::Ranking(const SolveOptions& options, double bound)
    : m_options(options),
      m_preference(options.throughputFirst || options.gap != SolveOptions().gap
                       ? Preference::THROUGHPUT
                       : Preference::SHORT_WAIT),
      m_bound(bound)
{
}

int64_t
Ranking::LongestPeriod(int64_t slot) const
{
    const int64_t time =
        std::min(MAX_PERIOD_PICOS, m_options.maxPeriodTime.value_or(Duration::max()).count());
    return std::min(time / slot, m_options.maxPeriod.value_or(INT64_MAX)) * slot;
}

double
Ranking::Promise(const PlanQuality& quality) const
{
    return m_preference == Preference::SHORT_WAIT ? MeritOf(quality) : quality.score;
}

size_t
Ranking::Choose(const std::vector<PlanQuality>& qualities) const
{
    double best = 0;
    for (const PlanQuality& each : qualities)
    {
        best = std::max(best, each.allowed ? each.score : 0);
    }
    // With throughput first, the gap is spent on a shorter wait.
    const double target = m_bound * (1 - m_options.gap);
    const double enough = best >= target ? target : best * (1 - m_options.gap / 2);
    const auto rank = [&](const PlanQuality& each) {
        if (!each.allowed)
        {
            return std::pair(-1, -static_cast<float>(ToSeconds(each.period)));
        }
        if (m_preference == Preference::THROUGHPUT && each.score >= enough)
        {
            return std::pair(1, static_cast<float>(MeritOf(each)));
        }
        return std::pair(0, static_cast<float>(Promise(each)));
    };
    return std::max_element(
               qualities.begin(),
               qualities.end(),
               [&](const PlanQuality& a, const PlanQuality& b) { return rank(a) < rank(b); }) -
           qualities.begin();
}

bool
Ranking::IsEnough(const PlanQuality& quality) const
{
    return quality.allowed && quality.score >= m_bound * (1 - CLOSE_TO_BOUND);
}

std::string
Ranking::ProgressLine(const PlanQuality& quality) const
{
    std::array<char, 100> line{};
    std::snprintf(line.data(),
                  line.size(),
                  "best at %.1f%% of the bound, period %.4g s",
                  100 * quality.score / m_bound,
                  ToSeconds(quality.period));
    return line.data();
}

} // namespace ns3::delaysched
