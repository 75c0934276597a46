// SPDX-License-Identifier: GPL-2.0-only
//
// What is left to choose once the search has found its round: waits, the grid, and silence.

#include "plan/place/search/refine.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "plan/place/search/cyclic-order.h"
#include "plan/place/search/earliest-first.h"
#include "plan/place/search/waits.h"
#include "plan/problem/tuning.h"
#include "solver/merit.h"

namespace ns3::delaysched
{

namespace
{

double
CostOfGrid(const OnGrid& given, size_t rows)
{
    const int64_t slots = given.round.period / given.slot;
    const double halvings =
        std::log2(static_cast<double>(slots) * static_cast<double>(rows) / tuning::SMALL_CELLS);
    return static_cast<double>(given.round.period) *
           (1 + halvings *
                    (halvings > 0 ? tuning::COST_OF_HALVING_LARGE : tuning::COST_OF_HALVING_SMALL));
}

} // namespace

OnGrid
ShortenWaits(const ConflictModel& conflicts,
             LightTraffic& traffic,
             OnGrid given,
             Picos searchSlot,
             Picos longestPeriod,
             uint64_t seed,
             Budget& budget)
{
    if (!traffic.DependsOnOrder() || budget.Exhausted())
    {
        return given;
    }
    const auto merit = [&](const Round& round) {
        return Merit(1 / static_cast<double>(round.period), traffic.Delay(round, budget));
    };
    // On the coarser grid the round has some play, and moves are cheaper.
    if (const std::optional<Round> loose =
            searchSlot == given.slot ? std::nullopt
                                     : CyclicOrder(conflicts, given.round, budget)
                                           .Tightest(searchSlot, 2 * given.round.period, budget))
    {
        Budget share = budget.Share(tuning::SHARE_ON_SEARCH_GRID);
        const Round prompt = traffic.ShortenWaits(*loose, searchSlot, seed, share);
        budget.Absorb(share);
        if (std::optional<Round> tight =
                CyclicOrder(conflicts, prompt, budget).Tightest(given.slot, longestPeriod, budget);
            tight && merit(*tight) > merit(given.round))
        {
            given.round = std::move(*tight);
        }
    }
    if (given.round.period / given.slot <= tuning::MOST_SLOTS_TO_REORDER / conflicts.NodeCount())
    {
        given.round = traffic.ShortenWaits(std::move(given.round), given.slot, seed, budget);
    }
    return given;
}

OnGrid
CoarsenGrid(const ConflictModel& conflicts,
            OnGrid given,
            Picos margin,
            size_t rows,
            Picos longestPeriod,
            Budget& budget)
{
    const CyclicOrder order(conflicts, given.round, budget);
    const auto size = static_cast<int64_t>(given.round.transmissions.size());
    const Picos span = ShortestLength(given.round) + margin;
    const Picos longest = std::min<Picos>(
        longestPeriod,
        std::llround(static_cast<double>(given.round.period) * (1 + tuning::MOST_COST_OF_A_GRID)));
    for (int64_t parts = span / given.slot; parts > 0 && !budget.Exhausted();
         parts -= 1 + parts * std::min(size, tuning::SIZE_OF_LARGEST_STEP) / tuning::GRID_STEP)
    {
        const Picos slot = PartOf(span, parts);
        if (std::optional<Round> round = order.Tightest(slot, longest, budget))
        {
            if (OnGrid coarser{std::move(*round), slot};
                CostOfGrid(coarser, rows) < CostOfGrid(given, rows))
            {
                given = std::move(coarser);
            }
        }
    }
    return given;
}

OnGrid
WithinCellLimit(const ConflictModel& conflicts,
                OnGrid given,
                Picos margin,
                size_t rows,
                Budget& budget)
{
    const Picos span = ShortestLength(given.round) + margin;
    const int64_t mostSlots = MAX_SCHEDULE_CELLS / static_cast<int64_t>(rows);
    for (int64_t parts = CeilDivide(span, given.slot);
         parts > 1 && given.round.period / given.slot > mostSlots;)
    {
        parts = std::max<int64_t>(1,
                                  parts * mostSlots / tuning::HURRIED_CELL_PARTS /
                                      (given.round.period / given.slot));
        given.slot = PartOf(span, parts);
        given.round = EarliestFirst(conflicts, std::move(given.round), given.slot, budget);
    }
    return given;
}

OnGrid
SpreadSilence(const ConflictModel& conflicts, OnGrid given, Budget& budget)
{
    if (budget.Exhausted())
    {
        return given;
    }
    if (std::optional<Round> widest = CyclicOrder(conflicts, given.round, budget)
                                          .Widest(given.slot, given.round.period, budget))
    {
        given.round = std::move(*widest);
    }
    return given;
}

} // namespace ns3::delaysched
