// SPDX-License-Identifier: GPL-2.0-only

#include "solver/sharing/incumbent.h"

#include <algorithm>
#include <iomanip>
#include <sstream>

namespace ns3::delaysched
{

namespace
{

/// A proven optimum is kept if its period is at most so many of the schedule with the most merit.
constexpr int64_t MOST_PERIODS_FOR_OPTIMUM = 4;

/// Keeps as many of each link's turns as its routes need, evenly spaced among them.
void
DropUnusedTurns(Schedule& schedule, const std::vector<Route>& routes)
{
    const std::vector<int64_t> needed = PacketsPerLink(routes, schedule.LinkCount());
    for (uint32_t link = 0; link < schedule.LinkCount(); ++link)
    {
        const std::vector<int64_t> slots = schedule.ActiveSlots(link);
        const auto turns = static_cast<int64_t>(slots.size());
        for (int64_t turn = 0; turn < turns; ++turn)
        {
            schedule.Set(link, slots[turn], turn * needed[link] % turns < needed[link]);
        }
    }
}

/// The most slots between two successive turns of one link, over the links that send; at least 1.
int64_t
LongestWaitInSlots(const Schedule& schedule)
{
    int64_t longest = 1;
    for (uint32_t link = 0; link < schedule.LinkCount(); ++link)
    {
        const std::vector<int64_t> slots = schedule.ActiveSlots(link);
        for (size_t turn = 0; turn < slots.size(); ++turn)
        {
            const int64_t before = turn > 0 ? slots[turn - 1] : slots.back() - schedule.Period();
            longest = std::max(longest, slots[turn] - before);
        }
    }
    return longest;
}

} // namespace

Incumbent::Incumbent(const Demands& demands, double gap, int64_t maxPeriod, Preference preference)
    : m_demands(demands),
      m_gap(gap),
      m_maxPeriod(maxPeriod),
      m_preference(preference),
      m_bound(demands.TrivialBound()),
      m_mostMerit{Schedule(demands.LinkCount(), 1), {}, 0}
{
    m_byPeriod[1] = m_mostMerit;
}

void
Incumbent::Offer(Schedule schedule, std::vector<Route> routes)
{
    const int64_t period = schedule.Period();
    const Rational value = m_demands.Value(routes, period);
    if (period > m_maxPeriod)
    {
        return;
    }
    if (m_demands.IsRouted())
    {
        DropUnusedTurns(schedule, routes);
    }
    if (PrefersShortWaits())
    {
        const double merit =
            Merit(value.ToDouble(), static_cast<double>(LongestWaitInSlots(schedule)));
        if (merit > m_merit || (merit == m_merit && period < m_mostMerit.schedule.Period()))
        {
            m_merit = merit;
            m_mostMerit = {schedule, routes, value};
        }
    }
    auto longer = m_byPeriod.upper_bound(period);
    if (value <= std::prev(longer)->second.value)
    {
        return;
    }
    while (longer != m_byPeriod.end() && longer->second.value <= value)
    {
        longer = m_byPeriod.erase(longer);
    }
    m_byPeriod[period] = {std::move(schedule), std::move(routes), value};
}

bool
Incumbent::IsGoodEnough() const
{
    return PrefersShortWaits()
               ? Choice().value.ToDouble() * (1 + GAIN_PER_DOUBLING) >= m_bound.ToDouble()
               : BestValue().ToDouble() >= Target();
}

int64_t
Incumbent::LongestKeptOptimum() const
{
    return MOST_PERIODS_FOR_OPTIMUM * m_mostMerit.schedule.Period();
}

const FoundSchedule&
Incumbent::Choice() const
{
    if (PrefersShortWaits())
    {
        const auto& [period, best] = *m_byPeriod.rbegin();
        return best.value == m_bound && m_mostMerit.value < m_bound &&
                       period <= LongestKeptOptimum()
                   ? best
                   : m_mostMerit;
    }
    const double enough = IsGoodEnough() ? Target() : BestValue().ToDouble() * (1 - m_gap / 2);
    return std::find_if(m_byPeriod.begin(),
                        m_byPeriod.end(),
                        [&](const auto& entry) { return entry.second.value.ToDouble() >= enough; })
        ->second;
}

std::string
ProgressLine(const Rational& value, const Rational& bound)
{
    std::ostringstream line;
    line << std::setprecision(5) << "best " << value.ToDouble() << ", bound " << bound.ToDouble();
    if (value > 0)
    {
        line << ", gap " << std::fixed << std::setprecision(1)
             << 100 * (bound.ToDouble() / value.ToDouble() - 1) << '%';
    }
    return line.str();
}

} // namespace ns3::delaysched
