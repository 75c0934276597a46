// SPDX-License-Identifier: GPL-2.0-only

#include "sim/turns-owed.h"

#include <algorithm>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// A link that lacks less than this part of its turns, or less than one, changes no plan's start.
constexpr double NEGLIGIBLE_DEBT = 0.01;

/// The place in a cycle from which no run of these numbers has less than their mean.
size_t
BestStartAmong(const std::vector<double>& numbers)
{
    const double mean =
        std::accumulate(numbers.begin(), numbers.end(), 0.0) / static_cast<double>(numbers.size());
    size_t best = 0;
    double sumFromBest = 0;
    for (size_t place = 0; place + 1 < numbers.size(); ++place)
    {
        sumFromBest += numbers[place] - mean;
        if (sumFromBest < 0)
        {
            best = place + 1;
            sumFromBest = 0;
        }
    }
    return best;
}

/// The same turns, in a period that begins at `origin`.
Timetable
TurnedTo(Timetable timetable, Duration origin)
{
    const auto earlier = std::count_if(timetable.entries.begin(),
                                       timetable.entries.end(),
                                       [&](const auto& entry) { return entry.start < origin; });
    for (Timetable::Entry& entry : timetable.entries)
    {
        entry.start += (entry.start < origin ? timetable.period : Duration{}) - origin;
    }
    const auto turn = [&](auto& list) {
        if (!list.empty())
        {
            std::rotate(list.begin(), list.begin() + earlier, list.end());
        }
    };
    turn(timetable.entries);
    turn(timetable.lengths);
    turn(timetable.sharedWith);
    return timetable;
}

} // namespace

TurnsOwed::LinkKey
TurnsOwed::KeyOf(const Deployment& deployment, uint32_t link)
{
    return {deployment.links[link].sender, ReceiversOf(deployment, link)};
}

void
TurnsOwed::Close(const Plan& plan, Duration elapsed)
{
    const Timetable& timetable = plan.timetable;
    const auto wholeRounds = static_cast<double>(elapsed / timetable.period);
    double total = 0;
    for (const auto& [start, link] : timetable.entries)
    {
        const double had = wholeRounds + (start < elapsed % timetable.period ? 1 : 0);
        m_accounts[KeyOf(plan.deployment, link)].had += had;
        total += had;
    }
    for (const auto& [start, link] : timetable.entries)
    {
        m_accounts[KeyOf(plan.deployment, link)].due +=
            total / static_cast<double>(timetable.entries.size());
    }
}

/// Wherever the round is then cut, its turns have gone to links that were owed more than the rest.
Timetable
TurnsOwed::StartOf(const Plan& plan) const
{
    const Timetable& timetable = plan.timetable;
    std::vector<double> turnsOfLink(plan.deployment.links.size());
    for (const auto& [start, link] : timetable.entries)
    {
        ++turnsOfLink[link];
    }
    std::vector<double> roundsOwed;
    bool anyIsBehind = false;
    for (const auto& [start, link] : timetable.entries)
    {
        const auto found = m_accounts.find(KeyOf(plan.deployment, link));
        const Account account = found == m_accounts.end() ? Account() : found->second;
        const double owed = account.due - account.had;
        roundsOwed.push_back(owed / turnsOfLink[link]);
        anyIsBehind = anyIsBehind || owed >= std::max(1.0, NEGLIGIBLE_DEBT * account.due);
    }
    return anyIsBehind ? TurnedTo(timetable, timetable.entries[BestStartAmong(roundsOwed)].start)
                       : timetable;
}

} // namespace ns3::delaysched
