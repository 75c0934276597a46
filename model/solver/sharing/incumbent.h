// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_INCUMBENT_H
#define DELAY_SCHED_INCUMBENT_H

#include "solver/demands.h"
#include "solver/merit.h"

#include <map>

namespace ns3::delaysched
{

struct FoundSchedule
{
    Schedule schedule;
    std::vector<Route> routes;
    Rational value;
};

/// The best schedule of each length so far, the one with the highest merit, and the least bound.
class Incumbent
{
  public:
    Incumbent(const Demands& demands, double gap, int64_t maxPeriod, Preference preference);

    /// Transmissions that no route uses are dropped.
    void Offer(Schedule schedule, std::vector<Route> routes);

    void Tighten(const Rational& bound)
    {
        m_bound = std::min(m_bound, bound);
    }

    const Rational& Bound() const
    {
        return m_bound;
    }

    const Rational& BestValue() const
    {
        return m_byPeriod.rbegin()->second.value;
    }

    double BestMerit() const
    {
        return m_merit;
    }

    bool PrefersShortWaits() const
    {
        return m_preference == Preference::SHORT_WAIT;
    }

    double Gap() const
    {
        return m_gap;
    }

    int64_t MaxPeriod() const
    {
        return m_maxPeriod;
    }

    /// The least value that is within the gap of the bound.
    double Target() const
    {
        return m_bound.ToDouble() * (1 - m_gap);
    }

    /// The gap is met or, for short waits, not even the bound would pay for twice the wait.
    bool IsGoodEnough() const;
    /// For short waits: the longest period at which a proven optimum is chosen whatever its merit.
    int64_t LongestKeptOptimum() const;
    /// The answer by the preference. If the gap is not met, the shortest nearly as good as the
    /// best.
    const FoundSchedule& Choice() const;

  private:
    const Demands& m_demands;
    double m_gap;
    int64_t m_maxPeriod;
    Preference m_preference;
    Rational m_bound;
    std::map<int64_t, FoundSchedule> m_byPeriod; ///< values rise with the period
    FoundSchedule m_mostMerit;
    double m_merit = 0;
};

/// "best ..., bound ..., gap ...", for the progress callback.
std::string ProgressLine(const Rational& value, const Rational& bound);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_INCUMBENT_H
