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

TurnsOwed::Account
TurnsOwed::AccountOf(const Deployment& deployment, uint32_t link) const
{
    const auto found = m_accounts.find(KeyOf(deployment, link));
    return found == m_accounts.end() ? Account() : found->second;
}

void
TurnsOwed::Book(const Deployment& deployment,
                const Timetable& timetable,
                const Time& from,
                const Time& until)
{
    const Time period = ToTime(timetable.period);
    const auto turnsBefore = [&](const Time& time, Duration offset) {
        const int64_t wholeRounds = time.GetTimeStep() / period.GetTimeStep();
        return wholeRounds + (ToTime(offset) < time - period * wholeRounds ? 1 : 0);
    };
    double total = 0;
    for (const auto& [start, link] : timetable.entries)
    {
        const auto had = static_cast<double>(turnsBefore(until, start) - turnsBefore(from, start));
        m_accounts[KeyOf(deployment, link)].had += had;
        total += had;
    }
    for (const auto& [start, link] : timetable.entries)
    {
        m_accounts[KeyOf(deployment, link)].due +=
            total / static_cast<double>(timetable.entries.size());
    }
}

bool
TurnsOwed::IsAnyBehind(const Deployment& deployment, const Timetable& timetable) const
{
    return std::any_of(timetable.entries.begin(), timetable.entries.end(), [&](const auto& entry) {
        const auto [due, had] = AccountOf(deployment, entry.link);
        return due - had >= std::max(1.0, NEGLIGIBLE_DEBT * due);
    });
}

/// Wherever the round is then cut, its turns have gone to links that were owed more than the rest.
std::vector<size_t>
TurnsOwed::FairFirstTurns(const Deployment& deployment, const Timetable& timetable) const
{
    std::vector<double> turnsOfLink(deployment.links.size());
    for (const auto& [start, link] : timetable.entries)
    {
        ++turnsOfLink[link];
    }
    std::vector<double> roundsOwed;
    for (const auto& [start, link] : timetable.entries)
    {
        const auto [due, had] = AccountOf(deployment, link);
        roundsOwed.push_back((due - had) / turnsOfLink[link]);
    }
    const bool anyIsBehind = IsAnyBehind(deployment, timetable);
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
