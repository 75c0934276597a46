// SPDX-License-Identifier: GPL-2.0-only

#include "plan/ranking.h"

#include "core/stated-limits.h"
#include "deployment/losses.h"
#include "plan/tuning.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

namespace ns3::delaysched
{

namespace
{

double
MeritOf(const PlanQuality& quality)
{
    return quality.score > 0 ? Merit(quality.score, ToSeconds(quality.period) / quality.stretch)
                             : 0;
}

/// The longest wait for a turn, and for a turn back as often as a turn is in vain.
Duration
WaitOfPackets(const Plan& plan)
{
    const Duration ack = AckTime(plan.deployment).value_or(Duration{});
    Timetable forPackets{plan.timetable.period, {}, {}};
    double onAir = 0;
    for (size_t entry = 0; entry < plan.timetable.entries.size(); ++entry)
    {
        if (const Duration length = LengthOf(plan.timetable, entry); length > ack)
        {
            onAir += ToSeconds(length) / ToSeconds(forPackets.period);
            for (uint32_t link : LinksOf(plan.timetable, entry))
            {
                forPackets.entries.push_back({plan.timetable.entries[entry].start, link});
            }
        }
    }
    return LongestWait(forPackets) +
           std::chrono::duration_cast<Duration>(LongestWait(plan.timetable) *
                                                (1 - plan.utilisation / onAir));
}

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

Preference
PreferenceOf(const SolveOptions& options)
{
    const bool throughputFirst = options.throughputFirst || options.gap != SolveOptions().gap;
    return throughputFirst && options.objective != Objective::DELAY ? Preference::THROUGHPUT
                                                                    : Preference::SHORT_WAIT;
}

} // namespace

Ranking::Ranking(const Deployment& deployment, const SolveOptions& options, double bound)
    : m_deployment(deployment),
      m_options(options),
      m_preference(PreferenceOf(options)),
      m_bound(bound)
{
    if (options.maxPeriodTime.value_or(TICK).count() <= 0)
    {
        throw InputError("the cap on the period must be longer than zero");
    }
    // A sum chooses whom it serves, so its delays are not those of the same packets.
    if (options.load && m_preference == Preference::SHORT_WAIT &&
        options.objective != Objective::SUM)
    {
        m_load = LoadOf(deployment, options);
    }
}

void
Ranking::Predict(Plan& plan) const
{
    if (m_options.load && !plan.predictedDelay && plan.score > 0)
    {
        if (const double delay = PredictedDelay(plan, m_options); std::isfinite(delay))
        {
            plan.predictedDelay = delay;
        }
    }
}

void
Ranking::Enter(Plan& plan)
{
    Predict(plan);
    if (plan.kind != PlanKind::DELAY_AWARE && QualityOf(plan).allowed)
    {
        m_leastScore = std::max(m_leastScore, plan.score * tuning::LEAST_PART_OF_A_BASELINE);
    }
}

PlanQuality
Ranking::QualityOf(const Timetable& timetable, int64_t slot, double score) const
{
    PlanQuality quality{score, timetable.period, timetable.period.count() <= LongestPeriod(slot)};
    if (m_deployment.shortestPacket && !timetable.entries.empty())
    {
        // The user allows long packets, so the period counts as if each were the shortest.
        double onAir = 0;
        for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
        {
            onAir += ToSeconds(LengthOf(timetable, entry));
        }
        quality.stretch = onAir / static_cast<double>(timetable.entries.size()) /
                          ToSeconds(*m_deployment.shortestPacket);
    }
    return quality;
}

PlanQuality
Ranking::QualityOf(const Plan& plan) const
{
    const bool baseline = plan.kind != PlanKind::DELAY_AWARE;
    const double worth = 1 + tuning::WORTH_OF_A_PROOF * (baseline                ? -1
                                                         : plan.solution.optimal ? 1
                                                                                 : 0);
    // A baseline's timetable has no tolerance, and often no grid, so it is taken only for a clear
    // gain.
    const double score = plan.score * (baseline && m_preference == Preference::SHORT_WAIT
                                           ? tuning::LEAST_PART_OF_A_BASELINE
                                           : worth);
    PlanQuality quality =
        QualityOf(plan.timetable, std::max(TICK, plan.timing.slot).count(), score);
    if (plan.timing.slot.count() == 0 &&
        (CountsArrivals(plan.deployment) || m_options.objective == Objective::DELAY))
    {
        // It has left the grid on which its placer kept a cap in slots.
        quality.allowed = plan.timetable.period.count() <= CapOnThePeriod();
    }
    quality.delay = m_load ? plan.predictedDelay.value_or(HUGE_VAL) / worth : HUGE_VAL;
    quality.lastResort =
        !plan.timetable.sharedWith.empty() && m_options.objective != Objective::DELAY;
    if (CountsArrivals(plan.deployment) && plan.score > 0 && quality.allowed)
    {
        quality.period = WaitOfPackets(plan);
    }
    return quality;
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
Ranking::CapOnThePeriod() const
{
    return std::min(MAX_PERIOD_PICOS, m_options.maxPeriodTime.value_or(Duration::max()).count());
}

int64_t
Ranking::LongestPeriod(int64_t slot) const
{
    return std::min(CapOnThePeriod() / slot, m_options.maxPeriod.value_or(INT64_MAX)) * slot;
}

double
Ranking::Lag(const PlanQuality& leader, const PlanQuality& other) const
{
    if (!leader.allowed)
    {
        return std::log(ToSeconds(other.period) / ToSeconds(leader.period));
    }
    if (std::isfinite(leader.delay) && std::isfinite(other.delay))
    {
        return std::log(other.delay / leader.delay);
    }
    if (m_preference == Preference::THROUGHPUT)
    {
        return std::log(leader.score / other.score);
    }
    return std::log(std::max(MeritOf(leader) / MeritOf(other), m_leastScore / other.score));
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
    const double enough = m_preference == Preference::SHORT_WAIT ? m_leastScore
                          : best >= target                       ? target
                                                                 : best * (1 - m_options.gap / 2);
    // Rounded to floats, so that the last bits of a machine's logarithm decide nothing.
    const auto rank = [&](const PlanQuality& each) -> std::pair<Tier, float> {
        // Under a cap in slots, a score of zero can be the proven answer.
        if (each.score == 0 && !m_options.maxPeriod)
        {
            return {Tier::SERVES_NOBODY, 0};
        }
        if (!each.allowed)
        {
            return {Tier::TOO_LONG, -ToSeconds(each.period)};
        }
        if (std::isfinite(each.delay))
        {
            return {each.lastResort ? Tier::LAST_RESORT_FOR_THE_LOAD : Tier::CARRIES_THE_LOAD,
                    -each.delay};
        }
        if (each.score >= enough)
        {
            return {each.lastResort ? Tier::LAST_RESORT : Tier::CLOSE_ENOUGH, MeritOf(each)};
        }
        return {Tier::BEHIND, each.score};
    };
    return std::max_element(
               qualities.begin(),
               qualities.end(),
               [&](const PlanQuality& a, const PlanQuality& b) { return rank(a) < rank(b); }) -
           qualities.begin();
}

bool
Ranking::Prefers(const Plan& plan, const Plan& other) const
{
    return Choose({QualityOf(other), QualityOf(plan)}) == 1;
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
