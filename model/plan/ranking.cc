// SPDX-License-Identifier: GPL-2.0-only

#include "plan/ranking.h"

#include "core/stated-limits.h"
#include "plan/tuning.h"

#include <algorithm>
#include <array>
#include <cstdio>

namespace ns3::delaysched
{

namespace
{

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
    if (options.maxPeriodTime.value_or(TICK).count() <= 0)
    {
        throw InputError("the cap on the period must be longer than zero");
    }
}

PlanQuality
Ranking::QualityOf(const Plan& plan) const
{
    const Duration period = plan.timetable.period;
    return {plan.score,
            period,
            LongestWait(plan.timetable),
            period.count() <= LongestPeriod(std::max(TICK, plan.timing.slot).count())};
}

bool
Ranking::Prefers(const Plan& plan, const Plan& earlier) const
{
    PlanQuality toBeat = QualityOf(earlier);
    toBeat.score *= earlier.solution.optimal ? 1 + tuning::WORTH_OF_A_PROOF : 1;
    // Under a cap in slots, a score of zero can be the proven answer.
    return (earlier.score == 0 && !m_options.maxPeriod) || Choose({toBeat, QualityOf(plan)}) == 1;
}

void
Ranking::RequireAllowed(const Plan& plan) const
{
    if (!QualityOf(plan).allowed)
    {
        throw InputError(
            "the cap on the period is too short: the shortest period found that serves "
            "everyone is " +
            (m_options.maxPeriod && plan.onGrid
                 ? std::to_string(plan.solution.schedule.Period()) + " slots, "
                 : "") +
            FormatDuration(std::chrono::ceil<std::chrono::microseconds>(plan.timetable.period)));
    }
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
    return quality.allowed && quality.score >= m_bound * (1 - tuning::CLOSE_TO_BOUND);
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
