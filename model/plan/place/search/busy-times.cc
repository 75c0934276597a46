// SPDX-License-Identifier: GPL-2.0-only

#include "plan/place/search/busy-times.h"

namespace ns3::delaysched
{

namespace
{

/// Adds a span, and forgets those that end before `past`.
void
Block(std::vector<std::pair<Picos, Picos>>& spans, Picos from, Picos until, Picos past)
{
    size_t kept = 0;
    for (const auto& span : spans)
    {
        if (span.first < until && from < span.second)
        {
            from = std::min(from, span.first);
            until = std::max(until, span.second);
        }
        else if (span.second > past)
        {
            spans[kept++] = span;
        }
    }
    spans.resize(kept);
    const std::pair added(from, until);
    spans.insert(std::lower_bound(spans.begin(), spans.end(), added), added);
}

Picos
NextFree(const std::vector<std::pair<Picos, Picos>>& spans, Picos time)
{
    for (const auto& [from, until] : spans)
    {
        time = from < time && time < until ? until : time;
    }
    return time;
}

} // namespace

BusyTimes::BusyTimes(const ConflictModel& conflicts, Picos shortest)
    : m_conflicts(conflicts),
      m_shortest(shortest),
      m_starts(conflicts.NodeCount()),
      m_arrivals(conflicts.Listeners().size())
{
}

void
BusyTimes::Add(const Transmission& placed)
{
    const std::vector<Listener>& listeners = m_conflicts.Listeners();
    const Picos end = placed.start + placed.length;
    for (const uint32_t at : m_conflicts.HeardBy(m_conflicts.SenderOf(placed.link)))
    {
        if (const Signal* signal = m_conflicts.Disturbing(placed.link, listeners[at]))
        {
            Block(m_arrivals[at],
                  placed.start + signal->delay - m_shortest - listeners[at].shortestTail,
                  end + signal->delay + signal->tail,
                  placed.start);
        }
    }
    for (const auto& wanted : m_conflicts.WantedOf(placed.link))
    {
        for (const Signal& signal : listeners[wanted.listener].signals)
        {
            if (const Picos lag = wanted.delay - signal.delay; signal.fatal)
            {
                const auto [before, after] = m_conflicts.GuardsOf(wanted, signal);
                Block(m_starts[signal.sender],
                      placed.start + lag - m_shortest - signal.tail - before,
                      end + lag + wanted.tail + after,
                      placed.start);
            }
        }
    }
}

Picos
BusyTimes::NoEarlierThan(uint32_t link, Picos start) const
{
    for (Picos tried = UNPLACED; tried != start;)
    {
        tried = start = NextFree(m_starts[m_conflicts.SenderOf(link)], start);
        for (const auto& wanted : m_conflicts.WantedOf(link))
        {
            start = NextFree(m_arrivals[wanted.listener], start + wanted.delay) - wanted.delay;
        }
    }
    return start;
}

} // namespace ns3::delaysched
