// SPDX-License-Identifier: GPL-2.0-only

#include "wrapped-schedule.h"

#include "../../network/integers.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ns3::delaysched
{

WrappedSchedule::WrappedSchedule(const ConflictGraph& graph, int64_t period)
    : m_graph(graph),
      m_links(graph.LinkCount()),
      m_period(period),
      m_cells(m_links * period),
      m_steps(m_links),
      m_usable(m_links, true),
      m_weight(size_t{2} * m_cells),
      m_blocking(size_t{2} * m_cells),
      m_work(3 * graph.Size() + m_cells)
{
    // Only a short period can wrap two offsets onto one cell.
    std::vector<uint32_t> seenBy(period > int64_t{2} * graph.Span() ? 0 : m_cells, UINT32_MAX);
    const auto wrapped = [&](int32_t offset) {
        return seenBy.empty() ? offset + (offset < 0 ? period : 0) : Modulo(offset, period);
    };
    for (uint32_t link = 0; link < m_links; ++link)
    {
        std::vector<uint32_t>& steps = m_steps[link];
        steps.reserve(std::min<int64_t>(graph.Degree(link), m_cells));
        for (const CellRange& range : graph.Neighbours(link))
        {
            uint32_t step = wrapped(range.first) * m_links + range.link;
            for (int64_t left = std::min<int64_t>(period, range.last - range.first + 1); left > 0;
                 --left)
            {
                if (seenBy.empty() || std::exchange(seenBy[step], link) != link)
                {
                    steps.push_back(step);
                }
                step += step + m_links < m_cells ? m_links : m_links - m_cells;
            }
        }
        m_usable[link] = seenBy.empty() || seenBy[link] != link;
    }
}

int64_t
WrappedSchedule::ListVictims(uint32_t cell, std::vector<uint32_t>& victims)
{
    const uint32_t link = cell % m_links;
    const uint32_t slotStart = cell - link;
    int64_t cost = Blocking(cell);
    victims.clear();
    const uint32_t* step = m_steps[link].data();
    for (int64_t missing = cost; missing > 0; ++step)
    {
        if (const int32_t weight = m_weight[slotStart + *step]; weight > 0)
        {
            missing -= weight;
            victims.push_back((slotStart + *step) % m_cells);
        }
    }
    m_work += 20 + (step - m_steps[link].data()) / 2 +
              static_cast<int64_t>(8 * m_graph.Partners(link).size());
    for (const auto& partners : m_graph.Partners(link))
    {
        uint32_t lightest = cell;
        const bool complete =
            std::all_of(partners.begin(), partners.end(), [&](const Cell& partner) {
                const uint32_t other =
                    Modulo(slotStart + int64_t{partner.offset} * m_links + partner.link, m_cells);
                if (other != cell && (lightest == cell || m_weight[other] < m_weight[lightest]))
                {
                    lightest = other;
                }
                return other == cell ||
                       (IsActive(other) &&
                        std::find(victims.begin(), victims.end(), other) == victims.end());
            });
        if (complete && lightest == cell)
        {
            return IMPOSSIBLE;
        }
        if (complete)
        {
            victims.push_back(lightest);
            cost += m_weight[lightest];
        }
    }
    return m_usable[link] ? cost : IMPOSSIBLE;
}

bool
WrappedSchedule::Fits(uint32_t cell)
{
    return !IsActive(cell) && Blocking(cell) == 0 && ListVictims(cell, m_victims) == 0;
}

void
WrappedSchedule::Change(uint32_t cell, int32_t amount)
{
    const uint32_t link = cell % m_links;
    m_weight[cell] += amount;
    m_weight[cell + m_cells] += amount;
    int32_t* blocking = &m_blocking[cell - link];
    for (uint32_t step : m_steps[link])
    {
        blocking[step] += amount;
    }
    m_work += 10 + static_cast<int64_t>(m_steps[link].size() / 2);
}

void
WrappedSchedule::Add(uint32_t cell, int32_t weight)
{
    Change(cell, weight);
}

void
WrappedSchedule::Remove(uint32_t cell)
{
    Change(cell, -m_weight[cell]);
}

Schedule
WrappedSchedule::ToSchedule() const
{
    Schedule schedule(m_links, m_period);
    for (uint32_t cell = 0; cell < m_cells; ++cell)
    {
        if (IsActive(cell))
        {
            schedule.Set(cell % m_links, cell / m_links);
        }
    }
    return schedule;
}

int64_t
WrappedSchedule::TakeWork()
{
    return std::exchange(m_work, 0);
}

Schedule
Filled(const ConflictGraph& graph, const Schedule& schedule, const Weights& weights)
{
    const uint32_t count = graph.LinkCount();
    std::vector<uint32_t> links(count);
    std::iota(links.begin(), links.end(), 0);
    std::stable_sort(links.begin(), links.end(), [&](uint32_t a, uint32_t b) {
        return !weights.empty() && weights[a] > weights[b];
    });
    WrappedSchedule wrapped(graph, schedule.Period());
    for (uint32_t cell = 0; cell < wrapped.CellCount(); ++cell)
    {
        if (schedule.IsActive(cell % count, cell / count))
        {
            wrapped.Add(cell, 1);
        }
    }
    // From here on, each entry is the next cell of its link to try.
    while (!links.empty())
    {
        std::vector<uint32_t> remaining;
        for (uint32_t cell : links)
        {
            while (cell < wrapped.CellCount() && !wrapped.Fits(cell))
            {
                cell += count;
            }
            if (cell < wrapped.CellCount())
            {
                wrapped.Add(cell, 1);
                remaining.push_back(cell);
            }
        }
        links = std::move(remaining);
    }
    return wrapped.ToSchedule();
}

int64_t
ShortestUsablePeriod(const ConflictGraph& graph)
{
    std::vector<CellRange> own;
    std::vector<std::vector<Cell>> ownGroups;
    for (uint32_t link = 0; link < graph.LinkCount(); ++link)
    {
        const auto same = [&](const auto& cell) { return cell.link == link; };
        std::copy_if(graph.Neighbours(link).begin(),
                     graph.Neighbours(link).end(),
                     std::back_inserter(own),
                     same);
        for (const auto& partners : graph.Partners(link))
        {
            if (std::all_of(partners.begin(), partners.end(), same))
            {
                ownGroups.push_back(partners);
            }
        }
    }
    for (int64_t period = 1;; ++period)
    {
        const auto holdsMultiple = [&](const CellRange& range) {
            return FloorDivide(range.last, period) * period >= range.first;
        };
        const auto allMultiples = [&](const std::vector<Cell>& cells) {
            return std::all_of(cells.begin(), cells.end(), [&](const Cell& cell) {
                return cell.offset % period == 0;
            });
        };
        if (std::none_of(own.begin(), own.end(), holdsMultiple) &&
            std::none_of(ownGroups.begin(), ownGroups.end(), allMultiples))
        {
            return period;
        }
    }
}

} // namespace ns3::delaysched
