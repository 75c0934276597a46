// SPDX-License-Identifier: GPL-2.0-only

#include "sim/turns-owed.h"

#include "mac/ticks.h"

#include <algorithm>
#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// A link that lacks less than this part of its turns, or less than one, is not behind.
constexpr double NEGLIGIBLE_DEBT = 0.01;
/// Of the way from the fairest start to the least fair, this part is fair enough. More leaves a
/// shorter silence to choose, and repays debts more slowly.
constexpr double FAIR_ENOUGH = 0.25;

/// For each place in a cycle, the most by which a run of the numbers from there falls short of
/// their mean.
std::vector<double>
ShortfallsFrom(const std::vector<double>& numbers)
{
    const double mean =
        std::accumulate(numbers.begin(), numbers.end(), 0.0) / static_cast<double>(numbers.size());
    std::vector<double> sums{0};
    for (size_t place = 0; place + 1 < numbers.size(); ++place)
    {
        sums.push_back(sums.back() + numbers[place] - mean);
    }
    const double least = *std::min_element(sums.begin(), sums.end());
    for (double& sum : sums)
    {
        sum -= least;
    }
    return sums;
}

} // namespace

TurnsOwed::LinkKey
TurnsOwed::KeyOf(const Deployment& deployment, uint32_t link)
{
    return {deployment.links[link].sender, ReceiversOf(deployment, link)};
}

void
TurnsOwed::Close(const Plan& plan, const Time& elapsed)
{
    const Timetable& timetable = plan.timetable;
    const Time period = ToTime(timetable.period);
    const int64_t wholeRounds = elapsed.GetTimeStep() / period.GetTimeStep();
    const Time rest = elapsed - period * wholeRounds;
    double total = 0;
    for (const auto& [start, link] : timetable.entries)
    {
        const auto had = static_cast<double>(wholeRounds + (ToTime(start) < rest ? 1 : 0));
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
std::vector<size_t>
TurnsOwed::FairFirstTurns(const Plan& plan) const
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
    const std::vector<double> shortfalls = ShortfallsFrom(roundsOwed);
    const double worst = *std::max_element(shortfalls.begin(), shortfalls.end());
    std::vector<size_t> entries;
    for (size_t entry = 0; entry < shortfalls.size(); ++entry)
    {
        if (!anyIsBehind || shortfalls[entry] <= FAIR_ENOUGH * worst)
        {
            entries.push_back(entry);
        }
    }
    std::stable_sort(entries.begin(), entries.end(), [&](size_t a, size_t b) {
        return shortfalls[a] < shortfalls[b];
    });
    return entries;
}

} // namespace ns3::delaysched
